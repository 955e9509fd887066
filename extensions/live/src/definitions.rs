//! The definitions of the note's table of names, as live results use them.

use std::ops::Range;

use radicand_algebra::Algebra;
use radicand_icons::note::{Note, Position};
use radicand_model::{Expr, Fact, Kind, Span};
use rustc_hash::FxHashSet;

use crate::columns::{self, Column};

/// `name := body` or `name(parameters) := body`.
#[derive(Clone, PartialEq)]
pub(crate) struct Definition {
    pub(crate) name: Expr,
    pub(crate) parameters: Option<Vec<Expr>>,
    pub(crate) body: Expr,
    /// Where the body is, or the sign while there is no body.
    pub(crate) span: Span,
    pub(crate) column: Option<Column>,
}

impl Definition {
    /// The definitions in these blocks, in order, each after the icon or the table that makes it.
    pub(crate) fn all_in(
        note: &Note,
        blocks: Range<usize>,
        algebra: &Algebra,
    ) -> Vec<(Position, Definition)> {
        let mut all = columns::all_in(note, blocks.clone(), algebra);
        // In the heading of a table of data, `:=` defines a column.
        let tables: FxHashSet<_> = all.iter().map(|(at, _)| at.block).collect();
        let stated = note.statements_in(blocks).filter(|(at, _)| !tables.contains(&at.block));
        all.extend(stated.filter_map(|(at, fact)| Some((at, Definition::of(fact)?))));
        all.sort_by_key(|(at, _)| *at);
        all
    }

    /// The definitions that the formula at `at` makes.
    pub(crate) fn all_at(note: &Note, at: Position) -> impl Iterator<Item = Definition> {
        let in_block = note.statements_in(at.block..at.block + 1);
        in_block.filter(move |(own, _)| *own == at).filter_map(|(_, fact)| Definition::of(fact))
    }

    fn of(fact: &Fact) -> Option<Definition> {
        let radicand_model::Definition { parameters, body, .. } = fact.definition.clone()?;
        Some(Definition {
            name: fact.name.clone(),
            parameters,
            body,
            span: fact.span.clone(),
            column: None,
        })
    }

    /// What the table of names is to know of it. A column's name stands for one entry at a time.
    pub(crate) fn fact(&self) -> Option<Fact> {
        self.column
            .is_none()
            .then(|| Fact::defining(&self.name, self.parameters.clone(), self.body.clone()))
    }

    pub(crate) fn computed_column(&self) -> Option<&Column> {
        self.column.as_ref().filter(|column| column.computed_rows.is_some())
    }

    pub(crate) fn is_complete(&self, algebra: &Algebra) -> bool {
        let is_whole = |body: &Expr| !matches!(body.bare().kind(), Kind::Hole | Kind::Row);
        is_whole(&self.body) || algebra.interpreted(&self.body).as_ref().is_some_and(is_whole)
    }
}
