//! Registry entries through which an extension takes part in editing.

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use radicand_model::{Expr, Registry, Span};

use crate::note::{Note, Position};

/// An edit that has just been made, or a move of the caret out of a formula.
#[non_exhaustive]
pub struct Edit<'a> {
    /// The note before it.
    pub before: &'a Note,
    /// The note after it.
    pub after: &'a Note,
    /// The blocks of `after` that may be new. It can be empty, also where blocks were deleted.
    pub changed: Range<usize>,
    /// The blocks of `before` that they replace.
    pub replaced: Range<usize>,
    /// The formula that the caret is in.
    pub editing: Option<Position>,
    /// The formula that the caret has just left.
    pub left: Option<Position>,
    /// The editor's registry.
    pub registry: &'a Registry,
    /// The first block of `after` whose work was [put off](Edit::put_off) and is not done. The job
    /// for it has been stopped, so the hook must do that work or put it off again.
    pub backlog: Option<usize>,
    /// When the hooks must be done. With none, as before saving, nothing may be put off.
    pub deadline: Option<Instant>,
    pub(super) pending: &'a Pending,
}

/// Work for another thread: from the note, and a flag that stops it, to the note brought up to date.
pub(super) type Later = Box<dyn FnOnce(&Note, &Arc<AtomicBool>) -> Note + Send + Sync>;
pub(super) type Pending = Mutex<Vec<(usize, Later)>>;

impl Edit<'_> {
    /// Leaves `work` on the blocks from `first` on to a job. It is given the note as the hooks
    /// leave it, and a flag that is set once its result is no longer wanted.
    pub fn put_off(
        &self,
        first: usize,
        work: impl FnOnce(&Note, &Arc<AtomicBool>) -> Note + Send + Sync + 'static,
    ) {
        self.pending.lock().unwrap_or_else(PoisonError::into_inner).push((first, Box::new(work)));
    }
}

/// A registry entry that runs after each edit and may change the note further, in the same step
/// of undo. It may change icons and the cells of tables, but must not move any other text. On undo
/// and redo it runs only if there is a backlog.
pub struct AfterEdit(pub fn(&Edit) -> Option<Note>);

/// A registry entry for dragging sideways on a number. It is given the note as it was at the
/// press, the formula's position, the number's span and the count of steps to the right, and
/// returns the whole new formula. None for zero steps means that the number cannot be dragged.
pub struct NumberDrag(pub fn(&Note, Position, &Span, i32) -> Option<Expr>);

/// A registry entry that gives the note with its computed parts right again, if any were stale. It
/// may change icons but must not move any text, and must be quick where there is nothing to do.
pub struct Refresher(pub fn(&Note, &Registry) -> Option<Note>);

impl Note {
    /// The note after each [`Refresher`]. An editor starts with this, and an export shows it.
    pub fn refreshed(&self, registry: &Registry) -> Note {
        let refresh = |note: Note, (_, Refresher(refresh)): (&str, &Refresher)| {
            refresh(&note, registry).unwrap_or(note)
        };
        registry.all::<Refresher>().fold(self.clone(), refresh)
    }
}
