//! Chooses which tokens of a long, deep or folded slot are shown, and sets the dots for the rest.

use std::ops::Range;

use radicand_model::{Class, Expr, Kind, MAX_DEPTH, Span, Step, Tokens};

use super::row::Row;
use super::symbol::glyph_for;
use super::{Context, Layout};
use crate::Point;
use crate::boxes::{Content, NONE, SlotId};

/// A formula of up to this many nodes is elided only where it is too long or too deep.
const MAX_WHOLE_NODES: u64 = 20_000;
/// About how many nodes are shown of a larger formula, or of a part of it that is opened.
const SHOWN_NODES: u64 = 400;
/// A slot of up to this many tokens is shown whole.
const MAX_WHOLE_ROW: usize = 1000;
/// How many tokens are shown of a longer one, and how many more each opening adds.
const SHOWN_TOKENS: usize = 200;
/// How many slots deep a formula is shown, from its top or from a part that is opened.
const SHOWN_DEPTH: u16 = 32;
/// A part of up to this many nodes is shown whatever its share of them.
const SMALL_PART: u64 = 32;
/// A larger part whose share is less than this is not shown at all.
const LEAST_SHARE: u64 = 12;
/// How far a cut moves to fall between two terms.
const MAX_TERM: usize = 40;
/// After this many boxes, such as macros that double their arguments can give, all slots are elided.
const MAX_BOXES: usize = 200_000;

/// Neighbouring tokens of a slot, with a walk that starts at them if they are shown.
pub(super) struct Stretch<'e> {
    pub range: Range<usize>,
    pub shown: Option<Tokens<'e>>,
}

pub(super) fn budget_for(formula: &Expr) -> u64 {
    if formula.size() <= MAX_WHOLE_NODES { u64::MAX } else { SHOWN_NODES }
}

/// What the user has asked of one slot.
#[derive(Default)]
struct Wishes {
    /// The tokens that hold the caret. The range is empty if the caret is in this very slot.
    caret: Option<Range<usize>>,
    opened: Vec<Range<usize>>,
    folded: Vec<Range<usize>>,
}

impl Layout<'_> {
    /// The shown and hidden stretches of a slot, or None if all is shown. Shares out `cx.budget`.
    pub(super) fn elide<'e>(
        &self,
        content: &'e Expr,
        slot: SlotId,
        cx: &mut Context,
    ) -> Option<Vec<Stretch<'e>>> {
        let (width, size) = (content.width(), content.size());
        let is_spent = self.tree.boxes.len() > MAX_BOXES;
        let is_whole = width <= MAX_WHOLE_ROW || self.options.in_print && size <= MAX_WHOLE_NODES;
        let is_plain = is_whole && cx.depth <= SHOWN_DEPTH && size <= cx.budget.max(SMALL_PART);
        if is_plain && !is_spent && self.options.folded.is_empty() {
            cx.budget = u64::MAX;
            return None;
        }
        let wishes = self.wishes(slot, width);
        if !wishes.opened.is_empty() {
            (cx.depth, cx.budget) = (0, cx.budget.max(SHOWN_NODES));
        } else if wishes.caret.is_some() {
            (cx.depth, cx.budget) = (cx.depth.min(SHOWN_DEPTH - 4), cx.budget.max(4 * LEAST_SHARE));
        }
        let is_large = size > cx.budget.max(SMALL_PART);
        let is_beyond = cx.depth > SHOWN_DEPTH && size > 1 || is_large && cx.budget < LEAST_SHARE;
        if is_beyond || is_spent && wishes.caret.is_none() || self.nesting > MAX_DEPTH {
            return Some(vec![Stretch { range: 0..width, shown: None }]);
        }
        let room = if is_large { SHOWN_TOKENS.min(cx.budget as usize) } else { SHOWN_TOKENS };
        let is_long =
            width > if is_large && cx.budget < SHOWN_NODES { room } else { MAX_WHOLE_ROW };
        let mut hidden = if is_long { wishes.gaps(content, room) } else { Vec::new() };
        hidden.extend(wishes.folded.iter().filter(|fold| !wishes.has_caret_inside(fold)).cloned());
        let stretches = cover(content, hidden);
        if is_large {
            let shown = stretches
                .iter()
                .filter_map(|stretch| Some(stretch.shown.clone()?.take(stretch.range.len())));
            cx.budget /=
                shown.flatten().filter(|token| token.size() > SMALL_PART).count().max(1) as u64;
        } else {
            cx.budget = u64::MAX;
        }
        Some(stretches)
    }

    fn wishes(&self, slot: SlotId, width: usize) -> Wishes {
        if slot == NONE {
            return Wishes::default();
        }
        let path = self.tree.path(slot);
        let here = |spans: &[Span]| {
            let ranges = spans
                .iter()
                .filter(|span| span.slot == path)
                .map(|span| span.range.start..span.range.end.min(width));
            ranges.filter(|range| !range.is_empty()).collect()
        };
        let caret =
            self.options.caret.filter(|caret| caret.slot.starts_with(&path)).map(
                |caret| match caret.slot.get(path.len()) {
                    Some(&Step { token, .. }) => token..token.saturating_add(1),
                    None => caret.index..caret.index,
                },
            );
        Wishes { caret, opened: here(self.options.opened), folded: here(self.options.folded) }
    }

    pub(super) fn ellipsis(
        &mut self,
        row: &mut Row,
        range: Range<usize>,
        slot: SlotId,
        cx: &Context,
    ) {
        let cx = &Context { token: self.begin_token(slot, range, cx), ..*cx };
        let dots = self.glyph(&glyph_for('⋯', cx), Some('⋯'), Point::ZERO, cx);
        let node = self.add(
            Content::Ellipsis,
            [self.tree[dots].width + 0.3 * cx.em, 0.6 * cx.em, 0.1 * cx.em],
            cx,
        );
        self.adopt(node, dots, Point::new(0.15 * cx.em, 0.0));
        self.push_atom(row, node, Class::Ordinary, cx);
        self.end_token(row, cx);
    }
}

