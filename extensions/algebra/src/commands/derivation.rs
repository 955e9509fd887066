//! Steps in the note: one at a time, or all as the lines of a derivation.

use radicand_icons::editor::{self, Change, Request};
use radicand_model::{Expr, Kind, Meaning, Sign};

use super::{
    Answer, algebra, conditions_text, configured, is_statement, operations, sentence, valued,
    with_conditions,
};
use crate::base::term::is_operation;
use crate::{Outcome, Phrase, Step, Task};

/// The switch that leaves the changed parts uncoloured.
const PLAIN: &str = "no-highlight";

/// The steps of the task that the argument starts with; or else of solving or simplifying.
fn steps(request: &Request) -> Result<Outcome, String> {
    let argument = request.argument.trim();
    let (first, rest) = argument.split_once(' ').unwrap_or((argument, ""));
    let usual = usual_task(request);
    if let Some(operation) = operations::named(first) {
        return operation.steps(request, rest.replace(PLAIN, "").trim());
    }
    let (task, options) = first.parse().map_or((usual, argument), |task| (task, rest));
    let options = options.split_whitespace().filter(|word| *word != PLAIN).collect::<Vec<_>>();
    let (algebra, posed) = configured(task, &options.join(" "), request)?;
    let (task, problem) =
        posed.map_or((task, request.expr.clone()), |posed| (Task::Evaluate, posed));
    let problem = valued(task, problem, request, &algebra).map_err(|why| sentence(&why))?;
    let mut outcome = algebra.steps(task, &problem).map_err(|error| sentence(&error))?;
    if outcome.steps.is_empty() && first.parse::<Task>().is_err() {
        // A registered rule that makes it longer is no simplification, but is still a step.
        outcome = algebra.steps(Task::Collapse, &request.expr).map_err(|error| sentence(&error))?;
    }
    if outcome.steps.is_empty() {
        Err("There is no step left to take.".into())
    } else {
        Ok(outcome)
    }
}

/// A statement is solved, an operation such as `rank(A)` is evaluated, and all else is simplified.
pub(super) fn usual_task(request: &Request) -> Task {
    let has_operation =
        algebra(request).working(|work| Some(work.read(&request.expr)?.any(&is_operation)));
    match () {
        _ if is_statement(&request.expr) => Task::Solve,
        _ if has_operation == Ok(true) => Task::Evaluate,
        _ => Task::Simplify,
    }
}

fn explanation(step: &Step, request: &Request) -> String {
    let conditions = conditions_text(&step.conditions, request)
        .map_or(String::new(), |text| format!(", {text}"));
    // A row operation is known by its formula.
    match step.reason[..] {
        [Phrase::Formula(_)] => format!("{}{conditions}", step.reason_text(&request.scope)),
        _ => format!("{}{conditions}", step.rule),
    }
}

/// Whether a step stands in the variable of a substitution, and so means nothing by itself.
fn is_in_new_variable(step: &Step, outcome: &Outcome) -> bool {
    let known = crate::free_variables(&outcome.start);
    let is_bracket_with_limits = |part: &Expr| {
        *part.kind() == Kind::Scripted && matches!(part.child(0).kind(), Kind::Brackets(_))
    };
    crate::free_variables(&step.result).iter().any(|name| !known.contains(name))
        || step.result.any(is_bracket_with_limits)
}

pub(super) fn next_step(request: &Request) -> Answer {
    let outcome = steps(request)?;
    let count =
        outcome.steps.iter().position(|step| !is_in_new_variable(step, &outcome)).unwrap_or(0);
    let (first, last) = (&outcome.steps[0], &outcome.steps[count]);
    let message = format!("{}: {}", explanation(first, request), first.reason_text(&request.scope));
    Ok(editor::Outcome::from(super::replacing(request, &last.result)).saying(message))
}

pub(super) fn all_steps(request: &Request) -> Answer {
    let outcome = steps(request)?;
    let whole =
        |part: &Expr| request.formula.replace(&request.span, part).map(|(formula, _)| formula);
    let is_plain = request.argument.split_whitespace().any(|word| word == PLAIN);
    // The last line is the answer, to be worked on further.
    let line = |(number, step): (usize, &Step)| {
        let shown = if is_plain || number == outcome.steps.len() {
            step.result.clone()
        } else {
            step.highlighted()
        };
        (shown, explanation(step, request))
    };
    let mut lines: Vec<_> = (1..).zip(&outcome.steps).map(line).collect();
    let is_antiderivative =
        |expr: &Expr| matches!(expr.meaning(), Meaning::Integral { bounds: None, .. });
    if is_antiderivative(&outcome.start)
        && let Some((last, _)) = lines.last_mut()
    {
        let mut terms = match last.meaning() {
            Meaning::Sum(terms) => terms,
            _ => vec![(Sign::Plus, last.clone())],
        };
        terms.push((Sign::Plus, Expr::symbol('C')));
        *last = Meaning::Sum(terms).into();
    }
    let relation =
        outcome.steps.iter().map(|step| step.relation).find(|sign| *sign != '=').unwrap_or('=');
    // The derivative of the selection is not equal to it, so it starts a line of its own.
    let is_new =
        !is_statement(&outcome.start) && !outcome.start.bare().is_alike(&request.expr.bare());
    let placed = |(line, reason): (Expr, String)| match is_new {
        true => {
            Some((Meaning::Relation(outcome.start.clone(), vec![(relation, line)]).into(), reason))
        }
        false => Some((whole(&line)?, reason)),
    };
    let lines = lines.into_iter().filter_map(placed);
    Ok(with_conditions(Change::Lines(lines.collect()), &outcome.conditions, request)
        .related_by(relation))
}
