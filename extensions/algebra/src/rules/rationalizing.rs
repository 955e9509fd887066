//! Radicals out of denominators.
//!
//! - Rationalize the denominator (rationalize): `1/sqrt(x)` → `sqrt(x)/x`
//! - Rationalize the denominator (simplify): `6/root(4, 3)` → `3*root(2, 3)`
//! - Multiply by the conjugate (simplify): `5/(2 - sqrt(3))` → `10 + 5*sqrt(3)`
//! - Multiply by the conjugate (rationalize): `1/(sqrt(x) + 1)` → `(sqrt(x) - 1)/(x - 1)`
//! - Clear the fraction under the root (rationalize): `sqrt(x/y)` → `sqrt(x*y)/abs(y)`
//! - Multiply by the conjugate (simplify): `9/(4 + sqrt(8))` → `9*(2 - sqrt(2))/4`

use num_traits::{Pow, Signed};

use crate::base::number::{self, whole};
use crate::base::term::{Factors, Nature, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};

pub(crate) static CONSTANT_DENOMINATOR: Rule = Rule::explained(|term, work| {
    single(term, work, Term::is_constant).or_else(|| conjugate(term, work, Term::is_constant))
});
pub(crate) static SINGLE_RADICAL: Rule = Rule::explained(|term, work| single(term, work, |_| true));
pub(crate) static CONJUGATE: Rule = Rule::explained(|term, work| conjugate(term, work, |_| true));
pub(crate) static UNDER_RADICAL: Rule = Rule::new(
    "Clear the fraction under the root",
    "Make its denominator a perfect power.",
    under_radical,
)
.real_only();

/// The fraction with one factor of its denominator changed, and its numerator multiplied.
pub(super) fn extended(fraction: &Term, old: &Term, new: Term, by: &Term) -> Term {
    let factors = fraction.arg(1).factors().iter();
    let below =
        factors.map(|factor| if factor.is_same(old) { new.clone() } else { factor.clone() });
    (fraction.arg(0) * by) / Term::product(below)
}

fn single(term: &Term, work: &Work, is_wanted: fn(&Term) -> bool) -> Option<Rewrite> {
    let (_, below) = term.as_quotient()?;
    let is_radical = |factor: &&Term| {
        factor.as_root().is_some() && factor.nature() == Nature::Real && is_wanted(factor)
    };
    let root = below.factors().iter().find(is_radical)?;
    let (radicand, degree) = root.as_root()?;
    let (missing, full) = match completion(radicand, degree) {
        Some(pair) if degree > 2 => pair,
        _ => (radicand.powi(i64::from(degree) - 1), radicand.clone()),
    };
    work.spend(degree.into())?;
    let by = missing.root(degree);
    let new = extended(term, root, full, &by);
    Some(
        Rewrite::new("Rationalize the denominator", "Multiply above and below by {}.", new)
            .mentioning([&by]),
    )
}

/// The least that a radicand lacks to be a perfect power, and the root of that power.
fn completion(radicand: &Term, degree: u32) -> Option<(Term, Term)> {
    let Factors { coefficient, powers } = Factors::of(radicand);
    let is_sign_safe = degree % 2 == 1
        || powers.is_empty()
        || matches!(&powers[..], [(_, n)] if n.as_small()? % 2 == 1);
    if !coefficient.is_integer() || !coefficient.is_positive() || !is_sign_safe {
        return None;
    }
    let (mut missing, mut full) =
        (Factors::new(whole(1), Vec::new()), Factors::new(whole(1), Vec::new()));
    for (prime, count) in number::prime_powers(coefficient.numer()) {
        missing.coefficient *= Pow::pow(&prime, degree.checked_sub(count)?);
        full.coefficient *= prime;
    }
    for (base, exponent) in powers {
        let count = exponent.as_small().filter(|count| (1..degree.into()).contains(count))?;
        missing.powers.push((base.clone(), Term::int(i64::from(degree) - count)));
        full.powers.push((base, Term::int(1)));
    }
    Some((missing.to_term(), full.to_term()))
}

fn conjugate(term: &Term, work: &Work, is_wanted: fn(&Term) -> bool) -> Option<Rewrite> {
    let (_, below) = term.as_quotient()?;
    let has_square_root =
        |term: &Term| term.factors().iter().any(|f| matches!(f.as_root(), Some((_, 2))));
    let is_nested = |part: &Term| {
        part.as_root().is_some_and(|(inner, n)| n > 2 || inner.any(&|p| p.as_root().is_some()))
    };
    let is_surd_sum = |factor: &&Term| {
        let radicals = factor.terms().iter().filter(|term| has_square_root(term)).count();
        let is_short =
            factor.is_sum() && radicals > 0 && (radicals == 1 || factor.terms().len() <= 3);
        is_short && is_wanted(factor) && factor.nature() == Nature::Real && !factor.any(&is_nested)
    };
    let sum = below.factors().iter().find(is_surd_sum)?;
    let mut others = sum.terms().to_vec();
    let last = others.iter().rposition(has_square_root).filter(|_| others.len() > 2).unwrap_or(1);
    let radical = others.remove(last);
    let rest = Term::sum(others);
    let by = &rest + radical.opposite();
    if by.is_constant() && !by.signs(work).is_nonzero() {
        return None;
    }
    let size = if radical.has_minus() { radical.opposite() } else { radical };
    let difference = rest.powi(2) - size.powi(2);
    // The conjugate may be zero where the denominator is not.
    work.require(&crate::base::aside::simplified(&difference, work)?, '≠', Term::int(0));
    let new = extended(term, sum, difference, &by);
    let reason =
        "Multiply above and below by {}, which makes the denominator a difference of squares.";
    Some(Rewrite::new("Multiply by the conjugate", reason, new).mentioning([&by]).shown_unworked())
}

fn under_radical(term: &Term, _: &Work) -> Option<Term> {
    let (radicand, degree) = term.as_root().filter(|(_, degree)| degree % 2 == 0)?;
    let (above, below) = radicand.as_quotient()?;
    Some((above * below.powi(i64::from(degree) - 1)).root(degree) / below.call("abs"))
}
