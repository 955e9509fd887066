use std::fmt::{self, Display, Write};
use std::hash::{Hash, Hasher};

use base64::Engine;
use rustc_hash::{FxHashSet, FxHasher};

use crate::{Color, Font, GlyphRun, Image, Path, Point, Port, Rect, Segment, Stroke};

/// Glyph outlines are written with this many units to the em.
const GLYPH_UNITS: f32 = 1000.0;

/// A port that writes an SVG picture. Glyphs are outlines, so the picture needs no font.
///
/// Its ids depend only on what they name, so several pictures can share one HTML page.
pub struct SvgPort {
    width: f32,
    height: f32,
    definitions: String,
    body: String,
    defined: FxHashSet<(Font, u16)>,
    open_clips: usize,
}

impl SvgPort {
    /// An empty, transparent picture of this size in points.
    pub fn new(width: f32, height: f32) -> SvgPort {
        let (definitions, body, defined) = Default::default();
        SvgPort { width, height, definitions, body, defined, open_clips: 0 }
    }

    /// The `<svg>` element.
    pub fn finish(self) -> String {
        let (width, height) = (Number(self.width), Number(self.height));
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             width=\"{width}pt\" height=\"{height}pt\" viewBox=\"0 0 {width} {height}\">\n\
             <defs>\n{}</defs>\n{}{}</svg>\n",
            self.definitions,
            self.body,
            "</g>\n".repeat(self.open_clips)
        )
    }
}

fn add_line(text: &mut String, line: fmt::Arguments) {
    writeln!(text, "{line}").expect("writing to a string cannot fail");
}

fn digest(value: impl Hash) -> u32 {
    let mut hasher = FxHasher::default();
    value.hash(&mut hasher);
    hasher.finish() as u32
}

impl Port for SvgPort {
    fn glyphs(&mut self, origin: Point, run: &GlyphRun) {
        let font = digest(run.font.name());
        let (fill, scale) = (Paint("fill", run.color), run.size / GLYPH_UNITS);
        for glyph in run.glyphs {
            let id = format_args!("g{font:x}-{}", glyph.id);
            if self.defined.insert((run.font, glyph.id)) {
                let units = |at: Point| Point::new(at.x * GLYPH_UNITS, at.y * GLYPH_UNITS);
                let outline = Data(&run.font.outline(glyph.id).map(units));
                add_line(&mut self.definitions, format_args!(r#"<path id="{id}" d="{outline}"/>"#));
            }
            let at = Pair(run.position(origin, glyph));
            let place = format_args!("matrix({scale} 0 0 {scale} {at})");
            add_line(
                &mut self.body,
                format_args!(r##"<use xlink:href="#{id}" transform="{place}" {fill}/>"##),
            );
        }
    }

    fn rule(&mut self, rect: Rect, color: Color) {
        if !rect.is_empty() {
            add_line(
                &mut self.body,
                format_args!("<rect {} {}/>", Area(rect), Paint("fill", color)),
            );
        }
    }

    fn fill(&mut self, path: &Path, color: Color) {
        add_line(
            &mut self.body,
            format_args!(r#"<path d="{}" {}/>"#, Data(path), Paint("fill", color)),
        );
    }

    fn stroke(&mut self, path: &Path, stroke: &Stroke) {
        let (data, paint, width) =
            (Data(path), Paint("stroke", stroke.color), Number(stroke.width));
        let ends = match stroke.dash {
            Some((dash, gap)) => format!(r#"stroke-dasharray="{} {}""#, Number(dash), Number(gap)),
            None => r#"stroke-linecap="round""#.to_owned(),
        };
        let pen = format_args!(r#"{paint} stroke-width="{width}" stroke-linejoin="round" {ends}"#);
        add_line(&mut self.body, format_args!(r#"<path d="{data}" fill="none" {pen}/>"#));
    }

    fn image(&mut self, image: &Image, rect: Rect) {
        let data = base64::engine::general_purpose::STANDARD.encode(image.bytes());
        let source = format_args!(r#"xlink:href="data:{};base64,{data}""#, image.media_type());
        add_line(
            &mut self.body,
            format_args!(r#"<image {} preserveAspectRatio="none" {source}/>"#, Area(rect)),
        );
    }

    fn push_clip(&mut self, rect: Rect) {
        let area = Area(rect.intersection(self.visible())).to_string();
        let id = digest((&area, self.body.len()));
        let clip = format_args!(r#"<clipPath id="c{id:x}"><rect {area}/></clipPath>"#);
        add_line(&mut self.body, format_args!(r#"{clip}<g clip-path="url(#c{id:x})">"#));
        self.open_clips += 1;
    }

    fn pop_clip(&mut self) {
        if self.open_clips > 0 {
            self.open_clips -= 1;
            self.body.push_str("</g>\n");
        }
    }

    fn link(&mut self, rect: Rect, target: &str) {
        // Any other scheme could run a script in the viewer.
        if !["http://", "https://", "mailto:", "#"].iter().any(|start| target.starts_with(start)) {
            return;
        }
        let target = target.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
        let target = target.replace(char::is_control, "");
        let area = format_args!(r#"<rect {} fill-opacity="0"/>"#, Area(rect));
        add_line(&mut self.body, format_args!(r#"<a xlink:href="{target}">{area}</a>"#));
    }

    fn visible(&self) -> Rect {
        Rect::sized(0.0, 0.0, self.width, self.height)
    }
}

struct Number(f32);

impl Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // Adding zero turns −0 into 0.
        write!(f, "{}", (f64::from(self.0) * 1000.0).round() / 1000.0 + 0.0)
    }
}

struct Pair(Point);

impl Display for Pair {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", Number(self.0.x), Number(self.0.y))
    }
}

struct Area(Rect);

impl Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [x, y, width, height] =
            [self.0.left, self.0.top, self.0.width(), self.0.height()].map(Number);
        write!(f, r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
    }
}

struct Paint(&'static str, Color);

impl Display for Paint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Paint(property, color) = self;
        write!(f, r#"{property}="{}""#, color.with_alpha(255))?;
        match color.a {
            255 => Ok(()),
            alpha => write!(f, r#" {property}-opacity="{}""#, Number(f32::from(alpha) / 255.0)),
        }
    }
}

struct Data<'a>(&'a Path);

impl Display for Data<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.segments().iter().try_for_each(|segment| match *segment {
            Segment::Move(to) => write!(f, "M{}", Pair(to)),
            Segment::Line(to) => write!(f, "L{}", Pair(to)),
            Segment::Cubic(a, b, to) => write!(f, "C{} {} {}", Pair(a), Pair(b), Pair(to)),
            Segment::Close => f.write_char('Z'),
        })
    }
}
