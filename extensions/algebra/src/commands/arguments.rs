//! What may follow a command's name. Whatever a task has no use for is refused, not ignored.

use radicand_icons::editor::Request;
use radicand_model::{Expr, Meaning, greek_letter};

use super::{algebra, read};
use crate::{Algebra, Task};

/// Words that only make an argument read well, as in `solve for x`.
pub(super) const FILLERS: [&str; 11] =
    ["for", "by", "in", "wrt", "with", "respect", "from", "to", "and", "digits", "digit"];

/// The algebra with the switches, digits or variables in `argument`. An order or limits there make
/// a derivative or an integral of the selection, which is then to be evaluated in place of `task`.
pub(super) fn configured(
    task: Task,
    argument: &str,
    request: &Request,
) -> Result<(Algebra, Option<Expr>), String> {
    let mut algebra = algebra(request);
    let options = &mut algebra.options;
    let is_calculus = matches!(task, Task::Differentiate | Task::Integrate);
    let mut values = Vec::new();
    for word in words(argument) {
        match word {
            "no-expand" => options.expand = false,
            "no-merge-fractions" => options.merge_fractions = false,
            "no-simplify-powers" => options.simplify_powers = false,
            "no-rationalize" => options.rationalize = false,
            _ if FILLERS.contains(&word) => {}
            _ if task == Task::Approximate => {
                let digits = word.trim_start_matches("digits=").parse();
                options.digits =
                    digits.map_err(|_| "Give a number of digits, as in approximate 20.")?;
                options.figures = Some(options.digits);
            }
            _ => {
                let differential = word.strip_prefix('d').filter(|name| {
                    is_calculus
                        && (name.chars().count() == 1
                            || name.starts_with('\\')
                            || greek_letter(name).is_some())
                });
                let name = differential.and_then(|name| read(name, request).ok().filter(is_name));
                values.push(name.map_or_else(|| read(word, request), Ok)?);
            }
        }
    }
    let body = request.expr.clone();
    let likeliest = || {
        let names = crate::free_variables(&request.expr);
        let x = Expr::symbol('x');
        names.iter().find(|name| **name == x).or(names.first()).cloned().unwrap_or(x)
    };
    let derivative = |body, variable: &Expr, order: Option<&Expr>| {
        let (variable, order) = (variable.clone(), order.cloned());
        Expr::from(Meaning::Derivative { body, variable, order, partial: false })
    };
    let integral = |body, variable, from: &Expr, to: &Expr| {
        Expr::from(Meaning::Integral { body, variable, bounds: Some((from.clone(), to.clone())) })
    };
    let is_count = |order: &Expr| matches!(order.meaning(), Meaning::Number(_));
    let posed = match (task, &values[..]) {
        (_, []) => None,
        (_, [name]) if is_name(name) => {
            options.variable = Some(name.clone());
            None
        }
        (Task::Solve, names) if names.iter().all(is_name) => {
            options.variable = Some(Meaning::List(names.to_vec()).into());
            None
        }
        (Task::Differentiate, [order]) if is_count(order) => {
            Some(derivative(body, &likeliest(), Some(order)))
        }
        (Task::Differentiate, [name, order]) if is_name(name) && is_count(order) => {
            Some(derivative(body, name, Some(order)))
        }
        (Task::Differentiate, names) if names.iter().all(is_name) => {
            Some(names.iter().fold(body, |body, name| derivative(body, name, None)))
        }
        (Task::Integrate, [from, to]) => Some(integral(body, likeliest(), from, to)),
        (Task::Integrate, [name, from, to]) if is_name(name) => {
            Some(integral(body, name.clone(), from, to))
        }
        _ => {
            return Err(match task {
                Task::Differentiate => "Give a variable and perhaps an order, as in x, 2.",
                Task::Integrate => "Give a variable and perhaps limits, as in x, 0, 1.",
                Task::Solve => "Give the unknowns, as in x, y.",
                _ => "Give one variable.",
            }
            .into());
        }
    };
    if posed.is_some() && super::is_statement(&request.expr) {
        return Err("Select an expression, such as one side of the relation.".into());
    }
    Ok((algebra, posed))
}

fn is_name(expr: &Expr) -> bool {
    matches!(expr.meaning(), Meaning::Variable(_) | Meaning::Constant(_))
}

/// The pieces between spaces and commas outside brackets.
pub(super) fn words(argument: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let pieces = argument.split(move |character: char| {
        depth += i32::from("({[".contains(character)) - i32::from(")}]".contains(character));
        depth == 0 && (character == ',' || character.is_whitespace())
    });
    pieces.filter(|piece| !piece.is_empty())
}
