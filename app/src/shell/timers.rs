//! What is to happen later. An idle window has no timer running.

use std::time::{Duration, Instant};

use super::Shell;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Timer {
    Blink,
    /// The next step of smooth scrolling, or of scrolling during a drag.
    Frame,
    Tooltip,
    /// How long a job may take before the status line tells of it.
    Patience,
    Drafts,
    CheckFiles,
    Session,
    /// The dictionaries are read once the first page is there.
    Spelling,
    /// The pause in typing after which steps are checked.
    Proofreading,
}

impl Timer {
    fn delay(self) -> Duration {
        Duration::from_millis(match self {
            Timer::Blink => 600,
            Timer::Frame => 12,
            Timer::Tooltip => 400,
            Timer::Patience => 150,
            Timer::Drafts => 900,
            Timer::CheckFiles => 200,
            Timer::Session => 1500,
            Timer::Spelling => 300,
            Timer::Proofreading => 200,
        })
    }
}

#[derive(Default)]
pub(super) struct Timers(Vec<(Timer, Instant)>);

impl Timers {
    /// Starts `timer` unless it is running.
    pub fn start(&mut self, timer: Timer) {
        if !self.0.iter().any(|running| running.0 == timer) {
            self.0.push((timer, Instant::now() + timer.delay()));
        }
    }

    pub fn restart(&mut self, timer: Timer) {
        self.0.retain(|running| running.0 != timer);
        self.start(timer);
    }
}

impl Shell {
    /// When the window is to send [`Input::Wake`](super::Input::Wake).
    pub fn deadline(&self) -> Option<Instant> {
        self.timers.0.iter().map(|running| running.1).min()
    }

    pub(super) fn fire_timers(&mut self, now: Instant) {
        let due: Vec<_> = self.timers.0.extract_if(.., |running| running.1 <= now).collect();
        for (timer, _) in due {
            match timer {
                Timer::Blink => self.blink(),
                Timer::Frame => self.animate(),
                Timer::Tooltip => self.pointer.show_tooltip(),
                Timer::Patience => self.is_waiting = self.editor().is_busy(),
                Timer::Drafts => self.write_drafts(),
                Timer::CheckFiles => self.check_files(),
                Timer::Session => self.save_session(),
                Timer::Spelling => self.load_spelling(),
                Timer::Proofreading => self.proofread(),
            }
        }
    }
}
