//! Logarithms.
//!
//! - Evaluate the logarithm (simplify): `log(8, 4) + log(1)` → `3/2`
//! - Undo the power (simplify): `log(e^(2*x))` → `2*x`
//! - Undo the logarithm (simplify): `e^(3*log(x))` → `x^3`
//! - Change the base (simplify): `log(8)/log(2)` → `3`
//! - Combine the logarithms (simplify): `2*log(x) - log(y)` → `log(x^2/y)`
//! - Split the logarithm (expand): `log(3*x^2/y)` → `log(3) + 2*log(abs(x)) - log(y)`

use num_traits::{One, Signed};
use radicand_model::Constant;

use crate::base::number::{self, Rational, whole};
use crate::base::poly::Atoms;
use crate::base::term::{Factors, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new(
        "Evaluate the logarithm",
        "A logarithm is the exponent that gives its argument.",
        evaluate,
    )
    .real_only(),
    &Rule::new("Undo the power", "A logarithm undoes a power of its base.", of_power).real_only(),
    &Rule::new("Undo the logarithm", "A power undoes the logarithm to its base.", as_exponent)
        .real_only(),
    &Rule::new(
        "Change the base",
        "A quotient of logarithms is a logarithm to another base.",
        quotient,
    )
    .real_only(),
];

pub(crate) static COMBINE: Rule = Rule::new(
    "Combine the logarithms",
    "A sum of logarithms is the logarithm of a product.",
    combine,
)
.real_only();

pub(crate) static SPLIT: Rule =
    Rule::new("Split the logarithm", "Factors become terms, and exponents become factors.", split)
        .real_only();

/// The argument and the base of a logarithm.
pub(crate) fn parts(term: &Term) -> Option<(&Term, Term)> {
    match (term.op(), term.args()) {
        (Op::Call(name), [argument]) if name == "ln" => {
            Some((argument, Term::constant(Constant::E)))
        }
        (Op::Call(name), [argument, base]) if name == "log" => Some((argument, base.clone())),
        _ => None,
    }
}

pub(crate) fn logarithm(argument: &Term, base: &Term) -> Term {
    match base.is(Constant::E) {
        true => argument.call("ln"),
        false => Term::new(Op::Call("log".into()), vec![argument.clone(), base.clone()]),
    }
}

/// The rational `r` with `base^r = value`.
pub(crate) fn exponent_for(value: &Term, base: &Term) -> Option<Rational> {
    if value == base || value.is_one() {
        return Some(whole(i64::from(value == base)));
    }
    if let Some((radicand, degree)) = base.as_root() {
        return Some(exponent_for(value, radicand)? * whole(degree));
    }
    match value.op() {
        Op::Number(value) => number::logarithm(value, base.as_number()?),
        Op::Root(degree) => Some(exponent_for(value.arg(0), base)? / whole(*degree)),
        Op::Power => Some(exponent_for(value.arg(0), base)? * value.arg(1).as_number()?),
        Op::Product => value.args().iter().map(|factor| exponent_for(factor, base)).sum(),
        Op::Quotient => Some(exponent_for(value.arg(0), base)? - exponent_for(value.arg(1), base)?),
        _ => None,
    }
}

fn evaluate(term: &Term, work: &Work) -> Option<Term> {
    let (argument, base) = parts(term)?;
    if argument.is_constant() && argument.signs(work).is_nonpositive() {
        return work.undefined("only positive numbers have a logarithm");
    }
    if base.is_one() || base.is_number() && base.signs(work).is_nonpositive() {
        return work.undefined("the base of a logarithm must be positive and not one");
    }
    work.spend(argument.as_number().map_or(0, |value| 20 * number::bits(value)))?;
    exponent_for(argument, &base).map(Term::number)
}

fn of_power(term: &Term, _: &Work) -> Option<Term> {
    let (argument, base) = parts(term)?;
    let (inner, exponent) = argument.as_power()?;
    Some(Term::number(exponent_for(inner, &base)?) * exponent)
}

fn as_exponent(term: &Term, _: &Work) -> Option<Term> {
    let (base, exponent) = term.as_power()?;
    let undone = |term: &Term| {
        let (coefficient, [only]) = term.leading_number() else { return None };
        parts(only)
            .filter(|(_, own)| own == base)
            .map(|(argument, _)| argument.pow(Term::number(coefficient)))
    };
    let powers: Vec<_> = exponent.terms().iter().filter_map(undone).collect();
    let rest = Term::sum(exponent.terms().iter().filter(|term| undone(term).is_none()).cloned());
    (!powers.is_empty())
        .then(|| Term::product(powers) * if rest.is_zero() { Term::int(1) } else { base.pow(rest) })
}

