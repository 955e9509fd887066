//! Pairs of brackets, and the braces and square brackets of LaTeX's arguments.

use radicand_model::{Brackets, Class, Delimiter, DelimiterSize, Expr, Kind, group};

use super::structures::is_operand;
use super::typing::Last;
use super::{Direction, Draft, Mode, class_of};

const PAIRS: [(char, char); 9] = [
    ('(', ')'),
    ('[', ']'),
    ('{', '}'),
    ('⟨', '⟩'),
    ('⌊', '⌋'),
    ('⌈', '⌉'),
    ('⟦', '⟧'),
    ('|', '|'),
    ('‖', '‖'),
];

/// Functions that are written as a pair of delimiters.
const ENCLOSING: [(&str, char); 3] = [("abs", '|'), ("floor", '⌊'), ("ceil", '⌈')];

pub(super) fn is_delimiter(token: &Expr) -> bool {
    token.character().is_some_and(|c| PAIRS.iter().any(|pair| pair.0 == c || pair.1 == c))
        && class_of(token) != Some(Class::Relation)
}

fn closer_of(opener: Option<char>) -> Option<char> {
    PAIRS.iter().find(|pair| Some(pair.0) == opener).map(|pair| pair.1)
}

fn is_bar(character: Option<char>) -> bool {
    matches!(character, Some('|' | '‖'))
}

fn pair(open: Delimiter, content: Expr) -> Expr {
    let close = Delimiter {
        character: closer_of(open.character),
        class: Class::Close,
        spelling: None,
        size: open.size,
    };
    Expr::new(Kind::Brackets(Box::new(Brackets { open, close })), [content])
}

impl Draft {
    /// Types a bracket or bar, with the size and side that a command such as `\left` gave it.
    pub(super) fn type_delimiter(&mut self, token: &Expr, sized: Option<(DelimiterSize, Class)>) {
        let character = token.character().filter(|&character| character != '.');
        let (size, side) = sized.unwrap_or((DelimiterSize::Auto, Class::Ordinary));
        let side = match (side, class_of(token)) {
            (Class::Ordinary, Some(class @ (Class::Open | Class::Close))) => class,
            (Class::Ordinary, _) if is_bar(character) && self.closes_bar(character) => Class::Close,
            (Class::Ordinary, _) if is_bar(character) => Class::Open,
            _ => side,
        };
        let spelling = token.spelling().map(Into::into);
        let delimiter = Delimiter { character, size, class: side, spelling };
        match side {
            Class::Open => self.open_pair(delimiter),
            Class::Close if self.close_pair(&delimiter) => {}
            Class::Close if sized.is_none() => self.insert(std::slice::from_ref(token)),
            Class::Close if size == DelimiterSize::Growing => self.close_unopened(delimiter),
            _ => {
                self.leave_while(|_| true);
                self.insert(&[Expr::leaf(Kind::Delimiter(delimiter))]);
            }
        }
    }

    fn open_pair(&mut self, mut open: Delimiter) {
        if self.has_selection() {
            let content = group(&self.tokens(self.span.range.clone()));
            self.wrap_selection(&pair(open, content));
            return self.enter(self.span.range.start, 0, Direction::Backward, Mode::Unclosed);
        }
        if open.size != DelimiterSize::Auto {
            self.leave_script_for_command();
        }
        self.leave_while(|draft| draft.is_complete() || draft.is_ended_by_bracket());
        if let Some(Kind::Function { name, .. }) = self.before().map(Expr::kind)
            && let Some(row) = ENCLOSING.iter().find(|row| row.0 == name)
            && open.character == Some('(')
        {
            open.character = Some(row.1);
            self.span.range.start -= 1;
            return self.open(pair(open, Expr::hole()), 0, Mode::Braced);
        }
        self.open(pair(open, Expr::hole()), 0, Mode::Unclosed);
    }

    fn pair_at(&self, level: usize) -> Option<&Brackets> {
        match self.ancestor(level).kind() {
            Kind::Brackets(pair) => Some(pair),
            _ => None,
        }
    }

