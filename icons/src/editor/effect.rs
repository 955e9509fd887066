//! What the editor asks of the program around it.

use radicand_model::Expr;

use super::Job;
use crate::note::Note;

/// Something that only the host can do. See [`Editor::take_effects`](super::Editor::take_effects).
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a box would change a released variant")]
pub enum Effect {
    /// Offer this on the system clipboard.
    Copy(Clipping),
    /// Read the clipboard and call [`Editor::paste`](super::Editor::paste).
    Paste,
    /// Tell the user this.
    Message(String),
    /// Tell the user that something failed or was refused.
    Error(String),
    /// Run this on another thread, and give its result to [`Editor::finish`](super::Editor::finish).
    Job(Job),
    /// Open this address, or this path relative to the note.
    OpenLink(String),
    /// Ask for an argument, then [run](super::Editor::run) the command with it.
    Prompt {
        /// The command's name.
        command: String,
        /// What to ask for.
        prompt: String,
    },
    /// Carry out a [host command](super::Command::host).
    Host {
        /// The command's name.
        command: String,
        /// Its argument, or nothing.
        argument: String,
    },
    /// Read the clipboard and call [`Editor::paste_plain`](super::Editor::paste_plain).
    PastePlain,
}

/// The content of a clipboard.
///
/// One that the editor offered also holds the exact tree. To keep that, the host holds on to the
/// last offer and pastes it back for as long as the system clipboard has the same text.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Clipping {
    /// Plain text: LaTeX for mathematics, and Markdown for prose.
    pub text: String,
    /// The same as HTML.
    pub html: Option<String>,
    /// The same as presentation MathML.
    pub mathml: Option<String>,
    /// The same as a PNG file.
    pub picture: Option<Vec<u8>>,
    pub(super) exact: Option<Content>,
    pub(super) original: Option<std::sync::Arc<super::clipboard::Original>>,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Math(Expr),
    Prose(Note),
}

impl Clipping {
    /// What another program offers.
    pub fn new(text: impl Into<String>, html: Option<String>) -> Clipping {
        Clipping { text: text.into(), html, ..Clipping::default() }
    }
}
