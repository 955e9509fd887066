//! Notes with the verdicts that they must get.

mod confirmed;
mod innocent;
mod slips;

use radicand_icons::note::{FormatContext, Note};
use radicand_model::Registry;

use crate::{Proofreader, Report, Step};

/// `●` stands for the marker of a checked formula.
fn read(markdown: &str) -> (Note, Registry) {
    let mut registry = Registry::default();
    radicand_converters::register(&mut registry);
    let markdown = markdown.replace('●', "<!--radicand checked-->");
    (FormatContext::new(&registry).read("md", markdown.as_bytes()).unwrap(), registry)
}

fn steps(markdown: &str) -> Vec<Step> {
    let (note, registry) = read(markdown);
    Proofreader::default().steps(&note, Report::All, &registry)
}

/// Fails with every case for which `fault` has something to say.
fn assert_all<T: std::fmt::Debug>(cases: &[T], fault: impl Fn(&T) -> Option<String>) {
    let faults: Vec<_> =
        cases.iter().filter_map(|case| Some(format!("{case:?}\n    {}", fault(case)?))).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn described(steps: &[Step]) -> String {
    steps.iter().map(|step| format!("[{}: {}]", step.verdict.name(), step.reason)).collect()
}
