//! The port that draws on a page of a PDF.

use krilla::action::LinkAction;
use krilla::annotation::{LinkAnnotation, Target};
use krilla::color::rgb;
use krilla::destination::XyzDestination;
use krilla::geom::{self, PathBuilder, Size, Transform};
use krilla::num::NormalizedF32;
use krilla::page::PageSettings;
use krilla::paint::{self, Fill, FillRule, LineCap, LineJoin, StrokeDash};
use krilla::surface::Surface;
use krilla::text::{GlyphId, KrillaGlyph};
use krilla::{Document, SerializeSettings};
use krilla_svg::{SurfaceExt, SvgSettings};
use radicand_icons::note::NoteError;
use radicand_views::{Color, Font, GlyphRun, Image, Path, Point, Port, Rect, Segment, Stroke};
use rustc_hash::FxHashMap;

/// Links of any other scheme could run a program or a script in the viewer.
const SAFE_SCHEMES: [&str; 3] = ["http://", "https://", "mailto:"];

pub(super) fn document() -> Document {
    Document::new_with(SerializeSettings { enable_tagging: false, ..SerializeSettings::default() })
}

pub(super) fn finish(document: Document) -> Result<Vec<u8>, NoteError> {
    document.finish().map_err(|error| NoteError::Invalid(format!("cannot write the PDF: {error}")))
}

/// What the pages of a document share.
#[derive(Default)]
pub(super) struct Resources {
    fonts: FxHashMap<Font, Option<krilla::text::Font>>,
    has_damaged_image: bool,
}

impl Resources {
    /// What had to be left out.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let fonts = self.fonts.iter().filter(|(_, embedded)| embedded.is_none());
        let fonts = fonts.map(|(font, _)| format!("text in the font {} is left out", font.name()));
        fonts.chain(self.has_damaged_image.then(|| "a damaged image is left out".into()))
    }
}

/// Glyphs on one baseline, gathered so that a line is one piece of text and not one a word.
struct Pending {
    style: (Font, f32, Color),
    origin: Point,
    /// Where the advances so far lead, in ems from the origin.
    pen: f32,
    glyphs: Vec<KrillaGlyph>,
    text: String,
}

pub(super) struct PdfPort<'a> {
    surface: Surface<'a>,
    resources: &'a mut Resources,
    pending: Option<Pending>,
    links: Vec<(Rect, String)>,
}

impl PdfPort<'_> {
    /// Adds a page. `destination` says where a `#fragment` leads.
    pub fn page(
        document: &mut Document,
        (width, height): (f32, f32),
        resources: &mut Resources,
        destination: &dyn Fn(&str) -> Option<XyzDestination>,
        draw: &dyn Fn(&mut dyn Port),
    ) -> Result<(), NoteError> {
        let settings = PageSettings::from_wh(width, height);
        let settings =
            settings.ok_or_else(|| NoteError::Invalid("the picture has no finite size".into()))?;
        let mut page = document.start_page_with(settings);
        let links = {
            let mut port =
                PdfPort { surface: page.surface(), resources, pending: None, links: Vec::new() };
            draw(&mut port);
            port.flush();
            port.links
        };
        for (rect, address) in links {
            let target = match address.strip_prefix('#') {
                Some(fragment) => {
                    destination(fragment).map(|place| Target::Destination(place.into()))
                }
                None if SAFE_SCHEMES.iter().any(|scheme| address.starts_with(scheme)) => {
                    Some(Target::Action(LinkAction::new(address).into()))
                }
                None => None,
            };
            let rect = geom::Rect::from_ltrb(rect.left, rect.top, rect.right, rect.bottom);
            if let Some((rect, target)) = rect.zip(target) {
                page.add_annotation(LinkAnnotation::new(rect, target).into());
            }
        }
        Ok(())
    }

    fn flush(&mut self) {
        let Some(Pending { style: (font, size, color), origin, glyphs, text, .. }) =
            self.pending.take()
        else {
            return;
        };
        let embed = || krilla::text::Font::new(font.data().into(), font.index());
        let Some(font) = self.resources.fonts.entry(font).or_insert_with(embed).clone() else {
            return;
        };
        self.set_fill(color);
        self.surface.draw_glyphs(
            geom::Point::from_xy(hundredths(origin.x), hundredths(origin.y)),
            &glyphs,
            font,
            &text,
            size,
            false,
        );
    }

    fn pixels(&mut self, image: &Image, size: Size) {
        let (width, height) = image.size();
        let embedded = image.pixels().map(|pixels| {
            let jpeg = (image.media_type() == "image/jpeg").then(|| image.bytes().to_vec());
            let jpeg =
                jpeg.and_then(|bytes| krilla::image::Image::from_jpeg(bytes.into(), true).ok());
            jpeg.unwrap_or_else(|| krilla::image::Image::from_rgba8(pixels.to_vec(), width, height))
        });
        self.resources.has_damaged_image |= embedded.is_none();
        if let Some(embedded) = embedded {
            self.surface.draw_image(embedded, size);
        }
    }

    fn set_fill(&mut self, color: Color) {
        let (paint, opacity) = paint(color);
        self.surface.set_stroke(None);
        self.surface.set_fill(Some(Fill { paint, opacity, rule: FillRule::NonZero }));
    }
}

