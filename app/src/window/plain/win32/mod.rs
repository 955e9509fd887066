//! What only Windows can do. druid's window is subclassed, so its messages are seen here first.

// Every call into Win32 is unsafe. Each here is given the live window, on the thread that made it,
// and buffers that outlive the call.
#![allow(unsafe_code)]

mod input_method;
mod look;
mod menu_bar;
mod messages;
mod screen_reader;

use std::cell::{Cell, RefCell};
use std::num::NonZeroIsize;
use std::rc::Rc;

use accesskit::TreeUpdate;
use anyhow::{Result, anyhow};
use clipboard_win::options::NoClear;
use clipboard_win::raw;
use druid::{HasRawWindowHandle, RawWindowHandle, WindowHandle};
use radicand_icons::editor::Clipping;
use raw_window_handle as handles;
use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};
use windows_sys::Win32::UI::WindowsAndMessaging::{ASFW_ANY, AllowSetForegroundWindow};

use self::menu_bar::MenuBar;
use self::screen_reader::ScreenReader;
use crate::shell::Voice;
use crate::window::host::Host;
use crate::window::platform::Post;

pub(super) struct System {
    window: HWND,
    menu_bar: RefCell<MenuBar>,
    screen_reader: ScreenReader,
    is_dark: Cell<Option<bool>>,
    /// The caret, in the window's pixels.
    caret: Cell<druid::Rect>,
    /// The first half of a character that comes in two messages.
    surrogate: Cell<Option<u16>>,
}

/// `text` as Win32 takes it.
fn wide(text: &str) -> Vec<u16> {
    text.encode_utf16().chain([0]).collect()
}

impl System {
    /// Lets a running window come to the front in this launch's place.
    pub fn prepare() {
        unsafe { AllowSetForegroundWindow(ASFW_ANY) };
    }

    /// Closes the console that Windows has opened for this program alone, as on a double click.
    pub fn init() {
        let mut processes = [0; 2];
        unsafe {
            if GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1 {
                FreeConsole();
            }
        }
    }

    /// Panics unless `handle` is a window of Windows.
    pub fn new(handle: &WindowHandle, post: Post) -> System {
        let RawWindowHandle::Win32(handle) = handle.raw_window_handle() else {
            unreachable!("druid has one back end on Windows")
        };
        System {
            window: handle.hwnd,
            menu_bar: RefCell::default(),
            screen_reader: ScreenReader::new(handle.hwnd, post),
            is_dark: Cell::default(),
            caret: Cell::default(),
            surrogate: Cell::default(),
        }
    }

    pub fn connect(&self, host: &Rc<Host>) {
        messages::listen(self.window, host);
    }

    pub fn is_dark(&self) -> bool {
        look::is_dark()
    }

    pub fn set_dark(&self, dark: bool) {
        if self.is_dark.replace(Some(dark)) != Some(dark) {
            look::set_dark(self.window, dark);
        }
    }

    pub fn set_caret(&self, caret: druid::Rect) {
        if self.caret.replace(caret) != caret {
            input_method::place(self.window, caret);
        }
    }

    pub fn end_composition(&self) {
        input_method::complete(self.window);
    }

    pub fn tell_reader(&self, expose: impl FnOnce(bool, Voice) -> TreeUpdate) {
        self.screen_reader.tell(expose);
    }

    /// `dialog` as one that stays above the window, and keeps input from it.
    pub fn owning(&self, dialog: rfd::FileDialog) -> rfd::FileDialog {
        dialog.set_parent(self)
    }
}

impl handles::HasWindowHandle for System {
    fn window_handle(&self) -> Result<handles::WindowHandle<'_>, handles::HandleError> {
        let window =
            NonZeroIsize::new(self.window as isize).ok_or(handles::HandleError::Unavailable)?;
        let raw = handles::Win32WindowHandle::new(window).into();
        Ok(unsafe { handles::WindowHandle::borrow_raw(raw) })
    }
}

impl handles::HasDisplayHandle for System {
    fn display_handle(&self) -> Result<handles::DisplayHandle<'_>, handles::HandleError> {
        Ok(handles::DisplayHandle::windows())
    }
}

/// Adds the forms of `clipping` that arboard has left out: MathML under the name that Word and
/// MathType look for, rich text with equations, and text beside a picture.
pub(super) fn add_to_clipboard(clipping: &Clipping) -> Result<()> {
    const ATTEMPTS: usize = 10;
    let failed = |error| anyhow!("Cannot copy: {error}");
    let _open = clipboard_win::Clipboard::new_attempts(ATTEMPTS).map_err(failed)?;
    let format = |name| raw::register_format(name).map(u32::from);
    if let Some((mathml, format)) = clipping.mathml.as_deref().zip(format("MathML")) {
        let bytes: Vec<_> = wide(mathml).into_iter().flat_map(u16::to_le_bytes).collect();
        raw::set_without_clear(format, &bytes).map_err(failed)?;
    }
    let rtf = clipping.has_icons().then(|| clipping.in_format("rtf-fragment")).flatten();
    if let Some((rtf, format)) = rtf.zip(format("Rich Text Format")) {
        raw::set_without_clear(format, &[&rtf[..], &[0]].concat()).map_err(failed)?;
    }
    // Programs of this system expect its line ends.
    raw::set_string_with(&clipping.text.replace("\r\n", "\n").replace('\n', "\r\n"), NoClear)
        .map_err(failed)
}
