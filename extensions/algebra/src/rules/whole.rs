//! What holds because a name is known to be a whole number.
//!
//! - Count the half turns (cancel): `sum(cos(k*pi), k, 1, 3)` → `sum((-1)^k, k, 1, 3)`
//! - Use the parity (cancel): `sum(k*(-1)^(2*k), k, 1, 3)` → `sum(k, k, 1, 3)`
//! - Round nothing (cancel): `sum(floor(2*k), k, 1, 3)` → `sum(2*k, k, 1, 3)`

use radicand_model::Constant;

use crate::base::number::ratio;
use crate::base::term::{Factors, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;
use crate::rules::trigonometry::circular;

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new(
        "Count the half turns",
        "Each half turn changes the sign of a sine and of a cosine.",
        half_turns,
    ),
    &Rule::new("Use the parity", "An even power of −1 is 1.", parity),
    &Rule::new("Round nothing", "This is a whole number already.", rounding),
];

/// `term / π`, if that is a whole number with a name in it.
fn half_turns_in(term: &Term) -> Option<Term> {
    let factors = Factors::of(term);
    let is_pi = |(base, exponent): &(Term, Term)| base.is(Constant::Pi) && exponent.is_one();
    let count = factors.without(factors.powers.iter().position(is_pi)?).to_term();
    (!count.is_constant() && count.is_whole()).then_some(count)
}

fn half_turns(term: &Term, _: &Work) -> Option<Term> {
    let (angle, sines, cosines) = circular(term)?;
    let mut rest = angle.terms().to_vec();
    let (place, count) =
        rest.iter().enumerate().find_map(|(place, part)| Some((place, half_turns_in(part)?)))?;
    rest.remove(place);
    let value = Term::plain_sum(rest).call(term.as_call()?.0);
    Some(if (sines + cosines) % 2 == 0 { value } else { Term::int(-1).pow(count) * value })
}

fn parity(term: &Term, _: &Work) -> Option<Term> {
    let (base, exponent) = term.as_power().filter(|(base, _)| base.as_small() == Some(-1))?;
    let is_even = |part: &Term| !part.is_constant() && part.scaled(&ratio(1, 2)).is_whole();
    let (even, rest): (Vec<_>, Vec<_>) = exponent.terms().iter().cloned().partition(is_even);
    (!even.is_empty() && exponent.is_whole()).then(|| base.pow(Term::plain_sum(rest)))
}

fn rounding(term: &Term, _: &Work) -> Option<Term> {
    let (name, argument) = term.as_call()?;
    let is_idle =
        matches!(name, "floor" | "ceil") && !argument.is_constant() && argument.is_whole();
    is_idle.then(|| argument.clone())
}
