//! The binomial theorem, and the series that are in every table.
//!
//! - Use the binomial theorem backwards (evaluate): `sum(k*binomial(n, k), k, 0, n)` → `n*2^(n - 1)`
//! - Sum by parts (evaluate): `sum(k*2^k, k, 1, n)` → `(n - 1)*2^(n + 1) + 2`
//! - Recognize the power series (evaluate): `sum(x^k/k!, k, 0, oo)` → `e^x`
//! - Recognize the power series (evaluate): `sum(k/3^k, k, 1, oo)` → `3/4`
//! - Use Euler's sum of reciprocal powers (evaluate): `sum(1/k^4, k, 1, oo)` → `pi^4/90`

use num_integer::Integer;
use num_traits::Signed;
use radicand_model::{Constant, Side};

use super::growth::{Approach, Tendency};
use crate::base::aside::{derivative, evaluated, simplified, tidy};
use crate::base::grid::reduced;
use crate::base::number::{self, whole};
use crate::base::numeric::bernoulli_numbers;
use crate::base::poly::Atoms;
use crate::base::term::{Factors, Nature, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};

/// The most terms by which a series may start later than the standard one.
const MAX_SKIPPED: i64 = 50;
const MAX_DEGREE: usize = 8;
const MAX_RECIPROCAL_POWER: i64 = 40;
/// What the test of divergence may cost.
const ALLOWANCE: u64 = 100_000;

pub(crate) static BINOMIAL: Rule = Rule::new(
    "Use the binomial theorem backwards",
    "These are the terms of a power of a sum, or of its derivatives.",
    binomial,
)
.method();

pub(crate) static BY_PARTS: Rule = Rule::new(
    "Sum by parts",
    "The terms are the differences of another polynomial times the same power.",
    by_parts,
)
.method();

pub(crate) static RULES: &[&Rule] = &[
    &Rule::explained(power_series).method().with_infinity(),
    &Rule::new(
        "Use Euler's sum of reciprocal powers",
        "For an even power it is a rational multiple of that power of π.",
        reciprocal_powers,
    )
    .method()
    .with_infinity(),
    &Rule::explained(refuse_divergent).method().with_infinity(),
];

/// A general term, taken apart.
struct General {
    /// The factors without the index.
    fixed: Term,
    /// Each base without the index, with the intercept and the slope of its exponent.
    exponentials: Vec<(Term, Term, Term)>,
    others: Factors,
}

impl General {
    fn of(body: &Term, index: &Term, work: &Work) -> Option<General> {
        (body.is_scalar() && !body.is_indexed_by(index)).then_some(())?;
        let (varying, fixed) =
            Factors::of(body).split(|base, e| base.depends_on(index) || e.depends_on(index));
        let (powers, others) = varying.split(|base, _| !base.depends_on(index));
        let line = |(base, exponent): (Term, Term)| {
            let [intercept, slope] =
                Atoms::coefficients(&exponent, index, work)?.try_into().ok()?;
            Some((base, intercept, slope))
        };
        let exponentials = powers.powers.into_iter().map(line).collect::<Option<_>>()?;
        Some(General { fixed: fixed.to_term(), exponentials, others })
    }

    /// Takes out the first of the other factors that passes `test`, and gives its base.
    fn take(&mut self, test: impl Fn(&Term, &Term) -> bool) -> Option<Term> {
        let place = self.others.powers.iter().position(|(base, exponent)| test(base, exponent))?;
        Some(self.others.powers.remove(place).0)
    }
}

/// The general term, the index and the first value of a series without end.
fn endless<'a>(term: &'a Term, work: &Work) -> Option<(&'a Term, &'a Term, i64)> {
    let [body, index, first, last] = term.args_of(Op::Big('∑'))? else { return None };
    last.is(Constant::Infinity).then(|| Some((body, index, evaluated(first, work)?.as_small()?)))?
}

/// The sum of the terms from `start` up to the one before `first`.
fn skipped(body: &Term, index: &Term, [start, first]: [i64; 2], work: &Work) -> Option<Term> {
    (0..=MAX_SKIPPED).contains(&(first - start)).then_some(())?;
    Some(Term::sum(
        (start..first).map(|k| body.at(index, &Term::int(k), work)).collect::<Option<Vec<_>>>()?,
    ))
}

/// The intercept and the slope of `term`, if they are whole and the slope is 1 or 2.
fn counting(term: &Term, index: &Term, work: &Work) -> Option<(i64, i64)> {
    let [intercept, slope] = &Atoms::coefficients(term, index, work)?[..] else { return None };
    intercept.as_small().zip(slope.as_small().filter(|slope| (1..=2).contains(slope)))
}

