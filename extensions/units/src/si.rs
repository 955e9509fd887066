//! A result as other programs want it.

use radicand_algebra::{Algebra, free_variables};
use radicand_model::{Expr, Meaning};

use crate::calculation::Calculation;
use crate::notation::{Reading, read, upright, write};
use crate::number;
use crate::quantity::{Quantity, as_token, map_measurements};
use crate::unit::{Axis, Unit};

/// A quantity in the base units of the SI.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SiValue {
    /// The number, unrounded.
    pub value: f64,
    /// Its standard uncertainty, or zero.
    pub uncertainty: f64,
    /// Each base unit in it, out of `m kg s A K mol cd`, with its exponent. An angle has none.
    pub dimension: Vec<(&'static str, f64)>,
}

/// The value of `expr`, if it has a unit or an uncertainty and comes to one real number.
pub fn si_value(expr: &Expr, algebra: &Algebra) -> Option<SiValue> {
    let amount =
        Calculation::new(&read(expr, Reading::EXPECTED)?, None, algebra).ok()?.value().ok()??;
    let base = |(axis, exponent): &(Axis, f64)| match axis {
        Axis::Base(symbol) if *symbol != "bit" => Some((*symbol, *exponent)),
        _ => None,
    };
    Some(SiValue {
        value: Some(number::to_float(&amount.value)).filter(|value| value.is_finite())?,
        uncertainty: number::to_float(&amount.spread()),
        dimension: amount.dimension().factors().iter().filter_map(base).collect(),
    })
}

/// `expr` with each unit as a product of names, for a syntax that has no units. None if it has none.
pub fn with_units_as_names(expr: &Expr) -> Option<Expr> {
    let read = read(expr, Reading::USUAL)?;
    let variables = free_variables(&read);
    let as_names = &mut |token: Expr| {
        let Some(Quantity { magnitude, unit }) = Quantity::of(&token) else { return token };
        let power = |(unit, exponent): &(Unit, f64)| {
            let symbol = String::from(
                &unit
                    .symbol
                    .replace('°', "deg")
                    .replace('Δ', "delta")
                    .replace('⊙', "sun")
                    .replace('⊕', "earth")
                    .replace('₀', ""),
            );
            let letter =
                symbol.parse().ok().map(Expr::symbol).filter(|letter| !variables.contains(letter));
            let name = letter.unwrap_or_else(|| upright(&symbol));
            match exponent.abs() {
                1.0 => name,
                size => Meaning::Power(name, number::exact(&number::from_float(size))).into(),
            }
        };
        let side = |is_above: bool| {
            unit.factors().iter().filter(move |it| (it.1 > 0.0) == is_above).map(power)
        };
        let above = Meaning::Product([magnitude].into_iter().chain(side(true)).collect()).into();
        as_token(match side(false).collect::<Vec<_>>() {
            below if below.is_empty() => above,
            below => Expr::fraction(above, Meaning::Product(below).into()),
        })
    };
    Some(write(&map_measurements(&read, as_names)))
}
