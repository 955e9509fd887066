//! Writing a note in another format. One walk over the note serves them all.

mod chapter;
mod equations;
mod markup;
mod outline;
mod picture;
mod rtf;
mod tex;
mod typst;
mod walk;
mod word;

pub(super) use equations::Equation;
pub(super) use markup::body;
pub(crate) use outline::{front_matter_title, heading_words, title};
pub(super) use picture::Picture;
use radicand_icons::note::{Division, Image};
use radicand_icons::{ConvertError, Scope, Writing};
use radicand_model::Alignment;
use radicand_views::Color;
pub(super) use rtf::Rtf;
pub(super) use tex::{Tex, write as tex};
pub(super) use typst::{Typst, write as typst};
pub(super) use walk::written_anchors;
pub(super) use word::{Word, write as word};

/// Something that is written before and after its content.
pub(super) enum Element<'a> {
    /// The title that the front matter gives.
    Title,
    Paragraph,
    Heading {
        level: u8,
        anchor: &'a str,
    },
    Rule,
    Quote,
    /// A list, with its first number if it is numbered.
    List(Option<u32>),
    /// An item, with its number in a numbered list, and whether it is done if it is a task.
    Item {
        number: Option<u32>,
        task: Option<bool>,
    },
    /// A callout, a theorem or a proof, with its colour.
    Callout(&'a Division, Color),
    CalloutTitle(Color),
    /// A picture or a caption, which is centred.
    Caption,
    /// Blocks that are set further in.
    Indent,
    /// An empty place that a [`Element::Jump`] leads to.
    Anchor(&'a str),
    /// A table, which is `wide` if its cells need to wrap.
    Table {
        columns: &'a [Alignment],
        wide: bool,
    },
    Row {
        header: bool,
    },
    Cell {
        header: bool,
        column: usize,
        alignment: Alignment,
    },
    /// A footnote's text at the place that refers to it.
    Footnote,
    /// A footnote's text at the end of the note, with its label.
    Endnote(&'a str),
    /// A reference to the footnote with this label.
    FootnoteMark(&'a str),
    Bold,
    Italic,
    Strike,
    Highlight,
    Code,
    /// Markup that a reader sees, such as a citation.
    Aside,
    /// A link to a harmless address.
    Link(&'a str),
    /// A link to the heading or the place with this anchor.
    Jump(&'a str),
}

/// What the walk over a note tells, in reading order, what it finds.
pub(super) trait Target {
    /// Whether a footnote's text is written where it is referred to.
    const HAS_FOOTNOTES: bool;
    /// The language in which to ask an embed for its picture.
    const PICTURES: &str;

    /// Starts `element`, inside `depth` containers.
    fn open(&mut self, element: &Element, depth: usize);

    /// Ends the innermost element that is open.
    fn close(&mut self);

    /// Characters, of which `\n` breaks the line.
    fn text(&mut self, text: &str);

    fn code_block(&mut self, language: &str, code: &str);

    /// Returns what could not be expressed.
    fn formula(&mut self, equation: &Equation, scope: &Scope) -> Result<Vec<String>, ConvertError>;

    /// An image, whose `picture` is there if it is a local file that could be read.
    fn image(&mut self, image: &Image, picture: Option<Picture>);

    /// The picture of an embed, which is in [`Target::PICTURES`].
    fn embed(&mut self, name: &str, picture: &str);
}

/// A markup language that notes are exported to. [`body`] makes a [`Target`] of it.
pub(super) trait Language {
    /// Whether a footnote's text is written where it is referred to.
    const HAS_FOOTNOTES: bool;
    /// The language in which to ask an embed for its picture.
    const PICTURES: &str;

    /// What goes before and after the content of `element`, inside `depth` containers.
    fn marks(&self, element: &Element, depth: usize) -> (String, String);

    /// Writes characters, of which `\n` breaks the line, so that they stay text.
    fn text(&self, out: &mut String, text: &str);

    fn code_block(&self, out: &mut String, language: &str, code: &str);

    fn formula(&self, equation: &Equation, scope: &Scope) -> Result<Writing, ConvertError>;

    /// Writes an image, whose `picture` is there if it is a local file that could be read.
    fn image(&self, out: &mut String, image: &Image, picture: Option<Picture>);

    /// Writes the picture of an embed, which is in [`Language::PICTURES`].
    fn embed(&self, out: &mut String, name: &str, picture: &str);
}

/// The six hexadecimal digits of an opaque colour.
pub(super) fn hex(color: Color) -> String {
    format!("{:02X}{:02X}{:02X}", color.r, color.g, color.b)
}

/// The marks of an element, from literals.
pub(super) fn marks(open: &str, close: &str) -> (String, String) {
    (open.into(), close.into())
}
