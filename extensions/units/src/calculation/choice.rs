//! The unit that a result is shown in: the user's own where they serve, and otherwise SI.

use num_traits::{One, Zero};

use crate::number::Rational;
use crate::powers::{Powers, is_whole};
use crate::table::System;
use crate::unit::{Compound, Dimension, HANDY, Sort, Unit};

/// Named units that may stand with base units for a dimension that has no name, as in J/K.
const NAMED: [&str; 9] = ["N", "J", "W", "V", "Pa", "C", "F", "Ω", "T"];

/// The unit for `value`, given in base units. `spelling` is the product of units that the
/// calculation came to, and `written` holds those of its quantities.
pub(super) fn choose(
    value: &Rational,
    dimension: &Dimension,
    spelling: &Compound,
    written: &[Compound],
) -> Compound {
    let (spelling, is_mixed) = tidied(spelling);
    let spelling = Some(spelling).filter(|spelling| spelling.dimension() == *dimension);
    if dimension.is_one() {
        return spelling
            .filter(|it| it.single().is_some_and(|unit| unit.system == System::Angle))
            .unwrap_or_default();
    }
    let is_handy = |unit: &&Compound| value.is_zero() || HANDY.contains(&unit.count(value));
    let singles = written.iter().flat_map(Compound::factors).filter(|it| it.1.abs() == 1.0);
    let own = written.iter().cloned().chain(singles.map(|(unit, _)| Powers::of(unit.clone())));
    let own: Vec<_> = own.filter(|unit| unit.dimension() == *dimension).collect();
    let is_customary = || {
        written.iter().any(is_imperial)
            && written
                .iter()
                .all(|it| !it.has(|unit| unit.system == System::Si && !unit.dimension.is_of("s")))
    };
    let serves = |spelling: &&Compound| match spelling.factors() {
        _ if written.contains(spelling) => true,
        [(unit, exponent)] => {
            *exponent > 0.0
                || unit.dimension.single().is_some() && !own.iter().any(|it| it.single().is_some())
        }
        [a, b] => is_moment(a, b) || !is_mixed && own.is_empty() && is_idiom(spelling),
        _ => false,
    };
    (spelling.as_ref().filter(serves).cloned())
        .or_else(|| own.iter().find(is_handy).or(own.iter().find(|unit| !is_si(unit))).cloned())
        .or_else(|| {
            Sort::of(dimension)?.others.iter().find(|it| is_customary() && is_imperial(it)).cloned()
        })
        .or_else(|| Sort::fitting(dimension, value))
        .or_else(|| own.first().cloned())
        .unwrap_or_else(|| simplest(dimension, spelling))
}

/// The usual unit in which a value in base units keeps its number.
pub(super) fn coherent(dimension: &Dimension) -> Compound {
    let usual =
        Sort::fitting(dimension, &Rational::one()).unwrap_or_else(|| simplest(dimension, None));
    if usual.rational_size() == Some(Rational::one()) { usual } else { dimension.in_base_units() }
}

fn is_imperial(unit: &Compound) -> bool {
    unit.zero().is_none() && unit.has(|unit| unit.system == System::Customary)
}

/// Whether it is like km/h, kW·h, rad/s or g/L, which no SI name would do for. J/L is just kPa.
fn is_idiom(unit: &Compound) -> bool {
    let is_named = Sort::of(&unit.dimension()).is_some_and(|sort| sort.units[0].single().is_some());
    !is_si(unit) && (!is_named || is_imperial(unit) || unit.has(|unit| unit.dimension.is_of("s")))
}

fn is_si(unit: &Compound) -> bool {
    !unit.has(|unit| unit.system != System::Si)
}

/// A force times a length stays so, since it may be a moment and no energy.
fn is_moment(a: &(Unit, f64), b: &(Unit, f64)) -> bool {
    let is_force =
        |unit: &Unit| Unit::named("N").is_some_and(|newton| newton.dimension == unit.dimension);
    let are = |force: &Unit, length: &Unit| is_force(force) && length.dimension.is_of("m");
    (a.1, b.1) == (1.0, 1.0) && (are(&a.0, &b.0) || are(&b.0, &a.0))
}

/// `spelling` with each unit in terms of an earlier one of its sort, and whether there was such.
fn tidied(spelling: &Compound) -> (Compound, bool) {
    if spelling.single().is_some() {
        return (spelling.clone(), false);
    }
    let spelling =
        spelling.replacing(|unit| Compound::parse("rev min^-1").filter(|_| unit.symbol == "rpm"));
    let (mut tidy, mut is_mixed) = (Compound::default(), false);
    for (unit, exponent) in spelling.factors() {
        let power_of =
            |earlier: &Unit| match (earlier.dimension.factors(), unit.dimension.factors()) {
                _ if earlier.dimension == unit.dimension => Some(1.0),
                ([(a, m)], [(b, n)]) if a == b => Some(n / m).filter(|power| is_whole(*power)),
                _ => None,
            };
        let earlier = tidy
            .factors()
            .iter()
            .find_map(|(earlier, _)| Some((earlier.clone(), power_of(earlier)?)));
        is_mixed |= earlier.is_some();
        let (unit, power) = earlier.unwrap_or((unit.clone(), 1.0));
        tidy.multiply(&unit, power * exponent);
    }
    // An angle is kept by itself and in a rate. Elsewhere it is the plain number that it is.
    let is_rate = tidy.factors().iter().all(|(unit, exponent)| match unit.dimension.is_one() {
        true => *exponent == 1.0,
        false => unit.dimension.is_of("s") && *exponent < 0.0,
    });
    (
        tidy.only(|unit| is_rate && unit.system == System::Angle || !unit.dimension.is_one()),
        is_mixed,
    )
}

/// The shortest of the calculation's own units, the base units, and those with one named unit.
fn simplest(dimension: &Dimension, spelling: Option<Compound>) -> Compound {
    let with_name = |name: &&str| {
        let unit = Unit::named(name)?;
        let rest = dimension.times(&unit.dimension, -1.0).in_base_units();
        Some(Powers::of(unit).times(&rest, 1.0))
    };
    let length = |unit: &Compound| {
        unit.factors().iter().map(|(_, exponent)| 4.0 + exponent.abs()).sum::<f64>()
    };
    let all = spelling
        .into_iter()
        .chain([dimension.in_base_units()])
        .chain(NAMED.iter().filter_map(with_name));
    all.min_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or_default()
}
