//! The laws of exponents.
//!
//! - Simplify the power (simplify): `x^1*y^0` → `x`
//! - Keep the base (simplify): `6^9/6^7` → `36`
//! - Add the exponents (simplify): `x^2*y*x^n` → `x^(2 + n)*y`
//! - Multiply the exponents (simplify): `((2^a)^b)^3` → `2^(3*a*b)`
//! - Multiply the exponents (simplify): `(x^6)^(1/2)` → `abs(x)^3`
//! - Raise each factor (simplify): `(-3*x/y)^3` → `-27*x^3/y^3`
//! - Make the exponent positive (simplify): `2*x^(-3)` → `2/x^3`
//! - Write with one base (simplify): `2^x*4^x` → `2^(3*x)`
//! - Take out the common power (simplify): `3^(n + 1) - 3^n` → `2*3^n`

use num_integer::Integer;
use num_traits::{Signed, Zero};

use crate::base::number::whole;
use crate::base::term::{Factors, Nature, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Level, Rewrite, Rule};

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new(
        "Add the exponents",
        "To multiply powers of one base, add their exponents.",
        product_of_powers,
    )
    .at(Level::Powers)
    .keeping_order(),
    &Rule::new(
        "Multiply the exponents",
        "To raise a power to a power, multiply the exponents.",
        power_of_power,
    )
    .at(Level::Powers),
    &Rule::new(
        "Raise each factor",
        "A power of a product or a fraction is a power of each part.",
        power_of_product,
    )
    .at(Level::Powers),
];

pub(crate) static TRIVIAL: Rule = Rule::new(
    "Simplify the power",
    "A first power is its base; a zeroth power and a power of one are one.",
    trivial,
)
.arithmetic();

pub(crate) static SAME_NUMBER: Rule = Rule::new(
    "Keep the base",
    "With one base, add exponents to multiply and subtract them to divide.",
    same_number,
);

pub(crate) static NEGATIVE_EXPONENT: Rule = Rule::new(
    "Make the exponent positive",
    "A negative exponent means a reciprocal.",
    negative_exponent,
);

pub(crate) static COMMON_BASE: Rule = Rule::explained(common_base).real_only();
pub(crate) static SHIFTED_EXPONENTS: Rule = Rule::explained(shifted_exponents).real_only();

fn trivial(term: &Term, work: &Work) -> Option<Term> {
    let (base, exponent) = term.as_power()?;
    if exponent.is_zero() && base.is_constant() && crate::base::aside::is_zero(base, work) {
        return work.undefined("zero to the power zero is undefined");
    }
    match () {
        _ if exponent.is_one() || base.is_one() => Some(base.clone()),
        _ if exponent.is_zero() => Some(Term::int(1)),
        _ if base.is_zero() && exponent.signs(work).is_positive() => Some(base.clone()),
        _ if base.is_zero() && exponent.signs(work).is_negative() => {
            work.fail(crate::Error::division_by_zero())
        }
        _ => None,
    }
}

fn same_number(term: &Term, _: &Work) -> Option<Term> {
    if !matches!(term.op(), Op::Product | Op::Quotient) {
        return None;
    }
    let base = term.args().iter().find_map(Term::as_power)?.0;
    let value = base.as_number().filter(|value| !value.is_zero())?;
    let exponent = |(index, factor): (usize, &Term)| {
        let exponent = match factor.as_power() {
            Some((own, exponent))
                if own == base && (value.is_positive() || exponent.is_integer()) =>
            {
                exponent.clone()
            }
            _ => (factor == base).then(|| Term::int(1))?,
        };
        Some(if index == 1 && *term.op() == Op::Quotient { -exponent } else { exponent })
    };
    let mut exponents: Vec<_> =
        term.args().iter().enumerate().map(exponent).collect::<Option<_>>()?;
    exponents.sort_by_key(Term::is_number);
    Some(base.pow(Term::plain_sum(exponents)))
}

fn product_of_powers(term: &Term, _: &Work) -> Option<Term> {
    let factors = term.args_of(Op::Product)?;
    if factors.iter().any(|factor| *factor.op() == Op::Quotient) {
        return None;
    }
    let mut written = Factors::of(term);
    let known = written.clone();
    for (base, exponent) in &mut written.powers {
        let is_even = exponent.as_small().is_some_and(|n| n.is_even());
        if is_even
            && base.nature() == Nature::Real
            && known.exponent_of(&base.call("abs")).is_some()
        {
            *base = base.call("abs");
        } else if let Some((radicand, degree)) = base.as_root()
            && known.exponent_of(radicand).is_some_and(|other| !other.is_integer())
            && !radicand.is_constant()
        {
            (*base, *exponent) = (radicand.clone(), exponent.scaled(&whole(degree).recip()));
        }
    }
    let merged = written.merged();
    let powers = merged.powers.iter().map(|(base, exponent)| base.pow(exponent.clone()));
    (merged.powers.len() < written.powers.len()).then(|| {
        Term::product([Term::number(merged.coefficient.clone())].into_iter().chain(powers))
    })
}

