//! Rows and columns of matrices, cases and aligned blocks.

use radicand_model::{Caret, Class, Column, Expr, Kind, Step, Table, TableForm, TableRow, group};

use super::{Direction, Draft, Mode, class_of};

/// A change to the shape of the table around the caret.
#[derive(Clone, Copy, Debug)]
pub(in crate::editor) enum TableEdit {
    AddRow(Direction),
    AddColumn(Direction),
    RemoveRow,
    RemoveColumn,
}

/// A table taken apart, with the cell that the caret is in.
struct Grid {
    token: Expr,
    table: Table,
    cells: Vec<Vec<Expr>>,
    row: usize,
    column: usize,
}

impl Grid {
    fn of(token: &Expr, cell: usize) -> Option<Grid> {
        let Kind::Table(table) = token.kind() else { return None };
        let columns = table.columns.len().max(1);
        let cells = token.children().to_vec().chunks(columns).map(<[Expr]>::to_vec).collect();
        let (row, column) = (cell / columns, cell % columns);
        Some(Grid { token: token.clone(), table: (**table).clone(), cells, row, column })
    }

    fn columns(&self) -> usize {
        self.table.columns.len()
    }

    fn add_row(&mut self, index: usize) {
        if self.table.form == TableForm::Equation {
            self.table.form = TableForm::Gathered;
            self.token = Expr::leaf(Kind::Table(Box::new(self.table.clone())));
        }
        self.cells.insert(index, vec![Expr::hole(); self.columns()]);
        self.table.rows.insert(index, TableRow::default());
        (self.row, self.column) = (index, 0);
    }

    fn add_column(&mut self, index: usize) {
        use TableForm::*;
        if matches!(self.table.form, Equation | Gathered | Multiline | Substack) {
            self.table.form = if self.table.form == Substack { SmallMatrix } else { Aligned };
            self.token = Expr::leaf(Kind::Table(Box::new(self.table.clone())));
        }
        let alignment = self.table.form.alignment(index);
        self.table.columns.insert(index, Column { alignment, rules: Vec::new() });
        self.cells.iter_mut().for_each(|row| row.insert(index, Expr::hole()));
        self.column = index;
        self.realign();
    }

    fn remove_row(&mut self) {
        self.cells.remove(self.row);
        self.table.rows.remove(self.row);
        self.row = self.row.saturating_sub(1);
    }

    fn remove_column(&mut self) {
        self.cells.iter_mut().for_each(|row| drop(row.remove(self.column)));
        self.table.columns.remove(self.column);
        self.column = self.column.saturating_sub(1);
        self.realign();
    }

    fn realign(&mut self) {
        let Table { form, columns, rows, .. } = &mut self.table;
        rows.iter_mut().for_each(|row| row.omitted = row.omitted.min(columns.len() - 1));
        if is_lines(*form) {
            for (index, column) in columns.iter_mut().enumerate() {
                column.alignment = form.alignment(index);
            }
        }
    }

    fn is_row_blank(&self) -> bool {
        self.cells[self.row].iter().all(Expr::is_hole)
    }

    /// Whether the last column is empty, and was not asked for by the table's own argument.
    fn has_spare_column(&self) -> bool {
        self.columns() > 1
            && self.table.form != TableForm::Array
            && self.cells.iter().all(|row| row.last().is_some_and(Expr::is_hole))
    }

    fn build(&self) -> Expr {
        let kind = Kind::Table(Box::new(self.table.clone()));
        self.token.with_kind(kind).with_children(self.cells.concat())
    }
}

/// Whether the rows are lines of equations, as against the rows of a matrix.
pub(in crate::editor) fn is_lines(form: TableForm) -> bool {
    use TableForm::*;
    matches!(form, Aligned | AlignedAt | EquationArray | Gathered | Multiline | Equation)
}

/// A newly begun environment, with the second column that cases and aligned blocks always have.
pub(super) fn with_usual_columns(template: &Expr) -> Expr {
    use TableForm::*;
    match Grid::of(template, 0) {
        Some(mut grid)
            if grid.columns() == 1 && matches!(grid.table.form, Cases | DisplayCases | Aligned) =>
        {
            grid.add_column(1);
            grid.table.rows.iter_mut().for_each(|row| row.omitted = 1);
            grid.build()
        }
        _ => template.clone(),
    }
}

impl Draft {
    fn table_level(&self) -> Option<usize> {
        (0..self.depth()).rfind(|&level| matches!(self.ancestor(level).kind(), Kind::Table(_)))
    }

