//! A number that a calculation gave: its value, its uncertainty, and what sort of temperature it is.

use num_traits::{Signed, Zero};
use radicand_algebra::{Algebra, Error, Task};
use radicand_model::{Expr, Meaning, Sign};

use super::analysis::not_followed;
use super::choice::choose;
use super::numbers::nudge;
use super::shape::Measure;
use super::{Calculation, describe, run_plain};
use crate::notation::{unit_text, with_unit};
use crate::number::{self, Rational};
use crate::powers::Powers;
use crate::quantity::{Quantity, Uncertain, is_quantity};
use crate::table::System;
use crate::unit::{Compound, Dimension, Unit};

/// An exact value with more parts or bits than these is kept as a decimal instead.
const MAX_EXACT_SIZE: u64 = 60;
const MAX_EXACT_BITS: u64 = 200;

/// The figures of a spread that are kept.
const SPREAD_FIGURES: u32 = 8;

#[derive(Clone, Copy, PartialEq)]
enum Temperature {
    /// A point on a scale, such as 20 °C.
    Reading,
    Difference,
    /// Kelvins, which may be either, or no temperature at all.
    Untold,
}

pub(crate) struct Amount {
    /// In base units.
    pub value: Rational,
    spreads: Vec<(u64, Rational)>,
    /// The same value, where it has a short exact form that is not rational.
    exact: Option<Expr>,
    temperature: Temperature,
    measure: Measure,
}

/// The value of a constant, unless it is not a real number.
pub(super) fn real_value(constant: &Expr, algebra: &Algebra) -> Result<Option<Rational>, Error> {
    match number::of(constant) {
        Some(value) => Ok(Some(value)),
        None if constant.any(|part| part.character() == Some('∞')) => Ok(None),
        None => Ok(number::of(&run_plain(Task::Approximate, constant, false, algebra)?.result)),
    }
}

pub(crate) fn is_close(a: &Rational, b: &Rational) -> bool {
    (a - b).abs() <= a.abs().max(b.abs()) * number::ten_to(-11)
}

