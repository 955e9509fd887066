//! The shell's pixels, a few rows at a time.

use druid::Rect;
use radicand_views::RasterPort;

/// Bands of this many rows keep the copies small and in the processor's cache.
const ROWS: usize = 64;

/// Calls `show` with the place and the RGBA bytes of each band of `part`, in device pixels.
pub(super) fn each(raster: &RasterPort, part: Rect, mut show: impl FnMut(Rect, Vec<u8>)) {
    let (width, height) = raster.size();
    let part = part.expand().intersect(Rect::new(0.0, 0.0, width.into(), height.into()));
    let [left, top, right, bottom] = [part.x0, part.y0, part.x1, part.y1].map(|edge| edge as usize);
    let mut rows = raster.pixels().chunks_exact(width as usize * 4).take(bottom).skip(top);
    for y in (top..bottom).step_by(ROWS).filter(|_| left < right) {
        let mut band = Vec::with_capacity(ROWS * (right - left) * 4);
        rows.by_ref().take(ROWS).for_each(|row| band.extend_from_slice(&row[left * 4..right * 4]));
        show(Rect::new(part.x0, y as f64, part.x1, bottom.min(y + ROWS) as f64), band);
    }
}
