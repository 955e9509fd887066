//! Exact values and symmetries of the trigonometric and hyperbolic functions.
//!
//! - Use the exact value (evaluate): `sin(pi/6) + tan(3*pi/4) + cosh(0)` → `1/2`
//! - Find the angle (evaluate): `acos(-sqrt(2)/2)` → `3*pi/4`
//! - Use the symmetry (simplify): `sin(-x) + cos(-x)` → `-sin(x) + cos(x)`
//! - Shift the angle (simplify): `sin(x + pi/2) + tan(x - 3*pi)` → `cos(x) + tan(x)`
//! - Undo the inverse function (simplify): `sin(asin(x)) + cos(asin(x))` → `x + sqrt(1 - x^2)`

use radicand_model::{Constant, Function, Parity};

use crate::base::number::{self, Rational, whole};
use crate::base::numeric::{Point, TEST_BITS};
use crate::base::term::{Factors, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new("Use the exact value", "This is one of the standard angles.", exact_value)
        .real_only(),
    &Rule::new("Find the angle", "This is the value at a standard angle.", exact_angle).real_only(),
    &Rule::new(
        "Use the symmetry",
        "An even function ignores the sign, and an odd one passes it on.",
        symmetry,
    ),
    &Rule::new(
        "Shift the angle",
        "Each quarter turn exchanges sine and cosine, up to sign.",
        shift,
    ),
    &Rule::new(
        "Undo the inverse function",
        "Read the value from a right triangle with this angle.",
        of_inverse,
    )
    .real_only(),
];

/// Each circular function with its powers of sine and of cosine.
pub(crate) const CIRCULAR: [(&str, i64, i64); 6] =
    [("sin", 1, 0), ("cos", 0, 1), ("tan", 1, -1), ("cot", -1, 1), ("sec", 0, -1), ("csc", -1, 0)];

/// The angle of a circular function, and its powers of sine and of cosine.
pub(crate) fn circular(term: &Term) -> Option<(&Term, i64, i64)> {
    let (name, angle) = term.as_call()?;
    CIRCULAR.iter().find(|row| row.0 == name).map(|row| (angle, row.1, row.2))
}

fn multiple_of_pi(angle: &Term) -> Option<Rational> {
    let Factors { coefficient, powers } = Factors::of(angle);
    let is_pi =
        matches!(&powers[..], [(base, exponent)] if base.is(Constant::Pi) && exponent.is_one());
    (is_pi || angle.is_zero()).then_some(coefficient)
}

/// The angle in twelfths of `π`, from 0 to 23, if it is a whole number of them.
pub(crate) fn twelfths(angle: &Term) -> Option<i64> {
    number::small(&(multiple_of_pi(angle)? * whole(12) % whole(24)))
        .map(|count| count.rem_euclid(24))
}

fn surd(number: i64) -> Term {
    Term::int(number).sqrt()
}

fn sine(twelfths: i64) -> Term {
    match twelfths.rem_euclid(24) {
        0 => Term::int(0),
        1 => (surd(6) - surd(2)) / Term::int(4),
        2 => Term::ratio(1, 2),
        3 => surd(2) / Term::int(2),
        4 => surd(3) / Term::int(2),
        5 => (surd(6) + surd(2)) / Term::int(4),
        6 => Term::int(1),
        later @ 7..=12 => sine(12 - later),
        later => -sine(later - 12),
    }
}

/// None at a pole.
fn tangent(twelfths: i64) -> Option<Term> {
    Some(match twelfths.rem_euclid(12) {
        0 => Term::int(0),
        1 => Term::int(2) - surd(3),
        2 => surd(3) / Term::int(3),
        3 => Term::int(1),
        4 => surd(3),
        5 => Term::int(2) + surd(3),
        6 => return None,
        later => tangent(12 - later)?.opposite(),
    })
}

fn value_at(name: &str, twelfths: i64) -> Option<Term> {
    let reciprocal = |value: Term| (!value.is_zero()).then(|| Term::int(1) / value);
    match name {
        "sin" => Some(sine(twelfths)),
        "cos" => Some(sine(twelfths + 6)),
        "tan" => tangent(twelfths),
        "cot" => tangent(6 - twelfths),
        "sec" => reciprocal(sine(twelfths + 6)),
        _ => reciprocal(sine(twelfths)),
    }
}

