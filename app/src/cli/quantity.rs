//! The `quantity` of a batch reply.

use radicand_algebra::Algebra;
use radicand_model::Expr;
use serde_json::{Map, Value, json};

/// The value of `expr` in base units, if it is a number with a unit.
pub(super) fn of(expr: &Expr, algebra: &Algebra) -> Option<Value> {
    let value = radicand_units::si_value(expr, algebra)?;
    let exponent = |&(unit, exponent): &(&str, f64)| {
        (
            unit.into(),
            if exponent.fract() == 0.0 { json!(exponent as i64) } else { json!(exponent) },
        )
    };
    let dimension: Map<_, _> = value.dimension.iter().map(exponent).collect();
    let mut quantity = json!({ "si": value.value, "dimension": dimension });
    if value.uncertainty > 0.0 {
        quantity["uncertainty"] = value.uncertainty.into();
    }
    Some(quantity)
}
