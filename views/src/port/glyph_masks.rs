//! Glyphs as cached coverage masks, which blend far faster than outlines fill.

use std::cell::RefCell;

use ab_glyph_rasterizer::{Rasterizer, point};
use rustc_hash::FxHashMap;

use crate::{Font, Point, Segment};

/// The positions within a pixel, along each axis, at which a glyph can stand.
pub(super) const SUBPIXELS: i32 = 4;

/// The cache is emptied when it holds this many masks.
const MAX_MASKS: usize = 8192;

/// The coverage of the pixels around a glyph.
#[derive(Default)]
pub(super) struct Mask {
    /// The position of the first pixel, from the glyph's origin.
    pub left: i32,
    pub top: i32,
    pub width: usize,
    pub coverage: Vec<u8>,
}

impl Mask {
    /// Adds `part`, whose origin is at `x`, `y`. Where the two overlap the ink does not thicken.
    pub fn unite(&mut self, part: &Mask, x: i32, y: i32) {
        let rows = (y + part.top - self.top..).zip(part.coverage.chunks_exact(part.width.max(1)));
        for (row, levels) in rows.filter(|(row, _)| *row >= 0) {
            let Some(target) = self.coverage.chunks_exact_mut(self.width).nth(row as usize) else {
                return;
            };
            for (column, &level) in (x + part.left - self.left..).zip(levels) {
                if let Some(pixel) =
                    usize::try_from(column).ok().and_then(|column| target.get_mut(column))
                {
                    *pixel = level.max(*pixel);
                }
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct MaskKey {
    pub font: Font,
    pub glyph: u16,
    /// The bits of the number of pixels in an em.
    pub size: u32,
    pub subpixel: (u8, u8),
}

thread_local! {
    static MASKS: RefCell<FxHashMap<MaskKey, Mask>> = RefCell::default();
}

/// How much partial coverage is raised at `size` pixels to the em. Without it the hairlines of a
/// serif face fade at reading sizes.
fn contrast(size: f32) -> f32 {
    ((30.0 - size) / 36.0).clamp(0.0, 0.4)
}

pub(super) fn with_mask(key: MaskKey, draw: impl FnOnce(&Mask)) {
    MASKS.with_borrow_mut(|masks| {
        if masks.len() >= MAX_MASKS {
            masks.clear();
        }
        draw(masks.entry(key).or_insert_with(|| rasterize(key)));
    });
}

fn rasterize(key: MaskKey) -> Mask {
    let size = f32::from_bits(key.size);
    let [x, y] = [key.subpixel.0, key.subpixel.1].map(|step| f32::from(step) / SUBPIXELS as f32);
    let outline =
        key.font.outline(key.glyph).map(|at| Point::new(at.x * size + x, at.y * size + y));
    let Some(bounds) = outline.bounds() else { return Mask::default() };
    let (left, top) = (bounds.left.floor(), bounds.top.floor());
    let (width, height) = ((bounds.right - left) as usize + 2, (bounds.bottom - top) as usize + 1);
    let mut rasterizer = Rasterizer::new(width, height);
    let local = |at: Point| point(at.x - left, at.y - top);
    let (mut start, mut pen) = (Point::ZERO, Point::ZERO);
    for segment in outline.segments() {
        let from = local(pen);
        pen = match *segment {
            Segment::Move(to) => {
                start = to;
                to
            }
            Segment::Line(to) => {
                rasterizer.draw_line(from, local(to));
                to
            }
            Segment::Cubic(a, b, to) => {
                rasterizer.draw_cubic(from, local(a), local(b), local(to));
                to
            }
            Segment::Close => {
                rasterizer.draw_line(from, local(start));
                start
            }
        };
    }
    let mut coverage = vec![0; width * height];
    rasterizer.for_each_pixel(|index, level| {
        let level = level.min(1.0);
        coverage[index] = ((level + contrast(size) * level * (1.0 - level)) * 255.0 + 0.5) as u8;
    });
    Mask { left: left as i32, top: top as i32, width, coverage }
}
