//! The shell's way to the toolkit, shared by every callback.

use std::cell::{RefCell, RefMut};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use druid::WindowHandle;
use gtk::prelude::*;
use gtk::{gio, glib};
use radicand_icons::editor::Clipping;

use super::clipboard::Clipboard;
use super::native::Native;
use super::{clipboard, desktop, dialogs, input_method, menu_bar};
use crate::shell::{Input, Request, Shell, Startup};

pub(super) struct Host {
    pub native: Native,
    shell: RefCell<Shell>,
    clipboard: RefCell<Clipboard>,
    input_method: gtk::IMMulticontext,
    /// The timer that is set, with its deadline.
    alarm: RefCell<Option<(Instant, glib::SourceId)>>,
    monitors: RefCell<HashMap<PathBuf, Option<gio::FileMonitor>>>,
}

impl Host {
    pub fn new(startup: Startup, handle: WindowHandle) -> Rc<Host> {
        let (sender, wakings) = glib::MainContext::channel(glib::PRIORITY_DEFAULT);
        let sender = Mutex::new(sender);
        let waker = Arc::new(move || drop(sender.lock().map(|sender| sender.send(()))));
        let host = Rc::new(Host {
            native: Native::find(handle),
            shell: RefCell::new(startup.finish(waker, desktop::is_dark())),
            clipboard: RefCell::default(),
            input_method: gtk::IMMulticontext::new(),
            alarm: RefCell::default(),
            monitors: RefCell::default(),
        });
        let woken = host.clone();
        wakings.attach(None, move |()| {
            woken.send(Input::Wake(Instant::now()));
            Continue(true)
        });
        host.follow();
        input_method::connect(&host, &host.input_method);
        menu_bar::install(&host);
        desktop::connect(&host);
        host
    }

    /// The shell. No call into the toolkit may be made while it is held.
    pub fn shell(&self) -> RefMut<'_, Shell> {
        self.shell.borrow_mut()
    }

    pub fn send(self: &Rc<Host>, input: Input) {
        if matches!(input, Input::Press { .. }) {
            self.input_method.reset();
        }
        self.shell().handle(input);
        let damage = self.shell().take_damage();
        self.native.repaint(&damage);
        self.follow();
        let requests = self.shell().take_requests();
        requests.into_iter().for_each(|request| self.serve(request));
    }

    /// Sends a new size while everything is being painted anyway.
    pub fn resize(self: &Rc<Host>, input: Input) {
        self.shell().handle(input);
        self.shell().take_damage();
    }

    /// Makes the window's title, look, timer and watches those that the shell wants.
    fn follow(self: &Rc<Host>) {
        let shell = self.shell();
        let (title, dark, caret) = (shell.title(), shell.is_dark(), shell.caret_rect());
        let (deadline, watched) = (shell.deadline(), shell.watched());
        drop(shell);
        self.native.set_title(&title);
        desktop::set_dark(dark);
        self.input_method.set_cursor_location(&self.native.to_widget(caret));
        self.set_alarm(deadline);
        self.watch(watched);
    }

    fn set_alarm(self: &Rc<Host>, deadline: Option<Instant>) {
        if self.alarm.borrow().as_ref().map(|alarm| alarm.0) == deadline {
            return;
        }
        let alarm = deadline.map(|deadline| {
            // GLib rounds down to whole milliseconds.
            let wait =
                deadline.saturating_duration_since(Instant::now()) + Duration::from_millis(1);
            let host = self.clone();
            let ring = move || {
                host.alarm.take();
                host.send(Input::Wake(Instant::now()));
            };
            (deadline, glib::timeout_add_local_once(wait, ring))
        });
        if let Some((_, earlier)) = self.alarm.replace(alarm) {
            earlier.remove();
        }
    }

    fn watch(self: &Rc<Host>, paths: Vec<PathBuf>) {
        let mut monitors = self.monitors.borrow_mut();
        monitors.retain(|path, _| paths.contains(path));
        // GIO polls for a folder that does not exist, which would keep an idle window busy.
        let is_new = |path: &PathBuf| {
            !monitors.contains_key(path) && path.parent().is_some_and(Path::exists)
        };
        for path in paths.into_iter().filter(is_new).collect::<Vec<_>>() {
            monitors.entry(path).or_insert_with_key(|path| {
                let file = gio::File::for_path(path.canonicalize().as_ref().unwrap_or(path));
                let monitor =
                    file.monitor_file(gio::FileMonitorFlags::NONE, gio::Cancellable::NONE).ok()?;
                let host = self.clone();
                monitor.connect_changed(move |_, _, _, _| host.send(Input::FileChanged));
                Some(monitor)
            });
        }
    }

    /// Pastes what the clipboard holds. Without text, that may be a picture.
    fn paste(self: &Rc<Host>, clipping: Clipping) {
        if !clipping.text.is_empty() {
            return self.send(Input::Paste(clipping.into()));
        }
        let host = self.clone();
        clipboard::request_picture(move |png| {
            host.send(png.map_or(Input::Paste(clipping.into()), Input::PastePicture))
        });
    }

    fn serve(self: &Rc<Host>, request: Request) {
        let done = match request {
            Request::Copy(clipping) => self.clipboard.borrow_mut().offer(clipping),
            Request::Paste => {
                let clipping = self.clipboard.borrow_mut().read();
                clipping.map(|clipping| self.paste(clipping))
            }
            Request::ChooseFiles(choice) => {
                let host = self.clone();
                return dialogs::choose(&self.native.window, &choice, move |paths| {
                    host.send(Input::Chosen(paths))
                });
            }
            Request::Launch(target) => dialogs::launch(&target),
            Request::Quit => {
                self.clipboard.take().hand_over();
                return druid::Application::global().quit();
            }
        };
        if let Err(error) = done {
            self.send(Input::Failed(format!("{error:#}")));
        }
    }
}
