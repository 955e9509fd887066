//! A `$` that turns out to be a dollar sign. The formula that it opened gives back the keys that
//! were typed, as prose.

use super::Editor;
use super::cursor::Cursor;
use super::formula::is_spelled_word;
use crate::note::{Position, Text};

/// A formula that took more keys than this is no price.
const MAX_KEYS: usize = 2_000;

/// How many words show that a sentence is being typed. Fewer could be units, as in `3 kg mol`.
const WORDS_OF_A_SENTENCE: usize = 3;

/// The keys that were typed since a `$` opened a formula, while they could still be prose.
#[derive(Clone, Debug, Default)]
pub(super) struct Keys {
    typed: String,
    /// Whether the sentence has had a price already.
    follows_price: bool,
    /// Whether the `$` came straight after a number, as in `5$ each`.
    follows_number: bool,
}

impl Keys {
    /// What follows the amount that the keys start with.
    fn after_amount(&self) -> Option<&str> {
        let number = self.typed.strip_prefix('.').unwrap_or(&self.typed);
        let rest = number.trim_start_matches(|c: char| c.is_ascii_digit() || ".,".contains(c));
        number.starts_with(|c: char| c.is_ascii_digit()).then_some(rest)
    }

    /// The words after the amount that are neither products of letters nor names of symbols.
    fn words(&self) -> impl Iterator<Item = &str> {
        let rest = self.after_amount().filter(|rest| !rest.contains(['+', '*']));
        let pieces = rest.unwrap_or_default().split(|c: char| !c.is_alphabetic());
        // The first piece is joined to the amount, as in `2xy`. Chinese has no spaces at all.
        let is_word = |&(index, word): &(usize, &str)| {
            word.chars().count() >= 2 && (index > 0 || word.chars().any(|c| c > '\u{2e80}'))
        };
        pieces.enumerate().filter(is_word).map(|(_, word)| word).filter(|it| !is_spelled_word(it))
    }

    fn has_words(&self) -> bool {
        self.words().any(|word| word.len() > 2)
    }

    /// Whether the keys are prose already, whatever follows.
    fn are_prose(&self) -> bool {
        let starts_with = |test: fn(char) -> bool| self.typed.starts_with(test);
        self.follows_price && starts_with(|c| c.is_ascii_digit())
            || self.follows_number && starts_with(|c| " .,;:!?)".contains(c))
            || self.typed.ends_with(' ') && self.words().count() >= WORDS_OF_A_SENTENCE
    }

    /// Whether the keys are prose if no `$` closes them.
    fn are_price(&self) -> bool {
        let is_bare = |rest: &str| {
            let rest = rest.trim_start_matches(['k', 'K', 'M']);
            rest.chars().all(|c| " .,;:!?)".contains(c))
        };
        self.after_amount().is_some_and(is_bare) || self.has_words()
    }
}

impl Editor {
    fn keys(&mut self) -> Option<&mut Option<Keys>> {
        match &mut self.state.cursor {
            Cursor::Formula(formula) => Some(&mut formula.keys),
            Cursor::Prose(_) => None,
        }
    }

    /// Takes the keys of the open formula, which then has none.
    pub(super) fn take_keys(&mut self) -> Option<Keys> {
        self.keys()?.take()
    }

    /// Starts to note the keys of the formula that `$` has just opened.
    pub(super) fn watch_for_price(&mut self, follows_price: bool) {
        let follows_number = self.text_before().ends_with(|c: char| c.is_ascii_digit());
        if self.draft().is_some_and(|draft| draft.expr().is_hole())
            && let Some(keys) = self.keys()
        {
            *keys = Some(Keys { follows_price, follows_number, ..Keys::default() });
        }
    }

    /// Notes a character that was typed into the formula, or for none Backspace.
    pub(super) fn note_key(&mut self, mut keys: Keys, character: Option<char>) {
        match character {
            Some('\\' | '^' | '_' | '{' | '=') => return,
            Some(character) if keys.typed.len() < MAX_KEYS => keys.typed.push(character),
            None if keys.typed.pop().is_some() => {}
            _ => return,
        }
        if keys.are_prose() {
            self.give_back(self.range().start, &keys.typed);
        } else if let Some(kept) = self.keys() {
            *kept = Some(keys);
        }
    }

    /// A `$` after a price and its words starts something new. Tells whether the keys were such.
    pub(super) fn end_price_at_dollar(&mut self, keys: &Keys) -> bool {
        let is_joined = [" or ", " and ", " to "].iter().any(|word| keys.typed.ends_with(word));
        let is_price = keys.has_words() && keys.typed.ends_with([' ', '('])
            || is_joined && keys.after_amount().is_some();
        if is_price {
            self.give_back(self.range().start, &keys.typed);
        }
        is_price
    }

    /// A digit after the closing `$` shows two prices, as in `$5-$10`.
    pub(super) fn reopen_as_prices(&mut self, keys: &Keys) {
        let formula = super::cursor::icon_before(&self.state.note, self.head());
        if let Some(at) = formula.filter(|_| keys.after_amount().is_some()) {
            self.give_back(at, &format!("{}$", keys.typed));
        }
    }

    /// Gives back the keys of a formula that is a price now that it will not be closed.
    pub(super) fn end_price(&mut self) {
        if let Some(keys) = self.take_keys().filter(Keys::are_price) {
            self.give_back(self.range().start, &keys.typed);
        }
    }

    /// The prose that the open formula is, if the caret goes away from it now.
    pub(super) fn abandoned_price(&mut self) -> Option<String> {
        self.take_keys().filter(Keys::has_words).map(|keys| format!("${}", keys.typed))
    }

    pub(super) fn is_in_price(&self) -> bool {
        matches!(&self.state.cursor, Cursor::Formula(formula) if formula.keys.as_ref().is_some_and(Keys::are_price))
    }

    fn give_back(&mut self, formula: Position, typed: &str) {
        let note = &mut self.state.note;
        let prose = Text::styled(&format!("${typed}"), &note.text(formula).style(formula.offset));
        note.delete(formula..formula.after_icon());
        self.state.cursor = Cursor::caret(note.insert(formula, &prose));
    }
}
