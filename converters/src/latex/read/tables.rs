//! Environments: matrices, cases, arrays and aligned blocks.

use radicand_icons::ConvertError;
use radicand_icons::ProblemKind;
use radicand_model::{Column, Expr, Kind, Table, TableForm, TableRow, TableRule, TextStyle, group};

use radicand_views::SUBEQUATIONS;

use super::{Ends, Halt, Mode, Reader, Step};
use crate::latex::heads;
use crate::latex::scanner::{Fault, NO_ARGUMENT, UNCLOSED};
use crate::latex::tables::environments::{self, Environment, Header};

/// How many cells a table may leave out. Each takes memory, though it has no source.
const MAX_OMITTED_CELLS: usize = 100_000;

pub(super) const UNENDED: Fault = Fault("has no matching `\\end`");

impl Reader<'_, '_> {
    /// Reads on from `\begin`.
    pub(super) fn environment(&mut self, start: usize) -> Step<Expr> {
        let name = self.input.argument()?.trim();
        if let Some(definition) = self.context.scope.macros.get(&format!("begin {name}")).cloned() {
            return Err(self.expand(&definition, start));
        }
        if name == "CD" {
            let diagram = self.diagram()?;
            return Ok(self.remembering(name, start, diagram));
        }
        if name == SUBEQUATIONS {
            let ends = Ends { environment: true, brace: self.mode.ends.brace, ..Ends::default() };
            let tokens = self.row(self.until(ends))?;
            self.end(name)?;
            // Each of its environments has lines of its own.
            let is_table = |token: &Expr| matches!(token.kind(), Kind::Table(_));
            let first = tokens.iter().position(is_table).unwrap_or(0);
            let parted = tokens.into_iter().enumerate().flat_map(|(index, token)| {
                let line_break =
                    (index > first && is_table(&token)).then(|| Expr::leaf(Kind::LineBreak));
                line_break.into_iter().chain([token])
            });
            return Ok(self.remembering(name, start, super::finish(parted.collect())?));
        }
        // The starred cases of mathtools have prose for their conditions.
        let stem = name.strip_suffix('*').filter(|stem| stem.ends_with("cases"));
        let Some(environment) = Environment::named(stem.unwrap_or(name)) else {
            let end = format!("\\end{{{name}}}");
            self.input.at +=
                self.input.rest().find(&end).map_or(self.input.rest().len(), |at| at + end.len());
            let message = format!("unknown environment `{name}`");
            return Ok(self.unknown(start..self.input.at, ProblemKind::UnknownCommand, message));
        };
        let Environment { form, open, close, numbered, .. } = *environment;
        let mut table = Table { open, close, numbered, ..Table::new(form, 0, 0) };
        if !table.form.is_equations() {
            table.stretch = self.stretch();
        }
        let mut spelling = environment.name.to_string();
        if !matches!(environment.header, Header::Alignment) && form != TableForm::Matrix {
            spelling.extend(
                ["[t]", "[b]", "[c]"].into_iter().find(|position| self.input.take(position)),
            );
        }
        let mut alignment = None;
        match environment.header {
            Header::Nothing => {}
            Header::Fixed(fixed) => alignment = Some(fixed),
            Header::Pairs => drop(self.input.argument()?),
            Header::Alignment => {
                let option =
                    ["[l]", "[c]", "[r]"].into_iter().find(|it| self.input.take_visible(it));
                alignment =
                    option.and_then(|option| option.chars().find_map(environments::alignment));
            }
            Header::Columns => {
                // Web typesetters let an array do without a description.
                let is_described =
                    ["{", "l", "c", "r"].iter().any(|it| { self.input }.take_visible(it));
                let description = if is_described { self.input.argument()? } else { "" };
                (table.columns, table.rules_right) = environments::read_columns(description)
                    .ok_or(Fault("has an unknown kind of column"))?;
                if description.contains('{') {
                    spelling = format!("{spelling}{{{description}}}");
                }
            }
        }
        let ends = Ends { environment: true, brace: self.mode.ends.brace, ..Ends::default() };
        let cells = self.cells(&mut table, ends, stem.is_some())?;
        self.end(name)?;
        if let Some(alignment) = alignment {
            table.columns.iter_mut().for_each(|column| column.alignment = alignment);
        }
        let is_usual = form != TableForm::Substack
            && Environment::usual(&table).is_some_and(|it| it.name == spelling);
        let token = Expr::new(Kind::Table(Box::new(table)), cells);
        Ok(if is_usual { token } else { token.spelled(spelling) })
    }

