//! Writes quantities as plain LaTeX shows them: a number, a thin space and upright letters.

use num_traits::Zero;
use radicand_model::{Alphabet, Expr, Kind, Length, Meaning, Sign, group};

use super::upright::symbols;
use super::{is_operand, is_script};
use crate::number::{self, Numeral, Rational};
use crate::powers::as_fraction;
use crate::quantity::{Quantity, Uncertain, is_computed, is_measurement, with_values_inlined};
use crate::unit::{Compound, Unit};

/// `expr` with its quantities and uncertain numbers in ordinary notation.
pub(crate) fn write(expr: &Expr) -> Expr {
    slot(&with_values_inlined(expr))
}

fn slot(expr: &Expr) -> Expr {
    if !expr.any(is_measurement) {
        return expr.clone();
    }
    let tokens: Vec<_> = expr.tokens().collect();
    let mut row = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let Some(written) = measurement(token) else {
            row.push(token.with_children(token.children().iter().map(slot).collect::<Vec<_>>()));
            continue;
        };
        let (before, after) =
            (index.checked_sub(1).map(|at| tokens[at]), tokens.get(index + 1).copied());
        let is_beside =
            |test: fn(&Expr) -> bool| before.is_some_and(test) || after.is_some_and(test);
        let is_operator =
            |token: &Expr| matches!(token.character(), Some('+' | '−' | '⋅' | '×' | '/'));
        let is_sum = written.tokens().any(|token| matches!(token.character(), Some('±' | '−')));
        let needs_brackets = after.is_some_and(is_script)
            || before.is_some_and(|it| matches!(it.kind(), Kind::Function { .. }))
            || is_sum && (is_beside(is_operand) || is_beside(is_operator));
        let has_dot = |neighbour: Option<&Expr>| {
            neighbour.is_some_and(|it| {
                is_operand(it) && !is_script(it) && !matches!(it.kind(), Kind::Function { .. })
            })
        };
        if has_dot(before) && !row.last().is_some_and(super::is_times) {
            row.push(Expr::symbol('⋅'));
        }
        row.push(if needs_brackets { written.bracketed() } else { written });
        if !needs_brackets && after.is_some_and(is_operand) {
            row.push(Expr::symbol('⋅'));
        }
    }
    group(&row)
}

fn measurement(token: &Expr) -> Option<Expr> {
    if let Some(Quantity { magnitude, unit }) = Quantity::of(token) {
        let rounded = || Some(number::shown(&number::of(&magnitude)?, None));
        let magnitude =
            is_computed(token).then(rounded).flatten().unwrap_or_else(|| slot(&magnitude));
        return Some(with_unit(magnitude, &unit));
    }
    let Uncertain { value, spreads } = Uncertain::of(token)?;
    if let [(_, spread)] = &spreads[..]
        && (value.any(is_measurement) || Numeral::of(&value).and(Numeral::of(spread)).is_some())
    {
        return Some(
            Meaning::Sum(vec![(Sign::Plus, slot(&value)), (Sign::PlusMinus, slot(spread))]).into(),
        );
    }
    let spreads = spreads.iter().map(|(_, spread)| number::of(spread));
    let spread = number::hypotenuse(&spreads.collect::<Option<Vec<Rational>>>()?);
    let value = number::of(&value)?;
    Some(if spread.is_zero() {
        number::shown(&value, None)
    } else {
        number::shown_with_spread(&value, &spread)
    })
}

/// The notation of `magnitude` with `unit`.
pub(crate) fn with_unit(magnitude: Expr, unit: &Compound) -> Expr {
    if unit.is_one() {
        return magnitude;
    }
    let is_loose = matches!(magnitude.kind(), Kind::Sum | Kind::List)
        && magnitude
            .tokens()
            .skip(1)
            .any(|token| matches!(token.character(), Some('+' | '−' | '±' | ',')));
    let magnitude = if is_loose { magnitude.bracketed() } else { magnitude };
    match unit.single() {
        Some(unit) if unit.symbol == "°" && !magnitude.tokens().last().is_some_and(is_script) => {
            group(&[magnitude, Expr::superscript(Expr::symbol('∘'))])
        }
        _ => group(&[magnitude, Expr::leaf(Kind::Space(Length::THIN)), unit_token(unit)]),
    }
}

/// Units with their exponents.
type Powers = Vec<(Unit, f64)>;

/// The factors above the slash, and those below it with their exponents made positive.
fn parted(unit: &Compound) -> (Powers, Powers) {
    let (above, below): (Vec<_>, Vec<_>) =
        unit.factors().iter().cloned().partition(|it| it.1 > 0.0);
    match above.is_empty() {
        true => (below, above),
        false => (above, below.into_iter().map(|(unit, exponent)| (unit, -exponent)).collect()),
    }
}

fn exponent_text(exponent: f64) -> String {
    match as_fraction(exponent) {
        (above, 1) => above.to_string(),
        (above, below) => format!("{above}/{below}"),
    }
}

/// The unit as one upright token, such as `\mathrm{J/(mol\cdot K)}`.
pub(crate) fn unit_token(unit: &Compound) -> Expr {
    let letters = |character| match character {
        '°' => vec![Expr::leaf(Kind::Group), Expr::superscript(Expr::symbol('∘'))],
        '⊙' | '⊕' => vec![Expr::subscript(Expr::symbol(character))],
        '₀' => Vec::new(),
        _ => vec![Expr::symbol(character)],
    };
    let product = |factors: &[(Unit, f64)]| {
        let factor = |(unit, exponent): &(Unit, f64)| {
            let script = (*exponent != 1.0)
                .then(|| Expr::superscript(symbols(exponent_text(*exponent).chars())));
            [Expr::symbol('⋅')]
                .into_iter()
                .chain(unit.symbol.chars().flat_map(letters))
                .chain(script)
                .collect::<Vec<_>>()
        };
        group(&factors.iter().flat_map(factor).skip(1).collect::<Vec<_>>())
    };
    let (above, below) = parted(unit);
    let content = match below.len() {
        0 => product(&above),
        1 => group(&[product(&above), Expr::symbol('/'), product(&below)]),
        _ => group(&[product(&above), Expr::symbol('/'), product(&below).bracketed()]),
    };
    Expr::new(Kind::Font(Alphabet::Upright), [content])
}

/// The unit as plain text, such as `J/(mol·K)`.
pub(crate) fn unit_text(unit: &Compound) -> String {
    let raised = |character| match "0123456789-".find(character) {
        Some(index) => "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().nth(index).unwrap_or(character),
        None => character,
    };
    let factor = |(unit, exponent): &(Unit, f64)| {
        let script = match exponent_text(*exponent) {
            one if one == "1" => String::new(),
            fraction if fraction.contains('/') => format!("^({fraction})"),
            whole => whole.chars().map(raised).collect(),
        };
        unit.symbol.replace('₀', "") + &script
    };
    let product =
        |factors: &[(Unit, f64)]| factors.iter().map(factor).collect::<Vec<_>>().join("·");
    let (above, below) = parted(unit);
    match below.len() {
        0 => product(&above),
        1 => format!("{}/{}", product(&above), product(&below)),
        _ => format!("{}/({})", product(&above), product(&below)),
    }
}
