//! Quantities as numbers along the axes of a plot.

use num_traits::Signed;
use radicand_algebra::{Algebra, Definitions, Error};
use radicand_model::{Expr, Meaning, Sign};

use crate::calculation::{Calculation, describe, has_measure};
use crate::notation::{Reading, read, unit_token, with_unit};
use crate::number;
use crate::quantity::{as_token, quantities};
use crate::unit::{Compound, Dimension};

/// One axis, which takes its unit from the first quantities that are put on it.
#[derive(Clone, Default)]
pub struct Scale(Option<Compound>);

/// Whether `expr` has a quantity or an uncertain number in it.
pub fn has_quantity(expr: &Expr) -> bool {
    read(expr, Reading::USUAL).is_some_and(|read| has_measure(&read))
}

fn tokens(expr: &Expr) -> Expr {
    read(expr, Reading::EXPECTED).unwrap_or_else(|| expr.clone())
}

impl Scale {
    /// Its unit, unless it has plain numbers.
    pub fn unit(&self) -> Option<Expr> {
        self.0.as_ref().filter(|unit| !unit.is_one()).map(unit_token)
    }

    /// The scale of slopes that rise on this one and run on `across`.
    pub fn per(&self, across: &Scale) -> Scale {
        let [up, across] = [self, across].map(|scale| scale.0.clone().unwrap_or_default());
        Scale(Some(up.times(&across, -1.0).as_difference()))
    }

    /// A number on this scale as a result shows it, with its uncertainty unless that is zero.
    pub fn notation(&self, value: f64, uncertainty: f64) -> Expr {
        let value = number::from_float(value);
        let magnitude = match uncertainty > 0.0 {
            true => number::shown_with_spread(&value, &number::from_float(uncertainty)),
            false => number::shown(&value, None),
        };
        with_unit(magnitude, &self.0.clone().unwrap_or_default())
    }

    /// Takes `unit` if it has none yet, and otherwise requires its own to be of the same sort.
    fn settle(
        &mut self,
        dimension: &Dimension,
        unit: impl FnOnce() -> Compound,
    ) -> Result<&Compound, Error> {
        let own = self.0.get_or_insert_with(unit);
        match own.dimension() == *dimension {
            true => Ok(own),
            false => Err(Error::Undefined(format!(
                "this is {}, but the axis shows {}",
                describe(dimension),
                describe(&own.dimension())
            ))),
        }
    }

    /// Where the constant `expr` lies on the axis, and its standard uncertainty there.
    pub fn place(&mut self, expr: &Expr, algebra: &Algebra) -> Result<(f64, f64), Error> {
        let expr = tokens(expr);
        let calculation = Calculation::new(&expr, None, algebra)?;
        let amount = calculation
            .value()?
            .ok_or_else(|| Error::Undefined("a coordinate is not a real number".into()))?;
        let (value, spread) = (number::to_float(&amount.value), number::to_float(&amount.spread()));
        if quantities(&expr).is_empty() {
            return Ok((value, spread));
        }
        let unit =
            self.settle(amount.dimension(), || calculation.unit_for(&amount).unwrap_or_default())?;
        let (size, zero) =
            (number::to_float(&unit.approximate_size()), unit.zero().map_or(0.0, number::to_float));
        Ok(((value - zero) / size, spread / size))
    }

    /// The number on this axis, for `value` in base units.
    fn reading(&self, value: Expr) -> Expr {
        let Some(unit) = &self.0 else { return value };
        let zero = unit.zero().map(|zero| (Sign::Minus, number::exact(zero)));
        let value = Meaning::Sum([(Sign::Plus, value)].into_iter().chain(zero).collect()).into();
        match unit.rational_size() {
            Some(size) if size == number::whole(1) => value,
            _ => Expr::fraction(value, unit.size()),
        }
    }

    /// The value in base units, for `reading` on this axis.
    fn value(&self, reading: Expr) -> Expr {
        let Some(unit) = self
            .0
            .as_ref()
            .filter(|it| it.zero().is_some() || it.rational_size() != Some(number::whole(1)))
        else {
            return reading;
        };
        let scaled = Meaning::Product(vec![as_token(unit.size()), reading]).into();
        Meaning::Sum(
            [scaled]
                .into_iter()
                .chain(unit.zero().map(number::exact))
                .map(|it| (Sign::Plus, it))
                .collect(),
        )
        .into()
    }
}

/// Functions of `variable`, each for its own scale, and then the conditions on them, all as plain
/// numbers. The variable runs along `across`, which may be a scale that is not shown.
pub fn on_scales(
    variable: &Expr,
    across: &mut Scale,
    mut functions: Vec<(&Expr, &mut Scale)>,
    conditions: &[Expr],
    algebra: &Algebra,
) -> Result<Vec<Expr>, Error> {
    let parts: Vec<_> = functions.iter().map(|it| it.0).chain(conditions).map(tokens).collect();
    let list = Meaning::List(parts.clone()).into();
    let mut whole = Calculation::new(&list, None, algebra)?;
    if let Some(unit) = &across.0 {
        whole.assume(variable, &unit.dimension());
    }
    let dimension = whole.dimension_of(variable);
    across.settle(&dimension, || whole.written_unit(&dimension))?;
    let at = |expr: &Expr, reading: Expr| {
        let mut value = Definitions::capturable();
        value.define(variable, &across.value(reading));
        algebra.substitute(expr, &value)
    };
    let mut plain = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let mut own = Calculation::new(part, None, algebra)?;
        own.assume(variable, &dimension);
        let in_base_units = own.in_base_units();
        let numbers = at(&in_base_units, variable.clone())?;
        let Some((_, scale)) = functions.get_mut(index) else {
            plain.push(numbers);
            continue;
        };
        let sample = |reading: &str| {
            let sample = at(&in_base_units, Meaning::Number(reading.into()).into()).ok()?;
            Some(Calculation::new(&sample, None, algebra).ok()?.value().ok()??.value.abs())
        };
        let typical = || {
            ["0.7", "1.9"].into_iter().filter_map(sample).max().unwrap_or_else(|| number::whole(1))
        };
        let dimension = own.settled_dimension();
        scale.settle(&dimension, || own.unit_like(&typical(), &dimension))?;
        plain.push(scale.reading(numbers));
    }
    Ok(plain)
}
