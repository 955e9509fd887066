//! What can be asked for, and which rules are used in which order to do it.

pub(crate) mod algebra;
mod doubts;
pub(crate) mod driver;
pub(crate) mod equality;
pub(crate) mod export;
pub(crate) mod interpreter;
mod operations;
pub(crate) mod outcome;
mod simplifying;
pub(crate) mod solving;
pub(crate) mod strategy;
pub(crate) mod task;
