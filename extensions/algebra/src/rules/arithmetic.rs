//! Arithmetic on exact numbers.
//!
//! - Add the numbers (evaluate): `0.1 + 0.2` → `0.3`
//! - Subtract the numbers (evaluate): `2*(5 - 8)` → `-6`
//! - Find a common denominator (evaluate): `1/2 + 1/3` → `5/6`
//! - Multiply the fractions (evaluate): `(2/3)*(9/4)` → `3/2`
//! - Multiply the numbers (evaluate): `3*x*(-4)` → `-12*x`
//! - Reduce the fraction (evaluate): `35/30` → `7/6`
//! - Divide the numbers (evaluate): `-180/15` → `-12`
//! - Work out the power (evaluate): `(-2)^5` → `-32`
//! - Order the factors (differentiate): `sin(x)*e^x` → `e^x*cos(x) + e^x*sin(x)`

use num_integer::Integer;
use num_traits::{One, Zero};

use crate::Error;
use crate::base::number::{self, MAX_BITS, Rational, whole};
use crate::base::order;
use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new(
        "Find a common denominator",
        "Fractions are added over one denominator.",
        common_denominator,
    )
    .arithmetic(),
    &Rule::new(
        "Multiply the fractions",
        "Multiply the numerators, and multiply the denominators.",
        multiply_fractions,
    )
    .arithmetic(),
    &MULTIPLY,
    &Rule::new("Divide the numbers", "Carry out the division.", divide).arithmetic(),
    &Rule::new(
        "Reduce the fraction",
        "Divide above and below by their greatest common factor.",
        reduce,
    )
    .arithmetic(),
    &Rule::new("Work out the power", "A power is repeated multiplication.", power).arithmetic(),
];

pub(crate) static ADD: Rule =
    Rule::new("Add the numbers", "Add and subtract from left to right.", add)
        .arithmetic()
        .keeping_order();

pub(crate) static SUBTRACT: Rule =
    Rule::new("Subtract the numbers", "Take the second from the first.", subtract).arithmetic();

/// For sums of whole numbers and decimals only.
pub(crate) static PLAIN_SUMS: &[&Rule] = &[
    &Rule::new("Subtract the numbers", "Take the second from the first.", |term, work| {
        is_plain_sum(term, work).then(|| subtract(term, work))?
    })
    .arithmetic(),
    &Rule::new("Add the numbers", "Add and subtract from left to right.", |term, work| {
        is_plain_sum(term, work).then(|| add(term, work))?
    })
    .arithmetic(),
];

static MULTIPLY: Rule =
    Rule::new("Multiply the numbers", "Gather the numbers and signs of a product.", multiply)
        .arithmetic()
        .keeping_order();

pub(crate) static ORDER_FACTORS: Rule =
    Rule::new("Order the factors", "Variables are written before functions.", order_factors)
        .arithmetic();

/// The number, once its cost is paid and unless it is too long.
pub(crate) fn checked(value: Rational, work: &Work) -> Option<Rational> {
    let bits = number::bits(&value);
    work.spend(bits / 64 + bits * bits / 200_000)?;
    if bits > MAX_BITS { work.fail(Error::too_many_digits()) } else { Some(value) }
}

fn add(term: &Term, work: &Work) -> Option<Term> {
    let terms = term.args_of(Op::Sum)?;
    let first = terms.iter().position(Term::is_number)?;
    if terms.iter().filter(|term| term.is_number()).count() < 2 && !terms[first].is_zero() {
        return None;
    }
    let total = terms
        .iter()
        .filter_map(Term::as_number)
        .try_fold(whole(0), |sum, n| checked(sum + n, work))?;
    let mut rest: Vec<_> = terms.iter().filter(|term| !term.is_number()).cloned().collect();
    if !total.is_zero() {
        rest.insert(first, Term::number(total));
    }
    Some(Term::plain_sum(rest))
}

fn subtract(term: &Term, work: &Work) -> Option<Term> {
    matches!(term.args(), [a, b] if a.is_number() && b.is_number() && b.has_minus())
        .then(|| add(term, work))?
}

fn is_plain_sum(term: &Term, work: &Work) -> bool {
    term.args()
        .iter()
        .all(|term| term.as_number().is_some_and(|value| work.notation().is_plain(value)))
}

