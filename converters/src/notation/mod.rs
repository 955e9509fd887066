//! Syntaxes that describe how a formula looks: MathML, Typst, Unicode and speech.

pub(crate) mod characters;
pub(crate) mod expand;

use radicand_model::Registry;

pub(crate) fn register(_registry: &mut Registry) {}
