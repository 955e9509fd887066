//! What notation means, one level at a time, and the notation for a meaning.

mod calculus;
mod read;
mod write;

use smol_str::SmolStr;

use crate::Expr;

/// The outermost operation of an expression, with its operands still as written.
///
/// [`Expr::meaning`] sees through brackets, colour, spacing and macros. `Expr::from` goes the other
/// way, and adds only the brackets that are needed.
///
/// ```
/// use radicand_model::{Expr, Meaning, Sign};
/// let [a, b] = ['a', 'b'].map(Expr::symbol);
/// let sum = Expr::from(Meaning::Sum(vec![(Sign::Plus, a), (Sign::Minus, b)]));
/// let twice = Expr::from(Meaning::Product(vec![Expr::symbol('2'), sum]));
/// assert_eq!(format!("{twice:?}"), "(product 2 (brackets (sum a − b)))");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Meaning {
    /// Digits with at most one point, as written: never signed.
    Number(String),
    /// `π`, `e`, `i` or `∞`. Where `e` or `i` is bound, as an index may be, it is a variable.
    Constant(Constant),
    /// A name with all its decorations, such as `ŷᵢ`.
    Variable(Expr),
    /// Signed terms. A negation has one.
    Sum(Vec<(Sign, Expr)>),
    /// Two or more factors, in order.
    Product(Vec<Expr>),
    /// A numerator and a denominator.
    Quotient(Expr, Expr),
    /// A base and an exponent.
    Power(Expr, Expr),
    /// A radicand, and the degree unless it is a square root.
    Root(Expr, Option<Expr>),
    /// A function known by name, and its arguments.
    ///
    /// The names are those of [`Function`](crate::Function), `factorial`, `binomial`, `norm`, `det`,
    /// any other upright function name, and the names of [named kinds](crate::Kind::Named). `ln` and
    /// `log` are both natural; a second argument of `log` is its base.
    Call(SmolStr, Vec<Expr>),
    /// The user's own function, such as `f` or `g′`, and its arguments.
    Apply(Expr, Vec<Expr>),
    /// The first side, then each relation's character with the side after it.
    Relation(Expr, Vec<(char, Expr)>),
    /// Two or more statements under one connective.
    Logic(Connective, Vec<Expr>),
    /// The first operand, then each other binary operator, such as `∪` or `∘`, with its operand.
    Operation(Expr, Vec<(char, Expr)>),
    /// A derivative.
    Derivative {
        /// What is differentiated.
        body: Expr,
        /// By what.
        variable: Expr,
        /// How often, unless once.
        order: Option<Expr>,
        /// Whether it is written with `∂`.
        partial: bool,
    },
    /// An integral.
    Integral {
        /// The integrand.
        body: Expr,
        /// The variable of integration.
        variable: Expr,
        /// The lower and the upper limit, if it is definite.
        bounds: Option<(Expr, Expr)>,
    },
    /// A sum, product or other big operator over a range of whole numbers.
    BigOperator {
        /// The operator's character, such as `∑`.
        operator: char,
        /// The general term.
        body: Expr,
        /// The variable that runs.
        index: Expr,
        /// Its first and last value.
        bounds: (Expr, Expr),
    },
    /// A limit.
    Limit {
        /// What the limit is taken of.
        body: Expr,
        /// The variable that moves.
        variable: Expr,
        /// What it tends to.
        target: Expr,
        /// The side it comes from, if only one.
        side: Option<Side>,
    },
    /// Rows of equal length.
    Matrix(Vec<Vec<Expr>>),
    /// Values, each with its condition, or none for "otherwise".
    Cases(Vec<(Expr, Option<Expr>)>),
    /// Items with commas between them.
    List(Vec<Expr>),
    /// The opener, items and closer of a tuple, set or interval.
    Enclosed(char, Vec<Expr>, char),
    /// Notation with no known meaning.
    Opaque(Expr),
}

/// The sign of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sign {
    /// `+`, or no sign on a first term.
    Plus,
    /// `−`.
    Minus,
    /// `±`.
    PlusMinus,
    /// `∓`.
    MinusPlus,
}

impl Sign {
    /// The sign's character.
    pub fn character(self) -> char {
        match self {
            Sign::Plus => '+',
            Sign::Minus => '−',
            Sign::PlusMinus => '±',
            Sign::MinusPlus => '∓',
        }
    }

    fn of(token: &Expr) -> Option<Sign> {
        let signs = [Sign::Plus, Sign::Minus, Sign::PlusMinus, Sign::MinusPlus];
        signs.into_iter().find(|sign| token.character() == Some(sign.character()))
    }
}

/// The constants that have a letter of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Constant {
    /// `π`.
    Pi,
    /// Euler's number.
    E,
    /// The imaginary unit.
    I,
    /// `∞`.
    Infinity,
}

impl Constant {
    /// The constant's character.
    pub fn character(self) -> char {
        match self {
            Constant::Pi => 'π',
            Constant::E => 'e',
            Constant::I => 'i',
            Constant::Infinity => '∞',
        }
    }

    fn of(token: &Expr) -> Option<Constant> {
        let constants = [Constant::Pi, Constant::E, Constant::I, Constant::Infinity];
        constants.into_iter().find(|constant| token.character() == Some(constant.character()))
    }
}

/// What joins statements, from the tightest to the loosest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Connective {
    /// All hold.
    And,
    /// At least one holds.
    Or,
    /// Each follows from the one before.
    Implies,
    /// All hold or none does.
    Equivalent,
}

/// The side from which a limit is approached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// From smaller values.
    Below,
    /// From larger values.
    Above,
}
