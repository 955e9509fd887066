//! Keeps the results of live formulas true to their definitions.

use std::collections::BTreeSet;

use radicand_algebra::{Error, Task};
use radicand_icons::Scope;
use radicand_icons::editor::Edit;
use radicand_icons::note::{Formula, Note, Position};
use radicand_model::{Expr, Meaning, Span};

use crate::LIVE;
use crate::definitions::Definition;
use crate::environment::Environment;
use crate::ledger::{Ledger, formulas_in};
use crate::lines::{expr_of, lines, span_of, trimmed};
use crate::names::Names;

/// Shown for a result that cannot be computed, since the last one would now be wrong.
const NO_RESULT: char = '?';

/// A formula read as `… expression = result`.
pub(crate) struct Question {
    asked: Expr,
    is_approximate: bool,
    result: Expr,
    /// Where the result is or would go.
    pub(crate) place: Span,
}

impl Question {
    pub(crate) fn of(formula: &Formula) -> Option<Question> {
        let mut lines = lines(formula.expr());
        let mut line = lines.pop()?;
        if line[0].relation().is_some() {
            line.splice(0..0, lines.pop()?);
        }
        let sign = line.iter().rposition(|token| matches!(token.relation(), Some('=' | '≈')))?;
        let asked = trimmed(line[..sign].rsplit(|token| token.relation().is_some()).next()?);
        let place =
            span_of(&line[sign + 1..]).or_else(|| Some(span_of(&line[sign..])?.end().into()))?;
        (!asked.is_empty()).then(|| Question {
            asked: expr_of(asked),
            is_approximate: line[sign].relation() == Some('≈'),
            result: expr_of(&line[sign + 1..]),
            place,
        })
    }

    /// The result, and the conditions under which it holds.
    pub(crate) fn answer(&self, environment: Environment) -> Result<(Expr, Vec<Expr>), String> {
        let mut answer = (environment.apply(&self.asked)?, Vec::new());
        if matches!(answer.0.meaning(), Meaning::Opaque(_)) {
            return Err("this notation cannot be computed".into());
        }
        let last = if self.is_approximate { Task::Approximate } else { Task::Simplify };
        for task in [Task::Evaluate, last] {
            match environment.algebra.run(task, &answer.0) {
                Ok(outcome) => answer = (outcome.result, [answer.1, outcome.conditions].concat()),
                Err(Error::Unsupported(_)) if task != Task::Approximate => {}
                Err(error) => return Err(error.to_string()),
            }
        }
        Ok(answer)
    }

    pub(crate) fn is_unanswered(&self) -> bool {
        self.result.character() == Some(NO_RESULT)
    }

    /// `formula` as a live one that shows `answer`.
    fn answered(
        &self,
        formula: &Formula,
        answer: Option<(Expr, Vec<Expr>)>,
        scope: &Scope,
    ) -> Option<Formula> {
        let (result, conditions) = answer.unwrap_or((Expr::symbol(NO_RESULT), Vec::new()));
        let written = conditions
            .iter()
            .filter_map(|condition| Some(scope.write("unicode", condition).ok()?.text));
        let expr = if result.is_alike(&self.result) {
            formula.expr().clone()
        } else {
            formula.expr().splice(&self.place, &[result])?.within_limits().ok()?
        };
        Some(
            formula
                .with_expr(expr)
                .with_attribute(LIVE, Some(&written.collect::<Vec<_>>().join(", "))),
        )
    }
}

pub(crate) fn is_live(formula: &Formula) -> bool {
    formula.attribute(LIVE).is_some()
}

/// How much the two lists share at the start, and each without that and what they share at the end.
fn difference<'a, T>(
    mut a: &'a [T],
    mut b: &'a [T],
    same: impl Fn(&T, &T) -> bool,
) -> (usize, &'a [T], &'a [T]) {
    let start = a.iter().zip(b).take_while(|(a, b)| same(a, b)).count();
    (a, b) = (&a[start..], &b[start..]);
    let shared = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| same(a, b)).count();
    (start, &a[..a.len() - shared], &b[..b.len() - shared])
}

