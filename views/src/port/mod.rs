//! The surfaces that boxes draw on.

mod drawing;
mod glyph_masks;
mod image;
mod path;
mod raster;
mod svg;

use std::ops::Range;

pub use image::{Image, ImageError};
pub use path::{Path, Segment, Stroke};
pub use raster::{RasterError, RasterPort};
pub use svg::SvgPort;

use crate::{Color, Font, Point, Rect};

/// A surface to draw on, in points. Every port shows the same picture for the same calls.
pub trait Port {
    /// Draws glyphs. A raster moves `origin` to the nearest row of pixels, to keep baselines sharp.
    fn glyphs(&mut self, origin: Point, run: &GlyphRun);

    /// Fills a rectangle. A raster moves its edges to whole pixels and keeps at least one.
    fn rule(&mut self, rect: Rect, color: Color);

    /// Fills a path by the non-zero rule.
    fn fill(&mut self, path: &Path, color: Color);

    /// Draws a line along a path.
    fn stroke(&mut self, path: &Path, stroke: &Stroke);

    /// Draws an image stretched to `rect`.
    fn image(&mut self, image: &Image, rect: Rect);

    /// Confines drawing to `rect` as well, until the matching [`Port::pop_clip`].
    fn push_clip(&mut self, rect: Rect);

    /// Ends the latest [`Port::push_clip`].
    fn pop_clip(&mut self);

    /// Makes `rect` a link to a URL or a `#fragment`, on ports that have links.
    fn link(&mut self, _rect: Rect, _target: &str) {}

    /// The region outside which drawing has no effect, and so may be skipped.
    fn visible(&self) -> Rect {
        Rect::EVERYTHING
    }
}

/// Glyphs of one font, size and colour, with the text that they stand for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct GlyphRun<'a> {
    /// The font.
    pub font: Font,
    /// The size of an em, in points.
    pub size: f32,
    /// The colour.
    pub color: Color,
    /// The glyphs, from left to right.
    pub glyphs: &'a [Glyph],
    /// What [`Glyph::text`] indexes.
    pub text: &'a str,
}

/// One glyph of a run. Its distances are in ems, so that one shaping serves every size.
#[derive(Clone, Debug, PartialEq)]
pub struct Glyph {
    /// Its index in the font.
    pub id: u16,
    /// Where its own origin is, from the run's origin.
    pub offset: Point,
    /// How far it moves the pen.
    pub advance: f32,
    /// The bytes of the run's text that its cluster shows. The range is empty for the further
    /// parts of a shape that is built of several glyphs, such as a tall bracket.
    pub text: Range<usize>,
}

impl GlyphRun<'_> {
    /// Where `glyph` stands when the run is drawn at `origin`.
    pub fn position(&self, origin: Point, glyph: &Glyph) -> Point {
        origin + Point::new(glyph.offset.x * self.size, glyph.offset.y * self.size)
    }
}
