//! The seam between the window and a system: what druid does not do, or does too little of.

use std::path::PathBuf;
use std::rc::Rc;
use std::time::Instant;

use accesskit::TreeUpdate;
use anyhow::Result;
use druid::{ExtEventSink, PaintCtx, WindowHandle};
use radicand_icons::editor::Clipping;
use radicand_views::Rect;

#[cfg(not(any(windows, target_os = "macos")))]
pub(super) use super::gtk::Gtk as Native;
use super::host::Host;
#[cfg(any(windows, target_os = "macos"))]
pub(super) use super::plain::Plain as Native;
use crate::shell::{FileChoice, Input, Voice};

/// Sends input to the host, from any thread.
pub(super) type Post = std::sync::Arc<dyn Fn(Input) + Send + Sync>;

/// What the window needs of a system. Whatever happens later is [sent](Host::send) to the host.
pub(super) trait Platform: Sized {
    /// Does what must come first, before any thread starts or a running window is given the notes.
    fn prepare();

    /// Prepares for a window, or says why there can be none.
    fn init() -> Result<()>;

    /// Takes hold of druid's window.
    fn new(handle: WindowHandle, events: ExtEventSink) -> (Self, Post);

    /// Whether the desktop's theme is a dark one. It is asked before [`Platform::set_dark`].
    fn is_dark(&self) -> bool;

    /// Adds the menus, and starts to send what druid does not: input methods' text, focus, dropped
    /// files and changes of the theme.
    fn connect(&self, host: &Rc<Host>);

    /// Has these regions shown anew: at once if they are the echo of a key and the system allows it,
    /// and otherwise with the next frame.
    fn repaint(&self, host: &Host, regions: &[Rect], is_echo: bool);

    /// Paints what druid asks for, unless the platform paints the window itself.
    fn paint(&self, _: &Host, _: &mut PaintCtx) {}

    fn set_title(&self, title: &str);

    /// Makes the frame, menus and dialogs dark or light, as far as the system lets it.
    fn set_dark(&self, dark: bool);

    /// Tells input methods where to show their candidates.
    fn set_caret(&self, caret: Rect);

    /// Ends what an input method is composing.
    fn end_composition(&self);

    /// Sends `Input::Wake` at `deadline`, and no longer at the one before.
    fn set_alarm(&self, host: &Rc<Host>, deadline: Option<Instant>);

    /// Sends `Input::FileChanged` for these files, and no longer for others.
    fn watch(&self, host: &Rc<Host>, paths: Vec<PathBuf>);

    /// If a screen reader listens, gives it what `expose` makes. That is told whether the reader is
    /// a new one, and how it is made to speak.
    fn tell_reader(&self, expose: impl FnOnce(bool, Voice) -> TreeUpdate);

    /// Offers each form of `clipping` on the clipboard.
    fn copy(&self, clipping: Clipping) -> Result<()>;

    /// Sends what the clipboard holds.
    fn paste(&self, host: &Rc<Host>) -> Result<()>;

    /// Offers the primary selection, on a system that has one.
    fn select(&self, _: Clipping) {}

    /// Sends what the primary selection holds, on a system that has one.
    fn paste_primary(&self, _: &Rc<Host>) {}

    /// Shows a dialog and returns at once. `Input::Chosen` follows.
    fn choose_files(&self, host: &Rc<Host>, choice: FileChoice);

    /// Opens an address or an absolute path in the user's program for it.
    fn launch(&self, target: &str) -> Result<()>;

    /// Leaves the clipboard's content with the system, where it would end with the program.
    fn leave(&self);
}
