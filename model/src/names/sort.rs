//! What sort of thing a name or an expression stands for.

use crate::{Constant, Expr};

/// What something is, as far as that decides which laws hold for it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sort {
    /// A number.
    Scalar(Scalar),
    /// A vector, with its length if that is known.
    Vector(Option<Expr>),
    /// A matrix, with its numbers of rows and of columns if they are known.
    Matrix(Option<(Expr, Expr)>),
    /// Something else whose products depend on their order.
    Operator,
    /// A function, with its number of arguments if that is known.
    Function(Option<usize>),
    /// A random number, with its distribution as it stands after `∼`.
    Random(Option<Expr>),
    /// A set.
    Set,
    /// `π`, `e` or `i`, where the note gives the letter no other use.
    Constant(Constant),
    /// A unit of measure.
    Unit,
    /// Any one of several values, as `O(x)` and `±1` are, so that not even `a − a = 0` holds.
    Indefinite,
}

/// What is known of a number. The default is any real one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Scalar {
    /// The numbers that it is among.
    pub numbers: Numbers,
    /// How it stands to zero.
    pub sign: Option<Bound>,
}

/// The kinds of number, each of which includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Numbers {
    /// The integers.
    Whole,
    /// The real numbers.
    #[default]
    Real,
    /// The complex numbers.
    Complex,
}

/// How a number stands to zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    /// `> 0`.
    Positive,
    /// `≥ 0`.
    Nonnegative,
    /// `< 0`.
    Negative,
    /// `≤ 0`.
    Nonpositive,
    /// `≠ 0`.
    Nonzero,
}

impl Bound {
    /// The sign that stands between the number and zero.
    pub fn relation(self) -> char {
        match self {
            Bound::Positive => '>',
            Bound::Nonnegative => '≥',
            Bound::Negative => '<',
            Bound::Nonpositive => '≤',
            Bound::Nonzero => '≠',
        }
    }

    fn adjective(self) -> &'static str {
        match self {
            Bound::Positive => "positive",
            Bound::Nonnegative => "non-negative",
            Bound::Negative => "negative",
            Bound::Nonpositive => "non-positive",
            Bound::Nonzero => "non-zero",
        }
    }
}

impl Sort {
    /// Any real number.
    pub const REAL: Sort = Sort::number(Numbers::Real, None);

    /// A number of this kind and sign.
    pub const fn number(numbers: Numbers, sign: Option<Bound>) -> Sort {
        Sort::Scalar(Scalar { numbers, sign })
    }

    /// What is known of it as a number, if it is one. A random number is one, and so is `π`.
    pub fn scalar(&self) -> Option<Scalar> {
        match self {
            Sort::Scalar(scalar) => Some(*scalar),
            Sort::Random(_) => Some(Scalar::default()),
            Sort::Constant(Constant::I) => Some(Scalar { numbers: Numbers::Complex, sign: None }),
            Sort::Constant(_) => {
                Some(Scalar { numbers: Numbers::Real, sign: Some(Bound::Positive) })
            }
            _ => None,
        }
    }

    /// Whether it may change places with the other factors of a product.
    pub fn commutes(&self) -> bool {
        !matches!(self, Sort::Vector(_) | Sort::Matrix(_) | Sort::Operator | Sort::Set)
    }

    /// The sort in words, such as "a positive whole number". `show` writes a formula.
    pub fn description(&self, show: impl Fn(&Expr) -> String) -> String {
        match self {
            Sort::Scalar(Scalar { numbers, sign }) => {
                let sign = sign.map_or(String::new(), |sign| format!("{} ", sign.adjective()));
                let kind = match numbers {
                    Numbers::Whole => "whole",
                    Numbers::Real => "real",
                    Numbers::Complex => "complex",
                };
                format!("a {sign}{kind} number")
            }
            Sort::Vector(Some(length)) => format!("a vector of length {}", show(length)),
            Sort::Vector(None) => "a vector".into(),
            Sort::Matrix(Some((rows, columns))) => {
                format!("a matrix of size {} × {}", show(rows), show(columns))
            }
            Sort::Matrix(None) => "a matrix".into(),
            Sort::Operator => "an operator".into(),
            Sort::Function(Some(count @ 2..)) => format!("a function of {count} arguments"),
            Sort::Function(_) => "a function".into(),
            Sort::Random(Some(law)) => format!("a random variable distributed as {}", show(law)),
            Sort::Random(None) => "a random variable".into(),
            Sort::Set => "a set".into(),
            Sort::Constant(Constant::I) => "the imaginary unit".into(),
            Sort::Constant(Constant::E) => "Euler’s number".into(),
            Sort::Constant(_) => "a constant".into(),
            Sort::Unit => "a unit".into(),
            Sort::Indefinite => "an order of growth".into(),
        }
    }
}
