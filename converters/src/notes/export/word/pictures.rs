//! Pictures in the line of text. An SVG keeps its vectors, beside pixels for older programs.

use radicand_icons::note::Image;

use super::story::Look;
use super::{Document, escaped};
use crate::notes::address::{is_remote, percent_encoded};
use crate::notes::export::Picture;
use crate::pages::png_of;

/// Drawings are measured in English metric units.
const UNITS_PER_PIXEL: f32 = 9525.0;
const UNITS_PER_TWIP: f32 = 635.0;
/// A picture is at most this many times as tall as the text is wide, which fits a page.
const TALLEST: f32 = 1.3;

const DRAWING: &str = "http://schemas.openxmlformats.org/drawingml/2006";

impl Document {
    /// Adds the picture in `bytes`, at a width in CSS pixels or else at its own, if it can be read.
    pub(super) fn drawing(
        &mut self,
        bytes: Vec<u8>,
        width: Option<u32>,
        words: &str,
    ) -> Option<()> {
        let picture = radicand_views::Image::new(bytes).ok()?;
        let id = match picture.media_type().strip_prefix("image/")? {
            extension @ ("png" | "jpeg" | "gif") => {
                self.relations.medium(extension, picture.bytes())
            }
            _ => self.relations.medium("png", &png_of(&picture)?),
        };
        let vectors = (picture.media_type() == Picture::SVG).then(|| {
            format!(
                r#"<a:extLst><a:ext uri="{{96DAC541-7B7A-43D3-8B79-37D633B846F1}}"><s:svgBlip xmlns:s="http://schemas.microsoft.com/office/drawing/2016/SVG/main" r:embed="{}"/></a:ext></a:extLst>"#,
                self.relations.medium("svg", picture.bytes())
            )
        });
        let (across, down) = picture.natural_size();
        let wanted = width.map_or(across, |width| width.max(1) as f32) * UNITS_PER_PIXEL;
        let (widest, tallest) = (self.picture_room() as f32, TALLEST * self.width as f32);
        let scale =
            (wanted.min(widest * UNITS_PER_TWIP) / across).min(tallest * UNITS_PER_TWIP / down);
        let size = format!(r#"cx="{}" cy="{}""#, (across * scale).ceil(), (down * scale).ceil());
        self.drawings += 1;
        let name =
            format!(r#"id="{0}" name="Picture {0}" descr="{1}""#, self.drawings, escaped(words));
        let run = format!(
            r#"<w:r><w:drawing><wp:inline xmlns:wp="{DRAWING}/wordprocessingDrawing"><wp:extent {size}/><wp:docPr {name}/><a:graphic xmlns:a="{DRAWING}/main"><a:graphicData uri="{DRAWING}/picture"><pic:pic xmlns:pic="{DRAWING}/picture"><pic:nvPicPr><pic:cNvPr {name}/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill><a:blip r:embed="{id}">{}</a:blip><a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"#,
            vectors.unwrap_or_default()
        );
        self.story.push_linked(&run, &self.setting.look);
        self.story.has_picture = true;
        Some(())
    }

    /// Adds the description of a picture that is not there, which leads to it if it is on the web.
    pub(super) fn missing(&mut self, image: &Image) {
        let mut look = Look { is_italic: true, ..self.setting.look.clone() };
        if look.link.is_none() && is_remote(&image.target) {
            let id = self.relations.link(&percent_encoded(&image.target));
            look.link = Some(format!(r#"r:id="{id}""#));
        }
        self.story.push_text(&format!("[{}]", image.name()), &look);
    }
}
