//! The shell's way to the toolkit, shared by every callback.

use std::cell::{Cell, RefCell, RefMut};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use druid::{ExtEventSink, Size, WindowHandle};

use super::platform::{Native, Platform, Post};
use crate::shell::{Input, Request, Shell, Startup};

pub(super) struct Host {
    pub native: Native,
    handle: WindowHandle,
    shell: RefCell<Shell>,
    post: Post,
    /// What [`Host::fit`] was last given.
    measures: Cell<(u32, u32, f32)>,
    composition: RefCell<Composition>,
}

/// The text of an input method that the note does not have yet.
#[derive(Default)]
enum Composition {
    #[default]
    None,
    Shown(String),
    /// We have typed this for the input method, which may still send it too.
    Taken(String),
}

impl Host {
    pub fn new(startup: Startup, handle: WindowHandle, events: ExtEventSink) -> Rc<Host> {
        let (native, post) = Native::new(handle.clone(), events);
        let woken = post.clone();
        let waker = Arc::new(move || woken(Input::Wake(Instant::now())));
        let shell = RefCell::new(startup.finish(waker, native.is_dark()));
        let host = Rc::new(Host {
            native,
            handle,
            shell,
            post,
            measures: Cell::default(),
            composition: RefCell::default(),
        });
        host.follow();
        host.native.connect(&host);
        host
    }

    /// The shell. No call into the toolkit may be made while it is held.
    pub fn shell(&self) -> RefMut<'_, Shell> {
        self.shell.borrow_mut()
    }

    pub fn send(self: &Rc<Host>, input: Input) {
        match &input {
            Input::Press { .. } | Input::Command(..) => self.end_composition(),
            Input::Preedit(text) if !text.is_empty() => {
                self.composition.replace(Composition::Shown(text.clone()));
            }
            Input::Preedit(_) if matches!(*self.composition.borrow(), Composition::Taken(_)) => {}
            Input::Text(text) => {
                if matches!(self.composition.take(), Composition::Taken(taken) if taken == *text) {
                    return;
                }
            }
            Input::Preedit(_) | Input::Key(..) => drop(self.composition.take()),
            _ => {}
        }
        let is_echo = matches!(input, Input::Key(..) | Input::Text(_) | Input::Preedit(_));
        self.shell().handle(input);
        let damage = self.shell().take_damage();
        self.native.repaint(self, &damage, is_echo);
        self.follow();
        self.tell_reader();
        let requests = self.shell().take_requests();
        requests.into_iter().for_each(|request| self.serve(request));
    }

    /// Keeps what is being composed, before the caret moves. Asked to end, one input method sends
    /// its text at once, another later, and a third drops it.
    fn end_composition(self: &Rc<Host>) {
        let Composition::Shown(text) = self.composition.take() else {
            return self.native.end_composition();
        };
        // A dead key alone is no text yet.
        if text.contains(char::is_alphanumeric) {
            self.send(Input::Text(text.clone()));
            self.composition.replace(Composition::Taken(text));
        }
        self.native.end_composition();
    }

    /// Tells the shell the size in device pixels, and how many of those make a logical one, just
    /// before painting. Returns whether either is new, so that everything must be painted.
    pub fn fit(&self, size: Size, scale: f64) -> bool {
        let (width, height, scale) =
            (size.width.round() as u32, size.height.round() as u32, scale as f32);
        let is_new = self.measures.replace((width, height, scale)) != (width, height, scale);
        if is_new {
            self.shell().handle(Input::Resize { width, height, scale });
            self.shell().take_damage();
            // A timer may have started, and a screen reader must hear of the new layout.
            (self.post)(Input::Wake(Instant::now()));
        }
        is_new
    }

    /// Makes the window's title, look, timer and watches those that the shell wants.
    fn follow(self: &Rc<Host>) {
        let shell = self.shell();
        let (title, dark, caret) = (shell.title(), shell.is_dark(), shell.caret_rect());
        let (deadline, watched) = (shell.deadline(), shell.watched());
        drop(shell);
        self.native.set_title(&title);
        self.native.set_dark(dark);
        self.native.set_caret(caret);
        self.native.set_alarm(self, deadline);
        self.native.watch(self, watched);
    }

    /// Brings a screen reader up to date, if one listens.
    pub fn tell_reader(&self) {
        let tell = || self.native.tell_reader(|is_new, voice| self.shell().expose(is_new, voice));
        tell();
        if self.shell().has_news() {
            tell();
        }
    }

    fn serve(self: &Rc<Host>, request: Request) {
        let done = match request {
            Request::Copy(clipping) => self.native.copy(clipping),
            Request::Paste => self.native.paste(self),
            Request::Select(clipping) => return self.native.select(clipping),
            Request::PastePrimary => return self.native.paste_primary(self),
            Request::ChooseFiles(choice) => return self.native.choose_files(self, choice),
            Request::Launch(target) => self.native.launch(&target),
            Request::Present => return self.handle.bring_to_front_and_focus(),
            Request::Quit => {
                self.native.leave();
                return druid::Application::global().quit();
            }
        };
        if let Err(error) = done {
            self.send(Input::Failed(format!("{error:#}")));
        }
    }
}
