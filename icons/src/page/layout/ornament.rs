//! What a block shows besides its text.

use radicand_views::{Color, Path, Point, Port, Rect, ShapedText, Stroke};

use super::divisions::{paint_fold, paint_icon};
use super::marks::tick;
use crate::note::Tone;
use crate::page::Theme;

pub(super) enum Ornament {
    /// A bar or a ground. Its parts in neighbouring blocks meet without a seam.
    Band(Rect, Color),
    /// A ground with round corners.
    Panel(Rect, Color),
    /// Text with the left end of its baseline.
    Marker(ShapedText, Point, Color),
    /// The bullet of a list that is in this many others.
    Bullet(Rect, usize),
    /// The box of the task at this depth, and whether it is done.
    Task(Rect, usize, bool),
    /// The icon of a callout.
    Icon(Rect, Tone, Color),
    /// The sign of a division that folds, and whether it is folded.
    Fold(Rect, bool, Color),
}

impl Ornament {
    /// Moves it to the other side of a column of this width.
    pub fn mirror(&mut self, width: f32) {
        match self {
            Ornament::Marker(text, origin, _) => origin.x = width - origin.x - text.width(),
            Ornament::Band(rect, _)
            | Ornament::Panel(rect, _)
            | Ornament::Bullet(rect, _)
            | Ornament::Icon(rect, ..)
            | Ornament::Fold(rect, ..)
            | Ornament::Task(rect, ..) => {
                (rect.left, rect.right) = (width - rect.right, width - rect.left);
            }
        }
    }

    /// Paints the part of it that is in `region`.
    pub fn paint(&self, port: &mut dyn Port, origin: Point, region: Rect, theme: &Theme) {
        let shows =
            |rect: &Rect| (region.top..region.bottom).contains(&(rect.center().y + origin.y));
        match self {
            Ornament::Band(rect, color) | Ornament::Panel(rect, color) => {
                let part = rect.translate(origin).intersection(region);
                match self {
                    _ if part.is_empty() => {}
                    Ornament::Band(..) => port.rule(part, *color),
                    _ => panel(port, part, 0.3 * theme.font_size, *color),
                }
            }
            Ornament::Marker(text, at, color)
                if (region.top..region.bottom).contains(&(at.y + origin.y)) =>
            {
                text.draw(port, origin + *at, *color);
            }
            Ornament::Bullet(rect, nesting) if shows(rect) => {
                let rect = rect.translate(origin);
                match nesting % 3 {
                    0 => port.fill(&Path::ellipse(rect), theme.text),
                    1 => port.stroke(&Path::ellipse(rect), &Stroke::new(0.7, theme.text)),
                    _ => port.fill(&Path::rounded_rect(rect.inflate(-0.3, -0.3), 0.0), theme.muted),
                }
            }
            Ornament::Icon(rect, tone, color) if shows(rect) => {
                paint_icon(port, *tone, rect.translate(origin), *color)
            }
            Ornament::Fold(rect, is_closed, color) if shows(rect) => {
                paint_fold(port, *is_closed, rect.translate(origin), *color)
            }
            Ornament::Task(rect, _, is_done) if shows(rect) => {
                let rect = rect.translate(origin);
                let (outline, inset) =
                    (Path::rounded_rect(rect, rect.width() / 5.0), -rect.width() / 4.5);
                if *is_done {
                    port.fill(&outline, theme.link);
                    tick(port, rect.inflate(inset, inset), theme.background);
                } else {
                    port.stroke(&outline, &Stroke::new(0.8, theme.muted));
                }
            }
            _ => {}
        }
    }
}

/// Fills an opaque rounded rectangle, most of it as a rule, which is far quicker than a path.
fn panel(port: &mut dyn Port, rect: Rect, radius: f32, color: Color) {
    let cap = 3.0 * radius;
    if color.a < u8::MAX || rect.height() < 2.0 * cap {
        return port.fill(&Path::rounded_rect(rect, radius), color);
    }
    let corner = |left, top| Path::rounded_rect(Rect::sized(left, top, cap, cap), radius);
    for top in [rect.top, rect.bottom - cap] {
        port.fill(&corner(rect.left, top), color);
        port.fill(&corner(rect.right - cap, top), color);
    }
    port.rule(rect.inflate(0.0, -radius), color);
    port.rule(rect.inflate(-radius, 0.0), color);
}
