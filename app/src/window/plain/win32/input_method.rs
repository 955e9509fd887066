//! Input methods, which druid's Windows back end lacks.

use std::ptr::null_mut;

use windows_sys::Win32::Foundation::{HWND, POINT, RECT};
use windows_sys::Win32::UI::Input::Ime::*;

use crate::shell::Input;

fn with_context<T>(window: HWND, work: impl FnOnce(HIMC) -> T) -> Option<T> {
    let context = Some(unsafe { ImmGetContext(window) }).filter(|context| !context.is_null())?;
    let result = work(context);
    unsafe { ImmReleaseContext(window, context) };
    Some(result)
}

/// Has the candidates shown beside the caret, and never over it.
pub(super) fn place(window: HWND, caret: druid::Rect) {
    let [left, top, right, bottom] = [caret.x0, caret.y0, caret.x1, caret.y1].map(|at| at as i32);
    let (at, area) = (POINT { x: left, y: top }, RECT { left, top, right, bottom });
    let candidates =
        CANDIDATEFORM { dwIndex: 0, dwStyle: CFS_EXCLUDE, ptCurrentPos: at, rcArea: area };
    let composition = COMPOSITIONFORM { dwStyle: CFS_POINT, ptCurrentPos: at, rcArea: area };
    with_context(window, |context| unsafe {
        ImmSetCompositionWindow(context, &composition);
        ImmSetCandidateWindow(context, &candidates)
    });
}

/// Has what is being composed delivered as finished text, before this returns.
pub(super) fn complete(window: HWND) {
    with_context(window, |context| unsafe {
        ImmNotifyIME(context, NI_COMPOSITIONSTR, CPS_COMPLETE, 0)
    });
}

/// The input for a message that says which `parts` of the composition have changed.
pub(super) fn changes(window: HWND, parts: u32) -> Vec<Input> {
    let read = |part| (parts & part != 0).then(|| with_context(window, |it| text(it, part)))?;
    let mut inputs = Vec::new();
    if let Some(finished) = read(GCS_RESULTSTR) {
        inputs.extend([Input::Preedit(String::new()), Input::Text(finished)]);
    }
    inputs.push(Input::Preedit(read(GCS_COMPSTR).unwrap_or_default()));
    inputs
}

fn text(context: HIMC, part: u32) -> String {
    let bytes = unsafe { ImmGetCompositionStringW(context, part, null_mut(), 0) }.max(0) as u32;
    let mut units = vec![0_u16; bytes.div_ceil(2) as usize];
    unsafe { ImmGetCompositionStringW(context, part, units.as_mut_ptr().cast(), bytes) };
    String::from_utf16_lossy(&units)
}
