//! Matrices, and arrays of equations with their points of alignment and their numbers.

use radicand_icons::ProblemKind;
use radicand_model::{Alignment, Expr, Kind, Table, TableForm, group};

use super::{Read, Reader, find, grouped, parts, property};
use crate::notation::xml::Element;

/// In an array of equations, these start the next column and the line's number.
pub(super) const ALIGNMENT: char = '&';
pub(super) const NUMBER: char = '#';

/// How many empty cells may be added to make the rows of a table equally long.
const MAX_ADDED_CELLS: usize = 100_000;

/// What stands for one of the two marks until its line is divided.
pub(super) fn mark(character: char) -> Expr {
    Expr::leaf(Kind::Character(character))
}

/// `content` as a list of cases, if it is an array of equations after a lone brace.
pub(super) fn as_cases(content: Expr, open: Option<char>, close: Option<char>) -> Expr {
    match content.kind() {
        Kind::Table(table)
            if (open, close) == (Some('{'), None)
                && table.form.is_equations()
                && table.columns.len() <= 2
                && !continues_equations(&content, table) =>
        {
            let cases = Table::new(TableForm::Cases, table.rows.len(), table.columns.len());
            content.with_kind(Kind::Table(Box::new(Table { open: None, ..cases })))
        }
        _ => content,
    }
}

/// Whether the second column starts with a relation, as in a system of equations.
fn continues_equations(token: &Expr, table: &Table) -> bool {
    let first = token.children().get(1).filter(|_| table.columns.len() > 1);
    matches!(
        first.and_then(|cell| cell.token(0)).map(Expr::kind),
        Some(Kind::Symbol(symbol)) if symbol.class == radicand_model::Class::Relation
    )
}

impl Reader {
    pub(super) fn matrix(&mut self, object: &Element) -> Read<Expr> {
        let mut rows = Vec::new();
        for row in parts(object, "mr") {
            rows.push(parts(row, "e").into_iter().map(|it| self.slot(it)).collect::<Read<_>>()?);
        }
        let token = self.table(object, TableForm::Matrix, rows);
        let Kind::Table(table) = token.kind() else { return Ok(token) };
        let mut table = table.clone();
        let groups = parts(object, "mPr").first().and_then(|it| find(it, "mcs"));
        let alignments = groups.into_iter().flat_map(Element::children).flat_map(|columns| {
            let alignment = match property(columns, "mcJc") {
                Some("left") => Alignment::Left,
                Some("right") => Alignment::Right,
                _ => Alignment::Center,
            };
            let count = property(columns, "count").and_then(|count| count.parse().ok());
            std::iter::repeat_n(alignment, count.unwrap_or(1))
        });
        table.columns.iter_mut().zip(alignments).for_each(|(column, it)| column.alignment = it);
        let is_like = |form: &TableForm| {
            let mut columns = table.columns.iter().enumerate();
            columns.all(|(index, column)| column.alignment == form.alignment(index))
        };
        let form = [TableForm::Matrix, TableForm::Aligned].into_iter().find(is_like);
        table.form = form.unwrap_or(TableForm::Array);
        Ok(token.with_kind(Kind::Table(table)))
    }

    /// Equations one under another, or the equation itself if there is one with no columns.
    pub(super) fn lines(&mut self, lines: Vec<&Element>) -> Read<Expr> {
        let mut rows: Vec<Vec<Expr>> = Vec::new();
        for line in &lines {
            let tokens = self.tokens(true, |reader, row| reader.row(line, row))?;
            let mut sides = tokens.splitn(2, |token| *token == mark(NUMBER));
            let cells = sides.next().unwrap_or_default().split(|token| *token == mark(ALIGNMENT));
            let mut cells = cells.map(|cell| grouped(cell.to_vec())).collect::<Read<Vec<_>>>()?;
            if let Some((number, last)) = sides.next().zip(cells.last_mut()) {
                *last = group(&[last.clone(), tag(number)?]);
            }
            rows.push(cells);
        }
        let is_aligned = rows.iter().any(|row| row.len() > 1);
        Ok(match (&mut rows[..], lines.first()) {
            (_, None) => Expr::hole(),
            ([row], _) if !is_aligned => row.remove(0),
            (_, Some(first)) if is_aligned => self.table(first, TableForm::Aligned, rows),
            (_, Some(first)) => self.table(first, TableForm::Gathered, rows),
        })
    }

    fn table(&mut self, place: &Element, form: TableForm, mut rows: Vec<Vec<Expr>>) -> Expr {
        let mut width = rows.iter().map(Vec::len).max().unwrap_or(0).max(1);
        if rows.iter().map(|row| width - row.len()).sum::<usize>() > MAX_ADDED_CELLS {
            let message = format!(
                "the rows leave out more than {MAX_ADDED_CELLS} cells, so each is set as one"
            );
            self.report(place, ProblemKind::Syntax, message);
            (rows, width) = (rows.iter().map(|row| vec![group(row)]).collect(), 1);
        }
        rows.iter_mut().for_each(|row| row.resize_with(width, Expr::hole));
        Expr::new(Kind::Table(Box::new(Table::new(form, rows.len().max(1), width))), rows.concat())
    }
}

fn tag(number: &[Expr]) -> Read<Expr> {
    let is_mark = |token: &&Expr| matches!(token.kind(), Kind::Character(_));
    let number = grouped(number.iter().filter(|token| !is_mark(token)).cloned().collect())?;
    let bracketed =
        matches!(number.kind(), Kind::Brackets(it) if it.characters() == Some(('(', ')')));
    let inner = if bracketed { number.child(0) } else { &number };
    let text = inner.tokens().map(Expr::character).collect::<Option<String>>();
    let content = text.map_or_else(|| inner.clone(), |text| Expr::text(&text));
    Ok(Expr::new(Kind::Tag { bracketed }, [content]))
}
