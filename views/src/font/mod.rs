//! The bundled fonts, and the system's for what they lack. Each is parsed once, on first use.

mod bundled;
mod fallback;
pub(crate) mod math;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

pub use bundled::{Family, Typeface};
pub(crate) use fallback::{fallback, system_fonts};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use crate::{Path, Point};

/// A handle on a font, which lives as long as the program. Its measures are in ems.
#[derive(Clone, Copy)]
pub struct Font(&'static Loaded);

struct Loaded {
    data: &'static [u8],
    index: u32,
    name: String,
    face: Face<'static>,
    shaper: OnceLock<rustybuzz::Face<'static>>,
}

impl Font {
    fn load(data: &'static [u8], index: u32) -> Option<Font> {
        let face = Face::parse(data, index).ok()?;
        let names = face.names().into_iter();
        let name = names
            .filter(|name| name.name_id == ttf_parser::name_id::POST_SCRIPT_NAME)
            .find_map(|name| name.to_string());
        let loaded =
            Loaded { data, index, name: name.unwrap_or_default(), face, shaper: OnceLock::new() };
        Some(Font(Box::leak(Box::new(loaded))))
    }

    /// The bytes of the font's file.
    pub fn data(self) -> &'static [u8] {
        self.0.data
    }

    /// The font's index in its file, which is 0 unless that is a collection.
    pub fn index(self) -> u32 {
        self.0.index
    }

    /// The PostScript name.
    pub fn name(self) -> &'static str {
        &self.0.name
    }

    /// How far the font reaches above the baseline.
    pub fn ascent(self) -> f32 {
        self.ems(self.0.face.ascender())
    }

    /// How far the font reaches below the baseline.
    pub fn descent(self) -> f32 {
        -self.ems(self.0.face.descender())
    }

    pub(crate) fn ems(self, units: impl Into<f64>) -> f32 {
        units.into() as f32 / f32::from(self.0.face.units_per_em())
    }

    pub(crate) fn face(self) -> &'static Face<'static> {
        &self.0.face
    }

    pub(crate) fn shaper(self) -> &'static rustybuzz::Face<'static> {
        self.0.shaper.get_or_init(|| rustybuzz::Face::from_face(self.0.face.clone()))
    }

    pub(crate) fn glyph(self, character: char) -> Option<u16> {
        self.0.face.glyph_index(character).map(|glyph| glyph.0).filter(|&glyph| glyph != 0)
    }

    /// The glyph's outline in ems, with y growing downwards.
    pub(crate) fn outline(self, glyph: u16) -> Path {
        let mut outliner = Outliner { path: Path::default(), pen: Point::ZERO, scale: self.ems(1) };
        self.0.face.outline_glyph(GlyphId(glyph), &mut outliner);
        outliner.path
    }
}

impl PartialEq for Font {
    fn eq(&self, other: &Font) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Font {}

impl Hash for Font {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

struct Outliner {
    path: Path,
    pen: Point,
    scale: f32,
}

impl Outliner {
    /// Moves the pen to a point given in font units.
    fn reach(&mut self, x: f32, y: f32) -> Point {
        self.pen = Point::new(x * self.scale, -y * self.scale);
        self.pen
    }
}

impl OutlineBuilder for Outliner {
    fn move_to(&mut self, x: f32, y: f32) {
        let to = self.reach(x, y);
        self.path.move_to(to);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let to = self.reach(x, y);
        self.path.line_to(to);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let (from, control, to) = (self.pen, self.reach(x1, y1), self.reach(x, y));
        let towards = |end: Point| {
            Point::new((end.x + 2.0 * control.x) / 3.0, (end.y + 2.0 * control.y) / 3.0)
        };
        self.path.cubic_to(towards(from), towards(to), to);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let (first, second, to) = (self.reach(x1, y1), self.reach(x2, y2), self.reach(x, y));
        self.path.cubic_to(first, second, to);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
