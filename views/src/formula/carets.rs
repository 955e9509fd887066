//! From carets to points and back.

use std::cmp::Reverse;

use radicand_model::Caret;

use crate::boxes::{Anchor, BoxId, Content, Edge, Node, SlotId, Tree};
use crate::{Formula, Point, Rect};

/// How far a caret reaches above and below its baseline, in ems.
const CARET_ASCENT: f32 = 0.76;
const CARET_DESCENT: f32 = 0.24;

/// A caret that is shown.
#[derive(Clone, Copy)]
struct Stop {
    slot: SlotId,
    index: usize,
    line: BoxId,
    x: f32,
}

/// All the stops of a formula, and which of its boxes are lines that have one.
struct Stops<'a> {
    tree: &'a Tree,
    stops: Vec<Stop>,
    has_stop: Vec<bool>,
}

impl Formula {
    /// The caret's line, which has no width. A caret in a hidden part stands after what hides it.
    pub fn caret_rect(&self, caret: &Caret) -> Rect {
        let stop = self.tree.stop_for(caret);
        let (y, em) = (self.tree[stop.line].origin.y, self.tree.slots[stop.slot as usize].em);
        Rect::new(stop.x, y - CARET_ASCENT * em, stop.x, y + CARET_DESCENT * em)
    }

    /// The caret nearest to `point`, in the innermost line there.
    pub fn caret_at(&self, point: Point) -> Caret {
        let (tree, stops) = (&self.tree, Stops::new(&self.tree));
        let around = (0..).zip(&tree.boxes).filter(|(_, node)| {
            let rect = node.rect();
            match node.content {
                Content::Line | Content::Block => rect.contains(point),
                Content::Rows => (rect.top..=rect.bottom).contains(&point.y),
                _ => false,
            }
        });
        let distance = |line: BoxId| {
            let rect = tree[line].rect();
            8.0 * outside(point.y, rect.top, rect.bottom) + outside(point.x, rect.left, rect.right)
        };
        let line = around.map(|(id, _)| id).chain([tree.root()]).find_map(|id| {
            match stops.has_stop[id as usize] {
                true => Some(id),
                false => stops.lines_in(id).min_by(|&a, &b| distance(a).total_cmp(&distance(b))),
            }
        });
        line.and_then(|line| stops.nearest(line, point.x)).unwrap_or_default()
    }

    /// The caret in the numerator, superscript, row or line above, nearest to `x`. None at the top.
    pub fn caret_above(&self, caret: &Caret, x: f32) -> Option<Caret> {
        Stops::new(&self.tree).beyond(caret, x, -1.0)
    }

    /// The caret in the denominator, subscript, row or line below, nearest to `x`. None at the foot.
    pub fn caret_below(&self, caret: &Caret, x: f32) -> Option<Caret> {
        Stops::new(&self.tree).beyond(caret, x, 1.0)
    }
}

/// The distance from `value` to a range.
fn outside(value: f32, from: f32, to: f32) -> f32 {
    (from - value).max(value - to).max(0.0)
}

impl Tree {
    fn stop(&self, slot: SlotId, index: usize, anchor: Anchor) -> Stop {
        let line = self.line_of(anchor.node);
        let outer = || {
            &self[self
                .ancestors(anchor.node)
                .take_while(|&id| id != line)
                .last()
                .unwrap_or(anchor.node)]
        };
        let (node, share) = match anchor.edge {
            Edge::Left => (&self[anchor.node], 0.0),
            Edge::Center => (&self[anchor.node], 0.5),
            Edge::Right => (&self[anchor.node], 1.0),
            Edge::OuterLeft => (outer(), 0.0),
            Edge::OuterRight => (outer(), 1.0),
        };
        Stop { slot, index, line, x: node.origin.x + share * node.width }
    }

    fn stop_for(&self, caret: &Caret) -> Stop {
        let (mut path, mut index) = (&caret.slot[..], caret.index);
        let slot = loop {
            let found = (0..self.slots.len() as SlotId).find(|&slot| self.is_at(slot, path));
            match (found, path.split_last()) {
                (None, Some((step, outer))) => {
                    (path, index) = (outer, step.token.saturating_add(1))
                }
                _ => break found.unwrap_or(0),
            }
        };
        let before = self.tokens.iter().rfind(|token| token.slot == slot && token.index < index);
        self.stop(slot, index, before.map_or(self.slots[slot as usize].start, |token| token.end))
    }
}

