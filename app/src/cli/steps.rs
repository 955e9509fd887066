//! `radicand steps`: a result with the way to it.

use std::fmt::Write;

use anyhow::Result;
use radicand_algebra::{Outcome, Step};
use radicand_model::{Expr, Kind, Meaning, Registry, Table, TableForm, group};
use serde_json::{Value, json};

pub(super) use super::eval::Request;
use super::eval::{self, Answer, Choices, Problem, is_statement};
use super::formula;

/// The syntaxes that can hold a whole derivation as an aligned block.
const TYPESET: [&str; 3] = ["latex", "mathml", "typst"];

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    choices: Choices,
    /// Also show the arithmetic that is folded into a step
    #[arg(long)]
    substeps: bool,
    /// Print one JSON object, as `batch` does
    #[arg(long)]
    json: bool,
    /// The formula [default: standard input]
    #[arg(allow_hyphen_values = true)]
    expr: Option<String>,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<()> {
    let Arguments { choices, substeps, json, expr } = arguments;
    let request = Request { input: formula::source(expr)?, engine: None, choices };
    let mut warnings = Vec::new();
    let show = || {
        if json {
            return Ok(answer(request, registry, &mut warnings)?.to_string());
        }
        let mut problem = Problem::read(&request, registry, &mut warnings)?;
        let outcome = problem.algebra.steps(problem.task()?, &problem.expr)?;
        warnings.extend(problem.doubts(&outcome)?);
        eval::add_remarks(&outcome, &mut warnings);
        if TYPESET.contains(&problem.syntax.as_str()) {
            problem.scope.display = true;
            return problem.write(&aligned(&outcome, substeps), &mut warnings);
        }
        listing(&outcome, substeps, &problem, &mut warnings)
    };
    let text = show();
    warnings.dedup();
    super::warn(&warnings);
    super::print(text?)
}

pub(super) fn answer(
    request: Request,
    registry: &Registry,
    warnings: &mut Vec<String>,
) -> Result<Value> {
    if let Some(engine) = request.outside_engine() {
        warnings.push(format!("the engine {engine} shows no steps"));
        let mut reply = eval::answer(request, registry, warnings)?;
        reply["steps"] = json!([]);
        return Ok(reply);
    }
    let problem = Problem::read(&request, registry, warnings)?;
    let outcome = problem.algebra.steps(problem.task()?, &problem.expr)?;
    warnings.extend(problem.doubts(&outcome)?);
    let mut reply = problem.reply(&Answer::new(&outcome, warnings), warnings)?;
    reply["steps"] = as_json(&outcome.steps, &problem, warnings)?;
    warnings.dedup();
    Ok(reply)
}

fn as_json(steps: &[Step], problem: &Problem, warnings: &mut Vec<String>) -> Result<Value> {
    let one = |step: &Step| {
        let mut reply = json!({
            "rule": step.rule,
            "reason": step.reason_text(&problem.scope),
            "result": problem.write(&step.result, warnings)?,
        });
        if let Some(part) = step.result.at(&step.changed) {
            reply["changed"] = problem.write(&part, &mut Vec::new())?.into();
        }
        if !step.conditions.is_empty() {
            reply["conditions"] = problem.write_all(&step.conditions, warnings)?.into();
        }
        if !step.substeps.is_empty() {
            reply["substeps"] = as_json(&step.substeps, problem, warnings)?;
        }
        Ok(reply)
    };
    steps.iter().map(one).collect()
}

/// The start, then each step's rule and reason with its result under them.
fn listing(
    outcome: &Outcome,
    with_substeps: bool,
    problem: &Problem,
    warnings: &mut Vec<String>,
) -> Result<String> {
    let mut text = problem.write(&outcome.start, warnings)?;
    for (number, step) in (1..).zip(&outcome.steps) {
        write!(text, "\n{number:>2}. {}. {}", step.rule, step.reason_text(&problem.scope))?;
        for substep in step.substeps.iter().filter(|_| with_substeps) {
            let result = problem.write(&substep.result, warnings)?;
            write!(text, "\n        {}: {result}", substep.rule)?;
        }
        let result = problem.write(&step.result, warnings)?;
        write!(text, "\n      {result}")?;
        if !step.conditions.is_empty() {
            write!(text, "   for {}", problem.write_all(&step.conditions, warnings)?.join(", "))?;
        }
        let changed = step
            .result
            .at(&step.changed)
            .and_then(|part| problem.write(&part, &mut Vec::new()).ok());
        text.extend(
            changed
                .and_then(|changed| underline(&result, &changed))
                .map(|marks| format!("\n      {marks}")),
        );
    }
    if outcome.steps.is_empty() {
        text.push_str("\nThere is no step to take.");
    }
    Ok(text)
}

/// Marks under the one place where `part` stands in `line`, unless it is all of the line.
fn underline(line: &str, part: &str) -> Option<String> {
    let [(start, _)] = line.match_indices(part).collect::<Vec<_>>()[..] else { return None };
    (part != line)
        .then(|| " ".repeat(line[..start].chars().count()) + &"~".repeat(part.chars().count()))
}

/// The derivation as an aligned block, with each rule's name beside its line.
fn aligned(outcome: &Outcome, with_substeps: bool) -> Expr {
    let sides = |line: &Expr, lead: Option<Expr>| match line.meaning() {
        Meaning::Relation(left, _) if line.token(left.width()).is_some() => {
            let rest: Vec<_> = line.tokens().skip(left.width()).cloned().collect();
            [left, group(&rest)]
        }
        _ if is_statement(&outcome.start) => [Expr::hole(), line.clone()],
        _ => [Expr::hole(), group(&lead.into_iter().chain([line.clone()]).collect::<Vec<_>>())],
    };
    let mut cells = [sides(&outcome.start, None), [Expr::hole(), Expr::hole()]].concat();
    let shown = outcome
        .steps
        .iter()
        .flat_map(|step| if with_substeps { step.smallest() } else { std::slice::from_ref(step) });
    for step in shown {
        let mut note = vec![Expr::text(&step.rule)];
        for (index, condition) in step.conditions.iter().enumerate() {
            note.extend([Expr::text(if index == 0 { ", for " } else { ", " }), condition.clone()]);
        }
        cells.extend(sides(&step.highlighted(), Some(Expr::symbol(step.relation))));
        cells.extend([Expr::hole(), group(&note)]);
    }
    let mut table = Table::new(TableForm::Aligned, cells.len() / 4, 4);
    table.rows[0].omitted = 2;
    Expr::new(Kind::Table(Box::new(table)), cells)
}
