//! One line of a formula as a rewrite sees it, and further lines under it.

use std::ops::Range;

use radicand_model::{
    Caret, Class, Column, Expr, Kind, Span, Step, Table, TableForm, TableRow, group,
};

use super::formula::{class_of, is_lines, is_operand};
use super::{Change, Outcome};

/// The line of an aligned block that the selection is in, or else the whole formula.
#[derive(Clone)]
pub(super) struct Line {
    formula: Expr,
    /// The block's token and the cells that the line was joined from.
    cells: Option<(usize, Range<usize>)>,
    pub(super) expr: Expr,
    /// The selection in `expr`. For a caret it is all but a leading relation and closing marks.
    pub(super) span: Span,
}

impl Line {
    pub(super) fn around(formula: &Expr, span: &Span) -> Line {
        let cells = cells_around(formula, span);
        let mut line =
            Line { formula: formula.clone(), cells, expr: formula.clone(), span: span.clone() };
        if let Some((token, cells)) = line.cells.clone() {
            let cell = |child| formula.slot(&[Step { token, child }]).cloned();
            line.expr = group(&cells.filter_map(cell).collect::<Vec<_>>());
            line.span = line.caret(&span.start()).map_or_else(Span::default, |start| Span {
                range: start.index..start.index + span.range.len(),
                slot: start.slot,
            });
        }
        line.span = match line.expr.snap(&line.span).filter(|_| !span.range.is_empty()) {
            Some(span) if span != Span::whole(&line.expr) => span,
            _ => Span { slot: Vec::new(), range: content(&line.expr) },
        };
        line
    }

    /// A caret of the formula as one of the line, unless it is in another line.
    pub(super) fn caret(&self, caret: &Caret) -> Option<Caret> {
        let Some((token, cells)) = &self.cells else { return Some(caret.clone()) };
        let (step, rest) = caret.slot.split_first()?;
        if step.token != *token || !cells.contains(&step.child) {
            return None;
        }
        let block = self.formula.token(*token)?;
        let offset: usize = (cells.start..step.child).map(|cell| block.child(cell).width()).sum();
        let mut caret = Caret { slot: rest.to_vec(), index: caret.index };
        *caret.slot.first_mut().map_or(&mut caret.index, |step| &mut step.token) += offset;
        Some(caret)
    }

    /// The whole formula after `outcome`, and what is then to be selected.
    pub(super) fn rewritten(&self, outcome: &Outcome, adds_lines: bool) -> Option<(Expr, Span)> {
        let (new, span) = match &outcome.change {
            Change::Lines(lines) => return self.continued(lines, outcome.relation),
            Change::Replace(new) => self.replaced(new)?,
            Change::Formula(new) => (new.clone(), Span::whole(new).end().into()),
            _ => return None,
        };
        match adds_lines {
            true => self.continued(&[(new, String::new())], outcome.relation),
            false => self.put_back(&new, span),
        }
    }

    fn replaced(&self, new: &Expr) -> Option<(Expr, Span)> {
        let is_sign =
            |expr: &Expr| matches!(expr.token(0).and_then(Expr::character), Some('+' | '−'));
        // A line that starts with a sign may go on with the sum of the line above.
        let goes_on = self.cells.as_ref().is_some_and(|(_, cells)| cells.start > 0)
            && self.span.start() == Caret::default()
            && is_sign(&self.expr)
            && !self.expr.tokens().any(is_relation);
        let (expr, mut span) = self.expr.replace(&self.span, new)?;
        if !goes_on || is_sign(&expr) {
            return Some((expr, span));
        }
        match span.slot.first_mut() {
            Some(step) => step.token += 1,
            None => span.range.end += 1,
        }
        Some((group(&[Expr::symbol('+'), expr]), span))
    }

