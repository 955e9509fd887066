//! Tables as data. A heading that is a name defines its column as a list, and a heading with a
//! formula fills its column, row by row.

use std::ops::Range;

use radicand_algebra::{Algebra, Definitions, Error, Task};
use radicand_icons::Scope;
use radicand_icons::editor::Edit;
use radicand_icons::note::{BlockKind, Formula, Icon, Note, Position, Text};
use radicand_model::{Expr, Kind, Meaning, Registry, Span, flatten, group};

use crate::definitions::Definition;
use crate::environment::Environment;
use crate::headings::{Cell, Heading, with_unit};
use crate::ledger::{Ledger, formulas_in};

/// The attribute of a heading's formula whose column is computed.
pub(crate) const COMPUTED: &str = "column";

/// The most rows of a table that is read as data.
const MAX_ROWS: usize = 2_000;

/// The digits of a plain number in a cell.
const CELL_DIGITS: u32 = 4;

/// Functions of a whole column, as against those of each of its entries.
const SUMMARIES: [&str; 10] =
    ["mean", "median", "Var", "SD", "pvariance", "pstdev", "total", "count", "min", "max"];

/// How a definition stands in a table.
#[derive(Clone, PartialEq)]
pub(crate) struct Column {
    pub cell: usize,
    /// For a computed column, the rows that have all their data, counted from the heading.
    pub computed_rows: Option<Vec<usize>>,
    pub unit: Option<Expr>,
}

pub(crate) fn is_heading(note: &Note, block: usize) -> bool {
    matches!(note.block(block).kind(), BlockKind::TableRow { header: true, .. })
}

/// The columns of the tables that start in these blocks: those of data, then the computed ones.
pub(crate) fn all_in(
    note: &Note,
    blocks: Range<usize>,
    algebra: &Algebra,
) -> Vec<(Position, Definition)> {
    blocks
        .filter(|&block| is_heading(note, block))
        .flat_map(|block| of_table(note, block, algebra))
        .collect()
}

fn of_table(note: &Note, start: usize, algebra: &Algebra) -> Vec<(Position, Definition)> {
    let texts = note.block(start).cells();
    let headings: Vec<_> = texts
        .iter()
        .enumerate()
        .filter_map(|(cell, text)| Some((cell, Heading::of(text, algebra)?)))
        .collect();
    let rows = if headings.is_empty() { 0..0 } else { 1..note.table_around(start).len() };
    if rows.is_empty() || rows.len() > MAX_ROWS {
        return Vec::new();
    }
    let (mut data, mut computed) = (Vec::new(), Vec::new());
    for (cell, Heading { name, formula, unit }) in headings {
        let read =
            |row: usize| note.block(start + row).cells().get(cell).map_or(Cell::Empty, Cell::of);
        let cells: Vec<_> = rows.clone().map(read).collect();
        let is_empty = cells.iter().all(|it| matches!(it, Cell::Empty));
        let place = |offset| Position::new(start, cell, offset);
        let is_marked =
            |offset| note.formula(place(offset)).is_some_and(|it| it.attribute(COMPUTED).is_some());
        match (formula, name) {
            (Some((offset, body)), name) if is_empty || is_marked(offset) => {
                computed.push((place(offset), name, body, unit))
            }
            (_, Some(name)) if !is_empty && !cells.iter().any(|it| matches!(it, Cell::Other)) => {
                data.push((cell, name, cells, unit))
            }
            _ => {}
        }
    }
    let is_whole =
        |row: &usize| data.iter().all(|column| matches!(column.2[row - 1], Cell::Number(_)));
    let whole: Vec<_> = rows.filter(is_whole).collect();
    if data.is_empty() || whole.is_empty() {
        return Vec::new();
    }
    let data = data.into_iter().map(|(cell, name, cells, unit)| {
        let entry = |row: &usize| match &cells[row - 1] {
            Cell::Number(number) => Some(with_unit(number, unit.as_ref())),
            _ => None,
        };
        let body = tuple(whole.iter().filter_map(entry).collect());
        let column = Some(Column { cell, computed_rows: None, unit });
        (
            Position::new(start, 0, 0),
            Definition { name, parameters: None, body, span: Span::default(), column },
        )
    });
    let computed = computed.into_iter().map(|(at, name, body, unit)| {
        let span = note.formula(at).map(|formula| Span::whole(formula.expr())).unwrap_or_default();
        let column = Some(Column { cell: at.cell, computed_rows: Some(whole.clone()), unit });
        (
            at,
            Definition {
                name: name.unwrap_or_else(Expr::hole),
                parameters: None,
                body,
                span,
                column,
            },
        )
    });
    data.chain(computed).collect()
}

