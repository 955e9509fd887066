//! How another extension decides the steps that it understands better.

use radicand_icons::note::{Note, Position};
use radicand_model::{Expr, Registry};

/// A registry entry that is asked first about each link of a chain, such as `b = c` in
/// `a = b = c`. It answers `None`, quickly, for what is not its subject. It runs on any thread.
pub struct StepJudge(pub fn(&Claim) -> Option<Ruling>);

/// One link of a chain.
#[non_exhaustive]
pub struct Claim<'a> {
    /// The side before the sign.
    pub left: &'a Expr,
    /// The sign, such as `=`, `≈` or `≤`.
    pub relation: char,
    /// The side after the sign.
    pub right: &'a Expr,
    /// The sides of the chain before `left`, in order.
    pub earlier: &'a [Expr],
    /// The note that it is in.
    pub note: &'a Note,
    /// The place of its formula.
    pub at: Position,
    /// What is registered.
    pub registry: &'a Registry,
}

/// What a [`StepJudge`] says of a link. Each text is a clause for the user, with no full stop.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Ruling {
    /// It holds, and how that is known.
    Confirmed(String),
    /// It does not hold: why, and what the right side should be, if that is known.
    Wrong(String, Option<Expr>),
    /// What stood in the way.
    Undecided(String),
}
