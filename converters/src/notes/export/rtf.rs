//! RTF for the clipboard, the one form in which both Word and LibreOffice take equations among text.

use std::fmt::Write;

use radicand_icons::note::{FormatContext, Image, Note, NoteError, NoteFormat};
use radicand_icons::{ConvertError, Scope, Writing};
use radicand_model::Alignment;

use super::{Element, Equation, Language, Picture, body, marks};
use crate::notation::omml::{push_rtf_text, rtf};
use crate::notes::Volume;
use crate::pages::png_of;

/// In twentieths of a point.
const INDENT: usize = 420;
const TEXT_WIDTH: usize = 8800;
const TWIPS_PER_PIXEL: f32 = 15.0;

/// The text names no font, so that it takes that of the place where it is pasted.
const HEAD: &str = concat!(
    r"{\rtf1\ansi\uc1{\fonttbl{\f1\fmodern Courier New;}}",
    r"{\colortbl;\red36\green89\blue158;\red255\green240\blue130;}",
    r"{\stylesheet{\s0 Normal;}{\s1 heading 1;}{\s2 heading 2;}{\s3 heading 3;}",
    r"{\s4 heading 4;}{\s5 heading 5;}{\s6 heading 6;}}"
);
const PARAGRAPH: (&str, &str) = ("{}", "\\par\\fi0\n");
/// What parts a display from the prose of its paragraph, if there is any.
const AROUND_DISPLAY: &str = "\\line\n";

pub(in crate::notes) struct Rtf;

impl NoteFormat for Rtf {
    fn title(&self) -> &str {
        "RTF fragment"
    }

    fn write(&self, note: &Note, context: &mut FormatContext) -> Result<Vec<u8>, NoteError> {
        let mut content = String::new();
        body(self, &Volume::of(note, context), 0, context, &mut content)?;
        let content = content
            .replace(&[PARAGRAPH.0, AROUND_DISPLAY].concat(), "")
            .replace(&[AROUND_DISPLAY, PARAGRAPH.1].concat(), PARAGRAPH.1);
        // Part of a paragraph should run on with the text that it is pasted into.
        let inside = content.strip_suffix(PARAGRAPH.1).filter(|_| note.block_count() == 1);
        Ok(format!("{HEAD}{}}}", inside.unwrap_or(&content)).into_bytes())
    }
}

fn escaped(text: &str) -> String {
    let mut out = String::new();
    push_rtf_text(text, &mut out);
    out
}

impl Language for Rtf {
    const HAS_FOOTNOTES: bool = false;
    const PICTURES: &str = "svg";

