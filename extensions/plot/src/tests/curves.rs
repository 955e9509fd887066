use std::f64::consts::{FRAC_PI_2, PI};

use super::*;
use crate::analysis::FeatureKind;
use crate::ticks::ticks;
use crate::view::{Interval, Place};

/// Views that put the awkward points on a sample, between two, and far from any.
const VIEWS: [&str; 4] =
    ["-5..5, -4..4", "-4.87..5.31, -10..10", "-6..6, -1.5..1.5", "-31..29.3, -20..20"];

fn trace(formula: &str, view: &str) -> Trace {
    traced_in(&[formula], view).0.remove(0)
}

fn places(trace: &Trace) -> impl Iterator<Item = Place> {
    trace.lines.iter().flatten().copied()
}

fn crosses(trace: &Trace, x: f64) -> bool {
    let side = |line: &[Place], sign: f64| line.iter().any(|place| sign * (place.x - x) > 1e-9);
    trace.lines.iter().any(|line| side(line, -1.0) && side(line, 1.0))
}

fn marked(formulas: &[&str], view: &str) -> Vec<(FeatureKind, f64, f64)> {
    let round = |value: f64| (value * 1e4).round() / 1e4;
    let features = traced_in(formulas, view).1.into_iter();
    features.map(|feature| (feature.kind, round(feature.place.x), round(feature.place.y))).collect()
}

#[test]
fn no_line_crosses_a_pole_and_each_has_an_asymptote() {
    let cases: [(&str, &[f64]); 5] = [
        (r"\frac{1}{x-0.3}", &[0.3]),
        (r"\frac{1}{(x-0.3)^2}", &[0.3]),
        (r"\frac{1}{x}", &[0.0]),
        (r"|\log(x^2)|", &[0.0]),
        (r"\tan x", &[-3.0 * FRAC_PI_2, -FRAC_PI_2, FRAC_PI_2, 3.0 * FRAC_PI_2]),
    ];
    for (formula, poles) in cases {
        for view in VIEWS {
            let trace = trace(formula, view);
            for &pole in poles {
                assert!(!crosses(&trace, pole), "{formula} in {view}");
                let is_there =
                    |line: &Vec<Place>| line.iter().all(|place| (place.x - pole).abs() < 1e-6);
                assert!(trace.asymptotes.iter().any(is_there), "{formula} in {view}");
            }
        }
    }
}

#[test]
fn both_branches_of_a_pole_reach_the_frame() {
    let heights =
        Interval::spanning(places(&trace(r"\frac{1}{x-0.3}", "-5..5, -1000..1000")).map(|p| p.y));
    assert_eq!(heights, Some(Interval::new(-1000.0, 1000.0)));
}

#[test]
fn no_line_crosses_a_jump_and_each_piece_runs_up_to_it() {
    for view in VIEWS {
        let (traces, features) = traced_in(&[r"x-\lfloor x\rfloor"], view);
        assert!((-4..=4).all(|x| !crosses(&traces[0], x.into())), "{view}");
        assert!(traces[0].asymptotes.is_empty());
        assert!(
            features.iter().all(|f| !matches!(f.kind, FeatureKind::Maximum | FeatureKind::Minimum))
        );
        for line in traces[0].lines.iter().filter(|line| line[0].x.abs() < 4.0) {
            assert!(line[0].y < 1e-9 && line[line.len() - 1].y > 1.0 - 1e-9, "{view}");
        }
    }
}

#[test]
fn a_semicircle_reaches_the_axis() {
    for view in VIEWS {
        let trace = trace(r"\sqrt{1-x^2}", view);
        let [line] = &trace.lines[..] else { panic!("{} lines in {view}", trace.lines.len()) };
        for (end, x) in [(line[0], -1.0), (line[line.len() - 1], 1.0)] {
            assert!(end.distance(Place { x, y: 0.0 }) < 1e-6, "{end:?} in {view}");
        }
    }
}

#[test]
fn negative_arguments_have_their_real_values() {
    type Value = fn(f64) -> f64;
    let cases: [(&str, Value); 4] = [
        (r"|\log(x^2)|", |x| (x * x).ln().abs()),
        (r"x^{1/3}", f64::cbrt),
        (r"\sqrt[3]{x}", f64::cbrt),
        (r"x^{\frac{2}{3}}", |x| x.cbrt().powi(2)),
    ];
    for (formula, value) in cases {
        let trace = trace(formula, "-5..-0.1, -9..9");
        assert_eq!(trace.lines.len(), 1, "{formula}");
        assert!(places(&trace).all(|place| (place.y - value(place.x)).abs() < 1e-12), "{formula}");
    }
}

