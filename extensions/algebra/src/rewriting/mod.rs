//! What a rule is, how it finds its place, and how its uses become steps. No rule is named here.

pub(crate) mod derivation;
mod folding;
pub(crate) mod rewrite;
pub(crate) mod step;
