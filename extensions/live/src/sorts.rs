//! The names that an edit gives another sort, so that formulas with them may read differently.

use std::ops::Range;

use radicand_icons::note::{Note, Position};
use radicand_model::{Expr, Fact, Sort};

use crate::ledger::formulas_in;

/// In a larger change, finding out which names are touched costs more than it saves.
const MAX_BLOCKS: usize = 64;

pub(crate) enum Resorted {
    /// The letters of each name, without its scripts, since `x₁` bears on `x₂`.
    These(Vec<Vec<char>>),
    Any,
}

impl Resorted {
    /// The names of which `old` blocks of `before` and `new` blocks of `after` say different things.
    pub(crate) fn between(
        before: &Note,
        old: &Range<usize>,
        after: &Note,
        new: &Range<usize>,
    ) -> Resorted {
        if old.len() + new.len() > MAX_BLOCKS {
            return if old == new {
                Resorted::by_block(before, after, new.clone())
            } else {
                Resorted::Any
            };
        }
        let formulas =
            |note, blocks: &Range<usize>| formulas_in(note, blocks.clone()).map(|it| it.1);
        let has_other_formulas = !formulas(before, old).eq(formulas(after, new));
        let facts = |note: &Note, blocks: &Range<usize>| {
            let uses = has_other_formulas.then(|| note.uses_in(blocks.clone()));
            let all = note.statements_in(blocks.clone()).chain(uses.into_iter().flatten());
            let said =
                |(_, fact): (Position, &Fact)| (fact.name.clone(), fact.sort.clone(), fact.basis);
            // What a letter's definition changes is followed by its value.
            let counts =
                |(_, fact): &(_, &Fact)| fact.definition.is_none() || fact.word().is_some();
            all.filter(counts).map(said).collect::<Vec<(Expr, Sort, _)>>()
        };
        let (old, new) = (facts(before, old), facts(after, new));
        let withdrawn = old.iter().filter(|fact| !new.contains(fact));
        let made = new.iter().filter(|fact| !old.contains(fact));
        Resorted::These(withdrawn.chain(made).map(|(name, ..)| letters(name)).collect())
    }

    /// The same where no block has moved, as when many results have been written at once.
    fn by_block(before: &Note, after: &Note, blocks: Range<usize>) -> Resorted {
        let changed = blocks.filter(|&block| !before.block(block).is_same(after.block(block)));
        let names = changed.flat_map(|block| {
            match Resorted::between(before, &(block..block + 1), after, &(block..block + 1)) {
                Resorted::These(names) => names,
                Resorted::Any => Vec::new(),
            }
        });
        Resorted::These(names.collect())
    }

    pub(crate) fn is_empty(&self) -> bool {
        matches!(self, Resorted::These(names) if names.is_empty())
    }

    /// Whether `expr` may hold one of the names. A `T` changes what `xᵀ` is, so any place counts.
    pub(crate) fn touches(&self, expr: &Expr) -> bool {
        let Resorted::These(names) = self else { return true };
        let has = |letter: &char| {
            expr.any(|part| match part.kind() {
                radicand_model::Kind::Function { name, .. } => name.contains(*letter),
                _ => part.character() == Some(*letter),
            })
        };
        names.iter().any(|letters| letters.iter().all(has))
    }
}

fn letters(name: &Expr) -> Vec<char> {
    let mut letters = Vec::new();
    name.token(0).unwrap_or(name).any(|part| {
        letters.extend(part.character());
        false
    });
    letters
}
