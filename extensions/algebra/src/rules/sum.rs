//! Brackets, signs and like terms in sums.
//!
//! - Remove the brackets (simplify): `a - (b - (c - d))` → `a - b + c - d`
//! - Simplify the signs (simplify): `a + (-b)` → `a - b`
//! - Combine like terms (simplify): `2 + x + 6 + x` → `2*x + 8`
//! - Simplify the signs (simplify): `a + (-8)*b` → `a - 8*b`

use std::cmp::Reverse;

use radicand_model::{Expr, Kind, Meaning, Sign};
use rustc_hash::FxHashMap;

use super::arithmetic::{ADD, SUBTRACT, checked};
use crate::base::order;
use crate::base::term::{Factors, Nature, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Level, Rule};

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new(
        "Remove the brackets",
        "A minus sign before brackets changes each sign inside; a plus sign changes none.",
        remove_brackets,
    )
    .keeping_order(),
    &Rule::new(
        "Combine like terms",
        "Add the coefficients of terms that differ in nothing else.",
        like_terms,
    )
    .at(Level::LikeTerms)
    .keeping_order(),
    &SUBTRACT,
    &ADD,
    &Rule::new("Simplify the signs", "Adding a negative is subtracting.", signs)
        .arithmetic()
        .keeping_order(),
];

/// The sum under a minus sign.
pub(crate) fn negated_sum(term: &Term) -> Option<&Term> {
    match term.args_of(Op::Product)? {
        [sign, sum] if sign.as_small() == Some(-1) && sum.is_sum() => Some(sum),
        _ => None,
    }
}

fn remove_brackets(term: &Term, _: &Work) -> Option<Term> {
    let terms = term.args_of(Op::Sum)?;
    let opened = |term: &Term| negated_sum(term).map_or(term.clone(), Term::opposite);
    terms
        .iter()
        .any(|term| term.is_sum() || negated_sum(term).is_some())
        .then(|| Term::sum(terms.iter().map(opened)))
}

fn signs(term: &Term, _: &Work) -> Option<Term> {
    let Meaning::Sum(written) = term.source().filter(|_| term.is_sum())?.meaning() else {
        return None;
    };
    let adds_negative = |((sign, expr), term): (&(Sign, Expr), &Term)| {
        *sign == Sign::Plus && term.has_minus() && !matches!(expr.kind(), Kind::Fraction(_))
    };
    written
        .iter()
        .zip(term.args())
        .skip(1)
        .any(adds_negative)
        .then(|| Term::plain_sum(term.args().to_vec()))
}

fn like_terms(term: &Term, work: &Work) -> Option<Term> {
    let terms = term.args_of(Op::Sum)?;
    let mut places = FxHashMap::default();
    let mut groups: Vec<(Factors, Option<&Term>)> = Vec::new();
    for term in terms {
        let factors = Factors::of(term);
        let place = *places.entry(factors.key()).or_insert(groups.len());
        match groups.get_mut(place) {
            Some((sum, untouched)) => {
                sum.coefficient = checked(&sum.coefficient + factors.coefficient, work)?;
                *untouched = None;
            }
            None => groups.push((factors, Some(term))),
        }
    }
    // Numbers alone, and a zero, are left to arithmetic.
    let numbers = terms.iter().filter(|term| term.is_number() && !term.is_zero()).count();
    let has_like_numbers = numbers > 1 && !term.is_constant();
    let is_done = |(factors, untouched): &(Factors, Option<&Term>)| {
        untouched.is_some() || factors.powers.is_empty() && !has_like_numbers
    };
    if groups.iter().all(is_done) {
        return None;
    }
    let written = |(factors, untouched): &(Factors, Option<&Term>)| {
        untouched.cloned().unwrap_or_else(|| factors.to_term())
    };
    let mut combined: Vec<_> = groups.iter().map(written).collect();
    if term.is_constant() && term.nature() == Nature::Complex {
        combined.sort_by_key(Term::nature);
    } else if is_polynomial_in_one_letter(&groups) && !terms.iter().map(order::degree).is_sorted() {
        combined.sort_by_cached_key(|term| Reverse(order::degree(term)));
    }
    Some(Term::sum(combined))
}

fn is_polynomial_in_one_letter(groups: &[(Factors, Option<&Term>)]) -> bool {
    let powers = || groups.iter().flat_map(|(factors, _)| &factors.powers);
    powers().next().is_some_and(|(first, _)| {
        first.is_variable()
            && powers().all(|(base, exponent)| base == first && exponent.is_integer())
    })
}
