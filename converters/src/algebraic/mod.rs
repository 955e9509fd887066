//! Syntaxes that describe what a formula means: text, algebra systems and OpenMath.
//!
//! All of them go through one plain tree of terms. `lower` makes it from notation and `raise` turns
//! it back, so a syntax is only a way to spell terms, and most of that is a table of rules.

mod infix;
mod lower;
mod names;
mod numpy;
pub mod openmath;
mod prefix;
mod raise;
mod rules;
mod term;
#[cfg(test)]
mod tests;

pub use numpy::InBaseUnits;
use radicand_icons::{ConvertError, Converter, Scope};
use radicand_model::{Expr, Registry};

/// An error if an algebra system would take a part of `expr` for a constant although it holds a
/// variable that is summed, integrated or differentiated by, as `‖x‖₂` does under `d/dx`.
pub fn check_dependence(expr: &Expr, scope: &Scope) -> Result<(), ConvertError> {
    let mut warnings = lower::Warnings::new("");
    lower::lower(expr, scope, "", &mut warnings)?;
    let refusal = |fact| ConvertError::new(format!("an engine cannot be told {fact}"));
    warnings.hidden.map(refusal).map_or(Ok(()), Err)
}

pub(crate) fn register(registry: &mut Registry) {
    for dialect in infix::DIALECTS {
        registry.add::<Box<dyn Converter>>(dialect.name, Box::new(dialect));
    }
    registry.add::<Box<dyn Converter>>(prefix::NAME, Box::new(prefix::Prefix));
    openmath::register(registry);
    numpy::register(registry);
}
