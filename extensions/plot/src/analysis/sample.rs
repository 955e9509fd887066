//! Adaptive sampling of a track. Each round halves the pieces that still bend, in one batch.

use crate::curve::Track;
use crate::view::{Frame, Interval, Place};

/// The first samples are this far apart, in points, on a graph.
const FIRST_SPACING: f64 = 1.5;
/// How far, in points, a line may stray from its curve.
const TOLERANCE: f64 = 0.05;
/// After this many halvings a piece that still bends is searched for a jump.
const ROUNDS: usize = 5;
/// A gap of this many points that no halving closes is a jump.
const JUMP: f64 = 0.25;
/// Enough halvings to exhaust a double.
const SEARCH_ROUNDS: usize = 56;
/// The instructions that refining one curve may take.
const BUDGET: usize = 40_000_000;

#[derive(Clone, Copy)]
struct Sample {
    t: f64,
    place: Place,
}

type Piece = (Sample, Sample);

/// Points along `track`, with a point that is nowhere at each gap, jump and one of `poles`.
pub(super) fn sample(track: &Track, range: Interval, poles: &[f64], frame: &Frame) -> Vec<Place> {
    let evaluate = |ts: Vec<f64>| -> Vec<Sample> {
        track.map(&ts).into_iter().zip(ts).map(|(place, t)| Sample { t, place }).collect()
    };
    let mut samples = evaluate(first_parameters(range, frame));
    samples.retain(|sample| !poles.contains(&sample.t));
    samples.extend(poles.iter().map(|&t| Sample { t, place: Place::NOWHERE }));
    samples.sort_by(|a, b| a.t.total_cmp(&b.t));

    let mut pieces: Vec<Piece> = samples.windows(2).map(|pair| (pair[0], pair[1])).collect();
    pieces.retain(|(a, b)| a.place.is_finite() || b.place.is_finite());
    let mut affordable = BUDGET / (track.x.cost() + track.y.cost());
    for round in 0..ROUNDS + SEARCH_ROUNDS {
        if pieces.is_empty() || pieces.len() > affordable {
            break;
        }
        affordable -= pieces.len();
        let middles = evaluate(pieces.iter().map(|(a, b)| a.t.midpoint(b.t)).collect());
        let mut unsettled = Vec::new();
        for ((a, b), middle) in pieces.into_iter().zip(middles) {
            let halves = [(a, middle), (middle, b)];
            if middle.t == a.t || middle.t == b.t {
                unsettled.push((a, b));
            } else if !(a.place.is_finite() && middle.place.is_finite() && b.place.is_finite()) {
                samples.push(middle);
                let is_open = |(a, b): &Piece| match (a.place.is_finite(), b.place.is_finite()) {
                    (true, true) => round < ROUNDS,
                    (a, b) => a != b,
                };
                unsettled.extend(halves.into_iter().filter(is_open));
            } else if round >= ROUNDS {
                let wider = halves[usize::from(gap(halves[1], frame) > gap(halves[0], frame))];
                unsettled.extend(Some(wider).filter(|piece| gap(*piece, frame) > JUMP));
            } else if bends([a, middle, b], frame) {
                samples.push(middle);
                unsettled.extend(halves);
            }
        }
        pieces = unsettled;
    }
    samples.extend(
        pieces
            .iter()
            .filter(|(a, b)| is_exhausted(a.t, b.t, range))
            .flat_map(|&(a, b)| [a, Sample { t: a.t, place: Place::NOWHERE }, b]),
    );
    samples.sort_by(|a, b| a.t.total_cmp(&b.t));
    samples.into_iter().map(|sample| sample.place).collect()
}

fn is_exhausted(a: f64, b: f64, range: Interval) -> bool {
    b - a <= (range.length() * 1e-15).max(a.abs() * 4.0 * f64::EPSILON)
}

/// Parameters at fixed places whatever the view's offset, so that panning does not shimmer. They
/// are uneven, so that a fast wave does not pass for a slow one.
fn first_parameters(range: Interval, frame: &Frame) -> Vec<f64> {
    let step = range.length() / (frame.width / FIRST_SPACING).max(64.0);
    if step <= 0.0 {
        return vec![range.start];
    }
    let indices = (range.start / step).floor() as i64..=(range.end / step).ceil() as i64;
    let uneven =
        indices.map(|i| (i as f64 + ((i * i.rem_euclid(97)).rem_euclid(97)) as f64 / 200.0) * step);
    let inner = uneven.filter(|&t| range.start < t && t < range.end);
    [range.start].into_iter().chain(inner).chain([range.end]).collect()
}

fn gap((a, b): Piece, frame: &Frame) -> f64 {
    frame.project(a.place).distance(frame.project(b.place))
}

fn bends(samples: [Sample; 3], frame: &Frame) -> bool {
    let points @ [a, middle, b] = samples.map(|sample| frame.project(sample.place));
    let all = |is_beyond: &dyn Fn(&Place) -> bool| points.iter().all(is_beyond);
    let is_hidden = all(&|p| p.y < -frame.height)
        || all(&|p| p.y > 2.0 * frame.height)
        || all(&|p| p.x < -frame.width)
        || all(&|p| p.x > 2.0 * frame.width);
    !is_hidden && middle.distance(a.towards(b, 0.5)) > TOLERANCE
}
