//! Results that follow their definitions, and checked derivations.
//!
//! Both are asked for by an attribute of a formula. A formula without one is never changed, and a
//! step is called wrong only with a counterexample that no reading of the notation explains.

mod commands;
mod decorations;
mod definitions;
mod derivation;
mod environment;
mod ledger;
mod lines;
mod memo;
mod names;
mod results;
mod scrub;
mod sorts;
mod stale;

pub use derivation::wrong_steps;
pub use ledger::definitions_for;
use radicand_algebra::Values;
use radicand_icons::editor::{AfterEdit, NumberDrag, Refresher};
use radicand_icons::page::Decorator;
use radicand_model::Registry;
pub use stale::stale_results;

/// The attribute of a formula whose result follows its definitions. Its value is the condition, if
/// any, under which the result holds.
const LIVE: &str = "live";

/// The attribute of a formula whose steps are checked.
const CHECKED: &str = "checked";

/// Adds this extension to `registry`.
pub fn register(registry: &mut Registry) {
    registry.add(LIVE, AfterEdit(results::update));
    registry.add(LIVE, NumberDrag(scrub::scrub));
    registry.add(LIVE, Decorator(decorations::decorate));
    registry.add(LIVE, Refresher(stale::refresh));
    registry.add("values", Values(ledger::values_for));
    commands::register(registry);
}
