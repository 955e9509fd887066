//! `radicand export`: a note in another file format.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use radicand_converters::notes;
use radicand_icons::note::{FormatContext, Note, NoteFormat};
use radicand_model::Registry;

use super::Usage;

/// An export that takes less than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The note to read
    note: PathBuf,
    /// The file to write: .md, .rad, .html, .pdf, .tex, .typ, .png or .svg
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

pub(super) fn run(Arguments { note: path, output }: Arguments, registry: &Registry) -> Result<()> {
    let format = notes::format_of(&output);
    if registry.get::<Box<dyn NoteFormat>>(&format).is_none() {
        let names = registry.all::<Box<dyn NoteFormat>>().map(|(name, _)| name);
        let known: Vec<_> = names.filter(|name| !name.contains('-')).collect();
        return Err(Usage(format!("OUT must end in one of .{}", known.join(", ."))).into());
    }
    let note = open(&path, registry)?;

    let (start, on_terminal) = (Instant::now(), std::io::stderr().is_terminal());
    let mut shown = None;
    let mut context = FormatContext::for_file(registry, &path).with_progress(|share| {
        let percent = (share * 100.0) as u8;
        if on_terminal && start.elapsed() > PATIENCE && shown.replace(percent) != Some(percent) {
            eprint!("\rExporting: {percent}%");
        }
    });
    let saved = notes::save(&note, &output, &mut context);
    let warnings = std::mem::take(&mut context.warnings);
    drop(context);
    if shown.is_some() {
        eprint!("\r{:20}\r", "");
    }
    super::warn(&warnings);
    // The process is about to end, and freeing a long note takes a noticeable share of its time.
    std::mem::forget(note);
    saved.with_context(|| format!("cannot write {}", output.display()))
}

pub(super) fn open(path: &Path, registry: &Registry) -> Result<Note> {
    let mut context = FormatContext::for_file(registry, path);
    let note = notes::open(path, &mut context);
    super::warn(&context.warnings);
    note.with_context(|| format!("cannot read {}", path.display()))
}
