//! Finds the number that a unit belongs to, and numbers that are written with their uncertainty.

use radicand_model::{Class, Expr, Kind, Meaning, group};

use super::{after_spaces, before_spaces, is_operand, is_script, is_space, is_times};
use crate::number::Numeral;
use crate::quantity::{Quantity, Uncertain, is_measurement};

/// Where the magnitude starts that `row` ends with: a number, or a bracket, fraction or root.
pub(super) fn magnitude_start(row: &[Expr]) -> Option<usize> {
    let (last, before) = row.split_last()?;
    match last.kind() {
        Kind::Superscript(_) if !before.last().is_some_and(is_script) => {
            let base = magnitude_start(before)?;
            let is_ten = before[base..].iter().map(Expr::character).eq([Some('1'), Some('0')]);
            let mantissa = match before_spaces(&row[..base]).split_last() {
                Some((sign, earlier)) if is_ten && is_times(sign) => {
                    let earlier = before_spaces(earlier);
                    earlier
                        .last()
                        .filter(|token| !is_script(token))
                        .and_then(|_| magnitude_start(earlier))
                }
                _ => None,
            };
            mantissa.or(Some(base))
        }
        _ if last.is_digit() => numeral_start(row),
        _ if last.character() == Some('π') => numeral_start(before).or(Some(before.len())),
        Kind::Brackets(_) => {
            let is_argument = |head: &Expr| {
                is_operand(head) && !head.is_digit() && !matches!(head.kind(), Kind::Brackets(_))
            };
            (!before_spaces(before).last().is_some_and(is_argument)).then_some(before.len())
        }
        Kind::Fraction(_) if is_mixed_number(row) => numeral_start(before),
        Kind::Fraction(_) | Kind::SquareRoot | Kind::Root | Kind::Table(_) => Some(before.len()),
        _ => None,
    }
}

/// Whether `row` ends with a number such as the 2½ of 2½ in.
fn is_mixed_number(row: &[Expr]) -> bool {
    let [.., whole, fraction] = row else { return false };
    let is_digits = |slot: &Expr| !slot.is_hole() && slot.tokens().all(Expr::is_digit);
    whole.is_digit()
        && matches!(fraction.kind(), Kind::Fraction(_))
        && fraction.children().iter().all(is_digits)
}

/// The magnitude that these tokens write.
pub(super) fn magnitude(tokens: &[Expr]) -> Expr {
    match tokens.split_last() {
        Some((fraction, whole)) if is_mixed_number(tokens) => {
            group(&[group(whole), Expr::symbol('+'), fraction.clone()])
        }
        _ => group(tokens),
    }
}

/// Where the digits start that `row` ends with, with their point, groups and E notation.
fn numeral_start(row: &[Expr]) -> Option<usize> {
    let run =
        |end: usize| end - row[..end].iter().rev().take_while(|token| token.is_digit()).count();
    let mut start = Some(run(row.len())).filter(|&start| start < row.len())?;
    let mut length = row.len() - start;
    loop {
        let is = |back: usize, characters: &str| {
            start
                .checked_sub(back)
                .and_then(|at| row[at].bare().character())
                .is_some_and(|c| characters.contains(c))
        };
        let is_tight = start > 0
            && (is_space(&row[start - 1]) || *row[start - 1].kind() == Kind::Group && is(1, ","));
        let joint = match () {
            _ if is(1, ".eE") || is_tight || is(1, ",") && length == 3 => 1,
            _ if is(1, "+−") && is(2, "eE") => 2,
            _ => return Some(start),
        };
        let (end, earlier) = (start - joint, run(start - joint));
        if earlier == end {
            return Some(if is(1, ".") { end } else { start });
        }
        (start, length) = (earlier, end - earlier);
    }
}

/// `row` with each side or item that is `5.0 ± 0.1` as one token. Without a unit the value must
/// have a decimal point, since `3 ± 2` is more often two numbers.
pub(super) fn with_uncertainties(row: Vec<Expr>, has_unit: bool) -> Vec<Expr> {
    // Before a unit, `(5.0+-0.1)` is how a keyboard writes it.
    let typed =
        row.windows(2).position(|pair| pair.iter().map(Expr::character).eq(['+', '−'].map(Some)));
    let joined =
        |at: usize| uncertain(&[&row[..at], &[Expr::symbol('±')], &row[at + 2..]].concat(), true);
    if let Some(token) = typed.filter(|_| has_unit).and_then(joined) {
        return vec![token];
    }
    if !row.iter().any(|token| token.character() == Some('±')) {
        return row;
    }
    let parts_sides = |token: &Expr| matches!(token.kind(), Kind::Symbol(it) if matches!(it.class, Class::Relation | Class::Punctuation));
    let side = |tokens: &[Expr]| match uncertain(tokens, has_unit) {
        Some(token) => vec![token],
        None => tokens.to_vec(),
    };
    row.chunk_by(|a, b| !parts_sides(a) && !parts_sides(b)).flat_map(side).collect()
}

fn uncertain(tokens: &[Expr], has_unit: bool) -> Option<Expr> {
    let sign = tokens.iter().position(|token| token.character() == Some('±'))?;
    let trimmed = |tokens| before_spaces(after_spaces(tokens));
    let (value, spread) = (trimmed(&tokens[..sign]), trimmed(&tokens[sign + 1..]));
    let measured = |value, spread| Uncertain::measured(value, spread).token();
    let quantity = |tokens: &[Expr]| {
        let (last, sign) = tokens.split_last()?;
        let quantity =
            Quantity::of(last).filter(|_| sign.iter().all(|it| it.character() == Some('−')))?;
        let magnitude = group(&[sign, &[quantity.magnitude]].concat());
        Numeral::of(&magnitude).map(|_| Quantity { magnitude, unit: quantity.unit })
    };
    let (stated, number) = (quantity(value), group(value));
    let numeral = Numeral::of(&number);
    if let Some((sign, share)) = spread.split_last()
        && sign.character() == Some('%')
    {
        let share = Some(group(before_spaces(share))).filter(|it| Numeral::of(it).is_some())?;
        let of = |value: Expr| {
            let hundred = Meaning::Number("100".into()).into();
            measured(
                value.clone(),
                Expr::fraction(Meaning::Product(vec![share, value]).into(), hundred),
            )
        };
        return match stated {
            Some(Quantity { magnitude, unit }) => {
                Some(Quantity { magnitude: of(magnitude), unit }.open_token())
            }
            None => numeral.map(|_| of(number)),
        };
    }
    match (stated, quantity(spread), numeral) {
        (Some(value), Some(spread), _) if value.unit != spread.unit => {
            Some(measured(value.open_token(), spread.open_token()))
        }
        (Some(Quantity { magnitude: value, .. }), Some(spread), _) => {
            Some(Quantity { magnitude: measured(value, spread.magnitude), ..spread }.open_token())
        }
        (None, Some(spread), Some(_)) => {
            Some(Quantity { magnitude: measured(number, spread.magnitude), ..spread }.open_token())
        }
        (None, None, Some(numeral)) if has_unit || numeral.has_point => {
            let spread = Some(group(spread))
                .filter(|it| !it.any(is_measurement) && Numeral::of(it).is_some())?;
            Some(measured(number, spread))
        }
        _ => None,
    }
}
