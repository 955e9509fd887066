//! Moving the caret and changing the selection. A method that returns a `bool` tells whether it
//! could stay in the formula.

use radicand_model::{Caret, Expr, Kind, Span, Step};

use super::{Direction, Draft, Mode, is_script};

impl Draft {
    /// Ends typing before a move: every loose slot becomes firm.
    pub(in crate::editor) fn stop_typing(&mut self) {
        self.interrupt();
        self.prefix = None;
        self.drop_brackets();
        for mode in &mut self.modes {
            if matches!(mode, Mode::Loose | Mode::Single | Mode::Argument) {
                *mode = Mode::Firm;
            }
        }
    }

    fn edge(&self, direction: Direction) -> usize {
        if direction == Direction::Forward { self.span.range.end } else { self.span.range.start }
    }

    /// The index of the token that the caret would pass next.
    fn neighbour(&self, direction: Direction) -> Option<usize> {
        match direction {
            Direction::Forward => self.after().map(|_| self.span.range.end),
            Direction::Backward => self.span.range.start.checked_sub(1),
        }
    }

    fn pass(&mut self, token: usize, direction: Direction) {
        self.place(token + usize::from(direction == Direction::Forward));
    }

    /// Goes on from a slot to the same token's next one, or else out of the token.
    fn next_slot(&mut self, direction: Direction) -> Option<bool> {
        let mode = if self.mode() == Mode::Environment { Mode::Environment } else { Mode::Firm };
        let Step { token, child } = self.leave()?;
        let next = match direction {
            Direction::Forward => Some(child + 1),
            Direction::Backward => child.checked_sub(1),
        };
        let next =
            next.filter(|next| self.before().is_some_and(|token| token.slots().contains(next)));
        match next {
            Some(next) => self.enter(token, next, direction, mode),
            None => self.pass(token, direction),
        }
        Some(next.is_some())
    }

    /// Left or Right, through every slot.
    pub(in crate::editor) fn step(&mut self, direction: Direction) -> bool {
        self.stop_typing();
        if self.has_selection() {
            self.place(self.edge(direction));
            return true;
        }
        self.pass_unseen(direction);
        let Some(index) = self.neighbour(direction) else {
            return self.next_slot(direction).is_some();
        };
        let mut slots = self.row().token(index).map_or(0..0, Expr::slots);
        match if direction == Direction::Forward { slots.next() } else { slots.next_back() } {
            Some(child) => self.enter(index, child, direction, Mode::Firm),
            None => self.pass(index, direction),
        }
        true
    }

    /// Over the next whole operand or operator, or out of the slot.
    pub(in crate::editor) fn leap(&mut self, direction: Direction) -> bool {
        self.stop_typing();
        let Some(index) = self.neighbour(direction) else {
            return self.leave().map(|step| self.pass(step.token, direction)).is_some();
        };
        self.span.range = index..index + 1;
        if self.row().token(index).is_some_and(super::structures::is_operand) {
            self.span = self.expr.snap(&self.span).unwrap_or(self.span.clone());
        }
        self.place(match direction {
            Direction::Forward => self.scripts_around(self.span.range.end).end,
            Direction::Backward => self.span.range.start,
        });
        true
    }

    /// Tab: to the next slot, then out.
    pub(in crate::editor) fn tab(&mut self, direction: Direction) -> bool {
        self.stop_typing();
        if direction == Direction::Forward && self.tab_in_new_row() {
            return true;
        }
        let was_script = self.parent_is(is_script);
        let in_token = self.next_slot(direction);
        if in_token == Some(false)
            && was_script
            && let Some(index) = self.neighbour(direction)
            && self.row().token(index).is_some_and(|token| is_script(token.kind()))
        {
            self.enter(index, 0, direction, Mode::Firm);
        }
        in_token.is_some()
    }

    /// Home or End: to the edge of the slot, and from there to that of the slot around it.
    pub(in crate::editor) fn move_to_edge(&mut self, direction: Direction) -> bool {
        self.stop_typing();
        while self.neighbour(direction).is_none() && !self.has_selection() {
            let Some(step) = self.leave() else { return false };
            self.pass(step.token, direction);
            if self.neighbour(direction).is_none() && self.depth() == 0 {
                return true;
            }
        }
        self.place(if direction == Direction::Forward { self.row().width() } else { 0 });
        true
    }

    /// The end of the selection that stays as it is extended.
    pub(in crate::editor) fn anchor(&self) -> Caret {
        self.ends.as_ref().map_or_else(|| self.span.start(), |ends| ends.0.clone())
    }

    /// Selects from one caret to another, snapped to whole subexpressions or runs.
    pub(in crate::editor) fn select_between(&mut self, anchor: Caret, head: Caret) {
        let span = Span::between(&anchor, &head);
        self.select(self.expr.snap(&span).unwrap_or(span));
        self.ends = Some((anchor, head));
    }

    /// Shift with Left or Right: moves the head until the selection changes, or to the slot's edge.
    pub(in crate::editor) fn extend(&mut self, direction: Direction, to_edge: bool) -> bool {
        let ends = self.ends.clone();
        self.stop_typing();
        let (anchor, head) = ends.unwrap_or_else(|| (self.span.start(), self.span.end()));
        let old = self.span.clone();
        let mut walker = Draft::new(self.expr.clone(), head.into());
        loop {
            let towards = anchor
                .slot
                .get(walker.depth())
                .filter(|_| anchor.slot.starts_with(&walker.span.slot));
            match (walker.neighbour(direction), towards) {
                (Some(_), _) if to_edge => _ = walker.move_to_edge(direction),
                (Some(index), Some(step)) if step.token == index => {
                    walker.enter(index, step.child, direction, Mode::Firm);
                }
                (Some(index), _) => walker.pass(index, direction),
                (None, _) => match walker.leave() {
                    Some(step) => walker.pass(step.token, direction),
                    None => return false,
                },
            }
            self.select_between(anchor.clone(), walker.span.end());
            if self.span != old {
                return true;
            }
        }
    }

    /// Grows the selection to the subexpression around it.
    pub(in crate::editor) fn grow(&mut self) {
        let mut smaller = std::mem::take(&mut self.smaller);
        self.stop_typing();
        if let Some(larger) = self.expr.grow(&self.span) {
            smaller.push(self.span.clone());
            self.select(larger);
        }
        self.smaller = smaller;
    }

    /// Shrinks the selection back, or else to its first part.
    pub(in crate::editor) fn shrink(&mut self) {
        let mut smaller = std::mem::take(&mut self.smaller);
        let span = smaller.pop().unwrap_or_else(|| self.first_part());
        self.select(span);
        self.smaller = smaller;
    }

    fn first_part(&self) -> Span {
        let Span { mut slot, range } = self.span.clone();
        let selected = self.expr.at(&self.span).unwrap_or_else(Expr::hole);
        if let Some(child) = selected.slots().next() {
            slot.push(Step { token: range.start, child });
            return Span { slot, range: 0..selected.child(child).width() };
        }
        let mut start = range.start;
        if selected.kind().is_phrase() && *selected.kind() != Kind::Numeral {
            for part in selected.children().iter() {
                if super::structures::is_operand(part) || part.width() > 1 {
                    return Span { slot, range: start..start + part.width() };
                }
                start += part.width();
            }
        }
        self.span.clone()
    }
}
