//! Why a computation stops.

use crate::base::number::MAX_DIGITS;

/// Why a computation has no outcome.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The expression has no value, as in a division by zero.
    #[error("{0}")]
    Undefined(String),
    /// No method is known for it.
    #[error("{0}")]
    Unsupported(String),
    /// The answer would be too large to use, so it was not begun.
    #[error("{0}")]
    TooLarge(String),
    /// The budget ran out first.
    #[error("the computation ran out of budget")]
    OutOfBudget,
    /// The cancel flag was set.
    #[error("the computation was cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn division_by_zero() -> Error {
        Error::Undefined("division by zero is undefined".into())
    }

    pub(crate) fn too_many_digits() -> Error {
        Error::TooLarge(format!("the number would have more than {MAX_DIGITS} digits"))
    }
}
