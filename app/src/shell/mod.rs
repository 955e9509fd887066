//! The application without its toolkit: input goes in, and pixels and requests come out.
//!
//! The shell holds the open notes and draws the chrome around them. It reads and writes files, but
//! leaves the clipboard, the menu bar and file dialogs to the window. Distances are logical pixels.

mod access;
mod action;
mod canvas;
mod chrome;
mod closing;
mod commands;
mod digest;
mod document;
mod effects;
mod encodings;
mod export;
mod field;
mod focus;
mod folder;
mod history;
mod inset;
mod keyboard;
mod links;
mod menus;
mod opening;
mod panel;
mod panels;
mod pictures;
mod pointer;
mod preferences;
mod proofreading;
mod recovery;
mod reference;
mod saving;
mod session;
mod spelling;
mod startup;
#[cfg(test)]
mod tests;
mod timers;
mod workers;

use std::path::PathBuf;
use std::time::Instant;

pub(crate) use access::Voice;
#[cfg(not(any(windows, target_os = "macos")))]
pub(crate) use access::WINDOW;
use action::Action;
use canvas::Canvas;
use chrome::{Colors, Layout, Tree};
use document::Document;
pub(crate) use menus::MenuEntry;
pub(crate) use pointer::{Button, Cursor};
use radicand_icons::editor::{Clipping, Command, Editor, Key, Modifiers};
use radicand_model::Registry;
use radicand_views::Point;
pub(crate) use reference::default_reference;
use session::Session;
pub(crate) use startup::{Launches, Places, Startup};
use timers::{Timer, Timers};

use crate::settings::Settings;
use crate::{cause, panics};

/// Something that happened in the window.
pub(crate) enum Input {
    /// A key, with the character that the same key has on a US keyboard.
    Key(Key, Option<char>),
    Text(String),
    Preedit(String),
    Paste(Box<Clipping>),
    /// The clipboard holds no text, but this PNG file.
    PastePicture(Vec<u8>),
    /// Files that were dragged to the window.
    Dropped(Vec<PathBuf>),
    Press {
        at: Point,
        button: Button,
        clicks: u8,
        modifiers: Modifiers,
    },
    Move(Point),
    Release(Point),
    Leave,
    Wheel {
        at: Point,
        delta: Point,
        modifiers: Modifiers,
    },
    Focus(bool),
    Maximized(bool),
    /// Whether the desktop's theme is now a dark one.
    SystemDark(bool),
    /// The size in device pixels, and how many of those make a logical pixel.
    Resize {
        width: u32,
        height: u32,
        scale: f32,
    },
    /// A command's name and argument.
    Command(String, String),
    /// The answer to [`Request::ChooseFiles`], which is empty if the user cancelled.
    Chosen(Vec<PathBuf>),
    /// One of the [watched](Shell::watched) files may have changed.
    FileChanged,
    /// What a screen reader does for its user.
    Assist(accesskit::ActionRequest),
    /// Why a request could not be met.
    Failed(String),
    /// The [deadline](Shell::deadline) has come, or the waker was called.
    Wake(Instant),
}

/// Something that only the window can do.
pub(crate) enum Request {
    Copy(Clipping),
    Paste,
    /// Offer this as the primary selection, which the middle button pastes.
    Select(Clipping),
    PastePrimary,
    ChooseFiles(FileChoice),
    /// Open this address or absolute path in the user's program for it.
    Launch(String),
    /// Bring the window to the front.
    Present,
    Quit,
}

pub(crate) struct FileChoice {
    pub title: String,
    pub folder: Option<PathBuf>,
    /// The name to suggest for a file to write, or none to choose files to read.
    pub name: Option<String>,
    /// With none, a folder is to be chosen.
    pub extensions: Vec<String>,
}

impl FileChoice {
    pub fn wants_folder(&self) -> bool {
        self.extensions.is_empty()
    }
}

struct Message {
    text: String,
    is_error: bool,
    /// Whether a screen reader has been told.
    is_heard: bool,
}

/// The rest of something that waits for the user or for a worker.
type Continuation<T> = Box<dyn FnOnce(&mut Shell, T)>;

pub(crate) struct Shell {
    /// The registry before the settings are applied to it.
    stock: Registry,
    registry: Registry,
    places: Places,
    settings: Settings,
    /// The fingerprint of the files that they came from.
    settings_print: u64,
    session: Session,
    system_is_dark: bool,
    /// Never empty.
    documents: Vec<Document>,
    active: usize,
    folder: Option<folder::Folder>,
    history: history::History,
    spelling: spelling::Spelling,
    proofreading: proofreading::Proofreading,
    recovery: recovery::Recovery,
    workers: workers::Workers,
    timers: Timers,
    requests: Vec<Request>,
    choosing: Option<Continuation<Vec<PathBuf>>>,
    export: Option<export::Progress>,
    /// Whether a job has run for long enough to be told of.
    is_waiting: bool,

