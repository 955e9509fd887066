//! Exact numbers: reading them from notation, and writing them to so many figures.

use std::sync::LazyLock;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, One, Pow, Signed, ToPrimitive, Zero};
use radicand_model::{Expr, Meaning, Sign, group};

pub(crate) type Rational = num_rational::BigRational;

/// The figures to which a value without an exact form is computed.
pub(crate) const WORKING_FIGURES: u32 = 30;

/// The figures of a result, unless it is exact with at most [`EXACT_FIGURES`].
const USUAL_FIGURES: u32 = 4;
const EXACT_FIGURES: u32 = 6;

/// The places of a first digit at which no power of ten is written.
const POSITIONAL: std::ops::Range<i32> = -3..6;

/// Longer numbers are left to the algebra, which has a budget.
const MAX_BITS: u64 = 8000;

pub(crate) fn whole(value: i64) -> Rational {
    Rational::from_integer(value.into())
}

pub(crate) fn ten_to(exponent: i32) -> Rational {
    whole(10).pow(exponent)
}

pub(crate) fn pi() -> &'static Rational {
    static PI: LazyLock<Rational> = LazyLock::new(|| {
        parse("3.1415926535897932384626433832795028841972").expect("it is a number")
    });
    &PI
}

pub(crate) fn to_float(value: &Rational) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

pub(crate) fn from_float(value: f64) -> Rational {
    Rational::from_f64(value).unwrap_or_else(Rational::one)
}

pub(crate) fn bits(value: &Rational) -> u64 {
    value.numer().bits().max(value.denom().bits())
}

/// The value of `12.5`, `1e-3` or `5/9`.
pub(crate) fn parse(text: &str) -> Option<Rational> {
    if let Some((above, below)) = text.split_once('/') {
        return Some(parse(above)? / parse(below)?);
    }
    let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (before, after) = digits.split_once('.').unwrap_or((digits, ""));
    let digits = Rational::from_integer(format!("{before}{after}").parse().ok()?);
    Some(match exponent.parse::<i32>().ok()? - i32::try_from(after.len()).ok()? {
        0 => digits,
        shift => digits * ten_to(shift),
    })
}

/// The value of `expr`, if it is plain arithmetic with a rational result.
pub(crate) fn of(expr: &Expr) -> Option<Rational> {
    let value = match expr.meaning() {
        Meaning::Number(digits) if digits.len() as u64 <= MAX_BITS / 4 => parse(&digits)?,
        Meaning::Sum(terms) => {
            terms.iter().try_fold(Rational::zero(), |sum, (sign, term)| match sign {
                Sign::Plus => bounded(sum + of(term)?),
                Sign::Minus => bounded(sum - of(term)?),
                _ => None,
            })?
        }
        Meaning::Product(factors) => factors
            .iter()
            .try_fold(Rational::one(), |product, factor| bounded(product * of(factor)?))?,
        Meaning::Quotient(above, below) => of(&above)? / of(&below).filter(|it| !it.is_zero())?,
        Meaning::Power(base, exponent) => {
            let exponent = of(&exponent).filter(Rational::is_integer)?.to_i16()?;
            let base = of(&base).filter(|base| !base.is_zero() || exponent > 0)?;
            (bits(&base) * u64::from(exponent.unsigned_abs()) <= MAX_BITS)
                .then(|| base.pow(exponent))?
        }
        _ => return None,
    };
    bounded(value)
}

fn bounded(value: Rational) -> Option<Rational> {
    (bits(&value) <= MAX_BITS).then_some(value)
}

fn signed(is_negative: bool, size: Expr) -> Expr {
    if is_negative { Meaning::Sum(vec![(Sign::Minus, size)]).into() } else { size }
}

/// The number as a decimal if it has a short one, and otherwise as a fraction.
pub(crate) fn exact(value: &Rational) -> Expr {
    const MAX_PLACES: u32 = 12;
    let is_short =
        value.denom().to_u64().is_some_and(|below| 10_u64.pow(MAX_PLACES).is_multiple_of(below));
    let size = if is_short {
        let text = positional(&value.abs(), -(MAX_PLACES as i32));
        Meaning::Number(text.trim_end_matches('0').trim_end_matches('.').into()).into()
    } else {
        let part = |part: &BigInt| Expr::from(Meaning::Number(part.magnitude().to_string()));
        Expr::fraction(part(value.numer()), part(value.denom()))
    };
    signed(value.is_negative(), size)
}

/// The power of ten at which the first digit stands.
pub(crate) fn first_place(value: &Rational) -> i32 {
    if value.is_zero() {
        return 0;
    }
    let binary = value.numer().bits() as f64 - value.denom().bits() as f64;
    let mut place = (binary * std::f64::consts::LOG10_2).floor() as i32 + 1;
    while scaled(value, place).0.is_zero() {
        place -= 1;
    }
    place
}

/// How many times `10^place` goes into the size of `value`, and whether half or more is left over.
fn scaled(value: &Rational, place: i32) -> (BigInt, bool) {
    let scale = BigInt::from(10).pow(place.unsigned_abs());
    let (above, below) = match place < 0 {
        true => (value.numer().abs() * scale, value.denom().clone()),
        false => (value.numer().abs(), value.denom() * scale),
    };
    (&above / &below, above % &below * 2 >= below)
}

