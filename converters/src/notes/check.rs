//! The problems of a note's formulas, with their places in its file.

use radicand_icons::ProblemKind;
use radicand_icons::note::{Formula, Note, Position};
use radicand_model::Kind;

use super::markdown::Places;

/// Something wrong with a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The formula's index among those of the note.
    pub formula: usize,
    /// The line in the note's Markdown, counted from 1. It is 0 if the note has no such source.
    pub line: usize,
    /// The column in characters, counted likewise.
    pub column: usize,
    /// What sort of thing is wrong.
    pub kind: ProblemKind,
    /// The cause, for the user.
    pub message: String,
}

/// What is wrong with the formulas of `note`, in reading order.
pub fn check(note: &Note) -> Vec<Finding> {
    let (mut places, mut findings) = (Places::new(note), Vec::new());
    for (index, (at, formula)) in note.formulas().enumerate() {
        let problems = formula
            .problems()
            .iter()
            .map(|problem| (problem.range.start, problem.kind, problem.message.clone()));
        for (offset, kind, message) in problems.chain(unknown_labels(note, formula)) {
            let (line, column) = places.find(at, offset).unwrap_or_default();
            findings.push(Finding { formula: index, line, column, kind, message });
        }
    }
    findings
}

fn unknown_labels(note: &Note, formula: &Formula) -> Vec<(usize, ProblemKind, String)> {
    let mut found = Vec::new();
    formula.expr().any(|node| {
        if let Kind::Reference { label, .. } = node.kind()
            && note.label_number(label).is_none()
        {
            found.push((
                0,
                ProblemKind::UnknownLabel,
                format!("no equation in this note has the label `{label}`"),
            ));
        }
        false
    });
    found
}

/// The line and column in the note's Markdown, counted from 1, of the formula at `at` or of the
/// character there in a block of code. For anything else they are those of its block.
pub fn locate(note: &Note, at: Position) -> Option<(usize, usize)> {
    Places::new(note).find(note.clamp(at), 0)
}
