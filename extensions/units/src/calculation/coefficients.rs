//! Puts units into a result that has variables: each coefficient takes the unit that its term needs.

use num_traits::{Signed, Zero};
use radicand_algebra::Error;
use radicand_model::{Expr, Meaning, Sign};

use super::amount::real_value;
use super::analysis::{degree_of, not_followed};
use super::choice::choose;
use super::results::Purpose;
use super::{Calculation, is_constant};
use crate::number;
use crate::powers::is_whole;
use crate::quantity::Quantity;
use crate::unit::{Compound, Dimension};

/// A term as a number times factors over factors, all of which have variables.
#[derive(Default)]
struct Monomial {
    numbers: Vec<Expr>,
    above: Vec<Expr>,
    below: Vec<Expr>,
}

impl Monomial {
    fn add(&mut self, expr: &Expr, is_below: bool) {
        match expr.meaning() {
            _ if is_constant(expr) && is_below => {
                self.numbers.push(Expr::fraction(Expr::symbol('1'), expr.clone()))
            }
            _ if is_constant(expr) => self.numbers.push(expr.clone()),
            Meaning::Product(factors) => {
                factors.iter().for_each(|factor| self.add(factor, is_below))
            }
            Meaning::Quotient(above, below) => {
                self.add(&above, is_below);
                self.add(&below, !is_below);
            }
            _ if is_below => self.below.push(expr.clone()),
            _ => self.above.push(expr.clone()),
        }
    }

    fn of(expr: &Expr) -> Monomial {
        let mut monomial = Monomial::default();
        monomial.add(expr, false);
        monomial
    }
}

