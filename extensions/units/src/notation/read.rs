//! Finds the quantities in a formula, and makes each one token.

use radicand_model::{Alphabet, Expr, Kind, Meaning, Sign, flatten, group};

use super::magnitude::{magnitude, magnitude_start, with_uncertainties};
use super::units::UnitReader;
use super::upright::{character, pieces, word};
use super::{after_spaces, before_spaces, is_operand, is_space};
use crate::number::{self, Numeral};
use crate::powers::Powers;
use crate::quantity::{Quantity, as_token, is_measurement, is_quantity};
use crate::table::System;
use crate::unit::{Compound, Unit};

/// Larger formulas are data or demonstrations, and are not searched for units.
const MAX_SIZE: u64 = 100_000;

/// A choice among the readings that writing leaves open.
#[derive(Clone, Copy)]
pub(crate) struct Reading {
    /// Whether J/mol·K is J/(mol·K).
    pub slash_reaches: bool,
    /// Whether the formula is known to be about quantities, though it may have only angles.
    pub is_expected: bool,
}

impl Reading {
    pub const USUAL: Reading = Reading { slash_reaches: true, is_expected: false };
    pub const EXPECTED: Reading = Reading { is_expected: true, ..Reading::USUAL };
}

/// `expr` with its quantities and uncertain numbers as tokens, if it has any.
///
/// Upright letters are also names, as in dx, N(0, 1) and H₂O. So they are units only in a formula
/// where at least one follows a number as a unit does.
pub(crate) fn read(expr: &Expr, reading: Reading) -> Option<Expr> {
    if expr.size() > MAX_SIZE {
        return None;
    }
    let is_read = expr.any(is_measurement);
    if !has_candidate(expr) {
        return is_read.then(|| expr.clone());
    }
    let mut reader = Reader { reading, is_sure: is_read, wants_units: true };
    let mut read = reader.slot(expr, false);
    if !reader.is_sure && !reading.is_expected {
        reader.wants_units = false;
        read = expr.any(|part| part.character() == Some('±')).then(|| reader.slot(expr, false))?;
    }
    read.any(is_measurement).then_some(read)?.within_limits().ok()
}

fn has_candidate(expr: &Expr) -> bool {
    match expr.kind() {
        Kind::Font(Alphabet::Upright) | Kind::Text(_) | Kind::Macro(_) => true,
        Kind::Symbol(_) => character(expr).is_some_and(|c| "Ω±°℃℉Å∘⊙⊕".contains(c)),
        _ if is_quantity(expr) => has_candidate(expr.child(0)),
        _ => expr.children().iter().any(has_candidate),
    }
}

struct Reader {
    reading: Reading,
    wants_units: bool,
    /// Whether something has been met that can only be a quantity.
    is_sure: bool,
}

impl Reader {
    fn slot(&mut self, slot: &Expr, has_unit: bool) -> Expr {
        let tokens = if self.wants_units { pieces(slot) } else { flatten(slot) };
        let (mut row, mut rest) = (Vec::new(), &tokens[..]);
        while let Some((token, after)) = rest.split_first() {
            rest = self.quantity(&mut row, rest).unwrap_or_else(|| {
                row.push(self.inside(token, self.wants_units && precedes_unit(after)));
                after
            });
        }
        group(&with_uncertainties(row, has_unit))
    }

    fn inside(&mut self, token: &Expr, has_unit: bool) -> Expr {
        let is_closed = match token.kind() {
            Kind::Font(_) | Kind::Text(_) | Kind::Macro(_) | Kind::OperatorName { .. } => true,
            Kind::Accent { .. } | Kind::Line { .. } | Kind::Tag { .. } => true,
            // The m of `x_\mathrm{m}` and the T of `A^\mathrm{T}` are labels, unlike a limit's unit.
            Kind::Subscript(_) | Kind::Superscript(_) => !token.any(Expr::is_digit),
            _ => token.children().is_empty(),
        };
        match () {
            _ if is_closed => token.clone(),
            _ if is_quantity(token) => token.with_child(0, self.slot(token.child(0), true)),
            _ => token.with_children(
                token.children().iter().map(|slot| self.slot(slot, has_unit)).collect::<Vec<_>>(),
            ),
        }
    }

