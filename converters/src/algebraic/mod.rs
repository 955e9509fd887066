//! Syntaxes that describe what a formula means: text, algebra systems and OpenMath.

use radicand_model::Registry;

pub(crate) fn register(_registry: &mut Registry) {}
