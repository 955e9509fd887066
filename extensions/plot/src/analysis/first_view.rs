//! The view that shows what matters about some curves.

use std::f64::consts::PI;

use super::survey::{STEPS, Survey};
use super::{contour, features};
use crate::compile::Program;
use crate::curve::Curve;
use crate::data;
use crate::view::{Frame, Interval, Place, View};

/// How far from the origin to look for something to show, nearest first.
const REACHES: [f64; 4] = [12.0, 120.0, 1200.0, 1.2e5];
const PLAIN_WIDTH: f64 = 8.0;
const MIN_PERIOD: f64 = 1e-6;
const MARGIN: f64 = 1.2;
/// Of a graph with no end of landmarks, this many around the origin are shown.
const MAX_LANDMARKS: usize = 12;

/// `aspect` is the frame's width over its height.
pub(crate) fn first_view(curves: &[&Curve], aspect: f64) -> View {
    if let Some(view) = data::view_of(curves.iter().filter_map(|curve| curve.data())) {
        return view;
    }
    let graphs: Vec<_> =
        curves.iter().copied().filter(|c| matches!(c, Curve::Explicit { .. })).collect();
    let mut shapes: Vec<_> = curves.iter().flat_map(|curve| extent(curve)).collect();
    let plain =
        true_to_scale(Interval::around(0.0, PLAIN_WIDTH), Interval::around(0.0, 0.0), aspect);
    let view = if !shapes.is_empty() {
        for graph in &graphs {
            let survey = Survey::of_curve(graph, Interval::around(0.0, PLAIN_WIDTH));
            let xs = [survey.zeros, survey.maxima, survey.minima].concat();
            let places = graph.track(plain.x).map(|(track, _)| track.map(&xs)).unwrap_or_default();
            shapes.extend(places.into_iter().filter(|place| plain.contains(*place)));
        }
        let span =
            |of: fn(&Place) -> f64| Interval::spanning(shapes.iter().map(of)).map(with_origin);
        let spans = span(|place| place.x).zip(span(|place| place.y));
        spans.map(|(x, y)| true_to_scale(x.scaled(MARGIN, 0.5), y.scaled(MARGIN, 0.5), aspect))
    } else if graphs.is_empty() {
        None
    } else {
        let x = horizontal(&graphs);
        vertical(&graphs, x).map(|y| {
            let even = true_to_scale(x, y, aspect);
            let has_ends = graphs.iter().any(|graph| Survey::of_curve(graph, x).ends.len() > 1);
            if has_ends && even.x.length() * even.y.length() < 2.0 * x.length() * y.length() {
                even
            } else {
                View { x, y }
            }
        })
    };
    view.filter(View::is_viewable).unwrap_or(plain)
}

/// Whether the horizontal axis is best counted in π.
pub(crate) fn has_period_in_pi(curve: &Curve) -> bool {
    let Curve::Explicit { track, is_trigonometric: true, .. } = curve else { return false };
    period(&track.y, PI).is_some() || period(&track.y, 1.0).is_none()
}

/// The shortest period that is a simple multiple of `unit`.
fn period(f: &Program, unit: f64) -> Option<f64> {
    let xs = [0.131_72, 0.713_49, 1.374_11, 2.938_57, 4.612_93, -3.307_61];
    let values = xs.map(|x| f.at(x));
    let repeats = |period: &f64| {
        let same = |(x, y): (&f64, &f64)| {
            let later = f.at(x + period);
            (later - y).abs() < 1e-9 * (1.0 + y.abs()) || (later.is_nan() && y.is_nan())
        };
        xs.iter().zip(&values).all(same)
    };
    let parts = (2..=24).rev().map(|parts| 2.0 / f64::from(parts));
    let varies = values.iter().any(|y| {
        y.is_finite() && (y - values[0]).abs() > 1e-9 || values[0].is_nan() && y.is_finite()
    });
    let multiples = parts.chain((1..=12).map(|n| 2.0 * f64::from(n)));
    let mut period = multiples.map(|n| n * unit).find(repeats).filter(|_| varies)?;
    // A fast wave such as `sin 100πt` repeats many times within that.
    let shorter = |period: f64| (2..100).map(|parts| period / f64::from(parts)).find(repeats);
    while let Some(part) = shorter(period).filter(|&part| part > MIN_PERIOD) {
        period = part;
    }
    Some(period)
}

