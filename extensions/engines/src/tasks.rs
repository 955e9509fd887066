//! The tasks that every engine knows by the same names. A task is a call in the expression.

use radicand_algebra::{free_variables, same_name};
use radicand_model::{Alphabet, Connective, Expr, Kind, Meaning};

use crate::{Answer, Engine, Error, Job, ode};

/// The most parts that an expression may have, on its way to an engine or back.
pub(crate) const MAX_PARTS: u64 = 1_000_000;

pub(crate) struct Task {
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    /// What may follow the expression.
    pub(crate) arguments: &'static [&'static str],
}

const fn task(name: &'static str, title: &'static str, arguments: &'static [&'static str]) -> Task {
    Task { name, title, arguments }
}

pub(crate) static TASKS: [Task; 22] = [
    task("evaluate", "Evaluate", &[]),
    task("approximate", "Approximate", &["digits"]),
    task("simplify", "Simplify", &[]),
    task("expand", "Expand", &[]),
    task("factor", "Factor", &[]),
    task("collect", "Collect", &["variable"]),
    task("together", "Combine Fractions", &[]),
    task("apart", "Partial Fractions", &["variable"]),
    task("cancel", "Cancel", &[]),
    task("rationalize", "Rationalize", &[]),
    task("solve", "Solve", &["variable"]),
    task("diff", "Differentiate", &["variable", "order"]),
    task("integrate", "Integrate", &["variable", "from", "to"]),
    task("limit", "Limit", &["variable", "target"]),
    task("series", "Series", &["variable", "centre", "order"]),
    task("sum", "Sum", &["variable", "from", "to"]),
    task("product", "Product", &["variable", "from", "to"]),
    task("ode", "Solve Differential Equation", &["function", "variable", "conditions"]),
    task("laplace", "Laplace Transform", &["from", "to"]),
    task("inverse-laplace", "Inverse Laplace Transform", &["from", "to"]),
    task("eigenvalues", "Eigenvalues", &[]),
    task("matrix-exponential", "Matrix Exponential", &[]),
];

pub(crate) fn find(name: &str) -> Result<&'static Task, Error> {
    let name = if name == "differentiate" { "diff" } else { name };
    TASKS.iter().find(|task| task.name == name).ok_or_else(|| {
        let known: Vec<_> = TASKS.iter().map(|task| task.name).collect();
        Error::Failed(format!("engines have no task `{name}`; they have {}", known.join(", ")))
    })
}

impl Task {
    pub(crate) fn takes_variable(&self) -> bool {
        self.arguments.first() == Some(&"variable")
    }

    /// The expression that asks for this task. Asking to integrate an integral only evaluates it.
    pub(crate) fn request(&self, expr: &Expr, arguments: Vec<Expr>) -> Expr {
        let is_asked_already = matches!(
            (self.name, expr.meaning()),
            ("integrate", Meaning::Integral { .. })
                | ("limit", Meaning::Limit { .. })
                | ("sum" | "product", Meaning::BigOperator { .. })
        );
        if is_asked_already && arguments.is_empty() {
            return expr.clone();
        }
        call(self.name, [expr.clone()].into_iter().chain(arguments).collect())
    }
}

pub(crate) fn call(name: &str, arguments: Vec<Expr>) -> Expr {
    Expr::new(Kind::Named(name.into()), arguments)
}

pub(crate) fn word(text: &str) -> Expr {
    let letters: Vec<_> = text.chars().map(Expr::symbol).collect();
    Expr::new(Kind::Font(Alphabet::Upright), [radicand_model::group(&letters)])
}

/// `expr` with each part for which `change` gives something replaced, from the inside out.
pub(crate) fn rewrite(
    expr: &Expr,
    change: &mut impl FnMut(&Expr) -> Result<Option<Expr>, Error>,
) -> Result<Expr, Error> {
    let mut children = expr.children().to_vec();
    let mut is_changed = false;
    for child in &mut children {
        let new = rewrite(child, change)?;
        if !new.is_same(child) {
            let is_closed = *new.kind() == Kind::Application
                && matches!(new.child(1).kind(), Kind::Brackets(_));
            let needs_brackets =
                expr.kind().is_phrase() && new.kind() != child.kind() && !is_closed;
            *child = if needs_brackets { new.bracketed() } else { new };
            is_changed = true;
        }
    }
    let expr = if is_changed { expr.with_children(children) } else { expr.clone() };
    checked(change(&expr)?.unwrap_or(expr))
}

pub(crate) fn checked(expr: Expr) -> Result<Expr, Error> {
    if expr.size() > MAX_PARTS {
        return Err(Error::Failed(format!("the expression has more than {MAX_PARTS} parts")));
    }
    expr.within_limits().map_err(|error| Error::Failed(error.to_string()))
}

/// Fills in what the tasks in `job` leave unsaid, and gives it to `engine`.
pub(crate) fn evaluate(engine: &mut dyn Engine, job: &Job) -> Result<Answer, Error> {
    job.check()?;
    let expr = checked(checked(job.expr.clone())?.expand_macros())?;
    let mut answer = engine.evaluate(&job.with_expr(rewrite(&expr, &mut complete)?))?;
    answer.expr = checked(answer.expr)?;
    let left = [
        (Kind::Integral, "an integral"),
        (Kind::Limit, "a limit"),
        (Kind::BigOperator, "a sum or product"),
    ];
    for (_, what) in left.iter().filter(|row| answer.expr.any(|part| *part.kind() == row.0)) {
        answer.warnings.push(format!("the engine left {what} unevaluated"));
    }
    Ok(answer)
}

