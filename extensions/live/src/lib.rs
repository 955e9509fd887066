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

pub use derivation::wrong_steps;
pub use ledger::definitions_for;
use radicand_icons::editor::{AfterEdit, NumberDrag};
use radicand_icons::page::Decorator;
use radicand_model::Registry;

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
    commands::register(registry);
}
