//! A note as HTML with MathML. Every tag in it is one of ours: a note's own HTML is never copied.

use radicand_icons::note::{FormatContext, Image, Note, NoteError, code_tokens};
use radicand_icons::{ConvertError, Scope, Writing};
use radicand_model::Alignment;
use radicand_views::Font;

use crate::notes::Volume;
use crate::notes::address::{is_remote, percent_encoded};
use crate::notes::export::{Element, Equation, Language, Picture, body, hex, marks};

/// A second line of defence: the browser itself runs no script and loads nothing but pictures.
const POLICY: &str =
    "default-src 'none'; img-src data: https: http:; font-src data:; style-src 'unsafe-inline'";

pub(in crate::notes) fn page(
    volume: &Volume,
    context: &mut FormatContext,
) -> Result<String, NoteError> {
    let title = escaped(&volume.title(context).unwrap_or_else(|| "Note".into()));
    let mut out = format!(
        "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{}",
        include_str!("page.css")
    );
    // Browsers set MathML with a font's MATH table, and most systems have no font with one.
    if volume.chapters.iter().any(|chapter| chapter.note.formulas().next().is_some()) {
        out.push_str("/* New Computer Modern Math, under the GUST Font License. */\n");
        out.push_str("@font-face { font-family: \"Radicand Math\"; src: url(");
        Picture::push_address(&mut out, "font/otf", Font::math().data());
        out.push_str(") }\n");
    }
    out.push_str("</style>\n</head>\n<body>\n");
    for chapter in 0..volume.chapters.len() {
        body(&Html { prefix: volume.prefix(chapter) }, volume, chapter, context, &mut out)?;
    }
    Ok(out + "</body>\n</html>\n")
}

pub(super) fn fragment(
    language: &impl Language,
    note: &Note,
    context: &mut FormatContext,
) -> Result<String, NoteError> {
    let mut out = String::new();
    body(language, &Volume::of(note, context), 0, context, &mut out)?;
    // Part of a paragraph should run on with the text that it is pasted into.
    let inside = out.strip_prefix(PARAGRAPH.0).and_then(|rest| rest.strip_suffix(PARAGRAPH.1));
    Ok(inside.filter(|_| note.block_count() == 1).unwrap_or(&out).into())
}

const PARAGRAPH: (&str, &str) = ("<p dir=\"auto\">", "</p>\n");

#[derive(Default)]
pub(super) struct Html {
    /// What the names of this note's footnotes start with.
    prefix: String,
}

impl Language for Html {
    const HAS_FOOTNOTES: bool = false;
    const PICTURES: &str = "svg";

    fn marks(&self, element: &Element, _: usize) -> (String, String) {
        let inline =
            |name: &str, attributes: &str| (format!("<{name}{attributes}>"), format!("</{name}>"));
        let block = |name: &str, attributes: &str| {
            (format!("<{name}{attributes}>"), format!("</{name}>\n"))
        };
        match *element {
            Element::Title => block("h1", " dir=\"auto\""),
            Element::Paragraph => marks(PARAGRAPH.0, PARAGRAPH.1),
            Element::Heading { level, anchor } => {
                block(&format!("h{level}"), &format!(" id=\"{}\" dir=\"auto\"", escaped(anchor)))
            }
            Element::Rule => marks("<hr>", "\n"),
            Element::Quote => block("blockquote", ""),
            Element::List(None) => block("ul", ""),
            Element::List(Some(first)) => block("ol", &format!(" start=\"{first}\"")),
            Element::Item { task: None, .. } => block("li", ""),
            Element::Item { task: Some(done), .. } => {
                let checked = if done { " checked" } else { "" };
                (
                    format!("<li class=\"task\"><input type=\"checkbox\" disabled{checked}>"),
                    "</li>\n".into(),
                )
            }
            Element::Callout(division, color) => {
                let class = format!("{:?} {:?}", division.role, division.tone()).to_lowercase();
                block("aside", &format!(" class=\"{class}\" style=\"--tone: #{}\"", hex(color)))
            }
            Element::CalloutTitle(_) => block("p", " class=\"title\""),
            Element::Caption => block("p", " class=\"caption\""),
            Element::Indent => block("div", " class=\"indent\""),
            Element::Anchor(anchor) => inline("span", &format!(" id=\"{}\"", escaped(anchor))),
            Element::Highlight => inline("mark", ""),
            Element::Table { .. } => block("table", ""),
            Element::Row { .. } => block("tr", ""),
            Element::Cell { header, alignment, .. } => {
                let side = match alignment {
                    Alignment::Left => "left",
                    Alignment::Center => "center",
                    Alignment::Right => "right",
                };
                inline(if header { "th" } else { "td" }, &format!(" align=\"{side}\""))
            }
            Element::Footnote => block("div", ""),
            Element::Endnote(label) => {
                let (label, prefix) = (escaped(label), &self.prefix);
                (
                    format!(
                        "<div class=\"footnote\" id=\"{prefix}footnote:{label}\"><span class=\"quiet\">{label}</span><div>"
                    ),
                    "</div></div>\n".into(),
                )
            }
            Element::FootnoteMark(label) => (
                format!(
                    "<sup><a href=\"#{}footnote:{}\">",
                    self.prefix,
                    escaped(&percent_encoded(label))
                ),
                "</a></sup>".into(),
            ),
            Element::Bold => inline("strong", ""),
            Element::Italic => inline("em", ""),
            Element::Strike => inline("del", ""),
            Element::Code => inline("code", ""),
            Element::Aside => inline("span", " class=\"quiet\""),
            Element::Jump(anchor) => inline("a", &format!(" href=\"#{}\"", escaped(anchor))),
            Element::Link(address) => inline("a", &format!(" href=\"{}\"", escaped(address))),
        }
    }

