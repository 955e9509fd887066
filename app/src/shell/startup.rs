//! Starting: the notes are read on another thread while the toolkit starts.

use std::path::PathBuf;
use std::thread::JoinHandle;

use anyhow::Result;
use radicand_icons::note::Note;
use radicand_model::Registry;
use radicand_views::Rect;

use super::chrome::{Colors, Layout};
use super::folder::{first_note, set_root, without_detours};
use super::opening::{Loaded, is_yet_to_be_made, load};
use super::recovery::Recovery;
use super::session::Session;
use super::workers::{Waker, Workers};
use super::{Shell, panels, preferences};
use crate::STACK_SIZE;
use crate::panics;
use crate::settings::Settings;

/// The program's own folders. Without one, nothing of that kind is read or kept.
#[derive(Clone)]
pub(crate) struct Places {
    pub settings: Option<PathBuf>,
    pub state: Option<PathBuf>,
    pub dictionaries: Vec<PathBuf>,
}

/// Starts to pass on the paths of later launches, to the function that it is given.
pub(crate) type Launches = Box<dyn FnOnce(Box<dyn Fn(Vec<PathBuf>) + Send>)>;

/// A shell whose notes are being read.
pub(crate) struct Startup {
    stock: Registry,
    places: Places,
    session: Session,
    is_first: bool,
    /// The index of the note that is to be in front.
    active: usize,
    reading: JoinHandle<Read>,
    launches: Option<Launches>,
}

struct Read {
    configured: (Registry, Settings, Vec<String>),
    /// Each file, with nothing if it does not exist yet.
    notes: Vec<(PathBuf, Option<Result<Loaded>>)>,
}

impl Startup {
    /// Starts on `paths`, or if there are none on the notes of the last session.
    pub fn begin(mut stock: Registry, places: Places, paths: &[PathBuf]) -> Result<Startup> {
        let session = places.state.as_deref().and_then(Session::load);
        let (is_first, mut session) = (session.is_none(), session.unwrap_or_default());
        let mut paths = paths.iter().map(std::path::absolute).collect::<Result<Vec<_>, _>>()?;
        let (is_bare, last_open) =
            (paths.is_empty(), session.open.iter().map(|it| it.path.clone()));
        let last_open = last_open.filter(|path| path.exists());
        let mut active = 0;
        if is_bare {
            paths.extend(last_open);
            active = session.active;
            session.folder.take_if(|folder| !folder.is_dir());
        } else if let Some(root) = paths.extract_if(.., |path| path.is_dir()).last() {
            let root = without_detours(&root);
            if paths.is_empty() {
                paths.extend(last_open.filter(|path| path.starts_with(&root)));
                let front = session.open.get(session.active).map(|open| &open.path);
                active = paths.iter().position(|path| Some(path) == front).unwrap_or(0);
            }
            if paths.is_empty() {
                paths.extend(first_note(&root));
            }
            (session.folder, session.files) = (Some(root), true);
        } else {
            session.folder = None;
        }
        session.folder.iter().for_each(|root| set_root(&mut stock, root));
        let (registry, folders) = (stock.clone(), places.clone());
        let reading = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(move || {
            let configured = preferences::configure(&registry, &folders);
            let read = |path: PathBuf| {
                let loaded = (!is_yet_to_be_made(&path)).then(|| load(&path, &configured.0));
                (path, loaded)
            };
            let notes = paths.into_iter().map(read).collect();
            Read { configured, notes }
        })?;
        Ok(Startup { stock, places, session, is_first, active, reading, launches: None })
    }

    pub fn hearing(self, launches: Option<Launches>) -> Startup {
        Startup { launches, ..self }
    }

    /// The size that the window had last, without its menu bar.
    pub fn size(&self) -> (f32, f32) {
        self.session.size
    }

    pub fn is_maximized(&self) -> bool {
        self.session.maximized
    }

    pub fn finish(self, waker: Waker, system_is_dark: bool) -> Shell {
        let Startup { stock, places, session, is_first, active, reading, launches } = self;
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
            folder: None,
            history: Default::default(),
            spelling: Default::default(),
            proofreading: Default::default(),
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
            access: Default::default(),
        };
        shell.settings_print = shell.settings_fingerprint();
        shell.set_shade(shell.session.shade);
        if shell.session.outline {
            shell.panels.show(panels::Outline::default);
        }
        if let Some(root) = shell.session.folder.clone() {
            shell.start_indexing(&root);
            if shell.session.files {
                shell.panels.show(panels::Files::default);
            }
        }
        let (width, height) = shell.session.size;
        shell.layout = Layout::new(&shell, Rect::sized(0.0, 0.0, width, height));
        if is_first && notes.is_empty() && shell.session.folder.is_none() {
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
        shell.timers.start(super::Timer::Spelling);
        if let Some(listen) = launches {
            let post = shell.workers.post.clone();
            listen(Box::new(move |paths| post.send(|shell| shell.take_launch(paths))));
        }
        shell
    }
}
