//! Saved results that no longer follow from the note, because another program has edited it.

use std::sync::Arc;

use radicand_algebra::{Algebra, Equality, Task};
use radicand_icons::Scope;
use radicand_icons::note::{Formula, Note, Position};
use radicand_model::{Expr, Registry};

use crate::columns;
use crate::ledger::Ledger;
use crate::results::{Question, is_live};

/// Each live formula whose saved result is wrong, with a message that gives the right one.
pub fn stale_results(note: &Note, registry: &Registry) -> Vec<(Position, String)> {
    let scope = Scope::new(&note.registry(registry));
    let shown = |formula: &Formula| {
        Question::of(formula).map_or(String::new(), |question| scope.show(&question.result))
    };
    let report = |(at, old, new): (Position, &Formula, Formula)| {
        (at, format!("the saved result is {}, but the note gives {}", shown(old), shown(&new)))
    };
    let columns = stale_columns(note, registry)
        .map(|(at, _)| (at, "the saved column is not what its formula gives".into()));
    recomputed(note, registry).into_iter().map(report).chain(columns).collect()
}

/// The hook that runs when a note is opened or exported.
pub(crate) fn refresh(note: &Note, registry: &Registry) -> Option<Note> {
    let mut fresh = note.clone();
    for (at, _, formula) in recomputed(note, registry) {
        fresh.replace_icon(at, formula);
    }
    for (at, ledger) in stale_columns(note, registry) {
        columns::fill(&mut fresh, ledger.before(at));
    }
    (!fresh.is_same(note)).then_some(fresh)
}

/// The heading of each computed column whose cells are wrong, with the note's ledger.
fn stale_columns(
    note: &Note,
    registry: &Registry,
) -> impl Iterator<Item = (Position, Arc<Ledger>)> {
    let headings =
        note.formulas().filter(|(_, formula)| formula.attribute(columns::COMPUTED).is_some());
    headings.map(|(at, _)| (at, Ledger::of(note, registry))).filter(|(at, ledger)| {
        let mut filled = note.clone();
        columns::fill(&mut filled, ledger.before(*at));
        !filled.is_same(note)
    })
}

/// Each stale formula, as it is and as it should be.
fn recomputed<'a>(note: &'a Note, registry: &Registry) -> Vec<(Position, &'a Formula, Formula)> {
    let live = note.formulas().filter(|(_, formula)| is_live(formula));
    let recomputed = |(at, formula): (Position, &'a Formula)| {
        let (question, ledger) = (Question::of(formula)?, Ledger::of(note, registry));
        let environment = ledger.before(at);
        let answer = question.answer(environment).ok();
        let is_right = match &answer {
            Some(_) if question.asking.shows_work => false,
            Some(answer) => question.still_holds(&answer.result, &environment.algebra()),
            None => question.is_unanswered(),
        };
        let scope = Scope::new(&ledger.registry);
        let fresh = (!is_right).then(|| question.answered(formula, answer, &scope))??;
        (!fresh.expr().is_alike(formula.expr())).then_some((at, formula, fresh))
    };
    live.filter_map(recomputed).collect()
}

impl Question {
    /// Whether the saved result is `result`, though perhaps in another form or to fewer digits.
    fn still_holds(&self, result: &Expr, algebra: &Algebra) -> bool {
        let agrees = |result: &Expr| {
            result.is_alike(&self.result) || algebra.compare(result, &self.result) == Equality::Yes
        };
        let rounded = || {
            let mut algebra = algebra.clone();
            algebra.options.digits = significant_digits(&self.result);
            algebra.run(Task::Approximate, result).ok()
        };
        agrees(result)
            || self.asking.is_approximate && rounded().is_some_and(|it| agrees(&it.result))
    }
}

/// How many digits the first number in `expr` shows, from its first that is not zero.
fn significant_digits(expr: &Expr) -> u32 {
    let characters = expr.tokens().filter_map(Expr::character);
    let number = characters.skip_while(|c| !matches!(c, '1'..='9'));
    let digits = number.take_while(|c| matches!(c, '0'..='9' | '.')).filter(char::is_ascii_digit);
    digits.count().max(1) as u32
}
