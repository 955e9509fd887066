//! The definitions of the note's table of names, as live results use them.

use std::ops::Range;

use radicand_icons::note::{Note, Position};
use radicand_model::{Expr, Fact, Kind, Span};

/// `name := body` or `name(parameters) := body`.
#[derive(Clone, PartialEq)]
pub(crate) struct Definition {
    pub(crate) name: Expr,
    pub(crate) parameters: Option<Vec<Expr>>,
    pub(crate) body: Expr,
    /// Where the body is, or the sign while there is no body.
    pub(crate) span: Span,
}

impl Definition {
    /// The definitions in these blocks, in order, each after the icon that makes it.
    pub(crate) fn all_in(
        note: &Note,
        blocks: Range<usize>,
    ) -> impl Iterator<Item = (Position, Definition)> {
        note.statements_in(blocks).filter_map(|(at, fact)| Some((at, Definition::of(fact)?)))
    }

    /// The definitions that the formula at `at` makes.
    pub(crate) fn all_at(note: &Note, at: Position) -> impl Iterator<Item = Definition> {
        let in_block = note.statements_in(at.block..at.block + 1);
        in_block.filter(move |(own, _)| *own == at).filter_map(|(_, fact)| Definition::of(fact))
    }

    fn of(fact: &Fact) -> Option<Definition> {
        let radicand_model::Definition { parameters, body, .. } = fact.definition.clone()?;
        Some(Definition { name: fact.name.clone(), parameters, body, span: fact.span.clone() })
    }

    pub(crate) fn fact(&self) -> Fact {
        Fact::defining(&self.name, self.parameters.clone(), self.body.clone())
    }

    pub(crate) fn says_the_same(&self, other: &Definition) -> bool {
        (&self.name, &self.parameters, &self.body) == (&other.name, &other.parameters, &other.body)
    }

    pub(crate) fn is_complete(&self) -> bool {
        !matches!(self.body.bare().kind(), Kind::Hole | Kind::Row)
    }
}
