//! Tables in prose: moving between cells, and adding and removing rows and columns.

use radicand_model::Alignment;

use crate::editor::cursor::Cursor;
use crate::editor::formula::{Direction, TableEdit};
use crate::editor::{Done, Editor};
use crate::note::{Block, BlockKind, Position, Text};

fn row(header: bool, columns: usize, cells: Vec<Text>) -> Block {
    let kind = BlockKind::TableRow { header, columns: vec![Alignment::Left; columns].into() };
    Block::from_parts(kind, Vec::new(), cells, None)
}

impl Editor {
    pub(in crate::editor) fn is_in_prose_table(&self) -> bool {
        matches!(self.block().kind(), BlockKind::TableRow { .. })
    }

    pub(in crate::editor) fn insert_table(&mut self) -> Done {
        self.insert_blocks(vec![row(true, 2, Vec::new()), row(false, 2, Vec::new())], 0);
        Ok(())
    }

    /// Makes a table of a line such as `| x | y |`, and tells whether the line was one.
    pub(super) fn expand_table_header(&mut self) -> bool {
        let text = self.block().text().clone();
        let line = text.as_str().trim_end();
        let bars: Vec<_> = line.match_indices('|').map(|(index, _)| index).collect();
        if bars.len() < 3 || !line.starts_with('|') || !line.ends_with('|') {
            return false;
        }
        let cell = |bars: &[usize]| {
            let content = &line[bars[0] + 1..bars[1]];
            let start = bars[1] - content.trim_start().len();
            text.slice(start..start + content.trim().len())
        };
        let cells: Vec<_> = bars.windows(2).map(cell).collect();
        let (index, columns) = (self.head().block, cells.len());
        self.state.note.set_block(index, self.block().with_cell(0, Text::default()));
        self.insert_blocks(vec![row(true, columns, cells), row(false, columns, Vec::new())], 1);
        true
    }

    /// Enter adds a row. In an empty last row it leaves the table, and at the very start it makes
    /// room above.
    pub(super) fn enter_in_table(&mut self) -> Done {
        let index = self.head().block;
        let table = self.state.note.table_around(index);
        if index + 1 == table.end
            && table.len() > 1
            && self.block().cells().iter().all(Text::is_empty)
        {
            self.state.note.set_block(index, self.block().with_kind(BlockKind::Paragraph));
            self.state.cursor = Cursor::caret(Position::new(index, 0, 0));
            return Ok(());
        }
        if self.range().end == Position::new(table.start, 0, 0) && !self.block().text().is_empty() {
            self.state.note.splice_blocks(index..index, [Block::paragraph(Text::default())]);
            return Ok(());
        }
        self.edit_prose_table(TableEdit::AddRow(Direction::Forward))
    }

    /// Tab: to the next cell, with a new row after the last.
    pub(in crate::editor) fn next_prose_cell(&mut self, direction: Direction) -> Done {
        let (at, note) = (self.head(), &self.state.note);
        let edge = if direction == Direction::Forward { note.text(at).len() } else { 0 };
        let to = super::step(note, at.with_offset(edge), super::Unit::Grapheme, direction);
        let stays = note.table_around(at.block).contains(&to.block)
            && (to.block, to.cell) != (at.block, at.cell);
        match direction {
            _ if stays => self.state.cursor = Cursor::caret(to.with_offset(note.text(to).len())),
            Direction::Forward => return self.edit_prose_table(TableEdit::AddRow(direction)),
            Direction::Backward => {}
        }
        Ok(())
    }

    pub(super) fn remove_table_row(&mut self) -> Done {
        let (index, note) = (self.head().block, &mut self.state.note);
        let table = note.table_around(index);
        let header = note.block(table.start).clone();
        note.splice_blocks(
            index..index + 1,
            (table.len() == 1).then(|| Block::paragraph(Text::default())),
        );
        if index == table.start && table.len() > 1 {
            let next = note.block(index).with_kind(header.kind().clone());
            note.set_block(index, next.with_containers(header.containers().to_vec()));
        }
        let at = if index > table.start {
            note.block_end(index - 1)
        } else {
            Position::new(index, 0, 0)
        };
        self.state.cursor = Cursor::caret(at);
        Ok(())
    }

    pub(in crate::editor) fn edit_prose_table(&mut self, edit: TableEdit) -> Done {
        self.leave_formula(Direction::Forward);
        let at = self.head();
        let caret = match edit {
            TableEdit::RemoveRow => return self.remove_table_row(),
            TableEdit::AddRow(Direction::Forward) => self.state.note.split(at),
            TableEdit::AddRow(_) if at.block == self.state.note.table_around(at.block).start => {
                return Err("No row can stand above a table's heading".into());
            }
            TableEdit::AddRow(_) => self.state.note.split(Position::new(at.block - 1, 0, 0)),
            TableEdit::AddColumn(direction) => {
                let cell = at.cell + usize::from(direction == Direction::Forward);
                self.change_columns(|columns, cells| {
                    columns.insert(cell.min(columns.len()), Alignment::Left);
                    cells.insert(cell.min(cells.len()), Text::default());
                });
                Position::new(at.block, cell, 0)
            }
            TableEdit::RemoveColumn if self.block().cells().len() == 1 => {
                return Err("The last column cannot be removed".into());
            }
            TableEdit::RemoveColumn => {
                self.change_columns(|columns, cells| {
                    columns.drain(at.cell.min(columns.len())..columns.len().min(at.cell + 1));
                    cells.drain(at.cell.min(cells.len())..cells.len().min(at.cell + 1));
                });
                Position::new(at.block, at.cell.saturating_sub(1), 0)
            }
        };
        self.state.cursor = Cursor::caret(caret);
        Ok(())
    }

    pub(in crate::editor) fn align_column(&mut self, alignment: Alignment) -> Done {
        let cell = self.head().cell;
        self.change_columns(|columns, _| {
            columns.get_mut(cell).into_iter().for_each(|old| *old = alignment)
        });
        Ok(())
    }

    pub(in crate::editor) fn change_columns(
        &mut self,
        change: impl Fn(&mut Vec<Alignment>, &mut Vec<Text>),
    ) {
        for index in self.state.note.table_around(self.head().block) {
            let block = self.state.note.block(index);
            let BlockKind::TableRow { header, columns } = block.kind() else { continue };
            let (mut columns, mut cells) = (columns.to_vec(), block.cells().to_vec());
            change(&mut columns, &mut cells);
            let kind = BlockKind::TableRow { header: *header, columns: columns.into() };
            self.state.note.set_block(index, block.with_kind(kind).with_cells(cells));
        }
    }
}
