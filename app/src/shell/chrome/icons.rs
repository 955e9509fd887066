//! The chrome's icons, as lines on a grid of 16 by 16.

use radicand_views::{Color, Path, Point, Port, Stroke};

/// Outlines in the notation of an SVG path, with only the commands `M`, `L`, `C` and `Z`.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::shell) struct Icon(&'static str);

pub(in crate::shell) const SIDEBAR: Icon =
    Icon("M1.5 2.5 14.5 2.5 14.5 13.5 1.5 13.5Z M6.5 2.5 6.5 13.5");
pub(in crate::shell) const UNDO: Icon =
    Icon("M5.5 2.5 2 6 5.5 9.5 M2 6 9.5 6 C15 6 15 13.5 9.5 13.5 L6 13.5");
pub(in crate::shell) const REDO: Icon =
    Icon("M10.5 2.5 14 6 10.5 9.5 M14 6 6.5 6 C1 6 1 13.5 6.5 13.5 L10 13.5");
pub(in crate::shell) const HEADING: Icon =
    Icon("M3.5 2.5 3.5 13.5 M12.5 2.5 12.5 13.5 M3.5 7.5 12.5 7.5");
pub(in crate::shell) const BOLD: Icon = Icon(
    "M4.5 7.5 8.5 7.5 C12.3 7.5 12.3 2.5 8.5 2.5 L4.5 2.5 4.5 13.5 9 13.5 C13.5 13.5 13.5 7.5 9 7.5",
);
pub(in crate::shell) const ITALIC: Icon = Icon("M7 2.5 13 2.5 M3 13.5 9 13.5 M10 2.5 6 13.5");
pub(in crate::shell) const CODE: Icon = Icon("M5.5 4 1.5 8 5.5 12 M10.5 4 14.5 8 10.5 12");
pub(in crate::shell) const LINK: Icon = Icon(
    "M6.5 4.5 4.5 4.5 C0 4.5 0 11.5 4.5 11.5 L6.5 11.5 M9.5 4.5 11.5 4.5 C16 4.5 16 11.5 11.5 11.5 \
     L9.5 11.5 M5.5 8 10.5 8",
);
pub(in crate::shell) const LIST: Icon = Icon(
    "M2 3.5 2.6 3.5 M6 3.5 14 3.5 M2 8.5 2.6 8.5 M6 8.5 14 8.5 M2 13.5 2.6 13.5 M6 13.5 14 13.5",
);
pub(in crate::shell) const QUOTE: Icon =
    Icon("M2.5 2.5 2.5 13.5 M6.5 4.5 14 4.5 M6.5 8.5 14 8.5 M6.5 12.5 11 12.5");
pub(in crate::shell) const FORMULA: Icon =
    Icon("M1 9.5 3 8.5 5.5 14 8.5 2.5 15 2.5 M10 7 14 12 M14 7 10 12");
pub(in crate::shell) const DISPLAY: Icon =
    Icon("M1.5 1.5 14.5 1.5 M1.5 14.5 14.5 14.5 M11 4.5 5 4.5 8.5 8 5 11.5 11 11.5");
pub(in crate::shell) const EVALUATE: Icon = Icon("M2.5 5.5 13.5 5.5 M2.5 10.5 13.5 10.5");
pub(in crate::shell) const REWRITE: Icon = Icon("M2 5.5 14 5.5 11 2.5 M14 10.5 2 10.5 5 13.5");
pub(in crate::shell) const PLOT: Icon = Icon("M1.5 1.5 1.5 14.5 14.5 14.5 M4 11.5 C7 -3 9 19 14 3");
pub(in crate::shell) const FIND: Icon = Icon(
    "M11.5 7 C11.5 9.5 9.5 11.5 7 11.5 4.5 11.5 2.5 9.5 2.5 7 2.5 4.5 4.5 2.5 7 2.5 9.5 2.5 11.5 4.5 \
     11.5 7 M10.3 10.3 14 14",
);
pub(in crate::shell) const COMMANDS: Icon = Icon("M2.5 4 6.5 8 2.5 12 M8.5 12.5 14 12.5");
pub(in crate::shell) const SYMBOLS: Icon =
    Icon("M2 13.5 6 13.5 6 11.5 C1 9.5 2 2.5 8 2.5 14 2.5 15 9.5 10 11.5 L10 13.5 14 13.5");
