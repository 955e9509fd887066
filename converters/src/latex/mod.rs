//! LaTeX, read and written.

use radicand_model::Registry;

pub(crate) fn register(_registry: &mut Registry) {}
