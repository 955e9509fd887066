//! What a computation gives back.

use radicand_model::Expr;

use crate::Step;

/// A finished computation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// What the task started from: for a derivative, the input under `d/dx`.
    pub start: Expr,
    /// The answer. It is the input itself if there was nothing to do.
    pub result: Expr,
    /// Relations such as `x ≠ 1`, under which the answer holds.
    pub conditions: Vec<Expr>,
    /// The values of the unknown, if one equation was solved and has finitely many.
    pub solutions: Option<Vec<Expr>>,
    /// The way from the start to the answer, if it was recorded.
    pub steps: Vec<Step>,
    /// Whether an integral, sum or limit is left that could not be worked out.
    pub is_partial: bool,
    /// Whether the answer is only approximate, so that `≈` stands before it.
    pub is_rounded: bool,
    /// Whether the answer has a form that was asked for, as a Taylor polynomial has, and that
    /// simplifying would spoil.
    pub is_in_form: bool,
    /// How doubtful notation was read, such as `2½`.
    pub remarks: Vec<String>,
}

impl Outcome {
    /// The outcome that leads from `start` to `result`, with nothing else to tell.
    pub fn new(start: Expr, result: Expr) -> Outcome {
        Outcome {
            start,
            result,
            conditions: Vec::new(),
            solutions: None,
            steps: Vec::new(),
            is_partial: false,
            is_rounded: false,
            is_in_form: false,
            remarks: Vec::new(),
        }
    }
}
