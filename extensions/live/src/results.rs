//! Keeps the results of live formulas true to their definitions.

use std::ops::Range;

use radicand_algebra::{Algebra, Error, Task};
use radicand_icons::Scope;
use radicand_icons::editor::Edit;
use radicand_icons::note::{Formula, Note, Position};
use radicand_model::{Expr, Meaning, Span};

use crate::definitions::{Definition, Environment, Names};
use crate::lines::{expr_of, lines, span_of, trimmed};
use crate::{LIVE, quick_algebra};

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
    pub(crate) fn answer(
        &self,
        environment: &Environment,
        algebra: &Algebra,
    ) -> Result<(Expr, Vec<Expr>), String> {
        let mut answer = (environment.apply(&self.asked, algebra)?, Vec::new());
        if matches!(answer.0.meaning(), Meaning::Opaque(_)) {
            return Err("this notation cannot be computed".into());
        }
        let last = if self.is_approximate { Task::Approximate } else { Task::Simplify };
        for task in [Task::Evaluate, last] {
            match algebra.run(task, &answer.0) {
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

fn formulas_in(note: &Note, blocks: Range<usize>) -> Vec<&Formula> {
    blocks
        .flat_map(|index| note.block(index).icons())
        .filter_map(|(_, _, icon)| icon.formula())
        .collect()
}

/// The two lists without what they share at the start and at the end.
fn difference<'a, T>(
    mut a: &'a [T],
    mut b: &'a [T],
    same: impl Fn(&T, &T) -> bool,
) -> (&'a [T], &'a [T]) {
    let shared = a.iter().zip(b).take_while(|(a, b)| same(a, b)).count();
    (a, b) = (&a[shared..], &b[shared..]);
    let shared = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| same(a, b)).count();
    (&a[..a.len() - shared], &b[..b.len() - shared])
}

/// The hook that runs after each edit.
pub(crate) fn update(edit: &Edit) -> Option<Note> {
    let (before, after) = (
        formulas_in(edit.before, edit.replaced.clone()),
        formulas_in(edit.after, edit.changed.clone()),
    );
    let (old, new) = difference(&before, &after, |a, b| a == b);
    let definitions = |formulas: &[&Formula]| {
        formulas.iter().flat_map(|f| Definition::all_in(f)).collect::<Vec<_>>()
    };
    let (withdrawn, made) = (definitions(old), definitions(new));
    let (withdrawn, made) = difference(&withdrawn, &made, Definition::says_the_same);
    let asked = edit.left.filter(|&at| edit.after.formula(at).is_some_and(was_just_asked));
    if withdrawn.is_empty()
        && made.is_empty()
        && asked.is_none()
        && !new.iter().any(|formula| is_live(formula))
    {
        return None;
    }

    let registry = edit.after.registry(edit.registry);
    let (algebra, scope) = (quick_algebra(&registry), Scope::new(&registry));
    let (mut note, mut environment, mut stale) =
        (edit.after.clone(), Environment::default(), Names::default());
    let mut has_passed_edit = false;
    for (at, formula) in edit.after.formulas() {
        let is_new = new.iter().any(|changed| std::ptr::eq(*changed, formula));
        // A withdrawn definition could have stood anywhere in the changed blocks.
        if at.block >= edit.changed.start && !has_passed_edit {
            withdrawn.iter().for_each(|definition| stale.insert(&definition.name));
            has_passed_edit = at.block >= edit.changed.end;
        }
        let is_affected =
            |question: &Question| is_new || Names::in_expr(&question.asked).meets(&stale);
        let updated = if is_live(formula) && is_new && took_over_result(old, formula) {
            Some(formula.with_attribute(LIVE, None))
        } else if asked == Some(at) {
            first_answer(formula, &environment, &algebra, &scope)
        } else if let Some(question) =
            is_live(formula).then(|| Question::of(formula)).flatten().filter(is_affected)
        {
            question.answered(formula, question.answer(&environment, &algebra).ok(), &scope)
        } else {
            None
        };
        if let Some(updated) = updated.filter(|updated| updated != formula) {
            note.replace_icon(at, updated);
        }
        for definition in Definition::all_in(formula) {
            if is_new || definition.uses().meets(&stale) {
                stale.insert(&definition.name);
            } else {
                stale.remove(&definition.name);
            }
            environment.push(definition);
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
fn took_over_result(old: &[&Formula], formula: &Formula) -> bool {
    let result = |formula: &Formula| Question::of(formula).map(|question| question.result);
    matches!(old, [old] if is_live(old) && result(old) != result(formula))
}

/// In "where `x =` the price" there is nothing to compute, and the formula stays as it is.
fn first_answer(
    formula: &Formula,
    environment: &Environment,
    algebra: &Algebra,
    scope: &Scope,
) -> Option<Formula> {
    let question = Question::of(formula)?;
    let answer = question.answer(environment, algebra).ok();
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
    let answer =
        question.answer(&Environment::before(note, at), &quick_algebra(&scope.registry))?;
    question.answered(&formula, Some(answer), scope).ok_or("the result is nested too deeply".into())
}
