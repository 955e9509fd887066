//! Multiplying out.
//!
//! - Distribute (expand): `2*x*(x^2 + 2*x + 1)` → `2*x^3 + 4*x^2 + 2*x`
//! - Multiply the sums (expand): `(2*x - 1)*(3*x + 1)` → `6*x^2 - x - 1`
//! - Multiply sum by difference (expand): `(a + b)*(a - b)` → `a^2 - b^2`
//! - Square the binomial (expand): `(3*y - 6)^2` → `9*y^2 - 36*y + 36`
//! - Use the binomial theorem (expand): `(x + 2)^3` → `x^3 + 6*x^2 + 12*x + 8`
//! - Multiply out the power (expand): `(x + y + 1)^2` → `x^2 + 2*x*y + 2*x + y^2 + 2*y + 1`
//! - Multiply out (evaluate): `(1 + sqrt(6))*(3 - sqrt(6))` → `-3 + 2*sqrt(6)`
//! - Divide each term (expand): `(8*x^3 + 6)/(2*x)` → `4*x^2 + 3/x`

use num_traits::ToPrimitive;

use crate::Error;
use crate::base::number::binomial;
use crate::base::poly::Atoms;
use crate::base::term::{Factors, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;

/// The most terms that an expansion may have.
const MAX_TERMS: u64 = 20_000;

/// Products with more terms than this are multiplied and collected in one step.
const MAX_SHOWN: usize = 24;

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new(
        "Multiply sum by difference",
        "The product is a difference of squares.",
        sum_by_difference,
    )
    .multiplying(),
    &Rule::new(
        "Multiply the sums",
        "Multiply each term of one by each term of the other.",
        multiply_sums,
    )
    .multiplying()
    .keeping_order(),
    &Rule::new(
        "Distribute",
        "Multiply each term in the brackets by the factor outside.",
        distribute,
    )
    .multiplying()
    .keeping_order(),
    &Rule::new("Square the binomial", "Square both terms, and add twice their product.", square)
        .multiplying(),
    &Rule::new(
        "Use the binomial theorem",
        "The coefficients are a row of Pascal's triangle.",
        binomial_power,
    )
    .shown_unworked(),
    &Rule::new("Multiply out the power", "A power is repeated multiplication.", power)
        .multiplying()
        .keeping_order(),
];

const MULTIPLYING: &str = "Multiply each term by each, by the distributive law.";

pub(crate) static CONSTANTS: Rule = Rule::new("Multiply out", MULTIPLYING, constants).multiplying();
pub(crate) static IN_NUMERATOR: Rule =
    Rule::new("Multiply out", MULTIPLYING, in_numerator).multiplying();
pub(crate) static NUMBER_TIMES_SUM: Rule = Rule::new("Multiply out", MULTIPLYING, number_times_sum);
pub(crate) static SPLIT_FRACTION: Rule = Rule::new(
    "Divide each term",
    "Each term of the numerator is divided by the denominator.",
    split_fraction,
);

fn any_way(term: &Term, work: &Work) -> Option<Term> {
    [sum_by_difference, multiply_sums, distribute, square, binomial_power, power]
        .iter()
        .find_map(|way| way(term, work))
}

/// Sums of radicals and of `i` get shorter when multiplied out; sums of `π` or logarithms do not.
fn constants(term: &Term, work: &Work) -> Option<Term> {
    let is_transcendental = |part: &Term| match part.op() {
        Op::Constant(constant) => *constant != radicand_model::Constant::I,
        op => matches!(op, Op::Call(_)),
    };
    let is_wanted =
        term.is_constant() && (*term.op() == Op::Product || !term.any(&is_transcendental));
    is_wanted.then(|| any_way(term, work))?
}

fn in_numerator(term: &Term, work: &Work) -> Option<Term> {
    let (above, below) = term.as_quotient().filter(|(above, _)| above.is_sum())?;
    let inner = |term: &Term| {
        let in_factor = || {
            term.args_of(Op::Product)
                .map(|_| term.map_args(|f| any_way(f, work).unwrap_or(f.clone())))
        };
        any_way(term, work).or_else(in_factor).unwrap_or(term.clone())
    };
    Some(above.map_args(inner)).filter(|new| !new.is_same(above)).map(|new| new / below)
}

fn number_times_sum(term: &Term, work: &Work) -> Option<Term> {
    let spread = |term: &Term| match term.factors() {
        [number, _] if number.is_number() => distribute(term, work).unwrap_or(term.clone()),
        _ => term.clone(),
    };
    Some(term.args_of(Op::Sum).map(|_| term.map_args(spread))?).filter(|new| !new.is_same(term))
}

fn too_many<T>(work: &Work) -> Option<T> {
    work.fail(Error::TooLarge(format!("the expansion would have more than {MAX_TERMS} terms")))
}

/// The place of the first of two sums that may be multiplied, and that of the second.
fn two_sums(factors: &[Term], term: &Term) -> Option<(usize, usize)> {
    let mut places = (0..factors.len()).filter(|&place| factors[place].is_sum());
    places
        .next()
        .zip(places.next())
        .filter(|(first, second)| term.is_scalar() || first + 1 == *second)
}

fn with_product(factors: &[Term], (first, second): (usize, usize), product: Term) -> Term {
    let mut factors = factors.to_vec();
    factors[first] = product;
    factors.remove(second);
    Term::plain_product(factors)
}

