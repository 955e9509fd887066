//! The messages that druid ignores or would swallow.

use std::ffi::OsString;
use std::os::windows::ffi::OsStringExt;
use std::path::PathBuf;
use std::ptr::null_mut;
use std::rc::Rc;

use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
use windows_sys::Win32::UI::Input::Ime::ISC_SHOWUICOMPOSITIONWINDOW;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{
    GetKeyState, VK_F4, VK_F10, VK_MENU, VK_SHIFT,
};
use windows_sys::Win32::UI::Shell::{
    DefSubclassProc, DragAcceptFiles, DragFinish, DragQueryFileW, HDROP, SetWindowSubclass,
};
use windows_sys::Win32::UI::WindowsAndMessaging::*;

use super::{input_method, look};
use crate::shell::Input;
use crate::window::host::Host;

/// Comes once druid has made the window, and can follow a change of its size.
const MADE: u32 = WM_APP;

/// The host is kept for as long as the program runs, as the window is.
pub(super) fn listen(window: HWND, host: &Rc<Host>) {
    let host: &'static Rc<Host> = Box::leak(Box::new(host.clone()));
    unsafe {
        SetWindowSubclass(window, Some(on_message), 0, std::ptr::from_ref(host) as usize);
        DragAcceptFiles(window, 1);
        PostMessageW(window, MADE, 0, 0);
    }
}

unsafe extern "system" fn on_message(
    window: HWND,
    message: u32,
    wparam: WPARAM,
    lparam: LPARAM,
    _: usize,
    host: usize,
) -> LRESULT {
    // This is the pointer that `listen` leaked.
    let host = unsafe { &*(host as *const Rc<Host>) };
    let system = &host.native.system;
    let by_windows = |lparam| unsafe { DefWindowProcW(window, message, wparam, lparam) };
    match message {
        MADE => {
            look::set_icon(window);
            super::menu_bar::install(window, host);
        }
        WM_SETFOCUS | WM_KILLFOCUS => {
            host.send(Input::Focus(message == WM_SETFOCUS));
            system.screen_reader.set_focus(message == WM_SETFOCUS);
        }
        WM_ENTERMENULOOP | WM_EXITMENULOOP => {
            system.screen_reader.set_focus(message == WM_EXITMENULOOP)
        }
        WM_GETOBJECT if let Some(object) = system.screen_reader.object(wparam, lparam) => {
            return object;
        }
        WM_SIZE if wparam != SIZE_MINIMIZED as usize => {
            host.send(Input::Maximized(wparam == SIZE_MAXIMIZED as usize))
        }
        WM_SETTINGCHANGE => host.send(Input::SystemDark(look::is_dark())),
        WM_DROPFILES => host.send(Input::Dropped(dropped_files(wparam as HDROP))),
        WM_INITMENUPOPUP => system.menu_bar.borrow_mut().refill(wparam as HMENU, host),
        WM_COMMAND => {
            let command = system.menu_bar.borrow().command(wparam & 0xffff);
            command.into_iter().for_each(|command| host.send(command));
            return 0;
        }
        WM_SYSKEYDOWN | WM_SYSKEYUP if is_key_of_frame(wparam) => return by_windows(lparam),
        WM_SYSCHAR if system.menu_bar.borrow().is_opened_by(wparam) => return by_windows(lparam),
        WM_CHAR if (0xd800..0xe000).contains(&wparam) => {
            match system.surrogate.take() {
                Some(first) => {
                    host.send(Input::Text(String::from_utf16_lossy(&[first, wparam as u16])))
                }
                None => system.surrogate.set(Some(wparam as u16)),
            }
            return 0;
        }
        // What is being composed shows in the page, and not in a window of the input method's.
        WM_IME_SETCONTEXT => return by_windows(lparam & !(ISC_SHOWUICOMPOSITIONWINDOW as LPARAM)),
        WM_IME_STARTCOMPOSITION => {
            input_method::place(window, system.caret.get());
            return 0;
        }
        WM_IME_COMPOSITION => {
            input_method::changes(window, lparam as u32).into_iter().for_each(|it| host.send(it));
            return 0;
        }
        WM_IME_ENDCOMPOSITION => host.send(Input::Preedit(String::new())),
        _ => {}
    }
    unsafe { DefSubclassProc(window, message, wparam, lparam) }
}

/// Alt and F10 enter the menu bar, and Alt+F4 closes the window. Shift+F10 is the context menu.
fn is_key_of_frame(key: WPARAM) -> bool {
    let has_shift = unsafe { GetKeyState(VK_SHIFT.into()) } < 0;
    matches!(key as u16, VK_MENU | VK_F4) || key as u16 == VK_F10 && !has_shift
}

fn dropped_files(drop: HDROP) -> Vec<PathBuf> {
    let path = |index| unsafe {
        let length = DragQueryFileW(drop, index, null_mut(), 0);
        let mut name = vec![0; length as usize + 1];
        DragQueryFileW(drop, index, name.as_mut_ptr(), length + 1);
        PathBuf::from(OsString::from_wide(&name[..length as usize]))
    };
    let paths = (0..unsafe { DragQueryFileW(drop, u32::MAX, null_mut(), 0) }).map(path).collect();
    unsafe { DragFinish(drop) };
    paths
}
