//! Finding Maxima's program.

use std::env;
use std::path::{Path, PathBuf};

/// What may follow a program's name. On Windows the name alone is a script for another system.
const ENDINGS: &[&str] = if cfg!(windows) { &["bat", "cmd", "exe"] } else { &[] };

/// The program at this path, or with this name in one of the usual folders.
pub(super) fn find(wanted: &Path) -> Option<PathBuf> {
    if wanted.components().count() != 1 {
        return runnable(&std::path::absolute(wanted).ok()?);
    }
    let path = env::var_os("PATH").unwrap_or_default();
    let folders = env::split_paths(&path).chain(installations());
    folders.filter(|folder| folder.is_absolute()).find_map(|folder| runnable(&folder.join(wanted)))
}

fn runnable(program: &Path) -> Option<PathBuf> {
    let with_endings = ENDINGS.iter().map(|ending| program.with_added_extension(ending));
    with_endings.chain([program.into()]).find(|program| program.is_file())
}

/// Where Maxima's installer for Windows puts each version, the newest first. It leaves `PATH` alone.
fn installations() -> Vec<PathBuf> {
    let drive = env::var("SystemDrive").map(|drive| PathBuf::from(drive + "\\"));
    let roots = [drive, env::var("ProgramFiles").map(PathBuf::from)].into_iter().flatten();
    let entries = roots.filter(|_| cfg!(windows)).flat_map(std::fs::read_dir).flatten().flatten();
    let is_maxima = |name: &str| name.to_lowercase().starts_with("maxima-");
    let mut found: Vec<_> =
        entries.filter(|entry| entry.file_name().to_str().is_some_and(is_maxima)).collect();
    found.sort_by_key(|entry| std::cmp::Reverse(entry.file_name().to_ascii_lowercase()));
    found.iter().map(|entry| entry.path().join("bin")).collect()
}
