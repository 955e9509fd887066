//! The customary order of factors and terms.

use std::cmp::Reverse;

use radicand_model::{Constant, Expr};

use crate::base::number::{Rational, whole};
use crate::base::term::{Factors, Op, Term};

/// Numbers come first, then constants, variables, sums, radicals, exponentials, functions
/// and sums of functions.
pub(crate) fn factor_rank(factor: &Term) -> u8 {
    match factor.op() {
        Op::Number(_) => 0,
        Op::Root(_) if factor.is_constant() => 1,
        Op::Power if factor.arg(0).is_number() && factor.is_constant() => 1,
        Op::Constant(Constant::I) => 3,
        Op::Constant(_) => 2,
        Op::Variable(_) => 4,
        Op::Power if factor.arg(1).is_integer() && !factor.arg(0).is_number() => {
            factor_rank(factor.arg(0))
        }
        Op::Power if factor.arg(1).is_number() && factor.arg(0).is_variable() => 5,
        Op::Power if factor.arg(0).is_variable() => 4,
        Op::Power if factor.arg(1).is_number() => 7,
        Op::Root(_) => 7,
        Op::Power => 8,
        Op::Sum if factor.any(&|part| part.as_call().is_some_and(|(name, _)| name != "abs")) => 10,
        Op::Sum | Op::Product | Op::Quotient => 6,
        Op::Call(name) if name == "abs" => 6,
        _ => 9,
    }
}

/// Alphabetical order, by what a term shows.
pub(crate) fn name_rank(term: &Term) -> String {
    fn spell(expr: &Expr, text: &mut String) {
        text.extend(expr.character());
        expr.children().iter().for_each(|child| spell(child, text));
    }
    let mut text = String::new();
    term.visit(&mut |part| match part.op() {
        Op::Variable(name) | Op::Opaque(name) | Op::Apply(name) => spell(name, &mut text),
        Op::Call(name) => text.push_str(name),
        Op::Number(value) => text.push_str(&format!("{value:>12}")),
        Op::Constant(constant) => text.push(constant.character()),
        _ => {}
    });
    text
}

/// Whether moving factors could change a meaning that is not known.
fn is_movable(factor: &Term) -> bool {
    factor.is_scalar()
        && !factor.any(&|part| matches!(part.op(), Op::Opaque(_) | Op::Derivative { .. }))
}

/// Sorts by kind alone, and so keeps the user's order within a kind.
pub(crate) fn sort_factors(factors: &mut [Term]) {
    if factors.iter().all(is_movable) {
        factors.sort_by_key(factor_rank);
    }
}

pub(crate) fn degree(term: &Term) -> Rational {
    let powers = Factors::of(term).powers;
    let of_variables = powers.iter().filter(|(base, _)| !base.is_constant());
    of_variables.filter_map(|(_, exponent)| exponent.as_number()).fold(whole(0), |sum, e| sum + e)
}

/// `term` with all its sums and products in one order, whatever order they had.
pub(crate) fn normalized(term: &Term) -> Term {
    let term = term.map_args(normalized);
    let mut args = term.args().to_vec();
    match term.op() {
        Op::Product if args.iter().all(is_movable) => {
            args.sort_by_cached_key(|factor| (factor_rank(factor), name_rank(factor)));
        }
        Op::Sum => args.sort_by_cached_key(|term| {
            let powers = Factors::of(term).powers;
            let rank = |(base, exponent): &(Term, Term)| {
                (factor_rank(base), name_rank(base), Reverse(exponent.as_number().cloned()))
            };
            let ranks: Vec<_> = powers.iter().map(rank).collect();
            (Reverse(degree(term)), term.is_constant(), ranks, name_rank(term))
        }),
        _ => return term,
    }
    let is_unmoved = args.iter().zip(term.args()).all(|(new, old)| new.is_same(old));
    if is_unmoved { term } else { Term::new(term.op().clone(), args) }
}
