//! The built-in functions, and the description of a function that an extension adds.

mod recipe;
mod table;

use std::sync::Arc;

pub use recipe::Operation;
use recipe::Recipe;
use smol_str::SmolStr;
use table::{ELEMENTARY, OF_MANY, OF_TWO, SPECIAL};

use crate::Expr;

/// A function that every syntax and the algebra know under one name.
#[derive(Debug)]
#[non_exhaustive]
pub struct Function {
    /// The name in [`Meaning::Call`](crate::Meaning::Call) and in the text syntax.
    pub name: &'static str,
    /// The name in typeset formulas.
    pub shown: &'static str,
    /// Its value at one real argument: NaN outside its domain.
    pub value: fn(f64) -> f64,
    /// What is known of the sign of its real values.
    pub sign: Option<ValueSign>,
    /// Its symmetry, if it has one.
    pub parity: Option<Parity>,
    /// Whether it may jump, or have a gap that its formula does not show.
    pub may_jump: bool,
    /// The upright names that other countries and books give it, with spaces between them.
    spellings: &'static str,
    slope: Option<fn() -> Recipe>,
    definition: Option<fn() -> Recipe>,
}

/// The sign of a function's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValueSign {
    /// Above zero.
    Positive,
    /// Never below zero.
    Nonnegative,
    /// Never zero.
    Nonzero,
    /// That of the argument.
    AsArgument,
    /// Zero where the argument is, and else positive.
    AsSize,
}

/// How a function's value changes with the sign of its argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    /// `f(−x) = f(x)`.
    Even,
    /// `f(−x) = −f(x)`.
    Odd,
}

impl Function {
    /// The elementary functions of one real argument.
    pub fn all() -> &'static [Function] {
        ELEMENTARY
    }

    /// The elementary function with this name, in either of its spellings.
    pub fn named(name: &str) -> Option<&'static Function> {
        ELEMENTARY.iter().find(|function| function.name == name || function.shown == name)
    }

    /// The function of one argument that a [`Meaning::Call`](crate::Meaning::Call) of this name
    /// calls: an elementary one, or a special one such as `erf` or `Gamma`.
    pub fn called(name: &str) -> Option<&'static Function> {
        Function::named(name).or_else(|| SPECIAL.iter().find(|function| function.name == name))
    }

    /// The elementary function that this upright word stands for, as `tg` does for the tangent.
    pub(crate) fn spelled(word: &str) -> Option<&'static Function> {
        let is_it = |function: &&Function| function.spellings.split_whitespace().any(|s| s == word);
        Function::named(word).or_else(|| ELEMENTARY.iter().find(is_it))
    }

    /// The value of any built-in function, such as `sin`, `mod` or `max`: NaN outside its domain.
    /// None if there is none of this name that takes so many arguments.
    pub fn value_at(name: &str, arguments: &[f64]) -> Option<f64> {
        if let Some((_, value)) = OF_MANY.iter().find(|row| row.0 == name) {
            let is_defined = !arguments.iter().any(|argument| argument.is_nan());
            return arguments
                .iter()
                .copied()
                .reduce(value)
                .map(|v| if is_defined { v } else { f64::NAN });
        }
        match *arguments {
            [x] => Function::called(name).map(|function| (function.value)(x)),
            [a, b] => OF_TWO.iter().find(|row| row.0 == name).map(|row| row.1(a, b)),
            _ => None,
        }
    }

    /// Its derivative at `x`, if a formula for that is known, built by `step` from the inside out.
    pub fn derivative<T: Clone>(
        &self,
        x: &T,
        step: impl Fn(Operation<T>) -> Option<T>,
    ) -> Option<T> {
        self.slope?().build(x, &step)
    }

    /// Its value at `x` by more basic functions, if it has one, built by `step` from the inside out.
    pub fn definition<T: Clone>(
        &self,
        x: &T,
        step: impl Fn(Operation<T>) -> Option<T>,
    ) -> Option<T> {
        self.definition?().build(x, &step)
    }

    const fn new(name: &'static str, shown: &'static str, value: fn(f64) -> f64) -> Function {
        Function {
            name,
            shown,
            value,
            sign: None,
            parity: None,
            may_jump: false,
            spellings: "",
            slope: None,
            definition: None,
        }
    }

    const fn also(self, spellings: &'static str) -> Function {
        Function { spellings, ..self }
    }

    const fn sign(self, sign: ValueSign) -> Function {
        Function { sign: Some(sign), ..self }
    }

    const fn parity(self, parity: Parity) -> Function {
        Function { parity: Some(parity), ..self }
    }

    const fn jumping(self) -> Function {
        Function { may_jump: true, ..self }
    }

    const fn slope(self, slope: fn() -> Recipe) -> Function {
        Function { slope: Some(slope), ..self }
    }

    const fn defined(self, definition: fn() -> Recipe) -> Function {
        Function { definition: Some(definition), ..self }
    }
}

type RealFunction = dyn Fn(&[f64]) -> f64 + Send + Sync;

/// The registry's description of a [`Kind::Named`](crate::Kind::Named), under the kind's name.
///
/// Expressions here are templates, in which [`Kind::Parameter`](crate::Kind::Parameter) stands for
/// an argument.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct NamedKind {
    /// What people call it.
    pub title: String,
    /// The number of arguments.
    pub arity: usize,
    /// How it looks. Without this it shows as `name(arguments)`.
    pub notation: Option<Expr>,
    /// What it stands for, in terms of other expressions.
    pub definition: Option<Expr>,
    /// Its partial derivative by each argument, where that is known.
    pub derivatives: Vec<Option<Expr>>,
    /// Its function name in each syntax that does not use the kind's own, as (syntax, name).
    pub spellings: Vec<(SmolStr, SmolStr)>,
    /// Its value at real arguments: NaN outside its domain.
    pub value: Option<Arc<RealFunction>>,
}

impl NamedKind {
    /// The kind's function name in `syntax`, if it has a special one.
    pub fn spelling(&self, syntax: &str) -> Option<&str> {
        self.spellings
            .iter()
            .find(|(name, _)| name == syntax)
            .map(|(_, spelling)| spelling.as_str())
    }
}
