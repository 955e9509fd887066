//! What each typed character does.

use radicand_model::{Class, Expr, Fraction, Kind, MathStyle};

use super::brackets::is_delimiter;
use super::spelling::{self, Run};
use super::{Direction, Draft, Mode, class_of, in_round_brackets, is_script};
use crate::editor::lexicon::Lexicon;

/// One unit of typing, once dead keys and `\name` commands have been read.
#[derive(Clone, Debug)]
pub(super) enum Stroke {
    Character(char),
    /// A command's tokens, with the mode for its first empty slot.
    Template(Expr, Mode),
    /// `\\`.
    RowBreak,
    /// `\end{…}`.
    End,
    /// `\over` or one of its kin, as the empty fraction that it makes.
    Infix(Expr),
}

/// What the last key was, where that matters to the next.
#[derive(Clone, Debug)]
pub(super) enum Last {
    Other,
    Space,
    /// A ready-made superscript or subscript such as `²`, by the key that opens its script.
    Script(char),
    /// The `}` of braces that may yet turn out to be TeX's, as in `{10}^6`.
    Braces,
    /// A call such as `diff(f,x)`, whose notation starts at this token and has no end of its own.
    OpenEnded(usize),
    Run(Box<Run>),
}

impl Draft {
    /// Types a character, and tells whether it closed the formula.
    pub(in crate::editor) fn type_character(&mut self, character: char, lexicon: &Lexicon) -> bool {
        if self.command() == Some("") && matches!(character, ')' | ']') {
            self.command = None;
            self.end_typing();
            return true;
        }
        if self.command.is_some() && self.continue_command(character, lexicon) {
            return false;
        }
        match character {
            '\\' => self.command = Some(String::new()),
            '$' if !self.takes_dollar() => {
                self.end_typing();
                return true;
            }
            _ if character.is_control() => {}
            _ if self.take_prefixed(character, lexicon) => {}
            '~' if !self.is_in_text() => {
                lexicon
                    .read("~")
                    .into_iter()
                    .for_each(|tie| self.stroke(Stroke::Template(tie, Mode::Firm)));
            }
            _ => self.stroke(Stroke::Character(character)),
        }
        if character == ')' && !self.has_selection() && !self.is_in_text() {
            self.typeset_call(lexicon);
        }
        false
    }

    /// The formula that typing `keys` gives.
    pub(in crate::editor) fn typed(keys: &str, lexicon: &Lexicon) -> Option<Expr> {
        let mut draft = Draft::entered(Expr::hole(), Direction::Forward);
        for key in keys.chars().chain(['$']) {
            draft.type_character(key, lexicon);
            draft.check_limits().ok()?;
        }
        Some(draft.finished())
    }

    /// The formula was typed to its end, which shows what its last stop and lone bars were.
    fn end_typing(&mut self) {
        self.interrupt();
        if !self.has_selection() {
            self.part_arguments();
            self.release_full_stop();
            self.unpair_bars(0);
        }
    }

    /// Whether `$` opens or closes a formula inside `\text`.
    fn takes_dollar(&self) -> bool {
        self.is_in_text() && self.mode() == Mode::Braced || self.nested_formula().is_some()
    }

    fn nested_formula(&self) -> Option<usize> {
        (0..self.depth()).rfind(|&level| {
            self.modes[level] == Mode::Unclosed && *self.ancestor(level).kind() == Kind::Math
        })
    }

    pub(super) fn stroke(&mut self, stroke: Stroke) {
        self.ends = None;
        self.smaller.clear();
        self.spare_unseen();
        if matches!(stroke, Stroke::Character(character) if !"& }$".contains(character)) {
            self.return_to_content();
        }
        if self.type_over(&stroke) {
            return;
        }
        let last = std::mem::replace(&mut self.last, Last::Other);
        // A command typed in text brings a formula of its own, which holds nothing else.
        if self.mode() == Mode::Single && self.parent_is(|kind| *kind == Kind::Math) {
            self.leave_while(|_| false);
        }
        if matches!(last, Last::Braces) && goes_on_from_group(&stroke) {
            self.hide_braces_before();
        }
        match stroke {
            Stroke::Character(character) if self.is_in_text() => self.type_in_text(character),
            Stroke::Character(character) => self.type_in_math(character, last),
            Stroke::Template(template, mode) => self.insert_template(template, mode),
            Stroke::RowBreak => self.break_row(),
            Stroke::End => self.end_environment(),
            Stroke::Infix(fraction) => self.infix_fraction(&fraction),
        }
    }

    fn type_in_text(&mut self, character: char) {
        let is_unopened = self.row().is_hole() && self.mode() != Mode::Braced;
        match character {
            '{' if is_unopened => self.set_mode(Mode::Braced),
            '}' => self.close_brace(),
            '"' if self.mode() == Mode::Unclosed => _ = self.leave(),
            '$' => self.open(Expr::leaf(Kind::Math), 0, Mode::Unclosed),
            _ => self.insert(&[Expr::leaf(Kind::Character(character))]),
        }
    }