impl Calculation<'_> {
    /// `expr`, which the algebra gave in base units, with quantities that make it a `wanted`.
    pub(super) fn with_dimension(&self, expr: &Expr, wanted: &Dimension) -> Result<Expr, Error> {
        match expr.meaning() {
            _ if is_constant(expr) => return self.coefficient(expr, wanted),
            Meaning::Sum(terms) => {
                let term =
                    |(sign, term): &(Sign, Expr)| Ok((*sign, self.with_dimension(term, wanted)?));
                return Ok(
                    Meaning::Sum(terms.iter().map(term).collect::<Result<_, Error>>()?).into()
                );
            }
            Meaning::Cases(cases) => {
                let case = |(value, condition): &(Expr, Option<Expr>)| {
                    let condition = condition
                        .as_ref()
                        .map(|condition| self.statement(condition))
                        .transpose()?;
                    Ok((self.with_dimension(value, wanted)?, condition))
                };
                return Ok(
                    Meaning::Cases(cases.iter().map(case).collect::<Result<_, Error>>()?).into()
                );
            }
            _ => {}
        }
        let Monomial { numbers, mut above, mut below } = Monomial::of(expr);
        let (original, mut missing) = ((above.clone(), below.clone()), wanted.clone());
        for (factors, exponent) in [(&mut above, -1.0), (&mut below, 1.0)] {
            for factor in factors {
                let (dressed, dimension) = self.factor(factor)?;
                (*factor, missing) = (dressed, missing.times(&dimension, exponent));
            }
        }
        // A root takes the unit under its sign, where that keeps the exponents whole.
        if missing.factors().iter().any(|(_, exponent)| !is_whole(*exponent))
            && let Some((place, radicand)) =
                original.0.iter().enumerate().find_map(|(place, factor)| match factor.meaning() {
                    Meaning::Root(radicand, None) => Some((place, radicand)),
                    _ => None,
                })
        {
            let inside = self.by_variables(&radicand)?.1.times(&missing, 2.0);
            above[place] = Meaning::Root(self.with_dimension(&radicand, &inside)?, None).into();
            missing = Dimension::default();
        }
        if missing.is_one() && (&above, &below) == (&original.0, &original.1) {
            return Ok(expr.clone());
        }
        if !numbers.is_empty() || !missing.is_one() {
            above.insert(0, self.coefficient(&Meaning::Product(numbers).into(), &missing)?);
        }
        let product = |factors: Vec<Expr>| match &factors[..] {
            [only] => only.bare(),
            _ => Meaning::Product(factors).into(),
        };
        Ok(if below.is_empty() {
            product(above)
        } else {
            Expr::fraction(product(above), product(below))
        })
    }

    fn coefficient(&self, constant: &Expr, dimension: &Dimension) -> Result<Expr, Error> {
        let value = real_value(constant, self.analysis.algebra)?;
        if dimension.is_one() || value.as_ref().is_some_and(Zero::is_zero) {
            return Ok(value
                .filter(|_| number::of(constant).is_some())
                .map_or(constant.clone(), |it| number::exact(&it)));
        }
        let Some(value) = value else {
            return Ok(
                Quantity { magnitude: constant.clone(), unit: dimension.in_base_units() }.token()
            );
        };
        let unit =
            choose(&value.abs(), dimension, &Compound::default(), &self.written).as_difference();
        let magnitude = self.rounded(&(value / unit.approximate_size()));
        Ok(Quantity { magnitude, unit }.token())
    }

    fn statement(&self, statement: &Expr) -> Result<Expr, Error> {
        let forms = vec![statement.clone(); 1 + self.sources.len()];
        self.dressed(&forms, None, Purpose::Showing)
    }

    /// `expr` with the fewest quantities that make it consistent, and its dimension then.
    pub(super) fn by_variables(&self, expr: &Expr) -> Result<(Expr, Dimension), Error> {
        let leading = match expr.meaning() {
            Meaning::Sum(terms) => terms.into_iter().map(|it| it.1).find(|term| !is_constant(term)),
            _ => Some(expr.clone()),
        };
        let Monomial { above, below, .. } = leading.as_ref().map(Monomial::of).unwrap_or_default();
        let mut dimension = Dimension::default();
        for (factor, exponent) in
            above.iter().map(|it| (it, 1.0)).chain(below.iter().map(|it| (it, -1.0)))
        {
            dimension = dimension.times(&self.factor(factor)?.1, exponent);
        }
        Ok((self.with_dimension(expr, &dimension)?, dimension))
    }

    /// The same for what is neither a product nor a quotient.
    fn factor(&self, expr: &Expr) -> Result<(Expr, Dimension), Error> {
        let none = Dimension::default();
        let plain = |expr: &Expr| self.with_dimension(expr, &none);
        let name = |name: &Expr| self.analysis.name(name);
        let (meaning, dimension) = match self.analysis.meaning(expr) {
            Meaning::Variable(it) | Meaning::Apply(it, _) | Meaning::Opaque(it) => {
                return Ok((expr.clone(), name(&it)));
            }
            Meaning::Sum(_) => return self.by_variables(expr),
            Meaning::Power(base, exponent) => match number::of(&exponent) {
                Some(power) => {
                    let (base, dimension) = self.by_variables(&base)?;
                    (Meaning::Power(base, exponent), dimension.power(number::to_float(&power)))
                }
                None => (Meaning::Power(plain(&base)?, plain(&exponent)?), none),
            },
            Meaning::Root(radicand, degree) => {
                let root = degree
                    .as_ref()
                    .map_or(Some(number::whole(2)), number::of)
                    .ok_or_else(not_followed)?;
                let (radicand, dimension) = self.by_variables(&radicand)?;
                (Meaning::Root(radicand, degree), dimension.power(number::to_float(&root).recip()))
            }
            Meaning::Call(function, arguments) => {
                let degree = degree_of(&function);
                let named =
                    arguments.iter().find(|argument| degree.is_some() && !is_constant(argument));
                let shared = named
                    .map(|argument| self.by_variables(argument))
                    .transpose()?
                    .map_or(none, |it| it.1);
                let arguments =
                    arguments.iter().map(|argument| self.with_dimension(argument, &shared));
                (
                    Meaning::Call(function, arguments.collect::<Result<_, _>>()?),
                    shared.power(degree.unwrap_or(0.0)),
                )
            }
            Meaning::Derivative { body, variable, order, partial } => {
                let count = order
                    .as_ref()
                    .map_or(Some(number::whole(1)), number::of)
                    .ok_or_else(not_followed)?;
                let (body, dimension) = self.by_variables(&body)?;
                let dimension = dimension.times(&name(&variable), -number::to_float(&count));
                (Meaning::Derivative { body, variable, order, partial }, dimension)
            }
            Meaning::Integral { body, variable, bounds: None } => {
                let (body, dimension) = self.by_variables(&body)?;
                let dimension = dimension.times(&name(&variable), 1.0);
                (Meaning::Integral { body, variable, bounds: None }, dimension)
            }
            _ => return Err(not_followed()),
        };
        let is_same = meaning == self.analysis.meaning(expr);
        Ok((if is_same { expr.clone() } else { meaning.into() }, dimension))
    }
}
