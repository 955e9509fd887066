//! The measurements of `scripts/bench` that run inside one process. Each prints rows of a table.

#[cfg(feature = "editor")]
mod editing;
mod formulas;
#[cfg(feature = "editor")]
mod results;

use std::path::Path;
use std::time::Instant;

use anyhow::{Result, bail};

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match &arguments[..] {
        [what, note] if what == "formulas" => formulas::beside_ratex(Path::new(note)),
        [what, note] if what == "profile" => formulas::alone(Path::new(note)),
        #[cfg(feature = "editor")]
        [what, note] if what == "editing" => editing::at_two_sizes(Path::new(note)),
        #[cfg(feature = "editor")]
        [what] if what == "results" => results::at_two_sizes(),
        _ => {
            bail!("usage: radicand-bench formulas|profile|editing NOTE, or radicand-bench results")
        }
    }
}

fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

fn median(times: impl IntoIterator<Item = f64>) -> f64 {
    let mut times = Vec::from_iter(times);
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}
