//! A plot as shapes at their places, which every output draws.

use radicand_icons::page::Theme;
use radicand_model::Expr;
use radicand_views::{
    Color, Family, Formula, Path, Point, Port, Rect, ShapedText, Stroke, Typeface,
};

use crate::Plot;
use crate::analysis::{self, Feature, FeatureKind, Trace};
use crate::curve::Curve;
use crate::data::Data;
use crate::ticks::{Tick, ticks};
use crate::view::{Frame, Place};

/// The frame's width over its height. It is fixed, so a circle stays round in any column.
pub(crate) const ASPECT: f64 = 1.6;
/// In ems: the room for the labels at the left, and the size of labels.
const LEFT_MARGIN: f32 = 2.5;
const LABEL_SIZE: f32 = 0.74;
const CURVE_WIDTH: f32 = 0.115;
pub(crate) const AREA_OPACITY: u8 = 44;
/// Points that would move a line by less than this many points are left out.
const FLATNESS: f64 = 0.03;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

pub(crate) enum Shape {
    /// An upright or level line, which a raster keeps sharp.
    Rule(Rect, Color),
    Line(Vec<Point>, Stroke),
    /// Outlines filled together.
    Area(Vec<Vec<Point>>, Color),
    Dot {
        centre: Point,
        radius: f32,
        color: Color,
    },
    /// Text by a point of its baseline.
    Label {
        text: String,
        at: Point,
        anchor: Anchor,
        size: f32,
        color: Color,
        is_number: bool,
    },
    /// A formula that is no part of the note, by its origin.
    Formula {
        expr: Expr,
        formula: Box<Formula>,
        at: Point,
    },
}

pub(crate) struct Figure {
    pub width: f32,
    pub height: f32,
    /// Where the view is drawn.
    pub area: Rect,
    pub frame: Frame,
    pub shapes: Vec<Shape>,
    /// The origin of each formula.
    pub legend: Vec<Point>,
    /// The marked points. Their curves are counted among all the formulas.
    pub features: Vec<Feature>,
    pub theme: Theme,
}

impl Figure {
    pub fn new(plot: &Plot, theme: &Theme, width: f32, formulas: &[Formula]) -> Figure {
        let size = theme.font_size;
        let inner = (width - (LEFT_MARGIN + 0.8) * size).max(size);
        let area = Rect::sized(LEFT_MARGIN * size, 0.4 * size, inner, inner / ASPECT as f32);
        let mut figure = Figure {
            width,
            height: 0.0,
            area,
            frame: Frame {
                view: plot.view,
                width: area.width().into(),
                height: area.height().into(),
            },
            shapes: Vec::new(),
            legend: Vec::new(),
            features: Vec::new(),
            theme: theme.clone(),
        };
        figure.add_upper_label(plot);
        let (indices, curves): (Vec<usize>, Vec<&Curve>) = plot
            .curves
            .iter()
            .enumerate()
            .filter_map(|(index, curve)| Some((index, curve.as_ref().ok()?)))
            .unzip();
        let (traces, features) = analysis::trace(&curves, &figure.frame);
        figure.add_axes(curves.iter().any(|curve| analysis::has_period_in_pi(curve)));
        for (trace, &index) in traces.iter().zip(&indices) {
            figure.add_surroundings(trace, theme.curve(index));
        }
        for (trace, &index) in traces.iter().zip(&indices) {
            figure.add_lines(&trace.lines, figure.pen(index));
            figure.add_lines(&trace.open_edges, figure.pen(index).dashed(0.4 * size, 0.3 * size));
        }
        for (curve, &index) in curves.iter().zip(&indices) {
            curve.data().into_iter().for_each(|data| figure.add_points(data, theme.curve(index)));
        }
        for feature in features {
            let kind = match feature.kind {
                FeatureKind::Intersection(other) => FeatureKind::Intersection(indices[other]),
                kind => kind,
            };
            figure.add_mark(Feature { kind, curve: indices[feature.curve], ..feature });
        }
        figure.add_legend(plot, formulas);
        figure
    }

