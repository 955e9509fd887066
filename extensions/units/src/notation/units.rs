//! Reads the unit that a row of pieces starts with.

use radicand_model::{Expr, Kind, group};

use super::upright::{character, may_be_own, pieces, word};
use super::{after_spaces, is_operand, is_script, is_times};
use crate::number;
use crate::powers::Powers;
use crate::unit::{Compound, Unit};

/// No unit is raised higher, which bounds the digits of its size.
const MAX_EXPONENT: f64 = 24.0;

/// The most factors in one unit.
const MAX_FACTORS: usize = 16;

/// What was read, and the tokens after it.
type Taken<'a, T> = Option<(T, &'a [Expr])>;

#[derive(Clone, Copy)]
pub(super) struct UnitReader {
    /// Whether all that follows a slash is below it, as in J/mol·K.
    pub slash_reaches: bool,
    /// Whether a number stands before the unit, so that an unknown word may be one too.
    pub is_counted: bool,
}

impl UnitReader {
    pub fn compound(self, tokens: &[Expr]) -> Taken<'_, Compound> {
        let (mut product, mut rest) = self.factor(tokens)?;
        let mut is_below = false;
        for _ in 0..MAX_FACTORS {
            let next = after_spaces(rest);
            let is_slash = next.first().and_then(Expr::character) == Some('/');
            // In `sin 30° m`, the metre is no part of the angle.
            if !is_slash && product.single().is_some_and(|unit| unit.symbol == "°") {
                break;
            }
            let has_sign = is_slash || next.first().is_some_and(is_times);
            let next = after_spaces(&next[usize::from(has_sign)..]);
            let reader = UnitReader { is_counted: is_slash && self.is_counted, ..self };
            let light = || {
                speed_of_light(next)
                    .filter(|_| is_slash && product.has(|it| it.symbol.ends_with("eV")))
            };
            let Some((factor, after)) = light().or_else(|| reader.factor(next)) else { break };
            is_below = is_slash || is_below && self.slash_reaches;
            (product, rest) = (product.times(&factor, if is_below { -1.0 } else { 1.0 }), after);
        }
        Some((product, rest))
    }

    fn whole(self, slot: &Expr) -> Option<Compound> {
        let tokens = pieces(slot);
        let (unit, rest) = self.compound(after_spaces(&tokens))?;
        after_spaces(rest).is_empty().then_some(unit)
    }

    fn factor(self, tokens: &[Expr]) -> Taken<'_, Compound> {
        let (first, rest) = tokens.split_first()?;
        let inner = UnitReader { is_counted: false, ..self };
        raised(match first.kind() {
            Kind::Brackets(pair) if matches!(pair.characters(), Some(('(', ')') | ('[', ']'))) => {
                (inner.whole(first.child(0))?, rest)
            }
            Kind::Fraction(fraction) if fraction.has_bar() => {
                let above = match first.child(0).character() {
                    Some('1') => Compound::default(),
                    _ => self.whole(first.child(0))?,
                };
                (above.times(&self.whole(first.child(1))?, -1.0), rest)
            }
            Kind::SquareRoot => (inner.whole(first.child(0))?.power(0.5), rest),
            _ => temperature_or_angle(tokens)
                .or_else(|| celestial(tokens))
                .or_else(|| self.named(tokens))?,
        })
    }

    fn named(self, tokens: &[Expr]) -> Taken<'_, Compound> {
        let letters = |token: &Expr| {
            word(token).or_else(|| character(token).filter(|c| "μΩ".contains(*c)).map(String::from))
        };
        let (first, rest) = (letters(tokens.first()?)?, &tokens[1..]);
        let alone = Compound::of_word(&first);
        // A prefix may be a token of its own, as in `\mathrm{k}\Omega`.
        let next = if alone.is_some() { rest } else { after_spaces(rest) };
        let joined = next
            .first()
            .and_then(letters)
            .and_then(|second| Unit::named(&(first.clone() + &second)));
        if let Some(unit) = joined {
            return Some((Powers::of(unit), &next[1..]));
        }
        let follower =
            after_spaces(rest).first().filter(|token| is_operand(token) && !is_script(token));
        match alone {
            Some(_) if first == "d" && follower.is_some() => None,
            Some(unit) => Some((unit, rest)),
            None => (self.is_counted && follower.is_none() && may_be_own(&first))
                .then(|| (Powers::of(Unit::count(&first)), rest)),
        }
    }
}

