//! Mathematical expressions: immutable, shared, and able to hold notation and meaning in one tree.
//!
//! An [`Expr`] is either a *token* or a *phrase*. A token is something a reader sees: a symbol, or a
//! structure such as a fraction, whose children are its *slots*. A phrase (a sum, a product, a
//! power) only says how neighbouring tokens belong together, and keeps its operators and spaces
//! among its children. [`flatten`] forgets the phrases of a slot and [`group`] finds them again, so
//! neither loses anything.
//!
//! Places are counted in tokens ([`Caret`], [`Span`]), which regrouping never moves.
//! [`Names::meaning`] reads a tree as mathematics, with a table of what its names stand for, and
//! `Expr::from` writes a [`Meaning`] as notation.
//!
//! This crate does no I/O, knows no font and no syntax, and never simplifies or reorders.

mod expr;
mod functions;
mod grammar;
mod greek;
mod kind;
mod list;
mod meaning;
mod names;
mod numbers;
mod precedence;
mod registry;
mod selection;
#[cfg(test)]
mod tests;

pub use expr::{Expr, MAX_DEPTH, MAX_NESTING, TooDeep};
pub use functions::{Function, NamedKind, Operation, Parity, ValueSign};
pub use grammar::numeral::vulgar_fraction;
pub use grammar::{Tokens, flatten, group, pair_brackets};
pub use greek::{greek_letter, greek_name};
pub use kind::*;
pub use list::List;
pub use meaning::{Connective, Constant, Meaning, Side, Sign};
pub use names::{
    Basis, Bound, Definition, Doubt, Fact, Names, Numbers, Quality, Scalar, Setting, Sort,
    Surroundings,
};
pub use numbers::Comma;
pub use registry::Registry;
pub use selection::{Caret, Fit, SlotPath, Span, Step};