#[test]
fn a_steep_curve_is_not_taken_for_a_jump() {
    for formula in [r"x^{1/3}", r"\tanh(1000x)", r"|x|", r"\sqrt{|x-0.1|}"] {
        for view in VIEWS {
            assert_eq!(trace(formula, view).lines.len(), 1, "{formula} in {view}");
        }
    }
}

#[test]
fn the_expression_is_plotted_and_not_its_simplification() {
    for formula in [r"(\sqrt{x})^2", r"e^{\ln x}", r"\frac{d}{dx}\ln x"] {
        let trace = trace(formula, VIEWS[0]);
        assert!(!trace.lines.is_empty() && places(&trace).all(|place| place.x >= 0.0), "{formula}");
    }
}

#[test]
fn samples_gather_where_the_curve_bends_and_follow_it_closely() {
    let trace = trace(r"e^{-400x^2}", "-5..5, -0.1..1.1");
    let count = |range: Interval| places(&trace).filter(|place| range.contains(place.x)).count();
    assert!(count(Interval::new(-0.1, 0.1)) > 5 * count(Interval::new(3.0, 3.2)));
    for ends in trace.lines[0].windows(2) {
        let middle = ends[0].towards(ends[1], 0.5);
        assert!((middle.y - (-400.0 * middle.x * middle.x).exp()).abs() < 1e-3);
    }
}

#[test]
fn every_way_to_write_a_circle_draws_it() {
    for formula in [r"x^2+y^2=4", r"(2\cos t,2\sin t)", r"r=2", r"x^2+y^2\le4"] {
        let trace = trace(formula, "-4..4, -2.5..2.5");
        assert!(
            places(&trace).all(|place| (place.x.hypot(place.y) - 2.0).abs() < 1e-5),
            "{formula}"
        );
        let length: f64 =
            trace.lines.iter().flat_map(|l| l.windows(2)).map(|e| e[0].distance(e[1])).sum();
        assert!((length - 4.0 * PI).abs() < 1e-2, "{formula}: {length}");
    }
}

#[test]
fn an_implicit_curve_does_not_follow_a_pole() {
    assert!(
        places(&trace(r"\frac{1}{x-0.3}=y", VIEWS[0])).all(|place| (place.x - 0.3).abs() > 0.2)
    );
}

#[test]
fn a_region_has_its_area_and_its_strict_edges_are_open() {
    let trace = trace(r"1<x^2+y^2\le4", "-4..4, -2.5..2.5");
    let signed = |outline: &Vec<Place>| -> f64 {
        outline.iter().zip(outline.iter().cycle().skip(1)).map(|(a, b)| a.x * b.y - a.y * b.x).sum()
    };
    assert!((trace.area.iter().map(signed).sum::<f64>().abs() / 2.0 - 3.0 * PI).abs() < 1e-2);
    assert_eq!((trace.lines.len(), trace.open_edges.len()), (1, 1));
    assert!(trace.open_edges[0].iter().all(|place| place.x.hypot(place.y) < 1.01));
}

#[test]
fn conditions_limit_a_curve() {
    assert!(
        places(&trace(r"x^2,\ 0\le x\le1", VIEWS[0])).all(|place| (0.0..=1.0).contains(&place.x))
    );
    assert!(
        places(&trace(r"(\cos t,\sin t),\ 0\le t\le\pi", VIEWS[0])).all(|place| place.y > -1e-9)
    );
}

#[test]
fn roots_turning_points_and_intersections_are_marked() {
    use FeatureKind::*;
    assert_eq!(
        marked(&[r"x^3-3x+2"], VIEWS[1]),
        [(Maximum, -1.0, 4.0), (Minimum, 1.0, 0.0), (Root, -2.0, 0.0), (Intercept, 0.0, 2.0)]
    );
    let meetings = |formulas| {
        let mut found = marked(formulas, VIEWS[0]);
        found.retain(|feature| feature.0 == Intersection(0));
        found.sort_by(|a, b| (a.1 + a.2).total_cmp(&(b.1 + b.2)));
        found.into_iter().map(|(_, x, y)| (x, y)).collect::<Vec<_>>()
    };
    assert_eq!(meetings(&[r"x^2", r"x+\frac34"]), [(-0.5, 0.25), (1.5, 2.25)]);
    assert_eq!(meetings(&[r"x^2+y^2=2", r"x"]), [(-1.0, -1.0), (1.0, 1.0)]);
    assert_eq!(meetings(&[r"x^2+y^2=2", r"x=1"]), [(1.0, -1.0), (1.0, 1.0)]);
    assert_eq!(meetings(&[r"r=\sqrt2", r"(1,t)"]), [(1.0, -1.0), (1.0, 1.0)]);
    assert_eq!(meetings(&[r"(x+1)^2", r"x^2+2x+1"]), []);
    assert_eq!(meetings(&[r"x^2+y^2=2", r"r=\sqrt2"]), []);
    assert_eq!(marked(&[r"\sin^2x+\cos^2x"], VIEWS[0]), [(Intercept, 0.0, 1.0)]);
    assert_eq!(marked(&[r"\frac1x"], VIEWS[0]), []);
}

