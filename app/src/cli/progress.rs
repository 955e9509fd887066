//! Word of how far long work has come.

use std::io::{IsTerminal, stderr};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Tells on standard error how far a run has come, once it has taken a while.
pub(super) struct Progress {
    total: usize,
    done: AtomicUsize,
    noun: &'static str,
    /// When to speak next, and whether there is a line to wipe at the end.
    state: Mutex<(Instant, bool)>,
}

impl Progress {
    pub fn new(total: usize, noun: &'static str) -> Progress {
        let state =
            Mutex::new((Instant::now() + Progress::interval().max(Duration::from_secs(1)), false));
        Progress { total, done: AtomicUsize::new(0), noun, state }
    }

    /// A terminal's line is written over, but a log keeps every line.
    fn interval() -> Duration {
        Duration::from_millis(if stderr().is_terminal() { 100 } else { 5000 })
    }

    /// Counts one more thing as done.
    pub fn advance(&self) {
        let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if Instant::now() >= state.0 && done < self.total {
            *state = (Instant::now() + Progress::interval(), stderr().is_terminal());
            eprint!(
                "Checked {done} of {} {}{}",
                self.total,
                self.noun,
                if state.1 { '\r' } else { '\n' }
            );
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.state.get_mut().is_ok_and(|state| state.1) {
            eprint!("{:48}\r", "");
        }
    }
}
