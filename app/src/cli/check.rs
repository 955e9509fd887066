//! `radicand check`: the formulas that have problems.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use radicand_converters::notes::{self, Listing, SignLocator};
use radicand_icons::note::{Note, Position};
use radicand_model::Registry;
use radicand_proof::{Proofreader, Step, Verdict};
use serde::Serialize;

use super::progress::Progress;
use crate::folder::{BrokenLink, LinkChecker};
use crate::parallel;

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
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<Vec<StepLine>>,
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

#[derive(Serialize)]
struct StepLine {
    formula: usize,
    file: String,
    line: usize,
    column: usize,
    verdict: &'static str,
    reason: String,
    /// The repair or declaration that the editor would offer.
    #[serde(skip_serializing_if = "Option::is_none")]
    remedy: Option<String>,
}

impl Report {
    /// Adds the report on a later note.
    fn append(&mut self, other: Report) {
        let earlier = self.formulas;
        let renumbered =
            |it: Problem| Problem { formula: it.formula.map(|index| earlier + index), ..it };
        self.problems.extend(other.problems.into_iter().map(renumbered));
        if let Some((steps, more)) = self.steps.as_mut().zip(other.steps) {
            steps.extend(
                more.into_iter().map(|it| StepLine { formula: earlier + it.formula, ..it }),
            );
        }
        self.formulas += other.formulas;
    }
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<()> {
    let notes = notes_among(&arguments.notes)?;
    let wanted =
        if arguments.json { radicand_proof::Report::All } else { radicand_proof::Report::Wrong };
    let (proofreader, progress) = (Proofreader::default(), Progress::new(notes.len(), "notes"));
    let reports = parallel::map(&notes, |(path, _)| {
        let report = super::export::open(path, registry).map(|note| {
            let steps = arguments.derivations.then(|| match notes.len() {
                1 => steps_on_all_cores(&note, &proofreader, wanted, registry),
                _ => proofreader.steps(&note, wanted, registry),
            });
            report_on(&note, path, steps, registry)
        });
        progress.advance();
        report
    });
    drop(progress);

    let (mut report, mut unread) =
        (Report { steps: arguments.derivations.then(Vec::new), ..Report::default() }, 0);
    let mut links = arguments.links.then(|| LinkChecker::new(registry));
    for ((path, folder), found) in notes.iter().zip(reports) {
        match found {
            Ok(found) => report.append(found),
            Err(error) => {
                eprintln!("radicand: {error:#}");
                unread += 1;
                continue;
            }
        }
        if let Some(links) = &mut links {
            report.problems.extend(broken_links(links, path, folder));
        }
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

/// The steps of a lone note, which is shared out in parts.
fn steps_on_all_cores(
    note: &Note,
    proofreader: &Proofreader,
    wanted: radicand_proof::Report,
    registry: &Registry,
) -> Vec<Step> {
    const BLOCKS_IN_PART: usize = 600;
    let starts: Vec<_> = (0..note.block_count()).step_by(BLOCKS_IN_PART).collect();
    let progress = Progress::new(starts.len(), "parts of the note");
    let read = |&start: &usize| {
        let steps =
            proofreader.steps_in(note, start..start + BLOCKS_IN_PART, wanted, registry, &|| true);
        progress.advance();
        steps.unwrap_or_default()
    };
    parallel::map(&starts, read).concat()
}

/// The report on one note, whose formulas count from 0.
fn report_on(note: &Note, path: &Path, steps: Option<Vec<Step>>, registry: &Registry) -> Report {
    let file = path.display().to_string();
    let places: Vec<_> = note.formulas().map(|(at, _)| at).collect();
    let index_of = |at: Position| places.partition_point(|place| *place < at);
    let problem = |formula, (line, column), kind: &str, message| Problem {
        formula: Some(formula),
        file: file.clone(),
        line,
        column,
        kind: kind.into(),
        message,
    };
    let mut problems = declaration_problems(note, path, registry);
    for finding in notes::check(note) {
        problems.push(problem(
            finding.formula,
            (finding.line, finding.column),
            &finding.kind.to_string(),
            finding.message,
        ));
    }
    for (at, message) in radicand_live::stale_results(note, registry) {
        problems.push(problem(
            index_of(at),
            notes::locate(note, at).unwrap_or_default(),
            "stale-result",
            message,
        ));
    }
    let mut locator = SignLocator::new(note, registry);
    let line_of = |step: Step| {
        let (formula, (line, column)) =
            (index_of(step.at), locator.locate(step.at, &step.sign).unwrap_or_default());
        if step.verdict == Verdict::Wrong {
            problems.push(problem(formula, (line, column), "wrong-step", step.reason.clone()));
        }
        let (verdict, remedy) = (step.verdict.name(), step.remedy.map(|remedy| remedy.title));
        StepLine { formula, file: file.clone(), line, column, verdict, reason: step.reason, remedy }
    };
    let steps = steps.map(|steps| steps.into_iter().map(line_of).collect());
    Report { formulas: places.len(), problems, steps }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
