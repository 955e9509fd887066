//! The open folder of notes: its index, which another thread keeps up, and changes to its files.

mod changes;
mod embeds;
mod indexer;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
pub(super) use embeds::Embeds;
use indexer::Indexer;
use radicand_converters::notes::{self, is_note, note_stem};

use radicand_model::Registry;

use super::document::{file_name, shortened};
use super::panels::{Files, Picker, Question};
use super::{FileChoice, Shell};
use crate::folder::{Index, Plan};

pub(super) struct Folder {
    pub index: Arc<Index>,
    /// Whether the notes have been read. Before that, the index has at most their paths.
    pub is_read: bool,
    indexer: Indexer,
    /// The plan that takes back the last change across notes.
    undo: Option<Plan>,
}

/// Tells a panel when the index is another than the one that it last looked at.
#[derive(Default)]
pub(super) struct IndexWatch(std::sync::Weak<Index>);

impl IndexWatch {
    pub fn has_changed(&mut self, index: &Arc<Index>) -> bool {
        let seen = std::mem::replace(&mut self.0, Arc::downgrade(index));
        !seen.ptr_eq(&self.0)
    }
}

/// Has the notes in `root` find what they embed from there, though no notes tool has marked it.
pub(super) fn set_root(registry: &mut Registry, root: &Path) {
    registry.add("root", root.to_owned());
}

/// An absolute path without `..`, so that its last part is the folder's name.
pub(super) fn without_detours(root: &Path) -> PathBuf {
    let real = root.iter().any(|part| part == "..").then(|| root.canonicalize().ok());
    real.flatten().unwrap_or(root.into())
}

/// The note that a folder opens on: its index or read-me, or else the first at its top.
pub(super) fn first_note(root: &Path) -> Option<PathBuf> {
    let names = std::fs::read_dir(root).ok()?.flatten().flat_map(|it| it.file_name().into_string());
    let notes = names.filter(|name| is_note(name) && !notes::Listing::hides(name));
    let rank = |name: &String| {
        let is_it = |first: &str| note_stem(name).eq_ignore_ascii_case(first);
        (!is_it("index"), !is_it("readme"), name.clone())
    };
    notes.min_by_key(rank).map(|name| root.join(name)).filter(|path| path.is_file())
}

impl Shell {
    pub(super) fn index(&self) -> Option<&Arc<Index>> {
        self.folder.as_ref().map(|folder| &folder.index)
    }

    /// The path in the open folder of the note in front.
    pub(super) fn path_in_folder(&self) -> Option<String> {
        self.index()?.path_of(self.document().path.as_ref()?)
    }

    /// Starts on a folder, in the place of any other.
    pub(super) fn start_indexing(&mut self, root: &Path) {
        if self.index().is_some_and(|index| index.root == root) {
            return;
        }
        match Indexer::start(root, &self.registry, self.workers.post.clone()) {
            Ok(indexer) => {
                let index = Arc::new(Index::empty(root));
                [&mut self.stock, &mut self.registry].into_iter().for_each(|it| set_root(it, root));
                self.folder = Some(Folder { index, is_read: false, indexer, undo: None });
            }
            Err(error) => self.fail(format!("cannot start a thread: {error}")),
        }
    }

    pub(super) fn open_folder(&mut self, root: &Path) {
        let root = &without_detours(root);
        self.start_indexing(root);
        if self.path_in_folder().is_none() {
            first_note(root).into_iter().for_each(|note| self.open(&note));
        }
        self.panels.show(Files::default);
    }

    pub(super) fn choose_folder(&mut self) {
        let (title, folder) = ("Open Folder".into(), self.likely_folder());
        let choice = FileChoice { title, folder, name: None, extensions: Vec::new() };
        self.choose_files(choice, |shell, paths| shell.open(&paths[0]));
    }

    pub(super) fn close_folder(&mut self) {
        self.folder = None;
        self.close_folder_panels();
    }

    /// Opens the folder that the note is in, unless a folder is open.
    pub(super) fn need_folder(&mut self) -> Result<()> {
        if self.folder.is_none() {
            let folder =
                self.document().folder().context("Open a folder, or save the note in one")?;
            self.start_indexing(&notes::folder_root(folder));
        }
        Ok(())
    }

    /// Does what needs a folder, or says why there is none.
    pub(super) fn in_folder(&mut self, work: impl FnOnce(&mut Shell)) {
        match self.need_folder() {
            Ok(()) => work(self),
            Err(error) => self.fail(error),
        }
    }

    /// Looks for changes that no watch has told of, as on a network drive.
    pub(super) fn recheck_folder(&self) {
        self.folder.iter().for_each(|folder| folder.indexer.refresh(""));
    }

    fn take_index(&mut self, index: Index, is_read: bool) {
        let Some(folder) = self.folder.as_mut().filter(|it| it.index.root == index.root) else {
            return;
        };
        let is_new = |message: &&String| !folder.index.passed_over.contains(*message);
        let new: Vec<_> = index.passed_over.iter().filter(is_new).cloned().collect();
        (folder.index, folder.is_read) = (Arc::new(index), is_read);
        match &new[..] {
            [] => {}
            [only] => self.say(format!("Passed over {only}")),
            [first, rest @ ..] => self.say(format!("Passed over {first}, and {} more", rest.len())),
        }
        self.with_panel(Picker::follow_index);
        if is_read {
            self.seek_missing_embeds();
        }
    }

    pub(super) fn list_passed_over(&mut self) {
        let Some(index) = self.index() else { return };
        let title = format!("Passed over in {}", file_name(&index.root));
        let detail = Vec::from_iter(index.passed_over.iter().map(String::as_str)).join("\n");
        self.ask(Question::new(title, detail).or("OK"));
    }

    fn fail_to_list(&mut self, root: &Path, error: std::io::Error) {
        if self.index().is_some_and(|index| index.root == root) {
            self.close_folder();
            let detail = format!("{}: {}", shortened(root), crate::cause(error));
            self.ask(Question::new(format!("Cannot open {}", file_name(root)), detail).or("OK"));
        }
    }
}
