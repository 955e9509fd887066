//! Quantities and uncertain numbers as single tokens, which the algebra can carry but not take apart.
//!
//! These tokens stand only between reading and writing, and never in a note.

use std::sync::atomic::{AtomicU64, Ordering};

use radicand_model::{Alphabet, Expr, Kind, Meaning};
use smol_str::format_smolstr;

use crate::notation::upright;
use crate::number::{self, Numeral};
use crate::unit::{Compound, Unit};

/// The kind of [magnitude, factors…].
const QUANTITY: &str = "quantity of";
/// With a symbol and an exponent after it, the kind of a factor. Its child, if it has one, is the
/// unit's name as a variable, so that a note's definition of that name is put in like any other.
const FACTOR: &str = "unit ";
/// With the sources after it, the kind of [value, the spread from each source…].
const UNCERTAIN: &str = "uncertain by ";

/// The spelling of a quantity that was computed, and whose digits are therefore nobody's choice.
const COMPUTED: &str = "computed";

/// A magnitude with a unit.
#[derive(Clone)]
pub(crate) struct Quantity {
    pub magnitude: Expr,
    pub unit: Compound,
}

impl Quantity {
    pub fn of(token: &Expr) -> Option<Quantity> {
        let factors = token.children().iter().skip(1).map(factor);
        is_quantity(token).then(|| {
            Some(Quantity {
                magnitude: token.child(0).clone(),
                unit: factors.collect::<Option<_>>()?,
            })
        })?
    }

    /// The token, in which a definition of a unit's name may still be put.
    pub fn open_token(&self) -> Expr {
        self.token_with(|unit| unit.definition.clone().or_else(|| name(&unit.symbol)))
    }

    /// The token, whose units are settled.
    pub fn token(&self) -> Expr {
        self.token_with(|unit| unit.definition.clone())
    }

    /// The token of a result that is kept unrounded.
    pub fn computed_token(&self) -> Expr {
        self.token().spelled(COMPUTED)
    }

    fn token_with(&self, child: impl Fn(&Unit) -> Option<Expr>) -> Expr {
        let factors = self.unit.factors().iter().map(|(unit, exponent)| {
            let kind = Kind::Named(format_smolstr!("{FACTOR}{} {exponent}", unit.symbol));
            Expr::new(kind, Vec::from_iter(child(unit)))
        });
        let children: Vec<_> = [self.magnitude.clone()].into_iter().chain(factors).collect();
        Expr::new(Kind::Named(QUANTITY.into()), children)
    }
}

fn name(symbol: &str) -> Option<Expr> {
    symbol.chars().all(char::is_alphabetic).then(|| upright(symbol))
}

/// A factor's symbol, its exponent, and what the note defines it as.
fn parts(factor: &Expr) -> Option<(&str, f64, Option<&Expr>)> {
    let Kind::Named(kind) = factor.kind() else { return None };
    let (symbol, exponent) = kind.strip_prefix(FACTOR)?.split_once(' ')?;
    let is_defined = |child: &&Expr| !matches!(child.kind(), Kind::Font(Alphabet::Upright));
    Some((symbol, exponent.parse().ok()?, factor.children().get(0).filter(is_defined)))
}

fn factor(token: &Expr) -> Option<(Unit, f64)> {
    let (symbol, exponent, definition) = parts(token)?;
    let unit = match definition.map(Expr::bare) {
        Some(definition) => {
            let Quantity { magnitude, unit } =
                Quantity::of(&definition).filter(|it| it.unit.zero().is_none())?;
            let amount = number::of(&magnitude).filter(num_traits::Signed::is_positive)?;
            Unit::own(symbol, amount, &unit, &definition)
        }
        None => Unit::named(symbol).unwrap_or_else(|| Unit::count(symbol)),
    };
    Some((unit, exponent))
}

pub(crate) fn is_quantity(token: &Expr) -> bool {
    matches!(token.kind(), Kind::Named(kind) if kind == QUANTITY)
}

pub(crate) fn is_computed(token: &Expr) -> bool {
    token.spelling() == Some(COMPUTED)
}

/// The quantity and its digits, if `expr` is only a number that someone wrote down with a unit.
pub(crate) fn literal(expr: &Expr) -> Option<(Quantity, Numeral)> {
    match expr.meaning() {
        Meaning::Sum(terms) if terms.len() == 1 => literal(&terms[0].1),
        _ => {
            let quantity = Quantity::of(&expr.bare()).filter(|_| !is_computed(&expr.bare()))?;
            Numeral::of(&quantity.magnitude).map(|numeral| (quantity, numeral))
        }
    }
}

