//! Definite integrals as balls.
//!
//! The range is halved where the error is largest. On each piece the integrand's Taylor polynomial
//! is integrated, and its remainder is bounded over the whole piece, so no peak is overlooked. Only
//! next to a singular or infinite end is the error estimated, by tanh-sinh rules of two widths.

use std::cell::Cell;

use num_bigint::BigInt;
use num_traits::Signed;
use radicand_model::Constant;

use super::jet::Expansion;
use super::{Ball, Point};
use crate::base::term::Term;

const MAX_PIECES: usize = 1500;
const MAX_FAILURES: u32 = 12;
/// How often a piece without any value is halved before the integral counts as having none.
const MAX_BLIND_HALVINGS: u32 = 56;
/// The tanh-sinh rules have widths from `2^-COARSEST` to `2^-FINEST`.
const COARSEST: i64 = 2;
const FINEST: i64 = 7;

/// A part of the range, with what is known of its integral.
#[derive(Clone)]
struct Piece {
    integrand: Term,
    ends: [Ball; 2],
    /// Whether the integrand is not smooth at each end.
    is_singular: [bool; 2],
    halvings: u32,
    value: Option<Ball>,
}

struct Quadrature<'a> {
    point: &'a Point<'a>,
    x: &'a Term,
    /// Whether the integrand's functions have Taylor coefficients at all.
    has_jets: bool,
    /// How often the tanh-sinh rules have disagreed.
    failures: Cell<u32>,
}

/// 1 for `∞`, and −1 for `−∞`.
pub(super) fn infinite_sign(end: &Term) -> Option<i64> {
    let is_infinity = |term: &Term| term.is(Constant::Infinity);
    if is_infinity(end) { Some(1) } else { is_infinity(&end.opposite()).then_some(-1) }
}

impl Point<'_> {
    /// How many bits of an integral, a series or the solution of a differential equation are sought.
    pub(super) fn target(&self) -> i64 {
        self.bits as i64 / 4
    }

    pub(super) fn integral(&self, f: &Term, x: &Term, limits: [&Term; 2]) -> Option<Ball> {
        self.values.iter().all(|(_, value)| value.is_narrow()).then_some(())?;
        let finite = limits.iter().filter(|end| infinite_sign(end).is_none());
        let sizes = finite.map(|end| Some(self.real(end)?.to_f64().abs() as i64));
        let far = sizes.sum::<Option<i64>>()?.checked_add(self.reach(f, x))?;
        let mut ranges = Vec::new();
        let mut end = |end: &Term, direction: i64| match infinite_sign(end) {
            None => self.real(end),
            // Beyond `far`, the variable is `far/u` for a `u` from 0 to 1.
            Some(sign) => {
                let outer = f.at(x, &(Term::int(sign * far) / x), self.work)?;
                let tail = outer * (Term::int(direction * sign * far) / x.powi(2));
                ranges.push((tail, [self.number(0), self.number(1)]));
                Some(self.number(sign * far))
            }
        };
        let [from, to] = [end(limits[0], -1)?, end(limits[1], 1)?];
        let is_split = from.sign()? as i64 * to.sign()? as i64 == -1;
        // Zero is where an integrand is likeliest to have a gap or a corner.
        match is_split {
            true => ranges.extend(
                [[from.clone(), self.number(0)], [self.number(0), to.clone()]]
                    .map(|ends| (f.clone(), ends)),
            ),
            false => ranges.push((f.clone(), [from.clone(), to.clone()])),
        }
        let inside = from.plus(&to.minus(&from).times(&self.number(37)).over_int(97));
        let has_jets = Expansion::new(self, x, [&inside, &self.number(1)], 1).of(f).is_some();
        Quadrature { point: self, x, has_jets, failures: Cell::new(0) }.total(ranges)
    }
}

