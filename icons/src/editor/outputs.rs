//! What a notebook's cell gave when it was run, which can be deleted but not changed.

use super::cursor::Cursor;
use super::{Done, Editor, State};
use crate::note::{Block, Position, Role, Text};

impl Editor {
    /// Enter in an output: a paragraph after its cell.
    pub(super) fn start_next_cell(&mut self) -> Done {
        let end = self.container_from(self.head().block, 0).end;
        self.state.note.splice_blocks(end..end, [Block::paragraph(Text::default())]);
        self.state.cursor = Cursor::caret(Position::new(end, 0, 0));
        Ok(())
    }

    /// Refuses a step that has changed an output, and takes away those that it has emptied.
    pub(super) fn guard_outputs(&mut self, before: &State) -> Done {
        let (old, new) = self.state.note.changes_since(&before.note);
        let old = || old.clone().map(|index| before.note.block(index));
        if !old().any(|block| block.is_in(Role::Output)) {
            return Ok(());
        }
        for index in new.rev() {
            let block = self.state.note.block(index);
            if !block.is_in(Role::Output) || old().any(|old| old.cells() == block.cells()) {
                continue;
            } else if !block.text().is_empty() {
                return Err("The saved output of a cell cannot be edited".into());
            }
            self.state.note.splice_blocks(index..index + 1, []);
        }
        self.revalidate();
        Ok(())
    }
}
