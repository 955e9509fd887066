//! Proofreading of derivations: each step is confirmed, wrong or undecided.

mod hook;

pub use hook::{Claim, Ruling, StepJudge};
