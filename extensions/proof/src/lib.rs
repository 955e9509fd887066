//! Proofreading of derivations: each step is confirmed, wrong or undecided.
//!
//! A step is tested in random worlds, in which each name has a value of its sort, with the
//! note's earlier equations as hypotheses. One that fails is called wrong only if a small repair
//! makes it hold, or if it leaves no room for an unstated fact.
//!
//! This crate changes a note only when the user takes a repair, and starts no thread. Its verdicts
//! depend on nothing but the note.

mod context;
mod hook;
mod hypotheses;
mod judge;
mod notation;
mod proofreader;
mod read;
mod step;
mod term;
mod world;

pub use hook::{Claim, Ruling, StepJudge};
pub use proofreader::{Proofreader, Report};
pub use step::{Remedy, Step, Verdict};

/// The attribute of a formula whose steps all get a mark.
const CHECKED: &str = "checked";
