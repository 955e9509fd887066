//! Calls that have a notation of their own, such as `root(x,3)` and `diff(f,x)`.

use radicand_model::{Expr, Kind, Meaning};

use super::typing::Last;
use super::{Draft, in_round_brackets};
use crate::editor::lexicon::Lexicon;

/// The names that show upright while their arguments are typed.
pub(super) const CALLS: [&str; 5] = ["root", "diff", "integrate", "limit", "binomial"];

impl Draft {
    /// Gives the call that has just been closed its notation, if it has one.
    pub(super) fn typeset_call(&mut self, lexicon: &Lexicon) {
        let Some((width, notation)) = self.closed_call(lexicon) else { return };
        self.interrupt();
        self.span.range.start -= width;
        self.wrap_selection(&notation);
        let start = self.span.range.start;
        self.place(self.span.range.end);
        if matches!(notation.kind(), Kind::Derivative | Kind::Limit | Kind::BigOperator) {
            self.last = Last::OpenEnded(start);
        }
    }

    /// How many tokens the call before the caret has, and its notation.
    fn closed_call(&self, lexicon: &Lexicon) -> Option<(usize, Expr)> {
        let content = in_round_brackets(self.before()?)?;
        let arguments = match content.meaning() {
            Meaning::List(items) => items,
            _ => vec![content.clone()],
        };
        let head = self.tokens(0..self.span.range.start - 1);
        let last = head.last()?;
        let (width, name) = match (last.kind(), last.character(), arguments.len()) {
            (Kind::Function { name, .. }, _, 2..) if CALLS.contains(&&**name) || name == "log" => {
                (1, name.to_string())
            }
            (_, Some('∑'), 4) => (1, "sum".into()),
            (_, Some('∏'), 4) => (1, "product".into()),
            _ => {
                let letter = |token: &Expr| token.character().filter(char::is_ascii_alphabetic);
                let mut letters: Vec<_> = head.iter().rev().map_while(letter).collect();
                letters.reverse();
                let name = String::from_iter(letters);
                let kind = lexicon.named_kind(&name, arguments)?;
                return Some((name.len() + 1, kind));
            }
        };
        Some((width + 1, lexicon.call(&name, &arguments)?))
    }

    /// `d/dx f` reaches to the end of its term, so it takes brackets if the term goes on.
    pub(super) fn close_open_end(&mut self, start: usize, character: char) {
        if character.is_alphanumeric() || "*/^(".contains(character) {
            let range = start..self.span.range.end;
            let call = radicand_model::group(&self.tokens(range.clone()));
            self.splice(range, &[call.bracketed()]);
        }
    }
}
