//! The chrome as a list of things to draw and of things to click.
//!
//! A new scene is built after each input, and only where it differs from the last is repainted.

use radicand_model::{Expr, Registry};
use radicand_views::{
    Color, Family, Formula, FormulaOptions, Ink, Path, Point, Port, Rect, ShapedText, Stroke,
    Typeface, line_breaks,
};

use super::icons::Icon;
use crate::shell::Action;

const TEXT_SIZE: f32 = 12.5;
const MATH_SIZE: f32 = 17.0;

/// How far a card's shadow reaches.
const SHADOW: f32 = 8.0;

/// A formula in the chrome shrinks to fit its place, but to no less than this share.
const LEAST_MATH_SCALE: f32 = 0.55;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Align {
    Left,
    Center,
    Right,
}

#[derive(Clone, PartialEq)]
pub(super) enum Look {
    Fill(Color),
    Rounded(Color),
    Framed { fill: Color, border: Color },
    Shadow,
    Label { text: String, color: Color, bold: bool, align: Align },
    Math { expr: Expr, color: Color, align: Align },
    Icon(Icon, Color),
}

#[derive(PartialEq)]
struct Item {
    rect: Rect,
    clip: Rect,
    look: Look,
}

/// A region that takes the pointer.
#[derive(Clone, PartialEq)]
pub(in crate::shell) struct Target {
    pub rect: Rect,
    pub action: Action,
    pub tip: String,
}

pub(in crate::shell) struct Scene {
    items: Vec<Item>,
    targets: Vec<Target>,
    clip: Rect,
    /// The caret of the text field that has the keyboard.
    pub caret: Option<Rect>,
}

impl Default for Scene {
    fn default() -> Scene {
        Scene { items: Vec::new(), targets: Vec::new(), clip: Rect::EVERYTHING, caret: None }
    }
}

impl Scene {
    pub(super) fn add(&mut self, rect: Rect, look: Look) {
        if rect.intersects(self.clip) {
            self.items.push(Item { rect, clip: self.clip, look });
        }
    }

    pub(super) fn label(&mut self, rect: Rect, text: &str, color: Color, align: Align) {
        self.add(rect, Look::Label { text: text.into(), color, bold: false, align });
    }

    pub(super) fn heading(&mut self, rect: Rect, text: &str, color: Color) {
        self.add(rect, Look::Label { text: text.into(), color, bold: true, align: Align::Left });
    }

    pub(super) fn target(&mut self, rect: Rect, action: Action, tip: &str) {
        let rect = rect.intersection(self.clip);
        if !rect.is_empty() {
            self.targets.push(Target { rect, action, tip: tip.into() });
        }
    }

    /// Confines what is added from now on.
    pub(super) fn set_clip(&mut self, clip: Rect) {
        self.clip = clip;
    }

    pub(super) fn shows(&self, point: Point) -> bool {
        self.clip.contains(point)
    }

    /// The targets at `point`, from the front.
    pub fn targets_at(&self, point: Point) -> impl Iterator<Item = &Target> {
        self.targets.iter().rev().filter(move |target| target.rect.contains(point))
    }

    /// The regions in which the two scenes look different.
    pub fn differences(&self, other: &Scene) -> Vec<Rect> {
        let same = self.items.iter().zip(&other.items).take_while(|(a, b)| a == b).count();
        let (ours, theirs) = (&self.items[same..], &other.items[same..]);
        let gone = ours.iter().filter(|item| !theirs.contains(item));
        let new = theirs.iter().filter(|item| !ours.contains(item));
        gone.chain(new).map(Item::reach).collect()
    }

    pub fn draw(&self, port: &mut dyn Port, registry: &Registry) {
        let visible = port.visible();
        for item in self.items.iter().filter(|item| item.reach().intersects(visible)) {
            port.push_clip(item.reach());
            item.draw(port, registry);
            port.pop_clip();
        }
    }

    /// Every text that is shown.
    #[cfg(test)]
    pub fn labels(&self) -> impl Iterator<Item = (&str, Rect)> {
        self.items.iter().filter_map(|item| match &item.look {
            Look::Label { text, .. } => Some((text.as_str(), item.rect)),
            _ => None,
        })
    }

    #[cfg(test)]
    pub fn targets(&self) -> &[Target] {
        &self.targets
    }
}

impl Item {
    fn reach(&self) -> Rect {
        let margin = if self.look == Look::Shadow { SHADOW + 2.0 } else { 0.0 };
        self.rect.inflate(margin, margin).intersection(self.clip)
    }

    fn draw(&self, port: &mut dyn Port, registry: &Registry) {
        let rect = self.rect;
        match &self.look {
            Look::Fill(color) => port.rule(rect, *color),
            Look::Rounded(color) => port.fill(&rounded(rect), *color),
            Look::Framed { fill, border } => {
                port.fill(&rounded(rect), *fill);
                port.stroke(&rounded(rect.inflate(-0.5, -0.5)), &Stroke::new(1.0, *border));
            }
            Look::Shadow => {
                let outline = rounded(rect.translate(Point::new(0.0, 2.0)));
                for (share, alpha) in [(1.0, 2), (0.75, 2), (0.55, 3), (0.35, 4), (0.15, 6)] {
                    let color = Color::BLACK.with_alpha(alpha);
                    port.stroke(&outline, &Stroke::new(2.0 * share * SHADOW, color));
                }
            }
            Look::Label { text, color, bold, align } => {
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
pub(super) fn math_bounds(expr: &Expr, registry: &Registry) -> Rect {
    typeset(expr, MATH_SIZE, registry).bounds()
}

fn shape_in(text: &str, bold: bool) -> ShapedText {
    ShapedText::new(text, Typeface { bold, ..Typeface::new(Family::Sans) }, TEXT_SIZE)
}

pub(in crate::shell) fn shape(text: &str) -> ShapedText {
    shape_in(text, false)
}

pub(super) fn text_width(text: &str) -> f32 {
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
pub(super) fn wrap(text: &str, width: f32) -> Vec<&str> {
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
