//! Kinds and rewrite rules that users declare without compiling.

use radicand_model::Registry;

/// Adds this extension to `registry`.
pub fn register(_registry: &mut Registry) {}
