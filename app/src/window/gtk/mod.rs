//! The platform where druid stands on GTK 3: Linux and the BSDs, under X11 or Wayland.

mod clipboard;
mod dialogs;
mod input_method;
mod look;
mod menu_bar;
mod painting;
mod primary;
mod screen_reader;
mod widgets;

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use accesskit::TreeUpdate;
use anyhow::{Result, anyhow};
use druid::{ExtEventSink, WindowHandle};
use gtk::prelude::*;
use gtk::{gio, glib};
use radicand_icons::editor::Clipping;
use radicand_views::Rect;

use self::clipboard::Clipboard;
use self::widgets::Widgets;
use super::host::Host;
use super::platform::{Platform, Post};
use crate::shell::{FileChoice, Input, Voice};

/// The variable by which GTK is kept from OpenGL, and its value.
const OPENGL: &str = "GDK_GL";
const NO_OPENGL: &str = "disable";

pub(super) struct Gtk {
    widgets: Widgets,
    /// What other threads send, until it is connected.
    posted: RefCell<Option<glib::Receiver<Input>>>,
    clipboard: RefCell<Clipboard>,
    primary: primary::Primary,
    input_method: gtk::IMMulticontext,
    /// The timer that is set, with its deadline.
    alarm: RefCell<Option<(Instant, glib::SourceId)>>,
    monitors: RefCell<HashMap<PathBuf, Option<gio::FileMonitor>>>,
}

impl Platform for Gtk {
    /// The first GTK program on an X display would try OpenGL, which we never use, and that loads
    /// 55 MB of drivers.
    #[allow(unsafe_code, reason = "the window has started no thread yet")]
    fn prepare() {
        if std::env::var_os(OPENGL).is_none() {
            unsafe { std::env::set_var(OPENGL, NO_OPENGL) };
        }
    }

    fn init() -> Result<()> {
        glib::set_prgname(Some("radicand"));
        glib::set_application_name("Radicand");
        gtk::init().map_err(|_| {
            anyhow!("cannot open a display; without one, try `radicand export NOTE -o OUT.png`")
        })?;
        screen_reader::install();
        Ok(())
    }

    fn new(handle: WindowHandle, _: ExtEventSink) -> (Gtk, Post) {
        let (sender, posted) = glib::MainContext::channel(glib::PRIORITY_DEFAULT);
        let sender = Mutex::new(sender);
        let post: Post = Arc::new(move |input| drop(sender.lock().map(|it| it.send(input))));
        let gtk = Gtk {
            widgets: Widgets::find(handle),
            posted: RefCell::new(Some(posted)),
            clipboard: RefCell::default(),
            primary: primary::Primary::default(),
            input_method: gtk::IMMulticontext::new(),
            alarm: RefCell::default(),
            monitors: RefCell::default(),
        };
        (gtk, post)
    }

    fn is_dark(&self) -> bool {
        look::is_dark()
    }

    fn connect(&self, host: &Rc<Host>) {
        if let Some(posted) = self.posted.take() {
            let to = host.clone();
            posted.attach(None, move |input| {
                to.send(input);
                Continue(true)
            });
        }
        input_method::connect(host, &self.input_method);
        menu_bar::install(host);
        look::connect(host);
        painting::connect(host);
        screen_reader::connect(host);
    }

    fn repaint(&self, host: &Host, regions: &[Rect], is_echo: bool) {
        painting::repaint(host, regions, is_echo);
    }

    fn set_title(&self, title: &str) {
        if self.widgets.window.title().as_deref() != Some(title) {
            self.widgets.window.set_title(title);
        }
    }

    fn set_dark(&self, dark: bool) {
        look::set_dark(dark);
    }

    fn set_caret(&self, caret: Rect) {
        self.input_method.set_cursor_location(&self.widgets.to_widget(caret));
    }

    fn end_composition(&self) {
        self.input_method.reset();
    }

    fn set_alarm(&self, host: &Rc<Host>, deadline: Option<Instant>) {
        if self.alarm.borrow().as_ref().map(|alarm| alarm.0) == deadline {
            return;
        }
        let alarm = deadline.map(|deadline| {
            // GLib rounds down to whole milliseconds.
            let wait =
                deadline.saturating_duration_since(Instant::now()) + Duration::from_millis(1);
            let host = host.clone();
            let ring = move || {
                host.native.alarm.take();
                host.send(Input::Wake(Instant::now()));
            };
            (deadline, glib::timeout_add_local_once(wait, ring))
        });
        if let Some((_, earlier)) = self.alarm.replace(alarm) {
            earlier.remove();
        }
    }

    fn watch(&self, host: &Rc<Host>, paths: Vec<PathBuf>) {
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
                let host = host.clone();
                monitor.connect_changed(move |_, _, _, _| host.send(Input::FileChanged));
                Some(monitor)
            });
        }
    }

    fn tell_reader(&self, expose: impl FnOnce(bool, Voice) -> TreeUpdate) {
        screen_reader::tell(expose);
    }

    fn copy(&self, clipping: Clipping) -> Result<()> {
        self.clipboard.borrow_mut().offer(clipping)
    }

    /// Without text, what the clipboard holds may be a picture.
    fn paste(&self, host: &Rc<Host>) -> Result<()> {
        let clipping = self.clipboard.borrow_mut().read()?;
        if clipping.text.is_empty() {
            let host = host.clone();
            clipboard::request_picture(move |png| {
                host.send(png.map_or(Input::Paste(clipping.into()), Input::PastePicture))
            });
        } else {
            host.send(Input::Paste(clipping.into()));
        }
        Ok(())
    }

    fn select(&self, clipping: Clipping) {
        self.primary.offer(clipping);
    }

    fn paste_primary(&self, host: &Rc<Host>) {
        let host = host.clone();
        self.primary.request(move |clipping| host.send(Input::Paste(clipping.into())));
    }

    fn choose_files(&self, host: &Rc<Host>, choice: FileChoice) {
        let host = host.clone();
        dialogs::choose(&self.widgets.window, &choice, move |paths| {
            host.send(Input::Chosen(paths))
        });
    }

    fn launch(&self, target: &str) -> Result<()> {
        dialogs::launch(target)
    }

    fn leave(&self) {
        self.clipboard.take().hand_over();
    }
}
