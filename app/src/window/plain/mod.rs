//! The platform where druid stands on the system's own windows. This part is made of portable
//! crates. What only one system can do is in `system`, which so far is written for Windows alone.

mod alarm;
mod clipboard;
#[cfg_attr(windows, path = "win32/mod.rs")]
#[cfg_attr(not(windows), path = "bare.rs")]
mod system;
mod watching;

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context, Result};
use druid::{ExtEventSink, SingleUse, Target, WindowHandle};
use radicand_icons::editor::Clipping;
use radicand_views::Rect;

use self::alarm::Alarm;
use self::clipboard::Clipboard;
use self::system::System;
use self::watching::Watching;
use super::host::Host;
use super::platform::{Platform, Waker};
use super::translate::POSTED;
use crate::shell::{FileChoice, Input};

/// Sends input from any thread.
#[derive(Clone)]
struct Post(ExtEventSink);

impl Post {
    /// After the window has closed, nobody waits for it.
    fn send(&self, input: Input) {
        self.0.submit_command(POSTED, SingleUse::new(input), Target::Global).ok();
    }
}

pub(super) struct Plain {
    handle: WindowHandle,
    post: Post,
    system: System,
    title: RefCell<String>,
    alarm: Alarm,
    watching: RefCell<Watching>,
    clipboard: RefCell<Clipboard>,
}

impl Platform for Plain {
    fn init() -> Result<()> {
        System::init();
        Ok(())
    }

    fn new(handle: WindowHandle, events: ExtEventSink) -> (Plain, Waker) {
        let post = Post(events);
        let woken = post.clone();
        let waker: Waker = Arc::new(move || woken.send(Input::Wake(Instant::now())));
        let plain = Plain {
            system: System::new(&handle),
            title: RefCell::default(),
            alarm: Alarm::new(waker.clone()),
            watching: RefCell::new(Watching::new(post.clone())),
            clipboard: RefCell::default(),
            handle,
            post,
        };
        (plain, waker)
    }

    fn is_dark(&self) -> bool {
        self.system.is_dark()
    }

    fn connect(&self, host: &Rc<Host>) {
        self.system.connect(host);
    }

    fn scale_factor(&self) -> f64 {
        1.0
    }

    fn repaint(&self, regions: &[Rect]) {
        regions.iter().for_each(|&rect| self.handle.invalidate_rect(super::translate::rect(rect)));
    }

    fn set_title(&self, title: &str) {
        if self.title.replace(title.into()) != title {
            self.handle.set_title(title);
        }
    }

    fn set_dark(&self, dark: bool) {
        self.system.set_dark(dark);
    }

    fn set_caret(&self, caret: Rect) {
        let scale = self.handle.get_scale().map_or(1.0, |scale| scale.x());
        self.system.set_caret(super::translate::rect(caret).scale_from_origin(scale));
    }

    fn end_composition(&self) {
        self.system.end_composition();
    }

    fn set_alarm(&self, _: &Rc<Host>, deadline: Option<Instant>) {
        self.alarm.set(deadline);
    }

    fn watch(&self, _: &Rc<Host>, paths: Vec<PathBuf>) {
        self.watching.borrow_mut().follow(paths);
    }

    fn copy(&self, clipping: Clipping) -> Result<()> {
        self.clipboard.borrow_mut().offer(clipping)
    }

    fn paste(&self, host: &Rc<Host>) -> Result<()> {
        let content = self.clipboard.borrow_mut().read()?;
        host.send(content);
        Ok(())
    }

    /// The dialog has a thread of its own, since druid cannot paint while it waits for one.
    fn choose_files(&self, _: &Rc<Host>, choice: FileChoice) {
        let mut dialog = self.system.owning(rfd::FileDialog::new()).set_title(&choice.title);
        if let Some(folder) = &choice.folder {
            dialog = dialog.set_directory(folder);
        }
        let patterns: Vec<_> = choice.extensions.iter().map(|it| format!("*.{it}")).collect();
        let dialog = dialog.add_filter(patterns.join(", "), &choice.extensions);
        let (dialog, post) = (dialog.add_filter("All files", &["*"]), self.post.clone());
        std::thread::spawn(move || {
            post.send(Input::Chosen(match choice.name {
                Some(name) => dialog.set_file_name(name).save_file().into_iter().collect(),
                None if choice.wants_folder() => dialog.pick_folder().into_iter().collect(),
                None => dialog.pick_files().unwrap_or_default(),
            }))
        });
    }

    fn launch(&self, target: &str) -> Result<()> {
        open::that_detached(target).with_context(|| format!("Cannot open {target}"))
    }

    fn leave(&self) {}
}
