//! Exact algebra and calculus, in named steps.
//!
//! [`Algebra`] carries out a [`Task`] on an expression. The result equals the input wherever the
//! input has a value, and [`Outcome::conditions`] lists what the result no longer shows, such as
//! `x ≠ 1` after cancelling. A name is what [`Algebra::names`] says, and else a real number. What
//! no rule touches keeps its notation.
//!
//! This crate runs no outside program, and never works past its budget. It rounds only when asked
//! to approximate, or where no formula exists, and [`Outcome::is_rounded`] then says so.
//!
//! ```
//! use radicand_algebra::{Algebra, Task};
//! use radicand_model::{Expr, Registry, group};
//!
//! let formula = |text: &str| group(&text.chars().map(Expr::symbol).collect::<Vec<_>>());
//! let outcome = Algebra::new(&Registry::default()).run(Task::Simplify, &formula("x+3x+2"));
//! assert_eq!(outcome.unwrap().result, formula("4x+2"));
//! ```

// Each layer uses only those before it: base, rewriting, rules, tasks, commands.
mod base;
mod commands;
mod rewriting;
mod rules;
mod tasks;
#[cfg(test)]
mod tests;

pub use base::error::Error;
pub use base::options::Options;
pub use base::substitution::Definitions;
pub use commands::{Fallback, Values, on_statement, register, with_values};
pub use rewriting::step::{Phrase, Step};
pub use rules::pattern::{Guard, PatternRule};
pub use tasks::algebra::{Algebra, applied_functions, free_variables, same_name};
pub use tasks::equality::{Counterexample, Equality};
pub use tasks::export::{InitialValueProblem, floating_value};
pub use tasks::interpreter::Interpreter;
pub use tasks::outcome::Outcome;
pub use tasks::task::Task;