    fn marks(&self, element: &Element, depth: usize) -> (String, String) {
        let group = |words: &str| (format!("{{{words} "), "}".to_owned());
        let paragraph = |words: &str| (format!("{{{words} "), "\\par}\\fi0\n".to_owned());
        let indent = (INDENT * (depth + 1)).min(TEXT_WIDTH / 2);
        match *element {
            Element::Paragraph => marks(PARAGRAPH.0, PARAGRAPH.1),
            Element::Title => paragraph(r"\b\fs40"),
            Element::Heading { level, .. } => {
                paragraph(&format!(r"\s{level}\keepn\b\fs{}", (42 - 6 * i32::from(level)).max(24)))
            }
            Element::CalloutTitle(_) => paragraph(r"\keepn\b"),
            Element::Caption => paragraph(r"\qc"),
            Element::Rule => paragraph(r"\brdrb\brdrs\brdrw10"),
            Element::Quote | Element::Callout(..) | Element::Indent => {
                group(&format!(r"\li{indent}"))
            }
            Element::Item { number, task } => {
                let marker = match (task, number) {
                    (Some(done), _) => if done { "☒" } else { "☐" }.into(),
                    (None, Some(number)) => format!("{number}."),
                    (None, None) => "•".into(),
                };
                (format!(r"{{\li{indent}\fi-{INDENT} {}\tab ", escaped(&marker)), "}".into())
            }
            Element::Table { columns, .. } => {
                let edge = |column| {
                    format!(
                        r"\clbrdrt\brdrs\clbrdrb\brdrs\cellx{}",
                        TEXT_WIDTH * column / columns.len()
                    )
                };
                (
                    format!(
                        "\\trowd\\trgaph100{}\n",
                        String::from_iter((1..=columns.len()).map(edge))
                    ),
                    "\\pard\n".into(),
                )
            }
            Element::Row { .. } => marks("", "\\row\n"),
            Element::Cell { header, alignment, .. } => {
                let side = match alignment {
                    Alignment::Left => 'l',
                    Alignment::Center => 'c',
                    Alignment::Right => 'r',
                };
                (
                    format!(r"\pard\intbl\q{side}{{{}", if header { r"\b " } else { "" }),
                    r"}\cell".into(),
                )
            }
            Element::Endnote(label) => (format!(r"{{\super {}}} ", escaped(label)), String::new()),
            Element::FootnoteMark(_) => group(r"\super"),
            Element::Bold => group(r"\b"),
            Element::Italic => group(r"\i"),
            Element::Strike => group(r"\strike"),
            Element::Highlight => group(r"\highlight2"),
            Element::Code => group(r"\f1"),
            Element::Link(address) if !address.starts_with('#') => {
                let field = format!(r#"{{\field{{\*\fldinst HYPERLINK "{}"}}"#, escaped(address));
                (field + r"{\fldrslt\cf1 ", "}}".into())
            }
            Element::Link(_)
            | Element::Jump(_)
            | Element::Anchor(_)
            | Element::List(_)
            | Element::Footnote
            | Element::Aside => marks("", ""),
        }
    }

    fn text(&self, out: &mut String, text: &str) {
        push_rtf_text(text, out);
    }

    fn code_block(&self, out: &mut String, _: &str, code: &str) {
        out.extend([r"{\f1 ", &escaped(code), "}", PARAGRAPH.1]);
    }

    fn formula(&self, equation: &Equation, scope: &Scope) -> Result<Writing, ConvertError> {
        let (expr, number) = equation.numbered();
        let mut writing = rtf(&expr, scope)?;
        writing.text.extend(number.map(|number| format!(r"\tab ({number})")));
        if scope.display {
            writing.text = [AROUND_DISPLAY, &writing.text, AROUND_DISPLAY].concat();
        }
        Ok(writing)
    }

    fn image(&self, out: &mut String, image: &Image, picture: Option<Picture>) {
        if picture.and_then(|picture| push_picture(out, picture.bytes, image.width)).is_none() {
            push_rtf_text(&format!("[{}]", image.name()), out);
        }
    }

    fn embed(&self, out: &mut String, _: &str, picture: &str) {
        push_picture(out, picture.into(), None);
    }
}

/// Adds the picture in `bytes`, at a width in CSS pixels or else at its own, if it can be read.
fn push_picture(out: &mut String, bytes: Vec<u8>, width: Option<u32>) -> Option<()> {
    let picture = radicand_views::Image::new(bytes).ok()?;
    let (kind, bytes) = match picture.media_type() {
        "image/png" => ("png", picture.bytes().to_vec()),
        "image/jpeg" => ("jpeg", picture.bytes().to_vec()),
        _ => ("png", png_of(&picture)?),
    };
    let ((columns, rows), (across, down)) = (picture.size(), picture.natural_size());
    let width =
        (width.map_or(across, |width| width as f32) * TWIPS_PER_PIXEL).min(TEXT_WIDTH as f32);
    let height = width * down / across;
    write!(
        out,
        r"{{\pict\{kind}blip\picw{columns}\pich{rows}\picwgoal{width:.0}\pichgoal{height:.0} "
    )
    .ok()?;
    bytes.iter().try_for_each(|byte| write!(out, "{byte:02x}")).ok()?;
    out.push('}');
    Some(())
}