    pub fn point(&self, place: Place) -> Point {
        let Place { x, y } = self.frame.project(place);
        self.area.origin() + Point::new(x as f32, y as f32)
    }

    pub fn pen(&self, curve: usize) -> Stroke {
        Stroke::new(CURVE_WIDTH * self.theme.font_size, self.theme.curve(curve))
    }

    fn add_axes(&mut self, in_pi: bool) {
        let (area, view, size) = (self.area, self.frame.view, self.theme.font_size);
        let (faint, muted) = (self.theme.background.mix(self.theme.rule, 0.55), self.theme.muted);
        let upright =
            |x: f32, color| Shape::Rule(Rect::new(x - 0.3, area.top, x + 0.3, area.bottom), color);
        let level =
            |y: f32, color| Shape::Rule(Rect::new(area.left, y - 0.3, area.right, y + 0.3), color);
        let label = |text, at, anchor, size| Shape::Label {
            text,
            at,
            anchor,
            size,
            color: muted,
            is_number: true,
        };
        let widest = |ticks: &[Tick]| {
            let widths =
                ticks.iter().map(|tick| shape(&tick.label, LABEL_SIZE * size, true).width());
            widths.fold(1.0, f32::max)
        };
        let mut across = ticks(view.x, f64::from(area.width() / (3.8 * size)), in_pi);
        if across.len() as f32 * (widest(&across) + size) > area.width() {
            across = ticks(view.x, f64::from(area.width() / (1.6 * widest(&across) + size)), in_pi);
        }
        for tick in across {
            let x = self.point(Place { x: tick.value, y: 0.0 }).x;
            let foot = Point::new(x, area.bottom + 1.0 * size);
            self.shapes.extend([
                upright(x, faint),
                label(tick.label, foot, Anchor::Middle, LABEL_SIZE * size),
            ]);
        }
        let up = ticks(view.y, f64::from(area.height() / (3.8 * size)), false);
        let fitted = LABEL_SIZE * size * ((LEFT_MARGIN - 0.3) * size / widest(&up)).min(1.0);
        for tick in up {
            let y = self.point(Place { x: 0.0, y: tick.value }).y;
            let foot = Point::new(area.left - 0.35 * size, y + 0.33 * fitted);
            self.shapes.extend([level(y, faint), label(tick.label, foot, Anchor::End, fitted)]);
        }
        let (origin, rule) = (self.point(Place::default()), self.theme.rule);
        self.shapes.extend([upright(area.left, rule), upright(area.right, rule)]);
        self.shapes.extend([level(area.top, rule), level(area.bottom, rule)]);
        self.shapes.extend(view.x.contains(0.0).then(|| upright(origin.x, muted)));
        self.shapes.extend(view.y.contains(0.0).then(|| level(origin.y, muted)));
    }

    /// What lies under all the curves: a region's area, and asymptotes.
    fn add_surroundings(&mut self, trace: &Trace, color: Color) {
        if !trace.area.is_empty() {
            let outlines = trace.area.iter().map(|outline| self.points(outline)).collect();
            self.shapes.push(Shape::Area(outlines, color.with_alpha(AREA_OPACITY)));
        }
        let size = self.theme.font_size;
        let pen = Stroke::new(0.065 * size, color.with_alpha(190)).dashed(0.36 * size, 0.27 * size);
        self.add_lines(&trace.asymptotes, pen);
    }

    fn add_lines(&mut self, lines: &[Vec<Place>], pen: Stroke) {
        for line in lines {
            let points = self.points(line);
            // The lone values of `x^x` left of zero would be specks wherever a sample met one.
            if points.iter().any(|point| f64::from(point.distance(points[0])) > FLATNESS) {
                self.shapes.push(Shape::Line(points, pen));
            }
        }
    }

    fn points(&self, line: &[Place]) -> Vec<Point> {
        let projected: Vec<_> = line.iter().map(|&place| self.frame.project(place)).collect();
        let point = |place: Place| self.area.origin() + Point::new(place.x as f32, place.y as f32);
        thinned(&projected).into_iter().map(point).collect()
    }

