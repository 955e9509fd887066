//! Integration by substitution.
//!
//! - Substitute (integrate): `x*cos(x^2)` → `1/2*sin(x^2)`
//! - Substitute (integrate): `1/(1 + sqrt(x))` → `2*sqrt(x) - 2*log(sqrt(x) + 1)`
//! - Substitute back (integrate): `log(x)/x` → `1/2*log(x)^2`

use num_integer::Integer;
use num_traits::Zero;

use super::{Problem, integral_of, plan};
use crate::base::aside::{Form, derivative, in_form, tidy};
use crate::base::number::{self, whole};
use crate::base::poly::{Atoms, Ratio};
use crate::base::term::{Factors, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rewrite;
use crate::rules::{addition, angle, derivative::split_constant, identity, trigonometry::circular};

/// How many substitutions may be stacked on one another.
const MAX_NESTED: usize = 4;

impl Problem<'_> {
    /// The next variable, unless there have been too many substitutions.
    pub(super) fn next_variable(&self, letters: &str) -> Option<Term> {
        let variables = crate::base::distinct(
            self.work
                .memory::<super::Plans>()
                .borrow()
                .open
                .iter()
                .map(|open| open.arg(1).clone())
                .collect(),
        );
        (variables.len() <= MAX_NESTED).then(|| self.fresh(letters))
    }

    /// The step to `integrand` in `u`, which stands for `value`.
    pub(super) fn substituted(&self, integrand: &Term, u: &Term, value: &Term) -> Option<Rewrite> {
        let new = Term::new(Op::Where, vec![integral_of(integrand, u), u.clone(), value.clone()]);
        let change =
            Term::equation(u.leibniz(self.x, self.work), derivative(value, self.x, self.work)?);
        Some(
            Rewrite::new("Substitute", "Let {}, so that {}.", new)
                .mentioning([&Term::equation(u.clone(), value.clone()), &change]),
        )
    }

    /// The first of these substitutions that leads to the end.
    fn first_working(
        &self,
        u: &Term,
        mut choices: impl Iterator<Item = (Term, Term)>,
    ) -> Option<Rewrite> {
        choices.find_map(|(value, integrand)| {
            let core =
                split_constant(&integrand, u).map_or(integrand.clone(), |(_, varying)| varying);
            plan(&core.integral(u), self.work)?;
            self.substituted(&integrand, u, &value)
        })
    }
}

pub(super) fn cancelled(term: &Term, work: &Work) -> Option<Term> {
    in_form(term, Form::Cancelled, work)
}

/// `term` with `value` for `kernel`, and powers of `value` for the powers of `kernel`.
fn with_kernel(term: &Term, kernel: &Term, value: &Term, x: &Term) -> Term {
    let one = Term::int(1);
    let (base, exponent) = kernel.as_power().unwrap_or((kernel, &one));
    let multiple = |own: &Term| {
        Some(Factors::of(&(own / exponent)).merged())
            .filter(|f| f.powers.is_empty() && f.coefficient.is_integer())
    };
    term.replace(&|part| {
        if part == kernel {
            return Some(value.clone());
        }
        let (own_base, own) = part.as_power().unwrap_or((part, &one));
        if own_base != base || kernel.as_power().is_none() {
            return None;
        }
        if base.depends_on(x) {
            return multiple(own).map(|count| value.pow(count.to_term()));
        }
        let count = Term::sum(
            own.terms().iter().filter_map(|term| multiple(term).map(|count| count.to_term())),
        );
        let rest = Term::sum(own.terms().iter().filter(|term| multiple(term).is_none()).cloned());
        (!count.is_zero())
            .then(|| value.pow(count) * base.pow(with_kernel(&rest, kernel, value, x)))
    })
}

/// `f dx` as a function of `u = value` times `du`, with what is left of `x`.
fn divided(problem: &Problem, value: &Term, u: &Term) -> Option<Term> {
    let Problem { f, x, work, .. } = *problem;
    let slope = derivative(value, x, work).filter(|slope| !slope.is_zero())?;
    let is_wave = |part: &Term| circular(part).is_some();
    let quotient = f.with(value, u) / slope.with(value, u);
    let mut quotient = cancelled(&quotient, work)?;
    if quotient.any(&is_wave) && with_kernel(&quotient, value, u, x).depends_on(x) {
        let in_sines =
            cancelled(&identity::in_sines(&(f / slope)).with(&identity::in_sines(value), u), work)?;
        quotient = if in_sines.depends_on(x) { quotient } else { in_sines };
    }
    Some(with_kernel(&quotient, value, u, x))
}

