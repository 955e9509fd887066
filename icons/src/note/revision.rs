//! Telling two states of a note apart without comparing their blocks.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Block, Note};

/// How many splices a revision looks back over.
const REMEMBERED: usize = 32;

/// The name of one state of a note's blocks, with the last splices that led to it.
#[derive(Clone, Debug)]
pub(super) struct Revision {
    id: u64,
    /// The newest first.
    splices: Arc<[Splice]>,
}

#[derive(Clone, Copy, Debug)]
struct Splice {
    from: u64,
    untouched_before: usize,
    untouched_after: usize,
}

impl Revision {
    pub(super) fn new() -> Revision {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Revision { id: NEXT.fetch_add(1, Ordering::Relaxed), splices: Arc::default() }
    }

    /// The revision after `range` of `count` blocks is replaced.
    pub(super) fn after(&self, range: &Range<usize>, count: usize) -> Revision {
        let splice = Splice {
            from: self.id,
            untouched_before: range.start,
            untouched_after: count - range.end,
        };
        let earlier = self.splices.iter().copied().take(REMEMBERED - 1);
        Revision { splices: std::iter::once(splice).chain(earlier).collect(), ..Revision::new() }
    }

    /// How many blocks at each end are untouched since `earlier`, if that is remembered.
    fn untouched_since(&self, earlier: &Revision) -> Option<(usize, usize)> {
        let oldest = self.splices.iter().position(|splice| splice.from == earlier.id)?;
        let ends = self.splices[..=oldest].iter().map(|s| (s.untouched_before, s.untouched_after));
        ends.reduce(|a, b| (a.0.min(b.0), a.1.min(b.1)))
    }
}

impl Note {
    /// Whether both notes hold the very same blocks, as a note and its clone do.
    pub fn is_same(&self, other: &Note) -> bool {
        self.revision.id == other.revision.id
    }

    /// A range of `earlier`'s blocks and a range of this note's, outside which both hold the very
    /// same blocks. This takes constant time if either note came from the other by a few edits.
    pub fn changes_since(&self, earlier: &Note) -> (Range<usize>, Range<usize>) {
        if self.is_same(earlier) {
            return (0..0, 0..0);
        }
        let (new, old) = (&self.revision, &earlier.revision);
        let remembered = new.untouched_since(old).or_else(|| old.untouched_since(new));
        let (before, after) = remembered.unwrap_or_else(|| {
            let same = |(a, b): &(&Block, &Block)| a.is_same(b);
            (
                self.blocks().zip(earlier.blocks()).take_while(same).count(),
                self.blocks().rev().zip(earlier.blocks().rev()).take_while(same).count(),
            )
        });
        let after = after.min(self.block_count().min(earlier.block_count()) - before);
        (before..earlier.block_count() - after, before..self.block_count() - after)
    }
}
