//! The program's icon.

use radicand_views::{Color, Path, Point, Port, RasterPort, Rect, Stroke};

/// The icon's width and height in pixels.
pub(super) const SIDE: i32 = 64;

/// The picture of `scripts/packaging/radicand.svg`. Drawing it needs no installed icon, and spares
/// the start the reading of the icon theme.
pub(super) fn drawn() -> Option<RasterPort> {
    let mut port = RasterPort::new(SIDE as u32, SIDE as u32, 1.0).ok()?;
    port.fill(&Path::rounded_rect(Rect::sized(4.0, 4.0, 56.0, 56.0), 13.0), Color::hex(0x2b5c9e));
    let radical = [(12.0, 35.0), (17.0, 32.0), (24.0, 47.0), (33.0, 18.0), (52.0, 18.0)];
    let radical = Path::polyline(radical.map(|(x, y)| Point::new(x, y)));
    port.stroke(&radical, &Stroke::new(3.5, Color::WHITE));
    port.fill(&Path::rounded_rect(Rect::sized(36.0, 26.0, 15.0, 19.0), 3.0), Color::hex(0xffd479));
    Some(port)
}
