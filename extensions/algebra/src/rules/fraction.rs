//! Multiplying, dividing and cancelling fractions.
//!
//! - Simplify the fraction (simplify): `x/1 + 0/y` → `x`
//! - Multiply by the reciprocal (simplify): `(3/4)/(x/11)` → `33/(4*x)`
//! - Multiply as fractions (simplify): `(a/b)*(c/d)` → `a*c/(b*d)`
//! - Cancel common factors (simplify): `6*x^3*y/(4*x*y^2)` → `3*x^2/(2*y)`
//! - Move the minus sign (simplify): `x/(-y)` → `-x/y`
//! - Turn the difference round (simplify): `-1/(2 - pi)` → `1/(pi - 2)`

use num_integer::Integer;
use num_traits::{One, Signed};

use crate::Error;
use crate::base::term::{Factors, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new(
        "Simplify the fraction",
        "Dividing by one changes nothing, and zero stays zero.",
        trivial,
    )
    .arithmetic()
    .keeping_order(),
    &Rule::new(
        "Multiply by the reciprocal",
        "To divide by a fraction, turn it over and multiply.",
        divide,
    ),
    &Rule::new(
        "Multiply as fractions",
        "Multiply the numerators, and multiply the denominators.",
        multiply,
    ),
    &Rule::new("Cancel common factors", "Divide above and below by what they share.", cancel),
    &Rule::new(
        "Move the minus sign",
        "The sign of a denominator may stand before the fraction.",
        sign,
    )
    .arithmetic(),
];

pub(crate) static TURN_DIFFERENCE: Rule = Rule::new(
    "Turn the difference round",
    "Changing the sign above and below changes nothing.",
    turn_difference,
)
.real_only();

fn trivial(term: &Term, work: &Work) -> Option<Term> {
    let (above, below) = term.as_quotient()?;
    if below.is_zero() {
        return work.fail(Error::division_by_zero());
    }
    if below.is_constant() && above.is_zero() && !below.signs(work).is_nonzero() {
        return None;
    }
    (below.is_one() || above.is_zero() && below.is_scalar()).then(|| above.clone())
}

/// The numerator and the denominator of what is written as a fraction.
fn as_fraction(term: &Term, work: &Work) -> Option<(Term, Term)> {
    if let Some((above, below)) = term.as_quotient() {
        return Some((above.clone(), below.clone()));
    }
    let (coefficient, rest) = term.leading_number();
    if let [only] = rest
        && let Some((above, below)) = only.as_quotient()
    {
        return Some((
            Term::int(coefficient.numer().clone()) * above,
            Term::int(coefficient.denom().clone()) * below,
        ));
    }
    let denominator = crate::base::number::whole(coefficient.denom().clone());
    (!work.notation().is_plain(&coefficient))
        .then(|| (term.scaled(&denominator), Term::number(denominator)))
}

fn divide(term: &Term, work: &Work) -> Option<Term> {
    let (above, below) = term.as_quotient().filter(|(_, below)| !below.is_zero())?;
    let (top, bottom) = (as_fraction(above, work), as_fraction(below, work));
    if top.is_none() && bottom.is_none() {
        return None;
    }
    let (c, d) = bottom.unwrap_or((below.clone(), Term::int(1)));
    if above.is_one() {
        return Some(d / c);
    }
    // A reciprocal that needs no rule of its own cannot be divided out again on the way.
    if above.is_number() && below.is_number() {
        return Some(Term::plain_product(vec![
            above.clone(),
            Term::number(below.as_number()?.recip()),
        ]));
    }
    let (a, b) = top.unwrap_or((above.clone(), Term::int(1)));
    Some((a * d) / (b * c))
}

fn multiply(term: &Term, work: &Work) -> Option<Term> {
    let factors = term.args_of(Op::Product)?;
    let is_negated_fraction = matches!(factors, [sign, fraction]
        if sign.as_small() == Some(-1) && fraction.as_quotient().is_some_and(|(above, _)| above.is_sum()));
    if is_negated_fraction || !factors.iter().any(|factor| *factor.op() == Op::Quotient) {
        return None;
    }
    let parts = factors
        .iter()
        .map(|factor| as_fraction(factor, work).unwrap_or((factor.clone(), Term::int(1))));
    let (above, below): (Vec<_>, Vec<_>) = parts.unzip();
    Some(Term::product(above) / Term::product(below))
}

fn cancel(term: &Term, work: &Work) -> Option<Term> {
    let (above, below) =
        term.as_quotient().filter(|(above, below)| !(above.is_number() && below.is_number()))?;
    let (top, bottom) = (Factors::of(above), Factors::of(below));
    let (a, b) = (&top.coefficient, &bottom.coefficient);
    let shares_number = match a.is_integer() && b.is_integer() {
        true => !a.numer().gcd(b.numer()).is_one(),
        false => !b.abs().is_one(),
    };
    let shared = || top.powers.iter().filter(|(base, _)| bottom.exponent_of(base).is_some());
    // What is constant and of unknown sign may be a zero in disguise.
    if shared().any(|(base, _)| base.is_constant() && crate::base::aside::is_zero(base, work)) {
        return work.fail(Error::division_by_zero());
    }
    (shares_number || shared().next().is_some()).then(|| Factors::of(term).merged().to_term())
}

fn sign(term: &Term, _: &Work) -> Option<Term> {
    let (above, below) = term.as_quotient()?;
    let is_negative = below.has_minus() || super::sum::negated_sum(above).is_some();
    is_negative.then(|| Factors::of(term).to_term())
}

fn turn_difference(term: &Term, _: &Work) -> Option<Term> {
    let (above, below) = term.as_quotient().filter(|_| term.is_constant())?;
    let [first, second] = below.terms() else { return None };
    (above.terms().iter().all(Term::has_minus) && !first.has_minus() && second.has_minus())
        .then(|| above.opposite() / (second.opposite() + first.opposite()))
}
