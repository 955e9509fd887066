//! The system's theme, and the window's frame and icon.

use std::ptr::{from_mut, from_ref, null_mut};

use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::Graphics::Dwm::{DWMWA_USE_IMMERSIVE_DARK_MODE, DwmSetWindowAttribute};
use windows_sys::Win32::System::Registry::{HKEY_CURRENT_USER, RRF_RT_REG_DWORD, RegGetValueW};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CreateIcon, ICON_BIG, ICON_SMALL, SendMessageW, WM_SETICON,
};

use super::wide;
use crate::window::icon::{self, SIDE};

pub(super) fn is_dark() -> bool {
    let key = wide(r"Software\Microsoft\Windows\CurrentVersion\Themes\Personalize");
    let (name, mut is_light, mut size) = (wide("AppsUseLightTheme"), 1_u32, 4);
    let value = from_mut(&mut is_light).cast();
    unsafe {
        RegGetValueW(
            HKEY_CURRENT_USER,
            key.as_ptr(),
            name.as_ptr(),
            RRF_RT_REG_DWORD,
            null_mut(),
            value,
            &mut size,
        )
    };
    is_light == 0
}

/// Only the title bar has a dark look that programs may ask for.
pub(super) fn set_dark(window: HWND, dark: bool) {
    let (attribute, dark) = (DWMWA_USE_IMMERSIVE_DARK_MODE as u32, i32::from(dark));
    unsafe { DwmSetWindowAttribute(window, attribute, from_ref(&dark).cast(), 4) };
}

pub(super) fn set_icon(window: HWND) {
    let Some(drawn) = icon::drawn() else { return };
    let pixels = drawn.pixels().chunks_exact(4);
    let colours: Vec<_> = pixels.flat_map(|it| [it[2], it[1], it[0], it[3]]).collect();
    let mask = vec![0; (SIDE * SIDE / 8) as usize];
    unsafe {
        let icon = CreateIcon(null_mut(), SIDE, SIDE, 1, 32, mask.as_ptr(), colours.as_ptr());
        for size in [ICON_SMALL, ICON_BIG] {
            SendMessageW(window, WM_SETICON, size as usize, icon as isize);
        }
    }
}
