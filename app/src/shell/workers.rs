//! Work on other threads, and its way back to the shell.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use super::Shell;
use crate::STACK_SIZE;
use crate::panics;

/// Called from any thread to have the window send [`Input::Wake`](super::Input::Wake).
pub(crate) type Waker = Arc<dyn Fn() + Send + Sync>;

type Delivery = Box<dyn FnOnce(&mut Shell) + Send>;

/// A worker's way to the shell.
#[derive(Clone)]
pub(super) struct Post {
    sender: Sender<Delivery>,
    waker: Waker,
}

impl Post {
    pub fn send(&self, delivery: impl FnOnce(&mut Shell) + Send + 'static) {
        if self.sender.send(Box::new(delivery)).is_ok() {
            (self.waker)();
        }
    }
}

pub(super) struct Workers {
    pub post: Post,
    receiver: Receiver<Delivery>,
}

impl Workers {
    pub fn new(waker: Waker) -> Workers {
        let (sender, receiver) = channel();
        Workers { post: Post { sender, waker }, receiver }
    }
}

impl Shell {
    pub(super) fn spawn(&mut self, work: impl FnOnce(&Post) + Send + 'static) {
        let post = self.workers.post.clone();
        let started = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(move || {
            if let Err(error) = panics::contain(|| work(&post)) {
                post.send(move |shell| shell.fail(error));
            }
        });
        if let Err(error) = started {
            self.fail(format!("cannot start a thread: {error}"));
        }
    }

    pub(super) fn collect_results(&mut self) {
        while let Ok(delivery) = self.workers.receiver.try_recv() {
            delivery(self);
        }
    }
}
