//! From places in the note to rectangles and to neighbouring places.

use std::ops::Range;

use radicand_model::Span;
use radicand_views::{Point, Rect};

use super::layout::{Cell, Line, Placed, SetFormula};
use super::{Page, Spot};
use crate::note::Position;

impl Page {
    /// The caret's line, of no width. Far outside the viewport, its height on the page is a guess.
    pub(crate) fn caret_rect(&self, spot: &Spot) -> Rect {
        let at = spot.position();
        let block = self.placed(at.block);
        let cell = block.layout.cell(at.cell);
        if let Spot::Formula { index, caret, .. } = spot
            && let Some(formula) = cell.formula(at.offset, *index)
        {
            return formula.boxes.caret_rect(caret).translate(block.formula_origin(cell, formula));
        }
        let line = &cell.lines[cell.line_of(at.offset)];
        cell.caret_rect(line, at.offset).translate(block.line_origin(line))
    }

    /// The rectangles that cover the visible part of a range.
    pub fn selection_rects(&self, range: Range<Position>) -> Vec<Rect> {
        let mut rects = Vec::new();
        let blocks = range.start.block..=range.end.block;
        for block in self.visible_blocks().iter().filter(|block| blocks.contains(&block.index)) {
            for cell in &block.layout.cells {
                let whole = Position::new(block.index, cell.index, 0);
                let bound =
                    |end: Position| match (end.block, end.cell).cmp(&(whole.block, whole.cell)) {
                        std::cmp::Ordering::Less => 0,
                        std::cmp::Ordering::Equal => end.offset,
                        std::cmp::Ordering::Greater => usize::MAX,
                    };
                let bytes = bound(range.start)..bound(range.end);
                if bytes.is_empty() {
                    continue;
                }
                for line in cell.lines_between(-block.origin.y, self.height - block.origin.y) {
                    let covered = cell.covered(line, &bytes).into_iter();
                    rects.extend(covered.map(|rect| block.on_page(line, rect)));
                }
            }
        }
        rects
    }

    /// One rectangle for each line of a part of the formula with this `index` in the icon at `at`.
    pub(crate) fn span_rects(&self, at: Position, index: usize, span: &Span) -> Vec<Rect> {
        let block = self.placed(at.block);
        let cell = block.layout.cell(at.cell);
        let Some(formula) = cell.formula(at.offset, index) else { return Vec::new() };
        let rects = formula.boxes.span_rects(span).into_iter();
        rects
            .map(|rect| block.on_page(&cell.lines[formula.line], rect.translate(formula.origin)))
            .collect()
    }

    /// The first and the last position on the line of `at`.
    pub(crate) fn line_range(&self, at: Position) -> Range<Position> {
        let layout = self.placed(at.block).layout;
        let cell = layout.cell(at.cell);
        let line = &cell.lines[cell.line_of(at.offset)];
        at.with_offset(line.start)..at.with_offset(line.end.max(at.offset.min(cell.length)))
    }

    /// The place above `spot` that is nearest to `x`, unless `spot` is on the first line.
    pub(crate) fn above(&self, spot: &Spot, x: f32) -> Option<Spot> {
        self.vertically(spot, x, -1)
    }

    /// The place below `spot` that is nearest to `x`, unless `spot` is on the last line.
    pub(crate) fn below(&self, spot: &Spot, x: f32) -> Option<Spot> {
        self.vertically(spot, x, 1)
    }

    fn vertically(&self, spot: &Spot, x: f32, step: isize) -> Option<Spot> {
        let at = spot.position();
        let block = self.placed(at.block);
        let cell = block.layout.cell(at.cell);
        let mut line = cell.line_of(at.offset);
        if let Spot::Formula { index, caret, .. } = spot
            && let Some(formula) = cell.formula(at.offset, *index)
        {
            let (boxes, inner_x) = (&formula.boxes, x - block.formula_origin(cell, formula).x);
            let inner = if step < 0 {
                boxes.caret_above(caret, inner_x)
            } else {
                boxes.caret_below(caret, inner_x)
            };
            if let Some(caret) = inner {
                return Some(Spot::Formula { at, index: *index, caret });
            }
            if let Some(next) =
                index.checked_add_signed(step).and_then(|i| cell.formula(at.offset, i))
            {
                return Some(block.enter(cell, next, x, step));
            }
            line = cell.line_at(boxes.caret_rect(caret).center().y + formula.origin.y);
        }
        if let Some(next) = line.checked_add_signed(step).and_then(|line| cell.lines.get(line)) {
            return Some(block.land(cell, next, x, step));
        }
        let further = |index: &usize| {
            index.checked_add_signed(step).filter(|&it| it < self.note().block_count())
        };
        let mut blocks = std::iter::successors(further(&at.block), further);
        let block = self.placed(blocks.find(|&index| !self.layout(index).is_hidden)?);
        let cell = block.cell_at(x);
        let line = if step < 0 { cell.lines.last() } else { cell.lines.first() }?;
        Some(block.land(cell, line, x, step))
    }
}

impl Placed {
    /// Where a vertical move ends on `line`: inside its display formula or embed, if it has one.
    fn land(&self, cell: &Cell, line: &Line, x: f32, step: isize) -> Spot {
        let mut formulas =
            cell.formulas.iter().filter(|f| line.is_display && f.offset == line.start);
        match if step < 0 { formulas.next_back() } else { formulas.next() } {
            Some(formula) => self.enter(cell, formula, x, step),
            None => {
                let offset = cell.offset_at(line, x - self.line_origin(line).x);
                Spot::Prose(Position::new(self.index, cell.index, offset))
            }
        }
    }

    fn enter(&self, cell: &Cell, formula: &SetFormula, x: f32, step: isize) -> Spot {
        let bounds = formula.boxes.bounds();
        let y = if step < 0 { bounds.bottom } else { bounds.top };
        let caret = formula.boxes.caret_at(Point::new(x - self.formula_origin(cell, formula).x, y));
        Spot::Formula {
            at: Position::new(self.index, cell.index, formula.offset),
            index: formula.index,
            caret,
        }
    }
}
