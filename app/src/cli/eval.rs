//! `radicand eval`.

use anyhow::{Result, bail};
use radicand_model::Registry;

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_arguments: Arguments, _registry: &Registry) -> Result<()> {
    bail!("`eval` is not available yet")
}

#[derive(serde::Deserialize)]
pub(super) struct Request {}

pub(super) fn answer(
    _request: Request,
    _registry: &Registry,
    _warnings: &mut Vec<String>,
) -> Result<serde_json::Value> {
    bail!("`eval` is not available yet")
}
