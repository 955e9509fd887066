//! What proofreading says of one step.

use radicand_icons::note::{Position, Text};
use radicand_model::{Expr, Span};

/// One step of a derivation, with the verdict on it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The place of its formula.
    pub at: Position,
    /// Its relation's sign.
    pub sign: Span,
    /// The part that the verdict is about: the slip if that is known, and else the side arrived at.
    pub part: Span,
    /// Whether it holds.
    pub verdict: Verdict,
    /// How that is known, what is wrong, or what stood in the way: a clause with no full stop.
    pub reason: String,
    /// The edit that would make it right, or decide it.
    pub remedy: Option<Remedy>,
}

/// Whether a step holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// It was proved, or it held in every test.
    Confirmed,
    /// It has a counterexample, and nothing left unstated explains that.
    Wrong,
    /// Neither could be shown.
    Undecided,
}

impl Verdict {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Confirmed => "confirmed",
            Verdict::Wrong => "wrong",
            Verdict::Undecided => "undecided",
        }
    }
}

/// An edit that is offered for a step.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Remedy {
    /// What it does, such as "Change the sign of 2ab".
    pub title: String,
    pub(crate) edit: Edit,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Edit {
    /// The whole formula as it should be.
    Repair(Expr),
    /// A sentence to put before the formula.
    Declare(Text),
}