impl<'a> Stops<'a> {
    fn new(tree: &'a Tree) -> Stops<'a> {
        let starts = (0..).zip(&tree.slots).map(|(id, slot)| tree.stop(id, 0, slot.start));
        let ends = tree
            .tokens
            .iter()
            .map(|token| tree.stop(token.slot, token.index + token.count, token.end));
        let stops: Vec<_> = starts.chain(ends).collect();
        let mut has_stop = vec![false; tree.boxes.len()];
        stops.iter().for_each(|stop| has_stop[stop.line as usize] = true);
        has_stop[tree.root() as usize] = false;
        Stops { tree, stops, has_stop }
    }

    /// The lines in a box that are in no other line within it.
    fn lines_in(&self, holder: BoxId) -> impl Iterator<Item = BoxId> {
        let ends_search = move |&id: &BoxId| id >= holder || self.has_stop[id as usize];
        (0..holder).filter(move |&line| {
            self.has_stop[line as usize]
                && self.tree.ancestors(line).find(ends_search) == Some(holder)
        })
    }

    /// Of carets in one place, the outermost is chosen, and then the last.
    fn nearest(&self, line: BoxId, x: f32) -> Option<Caret> {
        let mut items: Vec<_> =
            self.tree.boxes.iter().filter(|node| node.parent == line).map(Node::rect).collect();
        items.sort_by(|a, b| a.left.total_cmp(&b.left));
        // A caret at the end of an item answers for the space after it too.
        let reach = |from: f32| {
            let (before, after) =
                items.split_at(items.partition_point(|item| item.left < from - 0.01));
            let is_between = before.last().is_none_or(|item| item.right < from + 0.01);
            after.first().filter(|_| is_between).map_or(from, |item| item.left)
        };
        let rank = |stop: &&Stop| {
            ((outside(x, stop.x, reach(stop.x)) * 64.0) as u32, stop.slot, Reverse(stop.index))
        };
        let stop = self.stops.iter().filter(|stop| stop.line == line).min_by_key(rank)?;
        Some(Caret { slot: self.tree.path(stop.slot), index: stop.index })
    }

    /// The caret on the next line up (`sign` is −1) or down (1).
    fn beyond(&self, caret: &Caret, x: f32, sign: f32) -> Option<Caret> {
        let tree = self.tree;
        let from = tree.stop_for(caret);
        let em = tree.slots[from.slot as usize].em;
        let advance =
            |from: BoxId, to: BoxId| sign * (tree[to].origin.y - tree[from].origin.y) / em;
        let aside = |id: BoxId, x: f32| outside(x, tree[id].rect().left, tree[id].rect().right);
        let next_in = |holder: BoxId, from: BoxId| {
            let lines = self.lines_in(holder).filter(|&line| advance(from, line) > 0.1);
            lines.min_by_key(|&line| ((advance(from, line) * 8.0) as u32, aside(line, x) as u32))
        };
        let mut branch = from.line;
        let outwards = tree.ancestors(from.line).find_map(|holder| {
            if !self.has_stop[holder as usize] {
                return next_in(holder, branch);
            }
            // From a lone script, the way leads back to its base.
            let is_base = branch == from.line
                && advance(branch, holder) > 0.1
                && !self.is_in_block(branch, holder);
            branch = holder;
            is_base.then_some(holder)
        });
        let inwards = || {
            let beside = (0..from.line)
                .filter(|&id| tree[id].parent == from.line && aside(id, from.x) < 0.4 * em);
            beside.filter_map(|id| next_in(id, from.line)).next()
        };
        self.nearest(outwards.or_else(inwards)?, x)
    }

    fn is_in_block(&self, line: BoxId, holder: BoxId) -> bool {
        let mut between = self.tree.ancestors(line).take_while(|&id| id != holder);
        between.any(|id| matches!(self.tree[id].content, Content::Block | Content::Rows))
    }
}
