//! `radicand export`: a note, or several as one document, in another file format.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use radicand_converters::notes::{self, Volume};
use radicand_icons::note::{FormatContext, Note, NoteFormat};
use radicand_icons::page::{Distance, Paper};
use radicand_model::Registry;

use super::Usage;

/// An export that takes less than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The note to read, or several notes and folders for one document
    #[arg(required = true, value_name = "NOTE|FOLDER")]
    notes: Vec<PathBuf>,
    /// The file to write: .md, .rad, .html, .pdf, .docx, .tex, .typ, .png or .svg
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The size of the pages: a4, letter, a5, a3, b5 or legal
    #[arg(long, value_name = "SIZE")]
    paper: Option<Paper>,
    /// The margin on every side, such as 25mm or 1in
    #[arg(long, value_name = "LENGTH")]
    margin: Option<Distance>,
    /// Start with a table of contents, as several notes do unasked
    #[arg(long, overrides_with = "no_contents")]
    contents: bool,
    /// Leave the table of contents out
    #[arg(long)]
    no_contents: bool,
    /// The title at the head of the pages
    #[arg(long)]
    title: Option<String>,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<()> {
    let Arguments { notes: paths, output, paper, margin, contents, no_contents, title } = arguments;
    let format = notes::format_of(&output);
    if registry.get::<Box<dyn NoteFormat>>(&format).is_none() {
        let names = registry.all::<Box<dyn NoteFormat>>().map(|(name, _)| name);
        let known: Vec<_> = names.filter(|name| !name.contains('-')).collect();
        return Err(Usage(format!("OUT must end in one of .{}", known.join(", ."))).into());
    }
    let is_one_note = paths.len() == 1 && !paths[0].is_dir();
    if !is_one_note && !Volume::FORMATS.contains(&format.as_str()) {
        let known = Volume::FORMATS.join(", .");
        return Err(Usage(format!("for several notes, OUT must end in one of .{known}")).into());
    }
    let note = is_one_note.then(|| open(&paths[0], registry)).transpose()?;

    let (start, on_terminal) = (Instant::now(), std::io::stderr().is_terminal());
    let mut shown = None;
    let mut context = FormatContext::for_file(registry, &paths[0]).with_progress(|share| {
        let percent = (share * 100.0) as u8;
        if on_terminal && start.elapsed() > PATIENCE && shown.replace(percent) != Some(percent) {
            eprint!("\rExporting: {percent}%");
        }
    });
    let pages = &mut context.pages;
    (pages.paper, pages.margin, pages.title) = (paper, margin, title);
    pages.contents = (contents || no_contents).then_some(contents);
    let saved = match &note {
        Some(note) => notes::save(&note.refreshed(registry), &output, &mut context),
        None => Volume::open(&paths, &|_| None, &mut context)
            .and_then(|volume| volume.save(&output, &mut context)),
    };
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
