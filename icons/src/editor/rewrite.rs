//! What a command that rewrites the selection sees, and what it can answer.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use radicand_model::{Caret, Doubt, Expr, Span};

use crate::Scope;
use crate::note::{Note, Position};

/// The selection as one expression, whatever mixture of prose and formulas it was.
#[derive(Clone)]
#[non_exhaustive]
pub struct Request {
    /// What is selected. With only a caret in a formula, it is the whole formula.
    pub expr: Expr,
    /// The formula around it. In an aligned block this is the one line, with its cells joined.
    pub formula: Expr,
    /// Where `expr` is in `formula`.
    pub span: Span,
    /// The command's argument, or nothing.
    pub argument: String,
    /// The choices made so far in answer to [`Change::Question`], in order.
    pub answers: Vec<String>,
    /// The registry, and the macros and names in force.
    pub scope: Scope,
    /// The note and the formula's place in it, if it stands in one.
    pub place: Option<(Note, Position)>,
    /// Set when the user presses Esc or the result is no longer wanted.
    pub cancelled: Arc<AtomicBool>,
}

impl Request {
    /// A request for the part of `formula` at `span`, if it has such a part.
    pub fn new(formula: &Expr, span: &Span, scope: &Scope) -> Option<Request> {
        Some(Request {
            expr: formula.at(span)?,
            formula: formula.clone(),
            span: span.clone(),
            argument: String::new(),
            answers: Vec::new(),
            scope: scope.clone(),
            place: None,
            cancelled: Arc::default(),
        })
    }
}

/// What a rewrite does to the note.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Change {
    /// Leaves it alone.
    Nothing,
    /// Puts this in the place of the selection, with brackets where they are needed.
    Replace(Expr),
    /// Puts this in the place of [`Request::formula`].
    Formula(Expr),
    /// Adds lines of a derivation under the formula: each is the whole of [`Request::formula`]
    /// after a step, with the reason for the step, which may be empty.
    Lines(Vec<(Expr, String)>),
    /// Asks a question with these choices, then runs the command again with the answer.
    Question(String, Vec<String>),
    /// Offers commands that could do better, each as its title and its `NAME ARGUMENT`.
    Offer(String, Vec<(String, String)>),
}

/// A rewrite's answer.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// What happens to the note.
    pub change: Change,
    /// What the user is told, such as the condition `for x ≠ 1`.
    pub message: Option<String>,
    /// The sign that joins the result to the old expression in a derivation: usually `=`.
    pub relation: char,
    /// The doubts that the result rests on. The user is told of them, and can take the other reading.
    pub doubts: Vec<Doubt>,
}

impl Outcome {
    /// The same with a message.
    pub fn saying(self, message: impl Into<String>) -> Outcome {
        Outcome { message: Some(message.into()), ..self }
    }

    /// The message and the doubts, as one line.
    pub(super) fn remarks(&self, scope: &Scope) -> String {
        let doubts = self.doubts.iter().map(|doubt| doubt.message(|name| scope.show(name)));
        self.message.clone().into_iter().chain(doubts).collect::<Vec<_>>().join("; ")
    }

    /// The same with another sign, such as `≈`, before it in a derivation.
    pub fn related_by(self, relation: char) -> Outcome {
        Outcome { relation, ..self }
    }
}

impl From<Change> for Outcome {
    fn from(change: Change) -> Outcome {
        Outcome { change, message: None, relation: '=', doubts: Vec::new() }
    }
}

/// One row of the list of rewrites that apply.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Suggestion {
    /// What it is called.
    pub title: String,
    pub(super) effect: Suggested,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Suggested {
    Outcome(Outcome),
    Command(String),
    /// Taking the other reading, and listing the rewrites again.
    Reading(Doubt),
}

impl Suggestion {
    /// A rewrite whose result is known and is shown.
    pub fn new(title: impl Into<String>, outcome: impl Into<Outcome>) -> Suggestion {
        Suggestion { title: title.into(), effect: Suggested::Outcome(outcome.into()) }
    }

    /// A command, given as `NAME ARGUMENT`, that runs only if it is chosen.
    pub fn command(title: impl Into<String>, command: impl Into<String>) -> Suggestion {
        Suggestion { title: title.into(), effect: Suggested::Command(command.into()) }
    }

    /// Its result, if that is known.
    pub fn outcome(&self) -> Option<&Outcome> {
        match &self.effect {
            Suggested::Outcome(outcome) => Some(outcome),
            Suggested::Command(_) | Suggested::Reading(_) => None,
        }
    }
}

/// A registry entry that adds to the list of rewrites. It runs off the UI thread.
pub struct Suggester(pub fn(&Request) -> Vec<Suggestion>);

/// A registry entry that says what dropping the selection at a caret in [`Request::formula`] gives:
/// the whole new formula, or none if the drop is not allowed. It runs as the pointer moves.
pub struct TermDrag(pub fn(&Request, &Caret) -> Option<Expr>);
