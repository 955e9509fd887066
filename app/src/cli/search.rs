//! `radicand search`: text or a formula in the notes of a folder.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use radicand_model::Registry;
use serde::Serialize;

use crate::folder::{Found, Index, Mode, Query, Reader};
use crate::panics;
use crate::parallel::{cores, in_parallel};

/// How many bytes of a longer line are printed on each side of a match.
const CONTEXT: usize = 500;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Print a JSON object for each match
    #[arg(long)]
    json: bool,
    /// Take the query as LaTeX, in which ?a stands for any subexpression
    #[arg(long)]
    formula: bool,
    /// Find the sides of relations, and the whole formulas, that have the query's value
    #[arg(long, requires = "formula")]
    equal: bool,
    /// Text in any case, or a formula
    #[arg(allow_hyphen_values = true)]
    query: String,
    /// The folder of notes
    folder: PathBuf,
}

#[derive(Serialize)]
struct Match<'a> {
    file: &'a str,
    line: usize,
    column: usize,
    text: &'a str,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<()> {
    let Arguments { json, formula, equal, query, folder } = arguments;
    let mode = match (formula, equal) {
        (false, _) => Mode::Text,
        (true, false) => Mode::Structure,
        (true, true) => Mode::Value,
    };
    let index =
        Index::list(&folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let scope = Reader::new(&folder, registry).scope("note.md", "");
    let query =
        Query::new(mode, &query, &scope).with_context(|| format!("cannot search for `{query}`"))?;
    let notes: Vec<_> = query.candidates(&index).collect();
    let search = |reader: &mut Reader, path: &&_| -> Result<String> {
        let found = panics::contain(|| query.find(reader, path))??;
        found.map_or(Ok(String::new()), |found| printed(&found, &folder, json))
    };
    let outputs = in_parallel(&notes, cores(), || Reader::new(&folder, registry), search);
    let mut passed_over = Vec::from_iter(index.passed_over.iter().cloned());
    let mut stdout = io::BufWriter::new(io::stdout().lock());
    for (path, output) in notes.iter().zip(outputs) {
        match output {
            Ok(lines) => stdout.write_all(lines.as_bytes())?,
            Err(error) => passed_over.push(format!("{path}: {}", crate::cause(error))),
        }
    }
    stdout.flush()?;
    super::warn_of_passed_over(&passed_over);
    Ok(())
}

fn printed(Found { path, note, hits }: &Found, folder: &Path, json: bool) -> Result<String> {
    let (file, mut place, mut lines) = (folder.join(&**path), note.places(), String::new());
    let file = &*file.to_string_lossy();
    for hit in hits {
        let at = hit.range.start;
        let (around, (line, column)) = (note.line_around(at), place(at));
        let most = hit.formula.as_ref().map_or(around.clone(), |formula| formula.inside.clone());
        let start = note
            .text
            .ceil_char_boundary(around.start.max(most.start).max(at.saturating_sub(CONTEXT)));
        let end = note.text.floor_char_boundary(around.end.min(most.end).min(at + CONTEXT));
        let text = note.text[start..end].trim();
        if json {
            writeln!(lines, "{}", serde_json::to_string(&Match { file, line, column, text })?)?;
        } else {
            writeln!(lines, "{file}:{line}:{column}: {text}")?;
        }
    }
    Ok(lines)
}
