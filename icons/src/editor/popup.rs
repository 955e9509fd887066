//! The list that shows at the caret: completions, rewrites, or the choices of a question.

use radicand_model::Expr;

/// A list for the host to draw. The editor handles its keys.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Popup {
    /// A question or other heading, which may be empty.
    pub title: String,
    /// The rows. A tooltip has none.
    pub rows: Vec<PopupRow>,
    /// The row that Enter chooses. A preview has none.
    pub selected: Option<usize>,
}

/// One row of a [`Popup`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PopupRow {
    /// Its name.
    pub label: String,
    /// Its symbol or result, to be typeset.
    pub expr: Option<Expr>,
    /// A remark such as a condition, which may be empty.
    pub detail: String,
}
