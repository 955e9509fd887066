//! The note: a persistent flat list of blocks, whose text holds formulas and other icons.
//!
//! A [`Note`] is a value. Cloning one is cheap, and an edit leaves every other clone as it was, so
//! undo is a list of earlier notes. A fragment on the clipboard is a note too.

mod addresses;
mod block;
mod code;
mod declarations;
mod dialect;
mod division;
mod edit;
mod format;
mod formula;
mod icon;
mod index;
mod labels;
mod markup;
mod names;
mod publish;
mod revision;
mod source;
#[cfg(test)]
mod tests;
mod text;
mod whole_source;
mod words;

use std::ops::Range;
use std::sync::Arc;

pub use block::{Block, BlockKind, Container, ContainerKind, Marker};
pub use code::{CodeToken, code_language, code_tokens};
use declarations::Declared;
pub use declarations::{DECLARATIONS, NoteDeclarations};
pub use dialect::{Dialect, Speller};
pub use division::{Division, Enclosure, Fold, Marks, Role, Tone};
pub use format::{FormatContext, NoteError, NoteFormat};
pub use formula::{Delimiters, Formula};
pub use icon::{Embed, EmbedFormat, Icon, Image, Markup};
use index::Index;
pub use labels::{Label, Lead};
pub use markup::{Purpose, Reference, Transclusion, Wording, Work};
use names::NameIndex;
use radicand_model::Registry;
use revision::Revision;
pub use source::{Change, FileForm, Source};
pub use text::{ICON, Link, Piece, Style, Text};

use crate::{Macros, Scope};

/// A place between two characters of a note. Positions compare in reading order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The block's index.
    pub block: usize,
    /// The cell's index, which is 0 outside table rows.
    pub cell: usize,
    /// The byte offset in the cell's text. An icon is at the position just before it.
    pub offset: usize,
}

impl Position {
    /// The position with these indices.
    pub fn new(block: usize, cell: usize, offset: usize) -> Position {
        Position { block, cell, offset }
    }

    /// Another offset in the same cell.
    pub fn with_offset(self, offset: usize) -> Position {
        Position { offset, ..self }
    }

    /// The position after the icon that stands here.
    pub fn after_icon(self) -> Position {
        self.with_offset(self.offset + ICON.len_utf8())
    }
}

/// A document, or a fragment of one. It always has at least one block.
#[derive(Clone, Debug)]
pub struct Note {
    blocks: im::Vector<Block>,
    index: Index,
    declared: Declared,
    names: NameIndex,
    revision: Revision,
    preamble: Macros,
    form: Arc<FileForm>,
}

impl Default for Note {
    fn default() -> Note {
        Note::new([])
    }
}

/// Notes are equal if their blocks are, whatever source they came from.
impl PartialEq for Note {
    fn eq(&self, other: &Note) -> bool {
        self.blocks.iter().eq(other.blocks.iter())
    }
}

impl Note {
    /// A note of these blocks, or of one empty paragraph if there are none.
    pub fn new(blocks: impl IntoIterator<Item = Block>) -> Note {
        let mut blocks: im::Vector<Block> = blocks.into_iter().collect();
        if blocks.is_empty() {
            blocks.push_back(Block::paragraph(Text::default()));
        }
        let index = Index::of(blocks.iter());
        let (declared, revision) = (Declared::of(blocks.iter()), Revision::new());
        Note {
            blocks,
            index,
            declared,
            names: NameIndex::default(),
            revision,
            preamble: Macros::default(),
            form: Arc::default(),
        }
    }

    /// The number of blocks.
    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// The block at `index`. Panics if there is none.
    pub fn block(&self, index: usize) -> &Block {
        &self.blocks[index]
    }

    /// Every block, in order.
    pub fn blocks(&self) -> impl DoubleEndedIterator<Item = &Block> + ExactSizeIterator {
        self.blocks.iter()
    }

    /// The text of the cell that `at` is in. Panics if there is none.
    pub fn text(&self, at: Position) -> &Text {
        &self.block(at.block).cells()[at.cell]
    }

    /// The icon just after `at`.
    pub fn icon(&self, at: Position) -> Option<&Icon> {
        self.blocks.get(at.block)?.cells().get(at.cell)?.icon(at.offset)
    }

    /// The formula just after `at`.
    pub fn formula(&self, at: Position) -> Option<&Formula> {
        self.icon(at)?.formula()
    }

    /// Every icon with its position, in order.
    pub fn icons(&self) -> impl Iterator<Item = (Position, &Icon)> {
        self.blocks().enumerate().flat_map(|(index, block)| {
            block
                .icons()
                .map(move |(cell, offset, icon)| (Position::new(index, cell, offset), icon))
        })
    }

    /// Every formula with its position, in order.
    pub fn formulas(&self) -> impl Iterator<Item = (Position, &Formula)> {
        self.icons().filter_map(|(at, icon)| Some((at, icon.formula()?)))
    }

    /// The last position.
    pub fn end(&self) -> Position {
        self.block_end(self.blocks.len() - 1)
    }

    /// The last position in the block at `index`.
    pub fn block_end(&self, index: usize) -> Position {
        let cells = self.block(index).cells();
        Position::new(index, cells.len() - 1, cells[cells.len() - 1].len())
    }

    /// The nearest valid position at or before `at`.
    pub fn clamp(&self, at: Position) -> Position {
        let Some(block) = self.blocks.get(at.block) else { return self.end() };
        match block.cells().get(at.cell) {
            Some(text) => at.with_offset(text.as_str().floor_char_boundary(at.offset)),
            None => self.block_end(at.block),
        }
    }

    /// The blocks of the table that the block at `index` is a row of. Empty if it is not a row.
    pub fn table_around(&self, index: usize) -> Range<usize> {
        let header = |index: usize| match self.blocks.get(index).map(Block::kind) {
            Some(BlockKind::TableRow { header, .. }) => Some(*header),
            _ => None,
        };
        if header(index).is_none() {
            return index..index;
        }
        let (mut start, mut end) = (index, index + 1);
        while start > 0 && header(start) == Some(false) && header(start - 1).is_some() {
            start -= 1;
        }
        while header(end) == Some(false) {
            end += 1;
        }
        start..end
    }

    /// Whether the block at `index` is the first in its container at `depth`, and so shows the
    /// container's marker. That is also so when the block that opened the container was deleted.
    pub fn opens(&self, index: usize, depth: usize) -> bool {
        let previous = index.checked_sub(1).map_or(&[][..], |at| self.block(at).containers());
        depth >= Container::continued(previous, self.block(index).containers())
    }

    /// The macros that hold before the first block.
    pub fn preamble(&self) -> &Macros {
        &self.preamble
    }

    /// Sets the macros that hold before the first block.
    pub fn set_preamble(&mut self, macros: Macros) {
        self.preamble = macros;
        self.index.forget_macros();
    }

    /// The scope in which to read or write a formula at `at`, with the note's declarations.
    pub fn scope_at(&self, at: Position, registry: &Registry) -> Scope {
        let mut scope = Scope::new(&self.registry(registry));
        scope.macros = self.macros_at(at);
        scope.names = self.names_at(at);
        scope.display = self.formula(at).is_some_and(Formula::is_display);
        scope
    }

    /// How the note's file was written.
    pub fn form(&self) -> &FileForm {
        &self.form
    }

    /// Sets how the note's file is to be written.
    pub fn set_form(&mut self, form: FileForm) {
        self.form = Arc::new(form);
    }
}