fn binomial(term: &Term, work: &Work) -> Option<Term> {
    let [body, index, first, n] = term.args_of(Op::Big('∑'))? else { return None };
    let mut general = General::of(body, index, work)?;
    let coefficient = Term::function("binomial", vec![n.clone(), index.clone()]);
    general.take(|base, exponent| *base == coefficient && exponent.is_one())?;
    let (mut a, mut b, mut fixed) = (Term::int(1), Term::int(1), general.fixed);
    for (base, intercept, slope) in general.exponentials {
        let falls = slope.has_minus();
        let side = if falls { &mut b } else { &mut a };
        *side = &*side * base.pow(if falls { slope.opposite() } else { slope.clone() });
        let rest = simplified(&if falls { intercept + slope * n } else { intercept }, work)?;
        fixed = if rest.is_zero() { fixed } else { fixed * base.pow(rest) };
    }
    let both = simplified(&(&a + b), work)?;
    // Newton's differences give the polynomial factor in falling powers of the index.
    let polynomial = general.others.to_term();
    let count = Some(Atoms::coefficients(&polynomial, index, work)?.len())
        .filter(|count| *count <= MAX_DEGREE)?;
    let values = (0..count).map(|k| polynomial.at(index, &Term::int(k), work));
    let (mut values, mut falling, mut terms) =
        (values.collect::<Option<Vec<_>>>()?, Term::int(1), Vec::new());
    for order in 0..count as i64 {
        let share = reduced(&values[0], work)?;
        let rest = n - Term::int(order);
        if both.is_zero() {
            work.require(&rest, '>', Term::int(0));
        } else if !share.is_zero() {
            terms.push(share * &falling * a.powi(order) * both.pow(rest.clone()));
        }
        falling = falling * rest / Term::int(order + 1);
        values = values.windows(2).map(|pair| &pair[1] - &pair[0]).collect();
    }
    Some(fixed * Term::sum(terms) - skipped(body, index, [0, first.as_small()?], work)?)
}

/// A polynomial times a geometric term, over a finite range.
fn by_parts(term: &Term, work: &Work) -> Option<Term> {
    let [body, index, first, last] = term.args_of(Op::Big('∑'))? else { return None };
    let General { fixed, exponentials, others } = General::of(body, index, work)?;
    let count = Atoms::coefficients(&others.to_term(), index, work)?.len();
    let ratio = Term::product(exponentials.iter().map(|(base, _, slope)| base.pow(slope.clone())));
    let (ratio, next) = (reduced(&ratio, work)?, index + Term::int(1));
    let gap = reduced(&(&ratio - Term::int(1)), work)
        .filter(|gap| !gap.is_zero() && (2..=MAX_DEGREE).contains(&count))?;
    work.require(&gap, '≠', Term::int(0));
    let (mut part, mut polynomial) = (others.to_term() / &gap, Term::int(0));
    for _ in 0..count {
        polynomial = polynomial + &part;
        part = reduced(&((&part - part.at(index, &next, work)?) * &ratio / &gap), work)?;
    }
    let at = |place: &Term| {
        let power =
            |(base, intercept, slope): &(Term, Term, Term)| base.pow(slope * place + intercept);
        Some(
            reduced(&polynomial.at(index, place, work)?, work)?
                * Term::product(exponentials.iter().map(power)),
        )
    };
    Some(fixed * (at(&(last + Term::int(1)))? - at(first)?))
}

