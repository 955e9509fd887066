//! The points at which terms are tried.

use crate::base::number::{Rational, ratio};

/// Values for variables: easy ones first, so that a counterexample can be checked by hand.
#[rustfmt::skip]
const SAMPLES: [(i64, i64); 17] = [
    (2, 1), (3, 1), (5, 1), (-1, 1), (1, 1), (-2, 1), (1, 2), (1, 3), (1, 5), (-3, 1), (-1, 2),
    (7, 1), (-7, 2), (11, 1), (2, 7), (-10, 1), (101, 1),
];

/// Values for `count` variables, in several combinations.
pub(crate) fn sample_points(count: usize) -> impl Iterator<Item = Vec<Rational>> {
    let rounds = match count {
        0 => 1,
        1 => SAMPLES.len(),
        _ => 2 * SAMPLES.len(),
    };
    (0..rounds).map(move |round| {
        let stride = if round < SAMPLES.len() { 1 } else { 4 };
        let sample = |index: usize| SAMPLES[(round + index * stride) % SAMPLES.len()];
        (0..count).map(sample).map(|(above, below)| ratio(above, below)).collect()
    })
}
