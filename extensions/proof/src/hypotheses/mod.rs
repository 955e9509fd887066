//! Earlier equations as rules of substitution, and the search for those that a step rests on.

mod conventions;
mod gap;
mod moves;
mod rule;
mod search;

pub(crate) use conventions::{Conventions, LAW, conventions, rules_of_law};
pub(crate) use gap::atoms;
pub(crate) use moves::Move;
pub(crate) use rule::{Origin, Rule, is_atom, rules_of};
pub(crate) use search::{State, search};
