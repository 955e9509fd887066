//! The editor's commands.

mod arguments;
mod commas;
mod derivation;
mod doubts;
mod moving;
mod operations;
mod rows;
mod suggestions;
mod values;

use radicand_icons::editor::{self, Change, Command, Request, Suggester, TermDrag};
use radicand_model::{Class, Expr, Kind, Meaning, NamedKind, Registry, Span, flatten, group};

use self::arguments::configured;
pub use self::values::{Values, with_values};
use crate::rewriting::step::{as_text, as_unicode};
use crate::{Algebra, Definitions, Equality, Error, Outcome, Task};

type Answer = Result<editor::Outcome, String>;

/// Under the name `engine`, this offers the command of that name for what the algebra cannot do.
/// It gives the title of the offer, or else says how to get an engine.
pub struct Fallback(pub fn(&Registry) -> Result<String, String>);

const VALUES: &str = "Rewrite#values";
const FORMS: &str = "Rewrite#forms";
const RARER_FORMS: &str = "Rewrite/More Forms#forms";
const CALCULUS: &str = "Rewrite#calculus";
const EQUATIONS: &str = "Rewrite#equations";
const STEPS: &str = "Rewrite#steps";

/// Each task's title and menu.
const TITLES: [(Task, &str, &str); 16] = [
    (Task::Evaluate, "Evaluate", VALUES),
    (Task::Approximate, "Approximate", VALUES),
    (Task::Simplify, "Simplify", FORMS),
    (Task::Expand, "Expand", FORMS),
    (Task::Factor, "Factor", FORMS),
    (Task::Collect, "Collect Powers", RARER_FORMS),
    (Task::Together, "Combine into One Fraction", RARER_FORMS),
    (Task::Apart, "Split into Partial Fractions", RARER_FORMS),
    (Task::Cancel, "Cancel", RARER_FORMS),
    (Task::Rationalize, "Rationalize the Denominator", RARER_FORMS),
    (Task::CompleteSquare, "Complete the Square", RARER_FORMS),
    (Task::Normalize, "Put in Standard Order", RARER_FORMS),
    (Task::Collapse, "Apply Standard Substitutions", RARER_FORMS),
    (Task::Differentiate, "Differentiate", CALCULUS),
    (Task::Integrate, "Integrate", CALCULUS),
    (Task::Solve, "Solve", EQUATIONS),
];

/// Adds the commands that rewrite the selection, the list of rewrites, and dragging terms.
pub fn register(registry: &mut Registry) {
    for (task, title, menu) in TITLES {
        let command = Command::rewrite(title, move |request| run(task, request)).menu(menu);
        registry.add(
            &task.to_string(),
            if task == Task::Evaluate { command.keys("<C-Enter>") } else { command },
        );
    }
    let mut add = |name, title, menu: &str, run: fn(&Request) -> Answer, prompt: Option<&str>| {
        let command = Command::rewrite(title, move |request| doubts::with_doubts(request, run));
        let command = command.menu(menu);
        registry.add(name, prompt.into_iter().fold(command, Command::prompt));
    };
    add("substitute", "Substitute…", VALUES, substitute, Some("Substitute, as in x=a+1"));
    add("move-across", "Move to the Other Side", EQUATIONS, moving::across, None);
    add(
        "both-sides",
        "Do to Both Sides…",
        EQUATIONS,
        moving::both_sides,
        Some("Do to both sides, as in +3, /2, ^2 or ln"),
    );
    add("test-equal", "Test Whether the Sides Are Equal", EQUATIONS, test_equal, None);
    add("next-step", "Take One Step", STEPS, derivation::next_step, None);
    add("show-steps", "Insert All Steps", STEPS, derivation::all_steps, None);
    operations::register(registry);
    registry.add("algebra", Suggester(suggestions::list));
    registry.add("algebra", TermDrag(moving::drag));
}

fn algebra(request: &Request) -> Algebra {
    let mut algebra = Algebra::in_scope(&request.scope);
    let bound = request.formula.bound_at(&request.span);
    algebra.options.rounds_decimals = true;
    algebra.cancel = request.cancelled.clone();
    algebra.names = algebra.names.within(&request.formula).hiding(&bound);
    algebra
}

