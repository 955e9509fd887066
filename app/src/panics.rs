//! Turns a panic into an error, so that it costs one piece of work and not the process.

use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::{Result, anyhow};

/// Runs `work`, and reports a panic in it as an error.
pub(crate) fn contain<T>(work: impl FnOnce() -> T) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let cause = (payload.downcast_ref::<String>().map(String::as_str))
            .or_else(|| payload.downcast_ref::<&str>().copied())
            .unwrap_or("no cause given");
        anyhow!("internal error: {cause}")
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_becomes_an_error_with_its_cause() {
        let error = super::contain(|| panic!("row {}", 3)).unwrap_err();
        assert_eq!(error.to_string(), "internal error: row 3");
    }
}
