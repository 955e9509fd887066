//! The way in.

use std::ops::Range;

use radicand_icons::note::{Note, Position};
use radicand_model::Registry;

use crate::context::Context;
use crate::judge::{self, Memory};
use crate::{Step, is_marked};

/// Which steps are reported. Those of a formula that is marked as checked always are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Report {
    /// No others.
    Marked,
    /// Also the wrong steps of all other formulas.
    Wrong,
    /// Every step.
    All,
}

/// Judges steps, and remembers its tests from one note, or one edit, to the next. Threads can
/// share one. What it remembers changes no verdict.
#[derive(Default)]
pub struct Proofreader {
    memory: Memory,
}

impl Proofreader {
    /// The one that [`register`](crate::register) added.
    pub fn of(registry: &Registry) -> Option<&Proofreader> {
        registry.get(crate::NAME)
    }

    /// The steps of `note`, in reading order.
    pub fn steps(&self, note: &Note, report: Report, registry: &Registry) -> Vec<Step> {
        self.steps_in(note, 0..note.block_count(), report, registry, &|| true).unwrap_or_default()
    }

    /// The steps in some blocks of `note`, or none if `goes_on` stops the work. It is asked before
    /// each formula that may have steps.
    pub fn steps_in(
        &self,
        note: &Note,
        blocks: Range<usize>,
        report: Report,
        registry: &Registry,
        goes_on: &dyn Fn() -> bool,
    ) -> Option<Vec<Step>> {
        let registry = note.registry(registry);
        let (context, mut steps) = (Context::new(note, &registry), Vec::new());
        for block in blocks.start..blocks.end.min(note.block_count()) {
            let mut formulas = note.block(block).icons().filter_map(|(.., icon)| icon.formula());
            if report == Report::Marked && !formulas.any(is_marked) {
                continue;
            }
            for entry in context.entries_in(block).iter() {
                if report != Report::Marked || is_marked(&entry.formula) {
                    goes_on().then_some(())?;
                    steps.extend(judge::steps(
                        entry,
                        &context,
                        &self.memory,
                        report == Report::All,
                    ));
                }
            }
        }
        Some(steps)
    }

    /// Every step of the formula at `at`. The work does not grow with the note.
    pub fn steps_at(&self, note: &Note, at: Position, registry: &Registry) -> Vec<Step> {
        let registry = note.registry(registry);
        let context = Context::new(note, &registry);
        let entry = note.formula(at).and_then(|_| context.entry(at));
        entry.map(|entry| judge::steps(&entry, &context, &self.memory, true)).unwrap_or_default()
    }
}
