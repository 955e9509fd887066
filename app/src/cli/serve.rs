//! `radicand serve`.

use anyhow::{Result, bail};
use radicand_model::Registry;

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_arguments: Arguments, _registry: &Registry) -> Result<()> {
    bail!("`serve` is not available yet")
}
