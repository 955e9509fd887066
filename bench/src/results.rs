//! What a key costs in a definition on which a chain of live results depends.

use anyhow::{Result, ensure};
use radicand_icons::editor::{Clipping, Editor, Effect};
use radicand_icons::note::FormatContext;

use crate::{median, seconds};

const ROUNDS: usize = 11;

/// `count` results, each of which rests on the one before.
fn chain(count: usize, unit: &str) -> String {
    let link = |n: usize| {
        format!("$x_{{{n}}}:=x_{{{}}}+2{unit}$ so $3x_{{{n}}}=?$<!--radicand live-->\n\n", n - 1)
    };
    format!("$x_0:=5{unit}$\n\n") + &(1..=count).map(link).collect::<String>()
}

/// The time until the key returns, and until every result is up to date.
fn cost(count: usize, unit: &str) -> Result<(f64, f64)> {
    let registry = radicand::registry();
    let note = FormatContext::new(&registry).read("md", chain(count, unit).as_bytes())?;
    let mut editor = Editor::new(note, &registry);
    editor.update_page(|page| page.resize(900.0, 700.0));
    editor.play("<find:5><Right>1", &mut Clipping::default())?;
    let mut times = Vec::new();
    for round in 0..ROUNDS {
        let last = |editor: &Editor| editor.note().formulas().last().map(|it| it.1.clone());
        let (before, key) = (last(&editor), if round % 2 == 0 { "<BS>" } else { "1" }.parse()?);
        let at_once = seconds(|| _ = editor.key(key));
        let later = seconds(|| {
            for effect in editor.take_effects() {
                if let Effect::Job(job) = effect {
                    editor.finish(job.run());
                }
            }
        });
        ensure!(
            last(&editor) != before && !editor.is_catching_up(),
            "the last result did not follow"
        );
        times.push((at_once, at_once + later));
    }
    Ok((median(times.iter().map(|it| it.0)), median(times.iter().map(|it| it.1))))
}

pub(crate) fn at_two_sizes() -> Result<()> {
    for (title, unit) in [("plain numbers", ""), ("quantities", r"\,\mathrm{m}")] {
        let (small, large) = (cost(100, unit)?, cost(1000, unit)?);
        for (what, small, large) in
            [("The key itself", small.0, large.0), ("All results", small.1, large.1)]
        {
            println!(
                "| {what}, with {title} | {:.1} ms | {:.1} ms | {:.1} |",
                small * 1e3,
                large * 1e3,
                large / small
            );
        }
    }
    Ok(())
}
