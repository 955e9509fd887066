//! A whole note as one picture, as the window would show it if it were tall enough.

use std::io::Write;

use radicand_icons::note::{FormatContext, Note, NoteError, NoteFormat};
use radicand_icons::page::{Galley, Slip, Theme};
use radicand_views::{Color, Point, Port, RasterPort, Rect, SvgPort};

use super::picture::invalid;

const MARGIN: f32 = 42.0;
/// A PNG is drawn in strips this many points tall, so its memory does not grow with the note.
const STRIP: f32 = 768.0;
/// The pixels to the point. The finest is used that keeps the picture within [`TALLEST`].
const SCALES: [f32; 3] = [2.0, 4.0 / 3.0, 1.0];
/// Many programs refuse a picture with more rows than this.
const TALLEST: f32 = 16_000.0;

struct LongPage {
    galley: Galley,
    /// Each block with the height of its top.
    slips: Vec<(f32, Slip)>,
    width: f32,
    height: f32,
    background: Color,
}

impl LongPage {
    fn new(note: &Note, context: &mut FormatContext) -> LongPage {
        let (note, theme) = (&note.published(), Theme::light());
        let background = theme.background;
        let galley = Galley::new(note, &context.registry, theme, context.folder.clone());
        let report = |share| super::report_share(context, share / 2.0);
        let slips = super::set_all(&galley, note.block_count(), report);
        let mut bottom = MARGIN;
        let stack = |slip: Slip| {
            let top = bottom;
            bottom += slip.extent().end;
            (top, slip)
        };
        let slips = slips.into_iter().map(stack).collect();
        LongPage {
            width: galley.width() + 2.0 * MARGIN,
            height: bottom + MARGIN,
            galley,
            slips,
            background,
        }
    }

    /// Draws the part that starts at `top`.
    fn paint(&self, port: &mut dyn Port, top: f32, height: f32) {
        port.rule(Rect::sized(0.0, 0.0, self.width + 1.0, height + 1.0), self.background);
        let first = self.slips.partition_point(|(y, slip)| y + slip.extent().end + MARGIN < top);
        for (y, slip) in self.slips[first..].iter().take_while(|(y, _)| y - MARGIN < top + height) {
            let part =
                (top - y - MARGIN).max(0.0)..(top + height - y + MARGIN).min(slip.extent().end);
            self.galley.paint(port, slip, Point::new(MARGIN, y - top), part);
        }
    }
}

pub(super) struct Svg;

impl NoteFormat for Svg {
    fn title(&self) -> &str {
        "SVG picture"
    }

    fn write(&self, note: &Note, context: &mut FormatContext) -> Result<Vec<u8>, NoteError> {
        let page = LongPage::new(note, context);
        let mut port = SvgPort::new(page.width, page.height);
        page.paint(&mut port, 0.0, page.height);
        context.report(1, 1);
        Ok(port.finish().into_bytes())
    }
}

pub(super) struct Png;

impl NoteFormat for Png {
    fn title(&self) -> &str {
        "PNG picture"
    }

    fn write(&self, note: &Note, context: &mut FormatContext) -> Result<Vec<u8>, NoteError> {
        let page = LongPage::new(note, context);
        let scale =
            SCALES.into_iter().find(|scale| page.height * scale <= TALLEST).unwrap_or(SCALES[1]);
        let [width, height, strip] =
            [page.width, page.height, STRIP].map(|side| (side * scale).round() as u32);
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, width, height);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        let mut writer = encoder.write_header().map_err(invalid)?;
        let mut rows = writer.stream_writer().map_err(invalid)?;
        let mut port = RasterPort::new(width, strip.min(height), scale).map_err(invalid)?;
        let strips = height.div_ceil(strip);
        for index in 0..strips {
            page.paint(&mut port, index as f32 * STRIP, STRIP);
            rows.write_all(
                &port.pixels()[..(4 * width * strip.min(height - index * strip)) as usize],
            )?;
            context.report((strips + index + 1) as usize, 2 * strips as usize);
        }
        rows.finish().and_then(|()| writer.finish()).map_err(invalid)?;
        Ok(bytes)
    }
}
