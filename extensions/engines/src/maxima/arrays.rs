//! Vectors and matrices, on which Maxima would do most things entry by entry.

use radicand_model::{Constant, Expr, Function, Kind, Meaning};

use crate::{Error, tasks};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    Scalar,
    Tuple,
    Matrix,
}

/// What `expr` is, as far as it is written out.
fn shape(expr: &Expr) -> Shape {
    let widest = |operands: &[Expr]| operands.iter().map(shape).max().unwrap_or(Shape::Scalar);
    match expr.meaning() {
        Meaning::Matrix(_) => Shape::Matrix,
        Meaning::Enclosed('(' | '[', items, ')' | ']') if items.len() > 1 => Shape::Tuple,
        Meaning::Call(name, _) if matches!(&*name, "cross" | "matrixexp" | "transpose") => {
            Shape::Matrix
        }
        Meaning::Power(base, _) | Meaning::Quotient(base, _) => shape(&base),
        Meaning::Opaque(_) if matches!(expr.kind(), Kind::Power | Kind::Scripted) => {
            shape(expr.child(0))
        }
        meaning @ (Meaning::Sum(_) | Meaning::Product(_)) => widest(&meaning.operands()),
        _ => Shape::Scalar,
    }
}

/// `expr` with a tuple among its own operands as a column.
fn in_columns(expr: &Expr) -> Expr {
    match expr.meaning() {
        Meaning::Enclosed(_, items, _) => {
            Meaning::Matrix(items.into_iter().map(|item| vec![item]).collect()).into()
        }
        Meaning::Product(factors) => {
            Meaning::Product(factors.iter().map(in_columns).collect()).into()
        }
        Meaning::Sum(terms) => {
            Meaning::Sum(terms.iter().map(|(sign, term)| (*sign, in_columns(term))).collect())
                .into()
        }
        Meaning::Quotient(above, below) => Meaning::Quotient(in_columns(&above), below).into(),
        _ => expr.clone(),
    }
}

/// What to send for `part`, if that is not `part` itself. What has no meaning is refused.
pub(super) fn meant(part: &Expr) -> Result<Option<Expr>, Error> {
    let refused = |what: &str| Err(Error::Failed(format!("Maxima would {what} entry by entry")));
    let is_array = |operand: &Expr| shape(operand) != Shape::Scalar;
    let exponential = |matrix: &Expr| Ok(Some(tasks::call("matrixexp", vec![matrix.clone()])));
    if part.children().is_empty() || *part != part.bare() {
        return Ok(None);
    }
    match part.meaning() {
        Meaning::Power(base, exponent) if is_array(&exponent) => match base.meaning() {
            Meaning::Constant(Constant::E) if shape(&exponent) == Shape::Matrix => {
                exponential(&exponent)
            }
            _ => refused("raise to this power"),
        },
        Meaning::Power(base, _) if shape(&base) == Shape::Tuple => {
            refused("raise this vector to a power")
        }
        Meaning::Call(name, arguments) if arguments.iter().any(is_array) => {
            match (&*name, &arguments[..]) {
                ("exp", [matrix]) if shape(matrix) == Shape::Matrix => exponential(matrix),
                _ if Function::called(&name).is_some() => refused(&format!("take {name} of this")),
                _ => Ok(None),
            }
        }
        Meaning::Root(radicand, _) if is_array(&radicand) => refused("take this root"),
        Meaning::Quotient(_, below) if is_array(&below) => refused("divide"),
        ref meaning @ (Meaning::Product(_) | Meaning::Sum(_)) => {
            let shapes: Vec<_> = meaning.clone().operands().iter().map(shape).collect();
            let is_number =
                |term: &Expr| matches!(term.meaning(), Meaning::Number(digits) if digits != "0");
            let tuples = shapes.iter().filter(|shape| **shape == Shape::Tuple).count();
            match meaning {
                Meaning::Product(_) if tuples > 1 => refused("multiply these vectors"),
                Meaning::Sum(terms)
                    if is_array(part) && terms.iter().any(|(_, term)| is_number(term)) =>
                {
                    refused("add this number")
                }
                _ => Ok((tuples > 0 && shapes.contains(&Shape::Matrix)).then(|| in_columns(part))),
            }
        }
        _ => Ok(None),
    }
}
