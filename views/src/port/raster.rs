use tiny_skia::{
    FillRule, FilterQuality, IntRect, LineCap, LineJoin, Paint, PathBuilder, Pixmap, PixmapPaint,
    StrokeDash, Transform,
};

use super::glyph_masks::{Mask, MaskKey, SUBPIXELS, with_mask};
use crate::{Color, Glyph, GlyphRun, Image, Path, Point, Port, Rect, Segment, Stroke};

/// The most pixels that a raster may have: a gibibyte of them.
const MAX_PIXELS: u64 = 1 << 28;

/// Glyphs with more pixels to the em than this are filled as outlines instead of being cached.
const MAX_MASK_SIZE: f32 = 256.0;

/// The largest glyphs, such as a wide brace, reach less than this many ems from their origin.
const GLYPH_REACH: f32 = 5.0;

/// A port that draws into pixels. To repaint a damaged region, clip to it and [clear](Self::clear).
pub struct RasterPort {
    pixmap: Pixmap,
    scale: f32,
    /// In whole pixels.
    clip: Rect,
    outer_clips: Vec<Rect>,
}

/// Why a raster could not be made or written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RasterError {
    /// The width and height that were asked for.
    #[error("a picture of {0} by {1} pixels is too large: the limit is {MAX_PIXELS} pixels")]
    TooLarge(u32, u32),
    /// The PNG encoder's message.
    #[error("cannot write the picture as PNG: {0}")]
    Encoding(String),
}

impl RasterPort {
    /// A transparent raster of this size in pixels, with `scale` pixels to the point.
    pub fn new(width: u32, height: u32, scale: f32) -> Result<RasterPort, RasterError> {
        let (width, height) = (width.max(1), height.max(1));
        let allowed = u64::from(width) * u64::from(height) <= MAX_PIXELS;
        let pixmap = allowed.then(|| Pixmap::new(width, height)).flatten();
        let pixmap = pixmap.ok_or(RasterError::TooLarge(width, height))?;
        let clip = Rect::sized(0.0, 0.0, width as f32, height as f32);
        Ok(RasterPort { pixmap, scale, clip, outer_clips: Vec::new() })
    }

    /// The width and height in pixels.
    pub fn size(&self) -> (u32, u32) {
        (self.pixmap.width(), self.pixmap.height())
    }

    /// The number of pixels to the point.
    pub fn scale(&self) -> f32 {
        self.scale
    }

    /// The rows of RGBA pixels, with premultiplied alpha.
    pub fn pixels(&self) -> &[u8] {
        self.pixmap.data()
    }

    /// Sets every pixel inside the clip to `color`.
    pub fn clear(&mut self, color: Color) {
        let mut pixel = [0; 4];
        blend(&mut pixel, color, 255);
        self.rows(self.clip).for_each(|row| row.fill(pixel));
    }

    /// The picture as a PNG file.
    pub fn to_png(&self) -> Result<Vec<u8>, RasterError> {
        self.pixmap.encode_png().map_err(|error| RasterError::Encoding(error.to_string()))
    }

    /// The rows of `area`, which is in whole pixels and inside the raster unless it is empty.
    fn rows(&mut self, area: Rect) -> impl Iterator<Item = &mut [[u8; 4]]> {
        let area = if area.is_empty() { Rect::default() } else { area };
        let width = self.pixmap.width() as usize;
        let rows = self.pixmap.data_mut().as_chunks_mut().0.chunks_exact_mut(width);
        rows.skip(area.top as usize)
            .take(area.height() as usize)
            .map(move |row| &mut row[area.left as usize..area.right as usize])
    }

    /// The whole pixels that `rect` touches.
    fn pixels_around(&self, rect: Rect) -> Rect {
        // Rounding errors must not add a pixel to a rectangle that lies on pixel edges.
        let Rect { left, top, right, bottom } = scaled(rect, self.scale).inflate(-0.01, -0.01);
        Rect::new(left.floor(), top.floor(), right.ceil(), bottom.ceil())
    }