impl Wishes {
    fn has_caret_inside(&self, range: &Range<usize>) -> bool {
        self.caret.as_ref().is_some_and(|caret| range.start < caret.end && caret.start < range.end)
    }

    /// What lies between the slot's two ends, the opened parts and the caret's surroundings.
    fn gaps(&self, content: &Expr, room: usize) -> Vec<Range<usize>> {
        let width = content.width();
        let mut shown = vec![0..room * 3 / 4, width - room / 4..width];
        shown.extend(
            self.opened
                .iter()
                .map(|opened| opened.start..opened.start.saturating_add(SHOWN_TOKENS + MAX_TERM)),
        );
        if let Some(caret) = &self.caret {
            // In steps, so that the part around the caret does not slide with every key.
            let step = caret.start - caret.start % MAX_TERM;
            shown.push(step.saturating_sub(MAX_TERM)..step.saturating_add(3 * MAX_TERM));
        }
        shown.sort_by_key(|range| range.start);
        let (mut walk, mut reached) = (Walk::new(content), 0);
        let mut gaps = Vec::new();
        for range in shown {
            if range.start.min(width) > reached + 2 * MAX_TERM {
                let start = walk.next_operator(reached).map_or(reached, |operator| operator + 1);
                let end = range.start.min(width) - MAX_TERM;
                gaps.push(start..walk.next_operator(end).unwrap_or(end + MAX_TERM));
            }
            reached = reached.max(range.end.min(width));
        }
        gaps
    }
}

/// All of a slot as stretches, with overlapping hidden ranges joined.
fn cover(content: &Expr, mut hidden: Vec<Range<usize>>) -> Vec<Stretch<'_>> {
    hidden.sort_by_key(|range| range.start);
    let (mut walk, mut reached) = (Walk::new(content), 0);
    let mut stretches: Vec<Stretch> = Vec::new();
    for range in hidden {
        if range.start > reached {
            stretches.push(Stretch { range: reached..range.start, shown: Some(walk.at(reached)) });
        }
        match stretches.last_mut() {
            Some(last) if range.start < reached => last.range.end = range.end.max(reached),
            _ => stretches.push(Stretch { range: range.clone(), shown: None }),
        }
        reached = reached.max(range.end);
    }
    if reached < content.width() {
        stretches.push(Stretch { range: reached..content.width(), shown: Some(walk.at(reached)) });
    }
    stretches
}

/// A walk along a slot that only goes forwards, so that a long slot is passed once.
struct Walk<'e> {
    tokens: Tokens<'e>,
    index: usize,
}

impl<'e> Walk<'e> {
    fn new(content: &'e Expr) -> Walk<'e> {
        Walk { tokens: content.tokens(), index: 0 }
    }

    fn at(&mut self, index: usize) -> Tokens<'e> {
        if index > self.index {
            self.tokens.nth(index - self.index - 1);
            self.index = index;
        }
        self.tokens.clone()
    }

    /// The index of the first token from `index` on that parts two terms, if one is near.
    fn next_operator(&mut self, index: usize) -> Option<usize> {
        use Class::*;
        let parts_terms = |token: &Expr| matches!(token.kind(), Kind::Symbol(symbol) if matches!(symbol.class, Binary | Relation | Punctuation));
        Some(index + self.at(index).take(MAX_TERM).position(parts_terms)?)
    }
}
