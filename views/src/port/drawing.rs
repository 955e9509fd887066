//! Pictures in SVG files.

use std::sync::{Arc, LazyLock};

use resvg::usvg::{self, ImageHrefResolver};
use tiny_skia::{Pixmap, Transform};

use crate::font::system_fonts;
use crate::{Family, Typeface};

/// The system's fonts, with bundled ones for the generic families, so that text always shows.
static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
    let mut fonts = system_fonts();
    for family in [Family::Serif, Family::Sans, Family::Mono] {
        fonts.load_font_source(fontdb::Source::Binary(Arc::new(
            Typeface::new(family).font().data(),
        )));
    }
    fonts.set_serif_family("Libertinus Serif");
    fonts.set_sans_serif_family("DejaVu Sans");
    fonts.set_monospace_family("DejaVu Sans Mono");
    Arc::new(fonts)
});

pub(super) struct Drawing(pub usvg::Tree);

impl Drawing {
    pub fn read(bytes: &[u8]) -> Result<Drawing, usvg::Error> {
        // A drawing may hold pictures, but not name other files.
        let image_href_resolver =
            ImageHrefResolver { resolve_string: Box::new(|_, _| None), ..Default::default() };
        let mut options = usvg::Options { image_href_resolver, ..Default::default() };
        let source = std::str::from_utf8(bytes).map_err(|_| usvg::Error::NotAnUtf8Str)?;
        if source.contains("<text") {
            options.fontdb = FONTS.clone();
        }
        usvg::Tree::from_str(source, &options).map(Drawing)
    }

    /// The width and height in CSS pixels.
    pub fn size(&self) -> (f32, f32) {
        (self.0.size().width(), self.0.size().height())
    }

    pub fn render(&self, width: u32, height: u32) -> Option<Pixmap> {
        let (mut pixmap, size) = (Pixmap::new(width, height)?, self.size());
        let scale = Transform::from_scale(width as f32 / size.0, height as f32 / size.1);
        resvg::render(&self.0, scale, &mut pixmap.as_mut());
        Some(pixmap)
    }
}