fn tuple(items: Vec<Expr>) -> Expr {
    Meaning::Enclosed('(', items, ')').into()
}

fn entries(list: &Expr) -> Option<Vec<Expr>> {
    match list.meaning() {
        Meaning::Enclosed('(' | '[', items, _) => Some(items),
        _ => None,
    }
}

/// `expr` with its values for each row of the columns that it uses, if it uses any. A summary such
/// as `mean(x)` or `x̄` is that of the whole column.
pub fn by_rows(
    expr: &Expr,
    definitions: &Definitions,
    algebra: &Algebra,
) -> Option<Result<Vec<Expr>, Error>> {
    let expr = with_summaries(
        &algebra.interpreted(expr).unwrap_or_else(|| expr.clone()),
        definitions,
        algebra,
    );
    let column = |name: Expr| Some((entries(definitions.value(&name)?)?, name));
    let columns: Vec<_> = algebra.variables_in(&expr).into_iter().filter_map(column).collect();
    let count = columns.first()?.0.len();
    if columns.iter().any(|(entries, _)| entries.len() != count) {
        return Some(Err(Error::Undefined("the columns have different numbers of rows".into())));
    }
    let mut values = definitions.clone();
    let row = |row: usize| {
        columns.iter().for_each(|(entries, name)| values.define(name, &entries[row]));
        algebra.substitute(&expr, &values)
    };
    Some((0..count).map(row).collect())
}

fn with_summaries(expr: &Expr, definitions: &Definitions, algebra: &Algebra) -> Expr {
    let is_summary = match expr.kind() {
        Kind::Accent { mark: '\u{304}' | '\u{305}' | '¯', .. } | Kind::Line { below: false } => {
            true
        }
        Kind::Application | Kind::Named(_) => {
            matches!(algebra.names.meaning(expr), Meaning::Call(name, list) if list.len() == 1 && SUMMARIES.contains(&&*name))
        }
        _ => false,
    };
    let value = || {
        let posed = algebra.substitute(expr, definitions).ok().filter(|posed| posed != expr)?;
        let plain = || algebra.run(Task::Evaluate, &posed).map(|outcome| outcome.result);
        algebra.interpreted_value(expr, &posed).unwrap_or_else(plain).ok()
    };
    match is_summary.then(value).flatten() {
        Some(value) => Expr::new(Kind::Group, [value.bracketed()]),
        None if expr.children().is_empty() => expr.clone(),
        None => expr.with_children(
            expr.children()
                .iter()
                .map(|it| with_summaries(it, definitions, algebra))
                .collect::<Vec<_>>(),
        ),
    }
}

/// The list that a computed column stands for. `value` gives that of one row's expression.
pub(crate) fn computed_value(
    body: &Expr,
    rows: usize,
    definitions: &Definitions,
    algebra: &Algebra,
    value: impl Fn(&Expr) -> Result<Expr, String>,
) -> Result<Expr, String> {
    let posed = by_rows(body, definitions, algebra)
        .unwrap_or_else(|| Ok(vec![algebra.substitute(body, definitions)?; rows]));
    let posed = posed.map_err(|error| error.to_string())?;
    if let Some(name) =
        posed.first().and_then(|first| algebra.variables_in(first).into_iter().next())
    {
        return Err(format!("{} has no value", Scope::new(algebra.registry()).show(&name)));
    }
    let in_row = |(row, posed): (usize, &Expr)| {
        value(posed).map_err(|why| format!("in row {}, {why}", row + 1))
    };
    match posed.len() == rows {
        true => Ok(tuple(posed.iter().enumerate().map(in_row).collect::<Result<_, _>>()?)),
        false => Err("it uses a column with another number of rows".into()),
    }
}

/// What the cells of a computed column show, given its `value`.
pub(crate) fn shown(
    column: &Column,
    value: &Expr,
    environment: Environment,
) -> Result<Vec<Expr>, String> {
    let mut algebra = environment.showing(None)?;
    let one = column.unit.as_ref().map(|unit| group(&[Expr::symbol('1'), unit.clone()]));
    algebra.options.unit = one.map(|one| environment.apply(&one)).transpose()?;
    algebra.options.digits = algebra.options.figures.unwrap_or(CELL_DIGITS);
    let cell = |entry: &Expr| {
        let outcome = environment
            .run(&algebra, Task::Approximate, entry)
            .map_err(|error| error.to_string())?;
        let mut tokens = flatten(&outcome.result);
        if column.unit.is_some() {
            let space = tokens.iter().rposition(|token| matches!(token.kind(), Kind::Space(_)));
            tokens.truncate(space.unwrap_or(tokens.len() - 1));
        }
        Ok(group(&tokens).bare())
    };
    entries(value).unwrap_or_else(|| vec![value.bare()]).iter().map(cell).collect()
}