    /// The points in view, each with bars for its uncertainty.
    fn add_points(&mut self, data: &Data, color: Color) {
        let size = self.theme.font_size;
        for &(at, off) in &data.points {
            for (x, y) in [(off.x, 0.0), (0.0, off.y)].into_iter().filter(|bar| *bar != (0.0, 0.0))
            {
                let ends = [-1.0, 1.0].map(|side| Place { x: at.x + side * x, y: at.y + side * y });
                self.add_lines(&self.frame.clip(&ends), Stroke::new(0.065 * size, color));
            }
            if self.frame.view.contains(at) {
                self.shapes.push(Shape::Dot { centre: self.point(at), radius: 0.24 * size, color });
            }
        }
    }

    fn add_mark(&mut self, feature: Feature) {
        let (centre, size) = (self.point(feature.place), self.theme.font_size);
        let color = match feature.kind {
            FeatureKind::Intersection(_) => self.theme.text,
            _ => self.theme.curve(feature.curve),
        };
        // Marks are solid, since a ring would say that the point is left out of the curve.
        let radius = size * if feature.kind == FeatureKind::Point { 0.27 } else { 0.19 };
        self.shapes.push(Shape::Dot { centre, radius, color });
        self.features.push(feature);
    }

    pub fn paint(&self, port: &mut dyn Port, origin: Point) {
        for drawn in &self.shapes {
            match drawn {
                Shape::Rule(rect, color) => port.rule(rect.translate(origin), *color),
                Shape::Line(points, pen) => {
                    port.stroke(&Path::polyline(points.iter().map(|&p| p + origin)), pen)
                }
                Shape::Area(outlines, color) => {
                    let mut path = Path::default();
                    for (first, rest) in outlines.iter().filter_map(|outline| outline.split_first())
                    {
                        path.move_to(*first + origin);
                        rest.iter().for_each(|&point| path.line_to(point + origin));
                        path.close();
                    }
                    port.fill(&path, *color);
                }
                Shape::Dot { centre, radius, color } => {
                    port.fill(&disc(*centre + origin, *radius), *color)
                }
                Shape::Formula { formula, at, .. } => {
                    formula.draw(port, *at + origin, &self.theme.ink())
                }
                Shape::Label { text, at, anchor, size, color, is_number } => {
                    let text = shape(text, *size, *is_number);
                    let shift = match anchor {
                        Anchor::Start => 0.0,
                        Anchor::Middle => text.width() / 2.0,
                        Anchor::End => text.width(),
                    };
                    text.draw(port, *at + origin - Point::new(shift, 0.0), *color);
                }
            }
        }
    }
}

pub(crate) fn disc(centre: Point, radius: f32) -> Path {
    Path::ellipse(Rect::sized(centre.x, centre.y, 0.0, 0.0).inflate(radius, radius))
}

/// Numbers are upright, and remarks italic.
pub(crate) fn shape(text: &str, size: f32, is_number: bool) -> ShapedText {
    ShapedText::new(text, Typeface { italic: !is_number, ..Typeface::new(Family::Serif) }, size)
}

/// `line` without the points that lie on the way between their neighbours.
fn thinned(line: &[Place]) -> Vec<Place> {
    const LONGEST_RUN: usize = 24;
    let mut kept: Vec<_> = line.first().copied().into_iter().collect();
    let mut start = 0;
    for end in 2..line.len() {
        let (a, b) = (line[start], line[end]);
        let strays = |p: &Place| {
            let along = ((p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y))
                / a.distance(b).powi(2).max(1e-12);
            p.distance(a.towards(b, along.clamp(0.0, 1.0))) > FLATNESS
        };
        if end - start > LONGEST_RUN || line[start + 1..end].iter().any(strays) {
            start = end - 1;
            kept.push(line[start]);
        }
    }
    kept.extend(line.last());
    kept
}
