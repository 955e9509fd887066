//! Quantities as plain numbers in base units, which is how the algebra gets them.

use radicand_model::{Expr, Kind, Meaning, Sign};

use crate::number::{self, Rational};
use crate::quantity::{Quantity, Uncertain, as_token, is_measurement, map_measurements, map_units};
use crate::unit::difference;

/// The share of its uncertainty by which a measurement is moved to see how a result follows it.
pub(super) fn nudge() -> Rational {
    number::ten_to(-5)
}

/// One of the ways in which a calculation is run.
#[derive(Clone, Default)]
pub(super) struct Variant {
    /// The kelvins from which temperatures are counted, if not from absolute zero.
    pub origin: Option<Rational>,
    /// The measurement that is moved by [`nudge`].
    pub nudged: Option<u64>,
}

/// `expr` with numbers for its quantities.
pub(super) fn stripped(expr: &Expr, variant: &Variant) -> Expr {
    map_measurements(&with_spreads_as_differences(expr), &mut |token| {
        let value = match (Quantity::of(&token), Uncertain::of(&token)) {
            (Some(quantity), _) => in_base_units(&quantity, variant),
            (_, Some(Uncertain { value, spreads })) => {
                let moved =
                    spreads.into_iter().filter(|(source, _)| Some(*source) == variant.nudged);
                let step =
                    |(_, spread)| Meaning::Product(vec![number::exact(&nudge()), spread]).into();
                sum([value].into_iter().chain(moved.map(step)))
            }
            _ => return token,
        };
        as_token(value)
    })
}

/// The 0.5 °C of `293 K ± 0.5 °C` is no temperature.
fn with_spreads_as_differences(expr: &Expr) -> Expr {
    let has_own_unit =
        |token: &Expr| Uncertain::of(token).is_some_and(|it| it.value.any(is_measurement));
    if !expr.any(has_own_unit) {
        return expr.clone();
    }
    map_measurements(expr, &mut |token| match has_own_unit(&token) {
        true => token.with_child(1, map_units(token.child(1), difference)),
        false => token,
    })
}

fn sum(terms: impl IntoIterator<Item = Expr>) -> Expr {
    Meaning::Sum(terms.into_iter().map(|term| (Sign::Plus, term)).collect()).into()
}

fn in_base_units(Quantity { magnitude, unit }: &Quantity, variant: &Variant) -> Expr {
    let zero = unit.zero().map(|zero| zero - variant.origin.clone().unwrap_or_default());
    let size = unit.rational_size();
    if let (Some(magnitude), Some(size)) = (number::of(magnitude), &size) {
        let scaled = magnitude * size;
        return number::exact(&zero.map_or(scaled.clone(), |zero| scaled + zero));
    }
    let size = size.map_or_else(|| unit.size(), |size| number::exact(&size));
    let in_base = |magnitude: Expr| {
        let scaled = Meaning::Product(vec![size.clone(), as_token(magnitude)]).into();
        sum([scaled].into_iter().chain(zero.as_ref().map(number::exact)))
    };
    match magnitude.meaning() {
        Meaning::Matrix(rows) => Meaning::Matrix(
            rows.into_iter().map(|row| row.into_iter().map(in_base).collect()).collect(),
        )
        .into(),
        Meaning::Enclosed(open, items, close) => {
            Meaning::Enclosed(open, items.into_iter().map(in_base).collect(), close).into()
        }
        _ => in_base(magnitude.clone()),
    }
}

/// What the algebra left of `expr` as it was, without the braces that [`stripped`] put around numbers.
pub(super) fn without_braces(expr: &Expr) -> Expr {
    match expr.kind() {
        Kind::Group if expr.child(0).width() == 1 || *expr.child(0).kind() == Kind::Numeral => {
            without_braces(expr.child(0))
        }
        Kind::Product
            if expr.children().iter().skip(1).any(|factor| *factor.kind() == Kind::Group) =>
        {
            let Meaning::Product(factors) = expr.meaning() else { return expr.clone() };
            Meaning::Product(factors.iter().map(without_braces).collect()).into()
        }
        _ => expr.with_children(expr.children().iter().map(without_braces).collect::<Vec<_>>()),
    }
}
