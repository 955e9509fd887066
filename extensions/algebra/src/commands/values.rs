//! Putting the note's defined values into what is evaluated.

use radicand_icons::editor::Request;
use radicand_model::{Expr, Meaning};

use crate::{Algebra, Definitions};

/// Under the name `values`, this gives the values that the note defines for the names in an
/// expression, at the place of a request. An error says why one of them has none.
pub struct Values(pub fn(&Request, &Expr) -> Result<Definitions, String>);

/// `expr`, which is the selection or was made from it, with the value of each defined name. The
/// name that a formula gives a value, as `y` in `y = 2x`, stays.
pub fn with_values(expr: &Expr, request: &Request, algebra: &Algebra) -> Result<Expr, String> {
    let Some(Values(values)) = request.scope.registry.get::<Values>("values") else {
        return Ok(expr.clone());
    };
    // Values on both sides of a sign such as `∥` would look like a result.
    if let Meaning::Relation(_, links) = expr.meaning()
        && !links.iter().all(|(sign, _)| "=≈≔≠<>≤≥⩽⩾".contains(*sign))
    {
        return Ok(expr.clone());
    }
    let mut own = request.formula.bound_at(&request.span);
    let mut put = |part: &Expr, parameters: Vec<Expr>| {
        own.extend(parameters);
        let mut definitions = values(request, part)?;
        own.iter().for_each(|name| definitions.forget(name));
        if definitions.is_empty() {
            return Ok(part.clone());
        }
        algebra.substitute(part, &definitions).map_err(|error| error.to_string())
    };
    let Some((parameters, sign)) = named(expr, algebra) else { return put(expr, Vec::new()) };
    let right = radicand_model::Span { slot: Vec::new(), range: sign + 1..expr.width() };
    let value = put(&expr.at(&right).unwrap_or_else(Expr::hole), parameters)?;
    Ok(expr.splice(&right, &[value]).unwrap_or(expr.clone()))
}

/// The parameters and the place of the sign, if `expr` is like `y = …` or `f(x) := …`.
fn named(expr: &Expr, algebra: &Algebra) -> Option<(Vec<Expr>, usize)> {
    let sign =
        expr.tokens().position(|token| matches!(token.character(), Some('=' | '≔' | '≈')))?;
    let Meaning::Relation(left, _) = algebra.names.meaning(expr) else { return None };
    let is_name = |expr: &Expr| expr.to_name().is_some();
    let is_defining = expr.token(sign)?.character() == Some('≔');
    match algebra.names.meaning(&left) {
        Meaning::Apply(_, parameters) if parameters.iter().all(is_name) => Some((parameters, sign)),
        Meaning::Variable(_) => Some((Vec::new(), sign)),
        _ => is_defining.then_some((Vec::new(), sign)),
    }
}

/// `expr` with the defined vectors, matrices and functions written out, but for the unknown.
pub(super) fn with_arrays(
    expr: &Expr,
    request: &Request,
    algebra: &Algebra,
) -> Result<Expr, String> {
    let Some(Values(values)) = request.scope.registry.get::<Values>("values") else {
        return Ok(expr.clone());
    };
    // A faulty definition of a number is nothing to this.
    let mut definitions = values(request, expr).unwrap_or_default();
    definitions.retain(|body| !algebra.names.sort_of(body).commutes());
    algebra.options.variable.iter().for_each(|unknown| definitions.forget(unknown));
    if definitions.is_empty() {
        return Ok(expr.clone());
    }
    algebra.substitute(expr, &definitions).map_err(|error| error.to_string())
}