/// Every quantity in `expr`, in the order of writing.
pub(crate) fn quantities(expr: &Expr) -> Vec<Quantity> {
    let mut found = Vec::new();
    map_measurements(expr, &mut |token| {
        found.extend(Quantity::of(&token));
        token
    });
    found
}

/// `expr` with `change` made to each unit in it.
pub(crate) fn map_units(expr: &Expr, change: impl Fn(&Unit) -> Option<Compound>) -> Expr {
    map_measurements(expr, &mut |token| match Quantity::of(&token) {
        Some(Quantity { magnitude, unit }) if unit.has(|unit| change(unit).is_some()) => {
            Quantity { magnitude, unit: unit.replacing(&change) }.token()
        }
        _ => token,
    })
}

/// Whether `token` is a quantity or an uncertain number.
pub(crate) fn is_measurement(token: &Expr) -> bool {
    matches!(token.kind(), Kind::Named(kind) if kind == QUANTITY || kind.starts_with(UNCERTAIN))
}

/// `expr` with `change` made to each quantity and uncertain number, inner ones first.
pub(crate) fn map_measurements(expr: &Expr, change: &mut impl FnMut(Expr) -> Expr) -> Expr {
    if expr.children().is_empty() || !expr.any(is_measurement) {
        return expr.clone();
    }
    let child = |(index, child): (usize, &Expr)| match index > 0 && is_quantity(expr) {
        true => child.clone(),
        false => map_measurements(child, change),
    };
    let mapped =
        expr.with_children(expr.children().iter().enumerate().map(child).collect::<Vec<_>>());
    if is_measurement(expr) { change(mapped) } else { mapped }
}

/// `value` as one token, which groups with its neighbours as a quantity does.
pub(crate) fn as_token(value: Expr) -> Expr {
    let is_atom = matches!(value.kind(), Kind::Numeral | Kind::Symbol(_));
    Expr::new(Kind::Group, [if is_atom { value } else { value.bracketed() }])
}

/// `expr` with a product for each upright name that turns out to be defined as something other
/// than a unit.
pub(crate) fn with_values_inlined(expr: &Expr) -> Expr {
    let is_defined = |part: &Expr| parts(part).is_some_and(|(.., value)| value.is_some());
    if !expr.any(is_defined) {
        return expr.clone();
    }
    map_measurements(expr, &mut |token| {
        if !is_quantity(&token) || Quantity::of(&token).is_some() {
            return token;
        }
        let value = |part: &Expr| match (factor(part), parts(part)) {
            (None, Some((_, exponent, Some(value)))) => {
                let exponent = number::exact(&number::from_float(exponent));
                Meaning::Power(with_values_inlined(value), exponent).into()
            }
            (None, _) => part.clone(),
            (Some(_), _) => token.with_children([Expr::symbol('1'), part.clone()]),
        };
        as_token(Meaning::Product(token.children().iter().map(value).collect()).into())
    })
}

/// A value with its standard uncertainty from each independent measurement that it rests on.
pub(crate) struct Uncertain {
    pub value: Expr,
    pub spreads: Vec<(u64, Expr)>,
}

impl Uncertain {
    /// A measurement that is independent of every other.
    pub fn measured(value: Expr, spread: Expr) -> Uncertain {
        static NEXT_SOURCE: AtomicU64 = AtomicU64::new(0);
        Uncertain { value, spreads: vec![(NEXT_SOURCE.fetch_add(1, Ordering::Relaxed), spread)] }
    }

    pub fn of(token: &Expr) -> Option<Uncertain> {
        let Kind::Named(kind) = token.kind() else { return None };
        let sources = kind.strip_prefix(UNCERTAIN)?.split(' ').filter_map(|it| it.parse().ok());
        let spreads = sources.zip(token.children().iter().skip(1).cloned()).collect();
        Some(Uncertain { value: token.children().get(0)?.clone(), spreads })
    }

    pub fn token(&self) -> Expr {
        let sources: Vec<_> = self.spreads.iter().map(|(source, _)| source.to_string()).collect();
        let spreads = self.spreads.iter().map(|(_, spread)| spread.clone());
        let children: Vec<_> = [self.value.clone()].into_iter().chain(spreads).collect();
        Expr::new(Kind::Named(format_smolstr!("{UNCERTAIN}{}", sources.join(" "))), children)
    }
}
