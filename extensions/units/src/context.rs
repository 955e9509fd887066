//! Expressions at a place in a note, with the values that its definitions give.

use radicand_algebra::Algebra;
use radicand_icons::note::{Note, Position};
use radicand_model::{Expr, Registry};

use crate::notation::{Reading, read};

/// Checks run between keys and over whole folders, so they give up early.
const BUDGET: u64 = 300_000;

pub(crate) struct Context<'a> {
    note: &'a Note,
    at: Position,
    registry: &'a Registry,
    pub algebra: Algebra,
}

impl<'a> Context<'a> {
    pub fn new(note: &'a Note, at: Position, registry: &'a Registry) -> Context<'a> {
        let mut algebra = Algebra::new(&note.registry(registry));
        (algebra.budget, algebra.names) = (BUDGET, note.names_at(at));
        Context { note, at, registry, algebra }
    }

    /// `expr` with tokens for its quantities, and values for its defined names.
    pub fn valued(&self, expr: &Expr, reading: Reading) -> Expr {
        let posed = read(expr, reading).unwrap_or_else(|| expr.clone());
        let definitions = radicand_live::definitions_for(
            self.note,
            self.at,
            std::slice::from_ref(&posed),
            self.registry,
        );
        if definitions.is_empty() {
            return posed;
        }
        let valued = self.algebra.substitute(&posed, &definitions).unwrap_or(posed);
        read(&valued, reading).unwrap_or(valued)
    }
}
