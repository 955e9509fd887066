//! The way in.

use radicand_icons::note::{Note, Position};
use radicand_model::Registry;

use crate::Step;
use crate::context::Context;
use crate::judge::{self, Memory};

/// Which steps of a formula are reported, unless it is marked as checked. Then all are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    /// The wrong ones.
    Wrong,
    /// All of them.
    All,
}

/// Judges steps, and remembers its tests from one note, or one edit, to the next. Threads can
/// share one. What it remembers changes no verdict.
#[derive(Default)]
pub struct Proofreader {
    memory: Memory,
}

impl Proofreader {
    /// The steps of `note`, in reading order.
    pub fn steps(&self, note: &Note, report: Report, registry: &Registry) -> Vec<Step> {
        self.steps_while(note, report, registry, &|| true).unwrap_or_default()
    }

    /// The same, or none if `is_wanted` stops the work. It is asked before each formula.
    pub fn steps_while(
        &self,
        note: &Note,
        report: Report,
        registry: &Registry,
        is_wanted: &dyn Fn() -> bool,
    ) -> Option<Vec<Step>> {
        let registry = note.registry(registry);
        let (context, mut steps) = (Context::new(note, &registry), Vec::new());
        for block in 0..note.block_count() {
            for entry in context.entries_in(block).iter() {
                is_wanted().then_some(())?;
                steps.extend(judge::steps(entry, &context, &self.memory, report == Report::All));
            }
        }
        Some(steps)
    }

    /// The steps of the formula at `at`. The work does not grow with the note.
    pub fn steps_at(
        &self,
        note: &Note,
        at: Position,
        report: Report,
        registry: &Registry,
    ) -> Vec<Step> {
        let registry = note.registry(registry);
        let context = Context::new(note, &registry);
        let entry = note.formula(at).and_then(|_| context.entry(at));
        entry
            .map(|entry| judge::steps(&entry, &context, &self.memory, report == Report::All))
            .unwrap_or_default()
    }
}
