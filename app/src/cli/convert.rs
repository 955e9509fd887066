//! `radicand convert`: a formula from one syntax to another.

use anyhow::Result;
use radicand_icons::Scope;
use radicand_model::Registry;
use serde::Deserialize;
use serde_json::{Value, json};

use super::formula;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The syntax of EXPR [default: latex, mathml or text, by its look]
    #[arg(long, value_name = "FORMAT")]
    from: Option<String>,
    /// The syntax to write
    #[arg(long, value_name = "FORMAT")]
    to: String,
    /// Treat the formula as one that stands on a line of its own
    #[arg(long)]
    display: bool,
    /// The formula [default: standard input]
    #[arg(allow_hyphen_values = true)]
    expr: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Request {
    from: Option<String>,
    to: String,
    input: String,
    #[serde(default)]
    display: bool,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<()> {
    let Arguments { from, to, display, expr } = arguments;
    formula::check_syntax(registry, &to)?;
    let request = Request { from, to, display, input: formula::source(expr)? };
    let mut warnings = Vec::new();
    let output = convert(&request, registry, &mut warnings);
    super::warn(&warnings);
    super::print(output?)
}

pub(super) fn answer(
    request: Request,
    registry: &Registry,
    warnings: &mut Vec<String>,
) -> Result<Value> {
    Ok(json!({ "output": convert(&request, registry, warnings)? }))
}

fn convert(request: &Request, registry: &Registry, warnings: &mut Vec<String>) -> Result<String> {
    let mut scope = Scope::new(registry);
    scope.display = request.display;
    let expr = formula::read(&request.input, request.from.as_deref(), &mut scope, warnings)?;
    formula::write(&expr, &request.to, &scope, warnings)
}
