//! A Typst document that needs no other file.

use radicand_icons::note::{FormatContext, Image, Note, NoteError, NoteFormat};
use radicand_icons::{ConvertError, Scope, Writing};
use radicand_model::Alignment;

use super::{Element, Equation, Language, Picture, body, hex, marks};
use crate::notes::Volume;
use crate::pages::Sheet;

/// The width in CSS pixels of the text on Typst's page.
const COLUMN_PIXELS: u32 = 600;

pub(in crate::notes) struct Typst;

impl NoteFormat for Typst {
    fn title(&self) -> &str {
        "Typst"
    }

    fn write(&self, note: &Note, context: &mut FormatContext) -> Result<Vec<u8>, NoteError> {
        Ok(write(&Volume::of(note, context), context)?.into_bytes())
    }
}

pub(in crate::notes) fn write(
    volume: &Volume,
    context: &mut FormatContext,
) -> Result<String, NoteError> {
    let sheet = Sheet::of(volume, context)?;
    let Sheet { width, height, side, top, .. } = sheet;
    let mut out = format!(
        "#set page(width: {width:.2}pt, height: {height:.2}pt, margin: (x: {side:.2}pt, y: {top:.2}pt), numbering: \"1\")\n{}",
        include_str!("head.typ")
    );
    out.extend(
        volume.cover(&sheet).map(|it| format!("#align(center, text(2.2em, {}))\n\n", string(it))),
    );
    if sheet.has_contents {
        out += "#{ show footnote: none; outline(depth: 3) }\n\n";
    }
    for chapter in 0..volume.chapters.len() {
        if !volume.is_one_note() {
            out += "#pagebreak(weak: true)\n#counter(footnote).update(0)\n";
        }
        body(&Typst, volume, chapter, context, &mut out)?;
    }
    Ok(out)
}

impl Language for Typst {
    const HAS_FOOTNOTES: bool = true;
    const PICTURES: &str = "svg";

    fn marks(&self, element: &Element, _: usize) -> (String, String) {
        // The semicolon keeps what follows from being read as more of the call.
        let call = |function: &str| (format!("#{function}["), "];".to_owned());
        let block = |function: &str| (format!("#{function}["), "]\n\n".to_owned());
        match *element {
            Element::Title => marks("#align(center, text(1.7em)[", "])\n\n"),
            Element::Paragraph => marks("", "\n\n"),
            Element::Heading { level, anchor } => {
                let label =
                    if anchor.is_empty() { String::new() } else { format!("#{}", label(anchor)) };
                (format!("#heading(level: {level})["), format!("]{label}\n\n"))
            }
            Element::Rule => marks("#align(center, line(length: 50%, stroke: 0.4pt))", "\n\n"),
            Element::Quote => block("quote(block: true)"),
            Element::List(None) => marks("#list(\n", ")\n\n"),
            Element::List(Some(first)) => (format!("#enum(start: {first},\n"), ")\n\n".into()),
            Element::Item { task, .. } => {
                marks(task.map_or("[", |done| if done { "[☒ " } else { "[☐ " }), "],\n")
            }
            Element::Callout(_, color) => block(&format!("callout(rgb(\"{}\"))", hex(color))),
            Element::CalloutTitle(color) => {
                block(&format!("heading-of-box(rgb(\"{}\"))", hex(color)))
            }
            Element::Caption => block("caption"),
            Element::Indent => block("pad(left: 1.5em)"),
            Element::Anchor(anchor) => {
                (format!("#metadata(none)#{};", label(anchor)), String::new())
            }
            Element::Highlight => call("highlight"),
            Element::Table { columns, .. } => {
                let name = |alignment: &Alignment| match alignment {
                    Alignment::Left => "left,",
                    Alignment::Center => "center,",
                    Alignment::Right => "right,",
                };
                let (count, align) = (columns.len(), columns.iter().map(name).collect::<String>());
                (
                    format!(
                        "#align(center, table(columns: {count}, align: ({align}),\ntable.hline(),\n"
                    ),
                    "table.hline()))\n\n".into(),
                )
            }
            Element::Row { header: true } => {
                marks("table.header(", "),\ntable.hline(stroke: 0.4pt),\n")
            }
            Element::Row { header: false } => marks("", "\n"),
            Element::Cell { .. } => marks("[", "], "),
            Element::Footnote => call("footnote"),
            Element::Endnote(label) => (format!("#super({}); ", string(label)), String::new()),
            Element::FootnoteMark(_) => call("super"),
            Element::Bold => call("strong"),
            Element::Italic => call("emph"),
            Element::Strike => call("strike"),
            Element::Code => call("code"),
            Element::Aside => marks("", ""),
            Element::Jump(anchor) => call(&format!("link({})", label(anchor))),
            Element::Link(address) => call(&format!("link({})", string(address))),
        }
    }

