//! A Word document (ECMA-376), with equations that can be edited there.
//!
//! Word nests nothing but tables, so what the walk nests becomes the properties of flat paragraphs
//! and runs.

mod equations;
mod lists;
mod package;
mod pictures;
mod story;
mod tables;
#[cfg(test)]
mod tests;

use radicand_icons::note::{FormatContext, Image, Note, NoteError, NoteFormat, code_tokens};
use radicand_icons::page::Theme;
use radicand_icons::{ConvertError, Scope};
use rustc_hash::FxHashMap;

use self::lists::Lists;
use self::package::Relations;
use self::story::{Look, Setting, Story};
use self::tables::Grid;
use super::chapter::walk_chapter;
use super::{Element, Equation, Picture, Target, hex};
use crate::notes::Volume;
use crate::pages::Sheet;

/// Word measures in twentieths of a point.
const TWIPS_PER_POINT: f32 = 20.0;
/// How far a list, a quote or a box sets its content in.
const INDENT: u32 = 420;
/// Headings down to this level are in the table of contents.
const CONTENTS_DEPTH: u8 = 3;

pub(in crate::notes) struct Word;

impl NoteFormat for Word {
    fn title(&self) -> &str {
        "Word"
    }

    fn write(&self, note: &Note, context: &mut FormatContext) -> Result<Vec<u8>, NoteError> {
        write(&Volume::of(note, context), context)
    }
}

pub(in crate::notes) fn write(
    volume: &Volume,
    context: &mut FormatContext,
) -> Result<Vec<u8>, NoteError> {
    let sheet = Sheet::of(volume, context)?;
    let mut document = Document::new(&sheet);
    if let Some(title) = volume.cover(&sheet) {
        document.open(&Element::Title, 0);
        document.text(title);
        document.close();
    }
    let has_front = sheet.has_contents || volume.cover(&sheet).is_some();
    for chapter in 0..volume.chapters.len() {
        if !volume.is_one_note() && (chapter > 0 || has_front) {
            document.story.blocks +=
                &format!("<w:p><w:pPr>{}</w:pPr></w:p>", package::section(&sheet));
        }
        (document.prefix, document.equations) = (volume.prefix(chapter), 0);
        walk_chapter(&mut document, volume, chapter, context)?;
    }
    package::zipped(document, &sheet)
}

#[derive(Default)]
struct Document {
    /// The body, or the footnote that is being written.
    story: Story,
    setting: Setting,
    /// For each open element, the setting around it and what is left to do at its end.
    open: Vec<(Setting, Ending)>,
    /// The width of the text on a page.
    width: u32,
    lists: Lists,
    grids: Vec<Grid>,
    relations: Relations,
    footnotes: Vec<String>,
    /// The number of each bookmark, by what it marks, and whether it is placed yet.
    bookmarks: FxHashMap<String, (usize, bool)>,
    /// The level, words and bookmark of each heading.
    headings: Vec<(u8, String, String)>,
    /// Where in the body the title ends.
    title_end: usize,
    /// What keeps the numbers of this note's equations from those of other notes.
    prefix: String,
    /// How many of its equations have taken a number from Word's sequence.
    equations: usize,
    drawings: usize,
}

enum Ending {
    Nothing,
    Paragraph,
    Title,
    Heading {
        level: u8,
        bookmark: String,
    },
    Container,
    Table,
    Row,
    Cell(usize),
    /// With the story that the footnote interrupts.
    Footnote(Story),
}

impl Document {
    fn new(sheet: &Sheet) -> Document {
        Document { width: twips(sheet.text_width()), ..Document::default() }
    }

    /// The name of the bookmark for `key`. Word takes only short names of letters and digits.
    fn bookmark(&mut self, key: &str) -> String {
        let next = self.bookmarks.len() + 1;
        format!("_Ref{}", self.bookmarks.entry(key.into()).or_insert((next, false)).0)
    }

    /// `content` inside the bookmark for `key`, unless that is somewhere else already.
    fn bookmarked(&mut self, key: &str, content: &str) -> String {
        let name = self.bookmark(key);
        let Some((id, is_placed @ false)) = self.bookmarks.get_mut(key) else {
            return content.into();
        };
        *is_placed = true;
        format!(
            r#"<w:bookmarkStart w:id="{id}" w:name="{name}"/>{content}<w:bookmarkEnd w:id="{id}"/>"#
        )
    }

    fn place_bookmark(&mut self, key: &str) {
        let mark = self.bookmarked(key, "");
        self.story.push_unseen(&mark);
    }

    /// The width that the containers leave.
    fn room(&self) -> u32 {
        self.width.saturating_sub(self.setting.indent).max(self.width / 4)
    }

    fn indent(&mut self) {
        self.setting.indent = (self.setting.indent + INDENT).min(self.width / 2);
    }

    fn end_paragraph(&mut self) {
        self.story.end_paragraph(&self.setting);
    }

    fn paragraph(&mut self, style: &'static str) -> Ending {
        self.setting.style = style;
        Ending::Paragraph
    }

