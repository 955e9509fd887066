//! The environments, and the column descriptions of arrays.

use radicand_model::TableForm::{self, *};
use radicand_model::{Alignment, Column, Expr, Kind, Table, TableRule};

use crate::latex::scanner::Scanner;

/// The most columns that a description may have.
const MAX_COLUMNS: usize = 1000;

/// What follows `\begin{name}`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Header {
    Nothing,
    /// The columns, as in `{l|cr}`.
    Columns,
    /// One alignment for all columns, as in `[r]`.
    Alignment,
    /// Nothing, and all columns have this alignment.
    Fixed(Alignment),
    /// The number of column pairs.
    Pairs,
}

pub(crate) struct Environment {
    pub(crate) name: &'static str,
    pub(crate) form: TableForm,
    pub(crate) open: Option<char>,
    pub(crate) close: Option<char>,
    pub(crate) header: Header,
    pub(crate) numbered: bool,
}

const fn plain(name: &'static str, form: TableForm) -> Environment {
    Environment { name, form, open: None, close: None, header: Header::Nothing, numbered: false }
}

impl Environment {
    const fn between(self, open: char, close: char) -> Environment {
        Environment { open: Some(open), close: Some(close), ..self }
    }

    const fn with(self, header: Header) -> Environment {
        Environment { header, ..self }
    }

    const fn numbered(self) -> Environment {
        Environment { numbered: true, ..self }
    }

    pub(crate) fn named(name: &str) -> Option<&'static Environment> {
        ENVIRONMENTS.iter().find(|environment| environment.name == name)
    }

    /// The environment that is written for `table` when its author chose none.
    pub(crate) fn usual(table: &Table) -> Option<&'static Environment> {
        ENVIRONMENTS.iter().find(|environment| environment.holds(table))
    }

    /// Whether the environment can say all that there is to say about `table`.
    pub(crate) fn holds(&self, table: &Table) -> bool {
        let mut columns = table.columns.iter().enumerate();
        let has_rules = !table.rules_right.is_empty()
            || table.columns.iter().any(|column| !column.rules.is_empty());
        let columns_fit = match self.header {
            Header::Columns => true,
            _ if has_rules => false,
            Header::Fixed(fixed) => columns.all(|(_, column)| column.alignment == fixed),
            Header::Alignment => {
                columns.all(|(_, column)| column.alignment == table.columns[0].alignment)
            }
            _ => columns.all(|(index, column)| column.alignment == self.form.alignment(index)),
        };
        (self.form, self.open, self.close, self.numbered)
            == (table.form, table.open, table.close, table.numbered)
            && columns_fit
            && (self.form != Equation || table.columns.len() * table.rows.len() == 1)
    }

    /// Whether LaTeX takes the environment only in the place of `\[…\]`.
    pub(crate) fn is_outermost(&self) -> bool {
        self.numbered
            || self.form == Equation
            || self
                .name
                .strip_suffix('*')
                .and_then(Environment::named)
                .is_some_and(|it| it.numbered)
    }
}

