//! `radicand render`: one formula as a picture.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use radicand_converters::notes::write_atomically;
use radicand_converters::pages::{PictureFormat, PictureOptions, formula_picture};
use radicand_icons::Scope;
use radicand_model::Registry;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Usage, formula};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The syntax of EXPR [default: latex, mathml or text, by its look]
    #[arg(long, value_name = "FORMAT")]
    from: Option<String>,
    /// Break the formula into lines of this many points
    #[arg(long, value_name = "PT")]
    width: Option<f32>,
    /// Set the formula as in a line of prose
    #[arg(long)]
    inline: bool,
    /// The picture to write: .svg, .png or .pdf
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The formula [default: standard input]
    #[arg(allow_hyphen_values = true)]
    expr: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Request {
    from: Option<String>,
    input: String,
    display: Option<bool>,
    width: Option<f32>,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<()> {
    let Arguments { from, width, inline, output, expr } = arguments;
    let format = PictureFormat::of_path(&output)
        .ok_or_else(|| Usage("OUT must end in .svg, .png or .pdf".into()))?;
    let request = Request { from, width, display: Some(!inline), input: formula::source(expr)? };
    let mut warnings = Vec::new();
    let picture = render(&request, format, registry, &mut warnings);
    super::warn(&warnings);
    write_atomically(&output, &picture?)
        .with_context(|| format!("cannot write {}", output.display()))
}

pub(super) fn answer(
    request: Request,
    registry: &Registry,
    warnings: &mut Vec<String>,
) -> Result<Value> {
    Ok(
        json!({ "output": String::from_utf8(render(&request, PictureFormat::Svg, registry, warnings)?)? }),
    )
}

fn render(
    request: &Request,
    format: PictureFormat,
    registry: &Registry,
    warnings: &mut Vec<String>,
) -> Result<Vec<u8>> {
    let usable = |width: f32| width.is_finite() && width > 0.0;
    ensure!(request.width.is_none_or(usable), Usage("the width must be more than 0".into()));
    let mut scope = Scope::new(registry);
    scope.display = request.display.unwrap_or(true);
    let expr = formula::read(&request.input, request.from.as_deref(), &mut scope, warnings)?;
    let mut options = PictureOptions::new(registry, scope.display);
    options.width = request.width;
    Ok(formula_picture(&expr, &options, format)?)
}
