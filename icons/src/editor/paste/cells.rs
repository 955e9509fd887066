//! Cells from a spreadsheet or a table, pasted into a table or a matrix.

use radicand_model::{Alignment, Expr, Kind, Table, TableForm};

use crate::editor::cursor::Cursor;
use crate::editor::{Done, Editor};
use crate::note::{Block, BlockKind, Note, Position, Text};

/// The rows of a fragment that is one table.
pub(super) fn rows_of(fragment: &Note) -> Option<Vec<Vec<Text>>> {
    let is_table = fragment.table_around(0).len() == fragment.block_count();
    is_table.then(|| fragment.blocks().map(|row| row.cells().to_vec()).collect())
}

/// A table with these rows, the first of which is its heading.
pub(super) fn table_of(rows: &[Vec<&str>]) -> Note {
    Note::new(rows.iter().enumerate().map(|(index, cells)| {
        let columns = vec![Alignment::Left; cells.len()].into();
        let cells = cells.iter().map(|&cell| cell.into()).collect();
        Block::from_parts(
            BlockKind::TableRow { header: index == 0, columns },
            Vec::new(),
            cells,
            None,
        )
    }))
}

impl Editor {
    /// Fills the cells from the caret's on, and adds the rows and columns that this needs.
    pub(super) fn paste_into_table(&mut self, rows: Vec<Vec<Text>>) -> Done {
        let start = self.range().start;
        self.state.cursor = Cursor::caret(start);
        let width = start.cell + rows.iter().map(Vec::len).max().unwrap_or(0);
        if width > self.block().cells().len() {
            self.change_columns(|columns, cells| {
                columns.resize(width, Alignment::Left);
                cells.resize(width, Text::default());
            });
        }
        let note = &mut self.state.note;
        let (end, mut caret) = (note.table_around(start.block).end, start);
        for (index, cells) in (start.block..).zip(rows) {
            if index >= end {
                note.split(Position::new(index - 1, 0, 0));
            }
            for (cell, text) in (start.cell..).zip(cells) {
                caret = Position::new(index, cell, text.len());
                note.set_block(index, note.block(index).with_cell(cell, text));
            }
        }
        self.state.cursor = Cursor::caret(caret);
        Ok(())
    }

    /// Fills the matrix around the caret. Elsewhere the cells make a new one, and lines a block.
    pub(super) fn paste_into_matrix(&mut self, mut rows: Vec<Vec<Expr>>) -> Done {
        let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
        let form = if columns > 1 { TableForm::Matrix } else { TableForm::Gathered };
        let mut table = Table::new(form, rows.len(), columns);
        if columns > 1 {
            (table.open, table.close) = (Some('('), Some(')'));
        }
        rows.iter_mut().for_each(|row| row.resize(columns, Expr::hole()));
        self.edit_formula(|draft| {
            if !draft.paste_cells(&rows) {
                draft.paste(&Expr::new(Kind::Table(Box::new(table)), rows.concat()));
            }
        })
    }
}