fn true_to_scale(x: Interval, y: Interval, aspect: f64) -> View {
    let width = x.length().max(y.length() * aspect);
    View { x: Interval::around(x.at(0.5), width), y: Interval::around(y.at(0.5), width / aspect) }
}

/// Takes in zero, unless that would shrink the rest to less than a third.
fn with_origin(range: Interval) -> Interval {
    let wider = Interval::new(range.start.min(0.0), range.end.max(0.0));
    if wider.length() <= 3.0 * range.length() || range.length() == 0.0 { wider } else { range }
}

/// Points that a view of a curve other than a graph should hold. An unbounded curve has few.
fn extent(curve: &Curve) -> Vec<Place> {
    match curve {
        Curve::Explicit { .. } | Curve::Data(_) => Vec::new(),
        Curve::Point { place, .. } => vec![*place],
        Curve::Parametric { track, range } => {
            let mut places = track.map(&range.grid(STEPS));
            places.retain(|place| place.is_finite());
            let reach = quantile(places.iter().map(|p| p.x.hypot(p.y)).collect(), 0.75);
            places.retain(|place| place.x.hypot(place.y) <= 3.0 * reach);
            places
        }
        Curve::Implicit { field, .. } | Curve::Region { field, .. } => outline_extent(field),
    }
}

fn outline_extent(field: &Program) -> Vec<Place> {
    let within = |reach: f64| -> Vec<Place> {
        let range = Interval::around(0.0, 2.0 * reach);
        let frame = Frame { view: View { x: range, y: range }, width: 300.0, height: 300.0 };
        let outlines = contour::outlines(field, &frame);
        outlines.iter().flat_map(|outline| contour::runs(outline, |_| true)).flatten().collect()
    };
    let mut unbounded = Vec::new();
    for reach in REACHES.into_iter().chain([1.2, 0.12]) {
        let mut places = within(reach);
        let farthest = places.iter().map(|p| p.x.abs().max(p.y.abs())).fold(0.0, f64::max);
        if !places.is_empty() && farthest < 0.95 * reach {
            // A closer look finds the extremes of a small curve.
            places.extend(within(1.5 * farthest));
            return places;
        }
        if unbounded.is_empty() {
            let nearest = places.iter().map(|p| p.x.hypot(p.y)).fold(f64::INFINITY, f64::min);
            let shown = (2.0 * nearest).max(PLAIN_WIDTH / 3.0);
            places.retain(|place| place.x.hypot(place.y) <= shown);
            unbounded = places;
        } else if reach >= REACHES[2] {
            break;
        }
    }
    unbounded
}

