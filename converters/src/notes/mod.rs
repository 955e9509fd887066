//! The file formats of notes.

use radicand_model::Registry;

pub(crate) fn register(_registry: &mut Registry) {}
