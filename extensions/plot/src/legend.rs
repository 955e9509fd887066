//! What a figure says in words and formulas: its legend and the labels of its axes.

use radicand_model::Expr;
use radicand_views::{Formula, FormulaOptions, Point, Rect};

use crate::Plot;
use crate::curve::Curve;
use crate::figure::{AREA_OPACITY, Anchor, Figure, Shape, shape};

/// The size of an axis's label and of a fit's numbers, in ems.
const CAPTION_SIZE: f32 = 0.85;

impl Figure {
    fn typeset(&self, expr: &Expr) -> Formula {
        Formula::new(expr, &FormulaOptions::new(CAPTION_SIZE * self.theme.font_size, false))
    }

    /// Puts `expr` on a line of its own under all else, at the `left` that its width gives.
    fn add_caption(&mut self, expr: Expr, left: impl FnOnce(f32) -> f32) {
        let formula = self.typeset(&expr);
        let baseline = self.height + 0.25 * self.theme.font_size + formula.ascent();
        self.height = baseline + formula.descent();
        self.shapes.push(Shape::Formula {
            at: Point::new(left(formula.width()), baseline),
            expr,
            formula: formula.into(),
        });
    }

    /// Puts the label of the vertical axis above it, where it needs no turning.
    pub fn add_upper_label(&mut self, plot: &Plot) {
        if let Some(label) = plot.axes.label(1) {
            self.add_caption(label, |_| 0.0);
            self.area =
                self.area.translate(Point::new(0.0, self.height + 0.2 * self.theme.font_size));
        }
    }

    /// Sets the formulas side by side under the frame, each after a sample of its curve.
    pub fn add_legend(&mut self, plot: &Plot, formulas: &[Formula]) {
        let size = self.theme.font_size;
        let complaint = |index: usize| {
            let error =
                plot.curves[index].as_ref().err().filter(|_| !plot.embed.formulas[index].is_hole());
            error.map(|error| error.to_string())
        };
        let fit = |index: usize| plot.curves[index].as_ref().ok()?.data()?.fit.as_ref();
        let mut rows: Vec<Vec<(usize, f32)>> = Vec::new();
        let mut pen = f32::INFINITY;
        for (index, formula) in formulas.iter().enumerate() {
            let note = complaint(index)
                .map_or(0.0, |text| shape(&text, 0.85 * size, false).width() + size);
            let width = 1.6 * size + formula.bounds().width() + note;
            if pen + width > self.area.right || fit(index).is_some() {
                rows.push(Vec::new());
                pen = self.area.left;
            }
            rows.last_mut().into_iter().for_each(|row| row.push((index, pen)));
            pen += width + 1.6 * size;
        }
        self.height = self.area.bottom + 1.4 * size;
        let area = self.area;
        if let Some(label) = plot.axes.label(0) {
            self.add_caption(label, |width| area.left + (area.width() - width) / 2.0);
        }
        for row in rows {
            let bounds = row.iter().map(|(index, _)| formulas[*index].bounds());
            let extent = bounds.fold(Rect::new(0.0, -0.75 * size, 0.0, 0.25 * size), Rect::union);
            let baseline = self.height + 0.4 * size - extent.top;
            self.height = baseline + extent.bottom;
            for &(index, left) in &row {
                self.add_sample(
                    plot.curves[index].as_ref().ok(),
                    index,
                    Point::new(left, baseline - 0.25 * size),
                );
                self.legend.push(Point::new(left + 1.6 * size, baseline));
                if let Some(text) = complaint(index) {
                    let mut at =
                        Point::new(left + 2.6 * size + formulas[index].bounds().width(), baseline);
                    if at.x + shape(&text, 0.85 * size, false).width() > self.width {
                        self.height += 1.2 * size;
                        at = Point::new(left + 1.6 * size, self.height - 0.25 * size);
                    }
                    let (size, color) = (0.85 * size, self.theme.error);
                    self.shapes.push(Shape::Label {
                        text,
                        at,
                        anchor: Anchor::Start,
                        size,
                        color,
                        is_number: false,
                    });
                }
            }
            for (index, left) in row {
                if let Some(fit) = fit(index) {
                    self.add_caption(plot.axes.caption(fit), |width| {
                        (left + 1.6 * size).min(area.right - width).max(0.0)
                    });
                }
            }
        }
    }

    fn add_sample(&mut self, curve: Option<&Curve>, index: usize, start: Point) {
        let (size, color) = (self.theme.font_size, self.theme.curve(index));
        let at = |x: f32, y: f32| start + Point::new(x * size, y * size);
        self.shapes.push(match curve {
            Some(Curve::Point { .. } | Curve::Data(_)) => {
                Shape::Dot { centre: at(0.6, 0.0), radius: 0.27 * size, color }
            }
            Some(Curve::Region { .. }) => {
                let corners = vec![at(0.0, -0.35), at(1.15, -0.35), at(1.15, 0.35), at(0.0, 0.35)];
                Shape::Area(vec![corners], color.with_alpha(2 * AREA_OPACITY))
            }
            _ => Shape::Line(vec![start, at(1.15, 0.0)], self.pen(index)),
        });
    }
}
