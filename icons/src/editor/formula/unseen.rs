//! Labels, comments and the like take no room, so keys pass over them and leave them whole.

use radicand_model::{Expr, Kind};

use super::{Direction, Draft};

fn is_unseen(token: &Expr) -> bool {
    matches!(token.kind(), Kind::Label(_) | Kind::NoNumber | Kind::Comment(_) | Kind::Directive(_))
}

impl Draft {
    /// Whether the formula has content, none of which shows.
    pub(in crate::editor) fn is_all_unseen(&self) -> bool {
        !self.expr.is_hole() && self.expr.tokens().all(is_unseen)
    }

    /// Moves the caret over the unseen tokens next to it.
    pub(super) fn pass_unseen(&mut self, direction: Direction) {
        while !self.has_selection() {
            let at = self.span.range.start;
            match direction {
                Direction::Backward if self.before().is_some_and(is_unseen) => self.place(at - 1),
                Direction::Forward if self.after().is_some_and(is_unseen) => self.place(at + 1),
                _ => break,
            }
        }
    }

    /// Takes the caret back from after a label, so that what is typed goes on with the formula.
    pub(super) fn return_to_content(&mut self) {
        let is_seen = |at: usize| self.row().token(at).is_some_and(|token| !is_unseen(token));
        if (0..self.span.range.start).rev().any(is_seen) {
            self.pass_unseen(Direction::Backward);
        }
    }

    /// Moves the unseen tokens of the selection to just after it, before it is deleted or typed over.
    pub(super) fn spare_unseen(&mut self) {
        let range = self.span.range.clone();
        let (unseen, seen): (Vec<_>, Vec<_>) =
            self.tokens(range.clone()).into_iter().partition(is_unseen);
        if !unseen.is_empty() && !seen.is_empty() {
            let end = range.start + seen.len();
            self.splice(range.clone(), &[seen, unseen].concat());
            self.span.range = range.start..end;
        }
    }
}
