//! Where the program keeps its own files: by the XDG conventions, or else by those of Windows.

use std::path::PathBuf;

fn given(variable: &str) -> Option<PathBuf> {
    std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute())
}

fn folder(variable: &str, on_windows: &str, below_home: &str) -> Option<PathBuf> {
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

/// The folder of what matters only while the program runs. It is the user's alone.
#[cfg(feature = "window")]
pub(crate) fn runtime() -> Option<PathBuf> {
    match cfg!(any(windows, target_os = "macos")) {
        true => Some(state()?.join("running")),
        false => Some(given("XDG_RUNTIME_DIR")?.join("radicand")),
    }
}

/// The folders that may hold Hunspell dictionaries, the user's own first.
#[cfg(feature = "window")]
pub(crate) fn dictionaries() -> Vec<PathBuf> {
    let listed = std::env::var_os("DICPATH").unwrap_or_default();
    let home = std::env::home_dir().unwrap_or_default();
    let own = [".local/share/hunspell", "Library/Spelling"].map(|below| home.join(below));
    let system = ["/usr/local/share/hunspell", "/usr/share/hunspell", "/usr/share/myspell"];
    let office = given("ProgramFiles").map(|it| it.join("LibreOffice/share/extensions/dict-en"));
    let folders = settings().map(|settings| settings.join("dictionaries")).into_iter();
    let folders = folders.chain(std::env::split_paths(&listed)).chain(own);
    folders.chain(system.map(PathBuf::from)).chain(office).filter(|it| it.is_absolute()).collect()
}
