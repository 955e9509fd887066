//! Environments.

use radicand_model::{Alignment, Expr, Kind, Spanning, Table, TableForm, TableRule, group};

use super::{Reach, Writer};
use crate::latex::delimiters;
use crate::latex::scanner::length_source;
use crate::latex::tables::environments::{self, Environment, Header};

impl Writer<'_> {
    pub(super) fn table(&mut self, token: &Expr, table: &Table) {
        let spelling = token.spelling().filter(|_| self.portable.is_none()).unwrap_or_default();
        let (name, header) = spelling.split_at(spelling.find(['[', '{']).unwrap_or(spelling.len()));
        if let Some(environment) = Environment::named(name).filter(|it| it.holds(table)) {
            return self.environment(environment, header, token, table);
        }
        let is_centred =
            table.columns.len() == 1 && table.columns[0].alignment == Alignment::Center;
        match Environment::usual(table) {
            Some(environment) if environment.form == TableForm::Substack && is_centred => {
                self.push(r"\substack{");
                self.rows(token, table, " ");
                self.push("}");
            }
            Some(environment) => self.environment(environment, "", token, table),
            None if table.open.is_some() || table.close.is_some() => {
                self.push(&format!(r"\left{}", delimiters::usual(table.open)));
                self.table(token, &Table { open: None, close: None, ..table.clone() });
                self.push(&format!(r"\right{}", delimiters::usual(table.close)));
            }
            None if table.form == TableForm::Equation => {
                let form =
                    if table.columns.len() == 1 { TableForm::Gathered } else { TableForm::Aligned };
                let columns = Table::new(form, 0, table.columns.len()).columns;
                self.table(
                    token,
                    &Table { form, columns, rules_right: Vec::new(), ..table.clone() },
                );
            }
            None => self
                .table(token, &Table { form: TableForm::Array, numbered: false, ..table.clone() }),
        }
    }

    /// `header` is what the author wrote after the name: a position, and columns with parameters.
    pub(super) fn environment(
        &mut self,
        environment: &Environment,
        header: &str,
        token: &Expr,
        table: &Table,
    ) {
        let (position, described) = header.split_at(header.find('{').unwrap_or(header.len()));
        self.push(&format!(r"\begin{{{}}}{position}", environment.name));
        match environment.header {
            Header::Nothing | Header::Fixed(_) => {}
            Header::Pairs => self.push(&format!("{{{}}}", table.columns.len().div_ceil(2))),
            Header::Alignment => {
                let alignment =
                    table.columns.first().map(|column| column.alignment).unwrap_or_default();
                self.push(&format!("[{}]", environments::letter(alignment)));
            }
            Header::Columns => {
                let inner = described.strip_prefix('{').and_then(|it| it.strip_suffix('}'));
                let fits = |(columns, rules): (Vec<_>, Vec<_>)| {
                    columns == table.columns && rules == table.rules_right
                };
                let kept =
                    inner.filter(|inner| environments::read_columns(inner).is_some_and(fits));
                let columns = kept.map_or_else(
                    || environments::write_columns(&table.columns, &table.rules_right),
                    Into::into,
                );
                self.push(&format!("{{{columns}}}"));
            }
        }
        let is_small = matches!(table.form, TableForm::SmallMatrix | TableForm::Substack);
        let on_own_lines =
            self.scope.display && !is_small && (table.rows.len() > 1 || environment.is_outermost());
        let line_end = if on_own_lines { "\n" } else { " " };
        self.push(line_end);
        self.rows(token, table, line_end);
        self.space(line_end);
        self.push(&format!(r"\end{{{}}}", environment.name));
    }

    /// Adds white space unless there is some, since a blank line would end the formula.
    fn space(&mut self, space: &str) {
        if !self.out.ends_with('\n')
            && (space == "\n" || !self.out.ends_with([' ', '{']) || self.out.ends_with("\\{"))
        {
            self.push(space);
        }
    }

    fn rows(&mut self, token: &Expr, table: &Table, line_end: &str) {
        let width = table.columns.len();
        let is_aligned = matches!(table.form, TableForm::Aligned | TableForm::AlignedAt);
        let is_widest = |index| {
            index == 0
                && table.rows.iter().all(|row| row.omitted > 0)
                && table.form != TableForm::Array
        };
        for (index, row) in table.rows.iter().enumerate() {
            self.rules(&row.rules, line_end);
            let cell = |column| token.child(index * width + column);
            let omitted =
                if is_widest(index) { 0 } else { row.omitted.min(width.saturating_sub(1)) };
            let written = width
                - (0..width)
                    .rev()
                    .take(omitted)
                    .take_while(|&column| cell(column).is_hole())
                    .count();
            let mut column = 0;
            while column < written {
                if column > 0 && !cell(column - 1).token(0).is_some_and(environments::is_boxed_pair)
                {
                    self.space(" ");
                    self.push(if is_aligned && column % 2 == 1 { "&" } else { "& " });
                }
                let span = table.span(token, index * width + column);
                match span {
                    Some((spanning, taken)) => self.spanning_cell(cell(column), spanning, taken),
                    None => self.cell(cell(column), column == 0),
                }
                column += span.map_or(1, |(_, taken)| taken);
            }
            let is_blank = index > 0 && written == 1 && cell(0).is_hole();
            let is_remark = written == 1
                && row.gap.is_none()
                && matches!(cell(0).kind(), Kind::Macro(name) if environments::is_remark(name));
            if is_remark {
                self.push(line_end);
            } else if index + 1 < table.rows.len()
                || is_blank
                || row.gap.is_some()
                || !table.rules_below.is_empty()
            {
                self.space(" ");
                self.push(r"\\");
                if let Some(gap) = row.gap {
                    self.push(&format!("[{}]", length_source(gap)));
                }
                self.push(line_end);
            }
        }
        self.rules(&table.rules_below, line_end);
    }

    fn cell(&mut self, cell: &Expr, starts_row: bool) {
        let start = self.out.len();
        self.between("", cell, false, "");
        // LaTeX would take these for the options of the line end before them.
        if starts_row && self.portable.is_some() && self.out[start..].starts_with(['[', '*']) {
            self.out.insert_str(start, "{}");
        }
    }

    /// Writes a cell whose first token spans, over as many columns as there is room for.
    fn spanning_cell(&mut self, cell: &Expr, spanning: &Spanning, taken: usize) {
        let mut tokens: Vec<_> = cell.tokens().cloned().collect();
        let mut spanning = spanning.clone();
        if taken != usize::from(spanning.columns) {
            spanning.columns = taken as u8;
            tokens[0] = tokens[0].with_kind(Kind::Spanning(Box::new(spanning)));
        }
        let (first, reach) = (tokens.remove(0), Reach { switch: false, infix: false });
        self.spanning(&first, reach);
        self.cell(&group(&tokens), false);
    }

    pub(super) fn spanning(&mut self, token: &Expr, reach: Reach) {
        match token.kind() {
            Kind::Spanning(it) if it.dotted && token.child(0).character() == Some('…') => {
                self.push(&format!(r"\hdotsfor{{{}}}", it.columns))
            }
            _ => self.structure(token, reach),
        }
    }

    fn rules(&mut self, rules: &[TableRule], line_end: &str) {
        for rule in rules {
            match *rule {
                TableRule::Dashed => self.command("hdashline"),
                TableRule::Partial(first, last) => {
                    let [first, last] = [first, last].map(|column| u32::from(column) + 1);
                    self.push(&format!(r"\cline{{{first}-{last}}}"))
                }
                _ => self.command("hline"),
            }
            self.push(line_end);
        }
    }
}
