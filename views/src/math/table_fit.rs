//! Shares a width among the columns of a table.

use std::ops::Range;

use radicand_model::{Alignment, Table, TableForm};

use super::context::NARROWEST;
use super::lines::{Fitted, Measure};
use super::table::Grid;
use super::{Context, Layout};

/// In a block that is too wide, a left side beyond this share of the width gets a line to itself.
pub(super) const MAX_LEFT_SIDE: f32 = 0.3;

/// How far the first and last lines of a `multline` stick out from each other, in ems.
const MULTILINE_STAGGER: f32 = 3.0;

pub(super) struct Columns {
    pub starts: Vec<f32>,
    widths: Vec<f32>,
    /// The width of the whole table.
    pub width: f32,
    lifts: bool,
}

impl Columns {
    /// Whether a first cell of this width stands above the rest of its row.
    pub fn is_lifted(&self, width: f32) -> bool {
        self.lifts && width > self.widths[0] + 0.01
    }

    /// Where these columns start and end.
    pub fn sides(&self, columns: Range<usize>) -> Range<f32> {
        self.starts[columns.start]..self.starts[columns.end - 1] + self.widths[columns.end - 1]
    }
}

/// The x of a cell of `width` between `sides`.
pub(super) fn place(sides: &Range<f32>, width: f32, alignment: Alignment) -> f32 {
    let slack = (sides.end - sides.start - width).max(0.0);
    sides.start
        + match alignment {
            Alignment::Left => 0.0,
            Alignment::Center => slack / 2.0,
            Alignment::Right => slack,
        }
}

/// Whether cells may break into lines. Those of a matrix would no longer read as one.
pub(super) fn breaks_cells(table: &Table) -> bool {
    let is_text =
        matches!(table.form, TableForm::Cases | TableForm::DisplayCases | TableForm::Array);
    table.form.is_equations() || is_text && table.columns.len() <= 3 || table.columns.len() == 1
}

impl Layout<'_> {
    /// The columns, and the packed cells of each row.
    pub(super) fn pack_cells(&mut self, grid: &Grid, cx: &Context) -> (Columns, Vec<Vec<Fitted>>) {
        let count = grid.table.columns.len();
        let (limits, left_side) = self.column_limits(grid, cx);
        let mut widths = vec![0.0f32; count];
        let mut widest_lifted = 0.0f32;
        let mut rows: Vec<Vec<Fitted>> = Vec::with_capacity(grid.table.rows.len());
        for (index, cells) in grid.cells.chunks(count).enumerate() {
            let row = cells.iter().enumerate().map(|(column, items)| {
                if grid.spans.contains_key(&(index * count + column)) {
                    return self.fit(items.clone(), cx.limit, cx);
                }
                let is_lifted = column == 0
                    && left_side.is_some_and(|most| self.measure(items.clone()).natural > most);
                let cell =
                    self.fit(items.clone(), if is_lifted { cx.limit } else { limits[column] }, cx);
                let widest = if is_lifted { &mut widest_lifted } else { &mut widths[column] };
                *widest = widest.max(self.tree[cell.node].width);
                cell
            });
            rows.push(row.collect());
        }
        // As in TeX, the last of its columns grows for a cell that is wider than they are together.
        for (index, &(_, taken)) in &grid.spans {
            let (first, end) = (index % count, index % count + taken);
            let room: f32 = widths[first..end].iter().chain(&grid.gaps[first + 1..end]).sum();
            widths[end - 1] += (self.tree[rows[index / count][first].node].width - room).max(0.0);
        }
        if left_side.is_some() {
            widths[0] = widths[0].max(cx.em);
        }
        if grid.table.form == TableForm::Multiline && rows.len() > 1 {
            let column = self.options.width.filter(|_| cx.alone).unwrap_or(f32::INFINITY);
            let room =
                (cx.limit.min(column - 2.0 * MULTILINE_STAGGER * cx.em) - widths[0]).max(0.0);
            widths[0] += room.min(MULTILINE_STAGGER * cx.em);
        }
        let mut x = 0.0;
        let start = |(gap, width): (&f32, &f32)| {
            x += gap + width;
            x - width
        };
        let starts = grid.gaps.iter().zip(&widths).map(start).collect();
        let width = (x + grid.gaps[count]).max(widest_lifted);
        (Columns { starts, widths, width, lifts: left_side.is_some() }, rows)
    }

    /// The width that each column must keep to, and that beyond which a left side is lifted.
    fn column_limits(&self, grid: &Grid, cx: &Context) -> (Vec<f32>, Option<f32>) {
        let count = grid.table.columns.len();
        let unlimited = (vec![f32::INFINITY; count], None);
        if cx.limit.is_infinite() {
            return unlimited;
        }
        let measures: Vec<Measure> =
            grid.cells.iter().map(|items| self.measure(items.clone())).collect();
        let column = |index: usize| measures.iter().skip(index).step_by(count);
        let widest = |width: fn(&Measure) -> f32| {
            (0..count).map(|index| column(index).map(width).fold(0.0, f32::max)).collect::<Vec<_>>()
        };
        let (mut natural, squeezed) =
            (widest(|cell| cell.natural), widest(|cell| cell.natural - cell.shrink));
        let room = cx.limit - grid.gaps.iter().sum::<f32>();
        let (most, least) = (natural.iter().sum::<f32>(), squeezed.iter().sum::<f32>());
        if most <= room {
            return unlimited;
        }
        if least <= room {
            let share = (most - room) / (most - least);
            return (
                natural
                    .iter()
                    .zip(&squeezed)
                    .map(|(most, least)| most - share * (most - least))
                    .collect(),
                None,
            );
        }
        if !breaks_cells(grid.table) {
            return unlimited;
        }
        let has_sides = grid.table.form.is_equations() && count > 1;
        let left_side =
            Some(MAX_LEFT_SIDE * cx.limit).filter(|&most| has_sides && natural[0] > most);
        if let Some(most) = left_side {
            natural[0] = column(0)
                .map(|cell| cell.natural)
                .filter(|&width| width <= most)
                .fold(cx.em, f32::max);
        }
        let cap = level(&natural, room).max(NARROWEST * cx.em);
        (vec![cap; count], left_side)
    }
}

/// The greatest width such that the columns fit `room` when none is wider than that.
fn level(widths: &[f32], mut room: f32) -> f32 {
    let mut widths = widths.to_vec();
    widths.sort_by(f32::total_cmp);
    for (index, width) in widths.iter().enumerate() {
        let share = room / (widths.len() - index) as f32;
        if *width > share {
            return share;
        }
        room -= width;
    }
    f32::INFINITY
}
