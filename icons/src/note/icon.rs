//! The things that take one character's place in a text.

use std::collections::BTreeMap;
use std::sync::Arc;

use radicand_model::{Expr, Registry};
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::{Formula, Note, Position, Purpose, Transclusion};
use crate::{ConvertError, Scope};

/// Something that stands in a text as a character does. Cloning is cheap.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Icon {
    /// Mathematics.
    Formula(Formula),
    /// A picture from a file or an address.
    Image(Arc<Image>),
    /// A reference to the footnote with this label.
    Footnote(SmolStr),
    /// Markup that is kept without being modelled, such as an HTML tag.
    Markup(Arc<Markup>),
    /// An extension's object, such as a plot. It stands on a line of its own.
    Embed(Arc<Embed>),
    /// Another note, or a part of one. It stands on a line of its own.
    Transclusion(Arc<Transclusion>),
}

impl From<Formula> for Icon {
    fn from(formula: Formula) -> Icon {
        Icon::Formula(formula)
    }
}

impl Icon {
    /// The formula, if this is one.
    pub fn formula(&self) -> Option<&Formula> {
        match self {
            Icon::Formula(formula) => Some(formula),
            _ => None,
        }
    }

    /// Whether the icon stands on a line of its own, even in the middle of a paragraph.
    pub fn is_display(&self) -> bool {
        matches!(self, Icon::Embed(_) | Icon::Transclusion(_))
            || self.formula().is_some_and(Formula::is_display)
    }
}

/// A picture.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Image {
    /// A path relative to the note's folder, or an address.
    pub target: SmolStr,
    /// What it shows, in words.
    pub description: SmolStr,
    /// The tooltip, which may be empty.
    pub title: SmolStr,
    /// The width that its author asked for, in CSS pixels.
    pub width: Option<u32>,
    /// The markup to save it as, such as an `<img>` tag, if that is not Markdown's own.
    pub source: Option<SmolStr>,
}

impl Image {
    /// What stands in its place where it cannot be shown: its description and its file's name.
    pub fn name(&self) -> String {
        let is_file = !self.target.contains(':');
        let file = self.target.rsplit('/').next().filter(|_| is_file).unwrap_or(&self.target);
        match self.description.as_str() {
            "" => file.chars().take(200).collect(),
            words if is_file && words != file => format!("{file}: {words}"),
            words => words.into(),
        }
    }
}

/// Markup that is saved as it was written.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Markup {
    /// The markup.
    pub source: SmolStr,
    /// What a reader sees of it, such as a citation's key. If this is empty, exports show nothing,
    /// and the editor shows the source only in the block being edited.
    pub shown: SmolStr,
    /// How it bears on the rest of the note.
    #[serde(default)]
    pub purpose: Purpose,
}

impl Markup {
    /// Markup written as `source` that a reader sees as `shown`.
    pub fn new(source: impl Into<SmolStr>, shown: impl Into<SmolStr>) -> Markup {
        Markup { source: source.into(), shown: shown.into(), purpose: Purpose::None }
    }

    /// The `[!name]` that makes a quote a callout, if `name` is a plain word.
    pub fn alert(name: &str) -> Option<Markup> {
        let (first, rest) = name.split_at_checked(1)?;
        let shown = format!("{}{}:", first.to_uppercase(), rest.to_lowercase());
        let is_word = name.bytes().all(|byte| byte.is_ascii_alphabetic());
        is_word.then(|| Markup::new(format!("[!{name}]"), shown))
    }
}

/// An extension's object. It is plain data, so it is saved unharmed without its extension.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Embed {
    /// The name of its [`EmbedFormat`], which is also the info string of its fenced block.
    pub name: SmolStr,
    /// Its formulas, which the user edits like any others.
    pub formulas: Vec<Expr>,
    /// Whatever else its extension keeps.
    pub settings: BTreeMap<SmolStr, SmolStr>,
}

impl Embed {
    /// An embed with no settings.
    pub fn new(name: &str, formulas: Vec<Expr>) -> Embed {
        Embed { name: name.into(), formulas, settings: BTreeMap::new() }
    }
}

/// How one sort of [`Embed`] is saved and exported. It is registered as a `Box<dyn EmbedFormat>`
/// under the info string of its fenced block.
pub trait EmbedFormat: Send + Sync {
    /// Reads the body of a fenced block. After an error the block stays a block of code.
    fn read(&self, body: &str, scope: &Scope) -> Result<Embed, ConvertError>;

    /// Writes the body of a fenced block.
    fn write(&self, embed: &Embed, scope: &Scope) -> Result<String, ConvertError>;

    /// The embed at `at` as a picture in `language`, which is `svg` or `tikz`.
    fn picture(
        &self,
        _note: &Note,
        _at: Position,
        _language: &str,
        _registry: &Registry,
    ) -> Option<String> {
        None
    }
}