    /// The level of the nearest pair below `depth` whose closer could be the next thing typed.
    fn enclosing_pair(&self, depth: usize) -> Option<usize> {
        let mut index =
            self.span.slot.get(depth).map_or(self.span.range.end, |step| step.token + 1);
        for level in (0..depth).rev() {
            if self.pair_at(level).is_some() {
                return Some(level);
            }
            let is_bounded = matches!(self.modes[level], Mode::Braced | Mode::Optional)
                || matches!(self.ancestor(level).kind(), Kind::Table(_));
            if is_bounded || index < self.row_at(level + 1).width() {
                return None;
            }
            index = self.span.slot[level].token + 1;
        }
        None
    }

    fn closes_bar(&self, bar: Option<char>) -> bool {
        let is_open = |level| self.pair_at(level).is_some_and(|pair| pair.open.character == bar);
        let is_full = self.mode() == Mode::Single && !self.row().is_hole();
        let ends_content = self.follows_operand() || is_full || self.row().character() == Some('⋅');
        !self.has_selection()
            && ends_content
            && self.enclosing_pair(self.depth()).is_some_and(is_open)
    }

    /// Closes the pair around the caret, and tells whether there was one.
    fn close_pair(&mut self, closer: &Delimiter) -> bool {
        self.place(self.span.range.end);
        if self.modes.iter().rev().nth(1) == Some(&Mode::Unclosed) {
            self.part_arguments();
        }
        if self.close_earlier_opener(closer) {
            return true;
        }
        let Some(level) = self.enclosing_pair(self.depth()) else {
            self.leave_while(|_| true);
            return self.close_earlier_opener(closer);
        };
        let Some(mut pair) = self.pair_at(level).cloned() else { return false };
        let mode = self.modes[level];
        // The bar of `P(A|B)` opened no pair after all.
        let is_separator = mode == Mode::Unclosed
            && is_bar(pair.open.character)
            && !is_bar(closer.character)
            && self.enclosing_pair(level).is_some();
        if is_separator {
            self.unpair_bar(level);
            return self.close_pair(closer);
        }
        self.leave_to(level + 1);
        let (index, width) = (self.span.range.end, self.row().width());
        let (inside, outside) = (group(&self.tokens(0..index)), group(&self.tokens(index..width)));
        let token = self.span.slot[level].token;
        self.leave();
        if mode != Mode::Braced && pair.close.character != closer.character
            || mode == Mode::Unclosed
        {
            pair.close = Delimiter { size: pair.open.size, ..closer.clone() };
        }
        if closer.size == DelimiterSize::Growing {
            (pair.open.size, pair.close.size) = (closer.size, closer.size);
        }
        self.splice(
            token..token + 1,
            &[Expr::new(Kind::Brackets(Box::new(pair)), [inside]), outside],
        );
        self.place(token + 1);
        true
    }

    /// Makes the pair at `level` a single bar before its content.
    fn unpair_bar(&mut self, level: usize) {
        let Some(open) = self.pair_at(level).map(|pair| pair.open.clone()) else { return };
        self.leave_to(level + 1);
        let (index, content) = (self.span.range.end, self.row().clone());
        let token = self.span.slot[level].token;
        self.leave();
        let mut bar = Expr::symbol(open.character.unwrap_or('|'));
        if open.size != DelimiterSize::Auto {
            bar = Expr::leaf(Kind::Delimiter(Delimiter { class: Class::Ordinary, ..open }));
        } else if let Some(spelling) = open.spelling {
            bar = bar.spelled(spelling);
        }
        self.splice(token..token + 1, &[bar, content]);
        self.place(token + 1 + index);
    }

    /// A bar after an operand that was never closed, as in `{x|x>0}` and `a|b`, opened no pair.
    /// Makes each such one from `depth` inwards a single bar.
    pub(super) fn unpair_bars(&mut self, depth: usize) {
        for level in (depth..self.depth()).rev() {
            let is_lone = |pair: &Brackets| {
                is_bar(pair.open.character) && pair.open.size != DelimiterSize::Growing
            };
            if self.modes[level] == Mode::Unclosed
                && self.span.slot[level].token > 0
                && self.pair_at(level).is_some_and(is_lone)
                && self.row_at(level).token(self.span.slot[level].token - 1).is_some_and(|token| {
                    is_operand(token) || matches!(token.kind(), Kind::Space(_))
                })
            {
                self.unpair_bar(level);
            } else if self.modes[level] == Mode::Unclosed {
                self.close_bra(level);
            }
        }
    }

