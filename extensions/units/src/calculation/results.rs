//! Puts the units back into what the algebra found.

use num_traits::{Signed, Zero};
use radicand_algebra::{Error, Task};
use radicand_model::{Expr, Meaning, Sign};

use super::amount::{Amount, not_smooth};
use super::analysis::not_followed;
use super::choice::coherent;
use super::numbers::without_braces;
use super::shape::{Measure, Shape};
use super::{Calculation, is_constant, run_plain};
use crate::notation::{with_unit, write};
use crate::number::{self, Rational};
use crate::quantity::{Quantity, as_token};

/// What a result is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// A reader, who gets it rounded.
    Showing,
    /// Later calculations, which get tokens, with exact forms such as `2π` if that is set.
    Keeping { is_exact: bool },
}

/// The results that stand side by side in a relation, a list or a matrix.
pub(super) fn parts(expr: &Expr) -> Option<Vec<Expr>> {
    Some(match expr.meaning() {
        Meaning::Relation(first, links) => {
            [first].into_iter().chain(links.into_iter().map(|it| it.1)).collect()
        }
        Meaning::Logic(_, items) | Meaning::List(items) | Meaning::Enclosed(_, items, _) => items,
        Meaning::Matrix(rows) => rows.concat(),
        _ => return None,
    })
}

/// `expr` with other [`parts`].
fn with_parts(expr: &Expr, mut parts: Vec<Expr>) -> Expr {
    match expr.meaning() {
        Meaning::Relation(_, links) => {
            Meaning::Relation(parts.remove(0), links.iter().map(|it| it.0).zip(parts).collect())
        }
        Meaning::Logic(connective, _) => Meaning::Logic(connective, parts),
        Meaning::Enclosed(open, _, close) => Meaning::Enclosed(open, parts, close),
        Meaning::Matrix(_) if expr.bare().children().len() == parts.len() => {
            return expr.bare().with_children(parts);
        }
        Meaning::Matrix(rows) => {
            Meaning::Matrix(parts.chunks(rows[0].len().max(1)).map(<[_]>::to_vec).collect())
        }
        _ => Meaning::List(parts),
    }
    .into()
}

