//! Checking steps on a worker whenever typing pauses, and going from one finding to the next.

use std::ops::Range;
use std::sync::Arc;

use radicand_icons::editor::Selection;
use radicand_icons::note::Note;
use radicand_proof::{Board, Proofreader, Report, Step, Verdict};

use super::document::Id;
use super::panels::Findings;
use super::{Shell, Timer};

#[derive(Default)]
pub(super) struct Proofreading {
    /// The note that is being read, or is about to be.
    asked: Option<(Id, Note, Report)>,
    /// The document that the findings are in, and the note as it was read.
    read: Option<(Id, Note)>,
    findings: Vec<Step>,
    /// The running worker stops when this is dropped.
    ticket: Arc<()>,
}

impl Proofreading {
    pub fn findings(&self) -> &[Step] {
        &self.findings
    }

    pub fn has_read(&self, document: Id) -> bool {
        self.read.as_ref().is_some_and(|(id, _)| *id == document)
    }

    /// The finding that is selected, or else the first in the formula that has the caret.
    pub fn finding_at(&self, selection: &Selection) -> Option<usize> {
        let Selection::Formula { at, span, .. } = selection else { return None };
        let position = |test: &dyn Fn(&Step) -> bool| {
            self.findings.iter().position(|it| it.at == *at && test(it))
        };
        position(&|step| step.part.contains(span)).or_else(|| position(&|_| true))
    }

    /// Moves the findings with their blocks, and drops those in blocks that have changed.
    fn follow(&mut self, id: Id, note: &Note) {
        let Some((_, old)) = self.read.take().filter(|(read, _)| *read == id) else {
            return self.findings.clear();
        };
        let (replaced, changed) = note.changes_since(&old);
        self.findings.retain_mut(|step| {
            let formula = old.formula(step.at);
            if step.at.block >= replaced.end {
                step.at.block = step.at.block - replaced.end + changed.end;
            }
            formula
                .zip(note.formula(step.at))
                .is_some_and(|(old, new)| old.expr().is_same(new.expr()))
        });
        self.read = Some((id, note.clone()));
    }
}

impl Shell {
    /// Notes that the note or the switch has changed. This follows every input.
    pub(super) fn watch_steps(&mut self) {
        let report = if self.session.proofreading { Report::Wrong } else { Report::Marked };
        let (id, note) = (self.document().id, self.editor().note());
        let is_asked = |asked: &(Id, Note, Report)| {
            (asked.0, asked.2) == (id, report) && asked.1.is_same(note)
        };
        if !self.proofreading.asked.as_ref().is_some_and(is_asked) {
            let note = note.clone();
            self.proofreading.follow(id, &note);
            (self.proofreading.asked, self.proofreading.ticket) =
                (Some((id, note, report)), Arc::new(()));
            self.timers.restart(Timer::Proofreading);
            if self.session.proofreading {
                self.panels.show(Findings::default);
            }
        }
    }

    /// Reads the blocks in view, and then the whole note.
    pub(super) fn proofread(&mut self) {
        let Some((id, note, report)) = self.proofreading.asked.clone() else { return };
        let (ticket, registry) = (Arc::downgrade(&self.proofreading.ticket), self.registry.clone());
        let parts = [self.editor().visible_blocks(), 0..note.block_count()];
        self.spawn(move |post| {
            let is_wanted = || ticket.strong_count() > 0;
            for blocks in parts.iter().skip(usize::from(parts[0] == parts[1])).cloned() {
                let read = |it: &Proofreader| {
                    it.steps_in(&note, blocks.clone(), report, &registry, &is_wanted)
                };
                let Some(steps) = Proofreader::of(&registry).and_then(read) else { return };
                let (note, ticket) = (note.clone(), ticket.clone());
                post.send(move |shell| {
                    if ticket.strong_count() > 0 {
                        shell.take_steps(id, note, blocks, steps);
                    }
                });
            }
        });
    }

    fn take_steps(&mut self, id: Id, note: Note, blocks: Range<usize>, mut steps: Vec<Step>) {
        let registry = self.registry.clone();
        if Board::of(&registry).is_some_and(|board| board.post(&note, blocks.clone(), &steps)) {
            // This makes the page ask for its decorations again.
            self.editor_mut().set_registry(&registry);
        }
        if blocks == (0..note.block_count()) {
            steps.retain(|step| step.verdict == Verdict::Wrong);
            (self.proofreading.findings, self.proofreading.read) = (steps, Some((id, note)));
        }
    }

    pub(super) fn toggle_proofreading(&mut self) {
        self.session.proofreading ^= true;
        self.proofreading.read = None;
        if !self.session.proofreading {
            self.panels.hide::<Findings>();
        }
    }

    /// Selects the slip, and says what is wrong with it.
    pub(super) fn show_finding(&mut self, index: usize) {
        let Some(step) = self.proofreading.findings.get(index).cloned() else { return };
        self.panels.focus_note();
        self.document_mut().show(Selection::Formula { at: step.at, index: 0, span: step.part });
        self.say(format!("Wrong: {}", step.reason));
    }

    /// Goes to the next wrong step, or the one before, round the end of the note.
    pub(super) fn next_finding(&mut self, is_forward: bool) {
        let (selection, findings) = (self.editor().selection(), &self.proofreading.findings);
        let count = findings.len();
        if count == 0 && !self.session.proofreading {
            return self.toggle_proofreading();
        } else if count == 0 {
            return self.say("Proofreading has found no wrong step");
        }
        let is_selected = |it: &Step| {
            selection == Selection::Formula { at: it.at, index: 0, span: it.part.clone() }
        };
        let passed = findings.partition_point(|step| step.at < selection.position());
        let next = match (findings.iter().position(is_selected), is_forward) {
            (Some(current), true) => current + 1,
            (None, true) => passed,
            (current, false) => current.unwrap_or(passed) + count - 1,
        };
        self.show_finding(next % count);
    }
}
