//! The editor's commands that send the selection to the engine.

use radicand_algebra::free_variables;
use radicand_icons::editor::{Change, Command, Outcome, Request};
use radicand_model::{Meaning, Registry};

use crate::tasks::{self, TASKS, Task};
use crate::{Error, Job, pool};

/// Adds `engine TASK ARGUMENTS`, and `engine-TASK ARGUMENTS` for the menu.
pub(crate) fn register(registry: &mut Registry, engine: &str) {
    let title = if engine == "maxima" { "Maxima" } else { "Engine" };
    let any = Command::rewrite(format!("{title}: Any Task"), |request| {
        let line = request.argument.trim();
        let (task, arguments) = line.split_once(' ').unwrap_or((line, ""));
        let task = tasks::find(if task.is_empty() { "evaluate" } else { task });
        run(task.map_err(|error| error.to_string())?, arguments, request)
    });
    registry.add("engine", any.prompt("Task, such as: integrate x, 0, 1"));
    for task in &TASKS {
        let command = Command::rewrite(format!("{title}: {}", task.title), move |request| {
            run(task, &request.argument, request)
        });
        let command = command.menu("Rewrite/Engine");
        let prompt = match task.name {
            "limit" => Some("Variable and target, such as: x, 0"),
            "series" => Some("Variable, centre and order, such as: x, 0, 6"),
            "sum" | "product" => Some("Index and range, such as: k, 1, n"),
            _ => None,
        };
        let command = prompt.into_iter().fold(command, Command::prompt);
        registry.add(&format!("engine-{}", task.name), command);
    }
}

fn run(task: &Task, arguments: &str, request: &Request) -> Result<Outcome, String> {
    match ask(task, arguments, request) {
        Err(Error::Question { text, choices }) => Ok(Change::Question(text, choices).into()),
        outcome => outcome.map_err(|error| error.to_string()),
    }
}

fn ask(task: &Task, arguments: &str, request: &Request) -> Result<Outcome, Error> {
    let registry = &request.scope.registry;
    let arguments = match arguments.trim() {
        "" => Vec::new(),
        source => {
            let expr = request.scope.clone().read("text", source)?.expr;
            if let Meaning::List(items) = expr.meaning() { items } else { vec![expr] }
        }
    };
    let mut job = Job::new(task.request(&request.expr, arguments), registry);
    job.answers = request.answers.clone();
    job.cancelled = request.cancelled.clone();
    let answer = pool::evaluate(&pool::settings(registry).name, &job)?;
    let is_open = task.name == "solve" && !free_variables(&request.expr).is_empty();
    Ok(match answer.expr {
        expr if is_open && expr == tasks::word("false") => {
            Outcome::from(Change::Nothing).saying("there is no solution")
        }
        expr if is_open && expr == tasks::word("true") => {
            Outcome::from(Change::Nothing).saying("every value is a solution")
        }
        expr if answer.warnings.is_empty() => Change::Replace(expr).into(),
        expr => Outcome::from(Change::Replace(expr)).saying(answer.warnings.join("; ")),
    })
}
