//! Numbers and terms: how they are read, written, compared and measured. Nothing here is a step.

pub(crate) mod aside;
pub(crate) mod domain;
pub(crate) mod error;
pub(crate) mod grid;
pub(crate) mod members;
pub(crate) mod number;
pub(crate) mod numeric;
pub(crate) mod options;
pub(crate) mod order;
pub(crate) mod poly;
mod sign;
pub(crate) mod statement;
pub(crate) mod substitution;
pub(crate) mod term;
pub(crate) mod work;

/// Each of `items` once, in the order in which they first come.
pub(crate) fn distinct<T: Clone + Eq + std::hash::Hash>(mut items: Vec<T>) -> Vec<T> {
    let mut seen = rustc_hash::FxHashSet::default();
    items.retain(|item| seen.insert(item.clone()));
    items
}
