//! The note: rich text with embedded expressions, its page layout, and the editor that changes it.
//!
//! This crate knows no syntax and no toolkit. It finds syntaxes as [`Converter`]s in the registry.

mod converter;
pub mod editor;
pub mod note;
pub mod page;

pub use converter::{
    ConvertError, Converter, Macro, Macros, Problem, ProblemKind, Reading, Scope, Writing,
};
