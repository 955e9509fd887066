//! What the hooks could not finish within a frame, which goes on in a job while typing continues.
//!
//! The backlog is part of the state, so that undo brings it back with the note that it belongs to.
//! Each edit stops the job, and the hooks then start another from where things stand.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::hooks::{Later, Pending};
use super::{AfterEdit, Edit, Editor, Effect, Job, guarded};
use crate::note::{Note, Position};

/// What the hooks may take of a frame, which leaves the rest for layout and painting.
const SHARE_OF_FRAME: Duration = Duration::from_millis(10);

/// The job that works off the backlog.
pub(super) struct CatchingUp {
    /// The note that it started from.
    note: Note,
    cancelled: Arc<AtomicBool>,
}

impl Drop for CatchingUp {
    fn drop(&mut self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}

impl Editor {
    /// Whether results are still being brought up to date after an edit.
    pub fn is_catching_up(&self) -> bool {
        self.state.backlog.is_some()
    }

    /// Runs the hooks on the change since `before`. With `may_put_off`, they may leave work for a job.
    pub(super) fn run_hooks(&mut self, before: &Note, left: Option<Position>, may_put_off: bool) {
        let deadline = may_put_off.then(|| Instant::now() + SHARE_OF_FRAME);
        let (registry, pending) = (self.registry.clone(), Pending::default());
        // An edit above the backlog may have moved its blocks.
        let (replaced, changed) = self.note().changes_since(before);
        let moved = |block: usize| {
            if block >= replaced.end {
                block - replaced.end + changed.end
            } else {
                block.min(changed.start)
            }
        };
        let backlog = self.state.backlog.take().map(moved);
        self.catching_up = None;
        for (_, AfterEdit(hook)) in registry.all::<AfterEdit>() {
            let (after, editing) = (self.note(), self.formula_place().map(|place| place.at));
            let (replaced, changed) = after.changes_since(before);
            let (registry, pending) = (&registry, &pending);
            let edit = Edit {
                before,
                after,
                changed,
                replaced,
                editing,
                left,
                registry,
                backlog,
                deadline,
                pending,
            };
            match guarded(|| Ok(hook(&edit))) {
                Ok(Some(note)) => self.adopt(note),
                Ok(None) => {}
                Err(message) => self.effects.push(Effect::Error(message)),
            }
        }
        let (blocks, work): (Vec<usize>, Vec<Later>) =
            pending.into_inner().unwrap_or_default().into_iter().unzip();
        self.state.backlog = blocks.into_iter().min();
        if self.state.backlog.is_some() {
            let job = CatchingUp { note: self.note().clone(), cancelled: Arc::default() };
            self.effects.push(Effect::Job(Job::catching_up(
                job.note.clone(),
                work,
                job.cancelled.clone(),
            )));
            self.catching_up = Some(job);
        }
    }

    /// Takes up the backlog of a state that undo or redo has brought back.
    pub(super) fn resume_backlog(&mut self) {
        self.catching_up = None;
        if self.is_catching_up() {
            self.run_hooks(&self.note().clone(), None, true);
        }
    }

    /// Works off the backlog here and now, as before saving.
    pub(super) fn clear_backlog(&mut self) {
        if self.is_catching_up() && !self.is_stepping {
            self.run_hooks(&self.note().clone(), None, false);
            self.caught_up();
        }
    }

    /// Takes the note that the job with this flag made, if that job is still wanted.
    pub(super) fn finish_backlog(
        &mut self,
        cancelled: &Arc<AtomicBool>,
        note: Result<Note, String>,
    ) {
        let Some(job) = self.catching_up.take_if(|job| Arc::ptr_eq(&job.cancelled, cancelled))
        else {
            return;
        };
        match note {
            Ok(note) if job.note.is_same(self.note()) => self.adopt(note),
            Ok(_) => return self.resume_backlog(),
            Err(message) => self.effects.push(Effect::Error(message)),
        }
        self.state.backlog = None;
        self.caught_up();
    }

    /// The results belong to the edit that caused them, so they are no step of undo.
    fn caught_up(&mut self) {
        self.history.amend(&self.state);
        self.refresh();
    }
}
