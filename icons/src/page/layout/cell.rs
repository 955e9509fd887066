//! One text of a block in lines, and what is where in it.

use std::ops::Range;

use radicand_views::{Point, Rect};

use super::SetFormula;
use super::item::{Content, Item};
use super::lines::{ASCENT, DESCENT};
use crate::page::EmbedLayout;

#[derive(Default)]
pub(in crate::page) struct Line {
    pub items: Range<usize>,
    /// The first and the last offset whose caret is on this line.
    pub start: usize,
    pub end: usize,
    pub left: f32,
    pub top: f32,
    pub baseline: f32,
    pub bottom: f32,
    /// How far it can be scrolled sideways.
    pub overflow: f32,
    pub is_display: bool,
}

pub(in crate::page) struct SetEmbed {
    pub offset: usize,
    pub origin: Point,
    pub layout: Box<dyn EmbedLayout>,
}

/// It always has a line.
#[derive(Default)]
pub(in crate::page) struct Cell {
    pub index: usize,
    pub left: f32,
    pub right: f32,
    /// The size of its text, and the length of that in bytes.
    pub size: f32,
    pub length: usize,
    pub is_backwards: bool,
    pub lines: Vec<Line>,
    /// In reading order.
    pub items: Vec<Item>,
    pub formulas: Vec<SetFormula>,
    pub embeds: Vec<SetEmbed>,
}

impl Cell {
    pub fn new(index: usize, sides: Range<f32>, size: f32) -> Cell {
        Cell { index, left: sides.start, right: sides.end, size, ..Cell::default() }
    }

    pub fn bottom(&self) -> f32 {
        self.lines[self.lines.len() - 1].bottom
    }

    pub fn formula(&self, offset: usize, index: usize) -> Option<&SetFormula> {
        let found = self.formulas.binary_search_by_key(&(offset, index), |f| (f.offset, f.index));
        found.ok().map(|found| &self.formulas[found])
    }

    /// The line that shows the caret at `offset`. Just before a display, that is the line of the
    /// prose to which typing there would add.
    pub fn line_of(&self, offset: usize) -> usize {
        let line = self.lines.partition_point(|line| line.start <= offset).saturating_sub(1);
        let ends_previous =
            line > 0 && self.lines[line].is_display && self.lines[line - 1].end == offset;
        line - usize::from(ends_previous)
    }

    pub fn line_at(&self, y: f32) -> usize {
        self.lines.partition_point(|line| line.bottom < y).min(self.lines.len() - 1)
    }

    pub fn lines_between(&self, top: f32, bottom: f32) -> &[Line] {
        let lines = &self.lines[self.lines.partition_point(|line| line.bottom <= top)..];
        &lines[..lines.partition_point(|line| line.top < bottom)]
    }

    pub fn items_of(&self, line: &Line) -> &[Item] {
        &self.items[line.items.clone()]
    }

    pub fn item_at(&self, line: &Line, x: f32) -> Option<&Item> {
        self.items_of(line).iter().find(|item| item.x <= x && x < item.right())
    }

    pub fn caret_rect(&self, line: &Line, offset: usize) -> Rect {
        let items = self.items_of(line);
        let item = items.iter().find(|item| offset < item.range.end).or(items.last());
        let x = item.map_or(line.left, |item| item.x_at(offset));
        let (ascent, descent) = ((ASCENT + 0.14) * self.size, (DESCENT + 0.04) * self.size);
        let display = items.iter().find(|item| item.is_display());
        let (ascent, descent) =
            display.map_or((ascent, descent), |d| (d.ascent.max(ascent), d.descent.max(descent)));
        // Spaces may hang far beyond the end of a line.
        let x = x.min(self.right + line.overflow + self.size).max(self.left - self.size);
        Rect::new(x, line.baseline - ascent, x, line.baseline + descent)
    }

    /// The offset on `line` whose caret is nearest to `x`.
    pub fn offset_at(&self, line: &Line, x: f32) -> usize {
        let distance = |item: &&Item| (item.x - x).max(x - item.right()).max(0.0);
        let items = self.items_of(line).iter();
        // Of items that are equally near, the one further towards `x` wins.
        let nearest = match (x > line.left) != self.is_backwards {
            true => items.rev().min_by(|a, b| distance(a).total_cmp(&distance(b))),
            false => items.min_by(|a, b| distance(a).total_cmp(&distance(b))),
        };
        let offset = nearest.map_or(line.start, |item| match &item.content {
            Content::Text(text) => item.range.start + text.index_at(x - item.x),
            _ if (x > item.x.midpoint(item.right())) != item.is_backwards() => item.range.end,
            _ => item.range.start,
        });
        offset.clamp(line.start, line.end.max(line.start))
    }

    /// The rectangles on `line` that show `bytes`. An empty line shows as a sliver.
    pub fn covered(&self, line: &Line, bytes: &Range<usize>) -> Vec<Rect> {
        let items = self.items_of(line);
        let mut spans: Vec<(f32, f32)> = Vec::new();
        for item in
            items.iter().filter(|item| item.range.start < bytes.end && bytes.start < item.range.end)
        {
            let (a, b) = (item.x_at(bytes.start), item.x_at(bytes.end));
            spans.push((a.min(b), a.max(b)));
        }
        if items.iter().all(Item::is_blank) && bytes.contains(&line.start) {
            spans.push((line.left, line.left + self.size / 3.0));
        }
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        spans.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 0.5;
            kept.1 = if touches { kept.1.max(next.1) } else { kept.1 };
            touches
        });
        spans
            .into_iter()
            .map(|(left, right)| Rect::new(left, line.top, right, line.bottom))
            .collect()
    }
}
