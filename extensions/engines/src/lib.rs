//! Outside algebra systems, local and remote.

use radicand_model::Registry;

/// Adds this extension to `registry`.
pub fn register(_registry: &mut Registry) {}