    /// Closes an angle bracket that was left open at its first bar, as in `⟨φ|`.
    fn close_bra(&mut self, level: usize) {
        let is_angle = self.pair_at(level).is_some_and(|pair| pair.open.character == Some('⟨'));
        let bar = self.row_at(level + 1).tokens().position(|token| token.character() == Some('|'));
        if let Some(bar) = bar.filter(|_| is_angle) {
            self.leave_to(level + 1);
            self.splice(bar..bar + 1, &[]);
            self.close_pair(&Brackets::new(None, Some('|'), DelimiterSize::Auto).close);
        }
    }

    /// Closes a lone opener earlier in the slot, or an empty pair that was typed before what it
    /// was meant to hold. Tells whether there was one.
    fn close_earlier_opener(&mut self, closer: &Delimiter) -> bool {
        let is_paired = self.modes.contains(&Mode::Unclosed);
        let opener = |token: &Expr| match token.kind() {
            Kind::Brackets(pair) if token.child(0).is_hole() && !is_paired => {
                Some(pair.open.clone()).filter(|open| open.size == DelimiterSize::Auto)
            }
            Kind::Symbol(symbol) if symbol.class == Class::Open => {
                Some(Brackets::new(Some(symbol.character), None, DelimiterSize::Auto).open)
            }
            _ => None,
        };
        let end = self.span.range.end;
        let tokens = self.tokens(0..end);
        let found =
            tokens.iter().enumerate().rev().find_map(|(at, token)| Some((at, opener(token)?)));
        let Some((start, open)) = found else { return false };
        let close = Delimiter { size: open.size, ..closer.clone() };
        let kind = Kind::Brackets(Box::new(Brackets { open, close }));
        self.splice(start..end, &[Expr::new(kind, [group(&tokens[start + 1..])])]);
        true
    }

    /// `\right|` with no `\left`: a pair with a blank side around all that is before it.
    fn close_unopened(&mut self, close: Delimiter) {
        let open = Brackets::new(None, None, close.size).open;
        let before = 0..self.span.range.end;
        let content = group(&self.tokens(before.clone()));
        self.splice(
            before,
            &[Expr::new(Kind::Brackets(Box::new(Brackets { open, close })), [content])],
        );
    }

    /// `{`: the start of an argument if one is due, and otherwise a pair of braces.
    pub(super) fn open_brace(&mut self) {
        if self.mode() == Mode::Argument && self.row().width() == 1 && self.after().is_none() {
            self.next_argument(Mode::Single);
        }
        if self.mode() == Mode::Single {
            self.leave_while(|_| false);
        }
        let is_due = match self.mode() {
            Mode::Loose | Mode::Single | Mode::Argument | Mode::Switch => true,
            Mode::Firm => {
                self.depth() > 0
                    && !self.parent_is(|k| matches!(k, Kind::Brackets(_) | Kind::Table(_)))
            }
            _ => false,
        };
        let earlier = self.tokens(0..self.span.range.start);
        let command = earlier.iter().rfind(|token| *token.kind() != Kind::Group);
        if is_due && self.row().is_hole() {
            self.set_mode(Mode::Braced);
        } else if command.is_some_and(|token| matches!(token.kind(), Kind::Unknown(_))) {
            self.open(Expr::leaf(Kind::Group), 0, Mode::Braced);
        } else {
            self.type_delimiter(&Expr::symbol('{'), None);
            self.set_mode(Mode::Braced);
        }
    }