fn complete(expr: &Expr) -> Result<Option<Expr>, Error> {
    let Kind::Named(name) = expr.kind() else { return Ok(None) };
    let Ok(task) = find(name) else { return Ok(None) };
    let arguments = expr.children().to_vec();
    let misuse = || {
        let names: Vec<_> = ["expression"].iter().chain(task.arguments).copied().collect();
        Error::Failed(format!("`{name}` takes these arguments: {}", names.join(", ")))
    };
    let (body, rest) = arguments.split_first().ok_or_else(misuse)?;
    if task.name == "ode" || task.name == "solve" && ode::has_derivative(body) {
        return ode::request(body, rest).map(Some);
    }
    let (body, mut rest) = (body.clone(), rest.iter().flat_map(sides).collect::<Vec<_>>());
    if rest.is_empty() && task.takes_variable() && !(task.name == "solve" && is_system(&body)) {
        rest.push(main_variable(&body));
    }
    let variable = || rest[0].clone();
    let bounds = || (rest[1].clone(), rest[2].clone());
    Ok(Some(match (task.name, rest.len()) {
        ("evaluate", 0) => body,
        ("diff", 1 | 2) => {
            let order = rest.get(1).cloned();
            Meaning::Derivative { body, variable: variable(), order, partial: false }.into()
        }
        ("integrate", count @ (1 | 3)) => {
            Meaning::Integral { body, variable: variable(), bounds: (count == 3).then(bounds) }
                .into()
        }
        ("limit", 2) => {
            Meaning::Limit { body, variable: variable(), target: rest[1].clone(), side: None }
                .into()
        }
        ("sum" | "product", 3) => {
            let operator = if task.name == "sum" { '∑' } else { '∏' };
            Meaning::BigOperator { operator, body, index: variable(), bounds: bounds() }.into()
        }
        ("integrate" | "limit" | "sum" | "product", _) => return Err(misuse()),
        ("laplace", 0) => call("laplace", vec![body, Expr::symbol('t'), Expr::symbol('s')]),
        ("inverse-laplace", 0) => {
            call("inverse_laplace", vec![body, Expr::symbol('s'), Expr::symbol('t')])
        }
        ("inverse-laplace", 2) => call("inverse_laplace", [vec![body], rest].concat()),
        ("eigenvalues", 0) => call("eig", vec![body]),
        ("matrix-exponential", 0) => Meaning::Call("exp".into(), vec![body]).into(),
        ("series", count @ 1..=3) => {
            rest.extend_from_slice(&['0', '6'].map(Expr::symbol)[count - 1..]);
            call(task.name, [vec![body], rest].concat())
        }
        (name, count) if name == "solve" || count <= task.arguments.len() => {
            call(task.name, [vec![body], rest].concat())
        }
        _ => return Err(misuse()),
    }))
}

/// The names that `expr` solves for or expands in, and that so stay unknown whatever their values.
pub(crate) fn unknowns(expr: &Expr) -> Vec<Expr> {
    let count = match expr.kind() {
        Kind::Named(name) if name == "ode" => 2,
        Kind::Named(name) if find(name).is_ok_and(Task::takes_variable) => 1,
        _ => 0,
    };
    let names = expr.children().iter().skip(1).take(count).flat_map(|it| match it.meaning() {
        Meaning::Enclosed(_, names, _) => names,
        Meaning::Relation(name, _) => vec![name],
        _ => vec![it.clone()],
    });
    names.filter(|name| matches!(name.meaning(), Meaning::Variable(_))).collect()
}

/// `x = 0` and `x → 0` are two arguments.
fn sides(argument: &Expr) -> Vec<Expr> {
    match argument.meaning() {
        Meaning::Relation(left, links) if matches!(links[..], [('=' | '→', _)]) => {
            vec![left, links[0].1.clone()]
        }
        _ => vec![argument.clone()],
    }
}

fn is_system(problem: &Expr) -> bool {
    matches!(
        problem.meaning(),
        Meaning::List(_) | Meaning::Enclosed(..) | Meaning::Logic(Connective::And, _)
    )
}

fn main_variable(expr: &Expr) -> Expr {
    let (x, names) = (Expr::symbol('x'), free_variables(expr));
    names.first().filter(|_| !names.iter().any(|name| same_name(name, &x))).cloned().unwrap_or(x)
}

/// The values in `x = a or x = b`, or none in `false`.
pub(crate) fn solutions(statement: &Expr) -> Option<Vec<Expr>> {
    match statement.meaning() {
        _ if *statement == word("false") => Some(Vec::new()),
        Meaning::Logic(Connective::Or, parts) => {
            parts.iter().map(solutions).collect::<Option<Vec<_>>>().map(|all| all.concat())
        }
        Meaning::Relation(_, links) if matches!(links[..], [('=', _)]) => {
            Some(vec![links[0].1.clone()])
        }
        _ => None,
    }
}