    pub(in crate::editor) fn is_in_table(&self) -> bool {
        self.table_level().is_some()
    }

    pub(super) fn is_in_lines(&self) -> bool {
        self.parent_is(|kind| matches!(kind, Kind::Table(table) if is_lines(table.form)))
    }

    /// Leaves all that is open in the cell, and takes its table apart.
    fn grid(&mut self) -> Option<Grid> {
        let level = self.table_level()?;
        self.interrupt();
        self.leave_to(level + 1);
        Grid::of(self.ancestor(level), self.span.slot[level].child)
    }

    /// Puts the table back, with the caret at the end of the grid's cell.
    fn set_grid(&mut self, grid: &Grid) {
        let mode = self.mode();
        self.leave();
        self.span.range.start -= 1;
        self.open(grid.build(), grid.row * grid.columns() + grid.column, mode);
    }

    /// Changes the shape of the table around the caret.
    pub(in crate::editor) fn edit_table(&mut self, edit: TableEdit) -> Result<(), &'static str> {
        let mut grid = self.grid().ok_or("The caret is not in a matrix or an aligned block")?;
        let past = |direction| usize::from(direction == Direction::Forward);
        match edit {
            TableEdit::AddRow(direction) => grid.add_row(grid.row + past(direction)),
            TableEdit::AddColumn(direction) => grid.add_column(grid.column + past(direction)),
            TableEdit::RemoveRow if grid.cells.len() > 1 => grid.remove_row(),
            TableEdit::RemoveColumn if grid.columns() > 1 => grid.remove_column(),
            _ => return Err("The last row or column cannot be removed"),
        }
        self.set_grid(&grid);
        Ok(())
    }

    /// Fills the cells from the caret's on, with more rows and columns where they are needed. Lines
    /// of equations are added to, and not written over. Tells whether the caret is in a table.
    pub(in crate::editor) fn paste_cells(&mut self, rows: &[Vec<Expr>]) -> bool {
        let Some(level) = self.table_level() else { return false };
        if matches!(self.ancestor(level).kind(), Kind::Table(table) if is_lines(table.form)) {
            for (row, cells) in rows.iter().enumerate() {
                for (column, cell) in cells.iter().enumerate() {
                    match (row, column) {
                        (0, 0) => {}
                        (_, 0) => self.break_row(),
                        _ => self.next_cell(),
                    }
                    // A line goes to the alignment at its relation, as one that is typed does.
                    let tokens: Vec<_> = cell.tokens().cloned().collect();
                    let relation =
                        tokens.iter().position(|it| class_of(it) == Some(Class::Relation));
                    let (left, right) = tokens.split_at(relation.unwrap_or(tokens.len()));
                    self.paste(&group(left));
                    if cells.len() == 1 && !right.is_empty() {
                        self.hop_to_relation_column();
                    }
                    self.paste(&group(right));
                }
            }
            return true;
        }
        let Some(mut grid) = self.grid() else { return false };
        let (top, left) = (grid.row, grid.column);
        for (row, cells) in (top..).zip(rows) {
            if row == grid.cells.len() {
                grid.add_row(row);
            }
            for (column, cell) in (left..).zip(cells) {
                if column == grid.columns() {
                    grid.add_column(column);
                }
                grid.cells[row][column] = cell.clone();
                (grid.row, grid.column, grid.table.rows[row].omitted) = (row, column, 0);
            }
        }
        self.set_grid(&grid);
        true
    }

    /// Enter in a table. The line ends of an environment that is typed as LaTeX add no rows.
    /// Tells whether the caret is in a table.
    pub(in crate::editor) fn enter_row(&mut self) -> bool {
        let Some(mut grid) = self.grid() else { return false };
        if !(self.mode() == Mode::Environment && grid.is_row_blank()) {
            grid.add_row(grid.row + 1);
            self.set_grid(&grid);
        }
        true
    }

    /// Adds a row, after making the formula a block that is aligned at its first relation.
    pub(in crate::editor) fn new_line(&mut self) {
        if !self.is_in_table() {
            self.leave_to(0);
            let relation =
                self.expr.tokens().position(|token| class_of(token) == Some(Class::Relation));
            self.place(relation.unwrap_or(self.expr.width()));
            self.next_cell();
        }
        self.enter_row();
    }

    /// Makes the whole formula the first line of a block, unless the caret is in a table.
    fn ensure_table(&mut self, form: TableForm) {
        if self.is_in_table() {
            return;
        }
        self.interrupt();
        self.leave_to(0);
        let table = Kind::Table(Box::new(Table::new(form, 1, 1)));
        let caret = Caret { slot: vec![Step { token: 0, child: 0 }], index: self.span.range.end };
        *self = Draft::new(Expr::new(table, [self.expr.clone()]), caret.into());
    }

    /// `\\`.
    pub(super) fn break_row(&mut self) {
        self.ensure_table(TableForm::Gathered);
        let Some(mut grid) = self.grid() else { return };
        grid.table.rows[grid.row].omitted = grid.columns() - 1 - grid.column;
        grid.add_row(grid.row + 1);
        grid.table.rows[grid.row].omitted = grid.columns() - 1;
        self.set_grid(&grid);
    }

    /// `&`: to the next cell, which is added if there is none and takes what is after the caret.
    pub(super) fn next_cell(&mut self) {
        self.ensure_table(TableForm::Aligned);
        let Some(mut grid) = self.grid() else { return };
        let (index, width, column) = (self.span.range.end, self.row().width(), grid.column);
        if column + 1 == grid.columns() {
            grid.add_column(column + 1);
            grid.table.rows.iter_mut().for_each(|row| row.omitted += 1);
        }
        let cells = &mut grid.cells[grid.row];
        if cells[column + 1].is_hole() {
            cells[column] = group(&self.tokens(0..index));
            cells[column + 1] = group(&self.tokens(index..width));
        }
        grid.column = column + 1;
        let unvisited = grid.columns() - 1 - grid.column;
        let omitted = &mut grid.table.rows[grid.row].omitted;
        *omitted = unvisited.min(*omitted);
        self.set_grid(&grid);
        self.place(0);
    }

    /// `\end{…}`, which drops the empty row that a last `\\` made.
    pub(super) fn end_environment(&mut self) {
        let Some(mut grid) = self.grid() else { return };
        if grid.row > 0 && grid.row + 1 == grid.cells.len() && grid.is_row_blank() {
            grid.remove_row();
        }
        if self.mode() == Mode::Environment && grid.has_spare_column() {
            grid.column = grid.columns() - 1;
            grid.remove_column();
        }
        self.set_grid(&grid);
        self.leave();
    }

    /// A matrix that was begun by `\begin` has no width yet, so Tab adds to its first row until a
    /// cell is left empty. Tells whether the caret was at the end of such a row.
    pub(super) fn tab_in_new_row(&mut self) -> bool {
        let grid = self.parent().zip(self.span.slot.last());
        let grid = grid.and_then(|(token, step)| Grid::of(token, step.child));
        let Some(grid) = grid.filter(|grid| grid.cells.len() == 1) else { return false };
        if self.mode() != Mode::Environment || grid.column + 1 < grid.columns() {
            return false;
        }
        if self.row().is_hole() || self.is_in_lines() {
            self.end_environment();
        } else {
            self.place(self.row().width());
            self.next_cell();
        }
        true
    }

    /// In an aligned block, a relation starts the cell to the right of the alignment.
    pub(super) fn hop_to_relation_column(&mut self) {
        let (Some(token), Some(step)) = (self.parent(), self.span.slot.last()) else { return };
        if let Kind::Table(table) = token.kind()
            && table.form == TableForm::Aligned
            && table.columns.len() > 1
            && step.child % table.columns.len() == 0
            && self.mode() == Mode::Firm
            && token.child(step.child + 1).is_hole()
            && !self.has_selection()
            && self.after().is_none()
        {
            self.next_cell();
        }
    }

    /// Deleting at the edge of a cell removes an empty row or column, and otherwise goes to the
    /// next cell. Tells whether there was more to do than to remove the table itself.
    pub(super) fn delete_in_table(&mut self, direction: Direction) -> bool {
        if !self.parent_is(|kind| matches!(kind, Kind::Table(_))) {
            return false;
        }
        let Some(mut grid) = self.grid() else { return false };
        let (cell, count) = (grid.row * grid.columns() + grid.column, grid.token.children().len());
        let is_column_blank = grid.cells.iter().all(|row| row[grid.column].is_hole());
        if grid.cells.len() > 1 && grid.column == 0 && grid.is_row_blank() {
            grid.column = if grid.row > 0 { grid.columns() - 1 } else { 0 };
            grid.remove_row();
        } else if grid.columns() > 1 && is_column_blank && cell > 0 {
            grid.remove_column();
        } else if cell == if direction == Direction::Backward { 0 } else { count - 1 } {
            return false;
        } else {
            return self.step(direction);
        }
        self.set_grid(&grid);
        true
    }
}
