//! Dimensional analysis: the dimension of each part of an expression, or the two that do not fit.
//!
//! A variable's dimension is unknown at first. Each sum or relation then gives a linear equation
//! between exponents, so `20 m/s · t − 5 m/s² · t²` shows that `t` is a time.

use num_traits::Zero;
use radicand_algebra::{Algebra, Error, same_name};
use radicand_model::{Constant, Expr, Kind, Meaning, TableForm, flatten, group};

use super::numbers::{Variant, stripped};
use super::shape::{Measure, Shape};
use super::{describe, text};
use crate::number;
use crate::powers::Powers;
use crate::quantity::{Quantity, Uncertain, is_measurement};
use crate::unit::{Axis, Dimension};

/// Functions whose arguments may have any one dimension, with the power of it that they give.
#[rustfmt::skip]
const HOMOGENEOUS: [(&str, f64); 4] = [
    ("abs min max mod norm tr eig mean median total SD pstdev Re Im conjugate", 1.0),
    ("Var pvariance", 2.0),
    ("sign arg atan2 rank count rref Nul eigenvectors orthonormalize", 0.0),
    ("inv", -1.0),
];

pub(super) fn degree_of(function: &str) -> Option<f64> {
    HOMOGENEOUS.iter().find(|row| row.0.split(' ').any(|name| name == function)).map(|row| row.1)
}

/// A product with a function's name for the letters of `mean(x)`, which the algebra reads so too.
fn with_spelled_call(expr: &Expr) -> Option<Expr> {
    const LONGEST_NAME: usize = 12;
    let product = Some(expr.bare()).filter(|it| *it.kind() == Kind::Product)?;
    let tokens = flatten(&product);
    let ends = (2..tokens.len()).filter(|&end| matches!(tokens[end].kind(), Kind::Brackets(_)));
    let mut runs = ends
        .flat_map(|end| (end.saturating_sub(LONGEST_NAME)..end - 1).map(move |start| start..end));
    runs.find_map(|run| {
        let name: String =
            tokens[run.clone()].iter().map(Expr::character).collect::<Option<_>>()?;
        let function = degree_of(&name)
            .map(|_| Expr::leaf(Kind::Function { name: name.into(), limits: false }))?;
        Some(group(&[&tokens[..run.start], &[function], &tokens[run.end..]].concat()))
    })
}

pub(super) struct Analysis<'a> {
    pub algebra: &'a Algebra,
    /// What each unknown dimension has been found to be.
    solved: Vec<Option<Dimension>>,
    names: Vec<(Expr, Dimension)>,
}

impl<'a> Analysis<'a> {
    pub fn new(algebra: &'a Algebra) -> Analysis<'a> {
        Analysis { algebra, solved: Vec::new(), names: Vec::new() }
    }

    pub fn meaning(&self, expr: &Expr) -> Meaning {
        self.algebra.names.meaning(with_spelled_call(expr).as_ref().unwrap_or(expr))
    }

    fn unknown(&mut self) -> Dimension {
        self.solved.push(None);
        Powers::of(Axis::Unknown(self.solved.len() - 1))
    }

    pub fn of_name(&mut self, name: &Expr) -> Dimension {
        if let Some((_, dimension)) = self.names.iter().rfind(|it| same_name(&it.0, name)) {
            return dimension.clone();
        }
        let dimension = self.unknown();
        self.names.push((name.clone(), dimension.clone()));
        dimension
    }

    /// `dimension` with all that has been found put in.
    pub fn resolved(&self, dimension: &Dimension) -> Dimension {
        dimension.replacing(|axis| match axis {
            Axis::Unknown(index) => self.solved[*index].as_ref().map(|found| self.resolved(found)),
            _ => None,
        })
    }

    /// The same, with what is still open taken as a plain number. Any choice would be right, since
    /// the expression is consistent for all of them.
    pub fn settled(&self, dimension: &Dimension) -> Dimension {
        self.resolved(dimension).only(|axis| !matches!(axis, Axis::Unknown(_)))
    }

    /// The dimension of a variable or function, after the analysis.
    pub fn name(&self, name: &Expr) -> Dimension {
        let found = self.names.iter().rfind(|it| same_name(&it.0, name));
        found.map(|(_, dimension)| self.settled(dimension)).unwrap_or_default()
    }

    /// Makes the two dimensions equal, if they can be.
    pub fn equate(&mut self, a: &Dimension, b: &Dimension) -> bool {
        let ratio = self.resolved(&a.times(b, -1.0));
        let open = ratio.factors().iter().filter_map(|(axis, exponent)| match axis {
            Axis::Unknown(index) => Some((*index, *exponent)),
            _ => None,
        });
        let Some((index, exponent)) = open.max_by_key(|it| it.0) else { return ratio.is_one() };
        self.solved[index] =
            Some(ratio.only(|axis| *axis != Axis::Unknown(index)).power(-1.0 / exponent));
        true
    }

    fn is(&self, expr: &Expr, dimension: &Dimension) -> String {
        format!("{} is {}", text(expr, self.algebra.registry()), describe(&self.settled(dimension)))
    }

    /// The shape that `parts` share, which they must if they are to be `used` together.
    fn common<'e>(
        &mut self,
        parts: impl IntoIterator<Item = &'e Expr>,
        used: &str,
    ) -> Result<Shape, Error> {
        let mut first: Option<(&Expr, Shape)> = None;
        for part in parts {
            let shape = self.shape(part)?;
            let Some((earlier, shared)) = &mut first else {
                first = Some((part, shape));
                continue;
            };
            for (a, b) in shared.paired_with(&shape) {
                if !self.equate(&a, &b) {
                    let (a, b) = (self.is(earlier, &a), self.is(part, &b));
                    return Err(Error::Undefined(format!("{a} and {b}, so they cannot be {used}")));
                }
            }
            shared.learn_from(shape);
        }
        Ok(first.map_or_else(|| Measure::default().into(), |(_, shape)| shape))
    }

