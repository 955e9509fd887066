//! The names that a plot can use: the note's definitions above it, and the registered kinds.

use radicand_algebra::{Algebra, Definitions, applied_functions};
use radicand_icons::note::{Note, Position};
use radicand_model::{Expr, Meaning, Registry, group};

use crate::compile::PlotError;
use crate::curve;

/// Plots are worked out between a key and its echo, so their algebra gives up early.
const BUDGET: u64 = 300_000;
const MAX_PRIMES: usize = 3;

pub(crate) struct Names {
    pub registry: Registry,
    table: radicand_model::Names,
    definitions: Option<Definitions>,
}

impl Names {
    /// The names outside any note.
    pub fn none(registry: &Registry) -> Names {
        Names { registry: registry.clone(), table: Default::default(), definitions: None }
    }

    /// The names that `formulas` can use at `at`.
    pub fn at(note: &Note, at: Position, formulas: &[Expr], registry: &Registry) -> Names {
        let algebra = Algebra::new(registry);
        let read = |formula: &Expr| {
            operands(&algebra.interpreted(formula).unwrap_or_else(|| formula.clone()))
        };
        let parts: Vec<_> = formulas.iter().flat_map(read).collect();
        let definitions = Some(radicand_live::definitions_for(note, at, &parts, registry));
        Names {
            registry: registry.clone(),
            table: radicand_live::names_at(note, at, registry),
            definitions,
        }
    }

    pub fn algebra(&self) -> Algebra {
        let mut algebra = Algebra::new(&self.registry);
        algebra.budget = BUDGET;
        algebra
    }

    /// `expr` with the value of each defined name but for the curve's own `variables`.
    pub fn resolve(&self, expr: &Expr, variables: &[Expr]) -> Result<Expr, PlotError> {
        let (mut definitions, algebra) =
            (self.definitions.clone().unwrap_or_default(), self.algebra());
        if definitions.is_empty() {
            return Ok(algebra.with_operations_done(expr).unwrap_or(expr.clone()));
        }
        for variable in variables {
            if algebra.substitute(variable, &definitions).is_ok_and(|value| value != *variable) {
                definitions.define(variable, variable);
            }
        }
        let expr = variables.iter().fold(expr.clone(), without_primes);
        algebra
            .substitute(&expr, &definitions)
            .and_then(|expr| algebra.with_operations_done(&expr))
            .map_err(|error| PlotError::new(error.to_string()))
    }

    /// The algebra that reads names as the note does.
    pub fn reading(&self) -> Algebra {
        let mut algebra = self.algebra();
        algebra.names = self.table.clone();
        algebra
    }

    /// `expr` for each row of the columns that it uses, if it uses any.
    pub fn rows(&self, expr: &Expr) -> Option<Result<Vec<Expr>, PlotError>> {
        let rows = radicand_live::by_rows(expr, self.definitions.as_ref()?, &self.reading())?;
        Some(rows.map_err(|error| PlotError::new(error.to_string())))
    }

    /// Something that differs whenever a change of the definitions could change the curves.
    pub fn fingerprint(&self, formulas: &[Expr]) -> Vec<Result<Expr, PlotError>> {
        formulas.iter().flat_map(operands).map(|part| self.resolve(&part, &[])).collect()
    }
}

/// The expressions in a formula that are read as numbers.
fn operands(formula: &Expr) -> Vec<Expr> {
    let (main, conditions) = curve::parts(formula);
    let parts = match main.meaning() {
        Meaning::Relation(first, links) => {
            [first].into_iter().chain(links.into_iter().map(|link| link.1)).collect()
        }
        Meaning::Enclosed(_, items, _) => items,
        _ => vec![main],
    };
    [parts, conditions].concat()
}

/// Writes `f′(x)` as `d/dx f(x)`. The algebra would put in a simplified derivative, and that of
/// `ln x` has a left half which the curve has not.
fn without_primes(mut expr: Expr, variable: &Expr) -> Expr {
    for name in applied_functions(&expr) {
        let applied = |head: Expr| Expr::from(Meaning::Apply(head, vec![variable.clone()]));
        for count in 1..=MAX_PRIMES {
            let primed = group(&[vec![name.clone()], vec![Expr::symbol('′'); count]].concat());
            let derivative = Meaning::Derivative {
                body: applied(name.clone()),
                variable: variable.clone(),
                order: Some(Meaning::Number(count.to_string()).into()),
                partial: false,
            };
            expr = expr.replace_all(&applied(primed), &Expr::from(derivative).bracketed());
        }
    }
    expr
}
