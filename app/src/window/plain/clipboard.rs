//! The system clipboard: through arboard, and through the system for the forms that arboard lacks.

use std::io::Cursor;

use anyhow::{Context, Result};
use arboard::ImageData;
use image::{ImageFormat, RgbaImage};
use radicand_icons::editor::Clipping;

use super::system;
use crate::shell::Input;

#[derive(Default)]
pub(super) struct Clipboard {
    /// The last offer, which holds the exact tree.
    offered: Option<Clipping>,
}

fn open() -> Result<arboard::Clipboard> {
    arboard::Clipboard::new().context("There is no clipboard")
}

impl Clipboard {
    pub fn offer(&mut self, clipping: Clipping) -> Result<()> {
        let mut clipboard = open()?;
        let pictured = clipping.has_icons().then(|| clipping.in_format("html-pictured")).flatten();
        let html = pictured.and_then(|html| String::from_utf8(html).ok()).or(clipping.html.clone());
        match (&clipping.picture, html) {
            (Some(png), _) => clipboard.set_image(pixels_of(png)?),
            (None, Some(html)) => clipboard.set_html(&html, Some(&clipping.text)),
            (None, None) => clipboard.set_text(&clipping.text),
        }
        .context("Cannot copy")?;
        system::add_to_clipboard(self.offered.insert(clipping))
    }

    /// What the clipboard holds. Without text, that may be a picture.
    pub fn read(&mut self) -> Result<Input> {
        let mut clipboard = open()?;
        let text = clipboard.get_text().unwrap_or_default().replace("\r\n", "\n");
        if let Some(png) = text.is_empty().then(|| png_of(clipboard.get_image().ok()?)).flatten() {
            return Ok(Input::PastePicture(png));
        }
        let own = self.offered.clone().filter(|offered| !text.is_empty() && offered.text == text);
        let clipping = own.unwrap_or_else(|| Clipping::new(text, clipboard.get().html().ok()));
        Ok(Input::Paste(clipping.into()))
    }
}

fn pixels_of(png: &[u8]) -> Result<ImageData<'static>> {
    let image = image::load_from_memory_with_format(png, ImageFormat::Png)?.into_rgba8();
    let (width, height) = (image.width() as usize, image.height() as usize);
    Ok(ImageData { width, height, bytes: image.into_raw().into() })
}

fn png_of(pixels: ImageData) -> Option<Vec<u8>> {
    let (width, height) = (pixels.width.try_into().ok()?, pixels.height.try_into().ok()?);
    let mut png = Cursor::new(Vec::new());
    let image = RgbaImage::from_raw(width, height, pixels.bytes.into_owned())?;
    image.write_to(&mut png, ImageFormat::Png).ok().map(|()| png.into_inner())
}
