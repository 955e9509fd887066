//! The syntaxes of formulas and the file formats of notes.
//!
//! A reader keeps what it does not understand and says where it is. A writer warns where its syntax
//! cannot express something, or gives it another value. Nothing here runs another program.

pub mod algebraic;
pub mod latex;
pub mod notation;
pub mod notes;
pub mod pages;

use radicand_model::Registry;

/// Adds every syntax and file format to `registry`.
pub fn register(registry: &mut Registry) {
    latex::register(registry);
    algebraic::register(registry);
    notation::register(registry);
    notes::register(registry);
    pages::register(registry);
}
