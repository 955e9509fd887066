//! Where functions vanish: all the roots of a polynomial, and a search for the real zeros of others.

use num_complex::Complex;
use num_traits::{FromPrimitive, Signed};

use super::aberth;
use super::jet::Expansion;
use super::{Ball, Point, Value};
use crate::base::number::Rational;
use crate::base::term::Term;

const MAX_ITERATIONS: usize = 200;
/// A piece this short, relative to its place, is not split further.
const RESOLUTION: f64 = 1e-9;
/// The order of the Taylor polynomial that encloses a function on a piece.
const ORDER: usize = 4;
/// Pieces are split beside their middle, since zeros like round numbers.
const SPLIT: f64 = 0.498_713;

/// What a search for real zeros has found, from left to right.
#[derive(Default)]
pub(crate) struct Zeros {
    /// The ends of pieces in which the function has exactly one zero.
    pub(crate) crossings: Vec<[Rational; 2]>,
    /// Places where it comes too close to zero to tell.
    pub(crate) touches: Vec<f64>,
    /// Places where it has a pole, a jump or the edge of its domain.
    pub(crate) breaks: Vec<f64>,
}

impl Value {
    fn minus(&self, other: &Value) -> Value {
        Value { re: self.re.minus(&other.re), im: self.im.minus(&other.im) }
    }

    /// This number, give or take `factor` times the size of `error`.
    fn blurred(&self, error: &Value, factor: usize) -> Value {
        let radius = (error.re.as_error().radius + error.im.as_error().radius) * factor;
        Value { re: self.re.clone().widened(&radius), im: self.im.clone().widened(&radius) }
    }
}

