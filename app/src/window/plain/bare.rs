//! A system of which nothing particular is used: the window has no menu bar, input methods,
//! screen readers or dropped files, and the command palette offers every command.

use std::rc::Rc;

use accesskit::TreeUpdate;
use anyhow::Result;
use druid::WindowHandle;
use radicand_icons::editor::Clipping;

use crate::shell::Voice;
use crate::window::host::Host;
use crate::window::platform::Post;

pub(super) struct System;

impl System {
    pub fn prepare() {}

    pub fn init() {}

    pub fn new(_: &WindowHandle, _: Post) -> System {
        System
    }

    pub fn connect(&self, _: &Rc<Host>) {}

    pub fn is_dark(&self) -> bool {
        false
    }

    pub fn set_dark(&self, _: bool) {}

    pub fn set_caret(&self, _: druid::Rect) {}

    pub fn end_composition(&self) {}

    pub fn tell_reader(&self, _: impl FnOnce(bool, Voice) -> TreeUpdate) {}

    pub fn owning(&self, dialog: rfd::FileDialog) -> rfd::FileDialog {
        dialog
    }
}

pub(super) fn add_to_clipboard(_: &Clipping) -> Result<()> {
    Ok(())
}
