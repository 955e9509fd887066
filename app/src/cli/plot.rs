//! `radicand plot`: curves as a picture.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use radicand_icons::Scope;
use radicand_model::Registry;
use radicand_plot::{Plot, PlotFormat};

use super::{Usage, formula};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The syntax of EXPR [default: latex, mathml or text, by its look]
    #[arg(long, value_name = "FORMAT")]
    from: Option<String>,
    /// The ranges of x and y, such as -5..5,-2..2 [default: what matters of the curves]
    #[arg(long, value_name = "RANGES", allow_hyphen_values = true)]
    view: Option<String>,
    /// The picture to write: .svg, .png, .pdf, or .tikz or .tex for TikZ
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The curves; put -- before one that starts with a minus [default: the lines of standard input]
    #[arg(value_name = "EXPR")]
    exprs: Vec<String>,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<()> {
    let Arguments { from, view, output, mut exprs } = arguments;
    let format = PlotFormat::of_path(&output)
        .ok_or_else(|| Usage("OUT must end in .svg, .png, .pdf, .tikz or .tex".into()))?;
    if exprs.is_empty() {
        let input = formula::source(None)?;
        exprs.extend(input.lines().filter(|line| !line.trim().is_empty()).map(str::to_owned));
    }
    if exprs.is_empty() {
        bail!("there is nothing to plot");
    }
    let (mut scope, mut warnings) = (Scope::new(registry), Vec::new());
    let read = |source: &String| formula::read(source, from.as_deref(), &mut scope, &mut warnings);
    let formulas = exprs.iter().map(read).collect::<Result<_>>();
    super::warn(&warnings);
    let mut plot = Plot::new(formulas?, registry);
    if let Some((index, problem)) = plot.problems().next() {
        bail!("cannot plot `{}`: {problem}", exprs[index]);
    }
    if let Some(view) = view {
        plot.set_view(&view).map_err(|error| Usage(error.to_string()))?;
    }
    let picture = plot.picture(format)?;
    std::fs::write(&output, picture).with_context(|| format!("cannot write {}", output.display()))
}