    /// The whole formula with `new` for the line, and `span` of the line as a span of that.
    pub(super) fn put_back(&self, new: &Expr, mut span: Span) -> Option<(Expr, Span)> {
        let Some((token, cells)) = self.cells.clone() else { return Some((new.clone(), span)) };
        let block = self.formula.token(token)?;
        let tokens: Vec<_> = new.tokens().cloned().collect();
        let (left, right) =
            (block.child(cells.start), self.expr.width() - block.child(cells.start).width());
        let ends_alike = tokens.len() >= right
            && self.expr.tokens().skip(left.width()).eq(&tokens[tokens.len() - right..]);
        let cut = match cells.len() {
            1 => tokens.len(),
            _ if ends_alike && !left.is_hole() => tokens.len() - right,
            _ if left.tokens().eq(tokens.iter().take(left.width())) => left.width(),
            _ => tokens.iter().position(is_relation).unwrap_or(tokens.len()),
        };
        let cuts = match cells.len() {
            3 => vec![0, cut, (cut + block.child(cells.start + 1).width()).min(tokens.len())],
            count => [0, cut][..count].to_vec(),
        };
        let ends = cuts.iter().skip(1).copied().chain([tokens.len()]);
        let parts: Vec<_> = cuts.iter().zip(ends).map(|(&start, end)| start..end).collect();
        let contents = parts.iter().map(|part| group(&tokens[part.clone()])).collect();
        let block = block.with_children(block.children().spliced(cells.clone(), contents));
        let last = span.slot.first().map_or(span.range.end, |step| step.token + 1);
        let cell = parts.iter().position(|part| last <= part.end)?;
        let offset = parts[cell].start;
        match span.slot.first_mut() {
            Some(step) => step.token -= offset,
            None if span.range.start < offset => span.range = last - offset..last - offset,
            None => span.range = span.range.start - offset..last - offset,
        }
        span.slot.insert(0, Step { token, child: cells.start + cell });
        Some((
            self.formula.splice(&Span { slot: Vec::new(), range: token..token + 1 }, &[block])?,
            span,
        ))
    }

    /// The formula with `lines` under this one, and what is then to be selected.
    fn continued(&self, lines: &[(Expr, String)], relation: char) -> Option<(Expr, Span)> {
        let (mut table, mut rows, mut at) = self.as_rows()?;
        let unlabelled = |line: &Expr| {
            let is_kept =
                |token: &&Expr| !matches!(token.kind(), Kind::Label(_) | Kind::Tag { .. });
            group(&bare(line).tokens().filter(is_kept).cloned().collect::<Vec<_>>())
        };
        let (mut previous, mut is_one_side) = (unlabelled(&self.expr), false);
        for (line, reason) in lines {
            let line = unlabelled(line);
            let mut cells = next_line(&previous, &line, relation).to_vec();
            is_one_side = cells[0].is_hole();
            if !reason.is_empty() {
                cells.extend([Expr::hole(), Expr::text(reason)]);
            }
            // An expression that stands alone takes its first step on the same line.
            if rows[at][1..].iter().all(Expr::is_hole) && cells[0].is_hole() {
                cells[0] = bare(&rows[at][0]);
                let marks = rows[at][0].tokens().skip(cells[0].width()).cloned();
                cells[1] = group(&[cells[1].clone()].into_iter().chain(marks).collect::<Vec<_>>());
                rows[at] = cells;
            } else {
                at += 1;
                rows.insert(at, cells);
                table.rows.insert(at, TableRow::default());
            }
            previous = line;
        }
        let columns = rows.iter().map(Vec::len).max()?;
        let column = |index| Column { alignment: table.form.alignment(index), rules: Vec::new() };
        table.columns = (0..columns).map(column).collect();
        for (cells, row) in rows.iter_mut().zip(&mut table.rows) {
            cells.resize_with(columns, Expr::hole);
            row.omitted = cells.iter().skip(1).rev().take_while(|cell| cell.is_hole()).count();
        }
        let token = self.cells.as_ref().map_or(0, |cells| cells.0);
        // The next rewrite is then of the new side alone, or else of the whole new line.
        let end = rows[at][1].width();
        let range = if is_one_side { content(&rows[at][1]) } else { end..end };
        let selected = Span { slot: vec![Step { token, child: at * columns + 1 }], range };
        let old = self.cells.as_ref().and_then(|_| self.formula.token(token));
        let is_aligned =
            |old: &&Expr| matches!(old.kind(), Kind::Table(old) if old.form == table.form);
        let kind = Kind::Table(Box::new(table.clone()));
        let block = old
            .filter(is_aligned)
            .map_or_else(|| Expr::leaf(kind.clone()), |old| old.with_kind(kind.clone()));
        let range = if old.is_some() { token..token + 1 } else { 0..self.formula.width() };
        let span = Span { slot: Vec::new(), range };
        Some((self.formula.splice(&span, &[block.with_children(rows.concat())])?, selected))
    }