#[rustfmt::skip]
static ENVIRONMENTS: &[Environment] = &[
    plain("matrix", Matrix),
    plain("pmatrix", Matrix).between('(', ')'),
    plain("bmatrix", Matrix).between('[', ']'),
    plain("Bmatrix", Matrix).between('{', '}'),
    plain("vmatrix", Matrix).between('|', '|'),
    plain("Vmatrix", Matrix).between('‖', '‖'),
    plain("matrix*", Matrix).with(Header::Alignment),
    plain("pmatrix*", Matrix).between('(', ')').with(Header::Alignment),
    plain("bmatrix*", Matrix).between('[', ']').with(Header::Alignment),
    plain("Bmatrix*", Matrix).between('{', '}').with(Header::Alignment),
    plain("vmatrix*", Matrix).between('|', '|').with(Header::Alignment),
    plain("Vmatrix*", Matrix).between('‖', '‖').with(Header::Alignment),
    plain("smallmatrix", SmallMatrix),
    plain("smallmatrix*", SmallMatrix).with(Header::Alignment),
    plain("psmallmatrix", SmallMatrix).between('(', ')'),
    plain("bsmallmatrix", SmallMatrix).between('[', ']'),
    plain("Bsmallmatrix", SmallMatrix).between('{', '}'),
    plain("vsmallmatrix", SmallMatrix).between('|', '|'),
    plain("Vsmallmatrix", SmallMatrix).between('‖', '‖'),
    plain("psmallmatrix*", SmallMatrix).between('(', ')').with(Header::Alignment),
    plain("bsmallmatrix*", SmallMatrix).between('[', ']').with(Header::Alignment),
    plain("Bsmallmatrix*", SmallMatrix).between('{', '}').with(Header::Alignment),
    plain("vsmallmatrix*", SmallMatrix).between('|', '|').with(Header::Alignment),
    plain("Vsmallmatrix*", SmallMatrix).between('‖', '‖').with(Header::Alignment),
    Environment { open: Some('{'), ..plain("cases", Cases) },
    Environment { close: Some('}'), ..plain("rcases", Cases) },
    Environment { open: Some('{'), ..plain("dcases", DisplayCases) },
    Environment { close: Some('}'), ..plain("drcases", DisplayCases) },
    plain("array", Array).with(Header::Columns),
    plain("darray", Array).with(Header::Columns),
    plain("subarray", Substack).with(Header::Columns),
    plain("crampedsubarray", Substack).with(Header::Columns),
    plain("aligned", Aligned),
    plain("split", Aligned),
    plain("align*", Aligned),
    plain("align", Aligned).numbered(),
    plain("flalign*", Aligned),
    plain("flalign", Aligned).numbered(),
    plain("xalignat*", Aligned).with(Header::Pairs),
    plain("xalignat", Aligned).with(Header::Pairs).numbered(),
    plain("xxalignat", Aligned).with(Header::Pairs),
    plain("alignedat", AlignedAt).with(Header::Pairs),
    plain("alignat*", AlignedAt).with(Header::Pairs),
    plain("alignat", AlignedAt).with(Header::Pairs).numbered(),
    plain("eqnarray*", EquationArray),
    plain("eqnarray", EquationArray).numbered(),
    plain("gathered", Gathered),
    plain("gather*", Gathered),
    plain("gather", Gathered).numbered(),
    plain("lgathered", Gathered).with(Header::Fixed(Alignment::Left)),
    plain("rgathered", Gathered).with(Header::Fixed(Alignment::Right)),
    plain("multlined", Multiline),
    plain("multline*", Multiline),
    plain("multline", Multiline).numbered(),
    plain("equation*", Equation),
    plain("displaymath", Equation),
    plain("equation", Equation).numbered(),
];

/// Whether a command sets a line of prose between two rows.
pub(crate) fn is_remark(command: &str) -> bool {
    matches!(command, "intertext" | "shortintertext")
}

/// The columns that a description such as `l|*{2}{c}` gives, and the rules after the last.
pub(crate) fn read_columns(description: &str) -> Option<(Vec<Column>, Vec<TableRule>)> {
    let (mut columns, mut rules) = (Vec::new(), Vec::new());
    let mut input = Scanner::new(description);
    while let Some(letter) = input.next_visible() {
        let alignment = match letter {
            'l' | 'c' | 'r' => alignment(letter)?,
            'p' | 'm' | 'b' => input.argument().ok().map(|_| Alignment::Left)?,
            '|' | ':' => {
                rules.push(if letter == '|' { TableRule::Solid } else { TableRule::Dashed });
                continue;
            }
            '@' | '!' | '>' | '<' => {
                input.argument().ok()?;
                continue;
            }
            '*' => {
                let count: usize = input.argument().ok()?.trim().parse().ok()?;
                let part = input.argument().ok().filter(|part| !part.contains('*'))?;
                if count.saturating_mul(part.len().max(1)) + columns.len() + rules.len()
                    > MAX_COLUMNS
                {
                    return None;
                }
                let (more, last_rules) = read_columns(&part.repeat(count))?;
                for mut column in more {
                    column.rules.append(&mut rules);
                    columns.push(column);
                }
                rules.extend(last_rules);
                continue;
            }
            '{' | '}' | '\\' | '#' => return None,
            // MathJax passes over whatever else it finds here.
            _ => continue,
        };
        columns.push(Column { alignment, rules: std::mem::take(&mut rules) });
    }
    Some((columns, rules))
}

pub(crate) fn alignment(letter: char) -> Option<Alignment> {
    [Alignment::Left, Alignment::Center, Alignment::Right]
        .into_iter()
        .find(|it| self::letter(*it) == letter)
}

pub(crate) fn letter(alignment: Alignment) -> char {
    match alignment {
        Alignment::Left => 'l',
        Alignment::Center => 'c',
        Alignment::Right => 'r',
    }
}

/// The description of these columns and the rules after them.
pub(crate) fn write_columns(columns: &[Column], rules_right: &[TableRule]) -> String {
    let rule = |rule: &TableRule| if *rule == TableRule::Dashed { ':' } else { '|' };
    let described = (columns.iter())
        .flat_map(|column| column.rules.iter().map(rule).chain([letter(column.alignment)]));
    described.chain(rules_right.iter().map(rule)).collect()
}

/// The spelling of a call of `\Aboxed`, which holds the `&` after its own cell.
pub(crate) const BOXED_PAIR: &str = "&";

pub(crate) fn is_boxed_pair(token: &Expr) -> bool {
    matches!(token.kind(), Kind::Macro(_)) && token.spelling() == Some(BOXED_PAIR)
}
