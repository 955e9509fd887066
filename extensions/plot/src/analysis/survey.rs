//! The zeros, extrema, poles and domain ends of a function of one variable.

use crate::compile::Program;
use crate::curve::Curve;
use crate::view::Interval;

pub(super) const STEPS: usize = 600;
/// A function with more turns and crossings than this in view is too busy to mark.
const MAX_CANDIDATES: usize = 160;
/// Differences below this share of the values are rounding noise.
const NOISE: f64 = 1e-11;

#[derive(Default)]
pub(super) struct Survey {
    pub zeros: Vec<f64>,
    pub maxima: Vec<f64>,
    pub minima: Vec<f64>,
    pub poles: Vec<f64>,
    /// Where the domain ends at a finite value.
    pub ends: Vec<f64>,
}

impl Survey {
    /// The survey of a graph. Other curves have an empty one.
    pub fn of_curve(curve: &Curve, range: Interval) -> Survey {
        match curve {
            Curve::Explicit { track, .. } => Survey::of(&track.y, range),
            _ => Survey::default(),
        }
    }

    pub fn of(program: &Program, range: Interval) -> Survey {
        let ts = range.grid(STEPS);
        Survey::new(&|t| program.at(t), &ts, &program.map(&ts))
    }

    /// Surveys `f`, which has `values` at the evenly spaced `ts`.
    pub fn new(f: &dyn Fn(f64) -> f64, ts: &[f64], values: &[f64]) -> Survey {
        let finite = |i: usize| values[i].is_finite();
        let rises = |i: usize, j: usize| values[j] - values[i] > NOISE * values[j].abs();
        let falls = |i: usize, j: usize| values[i] - values[j] > NOISE * values[j].abs();
        let last = values.len() - 1;
        let crossings: Vec<_> = (0..last)
            .filter(|&i| finite(i) && finite(i + 1) && values[i] != 0.0 && values[i + 1] != 0.0)
            .filter(|&i| (values[i] < 0.0) != (values[i + 1] < 0.0))
            .collect();
        let edges: Vec<_> = (0..last).filter(|&i| finite(i) != finite(i + 1)).collect();
        let mut turns = Vec::new();
        for i in (1..last).filter(|&i| finite(i - 1) && finite(i) && finite(i + 1)) {
            // A peak midway between two samples gives them equal values.
            let next = if rises(i, i + 1) || falls(i, i + 1) { i + 1 } else { (i + 2).min(last) };
            if rises(i - 1, i) && falls(i, next) {
                turns.push((i, next, 1.0));
            } else if falls(i - 1, i) && rises(i, next) {
                turns.push((i, next, -1.0));
            }
        }
        let mut survey = Survey::default();
        if crossings.len() + edges.len() + turns.len() > MAX_CANDIDATES {
            return survey;
        }

        let probe = Probe { f, step: ts[1] - ts[0] };
        let is_lone_zero = |&i: &usize| {
            let around = i.saturating_sub(1)..=(i + 1).min(last);
            values[i] == 0.0 && around.filter(|&j| values[j] == 0.0).count() == 1
        };
        survey.zeros.extend((0..=last).filter(is_lone_zero).map(|i| ts[i]));
        for i in crossings {
            let t = bisect(ts[i], ts[i + 1], |t| (f(t) < 0.0) == (values[i] < 0.0));
            if f(t).abs() <= 1e-3 * values[i].abs().max(values[i + 1].abs()) && !probe.diverges(t) {
                survey.zeros.push(t);
            } else if probe.diverges(t) {
                survey.poles.push(t);
            }
        }
        for i in edges {
            let (inside, outside) = if finite(i) { (i, i + 1) } else { (i + 1, i) };
            let t = bisect(ts[inside], ts[outside], |t| f(t).is_finite());
            if probe.diverges(t) {
                survey.poles.push(t);
            } else if !f(ts[outside] + (ts[outside] - ts[inside]) / 2.0).is_finite() {
                survey.ends.push(t);
                let is_zero = f(t).abs() < 1e-5 * values[inside].abs() && f(tidy(t)) == 0.0;
                survey
                    .zeros
                    .extend((is_zero || f(t).abs() < 1e-7 * values[inside].abs()).then_some(t));
            }
        }
        for (at, after, direction) in turns {
            let before = at - 1;
            let t = peak([ts[before], ts[at], ts[after]], |t| direction * f(t));
            let relief = (f(t) - values[before]).abs().max((f(t) - values[after]).abs());
            if probe.diverges(t) {
                survey.poles.push(t);
            } else if probe.is_continuous(t, relief) {
                let t =
                    Some(tidy(t)).filter(|&tidy| direction * (f(tidy) - f(t)) >= 0.0).unwrap_or(t);
                if direction > 0.0 { &mut survey.maxima } else { &mut survey.minima }.push(t);
                survey.zeros.extend((f(t).abs() <= 1e-8 * relief).then_some(t));
            } else if f(tidy(t)) == 0.0 {
                survey.zeros.push(tidy(t));
            }
        }
        for list in [&mut survey.zeros, &mut survey.poles] {
            list.sort_by(f64::total_cmp);
            list.dedup_by(|a, b| (*a - *b).abs() < probe.step / 2.0);
        }
        survey
    }
}

struct Probe<'a> {
    f: &'a dyn Fn(f64) -> f64,
    step: f64,
}

impl Probe<'_> {
    /// Whether the values grow without bound towards `t`, at least as fast as a logarithm.
    fn diverges(&self, t: f64) -> bool {
        [-1.0, 1.0].into_iter().any(|side| {
            let [far, near, nearest] =
                [1e-2, 1e-5, 1e-8].map(|d| (self.f)(t + side * d * self.step));
            let (first, second) = (near - far, nearest - near);
            (near.is_infinite() && far.is_finite())
                || (first.abs() > 1e-4 * far.abs() && second / first > 0.9)
        })
    }

    fn is_continuous(&self, t: f64, relief: f64) -> bool {
        let nudge = (self.step * 1e-7).max(t.abs() * 1e-15);
        [-nudge, nudge].iter().all(|d| ((self.f)(t + d) - (self.f)(t)).abs() < 0.02 * relief)
    }
}

/// The last point from `inside` towards `outside` at which `holds` does.
fn bisect(mut inside: f64, mut outside: f64, holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..56 {
        let middle = inside.midpoint(outside);
        if holds(middle) { inside = middle } else { outside = middle }
    }
    inside
}

/// Golden-section search for the greatest value between two points, from a better one between.
fn peak([mut low, mut best, mut high]: [f64; 3], f: impl Fn(f64) -> f64) -> f64 {
    const SHORT: f64 = 0.381_966_011_250_105_1;

    let mut value = f(best);
    for _ in 0..72 {
        let far = if high - best > best - low { high } else { low };
        let trial = best + SHORT * (far - best);
        let found = f(trial);
        if found > value {
            if trial > best {
                low = best
            } else {
                high = best
            }
            (best, value) = (trial, found);
        } else if trial > best {
            high = trial;
        } else {
            low = trial;
        }
    }
    best
}

/// The nearby short decimal, which a search in doubles only ever approaches.
fn tidy(t: f64) -> f64 {
    (t * 1e6).round() / 1e6
}
