//! What is known of each file of a folder.
//!
//! The index holds no note's text. It holds what the window lists, and enough of the text and the
//! formulas to tell which few notes a search must read.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::Metadata;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::SystemTime;

use radicand_converters::notes::{Listing, Survey, Targets, is_note};
use radicand_model::Registry;

use super::grams::Grams;
use super::reader::{Reader, may_set_macros};
use super::{is_within, name_of, parent_of, search};
use crate::panics;
use crate::parallel::in_parallel;

/// A list of short texts in one allocation.
#[derive(Default)]
pub(crate) struct Lines(Box<str>);

impl Lines {
    fn of<Text: AsRef<str>>(texts: impl IntoIterator<Item = Text>) -> Lines {
        let mut joined = String::new();
        texts.into_iter().for_each(|text| joined.extend([text.as_ref(), "\n"]));
        Lines(joined.into())
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.split_terminator('\n')
    }
}

/// A file's size and time, by which a change shows without reading it.
#[derive(Clone, Copy, PartialEq)]
struct Stamp(u64, Option<SystemTime>);

impl Stamp {
    fn of(metadata: &Metadata) -> Stamp {
        Stamp(metadata.len(), metadata.modified().ok())
    }
}

/// What a note that has been read holds.
pub(crate) struct Entry {
    stamp: Stamp,
    pub title: Box<str>,
    pub aliases: Lines,
    pub headings: Lines,
    pub tags: Lines,
    /// The addresses of its links, each once: those in Markdown's form, and the wiki links.
    links: [Lines; 2],
    pub(super) grams: Grams,
    /// The skeleton of each formula, on a line of its own.
    pub(super) skeletons: Box<str>,
    /// A value for each side of each formula, once a search by value has asked for them.
    pub(super) values: OnceLock<Box<[f32]>>,
}

impl Entry {
    fn read(reader: &mut Reader, root: &Path, path: &str) -> anyhow::Result<Entry> {
        // Taken first, so that a write during the reading shows as a change.
        let stamp = Stamp::of(&root.join(path).metadata()?);
        let text = reader.text(path)?.text;
        let survey = Survey::of(&text);
        let links = [false, true].map(|wiki| {
            let links =
                survey.links.iter().filter(|link| link.wiki == wiki && !link.address.is_empty());
            Lines::of(links.map(|link| &text[link.address.clone()]).collect::<BTreeSet<_>>())
        });
        Ok(Entry {
            stamp,
            title: survey.title.unwrap_or_default().into(),
            aliases: Lines::of(&survey.aliases),
            headings: Lines::of(&survey.headings),
            tags: Lines::of(survey.tags.iter().collect::<BTreeSet<_>>()),
            links,
            grams: Grams::of(&text),
            skeletons: search::skeletons_of(reader, path, &text, &survey.formulas).into(),
            values: OnceLock::new(),
        })
    }

    /// Each address that it links to, and whether as a wiki link.
    pub fn links(&self) -> impl Iterator<Item = (&str, bool)> {
        let [plain, wiki] = &self.links;
        plain.iter().map(|link| (link, false)).chain(wiki.iter().map(|link| (link, true)))
    }
}

/// A clone is cheap beside the reading, since the entries are shared.
#[derive(Clone, Default)]
pub(crate) struct Index {
    pub root: PathBuf,
    /// Every file, with its entry if it is a note that has been read.
    files: BTreeMap<Arc<str>, Option<Arc<Entry>>>,
    folders: BTreeSet<Arc<str>>,
    targets: Targets,
    /// What could not be listed or read, each as `path: cause`.
    pub passed_over: BTreeSet<String>,
}

impl Index {
    /// An index of `root` that knows no file yet.
    pub fn empty(root: &Path) -> Index {
        Index { root: root.into(), ..Index::default() }
    }

    /// The files of `root`, none of which has been read yet.
    pub fn list(root: &Path) -> io::Result<Index> {
        let mut index = Index::empty(root);
        index.add(Listing::of(root)?);
        Ok(index)
    }

    fn add(&mut self, listing: Listing) {
        listing.files.iter().for_each(|path| self.add_file(path));
        self.folders.extend(listing.folders.into_iter().map(Arc::from));
        self.passed_over.extend(listing.passed_over);
    }

    fn add_file(&mut self, path: &str) {
        if !self.files.contains_key(path) {
            let path = Arc::<str>::from(path);
            self.targets.insert(path.clone());
            self.files.insert(path, None);
        }
    }

    /// Reads the notes that have not been read.
    pub fn read_notes(&mut self, registry: &Registry, threads: usize) {
        let unread = self.notes().filter(|note| note.1.is_none());
        let (unread, root): (Vec<_>, _) = (unread.map(|note| note.0.clone()).collect(), &self.root);
        let read = |reader: &mut Reader, path: &Arc<str>| {
            panics::contain(|| Entry::read(reader, root, path)).flatten().map(Arc::new)
        };
        let entries = in_parallel(&unread, threads, || Reader::new(root, registry), read);
        for (path, entry) in unread.into_iter().zip(entries) {
            match entry {
                Ok(entry) => {
                    entry
                        .aliases
                        .iter()
                        .for_each(|alias| self.targets.add_alias(path.clone(), alias));
                    self.files.insert(path, Some(entry));
                }
                Err(error) => {
                    _ = self.passed_over.insert(format!("{path}: {}", crate::cause(error)))
                }
            }
        }
    }

