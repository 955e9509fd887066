//! Blocks of code in a note that add to the registry for that note.

use std::sync::{Arc, Mutex, PoisonError};

use radicand_model::Registry;

use super::{Block, BlockKind, Note};

/// The info string of the fenced blocks that hold declarations.
pub const DECLARATIONS: &str = "radicand";

/// The reader of declarations. It is registered as a `Box<dyn NoteDeclarations>` under
/// [`DECLARATIONS`].
pub trait NoteDeclarations: Send + Sync {
    /// Adds what `source` declares to `registry`. Returns each error after its line, counted from 0.
    fn declare(&self, source: &str, registry: &mut Registry) -> Vec<(usize, String)>;
}

/// A note's blocks of declarations, and the last registry that they were added to.
#[derive(Clone, Default)]
pub(super) struct Declared {
    blocks: Arc<[Block]>,
    extended: Arc<Mutex<Option<(Registry, Registry)>>>,
}

impl std::fmt::Debug for Declared {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.blocks.fmt(f)
    }
}

impl Declared {
    pub(super) fn of<'a>(blocks: impl Iterator<Item = &'a Block>) -> Declared {
        let blocks = blocks.filter(|block| block.declares()).cloned().collect();
        Declared { blocks, extended: Arc::default() }
    }
}

impl Block {
    pub(super) fn declares(&self) -> bool {
        matches!(self.kind(), BlockKind::Code(info) if info == DECLARATIONS)
    }

    /// Adds what this block declares, if anything, to `registry`. Returns each error after its
    /// line in the block, counted from 0.
    pub fn declare(&self, registry: &mut Registry) -> Vec<(usize, String)> {
        match registry.clone().get::<Box<dyn NoteDeclarations>>(DECLARATIONS) {
            Some(reader) if self.declares() => reader.declare(self.text().as_str(), registry),
            _ => Vec::new(),
        }
    }
}

impl Note {
    /// `base` with what the note declares. It is worked out again only when either has changed.
    pub fn registry(&self, base: &Registry) -> Registry {
        if self.declared.blocks.is_empty() {
            return base.clone();
        }
        let mut cache = self.declared.extended.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((known, extended)) = &*cache
            && (known.is_same(base) || extended.is_same(base))
        {
            return extended.clone();
        }
        let mut extended = base.clone();
        for block in self.declared.blocks.iter() {
            block.declare(&mut extended);
        }
        *cache = Some((base.clone(), extended.clone()));
        extended
    }
}