/// The hook that runs after each edit.
pub(crate) fn update(edit: &Edit) -> Option<Note> {
    let before: Vec<_> = formulas_in(edit.before, edit.replaced.clone()).collect();
    let after: Vec<_> = formulas_in(edit.after, edit.changed.clone()).collect();
    let (shared, old, new) = difference(&before, &after, |a, b| a.1 == b.1);
    let definitions = |formulas: &[(Position, &Formula)]| {
        formulas.iter().flat_map(|(_, formula)| Definition::all_in(formula)).collect::<Vec<_>>()
    };
    let (withdrawn, made) = (definitions(old), definitions(new));
    let (_, withdrawn, made) = difference(&withdrawn, &made, Definition::says_the_same);
    let asked = edit.left.filter(|&at| edit.after.formula(at).is_some_and(was_just_asked));
    let touches_result = new.iter().any(|(_, formula)| is_live(formula));
    if withdrawn.is_empty() && made.is_empty() && asked.is_none() && !touches_result {
        return None;
    }

    let ledger = Ledger::of(edit.after, edit.registry);
    let scope = Scope::new(&ledger.registry);
    let place =
        |index: usize| after.get(index).map_or(Position::new(edit.changed.end, 0, 0), |it| it.0);
    let edited = place(shared)..place(shared + new.len());
    let (mut note, mut stale, mut has_passed_edit) = (edit.after.clone(), Names::default(), false);
    let later = ledger.formulas().filter(|&at| at >= edited.start);
    for at in later.chain(asked).collect::<BTreeSet<_>>() {
        let (formula, is_new) = (edit.after.formula(at)?, edited.contains(&at));
        // A withdrawn definition could have stood anywhere among the edited formulas.
        if at >= edited.start && !has_passed_edit {
            withdrawn.iter().for_each(|definition| stale.insert(&definition.name));
            has_passed_edit = at >= edited.end;
        }
        let is_affected =
            |question: &Question| is_new || Names::in_expr(&question.asked).meets(&stale);
        let updated = if asked == Some(at) {
            first_answer(formula, ledger.before(at), &scope)
        } else if !is_live(formula) {
            None
        } else if is_new && took_over_result(old, formula) {
            Some(formula.with_attribute(LIVE, None))
        } else {
            Question::of(formula).filter(is_affected).and_then(|question| {
                question.answered(formula, question.answer(ledger.before(at)).ok(), &scope)
            })
        };
        if let Some(updated) = updated.filter(|updated| updated != formula) {
            note.replace_icon(at, updated);
        }
        for binding in ledger.made_at(at) {
            if is_new || binding.uses.meets(&stale) {
                stale.insert(&binding.definition.name);
            } else {
                stale.remove(&binding.definition.name);
            }
        }
    }
    (!note.is_same(edit.after)).then_some(note)
}

/// Whether the user has ended this formula with `=`. One that was read from a file has its source.
fn was_just_asked(formula: &Formula) -> bool {
    formula.source().is_none()
        && Question::of(formula).is_some_and(|question| question.result.is_hole())
}

/// Whether the user has edited the result itself, which is theirs from then on.
fn took_over_result(old: &[(Position, &Formula)], formula: &Formula) -> bool {
    let result = |formula: &Formula| Question::of(formula).map(|question| question.result);
    matches!(old, [(_, old)] if is_live(old) && result(old) != result(formula))
}

/// In "where `x =` the price" there is nothing to compute, and the formula stays as it is.
fn first_answer(formula: &Formula, environment: Environment, scope: &Scope) -> Option<Formula> {
    let question = Question::of(formula)?;
    let answer = question.answer(environment).ok();
    let says_nothing = match &answer {
        Some((result, _)) => result.is_alike(&question.asked),
        None => matches!(question.asked.meaning(), Meaning::Opaque(_)),
    };
    if says_nothing { None } else { question.answered(formula, answer, scope) }
}

/// The formula at `at` with a live result, which takes the place of what follows its last `=`.
pub(crate) fn made_live(note: &Note, at: Position, scope: &Scope) -> Result<Formula, String> {
    let mut formula = note.formula(at).ok_or("there is no formula here")?.clone();
    if Question::of(&formula).is_none() {
        let end = lines(formula.expr())
            .last()
            .and_then(|line| span_of(line))
            .ok_or("the formula is empty")?
            .end();
        formula = formula.with_expr(
            formula.expr().splice(&end.into(), &[Expr::symbol('=')]).ok_or("it is too long")?,
        );
    }
    let question = Question::of(&formula).ok_or("there is no expression to compute")?;
    let answer = question.answer(Ledger::of(note, &scope.registry).before(at))?;
    question.answered(&formula, Some(answer), scope).ok_or("the result is nested too deeply".into())
}