    /// Catches up with the disk at `path`, which may be a file, a folder, the root, or gone. The
    /// notes that have changed count as unread afterwards. Returns whether anything has changed.
    pub fn refresh(&mut self, path: &str) -> bool {
        if path.split('/').any(Listing::hides) {
            return false;
        }
        let is_plain_file = self.root.join(path).symlink_metadata().is_ok_and(|it| it.is_file());
        let is_listed = |folder: &str| folder.is_empty() || self.folders.contains(folder);
        if is_plain_file && is_listed(parent_of(path)) && !self.folders.contains(path) {
            self.forget(path);
            self.add_file(path);
            // The notes below a file of macros read differently now.
            if may_set_macros(name_of(path)) {
                self.forget_entries(|note, _| is_within(note, parent_of(path)));
            }
            return true;
        }
        // Whether to follow a link, or to enter a new folder, is decided in listing its parent.
        let mut above = std::iter::successors(Some(path), |path| Some(parent_of(path)));
        let is_there = |folder: &&str| {
            folder.is_empty() || is_listed(folder) && self.root.join(folder).is_dir()
        };
        self.relist(above.find(is_there).unwrap_or_default())
    }

    fn relist(&mut self, folder: &str) -> bool {
        let listing = Listing::below(&self.root, folder).unwrap_or_default();
        let is_below = |path: &str| path != folder && is_within(path, folder);
        let lacks =
            |list: &[String], path: &str| list.binary_search_by(|it| (**it).cmp(path)).is_err();
        let gone = self.files.keys().filter(|path| is_below(path) && lacks(&listing.files, path));
        let gone: Vec<_> = gone.cloned().collect();
        gone.iter().for_each(|path| self.forget(path));
        let before = (self.files.len(), self.folders.clone());
        self.folders.retain(|path| !is_below(path));
        self.passed_over.retain(|message| !is_below(message));
        self.add(listing);
        let root = self.root.clone();
        let has_changed = |path: &str, entry: &Entry| {
            is_below(path)
                && !root.join(path).metadata().is_ok_and(|it| Stamp::of(&it) == entry.stamp)
        };
        let has_stale = self.forget_entries(has_changed);
        has_stale || !gone.is_empty() || (before.0, &before.1) != (self.files.len(), &self.folders)
    }

    fn forget(&mut self, path: &str) {
        self.files.remove(path);
        self.targets.remove(path);
        let start = format!("{path}: ");
        self.passed_over.retain(|message| !message.starts_with(&start));
    }

    /// Makes the notes that pass `test` unread, and tells whether there were any.
    fn forget_entries(&mut self, test: impl Fn(&str, &Entry) -> bool) -> bool {
        let stale = self.entries().filter(|(path, entry)| test(path, entry));
        let stale: Vec<_> = stale.map(|note| note.0.clone()).collect();
        for path in &stale {
            self.forget(path);
            self.add_file(path);
        }
        !stale.is_empty()
    }

    pub fn files(&self) -> impl Iterator<Item = &Arc<str>> {
        self.files.keys()
    }

    pub fn folders(&self) -> impl Iterator<Item = &Arc<str>> {
        self.folders.iter()
    }

    /// Every note, with its entry if it has been read.
    pub fn notes(&self) -> impl Iterator<Item = (&Arc<str>, Option<&Entry>)> {
        let notes = self.files.iter().filter(|(path, entry)| entry.is_some() || is_note(path));
        notes.map(|(path, entry)| (path, entry.as_deref()))
    }

    /// The notes that have been read.
    pub fn entries(&self) -> impl Iterator<Item = (&Arc<str>, &Entry)> {
        self.files.iter().filter_map(|(path, entry)| Some((path, entry.as_deref()?)))
    }

    pub fn entry(&self, path: &str) -> Option<&Entry> {
        self.files.get(path)?.as_deref()
    }

    /// The path of a file of the folder, from its path on the disk.
    pub fn path_of(&self, file: &Path) -> Option<String> {
        Targets::path_from(&self.root, file).or_else(|| {
            let real = file.parent()?.canonicalize().ok()?.join(file.file_name()?);
            Targets::path_from(&self.root.canonicalize().ok()?, &real)
        })
    }

    /// The file that a link in the note at `from` leads to.
    pub fn resolve(&self, from: &str, address: &str, wiki: bool) -> Option<&str> {
        super::links::resolve(&self.targets, from, address, wiki)
    }

    /// The notes that link to `path`, other than itself.
    pub fn linking_to<'a>(&'a self, path: &'a str) -> impl Iterator<Item = &'a Arc<str>> {
        let links_there = move |(from, entry): &(&Arc<str>, &Entry)| {
            ***from != *path
                && entry.links().any(|(link, wiki)| self.resolve(from, link, wiki) == Some(path))
        };
        self.entries().filter(links_there).map(|note| note.0)
    }

    /// Each tag in small letters, with the notes that have it.
    pub fn tags(&self) -> BTreeMap<String, Vec<Arc<str>>> {
        let mut tags = BTreeMap::<String, Vec<Arc<str>>>::new();
        for (path, entry) in self.entries() {
            for tag in entry.tags.iter() {
                let notes = tags.entry(tag.to_lowercase()).or_default();
                notes.extend((notes.last() != Some(path)).then(|| path.clone()));
            }
        }
        tags
    }
}
