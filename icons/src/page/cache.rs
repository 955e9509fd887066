//! Layouts of blocks, kept for as long as they are likely to be needed again.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::layout::{BlockLayout, Setter, Surroundings, Tables};
use super::state::ViewState;

/// The layouts are kept in two generations, each of about this many words and formula parts.
const GENERATION: usize = 30_000;

type Layouts = FxHashMap<(usize, Surroundings), Arc<BlockLayout>>;

#[derive(Clone, Default)]
pub(super) struct Cache {
    /// What has been asked for since the note or the view state last changed, by block index.
    places: FxHashMap<usize, Arc<BlockLayout>>,
    tables: Tables,
    /// By the block's identity, which stays valid because its layout holds the block.
    recent: Layouts,
    older: Layouts,
    weight: usize,
}

impl Cache {
    pub fn forget_places(&mut self) {
        self.places.clear();
        self.tables.forget_places();
    }

    pub fn layout(&mut self, setter: &Setter, state: &ViewState, index: usize) -> Arc<BlockLayout> {
        if let Some(layout) = self.places.get(&index) {
            return layout.clone();
        }
        let surroundings = Surroundings::of(setter, state, &mut self.tables, index);
        let key = (setter.note.block(index).identity(), surroundings);
        let is_current = |layout: &Arc<BlockLayout>| layout.is_current(&setter.note, index);
        let layout = self.recent.get(&key).cloned().filter(is_current).unwrap_or_else(|| {
            let layout = self.older.remove(&key).filter(is_current);
            let layout =
                layout.unwrap_or_else(|| Arc::new(BlockLayout::new(setter, index, &key.1)));
            self.keep(key, &layout);
            layout
        });
        self.places.insert(index, layout.clone());
        layout
    }

    fn keep(&mut self, key: (usize, Surroundings), layout: &Arc<BlockLayout>) {
        // However heavy a block is, its neighbours on screen should outlive it.
        self.weight += layout.weight().min(GENERATION / 16);
        if self.weight > GENERATION {
            self.older = std::mem::take(&mut self.recent);
            self.weight = 0;
            self.places.clear();
        }
        self.recent.insert(key, layout.clone());
    }

    #[cfg(test)]
    pub fn len(&self) -> usize {
        self.recent.len() + self.older.len()
    }
}
