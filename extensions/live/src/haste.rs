//! When work on results must stop: at the end of a frame, or once nobody waits for it.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use radicand_algebra::{Algebra, Error};

/// The algebra's work that fits in a frame. A task that needs more is done again off the UI thread.
const FRAME_BUDGET: u64 = 25_000;

pub(crate) struct Haste<'a> {
    deadline: Option<Instant>,
    is_within_frame: bool,
    cancelled: Option<&'a Arc<AtomicBool>>,
    has_given_up: Cell<bool>,
}

impl<'a> Haste<'a> {
    pub fn until(deadline: Option<Instant>) -> Haste<'a> {
        Haste {
            deadline,
            is_within_frame: deadline.is_some(),
            cancelled: None,
            has_given_up: Cell::new(false),
        }
    }

    /// A haste that heeds only how much work is done, so that no outcome depends on the clock.
    pub fn of_budget(is_within_frame: bool) -> Haste<'a> {
        Haste { is_within_frame, ..Haste::until(None) }
    }

    pub fn unless(cancelled: &'a Arc<AtomicBool>) -> Haste<'a> {
        Haste { cancelled: Some(cancelled), ..Haste::until(None) }
    }

    pub fn limit(&self, algebra: &mut Algebra) {
        if self.is_within_frame {
            algebra.budget = FRAME_BUDGET;
        }
        self.cancelled.inspect(|cancelled| algebra.cancel = Arc::clone(cancelled));
    }

    /// Gives up if `error` only says that there was too little time.
    pub fn heed(&self, error: &Error) {
        if *error == Error::Cancelled || *error == Error::OutOfBudget && self.is_within_frame {
            self.has_given_up.set(true);
        }
    }

    /// Whether no more work may be begun, in which case it gives up.
    pub fn is_late(&self) -> bool {
        let is_cancelled = self.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed));
        if is_cancelled || self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.has_given_up.set(true);
        }
        self.has_given_up()
    }

    pub fn has_given_up(&self) -> bool {
        self.has_given_up.get()
    }
}
