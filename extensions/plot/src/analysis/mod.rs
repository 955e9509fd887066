//! Everything numeric about a plot: its sampled lines, marked points, asymptotes and first view.

mod asymptote;
mod contour;
mod features;
mod first_view;
mod sample;
mod survey;

pub(crate) use features::{Feature, FeatureKind};
pub(crate) use first_view::{first_view, has_period_in_pi};

use self::survey::Survey;
use crate::curve::Curve;
use crate::view::{Frame, Place};

/// What is drawn for one curve, in the plane's coordinates and clipped to the view.
#[derive(Default)]
pub(crate) struct Trace {
    pub lines: Vec<Vec<Place>>,
    /// The edges of a region that are not part of it.
    pub open_edges: Vec<Vec<Place>>,
    /// Closed outlines, with holes running the other way.
    pub area: Vec<Vec<Place>>,
    pub asymptotes: Vec<Vec<Place>>,
}

/// The traces of curves in a frame, and their marked points.
pub(crate) fn trace(curves: &[&Curve], frame: &Frame) -> (Vec<Trace>, Vec<Feature>) {
    let surveys: Vec<_> =
        curves.iter().map(|curve| Survey::of_curve(curve, frame.view.x)).collect();
    let traces: Vec<_> = curves
        .iter()
        .zip(&surveys)
        .map(|(curve, survey)| trace_one(curve, survey, frame))
        .collect();
    let features = features::find(curves, &surveys, &traces, frame);
    (traces, features)
}

fn trace_one(curve: &Curve, survey: &Survey, frame: &Frame) -> Trace {
    let mut trace = Trace::default();
    if let Some((track, range)) = curve.track(frame.view.x) {
        trace.lines = frame.clip(&sample::sample(track, range, &survey.poles, frame));
    }
    match curve {
        Curve::Explicit { track, .. } => {
            trace.asymptotes = asymptote::lines(&track.y, &survey.poles, frame);
        }
        Curve::Implicit { field, .. } => {
            for outline in contour::outlines(field, frame) {
                trace.lines.extend(contour::runs(&outline, |_| true));
            }
        }
        Curve::Region { field, bounds } => {
            let is_open = |place: Place| {
                let excess = |program: &crate::Program| program.at_point(place.x, place.y).abs();
                let nearest = bounds.iter().min_by(|a, b| excess(&a.0).total_cmp(&excess(&b.0)));
                nearest.is_some_and(|(_, strict)| *strict)
            };
            for outline in contour::outlines(field, frame) {
                trace.lines.extend(contour::runs(&outline, |place| !is_open(place)));
                trace.open_edges.extend(contour::runs(&outline, is_open));
                trace.area.push(outline.iter().map(|crossing| crossing.place).collect());
            }
        }
        Curve::Data(data) => trace.lines = frame.clip(&data.line(frame.view.x).unwrap_or_default()),
        Curve::Parametric { .. } | Curve::Point { .. } => {}
    }
    trace
}