impl Port for PdfPort<'_> {
    fn glyphs(&mut self, origin: Point, run: &GlyphRun) {
        let style = (run.font, run.size, run.color);
        let mut cluster = (0..0, 0..0);
        for glyph in run.glyphs.iter().filter(|_| run.size > 0.0) {
            let at = run.position(origin, glyph);
            let goes_on =
                |line: &Pending| line.style == style && (line.origin.y - at.y).abs() < 1e-3;
            if !self.pending.as_ref().is_some_and(goes_on) {
                self.flush();
                cluster = (0..0, 0..0);
            }
            let start =
                || Pending { style, origin: at, pen: 0.0, glyphs: Vec::new(), text: String::new() };
            let line = self.pending.get_or_insert_with(start);
            // The distance from the glyph before becomes part of its advance.
            let x = (at.x - line.origin.x) / run.size;
            if let Some(last) = line.glyphs.last_mut().filter(|_| (x - line.pen).abs() > 1e-3) {
                let advance = thousandths(last.x_advance + x - line.pen);
                line.pen += advance - std::mem::replace(&mut last.x_advance, advance);
            }
            if glyph.text != cluster.0 || glyph.text.is_empty() {
                let start = line.text.len();
                line.text.push_str(&run.text[glyph.text.clone()]);
                cluster = (glyph.text.clone(), start..line.text.len());
            }
            let id = GlyphId::new(glyph.id.into());
            // Only what is whole but for rounding is made so, since other fonts have finer units.
            let whole =
                Some(thousandths(glyph.advance)).filter(|it| (it - glyph.advance).abs() < 1e-5);
            line.glyphs.push(KrillaGlyph::new(
                id,
                whole.unwrap_or(glyph.advance),
                0.0,
                0.0,
                0.0,
                cluster.1.clone(),
                None,
            ));
            line.pen += glyph.advance;
        }
    }

    fn rule(&mut self, rect: Rect, color: Color) {
        if !rect.is_empty() {
            self.fill(&outline(rect), color);
        }
    }

    fn fill(&mut self, path: &Path, color: Color) {
        let Some(path) = pdf_path(path) else { return };
        self.flush();
        self.set_fill(color);
        self.surface.draw_path(&path);
    }

    fn stroke(&mut self, path: &Path, stroke: &Stroke) {
        let Some(path) = pdf_path(path) else { return };
        self.flush();
        let (paint, opacity) = paint(stroke.color);
        self.surface.set_fill(None);
        self.surface.set_stroke(Some(paint::Stroke {
            paint,
            opacity,
            width: stroke.width,
            line_cap: if stroke.dash.is_some() { LineCap::Butt } else { LineCap::Round },
            line_join: LineJoin::Round,
            dash: stroke.dash.map(|(dash, gap)| StrokeDash { array: vec![dash, gap], offset: 0.0 }),
            ..paint::Stroke::default()
        }));
        self.surface.draw_path(&path);
    }

    fn image(&mut self, image: &Image, rect: Rect) {
        self.flush();
        let Some(size) = Size::from_wh(rect.width(), rect.height()) else { return };
        self.surface.push_transform(&Transform::from_translate(rect.left, rect.top));
        match image.shapes() {
            Some(shapes) => {
                self.surface.draw_svg(shapes, size, SvgSettings::default());
            }
            None => self.pixels(image, size),
        }
        self.surface.pop();
    }

    fn push_clip(&mut self, rect: Rect) {
        self.flush();
        match pdf_path(&outline(rect)) {
            Some(path) => self.surface.push_clip_path(&path, &FillRule::NonZero),
            None => self.surface.push_transform(&Transform::identity()),
        }
    }

    fn pop_clip(&mut self) {
        self.flush();
        self.surface.pop();
    }

    fn link(&mut self, rect: Rect, target: &str) {
        self.links.push((rect, target.to_owned()));
    }
}

/// Positions are rounded to what no printer can tell apart. Their short, repeating digits are quick
/// to write and to compress, which is most of an export's time.
fn hundredths(points: f32) -> f32 {
    (points * 100.0).round() / 100.0
}

/// The nearest length in ems that comes out whole in a PDF's glyph units.
fn thousandths(ems: f32) -> f32 {
    let units = (ems * 1000.0).round();
    let near = units / 1000.0;
    [near, near.next_up(), near.next_down()]
        .into_iter()
        .find(|it| it * 1000.0 == units)
        .unwrap_or(near)
}

fn paint(color: Color) -> (paint::Paint, NormalizedF32) {
    let opacity = NormalizedF32::new(f32::from(color.a) / 255.0).unwrap_or(NormalizedF32::ONE);
    (rgb::Color::new(color.r, color.g, color.b).into(), opacity)
}

fn outline(Rect { left, top, right, bottom }: Rect) -> Path {
    Path::polyline(
        [(left, top), (right, top), (right, bottom), (left, bottom)].map(|(x, y)| Point::new(x, y)),
    )
}

fn pdf_path(path: &Path) -> Option<geom::Path> {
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
