//! Matrices, cases, arrays and aligned blocks.

use std::collections::BTreeMap;
use std::ops::Range;

use radicand_model::{
    Alignment, Class, Expr, MathStyle, Spanning, Table, TableForm, TableRow, TableRule,
};

use super::constants::MU;
use super::delimiter::covering;
use super::numbering::{Marks, has_one_number};
use super::row::Row;
use super::slot::Need;
use super::symbol::glyph_for;
use super::table_fit::{Columns, MAX_LEFT_SIDE, breaks_cells, place};
use super::token::length;
use super::{Context, Layout};
use crate::boxes::{BoxId, Content, Node};
use crate::{Path, Point, Rect};

/// `\doublerulesep`.
const RULE_SEPARATION: f32 = 0.2;

/// The look of a family of tables. Distances are in ems.
pub(super) struct Design {
    style: MathStyle,
    /// The least distance between baselines, seven tenths of which a row takes above its own.
    leading: f32,
    /// The space between rows beyond that.
    row_gap: f32,
    /// The space at the two edges.
    margin: f32,
}

impl Design {
    fn of(table: &Table, cx: &Context) -> Design {
        use {MathStyle::*, TableForm::*};
        let (style, leading, row_gap, margin) = match table.form {
            SmallMatrix => (Script, 0.86, 0.0, 0.24),
            Substack => (Script, 0.0, 0.2, 0.0),
            Cases => (Text, 1.44, 0.0, 0.0),
            DisplayCases => (Display, 1.44, 0.2, 0.0),
            Array => (Text, 1.2, 0.0, 0.5),
            Equation => (Display, 0.0, 0.0, 0.0),
            Aligned | AlignedAt | EquationArray | Gathered | Multiline => (Display, 1.2, 0.3, 0.0),
            _ => (Text, 1.2, 0.0, 0.0),
        };
        Design {
            style: if cx.is_script() { style.max(cx.style) } else { style },
            leading: leading * table.stretch.map_or(1.0, |percent| f32::from(percent) / 100.0),
            row_gap,
            margin,
        }
    }

    /// The space before the column at `index`, which is not the first.
    fn column_gap(form: TableForm, index: usize) -> f32 {
        use TableForm::*;
        match form {
            Aligned if index.is_multiple_of(2) => 2.0,
            Aligned | AlignedAt => 0.0,
            SmallMatrix | EquationArray => 0.4,
            _ => 1.0,
        }
    }
}

/// A table whose cells are set but not packed.
pub(super) struct Grid<'t> {
    pub table: &'t Table,
    /// The items of each cell, row by row.
    pub cells: Vec<Range<usize>>,
    /// The cells that span, by their indices, with the number of columns that each takes.
    pub spans: BTreeMap<usize, (&'t Spanning, usize)>,
    /// The space before each column and after the last.
    pub gaps: Vec<f32>,
    /// The number or tag of each row.
    tags: Vec<Option<BoxId>>,
}

impl Grid<'_> {
    /// Whether a cell before the one at `index` reaches over it.
    fn is_covered(&self, index: usize) -> bool {
        self.spans.range(..index).next_back().is_some_and(|(start, span)| start + span.1 > index)
    }

    /// The vertical rules of a row before `column`, which may be the one past the last.
    fn rules_before(&self, row: usize, column: usize) -> &[TableRule] {
        let count = self.table.columns.len();
        let index = row * count + column;
        let ended = self.spans.range(row * count..index).next_back();
        let ended = ended.filter(|(start, span)| *start + span.1 == index).map(|(_, span)| span.0);
        let begun = self.spans.get(&index).filter(|_| column < count).map(|span| span.0);
        // As in LaTeX, a rule belongs to the cell on its left, unless it is the first.
        match (ended, begun) {
            _ if self.is_covered(index) => &[],
            (_, Some(span)) if column == 0 || !span.column.rules.is_empty() => &span.column.rules,
            (Some(span), _) => &span.rules_right,
            _ => self.table.columns.get(column).map_or(&self.table.rules_right, |it| &it.rules),
        }
    }
}

