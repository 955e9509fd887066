//! The lines that a graph approaches.

use crate::compile::Program;
use crate::view::{Frame, Place};

/// Far out, and in step with no usual period.
const FAR: f64 = 1_234_567.891;

/// The visible parts of the vertical, horizontal and slanting asymptotes.
pub(super) fn lines(f: &Program, poles: &[f64], frame: &Frame) -> Vec<Vec<Place>> {
    let (xs, ys) = (frame.view.x, frame.view.y);
    let mut lines: Vec<_> =
        poles.iter().map(|&x| vec![Place { x, y: ys.start }, Place { x, y: ys.end }]).collect();
    let mut limits: Vec<_> = [-1.0, 1.0].into_iter().filter_map(|side| limit(f, side)).collect();
    limits.dedup_by(|a, b| (a.0 - b.0).abs() < 1e-6 && (a.1 - b.1).abs() < 1e-3 * ys.length());
    for (slope, height) in limits {
        lines.extend(frame.clip(&[xs.start, xs.end].map(|x| Place { x, y: slope * x + height })));
    }
    lines
}

/// The slope and intercept of the line that `f` approaches on one side without ever becoming it.
fn limit(f: &Program, side: f64) -> Option<(f64, f64)> {
    let secant = |x: f64| {
        let slope = (f.at(2.0 * x) - f.at(x)) / x;
        (slope, f.at(x) - slope * x)
    };
    let [(_, near), (_, middle), (slope, far)] =
        [0.0101, 0.1003, 1.0].map(|d| secant(side * d * FAR));
    let change = (far - middle).abs();
    let settles = change < 1e-3 * (1.0 + far.abs()) && change <= 0.5 * (middle - near).abs() + 1e-7;
    if !settles {
        return None;
    }
    // Coming in from afar, a curve leaves its asymptote gently, and a straight piece abruptly.
    let inwards = (0..160).map(|step| side * FAR * 0.9f64.powi(step));
    let strays = inwards.map(|x| (f.at(x) - slope * x - far).abs() / (1.0 + far.abs()));
    let first = strays.into_iter().find(|stray| stray.is_nan() || *stray > 1e-8)?;
    (first < 1e-3).then_some((slope, far))
}
