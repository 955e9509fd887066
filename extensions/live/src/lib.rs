//! Results that follow their definitions.
//!
//! They are asked for by an attribute of a formula, and a formula without it is never changed.

mod census;
mod columns;
mod commands;
mod decorations;
mod definitions;
mod environment;
mod forms;
mod haste;
mod headings;
mod ledger;
mod lines;
mod memo;
mod names;
mod results;
mod scrub;
mod sorts;
mod stale;
mod update;
mod work;

pub use columns::{by_rows, column_names};
pub use decorations::FaultFinder;
pub use forms::ask_in_unit;
pub use headings::one_of;
pub use ledger::{definitions_for, names_at};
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

/// The attributes of a live result that give its unit, as plain text, and its significant figures.
const UNIT: &str = "unit";
const FIGURES: &str = "figures";

/// The attribute of a live result that shows its working. Its value is the number of `=` and `≈`
/// before the one that the working follows, if there are any.
const WORK: &str = "work";

/// Adds this extension to `registry`, and the checking of steps.
pub fn register(registry: &mut Registry) {
    registry.add(LIVE, AfterEdit(update::update));
    registry.add(LIVE, NumberDrag(scrub::scrub));
    registry.add(LIVE, Decorator(decorations::decorate));
    registry.add(LIVE, Refresher(stale::refresh));
    registry.add("values", Values(ledger::values_for));
    commands::register(registry);
    forms::register(registry);
    radicand_proof::register(registry);
}

/// What is wrong with each wrong step in `note`, with the position of its formula.
/// [`Proofreader`] tells more.
pub fn wrong_steps(note: &Note, registry: &Registry) -> Vec<(Position, String)> {
    let steps = Proofreader::default().steps(note, Report::Wrong, registry).into_iter();
    steps.filter(|step| step.verdict == Verdict::Wrong).map(|step| (step.at, step.reason)).collect()
}
