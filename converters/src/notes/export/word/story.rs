//! Paragraphs and their runs. Properties are written in the order that Word's schema demands.

use super::INDENT;
use super::lists::List;
use crate::notation::xml::escape;

/// What the open elements make of a paragraph.
#[derive(Clone, Default)]
pub(super) struct Setting {
    /// Empty for plain prose.
    pub style: &'static str,
    pub indent: u32,
    pub alignment: Option<&'static str>,
    /// The colour of the bar beside a box, in six hexadecimal digits, and the box's indent.
    pub bar: Option<(String, u32)>,
    /// The innermost list.
    pub list: Option<List>,
    pub look: Look,
}

/// What the open elements make of a run.
#[derive(Clone, Default)]
pub(super) struct Look {
    pub is_bold: bool,
    pub is_italic: bool,
    pub is_struck: bool,
    pub is_code: bool,
    pub is_raised: bool,
    pub is_highlighted: bool,
    /// In six hexadecimal digits.
    pub color: Option<String>,
    /// The attribute that says where the run leads.
    pub link: Option<String>,
}

impl Look {
    fn properties(&self) -> String {
        let color = self.color.as_ref().map(|color| format!(r#"<w:color w:val="{color}"/>"#));
        let parts = [
            (self.link.is_some(), r#"<w:rStyle w:val="Hyperlink"/>"#),
            (self.is_code && self.link.is_none(), r#"<w:rStyle w:val="VerbatimChar"/>"#),
            (self.is_bold, "<w:b/><w:bCs/>"),
            (self.is_italic, "<w:i/><w:iCs/>"),
            (self.is_struck, "<w:strike/>"),
            (color.is_some(), color.as_deref().unwrap_or_default()),
            (self.is_highlighted, r#"<w:highlight w:val="yellow"/>"#),
            (self.is_raised, r#"<w:vertAlign w:val="superscript"/>"#),
        ];
        let parts: String = parts.into_iter().filter(|part| part.0).map(|part| part.1).collect();
        if parts.is_empty() { parts } else { format!("<w:rPr>{parts}</w:rPr>") }
    }
}

/// A run of paragraphs and tables: the body, or a footnote.
#[derive(Default)]
pub(super) struct Story {
    /// Those that are finished.
    pub blocks: String,
    /// The content of the paragraph that is being written, and its plain words.
    runs: String,
    pub words: String,
    has_ink: bool,
    /// Whether a picture is in it.
    pub has_picture: bool,
    /// The numbering of an item whose first paragraph is still to come.
    pub marker: Option<String>,
}

impl Story {
    /// Adds a run or an equation.
    pub fn push(&mut self, xml: &str) {
        self.runs.push_str(xml);
        self.has_ink = true;
    }

    /// Adds what shows nothing, and so waits for the next paragraph that does.
    pub fn push_unseen(&mut self, xml: &str) {
        self.runs.push_str(xml);
    }

    pub fn push_linked(&mut self, run: &str, look: &Look) {
        match &look.link {
            Some(link) => self.push(&format!("<w:hyperlink {link}>{run}</w:hyperlink>")),
            None => self.push(run),
        }
    }

    pub fn push_text(&mut self, text: &str, look: &Look) {
        let text = if self.has_ink { text } else { text.trim_start_matches([' ', '\n']) };
        if text.is_empty() {
            return;
        }
        let mut run = format!("<w:r>{}", look.properties());
        for part in text.split_inclusive(['\n', '\t']) {
            let words = part.strip_suffix(['\n', '\t']).unwrap_or(part);
            if !words.is_empty() {
                run.push_str(r#"<w:t xml:space="preserve">"#);
                escape(words, &mut run);
                run.push_str("</w:t>");
            }
            run.push_str(match &part[words.len()..] {
                "\n" => "<w:br/>",
                "\t" => "<w:tab/>",
                _ => "",
            });
        }
        self.push_linked(&(run + "</w:r>"), look);
        self.words.push_str(text);
    }

    /// Ends the paragraph, if it shows anything.
    pub fn end_paragraph(&mut self, setting: &Setting) {
        if self.has_ink {
            self.write_paragraph(setting);
        }
    }

    /// Ends the paragraph, if it shows anything or an item's marker waits for it.
    pub fn end_item(&mut self, setting: &Setting) {
        if self.has_ink || self.marker.is_some() {
            self.write_paragraph(setting);
        }
    }

    pub fn write_paragraph(&mut self, setting: &Setting) {
        let mut properties = String::new();
        if !setting.style.is_empty() {
            properties += &format!(r#"<w:pStyle w:val="{}"/>"#, setting.style);
        }
        let marker = self.marker.take();
        let hanging = if marker.is_some() { INDENT * 5 / 6 } else { 0 };
        properties.extend(marker);
        properties.extend(setting.bar.iter().map(|(color, indent)| {
            // The bar stays where it is beside a list, as far as Word's most of 31 points allows.
            let space = (10 + setting.indent.saturating_sub(indent + hanging) / 20).min(31);
            format!(r#"<w:pBdr><w:left w:val="single" w:sz="18" w:space="{space}" w:color="{color}"/></w:pBdr>"#)
        }));
        let direction = radicand_views::Direction::of_text(&self.words);
        if direction == radicand_views::Direction::RightToLeft && setting.style != "SourceCode" {
            properties += "<w:bidi/>";
        }
        if setting.indent > 0 {
            properties += &format!(r#"<w:ind w:left="{}" w:hanging="{hanging}"/>"#, setting.indent);
        }
        let is_figure = self.has_picture && self.words.trim().is_empty();
        if let Some(side) = setting.alignment.or(is_figure.then_some("center")) {
            properties += &format!(r#"<w:jc w:val="{side}"/>"#);
        }
        self.blocks.push_str("<w:p>");
        if !properties.is_empty() {
            self.blocks.extend(["<w:pPr>", &properties, "</w:pPr>"]);
        }
        self.blocks.extend([&self.runs, "</w:p>"]);
        self.runs.clear();
        self.words.clear();
        (self.has_ink, self.has_picture) = (false, false);
    }
}

/// A field that Word works out anew when asked, and that shows `result` until then.
pub(super) fn field(instruction: &str, result: &str) -> String {
    let mark = |kind| format!(r#"<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>"#);
    format!(
        r#"{}<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>{}{}{}"#,
        mark("begin"),
        mark("separate"),
        run(result),
        mark("end")
    )
}

/// A run of plain text.
pub(super) fn run(text: &str) -> String {
    format!(r#"<w:r><w:t xml:space="preserve">{}</w:t></w:r>"#, super::escaped(text))
}
