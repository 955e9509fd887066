//! The platform where druid stands on GTK 3: Linux and the BSDs, under X11 or Wayland.

mod clipboard;
mod dialogs;
mod input_method;
mod look;
mod menu_bar;
mod primary;
mod widgets;

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};
use druid::{ExtEventSink, WindowHandle};
use gtk::prelude::*;
use gtk::{gio, glib};
use radicand_icons::editor::Clipping;
use radicand_views::Rect;

use self::clipboard::Clipboard;
use self::widgets::Widgets;
use super::host::Host;
use super::platform::{Platform, Waker};
use crate::shell::{FileChoice, Input};

pub(super) struct Gtk {
    widgets: Widgets,
    /// What the waker sends, until it is connected.
    wakings: RefCell<Option<glib::Receiver<()>>>,
    clipboard: RefCell<Clipboard>,
    primary: primary::Primary,
    input_method: gtk::IMMulticontext,
    /// The timer that is set, with its deadline.
    alarm: RefCell<Option<(Instant, glib::SourceId)>>,
    monitors: RefCell<HashMap<PathBuf, Option<gio::FileMonitor>>>,
}

impl Platform for Gtk {
    fn init() -> Result<()> {
        glib::set_prgname(Some("radicand"));
        glib::set_application_name("Radicand");
        gtk::init().map_err(|_| {
            anyhow!("cannot open a display; without one, try `radicand export NOTE -o OUT.png`")
        })
    }

    fn new(handle: WindowHandle, _: ExtEventSink) -> (Gtk, Waker) {
        let (sender, wakings) = glib::MainContext::channel(glib::PRIORITY_DEFAULT);
        let sender = Mutex::new(sender);
        let gtk = Gtk {
            widgets: Widgets::find(handle),
            wakings: RefCell::new(Some(wakings)),
            clipboard: RefCell::default(),
            primary: primary::Primary::default(),
            input_method: gtk::IMMulticontext::new(),
            alarm: RefCell::default(),
            monitors: RefCell::default(),
        };
        (gtk, Arc::new(move || drop(sender.lock().map(|sender| sender.send(())))))
    }

    fn is_dark(&self) -> bool {
        look::is_dark()
    }

    fn connect(&self, host: &Rc<Host>) {
        if let Some(wakings) = self.wakings.take() {
            let woken = host.clone();
            wakings.attach(None, move |()| {
                woken.send(Input::Wake(Instant::now()));
                Continue(true)
            });
        }
        input_method::connect(host, &self.input_method);
        menu_bar::install(host);
        look::connect(host);
    }

    fn scale_factor(&self) -> f64 {
        self.widgets.area.scale_factor().into()
    }

    fn repaint(&self, regions: &[Rect]) {
        self.widgets.repaint(regions);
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