fn power_of_power(term: &Term, work: &Work) -> Option<Term> {
    let (inner, outer) = term.as_power()?;
    if let Some((radicand, degree)) =
        inner.as_root().filter(|_| outer.is_number() && !outer.is_integer())
    {
        let as_power = Term::new(Op::Power, vec![radicand.clone(), Term::ratio(1, degree.into())]);
        return power_of_power(&as_power.pow(outer.clone()), work);
    }
    let (base, exponent) = inner.as_power()?;
    let product = || match (exponent.as_number(), outer.as_number()) {
        (Some(a), Some(b)) => Term::number(a * b),
        _ => exponent * outer,
    };
    if outer.is_integer() {
        return Some(base.pow(product()));
    }
    if term.nature() != Nature::Real {
        return None;
    }
    if base.signs(work).is_nonnegative() {
        return Some(base.pow(product()));
    }
    let (a, b) = (exponent.as_number()?, outer.as_number()?);
    if base.is_constant() && a.denom().is_even() {
        return None;
    }
    // An even power forgets the sign, and an even root cannot bring it back.
    let forgets_sign = a.numer().is_even() && b.denom().is_even();
    Some(if forgets_sign { base.call("abs") } else { base.clone() }.pow(product()))
}

fn power_of_product(term: &Term, work: &Work) -> Option<Term> {
    let (base, exponent) = term.as_power()?;
    let value = exponent.as_number()?;
    let raised = |factor: &Term| factor.pow(exponent.clone());
    let splits_freely =
        value.is_integer() || value.denom().is_odd() && term.nature() == Nature::Real;
    let is_safe = |factor: &Term| factor.signs(work).is_nonnegative();
    match base.op() {
        Op::Quotient if value.is_negative() => {
            Some((base.arg(1) / base.arg(0)).pow(exponent.opposite()))
        }
        Op::Quotient if splits_freely || base.args().iter().any(is_safe) => {
            Some(raised(base.arg(0)) / raised(base.arg(1)))
        }
        Op::Product if splits_freely => {
            Some(Term::plain_product(base.args().iter().map(raised).collect()))
        }
        Op::Product if term.nature() == Nature::Real => {
            let (safe, others): (Vec<_>, Vec<_>) = base.args().iter().cloned().partition(is_safe);
            let rest = (!others.is_empty()).then(|| Term::plain_product(others));
            // Where a safe factor is zero, the rest may be negative.
            if let Some(rest) =
                rest.as_ref().filter(|_| safe.iter().any(|factor| !factor.signs(work).is_nonzero()))
            {
                work.require(rest, '≥', Term::int(0));
            }
            (!safe.is_empty())
                .then(|| Term::plain_product(safe.iter().chain(&rest).map(raised).collect()))
        }
        _ => None,
    }
}

fn negative_exponent(term: &Term, _: &Work) -> Option<Term> {
    let (base, exponent) =
        term.as_power().filter(|(_, exponent)| exponent.is_number() && exponent.has_minus())?;
    Some(Term::int(1) / base.pow(exponent.opposite()))
}

/// The base and the exponent of a positive number to a variable power.
fn exponential(term: &Term) -> Option<(&Term, &Term)> {
    term.as_power().filter(|(base, exponent)| {
        base.is_number() && !base.has_minus() && !base.is_zero() && !exponent.is_constant()
    })
}

fn common_base(term: &Term, _: &Work) -> Option<Rewrite> {
    let factors = match term.op() {
        Op::Product | Op::Quotient => term.args().iter().flat_map(Term::factors),
        _ => return None,
    };
    let powers: Vec<_> = factors.filter(|factor| exponential(factor).is_some()).collect();
    let least = |power: &Term| super::inversion::smallest_base(power.arg(0));
    let base = powers.iter().find_map(|a| {
        powers.iter().any(|b| a.arg(0) != b.arg(0) && least(a) == least(b)).then(|| least(a))
    })?;
    let new = term.replace(&|part| {
        let (own, exponent) = exponential(part).filter(|_| powers.contains(&part))?;
        Some(base.pow(Term::number(super::logarithm::exponent_for(own, &base)?) * exponent))
    });
    Some(
        Rewrite::new("Write with one base", "The bases are powers of {}.", new).mentioning([&base]),
    )
}

/// `2^(x+1) − 2^x`, whose terms are alike once the whole numbers leave the exponents.
fn shifted_exponents(term: &Term, _: &Work) -> Option<Rewrite> {
    const MAX_SHIFT: i64 = 12;
    let parted = |term: &Term| {
        let (coefficient, [power]) = term.leading_number() else { return None };
        let (base, exponent) = exponential(power)?;
        let (shift, rest) = super::equation::parted(exponent, Term::is_number);
        let shift = shift.as_small().filter(|shift| shift.abs() <= MAX_SHIFT)?;
        Some((coefficient, base.clone(), rest, shift))
    };
    let terms = term.args_of(Op::Sum)?;
    let all: Vec<_> = terms.iter().filter_map(parted).collect();
    let (_, base, rest, least) =
        all.iter().find(|a| all.iter().any(|b| (&a.1, &a.2) == (&b.1, &b.2) && a.3 < b.3))?;
    let common = base.pow(rest + Term::int(*least));
    let multiple = |term: &Term| {
        let (coefficient, .., shift) =
            parted(term).filter(|own| (&own.1, &own.2) == (base, rest))?;
        Some(coefficient * crate::base::number::power(base.as_number()?, &(shift - least).into())?)
    };
    let total = Term::plain_sum(terms.iter().filter_map(multiple).map(Term::number).collect());
    let mut new: Vec<_> = terms.iter().filter(|term| multiple(term).is_none()).cloned().collect();
    new.insert(terms.iter().position(|term| multiple(term).is_some())?, total * &common);
    Some(
        Rewrite::new(
            "Take out the common power",
            "These terms are multiples of {}.",
            Term::plain_sum(new),
        )
        .mentioning([&common]),
    )
}