/// The digits of the size of `value` down to `10^place`, rounded.
fn digits(value: &Rational, place: i32) -> BigInt {
    let (count, is_nearer_next) = scaled(value, place);
    count + u8::from(is_nearer_next)
}

pub(crate) fn rounded(value: &Rational, figures: u32) -> Rational {
    let place = first_place(value) + 1 - figures as i32;
    Rational::from_integer(digits(value, place) * value.numer().signum()) * ten_to(place)
}

fn positional(value: &Rational, place: i32) -> String {
    let digits = digits(value, place).to_string();
    let count = place.unsigned_abs() as usize;
    if place >= 0 {
        return if digits == "0" { digits } else { digits + &"0".repeat(count) };
    }
    let mut digits = format!("{digits:0>width$}", width = count + 1);
    digits.insert(digits.len() - count, '.');
    digits
}

/// The figures that write `value` exactly, if at most `most` do. Noise of the working is ignored.
fn exact_figures(value: &Rational, first: i32, most: u32) -> Option<u32> {
    const TRUSTED: i32 = 14;
    let digits = digits(value, first + 1 - TRUSTED).to_string();
    Some(digits.trim_end_matches('0').len().max(1) as u32).filter(|&count| count <= most)
}

/// `value` to `figures`, or else to a sensible number of them.
pub(crate) fn shown(value: &Rational, figures: Option<u32>) -> Expr {
    if value.is_zero() {
        return Expr::symbol('0');
    }
    let mut first = first_place(value);
    let is_positional =
        |first: i32| POSITIONAL.contains(&first) && figures.is_none_or(|n| first < n as i32);
    let count = figures
        .or_else(|| exact_figures(value, first, EXACT_FIGURES))
        .unwrap_or(USUAL_FIGURES) as i32;
    // Rounding 9.9996 moves its first digit.
    if digits(value, first + 1 - count).to_string().len() as i32 > count {
        first += 1;
    }
    match is_positional(first) {
        true => decimal(value, (first + 1 - count).min(0)),
        false => with_power(decimal(&(value / ten_to(first)), 1 - count), first),
    }
}

/// `value ± spread`, with the spread to two figures and the value to the same place.
pub(crate) fn shown_with_spread(value: &Rational, spread: &Rational) -> Expr {
    const TRUSTED: u32 = 6;
    let spread = rounded(spread, TRUSTED);
    let first = first_place(&spread);
    let last = first + 1 - exact_figures(&spread, first, 1).unwrap_or(2) as i32;
    let first = first_place(value).max(first);
    let pair = |shift: i32| {
        let part = |part: &Rational| decimal(&(part / ten_to(shift)), last - shift);
        group(&[part(value), Expr::symbol('±'), part(&spread)])
    };
    if POSITIONAL.contains(&first) { pair(0) } else { with_power(pair(first).bracketed(), first) }
}

fn decimal(value: &Rational, place: i32) -> Expr {
    let is_negative = value.is_negative() && !digits(value, place).is_zero();
    signed(is_negative, Meaning::Number(positional(value, place)).into())
}

fn with_power(mantissa: Expr, exponent: i32) -> Expr {
    let [times, one, zero] = ['×', '1', '0'].map(Expr::symbol);
    group(&[mantissa, times, one, zero, Expr::superscript(exact(&whole(exponent.into())))])
}

/// A number as someone wrote it down, such as `−4.50 × 10³`.
pub(crate) struct Numeral {
    /// The size of 1 in its last written place.
    pub last_place: Rational,
    /// Its significant digits, with any zeros that end a whole number.
    pub digits: String,
    pub has_point: bool,
}

impl Numeral {
    pub fn of(expr: &Expr) -> Option<Numeral> {
        let is_power_of_ten = |expr: &Expr| matches!(expr.meaning(), Meaning::Power(base, _) if of(&base) == Some(whole(10)));
        match expr.meaning() {
            Meaning::Number(text) => {
                let places = text.split_once('.').map_or(0, |(_, after)| after.len());
                Some(Numeral {
                    last_place: ten_to(-i32::from(i16::try_from(places).ok()?)),
                    digits: text.replace('.', "").trim_start_matches('0').into(),
                    has_point: places > 0,
                })
            }
            Meaning::Sum(terms) if terms.len() == 1 => Numeral::of(&terms[0].1),
            Meaning::Product(factors) if factors.len() == 2 && is_power_of_ten(&factors[1]) => {
                let numeral = Numeral::of(&factors[0])?;
                Some(Numeral { last_place: &numeral.last_place * of(&factors[1])?, ..numeral })
            }
            _ if is_power_of_ten(expr) => {
                Some(Numeral { last_place: of(expr)?, digits: "1".into(), has_point: false })
            }
            _ => None,
        }
    }
}

/// The root of the sum of the squares, to the precision that an uncertainty needs.
pub(crate) fn hypotenuse(sides: &[Rational]) -> Rational {
    let Some(longest) = sides.iter().map(Signed::abs).max().filter(|side| !side.is_zero()) else {
        return Rational::zero();
    };
    from_float(sides.iter().map(|side| to_float(&(side / &longest))).fold(0.0, f64::hypot))
        * longest
}
