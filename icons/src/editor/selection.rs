//! What is selected.

use radicand_model::Span;

use crate::note::Position;

/// The selection, which when it is empty is the caret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Selection {
    /// Prose with any icons in it.
    Prose {
        /// The end that stays when the selection is extended.
        anchor: Position,
        /// The end that moves.
        head: Position,
    },
    /// Part of one formula.
    Formula {
        /// Where the formula's icon is.
        at: Position,
        /// Which of an embed's formulas it is, and otherwise 0.
        index: usize,
        /// The selected tokens.
        span: Span,
    },
}

impl Selection {
    /// A caret in prose.
    pub fn caret(at: Position) -> Selection {
        Selection::Prose { anchor: at, head: at }
    }

    /// Where the caret is, or the icon that it is in.
    pub fn position(&self) -> Position {
        match self {
            Selection::Prose { head: at, .. } | Selection::Formula { at, .. } => *at,
        }
    }

    /// Whether it is only a caret.
    pub fn is_empty(&self) -> bool {
        match self {
            Selection::Prose { anchor, head } => anchor == head,
            Selection::Formula { span, .. } => span.range.is_empty(),
        }
    }
}