/// The power of `x` and the exponential of which all others are whole powers.
fn common_kernels(problem: &Problem) -> Vec<Term> {
    let Problem { f, x, .. } = *problem;
    let mut kernels = Vec::new();
    let (outer, rest) = problem.factors.split(|base, _| base == x);
    let raised = outer
        .powers
        .first()
        .map_or(Some(whole(0)), |(_, e)| e.as_number().cloned())
        .map(|e| e + whole(1));
    let inner = rest.to_term().parts(|part| part.as_power().is_some_and(|(base, _)| base == x));
    let exponents = inner.iter().filter_map(|power| power.arg(1).as_number()).chain(&raised);
    let common = exponents.fold(whole(0), |all, exponent| number::common_divisor(&all, exponent));
    kernels.extend((common.is_integer() && common > whole(1)).then(|| x.pow(Term::number(common))));

    let powers = f.parts(|part| {
        part.as_power().is_some_and(|(base, e)| !base.depends_on(x) && e.depends_on(x))
    });
    let slopes =
        powers.iter().filter_map(|power| problem.slope(power.arg(1))?.as_number().cloned());
    let common = slopes.fold(whole(0), |all, slope| number::common_divisor(&all, &slope));
    kernels.extend(
        powers
            .first()
            .filter(|_| !common.is_zero())
            .map(|power| power.arg(0).pow(x.scaled(&common))),
    );
    kernels
}

/// A part whose derivative is a factor of the integrand.
pub(super) fn direct(problem: &Problem) -> Option<Rewrite> {
    let Problem { f, x, work, .. } = *problem;
    let u = problem.next_variable("uvwz")?;
    let is_radical =
        |part: &Term| part.as_power().is_some_and(|(_, e)| e.is_number() && !e.is_integer());
    let is_candidate = |part: &Term| {
        part != f && part.depends_on(x) && problem.slope(part).is_none() && !part.has_minus()
    };
    let candidates =
        crate::base::distinct([f.parts(is_candidate), common_kernels(problem)].concat());
    let with_integrand = |value: Term| {
        let integrand = work.tentatively(|| {
            cancelled(&Some(divided(problem, &value, &u)?).filter(|h| !h.depends_on(x))?, work)
        })?;
        Some((value, integrand))
    };
    let mut choices: Vec<_> = candidates.into_iter().filter_map(with_integrand).collect();
    choices.sort_by_cached_key(|(value, integrand)| {
        let core = split_constant(integrand, &u).map_or(integrand.clone(), |(_, varying)| varying);
        let is_plain = matches!(value.op(), Op::Sum | Op::Call(_))
            || value.as_power().is_some_and(|(base, _)| base == x || base.is_constant());
        (core.size() + 4 * u64::from(is_radical(value) || !is_plain), value.size())
    });
    problem.first_working(&u, choices.into_iter())
}

/// A polynomial times a high power of something linear.
pub(super) fn shifted_power(problem: &Problem) -> Option<Rewrite> {
    let Problem { x, work, .. } = *problem;
    let is_high = |base: &Term, exponent: &Term| {
        base.is_sum()
            && exponent.as_small().is_none_or(|count| count.abs() > 2)
            && !exponent.depends_on(x)
            && problem.slope(base).is_some()
    };
    let (high, rest) = problem.factors.split(is_high);
    let [(base, exponent)] = &high.powers[..] else { return None };
    Atoms::coefficients(&rest.to_term(), x, work)?;
    let (u, [offset, slope]) =
        (problem.next_variable("uvwz")?, &Atoms::coefficients(base, x, work)?[..])
    else {
        return None;
    };
    let integrand =
        rest.to_term().with(x, &((&u - offset) / slope)) * u.pow(exponent.clone()) / slope;
    problem.substituted(&tidy(&integrand, work)?, &u, base)
}

/// If `radicand` is a quotient of two linear functions of one kernel: that kernel, and its value
/// where `radicand` equals `value`.
fn inverted(radicand: &Term, value: &Term, x: &Term, work: &Work) -> Option<(Term, Term)> {
    let mut found = Atoms::default();
    found.ratio(radicand, work)?;
    let mut atoms = Atoms::led_by(found.all().iter().find(|atom| atom.depends_on(x))?);
    let Ratio { above, below } = atoms.ratio(radicand, work)?;
    let degree = above.degree(0).max(below.degree(0));
    let is_linear = [&above, &below]
        .iter()
        .all(|side| side.powers(0).iter().all(|power| [0, degree].contains(power)));
    if !is_linear || atoms.all()[1..].iter().any(|atom| atom.depends_on(x)) {
        return None;
    }
    let [a, b, c, d] = [(&above, degree), (&above, 0), (&below, degree), (&below, 0)]
        .map(|(side, power)| atoms.term(&side.coefficient(0, power)));
    Some((atoms.all()[0].powi(degree.into()), tidy(&((d * value - b) / (a - c * value)), work)?))
}

