//! Where the program keeps its own files, by the XDG conventions.

use std::path::PathBuf;

fn folder(variable: &str, below_home: &str) -> Option<PathBuf> {
    let given = std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(given.or_else(|| Some(std::env::home_dir()?.join(below_home)))?.join("radicand"))
}

/// The folder of what the user edits: settings and declared kinds.
pub(crate) fn settings() -> Option<PathBuf> {
    folder("XDG_CONFIG_HOME", ".config")
}

/// The folder of what the window remembers: the session, and drafts of unsaved work.
#[cfg(feature = "window")]
pub(crate) fn state() -> Option<PathBuf> {
    folder("XDG_STATE_HOME", ".local/state")
}