fn quotient(term: &Term, _: &Work) -> Option<Term> {
    let (above, below) = term.as_quotient().filter(|_| term.is_constant())?;
    let ((p, [top]), (q, [bottom])) = (above.leading_number(), below.leading_number()) else {
        return None;
    };
    let ((a, base), (b, other)) = (parts(top)?, parts(bottom)?);
    (base == other && q != whole(0))
        .then(|| exponent_for(a, b).map(|exponent| Term::number(exponent * p / q)))?
}

pub(crate) fn combine(term: &Term, _: &Work) -> Option<Term> {
    const MAX_COEFFICIENT: i64 = 12;
    let terms = term.args_of(Op::Sum)?;
    let as_multiple = |term: &Term| {
        let (coefficient, [only]) = term.leading_number() else { return None };
        number::small(&coefficient).filter(|count| count.abs() <= MAX_COEFFICIENT)?;
        parts(only).map(|(argument, base)| (base, argument.clone(), Term::number(coefficient)))
    };
    let multiples: Vec<_> = terms.iter().filter_map(as_multiple).collect();
    let bases = || multiples.iter().map(|multiple| &multiple.0);
    let base = bases().find(|base| bases().filter(|other| other == base).count() > 1)?;
    let joins = |term: &Term| as_multiple(term).is_some_and(|multiple| multiple.0 == *base);
    let powers = multiples.iter().filter(|m| m.0 == *base).map(|m| (m.1.clone(), m.2.clone()));
    let mut rest: Vec<_> = terms.iter().filter(|term| !joins(term)).cloned().collect();
    rest.insert(
        terms.iter().position(joins)?,
        logarithm(&Factors::new(whole(1), powers.collect()).to_term(), base),
    );
    Some(Term::plain_sum(rest))
}

fn split(term: &Term, work: &Work) -> Option<Term> {
    let (argument, base) = parts(term).filter(|(argument, _)| !argument.is_number())?;
    let Factors { coefficient, mut powers } = Factors::of(argument);
    for (factor, exponent) in &mut powers {
        if let Some((radicand, degree)) = factor.as_root() {
            (*factor, *exponent) = (radicand.clone(), exponent.scaled(&whole(degree).recip()));
        }
    }
    let is_whole =
        matches!(&powers[..], [(_, exponent)] if exponent.is_one()) && coefficient.abs().is_one();
    let is_doubtful = |(factor, exponent): &&(Term, Term)| {
        !factor.pow(exponent.clone()).signs(work).is_nonnegative()
    };
    // The argument is positive, so a single factor of unknown sign is positive too.
    let is_forced = coefficient.is_positive() && powers.iter().filter(is_doubtful).count() == 1;
    let split = |power: &(Term, Term)| {
        let (factor, exponent) = power;
        let under_even_root = exponent.as_number().is_some_and(|e| !e.denom().bit(0));
        let keeps_sign =
            under_even_root || is_forced && exponent.is_number() && is_doubtful(&power);
        exponent * logarithm(&if keeps_sign { factor.clone() } else { factor.call("abs") }, &base)
    };
    let number = |value: &num_bigint::BigInt| logarithm(&Term::int(value.abs()), &base);
    let terms = [number(coefficient.numer())].into_iter().chain(powers.iter().map(split));
    (!is_whole).then(|| Term::sum(terms) - number(coefficient.denom()))
}

/// `ln |argument|` as a sum over its irreducible factors, which is the same for equal arguments.
pub(crate) fn of_irreducibles(argument: &Term, work: &Work) -> Option<Term> {
    let inner = argument.argument_of("abs").unwrap_or(argument);
    let Factors { coefficient, powers } =
        Atoms::default().factored(&crate::base::order::normalized(inner), work)?;
    let primes = |value, sign: i64| {
        let all = number::prime_powers(value).into_iter();
        all.map(move |(prime, count)| {
            Term::int(sign * i64::from(count)) * Term::int(prime).call("ln")
        })
    };
    let of_power = |(base, exponent): &(Term, Term)| match base.op() {
        Op::Root(degree) => {
            Some(exponent * of_irreducibles(base.arg(0), work)? / Term::int(*degree))
        }
        _ if base == inner || base.is_sum() => Some(exponent * base.call("abs").call("ln")),
        _ => Some(exponent * of_irreducibles(base, work)?),
    };
    if coefficient == whole(0) {
        return None;
    }
    let of_powers = powers.iter().map(of_power).collect::<Option<Vec<_>>>()?;
    Some(Term::sum(
        primes(coefficient.numer(), 1).chain(primes(coefficient.denom(), -1)).chain(of_powers),
    ))
}
