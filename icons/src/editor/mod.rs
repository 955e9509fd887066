//! The editor as a plain value: input goes in; a new state, damage and effects come out.
#![allow(dead_code, unused_variables, missing_docs)]

mod command;
mod effect;
mod hooks;
mod key;
mod popup;
mod rewrite;
mod selection;
mod vocabulary;

pub use command::Command;
pub use effect::{Clipping, Effect};
pub use hooks::{AfterEdit, Edit, NumberDrag};
pub use key::{Key, KeyCode, Modifiers, UnknownKey};
pub use popup::{Popup, PopupRow};
use radicand_model::{Expr, Registry};
pub use rewrite::{Change, Outcome, Request, Suggester, Suggestion, TermDrag};
pub use selection::Selection;
pub use vocabulary::{Vocabulary, Word};

use crate::note::{Note, Position};

/// Adds the editor's own commands. Call it after the converters are registered.
pub fn register(registry: &mut Registry) {}

pub struct Job(());
pub struct Finished(());
impl Job {
    pub fn run(self) -> Finished {
        Finished(())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    pub text: String,
    pub prose: bool,
    pub formulas: bool,
    pub match_case: bool,
}

pub struct Editor {
    note: Note,
    registry: Registry,
    selection: Selection,
}

impl Editor {
    pub fn new(note: Note, registry: &Registry) -> Editor {
        Editor {
            note,
            registry: registry.clone(),
            selection: Selection::caret(Position::default()),
        }
    }
    pub fn note(&self) -> &Note {
        &self.note
    }
    pub fn registry(&self) -> &Registry {
        &self.registry
    }
    pub fn selection(&self) -> Selection {
        self.selection.clone()
    }
    pub fn select(&mut self, selection: Selection) {}
    /// Makes this the note, as one step of undo (or as part of the running command's).
    pub fn set_note(&mut self, note: Note) {
        self.note = note
    }
    /// Commits a half-typed `\name`; call it before saving.
    pub fn settle(&mut self) {}
    /// The selection as one expression.
    pub fn request(&self) -> Result<Request, String> {
        Err(String::new())
    }
    pub fn message(&mut self, message: impl Into<String>) {}
    /// Whether the key was used.
    pub fn key(&mut self, key: Key) -> bool {
        false
    }
    pub fn text(&mut self, text: &str) {}
    pub fn preedit(&mut self, text: &str) {}
    pub fn paste(&mut self, clipping: &Clipping) {}
    pub fn run(&mut self, command: &str, argument: &str) {}
    pub fn applies(&self, command: &str) -> bool {
        false
    }
    pub fn take_effects(&mut self) -> Vec<Effect> {
        Vec::new()
    }
    pub fn finish(&mut self, finished: Finished) {}
    pub fn is_busy(&self) -> bool {
        false
    }
    pub fn popup(&self) -> Option<&Popup> {
        None
    }
    pub fn choose(&mut self, row: usize) {}
    pub fn search(&mut self, query: Query) {}
    /// The selected match's index, and the number of matches.
    pub fn matches(&self) -> (Option<usize>, usize) {
        (None, 0)
    }
    /// Every `\name`, with named kinds and the macros in force at the caret.
    pub fn words(&self) -> Vec<Word> {
        Vec::new()
    }
    pub fn preview(&self, word: &Word) -> Expr {
        Expr::hole()
    }
    /// Plays keys in the notation of `batch edit`, doing jobs at once. Returns the messages.
    pub fn play(
        &mut self,
        keys: &str,
        clipboard: &mut Clipping,
    ) -> Result<Vec<String>, UnknownKey> {
        Ok(Vec::new())
    }
}
