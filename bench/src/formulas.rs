//! Reading and laying out each formula of a note, with no cache.

use std::hint::black_box;
use std::path::Path;

use anyhow::{Result, ensure};
use radicand_icons::Scope;
use radicand_icons::note::FormatContext;
use radicand_model::Registry;
use radicand_views::{Formula, FormulaOptions};
use ratex_layout::LayoutOptions;
use ratex_types::math_style::MathStyle;

use crate::{median, seconds};

const ROUNDS: usize = 21;

struct Source {
    latex: String,
    display: bool,
}

/// The formulas of the note that both programs accept, and how many it has in all.
fn sources(note: &Path, registry: &Registry) -> Result<(Vec<Source>, usize)> {
    let note = radicand_converters::notes::open(note, &mut FormatContext::new(registry))?;
    let sources: Vec<_> = (note.formulas())
        .filter(|(_, formula)| formula.problems().is_empty())
        .filter_map(|(_, formula)| {
            Some(Source { latex: formula.source()?.into(), display: formula.is_display() })
        })
        .filter(|source| ratex_parser::parse(&source.latex).is_ok())
        .collect();
    ensure!(!sources.is_empty(), "the note has no formula that both programs accept");
    Ok((sources, note.formulas().count()))
}

fn registry() -> Registry {
    let mut registry = Registry::default();
    radicand_converters::register(&mut registry);
    registry
}

fn ours(sources: &[Source], registry: &Registry) {
    for source in sources {
        let mut scope = Scope::new(registry);
        scope.display = source.display;
        let mut options = FormulaOptions::new(12.0, source.display);
        options.registry = Some(registry);
        let reading = scope.read("latex", &source.latex);
        black_box(reading.ok().map(|reading| Formula::new(&reading.expr, &options)));
    }
}

fn ratex(sources: &[Source]) {
    for source in sources {
        let style = if source.display { MathStyle::Display } else { MathStyle::Text };
        let options = LayoutOptions::default().with_style(style);
        let nodes = ratex_parser::parse(&source.latex);
        black_box(nodes.ok().map(|nodes| ratex_layout::layout(&nodes, &options)));
    }
}

pub(crate) fn beside_ratex(note: &Path) -> Result<()> {
    let registry = registry();
    let (sources, all) = sources(note, &registry)?;
    // They take turns, so that noise hits both alike.
    let round = |_| (seconds(|| ours(&sources, &registry)), seconds(|| ratex(&sources)));
    let (ours, theirs): (Vec<_>, Vec<_>) = (0..ROUNDS).map(round).unzip();
    let (ours, theirs) = (median(ours), median(theirs));
    let (count, each) = (sources.len(), 1e6 / sources.len() as f64);
    println!(
        "| Read and lay out a formula ({count} of {all}) | {:.1} µs | RaTeX {:.1} µs | {:.2} |",
        ours * each,
        theirs * each,
        ours / theirs
    );
    Ok(())
}

/// Our half of the work, for a profiler to watch.
pub(crate) fn alone(note: &Path) -> Result<()> {
    let registry = registry();
    let (sources, _) = sources(note, &registry)?;
    (0..ROUNDS).for_each(|_| ours(&sources, &registry));
    Ok(())
}
