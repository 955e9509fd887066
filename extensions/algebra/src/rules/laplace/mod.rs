//! The Laplace transform.
//!
//! - Transform term by term (evaluate): `\mathcal{L}\{3 + 2t\}` → `3/s + 2/s^2`
//! - Look up the transform (evaluate): `\mathcal{L}\{\sin 2t\}` → `2/(s^2 + 4)`
//! - Shift the transform (evaluate): `\mathcal{L}\{t e^{-2t}\}` → `1/(s + 2)^2`
//! - Delay the transform (evaluate): `\mathcal{L}\{u(t - 2)\}` → `e^(-2*s)/s`
//! - Differentiate the transform (evaluate): `\mathcal{L}\{t \sin t\}` → `2*s/(s^2 + 1)^2`
//! - Rewrite the function (evaluate): `\mathcal{L}\{\sin t \cos t\}` → `1/(s^2 + 4)`

mod inverse;

pub(crate) use inverse::{Swing, inverse_of_rational, inverse_transform};
use radicand_model::Constant;

use super::derivative::split_constant;
use super::integral::pieces;
use crate::base::aside::{Form, derivative, in_form, simplified, tidy};
use crate::base::poly::Atoms;
use crate::base::term::{DIRAC, Factors, HEAVISIDE, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};

/// The highest power of `t` that is turned into a derivative of the transform.
const MAX_DERIVATIVES: i64 = 12;

pub(crate) static RULES: &[&Rule] = &[&Rule::explained(step).method()];

/// A function of `own`, to be turned into one of `other`.
#[derive(Clone, Copy)]
struct Problem<'a> {
    own: &'a Term,
    other: &'a Term,
    work: &'a Work<'a>,
}

fn step(term: &Term, work: &Work) -> Option<Rewrite> {
    let (&Op::Transform { inverse }, [f, own, place]) = (term.op(), term.args()) else {
        return None;
    };
    let of = |f: &Term| term.with_args(vec![f.clone(), own.clone(), place.clone()]);
    let scaled = |f: &Term| match split_constant(f, own) {
        Some((fixed, varying)) if !fixed.variables().iter().any(may_be_function) => {
            fixed * of(&varying)
        }
        _ => of(f),
    };
    let linear = Some(Term::sum(f.terms().iter().map(scaled))).filter(|new| new != term);
    if let Some(linear) = linear.filter(|_| !inverse || f.is_sum()) {
        let reason = "The transform is linear.";
        return Some(Rewrite::new("Transform term by term", reason, linear));
    }
    if !inverse && let Some(step) = of_derivative(f, place, &of) {
        return Some(step);
    }
    (!f.variables().iter().any(may_be_function)).then_some(())?;
    let is_free = place.is_variable() && !f.depends_on(place);
    let other = &if is_free { place.clone() } else { Term::fresh("pqw", &[term]) };
    let problem = Problem { own, other, work };
    let found = work.tentatively(|| match inverse {
        true => problem.inverse_step(f, &of),
        false => problem.forward(f),
    })?;
    Some(Rewrite { term: found.term.at(other, place, work)?, ..found })
}

/// Whether a letter under a transform is, by custom, a function that is written without its `(t)`.
fn may_be_function(letter: &Term) -> bool {
    let (stem, primes) = letter.primes().unwrap_or((letter.clone(), 0));
    primes > 0 || "fghuxyFGHUXY".chars().any(|usual| stem == Term::letter(usual))
}

/// The transform of `c·y″`, which is `c(s²𝓛{y} − s·y(0) − y′(0))`.
fn of_derivative(f: &Term, s: &Term, transform: &dyn Fn(&Term) -> Term) -> Option<Rewrite> {
    let (coefficient, [function]) = f.leading_number() else { return None };
    let (stem, order) = match function.op() {
        Op::Apply(name) if function.args() == [Term::letter('t')] => {
            Term::variable(name).primes()?
        }
        _ => function.primes().filter(|found| may_be_function(&found.0))?,
    };
    let at = |order: usize, place: Term| {
        Some(Term::new(Op::Apply(stem.with_primes(order)?), vec![place]))
    };
    let plain = if function.is_variable() { stem.clone() } else { at(0, Term::letter('t'))? };
    let mut sum = s.powi(order as i64) * transform(&plain);
    for lower in 0..order {
        sum = sum - s.powi((order - 1 - lower) as i64) * at(lower, Term::int(0))?;
    }
    let reason = "Integrate by parts; the values at zero are left over.";
    let step = Rewrite::new("Transform term by term", reason, Term::number(coefficient) * sum);
    (order > 0 || f != function).then_some(step)
}