    fn text(&self, out: &mut String, text: &str) {
        for (index, line) in text.split('\n').enumerate() {
            out.push_str(if index > 0 { "<br>" } else { "" });
            html_escape::encode_text_to_string(line, out);
        }
    }

    fn code_block(&self, out: &mut String, language: &str, code: &str) {
        match language {
            "" => out.push_str("<pre><code>"),
            _ => out.extend(["<pre><code class=\"language-", &escaped(language), "\">"]),
        }
        let mut at = 0;
        for (range, token) in code_tokens(language, code) {
            html_escape::encode_text_to_string(&code[at..range.start], out);
            out.extend(["<span class=\"", &format!("{token:?}").to_lowercase(), "-token\">"]);
            at = range.end;
            html_escape::encode_text_to_string(&code[range], out);
            out.push_str("</span>");
        }
        html_escape::encode_text_to_string(&code[at..], out);
        out.push_str("</code></pre>\n");
    }

    fn formula(&self, equation: &Equation, scope: &Scope) -> Result<Writing, ConvertError> {
        let (expr, number) = equation.numbered();
        let mut writing = scope.write("mathml", &expr)?;
        if scope.display {
            let number = number.map_or(String::new(), |number| {
                format!("<span class=\"number\">({number})</span>")
            });
            writing.text = format!("<span class=\"equation\">{}{number}</span>", writing.text);
        }
        Ok(writing)
    }

    fn image(&self, out: &mut String, image: &Image, picture: Option<Picture>) {
        let description = escaped(&image.description);
        if picture.is_none()
            && !is_remote(&image.target)
            && !image.target.starts_with("data:image/")
        {
            return out.extend(["<span class=\"missing\">", &escaped(&image.name()), "</span>"]);
        }
        out.push_str("<img src=\"");
        match picture {
            Some(picture) => Picture::push_address(out, picture.media_type, &picture.bytes),
            None => out.push_str(&escaped(&image.target)),
        }
        out.extend(["\" alt=\"", &description]);
        if !image.title.is_empty() {
            out.extend(["\" title=\"", &escaped(&image.title)]);
        }
        out.extend(image.width.map(|width| format!("\" width=\"{width}")));
        out.push_str("\">");
    }

    fn embed(&self, out: &mut String, name: &str, picture: &str) {
        // As an image, SVG can run no script.
        out.extend(["<img class=\"embed\" alt=\"", &escaped(name), "\" src=\""]);
        Picture::push_address(out, Picture::SVG, picture.as_bytes());
        out.push_str("\">");
    }
}

/// `text` as it can stand both between tags and in a quoted attribute.
pub(super) fn escaped(text: &str) -> String {
    html_escape::encode_quoted_attribute(text).into_owned()
}
