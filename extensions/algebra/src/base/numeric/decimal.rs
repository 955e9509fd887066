//! Correctly rounded decimals.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use radicand_model::{Constant, Expr, Meaning, Sign};

use super::{Ball, Point};
use crate::Error;
use crate::base::number::{self, Rational, whole};
use crate::base::term::{Op, Term, with_degree_sign};
use crate::base::work::Work;

/// The most significant digits that can be asked for.
const MAX_PRECISION: u32 = 2000;

/// How often the precision is doubled before a value is given up.
const DOUBLINGS: u32 = 5;
const LABORIOUS_DOUBLINGS: u32 = 2;

/// Numbers with more zeros than this after the point are written with a power of ten.
const MAX_LEADING_ZEROS: i64 = 5;

/// `term` with each of its largest constant parts as a decimal of `digits` significant digits.
pub(crate) fn approximate(term: &Term, digits: u32, work: &Work) -> Option<Term> {
    if !(1..=MAX_PRECISION).contains(&digits) {
        return work
            .unsupported(&format!("the number of digits must be from 1 to {MAX_PRECISION}"));
    }
    let each = |args: &[Term]| {
        args.iter().map(|arg| approximate(arg, digits, work)).collect::<Option<Vec<_>>>()
    };
    match term.op() {
        Op::Number(value) if value.is_integer() && value.numer().bits() <= 64 => Some(term.clone()),
        Op::Number(value) => Some(written(rounded(value, digits), digits, true, work)),
        Op::Relation(_) | Op::Logic(_) | Op::List | Op::Frame(_) => {
            Some(term.with_args(each(term.args())?))
        }
        _ if term.is_constant() && work.notation().is_in_degrees() && term.is_angle() => {
            in_degrees(term, digits, work)
        }
        _ if term.is_constant() && term.is_scalar() => constant(term, digits, work),
        _ if is_closed_calculus(term) => constant(term, digits, work),
        Op::Power if term.arg(1).is_number() => {
            Some(approximate(term.arg(0), digits, work)?.pow(term.arg(1).clone()))
        }
        Op::Power if term.arg(0).is(Constant::E) => {
            Some(approximate(term.arg(1), digits, work)?.exp())
        }
        Op::Sum | Op::Product => {
            let is_fixed = |arg: &Term| arg.is_constant() && arg.is_scalar();
            let (fixed, others): (Vec<_>, Vec<_>) = term.args().iter().cloned().partition(is_fixed);
            if fixed.len() < 2 {
                return Some(term.with_args(each(term.args())?));
            }
            let fixed = constant(&Term::new(term.op().clone(), fixed), digits, work)?;
            let others = each(&others)?;
            Some(if term.is_sum() {
                Term::sum(others) + fixed
            } else {
                fixed * Term::product(others)
            })
        }
        _ => Some(term.with_args(each(term.args())?)),
    }
}

fn in_degrees(angle: &Term, digits: u32, work: &Work) -> Option<Term> {
    let pi = Term::constant(Constant::Pi);
    let count = match angle.leading_number() {
        (turn, [only]) if *only == pi => Term::number(turn * whole(180)),
        _ => Term::int(180) * angle / &pi,
    };
    let count = approximate(&count, digits, work)?;
    let written = work.write(&count);
    let size = if count.has_minus() { written.children().last()?.clone() } else { written };
    let turn = count.as_number()? / whole(180);
    Some(pi.scaled(&turn).written_as(signed(with_degree_sign(size), turn.is_negative())))
}

/// Whether `term` is a number that takes no more than `digits` significant digits.
pub(crate) fn is_short_decimal(term: &Term, digits: u32) -> bool {
    term.as_number().is_some_and(|value| {
        let (scaled, exponent) = rounded(value, digits);
        whole(scaled) * ten_to(exponent + 1 - i64::from(digits)) == *value
    })
}

fn signed(size: Expr, is_negative: bool) -> Expr {
    if is_negative { Meaning::Sum(vec![(Sign::Minus, size)]).into() } else { size }
}

/// Whether `term` is one number, for which integrals or series have to be worked out.
fn is_closed_calculus(term: &Term) -> bool {
    let is_other = |part: &Term| match part.op() {
        Op::Opaque(notation) => !notation.is_hole(),
        op => matches!(op, Op::Apply(_) | Op::Matrix(_) | Op::Enclosed(..)),
    };
    term.is_laborious() && term.variables().is_empty() && !term.any(&is_other)
}

fn constant(term: &Term, digits: u32, work: &Work) -> Option<Term> {
    let mut has_value = false;
    for doubling in 0..=if term.is_laborious() { LABORIOUS_DOUBLINGS } else { DOUBLINGS } {
        let bits = (u64::from(digits) * 10 / 3 + 96) << doubling;
        // Nodes must come far closer to a singular end than the digits that are sought.
        let bits = if term.is_laborious() { bits * 3 / 2 } else { bits };
        let point = Point { does_calculus: true, ..Point::new(bits, work) };
        let Some(value) = point.value(term) else {
            if term.is_laborious() { break } else { continue }
        };
        has_value = true;
        let part = |ball: &Ball| {
            let [lower, upper] = ball.ends().map(|end| rounded(&end, digits));
            (lower == upper).then(|| written(lower, digits, false, work))
        };
        if let Some((re, im)) = part(&value.re).zip(part(&value.im)) {
            let im = if im.is_zero() {
                im
            } else {
                Term::plain_product(vec![im, Term::constant(Constant::I)])
            };
            return Some(re + im);
        }
    }
    work.fail(Error::Unsupported(match has_value {
        true => format!("{digits} digits of this value cannot be established; it may be zero"),
        false => "this has no numeric value that can be computed".into(),
    }))
}

fn ten_to(exponent: i64) -> Rational {
    let power = whole(num_traits::pow(BigInt::from(10), exponent.unsigned_abs() as usize));
    if exponent < 0 { power.recip() } else { power }
}

/// The `digits` leading digits, and the power of ten at which the first one stands.
fn rounded(value: &Rational, digits: u32) -> (BigInt, i64) {
    if value.is_zero() {
        return (BigInt::zero(), 0);
    }
    let binary = value.numer().bits() as f64 - value.denom().bits() as f64;
    let mut exponent = (binary * std::f64::consts::LOG10_2).floor() as i64 - 1;
    let limit = ten_to(digits.into()).to_integer();
    loop {
        let scale = ten_to(i64::from(digits) - 1 - exponent);
        let (above, below) = (value.numer().abs() * scale.numer(), value.denom() * scale.denom());
        let scaled: BigInt = (above * 2 + &below) / (below * 2);
        if scaled < limit {
            return (scaled * value.numer().signum(), exponent);
        }
        exponent += 1;
    }
}

/// With `trims`, zeros at the end are left out.
fn written((scaled, exponent): (BigInt, i64), digits: u32, trims: bool, work: &Work) -> Term {
    if scaled.is_zero() {
        return Term::int(0);
    }
    let last = i64::from(digits) - 1;
    let is_positional = (-MAX_LEADING_ZEROS - 1..=last).contains(&exponent);
    let places = if is_positional { last - exponent } else { last };
    let mut text = number::with_point(&scaled, places as usize);
    if trims && places > 0 {
        text = text.trim_end_matches('0').trim_end_matches('.').into();
    }
    let notation = work.notation();
    let size =
        if is_positional { notation.digits(&text) } else { notation.scientific(&text, exponent) };
    let written = signed(size, scaled.is_negative());
    Term::number(whole(scaled) * ten_to(exponent - last)).written_as(written)
}
