//! Numbers as people write them: `1\,000`, `0{,}5`, `1.6e-19`, `0.\overline{3}` and `2½`.

use super::part::{Part, plain_text};
use crate::{Alphabet, Expr, Kind, MathStyle};

/// The most digits in the exponent of E notation.
const MAX_EXPONENT_DIGITS: usize = 4;

/// The widest space that groups digits, in ems: that between words.
const WIDEST_GROUPING: f32 = 0.34;

/// The tokens of a numeral, by their roles. Each part may be empty.
#[derive(Clone, Copy)]
pub(crate) struct Numeral<'a> {
    /// Digits, with the points, tight commas and spaces among them.
    pub(crate) digits: &'a [Expr],
    /// The digits that repeat, under a line or from one dot to the next.
    pub(crate) period: &'a [Expr],
    /// The letter `e`, a sign if there is one, and digits.
    pub(crate) exponent: &'a [Expr],
    /// The small fraction of a mixed number.
    pub(crate) fraction: &'a [Expr],
}

impl<'a> Numeral<'a> {
    /// The numeral that `tokens` start with, if they start with one.
    pub(crate) fn starting(tokens: &'a [Expr]) -> Option<Numeral<'a>> {
        // Most tokens start none, and this is asked of each.
        tokens.first()?.character().filter(|first| first.is_ascii_digit() || *first == '.')?;
        let (digits, rest) = tokens.split_at(Some(digits_length(tokens)).filter(|&n| n > 0)?);
        let has_point = digits.iter().any(is_point);
        let mut numeral = Numeral { digits, period: &[], exponent: &[], fraction: &[] };
        let point = usize::from(!has_point && rest.first().is_some_and(is_point));
        match period_length(&rest[point..]) {
            length @ 1.. if has_point || point > 0 => {
                numeral.digits = &tokens[..digits.len() + point];
                numeral.period = &rest[point..point + length];
            }
            _ if !has_point && rest.first().and_then(small_fraction).is_some() => {
                numeral.fraction = &rest[..usize::from(!is_followed_by_script(rest, 1))];
            }
            _ => numeral.exponent = &rest[..exponent_length(digits, rest)],
        }
        Some(numeral)
    }

    pub(crate) fn len(&self) -> usize {
        self.digits.len() + self.period.len() + self.exponent.len() + self.fraction.len()
    }

    /// Whether it could as well be a multiple of Euler's number less a digit, as `2e−1` could.
    pub(crate) fn may_hold_euler(&self) -> bool {
        could_be_euler(self.digits, self.exponent)
    }
}

/// `{,}`, which TeX sets without the space of a list's comma.
pub(crate) fn is_tight_comma(token: &Expr) -> bool {
    *token.kind() == Kind::Group && token.child(0).character() == Some(',')
}

fn is_point(token: &Expr) -> bool {
    token.character() == Some('.') || is_tight_comma(token)
}

fn is_grouping_space(token: &Expr) -> bool {
    matches!(token.kind(), Kind::Space(length) if (0.1..WIDEST_GROUPING).contains(&length.em()))
}

fn run_of_digits(tokens: &[Expr], from: usize) -> usize {
    tokens.iter().skip(from).take_while(|token| token.is_digit()).count()
}

fn is_followed_by_script(tokens: &[Expr], end: usize) -> bool {
    tokens.get(end).is_some_and(|next| matches!(Part::of(next), Part::Script | Part::Bang))
}

/// A point belongs to a numeral only before a digit, so a full stop after one stays punctuation.
fn digits_length(tokens: &[Expr]) -> usize {
    let mut group = run_of_digits(tokens, 0);
    let (mut end, mut is_past_point) = (group, false);
    while let Some(mark) = tokens.get(end) {
        let next = run_of_digits(tokens, end + 1);
        let is_stop = mark.character() == Some('.');
        let joins = match is_past_point {
            _ if next == 0 => false,
            true => group == 3 && next <= 4 && is_grouping_space(mark),
            false if is_grouping_space(mark) => (1..=3).contains(&group) && next == 3,
            false => is_stop || end > 0 && is_tight_comma(mark),
        };
        if !joins {
            break;
        }
        is_past_point |= is_stop || is_tight_comma(mark) && next != 3;
        (end, group) = (end + 1 + next, next);
    }
    end
}

fn period_length(tokens: &[Expr]) -> usize {
    let holds_digits =
        |token: &Expr| !token.child(0).is_hole() && token.child(0).tokens().all(Expr::is_digit);
    let is_dotted = |token: &Expr| {
        matches!(token.kind(), Kind::Accent { mark: '\u{307}', .. }) && holds_digits(token)
    };
    let Some(first) = tokens.first() else { return 0 };
    match first.kind() {
        Kind::Line { below: false } | Kind::Accent { mark: '\u{304}' | '\u{305}' | '¯', .. } => {
            usize::from(holds_digits(first))
        }
        _ if is_dotted(first) => {
            let last = 1 + run_of_digits(tokens, 1);
            if tokens.get(last).is_some_and(is_dotted) { last + 1 } else { 1 }
        }
        _ => 0,
    }
}

pub(crate) fn is_exponent_letter(token: &Expr) -> bool {
    match token.kind() {
        Kind::Font(Alphabet::Upright) | Kind::Text(_) => {
            token.child(0).width() == 1
                && matches!(plain_text(token.child(0)).as_deref(), Some("e" | "E"))
        }
        _ => matches!(token.character(), Some('e' | 'E')),
    }
}

fn exponent_length(mantissa: &[Expr], rest: &[Expr]) -> usize {
    if !rest.first().is_some_and(is_exponent_letter) {
        return 0;
    }
    let sign = rest.get(1).and_then(Expr::character).filter(|sign| matches!(sign, '+' | '−'));
    let start = 1 + usize::from(sign.is_some());
    let end = start + run_of_digits(rest, start);
    let is_whole = (1..=MAX_EXPONENT_DIGITS).contains(&(end - start))
        && digits_length(&rest[start..]) == end - start
        && !is_followed_by_script(rest, end);
    // `2e + 1` and `2e − 3x` are sums.
    let is_sum = could_be_euler(mantissa, &rest[..end])
        && (sign == Some('+') || rest.get(end).is_some_and(is_written_as_factor));
    if is_whole && !is_sum { end } else { 0 }
}

/// Upright words are left out, since they may be the number's unit.
fn is_written_as_factor(token: &Expr) -> bool {
    Part::of(token).starts_factor() && !matches!(token.kind(), Kind::Font(_) | Kind::Text(_))
}

/// Nobody writes `1e` or `2.5e` for a multiple of `e`, and few take two digits from one.
fn could_be_euler(mantissa: &[Expr], exponent: &[Expr]) -> bool {
    let is_one = matches!(mantissa, [only] if only.character() == Some('1'));
    matches!(exponent, [_, sign, _] if !sign.is_digit())
        && mantissa.iter().all(Expr::is_digit)
        && !is_one
}

#[rustfmt::skip]
const VULGAR: [(char, u64, u64); 18] = [
    ('½', 1, 2), ('⅓', 1, 3), ('⅔', 2, 3), ('¼', 1, 4), ('¾', 3, 4), ('⅕', 1, 5), ('⅖', 2, 5),
    ('⅗', 3, 5), ('⅘', 4, 5), ('⅙', 1, 6), ('⅚', 5, 6), ('⅐', 1, 7), ('⅛', 1, 8), ('⅜', 3, 8),
    ('⅝', 5, 8), ('⅞', 7, 8), ('⅑', 1, 9), ('⅒', 1, 10),
];

/// The numerator and denominator of a character such as `½`.
pub fn vulgar_fraction(character: char) -> Option<(u64, u64)> {
    VULGAR.iter().find(|row| row.0 == character).map(|row| (row.1, row.2))
}

/// The numerator and denominator of `½`, or of a proper fraction that is set as small as that.
pub(crate) fn small_fraction(token: &Expr) -> Option<(u64, u64)> {
    match token.kind() {
        Kind::Fraction(look) if look.style == Some(MathStyle::Text) && look.has_bar() => {
            let number = |index| plain_text(token.child(index))?.parse().ok();
            number(0).zip(number(1)).filter(|(above, below)| above < below)
        }
        Kind::Symbol(symbol) if !symbol.character.is_ascii() => vulgar_fraction(symbol.character),
        _ => None,
    }
}
