//! Complex numbers.
//!
//! - Write with i (simplify): `sqrt(-49)*sqrt(-4)` → `-14`
//! - Reduce the power of i (simplify): `(3 + 2*i)^2` → `5 + 12*i`
//! - Multiply by the complex conjugate (evaluate): `(2 + 3*i)/(2 - 3*i)` → `-5/13 + 12*i/13`
//! - Separate the real and imaginary parts (evaluate): `(6 - 2*i)/3` → `2 - 2*i/3`
//! - Take the modulus (evaluate): `abs(3 + 4*i)` → `5`
//! - Use Euler's formula (evaluate): `e^(i*pi)` → `-1`
//! - Read off the parts (evaluate): `Re(3 + 4*i) + Im(2 - i) + arg(1 + i)` → `2 + pi/4`
//! - Write the real part first (evaluate): `3*i + 1` → `1 + 3*i`

use num_integer::Integer;
use num_traits::ToPrimitive;
use radicand_model::Constant;

use crate::base::term::{Factors, Nature, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new("Write with i", "The square root of −1 is i.", negative_radicand).real_only(),
    &Rule::new("Reduce the power of i", "The square of i is −1.", power_of_unit),
    &Rule::new("Read off the parts", "Compare with a + bi.", of_parts),
    &Rule::new("Take the modulus", "The modulus is the distance from zero.", modulus),
    &Rule::new(
        "Use Euler's formula",
        "An imaginary exponent is an angle on the unit circle.",
        euler,
    ),
];

pub(crate) static CONJUGATE: Rule = Rule::explained(conjugate);

pub(crate) static STANDARD_FORM: Rule = Rule::new(
    "Separate the real and imaginary parts",
    "Divide each part by the denominator.",
    standard_form,
);

pub(crate) static REAL_PART_FIRST: Rule =
    Rule::new("Write the real part first", "The standard form is a + bi.", real_part_first)
        .arithmetic();

fn unit() -> Term {
    Term::constant(Constant::I)
}

/// The real and the imaginary part of a sum that shows them.
fn parts(term: &Term) -> Option<(Term, Term)> {
    let (real, imaginary): (Vec<_>, Vec<_>) =
        term.terms().iter().cloned().partition(|t| t.nature() == Nature::Real);
    let without_unit = |term: &Term| {
        let factors = Factors::of(term);
        let place = factors
            .powers
            .iter()
            .position(|(base, exponent)| *base == unit() && exponent.is_one())?;
        Some(factors.without(place).to_term()).filter(|rest| rest.nature() == Nature::Real)
    };
    let imaginary = imaginary.iter().map(without_unit).collect::<Option<Vec<_>>>()?;
    (!imaginary.is_empty()).then(|| (Term::sum(real), Term::sum(imaginary)))
}

fn negative_radicand(term: &Term, work: &Work) -> Option<Term> {
    let (radicand, _) =
        term.as_root().filter(|(radicand, degree)| *degree == 2 && radicand.is_constant())?;
    radicand.signs(work).is_negative().then(|| radicand.opposite().sqrt() * unit())
}

fn power_of_unit(term: &Term, _: &Work) -> Option<Term> {
    let (_, exponent) =
        term.as_power().filter(|(base, exponent)| *base == &unit() && exponent.is_integer())?;
    let turns = exponent.as_number()?.numer().mod_floor(&4.into()).to_usize()?;
    Some([Term::int(1), unit(), Term::int(-1), -unit()][turns].clone())
}

fn modulus(term: &Term, _: &Work) -> Option<Term> {
    let (real, imaginary) = parts(term.argument_of("abs")?)?;
    Some((real.powi(2) + imaginary.powi(2)).sqrt())
}

fn euler(term: &Term, _: &Work) -> Option<Term> {
    let (_, exponent) = term.as_power().filter(|(base, _)| base.is(Constant::E))?;
    let (real, angle) = parts(exponent)?;
    super::trigonometry::twelfths(&angle)?;
    Some(real.exp() * (angle.call("cos") + angle.call("sin") * unit()))
}

fn conjugate(term: &Term, _: &Work) -> Option<Rewrite> {
    let (_, below) = term.as_quotient()?;
    let factor =
        below.factors().iter().find(|factor| factor.is_constant() && parts(factor).is_some())?;
    let (real, imaginary) = parts(factor)?;
    let by = &real + (imaginary.opposite() * unit());
    let norm = if real.is_zero() { imaginary.powi(2) } else { real.powi(2) + imaginary.powi(2) };
    let new = super::rationalizing::extended(term, factor, norm, &by);
    let reason = "Multiply above and below by {}, which makes the denominator real.";
    Some(Rewrite::new("Multiply by the complex conjugate", reason, new).mentioning([&by]))
}

fn standard_form(term: &Term, _: &Work) -> Option<Term> {
    let (above, below) = Some(Factors::of(term).fraction())
        .filter(|_| matches!(term.op(), Op::Quotient | Op::Product))?;
    let sum = super::sum::negated_sum(&above).map_or(above.clone(), Term::opposite);
    let is_wanted = term.is_constant() && sum.is_sum() && below.is_number() && !below.is_one();
    (is_wanted && parts(&sum).is_some())
        .then(|| Term::sum(sum.terms().iter().map(|part| part / &below)))
}

fn real_part_first(term: &Term, _: &Work) -> Option<Term> {
    let mut terms = term
        .args_of(Op::Sum)
        .filter(|terms| term.is_constant() && !terms.is_sorted_by_key(Term::nature))?
        .to_vec();
    terms.sort_by_key(Term::nature);
    Some(Term::plain_sum(terms))
}

fn of_parts(term: &Term, work: &Work) -> Option<Term> {
    let (name, z) = term.as_call().filter(|(name, z)| {
        matches!(*name, "Re" | "Im" | "conjugate" | "arg") && z.is_constant()
    })?;
    // The root of a negative number is complex without showing it.
    let (real, imaginary) = parts(z).unwrap_or((z.clone(), Term::int(0)));
    let point = crate::base::numeric::Point::new(crate::base::numeric::TEST_BITS, work);
    point.real(&real).and(point.real(&imaginary))?;
    let (across, up) = (real.signs(work), imaginary.signs(work));
    let pi = Term::constant(Constant::Pi);
    let half_turn = || {
        (up.is_nonnegative() || up.is_negative())
            .then(|| if up.is_negative() { -&pi } else { pi.clone() })
    };
    match name {
        "Re" => Some(real),
        "Im" => Some(imaginary),
        "conjugate" => Some(real + imaginary.opposite() * unit()),
        _ if z.is_zero() => work.undefined("zero has no argument"),
        _ if real.is_zero() => Some(half_turn().filter(|_| up.is_nonzero())? / Term::int(2)),
        _ if across.is_positive() => Some((imaginary / real).call("atan")),
        _ => Some(half_turn().filter(|_| across.is_negative())? + (imaginary / real).call("atan")),
    }
}
