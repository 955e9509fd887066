//! Results that follow their definitions.
//!
//! They are asked for by an attribute of a formula, and a formula without it is never changed.

mod commands;
mod decorations;
mod definitions;

mod environment;
mod ledger;
mod lines;
mod memo;
mod names;
mod results;
mod scrub;
mod sorts;
mod stale;

pub use ledger::definitions_for;
use radicand_algebra::Values;
use radicand_icons::editor::{AfterEdit, NumberDrag, Refresher};
use radicand_icons::note::{Note, Position};
use radicand_icons::page::Decorator;
use radicand_model::Registry;
use radicand_proof::{Proofreader, Report, Verdict};
pub use stale::stale_results;

/// The attribute of a formula whose result follows its definitions. Its value is the condition, if
/// any, under which the result holds.
const LIVE: &str = "live";

/// Adds this extension to `registry`, and the checking of steps.
pub fn register(registry: &mut Registry) {
    registry.add(LIVE, AfterEdit(results::update));
    registry.add(LIVE, NumberDrag(scrub::scrub));
    registry.add(LIVE, Decorator(decorations::decorate));
    registry.add(LIVE, Refresher(stale::refresh));
    registry.add("values", Values(ledger::values_for));
    commands::register(registry);
    radicand_proof::register(registry);
}

/// What is wrong with each wrong step in `note`, with the position of its formula.
/// [`Proofreader`] tells more.
pub fn wrong_steps(note: &Note, registry: &Registry) -> Vec<(Position, String)> {
    let steps = Proofreader::default().steps(note, Report::Wrong, registry).into_iter();
    steps.filter(|step| step.verdict == Verdict::Wrong).map(|step| (step.at, step.reason)).collect()
}
