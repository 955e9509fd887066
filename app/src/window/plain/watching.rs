//! Noticing that another program has changed a file.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use crate::shell::Input;
use crate::window::platform::Post;

/// Folders are watched in place of their files, since saving often replaces a file by another.
pub(super) struct Watching {
    watcher: Option<RecommendedWatcher>,
    files: Vec<PathBuf>,
    folders: HashSet<PathBuf>,
    /// The names of the files in small letters, as the system may spell their paths differently.
    names: Arc<Mutex<HashSet<OsString>>>,
}

fn name(path: &Path) -> OsString {
    path.file_name().unwrap_or_default().to_ascii_lowercase()
}

impl Watching {
    pub fn new(post: Post) -> Watching {
        let names = Arc::<Mutex<HashSet<OsString>>>::default();
        let wanted = names.clone();
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            let is_wanted = |path: &PathBuf| wanted.lock().is_ok_and(|it| it.contains(&name(path)));
            if event.is_ok_and(|event| event.need_rescan() || event.paths.iter().any(is_wanted)) {
                post(Input::FileChanged);
            }
        });
        Watching { watcher: watcher.ok(), files: Vec::new(), folders: HashSet::new(), names }
    }

    pub fn follow(&mut self, files: Vec<PathBuf>) {
        let Some(watcher) = self.watcher.as_mut().filter(|_| files != self.files) else { return };
        if let Ok(mut names) = self.names.lock() {
            *names = files.iter().map(|file| name(file)).collect();
        }
        let wanted: HashSet<_> = files.iter().filter_map(|file| file.parent()).collect();
        self.folders
            .retain(|folder| wanted.contains(&**folder) || watcher.unwatch(folder).is_err());
        for folder in wanted {
            if !self.folders.contains(folder)
                && watcher.watch(folder, RecursiveMode::NonRecursive).is_ok()
            {
                self.folders.insert(folder.into());
            }
        }
        self.files = files;
    }
}
