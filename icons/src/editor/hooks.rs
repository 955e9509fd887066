//! Registry entries through which an extension takes part in editing.

use std::ops::Range;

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
}

/// A registry entry that runs after each edit and may change the note further, in the same step
/// of undo. It may change icons but must not move any text. It does not run on undo or redo.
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