    /// If `tokens` start with a unit, joins that to the magnitude at the end of `row`, and gives
    /// the tokens after it.
    fn quantity<'a>(&mut self, row: &mut Vec<Expr>, tokens: &'a [Expr]) -> Option<&'a [Expr]> {
        if !self.wants_units || tokens[0].is_digit() {
            return None;
        }
        let end = before_spaces(row).len();
        let start = magnitude_start(&row[..end]);
        let is_counted = ends_with_number(&row[..end]);
        let reader = UnitReader { slash_reaches: self.reading.slash_reaches, is_counted };
        let (unit, rest) = arc_unit(row, tokens).or_else(|| reader.compound(tokens))?;
        let setting = Setting {
            written: &tokens[..tokens.len() - rest.len()],
            before: &row[..end],
            is_counted,
            is_spaced: end < row.len(),
            next: after_spaces(rest).first().filter(|token| is_operand(token)),
        };
        if unit.is_one() || !setting.allows(&unit) {
            return None;
        }
        self.is_sure |= setting.proves(&unit);
        let mut quantity = Quantity { magnitude: Expr::symbol('1'), unit };
        row.truncate(end);
        match start {
            Some(start) => quantity.magnitude = magnitude(&row.split_off(start)),
            // Without the dot, `sin x m` would have the metre in its argument.
            None if row.last().is_some_and(is_operand) => row.push(Expr::symbol('⋅')),
            None => {}
        }
        if let Some(above) = fraction_of_inch(row, &quantity) {
            quantity.magnitude = Expr::fraction(above, quantity.magnitude);
        }
        if quantity.unit.zero().is_some() {
            quantity = as_temperature(quantity, row);
        }
        let token = joined(row, &quantity).unwrap_or_else(|| quantity.open_token());
        row.push(token);
        Some(rest)
    }
}

/// What stands around something that reads as a unit.
struct Setting<'a> {
    written: &'a [Expr],
    before: &'a [Expr],
    is_counted: bool,
    is_spaced: bool,
    /// The factor after it.
    next: Option<&'a Expr>,
}

impl Setting<'_> {
    /// Whether it is a unit in a formula that has units.
    fn allows(&self, unit: &Compound) -> bool {
        let is_called = self.next.is_some_and(|next| match next.kind() {
            Kind::Brackets(_) => !self.is_counted || *next.child(0).kind() == Kind::List,
            _ => false,
        });
        let symbol = unit.single().map_or("", |unit| &unit.symbol);
        match symbol {
            "°" | "d" => self.is_counted,
            // An italic M⊙ is a variable, unless it is set off from a number as a unit is.
            _ if symbol.ends_with(['⊙', '⊕']) && word(&self.written[0]).is_none() => {
                self.is_counted && self.is_spaced
            }
            "Ω" if self.is_bare_omega() => self.is_counted || self.is_spaced,
            _ => !is_called,
        }
    }

    /// Whether it can be nothing but a unit.
    fn proves(&self, unit: &Compound) -> bool {
        let is_letter = self.written.len() == 1
            && unit.single().is_some_and(|it| it.symbol.chars().count() == 1);
        let follows_slash = matches!(self.before, [.., number, slash]
            if slash.character() == Some('/') && (number.is_digit() || matches!(number.kind(), Kind::Superscript(_))));
        match unit.single().map(|unit| unit.symbol.as_str()) {
            Some("°") => false,
            Some(symbol) if symbol.starts_with('μ') => true,
            // In `2Ω`, the letter may be an angular speed.
            _ if self.is_bare_omega() => {
                self.is_counted
                    && (self.is_spaced
                        || matches!(self.before, [.., a, _] if a.is_digit() || a.character() == Some('.')))
            }
            _ if self.is_counted => self.is_spaced || !is_letter || self.next.is_none(),
            _ if follows_slash => self.next.is_none() && !is_letter || self.before.len() == 2,
            _ => {
                let ends_value = |last: &Expr| is_quantity(last) || is_operand(last) && !is_letter;
                self.is_spaced && self.next.is_none() && self.before.last().is_some_and(ends_value)
            }
        }
    }

    fn is_bare_omega(&self) -> bool {
        matches!(self.written, [only] if character(only) == Some('Ω'))
    }
}

/// Whether `row` ends with a number that a unit could follow.
pub(crate) fn ends_with_number(row: &[Expr]) -> bool {
    magnitude_start(row).is_some_and(|start| !has_letter(&row[start..]))
}

