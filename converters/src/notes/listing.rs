//! Finding the files of a folder of notes.

use std::fs::{self, DirEntry};
use std::io;
use std::path::{Path, PathBuf};

/// How many files and folders are listed at most.
const MAX_ENTRIES: usize = 200_000;

/// What marks the root of a vault, a book or a site.
const ROOT_MARKS: [&str; 6] =
    [".obsidian", "_config.yml", "myst.yml", "_quarto.yml", "_bookdown.yml", "mkdocs.yml"];

/// The root of the notes in `folder`: the nearest folder at or above it that a notes tool has
/// marked as its own, or else the repository's root, or else `folder`. A mark outside the
/// repository does not count.
pub fn folder_root(folder: &Path) -> PathBuf {
    let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.into());
    let is_root =
        |folder: &&Path| ROOT_MARKS.iter().chain(&[".git"]).any(|mark| folder.join(mark).exists());
    folder.ancestors().find(is_root).unwrap_or(&folder).into()
}

/// What a folder holds at any depth, but for what is [hidden](Listing::hides). Paths are from the
/// folder, with `/` between their parts, and sorted.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Listing {
    /// The files.
    pub files: Vec<String>,
    /// The folders.
    pub folders: Vec<String>,
    /// What was passed over, each as `path: cause`.
    pub passed_over: Vec<String>,
}

impl Listing {
    /// Lists `root`. A symbolic link is followed unless it leads to a folder that is listed anyway.
    pub fn of(root: &Path) -> io::Result<Listing> {
        Listing::below(root, "")
    }

    /// Lists one folder of `root`, with paths from `root`.
    pub fn below(root: &Path, folder: &str) -> io::Result<Listing> {
        let entered = vec![root.canonicalize()?];
        let mut walk = Walk { root, entered, pending: Vec::new(), listing: Listing::default() };
        walk.folder(folder)?;
        while let Some(folder) = walk.pending.pop() {
            if walk.listing.files.len() + walk.listing.folders.len() > MAX_ENTRIES {
                let cause = format!("only the first {MAX_ENTRIES} files and folders are read");
                walk.pass_over(&folder, cause);
                break;
            }
            if let Err(error) = walk.folder(&folder) {
                walk.pass_over(&folder, error.kind());
            }
            walk.listing.folders.push(folder);
        }
        let Listing { files, folders, passed_over } = &mut walk.listing;
        [files, folders, passed_over].into_iter().for_each(|list| list.sort_unstable());
        Ok(walk.listing)
    }

    /// Whether a file or folder of this name belongs to a tool, and not to the notes.
    pub fn hides(name: &str) -> bool {
        name.starts_with('.') || matches!(name, "node_modules" | "__pycache__" | "_site" | "_build")
    }
}

struct Walk<'a> {
    root: &'a Path,
    /// The real paths of the root and of each folder that a link has led to.
    entered: Vec<PathBuf>,
    pending: Vec<String>,
    listing: Listing,
}

impl Walk<'_> {
    fn folder(&mut self, folder: &str) -> io::Result<()> {
        for entry in fs::read_dir(self.root.join(folder))? {
            let entry = entry?;
            let name = entry.file_name();
            let shown = name.to_string_lossy();
            let path = [folder, if folder.is_empty() { "" } else { "/" }, &shown].concat();
            if Listing::hides(&shown) {
                continue;
            } else if name.to_str().is_none() {
                self.pass_over(&path, "its name is not Unicode");
            } else if let Err((path, cause)) = self.entry(&entry, path) {
                self.pass_over(&path, cause);
            }
        }
        Ok(())
    }

    fn entry(&mut self, entry: &DirEntry, path: String) -> Result<(), (String, &'static str)> {
        let Ok(mut kind) = entry.file_type() else { return Err((path, "it cannot be read")) };
        if kind.is_symlink() {
            let target = entry.path().canonicalize().and_then(|real| Ok((real.metadata()?, real)));
            let Ok((metadata, real)) = target else {
                return Err((path, "the link leads nowhere, or in a loop"));
            };
            kind = metadata.file_type();
            if kind.is_dir() {
                let overlaps =
                    |known: &PathBuf| known.starts_with(&real) || real.starts_with(known);
                if self.entered.iter().any(overlaps) {
                    return Err((path, "the link loops back to a folder that is read already"));
                }
                self.entered.push(real);
            }
        }
        // Reading a pipe or a device might never end.
        if kind.is_dir() {
            self.pending.push(path);
        } else if kind.is_file() {
            self.listing.files.push(path);
        }
        Ok(())
    }

    fn pass_over(&mut self, path: &str, cause: impl std::fmt::Display) {
        self.listing.passed_over.push(format!("{path}: {cause}"));
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn links_are_followed_unless_they_loop() {
        let home = tempfile::tempdir().unwrap();
        let path = |name: &str| home.path().join(name);
        for file in ["notes/a/one.md", "notes/.trash/old.md", "other/two.md"] {
            fs::create_dir_all(path(file).parent().unwrap()).unwrap();
            fs::write(path(file), "").unwrap();
        }
        for (target, link) in [("..", "a/up"), ("../other", "more"), ("self.md", "self.md")] {
            symlink(target, path("notes").join(link)).unwrap();
        }
        let listing = Listing::of(&path("notes")).unwrap();
        assert_eq!(listing.files, ["a/one.md", "more/two.md"]);
        assert_eq!(listing.passed_over.len(), 2);
        assert!(listing.passed_over.iter().all(|message| message.contains("loop")));
    }
}
