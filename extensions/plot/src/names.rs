use crate::compile::PlotError;
use radicand_icons::note::{Note, Position};
use radicand_model::{Expr, Registry};
pub(crate) struct Names {
    pub registry: Registry,
}
impl Names {
    pub fn none(registry: &Registry) -> Names {
        Names { registry: registry.clone() }
    }
    pub fn at(_: &Note, _: Position, _: &[Expr], registry: &Registry) -> Names {
        Names::none(registry)
    }
    pub fn resolve(&self, expr: &Expr, _: &[Expr]) -> Result<Expr, PlotError> {
        Ok(expr.clone())
    }
    pub fn fingerprint(&self, _: &[Expr]) -> Vec<Result<Expr, PlotError>> {
        vec![]
    }
}