/// The arguments as numbers, if all are and one is written as a fraction.
fn fractions<'a>(terms: &'a [Term], work: &Work) -> Option<Vec<&'a Rational>> {
    const MAX_SHOWN: usize = 12;
    let numbers: Vec<_> = terms.iter().map(Term::as_number).collect::<Option<_>>()?;
    let has_fraction = numbers.iter().any(|number| !work.notation().is_plain(number));
    (has_fraction && numbers.len() <= MAX_SHOWN && !terms.iter().any(Term::is_zero))
        .then_some(numbers)
}

fn common_denominator(term: &Term, work: &Work) -> Option<Term> {
    let numbers = fractions(term.args_of(Op::Sum)?, work)?;
    let common =
        whole(numbers.iter().fold(One::one(), |all: num_bigint::BigInt, n| all.lcm(n.denom())));
    let numerators = numbers.iter().map(|&number| Term::number(number * &common));
    Some(Term::plain_sum(numerators.collect()) / Term::number(common))
}

fn multiply_fractions(term: &Term, work: &Work) -> Option<Term> {
    let numbers = fractions(term.args_of(Op::Product)?, work)?;
    if numbers.iter().any(|number| number.is_integer() && number.numer().magnitude().is_one()) {
        return None;
    }
    let above = numbers.iter().map(|number| Term::int(number.numer().clone()));
    let below = numbers.iter().filter(|n| !n.is_integer()).map(|n| Term::int(n.denom().clone()));
    Some(Term::plain_product(above.collect()) / Term::plain_product(below.collect()))
}

fn multiply(term: &Term, work: &Work) -> Option<Term> {
    let factors = term.args_of(Op::Product)?;
    let is_loose = |factor: &Term| factor.is_number() || *factor.op() == Op::Product;
    let first = &factors[0];
    if !factors[1..].iter().any(is_loose)
        && !first.is_one()
        && !first.is_zero()
        && *first.op() != Op::Product
    {
        return None;
    }
    let all = factors.iter().flat_map(Term::factors);
    let (numbers, mut others): (Vec<_>, Vec<_>) = all.cloned().partition(Term::is_number);
    let mut numbers = numbers.iter().filter_map(Term::as_number);
    let coefficient =
        Term::number(numbers.try_fold(whole(1), |all, next| checked(all * next, work))?);
    if coefficient.is_zero() {
        return Some(coefficient);
    }
    order::sort_factors(&mut others);
    Some(Term::product([coefficient].into_iter().chain(others)))
}

fn order_factors(term: &Term, _: &Work) -> Option<Term> {
    // What the user wrote keeps its order.
    let mut factors = term.args_of(Op::Product).filter(|_| term.source().is_none())?.to_vec();
    order::sort_factors(&mut factors);
    Some(term.with_args(factors)).filter(|new| !new.is_same(term))
}

fn reduce(term: &Term, work: &Work) -> Option<Term> {
    let (above, below) = term.as_quotient()?;
    let (above, below) = (above.as_number()?, below.as_number()?);
    if below.is_zero() {
        return work.fail(Error::division_by_zero());
    }
    let notation = work.notation();
    (notation.is_plain(above) && notation.is_plain(below))
        .then(|| checked(above / below, work).map(Term::number))?
}

fn divide(term: &Term, work: &Work) -> Option<Term> {
    reduce(term, work)
        .filter(|result| result.as_number().is_some_and(|n| work.notation().is_plain(n)))
}

fn power(term: &Term, work: &Work) -> Option<Term> {
    let (base, exponent) = term.as_power()?;
    let (base, exponent) = (base.as_number()?, exponent.as_number().filter(|e| e.is_integer())?);
    if base.is_zero() && *exponent <= whole(0) {
        return match exponent.is_zero() {
            true => work.undefined("zero to the power zero is undefined"),
            false => work.fail(Error::division_by_zero()),
        };
    }
    if *exponent < whole(-1) && base.is_integer() {
        return Some(Term::int(1) / term.arg(0).pow(Term::number(-exponent)));
    }
    let Some(value) = number::power(base, exponent.numer()) else {
        return work.fail(Error::too_many_digits());
    };
    work.spend(number::bits(&value) / 8).map(|()| Term::number(value))
}
