//! Lists of data, and random variables.

pub(crate) mod data;
mod laws;
pub(crate) mod moments;
pub(crate) mod probability;
pub(crate) mod quantile;
