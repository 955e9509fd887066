//! Starting: the notes are read on another thread while the toolkit starts.

use std::path::PathBuf;
use std::thread::JoinHandle;

use anyhow::Result;
use radicand_icons::note::Note;
use radicand_model::Registry;
use radicand_views::Rect;

use super::chrome::{Colors, Layout};
use super::opening::{Loaded, is_foreign, load};
use super::recovery::Recovery;
use super::session::Session;
use super::workers::{STACK_SIZE, Waker, Workers};
use super::{Shell, panels, preferences};
use crate::panics;
use crate::settings::Settings;

/// The program's own folders. Without one, nothing of that kind is read or kept.
#[derive(Clone)]
pub(crate) struct Places {
    pub settings: Option<PathBuf>,
    pub state: Option<PathBuf>,
}

/// A shell whose notes are being read.
pub(crate) struct Startup {
    stock: Registry,
    places: Places,
    session: Session,
    is_first: bool,
    /// The index of the note that is to be in front.
    active: usize,
    reading: JoinHandle<Read>,
}

struct Read {
    configured: (Registry, Settings, Vec<String>),
    /// Each file, with nothing if it does not exist yet.
    notes: Vec<(PathBuf, Option<Result<Loaded>>)>,
}

impl Startup {
    /// Starts on `paths`, or if there are none on the notes of the last session.
    pub fn begin(stock: Registry, places: Places, paths: &[PathBuf]) -> Result<Startup> {
        let session = places.state.as_deref().and_then(Session::load);
        let (is_first, session) = (session.is_none(), session.unwrap_or_default());
        let mut paths = paths.iter().map(std::path::absolute).collect::<Result<Vec<_>, _>>()?;
        let active = if paths.is_empty() { session.active } else { 0 };
        if paths.is_empty() {
            paths.extend(
                session.open.iter().map(|open| open.path.clone()).filter(|path| path.exists()),
            );
        }
        let (registry, folders) = (stock.clone(), places.clone());
        let reading = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(move || {
            let configured = preferences::configure(&registry, &folders);
            let read = |path: PathBuf| {
                // Saving a new note under a name such as `a.pdf` would not keep it.
                let is_new = matches!(path.try_exists(), Ok(false)) && !is_foreign(&path);
                let loaded = (!is_new).then(|| load(&path, &configured.0));
                (path, loaded)
            };
            let notes = paths.into_iter().map(read).collect();
            Read { configured, notes }
        })?;
        Ok(Startup { stock, places, session, is_first, active, reading })
    }

    /// The size that the window had last, without its menu bar.
    pub fn size(&self) -> (f32, f32) {
        self.session.size
    }

    pub fn is_maximized(&self) -> bool {
        self.session.maximized
    }

    pub fn finish(self, waker: Waker, system_is_dark: bool) -> Shell {
        let Startup { stock, places, session, is_first, active, reading } = self;
        let read = reading.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        let Read { configured: (registry, settings, messages), notes } = read;
        let workers = Workers::new(waker);
        let recovery =
            places.state.as_ref().map(|state| Recovery::new(state, workers.post.clone()));
        let mut shell = Shell {
            colors: Colors::new(&settings.light),
            stock,
            registry,
            places,
            settings,
            settings_print: 0,
            session,
            system_is_dark,
            documents: Vec::new(),
            active: 0,
            recovery: recovery.unwrap_or_default(),
            workers,
            timers: Default::default(),
            requests: Vec::new(),
            choosing: None,
            export: None,
            is_waiting: false,
            panels: panels::permanent(),
            message: None,
            keyboard: Default::default(),
            pointer: Default::default(),
            layout: Default::default(),
            tree: Default::default(),
            canvas: Default::default(),
        };
        shell.settings_print = shell.settings_fingerprint();
        shell.set_shade(shell.session.shade);
        if shell.session.outline {
            shell.panels.show(panels::Outline::default);
        }
        let (width, height) = shell.session.size;
        shell.layout = Layout::new(&shell, Rect::sized(0.0, 0.0, width, height));
        if is_first && notes.is_empty() {
            shell.open_tour();
        }
        for (path, loaded) in notes {
            match loaded {
                _ if shell.tab_of(&path).is_some() => {}
                // A panic here would otherwise come back at every start, with the session.
                Some(loaded) => {
                    let added = panics::contain(|| shell.add_loaded(loaded, path));
                    shell.report(added);
                }
                None => shell.add_document(Note::new([]), "").set_file(path, None),
            }
        }
        match shell.documents.len() {
            0 => shell.new_note(),
            count => shell.activate(active.min(count - 1)),
        }
        if shell.session.symbols {
            shell.show_symbols();
        }
        messages.first().into_iter().for_each(|message| shell.fail(message));
        shell.timers.start(super::Timer::Session);
        shell
    }
}
