//! Bessel functions: the worked example of a new expression kind.

use radicand_model::Registry;

/// Adds this extension to `registry`.
pub fn register(_registry: &mut Registry) {}
