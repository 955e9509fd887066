//! What a live formula asks, and its answer.

use radicand_algebra::{Algebra, Error, Task};
use radicand_icons::Scope;
use radicand_icons::note::{Formula, Note, Position};
use radicand_model::{Doubt, Expr, Meaning, Span, group};

use crate::columns::COMPUTED;
use crate::environment::{Environment, MAX_FIGURES};
use crate::headings::one_of;
use crate::ledger::Ledger;
use crate::lines::{Token, expr_of, lines, span_of, trimmed};
use crate::work::working;
use crate::{FIGURES, LIVE, UNIT, WORK};

/// Shown for a result that cannot be computed, since the last one would now be wrong.
const NO_RESULT: char = '?';

/// The relations that part the sides of a calculation.
const SIGNS: &str = "=≈≔≡≠<>≤≥⩽⩾⇒⟹⇔⟺→";

/// What a question comes to.
#[derive(Clone)]
pub(crate) struct Answer {
    /// What was asked, with its values in it.
    posed: Expr,
    /// The sides before the result, if the work is shown.
    working: Vec<Expr>,
    pub(crate) result: Expr,
    /// The relations under which it holds.
    conditions: Vec<Expr>,
    /// How doubtful notation was read.
    pub(crate) remarks: Vec<String>,
    /// Whether `=` would be untrue. Before a quantity it is understood to allow for rounding.
    is_rounded: bool,
}

/// All of a formula that its answer depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Asking {
    pub(crate) asked: Expr,
    pub(crate) is_approximate: bool,
    /// The quantity 1 in the unit that the result is wanted in.
    unit: Option<Expr>,
    figures: Option<u32>,
    pub(crate) shows_work: bool,
}

/// A formula read as `… expression = result`.
pub(crate) struct Question {
    pub(crate) asking: Asking,
    /// What stands after the sign: the result, with any working before it.
    pub(crate) result: Expr,
    sign: Span,
    /// How many `=` and `≈` stand before that sign.
    pub(crate) earlier_signs: usize,
    /// Where the result is or would go.
    pub(crate) place: Span,
}

impl Asking {
    /// The expressions whose names the answer depends on.
    pub(crate) fn parts(&self) -> impl Iterator<Item = Expr> {
        [self.asked.clone()].into_iter().chain(self.unit.clone())
    }

    fn algebra(&self, environment: Environment) -> Result<Algebra, String> {
        let mut algebra = environment.showing(self.figures)?;
        algebra.options.rounds_decimals = !self.is_approximate;
        algebra.options.unit =
            self.unit.as_ref().map(|unit| environment.apply(unit)).transpose()?;
        Ok(algebra)
    }

    fn answer(&self, environment: Environment) -> Result<Answer, String> {
        let (posed, mut algebra) = (environment.apply(&self.asked)?, self.algebra(environment)?);
        let mut answer = self.computed(posed, &algebra, environment)?;
        if self.shows_work {
            (algebra.options.unit, algebra.options.figures) = (None, None);
            let exactly = Asking { is_approximate: false, figures: None, ..self.clone() };
            let shown = |value: &Expr| {
                Some(exactly.computed(value.clone(), &algebra, environment).ok()?.result)
            };
            let mut sides = [
                vec![self.asked.clone()],
                working(&self.asked, environment, shown),
                vec![answer.result.clone()],
            ]
            .concat();
            sides.dedup_by(|a, b| a.is_alike(b));
            answer.working = sides.get(1..sides.len() - 1).unwrap_or_default().to_vec();
        }
        Ok(answer)
    }

    /// The answer for `posed`, which has its values in it.
    fn computed(
        &self,
        posed: Expr,
        algebra: &Algebra,
        environment: Environment,
    ) -> Result<Answer, String> {
        if let Meaning::Relation(_, links) = posed.meaning() {
            return Err(format!("the sign {} has no meaning in a calculation", links[0].0));
        }
        let (working, conditions, remarks) = Default::default();
        let mut answer = Answer {
            result: posed.clone(),
            posed,
            working,
            conditions,
            remarks,
            is_rounded: false,
        };
        let posed = &answer.posed;
        let is_quantity = algebra.options.unit.is_some() || algebra.interpreted(posed).is_some();
        let is_approximate = self.is_approximate || self.figures.is_some();
        let (mut next, mut refusal) = (Some(Task::Evaluate), None);
        if is_quantity {
            next = Some(if is_approximate { Task::Approximate } else { Task::Simplify });
        }
        while let Some(task) = next {
            let found = environment.run(algebra, task, &answer.result);
            // An integral or a sum that has no formula may still have digits.
            let wants_digits = || match &found {
                Ok(outcome) => {
                    outcome.is_partial && algebra.variables_in(&outcome.result).is_empty()
                }
                Err(_) => {
                    algebra.variables_in(posed).is_empty()
                        && environment.run(algebra, Task::Approximate, posed).is_ok()
                }
            };
            next = match (task, &found) {
                (Task::Evaluate, _) if is_approximate || wants_digits() => Some(Task::Approximate),
                (Task::Evaluate, Ok(outcome))
                    if outcome.is_rounded
                        || outcome.is_in_form
                        || matches!(outcome.result.meaning(), Meaning::Number(_)) =>
                {
                    None
                }
                (Task::Evaluate, _) => Some(Task::Simplify),
                _ => None,
            };
            match found {
                Err(_) if next == Some(Task::Approximate) => {}
                Ok(outcome) => {
                    answer.result = outcome.result;
                    answer.conditions.extend(outcome.conditions);
                    answer.remarks.extend(outcome.remarks);
                    answer.is_rounded |= outcome.is_rounded && !is_quantity;
                }
                Err(Error::Unsupported(why)) if task != Task::Approximate && !is_quantity => {
                    refusal = Some(why)
                }
                Err(error) => return Err(error.to_string()),
            }
        }
        answer.remarks.dedup();
        let is_unknown = matches!(algebra.names.meaning(posed), Meaning::Opaque(_));
        match refusal.or(is_unknown.then(|| "the meaning of this notation is not known".into())) {
            Some(why) if answer.result.is_alike(&algebra.written(posed)) => Err(why),
            _ => Ok(answer),
        }
    }
}

