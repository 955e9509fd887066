//! What the window remembers from one run to the next.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Shell;
use super::export::PageChoices;
use super::panels::{Files, Outline, Symbols};

const FILE: &str = "session.ron";
const MAX_RECENT: usize = 12;

/// The steps of zoom, in percent.
const ZOOMS: [u16; 13] = [50, 67, 80, 90, 100, 110, 125, 150, 175, 200, 250, 300, 400];

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Shade {
    System,
    Light,
    Dark,
}

/// Where the user was in a file.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Bookmark {
    pub path: PathBuf,
    pub caret: (usize, usize, usize),
    pub scroll: (usize, f32),
}

#[derive(Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Session {
    /// A bookmark for each tab, and which was in front.
    pub open: Vec<Bookmark>,
    pub active: usize,
    /// The latest first.
    pub recent: Vec<Bookmark>,
    /// The size that the window has when it is not maximized.
    pub size: (f32, f32),
    pub maximized: bool,
    pub zoom: u16,
    pub shade: Shade,
    pub outline: bool,
    pub symbols: bool,
    pub folder: Option<PathBuf>,
    pub files: bool,
    pub spelling: bool,
    pub proofreading: bool,
    /// The dictionaries that the user has chosen, or none for that of the locale.
    pub languages: Option<Vec<String>>,
    pub pages: PageChoices,
    /// What this window last wrote to the file.
    #[serde(skip)]
    written: String,
}

impl Default for Session {
    fn default() -> Session {
        Session {
            open: Vec::new(),
            active: 0,
            recent: Vec::new(),
            size: (1040.0, 760.0),
            maximized: false,
            zoom: 100,
            shade: Shade::System,
            outline: false,
            symbols: false,
            folder: None,
            files: false,
            spelling: true,
            proofreading: false,
            languages: None,
            pages: PageChoices::default(),
            written: String::new(),
        }
    }
}

impl Session {
    /// The last session, if there was one and it can be read.
    pub fn load(folder: &Path) -> Option<Session> {
        let session: Session =
            ron::from_str(&std::fs::read_to_string(folder.join(FILE)).ok()?).ok()?;
        let usable = |side| (100.0..20_000.0).contains(&side);
        (ZOOMS.contains(&session.zoom) && usable(session.size.0) && usable(session.size.1))
            .then_some(session)
    }

    pub fn bookmark(&self, path: &Path) -> Option<&Bookmark> {
        self.open.iter().chain(&self.recent).find(|bookmark| bookmark.path == path)
    }

    pub fn remember(&mut self, bookmark: Bookmark) {
        self.open.retain(|known| known.path != bookmark.path);
        self.recent.retain(|known| known.path != bookmark.path);
        self.recent.insert(0, bookmark);
        self.recent.truncate(MAX_RECENT);
    }

    pub fn step_zoom(&mut self, inwards: bool) {
        let index = ZOOMS.partition_point(|&zoom| zoom < self.zoom);
        self.zoom =
            ZOOMS[if inwards { (index + 1).min(ZOOMS.len() - 1) } else { index.saturating_sub(1) }];
    }
}

impl Shell {
    pub(super) fn save_session(&mut self) {
        let bookmarks = || self.documents.iter().map(|document| document.bookmark());
        for bookmark in bookmarks().flatten().chain(self.documents[self.active].bookmark()) {
            self.session.remember(bookmark);
        }
        self.session.open = bookmarks().flatten().collect();
        self.session.active = bookmarks().take(self.active).flatten().count();
        self.session.symbols = self.panels.shows::<Symbols>();
        self.session.outline = self.panels.shows::<Outline>();
        self.session.files = self.panels.shows::<Files>();
        self.session.folder =
            self.index().map(|it| it.root.clone()).filter(|it| it.to_str().is_some());
        if !self.layout.window.is_empty() && !self.session.maximized {
            self.session.size = (self.layout.window.width(), self.layout.window.height());
        }
        if let (Some(folder), Ok(text)) = (&self.places.state, ron::to_string(&self.session))
            && text != self.session.written
        {
            // None of the user's work is in it, so a failure is not worth an interruption.
            write(folder, &text).ok();
            self.session.written = text;
        }
    }
}

/// Replaces the file in one step, without waiting for the disk as saving a note does.
fn write(folder: &Path, text: &str) -> io::Result<()> {
    super::recovery::create_private(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(text.as_bytes())?;
    file.persist(folder.join(FILE))?;
    Ok(())
}