fn horizontal(graphs: &[&Curve]) -> Interval {
    let ends = graphs.iter().filter_map(|graph| match graph {
        Curve::Explicit { focus, .. } => focus.map(|range| [range.start, range.end]),
        _ => None,
    });
    if let Some(range) = Interval::spanning(ends.flatten()) {
        return range;
    }
    let periodic = graphs.iter().filter_map(|graph| {
        let Curve::Explicit { track, is_trigonometric, .. } = graph else { return None };
        match period(&track.y, PI).or_else(|| period(&track.y, 1.0)) {
            Some(period) => Some(2.0 * period.max((3.0 * period).min(1.5 * PI))),
            None => is_trigonometric.then_some(8.0 * PI),
        }
    });
    if let Some(width) = periodic.reduce(f64::max) {
        return Interval::around(0.0, width * 1.05);
    }
    let mut landmarks = Vec::new();
    let mut is_bounded = true;
    for (index, graph) in graphs.iter().enumerate() {
        let mut own = Vec::new();
        for reach in REACHES {
            let range = Interval::around(0.0, 2.0 * reach);
            let survey = Survey::of_curve(graph, range);
            let mut found =
                [survey.zeros, survey.maxima, survey.minima, survey.poles, survey.ends].concat();
            for other in &graphs[..index] {
                found.extend(features::intersections(graph, other, &[], range).iter().map(|p| p.x));
            }
            // Beyond the second reach, only a graph with nothing nearer is followed.
            if own.is_empty() || (reach <= REACHES[1] && own.len() + found.len() <= MAX_LANDMARKS) {
                own.extend(
                    found.into_iter().filter(|x| {
                        reach < REACHES[2] && x.abs() < 25.0 || !is_overflow(graph, *x)
                    }),
                );
            }
        }
        own.sort_by(|a: &f64, b| a.abs().total_cmp(&b.abs()));
        landmarks.extend(own.into_iter().take(MAX_LANDMARKS));
        is_bounded &= graph.track(Interval::around(0.0, 0.0)).is_some_and(|(track, _)| {
            [-REACHES[3], REACHES[3]].iter().all(|&x| track.y.at(x).is_nan())
        });
    }
    match Interval::spanning(landmarks) {
        Some(span) if span.length() > 1e-3 => {
            let span = with_origin(span);
            // Landmarks about a unit apart are seen best with a few units around them.
            let roomy = (5.0 / span.length()).clamp(1.9, 5.0);
            span.scaled(if is_bounded { MARGIN } else { roomy }, 0.5)
        }
        Some(only) => Interval::around(only.start, PLAIN_WIDTH.max(3.0 * only.start.abs())),
        None => Interval::around(0.0, PLAIN_WIDTH),
    }
}

/// Whether a landmark only shows where doubles run out, as for `exp(x)` near 710.
fn is_overflow(graph: &Curve, x: f64) -> bool {
    let Curve::Explicit { track, .. } = graph else { return false };
    let nearer = track.y.at(x * 0.97).abs();
    !(1e-100..1e100).contains(&nearer) && !nearer.is_nan()
}

fn vertical(graphs: &[&Curve], xs: Interval) -> Option<Interval> {
    let mut heights = Vec::new();
    for graph in graphs {
        let (track, _) = graph.track(xs)?;
        let survey = Survey::of(&track.y, xs);
        let finite = |xs: Interval| -> Vec<f64> {
            track.y.map(&xs.grid(STEPS)).into_iter().filter(|value| value.is_finite()).collect()
        };
        let Some(all) = Interval::spanning(finite(xs)) else { continue };
        // Steep ends and poles would flatten everything else, so they may leave the frame.
        let (bulk, room) = match survey.poles.is_empty() {
            true => ([0.0, 1.0].map(|share| quantile(finite(xs.scaled(0.45, 0.5)), share)), 1.8),
            false => ([0.2, 0.8].map(|share| quantile(finite(xs), share)), 3.2),
        };
        let turns = track.y.map(&[survey.maxima, survey.minima, survey.ends].concat());
        let core = Interval::spanning(bulk.into_iter().chain(turns))?;
        let allowed = core.scaled(room, 0.5);
        let shown = if allowed.length() > 0.0 && all.length() > 1.5 * allowed.length() {
            allowed
        } else {
            all
        };
        heights.extend([all.start.max(shown.start), all.end.min(shown.end)]);
        heights.extend(
            Some(track.y.at(0.0))
                .filter(|&y| xs.contains(0.0) && shown.scaled(2.0, 0.5).contains(y)),
        );
    }
    let span = with_origin(Interval::spanning(heights)?);
    Some(if span.length() > 1e-12 { span.scaled(MARGIN, 0.5) } else { Interval::around(0.0, 2.0) })
}

fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(((values.len() as f64 - 1.0) * share) as usize).copied().unwrap_or(0.0)
}
