//! The examples at the top of each file of rules.

use std::path::{Path, PathBuf};

use super::{algebra_with, read, rule, squeezed, text};
use crate::{Algebra, Task};

pub(super) struct Example {
    /// The folder and the name of its file.
    pub(super) file: String,
    pub(super) rule: String,
    pub(super) task: Task,
    pub(super) before: String,
    after: String,
}

/// Each source file under `folder`, with its text.
pub(super) fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let of_path = |path: PathBuf| match path.is_dir() {
        true => sources(&path),
        false => vec![(path.clone(), std::fs::read_to_string(path).unwrap())],
    };
    paths.into_iter().flat_map(of_path).collect()
}

fn rule_files() -> Vec<(PathBuf, String)> {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut files =
        [sources(&source.join("rules")), sources(&source.join("tasks/solving"))].concat();
    files.retain(|(_, text)| !rule_names(text).is_empty() || text.contains("Rule::explained"));
    files
}

fn examples_in(path: &Path, source: &str) -> impl Iterator<Item = Example> {
    let names: Vec<_> = path.iter().map(|name| name.to_string_lossy()).collect();
    let file = names[names.len() - 2..].join("/");
    source.lines().filter_map(|line| line.strip_prefix("//! - ")).map(move |line| {
        let parts = || {
            let (title, sides) = line.split_once("): `")?;
            let ((rule, task), (before, after)) =
                (title.rsplit_once(" (")?, sides.split_once("` → ")?);
            let (before, after) = (before.into(), after.trim_matches('`').into());
            Some(Example {
                file: file.clone(),
                rule: rule.into(),
                task: task.parse().ok()?,
                before,
                after,
            })
        };
        parts().unwrap_or_else(|| panic!("not an example: {line}"))
    })
}

/// The names that a file's code gives to rules.
fn rule_names(source: &str) -> Vec<&str> {
    let makers = ["Rule::new(", "Rewrite::new(", "rule!(", "rewritten_as("];
    let calls = makers.into_iter().flat_map(|maker| source.split(maker).skip(1));
    calls.filter_map(|call| call.trim_start().strip_prefix('"')?.split('"').next()).collect()
}

pub(super) fn all() -> Vec<Example> {
    rule_files().iter().flat_map(|(path, source)| examples_in(path, source)).collect()
}

pub(super) fn algebra() -> Algebra {
    algebra_with([("Cancel the sine", rule("csc(u)*tan(u)", "sec(u)"))])
}

#[test]
fn each_example_uses_its_rule_and_gives_its_result() {
    let algebra = algebra();
    let fault = |example: &Example| {
        let Example { rule, task, before, after, .. } = example;
        let outcome = match algebra.steps(*task, &read(before)) {
            Ok(outcome) => outcome,
            Err(error) => return Some(format!("{before}: {error}")),
        };
        let is_empty = outcome.solutions.as_ref().is_some_and(Vec::is_empty);
        let result = if is_empty { "no solution".into() } else { text(&outcome.result) };
        let used: Vec<_> =
            outcome.steps.iter().flat_map(|step| step.smallest()).map(|step| &step.rule).collect();
        (squeezed(&result) != squeezed(after) || !used.contains(&rule))
            .then(|| format!("{rule}: {before} → {result} by {used:?}"))
    };
    let faults: Vec<_> = all().iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The property test varies the examples, so this is what makes it reach every rule.
#[test]
fn each_rule_has_an_example() {
    let shown: Vec<_> = all().into_iter().map(|example| example.rule).collect();
    let mut faults = Vec::new();
    for (path, source) in rule_files() {
        let file = path.file_name().unwrap().display();
        faults.extend(
            examples_in(&path, &source).next().is_none().then(|| format!("{file} has no example")),
        );
        let missing =
            rule_names(&source).into_iter().filter(|name| !shown.iter().any(|rule| rule == name));
        faults.extend(missing.map(|name| format!("{file}: {name}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