pub(in crate::shell) const CLOSE: Icon = Icon("M4.5 4.5 11.5 11.5 M11.5 4.5 4.5 11.5");
pub(in crate::shell) const UP: Icon = Icon("M4 10 8 6 12 10");
pub(in crate::shell) const DOWN: Icon = Icon("M4 6 8 10 12 6");
pub(in crate::shell) const LEFT: Icon = Icon("M10 4 6 8 10 12");
pub(in crate::shell) const RIGHT: Icon = Icon("M6 4 10 8 6 12");
pub(in crate::shell) const NEXT_SLOT: Icon =
    Icon("M2 8 11 8 M7.5 4.5 11 8 7.5 11.5 M13.5 3.5 13.5 12.5");
pub(in crate::shell) const BACKSPACE: Icon =
    Icon("M1 8 5 3.5 14.5 3.5 14.5 12.5 5 12.5Z M7.5 6 11.5 10 M11.5 6 7.5 10");
pub(in crate::shell) const DONE: Icon = Icon("M3 8.5 6.5 12 13 4.5");
pub(in crate::shell) const NOTHING: Icon = Icon("");
pub(in crate::shell) const FOLDER: Icon =
    Icon("M1.5 3.5 6 3.5 7.5 5.5 14.5 5.5 14.5 13.5 1.5 13.5Z");
pub(in crate::shell) const NEW_FOLDER: Icon =
    Icon("M1.5 2.5 6 2.5 7.5 4.5 14.5 4.5 14.5 13.5 1.5 13.5Z M8 6.5 8 11.5 M5.5 9 10.5 9");
pub(in crate::shell) const NOTE: Icon =
    Icon("M3.5 1.5 9.5 1.5 12.5 4.5 12.5 14.5 3.5 14.5Z M6 7.5 10 7.5 M6 10.5 10 10.5");
pub(in crate::shell) const NEW_NOTE: Icon =
    Icon("M3.5 1.5 9.5 1.5 12.5 4.5 12.5 14.5 3.5 14.5Z M8 6 8 11 M5.5 8.5 10.5 8.5");
pub(in crate::shell) const TAG: Icon =
    Icon("M6.5 2 5 14 M11 2 9.5 14 M2.5 5.5 14 5.5 M2 10.5 13.5 10.5");
pub(in crate::shell) const BACKLINKS: Icon =
    Icon("M6.5 4 6.5 1.5 14.5 1.5 14.5 14.5 6.5 14.5 6.5 12 M1 8 10.5 8 M8 5.5 10.5 8 8 10.5");
pub(in crate::shell) const UNTICKED: Icon = Icon("M2.5 2.5 13.5 2.5 13.5 13.5 2.5 13.5Z");
pub(in crate::shell) const TICKED: Icon =
    Icon("M2.5 2.5 13.5 2.5 13.5 13.5 2.5 13.5Z M5 8.3 7.2 10.5 11.2 5.5");

impl Icon {
    pub fn draw(self, port: &mut dyn Port, center: Point, color: Color) {
        let corner = Point::new(center.x.round() - 8.0, center.y.round() - 8.0);
        let mut path = Path::default();
        let starts = self.0.match_indices(char::is_alphabetic);
        for ((_, command), numbers) in starts.zip(self.0.split(char::is_alphabetic).skip(1)) {
            let numbers: Vec<f32> = numbers.split_whitespace().flat_map(str::parse).collect();
            let points: Vec<_> =
                numbers.as_chunks().0.iter().map(|&[x, y]| corner + Point::new(x, y)).collect();
            match (command, &points[..]) {
                ("M", [first, rest @ ..]) => {
                    path.move_to(*first);
                    rest.iter().for_each(|&point| path.line_to(point));
                }
                ("L", _) => points.iter().for_each(|&point| path.line_to(point)),
                ("C", _) => {
                    points.as_chunks().0.iter().for_each(|&[a, b, c]| path.cubic_to(a, b, c))
                }
                _ => path.close(),
            }
        }
        port.stroke(&path, &Stroke::new(1.25, color));
    }
}