    fn text(&self, out: &mut String, text: &str) {
        for character in text.chars() {
            let starts_line = || out.trim_end_matches(' ').ends_with(['\n', '[']);
            match character {
                '\n' => out.push_str("#linebreak();"),
                '\\' | '#' | '$' | '*' | '_' | '`' | '<' | '@' | '[' | ']' | '~' | '/' => {
                    out.extend(['\\', character])
                }
                '=' | '+' if starts_line() => out.extend(['\\', character]),
                // Typst would make dashes, minus signs and ellipses of these.
                '-' if !out.ends_with(char::is_alphanumeric) => out.push_str("\\-"),
                '.' if out.ends_with('.') => out.push_str("\\."),
                '?' if out.ends_with('-') => out.push_str("\\?"),
                '.' if out.ends_with(|c: char| c.is_ascii_digit())
                    && out
                        .trim_end_matches(|c: char| c.is_ascii_digit())
                        .trim_end_matches(' ')
                        .ends_with(['\n', '[']) =>
                {
                    out.push_str("\\.");
                }
                _ if character.is_control() || matches!(character, '\u{2028}' | '\u{2029}') => {
                    out.push(' ')
                }
                _ => out.push(character),
            }
        }
    }

    fn code_block(&self, out: &mut String, language: &str, code: &str) {
        let fence =
            "`".repeat(1 + code.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2));
        out.extend([&fence, language, "\n", code, "\n", &fence, "\n\n"]);
    }

    fn formula(&self, equation: &Equation, scope: &Scope) -> Result<Writing, ConvertError> {
        let (expr, number) = equation.numbered();
        let mut writing = scope.write("typst", &expr)?;
        let math = writing.text.trim();
        // A last backslash breaks the line only if a space follows it.
        let pad = if math.ends_with('\\') { " " } else { "" };
        writing.text = match number {
            _ if math.is_empty() => String::new(),
            _ if !scope.display => format!("${math}{pad}$"),
            Some(number) => format!("\n#numbered({number}, $ {math} $)\n"),
            None => format!("\n$ {math} $\n"),
        };
        Ok(writing)
    }

    fn image(&self, out: &mut String, image: &Image, picture: Option<Picture>) {
        match picture.and_then(|picture| svg(picture, image.width)) {
            Some(svg) => out.push_str(&format!(
                "#box(image(bytes({}), alt: {}));",
                string(&svg),
                string(&image.description)
            )),
            None => {
                out.push_str("#missing[");
                self.text(out, &image.name());
                out.push_str("];");
            }
        }
    }

    fn embed(&self, out: &mut String, _: &str, picture: &str) {
        out.push_str(&format!("#align(center, image(bytes({})));", string(picture)));
    }
}

/// A picture as SVG, the one form of picture that a Typst string can hold.
fn svg(picture: Picture, width: Option<u32>) -> Option<String> {
    if picture.media_type == Picture::SVG {
        return String::from_utf8(picture.bytes).ok();
    }
    let (across, down) = radicand_views::Image::new(picture.bytes.clone()).ok()?.size();
    let width = width.unwrap_or(across).clamp(1, COLUMN_PIXELS);
    let height = (u64::from(width) * u64::from(down) / u64::from(across.max(1))).max(1);
    let size = format!("width='{width}' height='{height}'");
    let mut svg = format!("<svg xmlns='http://www.w3.org/2000/svg' {size}><image {size} href='");
    Picture::push_address(&mut svg, picture.media_type, &picture.bytes);
    Some(svg + "'/></svg>")
}

fn label(anchor: &str) -> String {
    format!("label({})", string(anchor))
}

fn string(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n").replace('\r', "")
    )
}
