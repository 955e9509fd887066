//! The scroll position, and where blocks are because of it.

use std::ops::Range;

use radicand_views::Point;

use super::layout::Placed;
use super::{Page, Spot};
use crate::note::Position;

/// Blocks more than this many viewports away get a guessed place, so that they need no layout.
const EXACT_REACH: f32 = 2.0;
/// The end of the note can be scrolled up to this share of the viewport.
const END_SHARE: f32 = 0.6;

impl Page {
    pub(super) fn top_margin(&self) -> f32 {
        (2.5 * self.theme().font_size).round()
    }

    fn block_height(&self, index: usize) -> f32 {
        self.layout(index).height
    }

    fn placed_at(&self, index: usize, top: f32) -> Placed {
        let layout = self.layout(index);
        let sideways = if layout.overflow > 0.0 {
            self.state.sideways(self.scrolled_with(index))
        } else {
            0.0
        };
        Placed { index, layout, origin: Point::new(self.column_left(), top), sideways }
    }

    fn scrolled_with(&self, index: usize) -> usize {
        self.note().table_around(index).start
    }

    /// The blocks from the top of the viewport down to the one that reaches `bottom`.
    fn blocks_down_to(&self, bottom: f32) -> Vec<Placed> {
        let (mut blocks, mut top) = (Vec::new(), -self.anchor.1);
        for index in self.anchor.0..self.note().block_count() {
            let block = self.placed_at(index, top);
            top += block.layout.height;
            blocks.push(block);
            if top > bottom {
                break;
            }
        }
        blocks
    }

    pub(super) fn visible_blocks(&self) -> Vec<Placed> {
        self.blocks_down_to(self.height)
    }

    /// The top of a block, unless it is far away.
    fn top_of(&self, index: usize) -> Option<f32> {
        let (reach, mut top) = (EXACT_REACH * self.height, -self.anchor.1);
        // A block is at least a line tall, but a fold may hide some hundreds.
        if index.abs_diff(self.anchor.0) as f32 > reach {
            return None;
        }
        for earlier in (index..self.anchor.0).rev() {
            top = (top > -reach).then(|| top - self.block_height(earlier))?;
        }
        for later in self.anchor.0..index {
            top = (top < reach).then(|| top + self.block_height(later))?;
        }
        Some(top)
    }

    /// The block at `index`, or the last one.
    pub(super) fn placed(&self, index: usize) -> Placed {
        let index = index.min(self.note().block_count() - 1);
        let top = self.top_of(index).unwrap_or_else(|| match index < self.anchor.0 {
            true => -EXACT_REACH * self.height - self.block_height(index),
            false => EXACT_REACH * self.height,
        });
        self.placed_at(index, top)
    }

    /// The block at the height `y`, or the nearest one.
    pub(super) fn block_at(&self, y: f32) -> Placed {
        let y = y.clamp(-self.height, EXACT_REACH * self.height);
        let mut block = self.blocks_down_to(y).pop().expect("the anchor is a block");
        while block.origin.y > y && block.index > 0 {
            block = self
                .placed_at(block.index - 1, block.origin.y - self.block_height(block.index - 1));
        }
        block
    }

    /// Moves down the note by `distance`, as far as there is any.
    pub fn scroll_by(&mut self, distance: f32) {
        self.move_anchor(if distance.is_finite() { distance } else { 0.0 });
        let limit = END_SHARE * self.height;
        let last = self.blocks_down_to(limit).pop().expect("the anchor is a block");
        self.move_anchor((last.origin.y + last.layout.height - limit).min(0.0));
    }

    fn move_anchor(&mut self, distance: f32) {
        let (mut index, mut offset) = (self.anchor.0, self.anchor.1 + distance);
        while offset < 0.0 && index > 0 {
            index -= 1;
            offset += self.block_height(index);
        }
        while index + 1 < self.note().block_count() && offset >= self.block_height(index) {
            offset -= self.block_height(index);
            index += 1;
        }
        self.anchor = (index, offset.max(-self.top_margin()));
    }

    /// The block at the top of the viewport, and how much of it is above that.
    pub fn scroll_position(&self) -> (usize, f32) {
        self.anchor
    }

    /// Goes to a [scroll position](Page::scroll_position).
    pub fn scroll_to(&mut self, block: usize, offset: f32) {
        let block = block.min(self.note().block_count() - 1);
        self.anchor = (block, 0.0);
        self.scroll_by(offset.clamp(-self.height, self.block_height(block)));
    }

    /// Which part of the note is in view, from 0 to 1. Every block counts the same.
    pub fn scroll_shares(&self) -> Range<f32> {
        let share = |y: f32| {
            let block = self.block_at(y);
            let within = ((y - block.origin.y) / block.layout.height).clamp(0.0, 1.0);
            (block.index as f32 + within) / self.note().block_count() as f32
        };
        share(0.0)..share(self.height)
    }

    /// Scrolls so that [`Page::scroll_shares`] starts at `share`.
    pub fn scroll_to_share(&mut self, share: f32) {
        let count = self.note().block_count();
        let place = share.clamp(0.0, 1.0) * count as f32;
        let block = (place as usize).min(count - 1);
        let offset = (place - block as f32) * self.block_height(block);
        self.scroll_to(block, if share > 0.0 { offset } else { -self.top_margin() });
    }

    /// Scrolls the over-wide formula or table at `point` to the right. False if there is none.
    pub(crate) fn scroll_sideways(&mut self, point: Point, distance: f32) -> bool {
        let block = self.block_at(point.y);
        self.shift(&block, distance);
        block.layout.overflow > 0.0
    }

    fn shift(&mut self, block: &Placed, distance: f32) {
        if block.layout.overflow > 0.0 {
            let shift = (block.sideways + distance).clamp(0.0, block.layout.overflow);
            self.state.set_sideways(self.scrolled_with(block.index), shift);
        }
    }

    /// Scrolls no further than it takes to show `spot`. A far one is put in the upper middle.
    pub(crate) fn reveal(&mut self, spot: &Spot) {
        let index = spot.position().block.min(self.note().block_count() - 1);
        if self.top_of(index).is_none() {
            self.anchor = (index, 0.0);
            self.scroll_by(self.caret_rect(spot).top - self.height / 3.0);
        }
        let caret = self.caret_rect(spot);
        let margin = self.top_margin().min((self.height - caret.height()) / 2.0).max(0.0);
        if caret.top < margin {
            self.scroll_by(caret.top - margin);
        } else if caret.bottom > self.height - margin {
            self.scroll_by((caret.bottom + margin - self.height).min(caret.top - margin));
        }
        let (left, slack) = (self.column_left(), self.theme().font_size);
        let right = left + self.setter.width;
        if !(left..=right).contains(&caret.left) {
            self.shift(
                &self.placed(index),
                caret.left - caret.left.max(left + slack).min(right - slack),
            );
        }
    }

    /// Scrolls down by a number of viewports, and returns the position that many below `spot`.
    pub(crate) fn page_from(&mut self, spot: &Spot, x: f32, pages: f32) -> Position {
        self.reveal(spot);
        let distance = pages * (self.height - self.top_margin()).max(self.height / 2.0);
        let target = self.caret_rect(spot).center().y + distance;
        let position = self.hit(Point::new(x, target)).position;
        self.scroll_by(distance);
        position
    }
}
