//! `radicand check`: the formulas that have problems.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use radicand_converters::notes;
use radicand_icons::note::{Note, Position};
use radicand_model::Registry;
use serde::Serialize;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Also list the wrong steps of derivations
    #[arg(long)]
    derivations: bool,
    /// The notes to read
    #[arg(required = true, value_name = "NOTE")]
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
    for path in &arguments.notes {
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
