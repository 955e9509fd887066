//! How a node of the chrome is drawn, and the measures of its text and formulas.

use radicand_model::{Expr, Registry};
use radicand_views::{
    Color, Family, Formula, FormulaOptions, Ink, Path, Point, Port, Rect, ShapedText, Stroke,
    Typeface, line_breaks,
};

use super::icons::Icon;

const TEXT_SIZE: f32 = 12.5;
const MATH_SIZE: f32 = 17.0;

/// How far a card's shadow reaches.
const SHADOW: f32 = 8.0;

/// A formula in the chrome shrinks to fit its place, but to no less than this share.
const LEAST_MATH_SCALE: f32 = 0.55;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::shell) enum Align {
    Left,
    Center,
    Right,
}

#[derive(Clone, PartialEq)]
pub(in crate::shell) enum Look {
    Fill(Color),
    Rounded(Color),
    Framed {
        fill: Color,
        border: Color,
    },
    Shadow,
    /// A wavy line, as under an unknown word.
    Wave(Color),
    /// A line around what has the keyboard.
    Ring(Color),
    /// The node's name.
    Label {
        color: Color,
        bold: bool,
        align: Align,
    },
    Math {
        expr: Expr,
        color: Color,
        align: Align,
    },
    Icon(Icon, Color),
}

impl Look {
    /// The region that it touches when it is drawn in `rect`.
    pub(super) fn reach(&self, rect: Rect) -> Rect {
        let margin = if *self == Look::Shadow { SHADOW + 2.0 } else { 0.0 };
        rect.inflate(margin, margin)
    }

    /// Draws a node whose name is `text`.
    pub(super) fn draw(&self, port: &mut dyn Port, rect: Rect, text: &str, registry: &Registry) {
        match self {
            Look::Fill(color) => port.rule(rect, *color),
            Look::Rounded(color) => port.fill(&rounded(rect), *color),
            Look::Framed { fill, border } => {
                port.fill(&rounded(rect), *fill);
                port.stroke(&rounded(rect.inflate(-0.5, -0.5)), &Stroke::new(1.0, *border));
            }
            Look::Ring(color) => {
                port.stroke(&rounded(rect.inflate(-0.75, -0.75)), &Stroke::new(1.5, *color))
            }
            Look::Wave(color) => {
                let turn = |step: u16| {
                    let y = rect.center().y + if step.is_multiple_of(2) { 0.9 } else { -0.9 };
                    Point::new(rect.left + 2.0 * f32::from(step), y)
                };
                let turns = (0..=(rect.width() / 2.0) as u16).map(turn);
                port.stroke(&Path::polyline(turns), &Stroke::new(0.9, *color));
            }
            Look::Shadow => {
                let outline = rounded(rect.translate(Point::new(0.0, 2.0)));
                for (share, alpha) in [(1.0, 2), (0.75, 2), (0.55, 3), (0.35, 4), (0.15, 6)] {
                    let color = Color::BLACK.with_alpha(alpha);
                    port.stroke(&outline, &Stroke::new(2.0 * share * SHADOW, color));
                }
            }
            Look::Label { color, bold, align } => {
                let text = fitted(text, *bold, rect.width());
                let baseline = rect.center().y + 0.36 * TEXT_SIZE;
                text.draw(port, Point::new(start(rect, text.width(), *align), baseline), *color);
            }
            Look::Math { expr, color, align } => {
                draw_math(port, rect, expr, *color, *align, registry)
            }
            Look::Icon(icon, color) => icon.draw(port, rect.center(), *color),
        }
    }
}

/// Draws a formula as large as fits. One that is still too wide ends in an ellipsis, since the
/// start of a formula could pass for all of it.
fn draw_math(
    port: &mut dyn Port,
    mut rect: Rect,
    expr: &Expr,
    color: Color,
    align: Align,
    registry: &Registry,
) {
    let mut formula = typeset(expr, MATH_SIZE, registry);
    let whole = formula.bounds();
    let scale = (rect.width() / whole.width()).min(rect.height() / whole.height());
    if scale < 1.0 {
        formula = typeset(expr, MATH_SIZE * scale.max(LEAST_MATH_SCALE), registry);
    }
    let bounds = formula.bounds();
    // Short formulas share a baseline; tall ones move as far as they must.
    let baseline = (rect.center().y + 0.27 * MATH_SIZE).min(rect.bottom - bounds.bottom);
    let x = start(rect, bounds.width(), align) - bounds.left;
    let origin = Point::new(x, baseline.max(rect.top - bounds.top));
    if bounds.width() > rect.width() + 2.0 && align == Align::Left {
        let ellipsis = shape(" …");
        rect.right -= ellipsis.width();
        ellipsis.draw(port, Point::new(rect.right, origin.y), color);
    }
    port.push_clip(rect);
    formula.draw(port, origin, &Ink::new(color));
    port.pop_clip();
}

fn rounded(rect: Rect) -> Path {
    Path::rounded_rect(rect, (rect.width().min(rect.height()) / 2.0).min(6.0))
}

fn start(rect: Rect, width: f32, align: Align) -> f32 {
    let slack = (rect.width() - width).max(0.0);
    match align {
        Align::Left => rect.left,
        Align::Center => rect.left + slack / 2.0,
        Align::Right => rect.left + slack,
    }
}

fn typeset(expr: &Expr, size: f32, registry: &Registry) -> Formula {
    let mut options = FormulaOptions::new(size, true);
    options.registry = Some(registry);
    options.placeholders = true;
    Formula::new(expr, &options)
}

/// The room that a formula takes in the chrome.
pub(in crate::shell) fn math_bounds(expr: &Expr, registry: &Registry) -> Rect {
    typeset(expr, MATH_SIZE, registry).bounds()
}

fn shape_in(text: &str, bold: bool) -> ShapedText {
    ShapedText::new(text, Typeface { bold, ..Typeface::new(Family::Sans) }, TEXT_SIZE)
}

pub(in crate::shell) fn shape(text: &str) -> ShapedText {
    shape_in(text, false)
}

pub(in crate::shell) fn text_width(text: &str) -> f32 {
    shape(text).width().ceil()
}

/// The text, cut short with an ellipsis if it is wider than `width`.
fn fitted(text: &str, bold: bool, width: f32) -> ShapedText {
    let whole = shape_in(text, bold);
    if whole.width() <= width + 0.5 {
        return whole;
    }
    let kept = &text[..whole.index_at(width - 1.4 * TEXT_SIZE)];
    shape_in(&format!("{}…", kept.trim_end()), bold)
}

/// The first lines of `text` in a column of `width`.
pub(in crate::shell) fn wrap(text: &str, width: f32) -> Vec<&str> {
    const MAX_LINES: usize = 16;
    let (mut lines, mut start, mut end) = (Vec::new(), 0, 0);
    for (next, forced) in line_breaks(text) {
        if end > start && text_width(text[start..next].trim_end()) > width {
            lines.push(text[start..end].trim_end());
            start = end;
        }
        end = next;
        if (forced || end == text.len()) && end > start {
            lines.push(text[start..end].trim_end());
            start = end;
        }
        if lines.len() >= MAX_LINES {
            break;
        }
    }
    lines
}
