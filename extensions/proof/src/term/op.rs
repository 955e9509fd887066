//! The operations of terms, and the traits that each brings.

use std::ops::BitOr;
use std::rc::Rc;

use radicand_model::Function;

use super::{Name, Shape, Term, hash_text, mix};

/// What a node does with its arguments, which square brackets list.
#[derive(Clone)]
pub(crate) enum Op {
    Number(f64),
    /// A number written with a point, and the unit of its last place.
    Decimal(f64, f64),
    /// `π`, `e` or `∞`.
    Constant(f64),
    Imaginary,
    /// [indices…, arguments…], with the number of indices.
    Symbol(Rc<Name>, usize),
    /// A bar, semicolon or ellipsis among arguments, or a word among indices.
    Mark(u64),
    Sum,
    Negate,
    PlusMinus,
    /// Factors in order. Two columns side by side are a dot product.
    Product,
    Quotient,
    Power,
    /// [radicand, degree].
    Root,
    Call(&'static Function),
    /// A logarithm whose base is not given.
    Log,
    Special(Special),
    /// Bars: an absolute value, a length or a determinant.
    Bars,
    Matrix(MatrixOp),
    /// Entries row by row, with the number of columns.
    Grid(usize),
    /// [left, right], with the relation's character.
    Compare(char),
    /// [value, condition, value, condition…]. A last value with no condition is "otherwise".
    Cases,
    /// [body, variable, others…].
    Bind(Binder),
    /// [integrand, what follows the `d`].
    Antiderivative,
    Expectation,
    /// One argument for a variance.
    Covariance,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Special {
    Gamma,
    Binomial,
    Max,
    Min,
    Conjugate,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum MatrixOp {
    Transpose,
    Trace,
    Determinant,
    Norm,
    Inner,
    Cross,
}

/// An operation with a variable of its own. Brackets list what follows the body and the variable.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Binder {
    /// [first, last], or [set], or nothing for all values.
    Sum,
    /// As for a sum.
    Product,
    /// As for a sum.
    Integral,
    /// As for a sum without limits: the largest value.
    Maximum,
    /// Likewise, but where that is taken.
    Maximiser,
    /// [first, last]: the vector of its values.
    Column,
    /// \[point\].
    Derivative,
    /// \[value\]: where the body takes this value.
    Inverse,
    /// \[target\], from above, from below or from both sides.
    Limit(Option<bool>),
    /// \[point\], or [lower, upper] for the difference.
    At,
}

/// What occurs somewhere in a term.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Traits(u16);

impl Traits {
    pub const NAME: Traits = Traits(1);
    pub const UNKNOWN_FUNCTION: Traits = Traits(1 << 1);
    pub const DECIMAL: Traits = Traits(1 << 2);
    pub const LOG: Traits = Traits(1 << 3);
    /// Something whose formula changes with a sign, as `|x|` and `√x²` do.
    pub const BRANCH: Traits = Traits(1 << 4);
    pub const ARRAY: Traits = Traits(1 << 5);
    pub const EXPECTATION: Traits = Traits(1 << 6);
    pub const PROBABILITY: Traits = Traits(1 << 7);
    pub const COMPARISON: Traits = Traits(1 << 8);
    pub const BINDER: Traits = Traits(1 << 9);
    pub const ANTIDERIVATIVE: Traits = Traits(1 << 10);
    pub const INFINITY: Traits = Traits(1 << 11);
    pub const PLUS_MINUS: Traits = Traits(1 << 12);
    pub const ANGLE: Traits = Traits(1 << 13);
    pub const ROUNDING: Traits = Traits(1 << 14);

    /// Whether any of `these` is among them.
    pub fn has(self, these: Traits) -> bool {
        self.0 & these.0 != 0
    }
}

impl BitOr for Traits {
    type Output = Traits;

    fn bitor(self, other: Traits) -> Traits {
        Traits(self.0 | other.0)
    }
}

impl Op {
    /// A hash of the operation with its own data.
    pub fn code(&self) -> u64 {
        let (kind, data) = match self {
            Op::Number(x) | Op::Decimal(x, _) | Op::Constant(x) => (1, x.to_bits()),
            Op::Imaginary => (2, 0),
            Op::Symbol(name, indices) => (3, name.key.wrapping_add(*indices as u64)),
            Op::Mark(mark) => (4, *mark),
            Op::Sum => (5, 0),
            Op::Negate => (6, 0),
            Op::PlusMinus => (7, 0),
            Op::Product => (8, 0),
            Op::Quotient => (9, 0),
            Op::Power => (10, 0),
            Op::Root => (11, 0),
            Op::Call(function) => (12, hash_text(function.name)),
            Op::Log => (13, 0),
            Op::Special(special) => (14, *special as u64),
            Op::Bars => (15, 0),
            Op::Matrix(operation) => (16, *operation as u64),
            Op::Grid(columns) => (17, *columns as u64),
            Op::Compare(relation) => (18, u64::from(*relation)),
            Op::Cases => (19, 0),
            Op::Antiderivative => (20, 0),
            Op::Expectation => (21, 0),
            Op::Covariance => (22, 0),
            Op::Bind(Binder::Sum) => (23, 0),
            Op::Bind(Binder::Product) => (24, 0),
            Op::Bind(Binder::Integral) => (25, 0),
            Op::Bind(Binder::Derivative) => (26, 0),
            Op::Bind(Binder::Inverse) => (27, 0),
            Op::Bind(Binder::Limit(side)) => (28, side.map_or(2, u64::from)),
            Op::Bind(Binder::At) => (29, 0),
            Op::Bind(Binder::Maximum) => (30, 0),
            Op::Bind(Binder::Maximiser) => (31, 0),
            Op::Bind(Binder::Column) => (32, 0),
        };
        mix(kind, data)
    }

    pub(super) fn traits(&self, args: &[Term]) -> Traits {
        match self {
            Op::Decimal(..) => Traits::DECIMAL,
            Op::Constant(x) if x.is_infinite() => Traits::INFINITY,
            Op::Symbol(name, indices) => {
                let call = match args.len() > *indices {
                    true if name.may_be_probability() => {
                        Traits::UNKNOWN_FUNCTION | Traits::PROBABILITY
                    }
                    true => Traits::UNKNOWN_FUNCTION,
                    false => Traits::default(),
                };
                let is_array = matches!(name.nature.shape, Shape::Array(..));
                Traits::NAME | call | if is_array { Traits::ARRAY } else { Traits::default() }
            }
            Op::PlusMinus => Traits::PLUS_MINUS,
            Op::Log => Traits::LOG,
            Op::Power if args[1].number().is_some() => Traits::default(),
            Op::Power if matches!(args[0].op, Op::Constant(_)) => Traits::default(),
            Op::Power | Op::Root | Op::Bars | Op::Cases => Traits::BRANCH,
            Op::Special(Special::Max | Special::Min) => Traits::BRANCH,
            Op::Call(function) => match function.name {
                "sin" | "cos" | "tan" | "cot" | "sec" | "csc" => Traits::ANGLE,
                "floor" | "ceil" => Traits::ROUNDING,
                name if name.starts_with('a') || name == "sign" => Traits::BRANCH,
                _ => Traits::default(),
            },
            Op::Matrix(MatrixOp::Norm) => Traits::ARRAY | Traits::BRANCH,
            Op::Matrix(_) | Op::Grid(_) => Traits::ARRAY,
            Op::Compare(relation) if *relation != '=' => Traits::COMPARISON,
            Op::Bind(Binder::Column) => Traits::BINDER | Traits::ARRAY,
            Op::Bind(Binder::Maximum | Binder::Maximiser) => Traits::BINDER | Traits::BRANCH,
            Op::Bind(_) => Traits::BINDER,
            Op::Antiderivative => Traits::ANTIDERIVATIVE,
            Op::Expectation | Op::Covariance => Traits::EXPECTATION,
            _ => Traits::default(),
        }
    }
}
