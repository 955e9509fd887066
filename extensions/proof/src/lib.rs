//! Proofreading of derivations: each step is confirmed, wrong or undecided.
//!
//! A step is tested in random worlds, in which each name has a value of its sort, with the
//! note's earlier equations as hypotheses. One that fails is called wrong only if a small repair
//! makes it hold, or if it leaves no room for an unstated fact.
//!
//! This crate changes a note only when the user takes a repair, and starts no thread. Its verdicts
//! depend on nothing but the note.

mod context;
mod editing;
mod hook;
mod hypotheses;
mod judge;
mod marks;
mod notation;
mod proofreader;
mod read;
mod step;
mod term;
#[cfg(test)]
mod tests;
mod topics;
mod world;

pub use hook::{Claim, Ruling, StepJudge};
pub use marks::Board;
pub use proofreader::{Proofreader, Report};
use radicand_icons::editor::Suggester;
use radicand_icons::note::Formula;
use radicand_icons::page::Decorator;
use radicand_model::Registry;
pub use step::{Remedy, Step, Verdict};

/// The attribute of a formula whose steps all get a mark.
pub const CHECKED: &str = "checked";

/// The name of this extension's entries in the registry.
const NAME: &str = "proof";

fn is_marked(formula: &Formula) -> bool {
    formula.attribute(CHECKED).is_some()
}

/// Adds the marks beside steps, and their repairs, to `registry`.
pub fn register(registry: &mut Registry) {
    registry.add(NAME, Proofreader::default());
    registry.add(NAME, Decorator(marks::decorate));
    registry.add(NAME, Suggester(editing::suggestions));
    registry.add(editing::REPAIR, editing::repair_command());
}