/// Whether there is a variable among `tokens`.
pub(crate) fn has_letter(tokens: &[Expr]) -> bool {
    fn is_variable(expr: &Expr) -> bool {
        match expr.character() {
            Some(letter) => letter.is_alphabetic() && !"πeEij".contains(letter),
            None => !is_measurement(expr) && expr.children().iter().any(is_variable),
        }
    }
    tokens.iter().any(is_variable)
}

/// Whether a unit follows, perhaps after a power of ten.
fn precedes_unit(tokens: &[Expr]) -> bool {
    let tokens = match after_spaces(tokens) {
        [times, one, zero, power, rest @ ..]
            if super::is_times(times)
                && one.is_digit()
                && zero.is_digit()
                && super::is_script(power) =>
        {
            after_spaces(rest)
        }
        tokens => tokens,
    };
    tokens.first().is_some_and(|first| !matches!(first.kind(), Kind::Brackets(_)))
        && UnitReader { slash_reaches: true, is_counted: false }.compound(tokens).is_some()
}

/// The 3 of `3/4 in`, which is taken from `row` with its slash.
fn fraction_of_inch(row: &mut Vec<Expr>, below: &Quantity) -> Option<Expr> {
    let (slash, earlier) = row.split_last()?;
    let start =
        magnitude_start(earlier).filter(|&start| earlier[start..].iter().all(Expr::is_digit))?;
    let is_fraction = slash.character() == Some('/')
        && below.unit.single()?.symbol == "in"
        && below.magnitude.tokens().all(Expr::is_digit);
    is_fraction.then(|| group(row.split_off(start).split_last().map_or(&[], |it| it.1)))
}

/// The ′ or ″ of 30°15′20″.
fn arc_unit<'a>(row: &[Expr], tokens: &'a [Expr]) -> Option<(Compound, &'a [Expr])> {
    let (symbol, length) = match (tokens[0].character()?, tokens.get(1).and_then(Expr::character)) {
        ('′', Some('′')) => ("arcsec", 2),
        ('″', _) => ("arcsec", 1),
        ('′', _) => ("arcmin", 1),
        _ => return None,
    };
    let earlier = before_spaces(&row[..magnitude_start(row)?]).last()?;
    let is_angle = last_part(earlier)?.unit.single()?.system == System::Angle;
    is_angle.then(|| Some((Powers::of(Unit::named(symbol)?), &tokens[length..])))?
}

/// The quantity that `token` is, or the last of those that were joined in it.
fn last_part(token: &Expr) -> Option<Quantity> {
    match token.kind() {
        Kind::Group => Quantity::of(token.bare().tokens().last()?),
        _ => Quantity::of(token),
    }
}

/// The sum that `5 ft 3 in` stands for, if `row` ends with the larger part, which is taken from it.
fn joined(row: &mut Vec<Expr>, small: &Quantity) -> Option<Expr> {
    let place = row.iter().rposition(|token| !is_space(token))?;
    let large = last_part(&row[place])?;
    let (a, b) = (large.unit.single()?, small.unit.single()?);
    let are_parts = a.dimension == b.dimension
        && (a.system != System::Si || b.system != System::Si)
        && large.unit.approximate_size() > small.unit.approximate_size()
        && [&large, small].iter().all(|part| Numeral::of(&part.magnitude).is_some());
    are_parts.then(|| {
        let terms = [row.split_off(place)[0].bare(), Expr::symbol('+'), small.open_token()];
        as_token(group(&terms))
    })
}

/// A temperature takes its sign with it, since −5 °C is not the opposite of 5 °C. The
/// `(25 − 20) °C` of a calculation is a difference.
fn as_temperature(mut quantity: Quantity, row: &mut Vec<Expr>) -> Quantity {
    if matches!(quantity.magnitude.meaning(), Meaning::Sum(terms) if terms.len() == 2 && terms[1].0 == Sign::Minus)
        && number::of(&quantity.magnitude).is_some()
    {
        return Quantity { unit: quantity.unit.as_difference(), ..quantity };
    }
    if let Some((sign, earlier)) = before_spaces(row).split_last()
        && sign.character() == Some('−')
        && !before_spaces(earlier).last().is_some_and(is_operand)
    {
        row.truncate(earlier.len());
        quantity.magnitude = Meaning::Sum(vec![(Sign::Minus, quantity.magnitude)]).into();
    }
    quantity
}