impl Calculation<'_> {
    /// The amount whose value in each variant is given, if it is a real number.
    pub(super) fn amount(
        &self,
        values: &[Expr],
        measure: &Measure,
    ) -> Result<Option<Amount>, Error> {
        let real = |value| real_value(value, self.analysis.algebra);
        let (absolute, shifted) = values.split_at(1 + self.sources.len());
        let Some(mut value) = real(&absolute[0])? else { return Ok(None) };
        // The algebra found a number where the analysis knew only a name, so the unit is not known.
        if !value.is_zero()
            && self.analysis.resolved(&measure.dimension)
                != self.analysis.settled(&measure.dimension)
        {
            return Err(not_followed());
        }
        let mut measure =
            Measure { dimension: self.analysis.settled(&measure.dimension), ..measure.clone() };
        let is_temperature = measure.dimension.is_of("K");
        let is_per_degree =
            self.written.iter().any(|unit| unit.zero().is_none() && unit.has(is_degree));
        let mut temperature =
            if is_per_degree { Temperature::Difference } else { Temperature::Untold };
        let (mut trial, mut zero) = (absolute, Rational::zero());
        if let Some(scale) = self.scale() {
            // How a result moves with the zero of the scale tells what it is.
            let origin = scale.zero().cloned().unwrap_or_default();
            let from_origin = shifted.first().and_then(|value| real(value).ok()?);
            let name = unit_text(scale);
            match from_origin {
                Some(other) if is_close(&other, &value) => temperature = Temperature::Difference,
                Some(other) if is_temperature && is_close(&(&other + &origin), &value) => {
                    temperature = Temperature::Reading
                }
                Some(other) if is_temperature && self.adds_readings() => {
                    self.remark(format!(
                        "the later terms in {name} are taken as differences of temperature"
                    ));
                    (temperature, value, trial, zero) =
                        (Temperature::Reading, other, shifted, origin);
                }
                Some(other) if is_per_degree => {
                    self.remark(format!(
                        "what is given in {name} is taken as a difference of temperature"
                    ));
                    (value, trial) = (other, shifted);
                }
                _ => {
                    self.remark(format!("what is given in {name} is taken as an absolute temperature; for a difference, write Δ{name}"));
                    measure.spelling = measure
                        .spelling
                        .replacing(|unit| Compound::parse("K").filter(|_| is_degree(unit)));
                    temperature = Temperature::Untold;
                }
            }
        }
        let mut spreads = Vec::new();
        for (source, moved) in self.sources.iter().zip(&trial[1..]) {
            let spread = (real(moved)?.ok_or_else(not_smooth)? - &value) / nudge();
            spreads.extend(
                (!spread.is_zero()).then(|| (*source, number::rounded(&spread, SPREAD_FIGURES))),
            );
        }
        let is_short = |exact: &&Expr| {
            exact.size() <= MAX_EXACT_SIZE && self.scale().is_none() && number::of(exact).is_none()
        };
        let exact = Some(&trial[0]).filter(is_short).cloned();
        let temperature = if is_temperature { temperature } else { Temperature::Untold };
        Ok(Some(Amount { value: value + zero, spreads, exact, temperature, measure }))
    }

    /// The first scale of temperature that is used.
    pub(super) fn scale(&self) -> Option<&Compound> {
        self.written.iter().find(|unit| unit.zero().is_some())
    }

    fn adds_readings(&self) -> bool {
        matches!(self.expr.meaning(), Meaning::Sum(terms)
            if terms[0].0 == Sign::Plus && terms.iter().all(|(_, term)| is_quantity(&term.bare())))
    }

    /// The unit to show `amount` in.
    pub fn unit_for(&self, amount: &Amount) -> Result<Compound, Error> {
        let Measure { dimension, spelling } = &amount.measure;
        let Some(wanted) = &self.wanted else {
            let written: Vec<_> =
                self.written.iter().filter(|unit| unit.zero().is_none()).cloned().collect();
            return Ok(match (amount.temperature, self.scale()) {
                (Temperature::Reading, Some(scale)) => scale.clone(),
                _ => choose(&amount.value, dimension, spelling, &written).as_difference(),
            });
        };
        if wanted.dimension() != *dimension {
            let (from, name, to) =
                (describe(dimension), unit_text(wanted), describe(&wanted.dimension()));
            return Err(Error::Undefined(format!(
                "the result is {from}, and {name} measures {to}"
            )));
        }
        Ok(match amount.temperature {
            Temperature::Difference => wanted.as_difference(),
            Temperature::Reading if wanted.has(is_degree) && wanted.zero().is_none() => {
                return Err(Error::Undefined(
                    "the result is a temperature, and no difference".into(),
                ));
            }
            Temperature::Untold if wanted.zero().is_some() && !is_quantity(&self.expr.bare()) => {
                self.remark(format!(
                    "the result is taken as a temperature; for a difference, convert to Δ{}",
                    unit_text(wanted)
                ));
                wanted.clone()
            }
            _ => wanted.clone(),
        })
    }

    /// The notation of `amount`, rounded, without its `unit`.
    pub(super) fn number_in(&self, amount: &Amount, unit: &Compound) -> Expr {
        let size = unit.approximate_size() * self.turns(&amount.measure.spelling, unit);
        let value = (&amount.value - unit.zero().cloned().unwrap_or_default()) / &size;
        match number::hypotenuse(&amount.spreads.iter().map(|it| &it.1 / &size).collect::<Vec<_>>())
        {
            spread if spread.is_zero() => self.rounded(&value),
            spread => number::shown_with_spread(&value, &spread),
        }
    }

    pub(super) fn rounded(&self, value: &Rational) -> Expr {
        let shown = number::shown(value, self.analysis.algebra.options.figures);
        if !number::of(&shown).is_some_and(|shown| is_close(&shown, value)) {
            self.has_rounded.set(true);
        }
        shown
    }

    /// A hertz counts whole turns, so 60 rpm is 1 Hz and not 2π.
    fn turns(&self, from: &Compound, to: &Compound) -> Rational {
        let is_hertz = |unit: &Compound| unit.single().is_some_and(|unit| unit.name == "hertz");
        let counts_turns =
            |unit: &Compound| unit.has(|unit| matches!(&*unit.symbol, "rev" | "rpm"));
        let has_angle = |unit: &Compound| unit.has(|unit| unit.system == System::Angle);
        match (is_hertz(from), is_hertz(to)) {
            (false, true) if counts_turns(from) => return number::pi() * number::whole(2),
            (true, false) if counts_turns(to) => return (number::pi() * number::whole(2)).recip(),
            (false, true) if has_angle(from) => {
                self.remark("a hertz is taken as 1 rad/s; for turns a second, divide by 2π".into())
            }
            (true, false) if has_angle(to) => self.remark(
                "a hertz is taken as 1 rad/s; for a frequency in turns, multiply by 2π".into(),
            ),
            _ => {}
        }
        number::whole(1)
    }

    /// The notation of `amount`, as a result shows it.
    pub fn shown(&self, amount: &Amount) -> Result<Expr, Error> {
        let unit = self.unit_for(amount)?;
        let is_kelvins =
            self.wanted.is_none() && unit.single().is_some_and(|unit| unit.symbol == "Δ°C");
        let kelvin = Compound::parse("K").filter(|_| is_kelvins);
        Ok(with_unit(self.number_in(amount, &unit), kelvin.as_ref().unwrap_or(&unit)))
    }

    /// `amount` as a token for later calculations.
    pub(super) fn kept(&self, amount: &Amount, is_exact: bool) -> Result<Expr, Error> {
        let mut unit = self.unit_for(amount)?;
        if amount.temperature == Temperature::Difference
            && unit.single().is_some_and(|unit| unit.symbol == "K")
        {
            unit = Unit::named("Δ°C").map_or(unit, Powers::of);
        }
        let size = unit.approximate_size();
        let in_unit = |value: Rational| match value / &size {
            long if number::bits(&long) > MAX_EXACT_BITS => {
                number::exact(&number::rounded(&long, number::WORKING_FIGURES))
            }
            short => number::exact(&short),
        };
        let value = match amount.exact.clone().filter(|_| is_exact && amount.spreads.is_empty()) {
            Some(exact) => Expr::fraction(exact, unit.size()),
            None => in_unit(&amount.value - unit.zero().cloned().unwrap_or_default()),
        };
        let spreads: Vec<_> = amount
            .spreads
            .iter()
            .map(|(source, spread)| (*source, in_unit(spread.clone())))
            .collect();
        let magnitude =
            if spreads.is_empty() { value } else { Uncertain { value, spreads }.token() };
        Ok(Quantity { magnitude, unit }.computed_token())
    }
}

impl Amount {
    pub fn spread(&self) -> Rational {
        number::hypotenuse(&self.spreads.iter().map(|it| it.1.clone()).collect::<Vec<_>>())
    }

    pub fn is_reading(&self) -> bool {
        self.temperature == Temperature::Reading
    }

    pub fn dimension(&self) -> &Dimension {
        &self.measure.dimension
    }

    /// An exact number of this measure, which is no temperature on a scale.
    pub(super) fn plain(value: Rational, measure: Measure) -> Amount {
        Amount {
            value,
            spreads: Vec::new(),
            exact: None,
            temperature: Temperature::Untold,
            measure,
        }
    }
}

fn is_degree(unit: &Unit) -> bool {
    unit.symbol.ends_with("°C") || unit.symbol.ends_with("°F")
}

pub(super) fn not_smooth() -> Error {
    Error::Unsupported(
        "the uncertainty cannot be carried to this result; give each variable a value".into(),
    )
}
