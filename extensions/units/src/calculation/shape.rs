//! What the analysis finds out about an expression.

use crate::unit::{Compound, Dimension};

/// A dimension, with the product of the user's units that led to it.
#[derive(Clone, Default)]
pub(super) struct Measure {
    pub dimension: Dimension,
    pub spelling: Compound,
}

impl Measure {
    pub fn of(dimension: Dimension) -> Measure {
        Measure { dimension, spelling: Compound::default() }
    }

    pub fn times(&self, other: &Measure, exponent: f64) -> Measure {
        Measure {
            dimension: self.dimension.times(&other.dimension, exponent),
            spelling: self.spelling.times(&other.spelling, exponent),
        }
    }

    /// Takes the units of a like measure, if it has none that serve.
    pub fn learn_from(&mut self, other: &Measure) {
        if self.spelling.is_one()
            || self.spelling.dimension() != self.dimension
                && other.spelling.dimension() == other.dimension
        {
            self.spelling = other.spelling.clone();
        }
    }
}

#[derive(Clone)]
pub(super) enum Shape {
    Scalar(Measure),
    /// A matrix or a tuple: the number of columns, and the entries row by row.
    Grid(usize, Vec<Measure>),
    /// Statements or expressions that have nothing to do with each other.
    Items(Vec<Shape>),
}

impl From<Measure> for Shape {
    fn from(measure: Measure) -> Shape {
        Shape::Scalar(measure)
    }
}

impl Shape {
    pub fn entries(&self) -> Vec<Measure> {
        match self {
            Shape::Scalar(measure) => vec![measure.clone()],
            Shape::Grid(_, entries) => entries.clone(),
            Shape::Items(items) => items.iter().flat_map(Shape::entries).collect(),
        }
    }

    pub fn map(&self, change: impl Fn(&Measure) -> Measure + Copy) -> Shape {
        match self {
            Shape::Scalar(measure) => Shape::Scalar(change(measure)),
            Shape::Grid(columns, entries) => {
                Shape::Grid(*columns, entries.iter().map(change).collect())
            }
            Shape::Items(items) => {
                Shape::Items(items.iter().map(|item| item.map(change)).collect())
            }
        }
    }

    pub fn transposed(self) -> Shape {
        let Shape::Grid(columns, entries) = &self else { return self };
        let column = |first| entries.iter().skip(first).step_by(*columns).cloned();
        Shape::Grid((entries.len() / columns).max(1), (0..*columns).flat_map(column).collect())
    }

    /// The dimensions that must agree if the two are added: entry by entry, or else all of them.
    pub fn paired_with(&self, other: &Shape) -> Vec<(Dimension, Dimension)> {
        let (a, b) = (self.entries(), other.entries());
        let pair = |(a, b): (&Measure, &Measure)| (a.dimension.clone(), b.dimension.clone());
        match a.first() {
            Some(first) if a.len() != b.len() => {
                a.iter().chain(&b).map(|entry| pair((first, entry))).collect()
            }
            _ => a.iter().zip(&b).map(pair).collect(),
        }
    }

    pub fn learn_from(&mut self, other: Shape) {
        match (self, other) {
            (Shape::Scalar(own), Shape::Scalar(other)) => own.learn_from(&other),
            (Shape::Grid(_, own), Shape::Grid(_, other)) => {
                own.iter_mut().zip(&other).for_each(|(a, b)| a.learn_from(b))
            }
            (own @ Shape::Scalar(_), grid @ Shape::Grid(..)) => *own = grid,
            _ => {}
        }
    }
}
