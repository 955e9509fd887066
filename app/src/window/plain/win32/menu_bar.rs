//! The native menu bar. Each menu is filled as it opens, so it costs nothing until then.

use std::ptr::{null, null_mut};

use windows_sys::Win32::Foundation::{HWND, RECT};
use windows_sys::Win32::UI::WindowsAndMessaging::*;

use super::wide;
use crate::shell::{Input, MenuEntry};
use crate::window::host::Host;

#[derive(Default)]
pub(super) struct MenuBar {
    /// Each menu with its title, and the small letter that opens it.
    menus: Vec<(HMENU, String, Option<char>)>,
    /// The command and the argument of each item of the menu that was last opened.
    commands: Vec<(String, String)>,
}

pub(super) fn install(window: HWND, host: &Host) {
    let (bar, titles) = (unsafe { CreateMenu() }, host.shell().menu_titles());
    for (title, letter) in titles {
        let mut label = title.replace('&', "&&");
        if let Some(index) = letter.and_then(|letter| label.find(letter)) {
            label.insert(index, '&');
        }
        let menu = unsafe { CreatePopupMenu() };
        unsafe { AppendMenuW(bar, MF_POPUP, menu as usize, wide(&label).as_ptr()) };
        let letter = letter.map(|letter| letter.to_ascii_lowercase());
        host.native.system.menu_bar.borrow_mut().menus.push((menu, title, letter));
    }
    unsafe { SetMenu(window, bar) };
    grow_by_frame(window);
}

/// druid gave the whole window the size that the session remembers of the area under the bar.
fn grow_by_frame(window: HWND) {
    let [mut outer, mut inner] = [RECT::default(); 2];
    unsafe {
        if IsZoomed(window) == 0
            && GetWindowRect(window, &mut outer) != 0
            && GetClientRect(window, &mut inner) != 0
        {
            let width = 2 * (outer.right - outer.left) - inner.right;
            let height = 2 * (outer.bottom - outer.top) - inner.bottom;
            let [width, height] = [(width, SM_CXMAXIMIZED), (height, SM_CYMAXIMIZED)]
                .map(|(size, most)| size.min(GetSystemMetrics(most)));
            SetWindowPos(window, null_mut(), 0, 0, width, height, SWP_NOMOVE | SWP_NOZORDER);
        }
    }
}

impl MenuBar {
    /// Whether Alt with this character opens a menu. With a space it opens the window's own.
    pub fn is_opened_by(&self, character: usize) -> bool {
        let typed = char::from_u32(character as u32).map(|typed| typed.to_ascii_lowercase());
        typed == Some(' ')
            || self.menus.iter().any(|(.., letter)| typed.is_some() && *letter == typed)
    }

    /// Fills `menu`, if it is one of the bar's own.
    pub fn refill(&mut self, menu: HMENU, host: &Host) {
        let Some((_, title, _)) = self.menus.iter().find(|(own, ..)| *own == menu) else { return };
        let entries = host.shell().menu(title);
        while unsafe { DeleteMenu(menu, 0, MF_BYPOSITION) } != 0 {}
        self.commands.clear();
        self.fill(menu, entries);
    }

    fn fill(&mut self, menu: HMENU, entries: Vec<MenuEntry>) {
        let flag = |is_set: bool, flag| if is_set { flag } else { 0 };
        for entry in entries {
            let (flags, id, label) = match entry {
                MenuEntry::Separator => {
                    unsafe { AppendMenuW(menu, MF_SEPARATOR, 0, null()) };
                    continue;
                }
                MenuEntry::Submenu(title, entries) => {
                    let (submenu, is_empty) = (unsafe { CreatePopupMenu() }, entries.is_empty());
                    self.fill(submenu, entries);
                    (MF_POPUP | flag(is_empty, MF_GRAYED), submenu as usize, title)
                }
                // The key is only shown here. The shell acts on it, as it does without the menu.
                MenuEntry::Item { title, command, argument, key, enabled, checked } => {
                    self.commands.push((command, argument));
                    let label = key.map_or(title.clone(), |key| format!("{title}\t{key}"));
                    let flags = flag(!enabled, MF_GRAYED) | flag(checked == Some(true), MF_CHECKED);
                    (flags, self.commands.len(), label)
                }
            };
            unsafe { AppendMenuW(menu, flags, id, wide(&label.replace('&', "&&")).as_ptr()) };
        }
    }

    /// The input for the item with this number.
    pub fn command(&self, id: usize) -> Option<Input> {
        let (command, argument) = self.commands.get(id.checked_sub(1)?)?.clone();
        Some(Input::Command(command, argument))
    }
}