#[test]
fn level_and_slanting_asymptotes_are_found_only_where_they_are() {
    let ends = |formula| {
        let mut lines = trace(formula, "-5..5, -9..9").asymptotes;
        lines.retain(|line| line[0].x != line[1].x);
        lines.iter().map(|line| (line[1].y * 100.0).round() / 100.0).collect::<Vec<_>>()
    };
    assert_eq!(ends(r"\arctan x"), [-1.57, 1.57]);
    assert_eq!(ends(r"\frac{x^2+x+1}{x}"), [6.0]);
    assert_eq!(ends(r"1+e^x"), [1.0]);
    for formula in [r"2x+1", r"|x|", r"\sin x", r"\ln(x)", r"\sqrt{x}", r"x^2", r"3"] {
        assert_eq!(ends(formula), [0.0; 0], "{formula}");
    }
}

#[test]
fn a_sine_fills_its_frame_with_ticks_in_pi() {
    let plot = plot(&[r"\sin x"]);
    assert!((1.0..1.3).contains(&plot.view.y.end) && (-1.3..-1.0).contains(&plot.view.y.start));
    assert!(analysis::has_period_in_pi(plot.curves[0].as_ref().unwrap()));
    let labels: Vec<_> = ticks(plot.view.x, 9.0, true).into_iter().map(|tick| tick.label).collect();
    assert_eq!(labels.join(" "), "−2π −3π/2 −π −π/2 0 π/2 π 3π/2 2π");
    assert!(!analysis::has_period_in_pi(
        super::plot(&[r"\sin(\pi x)"]).curves[0].as_ref().unwrap()
    ));
}

#[test]
fn a_fast_wave_is_shown_for_a_few_periods() {
    for (wave, period) in [(r"\sin(100\pi t)", 0.02), (r"\cos 97x", std::f64::consts::TAU / 97.0)] {
        let periods = plot(&[wave]).view.x.length() / period;
        assert!((2.0..8.0).contains(&periods), "{wave}: {periods}");
    }
}

#[test]
fn the_first_view_holds_what_matters_and_little_else() {
    let cases = [
        (r"x^2-50x+600", [(20.0, 0.0), (25.0, -25.0), (30.0, 0.0)], 100.0),
        (r"x^3-x", [(-1.0, 0.0), (0.577, -0.385), (1.0, 0.0)], 6.0),
        (r"\frac{\sin x}{x}", [(0.0, 1.0), (4.5, -0.22), (-7.7, 0.13)], 30.0),
        (r"1<x^2+y^2<4", [(0.0, -2.0), (2.0, 0.0), (0.0, 2.0)], 9.0),
        (r"e^x", [(0.0, 1.0), (1.0, 2.7), (-2.0, 0.1)], 12.0),
        (r"(x-30)^2+y^2=4", [(28.0, 0.0), (32.0, 0.0), (30.0, 2.0)], 12.0),
        (r"r=1+\cos\theta", [(2.0, 0.0), (0.75, 1.29), (-0.25, 0.43)], 6.0),
    ];
    for (formula, points, widest) in cases {
        let view = plot(&[formula]).view;
        assert!(points.iter().all(|&(x, y)| view.contains(Place { x, y })), "{formula}: {view:?}");
        assert!(view.x.length() < widest, "{formula}: {view:?}");
    }
}

#[test]
fn tick_labels_have_just_the_digits_they_need() {
    let labels = |start, end| {
        ticks(Interval::new(start, end), 4.0, false)
            .into_iter()
            .map(|t| t.label)
            .collect::<Vec<_>>()
    };
    assert_eq!(labels(-0.15, 0.31), ["−0.1", "0", "0.1", "0.2", "0.3"]);
    assert_eq!(labels(0.0, 2e7), ["0", "5e6", "1e7", "1.5e7", "2e7"]);
}