impl Layout<'_> {
    pub(super) fn table(&mut self, row: &mut Row, token: &Expr, table: &Table, outer: &Context) {
        if token.children().is_empty() {
            let nothing = self.blank(0.0, outer);
            return self.push_atom(row, nothing, Class::Ordinary, outer);
        }
        let design = Design::of(table, outer);
        let is_fenced = table.open.or(table.close).is_some();
        let cx = &Context {
            cramped: false,
            ..if is_fenced { outer.narrowed(1.2) } else { *outer }.styled(design.style)
        };
        let first = self.items.len();
        let grid = self.grid(token, table, &design, cx);
        let body = self.arrange(&grid, &design, outer.axis(), cx);
        self.items.truncate(first);
        if !is_fenced {
            return self.push_atom(row, body, Class::Ordinary, outer);
        }
        let height = covering(self.tree[body].ascent, self.tree[body].descent, outer);
        let [open, close] =
            [table.open, table.close].map(|side| self.delimiter(side, height, outer));
        let node = self.abreast(&[open, body, close], outer);
        self.push_atom(row, node, Class::Inner, outer);
    }

    fn grid<'t>(
        &mut self,
        token: &'t Expr,
        table: &'t Table,
        design: &Design,
        cx: &Context,
    ) -> Grid<'t> {
        let count = table.columns.len();
        // An array may describe more columns than any row has, and those take no room.
        let is_used = |column: &usize| {
            let is_written = |(index, row): (usize, &TableRow)| {
                column + row.omitted < count || !token.child(index * count + column).is_hole()
            };
            self.options.placeholders || table.rows.iter().enumerate().any(is_written)
        };
        let used = (0..count).rfind(is_used).map_or(count, |last| last + 1);
        let gap = |index| match index {
            _ if index % count == 0 => design.margin,
            _ if index >= used => 0.0,
            _ => Design::column_gap(table.form, index),
        };
        let rules = table.columns.iter().map(|column| &column.rules).chain([&table.rules_right]);
        let gaps = rules.enumerate().map(|(index, rules)| {
            (gap(index) + RULE_SEPARATION * rules.len().saturating_sub(1) as f32) * cx.em
        });
        let mut grid = Grid {
            table,
            cells: Vec::with_capacity(token.children().len()),
            spans: (0..token.children().len())
                .filter_map(|index| Some((index, table.span(token, index)?)))
                .collect(),
            gaps: gaps.collect(),
            tags: Vec::new(),
        };
        let need = if table.form.is_equations() && token.children().len() > 1 {
            Need::Optional
        } else {
            Need::Required
        };
        let is_pairs = matches!(table.form, TableForm::Aligned | TableForm::AlignedAt);
        let mut outer = Marks::default();
        let mut left_side = 0.0f32;
        for index in 0..table.rows.len() {
            if index == 0 || !has_one_number(table) {
                outer = std::mem::take(&mut self.numbers.marks);
            }
            for column in 0..count {
                // amsmath starts each right half with `{}`, which spaces a relation there.
                let mut row = if is_pairs && column % 2 == 1 {
                    Row::after(Class::Ordinary)
                } else {
                    Row::default()
                };
                let mut inner = if count == 1 {
                    *cx
                } else {
                    cx.narrowed(if column > 0 { left_side / cx.em } else { 0.0 })
                };
                if !breaks_cells(table) {
                    inner.limit = f32::INFINITY;
                }
                let child = index * count + column;
                let need = if grid.is_covered(child) { Need::Optional } else { need };
                let items = self.unpacked(&mut row, token.child(child), child, need, &inner);
                if column == 0 && cx.limit.is_finite() {
                    let width = self.measure(items.clone()).natural;
                    left_side = left_side.max(if width <= MAX_LEFT_SIDE * cx.limit {
                        width
                    } else {
                        cx.em
                    });
                }
                grid.cells.push(items);
            }
            let ends_equation = index + 1 == table.rows.len() || !has_one_number(table);
            let tag =
                ends_equation.then(|| self.end_equation(Some(table), std::mem::take(&mut outer)));
            grid.tags.push(tag.flatten());
        }
        grid
    }

    /// Packs the cells and places them, with the whole centred on `axis`.
    fn arrange(&mut self, grid: &Grid, design: &Design, axis: f32, cx: &Context) -> BoxId {
        let (table, em) = (grid.table, cx.em);
        let (columns, rows) = self.pack_cells(grid, cx);
        let (mut parts, mut baselines, mut rules) =
            (Vec::with_capacity(grid.cells.len()), Vec::new(), Vec::new());
        let (mut y, mut tops) = (0.0, Vec::with_capacity(rows.len() + 1));
        for (index, (row, cells)) in table.rows.iter().zip(&rows).enumerate() {
            tops.push(y);
            y = stack_rules(&row.rules, y, &mut rules, cx);
            let mut last_baseline = 0.0;
            // A left side that is too wide for its column has a line to itself.
            let (lifted, beside) =
                cells.split_at(usize::from(columns.is_lifted(self.tree[cells[0].node].width)));
            for (first_column, line) in [(0, lifted), (lifted.len(), beside)] {
                let is_blank = line.iter().all(|cell| self.tree[cell.node].width == 0.0);
                if line.is_empty() || is_blank && !lifted.is_empty() {
                    parts.extend(
                        line.iter()
                            .map(|cell| (cell.node, Point::new(columns.width, last_baseline))),
                    );
                    continue;
                }
                let reach = |side: fn(&Node) -> f32| {
                    line.iter().map(|cell| side(&self.tree[cell.node])).fold(0.0, f32::max)
                };
                let (ascent, descent) = (reach(|node| node.ascent), reach(|node| node.descent));
                let is_first = parts.is_empty();
                // TeX lets tall rows touch. A hair of space between them is easier to read.
                let clearance = if is_first && row.rules.is_empty() || design.leading == 0.0 {
                    0.0
                } else {
                    0.1 * em
                };
                y += if is_first { 0.0 } else { design.row_gap * em }
                    + (0.7 * design.leading * em).max(ascent + clearance);
                for (column, cell) in (first_column..).zip(line) {
                    let span = grid.spans.get(&(index * cells.len() + column));
                    let sides = columns.sides(column..column + span.map_or(1, |span| span.1));
                    let alignment =
                        span.map_or(alignment(table, index, column), |it| it.0.column.alignment);
                    let width = self.tree[cell.node].width;
                    let x = place(&sides, width, alignment);
                    if span.is_some_and(|span| span.0.dotted) {
                        self.leaders(sides, x..x + width, y, &mut parts, cx);
                    }
                    parts.push((cell.node, Point::new(x, y)));
                }
                last_baseline = y + line.iter().map(|cell| cell.last_baseline).fold(0.0, f32::max);
                y += descent.max(last_baseline - y + 0.3 * design.leading * em);
            }
            baselines.push(last_baseline);
            y += row.gap.map_or(0.0, |gap| length(gap, cx));
        }
        let height = stack_rules(&table.rules_below, y, &mut rules, cx);
        tops.push(height);
        self.table_rules(grid, &columns, &rules, &tops, &mut parts, cx);
        let top =
            if table.form == TableForm::Equation { -parts[0].1.y } else { -height / 2.0 - axis };
        parts.iter_mut().for_each(|(_, at)| at.y += top);
        let content =
            if cx.alone && table.form.is_equations() { Content::Rows } else { Content::Block };
        let node = self.pack(content, &parts, cx);
        let body = &mut self.tree[node];
        (body.width, body.ascent, body.descent) =
            (columns.width, body.ascent.max(-top), body.descent.max(top + height));
        for (tag, baseline) in grid.tags.iter().zip(baselines) {
            self.numbers.show(*tag, node, top + baseline);
        }
        node
    }

    /// Continues the dots that stand at `shown` to both `sides` of their cell.
    fn leaders(
        &mut self,
        sides: Range<f32>,
        shown: Range<f32>,
        y: f32,
        parts: &mut Vec<(BoxId, Point)>,
        cx: &Context,
    ) {
        let dot = glyph_for('.', cx);
        let (width, step) = (dot.advance * cx.em, (dot.advance + 3.0 * MU) * cx.em);
        for count in 1..=((shown.start - sides.start) / step) as usize {
            let distance = count as f32 * step;
            for x in [shown.start - distance, shown.end - width + distance] {
                parts.push((self.glyph(&dot, None, Point::ZERO, cx), Point::new(x, y)));
            }
        }
    }

    /// `tops` has the y at which each row starts, and then the table's height.
    fn table_rules(
        &mut self,
        grid: &Grid,
        columns: &Columns,
        across: &[(f32, TableRule)],
        tops: &[f32],
        parts: &mut Vec<(BoxId, Point)>,
        cx: &Context,
    ) {
        let (thickness, count) = (cx.thickness(), columns.starts.len());
        let edge = |column: usize| match columns.starts.get(column) {
            Some(_) if column == 0 => 0.0,
            Some(start) => start - grid.gaps[column] / 2.0,
            None => columns.width,
        };
        let horizontal = |&(y, rule): &(f32, TableRule)| {
            let (left, right) = match rule {
                TableRule::Partial(first, last) => {
                    (edge(first.into()), edge(usize::from(last) + 1))
                }
                _ => (0.0, columns.width),
            };
            (Rect::sized(left, y, (right - left).max(0.0), thickness), rule)
        };
        let mut lines: Vec<_> = across.iter().map(horizontal).collect();
        let rows: Vec<_> = (0..grid.table.rows.len()).collect();
        for column in 0..=count {
            let rules = |row: usize| grid.rules_before(row, column);
            for run in rows.chunk_by(|&above, &below| rules(above) == rules(below)) {
                let (rules, top, bottom) = (rules(run[0]), tops[run[0]], tops[run[0] + run.len()]);
                let step = RULE_SEPARATION * cx.em;
                let span = step * rules.len().saturating_sub(1) as f32 + thickness;
                let left = match column {
                    0 => 0.0,
                    _ if column == count => columns.width - span,
                    _ => edge(column) - span / 2.0,
                };
                lines.extend(rules.iter().enumerate().map(|(place, &rule)| {
                    (Rect::sized(left + step * place as f32, top, thickness, bottom - top), rule)
                }));
            }
        }
        parts.extend(lines.into_iter().map(|(rect, rule)| match rule {
            TableRule::Dashed => {
                let core = rect.inflate(-thickness / 2.0, -thickness / 2.0);
                self.stroke(
                    &Path::polyline([core.origin(), Point::new(core.right, core.bottom)]),
                    true,
                    cx,
                )
            }
            _ => self.rule(rect, cx),
        }));
    }
}

/// Notes horizontal rules from `y` down, and returns the y under them.
fn stack_rules(
    rules: &[TableRule],
    mut y: f32,
    placed: &mut Vec<(f32, TableRule)>,
    cx: &Context,
) -> f32 {
    for (index, &rule) in rules.iter().enumerate() {
        // Partial rules take no room, so that several stand side by side.
        if matches!(rule, TableRule::Partial(..)) {
            placed.push((y, rule));
            continue;
        }
        y += if index > 0 { RULE_SEPARATION * cx.em } else { 0.0 };
        placed.push((y, rule));
        y += cx.thickness();
    }
    y
}

fn alignment(table: &Table, row: usize, column: usize) -> Alignment {
    match table.form {
        TableForm::Multiline if table.rows.len() > 1 && row == 0 => Alignment::Left,
        TableForm::Multiline if table.rows.len() > 1 && row + 1 == table.rows.len() => {
            Alignment::Right
        }
        _ => table.columns[column].alignment,
    }
}
