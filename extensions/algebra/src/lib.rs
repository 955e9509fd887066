//! Exact algebra and calculus, in named steps.
//!
//! [`Algebra`] carries out a [`Task`] on an expression. The result equals the input wherever the
//! input has a value, and [`Outcome::conditions`] lists what the result no longer shows, such as
//! `x ≠ 1` after cancelling. Variables are real. What no rule touches keeps its notation.
//!
//! This crate runs no outside program, never rounds unless asked to approximate, and never works
//! past its budget.
//!
//! ```
//! use radicand_algebra::{Algebra, Task};
//! use radicand_model::{Expr, Registry, group};
//!
//! let formula = |text: &str| group(&text.chars().map(Expr::symbol).collect::<Vec<_>>());
//! let outcome = Algebra::new(&Registry::default()).run(Task::Simplify, &formula("x+3x+2"));
//! assert_eq!(outcome.unwrap().result, formula("4x+2"));
//! ```

mod algebra;
mod commands;
mod derivation;
mod domain;
mod driver;
mod equality;
mod folding;
mod growth;
mod number;
mod numeric;
mod order;
mod outcome;
mod poly;
mod rewrite;
mod rules;
mod sign;
mod solving;
mod strategy;
mod substitution;
mod task;
mod term;
#[cfg(test)]
mod tests;
mod work;

pub use algebra::{Algebra, applied_functions, free_variables, same_name};
pub use commands::{Fallback, on_statement, register};
pub use equality::{Counterexample, Equality};
pub use outcome::{Error, Outcome, Phrase, Step};
pub use rules::pattern::{Guard, PatternRule};
pub use substitution::Definitions;
pub use task::{Options, Task};
