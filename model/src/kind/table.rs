use serde::{Deserialize, Serialize};

use super::{Kind, Length};
use crate::Expr;

/// The shape of a matrix, a list of cases, an array or an aligned block.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Table {
    /// What it is for, which decides its spacing and the style of its cells.
    pub form: TableForm,
    /// The delimiter on the left.
    pub open: Option<char>,
    /// The delimiter on the right.
    pub close: Option<char>,
    /// The columns. Every row has a cell in each.
    pub columns: Vec<Column>,
    /// The rows.
    pub rows: Vec<TableRow>,
    /// The vertical rules after the last column.
    pub rules_right: Vec<TableRule>,
    /// The horizontal rules under the last row.
    pub rules_below: Vec<TableRule>,
    /// Whether the equation takes automatic numbers: one a row, or one in all for a single equation.
    pub numbered: bool,
    /// The distance between rows as a percentage of the usual one, where the author has set it.
    #[serde(default)]
    pub stretch: Option<u16>,
}

/// The families of table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum TableForm {
    /// Centred cells in text style.
    Matrix,
    /// A matrix in script style.
    SmallMatrix,
    /// Values and their conditions, in text style.
    Cases,
    /// Values and their conditions, in display style.
    DisplayCases,
    /// Columns as the author describes them, with space at both edges.
    Array,
    /// Pairs of right- and left-aligned columns in display style, with space between pairs.
    Aligned,
    /// The same with no space between pairs.
    AlignedAt,
    /// Three columns in display style: right, centre, left.
    EquationArray,
    /// Centred lines in display style.
    Gathered,
    /// One equation over lines that run from the left to the right.
    Multiline,
    /// One equation in one cell.
    Equation,
    /// Tight lines in a script.
    Substack,
}

/// Where a cell's content stands in its column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Alignment {
    /// At the left.
    Left,
    /// In the middle.
    #[default]
    Center,
    /// At the right.
    Right,
}

/// A line between rows or columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum TableRule {
    /// Unbroken.
    Solid,
    /// Dashed.
    Dashed,
    /// Unbroken, along the columns from the first of these to the second, counted from 0.
    Partial(u16, u16),
}

/// How a cell reaches over the empty cells after it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Spanning {
    /// The most columns that it takes, with its own.
    pub columns: u8,
    /// Its alignment and the rules before it, in the place of its column's.
    pub column: Column,
    /// The rules after it.
    pub rules_right: Vec<TableRule>,
    /// Whether a line of dots fills it.
    pub dotted: bool,
}

/// One column of a table.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
pub struct Column {
    /// Where content stands.
    pub alignment: Alignment,
    /// The vertical rules before it.
    pub rules: Vec<TableRule>,
}

/// One row of a table.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
pub struct TableRow {
    /// The horizontal rules above it.
    pub rules: Vec<TableRule>,
    /// Extra space under it.
    pub gap: Option<Length>,
    /// How many cells at its end the author left out. They stay unwritten while they are empty.
    pub omitted: usize,
}

impl Table {
    /// A plain table with the delimiters and alignment that are usual for its form.
    pub fn new(form: TableForm, rows: usize, columns: usize) -> Table {
        let column = |index| Column { alignment: form.alignment(index), rules: Vec::new() };
        Table {
            form,
            open: matches!(form, TableForm::Cases | TableForm::DisplayCases).then_some('{'),
            close: None,
            columns: (0..columns).map(column).collect(),
            rows: vec![TableRow::default(); rows],
            rules_right: Vec::new(),
            rules_below: Vec::new(),
            numbered: false,
            stretch: None,
        }
    }

    /// How the cell at `index` of `token`, which has this shape, spans, and the number of columns
    /// that it takes. It never covers a cell that has content.
    pub fn span<'a>(&self, token: &'a Expr, index: usize) -> Option<(&'a Spanning, usize)> {
        let Kind::Spanning(spanning) = token.child(index).token(0)?.kind() else { return None };
        let room = self.columns.len() - index % self.columns.len();
        let following = index + 1..index + room.min(spanning.columns.into());
        Some((spanning, 1 + following.take_while(|&cell| token.child(cell).is_hole()).count()))
    }
}

impl TableForm {
    /// Whether its rows are equations, as against the entries of a matrix or a list.
    pub fn is_equations(self) -> bool {
        use TableForm::*;
        matches!(self, Aligned | AlignedAt | EquationArray | Gathered | Multiline | Equation)
    }

    /// The usual alignment of the column at `index`.
    pub fn alignment(self, index: usize) -> Alignment {
        use {Alignment::*, TableForm::*};
        match self {
            Cases | DisplayCases => Left,
            Aligned | AlignedAt => [Right, Left][index % 2],
            EquationArray => [Right, Center, Left][index % 3],
            _ => Center,
        }
    }
}
