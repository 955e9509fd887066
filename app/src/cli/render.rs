//! `radicand render`: one formula as a picture.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use radicand_icons::Scope;
use radicand_model::Registry;
use radicand_views::{Color, Formula, FormulaOptions, Ink, Point, Port, RasterPort, SvgPort};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Usage, formula};

/// The size of an em, in points.
const SIZE: f32 = 12.0;

/// Room for the ink that overhangs a formula's box, in points.
const MARGIN: f32 = 2.0;

/// The resolution of a PNG, which is 288 dots to the inch.
const PIXELS_PER_POINT: f32 = 4.0;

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
    let format = super::extension(&output);
    if !["svg", "png"].contains(&format.as_str()) {
        return Err(Usage("OUT must end in .svg, .png or .pdf".into()).into());
    }
    let request = Request { from, width, display: Some(!inline), input: formula::source(expr)? };
    let mut warnings = Vec::new();
    let picture = render(&request, &format, registry, &mut warnings);
    super::warn(&warnings);
    std::fs::write(&output, picture?).with_context(|| format!("cannot write {}", output.display()))
}

pub(super) fn answer(
    request: Request,
    registry: &Registry,
    warnings: &mut Vec<String>,
) -> Result<Value> {
    Ok(json!({ "output": String::from_utf8(render(&request, "svg", registry, warnings)?)? }))
}

fn render(
    request: &Request,
    format: &str,
    registry: &Registry,
    warnings: &mut Vec<String>,
) -> Result<Vec<u8>> {
    let usable = |width: f32| width.is_finite() && width > 0.0;
    ensure!(request.width.is_none_or(usable), Usage("the width must be more than 0".into()));
    let mut scope = Scope::new(registry);
    scope.display = request.display.unwrap_or(true);
    let expr = formula::read(&request.input, request.from.as_deref(), &mut scope, warnings)?;
    let mut options = FormulaOptions::new(SIZE, scope.display);
    options.width = request.width.map(|width| (width - 2.0 * MARGIN).max(SIZE));
    options.registry = Some(registry);
    let mut formula = Formula::new(&expr, &options);
    if let Some(width) = options.width.filter(|_| !scope.display) {
        break_into_lines(&mut formula, width);
    }
    let bounds = formula.bounds().inflate(MARGIN, MARGIN);
    let draw = |port: &mut dyn Port| {
        formula.draw(port, Point::ZERO - bounds.origin(), &Ink::new(Color::BLACK));
    };
    if format == "svg" {
        let mut port = SvgPort::new(bounds.width(), bounds.height());
        draw(&mut port);
        return Ok(port.finish().into());
    }
    let [width, height] =
        [bounds.width(), bounds.height()].map(|side| (side * PIXELS_PER_POINT).ceil() as u32);
    let mut port = RasterPort::new(width, height, PIXELS_PER_POINT)?;
    draw(&mut port);
    Ok(port.to_png()?)
}

/// Fills lines with the pieces of an inline formula, as a paragraph would.
fn break_into_lines(formula: &mut Formula, width: f32) {
    let leading = formula.ascent() + formula.descent() + SIZE / 3.0;
    let (mut pen, mut must_break) = (Point::ZERO, false);
    let mut origins = Vec::new();
    for piece in formula.pieces() {
        if must_break || (pen.x > 0.0 && pen.x + piece.width > width) {
            pen = Point::new(0.0, pen.y + leading);
        }
        origins.push(pen);
        pen.x += piece.width + piece.space;
        must_break = piece.penalty < 0.0;
    }
    formula.place_pieces(&origins);
}
