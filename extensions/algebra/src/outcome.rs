//! What a computation gives back.

use radicand_icons::Scope;
use radicand_model::{Expr, Kind, Span, group};

use crate::number::MAX_DIGITS;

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
    /// How doubtful notation was read, such as `2½`.
    pub remarks: Vec<String>,
}

/// One use of one rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The rule's name, such as "Combine like terms".
    pub rule: String,
    /// Why it may be used, or how it was.
    pub reason: Vec<Phrase>,
    /// The whole expression afterwards.
    pub result: Expr,
    /// How an expression relates to the one before it: `=`, or `≈` after rounding.
    pub relation: char,
    /// The part of `result` that changed.
    pub changed: Span,
    /// The conditions that arise here.
    pub conditions: Vec<Expr>,
    /// The same step in smaller ones, where arithmetic was folded into it.
    pub substeps: Vec<Step>,
}

/// A piece of a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Phrase {
    /// Prose.
    Words(String),
    /// Mathematics.
    Formula(Expr),
}

/// The colour of the part that a step changed. It shows on light and dark paper, and LaTeX knows it.
const HIGHLIGHT: &str = "teal";

impl Step {
    /// The substeps, or else this step alone.
    pub fn smallest(&self) -> &[Step] {
        if self.substeps.is_empty() { std::slice::from_ref(self) } else { &self.substeps }
    }

    /// The result with its changed part in colour. If all of it changed, or a part that reaches
    /// across a relation, it is the plain result.
    pub fn highlighted(&self) -> Expr {
        let coloured = || {
            let part = self
                .result
                .at(&self.changed)
                .filter(|_| self.changed != Span::whole(&self.result))?;
            let is_plain =
                !matches!(part.kind(), Kind::Relation | Kind::Logic | Kind::List | Kind::Row);
            let tokens = self.result.slot(&self.changed.slot).filter(|_| is_plain)?.tokens();
            let mut tokens: Vec<_> = tokens
                .take(self.changed.range.end)
                .skip(self.changed.range.start)
                .cloned()
                .collect();
            let mut span = self.changed.clone();
            // Inside the colour, a sign between two terms would be read as that of a factor.
            if span.range.start > 0 && matches!(tokens.first()?.character(), Some('+' | '−')) {
                tokens.remove(0);
                span.range.start += 1;
            }
            let is_term = tokens.iter().all(|token| !matches!(token.character(), Some('+' | '−')));
            let is_after_minus = span
                .range
                .start
                .checked_sub(1)
                .and_then(|at| self.result.slot(&span.slot)?.token(at)?.character())
                == Some('−');
            let marked = Expr::new(Kind::Color(HIGHLIGHT.into()), [group(&tokens)]);
            (is_term || !is_after_minus).then(|| self.result.splice(&span, &[marked]))?
        };
        coloured().unwrap_or_else(|| self.result.clone())
    }

    /// The reason as one line, with its formulas in Unicode, as people write them.
    pub fn reason_text(&self, scope: &Scope) -> String {
        let text = |phrase: &Phrase| match phrase {
            Phrase::Words(words) => words.clone(),
            Phrase::Formula(expr) => as_unicode(expr, scope),
        };
        self.reason.iter().map(text).collect()
    }
}

pub(crate) fn as_unicode(expr: &Expr, scope: &Scope) -> String {
    scope.write("unicode", expr).map_or_else(|_| as_text(expr, scope), |writing| writing.text)
}

pub(crate) fn as_text(expr: &Expr, scope: &Scope) -> String {
    scope.write("text", expr).map_or_else(|_| "…".into(), |writing| writing.text)
}

/// Why a computation has no outcome.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The expression has no value, as in a division by zero.
    #[error("{0}")]
    Undefined(String),
    /// No method is known for it.
    #[error("{0}")]
    Unsupported(String),
    /// The answer would be too large to use, so it was not begun.
    #[error("{0}")]
    TooLarge(String),
    /// The budget ran out first.
    #[error("the computation ran out of budget")]
    OutOfBudget,
    /// The cancel flag was set.
    #[error("the computation was cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn division_by_zero() -> Error {
        Error::Undefined("division by zero is undefined".into())
    }

    pub(crate) fn too_many_digits() -> Error {
        Error::TooLarge(format!("the number would have more than {MAX_DIGITS} digits"))
    }
}
