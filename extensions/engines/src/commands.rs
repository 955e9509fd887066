//! The editor's commands that send the selection to the engine.

use radicand_algebra::{Algebra, Fallback, free_variables, on_statement, with_values};
use radicand_icons::editor::{Change, Command, Outcome, Request};
use radicand_model::{Expr, Kind, Meaning, NamedKind, Registry, Sort, group};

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
    registry.add("engine", Fallback(offer));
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

/// Opening an engine only looks for it, and starts nothing.
fn offer(registry: &Registry) -> Result<String, String> {
    let name = pool::settings(registry).name;
    pool::open(&name, registry).map_err(|error| error.to_string())?;
    Ok(if name == "maxima" { "Ask Maxima" } else { "Ask the Engine" }.into())
}

fn run(task: &Task, arguments: &str, request: &Request) -> Result<Outcome, String> {
    if !matches!(task.name, "solve" | "ode") {
        return ask(task, arguments, request);
    }
    // To select an unknown and solve is to solve its equation for it.
    let is_unknown =
        arguments.trim().is_empty() && matches!(request.expr.meaning(), Meaning::Variable(_));
    let unknown = is_unknown.then(|| request.scope.write("text", &request.expr).ok()).flatten();
    let arguments = unknown.as_ref().map_or(arguments, |unknown| &unknown.text);
    on_statement(request, |statement| ask(task, arguments, statement))
}

fn ask(task: &Task, arguments: &str, request: &Request) -> Result<Outcome, String> {
    match outcome(task, arguments, request) {
        Err(Error::Question { text, choices }) => Ok(Change::Question(text, choices).into()),
        outcome => outcome.map_err(|error| error.to_string()),
    }
}

fn outcome(task: &Task, arguments: &str, request: &Request) -> Result<Outcome, Error> {
    let registry = &request.scope.registry;
    let arguments = match arguments.trim() {
        "" => Vec::new(),
        source => {
            let expr = request.scope.clone().read("text", source)?.expr;
            if let Meaning::List(items) = expr.meaning() { items } else { vec![expr] }
        }
    };
    let mut algebra = Algebra::in_scope(&request.scope);
    let bound = request.formula.bound_at(&request.span);
    algebra.names = algebra.names.within(&request.formula).hiding(&bound);
    let expr = match task.name {
        "evaluate" | "approximate" => {
            with_values(&request.expr, request, &algebra).map_err(Error::Failed)?
        }
        _ => request.expr.clone(),
    };
    let mut job = Job::new(task.request(&expr, arguments), registry);
    job.scope.names = algebra.names.clone();
    job.answers = request.answers.clone();
    job.cancelled = request.cancelled.clone();
    let answer = pool::evaluate(&pool::settings(registry).name, &job)?;
    let is_open = task.name == "solve" && !free_variables(&request.expr).is_empty();
    let mut outcome = match as_notation(&answer.expr, request)? {
        expr if is_open && expr == tasks::word("false") => {
            Outcome::from(Change::Nothing).saying("there is no solution")
        }
        expr if is_open && expr == tasks::word("true") => {
            Outcome::from(Change::Nothing).saying("every value is a solution")
        }
        expr if answer.warnings.is_empty() => Change::Replace(expr).into(),
        expr => Outcome::from(Change::Replace(expr)).saying(answer.warnings.join("; ")),
    };
    // An engine is too slow to be asked again under each other reading.
    outcome.doubts = algebra.names.doubts(&expr);
    let is_evaluation = job.expr == expr;
    Ok(match task.name {
        "approximate" | "series" => outcome.related_by('≈'),
        "diff" | "integrate" | "limit" | "sum" | "product" if !is_evaluation => {
            outcome.related_by('↦')
        }
        _ => outcome,
    })
}

/// `answer` with the engine's own functions as upright names, which a note saves as plain LaTeX.
fn as_notation(answer: &Expr, request: &Request) -> Result<Expr, Error> {
    let names = request.scope.names.within(&request.formula);
    tasks::rewrite(answer, &mut |part| {
        let Kind::Named(name) = part.kind() else { return Ok(None) };
        let own = group(&name.chars().map(Expr::symbol).collect::<Vec<_>>()).to_name();
        let is_function = |own: &Expr| matches!(names.get(own).sort, Sort::Function(_));
        if let Some(own) = own.filter(is_function) {
            return Ok(Some(Meaning::Apply(own, part.children().to_vec()).into()));
        }
        let is_new = request.scope.registry.get::<NamedKind>(name).is_none()
            && !request.expr.any(|own| own.kind() == part.kind())
            && name.chars().all(|letter| letter.is_ascii_alphabetic());
        Ok(is_new.then(|| {
            let arguments = Expr::from(Meaning::List(part.children().to_vec())).bracketed();
            group(&[Expr::leaf(Kind::Function { name: name.clone(), limits: false }), arguments])
        }))
    })
}
