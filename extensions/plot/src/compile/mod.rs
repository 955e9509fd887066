//! From notation to numbers: a formula is lowered to a [`Term`], which compiles to a [`Program`].

mod derivative;
mod flow;
mod lower;
mod program;
mod term;

pub(crate) use lower::Lowering;
pub use program::Program;
pub(crate) use term::Term;

/// Why a formula cannot be plotted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct PlotError(pub(crate) String);

impl PlotError {
    pub(crate) fn new(message: impl Into<String>) -> PlotError {
        PlotError(message.into())
    }
}
