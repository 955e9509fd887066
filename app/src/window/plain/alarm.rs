//! One timer, on a thread that sleeps until its deadline.

use std::cell::Cell;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use crate::shell::Input;
use crate::window::platform::Post;

pub(super) struct Alarm {
    deadlines: Sender<Option<Instant>>,
    latest: Cell<Option<Instant>>,
}

impl Alarm {
    pub fn new(post: Post) -> Alarm {
        let (deadlines, changes) = channel();
        std::thread::spawn(move || {
            let mut deadline: Option<Instant> = None;
            loop {
                let wait = deadline.map(|at| at.saturating_duration_since(Instant::now()));
                match changes.recv_timeout(wait.unwrap_or(Duration::MAX)) {
                    Ok(new) => deadline = new,
                    Err(RecvTimeoutError::Timeout) => {
                        deadline = None;
                        post(Input::Wake(Instant::now()));
                    }
                    Err(RecvTimeoutError::Disconnected) => break,
                }
            }
        });
        Alarm { deadlines, latest: Cell::default() }
    }

    pub fn set(&self, deadline: Option<Instant>) {
        let has_rung = deadline.is_some_and(|at| at <= Instant::now());
        if self.latest.replace(deadline) != deadline || has_rung {
            self.deadlines.send(deadline).ok();
        }
    }
}