    panels: panel::Panels,
    message: Option<Message>,
    keyboard: keyboard::Keyboard,
    pointer: pointer::Pointer,

    colors: Colors,
    layout: Layout,
    tree: Tree,
    canvas: Canvas,
    access: access::Access,
}

impl Shell {
    /// Acts on one input. A panic costs that input and nothing else.
    pub fn handle(&mut self, input: Input) {
        let acted = panics::contain(|| {
            self.dispatch(input);
            self.serve_editors();
        });
        if let Err(error) = acted {
            self.fail(error);
        }
        if let Err(error) = panics::contain(|| self.refresh()) {
            self.fail(error);
        }
    }

    fn dispatch(&mut self, input: Input) {
        if matches!(
            input,
            Input::Key(..) | Input::Text(_) | Input::Press { .. } | Input::Command(..)
        ) {
            self.message = None;
            self.pointer.hide_tooltip();
            self.restart_blinking();
        }
        if !matches!(input, Input::Move(_) | Input::Leave | Input::Wake(_) | Input::FileChanged) {
            self.timers.restart(Timer::Session);
        }
        match input {
            Input::Key(key, physical) => self.key(key, physical),
            Input::Text(text) => self.text(&text),
            Input::Preedit(text) => self.preedit(text),
            Input::Paste(clipping) => self.paste(&clipping),
            Input::PastePicture(png) if self.note_has_keyboard() => {
                let pasted = self.paste_picture(&png);
                self.report(pasted);
            }
            Input::Dropped(paths) if !self.has_overlay() => {
                let taken = self.take_dropped(&paths);
                self.report(taken);
            }
            Input::PastePicture(_) | Input::Dropped(_) => {}
            Input::Press { at, button, clicks, modifiers } => {
                self.press(at, button, clicks, modifiers)
            }
            Input::Move(at) => self.move_pointer(at),
            Input::Release(at) => self.release(at),
            Input::Leave => self.leave(),
            Input::Wheel { at, delta, modifiers } => self.wheel(at, delta, modifiers),
            Input::Focus(focused) => self.set_focus(focused),
            Input::Maximized(maximized) => self.session.maximized = maximized,
            Input::SystemDark(dark) => {
                self.system_is_dark = dark;
                self.set_shade(self.session.shade);
            }
            Input::Resize { width, height, scale } => self.resize(width, height, scale),
            Input::Command(name, argument) => self.run_from_menu(&name, &argument),
            Input::Chosen(paths) => {
                if let Some(resume) = self.choosing.take().filter(|_| !paths.is_empty()) {
                    resume(self, paths);
                }
            }
            Input::FileChanged => self.timers.start(Timer::CheckFiles),
            Input::Assist(request) => self.assist(request),
            Input::Failed(cause) => self.fail(cause),
            Input::Wake(now) => {
                self.collect_results();
                self.fire_timers(now);
            }
        }
    }

    /// What the window is to do now.
    pub fn take_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }

    /// The window's title.
    pub fn title(&self) -> String {
        format!("{} - Radicand", self.document().title())
    }

    fn document(&self) -> &Document {
        &self.documents[self.active]
    }

    fn document_mut(&mut self) -> &mut Document {
        &mut self.documents[self.active]
    }

    fn editor(&self) -> &Editor {
        &self.document().editor
    }

    fn editor_mut(&mut self) -> &mut Editor {
        &mut self.document_mut().editor
    }

    fn index_of(&self, id: document::Id) -> Option<usize> {
        self.documents.iter().position(|document| document.id == id)
    }

    fn command(&self, name: &str) -> Option<&Command> {
        self.registry.get(name)
    }

    fn say(&mut self, text: impl Into<String>) {
        self.message = Some(Message { text: text.into(), is_error: false, is_heard: false });
    }

    fn fail(&mut self, error: impl std::fmt::Display) {
        self.message = Some(Message { text: cause(error), is_error: true, is_heard: false });
    }

    fn report(&mut self, outcome: anyhow::Result<()>) {
        outcome.unwrap_or_else(|error| self.fail(error));
    }

    fn choose_files(
        &mut self,
        choice: FileChoice,
        resume: impl FnOnce(&mut Shell, Vec<PathBuf>) + 'static,
    ) {
        if self.choosing.is_none() {
            self.choosing = Some(Box::new(resume));
            self.requests.push(Request::ChooseFiles(choice));
        }
    }
}