/// Reads an argument as LaTeX if it looks like that, and otherwise as text.
fn read(source: &str, request: &Request) -> Result<Expr, String> {
    let syntax = if source.contains(['\\', '{']) { "latex" } else { "text" };
    let reading = request
        .scope
        .clone()
        .read(syntax, source)
        .map_err(|error| format!("Cannot read “{source}”: {error}."))?;
    match reading.problems.first() {
        Some(problem) => Err(format!("Cannot read “{source}”: {}.", problem.message)),
        None => Ok(reading.expr),
    }
}

fn sentence(message: &impl ToString) -> String {
    let text = message.to_string();
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

fn conditions_text(conditions: &[Expr], request: &Request) -> Option<String> {
    let shown = |condition: &Expr| as_unicode(condition, &request.scope);
    let texts: Vec<_> = conditions.iter().map(shown).collect();
    (!texts.is_empty()).then(|| format!("for {}", texts.join(", ")))
}

fn with_conditions(change: Change, conditions: &[Expr], request: &Request) -> editor::Outcome {
    conditions_text(conditions, request).into_iter().fold(change.into(), editor::Outcome::saying)
}

fn is_statement(expr: &Expr) -> bool {
    matches!(expr.meaning(), Meaning::Relation(..) | Meaning::Logic(..) | Meaning::List(_))
}

/// The request with its selection grown to the relation around it, if there is one.
fn around_relation(request: &Request) -> Request {
    let mut spans = std::iter::successors(Some(request.span.clone()), |span| {
        request.formula.grow(span).filter(|outer| outer != span)
    });
    let holds_statement =
        |span: &Span| request.formula.at(span).is_some_and(|expr| is_statement(&expr));
    let mut grown = request.clone();
    if let Some((expr, span)) =
        spans.find(holds_statement).and_then(|span| Some((request.formula.at(&span)?, span)))
    {
        (grown.expr, grown.span) = (expr, span);
    }
    grown
}

/// What the editor does with a finished task.
fn presented(task: Task, outcome: &Outcome, request: &Request) -> editor::Outcome {
    let is_unchanged = outcome.result.bare().is_alike(&request.expr.bare());
    if is_unchanged && !matches!(task, Task::Differentiate | Task::Integrate) {
        let message = match request.expr.meaning() {
            Meaning::Opaque(_) => {
                "The meaning of this notation is not known. Select a part of it.".into()
            }
            _ => format!("There is nothing to {} here.", verb(task)),
        };
        return editor::Outcome::from(Change::Nothing).saying(message);
    }
    let notes = notes(outcome, request);
    let mut answer = editor::Outcome::from(replacing(request, &outcome.result));
    answer.message = (!notes.is_empty()).then(|| notes.join("; "));
    match task {
        _ if task == Task::Approximate || outcome.is_rounded => answer.related_by('≈'),
        Task::Differentiate | Task::Integrate => answer.related_by('↦'),
        _ => answer,
    }
}

/// `new` for the selection, in the frame or the colour that the algebra looked through.
fn replacing(request: &Request, new: &Expr) -> Change {
    // A colour has no visible bounds, so it cannot hold a sum together among factors.
    let around = request.formula.enclosing_phrase(&request.span).map(|(phrase, _)| phrase.kind());
    let stands_free = matches!(around, None | Some(Kind::Row | Kind::Relation | Kind::List));
    let old = &request.expr;
    let is_dress = match old.kind() {
        Kind::Group => false,
        Kind::Enclosure(_) => old.bare() != *old,
        kind => kind.is_transparent() && stands_free,
    };
    let is_lost = is_dress && new.kind() != old.kind();
    Change::Replace(if is_lost { old.with_child(0, new.clone()) } else { new.clone() })
}

fn verb(task: Task) -> String {
    match task {
        Task::Together => "combine".into(),
        Task::Apart => "split".into(),
        Task::CompleteSquare => "complete".into(),
        _ => task.to_string(),
    }
}

fn run(task: Task, request: &Request) -> Answer {
    let clarified = commas::clarified(request, |request| run(task, request));
    if let Some(answer) = clarified.or_else(|| after_equals_sign(task, request)) {
        return answer;
    }
    let (mut algebra, posed) = configured(task, &request.argument, request)?;
    let grown = if task == Task::Solve { around_relation(request) } else { request.clone() };
    if grown.span != request.span && matches!(request.expr.meaning(), Meaning::Variable(_)) {
        algebra.options.variable.get_or_insert(request.expr.clone());
    }
    let offer = |message: String| {
        offer(message, format!("engine {task} {}", request.argument).trim_end(), request)
    };
    let (asked, problem) =
        posed.map_or((task, grown.expr.clone()), |posed| (Task::Evaluate, posed));
    let problem = valued(task, problem, &grown, &algebra).map_err(|why| sentence(&why))?;
    match algebra.run(asked, &problem) {
        Ok(outcome) if outcome.is_partial && outcome.result.bare().is_alike(&problem.bare()) => {
            offer("No method is known for this.".into())
        }
        // A kind that has only numeric values cannot be evaluated exactly.
        Ok(outcome)
            if task == Task::Evaluate && has_only_numeric_value(&outcome.result, request) =>
        {
            run(Task::Approximate, request).map(|answer| answer.saying("This value is rounded."))
        }
        Ok(outcome) => {
            let mut answer = presented(task, &outcome, &grown);
            answer.doubts = algebra.doubts(asked, &problem, &outcome);
            Ok(placed(answer, &grown, request))
        }
        Err(error @ (Error::Unsupported(_) | Error::OutOfBudget | Error::TooLarge(_))) => {
            let answer = offer(sentence(&error));
            let has_digits = task == Task::Evaluate && algebra.variables_in(&problem).is_empty();
            match has_digits.then(|| run(Task::Approximate, request).ok()).flatten() {
                Some(rounded) if matches!(rounded.change, Change::Replace(_)) => {
                    Ok(or_rounded(answer, rounded))
                }
                _ => answer,
            }
        }
        Err(error) => Err(sentence(&error)),
    }
}

/// Offers the engine's `command` for what the algebra cannot do, or says how to get an engine.
fn offer(message: String, command: &str, request: &Request) -> Answer {
    let registry = &request.scope.registry;
    match registry.get::<Fallback>("engine").map(|fallback| (fallback.0)(registry)) {
        Some(Ok(title)) => Ok(Change::Offer(message, vec![(title, command.into())]).into()),
        Some(Err(remedy)) => Err(format!("{message} {}", sentence(&remedy))),
        None => Err(message),
    }
}

/// Digits beside the offer of an engine, or at once if there is no engine.
fn or_rounded(offered: Answer, rounded: editor::Outcome) -> editor::Outcome {
    match offered.map(|offered| offered.change) {
        Ok(Change::Offer(message, mut choices)) => {
            choices.push(("Approximate".into(), Task::Approximate.to_string()));
            Change::Offer(message, choices).into()
        }
        _ => rounded.saying("No formula is known, so this value is rounded."),
    }
}

/// The conditions and the remarks of an outcome, for the user.
fn notes(outcome: &Outcome, request: &Request) -> Vec<String> {
    let is_antiderivative =
        matches!(outcome.start.meaning(), Meaning::Integral { bounds: None, .. });
    (conditions_text(&outcome.conditions, request).into_iter())
        .chain(is_antiderivative.then(|| "up to a constant".into()))
        .chain(outcome.remarks.iter().map(sentence))
        .collect()
}

/// Evaluate and Approximate use the note's values, and Solve its matrices and functions. The other
/// tasks use only what names are.
fn valued(task: Task, expr: Expr, request: &Request, algebra: &Algebra) -> Result<Expr, String> {
    match task {
        Task::Evaluate | Task::Approximate => with_values(&expr, request, algebra),
        Task::Solve => values::with_arrays(&expr, request, algebra),
        _ => Ok(expr),
    }
}

/// Gives `command` the statement around the selection, and puts its answer in that one's place.
pub fn on_statement(
    request: &Request,
    command: impl FnOnce(&Request) -> Result<editor::Outcome, String>,
) -> Result<editor::Outcome, String> {
    let grown = around_relation(request);
    Ok(placed(command(&grown)?, &grown, request))
}

fn has_only_numeric_value(expr: &Expr, request: &Request) -> bool {
    let has_value = |part: &Expr| {
        let Kind::Named(name) = part.kind() else { return false };
        request.scope.registry.get::<NamedKind>(name).is_some_and(|kind| kind.value.is_some())
    };
    expr.any(has_value) && crate::free_variables(expr).is_empty()
}

/// For a selection that ends with `=`, puts the result after that sign.
fn after_equals_sign(task: Task, request: &Request) -> Option<Answer> {
    let tokens = flatten(&request.expr);
    let (_, before) = tokens.split_last().filter(|(last, _)| last.character() == Some('='))?;
    let start =
        before.iter().rposition(|token| token.character() == Some('=')).map_or(0, |at| at + 1);
    let mut side = request.clone();
    side.expr = Some(group(&before[start..]).bare()).filter(|side| !side.is_hole())?;
    let keeps_value = !matches!(task, Task::Differentiate | Task::Integrate | Task::Solve);
    keeps_value.then(|| {
        let mut answer = run(task, &side)?;
        if let Change::Replace(result) = &answer.change {
            answer.change = Change::Replace(group(&[
                group(before),
                Expr::classed_symbol(answer.relation, Class::Relation),
                result.clone(),
            ]));
        }
        Ok(answer)
    })
}

/// An answer about a grown selection, as an answer to the original request.
fn placed(mut answer: editor::Outcome, grown: &Request, request: &Request) -> editor::Outcome {
    if let Change::Replace(new) = &answer.change
        && grown.span != request.span
    {
        answer.change = grown
            .formula
            .replace(&grown.span, new)
            .map_or(Change::Nothing, |(formula, _)| Change::Formula(formula));
    }
    answer
}

fn substitute(request: &Request) -> Answer {
    let usage = || "Say what to substitute, as in x=a+1 or f(t)=t^2.".to_owned();
    let argument = read(
        Some(request.argument.replace(';', ",").trim())
            .filter(|text| !text.is_empty())
            .ok_or_else(usage)?,
        request,
    )?;
    let equations = match argument.meaning() {
        Meaning::List(items) | Meaning::Logic(_, items) => items,
        _ => vec![argument],
    };
    let (mut definitions, mut expr) = (Definitions::default(), request.expr.clone());
    definitions.reaches_indices = true;
    for equation in equations {
        let Meaning::Relation(name, links) = equation.meaning() else { return Err(usage()) };
        let [('=' | '≔' | '→' | '↦' | '←', value)] = &links[..] else {
            return Err(usage());
        };
        let is_name =
            |expr: &Expr| matches!(expr.meaning(), Meaning::Variable(_) | Meaning::Constant(_));
        match name.meaning() {
            _ if is_name(&name) => definitions.define(&name, value),
            Meaning::Apply(head, parameters) if parameters.iter().all(is_name) => {
                definitions.define_function(&head, &parameters, value)
            }
            _ => expr = expr.replace_all(&name, value),
        }
    }
    match algebra(request).substitute(&expr, &definitions).map_err(|error| sentence(&error))? {
        same if same == request.expr => Err("That does not occur in the selection.".into()),
        new => Ok(replacing(request, &new).into()),
    }
}

fn test_equal(request: &Request) -> Answer {
    let (left, right) = match (request.argument.trim(), around_relation(request).expr.meaning()) {
        ("", Meaning::Relation(left, links)) if links.len() == 1 => (left, links[0].1.clone()),
        ("", _) => {
            return Err(
                "Select an equation, or name an expression to compare the selection with.".into()
            );
        }
        (other, _) => (request.expr.clone(), read(other, request)?),
    };
    let text = |expr: &Expr| as_text(expr, &request.scope);
    let message = match algebra(request).compare(&left, &right) {
        Equality::Yes => "Yes: they are equal wherever both are defined.".into(),
        Equality::Unknown => "Unknown: they could be shown neither equal nor different.".into(),
        Equality::No(example) => {
            let values: Vec<_> = example
                .at
                .iter()
                .map(|(name, value)| format!("{} = {}", text(name), text(value)))
                .collect();
            let place = if values.is_empty() {
                String::new()
            } else {
                format!("at {} ", values.join(", "))
            };
            format!(
                "No: {place}one is {} and the other is {}.",
                text(&example.left),
                text(&example.right)
            )
        }
    };
    Ok(editor::Outcome::from(Change::Nothing).saying(message))
}
