//! The whole formula: fitted and centred in its column, or cut into pieces for a paragraph.

use std::ops::Range;

use radicand_model::Expr;

use super::elision::budget_for;
use super::lines::LINE_SKIP;
use super::numbering::Marks;
use super::row::Row;
use super::slot::Need;
use super::spacing::{FORCED_BREAK, LOOSE, NO_BREAK, WORD};
use super::{Context, Layout};
use crate::boxes::{BoxId, Content, Tree};
use crate::{FormulaOptions, Piece, Point};

/// The least space between an equation and its number, in ems.
const NUMBER_GAP: f32 = 1.0;

/// The box tree, and the pieces into which a paragraph may break it.
///
/// Most formulas fit once their outermost row is squeezed or broken. Only if one does not is it set
/// a second time, with the width handed down to fractions, roots and tables.
pub(crate) fn lay_out(expr: &Expr, options: &FormulaOptions) -> (Tree, Vec<Piece>) {
    let column = options.width.map_or(f32::INFINITY, |width| width.max(options.size));
    let mut cx = Context::new(options.size, options.display, budget_for(expr));
    loop {
        let mut layout = Layout::new(options, expr.size().min(2000) as usize);
        layout.numbers.letters = super::numbering::has_subequations(expr).then_some(0);
        let items = layout.unpacked(&mut Row::default(), expr, 0, Need::Required, &cx);
        let number = layout.end_equation(None, Marks::default());
        let numbers = layout.numbers.shown.iter().map(|shown| shown.node).chain(number);
        let margin =
            numbers.map(|node| layout.tree[node].width + NUMBER_GAP * cx.em).fold(0.0, f32::max);
        let room = (column - margin).max(column / 2.0);
        let (mut pieces, last_baseline) = match options.display {
            true => {
                let fitted = layout.fit(items, room, &cx);
                (vec![layout.piece(fitted.node, 0.0, NO_BREAK)], fitted.last_baseline)
            }
            false => (layout.pieces(items, room, &cx), 0.0),
        };
        if cx.limit.is_infinite() && pieces.iter().any(|piece| piece.width > room + 0.01) {
            cx.limit = room;
            continue;
        }
        layout.numbers.show(number, pieces[pieces.len() - 1].node, last_baseline);
        layout.finish(
            &mut pieces,
            if options.display { column } else { f32::INFINITY },
            margin,
            &cx,
        );
        return (layout.tree, pieces);
    }
}

impl Layout<'_> {
    fn piece(&self, node: BoxId, space: f32, penalty: f32) -> Piece {
        let line = &self.tree[node];
        Piece {
            node,
            width: line.width,
            ascent: line.ascent,
            descent: line.descent,
            space,
            penalty,
        }
    }

    fn pieces(&mut self, items: Range<usize>, column: f32, cx: &Context) -> Vec<Piece> {
        let mut ends = Vec::new();
        self.cut(items.clone(), 0, column, &mut ends);
        let mut start = items.start;
        let pieces = ends.into_iter().map(|end| {
            let next = self.items.get(end).filter(|_| end < items.end);
            let (space, penalty) = next.map_or((0.0, NO_BREAK), |next| (next.space, next.penalty));
            if start > items.start {
                self.items[start].join();
            }
            let node = self.line(std::mem::replace(&mut start, end)..end, column, cx);
            self.piece(node, space, penalty)
        });
        pieces.collect()
    }

    /// Cuts at outer relations and sums, and then at worse places only in parts that are long.
    fn cut(&self, items: Range<usize>, round: usize, column: f32, ends: &mut Vec<usize>) {
        const ROUNDS: [(f32, f32); 3] = [(0.0, WORD), (0.4, LOOSE), (1.0, f32::MAX)];
        let is_due = |&&(share, _): &&(f32, f32)| {
            round == 0 || self.measure(items.clone()).natural > share * column
        };
        let Some(&(_, worst)) = ROUNDS.get(round).filter(is_due) else {
            return ends.push(items.end);
        };
        let mut start = items.start;
        for end in (items.start + 1..items.end)
            .filter(|&index| self.items[index].penalty <= worst)
            .chain([items.end])
        {
            self.cut(std::mem::replace(&mut start, end)..end, round + 1, column, ends);
        }
    }

    /// Makes the root, with the pieces in place and the numbers in a `margin` at the right.
    fn finish(&mut self, pieces: &mut [Piece], column: f32, margin: f32, cx: &Context) {
        let lines = || pieces.split_inclusive(|piece| piece.penalty == FORCED_BREAK);
        let length = |line: &[Piece]| line.iter().map(|piece| piece.width + piece.space).sum();
        let body = lines().map(length).fold(0.0, f32::max);
        let width = if column.is_finite() { column.max(body + margin) } else { body + margin };
        let root = self.pack(Content::Block, &[], cx);
        for (index, line) in lines().enumerate() {
            let ascent = line.iter().map(|piece| piece.ascent).fold(cx.em, f32::max);
            let y =
                if index == 0 { 0.0 } else { self.tree[root].descent + LINE_SKIP * cx.em + ascent };
            let mut x = ((width - body) / 2.0).min(width - margin - body);
            for piece in line {
                self.adopt(root, piece.node, Point::new(x, y));
                x += piece.width + piece.space;
            }
        }
        let mut previous = f32::MIN;
        for shown in std::mem::take(&mut self.numbers.shown) {
            let boxes = self.tree.ancestors(shown.beside).chain([shown.beside]);
            let y = shown.drop + boxes.map(|id| self.tree[id].offset.y).sum::<f32>();
            // The numbers of two equations on one line stand under one another.
            let y = if (y - previous).abs() < 0.5 * cx.em { previous + 1.2 * cx.em } else { y };
            previous = y;
            self.adopt(root, shown.node, Point::new(width - self.tree[shown.node].width, y));
        }
        self.tree[root].width = width;
        if let Some(last) = pieces.last_mut() {
            last.width += width - body;
        }
        self.tree.resolve();
    }
}
