//! Letters and signs that spell something else: `pi`, `sin`, `<=`, and what dead keys deliver.

use radicand_model::{Class, Expr, Function, Kind, greek_letter};

use super::calls::CALLS;
use super::typing::{Last, Stroke};
use super::{Direction, Draft, Mode, class_of};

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
/// Names of linear algebra. In a script they are more likely a label, as in `r_span`.
const OPERATORS: [&str; 5] = ["dim", "ker", "rank", "span", "tr"];
const SYMBOLS: [(&str, char); 5] =
    [("infty", '∞'), ("infinity", '∞'), ("hbar", 'ℏ'), ("nabla", '∇'), ("partial", '∂')];

/// Whether typing `name` gives something other than its letters.
pub(in crate::editor) fn is_spelled_word(name: &str) -> bool {
    matches!(name, "or" | "and" | "oo" | "inf")
        || Draft::entered(Expr::hole(), Direction::Forward).word(name).is_some()
}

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

/// The fraction that a character such as `½` stands for.
pub(super) fn as_fraction(character: char) -> Option<Expr> {
    let (above, below) = radicand_model::vulgar_fraction(character)?;
    let digits = |number: u64| {
        radicand_model::group(&Vec::from_iter(number.to_string().chars().map(Expr::symbol)))
    };
    Some(Expr::fraction(digits(above), digits(below)))
}

/// Characters typed one after another that may yet turn out to spell something.
#[derive(Clone, Debug)]
pub(super) struct Run {
    before: Draft,
    typed: String,
    follows_space: bool,
    /// Where in `typed` the word starts that the last character completed.
    completed: Option<usize>,
}

impl Draft {
    /// Types a character that starts or goes on with a spelling, and tells whether it was one.
    pub(super) fn spell(&mut self, character: char, last: &Last) -> bool {
        if let Last::Run(run) = last
            && character == ' '
            && run.follows_space
            && matches!(&*run.typed, "or" | "and")
            && run.before.follows_operand()
        {
            *self = run.before.clone();
            self.insert_template(Expr::text(&format!(" {} ", run.typed)), Mode::Firm);
            return true;
        }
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
            _ if is_letter || starts_sign(character.encode_utf8(&mut [0; 4])) => Box::new(Run {
                before: self.clone(),
                typed: String::new(),
                follows_space: matches!(last, Last::Space),
                completed: None,
            }),
            _ => return false,
        };
        run.typed.push(character);
        *self = run.before.clone();
        run.completed = match SIGNS.iter().find(|sign| sign.0 == run.typed) {
            Some((_, '≠')) if self.expects_factorial() => {
                self.insert_symbol(Expr::symbol('!'));
                self.stroke(Stroke::Character('='));
                None
            }
            Some(&(_, sign)) => {
                self.stroke(Stroke::Character(sign));
                Some(0)
            }
            None => self.insert_spelled(&run.typed, run.typed.len()),
        };
        self.last = Last::Run(run);
        true
    }

    /// Whether `!=` is a factorial and its value: after a side that is all numbers, as in `0!=1`, or
    /// that has a factorial already.
    fn expects_factorial(&self) -> bool {
        let end = self.span.slot.first().map_or(self.span.range.start, |step| step.token + 1);
        let tokens = (0..end).rev().filter_map(|index| self.expr.token(index));
        let side: Vec<_> =
            tokens.take_while(|token| class_of(token) != Some(Class::Relation)).collect();
        let has = |test: fn(char) -> bool| {
            side.iter().any(|token| token.any(|node| node.character().is_some_and(test)))
        };
        let ends_with_number = self
            .before()
            .is_some_and(|token| token.is_digit() || super::in_round_brackets(token).is_some());
        let has_factorial = has(|c| c == '!') && self.before().is_some_and(super::is_operand);
        has_factorial || ends_with_number && !has(char::is_alphabetic)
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
            let ends = (start + 2..=readable.min(start + LONGEST_WORD)).rev();
            let word = match typed {
                "oo" | "inf" if readable == typed.len() && !self.is_in_name() => {
                    Some((Expr::symbol('∞'), readable))
                }
                _ => ends
                    .filter(|&end| !is_chance_pair(typed, start..end))
                    .find_map(|end| Some((self.word(&typed[start..end])?, end))),
            };
            completed = word.is_some().then_some(start);
            let (token, end) = word.unwrap_or_else(|| (Expr::symbol(first), start + 1));
            // A word ends the slots that its first letter ended.
            if start == 0 && token.character().is_none_or(|it| it == '∞' || !it.is_alphabetic()) {
                self.leave_while(|draft| draft.is_ended_by_symbol(&Expr::symbol(first)));
            }
            if !token.slots().is_empty() {
                self.insert(&std::mem::take(&mut letters));
                self.insert_template(token, Mode::Loose);
            } else if start == 0
                || matches!(self.mode(), Mode::Single | Mode::Loose) && letters.is_empty()
                || !first.is_alphabetic()
            {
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

    /// Whether the letters here are a name, as in `\mathrm{min}`, and spell nothing.
    fn is_in_name(&self) -> bool {
        self.parent_is(|kind| matches!(kind, Kind::Font(_) | Kind::OperatorName { .. }))
            && self.mode() != Mode::Single
    }

    fn word(&self, name: &str) -> Option<Expr> {
        let function =
            |name: &str, limits| Expr::leaf(Kind::Function { name: name.into(), limits });
        let token = match name {
            "sqrt" => Expr::leaf(Kind::SquareRoot),
            "cbrt" => Expr::new(Kind::Root, [Expr::symbol('3'), Expr::hole()]),
            _ if let Some(row) = SYMBOLS.iter().find(|row| row.0 == name) => Expr::symbol(row.1),
            _ if (CALLS.contains(&name) || OPERATORS.contains(&name))
                && !self.parent_is(super::is_script) =>
            {
                function(name, false)
            }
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
        (!self.is_in_name()).then_some(token)
    }
}

/// `tr` is the trace only where it starts the letters and a matrix or nothing follows: not in `str`.
fn is_chance_pair(typed: &str, word: std::ops::Range<usize>) -> bool {
    typed[word.clone()] == *"tr"
        && (word.start > 0 || typed[word.end..].starts_with(|c: char| c.is_ascii_lowercase()))
}
