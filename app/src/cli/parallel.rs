//! Long work on all the cores, with word of its progress.

use std::io::{IsTerminal, stderr};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::STACK_SIZE;

fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// The result of `work` on each item, in the order of the items.
pub(super) fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let share = || {
        let taken = std::iter::from_fn(|| Some(next.fetch_add(1, Ordering::Relaxed)));
        taken.map_while(|index| Some((index, work(items.get(index)?)))).collect::<Vec<_>>()
    };
    let mut results = thread::scope(|scope| {
        // If a thread cannot be started, the others do its share.
        let start =
            |_| thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, share).ok();
        let helpers: Vec<_> = (1..cores().min(items.len())).filter_map(start).collect();
        let mut results = share();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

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
