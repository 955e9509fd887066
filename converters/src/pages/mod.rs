//! Notes and formulas as pictures and printed pages.

use radicand_model::Registry;

pub(crate) fn register(_registry: &mut Registry) {}
