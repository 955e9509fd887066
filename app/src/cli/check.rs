//! `radicand check`: the formulas that have problems.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use radicand_converters::notes::{self, Listing};
use radicand_icons::note::{Note, Position};
use radicand_model::Registry;
use serde::Serialize;

use crate::folder::{BrokenLink, LinkChecker};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Also list the wrong steps of derivations
    #[arg(long)]
    derivations: bool,
    /// Also list the links and pictures that lead nowhere
    #[arg(long)]
    links: bool,
    /// The notes to read, or folders of them
    #[arg(required = true, value_name = "NOTE|FOLDER")]
    notes: Vec<PathBuf>,
}

#[derive(Default, Serialize)]
struct Report {
    formulas: usize,
    problems: Vec<Problem>,
}

#[derive(Serialize)]
struct Problem {
    /// Its number among the formulas of the run, if the problem is in one.
    formula: Option<usize>,
    file: String,
    line: usize,
    column: usize,
    kind: String,
    message: String,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<()> {
    let (mut report, mut unread) = (Report::default(), 0);
    let mut links = arguments.links.then(|| LinkChecker::new(registry));
    for (path, folder) in &notes_among(&arguments.notes)? {
        let note = match super::export::open(path, registry) {
            Ok(note) => note,
            Err(error) => {
                eprintln!("radicand: {error:#}");
                unread += 1;
                continue;
            }
        };
        report.problems.extend(declaration_problems(&note, path, registry));
        let findings = notes::check(&note);
        report.problems.extend(findings.into_iter().map(|finding| Problem {
            formula: Some(report.formulas + finding.formula),
            file: path.display().to_string(),
            line: finding.line,
            column: finding.column,
            kind: finding.kind.to_string(),
            message: finding.message,
        }));
        if arguments.derivations {
            report.problems.extend(wrong_steps(&note, path, report.formulas, registry));
        }
        if let Some(links) = &mut links {
            report.problems.extend(broken_links(links, path, folder));
        }
        report.formulas += note.formulas().count();
    }
    if arguments.json {
        super::print(serde_json::to_string(&report)?)?;
    } else {
        for Problem { file, line, column, kind, message, .. } in &report.problems {
            super::print(format_args!("{file}:{line}:{column}: {kind}: {message}"))?;
        }
    }
    ensure!(unread == 0, "{} could not be read", count(unread, "note"));
    let (problems, formulas) = (report.problems.len(), report.formulas);
    ensure!(problems == 0, "{} in {}", count(problems, "problem"), count(formulas, "formula"));
    Ok(())
}

/// Each note that the arguments name, with the folder that it was found through.
fn notes_among(arguments: &[PathBuf]) -> Result<Vec<(PathBuf, PathBuf)>> {
    let mut found = Vec::new();
    for path in arguments {
        if path.is_dir() {
            let listing =
                Listing::of(path).with_context(|| format!("cannot read {}", path.display()))?;
            super::warn_of_passed_over(&listing.passed_over);
            let notes = listing.files.iter().filter(|file| notes::is_note(file));
            found.extend(notes.map(|note| (path.join(note), path.clone())));
        } else {
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            found.push((path.clone(), folder.unwrap_or(Path::new(".")).into()));
        }
    }
    Ok(found)
}

fn broken_links(checker: &mut LinkChecker, path: &Path, folder: &Path) -> Vec<Problem> {
    let file = path.display().to_string();
    let broken = checker.check(path, folder).unwrap_or_else(|error| {
        super::warn(&[format!("cannot check the links of {file}: {error:#}")]);
        Vec::new()
    });
    let problem = |BrokenLink { line, column, message }| Problem {
        formula: None,
        file: file.clone(),
        line,
        column,
        kind: "broken-link".into(),
        message,
    };
    broken.into_iter().map(problem).collect()
}

fn declaration_problems(note: &Note, path: &Path, registry: &Registry) -> Vec<Problem> {
    let (mut registry, mut problems) = (registry.clone(), Vec::new());
    for (index, block) in note.blocks().enumerate() {
        for (line, message) in block.declare(&mut registry) {
            let (first, column) =
                notes::locate(note, Position::new(index, 0, 0)).unwrap_or_default();
            let (file, kind) = (path.display().to_string(), "declaration".into());
            problems.push(Problem {
                formula: None,
                file,
                line: first + line,
                column,
                kind,
                message,
            });
        }
    }
    problems
}

fn wrong_steps(note: &Note, path: &Path, earlier: usize, registry: &Registry) -> Vec<Problem> {
    let problem = |(at, message)| {
        let (line, column) = notes::locate(note, at).unwrap_or_default();
        let formula =
            note.formulas().position(|(position, _)| position == at).map(|index| earlier + index);
        Problem {
            formula,
            file: path.display().to_string(),
            line,
            column,
            kind: "wrong-step".into(),
            message,
        }
    };
    radicand_live::wrong_steps(note, registry).into_iter().map(problem).collect()
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
