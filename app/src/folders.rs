//! Where the program keeps its own files: by the XDG conventions, or else by those of Windows.

use std::path::PathBuf;

fn folder(variable: &str, on_windows: &str, below_home: &str) -> Option<PathBuf> {
    let given = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let usual = || match cfg!(windows) {
        true => given(on_windows),
        false => Some(std::env::home_dir()?.join(below_home)),
    };
    Some(given(variable).or_else(usual)?.join("radicand"))
}

/// The folder of what the user edits: settings and declared kinds.
pub(crate) fn settings() -> Option<PathBuf> {
    folder("XDG_CONFIG_HOME", "APPDATA", ".config")
}

/// The folder of what the program remembers: the session, drafts of unsaved work, and history.
pub(crate) fn state() -> Option<PathBuf> {
    folder("XDG_STATE_HOME", "LOCALAPPDATA", ".local/state")
}