    /// The one measure of all the entries of `shape`.
    pub fn uniform(&mut self, shape: &Shape) -> Result<Measure, Error> {
        let entries = shape.entries();
        let mut shared = entries.first().cloned().unwrap_or_default();
        for entry in &entries {
            if !self.equate(&shared.dimension, &entry.dimension) {
                let [a, b] = [&shared, entry].map(|it| describe(&self.settled(&it.dimension)));
                return Err(Error::Undefined(format!(
                    "the entries must be alike, but one is {a} and another is {b}"
                )));
            }
            shared.learn_from(entry);
        }
        Ok(shared)
    }

    fn measure(&mut self, expr: &Expr) -> Result<Measure, Error> {
        let shape = self.shape(expr)?;
        self.uniform(&shape)
    }

    fn plain(&mut self, expr: &Expr, place: &str) -> Result<(), Error> {
        let dimension = self.measure(expr)?.dimension;
        match self.equate(&dimension, &Dimension::default()) {
            true => Ok(()),
            false => Err(Error::Undefined(format!(
                "{place} must be a plain number, but {}",
                self.is(expr, &dimension)
            ))),
        }
    }

    pub fn shape(&mut self, expr: &Expr) -> Result<Shape, Error> {
        let token = expr.bare();
        if let Some(Quantity { magnitude, unit }) = Quantity::of(&token) {
            let own = Measure { dimension: unit.dimension(), spelling: unit };
            return Ok(match self.meaning(&magnitude) {
                Meaning::Number(_) => own.into(),
                // Zeros here are no wildcards, as they are elsewhere.
                _ if !magnitude.any(is_measurement) && super::is_constant(&magnitude) => {
                    self.shape(&magnitude)?.map(|_| own.clone())
                }
                _ if Uncertain::of(&magnitude.bare()).is_some() => own.into(),
                _ => self.shape(&magnitude)?.map(|entry| entry.times(&own, 1.0)),
            });
        }
        if let Some(matrix) = self.algebra.names.transposed(expr) {
            return Ok(self.shape(&matrix)?.transposed());
        }
        if Uncertain::of(&token).is_some() {
            return self.common(token.children().iter(), "a value and its uncertainty");
        }
        Ok(match self.meaning(expr) {
            Meaning::Number(_) if number::of(expr).is_some_and(|it| it.is_zero()) => {
                Measure::of(self.unknown()).into()
            }
            Meaning::Constant(Constant::Infinity) => Measure::of(self.unknown()).into(),
            Meaning::Number(_) | Meaning::Constant(_) => Measure::default().into(),
            Meaning::Variable(name) => Measure::of(self.of_name(&name)).into(),
            Meaning::Sum(terms) => self.common(terms.iter().map(|it| &it.1), "added")?,
            Meaning::Relation(first, links) => {
                self.common([&first].into_iter().chain(links.iter().map(|it| &it.1)), "compared")?
            }
            Meaning::Product(factors) => self.product(&factors)?,
            Meaning::Quotient(above, below) => {
                let (above, below) = (self.shape(&above)?, self.measure(&below)?);
                above.map(|entry| entry.times(&below, -1.0))
            }
            Meaning::Power(base, exponent) => self.power(&base, &exponent, |exponent| exponent)?,
            Meaning::Root(radicand, degree) => {
                self.power(&radicand, &degree.unwrap_or(Expr::symbol('2')), f64::recip)?
            }
            Meaning::Call(name, matrix)
                if matches!(&*name, "transpose" | "adjoint") && matrix.len() == 1 =>
            {
                self.shape(&matrix[0])?.transposed()
            }
            Meaning::Call(name, arguments) => self.call(&name, &arguments)?.into(),
            Meaning::Apply(head, arguments) => {
                arguments.iter().try_for_each(|argument| self.shape(argument).map(drop))?;
                Measure::of(self.of_name(&head)).into()
            }
            Meaning::Matrix(rows) => self.grid(rows.first().map_or(1, Vec::len), &rows.concat())?,
            Meaning::Enclosed(_, items, _) => self.grid(items.len(), &items)?,
            Meaning::List(items) | Meaning::Logic(_, items) => self.items(&items)?,
            Meaning::Cases(cases) => {
                cases
                    .iter()
                    .flat_map(|it| &it.1)
                    .try_for_each(|condition| self.shape(condition).map(drop))?;
                self.common(cases.iter().map(|it| &it.0), "values of one function")?
            }
            Meaning::Opaque(notation) => self.by_look(&notation)?,
            meaning => self.calculus(meaning)?,
        })
    }

