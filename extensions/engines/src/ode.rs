//! Differential equations, brought from the ways they are written into one form.

use radicand_model::{Connective, Expr, Kind, Meaning};

use crate::Error;
use crate::tasks::{call, rewrite};

const ONE_EQUATION: &str =
    "give one differential equation, and then any conditions such as y(0) = 1, y'(0) = 0";

/// The name and the number of primes in `y″` or `y″(x)`.
fn primed(expr: &Expr) -> Option<(Expr, usize)> {
    let name = if *expr.kind() == Kind::Application { expr.child(0) } else { expr };
    let count = |token: &Expr| "′″‴".chars().position(|prime| token.character() == Some(prime));
    let (primes, rest): (Vec<_>, Vec<_>) = match name.kind() {
        Kind::Scripted => name.tokens().cloned().partition(|token| count(token).is_some()),
        _ => return None,
    };
    let order: usize = primes.iter().filter_map(count).map(|index| index + 1).sum();
    (order > 0).then(|| (radicand_model::group(&rest), order))
}

/// The function that is differentiated in `expr`, and by what if that is said.
fn differentiated(expr: &Expr) -> Option<(Expr, Option<Expr>)> {
    let mut found = None;
    expr.any(|part| {
        found = match (primed(part), part.kind()) {
            (Some((name, _)), Kind::Application) => Some((name, Some(part.child(1).bare()))),
            (Some((name, _)), _) => Some((name, None)),
            (_, Kind::Derivative | Kind::Fraction(_)) => match part.meaning() {
                Meaning::Derivative { body, variable, .. } => match body.meaning() {
                    Meaning::Variable(name) | Meaning::Apply(name, _) => {
                        Some((name, Some(variable)))
                    }
                    _ => None,
                },
                _ => None,
            },
            _ => None,
        };
        found.is_some()
    });
    found
}

pub(crate) fn has_derivative(expr: &Expr) -> bool {
    matches!(differentiated(expr), Some((_, Some(_))))
}

/// `ode(equation, y, x)`, in which `y` has no argument and its derivatives have no primes.
/// Conditions follow as a matrix, with a row of order, point and value for each.
pub(crate) fn request(problem: &Expr, arguments: &[Expr]) -> Result<Expr, Error> {
    let statements = statements(problem);
    let (equation, stated) =
        statements.split_first().ok_or_else(|| Error::Failed(ONE_EQUATION.into()))?;
    let (named, given): (Vec<_>, Vec<_>) = (arguments.iter().cloned())
        .partition(|argument| matches!(argument.meaning(), Meaning::Variable(_)));
    let (function, variable) = differentiated(equation)
        .ok_or_else(|| Error::Failed("this has no derivative of an unknown function".into()))?;
    let function = named.first().cloned().unwrap_or(function);
    let variable = named.get(1).cloned().or(variable).unwrap_or_else(|| {
        let [x, t] = ['x', 't'].map(Expr::symbol);
        let has = |name: &Expr| equation.any(|part| part == name);
        if function == x || has(&t) && !has(&x) && function != t { t } else { x }
    });
    let without_arguments = rewrite(equation, &mut |part| {
        let is_own = |head: &Expr| primed(head).map_or(head.clone(), |found| found.0) == function;
        let is_value = *part.kind() == Kind::Application && is_own(part.child(0));
        if is_value && part.children().last().is_some_and(|argument| argument.bare() != variable) {
            return Err(Error::Failed(ONE_EQUATION.into()));
        }
        Ok(is_value.then(|| part.child(0).clone()))
    })?;
    let equation = rewrite(&without_arguments, &mut |part| {
        Ok(primed(part).filter(|found| found.0 == function).map(|(body, order)| {
            let order = (order > 1).then(|| Meaning::Number(order.to_string()).into());
            Meaning::Derivative { body, variable: variable.clone(), order, partial: false }.into()
        }))
    })?;
    let mut rows = Vec::new();
    for statement in stated.iter().chain(&given) {
        match statement.meaning() {
            Meaning::Matrix(more) if more.iter().all(|row| row.len() == 3) => rows.extend(more),
            _ => rows.push(condition(statement, &function)?),
        }
    }
    let conditions = (!rows.is_empty()).then(|| Meaning::Matrix(rows).into());
    Ok(call("ode", [equation, function, variable].into_iter().chain(conditions).collect()))
}

/// The statements of a system, or else the one that `problem` is.
fn statements(problem: &Expr) -> Vec<Expr> {
    match problem.meaning() {
        Meaning::List(parts)
        | Meaning::Enclosed(_, parts, _)
        | Meaning::Logic(Connective::And, parts) => parts,
        _ => vec![problem.clone()],
    }
}

/// The order, the point and the value in `y′(0) = 1`.
fn condition(statement: &Expr, function: &Expr) -> Result<Vec<Expr>, Error> {
    let row = || {
        let Meaning::Relation(left, links) = statement.meaning() else { return None };
        let ([('=', value)], [head, point]) = (&links[..], &left.children().to_vec()[..]) else {
            return None;
        };
        let (name, order) = primed(head).unwrap_or((head.clone(), 0));
        let is_value = name == *function && matches!(point.kind(), Kind::Brackets(_));
        is_value
            .then(|| vec![Meaning::Number(order.to_string()).into(), point.bare(), value.clone()])
    };
    row().ok_or_else(|| Error::Failed(ONE_EQUATION.into()))
}
