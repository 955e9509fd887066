//! Formulas in one argument, which each user of the table of functions builds in its own numbers.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// One operation of a formula in the table of functions, with its operands already built.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Operation<T> {
    /// A small whole number.
    Whole(i8),
    /// `π`.
    Pi,
    /// `−a`.
    Negative(T),
    /// `a + b`.
    Sum(T, T),
    /// `a − b`.
    Difference(T, T),
    /// `a · b`.
    Product(T, T),
    /// `a / b`.
    Quotient(T, T),
    /// `a²`.
    Square(T),
    /// `√a`.
    SquareRoot(T),
    /// The function of this name.
    Call(&'static str, T),
}

/// A formula in `x`.
#[derive(Clone, Debug)]
pub(super) struct Recipe(Option<Box<Operation<Recipe>>>);

pub(super) fn x() -> Recipe {
    Recipe(None)
}

pub(super) fn pi() -> Recipe {
    Operation::Pi.into()
}

/// The function called `name`, at `x`.
pub(super) fn of(name: &'static str) -> Recipe {
    x().through(name)
}

impl Recipe {
    pub(super) fn through(self, name: &'static str) -> Recipe {
        Operation::Call(name, self).into()
    }

    pub(super) fn square(self) -> Recipe {
        Operation::Square(self).into()
    }

    pub(super) fn root(self) -> Recipe {
        Operation::SquareRoot(self).into()
    }

    pub(super) fn build<T: Clone>(
        &self,
        x: &T,
        step: &impl Fn(Operation<T>) -> Option<T>,
    ) -> Option<T> {
        use Operation::*;
        let Some(operation) = &self.0 else { return Some(x.clone()) };
        let built = |operand: &Recipe| operand.build(x, step);
        step(match &**operation {
            Whole(value) => Whole(*value),
            Pi => Pi,
            Negative(a) => Negative(built(a)?),
            Sum(a, b) => Sum(built(a)?, built(b)?),
            Difference(a, b) => Difference(built(a)?, built(b)?),
            Product(a, b) => Product(built(a)?, built(b)?),
            Quotient(a, b) => Quotient(built(a)?, built(b)?),
            Square(a) => Square(built(a)?),
            SquareRoot(a) => SquareRoot(built(a)?),
            Call(name, a) => Call(name, built(a)?),
        })
    }
}

impl From<Operation<Recipe>> for Recipe {
    fn from(operation: Operation<Recipe>) -> Recipe {
        Recipe(Some(Box::new(operation)))
    }
}

impl From<i8> for Recipe {
    fn from(value: i8) -> Recipe {
        Operation::Whole(value).into()
    }
}

impl Neg for Recipe {
    type Output = Recipe;

    fn neg(self) -> Recipe {
        Operation::Negative(self).into()
    }
}

macro_rules! operator {
    ($operator:ident, $method:ident, $operation:ident) => {
        impl<T: Into<Recipe>> $operator<T> for Recipe {
            type Output = Recipe;

            fn $method(self, other: T) -> Recipe {
                Operation::$operation(self, other.into()).into()
            }
        }

        impl $operator<Recipe> for i8 {
            type Output = Recipe;

            fn $method(self, other: Recipe) -> Recipe {
                Recipe::from(self).$method(other)
            }
        }
    };
}

operator!(Add, add, Sum);
operator!(Sub, sub, Difference);
operator!(Mul, mul, Product);
operator!(Div, div, Quotient);
