//! Whether a note has anything that is computed. Most have not, and their edits need no more thought.

use std::cell::RefCell;
use std::ops::Range;

use radicand_icons::note::Note;

use crate::ledger::formulas_in;
use crate::results::is_computed;

thread_local! {
    /// The note that was last asked about, with its count.
    static LATEST: RefCell<Option<(Note, usize)>> = const { RefCell::new(None) };
}

/// Whether `note` has a live result or a computed column. After an edit, this reads only what changed.
pub(crate) fn has_results(note: &Note) -> bool {
    let count = match LATEST.take() {
        Some((earlier, count)) => {
            let (old, new) = note.changes_since(&earlier);
            count - results_in(&earlier, old) + results_in(note, new)
        }
        None => results_in(note, 0..note.block_count()),
    };
    LATEST.set(Some((note.clone(), count)));
    count > 0
}

fn results_in(note: &Note, blocks: Range<usize>) -> usize {
    formulas_in(note, blocks).filter(|(_, it)| is_computed(it)).count()
}
