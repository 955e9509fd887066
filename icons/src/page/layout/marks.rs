//! How decorations show: wavy lines, signs beside steps, and remarks in words.

use std::ops::Range;

use radicand_views::{Color, Family, Path, Point, Port, Rect, ShapedText, Stroke, Typeface};

use super::SetFormula;
use super::item::Look;
use super::words::Composer;
use crate::page::{DecorationKind, Theme};

const REMARK_SCALE: f32 = 0.68;

/// A decoration at its place in the block.
pub(in crate::page) struct Mark {
    kind: DecorationKind,
    message: String,
    rects: Vec<Rect>,
    /// The square of its sign.
    sign: Option<Rect>,
}

impl Mark {
    /// The marks of a formula that has its place. A step that ends a row of a display has its sign
    /// at `margin`, and any other has a small one over its start.
    pub fn all(formula: &SetFormula, margin: Option<f32>, size: f32) -> Vec<Mark> {
        let place = |rect: Rect| rect.translate(formula.origin);
        let all: Vec<Vec<Rect>> = (formula.decorations.iter())
            .map(|decoration| {
                formula.boxes.span_rects(&decoration.span).into_iter().map(place).collect()
            })
            .collect();
        let mut marks: Vec<Mark> = Vec::new();
        for (decoration, rects) in formula.decorations.iter().zip(all) {
            let has_sign = !matches!(
                decoration.kind,
                DecorationKind::Result | DecorationKind::Error | DecorationKind::Remark
            );
            let sign = rects.first().filter(|_| has_sign).map(|first| match margin {
                Some(margin) => {
                    let mut sign = Rect::sized(
                        margin + 0.3 * size,
                        first.center().y - 0.3 * size,
                        0.6 * size,
                        0.6 * size,
                    );
                    while marks
                        .iter()
                        .any(|mark| mark.sign.is_some_and(|other| other.intersects(sign)))
                    {
                        sign = sign.translate(Point::new(0.75 * size, 0.0));
                    }
                    sign
                }
                None => Rect::sized(
                    first.left - 0.25 * size,
                    first.top - 0.4 * size,
                    0.42 * size,
                    0.42 * size,
                ),
            });
            marks.push(Mark {
                kind: decoration.kind,
                message: match &decoration.doubt {
                    Some(doubt) => format!(
                        "{}. Take the Other Reading for {}.",
                        decoration.message,
                        doubt.declaration()
                    ),
                    None => decoration.message.clone(),
                },
                rects,
                sign,
            });
        }
        marks
    }

    pub fn message_at(&self, point: Point) -> Option<&str> {
        let is_here =
            self.rects.iter().chain(&self.sign).any(|rect| rect.inflate(2.0, 2.0).contains(point));
        Some(self.message.as_str()).filter(|message| is_here && !message.is_empty())
    }

    pub fn paint(&self, port: &mut dyn Port, origin: Point, theme: &Theme) {
        if matches!(self.kind, DecorationKind::Wrong | DecorationKind::Error) {
            for rect in &self.rects {
                wave(port, rect.translate(origin), theme.error);
            }
        }
        let Some(sign) = self.sign.map(|sign| sign.translate(origin)) else { return };
        match self.kind {
            DecorationKind::Confirmed => tick(port, sign, theme.confirmed),
            DecorationKind::Wrong => {
                strokes(port, sign, &[(0.1, 0.1), (0.9, 0.9)], theme.error);
                strokes(port, sign, &[(0.1, 0.9), (0.9, 0.1)], theme.error);
            }
            _ => {
                let typeface = Typeface { bold: true, ..Typeface::default() };
                let foot = Point::new(sign.left + 0.15 * sign.width(), sign.bottom);
                ShapedText::new("?", typeface, 1.5 * sign.height()).draw(port, foot, theme.muted);
            }
        }
    }
}

impl Composer<'_> {
    /// Adds the remarks of the formula that was added last, whose icon has `range`.
    pub(super) fn add_remarks(&mut self, range: Range<usize>, look: Look) {
        let Some(formula) = self.cell.formulas.last().filter(|it| it.edited_width.is_none()) else {
            return;
        };
        let remarks = formula.decorations.iter().filter(|it| it.kind == DecorationKind::Remark);
        let remarks: Vec<_> = remarks.map(|remark| remark.message.as_str()).collect();
        if remarks.is_empty() {
            return;
        }
        let words = format!(" [{}]", remarks.join("; "));
        let text =
            self.fitted(&words, Typeface::new(Family::Sans), REMARK_SCALE * self.manner.size);
        if let Some(last) = self.cell.items.last_mut() {
            last.penalty = last.penalty.min(0.0);
        }
        self.add_label(text, 0.0, range, look);
    }
}

pub(super) fn tick(port: &mut dyn Port, square: Rect, color: Color) {
    strokes(port, square, &[(0.0, 0.55), (0.35, 0.9), (1.0, 0.1)], color);
}

/// A line through points given as shares of `square`.
fn strokes(port: &mut dyn Port, square: Rect, points: &[(f32, f32)], color: Color) {
    let place = |&(x, y): &(f32, f32)| {
        square.origin() + Point::new(x * square.width(), y * square.height())
    };
    port.stroke(
        &Path::polyline(points.iter().map(place)),
        &Stroke::new(0.17 * square.width(), color),
    );
}

fn wave(port: &mut dyn Port, under: Rect, color: Color) {
    const STEP: f32 = 1.8;
    let point = |n: u32| {
        Point::new(under.left + n as f32 * STEP, under.bottom + 1.0 + 1.4 * (n % 2) as f32)
    };
    port.stroke(
        &Path::polyline((0..=(under.width() / STEP) as u32).map(point)),
        &Stroke::new(0.75, color),
    );
}
