//! Exact numbers, and the little number theory that the rules need.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

pub(crate) type Rational = num_rational::BigRational;

/// The most digits that a computed number may have.
pub(crate) const MAX_DIGITS: u64 = 100_000;
pub(crate) const MAX_BITS: u64 = MAX_DIGITS * 3322 / 1000;

/// Trial division stops here. What is left is still recognised if it is a perfect power.
const LARGEST_TRIAL_DIVISOR: u32 = 20_000;

pub(crate) fn whole(value: impl Into<BigInt>) -> Rational {
    Rational::from_integer(value.into())
}

pub(crate) fn ratio(numerator: i64, denominator: i64) -> Rational {
    Rational::new(numerator.into(), denominator.into())
}

pub(crate) fn bits(value: &Rational) -> u64 {
    value.numer().bits().max(value.denom().bits())
}

pub(crate) fn small(value: &Rational) -> Option<i64> {
    value.numer().to_i32().filter(|_| value.is_integer()).map(i64::from)
}

/// The value of digits with at most one point.
pub(crate) fn parse(digits: &str) -> Option<Rational> {
    let (before, after) = digits.split_once('.').unwrap_or((digits, ""));
    let numerator: BigInt = format!("{before}{after}").parse().ok()?;
    Some(match after.len() {
        0 => whole(numerator),
        places => Rational::new(numerator, BigInt::from(10).pow(places)),
    })
}

/// How many places the decimal expansion has, if it ends.
pub(crate) fn decimal_places(value: &Rational) -> Option<usize> {
    let twos = value.denom().trailing_zeros().unwrap_or(0) as usize;
    let mut rest = value.denom() >> twos;
    let fives = remove_factor(&mut rest, 5) as usize;
    rest.is_one().then_some(twos.max(fives))
}

/// The digits of the size of `scaled`, with a point before the last `places` of them.
pub(crate) fn with_point(scaled: &BigInt, places: usize) -> String {
    let digits = scaled.magnitude().to_string();
    let mut digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    if places > 0 {
        digits.insert(digits.len() - places, '.');
    }
    digits
}

fn remove_factor(number: &mut BigInt, divisor: u32) -> u32 {
    let mut count = 0;
    while (&*number % divisor).is_zero() {
        *number /= divisor;
        count += 1;
    }
    count
}

/// `base` to a whole power, unless that is undefined or has more than [`MAX_DIGITS`] digits.
pub(crate) fn power(base: &Rational, exponent: &BigInt) -> Option<Rational> {
    if base.is_zero() {
        return exponent.is_positive().then(Rational::zero);
    }
    if base.abs().is_one() {
        return Some(if exponent.is_even() { Rational::one() } else { base.clone() });
    }
    let count = exponent.magnitude().to_u32()?;
    let largest = base.numer().magnitude().max(base.denom().magnitude());
    let size = largest.to_f64().filter(|v| v.is_finite()).map_or(bits(base) as f64, f64::log2);
    if size * f64::from(count) > MAX_BITS as f64 {
        return None;
    }
    let raised = Rational::new_raw(base.numer().pow(count), base.denom().pow(count));
    Some(if exponent.is_negative() { raised.recip() } else { raised })
}

/// A positive number as powers of bases without common factors. The bases are prime, except
/// perhaps the last.
pub(crate) fn prime_powers(number: &BigInt) -> Vec<(BigInt, u32)> {
    let mut rest = number.abs();
    let mut found = Vec::new();
    for divisor in [2].into_iter().chain((3..=LARGEST_TRIAL_DIVISOR).step_by(2)) {
        if rest.to_u64().is_some_and(|rest| rest < u64::from(divisor).pow(2)) {
            break;
        }
        match remove_factor(&mut rest, divisor) {
            0 => {}
            count => found.push((divisor.into(), count)),
        }
    }
    let mut count = 1;
    for degree in [2, 3, 5, 7] {
        while let Some(root) = exact_root(&rest, degree).filter(|root| *root > BigInt::one()) {
            (rest, count) = (root, count * degree);
        }
    }
    if rest > BigInt::one() {
        found.push((rest, count));
    }
    found
}

fn exact_root(number: &BigInt, degree: u32) -> Option<BigInt> {
    Some(number.nth_root(degree)).filter(|root| Pow::pow(root, degree) == *number)
}

/// The root of a number that is not negative, if that root is rational.
pub(crate) fn rational_root(value: &Rational, degree: u32) -> Option<Rational> {
    if value.is_negative() {
        return None;
    }
    Some(Rational::new_raw(exact_root(value.numer(), degree)?, exact_root(value.denom(), degree)?))
}

/// `outside` and `inside` with `|number| = outside^degree · inside`, and `inside` least.
pub(crate) fn split_power(number: &BigInt, degree: u32) -> (BigInt, BigInt) {
    let (mut outside, mut inside) = (BigInt::one(), BigInt::one());
    for (base, count) in prime_powers(number) {
        outside *= Pow::pow(&base, count / degree);
        inside *= base.pow(count % degree);
    }
    (outside, inside)
}

/// The rational `r` with `base^r = value`, for positive numbers.
pub(crate) fn logarithm(value: &Rational, base: &Rational) -> Option<Rational> {
    if !value.is_positive() || !base.is_positive() || base.is_one() {
        return None;
    }
    let exponents = |number: &Rational| {
        let signed = |part, sign: i64| {
            prime_powers(part).into_iter().map(move |(base, n)| (base, sign * i64::from(n)))
        };
        let mut all: Vec<_> = signed(number.numer(), 1).chain(signed(number.denom(), -1)).collect();
        all.sort();
        all
    };
    let (of_value, of_base) = (exponents(value), exponents(base));
    let Some((_, first)) = of_value.first() else { return Some(Rational::zero()) };
    let candidate = ratio(*first, of_base[0].1);
    let agrees =
        |(a, b): (&(BigInt, i64), &(BigInt, i64))| a.0 == b.0 && ratio(a.1, b.1) == candidate;
    (of_value.len() == of_base.len() && of_value.iter().zip(&of_base).all(agrees))
        .then_some(candidate)
}

/// The largest number of which both are whole multiples.
pub(crate) fn common_divisor(a: &Rational, b: &Rational) -> Rational {
    Rational::new_raw(a.numer().gcd(b.numer()), a.denom().lcm(b.denom()))
}

pub(crate) fn binomial(n: u64, k: u64) -> BigInt {
    (0..k).fold(BigInt::one(), |product, index| product * n.saturating_sub(index) / (index + 1))
}