/// `unit` with the exponent after it. With any other script it is a name, as H₂ is.
fn raised((unit, rest): (Compound, &[Expr])) -> Taken<'_, Compound> {
    let (unit, rest) =
        match rest.first().filter(|token| matches!(token.kind(), Kind::Superscript(_))) {
            Some(_) if degree_sign(rest).is_some() => return Some((unit, rest)),
            Some(script) => (
                unit.power(number::to_float(&number::of(&group(&pieces(script.child(0))))?)),
                &rest[1..],
            ),
            None => (unit, rest),
        };
    let is_modest = unit.factors().iter().all(|(_, exponent)| exponent.abs() <= MAX_EXPONENT);
    (is_modest && !rest.first().is_some_and(is_script)).then_some((unit, rest))
}

fn known<'a>(symbol: &str, rest: &'a [Expr]) -> Taken<'a, Compound> {
    Some((Powers::of(Unit::named(symbol)?), rest))
}

/// The `c` of MeV/c², which is italic by custom.
fn speed_of_light(tokens: &[Expr]) -> Taken<'_, Compound> {
    let first = tokens.first()?;
    (first.character() == Some('c') || word(first)? == "c")
        .then(|| raised(known("c₀", &tokens[1..])?))?
}

/// `M⊙` and its kin.
fn celestial(tokens: &[Expr]) -> Taken<'_, Compound> {
    let [letter, body, rest @ ..] = tokens else { return None };
    let body = matches!(body.kind(), Kind::Subscript(_)).then(|| body.child(0).character())??;
    let letter = word(letter).or_else(|| letter.character().map(String::from))?;
    matches!(body, '⊙' | '⊕').then(|| known(&format!("{letter}{body}"), rest))?
}

/// The tokens after a degree sign, in any of its spellings.
fn degree_sign(tokens: &[Expr]) -> Option<&[Expr]> {
    let (first, rest) = tokens.split_first()?;
    match first.kind() {
        Kind::Group if first.child(0).is_hole() => degree_sign(rest),
        Kind::Superscript(_) => {
            matches!(first.child(0).bare().character(), Some('∘' | '°')).then_some(rest)
        }
        _ => (character(first) == Some('°')).then_some(rest),
    }
}

/// °, °C, and the difference Δ°C, which is also written C°.
fn temperature_or_angle(tokens: &[Expr]) -> Taken<'_, Compound> {
    let (first, rest) = tokens.split_first()?;
    match word(first).as_deref().and_then(|it| it.parse().ok()).or(character(first)) {
        Some('℃') => known("°C", rest),
        Some('℉') => known("°F", rest),
        Some('Δ') => {
            degree_sign(rest)?;
            let (scale, rest) = temperature_or_angle(rest).filter(|it| it.0.zero().is_some())?;
            Some((scale.as_difference(), rest))
        }
        Some(scale @ ('C' | 'F')) if word(first).is_some() => {
            known(&format!("Δ°{scale}"), degree_sign(rest)?)
        }
        _ => {
            let rest = degree_sign(tokens)?;
            let next = after_spaces(rest);
            // Authors often leave the letter of the scale italic.
            let italic = rest.first().and_then(Expr::character).map(String::from);
            match next.first().and_then(word).or(italic).as_deref() {
                Some("K") => known("K", &next[1..]),
                Some(scale @ ("C" | "F" | "R")) => known(&format!("°{scale}"), &next[1..]),
                _ => known("°", rest),
            }
        }
    }
}