    /// `}`.
    pub(super) fn close_brace(&mut self) {
        self.place(self.span.range.end);
        self.part_arguments();
        let is_brace =
            |level| self.pair_at(level).is_some_and(|pair| pair.open.character == Some('{'));
        let closes = |&level: &usize| self.modes[level] == Mode::Braced || is_brace(level);
        match (0..self.depth()).rfind(closes) {
            Some(level) => {
                self.unpair_bars(level + 1);
                self.leave_to(level + 1);
            }
            None if self.depth() == 0 => return self.type_delimiter(&Expr::symbol('}'), None),
            None => {}
        }
        let is_typed_pair =
            self.mode() == Mode::Braced && self.parent_is(|kind| matches!(kind, Kind::Brackets(_)));
        let is_set =
            self.row().tokens().any(|t| t.character().is_some_and(|c| ",;:|∣".contains(c)));
        // The braces of `{}^{14}C`, `1{,}000` and `\log{k}` are TeX's.
        if self.row().is_hole()
            || self.row().width() == 1 && !self.follows_operand()
            || is_typed_pair && !is_set && !self.may_be_set()
        {
            self.hide_braces();
        }
        self.next_argument(Mode::Single);
        if is_typed_pair && !is_set {
            self.last = Last::Braces;
        }
    }

    /// Whether the pair around the caret stands where a set would. Whoever types LaTeX's commands
    /// types `\{` for that, except perhaps after `\cup`.
    fn may_be_set(&self) -> bool {
        let level = self.depth() - 1;
        let before = self.span.slot[level].token.checked_sub(1);
        match before.and_then(|index| self.row_at(level).token(index)) {
            Some(token) if token.character().is_some_and(|c| "∪∩∖".contains(c)) => true,
            _ if self.is_latex => false,
            Some(token) => matches!(class_of(token), Some(Class::Relation | Class::Punctuation)),
            None => true,
        }
    }

    /// Turns the braces before the caret into a group that does not show.
    pub(super) fn hide_braces_before(&mut self) {
        if let Some(token) = self.before().filter(|token| matches!(token.kind(), Kind::Brackets(_)))
        {
            let (hidden, end) = (token.with_kind(Kind::Group), self.span.range.end);
            self.splice(end - 1..end, &[hidden]);
        }
    }

    /// Turns the braces that were typed around the caret into a group that does not show.
    pub(super) fn hide_braces(&mut self) {
        let Some(level) = self.depth().checked_sub(1) else { return };
        let is_brace = self.pair_at(level).is_some_and(|pair| pair.open.character == Some('{'));
        if is_brace && self.mode() == Mode::Braced {
            self.change_ancestor(level, self.ancestor(level).with_kind(Kind::Group));
        }
    }

    /// Exchanges a token on the way to the caret for one in which the path still holds.
    pub(super) fn change_ancestor(&mut self, level: usize, token: Expr) {
        let index = self.span.slot[level].token;
        let span = radicand_model::Span {
            slot: self.span.slot[..level].to_vec(),
            range: index..index + 1,
        };
        if let Some(expr) = self.expr.splice(&span, &[token]) {
            self.expr = expr;
        }
    }

    /// `[` right after `\sqrt` or an arrow that takes labels. Tells whether it was there.
    pub(super) fn open_optional(&mut self) -> bool {
        let is_due = self.row().is_hole() && matches!(self.mode(), Mode::Loose | Mode::Argument);
        let (token, child) = match self.parent().filter(|_| is_due) {
            Some(root) if *root.kind() == Kind::SquareRoot => (Expr::leaf(Kind::Root), 0),
            Some(arrow) if matches!(arrow.kind(), Kind::Arrow(_)) => (arrow.clone(), 1),
            _ => return false,
        };
        self.leave();
        self.span.range.start -= 1;
        self.open(token, child, Mode::Optional);
        true
    }

    /// `]` at the end of an optional argument. Tells whether it was there.
    pub(super) fn close_optional(&mut self) -> bool {
        let awaits = |mode: &Mode| matches!(mode, Mode::Optional | Mode::Unclosed | Mode::Braced);
        let level = self.modes.iter().rposition(awaits);
        let Some(level) = level.filter(|&level| self.modes[level] == Mode::Optional) else {
            return false;
        };
        let step = self.span.slot[level];
        self.leave_to(level);
        self.enter(step.token, 1 - step.child, Direction::Backward, Mode::Loose);
        true
    }
}