impl Quadrature<'_> {
    fn total(&self, ranges: Vec<(Term, [Ball; 2])>) -> Option<Ball> {
        let (zero, one) = (self.point.number(0), self.point.number(1));
        let whole = |(integrand, ends): (Term, [Ball; 2])| {
            let is_singular = ends.each_ref().map(|end| {
                Expansion::new(self.point, self.x, [end, &one], 1).of(&integrand).is_none()
            });
            let ends = ends.map(|end| end.centre());
            self.measured(Piece { integrand, ends, is_singular, halvings: 0, value: None })
        };
        let mut pieces: Vec<_> = ranges.into_iter().map(whole).collect();
        while pieces.len() < MAX_PIECES && self.failures.get() < MAX_FAILURES {
            self.point.work.spend(pieces.len() as u64 / 4)?;
            let blind = (0..pieces.len()).filter(|&place| pieces[place].value.is_none());
            let worst = match blind.max_by_key(|&place| pieces[place].halvings) {
                Some(place) if pieces[place].halvings >= MAX_BLIND_HALVINGS => return None,
                Some(place) => place,
                None => {
                    let values = || pieces.iter().flat_map(|piece| &piece.value);
                    let sum = values().fold(zero.clone(), |sum, value| sum.plus(value));
                    let scale: BigInt = values().map(|value| value.middle.abs()).sum();
                    // The limits were rounded, and fixed-point numbers end somewhere.
                    let floor = (&scale >> (self.point.bits / 2)) + (BigInt::from(1) << 24);
                    if sum.radius <= (scale >> self.point.target()) + &floor {
                        return Some(sum.widened(&floor));
                    }
                    values().enumerate().max_by_key(|(_, value)| &value.radius)?.0
                }
            };
            let piece = pieces.swap_remove(worst);
            let middle = piece.ends[0].plus(&piece.ends[1]).shifted(-1).centre();
            for inner in [0, 1] {
                let mut half = Piece { halvings: piece.halvings + 1, ..piece.clone() };
                (half.ends[inner], half.is_singular[inner]) = (middle.clone(), false);
                pieces.push(self.measured(half));
            }
        }
        None
    }

    fn measured(&self, piece: Piece) -> Piece {
        let is_short = piece.ends[1].minus(&piece.ends[0]).magnitude() <= 0;
        let estimated = || {
            let value = self.by_tanh_sinh(&piece);
            self.failures.set(self.failures.get() + u32::from(value.is_none()));
            value
        };
        let value = match piece.is_singular.contains(&true) {
            _ if !self.has_jets => estimated(),
            true => is_short.then(estimated).flatten(),
            false => [self.by_taylor(&piece), self.by_range(&piece)]
                .into_iter()
                .flatten()
                .min_by_key(|value| value.radius.clone()),
        };
        Piece { value, ..piece }
    }

    /// The width times all the values that the integrand takes.
    fn by_range(&self, Piece { integrand, ends: [from, to], .. }: &Piece) -> Option<Ball> {
        let mut point = self.point.clone().with_ball(self.x, from.hull(to));
        point.allows_edges = to.minus(from).magnitude() < -self.point.target();
        Some(point.real(integrand)?.times(&to.minus(from)))
    }

    fn by_taylor(&self, Piece { integrand, ends: [from, to], .. }: &Piece) -> Option<Ball> {
        let order = (self.point.target() as usize / 6).min(30) * 2;
        let half = to.minus(from).shifted(-1);
        let jet = |at: &Ball| Expansion::new(self.point, self.x, [at, &half], order).of(integrand);
        let remainder = jet(&from.hull(to))?.coefficient(order).over_int(order as u64 + 1);
        let centre = jet(&from.plus(&half))?;
        let terms = (0..order).step_by(2).map(|k| centre.coefficient(k).over_int(k as u64 + 1));
        Some(terms.fold(remainder, |sum, term| sum.plus(&term)).times(&half).shifted(1))
    }

    /// The weight and the distance from its end, per unit of width, of the node at `t`.
    fn node(t: &Ball) -> Option<(Ball, Ball)> {
        let (one, three, rising) = (t.int(1), t.int(3), t.exp()?);
        let falling = rising.recip()?;
        let small = falling.minus(&rising).times(&three).shifted(-1).exp()?;
        let distance = small.over(&one.plus(&small))?;
        let weight = rising.plus(&falling).times(&three).shifted(-1).times(&distance);
        Some((weight.times(&one.minus(&distance)), distance))
    }

    fn by_tanh_sinh(&self, piece: &Piece) -> Option<Ball> {
        let (point, target) = (self.point, self.point.target());
        let width = piece.ends[1].minus(&piece.ends[0]);
        let term = |side: usize, t: &Ball| {
            point.work.spend(point.bits / 4)?;
            let (weight, distance) = Self::node(t)?;
            let inward = distance.times(&width);
            let inward = if side == 0 { inward } else { inward.negated() };
            inward.sign().filter(|_| inward.magnitude() > 16 - point.bits as i64)?;
            let at = point.clone().with_ball(self.x, piece.ends[side].plus(&inward));
            Some(at.real(&piece.integrand)?.times(&weight))
        };
        let mut sum = term(0, &point.number(0))?;
        let (mut scale, mut previous) = (sum.abs().centre(), None::<Ball>);
        for level in COARSEST..=FINEST {
            for side in [0, 1] {
                let mut negligible = 0;
                for step in (1..).step_by(if level == COARSEST { 1 } else { 2 }) {
                    let Some(next) = term(side, &point.number(step).shifted(-level)) else {
                        if negligible > 0 { break } else { return None }
                    };
                    (sum, scale) = (sum.plus(&next), scale.plus(&next.abs().centre()));
                    let is_small = next.sign().is_none_or(|sign| sign.is_eq())
                        || next.magnitude() < scale.magnitude() - target - 4;
                    negligible = if is_small { negligible + 1 } else { 0 };
                    // Towards a regular end the integrand may still rise out of nothing.
                    if negligible > 1 && (piece.is_singular[side] || step >> level >= 3) {
                        break;
                    }
                }
            }
            let (value, allowed) = (sum.shifted(-level), scale.shifted(-level - target - 1));
            let change =
                previous.replace(value.clone()).map(|earlier| value.minus(&earlier).centre());
            if change.is_some_and(|change| change.middle.abs() <= &allowed.middle + &value.radius) {
                let error = &value.radius + allowed.middle;
                return Some(value.widened(&error).times(&width));
            }
        }
        None
    }
}