    fn grid(&mut self, columns: usize, entries: &[Expr]) -> Result<Shape, Error> {
        let entries = entries.iter().map(|entry| self.measure(entry)).collect::<Result<_, _>>()?;
        Ok(Shape::Grid(columns.max(1), entries))
    }

    fn items(&mut self, items: &[Expr]) -> Result<Shape, Error> {
        Ok(Shape::Items(items.iter().map(|item| self.shape(item)).collect::<Result<_, _>>()?))
    }

    fn product(&mut self, factors: &[Expr]) -> Result<Shape, Error> {
        let mut product = Shape::from(Measure::default());
        for factor in factors {
            product = match (product, self.shape(factor)?) {
                (Shape::Scalar(a), b) => b.map(|entry| a.times(entry, 1.0)),
                (a, Shape::Scalar(b)) => a.map(|entry| entry.times(&b, 1.0)),
                (Shape::Grid(inner, a), Shape::Grid(columns, b)) if inner * columns == b.len() => {
                    let mut entries = Vec::new();
                    for (row, column) in
                        a.chunks(inner).flat_map(|row| (0..columns).map(move |it| (row, it)))
                    {
                        let terms = row
                            .iter()
                            .zip(b.chunks(columns))
                            .map(|(a, b)| a.times(&b[column], 1.0));
                        entries.push(self.uniform(&Shape::Grid(1, terms.collect()))?);
                    }
                    Shape::Grid(columns, entries)
                }
                (a, b) => self.uniform(&a)?.times(&self.uniform(&b)?, 1.0).into(),
            };
        }
        Ok(product)
    }

    fn power(
        &mut self,
        base: &Expr,
        written: &Expr,
        exponent: fn(f64) -> f64,
    ) -> Result<Shape, Error> {
        self.plain(written, "an exponent")?;
        let value = number::of(&stripped(written, &Variant::default()))
            .map(|it| exponent(number::to_float(&it)));
        let Some(exponent) = value.filter(|exponent| exponent.is_finite()) else {
            self.plain(base, "what is raised to this power")?;
            return Ok(Measure::default().into());
        };
        let shape = self.shape(base)?;
        let raised = |entry: &Measure| Measure::default().times(entry, exponent);
        if exponent == -1.0 {
            return Ok(shape.transposed().map(raised));
        }
        let shared = self.uniform(&shape)?;
        Ok(shape.map(|_| raised(&shared)))
    }