    fn blend_mask(&mut self, mask: &Mask, x: i32, y: i32, color: Color) {
        let Some(height) = mask.coverage.len().checked_div(mask.width) else { return };
        let (left, top) = (x.saturating_add(mask.left) as f32, y.saturating_add(mask.top) as f32);
        let area = Rect::sized(left, top, mask.width as f32, height as f32).intersection(self.clip);
        let sources = mask.coverage.chunks_exact(mask.width).skip((area.top - top) as usize);
        for (row, source) in self.rows(area).zip(sources) {
            for (pixel, &coverage) in row.iter_mut().zip(&source[(area.left - left) as usize..]) {
                if coverage > 0 {
                    blend(pixel, color, coverage);
                }
            }
        }
    }

    /// Lets `draw` paint within `bounds`, given the transform from points. Where the clip cuts the
    /// bounds it paints on a copy of their overlap, which is cheaper than a mask of the raster.
    fn clipped(&mut self, bounds: Rect, draw: impl FnOnce(&mut Pixmap, Transform)) {
        let transform = Transform::from_scale(self.scale, self.scale);
        let bounds = self.pixels_around(bounds).inflate(1.0, 1.0);
        let area = bounds.intersection(self.clip);
        if area == bounds {
            return draw(&mut self.pixmap, transform);
        }
        let [left, top, right, bottom] =
            [area.left, area.top, area.right, area.bottom].map(|edge| edge as i32);
        let region = IntRect::from_ltrb(left, top, right, bottom);
        let Some(mut copy) = region.and_then(|region| self.pixmap.clone_rect(region)) else {
            return;
        };
        draw(&mut copy, transform.post_translate(-area.left, -area.top));
        let sources = copy.data().as_chunks().0.chunks_exact(copy.width() as usize);
        self.rows(area).zip(sources).for_each(|(row, source)| row.copy_from_slice(source));
    }
}

impl Port for RasterPort {
    fn glyphs(&mut self, origin: Point, run: &GlyphRun) {
        let size = run.size * self.scale;
        let origin = Point::new(origin.x, (origin.y * self.scale).round() / self.scale);
        let (scale, visible) = (self.scale, self.visible());
        let surroundings = |glyph: &Glyph| {
            let Point { x, y } = run.position(origin, glyph);
            Rect::new(x, y, x, y).inflate(GLYPH_REACH * run.size, GLYPH_REACH * run.size)
        };
        let is_near = |glyph: &&Glyph| surroundings(glyph).intersects(visible);
        let locate = |glyph: &Glyph| {
            let at = run.position(origin, glyph);
            let [x, y] =
                [at.x, at.y].map(|value| (value * scale * SUBPIXELS as f32).round() as i32);
            let subpixel = (x.rem_euclid(SUBPIXELS) as u8, y.rem_euclid(SUBPIXELS) as u8);
            let key = MaskKey { font: run.font, glyph: glyph.id, size: size.to_bits(), subpixel };
            (key, x.div_euclid(SUBPIXELS), y.div_euclid(SUBPIXELS))
        };
        for shape in run.glyphs.chunk_by(|_, next| next.text.is_empty()) {
            let parts = shape.iter().filter(is_near);
            if size > MAX_MASK_SIZE {
                for glyph in parts {
                    let at = run.position(origin, glyph);
                    let place =
                        |point: Point| at + Point::new(point.x * run.size, point.y * run.size);
                    self.fill(&run.font.outline(glyph.id).map(place), run.color);
                }
            } else if shape.len() == 1 {
                parts.map(locate).for_each(|(key, x, y)| {
                    with_mask(key, |mask| self.blend_mask(mask, x, y, run.color))
                });
            } else if let Some(around) = parts.clone().map(surroundings).reduce(Rect::union) {
                let area = self.pixels_around(around).intersection(self.clip);
                let width = (area.width() as usize).max(1);
                let coverage = vec![0; width * area.height() as usize];
                let mut whole =
                    Mask { left: area.left as i32, top: area.top as i32, width, coverage };
                parts
                    .map(locate)
                    .for_each(|(key, x, y)| with_mask(key, |part| whole.unite(part, x, y)));
                self.blend_mask(&whole, 0, 0, run.color);
            }
        }
    }

