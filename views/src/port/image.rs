use std::fmt;
use std::io::Cursor;
use std::sync::{Arc, Mutex, OnceLock};

use image::{ImageReader, imageops};
use tiny_skia::{ColorU8, Pixmap};

use super::drawing::Drawing;

/// The most pixels that an image may have.
const MAX_PIXELS: u64 = 100_000_000;
/// Where a drawing is needed as pixels, it gets this many to each of its own, up to a longest side.
const DRAWING_SCALE: f32 = 3.0;
const DRAWING_SIDE: f32 = 2400.0;

/// A PNG, JPEG, GIF, WebP or SVG picture, whose pixels are decoded on first use. Cloning is cheap.
#[derive(Clone)]
pub struct Image(Arc<Picture>);

struct Picture {
    bytes: Vec<u8>,
    media_type: &'static str,
    size: (u32, u32),
    drawing: Option<Drawing>,
    pixels: OnceLock<Option<image::RgbaImage>>,
    /// The picture at the size at which it was last drawn, since scrolling draws it again and again.
    scaled: Mutex<Option<Arc<Pixmap>>>,
}

/// Why bytes are not a picture that can be shown.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot read the image: {0}")]
pub struct ImageError(String);

impl Image {
    /// Reads the header of an image file.
    pub fn new(bytes: Vec<u8>) -> Result<Image, ImageError> {
        let failed = |error: image::ImageError| ImageError(error.to_string());
        let Ok(format) = image::guess_format(&bytes) else { return Image::drawn(bytes) };
        let size = ImageReader::with_format(Cursor::new(&bytes), format)
            .into_dimensions()
            .map_err(failed)?;
        if !(1..=MAX_PIXELS).contains(&(u64::from(size.0) * u64::from(size.1))) {
            return Err(ImageError(format!("it must have from 1 to {MAX_PIXELS} pixels")));
        }
        let media_type = format.to_mime_type();
        let (drawing, pixels, scaled) = Default::default();
        Ok(Image(Arc::new(Picture { bytes, media_type, size, drawing, pixels, scaled })))
    }

    fn drawn(bytes: Vec<u8>) -> Result<Image, ImageError> {
        let drawing = Drawing::read(&bytes)
            .map_err(|_| ImageError("it is not a PNG, JPEG, GIF, WebP or SVG file".into()))?;
        let (width, height) = drawing.size();
        let scale = DRAWING_SCALE.min(DRAWING_SIDE / width.max(height));
        let size = [width, height].map(|side| (side * scale).ceil().max(1.0) as u32).into();
        let (media_type, drawing) = ("image/svg+xml", Some(drawing));
        let (pixels, scaled) = Default::default();
        Ok(Image(Arc::new(Picture { bytes, media_type, size, drawing, pixels, scaled })))
    }

    /// The width and height at which a web page would show it, in CSS pixels.
    pub fn natural_size(&self) -> (f32, f32) {
        let (width, height) = self.0.size;
        self.0.drawing.as_ref().map_or((width as f32, height as f32), Drawing::size)
    }

    /// The width and height of its [pixels](Image::pixels).
    pub fn size(&self) -> (u32, u32) {
        self.0.size
    }

    /// The file's bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.0.bytes
    }

    /// The file's media type, such as `image/png`.
    pub fn media_type(&self) -> &'static str {
        self.0.media_type
    }

    /// The shapes of an SVG picture, for the PDF port. The type is a dependency's, and may change.
    #[doc(hidden)]
    pub fn shapes(&self) -> Option<&resvg::usvg::Tree> {
        self.0.drawing.as_ref().map(|drawing| &drawing.0)
    }

    /// The rows of RGBA pixels with straight alpha. None if the file is damaged after its header.
    pub fn pixels(&self) -> Option<&[u8]> {
        self.decoded().map(|pixels| pixels.as_raw().as_slice())
    }

    fn decoded(&self) -> Option<&image::RgbaImage> {
        let (width, height) = self.0.size;
        let decode = || match &self.0.drawing {
            Some(drawing) => image::RgbaImage::from_raw(
                width,
                height,
                drawing.render(width, height)?.take_demultiplied(),
            ),
            None => Some(image::load_from_memory(&self.0.bytes).ok()?.into_rgba8()),
        };
        self.0.pixels.get_or_init(decode).as_ref()
    }

    /// The picture, shrunk by averaging if it is larger than `width` by `height` pixels.
    pub(super) fn at_most(&self, width: u32, height: u32) -> Option<Arc<Pixmap>> {
        let (width, height) = (width.clamp(1, self.0.size.0), height.clamp(1, self.0.size.1));
        let mut scaled = self.0.scaled.lock().ok()?;
        if scaled.as_ref().is_none_or(|old| (old.width(), old.height()) != (width, height)) {
            *scaled = Some(Arc::new(match &self.0.drawing {
                Some(drawing) => drawing.render(width, height)?,
                None => self.shrunk(width, height)?,
            }));
        }
        scaled.clone()
    }

    fn shrunk(&self, width: u32, height: u32) -> Option<Pixmap> {
        let source = imageops::thumbnail(self.decoded()?, width, height);
        let mut pixmap = Pixmap::new(width, height)?;
        for (to, &image::Rgba([r, g, b, a])) in pixmap.pixels_mut().iter_mut().zip(source.pixels())
        {
            *to = ColorU8::from_rgba(r, g, b, a).premultiply();
        }
        Some(pixmap)
    }
}

/// Images are equal when they are clones of one another.
impl PartialEq for Image {
    fn eq(&self, other: &Image) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Image({}, {}×{})", self.0.media_type, self.0.size.0, self.0.size.1)
    }
}
