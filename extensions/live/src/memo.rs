use std::hash::Hash;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

/// The formulas of a long calculation. Typing makes a new key each time, so old ones must go.
const CAPACITY: usize = 16_384;

/// Remembers the answers of slow work, for any thread.
pub(crate) struct Memo<K, V>(Mutex<FxHashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(Mutex::default())
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    fn answers(&self) -> MutexGuard<'_, FxHashMap<K, V>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn get(&self, key: K, work: impl FnOnce() -> V) -> V {
        self.get_unless(key, work, || false)
    }

    /// The same, but an answer is not kept if it turns out to be `spoilt`.
    pub(crate) fn get_unless(
        &self,
        key: K,
        work: impl FnOnce() -> V,
        spoilt: impl FnOnce() -> bool,
    ) -> V {
        if let Some(answer) = self.answers().get(&key) {
            return answer.clone();
        }
        let answer = work();
        if !spoilt() {
            let mut answers = self.answers();
            if answers.len() >= CAPACITY {
                answers.clear();
            }
            answers.insert(key, answer.clone());
        }
        answer
    }
}