fn sum_by_difference(term: &Term, _: &Work) -> Option<Term> {
    let factors = term.args_of(Op::Product)?;
    let places = two_sums(factors, term)?;
    let ([a, b], [c, d]) = (factors[places.0].args(), factors[places.1].args()) else {
        return None;
    };
    let size = if b.has_minus() { d } else { b };
    (a == c && *b == d.opposite()).then(|| with_product(factors, places, a.powi(2) - size.powi(2)))
}

/// `a·b` with the sign in front, as one writes a term of a sum.
fn signed_product(factors: &[&Term]) -> Term {
    let sizes = factors
        .iter()
        .map(|&factor| if factor.has_minus() { factor.opposite() } else { factor.clone() });
    let product = Term::product(sizes);
    if factors.iter().filter(|factor| factor.has_minus()).count() % 2 == 1 {
        -product
    } else {
        product
    }
}

fn multiply_sums(term: &Term, work: &Work) -> Option<Term> {
    let factors = term.args_of(Op::Product)?;
    let places = two_sums(factors, term)?;
    let (left, right) = (&factors[places.0], &factors[places.1]);
    let count = left.args().len() * right.args().len();
    let mut atoms = Atoms::default();
    if count > MAX_SHOWN
        && let Some(poly) = atoms.poly(&(left * right), work)
    {
        return if poly.len() as u64 > MAX_TERMS {
            too_many(work)
        } else {
            Some(with_product(factors, places, atoms.term(&poly)))
        };
    }
    if count as u64 > MAX_TERMS {
        return too_many(work);
    }
    let products =
        left.args().iter().flat_map(|a| right.args().iter().map(move |b| signed_product(&[a, b])));
    Some(with_product(factors, places, Term::plain_sum(products.collect())))
}

fn distribute(term: &Term, _: &Work) -> Option<Term> {
    let factors = term.args_of(Op::Product)?;
    let place = factors.iter().position(Term::is_sum)?;
    let (before, after) =
        (Term::product(factors[..place].to_vec()), Term::product(factors[place + 1..].to_vec()));
    Some(Term::plain_sum(
        factors[place].args().iter().map(|term| signed_product(&[&before, term, &after])).collect(),
    ))
}

/// The terms and the exponent of a power of a sum, unless its expansion is too long.
fn power_of_sum<'a>(term: &'a Term, work: &Work) -> Option<(&'a [Term], i64)> {
    let (base, exponent) =
        term.as_power().filter(|(_, exponent)| exponent.is_integer() && !exponent.has_minus())?;
    let terms = base.args_of(Op::Sum)?;
    let Some(count) = exponent.as_small() else { return too_many(work) };
    let others = terms.len() as u64 - 1;
    let atoms = base.parts(|part| part.args().is_empty() && !part.is_number()).len() as u32;
    // With few variables most of the products are like terms.
    let highest = terms
        .iter()
        .filter_map(|term| crate::base::number::small(&crate::base::order::degree(term)))
        .max()
        .unwrap_or(1);
    let by_degree = ((count * highest.max(1)) as u64 + 1).saturating_pow(atoms.max(1));
    let by_choice = binomial(count as u64 + others, others.min(count as u64).min(64))
        .to_u64()
        .unwrap_or(u64::MAX);
    if by_degree.min(by_choice) > MAX_TERMS || count as u64 > MAX_TERMS / 10 {
        return too_many(work);
    }
    (count > 1).then_some((terms, count))
}

fn square(term: &Term, work: &Work) -> Option<Term> {
    let ([a, b], 2) = power_of_sum(term, work)? else { return None };
    let size = |term: &Term| if term.has_minus() { term.opposite() } else { term.clone() };
    Some(Term::plain_sum(vec![
        size(a).powi(2),
        signed_product(&[&Term::int(2), a, b]),
        size(b).powi(2),
    ]))
}

fn binomial_power(term: &Term, work: &Work) -> Option<Term> {
    let ([a, b], count) = power_of_sum(term, work)? else { return None };
    let mut coefficient = num_bigint::BigInt::from(1);
    let term = |index: i64| {
        let term =
            Term::product([Term::int(coefficient.clone()), a.powi(count - index), b.powi(index)]);
        coefficient = &coefficient * (count - index) / (index + 1);
        term
    };
    Some(Term::plain_sum((0..=count).map(term).collect()))
}

fn power(term: &Term, work: &Work) -> Option<Term> {
    let (_, count) = power_of_sum(term, work)?;
    let (base, mut atoms) = (term.arg(0), Atoms::default());
    match atoms.poly(term, work) {
        Some(poly) => Some(atoms.term(&poly)),
        None => Some(
            multiply_sums(&Term::plain_product(vec![base.clone(), base.clone()]), work)?
                * base.powi(count - 2),
        ),
    }
}

pub(crate) fn split_fraction(term: &Term, _: &Work) -> Option<Term> {
    let (above, below) = term.as_quotient()?;
    let is_monomial = !Factors::of(below)
        .powers
        .iter()
        .any(|(base, exponent)| base.is_sum() && exponent.is_integer());
    (above.is_sum() && is_monomial)
        .then(|| Term::plain_sum(above.args().iter().map(|part| part / below).collect()))
}
