//! Matrices, cases and aligned blocks.

use radicand_model::{Alignment, Expr, Table, TableForm, TableRule};

use super::{Writer, between};
use crate::notation::atoms::rows;

/// Whether a table is lines of equations, which Typst writes with `&` and `\`.
pub(super) fn is_lines(table: &Table) -> bool {
    use TableForm::*;
    let has_lines = matches!(
        table.form,
        Aligned | AlignedAt | EquationArray | Gathered | Multiline | Equation | Substack
    );
    has_lines && table.open.is_none() && table.close.is_none()
}

/// Where the rules between rows or columns are, as a Typst array.
fn positions<'a>(rules: impl Iterator<Item = &'a Vec<TableRule>>) -> String {
    let ruled = rules.enumerate().skip(1).filter(|(_, rules)| !rules.is_empty());
    ruled.map(|(index, _)| format!("{index},")).collect()
}

impl Writer<'_> {
    pub(super) fn lines(&mut self, token: &Expr, table: &Table, line_end: &str) -> String {
        let line = |cells: Vec<&Expr>| {
            let cells: Vec<_> = cells.into_iter().map(|cell| self.row(cell)).collect();
            cells.join(" & ")
        };
        let lines: Vec<_> = rows(token, table.columns.len()).into_iter().map(line).collect();
        lines.join(line_end)
    }

    pub(super) fn table(&mut self, token: &Expr, table: &Table) -> String {
        let outer = (std::mem::replace(&mut self.in_call, true), self.display);
        self.display &= is_lines(table);
        let text = match table.form {
            TableForm::Cases | TableForm::DisplayCases if table.open == Some('{') => {
                format!("cases({})", self.lines_as_arguments(token, table))
            }
            // A style is the least that keeps the line ends from breaking the formula around.
            TableForm::Substack => format!("script({})", self.lines(token, table, " \\ ")),
            _ if is_lines(table) => format!("display({})", self.lines(token, table, " \\ ")),
            _ => self.matrix(token, table),
        };
        (self.in_call, self.display) = outer;
        text
    }

    fn lines_as_arguments(&mut self, token: &Expr, table: &Table) -> String {
        let line = |cells: Vec<&Expr>| {
            cells.into_iter().map(|cell| self.argument(cell)).collect::<Vec<_>>().join(" quad & ")
        };
        rows(token, table.columns.len()).into_iter().map(line).collect::<Vec<_>>().join(", ")
    }

    fn matrix(&mut self, token: &Expr, table: &Table) -> String {
        let line = |cells: Vec<&Expr>| {
            cells.into_iter().map(|cell| self.argument(cell)).collect::<Vec<_>>().join(", ")
        };
        // A semicolon directly after embedded code would end the code and not the row.
        let cells =
            rows(token, table.columns.len()).into_iter().map(line).collect::<Vec<_>>().join(" ; ");
        let (mut options, is_delimited) = match table.open.zip(table.close) {
            Some(('(', ')')) => (String::new(), true),
            Some((open @ '[', ']') | (open @ '{', '}') | (open @ '|', '|') | (open @ '‖', '‖')) => {
                (format!("delim: \"{open}\", "), true)
            }
            _ => ("delim: #none, ".into(), false),
        };
        for (alignment, name) in [(Alignment::Left, "left"), (Alignment::Right, "right")] {
            if table.columns.iter().all(|column| column.alignment == alignment) {
                options += &format!("align: #{name}, ");
            }
        }
        let across = positions(table.rows.iter().map(|row| &row.rules));
        let down = positions(table.columns.iter().map(|column| &column.rules));
        if !across.is_empty() || !down.is_empty() {
            options += &format!("augment: #(hline: ({across}), vline: ({down})), ");
        }
        let text = format!("mat({options}{cells})");
        let text = if is_delimited { text } else { between(table.open, text, table.close) };
        if table.form == TableForm::SmallMatrix { format!("script({text})") } else { text }
    }
}
