//! Adding fractions, and finding the factors that cancel.
//!
//! - Add the fractions (together): `3*x/8 + 2` → `(3*x + 16)/8`
//! - Add the fractions (simplify): `3/(x - 3) + 2/(x - 2)` → `(5*x - 12)/((x - 3)*(x - 2))`
//! - Add within the fraction (simplify): `(2 + 1/x)/(3 - 1/x)` → `(2*x + 1)/(3*x - 1)`
//! - Factor above and below (simplify): `(x^2 - 2*x + 1)/(x - 1)` → `x - 1`
//! - Take out the common number (evaluate): `(4 + 2*sqrt(3))/6` → `(2 + sqrt(3))/3`

use num_integer::Integer;
use num_traits::One;

use crate::base::number::{self, Rational, whole};
use crate::base::poly::Atoms;
use crate::base::term::{Factors, Nature, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;

const ADDING: &str = "Write the terms over their least common denominator.";
const TAKING_OUT: &str =
    "Every term of the sum is a multiple of it, and so is the other part of the fraction.";

pub(crate) static ALL_FRACTIONS: Rule = Rule::new("Add the fractions", ADDING, add_fractions);
pub(crate) static WHERE_SIMPLER: Rule = Rule::new("Add the fractions", ADDING, where_simpler);
pub(crate) static CONSTANT_FRACTIONS: Rule =
    Rule::new("Add the fractions", ADDING, constant_fractions).real_only();
pub(crate) static COMPLEX_FRACTION: Rule = Rule::new(
    "Add within the fraction",
    "Make the numerator and the denominator single fractions.",
    complex_fraction,
);
pub(crate) static FACTOR_TO_CANCEL: Rule =
    Rule::new("Factor above and below", "Only factors can be cancelled.", factor_to_cancel);
pub(crate) static FACTOR_CONTENT: Rule =
    Rule::new("Take out the common number", TAKING_OUT, factor_content).arithmetic();
pub(crate) static FACTOR_CONSTANTS: Rule =
    Rule::new("Take out the common number", TAKING_OUT, |term, work| {
        term.is_constant().then(|| factor_content(term, work))?
    });

/// The least common denominator of `terms`, and each term multiplied by it.
pub(crate) fn cleared(terms: &[Term], work: &Work) -> Option<(Term, Vec<Term>)> {
    let fractions: Vec<_> = terms.iter().map(|term| Factors::of(term).fraction()).collect();
    let first = &fractions.first()?.1;
    if fractions.iter().all(|(_, below)| below == first) {
        return Some((first.clone(), fractions.iter().map(|(above, _)| above.clone()).collect()));
    }
    let mut atoms = Atoms::default();
    let denominators = fractions
        .iter()
        .map(|(_, below)| atoms.factored(below, work))
        .collect::<Option<Vec<_>>>()?;
    if denominators.iter().any(|below| below.coefficient == whole(0)) {
        return work.fail(crate::Error::division_by_zero());
    }
    let mut common = Factors::new(whole(1), Vec::new());
    for denominator in &denominators {
        common.coefficient = whole(common.coefficient.numer().lcm(denominator.coefficient.numer()));
        for (base, exponent) in denominator
            .powers
            .iter()
            .filter(|(_, exponent)| !exponent.has_minus() || !exponent.is_number())
        {
            let is_comparable =
                |known: &Term| known == exponent || known.is_number() && exponent.is_number();
            match common
                .powers
                .iter_mut()
                .find(|(known, power)| known == base && is_comparable(power))
            {
                Some((_, known)) if known.as_number() < exponent.as_number() => {
                    *known = exponent.clone()
                }
                Some(_) => {}
                None => common.powers.push((base.clone(), exponent.clone())),
            }
        }
    }
    common.powers.sort_by_key(|(base, _)| crate::base::order::factor_rank(base));
    let multiplied = |((above, _), below): (&(Term, Term), &Factors)| {
        let mut missing =
            Factors::new(&common.coefficient / &below.coefficient, common.powers.clone());
        for (base, exponent) in &below.powers {
            match missing.powers.iter().position(|power| power.0 == *base && power.1 == *exponent) {
                Some(place) => _ = missing.powers.remove(place),
                None => missing.powers.push((base.clone(), exponent.opposite())),
            }
        }
        let missing = missing.merged();
        let number = Term::number(missing.coefficient.clone());
        match above.factors()[0].is_number() {
            true => {
                above.scaled(&missing.coefficient)
                    * Factors::new(whole(1), missing.powers).to_term()
            }
            false => number * above * Factors::new(whole(1), missing.powers).to_term(),
        }
    };
    Some((common.to_term(), fractions.iter().zip(&denominators).map(multiplied).collect()))
}

/// What a term is written over, unless that is one.
pub(crate) fn denominator(term: &Term, work: &Work) -> Option<Term> {
    let mut factors = Factors::of(term);
    if work.notation().is_plain(&factors.coefficient) && *term.op() != Op::Quotient {
        factors.coefficient = whole(1);
    }
    Some(factors.fraction().1).filter(|below| !below.is_one())
}

pub(crate) fn add_fractions(term: &Term, work: &Work) -> Option<Term> {
    let terms = term.args_of(Op::Sum)?;
    terms.iter().find_map(|term| denominator(term, work))?;
    let (common, numerators) = cleared(terms, work)?;
    Some(Term::plain_sum(numerators) / common)
}

fn has_sum_on_top(term: &Term) -> bool {
    term.factors()
        .last()
        .and_then(Term::as_quotient)
        .is_some_and(|(above, below)| below.is_number() && above.factors().iter().any(Term::is_sum))
}

fn constant_fractions(term: &Term, work: &Work) -> Option<Term> {
    (term.is_constant() && term.terms().iter().any(has_sum_on_top))
        .then(|| add_fractions(term, work))?
}

/// `1/x + 1/y` is added, but `1 + 1/x` and `x/2 + y/3` are as simple as they get.
fn where_simpler(term: &Term, work: &Work) -> Option<Term> {
    let terms = term.args_of(Op::Sum)?;
    if term.is_constant() && term.nature() == Nature::Complex {
        return None;
    }
    let denominators: Vec<_> = terms.iter().filter_map(|term| denominator(term, work)).collect();
    let is_algebraic = denominators.iter().any(|below| !below.is_constant());
    let shrinks = || {
        let mut atoms = Atoms::default();
        // A sum below the bar is worth a little length, since the result may factor or cancel.
        let slack = if denominators.iter().any(Term::is_sum) { 3 } else { 0 };
        atoms
            .ratio(term, work)
            .is_some_and(|ratio| atoms.fraction(&ratio).size() < term.size() + slack)
    };
    let is_rational =
        !term.any(&|part| matches!(part.op(), Op::Call(_) | Op::Apply(_) | Op::Opaque(_)));
    let is_all_fractions =
        denominators.len() == terms.len() || is_rational && denominators.len() > 1;
    let is_simpler =
        terms.iter().any(has_sum_on_top) || is_algebraic && (is_all_fractions || shrinks());
    is_simpler.then(|| add_fractions(term, work))?
}

fn complex_fraction(term: &Term, work: &Work) -> Option<Term> {
    term.as_quotient()?;
    fn joined(part: &Term, work: &Work) -> Term {
        match part.op() {
            Op::Product => part.map_args(|factor| joined(factor, work)),
            Op::Power if part.arg(1).is_integer() => {
                part.with_args(vec![joined(part.arg(0), work), part.arg(1).clone()])
            }
            _ => add_fractions(part, work).unwrap_or_else(|| part.clone()),
        }
    }
    Some(term.map_args(|part| joined(part, work))).filter(|new| !new.is_same(term))
}

fn factor_to_cancel(term: &Term, work: &Work) -> Option<Term> {
    let (above, below) = term.as_quotient()?;
    let has_sum = |side: &Term| Factors::of(side).powers.iter().any(|(base, _)| base.is_sum());
    if !has_sum(above) && !has_sum(below) {
        return None;
    }
    if below.is_number() || above.is_number() && below.is_constant() {
        return factor_content(term, work);
    }
    let mut atoms = Atoms::default();
    if let Some(ratio) =
        work.tentatively(|| Some((atoms.poly(above, work)?, atoms.poly(below, work)?)))
        && !ratio.1.is_zero()
        && !ratio.0.is_zero()
        && ratio.0.gcd(&ratio.1, work)?.is_constant()
        && below
            .factors()
            .iter()
            .all(|factor| factor.as_power().is_none_or(|(_, e)| e.is_integer()))
    {
        return factor_content(term, work);
    }
    let (top, bottom) = (atoms.factored(above, work)?, atoms.factored(below, work)?);
    let shares = top.powers.iter().any(|(base, _)| bottom.exponent_of(base).is_some());
    let vanishes = [&top, &bottom].iter().any(|side| side.coefficient == whole(0));
    match shares || vanishes {
        true => Some(top.to_term() / bottom.to_term()),
        false => factor_content(term, work),
    }
}

/// The number that every term of a sum is a whole multiple of.
pub(crate) fn content(sum: &Term) -> Rational {
    sum.terms()
        .iter()
        .fold(whole(0), |all, term| number::common_divisor(&all, &Factors::of(term).coefficient))
}

/// `sum` with each term multiplied by `factor`.
pub(crate) fn each_scaled(sum: &Term, factor: &Rational) -> Term {
    Term::sum(sum.terms().iter().map(|term| {
        let mut factors = Factors::of(term);
        factors.coefficient *= factor;
        factors.to_term()
    }))
}

fn factor_content(term: &Term, _: &Work) -> Option<Term> {
    let (above, below) = term.as_quotient()?;
    let number = |side: &Term| {
        let sums = side.factors().iter().filter(|factor| factor.is_sum());
        Some(sums.fold(side.leading_number().0, |all, sum| all * content(sum)))
            .filter(Rational::is_integer)
    };
    if number(above)?.numer().gcd(number(below)?.numer()).is_one() {
        return None;
    }
    let taken_out = |side: &Term| {
        let (mut coefficient, rest) = side.leading_number();
        let inner = |factor: &Term| match factor.is_sum().then(|| content(factor)) {
            Some(content) if !content.is_one() && content != whole(0) => {
                coefficient *= &content;
                each_scaled(factor, &content.recip())
            }
            _ => factor.clone(),
        };
        let rest = Term::product(rest.iter().map(inner));
        Term::number(coefficient) * rest
    };
    Some(taken_out(above) / taken_out(below)).filter(|new| new != term)
}
