//! How each role of division looks: its indent, its colour, its ground and its icon.

use radicand_views::{Color, Path, Point, Port, Rect, Stroke};

use crate::note::{ContainerKind, Division, Role, Tone};
use crate::page::Theme;

/// The room that the icon takes before a callout's title, in ems.
pub(super) const ICON_ROOM: f32 = 1.3;

/// Whether a container is drawn as a box, with padding above and below its content.
pub(super) fn is_box(kind: &ContainerKind) -> bool {
    kind.division().is_some_and(|it| matches!(it.role, Role::Callout | Role::Statement))
}

/// How far a division sets its content in on the left and on the right, in ems.
pub(super) fn indents(role: Role) -> (f32, f32) {
    match role {
        Role::Callout | Role::Statement => (1.1, 0.8),
        Role::Proof => (1.1, 0.0),
        Role::Item => (1.9, 0.0),
        Role::Output => (0.8, 0.0),
        Role::Figure | Role::Group | Role::Cell => (0.0, 0.0),
    }
}

impl Theme {
    /// The colour of a division's title, bar and icon.
    pub fn division_color(&self, division: &Division) -> Color {
        if let Some([red, green, blue]) = division.color {
            return Color::hex(u32::from_be_bytes([0, red, green, blue])).mix(self.text, 0.2);
        }
        match division.tone() {
            Tone::Note => self.link,
            Tone::Summary | Tone::Tip => self.result,
            Tone::Success => self.confirmed,
            Tone::Question | Tone::Warning => self.curve(4).mix(self.text, 0.12),
            Tone::Danger => self.error,
            Tone::Example => self.curve(3),
            Tone::Quote => self.muted,
        }
    }
}

/// Draws the icon of `tone` in `square`.
pub(super) fn paint_icon(port: &mut dyn Port, tone: Tone, square: Rect, color: Color) {
    type Lines = &'static [&'static [(f32, f32)]];
    const TRIANGLE: &[(f32, f32)] = &[(0.5, 0.0), (1.05, 0.95), (-0.05, 0.95), (0.5, 0.0)];
    let (has_ring, lines, dot): (bool, Lines, Option<f32>) = match tone {
        Tone::Note => (true, &[&[(0.5, 0.46), (0.5, 0.76)]], Some(0.28)),
        Tone::Success => (true, &[&[(0.27, 0.52), (0.44, 0.69), (0.73, 0.34)]], None),
        Tone::Danger => {
            (true, &[&[(0.33, 0.33), (0.67, 0.67)], &[(0.67, 0.33), (0.33, 0.67)]], None)
        }
        Tone::Question => (
            true,
            &[&[(0.35, 0.37), (0.42, 0.26), (0.58, 0.26), (0.65, 0.38), (0.5, 0.5), (0.5, 0.58)]],
            Some(0.75),
        ),
        Tone::Warning => (false, &[TRIANGLE, &[(0.5, 0.36), (0.5, 0.61)]], Some(0.78)),
        Tone::Summary => (
            false,
            &[
                &[(0.12, 0.0), (0.88, 0.0), (0.88, 1.0), (0.12, 1.0), (0.12, 0.0)],
                &[(0.32, 0.35), (0.68, 0.35)],
                &[(0.32, 0.65), (0.68, 0.65)],
            ],
            None,
        ),
        // A light bulb.
        Tone::Tip => (
            false,
            &[
                &[
                    (0.35, 0.78),
                    (0.33, 0.62),
                    (0.17, 0.42),
                    (0.19, 0.18),
                    (0.37, 0.01),
                    (0.63, 0.01),
                ],
                &[
                    (0.63, 0.01),
                    (0.81, 0.18),
                    (0.83, 0.42),
                    (0.67, 0.62),
                    (0.65, 0.78),
                    (0.35, 0.78),
                ],
                &[(0.38, 0.98), (0.62, 0.98)],
            ],
            None,
        ),
        Tone::Example => (
            false,
            &[
                &[(0.05, 0.15), (0.95, 0.15)],
                &[(0.05, 0.5), (0.95, 0.5)],
                &[(0.05, 0.85), (0.6, 0.85)],
            ],
            None,
        ),
        Tone::Quote => (
            false,
            &[
                &[(0.38, 0.5), (0.08, 0.5), (0.08, 0.15), (0.38, 0.15), (0.38, 0.62), (0.16, 0.88)],
                &[(0.92, 0.5), (0.62, 0.5), (0.62, 0.15), (0.92, 0.15), (0.92, 0.62), (0.7, 0.88)],
            ],
            None,
        ),
    };
    let side = square.width();
    let place = |&(x, y): &(f32, f32)| square.origin() + Point::new(x * side, y * side);
    let stroke = Stroke::new(0.1 * side, color);
    if has_ring {
        port.stroke(&Path::ellipse(square), &stroke);
    }
    for line in lines {
        port.stroke(&Path::polyline(line.iter().map(place)), &stroke);
    }
    if let Some(center) = dot.map(|y| place(&(0.5, y))) {
        let dot = Rect::sized(center.x, center.y, 0.0, 0.0).inflate(0.07 * side, 0.07 * side);
        port.fill(&Path::ellipse(dot), color);
    }
}

/// Draws the arrowhead that shows whether a division is folded.
pub(super) fn paint_fold(port: &mut dyn Port, is_closed: bool, square: Rect, color: Color) {
    let points = [(0.0, 0.25), (0.5, 0.75), (1.0, 0.25)];
    let side = square.width();
    let place = |(x, y): (f32, f32)| square.origin() + Point::new(x * side, y * side);
    let turned = points.map(|(x, y)| if is_closed { (y, x) } else { (x, y) });
    port.stroke(&Path::polyline(turned.map(place)), &Stroke::new(0.17 * side, color));
}