impl Point<'_> {
    fn floating_ball(&self, value: f64) -> Option<Ball> {
        Some(Ball::of(&Rational::from_f64(value)?, self.bits))
    }

    /// All the roots, by Weierstrass's iteration. Its corrections times the degree are the radii of
    /// discs that hold the roots, one each if they do not meet.
    pub(super) fn polynomial_roots(&self, coefficients: &[Term]) -> Option<Vec<Value>> {
        let (leading, lower) = coefficients.split_last()?;
        let (leading, degree) = (self.value(leading)?, lower.len());
        let lower = lower.iter().map(|term| self.value(term)?.over(&leading));
        let lower = lower.collect::<Option<Vec<_>>>()?;
        let start = |z: Complex<f64>| {
            Some(Value {
                re: self.floating_ball(z.re)?.centre(),
                im: self.floating_ball(z.im)?.centre(),
            })
        };
        let floating = |value: &Value| Complex::new(value.re.to_f64(), value.im.to_f64());
        let guesses = aberth::roots(&lower.iter().map(floating).collect::<Vec<_>>());
        let mut roots = guesses.into_iter().map(start).collect::<Option<Vec<_>>>()?;
        let one = Value::from(self.number(1));
        for _ in 0..MAX_ITERATIONS {
            self.work.spend((degree * degree) as u64 * (4 + self.bits / 128))?;
            let correction = |(place, z): (usize, &Value)| {
                let value = lower.iter().rev().try_fold(one.clone(), |sum, next| {
                    let product = sum.times(z)?;
                    Some(Value { re: product.re.plus(&next.re), im: product.im.plus(&next.im) })
                })?;
                let mut others = roots.iter().enumerate().filter(|(other, _)| *other != place);
                value.over(&others.try_fold(one.clone(), |all, (_, w)| all.times(&z.minus(w)))?)
            };
            let corrections =
                roots.iter().enumerate().map(correction).collect::<Option<Vec<_>>>()?;
            let is_settled = |ball: &Ball| {
                ball.middle.abs() <= ball.radius || ball.magnitude() < -(self.bits as i64) * 2 / 3
            };
            if corrections.iter().all(|step| is_settled(&step.re) && is_settled(&step.im)) {
                return certified(&roots, &corrections, &lower);
            }
            for (root, correction) in roots.iter_mut().zip(&corrections) {
                let moved = root.minus(correction);
                *root = Value { re: moved.re.centre(), im: moved.im.centre() };
            }
        }
        None
    }

    /// The zero of a continuous `f` that has opposite signs at `ends`, by the Illinois method.
    pub(super) fn zero_between(&self, f: &Term, x: &Term, ends: [Ball; 2]) -> Option<Ball> {
        let at = |place: &Ball| self.clone().with_ball(x, place.clone()).real(f);
        let [mut old, mut new] = ends.map(|end| end.centre());
        let (mut old_value, mut new_value) = (at(&old)?, at(&new)?);
        let margin = self.number(1).shifted(-(self.bits as i64) / 2).centre();
        for round in 0..MAX_ITERATIONS + self.bits as usize {
            let way = old.minus(&new);
            let secant = new_value.centre().over(&new_value.minus(&old_value).centre());
            // An occasional halving bounds the time, however flat the function is.
            let step = secant
                .filter(|_| round % 8 != 7)
                .map_or(way.shifted(-1), |share| way.times(&share));
            let next = new.plus(&step).centre();
            let value = at(&next)?;
            if value.sign().is_none_or(|sign| sign.is_eq())
                || step.magnitude() < margin.magnitude() - 1
            {
                let around = [next.minus(&margin), next.plus(&margin)];
                if at(&around[0])?.sign()? != at(&around[1])?.sign()? {
                    return Some(around[0].hull(&around[1]));
                }
            }
            match value.sign()? == new_value.sign()? {
                true => old_value = old_value.shifted(-1),
                false => (old, old_value) = (new, new_value),
            }
            (new, new_value) = (next, value);
        }
        None
    }

    /// The zeros of `f` between `ends`, where all of `limits` hold. None if that takes more than
    /// `allowance` pieces.
    pub(crate) fn real_zeros(
        &self,
        f: &Term,
        x: &Term,
        ends: [f64; 2],
        limits: &[Term],
        allowance: usize,
    ) -> Option<Zeros> {
        let (mut zeros, mut pending) = (Zeros::default(), vec![ends]);
        let at = |place: &Ball| self.clone().with_ball(x, place.clone());
        let is_clear = |ball: &Ball| ball.sign().is_some_and(|sign| sign.is_ne());
        for _ in 0..allowance {
            self.work.spend(1)?;
            let Some([low, high]) = pending.pop() else { return Some(zeros) };
            let middle = low + (high - low) * SPLIT;
            let (left, right) = (self.floating_ball(low)?, self.floating_ball(high)?);
            let piece = left.hull(&right);
            let range = at(&piece).real(f);
            if range.as_ref().is_some_and(is_clear)
                || limits.iter().any(|limit| at(&piece).decides(limit) == Some(false))
            {
                continue;
            }
            let slope = range.as_ref().and_then(|_| {
                Some(Expansion::new(self, x, [&piece, &self.number(1)], 1).of(f)?.coefficient(1))
            });
            let is_short = high - low < RESOLUTION * middle.abs().max(1.0);
            let value = |place: &Ball| at(place).real(f);
            let crosses = || {
                let [a, b] = [&left, &right].map(|end| value(end).filter(is_clear)?.sign());
                Some(a? != b?)
            };
            // Taylor's formula encloses the values far more tightly where terms cancel.
            let by_taylor = || {
                let (centre, step) =
                    (slope.as_ref().map(|_| piece.centre())?, right.minus(&left).shifted(-1));
                let jet = |at: &Ball| Expansion::new(self, x, [at, &step], ORDER).of(f);
                let (near, rest) = (jet(&centre)?, jet(&piece)?.coefficient(ORDER).as_error());
                let error = (1..ORDER)
                    .fold(rest, |sum, order| sum.plus(&near.coefficient(order).as_error()));
                Some(near.coefficient(0).plus(&error.shifted(1)))
            };
            let is_monotonic = slope.as_ref().is_some_and(is_clear);
            match (is_monotonic || is_short && range.is_some()).then(crosses).flatten() {
                Some(true) => {
                    zeros.crossings.push([Rational::from_f64(low)?, Rational::from_f64(high)?])
                }
                Some(false) if is_monotonic => {}
                _ if by_taylor().as_ref().is_some_and(is_clear) => {}
                _ if is_short && range.is_some() => zeros.touches.push(middle),
                _ if is_short => zeros.breaks.push(middle),
                _ => pending.extend([[middle, high], [low, middle]]),
            }
        }
        None
    }
}

/// The discs around `roots`, if they are far enough apart that each holds one root.
fn certified(roots: &[Value], corrections: &[Value], lower: &[Value]) -> Option<Vec<Value>> {
    let degree = roots.len();
    let discs = |factor| -> Vec<_> {
        roots.iter().zip(corrections).map(|(root, error)| root.blurred(error, factor)).collect()
    };
    let wide = discs(3 * degree);
    let is_apart =
        |place: usize| wide[..place].iter().all(|other| other.differs_from(&wide[place]));
    // A root whose mirror image is a root too, and lies in the same disc, is its own image.
    let is_real = lower.iter().all(|value| value.im.is_zero());
    let is_even = is_real
        && degree.is_multiple_of(2)
        && lower.iter().skip(1).step_by(2).all(|value| value.re.is_zero());
    let on_axis = |part: Ball, is_symmetric: bool| match part.sign() {
        None if is_symmetric => part.int(0),
        _ => part,
    };
    let snapped =
        |disc: Value| Value { re: on_axis(disc.re, is_even), im: on_axis(disc.im, is_real) };
    (0..degree).all(is_apart).then(|| discs(degree).into_iter().map(snapped).collect())
}
