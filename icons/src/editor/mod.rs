//! The editor as a plain value: input goes in, and a new state, damage and [`Effect`]s come out.
//!
//! It knows no toolkit and starts no thread, so the window, scripts and tests all drive the same
//! [`Editor`]. Every action but typing is a [`Command`] in the registry.

mod backlog;
mod builtin;
mod clipboard;
mod command;
mod cursor;
mod derivation;
mod effect;
mod explanation;
mod find;
mod formula;
mod history;
mod hooks;
mod input;
mod job;
mod key;
mod lexicon;
mod markup;
mod movement;
mod names;
mod outputs;
mod paste;
mod pointer;
mod popup;
mod prices;
mod primary;
mod prose;
mod references;
mod rewrite;
mod script;
mod selection;
mod snippets;
mod source;
mod stops;
mod suffix;
mod target;
mod view;
mod vocabulary;
mod whole_source;

use std::panic::{AssertUnwindSafe, catch_unwind};

pub use builtin::register;
pub use command::Command;
use cursor::Cursor;
pub use effect::{Clipping, Effect};
pub use find::Query;
use history::{EditKind, History};
pub use hooks::{AfterEdit, Edit, NumberDrag, Refresher};
pub use job::{Finished, Job};
pub use key::{Key, KeyCode, Modifiers, UnknownKey};
use lexicon::Lexicon;
pub use pointer::PointerShape;
pub use popup::{Popup, PopupRow};
use radicand_model::{Expr, Registry};
pub use rewrite::{Change, Outcome, Request, Suggester, Suggestion, TermDrag};
pub use selection::Selection;
pub use snippets::Snippet;
pub use suffix::{Suffix, SuffixReading, Suffixed};
pub use vocabulary::{Vocabulary, Word};

use crate::Scope;
use crate::note::{BlockKind, Note, Position};

/// What a command gives back: nothing, or why it was refused.
type Done = Result<(), String>;

/// A note that is being edited.
pub struct Editor {
    state: State,
    registry: Registry,
    history: History,
    effects: Vec<Effect>,
    list: Option<popup::List>,
    task: Option<job::Task>,
    catching_up: Option<backlog::CatchingUp>,
    suffixes: suffix::Suffixes,
    doubted: Option<names::Doubted>,
    search: Option<find::Search>,
    preedit: String,
    snippets: snippets::Snippets,
    view: view::View,
    pointer: pointer::Pointer,
    /// Set while a step is being made, so that the steps within it are part of it.
    is_stepping: bool,
    /// The formula that the caret has left during this step.
    left: Option<Position>,
    /// The note that was last shown as its Markdown, and that Markdown before any edit.
    shown_as_source: Option<(Note, Note)>,
}

/// All that undo brings back.
#[derive(Clone)]
struct State {
    /// The note, with the block of source in it while a formula's source is open.
    note: Note,
    cursor: Cursor,
    source: Option<source::SourceView>,
    /// The first block whose computed parts may be out of date.
    backlog: Option<usize>,
}

impl State {
    fn saved_note(&self) -> &Note {
        self.source.as_ref().map_or(&self.note, |source| &source.note)
    }
}

impl Editor {
    /// An editor with the caret at the start of `note`, after any front matter. What was computed
    /// from the note is [brought up to date](Note::refreshed).
    pub fn new(note: Note, registry: &Registry) -> Editor {
        let mut note = guarded(|| Ok(note.refreshed(registry))).unwrap_or(note);
        if note.block_count() == 1 && *note.block(0).kind() == BlockKind::FrontMatter {
            note.split(note.end());
        }
        Editor {
            view: view::View::new(&note, registry),
            state: State {
                cursor: Cursor::caret(movement::start_of(&note)),
                note,
                source: None,
                backlog: None,
            },
            registry: registry.clone(),
            history: History::default(),
            effects: Vec::new(),
            list: None,
            task: None,
            catching_up: None,
            suffixes: Default::default(),
            doubted: None,
            search: None,
            preedit: String::new(),
            snippets: snippets::Snippets::default(),
            pointer: pointer::Pointer::default(),
            is_stepping: false,
            left: None,
            shown_as_source: None,
        }
    }

    /// The note. A half-typed `\name` and pre-edit text are not in it.
    pub fn note(&self) -> &Note {
        self.state.saved_note()
    }

    /// Makes this the note, as one step of undo or as part of the running command's.
    pub fn set_note(&mut self, note: Note) {
        self.step(EditKind::Other, |editor| {
            editor.close_source();
            editor.state.note = note;
            editor.revalidate();
            Ok(())
        });
    }

    /// The registry, without what the note itself declares.
    pub fn registry(&self) -> &Registry {
        &self.registry
    }

    /// Takes up another registry, such as one with other key bindings.
    pub fn set_registry(&mut self, registry: &Registry) {
        self.registry = registry.clone();
        self.view.page.set_registry(registry);
    }

    /// The registry and the macros that are in force at the caret.
    pub fn scope(&self) -> Scope {
        self.note().scope_at(self.selection().position(), &self.registry)
    }

    fn lexicon(&self) -> Lexicon {
        Lexicon(self.scope())
    }

    /// Every `\name` that can be typed at the caret, macros and named kinds included.
    pub fn words(&self) -> Vec<Word> {
        self.lexicon().words_where(|_| true)
    }

    /// What a word inserts, to be shown beside it.
    pub fn preview(&self, word: &Word) -> Expr {
        self.lexicon().preview(word)
    }

    /// Tells the user something.
    pub fn message(&mut self, message: impl Into<String>) {
        self.effects.push(Effect::Message(message.into()));
    }

    /// What the host has been asked to do since the last call.
    pub fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    /// Makes a change as one step. If it fails or panics, the note and the selection are as before.
    fn step(&mut self, kind: EditKind, change: impl FnOnce(&mut Editor) -> Done) {
        let before = self.state.clone();
        let is_nested = std::mem::replace(&mut self.is_stepping, true);
        let done = guarded(|| {
            change(self)?;
            if is_nested {
                return Ok(());
            } else if kind != EditKind::Travel {
                self.guard_outputs(&before)?;
            }
            self.follow_source(&before)
        });
        self.is_stepping = is_nested;
        if let Err(message) = done {
            (self.state, self.left) = (before.clone(), None);
            self.effects.push(Effect::Error(message));
        }
        if !is_nested {
            let is_quiet = matches!(kind, EditKind::Other | EditKind::Moving | EditKind::Dragging)
                && self.state.cursor.selection() == before.cursor.selection();
            if kind == EditKind::Travel {
                self.resume_backlog();
            } else {
                let left = self.left.take().filter(|&at| self.note().formula(at).is_some());
                if left.is_some() || !self.note().is_same(before.saved_note()) {
                    self.run_hooks(before.saved_note(), left, true);
                }
                self.history.record(kind, before, &self.state);
            }
            if !self.list_labels(matches!(kind, EditKind::Typing | EditKind::Deleting)) {
                self.update_list();
            }
            self.refresh();
            if !is_quiet && !self.pointer.is_pressed() {
                self.pointer.forget();
                self.reveal_caret();
            }
        }
    }
}

/// Runs `work`, and turns a panic in it into an error.
fn guarded<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str);
        let cause = cause.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause given");
        Err(format!("The command met an internal error and changed nothing: {cause}"))
    })
}
