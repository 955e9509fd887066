//! Exact algebra and calculus, in named steps.

use radicand_model::Registry;

/// Adds this extension to `registry`.
pub fn register(_registry: &mut Registry) {}