    /// The formula as an aligned block: its shape, its rows, and which of them is this line.
    fn as_rows(&self) -> Option<(Table, Vec<Vec<Expr>>, usize)> {
        let Some((token, cells)) = &self.cells else {
            let is_block =
                |it: &Expr| matches!(it.kind(), Kind::Table(table) if is_lines(table.form));
            let row = vec![aligned(&self.expr).to_vec()];
            // A whole block is no line that another could follow.
            return (!self.expr.tokens().any(is_block))
                .then(|| (Table::new(TableForm::Aligned, 1, 2), row, 0));
        };
        let block = self.formula.token(*token)?;
        let Kind::Table(table) = block.kind() else { return None };
        let (mut table, columns) = ((**table).clone(), table.columns.len());
        let is_paired =
            matches!(table.form, TableForm::Aligned | TableForm::AlignedAt) && columns > 1;
        let row = |cells: &[Expr]| {
            if is_paired { cells.to_vec() } else { aligned(&group(cells)).to_vec() }
        };
        let rows = block.children().to_vec().chunks(columns).map(row).collect();
        if !is_paired {
            table.form = TableForm::Aligned;
        }
        Some((table, rows, cells.start / columns))
    }
}

/// The token of the aligned block that `span` is in, with the cells that make up its line.
fn cells_around(formula: &Expr, span: &Span) -> Option<(usize, Range<usize>)> {
    let step = match span.slot.first() {
        Some(step) => *step,
        // After a block its last line is meant, and from its start all of it.
        None if formula.width() == 1 && span.range.start == 1 => {
            let Kind::Table(table) = formula.kind() else { return None };
            Step { token: 0, child: formula.children().len().checked_sub(table.columns.len())? }
        }
        None => return None,
    };
    let Kind::Table(table) = formula.token(step.token)?.kind() else { return None };
    let (columns, column) = (table.columns.len(), step.child % table.columns.len());
    let together = if table.form == TableForm::EquationArray { 3 } else { 2 };
    let first = column - column % together;
    let row = step.child - column;
    is_lines(table.form).then(|| (step.token, row + first..row + columns.min(first + together)))
}

fn is_relation(token: &Expr) -> bool {
    class_of(token) == Some(Class::Relation)
}

/// The tokens of a line without a leading relation, closing punctuation, and labels at either end.
fn content(line: &Expr) -> Range<usize> {
    let is_aside = |token: &Expr| {
        use Kind::{Comment, Directive, Label, NoNumber, Tag};
        matches!(token.kind(), Label(_) | NoNumber | Tag { .. } | Comment(_) | Directive(_))
    };
    let is_mark = |token: &Expr| {
        is_aside(token) || !is_operand(token) && token.character().is_none_or(|c| ".,;".contains(c))
    };
    let end =
        (0..line.width()).rfind(|&at| !line.token(at).is_some_and(is_mark)).map_or(0, |at| at + 1);
    let leads = |token: &&Expr| is_relation(token) || is_aside(token);
    line.tokens().take(end).take_while(leads).count()..end
}

/// The line without its closing punctuation and labels.
fn bare(line: &Expr) -> Expr {
    group(&line.tokens().take(content(line).end).cloned().collect::<Vec<_>>())
}

/// A line cut before its first relation.
fn aligned(line: &Expr) -> [Expr; 2] {
    let tokens: Vec<_> = line.tokens().cloned().collect();
    let (left, right) =
        tokens.split_at(tokens.iter().position(is_relation).unwrap_or(tokens.len()));
    [group(left), group(right)]
}

/// The two cells for `line` under `previous`. If only the last side changed, it alone is written.
fn next_line(previous: &Expr, line: &Expr, relation: char) -> [Expr; 2] {
    let old: Vec<_> = previous.tokens().collect();
    let kept = old.iter().rposition(|token| is_relation(token)).map_or(0, |at| at + 1);
    let side: Vec<_> = line.tokens().skip(kept).cloned().collect();
    let is_chain = !matches!(previous.kind(), Kind::Logic | Kind::List);
    if is_chain
        && line.tokens().take(kept).eq(old[..kept].iter().copied())
        && !side.iter().any(is_relation)
    {
        return [Expr::hole(), group(&[Expr::symbol(relation), group(&side)])];
    }
    aligned(line)
}