impl Question {
    pub(crate) fn of(formula: &Formula) -> Option<Question> {
        let mut lines = lines(formula.expr());
        let mut line = lines.pop()?;
        if line[0].relation().is_some() {
            line.splice(0..0, lines.pop()?);
        }
        let signs: Vec<_> =
            (0..line.len()).filter(|&at| matches!(line[at].relation(), Some('=' | '≈'))).collect();
        let work = formula.attribute(WORK).map(|earlier| earlier.parse().unwrap_or(0));
        let earlier_signs = work.unwrap_or(usize::MAX).min(signs.len().checked_sub(1)?);
        let (sign, last) = (signs[earlier_signs], signs[signs.len() - 1]);
        // What stands before any other sign, such as the `:` of `12:4−1`, is part of the question.
        let ends_side = |token: &Token| token.relation().is_some_and(|sign| SIGNS.contains(sign));
        let asked = trimmed(line[..sign].rsplit(ends_side).next()?);
        let place =
            span_of(&line[sign + 1..]).or_else(|| Some(span_of(&line[sign..])?.end().into()))?;
        let asking = Asking {
            asked: Some(expr_of(asked)).filter(|_| !asked.is_empty())?,
            is_approximate: line[last].relation() == Some('≈'),
            unit: formula.attribute(UNIT).map(one_of),
            figures: formula
                .attribute(FIGURES)
                .and_then(|count| count.parse().ok())
                .filter(|count| (1..=MAX_FIGURES).contains(count)),
            shows_work: work.is_some(),
        };
        Some(Question {
            asking,
            result: expr_of(&line[sign + 1..]),
            sign: span_of(&line[sign..=sign])?,
            earlier_signs,
            place,
        })
    }

    pub(crate) fn answer(&self, environment: Environment) -> Result<Answer, String> {
        let (results, key) =
            (&environment.ledger.answers.results, (environment.at, self.asking.clone()));
        results.get_unless(key, || self.asking.answer(environment), || environment.has_given_up())
    }

    /// The doubts whose other reading would give another result.
    pub(crate) fn doubts(&self, environment: Environment) -> Vec<Doubt> {
        let (Ok(Answer { posed, result, .. }), Ok(algebra)) =
            (self.answer(environment), self.asking.algebra(environment))
        else {
            return Vec::new();
        };
        let compute = |algebra: &Algebra| {
            Some(self.asking.computed(posed.clone(), algebra, environment).ok()?.result)
        };
        algebra.doubts_by(&posed, &result, compute)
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
        let mut sign =
            Expr::symbol(if is_rounded || self.asking.is_approximate { '≈' } else { '=' });
        let (working, mut shown, conditions) = match answer {
            Some(answer) => (answer.working, answer.result, answer.conditions),
            None => (Vec::new(), Expr::symbol(NO_RESULT), Vec::new()),
        };
        for side in working.into_iter().rev() {
            shown = group(&[side, std::mem::replace(&mut sign, Expr::symbol('=')), shown]);
        }
        let mut expr = formula.expr().clone();
        if !shown.is_alike(&self.result) {
            expr = expr.splice(&self.place, &[shown])?.within_limits().ok()?;
        }
        if expr.at(&self.sign)?.bare().character() != sign.character() {
            expr = expr.splice(&self.sign, &[sign])?;
        }
        let written = conditions
            .iter()
            .filter_map(|condition| Some(scope.write("unicode", condition).ok()?.text));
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

/// Whether `formula` has a live result or heads a computed column.
pub(crate) fn is_computed(formula: &Formula) -> bool {
    is_live(formula) || formula.attribute(COMPUTED).is_some()
}

/// `formula` with its result as ordinary text.
pub(crate) fn frozen(formula: &Formula) -> Formula {
    [LIVE, UNIT, FIGURES, WORK]
        .iter()
        .fold(formula.clone(), |formula, name| formula.with_attribute(name, None))
}

/// Whether the user has ended this formula with `=`. One that was read from a file has its source.
pub(crate) fn was_just_asked(formula: &Formula) -> bool {
    formula.source().is_none()
        && Question::of(formula).is_some_and(|question| question.result.is_hole())
}

/// `formula` with an `=` at its end, unless it has one already.
pub(crate) fn with_sign(formula: &Formula) -> Result<Formula, String> {
    if Question::of(formula).is_some() {
        return Ok(formula.clone());
    }
    let end = lines(formula.expr())
        .last()
        .and_then(|line| span_of(line))
        .ok_or("the formula is empty")?
        .end();
    Ok(formula.with_expr(
        formula.expr().splice(&end.into(), &[Expr::symbol('=')]).ok_or("it is too long")?,
    ))
}

/// `formula` as it would be at `at` with a live result in the place of what follows its last `=`.
pub(crate) fn made_live(
    formula: &Formula,
    note: &Note,
    at: Position,
    scope: &Scope,
) -> Result<Formula, String> {
    let formula = with_sign(formula)?;
    let question = Question::of(&formula).ok_or("there is no expression to compute")?;
    let answer = question.answer(Ledger::of(note, &scope.registry).before(at))?;
    question.answered(&formula, Some(answer), scope).ok_or("the result is nested too deeply".into())
}