    fn start(&mut self, element: &Element) -> Ending {
        const HEADINGS: [&str; 6] =
            ["Heading1", "Heading2", "Heading3", "Heading4", "Heading5", "Heading6"];
        match *element {
            Element::Title => {
                self.setting.style = "Title";
                return Ending::Title;
            }
            Element::Paragraph => return Ending::Paragraph,
            Element::Heading { level, anchor } => {
                self.setting.style = HEADINGS[usize::from(level.clamp(1, 6)) - 1];
                self.place_bookmark(anchor);
                return Ending::Heading { level, bookmark: self.bookmark(anchor) };
            }
            Element::Rule => {
                self.story.push("<w:r/>");
                return self.paragraph("Rule");
            }
            Element::CalloutTitle(color) => {
                self.setting.look.color = Some(hex(color));
                return self.paragraph("CalloutTitle");
            }
            Element::Caption => return self.paragraph("Caption"),
            Element::Indent => self.indent(),
            Element::Anchor(anchor) => self.place_bookmark(anchor),
            Element::Highlight => self.setting.look.is_highlighted = true,
            Element::Quote | Element::Callout(..) => {
                self.story.end_item(&self.setting);
                let (style, color) = match *element {
                    Element::Callout(_, color) => ("Callout", color),
                    _ => ("Quote", Theme::print().rule),
                };
                self.indent();
                (self.setting.style, self.setting.bar) =
                    (style, Some((hex(color), self.setting.indent)));
                return Ending::Container;
            }
            Element::List(first) => {
                self.story.end_item(&self.setting);
                self.setting.list = Some(self.lists.start(first, self.setting.list));
                if self.setting.style.is_empty() {
                    self.setting.style = "ListParagraph";
                }
                self.indent();
            }
            Element::Item { task, .. } => {
                self.story.marker = self.setting.list.map(|list| list.marker(task));
                return Ending::Container;
            }
            Element::Table { columns, .. } => return self.start_table(columns.len()),
            Element::Row { header } => return self.start_row(header),
            Element::Cell { header, column, alignment } => {
                return self.start_cell(header, column, alignment);
            }
            Element::Footnote => return self.start_footnote(),
            Element::Endnote(label) => {
                self.setting.style = "FootnoteText";
                self.story.push_text(label, &Look { is_raised: true, ..Look::default() });
                self.text(" ");
                return Ending::Container;
            }
            Element::FootnoteMark(_) => self.setting.look.is_raised = true,
            Element::Bold => self.setting.look.is_bold = true,
            Element::Italic => self.setting.look.is_italic = true,
            Element::Strike => self.setting.look.is_struck = true,
            Element::Code => self.setting.look.is_code = true,
            Element::Aside => {}
            Element::Link(address) if address.starts_with('#') => {}
            Element::Link(address) => {
                self.setting.look.link = Some(format!(r#"r:id="{}""#, self.relations.link(address)))
            }
            Element::Jump(anchor) => {
                self.setting.look.link = Some(format!(r#"w:anchor="{}""#, self.bookmark(anchor)))
            }
        }
        Ending::Nothing
    }

    fn start_footnote(&mut self) -> Ending {
        const STYLE: &str = r#"<w:rPr><w:rStyle w:val="FootnoteReference"/></w:rPr>"#;
        let id = self.footnotes.len() + 1;
        self.story.push(&format!(r#"<w:r>{STYLE}<w:footnoteReference w:id="{id}"/></w:r>"#));
        let outer = std::mem::take(&mut self.story);
        self.setting = Setting { style: "FootnoteText", ..Setting::default() };
        self.story.push(&format!("<w:r>{STYLE}<w:footnoteRef/></w:r>"));
        self.text(" ");
        Ending::Footnote(outer)
    }

    fn end(&mut self, ending: Ending) {
        match ending {
            Ending::Nothing => {}
            Ending::Paragraph => self.end_paragraph(),
            Ending::Title => {
                self.end_paragraph();
                self.title_end = self.story.blocks.len();
            }
            Ending::Heading { level, bookmark } => {
                if level <= CONTENTS_DEPTH {
                    self.headings.push((level, self.story.words.clone(), bookmark));
                }
                self.end_paragraph();
            }
            Ending::Container => self.story.end_item(&self.setting),
            Ending::Table => self.end_table(),
            Ending::Row => self.story.blocks.push_str("</w:tr>"),
            Ending::Cell(column) => self.end_cell(column),
            Ending::Footnote(outer) => {
                self.end_paragraph();
                self.footnotes.push(std::mem::replace(&mut self.story, outer).blocks);
            }
        }
    }
}

impl Target for Document {
    const HAS_FOOTNOTES: bool = true;
    const PICTURES: &'static str = "svg";

    fn open(&mut self, element: &Element, _: usize) {
        let around = self.setting.clone();
        let ending = self.start(element);
        self.open.push((around, ending));
    }

    fn close(&mut self) {
        if let Some((around, ending)) = self.open.pop() {
            self.end(ending);
            self.setting = around;
        }
    }

    fn text(&mut self, text: &str) {
        self.story.push_text(text, &self.setting.look);
    }

    fn code_block(&mut self, language: &str, code: &str) {
        self.story.push("<w:r/>");
        let (theme, mut at) = (Theme::print(), 0);
        for (range, token) in code_tokens(language, code) {
            self.story.push_text(&code[at..range.start], &Look::default());
            at = range.end;
            let color = Some(hex(theme.token_color(token)));
            self.story.push_text(&code[range], &Look { color, ..Look::default() });
        }
        self.story.push_text(&code[at..], &Look::default());
        self.story.end_paragraph(&Setting { style: "SourceCode", ..self.setting.clone() });
    }

    fn formula(&mut self, equation: &Equation, scope: &Scope) -> Result<Vec<String>, ConvertError> {
        self.equation(equation, scope)
    }

    fn image(&mut self, image: &Image, picture: Option<Picture>) {
        let drawn = picture.and_then(|it| self.drawing(it.bytes, image.width, &image.description));
        if drawn.is_none() {
            self.missing(image);
        }
    }

    fn embed(&mut self, name: &str, picture: &str) {
        self.end_paragraph();
        self.drawing(picture.into(), None, name);
        self.end_paragraph();
    }
}

fn twips(points: f32) -> u32 {
    (points * TWIPS_PER_POINT).round() as u32
}

/// `text` as it can stand between tags or in an attribute.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    crate::notation::xml::escape(text, &mut out);
    out
}
