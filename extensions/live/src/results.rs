//! Keeps the results of live formulas true to their definitions.

use std::collections::BTreeSet;

use radicand_algebra::{Algebra, Error, Task};
use radicand_icons::Scope;
use radicand_icons::editor::Edit;
use radicand_icons::note::{Formula, Note, Position};
use radicand_model::{Doubt, Expr, Meaning, Span};

use crate::LIVE;
use crate::definitions::Definition;
use crate::environment::Environment;
use crate::ledger::{Ledger, formulas_in};
use crate::lines::{Token, expr_of, lines, span_of, trimmed};
use crate::names::Names;
use crate::sorts::Resorted;

/// Shown for a result that cannot be computed, since the last one would now be wrong.
const NO_RESULT: char = '?';

/// The relations that part the sides of a calculation.
const SIGNS: &str = "=≈≔≡≠<>≤≥⩽⩾⇒⟹⇔⟺→";

/// What a question comes to.
#[derive(Clone)]
pub(crate) struct Answer {
    pub(crate) result: Expr,
    /// The relations under which it holds.
    conditions: Vec<Expr>,
    /// How doubtful notation was read.
    pub(crate) remarks: Vec<String>,
    is_rounded: bool,
}

/// A formula read as `… expression = result`.
pub(crate) struct Question {
    pub(crate) asked: Expr,
    pub(crate) is_approximate: bool,
    pub(crate) result: Expr,
    sign: Span,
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
        // What stands before any other sign, such as the `:` of `12:4−1`, is part of the question.
        let ends_side = |token: &Token| token.relation().is_some_and(|sign| SIGNS.contains(sign));
        let asked = trimmed(line[..sign].rsplit(ends_side).next()?);
        let place =
            span_of(&line[sign + 1..]).or_else(|| Some(span_of(&line[sign..])?.end().into()))?;
        let sign_span = span_of(&line[sign..=sign])?;
        (!asked.is_empty()).then(|| Question {
            asked: expr_of(asked),
            is_approximate: line[sign].relation() == Some('≈'),
            result: expr_of(&line[sign + 1..]),
            sign: sign_span,
            place,
        })
    }

    pub(crate) fn answer(&self, environment: Environment) -> Result<Answer, String> {
        self.computed(environment.apply(&self.asked)?, &environment.algebra())
    }

    /// The doubts whose other reading would give another result.
    pub(crate) fn doubts(&self, environment: Environment) -> Vec<Doubt> {
        let Ok(posed) = environment.apply(&self.asked) else { return Vec::new() };
        let compute = |algebra: &Algebra| Some(self.computed(posed.clone(), algebra).ok()?.result);
        environment.algebra().doubts_by(&posed, &self.result, compute)
    }

    /// The answer for `posed`, which has its values in it.
    fn computed(&self, posed: Expr, algebra: &Algebra) -> Result<Answer, String> {
        if let Meaning::Relation(_, links) = posed.meaning() {
            return Err(format!("the sign {} has no meaning in a calculation", links[0].0));
        }
        let mut algebra = algebra.clone();
        algebra.options.rounds_decimals = !self.is_approximate;
        let (conditions, remarks) = Default::default();
        let mut answer = Answer { result: posed.clone(), conditions, remarks, is_rounded: false };
        let mut refusal = None;
        let mut next = Some(Task::Evaluate);
        while let Some(task) = next {
            let found = algebra.run(task, &answer.result);
            // An integral or a sum that has no formula may still have digits.
            let wants_digits = || match &found {
                Ok(outcome) => {
                    outcome.is_partial && algebra.variables_in(&outcome.result).is_empty()
                }
                Err(_) => {
                    algebra.variables_in(&posed).is_empty()
                        && algebra.run(Task::Approximate, &posed).is_ok()
                }
            };
            next = match task {
                Task::Evaluate if self.is_approximate || wants_digits() => Some(Task::Approximate),
                Task::Evaluate
                    if !found.as_ref().is_ok_and(|it| it.is_in_form || it.is_rounded) =>
                {
                    Some(Task::Simplify)
                }
                _ => None,
            };
            match found {
                Err(_) if next == Some(Task::Approximate) => {}
                Ok(outcome) => {
                    answer.result = outcome.result;
                    answer.conditions.extend(outcome.conditions);
                    answer.remarks.extend(outcome.remarks);
                    answer.is_rounded |= outcome.is_rounded;
                }
                Err(Error::Unsupported(why)) if task != Task::Approximate => refusal = Some(why),
                Err(error) => return Err(error.to_string()),
            }
        }
        answer.remarks.dedup();
        let is_unknown = matches!(algebra.names.meaning(&posed), Meaning::Opaque(_));
        match refusal.or(is_unknown.then(|| "the meaning of this notation is not known".into())) {
            Some(why) if answer.result.is_alike(&algebra.written(&posed)) => Err(why),
            _ => Ok(answer),
        }
    }

    pub(crate) fn is_unanswered(&self) -> bool {
        self.result.character() == Some(NO_RESULT)
    }

    /// `formula` as a live one that shows `answer`.
    pub(crate) fn answered(
        &self,
        formula: &Formula,
        answer: Option<Answer>,
        scope: &Scope,
    ) -> Option<Formula> {
        let is_rounded = answer.as_ref().is_some_and(|answer| answer.is_rounded);
        let (result, conditions) =
            answer.map_or((Expr::symbol(NO_RESULT), Vec::new()), |it| (it.result, it.conditions));
        let written = conditions
            .iter()
            .filter_map(|condition| Some(scope.write("unicode", condition).ok()?.text));
        let expr = if result.is_alike(&self.result) {
            formula.expr().clone()
        } else {
            formula.expr().splice(&self.place, &[result])?.within_limits().ok()?
        };
        let expr = match is_rounded && !self.is_approximate {
            true => expr.splice(&self.sign, &[Expr::symbol('≈')])?,
            false => expr,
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
    let withdrawn: Vec<_> = Definition::all_in(edit.before, edit.replaced.clone()).collect();
    let made: Vec<_> = Definition::all_in(edit.after, edit.changed.clone()).collect();
    let (_, withdrawn, made) = difference(&withdrawn, &made, |a, b| a.1.says_the_same(&b.1));
    let resorted = Resorted::between(edit.before, &edit.replaced, edit.after, &edit.changed);
    let asked = edit.left.filter(|&at| edit.after.formula(at).is_some_and(was_just_asked));
    let touches_result = new.iter().any(|(_, formula)| is_live(formula));
    let changes_names = !(withdrawn.is_empty() && made.is_empty() && resorted.is_empty());
    if !changes_names && asked.is_none() && !touches_result {
        return None;
    }

    let ledger = Ledger::of(edit.after, edit.registry);
    if asked.is_none() && !ledger.has_results() {
        return None;
    }
    let scope = Scope::new(&ledger.registry);
    let place =
        |index: usize| after.get(index).map_or(Position::new(edit.changed.end, 0, 0), |it| it.0);
    let edited = place(shared)..place(shared + new.len());
    let (mut note, mut stale, mut has_passed_edit) = (edit.after.clone(), Names::default(), false);
    // How a name is used bears on the formulas before the use too.
    let reach = if resorted.is_empty() { 0..0 } else { note.reach_of(edit.changed.clone()) };
    let may_change = |at: &Position| at.block >= edit.changed.start || reach.contains(&at.block);
    for at in ledger.formulas().filter(may_change).chain(asked).collect::<BTreeSet<_>>() {
        // A withdrawn definition could have stood anywhere among the edited blocks.
        if at.block >= edit.changed.start && !has_passed_edit {
            withdrawn.iter().for_each(|(_, definition)| stale.insert(&definition.name));
            has_passed_edit = at.block >= edit.changed.end;
        }
        let is_new = edited.contains(&at);
        let is_affected = |question: &Question| {
            is_new
                || resorted.touches(&question.asked)
                || Names::in_expr(&question.asked, &ledger.before(at).algebra()).meets(&stale)
        };
        let updated = |formula: &Formula| {
            if asked == Some(at) {
                first_answer(formula, ledger.before(at), &scope)
            } else if !is_live(formula) {
                None
            } else if is_new && took_over_result(old, formula) {
                Some(formula.with_attribute(LIVE, None))
            } else {
                Question::of(formula).filter(is_affected).and_then(|question| {
                    question.answered(formula, question.answer(ledger.before(at)).ok(), &scope)
                })
            }
        };
        if let Some(formula) = edit.after.formula(at)
            && let Some(updated) = updated(formula).filter(|updated| updated != formula)
        {
            note.replace_icon(at, updated);
        }
        for (definition, uses) in ledger.made_at(at) {
            let is_made = is_new || made.iter().any(|(place, _)| *place == at);
            if is_made || uses.meets(&stale) || resorted.touches(&definition.body) {
                stale.insert(&definition.name);
            } else {
                stale.remove(&definition.name);
            }
        }
    }
    (!note.is_same(edit.after)).then_some(note)
}

/// Whether the user has ended this formula with `=`. One that was read from a file has its source.
pub(crate) fn was_just_asked(formula: &Formula) -> bool {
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
        Some(answer) => answer.result.is_alike(&question.asked),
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
