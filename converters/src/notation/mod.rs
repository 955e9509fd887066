//! Syntaxes that describe how a formula looks: MathML, Typst, Unicode and speech.

use radicand_model::Registry;

pub(crate) fn register(_registry: &mut Registry) {}
