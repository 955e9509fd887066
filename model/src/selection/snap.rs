use std::ops::Range;

use crate::grammar::part::Part;
use crate::{Expr, Kind, Span};

/// A phrase around some tokens, with the run of its children that they touch.
pub(super) struct Cover<'a> {
    pub(super) phrase: &'a Expr,
    /// The phrase's tokens in the slot.
    pub(super) tokens: Range<usize>,
    pub(super) run: Range<usize>,
}

impl Cover<'_> {
    fn tokens_of(&self, run: Range<usize>) -> Range<usize> {
        let width = |children: Range<usize>| {
            children.map(|index| self.phrase.child(index).width()).sum::<usize>()
        };
        let start = self.tokens.start + width(0..run.start);
        start..start + width(run)
    }

    fn part(&self, index: usize) -> Part {
        Part::of(self.phrase.child(index))
    }

    /// The nearest child before the run that is not space.
    pub(super) fn before(&self, start: usize) -> Option<usize> {
        (0..start).rfind(|&index| !self.part(index).is_gap())
    }

    /// The nearest child after the run that is not space.
    pub(super) fn after(&self) -> Option<usize> {
        (self.run.end..self.phrase.children().len()).find(|&index| !self.part(index).is_gap())
    }

    /// The tokens of the shortest subexpression that includes the run.
    fn snapped(&self) -> Range<usize> {
        let (kind, count) = (self.phrase.kind(), self.phrase.children().len());
        let is_operand = |index: usize| self.part(index).starts_factor();
        let Range { mut start, mut end } = self.run;
        if *kind == Kind::Row || self.run.len() == 1 && is_operand(start) && *kind != Kind::Numeral
        {
            return self.tokens_of(start..end);
        }
        if !kind.is_chain() {
            return self.tokens.clone();
        }
        while start > 0
            && !is_operand(start)
            && !(*kind == Kind::Sum && self.part(start) == Part::Sign)
        {
            start -= 1;
        }
        while end < count && !is_operand(end - 1) {
            end += 1;
        }
        // `b+c` is no part of `a−b+c`, and `b·c` is no part of `a/b·c`.
        if let Some(operator) = self.before(start).filter(|_| is_operand(start) && end - start > 1)
        {
            match (self.part(operator), self.phrase.child(operator).character()) {
                (Part::Sign, Some('−' | '±' | '∓')) => start = operator,
                (Part::Divide, _) => start = 0,
                _ => {}
            }
        }
        self.tokens_of(start..end)
    }
}

/// The phrases of `slot` that hold all of a non-empty `range` and more, from the outside in.
pub(super) fn covers<'a>(slot: &'a Expr, range: &Range<usize>) -> Vec<Cover<'a>> {
    let mut found = Vec::new();
    let (mut phrase, mut tokens) = (slot, 0..slot.width());
    while phrase.kind().is_phrase() && tokens != *range && !range.is_empty() {
        let (mut first, mut last, mut offset) = (0, 0, tokens.start);
        for (index, child) in phrase.children().iter().enumerate() {
            if offset <= range.start {
                first = index;
            }
            last = index;
            offset = offset.saturating_add(child.width());
            if offset >= range.end {
                break;
            }
        }
        found.push(Cover { phrase, tokens, run: first..last + 1 });
        if first != last {
            break;
        }
        phrase = phrase.child(first);
        tokens = offset - phrase.width()..offset;
    }
    found
}

pub(super) fn snap_range(slot: &Expr, range: &Range<usize>) -> Range<usize> {
    let snapped = covers(slot, range).last().map_or(range.clone(), Cover::snapped);
    // A script snaps to what carries it, and that may be an operator, which snaps further.
    if snapped == *range { snapped } else { snap_range(slot, &snapped) }
}

impl Expr {
    /// The smallest subexpression, or run of neighbours in a chain, that includes `span`.
    pub fn snap(&self, span: &Span) -> Option<Span> {
        Some(Span {
            slot: span.slot.clone(),
            range: snap_range(self.slot_holding(span)?, &span.range),
        })
    }

    /// The next larger subexpression around `span`. From a caret it is the one next to it. None if
    /// `span` is the whole formula.
    pub fn grow(&self, span: &Span) -> Option<Span> {
        let slot = self.slot_holding(span)?;
        if span.range.len() == slot.width() {
            let container = span.container()?;
            let looks_the_same = self.at(&container)?.kind().is_transparent() && !slot.is_hole();
            return if looks_the_same { self.grow(&container) } else { self.snap(&container) };
        }
        let mut range = span.range.clone();
        if range.is_empty() {
            let is_operand =
                |index| slot.token(index).is_some_and(|token| Part::of(token).starts_factor());
            let before = range.start.checked_sub(1);
            let index = before
                .filter(|&index| is_operand(index) || !is_operand(index + 1))
                .unwrap_or(range.start);
            range = index..index + 1;
        }
        range = snap_range(slot, &range);
        if range == span.range {
            range = covers(slot, &range).pop()?.tokens;
        }
        Some(Span { slot: span.slot.clone(), range })
    }

    /// The phrase that directly holds `span` and more, with its place. None if `span` fills its slot.
    pub fn enclosing_phrase(&self, span: &Span) -> Option<(&Expr, Span)> {
        let cover = covers(self.slot_holding(span)?, &span.range).pop()?;
        Some((cover.phrase, Span { slot: span.slot.clone(), range: cover.tokens }))
    }
}