/// A radical, a logarithm or a linear part as the new variable, with `x` expressed in it.
pub(super) fn rationalizing(problem: &Problem) -> Option<Rewrite> {
    let Problem { f, x, work, .. } = *problem;
    let u = problem.next_variable("uvwz")?;
    let radicals = f.parts(|part| {
        part.depends_on(x) && part.as_power().is_some_and(|(_, e)| e.is_number() && !e.is_integer())
    });
    let radicands = crate::base::distinct(radicals.iter().map(|radical| radical.arg(0)).collect());
    let by_root = radicands.into_iter().filter_map(|radicand| {
        let exponents = radicals
            .iter()
            .filter(|radical| radical.arg(0) == radicand)
            .filter_map(|r| r.arg(1).as_number());
        let index = whole(
            exponents.fold(num_bigint::BigInt::from(1), |all, exponent| all.lcm(exponent.denom())),
        );
        let value = radicand.pow(Term::number(index.recip()));
        let (kernel, inverse) = inverted(radicand, &u.pow(Term::number(index.clone())), x, work)?;
        let integrand = match kernel == *x {
            true => {
                with_kernel(f, &value, &u, x).with(x, &inverse) * derivative(&inverse, &u, work)?
            }
            false => with_kernel(&divided(problem, &value, &u)?, &kernel, &inverse, x),
        };
        if index.numer().is_even() {
            work.nonnegative.borrow_mut().push(u.clone());
        }
        let integrand = work.tentatively(|| lowest_terms(&integrand, &u, work));
        work.nonnegative.borrow_mut().retain(|known| *known != u);
        Some((value, integrand?))
    });
    let logarithms = f.parts(|part| part.argument_of("ln") == Some(x));
    let by_logarithm = logarithms.into_iter().filter_map(|value| {
        let integrand = tidy(&(f.with(&value, &u).with(x, &u.exp()) * u.exp()), work)?;
        Some((value, integrand))
    });
    let by_line = f
        .parts(|part| part != x && problem.slope(part).is_some())
        .into_iter()
        .filter_map(|value| {
            let integrand = tidy(&(f.with(&value, &u) / problem.slope(&value)?), work)?;
            Some((value, integrand))
        });
    problem.first_working(
        &u,
        by_root
            .chain(by_logarithm)
            .chain(by_line)
            .filter(|(_, integrand)| !integrand.depends_on(x)),
    )
}

/// A rational function as one factored fraction, and anything else tidied.
pub(super) fn lowest_terms(term: &Term, u: &Term, work: &Work) -> Option<Term> {
    let term = cancelled(term, work)?;
    match crate::rules::partial::rational(&term, u, work) {
        Some((mut atoms, ratio)) => {
            let (above, below) = (atoms.term(&ratio.above), atoms.term(&ratio.below));
            let factored = atoms.factored(&(above / below), work)?.to_term();
            tidy(if factored.size() < term.size() { &factored } else { &term }, work)
        }
        None => Some(term),
    }
}

pub(super) fn back(term: &Term, work: &Work) -> Option<Rewrite> {
    let [body, u, value, triangle @ ..] = term.args_of(Op::Where)? else { return None };
    if body.any(&|part| *part.op() == Op::Integral && !part.binds()) {
        return None;
    }
    let body = tidy(body, work)?;
    if let [sine, cosine] = triangle {
        let new = body.replace(&|part| {
            let (angle, ..) = circular(part).filter(|(angle, ..)| angle.depends_on(u))?;
            let count = Factors::of(&(angle / u)).merged().to_term().as_small()?;
            let (sine, cosine) = angle::multiplied(sine, cosine, count)?;
            angle::from_sine_and_cosine(part, &sine, &cosine)
        });
        let facts = [(u.clone(), value), (u.call("sin"), sine), (u.call("cos"), cosine)]
            .map(|(a, b)| Term::equation(a, b.clone()));
        let reason = "A right triangle with {} has {} and {}.";
        return Some(
            Rewrite::new("Substitute back", reason, tidy(&new.with(u, value), work)?)
                .mentioning(&facts),
        );
    }
    // The angle itself differs from `atan(tan θ)` by a constant between poles, and has no jumps.
    let body =
        value.argument_of("tan").map_or(body.clone(), |angle| body.with(&u.call("atan"), angle));
    let mut new = body.at(u, value, work)?;
    if Atoms::default().poly(value, work).is_some_and(|poly| poly.total_degree() == 1)
        && value.is_sum()
    {
        new = with_plain_arguments(&new, work);
    }
    if circular(value).is_some() {
        new = Term::sum(new.terms().iter().map(identity::without_quotients));
    }
    Some(Rewrite::new("Substitute back", "Put {} for {}.", new).mentioning([value, u]))
}

/// After a completed square is substituted back: `x² − x + 1` in place of `(x − ½)² + ¾`, and one
/// fraction as the argument of an inverse function.
fn with_plain_arguments(term: &Term, work: &Work) -> Term {
    let term = term.map_args(|arg| with_plain_arguments(arg, work));
    let plain = |arg: &Term| {
        let has_square = arg.is_sum()
            && arg.terms().iter().any(|t| {
                t.factors().iter().any(|f| {
                    f.as_power().is_some_and(|(base, e)| base.is_sum() && e.as_small() == Some(2))
                })
            });
        if has_square {
            return in_form(arg, Form::Spread, work).filter(|new| new.size() <= arg.size() + 2);
        }
        let joined = arg.replace(&|part| addition::add_fractions(part, work));
        matches!(term.as_call(), Some(("atan" | "asin", _))).then(|| tidy(&joined, work))?
    };
    match term.op() {
        Op::Sum | Op::Product => term.clone(),
        _ => term.map_args(|arg| plain(arg).unwrap_or(arg.clone())),
    }
}
