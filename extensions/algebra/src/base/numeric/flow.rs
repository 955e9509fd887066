//! Initial-value problems, by the extrapolated midpoint rule of Gragg, Bulirsch and Stoer.
//!
//! The error is estimated and not proven: the problem is solved twice, the second time a thousand
//! times as finely, and the whole difference counts as the error of the finer solution.

use num_bigint::BigInt;
use num_traits::Signed;

use super::implicit::unknown;
use super::{Ball, Point};
use crate::base::term::Term;

/// How many more bits the finer solution has.
const REFINEMENT: i64 = 10;
/// A step shorter than `2^-` this of the whole way means that the solution does not get there.
const SHORTEST_STEP: i64 = 40;

/// `a + factor·b`, without an error bound.
fn advanced(a: &[Ball], factor: &Ball, b: &[Ball]) -> Vec<Ball> {
    a.iter().zip(b).map(|(a, b)| a.plus(&factor.times(b)).centre()).collect()
}

fn size(state: &[Ball]) -> BigInt {
    state.iter().map(|value| value.middle.abs()).max().unwrap_or_default()
}

impl Point<'_> {
    /// The state at the second of `ends`, from its `values` at the first.
    pub(super) fn flow(
        &self,
        slopes: &[Term],
        values: &[Term],
        ends: [&Term; 2],
    ) -> Option<Vec<Ball>> {
        let narrow =
            |term: &Term| self.real(term).filter(Ball::is_narrow).map(|ball| ball.centre());
        let values = values.iter().map(narrow).collect::<Option<Vec<_>>>()?;
        let ends = [narrow(ends[0])?, narrow(ends[1])?];
        let target = self.target() - 4;
        let coarse = self.followed(slopes, values.clone(), &ends, target)?;
        let fine = self.followed(slopes, values, &ends, target + REFINEMENT)?;
        let floor = (size(&fine) >> target) + (BigInt::from(1) << 24);
        let widened = |(fine, coarse): (&Ball, &Ball)| {
            fine.plus(&fine.minus(coarse).as_error()).widened(&floor)
        };
        Some(fine.iter().zip(&coarse).map(widened).collect())
    }

    fn followed(
        &self,
        slopes: &[Term],
        mut state: Vec<Ball>,
        [start, end]: &[Ball; 2],
        bits: i64,
    ) -> Option<Vec<Ball>> {
        let (mut place, way) = (start.clone(), end.minus(start));
        let mut step = way.shifted(-3).centre();
        while place.middle != end.middle {
            let left = end.minus(&place);
            let is_last = left.middle.abs() <= step.middle.abs();
            let tried = if is_last { left } else { step.clone() };
            match self.extrapolated(slopes, &place, &state, &tried, bits) {
                Some((next, was_easy)) => {
                    (place, state) = (place.plus(&tried), next);
                    step = if was_easy { step.shifted(1) } else { step };
                }
                None if tried.magnitude() < way.magnitude() - SHORTEST_STEP => {
                    return self.work.undefined("the solution breaks off before it gets there");
                }
                None => step = tried.shifted(-1).centre(),
            }
            self.work.spend(1)?;
        }
        Some(state)
    }

    /// The state after one step, and whether a longer one would have done.
    fn extrapolated(
        &self,
        slopes: &[Term],
        place: &Ball,
        state: &[Ball],
        step: &Ball,
        bits: i64,
    ) -> Option<(Vec<Ball>, bool)> {
        let slope = |place: &Ball, state: &[Ball]| {
            let values = [place].into_iter().chain(state).enumerate();
            let point = values.fold(self.clone(), |point, (number, value)| {
                point.with_ball(&unknown(number), value.clone())
            });
            slopes.iter().map(|slope| point.real(slope)).collect::<Option<Vec<_>>>()
        };
        let (first, levels) = (slope(place, state)?, bits as u64 / 7 + 2);
        let mut earlier: Vec<Vec<Ball>> = Vec::new();
        for level in 1..=levels {
            let width = step.over_int(2 * level).centre();
            let (mut before, mut now) = (state.to_vec(), advanced(state, &width, &first));
            for count in 1..2 * level as i64 {
                let here = slope(&place.plus(&width.times(&width.int(count))).centre(), &now)?;
                (now, before) = (advanced(&before, &width.shifted(1), &here), now);
                // A step that is far too long ends in numbers of any size.
                (size(&now).bits() < size(state).bits().max(self.bits) + 64).then_some(())?;
            }
            let mut row = vec![now];
            let mut change = Vec::new();
            for (back, old) in (1..level).rev().zip(&earlier) {
                let last = &row[row.len() - 1];
                let weight = step.int((back * back) as i64).over_int(level * level - back * back);
                change =
                    last.iter().zip(old).map(|(new, old)| new.minus(old).times(&weight)).collect();
                row.push(advanced(last, &step.int(1), &change));
            }
            let best = &row[row.len() - 1];
            if level > 2 && size(&change) <= (size(best).max(size(state)) >> bits) + 1024 {
                return Some((best.clone(), level + 1 < levels));
            }
            earlier = row;
        }
        None
    }
}