    fn call(&mut self, name: &str, arguments: &[Expr]) -> Result<Measure, Error> {
        if let ("det", [matrix]) = (name, arguments)
            && let Shape::Grid(columns, entries) = self.shape(matrix)?
        {
            // Each entry's dimension must be that of its row times that of its column.
            let sides: Vec<_> =
                (0..columns + entries.len() / columns).map(|_| self.unknown()).collect();
            for (index, entry) in entries.iter().enumerate() {
                if !self.equate(
                    &entry.dimension,
                    &sides[index % columns].times(&sides[columns + index / columns], 1.0),
                ) {
                    return Err(Error::Undefined(
                        "the terms of this determinant have unlike dimensions".into(),
                    ));
                }
            }
            return Ok(entries
                .iter()
                .step_by(columns + 1)
                .fold(Measure::default(), |all, it| all.times(it, 1.0)));
        }
        let Some(degree) = degree_of(name) else {
            let place = format!("the argument of {name}");
            arguments.iter().try_for_each(|argument| self.plain(argument, &place))?;
            return Ok(Measure::default());
        };
        let shape = self.common(arguments, "compared")?;
        Ok(Measure::default().times(&self.uniform(&shape)?, degree))
    }

    /// The shape of `body`, in which `variable` runs over `values`, and that variable's measure.
    fn bound(
        &mut self,
        body: &Expr,
        variable: &Expr,
        values: &[Expr],
    ) -> Result<(Shape, Measure), Error> {
        let shape = self.common(values, "the limits of one variable")?;
        let (measure, outer) = (self.uniform(&shape)?, self.names.len());
        self.names.push((variable.clone(), measure.dimension.clone()));
        let body = self.shape(body)?;
        self.names.remove(outer);
        Ok((body, measure))
    }

    fn calculus(&mut self, meaning: Meaning) -> Result<Shape, Error> {
        let (body, variable, power) = match meaning {
            Meaning::Derivative { body, variable, order, .. } => {
                let order = order
                    .map_or(Some(1.0), |order| number::of(&order).as_ref().map(number::to_float));
                (
                    self.shape(&body)?,
                    Measure::of(self.of_name(&variable)),
                    -order.ok_or_else(not_followed)?,
                )
            }
            Meaning::Integral { body, variable, bounds: None } => {
                (self.shape(&body)?, Measure::of(self.of_name(&variable)), 1.0)
            }
            Meaning::Integral { body, variable, bounds: Some(bounds) } => {
                let (body, variable) = self.bound(&body, &variable, &<[_; 2]>::from(bounds))?;
                (body, variable, 1.0)
            }
            Meaning::Limit { body, variable, target, .. } => {
                return Ok(self.bound(&body, &variable, &[target])?.0);
            }
            Meaning::BigOperator { operator, body, index, bounds: (first, last) } => {
                [&first, &last].into_iter().try_for_each(|limit| self.plain(limit, "an index"))?;
                let count = number::of(&last)
                    .zip(number::of(&first))
                    .map(|(b, a)| number::to_float(&(b - a)) + 1.0);
                let (shape, _) = self.bound(&body, &index, &[first, last])?;
                return match (operator, count) {
                    ('∑', _) => Ok(shape),
                    ('∏', Some(count)) => {
                        Ok(shape.map(|entry| Measure::default().times(entry, count)))
                    }
                    _ => Err(not_followed()),
                };
            }
            _ => return Err(not_followed()),
        };
        Ok(body.map(|entry| entry.times(&variable, power)))
    }

    /// Notation that only the algebra gives a meaning.
    fn by_look(&mut self, notation: &Expr) -> Result<Shape, Error> {
        let parts = notation.children().to_vec();
        match (notation.kind(), &parts[..]) {
            _ if !notation.any(is_measurement) => Ok(Measure::of(self.of_name(notation)).into()),
            (Kind::Table(table), _)
                if matches!(table.form, TableForm::Aligned | TableForm::Gathered) =>
            {
                self.items(&parts.chunks(table.columns.len().max(1)).map(group).collect::<Vec<_>>())
            }
            (Kind::Line { below: false }, [content]) => Ok(self.measure(content)?.into()),
            _ => Err(not_followed()),
        }
    }
}

pub(super) fn not_followed() -> Error {
    Error::Unsupported("units are not followed through this notation".into())
}
