//! What markup means to the rest of the note: labels, references, citations and embedded notes.

use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::{Label, Note};

/// How [`Markup`](super::Markup) bears on other parts of the note.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Purpose {
    /// It does not.
    #[default]
    None,
    /// It labels its block, or the next one if a reader sees nothing of its own.
    Target(SmolStr),
    /// It shows the number or the title of what has a label.
    Reference(Reference),
    /// It cites these works, which are those of its keys that the bibliography has.
    Citation(Vec<Work>),
}

/// A reference to an equation, a theorem, a figure or a section.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Reference {
    /// The label of what it refers to.
    pub label: SmolStr,
    /// What it says of that.
    pub wording: Wording,
    /// The path of the other note that had the label when this one was read.
    pub elsewhere: Option<SmolStr>,
}

/// What a [`Reference`] shows. Where there is no number, the title stands in.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Wording {
    /// `Theorem 2`.
    #[default]
    Named,
    /// The title, or else as [`Wording::Named`].
    Title,
    /// This text, with the number for `%s` or `{number}`, and the title for `{name}`.
    Pattern(SmolStr),
}

impl Reference {
    /// A reference within the note.
    pub fn new(label: &str, wording: Wording) -> Reference {
        Reference { label: label.into(), wording, elsewhere: None }
    }

    /// What it shows when it refers to `label`.
    pub fn words(&self, label: &Label) -> String {
        let Label { noun, number, title, name, .. } = label;
        let number = match number {
            Some(number) => number.to_string(),
            None if title.is_empty() => name.to_string(),
            None => format!("“{title}”"),
        };
        match &self.wording {
            Wording::Title if !title.is_empty() => title.clone(),
            Wording::Pattern(pattern) => {
                pattern.replace("%s", &number).replace("{number}", &number).replace("{name}", title)
            }
            _ => format!("{noun} {number}").trim_start().into(),
        }
    }
}

/// An entry of a bibliography.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Work {
    /// The key by which it is cited.
    pub key: SmolStr,
    /// Its authors and year, as a list of references gives them.
    pub byline: String,
    /// Its title.
    pub title: String,
    /// Where it appeared.
    pub source: String,
    /// Its address on the web, which may be empty.
    pub address: String,
}

/// Another note, or a part of one, shown in this one.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Transclusion {
    /// The note's name, with any `#heading` or `#^block`.
    pub target: SmolStr,
    /// The markup that it is saved as.
    pub source: SmolStr,
    shown: Option<(Arc<dyn Held>, PathBuf)>,
}

/// A note within a note. If the type said so, proving that a note is `Send` would take every crate
/// past the compiler's limit of recursion.
trait Held: Debug + Send + Sync {
    fn note(&self) -> &Note;
}

impl Held for Note {
    fn note(&self) -> &Note {
        self
    }
}

impl Transclusion {
    /// A transclusion that has not been looked for yet.
    pub fn new(target: &str, source: &str) -> Transclusion {
        Transclusion { target: target.into(), source: source.into(), shown: None }
    }

    /// The transclusion showing `note`, which is all or part of the file at `path`.
    pub fn showing(self, note: Note, path: PathBuf) -> Transclusion {
        Transclusion { shown: Some((Arc::new(note), path)), ..self }
    }

    /// What it shows, unless that was not found or may not be embedded.
    pub fn note(&self) -> Option<&Note> {
        self.shown.as_ref().map(|(held, _)| held.note())
    }

    /// The file that [`Transclusion::note`] came from.
    pub fn path(&self) -> Option<&Path> {
        self.shown.as_ref().map(|(_, path)| path.as_path())
    }
}

/// What is shown belongs to another file, so it is no part of this note's identity.
impl PartialEq for Transclusion {
    fn eq(&self, other: &Transclusion) -> bool {
        self.source == other.source
    }
}
