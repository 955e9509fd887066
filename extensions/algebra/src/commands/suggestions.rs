//! The list of rewrites that apply to a selection, each with its result.

use radicand_icons::editor::{Change, Request, Suggestion};
use radicand_model::Expr;

use super::{TITLES, algebra, around_relation, is_statement, moving, placed, presented, valued};
use crate::Task;
use crate::base::term::Term;
use crate::base::work::Work;
use crate::rules::pattern;

/// The list must appear at once, so each of its rows gets little of the usual budget.
const BUDGET: u64 = 300_000;

/// A result with more parts than this is of no use as a preview.
const MAX_SHOWN: u64 = 2000;

/// For how many variables the tasks that need one are listed.
const MAX_VARIABLES: usize = 3;

pub(super) fn list(request: &Request) -> Vec<Suggestion> {
    let mut rows = super::commas::suggestions(request);
    let mut seen = vec![request.expr.bare()];
    let mut is_new = |result: &Expr| {
        let is_new =
            result.size() <= MAX_SHOWN && !seen.iter().any(|known| known.is_alike(&result.bare()));
        seen.push(result.bare());
        is_new
    };
    let mut algebra = algebra(request);
    algebra.budget = BUDGET;
    // What acts on the whole relation is offered for its sides and terms, not from deep inside it.
    let around = around_relation(request);
    let relation = if around.span.slot == request.span.slot { around } else { request.clone() };
    for (task, title, _) in TITLES {
        let target = if task == Task::Solve { &relation } else { request };
        let Ok(problem) = valued(task, target.expr.clone(), target, &algebra) else { continue };
        let variables = algebra.variables_in(&problem);
        let has_variable =
            matches!(task, Task::Collect | Task::Differentiate | Task::Integrate | Task::Solve);
        let is_wanted = match task {
            Task::Solve => is_statement(&target.expr),
            Task::Differentiate | Task::Integrate => !variables.is_empty(),
            // For variables, evaluating is only a part of simplifying.
            Task::Evaluate => {
                variables.is_empty()
                    || problem != target.expr
                    || algebra.working(|work| Some(work.read(&problem)?.any(&is_to_evaluate)))
                        == Ok(true)
                    || request.expr.any(|part| is_calculus(part.kind()))
            }
            _ => true,
        };
        let choices: Vec<_> = match has_variable && variables.len() > 1 {
            true => variables.iter().take(MAX_VARIABLES).map(Some).collect(),
            false => vec![None],
        };
        for variable in choices.into_iter().filter(|_| is_wanted) {
            algebra.options.variable = variable.cloned();
            let Ok(outcome) = algebra.run(task, &problem) else { continue };
            let is_rounded = outcome.result.any(|part| part.character() == Some('.'));
            if task == Task::Approximate && !is_rounded {
                continue;
            }
            let mut answer = placed(presented(task, &outcome, target), target, request);
            if answer.change != Change::Nothing
                && (is_new(&outcome.result)
                    || matches!(task, Task::Differentiate | Task::Integrate))
            {
                answer.doubts = algebra.doubts(task, &problem, &outcome);
                let name = variable.map_or(String::new(), |name| {
                    format!(" ({})", crate::rewriting::step::as_text(name, &request.scope))
                });
                rows.push(Suggestion::new(format!("{title}{name}"), answer));
            }
        }
    }
    algebra.options.variable = None;
    let place = rows.iter().take_while(|row| row.title.starts_with("Evaluate")).count();
    let operations = super::operations::suggestions(request, &algebra);
    let is_array = !algebra.names.sort_of(&request.expr).commutes();
    rows.splice(if is_array { place..place } else { rows.len()..rows.len() }, operations);
    let by_rules =
        algebra.working(|work| Some(by_registered_rules(&work.read(&request.expr)?, work)));
    let (names, results): (Vec<_>, Vec<_>) = by_rules.unwrap_or_default().into_iter().unzip();
    // A registered rule is listed under its own name, and before the general rewrites.
    let is_covered = |row: &Suggestion| {
        let change = row.outcome().map(|outcome| &outcome.change);
        matches!(change, Some(Change::Replace(new)) if results.contains(new))
    };
    rows.retain(|row| !is_covered(row));
    rows.splice(
        0..0,
        names
            .into_iter()
            .zip(results)
            .map(|(name, result)| Suggestion::new(name, Change::Replace(result))),
    );

    rows.extend(
        moving::across(request)
            .ok()
            .map(|answer| Suggestion::new("Move to the Other Side", answer)),
    );
    if is_statement(&relation.expr) {
        rows.push(Suggestion::command("Do to Both Sides…", "both-sides"));
    }
    if !algebra.variables_in(&request.expr).is_empty() {
        rows.push(Suggestion::command("Substitute…", "substitute"));
    }
    let usual = super::derivation::usual_task(request);
    let problem =
        valued(usual, request.expr.clone(), request, &algebra).unwrap_or(request.expr.clone());
    if algebra.steps(usual, &problem).is_ok_and(|outcome| outcome.steps.len() > 1) {
        rows.extend([
            Suggestion::command("Take One Step", "next-step"),
            Suggestion::command("Insert All Steps", "show-steps"),
        ]);
    }
    rows
}

fn is_to_evaluate(part: &Term) -> bool {
    part.has_own_variable() || crate::base::term::is_operation(part)
}

fn is_calculus(kind: &radicand_model::Kind) -> bool {
    use radicand_model::Kind::*;
    matches!(kind, Derivative | Integral | BigOperator | Limit | Table(_))
}

/// Each registered rule with its result at the outermost place where it matches.
fn by_registered_rules(term: &Term, work: &Work) -> Vec<(String, Expr)> {
    fn outermost(term: &Term, apply: &impl Fn(&Term) -> Option<Term>) -> Option<Term> {
        apply(term).or_else(|| {
            let (place, new) = term
                .args()
                .iter()
                .enumerate()
                .find_map(|(place, arg)| Some((place, outermost(arg, apply)?)))?;
            let mut args = term.args().to_vec();
            args[place] = new;
            Some(term.with_args(args))
        })
    }
    let result = |(name, rule): (&str, &pattern::PatternRule)| {
        let new = work.attempt(BUDGET / 10, || {
            outermost(term, &|part| rule.apply(name, part, work).map(|rewrite| rewrite.term))
        })?;
        Some((name.to_owned(), work.write(&new)))
    };
    work.registry.all().filter_map(result).collect()
}