fn power_series(term: &Term, work: &Work) -> Option<Rewrite> {
    let (body, index, first) = endless(term, work)?;
    let mut general = General::of(body, index, work)?;
    let divides = |exponent: &Term| exponent.as_small() == Some(-1);
    let factorial =
        general.take(|base, exponent| divides(exponent) && base.argument_of("factorial").is_some());
    let divisor = factorial
        .as_ref()
        .map(|it| it.arg(0).clone())
        .or_else(|| general.take(|_, it| divides(it)));
    // The series runs over the powers `offset + stride·index` of `z`.
    let (mut offset, mut stride) =
        divisor.as_ref().map_or(Some((0, 1)), |it| counting(it, index, work))?;
    let (mut z, mut fixed, mut alternates) = (Term::int(1), general.fixed, false);
    if factorial.is_none() && stride == 2 && offset.is_even() {
        (offset, stride, fixed) = (offset / 2, 1, fixed / Term::int(2));
    }
    for (mut base, intercept, slope) in general.exponentials {
        if stride == 2 && base.has_minus() {
            alternates ^= slope.as_small()?.is_odd();
            (base, fixed) = (base.opposite(), fixed * Term::int(-1).pow(intercept.clone()));
        }
        let share = tidy(&(slope / Term::int(stride)), work)?;
        if share.as_number().is_some_and(|share| !share.is_integer()) {
            work.require(&base, '>', Term::int(0));
        }
        let rest = tidy(&(intercept - &share * Term::int(offset)), work)?;
        fixed = if rest.is_zero() { fixed } else { fixed * base.pow(rest) };
        z = z * base.pow(share);
    }
    let (w, one) = (Term::fresh("z", &[term]), Term::int(1));
    let (lowest, sum) = match (factorial.is_some(), divisor.is_some(), stride, offset.is_odd()) {
        (true, _, 1, _) => (0, w.exp()),
        (true, _, _, false) => (0, w.call(if alternates { "cos" } else { "cosh" })),
        (true, ..) => (1, w.call(if alternates { "sin" } else { "sinh" })),
        (_, true, 1, _) => (1, -(&one - &w).call("ln")),
        (_, true, ..) => (1, w.call(if alternates { "atan" } else { "atanh" })),
        _ => (0, &one / (&one - &w)),
    };
    let start = (lowest - offset) / stride;
    // Each factor of the power is the operator `w·d/dw`.
    let in_power = general.others.to_term().at(
        index,
        &((&w - Term::int(offset)) / Term::int(stride)),
        work,
    )?;
    let weights = Atoms::coefficients(&in_power, &w, work).filter(|all| all.len() <= MAX_DEGREE)?;
    let (mut derived, mut total) = (sum.clone(), Term::int(0));
    for weight in &weights {
        total = total + weight * &derived;
        derived = reduced(&(&w * derivative(&derived, &w, work)?), work)?;
    }
    let (z, missing) = (simplified(&z, work)?, skipped(body, index, [start, first], work)?);
    let is_on_edge = weights.len() == 1
        && divisor.is_some()
        && (z.as_small() == Some(-1) && stride == 1 || alternates && z.is_one());
    if factorial.is_none() && !is_on_edge {
        let room = &one - z.call("abs");
        match simplified(&room, work)?.signs(work).decide('>') {
            Some(true) => {}
            None if !z.is_constant() => work.require(&room, '>', Term::int(0)),
            _ => return None,
        }
    }
    let sign = Term::int(if alternates && start.is_odd() { -1 } else { 1 });
    let value =
        sign * fixed * Atoms::led_by(&w).factored(&total, work)?.to_term().at(&w, &z, work)?
            - missing;
    let reason = "Compare it with the series of {} at {}.";
    Some(
        Rewrite::new("Recognize the power series", reason, value)
            .mentioning([&sum, &Term::equation(w, z)]),
    )
}

pub(super) fn reciprocal_powers(term: &Term, work: &Work) -> Option<Term> {
    let (body, index, first) = endless(term, work)?;
    let General { mut fixed, exponentials, others } = General::of(body, index, work)?;
    let [(base, exponent)] = &others.powers[..] else { return None };
    let power = exponent
        .opposite()
        .as_small()
        .filter(|it| it.is_even() && (2..=MAX_RECIPROCAL_POWER).contains(it))?;
    let (offset, stride) = counting(base, index, work)?;
    let (start, two_to) =
        (Integer::div_ceil(&(1 - offset), &stride), |n: i64| number::power(&whole(2), &n.into()));
    let share = match (&exponentials[..], stride, offset.is_odd()) {
        ([], 1, _) => whole(1),
        ([], _, true) => whole(1) - two_to(-power)?,
        ([], ..) => two_to(-power)?,
        ([(sign, intercept, slope)], 1, _)
            if sign.as_small() == Some(-1) && slope.as_small()?.is_odd() =>
        {
            fixed = fixed * sign.pow(intercept + Term::int(start));
            whole(1) - two_to(1 - power)?
        }
        _ => return None,
    };
    let factorial = (1..=power).fold(whole(1), |all, next| all * whole(next));
    let zeta = bernoulli_numbers(power as u64).pop()?.abs() * two_to(power - 1)? / factorial;
    Some(
        fixed * Term::number(share * zeta) * Term::constant(Constant::Pi).powi(power)
            - skipped(body, index, [start, first], work)?,
    )
}

/// Takes no step, but fails on a series whose terms shrink no faster than those of the harmonic one.
fn refuse_divergent(term: &Term, work: &Work) -> Option<Rewrite> {
    let (body, index, _) = endless(term, work)?;
    (body.nature() == Nature::Real && !body.is_indexed_by(index)).then_some(())?;
    let approach = Approach::new(index, term.arg(3), Side::Below, work)?;
    match work.attempt(ALLOWANCE, || approach.tendency(&(body * index)))? {
        Tendency::To(limit) if !limit.signs(work).is_nonzero() => None,
        _ => work.undefined("the series diverges, since its terms shrink no faster than 1/n"),
    }
}