    fn type_in_math(&mut self, character: char, last: Last) {
        if let Last::OpenEnded(start) = last {
            self.close_open_end(start, character);
        }
        if let Some(fraction) = spelling::as_fraction(character) {
            // After a digit it keeps its small size, which makes `2½` one number.
            let is_mixed = self.before().is_some_and(Expr::is_digit);
            let small =
                Fraction { style: is_mixed.then_some(MathStyle::Text), ..Fraction::default() };
            return self.insert_symbol(fraction.with_kind(Kind::Fraction(small)));
        }
        if let Some((opener, plain)) = spelling::as_script(character) {
            if !matches!(last, Last::Script(same) if same == opener) {
                self.type_in_math(opener, Last::Other);
            }
            if is_delimiter(&Expr::symbol(plain)) || plain.is_alphabetic() {
                self.type_in_math(plain, Last::Other);
            } else {
                self.insert(&[Expr::symbol(plain)]);
            }
            if plain.is_alphabetic() {
                return;
            }
            self.last = Last::Script(opener);
            return;
        }
        if self.spell(character, &last) {
            return;
        }
        match character {
            _ if character.is_whitespace() => self.type_space(matches!(last, Last::Space)),
            '$' => self.leave_to(self.nested_formula().unwrap_or(self.depth())),
            '{' => self.open_brace(),
            '}' => self.close_brace(),
            '[' if self.open_optional() => {}
            ']' if self.close_optional() => {}
            '&' => self.next_cell(),
            '/' => self.fraction(),
            '^' | 'ˆ' => self.script('^'),
            '_' => self.script('_'),
            '√' => self.insert_template(Expr::leaf(Kind::SquareRoot), Mode::Loose),
            '"' => self.insert_template(Expr::text(""), Mode::Unclosed),
            '*' => {
                self.insert(&[Expr::symbol('*')]);
                self.set_mode_if_loose(Mode::Single);
            }
            '’' | '´' => self.insert_symbol(Expr::symbol('′')),
            _ => self.insert_symbol(Expr::symbol(character)),
        }
    }

    pub(super) fn set_mode_if_loose(&mut self, mode: Mode) {
        if self.mode() == Mode::Loose {
            self.set_mode(mode);
        }
    }

    /// Space leaves one level. People also put spaces around operators, so it never leaves a slot
    /// that waits for its closer.
    fn type_space(&mut self, repeated: bool) {
        let awaits_closer = matches!(
            self.mode(),
            Mode::Braced | Mode::Optional | Mode::Unclosed | Mode::Environment | Mode::Switch
        );
        let awaits_operand = self.mode() != Mode::Firm
            && self.before().is_none_or(|token| {
                matches!(token.kind(), Kind::Function { .. }) || token.character() == Some('Δ')
            });
        let holds_all = self.depth() == 1 && self.expr.width() == 1 && self.is_in_lines();
        if awaits_closer || awaits_operand && !repeated || holds_all || self.part_arguments() {
            self.last = Last::Space;
        } else if self.mode() == Mode::Argument {
            self.next_argument(Mode::Loose);
        } else {
            self.leave();
            self.last = Last::Space;
        }
    }

    /// Inserts a token that has no slots, after leaving the slots that it ends.
    pub(super) fn insert_symbol(&mut self, token: Expr) {
        if is_delimiter(&token) {
            return self.type_delimiter(&token, None);
        }
        let separates = matches!(token.kind(), Kind::Space(_) | Kind::Label(_) | Kind::NoNumber)
            || matches!(
                class_of(&token),
                Some(Class::Binary | Class::Relation | Class::Punctuation)
            );
        if separates && !self.has_selection() {
            self.release_full_stop();
        }
        self.leave_while(|draft| match token.character() {
            _ if separates => true,
            Some('!') => false,
            Some('′') => draft.parent_is(|kind| matches!(kind, Kind::Subscript(_))),
            _ => draft.is_complete() || draft.is_ended_by_symbol(&token),
        });
        if class_of(&token) == Some(Class::Relation) {
            self.hop_to_relation_column();
        }
        let is_transpose = token.character() == Some('T')
            && self.row().is_hole()
            && self.parent_is(|kind| matches!(kind, Kind::Superscript(_)));
        self.insert(&[token]);
        if is_transpose {
            self.set_mode_if_loose(Mode::Single);
        }
    }

    /// Leaves each full one-token argument, and each loose slot that `ends` says is finished.
    pub(super) fn leave_while(&mut self, ends: impl Fn(&Draft) -> bool) {
        while !self.has_selection() && self.after().is_none() && !self.row().is_hole() {
            match self.mode() {
                Mode::Single => self.next_argument(Mode::Single),
                Mode::Loose if ends(self) => _ = self.leave(),
                _ => break,
            }
        }
    }

    /// Whether the slot is a script or radicand written in brackets, as in `e^(x+1)` or `sqrt(2)`.
    pub(super) fn is_complete(&self) -> bool {
        in_round_brackets(self.row()).is_some()
            && self
                .parent_is(|kind| is_script(kind) || matches!(kind, Kind::SquareRoot | Kind::Root))
    }

    /// Leaves an argument for the same command's next one if that is empty, and otherwise goes out.
    pub(super) fn next_argument(&mut self, mode: Mode) {
        let Some(step) = self.leave() else { return };
        let next =
            self.before().filter(|token| !matches!(token.kind(), Kind::Table(_) | Kind::Arrow(_)));
        if next.and_then(|token| token.children().get(step.child + 1)).is_some_and(Expr::is_hole) {
            self.enter(step.token, step.child + 1, Direction::Forward, mode);
        }
    }
}

/// Whether a stroke after `}` shows that the braces only grouped, as in `{10}^6` and `{P}(A)`.
fn goes_on_from_group(stroke: &Stroke) -> bool {
    let is_for_sets = |token: &Expr| {
        token.character().is_some_and(|c| "∪∩∖×".contains(c))
            || matches!(class_of(token), Some(Class::Relation | Class::Punctuation))
    };
    match stroke {
        Stroke::Character(character) => {
            character.is_alphanumeric() || "^_/('+-".contains(*character)
        }
        Stroke::Template(template, _) => !is_for_sets(template),
        _ => false,
    }
}
