//! Letters and signs that spell something else: `pi`, `sin`, `<=`, and what dead keys deliver.

use radicand_model::{Expr, Function, Kind, greek_letter};

use super::typing::{Last, Stroke};
use super::{Draft, Mode};

/// No word is longer, so a run of letters starts afresh well after this.
const LONGEST_WORD: usize = 10;

const SIGNS: [(&str, char); 10] = [
    (":=", '≔'),
    ("*", '⋅'),
    ("**", '^'),
    ("<=", '≤'),
    (">=", '≥'),
    ("!=", '≠'),
    ("->", '→'),
    ("=>", '⇒'),
    ("<=>", '⇔'),
    ("<->", '↔'),
];

const BIG_OPERATORS: [(&str, char); 3] = [("sum", '∑'), ("prod", '∏'), ("int", '∫')];
const WITH_LIMITS: [&str; 5] = ["lim", "max", "min", "det", "gcd"];

/// Ready-made scripts, the key that opens their script, and their plain characters.
const SCRIPTS: [(&str, char, &str); 3] = [
    ("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ", '^', "0123456789+-=()ni"),
    ("âêîôûĉĝĥĵŝŵŷẑÂÊÎÔÛĈĜĤĴŜŴŶẐ", '^', "aeioucghjswyzAEIOUCGHJSWYZ"),
    ("₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎", '_', "0123456789+-=()"),
];

/// The keys that a character such as `²` or `û` stands for.
pub(super) fn as_script(character: char) -> Option<(char, char)> {
    SCRIPTS.iter().find_map(|(scripts, opener, plain)| {
        let (_, plain) = scripts.chars().zip(plain.chars()).find(|pair| pair.0 == character)?;
        Some((*opener, plain))
    })
}

/// Characters typed one after another that may yet turn out to spell something.
#[derive(Clone, Debug)]
pub(super) struct Run {
    before: Draft,
    typed: String,
    /// Where in `typed` the word starts that the last character completed.
    completed: Option<usize>,
}

impl Draft {
    /// Types a character that starts or goes on with a spelling, and tells whether it was one.
    pub(super) fn spell(&mut self, character: char, last: &Last) -> bool {
        let is_letter = character.is_ascii_alphabetic();
        let starts_sign = |text: &str| SIGNS.iter().any(|sign| sign.0.starts_with(text));
        let goes_on = |run: &Run| match is_letter {
            true => {
                run.typed.len() < 4 * LONGEST_WORD && run.typed.starts_with(char::is_alphabetic)
            }
            false => starts_sign(&format!("{}{character}", run.typed)),
        };
        let is_star_script =
            character == '*' && self.row().is_hole() && self.parent_is(super::is_script);
        let mut run = match last {
            Last::Run(run) if goes_on(run) => run.clone(),
            _ if is_star_script => return false,
            _ if is_letter || starts_sign(character.encode_utf8(&mut [0; 4])) => {
                Box::new(Run { before: self.clone(), typed: String::new(), completed: None })
            }
            _ => return false,
        };
        run.typed.push(character);
        *self = run.before.clone();
        run.completed = match SIGNS.iter().find(|sign| sign.0 == run.typed) {
            Some(&(_, sign)) => {
                self.stroke(Stroke::Character(sign));
                Some(0)
            }
            None => self.insert_spelled(&run.typed, run.typed.len()),
        };
        self.last = Last::Run(run);
        true
    }

    /// Gives back the letters of a word that the last key completed, and tells whether it had.
    pub(super) fn unspell(&mut self) -> bool {
        let Last::Run(run) = self.last.clone() else { return false };
        let Some(start) = run.completed else { return false };
        *self = run.before;
        self.insert_spelled(&run.typed, start);
        true
    }

    /// Inserts `typed`, taking the longest word at each place in its first `readable` bytes.
    /// Returns the start of the word that ends it, if one does.
    fn insert_spelled(&mut self, typed: &str, readable: usize) -> Option<usize> {
        let (mut start, mut completed) = (0, None);
        let mut letters = Vec::new();
        while let Some(first) = typed[start..].chars().next() {
            let mut ends = (start + 2..=readable.min(start + LONGEST_WORD)).rev();
            let word = ends.find_map(|end| Some((self.word(&typed[start..end])?, end)));
            completed = word.is_some().then_some(start);
            let (token, end) = word.unwrap_or_else(|| (Expr::symbol(first), start + 1));
            if !token.slots().is_empty() {
                self.insert(&std::mem::take(&mut letters));
                self.insert_template(token, Mode::Loose);
            } else if start == 0 || self.mode() == Mode::Single || !first.is_alphabetic() {
                self.insert_symbol(token);
            } else {
                letters.push(token);
            }
            start = end;
        }
        if !letters.is_empty() {
            self.insert(&letters);
        }
        completed
    }

    fn word(&self, name: &str) -> Option<Expr> {
        let is_name = |kind: &Kind| matches!(kind, Kind::Font(_) | Kind::OperatorName { .. });
        let function =
            |name: &str, limits| Expr::leaf(Kind::Function { name: name.into(), limits });
        let token = match name {
            "sqrt" => Expr::leaf(Kind::SquareRoot),
            "infty" => Expr::symbol('∞'),
            "sign" => return None,
            _ if WITH_LIMITS.contains(&name) => function(name, true),
            _ => match BIG_OPERATORS.iter().find(|row| row.0 == name) {
                Some(_) if self.parent_is(|kind| matches!(kind, Kind::Subscript(_))) => {
                    return None;
                }
                Some(row) => Expr::symbol(row.1),
                None => greek_letter(name)
                    .map(Expr::symbol)
                    .or_else(|| Some(function(Function::named(name)?.shown, false)))?,
            },
        };
        (!self.parent_is(is_name) || self.mode() == Mode::Single).then_some(token)
    }
}
