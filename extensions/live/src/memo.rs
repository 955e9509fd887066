use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::Hash;

/// Several screens of formulas. Typing makes a new key each time, so old ones must go.
const CAPACITY: usize = 2048;

/// Remembers the answers of slow work.
pub(crate) struct Memo<K, V>(RefCell<HashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(RefCell::default())
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    pub(crate) fn get(&self, key: K, work: impl FnOnce() -> V) -> V {
        if let Some(answer) = self.0.borrow().get(&key) {
            return answer.clone();
        }
        let answer = work();
        let mut answers = self.0.borrow_mut();
        if answers.len() >= CAPACITY {
            answers.clear();
        }
        answers.insert(key, answer.clone());
        answer
    }
}