impl Calculation<'_> {
    /// A result with its units, given its form in each variant. With no shape, the variables in it
    /// tell its dimensions.
    pub(super) fn dressed(
        &self,
        forms: &[Expr],
        shape: Option<&Shape>,
        purpose: Purpose,
    ) -> Result<Expr, Error> {
        let Some(own) = parts(&forms[0]) else {
            return self.single(forms, &self.shared(shape)?, purpose);
        };
        let matching = |form: &Expr| parts(form).filter(|parts| parts.len() == own.len());
        let all: Vec<_> = forms.iter().map_while(matching).collect();
        if all.len() <= self.sources.len() {
            return Err(not_smooth());
        }
        let count = if all.len() == forms.len() { all.len() } else { 1 + self.sources.len() };
        let forms_of = |index: usize| {
            all[..count].iter().map(|parts| parts[index].clone()).collect::<Vec<_>>()
        };
        let shapes: Vec<Option<Shape>> = match (forms[0].meaning(), shape) {
            (Meaning::Relation(_, links), _)
                if links[0].0 == '∈' && own[1].width() == 1 && parts(&own[1]).is_none() =>
            {
                return Ok(forms[0].clone());
            }
            (Meaning::Relation(..), None) => {
                let named = own.iter().find(|side| !is_constant(side));
                vec![named.map(|side| self.shape_by_variables(side)).transpose()?; own.len()]
            }
            (Meaning::Relation(..), _) => vec![shape.cloned(); own.len()],
            (_, Some(Shape::Items(items))) if items.len() == own.len() => {
                items.iter().cloned().map(Some).collect()
            }
            (_, Some(Shape::Grid(_, entries))) if entries.len() == own.len() => {
                entries.iter().map(|entry| Some(entry.clone().into())).collect()
            }
            (_, None) => vec![None; own.len()],
            _ => vec![Some(self.shared(shape)?.into()); own.len()],
        };
        if purpose == Purpose::Showing
            && matches!(forms[0].meaning(), Meaning::Matrix(_) | Meaning::Enclosed(..))
            && own.iter().all(is_constant)
            && let Ok(measure) = self.shared(shape)
            && let Some(amounts) = (0..own.len())
                .map(|it| self.amount(&forms_of(it), &measure))
                .collect::<Result<Option<Vec<_>>, _>>()?
            && let Some(largest) = amounts.iter().max_by_key(|amount| amount.value.abs())
        {
            let unit = self.unit_for(largest)?;
            let numbers = amounts.iter().map(|amount| self.number_in(amount, &unit));
            return Ok(with_unit(with_parts(&forms[0], numbers.collect()), &unit));
        }
        let part = |(index, shape): (usize, &Option<Shape>)| {
            self.dressed(&forms_of(index), shape.as_ref(), purpose)
        };
        Ok(with_parts(&forms[0], shapes.iter().enumerate().map(part).collect::<Result<_, _>>()?))
    }

    fn shape_by_variables(&self, side: &Expr) -> Result<Shape, Error> {
        let measure = |part: &Expr| Ok(Measure::of(self.by_variables(part)?.1));
        Ok(match parts(side) {
            Some(entries) => {
                Shape::Grid(1, entries.iter().map(measure).collect::<Result<_, Error>>()?)
            }
            None => measure(side)?.into(),
        })
    }

    /// The one measure of all the entries of `shape`.
    pub(super) fn shared(&self, shape: Option<&Shape>) -> Result<Measure, Error> {
        let entries = shape.map(Shape::entries).unwrap_or_default();
        // A zero fits any dimension, and has no say.
        let is_told = |entry: &&Measure| {
            self.analysis.resolved(&entry.dimension) == self.analysis.settled(&entry.dimension)
        };
        let Some(first) = entries.iter().find(is_told).or(entries.first()) else {
            return Ok(Measure::default());
        };
        let dimension = self.analysis.settled(&first.dimension);
        match entries
            .iter()
            .filter(is_told)
            .all(|entry| self.analysis.settled(&entry.dimension) == dimension)
        {
            true => {
                Ok(Measure { dimension: self.analysis.resolved(&first.dimension), ..first.clone() })
            }
            false => Err(not_followed()),
        }
    }

    fn single(&self, forms: &[Expr], measure: &Measure, purpose: Purpose) -> Result<Expr, Error> {
        let settled =
            Measure { dimension: self.analysis.settled(&measure.dimension), ..measure.clone() };
        if !is_constant(&forms[0]) {
            if forms[1..=self.sources.len()].iter().any(|form| *form != forms[0]) {
                return Err(not_smooth());
            }
            return Ok(write(
                &self.with_dimension(&without_braces(&forms[0]), &settled.dimension)?,
            ));
        }
        match (self.amount(forms, measure)?, purpose) {
            (Some(amount), Purpose::Showing) => self.shown(&amount),
            (Some(amount), Purpose::Keeping { is_exact }) => self.kept(&amount, is_exact),
            (None, _) if !self.sources.is_empty() => Err(not_smooth()),
            (None, _) => self.unreal(&forms[0], &settled, purpose),
        }
    }

    /// A complex or infinite value with its unit.
    fn unreal(&self, value: &Expr, measure: &Measure, purpose: Purpose) -> Result<Expr, Error> {
        let i = Expr::symbol('i');
        let approximate = run_plain(Task::Approximate, value, false, self.analysis.algebra).ok();
        let at = |digit| {
            number::of(
                &approximate.as_ref()?.result.replace_all(&i, &as_token(Expr::symbol(digit))),
            )
        };
        let Some((real, sum)) = at('0').zip(at('1')) else {
            return Ok(with_unit(without_braces(value), &coherent(&measure.dimension)));
        };
        let parts = [real.clone(), sum - real];
        let unit = self.unit_for(&Amount::plain(number::hypotenuse(&parts), measure.clone()))?;
        if purpose != Purpose::Showing {
            return Ok(Quantity { magnitude: Expr::fraction(value.clone(), unit.size()), unit }
                .computed_token());
        }
        let term = |(part, factor): (&Rational, Option<Expr>)| {
            let size = self.rounded(&(part.abs() / unit.approximate_size()));
            let sign = if part.is_negative() { Sign::Minus } else { Sign::Plus };
            (sign, Meaning::Product([size].into_iter().chain(factor).collect()).into())
        };
        let terms = parts.iter().zip([None, Some(i)]).filter(|(part, _)| !part.is_zero()).map(term);
        Ok(with_unit(Meaning::Sum(terms.collect()).into(), &unit))
    }
}
