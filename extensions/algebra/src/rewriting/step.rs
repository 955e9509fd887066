//! A step as the user sees it.

use radicand_icons::Scope;
use radicand_model::{Expr, Kind, Span, group};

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
    /// A step that changes the whole expression into `result`.
    pub fn new(rule: &str, reason: &str, result: Expr) -> Step {
        Step {
            rule: rule.into(),
            reason: vec![Phrase::Words(reason.into())],
            changed: Span::whole(&result),
            result,
            relation: '=',
            conditions: Vec::new(),
            substeps: Vec::new(),
        }
    }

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
