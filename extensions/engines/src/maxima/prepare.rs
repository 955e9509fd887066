//! What Maxima is sent, and what it is not asked because it would answer wrongly.

use radicand_converters::algebraic::check_dependence;
use radicand_model::{Alphabet, Expr, Kind, Meaning, NamedKind};

use super::{SYNTAX, arrays, guard};
use crate::{Error, Job, tasks};

/// How deep the definitions of kinds may refer to one another.
const MAX_UNFOLDINGS: usize = 16;

/// The job's expression, with the kinds that Maxima does not know replaced by their definitions.
pub(super) fn expression(job: &Job) -> Result<Expr, Error> {
    let expr = unfolded(job)?;
    let plain = radicand_algebra::Algebra::in_scope(&job.scope).with_plain_calls(&expr);
    let expr = tasks::rewrite(&plain.unwrap_or(expr), &mut arrays::meant)?;
    if expr.any(multiplies_bold_symbols) {
        return Err(Error::Failed("Maxima would reorder this product of bold symbols".into()));
    }
    if expr.any(computes_with_infinity) {
        return Err(Error::Failed("Maxima would treat ∞ as a number here; write a limit".into()));
    }
    check_dependence(&tasks::rewrite(&expr, &mut |part| Ok(as_binder(part)))?, &job.scope)?;
    Ok(expr)
}

fn multiplies_bold_symbols(expr: &Expr) -> bool {
    let is_bold =
        |part: &Expr| matches!(part.kind(), Kind::Font(Alphabet::Bold | Alphabet::BoldSymbol));
    *expr.kind() == Kind::Product
        && expr.children().iter().filter(|factor| factor.any(is_bold)).count() > 1
}

fn computes_with_infinity(expr: &Expr) -> bool {
    fn is_infinite(operand: &Expr) -> bool {
        match operand.meaning() {
            Meaning::Sum(terms) if terms.len() == 1 => is_infinite(&terms[0].1),
            _ => operand.bare().character() == Some('∞'),
        }
    }
    matches!(expr.kind(), Kind::Sum | Kind::Product | Kind::Power | Kind::Fraction(_))
        && match expr.meaning() {
            Meaning::Sum(terms) => terms.len() > 1 && terms.iter().any(|term| is_infinite(&term.1)),
            Meaning::Product(factors) => factors.iter().any(is_infinite),
            Meaning::Quotient(a, b) | Meaning::Power(a, b) => is_infinite(&a) || is_infinite(&b),
            _ => false,
        }
}

/// A task that works by a variable, as a derivative by it, so that the variable counts as bound.
fn as_binder(expr: &Expr) -> Option<Expr> {
    let position = match expr.kind() {
        Kind::Named(name) if name == "series" => 1,
        Kind::Named(name) if name == "ode" => 2,
        _ => return None,
    };
    let variable = expr.children().get(position)?.clone();
    Some(
        Meaning::Derivative { body: expr.child(0).clone(), variable, order: None, partial: false }
            .into(),
    )
}

fn unfolded(job: &Job) -> Result<Expr, Error> {
    let mut expr = job.expr.clone();
    for _ in 0..MAX_UNFOLDINGS {
        let unfolded = tasks::rewrite(&expr, &mut |part| {
            let Kind::Named(name) = part.kind() else { return Ok(None) };
            let kind = job.scope.registry.get::<NamedKind>(name);
            let kind = kind.filter(|kind| !kind.spelling(SYNTAX).is_some_and(guard::allows));
            let definition = kind.and_then(|kind| kind.definition.as_ref());
            let (Some(definition), arguments) = (definition, part.children().to_vec()) else {
                return Ok(None);
            };
            let has_own_variable = |part: &Expr| {
                matches!(
                    part.kind(),
                    Kind::Integral | Kind::BigOperator | Kind::Limit | Kind::Derivative
                )
            };
            if !definition.any(has_own_variable) {
                return Ok(Some(definition.instantiate(&arguments)));
            }
            let body = radicand_algebra::Algebra::new(&job.scope.registry)
                .instantiate(definition, &arguments);
            body.map(Some).map_err(|error| Error::Failed(error.to_string()))
        })?;
        if unfolded.is_same(&expr) {
            break;
        }
        expr = unfolded;
    }
    Ok(expr)
}