    fn rule(&mut self, rect: Rect, color: Color) {
        if rect.is_empty() {
            return;
        }
        // Thin rules keep one thickness wherever they fall; wide ones meet their neighbours.
        let snap = |from: f32, to: f32| match to - from {
            thin if thin < 4.0 => (from.round(), from.round() + thin.round().max(1.0)),
            _ => (from.round(), to.round()),
        };
        let rect = scaled(rect, self.scale);
        let ((left, right), (top, bottom)) =
            (snap(rect.left, rect.right), snap(rect.top, rect.bottom));
        for row in self.rows(Rect::new(left, top, right, bottom).intersection(self.clip)) {
            match color.a {
                255 => row.fill([color.r, color.g, color.b, 255]),
                _ => row.iter_mut().for_each(|pixel| blend(pixel, color, 255)),
            }
        }
    }

    fn fill(&mut self, path: &Path, color: Color) {
        let Some((bounds, path)) = path.bounds().zip(skia_path(path)) else { return };
        self.clipped(bounds, |pixmap, transform| {
            pixmap.fill_path(&path, &paint(color), FillRule::Winding, transform, None);
        });
    }

    fn stroke(&mut self, path: &Path, stroke: &Stroke) {
        let Some((bounds, path)) = path.bounds().zip(skia_path(path)) else { return };
        let pen = tiny_skia::Stroke {
            width: stroke.width,
            line_cap: if stroke.dash.is_some() { LineCap::Butt } else { LineCap::Round },
            line_join: LineJoin::Round,
            dash: stroke.dash.and_then(|(dash, gap)| StrokeDash::new(vec![dash, gap], 0.0)),
            ..Default::default()
        };
        self.clipped(bounds.inflate(stroke.width, stroke.width), |pixmap, transform| {
            pixmap.stroke_path(&path, &paint(stroke.color), &pen, transform, None);
        });
    }

    fn image(&mut self, image: &Image, rect: Rect) {
        if !rect.intersects(self.visible()) {
            return;
        }
        let target = scaled(rect, self.scale);
        let (width, height) = (target.width().round(), target.height().round());
        let Some(source) = image.at_most(width as u32, height as u32) else { return };
        let stretch = (width / source.width() as f32, height / source.height() as f32);
        let quality =
            if stretch == (1.0, 1.0) { FilterQuality::Nearest } else { FilterQuality::Bilinear };
        self.clipped(rect, |pixmap, transform| {
            let place = Transform::from_scale(stretch.0, stretch.1).post_translate(
                target.left.round() + transform.tx,
                target.top.round() + transform.ty,
            );
            let paint = PixmapPaint { quality, ..Default::default() };
            pixmap.draw_pixmap(0, 0, Pixmap::as_ref(&source), &paint, place, None);
        });
    }

    fn push_clip(&mut self, rect: Rect) {
        self.outer_clips.push(self.clip);
        self.clip = self.clip.intersection(self.pixels_around(rect));
    }

    fn pop_clip(&mut self) {
        self.clip = self.outer_clips.pop().unwrap_or(self.clip);
    }

    fn visible(&self) -> Rect {
        scaled(self.clip, self.scale.recip())
    }
}

fn scaled(rect: Rect, scale: f32) -> Rect {
    Rect::new(rect.left * scale, rect.top * scale, rect.right * scale, rect.bottom * scale)
}

#[inline]
fn blend(pixel: &mut [u8; 4], color: Color, coverage: u8) {
    let alpha = (u32::from(coverage) * u32::from(color.a) + 127) / 255;
    let mix =
        |new: u8, old: u8| ((new as u32 * alpha + old as u32 * (255 - alpha) + 127) / 255) as u8;
    *pixel = [
        mix(color.r, pixel[0]),
        mix(color.g, pixel[1]),
        mix(color.b, pixel[2]),
        mix(255, pixel[3]),
    ];
}

fn paint(color: Color) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(color.r, color.g, color.b, color.a);
    paint
}

fn skia_path(path: &Path) -> Option<tiny_skia::Path> {
    let mut builder = PathBuilder::new();
    for segment in path.segments() {
        match *segment {
            Segment::Move(to) => builder.move_to(to.x, to.y),
            Segment::Line(to) => builder.line_to(to.x, to.y),
            Segment::Cubic(a, b, to) => builder.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
            Segment::Close => builder.close(),
        }
    }
    builder.finish()
}
