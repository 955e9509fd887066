//! A plot on the page: its layout, its answer to the pointer, and its gestures.

use std::sync::OnceLock;

use radicand_icons::note::{Embed, Note, Position};
use radicand_icons::page::{EmbedContext, EmbedLayout, EmbedView, Gesture};
use radicand_model::Expr;
use radicand_views::{Formula, FormulaOptions, Path, Point, Port, Rect, Stroke};

use crate::analysis::{Feature, FeatureKind};
use crate::figure::{Figure, disc, shape};
use crate::names::Names;
use crate::view::Place;
use crate::{Plot, PlotError, exact, fence};

/// How near the pointer must come to a marked point, in ems.
const REACH: f32 = 0.7;

pub(crate) struct PlotView;

impl EmbedView for PlotView {
    fn layout(&self, context: &EmbedContext) -> Box<dyn EmbedLayout> {
        let formulas = &context.embed.formulas;
        let plot = Plot::of(
            context.embed,
            Names::at(context.note, context.at, formulas, context.registry),
        );
        let figure = Figure::new(&plot, context.theme, context.width, context.formulas);
        let coordinates = figure.features.iter().map(|_| OnceLock::new()).collect();
        Box::new(PlotLayout {
            fingerprint: plot.names.fingerprint(formulas),
            plot,
            figure,
            coordinates,
        })
    }
}

struct PlotLayout {
    plot: Plot,
    figure: Figure,
    fingerprint: Vec<Result<Expr, PlotError>>,
    /// Those of each feature, worked out when the pointer first comes to it.
    coordinates: Vec<OnceLock<Formula>>,
}

impl PlotLayout {
    fn paint_coordinates(&self, port: &mut dyn Port, origin: Point, index: usize) {
        let (figure, theme) = (&self.figure, &self.figure.theme);
        let (feature, size) = (&figure.features[index], theme.font_size);
        let formula = self.coordinates[index].get_or_init(|| {
            Formula::new(
                &exact::coordinates(&self.plot, feature),
                &FormulaOptions::new(0.9 * size, false),
            )
        });
        let name = shape(name(feature.kind), 0.85 * size, false);
        let indent = name.width() + 0.5 * size;
        let content =
            Rect::new(0.0, -formula.ascent(), indent + formula.width(), formula.descent());
        let card = content.inflate(0.5 * size, 0.35 * size);
        let centre = figure.point(feature.place);
        let left = (centre.x - card.width() / 2.0).min(figure.width - card.width()).max(0.0);
        let above = centre.y - 0.6 * size - card.height();
        let top = if above > 0.0 { above } else { centre.y + 0.6 * size };
        let pen = origin + Point::new(left, top) - card.origin();
        let outline = Path::rounded_rect(card.translate(pen), 0.3 * size);
        port.fill(&disc(origin + centre, 0.3 * size), theme.curve(feature.curve));
        port.fill(&outline, theme.background);
        port.stroke(&outline, &Stroke::new(0.75, theme.muted));
        name.draw(port, pen, theme.muted);
        formula.draw(port, pen + Point::new(indent, 0.0), &theme.ink());
    }
}

fn name(kind: FeatureKind) -> &'static str {
    match kind {
        FeatureKind::Point => "point",
        FeatureKind::Root => "root",
        FeatureKind::Maximum => "maximum",
        FeatureKind::Minimum => "minimum",
        FeatureKind::Intersection(_) => "intersection",
        FeatureKind::Intercept => "intercept",
    }
}

impl EmbedLayout for PlotLayout {
    fn height(&self) -> f32 {
        self.figure.height
    }

    fn formula_origin(&self, index: usize) -> Point {
        self.figure.legend[index]
    }

    fn paint(&self, port: &mut dyn Port, origin: Point, hovered: Option<usize>) {
        self.figure.paint(port, origin);
        if let Some(index) = hovered {
            self.paint_coordinates(port, origin, index);
        }
    }

    fn part_at(&self, point: Point) -> Option<usize> {
        let distances = self
            .figure
            .features
            .iter()
            .map(|feature| self.figure.point(feature.place).distance(point));
        let (index, distance) = distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
        (distance < REACH * self.figure.theme.font_size).then_some(index)
    }

    fn parts(&self) -> Vec<(String, Expr)> {
        let mut features: Vec<_> = self.figure.features.iter().collect();
        features.sort_by(|a, b| a.place.x.total_cmp(&b.place.x));
        let part = |feature: &Feature| {
            (name(feature.kind).into(), exact::coordinates(&self.plot, feature))
        };
        features.into_iter().map(part).collect()
    }

    fn takes_gestures_at(&self, point: Point) -> bool {
        self.figure.area.contains(point)
    }

    fn after(&self, gesture: Gesture) -> Option<Embed> {
        let place = |point: Point| Place { x: point.x.into(), y: point.y.into() };
        let frame = &self.figure.frame;
        let view = match gesture {
            Gesture::Drag(by) if by != Point::ZERO => Some(frame.panned(place(by))),
            Gesture::Zoom { at, factor } => {
                Some(frame.zoomed(factor.into(), place(at - self.figure.area.origin())))
            }
            Gesture::Reset => None,
            _ => return None,
        };
        let embed = fence::with_view(&self.plot.embed, view);
        (view.is_none_or(|view| view.is_viewable()) && embed != self.plot.embed).then_some(embed)
    }

    fn is_current(&self, note: &Note, at: Position) -> bool {
        let formulas = &self.plot.embed.formulas;
        Names::at(note, at, formulas, &self.plot.names.registry).fingerprint(formulas)
            == self.fingerprint
    }
}