fn exact_value(term: &Term, work: &Work) -> Option<Term> {
    let (name, angle) = term.as_call()?;
    match (name, angle.as_small()) {
        ("sinh" | "tanh" | "asinh" | "atanh", Some(0)) | ("acosh" | "asech", Some(1)) => {
            Some(Term::int(0))
        }
        ("cosh" | "sech", Some(0)) => Some(Term::int(1)),
        ("coth" | "csch", Some(0)) => work.fail(crate::Error::division_by_zero()),
        _ => value_at(name, twelfths(circular(term)?.0)?)
            .or_else(|| work.undefined(&format!("{name} has a pole at this angle"))),
    }
}

fn exact_angle(term: &Term, work: &Work) -> Option<Term> {
    let (name, value) = term.as_call().filter(|_| term.is_constant())?;
    let outside = |relation| {
        crate::base::statement::truth(
            &Term::relation(value.call("abs"), relation, Term::int(1)),
            work,
        ) == Some(true)
    };
    let is_undefined = match name {
        "asin" | "acos" => outside('>'),
        "asec" | "acsc" => outside('<'),
        "atanh" => outside('≥'),
        "acosh" => outside('<') || value.signs(work).is_negative(),
        "atan" | "acot" => false,
        _ => return None,
    };
    if is_undefined {
        return work.undefined(&format!("{name} is not defined at this number"));
    }
    let function = Function::named(name).filter(|_| !name.ends_with('h'))?;
    let number = Point::new(TEST_BITS, work).real(value)?.to_f64();
    let estimate = (function.value)(number) * 12.0 / std::f64::consts::PI;
    let count = Some(estimate.round()).filter(|count| (count - estimate).abs() < 1e-6)? as i64;
    let is_exact = crate::base::aside::is_zero(&(value - value_at(&name[1..], count)?), work);
    is_exact.then(|| Term::constant(Constant::Pi).scaled(&number::ratio(count, 12)))
}

fn symmetry(term: &Term, work: &Work) -> Option<Term> {
    let (name, angle) =
        term.as_call().filter(|(_, angle)| angle.terms().iter().all(Term::has_minus))?;
    let mirrored = angle.opposite().call(name);
    let parity = Function::called(name).filter(|_| work.named_kind(term).is_none())?.parity?;
    Some(if parity == Parity::Even { mirrored } else { -mirrored })
}

fn shift(term: &Term, _: &Work) -> Option<Term> {
    let (angle, mut sines, mut cosines) = circular(term).filter(|(angle, ..)| angle.is_sum())?;
    let quarters =
        |part: &Term| twelfths(part).filter(|count| count % 6 == 0).map(|count| count / 6);
    let place = angle.args().iter().position(|part| quarters(part).is_some())?;
    let mut rest = angle.args().to_vec();
    let mut is_negative = false;
    // A quarter turn takes sine to cosine, and cosine to minus sine.
    for _ in 0..quarters(&rest.remove(place))? {
        is_negative ^= cosines != 0;
        (sines, cosines) = (cosines, sines);
    }
    let name = CIRCULAR.iter().find(|row| (row.1, row.2) == (sines, cosines))?.0;
    let shifted = Term::plain_sum(rest).call(name);
    Some(if is_negative { -shifted } else { shifted })
}

fn of_inverse(term: &Term, _: &Work) -> Option<Term> {
    let (name, inner) = term.as_call()?;
    let (inverse, x) = inner.as_call()?;
    let is_function = |name| Function::named(name).is_some();
    if inverse.strip_prefix('a') == Some(name) && is_function(inverse) && is_function(name)
        || name == "asinh" && inverse == "sinh"
    {
        return Some(x.clone());
    }
    let (_, sines, cosines) = circular(term)?;
    let one = Term::int(1);
    let (opposite, adjacent, hypotenuse) = match inverse {
        "asin" => (x.clone(), (&one - x.powi(2)).sqrt(), one),
        "acos" => ((&one - x.powi(2)).sqrt(), x.clone(), one),
        "atan" => (x.clone(), one.clone(), (&one + x.powi(2)).sqrt()),
        _ => return None,
    };
    let sides = [(opposite, sines), (adjacent, cosines), (hypotenuse, -sines - cosines)];
    let with_power = |power| {
        Term::product(sides.iter().filter(|side| side.1 == power).map(|side| side.0.clone()))
    };
    Some(with_power(1) / with_power(-1))
}
