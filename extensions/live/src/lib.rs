//! Results that follow their definitions, and checked derivations.

use radicand_model::Registry;

/// Adds this extension to `registry`.
pub fn register(_registry: &mut Registry) {}
