//! Undo and redo: earlier states, which share nearly everything with the present one.

use std::collections::VecDeque;

use super::{Done, Editor, State};
use crate::note::Note;

/// How many steps can be undone.
const MAX_STEPS: usize = 10_000;

/// What a step does, which decides whether it joins the step before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum EditKind {
    /// Types part of a word or of a formula.
    Typing,
    /// Types a space in prose, which ends a word.
    Spacing,
    Deleting,
    /// Follows the pointer.
    Dragging,
    /// Moves the caret. Whatever that tidies up belongs to the step before.
    Moving,
    /// Undoes or redoes.
    Travel,
    #[default]
    Other,
}

#[derive(Default)]
pub(super) struct History {
    past: VecDeque<State>,
    future: Vec<State>,
    last: EditKind,
    /// The state after the latest edit, to which redo returns.
    latest: Option<State>,
}

impl History {
    pub(super) fn record(&mut self, kind: EditKind, before: State, after: &State) {
        use EditKind::*;
        if after.saved_note().is_same(before.saved_note()) {
            if kind != self.last && matches!(kind, Moving | Other) {
                self.last = Other;
            }
            return;
        }
        let joins = match kind {
            Moving => self.latest.is_some(),
            Spacing => matches!(self.last, Typing | Spacing),
            Typing | Deleting | Dragging => kind == self.last,
            _ => false,
        };
        if !joins {
            if self.past.len() == MAX_STEPS {
                self.past.pop_front();
            }
            self.past.push_back(before);
        }
        self.future.clear();
        // Leaving a formula that is still empty takes back its opening, and so leaves no step.
        let is_undone =
            |earlier: &mut State| has_same_content(earlier.saved_note(), after.saved_note());
        if kind == Moving && joins && self.past.pop_back_if(is_undone).is_some() {
            (self.last, self.latest) = (Other, None);
            return;
        }
        (self.last, self.latest) = (kind, Some(after.clone()));
    }

    /// Takes `state` as what the latest edit led to.
    pub(super) fn amend(&mut self, state: &State) {
        if let Some(latest) =
            self.latest.as_mut().filter(|latest| latest.source.is_none() && state.source.is_none())
        {
            (latest.note, latest.backlog) = (state.note.clone(), state.backlog);
        }
    }

    pub(super) fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub(super) fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }
}

fn has_same_content(earlier: &Note, later: &Note) -> bool {
    let (old, new) = later.changes_since(earlier);
    old.map(|index| earlier.block(index)).eq(new.map(|index| later.block(index)))
}

impl Editor {
    pub(super) fn undo(&mut self) -> Done {
        let earlier = self.history.past.pop_back().ok_or("There is nothing to undo")?;
        let present = self.travel(earlier);
        self.history.future.push(self.history.latest.take().unwrap_or(present));
        Ok(())
    }

    pub(super) fn redo(&mut self) -> Done {
        let later = self.history.future.pop().ok_or("There is nothing to redo")?;
        let present = self.travel(later);
        self.history.past.push_back(present);
        Ok(())
    }

    fn travel(&mut self, mut state: State) -> State {
        if let super::Cursor::Formula(formula) = &mut state.cursor {
            formula.draft.set_command(None);
        }
        self.history.last = EditKind::Other;
        std::mem::replace(&mut self.state, state)
    }
}
