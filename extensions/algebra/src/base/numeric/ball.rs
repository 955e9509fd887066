//! Real numbers with a proven bound on their error.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::base::number::{MAX_BITS, Rational};

/// Every number within `radius` of `middle`, both counted in units of `2^-bits`.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    pub(super) middle: BigInt,
    pub(super) radius: BigInt,
    pub(super) bits: u64,
}

impl Ball {
    pub(crate) fn of(value: &Rational, bits: u64) -> Ball {
        let scaled = value.numer() << bits;
        let is_exact = (&scaled % value.denom()).is_zero();
        Ball { middle: scaled / value.denom(), radius: u8::from(!is_exact).into(), bits }
    }

    /// A whole number at this ball's precision.
    pub(super) fn int(&self, value: i64) -> Ball {
        Ball { middle: BigInt::from(value) << self.bits, radius: BigInt::zero(), bits: self.bits }
    }

    fn between(lower: BigInt, upper: BigInt, bits: u64) -> Ball {
        let middle: BigInt = (&lower + &upper) >> 1;
        Ball { radius: upper - &middle, middle, bits }
    }

    /// The smallest ball that holds both.
    pub(crate) fn hull(&self, other: &Ball) -> Ball {
        Ball::between(self.lower().min(other.lower()), self.upper().max(other.upper()), self.bits)
    }

    /// Two balls that cover this one.
    pub(crate) fn halves(&self) -> [Ball; 2] {
        [(self.lower(), self.middle.clone()), (self.middle.clone(), self.upper())]
            .map(|(lower, upper)| Ball::between(lower, upper, self.bits))
    }

    fn lower(&self) -> BigInt {
        &self.middle - &self.radius
    }

    fn upper(&self) -> BigInt {
        &self.middle + &self.radius
    }

    /// The least and the greatest number in the ball.
    pub(crate) fn ends(&self) -> [Rational; 2] {
        [self.lower(), self.upper()].map(|end| Rational::new_raw(end, BigInt::one() << self.bits))
    }

    pub(crate) fn to_f64(&self) -> f64 {
        Rational::new_raw(self.middle.clone(), BigInt::one() << self.bits)
            .to_f64()
            .unwrap_or(f64::NAN)
    }

    /// How every number in the ball compares with zero, if they all agree.
    pub(crate) fn sign(&self) -> Option<Ordering> {
        let is_clear = self.radius.is_zero() || self.middle.abs() > self.radius;
        is_clear.then(|| self.middle.cmp(&BigInt::zero()))
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.sign() == Some(Ordering::Equal)
    }

    pub(super) fn centre(&self) -> Ball {
        Ball { radius: BigInt::zero(), ..self.clone() }
    }

    pub(super) fn widened(mut self, by: &BigInt) -> Ball {
        self.radius += by;
        self
    }

    /// A power of two that no number in the ball exceeds in size.
    pub(crate) fn magnitude(&self) -> i64 {
        (self.middle.abs() + &self.radius).bits() as i64 - self.bits as i64
    }

    /// The same number at another precision.
    pub(super) fn at_precision(&self, bits: u64) -> Ball {
        Ball { bits, ..self.shifted(bits as i64 - self.bits as i64) }
    }

    /// This number times `2^places`.
    pub(super) fn shifted(&self, places: i64) -> Ball {
        if places >= 0 || self.is_zero() {
            let places = places.max(0);
            return Ball {
                middle: &self.middle << places,
                radius: &self.radius << places,
                bits: self.bits,
            };
        }
        Ball {
            middle: &self.middle >> -places,
            radius: (&self.radius >> -places) + 2,
            bits: self.bits,
        }
    }

    pub(crate) fn plus(&self, other: &Ball) -> Ball {
        Ball {
            middle: &self.middle + &other.middle,
            radius: &self.radius + &other.radius,
            bits: self.bits,
        }
    }

    pub(crate) fn negated(&self) -> Ball {
        Ball { middle: -&self.middle, ..self.clone() }
    }

    pub(crate) fn minus(&self, other: &Ball) -> Ball {
        self.plus(&other.negated())
    }

    pub(super) fn abs(&self) -> Ball {
        Ball { middle: self.middle.abs(), ..self.clone() }
    }

    pub(super) fn times(&self, other: &Ball) -> Ball {
        let product = &self.middle * &other.middle;
        let spread =
            self.middle.abs() * &other.radius + (other.middle.abs() + &other.radius) * &self.radius;
        let is_exact =
            spread.is_zero() && product.trailing_zeros().is_none_or(|zeros| zeros >= self.bits);
        let radius = if is_exact { spread } else { (spread >> self.bits) + 2 };
        Ball { middle: product >> self.bits, radius, bits: self.bits }
    }

    pub(super) fn over_int(&self, divisor: u64) -> Ball {
        Ball { middle: &self.middle / divisor, radius: &self.radius / divisor + 2, bits: self.bits }
    }

    /// None if the ball holds zero.
    pub(super) fn recip(&self) -> Option<Ball> {
        self.sign().filter(|sign| sign.is_ne())?;
        let one = BigInt::one() << (2 * self.bits);
        Some(Ball::between(&one / self.upper() - 1, one / self.lower() + 1, self.bits))
    }

    pub(super) fn over(&self, other: &Ball) -> Option<Ball> {
        // Scaling first keeps the digits of a quotient of large numbers.
        let scale = other.magnitude().max(0);
        let fine = |ball: &Ball| ball.at_precision(self.bits + scale as u64).shifted(-scale);
        Some(fine(self).times(&fine(other).recip()?).at_precision(self.bits))
    }

    /// None if the result would be too large.
    pub(super) fn bounded(self) -> Option<Ball> {
        (self.magnitude() <= MAX_BITS as i64).then_some(self)
    }

    /// A root of the part of the ball that is not negative, if there is any.
    pub(super) fn root(&self, degree: u32) -> Option<Ball> {
        if self.upper().is_negative() {
            return None;
        }
        if self.is_zero() {
            return Some(self.clone());
        }
        let root = |end: BigInt| {
            (end.max(BigInt::zero()) << (self.bits * u64::from(degree - 1))).nth_root(degree)
        };
        Some(Ball::between(root(self.lower()), root(self.upper()) + 1, self.bits))
    }

    /// None if the ball holds a jump.
    pub(super) fn floor(&self) -> Option<Ball> {
        let floor = self.lower() >> self.bits;
        (floor == self.upper() >> self.bits).then(|| Ball {
            middle: floor << self.bits,
            radius: BigInt::zero(),
            bits: self.bits,
        })
    }

    /// A monotonic function over the whole ball, from its values at the two ends.
    pub(super) fn by_ends(&self, function: impl Fn(&Ball) -> Option<Ball>) -> Option<Ball> {
        if self.radius.bits() < self.bits / 4 {
            return function(self);
        }
        let at = |middle| function(&Ball { middle, radius: BigInt::zero(), bits: self.bits });
        Some(at(self.lower())?.hull(&at(self.upper())?))
    }
}
