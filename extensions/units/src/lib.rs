//! Quantities: numbers with units and uncertainties, in every task of the algebra.
//!
//! A unit is upright and a variable italic, so a note needs no marker for either. Units are defined
//! in one table, by their exact sizes. Only what is shown is rounded, and a reading that is a guess
//! comes with a remark that says so.

mod axes;
mod calculation;
mod commands;
mod constants;
mod context;
mod judge;
mod notation;
mod number;
mod powers;
mod quantity;
mod si;
mod table;
#[cfg(test)]
mod tests;
mod typing;
mod unit;
mod unlike;

pub use axes::{Scale, has_quantity, on_scales};
use radicand_algebra::Interpreter;
use radicand_icons::editor::{Suffix, Vocabulary};
use radicand_live::FaultFinder;
use radicand_model::Registry;
use radicand_proof::StepJudge;
pub use si::{SiValue, si_value, with_units_as_names};

const NAME: &str = "units";

/// Adds quantities and their commands to `registry`.
pub fn register(registry: &mut Registry) {
    registry.add::<Box<dyn Interpreter>>(NAME, Box::new(calculation::Quantities));
    registry.add(NAME, Suffix(typing::read));
    registry.add(NAME, StepJudge(judge::judge));
    registry.add(NAME, Vocabulary::new(constants::words));
    registry.add(NAME, FaultFinder(unlike::places));
    commands::register(registry);
}