/// The transform of `f`, a function of `t`, as one of `s`.
pub(crate) fn transform(f: &Term, t: &Term, s: &Term, work: &Work) -> Option<Term> {
    Problem { own: t, other: s, work }.transform(f)
}

/// Twice the product of two sines or cosines, as a sum.
fn product_as_sum(first: &Term, second: &Term) -> Option<Term> {
    let ((a, u), (b, v)) = (first.as_call()?, second.as_call()?);
    Some(match (a, b) {
        ("sin", "sin") => (u - v).call("cos") - (u + v).call("cos"),
        ("cos", "cos") => (u - v).call("cos") + (u + v).call("cos"),
        ("sin", "cos") => (u + v).call("sin") + (u - v).call("sin"),
        ("cos", "sin") => (u + v).call("sin") - (u - v).call("sin"),
        _ => return None,
    })
}

impl Problem<'_> {
    /// The intercept and the slope of `term`.
    fn line(&self, term: &Term) -> Option<[Term; 2]> {
        Atoms::coefficients(term, self.own, self.work)?.try_into().ok()
    }

    fn transform(&self, f: &Term) -> Option<Term> {
        let f = in_form(f, Form::Spread, self.work)?;
        let each = f.terms().iter().map(|term| match split_constant(term, self.own) {
            Some((fixed, varying)) => Some(fixed * self.forward(&varying)?.term),
            None => Some(self.forward(term)?.term),
        });
        Some(Term::sum(each.collect::<Option<Vec<_>>>()?))
    }

    fn forward(&self, f: &Term) -> Option<Rewrite> {
        self.work.spend(100)?;
        let factors = Factors::of(&tidy(f, self.work)?).merged();
        let methods =
            [Self::delayed, Self::looked_up, Self::shifted, Self::differentiated, Self::rewritten];
        methods.iter().find_map(|method| method(self, &factors))
    }

    fn looked_up(&self, factors: &Factors) -> Option<Rewrite> {
        let (t, s, work) = (self.own, self.other, self.work);
        let (varying, fixed) =
            factors.split(|base, exponent| base.depends_on(t) || exponent.depends_on(t));
        let found = match &varying.powers[..] {
            [] => Term::int(1) / s,
            [(base, power)] if base == t && !power.depends_on(t) => {
                let order = tidy(&(power + Term::int(1)), work)?;
                (order.signs(work).decide('>') != Some(false))
                    .then(|| work.require(&order, '>', Term::int(0)))?;
                tidy(&order.call("Gamma"), work)? / s.pow(order)
            }
            [(wave, once)] if once.is_one() => {
                let (name, angle) = wave.as_call()?;
                let [phase, rate] = self.line(angle)?;
                let (above, square) = match name {
                    "sin" => (&rate * phase.call("cos") + s * phase.call("sin"), rate.powi(2)),
                    "cos" => (s * phase.call("cos") - &rate * phase.call("sin"), rate.powi(2)),
                    "sinh" => (&rate * phase.call("cosh") + s * phase.call("sinh"), -rate.powi(2)),
                    "cosh" => (s * phase.call("cosh") + &rate * phase.call("sinh"), -rate.powi(2)),
                    _ => return None,
                };
                tidy(&(above / (s.powi(2) + square)), work)?
            }
            _ => return None,
        };
        Some(Rewrite::new(
            "Look up the transform",
            "This is in the table of transforms.",
            fixed.to_term() * found,
        ))
    }

    fn shifted(&self, factors: &Factors) -> Option<Rewrite> {
        let is_exponential = |(base, exponent): &(Term, Term)| {
            !base.depends_on(self.own) && exponent.depends_on(self.own)
        };
        let place = factors.powers.iter().position(is_exponential)?;
        let (base, exponent) = &factors.powers[place];
        let [intercept, slope] = self.line(exponent)?;
        let moved = self.other + tidy(&(slope * base.call("ln")), self.work)?.opposite();
        let rest =
            self.transform(&factors.without(place).to_term())?.at(self.other, &moved, self.work)?;
        let step = Rewrite::new(
            "Shift the transform",
            "The exponential puts {} for {}.",
            base.pow(intercept) * rest,
        );
        Some(step.mentioning([&moved, self.other]))
    }

    fn delayed(&self, factors: &Factors) -> Option<Rewrite> {
        let (t, work) = (self.own, self.work);
        let is_switch =
            |(base, _): &(Term, Term)| matches!(base.as_call(), Some((HEAVISIDE | DIRAC, _)));
        let place = factors.powers.iter().position(is_switch)?;
        let (switch, rest) = (&factors.powers[place], factors.without(place).to_term());
        let [intercept, slope] = self.line(switch.0.arg(0))?;
        let delay = Some(intercept.opposite()).filter(|_| slope.is_one() && switch.1.is_one())?;
        (delay.signs(work).decide('≥') != Some(false))
            .then(|| work.require(&delay, '≥', Term::int(0)))?;
        let undelayed = match switch.0.argument_of(DIRAC) {
            Some(_) => rest.at(t, &delay, work)?,
            None => self.transform(&rest.at(t, &(t + &delay), work)?)?,
        };
        let reason = "A delay by {} multiplies the transform by an exponential.";
        let new = (intercept * self.other).exp() * undelayed;
        Some(Rewrite::new("Delay the transform", reason, new).mentioning([&delay]))
    }

    fn differentiated(&self, factors: &Factors) -> Option<Rewrite> {
        let place = factors.powers.iter().position(|(base, _)| base == self.own)?;
        let count = factors.powers[place]
            .1
            .as_small()
            .filter(|count| (1..=MAX_DERIVATIVES).contains(count))?;
        let once = |known: Term, _| {
            let slope = -derivative(&known, self.other, self.work)?;
            Some(Atoms::led_by(self.other).factored(&slope, self.work)?.to_term())
        };
        let new = (0..count).try_fold(self.transform(&factors.without(place).to_term())?, once)?;
        let reason = "Each factor {} is a derivative by {} and a change of sign.";
        Some(
            Rewrite::new("Differentiate the transform", reason, new)
                .mentioning([self.own, self.other]),
        )
    }

    /// The function as a sum of simpler ones: cases as steps, and products of waves as sums.
    fn as_sum(&self, factors: &Factors) -> Option<Term> {
        let (f, t, two) = (factors.to_term(), self.own, Term::int(2));
        if let Some(pieces) =
            pieces(&f, t, [&Term::int(0), &Term::constant(Constant::Infinity)], self.work)
        {
            let on = |from: &Term| match from.is(Constant::Infinity) || from.is_zero() {
                true => Term::int(i64::from(from.is_zero())),
                false => (t + from.opposite()).call(HEAVISIDE),
            };
            return Some(Term::sum(
                pieces.iter().map(|(f, [low, high])| f * on(low) - f * on(high)),
            ));
        }
        let exponentials = f.replace(&|part| match part.as_call()? {
            ("sinh", u) => Some((u.exp() - (-u).exp()) * Term::ratio(1, 2)),
            ("cosh", u) => Some((u.exp() + (-u).exp()) * Term::ratio(1, 2)),
            _ => None,
        });
        let spread = in_form(&exponentials, Form::Spread, self.work)?;
        if spread.is_sum() {
            return Some(spread);
        }
        let is_wave = |base: &Term, count: &Term| {
            matches!(base.as_call(), Some(("sin" | "cos", _)))
                && base.depends_on(t)
                && count.as_small() > Some(0)
        };
        let (waves, rest) = factors.split(is_wave);
        let copies = |(base, count): &(Term, Term)| {
            vec![base.clone(); count.as_small().unwrap_or(0).min(64) as usize]
        };
        let waves: Vec<_> = waves.powers.iter().flat_map(copies).collect();
        let [first, second, others @ ..] = Some(&waves[..]).filter(|all| all.len() <= 8)? else {
            return None;
        };
        let rest = rest.to_term() * Term::product(others.to_vec()) / two;
        Some(Term::sum(product_as_sum(first, second)?.terms().iter().map(|wave| wave * &rest)))
    }

    fn rewritten(&self, factors: &Factors) -> Option<Rewrite> {
        let sum = self.as_sum(factors)?;
        let new =
            self.work.without_requirements(|| simplified(&self.transform(&sum)?, self.work))?;
        Some(
            Rewrite::new("Rewrite the function", "It is {}, whose terms are in the table.", new)
                .mentioning([&sum]),
        )
    }
}