/// The computed column whose heading is at the environment's place, with its numbers.
pub(crate) fn numbers<'a>(
    environment: Environment<'a>,
) -> Option<(&'a Column, Result<Vec<Expr>, String>)> {
    let Environment { ledger, at, haste, .. } = environment;
    let (index, column) =
        ledger.made_at(at).find_map(|(index, it)| Some((index, it.computed_column()?)))?;
    let value = Environment { haste, ..ledger.before(at.after_icon()) }.value(index);
    Some((column, value.and_then(|value| shown(column, &value, environment))))
}

/// Fills the computed column whose heading is at the environment's place, with `?` if it has no values.
pub(crate) fn fill(note: &mut Note, environment: Environment) {
    let at = environment.at;
    let (Some(heading), Some((column, numbers))) =
        (note.formula(at).cloned(), numbers(environment))
    else {
        return;
    };
    let is_marked = heading.attribute(COMPUTED).is_some();
    // An empty column may be waiting for its author, so it is taken only when it can be filled.
    if environment.has_given_up() || !is_marked && numbers.is_err() {
        return;
    }
    if !is_marked {
        note.replace_icon(at, heading.with_attribute(COMPUTED, Some("")));
    }
    let rows = column.computed_rows.as_deref().unwrap_or_default();
    for block in note.table_around(at.block).skip(1) {
        let text = match (rows.binary_search(&(block - at.block)), &numbers) {
            (Err(_), _) => Text::default(),
            (Ok(row), Ok(numbers)) => numbers.get(row).map(as_text).unwrap_or_default(),
            (Ok(_), Err(_)) => Text::from("?"),
        };
        let shows_it = |old: &Text| {
            let formulas =
                |text| Text::icons(text).filter_map(|(_, icon)| icon.formula().map(Formula::expr));
            old.as_str() == text.as_str()
                && formulas(old).zip(formulas(&text)).all(|(a, b)| a.is_alike(b))
        };
        if note.block(block).cells().get(column.cell).is_some_and(|old| !shows_it(old)) {
            note.set_block(block, note.block(block).with_cell(column.cell, text));
        }
    }
}

/// The heading of the computed column into one of whose cells the user has written.
pub(crate) fn edited_column<'a>(edit: &Edit<'a>) -> Option<(Position, &'a Formula)> {
    let (block, table) = (edit.changed.start, edit.after.table_around(edit.changed.start));
    let is_one_row = edit.changed.len() == 1 && edit.replaced.len() == 1 && table.start < block;
    let cells = is_one_row
        .then(|| edit.before.block(block).cells().iter().zip(edit.after.block(block).cells()))?;
    let (cell, _) = cells.enumerate().find(|(_, (old, new))| old != new && !new.is_empty())?;
    formulas_in(edit.after, table.start..table.start + 1)
        .find(|(at, it)| at.cell == cell && it.attribute(COMPUTED).is_some())
}

/// A decimal as plain text, and anything else as a formula.
fn as_text(number: &Expr) -> Text {
    let character = |token: &Expr| match token.character()? {
        '−' => Some("-".to_owned()),
        '±' => Some(" ± ".to_owned()),
        digit @ ('0'..='9' | '.') => Some(digit.into()),
        _ => None,
    };
    match number.tokens().map(character).collect::<Option<String>>() {
        Some(text) => Text::from(text.as_str()),
        None => Text::from(Icon::from(Formula::new(number.clone(), false))),
    }
}

/// The names of the columns of the table that `block` is a row of, each after the index of its cell.
pub fn column_names(note: &Note, block: usize, registry: &Registry) -> Vec<(usize, Expr)> {
    let (table, ledger) = (note.table_around(block), Ledger::of(note, registry));
    let named = |(_, it): (Position, Definition)| {
        Some((it.column?.cell, if it.name.is_hole() { it.body } else { it.name }))
    };
    let mut names: Vec<_> =
        all_in(note, table, &ledger.algebra).into_iter().filter_map(named).collect();
    names.sort_by_key(|it| it.0);
    names
}
