//! Where a script that was typed without braces ends, when no operator says so.

use radicand_model::{Class, Expr, Kind};

use super::structures::is_operand;
use super::{Draft, Mode, class_of, is_script};

fn is_letter(token: &Expr) -> bool {
    token.character().is_some_and(char::is_alphabetic)
}

fn is_one_of(token: &Expr, characters: &str) -> bool {
    token.character().is_some_and(|character| characters.contains(character))
}

impl Draft {
    /// The token that carries the script that the caret is in.
    fn script_base(&self) -> Option<&Expr> {
        let level = self.depth().checked_sub(1).filter(|_| self.parent_is(is_script))?;
        let row = self.row_at(level);
        let mut earlier = (0..self.span.slot[level].token).rev().filter_map(|at| row.token(at));
        earlier.find(|token| !is_script(token.kind()))
    }

    fn is_in_subscript(&self) -> bool {
        self.parent_is(|kind| matches!(kind, Kind::Subscript(_)))
    }

    fn holds_number(&self) -> bool {
        self.row().tokens().all(|token| is_one_of(token, "0123456789.−")) && self.follows_operand()
    }

    fn is_on_e(&self) -> bool {
        self.script_base().is_some_and(|base| match base.kind() {
            Kind::Font(_) => is_one_of(base.child(0), "e"),
            _ => is_one_of(base, "e"),
        })
    }

    /// Whether `_` is for the base of the power, as in `A^c_1`, and not for its letter, as in `2^n_1`
    /// and `e^x_1`.
    pub(super) fn is_ended_by_subscript(&self) -> bool {
        let is_on_number = self.script_base().is_some_and(|base| is_one_of(base, "0123456789"));
        self.row().width() == 1 && (self.is_latex || !self.is_on_e() && !is_on_number)
    }

    /// Whether the slot is a script that nobody would go on with: a number, or a limit or power of
    /// an operator, as in `x^2(`, `sin^n(` and `\sum^n_`.
    pub(super) fn is_plain_script(&self) -> bool {
        let on_operator = self.script_base().is_some_and(|base| {
            matches!(base.kind(), Kind::Function { .. }) || class_of(base) == Some(Class::Large)
        });
        self.parent_is(is_script) && (on_operator && self.follows_operand() || self.holds_number())
    }

    /// Whether a bracket starts a new factor, as in `p^k(1-p)`, and not an argument, as in `e^f(x)`.
    pub(super) fn is_ended_by_bracket(&self) -> bool {
        let is_index = self.is_in_subscript() && self.follows_operand();
        let is_variable = is_letter(self.row()) && !is_one_of(self.row(), "fghi");
        is_index || self.is_plain_script() || self.parent_is(is_script) && is_variable
    }

    /// Whether `token` starts a new factor, as in `sin^2x`, `a_0b` and `x^2y`. In `e^2x` it does not.
    pub(super) fn is_ended_by_symbol(&self, token: &Expr) -> bool {
        if is_one_of(token, "…⋯") {
            return self.parent_is(is_script);
        }
        if self.parent_is(|kind| *kind == Kind::SquareRoot) {
            // LaTeX's `\sqrt2\pi`.
            return self.is_latex && is_letter(token) && self.holds_number();
        }
        let Some(base) = self.script_base().filter(|_| is_letter(token)) else { return false };
        let is_number = self.holds_number();
        match base.kind() {
            _ if self.is_in_subscript() => is_number,
            Kind::Function { .. } => is_number || is_letter(self.row()),
            // `2π` and `2n` are usual upper limits.
            _ if class_of(base) == Some(Class::Large) => {
                is_letter(self.row()) || is_number && !is_one_of(token, "πnN")
            }
            _ => is_number && !self.is_on_e(),
        }
    }

    /// In `x^ny^m` and `a_ib_i`, the second script shows that the letter before it was its base, and
    /// no part of the first script. Moves that letter out.
    pub(super) fn release_base(&mut self, key: char) {
        let tokens = self.tokens(0..self.row().width());
        let Some((letter, rest @ [.., last])) = tokens.split_last() else { return };
        let is_at_end = !self.has_selection() && self.after().is_none();
        let is_base = match (self.is_in_subscript(), key) {
            _ if !self.parent_is(is_script) => false,
            (true, '_') => is_operand(last),
            // `a_nx^n`, but not `a_ij^2`.
            (true, _) => rest.len() == 1 && is_one_of(last, "ijkmn") && is_one_of(letter, "stwxyz"),
            _ => rest.len() == 1 && is_letter(last) && !self.is_on_e(),
        };
        if self.mode() == Mode::Loose && is_at_end && is_letter(letter) && is_base {
            self.leave_without(1);
        }
    }

    /// An argument without braces is typed into freely, but if the next one is never reached it was
    /// LaTeX's `\frac ab`. Gives each of them one token then, and tells whether it did.
    pub(super) fn part_arguments(&mut self) -> bool {
        let tokens = self.tokens(0..self.row().width());
        let is_first = self.span.slot.last().is_some_and(|step| step.child == 0)
            && self.parent().is_some_and(|it| it.slots() == (0..2) && it.child(1).is_hole())
            && self.parent_is(|kind| matches!(kind, Kind::Fraction(_)));
        let is_due = self.is_latex && self.mode() == Mode::Argument && self.after().is_none();
        let [_, second, rest @ ..] = &tokens[..] else { return false };
        if !is_first || !is_due || !tokens[..2].iter().all(is_operand) || is_script(second.kind()) {
            return false;
        }
        self.splice(1..tokens.len(), &[]);
        self.next_argument(Mode::Firm);
        self.insert(std::slice::from_ref(second));
        self.leave();
        self.insert(rest);
        true
    }

    /// The full stop of `x^2.` ends the sentence, and not the exponent.
    pub(super) fn release_full_stop(&mut self) {
        let width = self.row().width();
        let is_stop = |at: &usize| self.row().token(*at).is_some_and(|token| is_one_of(token, "."));
        let stops = (0..width).rev().take_while(is_stop).count();
        if self.mode() == Mode::Loose && self.after().is_none() && (1..width).contains(&stops) {
            self.leave_without(stops);
            self.release_full_stop();
        }
    }

    /// Leaves the slot, and takes its last `count` tokens along.
    fn leave_without(&mut self, count: usize) {
        let range = self.row().width() - count..self.row().width();
        let tokens = self.tokens(range.clone());
        self.splice(range, &[]);
        self.leave();
        self.insert(&tokens);
    }
}
