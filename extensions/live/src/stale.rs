//! Saved results that no longer follow from the note, because another program has edited it.

use radicand_algebra::{Algebra, Equality, Task};
use radicand_icons::Scope;
use radicand_icons::note::{Formula, Note, Position};
use radicand_model::{Expr, Registry};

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
    recomputed(note, registry).into_iter().map(report).collect()
}

/// The hook that runs when a note is opened or exported.
pub(crate) fn refresh(note: &Note, registry: &Registry) -> Option<Note> {
    let mut fresh = note.clone();
    for (at, _, formula) in recomputed(note, registry) {
        fresh.replace_icon(at, formula);
    }
    (!fresh.is_same(note)).then_some(fresh)
}

/// Each stale formula, as it is and as it should be.
fn recomputed<'a>(note: &'a Note, registry: &Registry) -> Vec<(Position, &'a Formula, Formula)> {
    let live = note.formulas().filter(|(_, formula)| is_live(formula));
    let recomputed = |(at, formula): (Position, &'a Formula)| {
        let (question, ledger) = (Question::of(formula)?, Ledger::of(note, registry));
        let environment = ledger.before(at);
        let answer = question.answer(environment).ok();
        let is_right = match &answer {
            Some(answer) => question.still_holds(&answer.result, &environment.algebra()),
            None => question.is_unanswered(),
        };
        let scope = Scope::new(&ledger.registry);
        (!is_right).then(|| Some((at, formula, question.answered(formula, answer, &scope)?)))?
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
        agrees(result) || self.is_approximate && rounded().is_some_and(|it| agrees(&it.result))
    }
}

/// How many digits the first number in `expr` shows, from its first that is not zero.
fn significant_digits(expr: &Expr) -> u32 {
    let characters = expr.tokens().filter_map(Expr::character);
    let number = characters.skip_while(|c| !matches!(c, '1'..='9'));
    let digits = number.take_while(|c| matches!(c, '0'..='9' | '.')).filter(char::is_ascii_digit);
    digits.count().max(1) as u32
}
