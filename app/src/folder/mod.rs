//! A folder of notes as a plain value: its index, searches of it, and changes across its notes.
//!
//! It knows no toolkit, so the window and the command line share it. It keeps nothing on the disk.
//! A path is from the folder's root, with `/` between its parts.

mod grams;
mod index;
mod links;
mod plan;
mod reader;
mod rename;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use index::Index;
pub(crate) use links::{BrokenLink, LinkChecker, find_block, resolve};
pub(crate) use plan::{Edit, Plan};
pub(crate) use reader::{NoteText, Reader};
pub(crate) use rename::{check_name, link_name, plan_move};
pub(crate) use search::{Found, Hit, Mode, Piece, Query};

/// The last part of a path.
pub(crate) fn name_of(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// The folder that a path is in, which is empty for the root.
pub(crate) fn parent_of(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |parts| parts.0)
}

/// The path of `name` in `folder`.
pub(crate) fn child_of(folder: &str, name: &str) -> String {
    if folder.is_empty() { name.into() } else { format!("{folder}/{name}") }
}

/// Whether `path` is `folder` or lies below it.
pub(crate) fn is_within(path: &str, folder: &str) -> bool {
    let rest = path.strip_prefix(folder);
    folder.is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}
