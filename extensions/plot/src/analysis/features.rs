//! The points worth marking: roots, turning points, axis crossings and intersections.

use super::Trace;
use super::survey::{STEPS, Survey};
use crate::curve::{Curve, Track};
use crate::view::{Frame, Interval, Place};

/// Marks closer than this, in points, are one mark.
const SAME_MARK: f64 = 1.0;
/// More marks of one sort than this would hide their curve.
const MAX_MARKS: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FeatureKind {
    Point,
    Root,
    Maximum,
    Minimum,
    /// With the curve that has this index.
    Intersection(usize),
    /// Of the vertical axis.
    Intercept,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Feature {
    pub kind: FeatureKind,
    pub curve: usize,
    pub place: Place,
}

pub(super) fn find(
    curves: &[&Curve],
    surveys: &[Survey],
    traces: &[Trace],
    frame: &Frame,
) -> Vec<Feature> {
    let view = frame.view;
    let mut features: Vec<Feature> = Vec::new();
    let mut mark = |kind, curve, mut places: Vec<Place>| {
        places.retain(|place| view.contains(*place));
        for &place in places.iter().filter(|_| places.len() <= MAX_MARKS) {
            let is_here =
                |old: &Feature| frame.project(old.place).distance(frame.project(place)) < SAME_MARK;
            if !features.iter().any(is_here) {
                features.push(Feature { kind, curve, place });
            }
        }
    };
    for (index, (curve, survey)) in curves.iter().zip(surveys).enumerate() {
        let (roots, intercepts) = match curve {
            Curve::Explicit { track, .. } => {
                mark(FeatureKind::Maximum, index, track.map(&survey.maxima));
                mark(FeatureKind::Minimum, index, track.map(&survey.minima));
                (survey.zeros.clone(), vec![track.y.at(0.0)])
            }
            Curve::Parametric { track, range } => {
                let wider = range.scaled(1.0 + 1e-6, 0.5);
                let zeros = |program| Survey::of(program, wider).zeros;
                (track.x.map(&zeros(&track.y)), track.y.map(&zeros(&track.x)))
            }
            Curve::Implicit { field, .. } => (
                zeros(view.x, &|x| field.at_point(x, 0.0)),
                zeros(view.y, &|y| field.at_point(0.0, y)),
            ),
            Curve::Point { place, .. } => {
                mark(FeatureKind::Point, index, vec![*place]);
                continue;
            }
            Curve::Region { .. } | Curve::Data(_) => continue,
        };
        mark(FeatureKind::Root, index, roots.into_iter().map(|x| Place { x, y: 0.0 }).collect());
        mark(
            FeatureKind::Intercept,
            index,
            intercepts.into_iter().map(|y| Place { x: 0.0, y }).collect(),
        );
    }
    for (index, curve) in curves.iter().enumerate() {
        for (other, earlier) in curves[..index].iter().enumerate() {
            let places = intersections(curve, earlier, &traces[index].lines, view.x);
            mark(FeatureKind::Intersection(other), index, places);
        }
    }
    features
}

fn zeros(range: Interval, f: &dyn Fn(f64) -> f64) -> Vec<f64> {
    let ts = range.grid(STEPS);
    Survey::new(f, &ts, &ts.iter().map(|&t| f(t)).collect::<Vec<_>>()).zeros
}

/// Where two curves meet. `lines` are those drawn for the first.
pub(super) fn intersections(
    a: &Curve,
    b: &Curve,
    lines: &[Vec<Place>],
    xs: Interval,
) -> Vec<Place> {
    match (a, b) {
        (Curve::Implicit { field: a, .. }, Curve::Implicit { field: b, .. }) => {
            let both = |x, y| Place { x: a.at_point(x, y), y: b.at_point(x, y) };
            let is_below = |place: Place| b.at_point(place.x, place.y) < 0.0;
            let segments = lines.iter().flat_map(|line| line.windows(2));
            let crossing = segments.filter(|ends| is_below(ends[0]) != is_below(ends[1]));
            crossing
                .take(2 * MAX_MARKS)
                .filter_map(|ends| newton(both, ends[0], xs.length()))
                .collect()
        }
        (Curve::Parametric { track: a, range: s }, Curve::Parametric { track: b, range: t }) => {
            track_crossings(a, *s, b, *t)
        }
        _ => along(a, b, xs).or_else(|| along(b, a, xs)).unwrap_or_default(),
    }
}

/// Follows one curve, looking for where the other's equation holds.
fn along(followed: &Curve, other: &Curve, xs: Interval) -> Option<Vec<Place>> {
    let (track, range) = followed.track(xs)?;
    let (field, is_graph) = match other {
        Curve::Explicit { track, .. } => (&track.y, true),
        Curve::Implicit { field, .. } => (field, false),
        _ => return None,
    };
    let excess = |value: f64, y: f64| if is_graph { value - y } else { value };
    // Curves that coincide differ by rounding, which must not pass for crossings.
    let aside = |share| {
        let Place { x, y } = track.at(range.at(share));
        let y = y + xs.length() / 100.0;
        excess(field.at_point(x, y), y).abs()
    };
    let floor = match is_graph {
        true => 1e-13 * xs.length(),
        false => 1e-11 * [0.13, 0.47, 0.81].map(aside).into_iter().fold(f64::NAN, f64::min),
    };
    let cleaned = |value: f64, y: f64| match excess(value, y) {
        small if small.abs() <= floor.max(8.0 * f64::EPSILON * y.abs()) => 0.0,
        excess => excess,
    };
    let ts = range.grid(STEPS);
    let (xs, ys) = (track.x.map(&ts), track.y.map(&ts));
    let values: Vec<_> =
        field.map_plane(&xs, &ys).into_iter().zip(ys).map(|(v, y)| cleaned(v, y)).collect();
    let at = |t| {
        let Place { x, y } = track.at(t);
        excess(field.at_point(x, y), y)
    };
    Some(track.map(&Survey::new(&at, &ts, &values).zeros))
}

fn track_crossings(a: &Track, s: Interval, b: &Track, t: Interval) -> Vec<Place> {
    const PIECES: usize = 201;
    let (ss, ts) = (s.grid(PIECES), t.grid(PIECES));
    let (first, second) = (a.map(&ss), b.map(&ts));
    let side = |ends: &[Place], p: Place| {
        (ends[1].x - ends[0].x) * (p.y - ends[0].y) - (ends[1].y - ends[0].y) * (p.x - ends[0].x)
    };
    let parts = |p: &[Place], q: &[Place]| side(p, q[0]) * side(p, q[1]) <= 0.0;
    let apart = |s, t| {
        let (p, q) = (a.at(s), b.at(t));
        Place { x: p.x - q.x, y: p.y - q.y }
    };
    let mut starts = Vec::new();
    for (p, &x) in first.windows(2).zip(&ss) {
        let met = second.windows(2).zip(&ts).filter(|(q, _)| parts(p, q) && parts(q, p));
        starts.extend(met.map(|(_, &y)| Place { x, y }));
    }
    let found =
        starts.into_iter().take(2 * MAX_MARKS).filter_map(|start| newton(apart, start, s.length()));
    found.map(|parameters| a.at(parameters.x)).collect()
}

/// A common zero of two functions near `start`, for arguments that vary over about `scale`.
fn newton(f: impl Fn(f64, f64) -> Place, start: Place, scale: f64) -> Option<Place> {
    let (mut at, h) = (start, scale * 1e-8);
    for _ in 0..24 {
        let (value, right, up) = (f(at.x, at.y), f(at.x + h, at.y), f(at.x, at.y + h));
        let [a, b, c, d] = [right.x - value.x, up.x - value.x, right.y - value.y, up.y - value.y];
        let factor = h / (a * d - b * c);
        let (dx, dy) = ((d * value.x - b * value.y) * factor, (a * value.y - c * value.x) * factor);
        at = Place { x: at.x - dx, y: at.y - dy };
        if dx.hypot(dy) < scale * 1e-12 {
            return (at.distance(start) < scale / 20.0).then_some(at);
        }
    }
    None
}
