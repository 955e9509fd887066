//! The window's content through UI Automation.
//!
//! Raising an event or answering a message may bring another message, so neither is done while the
//! adapter is borrowed.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use accesskit::{ActionHandler, ActionRequest, ActivationHandler, TreeUpdate};
use accesskit_windows::{self as kit, Adapter};
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};

use crate::shell::{Input, Voice};
use crate::window::platform::Post;

pub(super) struct ScreenReader {
    adapter: RefCell<Adapter>,
    listener: Listener,
}

impl ScreenReader {
    pub fn new(window: HWND, post: Post) -> ScreenReader {
        let listener = Listener::new(post);
        let adapter = Adapter::new(kit::HWND(window), false, listener.clone());
        ScreenReader { adapter: RefCell::new(adapter), listener }
    }

    pub fn tell(&self, expose: impl FnOnce(bool, Voice) -> TreeUpdate) {
        let expose = || expose(self.listener.take_is_new(), Voice::LiveRegion);
        let events = self.adapter.borrow_mut().update_if_active(expose);
        events.into_iter().for_each(kit::QueuedEvents::raise);
    }

    pub fn set_focus(&self, has_keyboard: bool) {
        let events = self.adapter.borrow_mut().update_window_focus_state(has_keyboard);
        events.into_iter().for_each(kit::QueuedEvents::raise);
    }

    /// The answer to `WM_GETOBJECT`, if it asks for the content.
    pub fn object(&self, wparam: WPARAM, lparam: LPARAM) -> Option<LRESULT> {
        let (wparam, lparam, mut listener) =
            (kit::WPARAM(wparam), kit::LPARAM(lparam), self.listener.clone());
        let answer = self.adapter.try_borrow_mut().ok()?.handle_wm_getobject(
            wparam,
            lparam,
            &mut listener,
        )?;
        Some(Into::<kit::LRESULT>::into(answer).0)
    }
}

/// Takes AccessKit's calls, which may come on any thread.
#[derive(Clone)]
struct Listener {
    post: Post,
    is_new: Arc<AtomicBool>,
}

impl Listener {
    fn new(post: Post) -> Listener {
        Listener { post, is_new: Arc::default() }
    }

    /// Whether a screen reader has come since the last call, and so needs the whole tree.
    fn take_is_new(&self) -> bool {
        self.is_new.swap(false, Ordering::SeqCst)
    }
}

impl ActivationHandler for Listener {
    /// The tree follows, as it does after any input.
    fn request_initial_tree(&mut self) -> Option<TreeUpdate> {
        self.is_new.store(true, Ordering::SeqCst);
        (self.post)(Input::Wake(Instant::now()));
        None
    }
}

impl ActionHandler for Listener {
    fn do_action(&mut self, request: ActionRequest) {
        (self.post)(Input::Assist(request));
    }
}