    fn end(&mut self, name: &str) -> Step {
        let start = self.input.at;
        if !self.input.take_command("end") {
            return Err(UNENDED.into());
        }
        let ended = self.input.argument()?.trim();
        if ended == name {
            return Ok(());
        }
        Err(self.defined_end(ended, start).unwrap_or(UNENDED.into()))
    }

    /// Reads on from an `\end` that no table waits for.
    pub(super) fn stray_end(&mut self, start: usize) -> Step {
        let name = self.input.argument()?.trim();
        Err(self.defined_end(name, start).unwrap_or(Fault("has no matching `\\begin`").into()))
    }

    fn defined_end(&mut self, name: &str, start: usize) -> Option<Halt> {
        let definition = self.context.scope.macros.get(&format!("end {name}"))?.clone();
        Some(self.expand(&definition, start))
    }

    /// A table that is a command's argument, as in `\substack{a\\b}`.
    pub(super) fn braced_table(
        &mut self,
        form: TableForm,
        sides: Option<(char, char)>,
    ) -> Step<Expr> {
        if !self.input.take_visible("{") {
            return Err(NO_ARGUMENT.into());
        }
        let mut table = Table::new(form, 0, 0);
        if let Some((open, close)) = sides {
            (table.open, table.close) = (Some(open), Some(close));
        }
        let cells = self.cells(&mut table, Ends { brace: true, ..Ends::default() }, false)?;
        if !self.input.take("}") {
            return Err(UNCLOSED.into());
        }
        Ok(Expr::new(Kind::Table(Box::new(table)), cells))
    }

    /// Reads rows into `table`, and gives its cells.
    fn cells(&mut self, table: &mut Table, ends: Ends, has_prose: bool) -> Step<Vec<Expr>> {
        let mode = self.until(Ends { cell: table.form != TableForm::Equation, ..ends });
        let mut rows: Vec<Vec<Expr>> = Vec::new();
        loop {
            let rules = self.rules();
            if let Some(remark) = self.remark(mode)? {
                table.rows.push(TableRow { rules, ..TableRow::default() });
                rows.push(vec![remark]);
                continue;
            }
            let mut cells = Vec::new();
            self.cell(mode, &mut cells)?;
            while self.input.take("&") {
                match has_prose {
                    true => cells.push(self.prose_cell(mode)?),
                    false => self.cell(mode, &mut cells)?,
                }
            }
            let continues = self.input.take_command("\\") || self.input.take_command("cr");
            // As in TeX, `\\` after the last row does not start another.
            if !continues && !rows.is_empty() && cells.len() == 1 && cells[0].is_hole() {
                table.rules_below = rules;
                break;
            }
            let gap = if continues { heads::row_gap(&mut self.input) } else { None };
            table.rows.push(TableRow { rules, gap, omitted: 0 });
            rows.push(cells);
            if !continues {
                break;
            }
        }
        rectangle(table, rows)
    }

    /// Adds the next cell to `cells`, with any others that it reaches over.
    fn cell(&mut self, mode: Mode, cells: &mut Vec<Expr>) -> Step {
        while mode.ends.cell && self.input.peek_command() == Some("Aboxed") {
            self.input.skip_spaces();
            let mut row = Vec::new();
            self.nested(mode, |reader| reader.token(&mut row))?;
            cells.push(group(&row));
        }
        let cell = self.slot(mode)?;
        let covered = match cell.token(0).map(Expr::kind) {
            Some(Kind::Spanning(spanning)) if mode.ends.cell => usize::from(spanning.columns) - 1,
            _ => 0,
        };
        self.context.spend(covered)?;
        cells.push(cell);
        cells.resize_with(cells.len() + covered, Expr::hole);
        Ok(())
    }

