//! Packs a row's items into lines that fit a width: first by squeezing, then by breaking.

use std::ops::Range;

use super::breaking::{Break, choose};
use super::spacing::{FACTOR, FORCED_BREAK, NO_BREAK, WORD};
use super::{Context, Layout};
use crate::Point;
use crate::boxes::{BoxId, Content};

/// The least distance between baselines, and the least gap between lines, in ems.
const BASELINE_SKIP: f32 = 1.5;
pub(super) const LINE_SKIP: f32 = 0.35;
/// The indent of a line that continues a side, beyond that of a line that starts with a relation.
const INDENT: f32 = 1.06;
/// Relations line up under the first one if that is within this share of the width.
const MAX_HANG: f32 = 0.3;

/// The lines of a row in one box, whose baseline is that of the first.
pub(super) struct Fitted {
    pub node: BoxId,
    pub last_baseline: f32,
}

/// The width of some items in one line.
#[derive(Clone, Copy, Default)]
pub(super) struct Measure {
    pub natural: f32,
    pub shrink: f32,
}

impl Layout<'_> {
    pub(super) fn measure(&self, items: Range<usize>) -> Measure {
        self.items[items].iter().fold(Measure::default(), |sum, item| Measure {
            natural: sum.natural + item.space + self.tree[item.node].width,
            shrink: sum.shrink + item.shrink,
        })
    }

    /// One line, with its spaces squeezed as far as it takes to fit `width`.
    pub(super) fn line(&mut self, items: Range<usize>, width: f32, cx: &Context) -> BoxId {
        let mut squeeze = 0.0;
        if width.is_finite() {
            let Measure { natural, shrink } = self.measure(items.clone());
            squeeze = ((natural - width) / shrink.max(f32::EPSILON)).clamp(0.0, 1.0);
        }
        let (line, mut x) = (self.add(Content::Line, [0.0; 3], cx), 0.0);
        for index in items {
            let item = self.items[index];
            x += item.space - squeeze * item.shrink;
            self.adopt(line, item.node, Point::new(x, 0.0));
            x += self.tree[item.node].width;
        }
        self.tree[line].width = x;
        line
    }

    pub(super) fn fit(&mut self, items: Range<usize>, width: f32, cx: &Context) -> Fitted {
        let is_forced = |index: &usize| self.items[*index].penalty == FORCED_BREAK;
        let mut ends: Vec<_> = (items.start + 1..items.end).filter(is_forced).collect();
        if ends.is_empty() {
            return self.fit_paragraph(items, width, cx);
        }
        ends.push(items.end);
        let mut start = items.start;
        let parts: Vec<_> = ends
            .into_iter()
            .map(|end| self.fit_paragraph(std::mem::replace(&mut start, end)..end, width, cx))
            .collect();
        let widest = parts.iter().map(|part| self.tree[part.node].width).fold(0.0, f32::max);
        let mut lines: Vec<_> =
            parts.iter().map(|part| self.centered(part.node, widest, 0.0)).collect();
        let mut fitted = self.pile(&mut lines, cx);
        fitted.last_baseline += parts[parts.len() - 1].last_baseline;
        fitted
    }

    fn fit_paragraph(&mut self, items: Range<usize>, width: f32, cx: &Context) -> Fitted {
        let squeezed = |Measure { natural, shrink }| natural - shrink;
        if width.is_infinite() || squeezed(self.measure(items.clone())) <= width + 0.01 {
            return Fitted { node: self.line(items, width, cx), last_baseline: 0.0 };
        }
        let chosen = choose(&self.breaks(items.clone(), width, cx), width);
        let mut lines = Vec::with_capacity(chosen.len());
        for pair in chosen.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            if from.item > items.start {
                self.items[from.item].join();
            }
            for index in (from.item..to.item).rev() {
                if !self.items[index].is_space {
                    break;
                }
                let space = &mut self.tree[self.items[index].node];
                space.width = space.width.min(0.0);
            }
            // A part that fits only without the indent gives that up.
            let least = squeezed(self.measure(from.item..to.item));
            let indent = from.indent.min((width - least).max(0.0));
            lines
                .push((self.line(from.item..to.item, width - indent, cx), Point::new(indent, 0.0)));
        }
        self.pile(&mut lines, cx)
    }

    /// The places where a line may start, between the row's start and its end.
    fn breaks(&self, items: Range<usize>, width: f32, cx: &Context) -> Vec<Break> {
        let relation = items.clone().find(|&index| self.items[index].is_relation);
        let side = relation
            .map(|index| self.measure(items.start..index).natural + self.items[index].space);
        let hang = side.filter(|&side| side <= MAX_HANG * width).unwrap_or(cx.em);
        let (mut x, mut end, mut shrink) = (0.0, 0.0, 0.0);
        let at = |item, end, start, shrink| Break {
            item,
            end,
            start,
            shrink_before: shrink,
            shrink_after: shrink,
            penalty: 0.0,
            indent: 0.0,
        };
        let mut breaks = vec![at(items.start, 0.0, 0.0, 0.0)];
        for (index, item) in items.clone().zip(&self.items[items.clone()]) {
            x += item.space;
            if item.penalty != NO_BREAK && end > 0.0 {
                let steps = if item.is_relation || item.penalty == WORD {
                    0.0
                } else if item.penalty < FACTOR {
                    1.0
                } else {
                    2.0
                };
                let indent = (hang + steps * INDENT * cx.em).min(width / 2.0);
                breaks.push(Break {
                    shrink_after: shrink + item.shrink,
                    penalty: item.penalty,
                    indent,
                    ..at(index, end, x, shrink)
                });
            }
            (x, shrink) = (x + self.tree[item.node].width, shrink + item.shrink);
            if !item.is_space && self.tree[item.node].width != 0.0 {
                end = x;
            }
        }
        breaks.push(at(items.end, end, end, shrink));
        breaks
    }

    /// Sets lines under one another, each at its own x.
    fn pile(&mut self, lines: &mut [(BoxId, Point)], cx: &Context) -> Fitted {
        let mut y = 0.0;
        for index in 1..lines.len() {
            let touching = self.tree[lines[index - 1].0].descent + self.tree[lines[index].0].ascent;
            y += (touching + LINE_SKIP * cx.em).max(BASELINE_SKIP * cx.em);
            lines[index].1.y = y;
        }
        Fitted { node: self.pack(Content::Block, lines, cx), last_baseline: y }
    }
}
