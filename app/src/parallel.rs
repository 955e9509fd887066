//! Work on several cores.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::STACK_SIZE;

/// How many threads can run at once.
pub(crate) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// The result of `work` for each item, in order, worked out on this thread and on others up to
/// `threads`.
pub(crate) fn in_parallel<Item: Sync, State, Output: Send>(
    items: &[Item],
    threads: usize,
    start: impl Fn() -> State + Sync,
    work: impl Fn(&mut State, &Item) -> Output + Sync,
) -> Vec<Output> {
    // Quick items are taken in batches, but few items one by one, so that the shares are even.
    let batch = (items.len() / 256).clamp(1, 32);
    let next = AtomicUsize::new(0);
    let share = || {
        let (mut state, mut done) = (start(), Vec::new());
        loop {
            let first = next.fetch_add(batch, Ordering::Relaxed);
            let Some(rest) = items.get(first..) else { return done };
            let outputs = rest.iter().take(batch).map(|item| work(&mut state, item));
            done.push((first, outputs.collect::<Vec<_>>()));
        }
    };

    let mut batches = std::thread::scope(|scope| {
        // If a thread cannot be started, the others do its share.
        let helper =
            |_| std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, share);
        let helpers: Vec<_> =
            (1..threads.min(items.len().div_ceil(batch))).flat_map(helper).collect();
        let mut batches = share();
        for helper in helpers {
            batches.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        batches
    });
    batches.sort_unstable_by_key(|done| done.0);
    batches.into_iter().flat_map(|done| done.1).collect()
}

/// The result of `work` for each item, in order, worked out on all the cores.
pub(crate) fn map<Item: Sync, Output: Send>(
    items: &[Item],
    work: impl Fn(&Item) -> Output + Sync,
) -> Vec<Output> {
    in_parallel(items, cores(), || (), |(), item| work(item))
}