    /// Reads on from `\Aboxed`. Its frame starts in the left cell and hangs over the right one.
    pub(super) fn boxed_pair(&mut self) -> Step<Expr> {
        const BODY: &str = r"\mathrlap{\boxed{#1#2}}\phantom{\kern0.34em#1}";
        if !self.input.take_visible("{") {
            return Err(NO_ARGUMENT.into());
        }
        let mode = self.until(Ends { brace: true, cell: true, ..Ends::default() });
        let left = self.slot(mode)?;
        self.input.take("&");
        let right = self.slot(mode)?;
        if !self.input.take("}") {
            return Err(UNCLOSED.into());
        }
        let template = self.context.read(BODY, Mode { template: true, ..Mode::default() })?.expr;
        let call = Expr::new(Kind::Macro("Aboxed".into()), [template, left, right]);
        Ok(call.spelled(environments::BOXED_PAIR))
    }

    /// Reads on from `\hdotsfor`.
    pub(super) fn dotted_cell(&mut self) -> Step<Expr> {
        self.input.optional()?;
        let mut spanning = heads::spanning(&mut self.input)?;
        spanning.dotted = true;
        Ok(Expr::new(Kind::Spanning(Box::new(spanning)), [Expr::symbol('…')]))
    }

    /// Reads on from `\cline`.
    fn partial_rule(&mut self) -> Option<TableRule> {
        let (first, last) = self.input.argument().ok()?.split_once('-')?;
        let column = |number: &str| number.trim().parse::<u16>().ok()?.checked_sub(1);
        Some(TableRule::Partial(column(first)?, column(last)?))
    }

    /// `\intertext`, which is a row by itself.
    fn remark(&mut self, mode: Mode) -> Step<Option<Expr>> {
        if !self.input.peek_command().is_some_and(environments::is_remark) {
            return Ok(None);
        }
        self.input.skip_spaces();
        let mut row = Vec::new();
        self.nested(mode, |reader| reader.token(&mut row))?;
        Ok(Some(group(&row)))
    }

    fn prose_cell(&mut self, mode: Mode) -> Step<Expr> {
        self.input.skip_spaces();
        let mut row = self.row(Mode { prose: true, ..mode })?;
        row.pop_if(|last| *last.kind() == Kind::Character(' '));
        Ok(Expr::new(Kind::Text(TextStyle::Plain), [group(&row)]))
    }

    /// `\arraystretch` as a percentage.
    fn stretch(&self) -> Option<u16> {
        let factor: f32 =
            crate::latex::alias(r"\arraystretch", &self.context.scope.macros)?.parse().ok()?;
        Some((100.0 * factor).clamp(0.0, 1000.0) as u16)
    }

    fn rules(&mut self) -> Vec<TableRule> {
        let mut rules = Vec::new();
        loop {
            let before = (self.input, self.comments.len());
            self.skip_to_argument();
            match self.input.command() {
                Some("hline" | "toprule" | "midrule" | "bottomrule") => {
                    rules.push(TableRule::Solid)
                }
                Some("hdashline") => rules.push(TableRule::Dashed),
                Some("cline" | "cmidrule") if let Some(rule) = self.partial_rule() => {
                    rules.push(rule)
                }
                _ => {
                    self.input = before.0;
                    self.comments.truncate(before.1);
                    return rules;
                }
            }
        }
    }
}

/// Gives `table` a column for each cell of its longest row, and fills the other rows with holes.
pub(super) fn rectangle(table: &mut Table, rows: Vec<Vec<Expr>>) -> Step<Vec<Expr>> {
    let width = rows.iter().map(Vec::len).fold(table.columns.len(), usize::max);
    if rows.iter().map(|row| width - row.len()).sum::<usize>() > MAX_OMITTED_CELLS {
        let message = format!("the rows of a table leave out more than {MAX_OMITTED_CELLS} cells");
        return Err(ConvertError::new(message).into());
    }
    for index in table.columns.len()..width {
        let rules = std::mem::take(&mut table.rules_right);
        table.columns.push(Column { alignment: table.form.alignment(index), rules });
    }
    let mut cells = Vec::with_capacity(width * rows.len());
    for (row, written) in table.rows.iter_mut().zip(rows) {
        row.omitted = width - written.len();
        cells.extend(written);
        cells.resize_with(cells.len() + row.omitted, Expr::hole);
    }
    Ok(cells)
}
