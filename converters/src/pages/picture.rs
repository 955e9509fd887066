//! One picture in any of the three formats.

use std::path::Path;

use radicand_icons::note::NoteError;
use radicand_model::{Expr, Registry};
use radicand_views::{Color, Formula, FormulaOptions, Ink, Point, Port, RasterPort, Rect, SvgPort};

use super::pdf_port::{self, PdfPort, Resources};

/// A file format for pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PictureFormat {
    /// Pixels.
    Png,
    /// Outlines that need no fonts.
    Svg,
    /// One page, with selectable text.
    Pdf,
}

impl PictureFormat {
    /// The format that a file's extension names.
    pub fn of_path(path: &Path) -> Option<PictureFormat> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "png" => Some(PictureFormat::Png),
            "svg" => Some(PictureFormat::Svg),
            "pdf" => Some(PictureFormat::Pdf),
            _ => None,
        }
    }

    /// The file of a picture whose width and height in points are `size`. A PNG has `scale` pixels
    /// to the point.
    pub fn draw(
        self,
        (width, height): (f32, f32),
        scale: f32,
        draw: &dyn Fn(&mut dyn Port),
    ) -> Result<Vec<u8>, NoteError> {
        let (width, height) = (width.max(1.0), height.max(1.0));
        match self {
            PictureFormat::Png => {
                let [columns, rows] = [width, height].map(|side| (side * scale).round() as u32);
                let mut port = RasterPort::new(columns, rows, scale).map_err(invalid)?;
                draw(&mut port);
                port.to_png().map_err(invalid)
            }
            PictureFormat::Svg => {
                let mut port = SvgPort::new(width, height);
                draw(&mut port);
                Ok(port.finish().into_bytes())
            }
            PictureFormat::Pdf => {
                let mut document = pdf_port::document();
                PdfPort::page(
                    &mut document,
                    (width, height),
                    &mut Resources::default(),
                    &|_| None,
                    draw,
                )?;
                pdf_port::finish(document)
            }
        }
    }
}

/// The pixels of `image` as a PNG file, unless it is damaged.
pub(crate) fn png_of(image: &radicand_views::Image) -> Option<Vec<u8>> {
    let (mut bytes, (width, height)) = (Vec::new(), image.size());
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Fast);
    encoder.write_header().ok()?.write_image_data(image.pixels()?).ok()?;
    Some(bytes)
}

pub(super) fn invalid(error: impl std::fmt::Display) -> NoteError {
    NoteError::Invalid(error.to_string())
}

/// How a formula is pictured.
#[derive(Clone)]
#[non_exhaustive]
pub struct PictureOptions {
    /// Where the notation of named kinds is looked up.
    pub registry: Registry,
    /// Whether it is set as on a line of its own.
    pub display: bool,
    /// The width in points to which it is fitted.
    pub width: Option<f32>,
    /// The size of an em, in points.
    pub size: f32,
    /// The pixels to the point in a PNG.
    pub scale: f32,
    /// The ground, which is otherwise transparent.
    pub background: Option<Color>,
}

impl PictureOptions {
    /// Black at 12 points on no ground, and of any width.
    pub fn new(registry: &Registry, display: bool) -> PictureOptions {
        let registry = registry.clone();
        PictureOptions { registry, display, width: None, size: 12.0, scale: 4.0, background: None }
    }
}

/// A formula as a picture with a narrow margin.
pub fn formula_picture(
    expr: &Expr,
    options: &PictureOptions,
    format: PictureFormat,
) -> Result<Vec<u8>, NoteError> {
    Ok(formula_with_bounds(expr, options, format)?.0)
}

/// The same, with the picture's edges from the left end of the formula's baseline.
pub(crate) fn formula_with_bounds(
    expr: &Expr,
    options: &PictureOptions,
    format: PictureFormat,
) -> Result<(Vec<u8>, Rect), NoteError> {
    let margin = options.size / 6.0;
    // Only a display is broken to fit, so an inline formula is made one if it is too wide.
    let set = |display| {
        let mut setting = FormulaOptions::new(options.size, display);
        setting.width = options.width.map(|width| (width - 2.0 * margin).max(options.size));
        setting.registry = Some(&options.registry);
        setting.in_print = true;
        Formula::new(expr, &setting)
    };
    let mut formula = set(options.display);
    if !options.display && options.width.is_some_and(|width| formula.width() + 2.0 * margin > width)
    {
        formula = set(true);
    }
    let bounds = formula.bounds().inflate(margin, margin);
    let bytes = format.draw((bounds.width(), bounds.height()), options.scale, &|port| {
        if let Some(color) = options.background {
            port.rule(Rect::sized(0.0, 0.0, bounds.width(), bounds.height()), color);
        }
        formula.draw(port, Point::ZERO - bounds.origin(), &Ink::default());
    })?;
    Ok((bytes, bounds))
}
