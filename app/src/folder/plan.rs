//! A change to several files, which is shown before it is made, and is made wholly or not at all.

use std::fs;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, ensure};
use radicand_converters::notes;
use radicand_model::Expr;

use super::{NoteText, is_within};

/// A replacement in a note's text.
#[derive(Clone)]
pub(crate) struct Edit {
    pub range: Range<usize>,
    pub new: String,
    /// The user may leave it out.
    pub is_wanted: bool,
    /// In a formula, each part that is replaced, with what replaces it.
    pub parts: Vec<(Expr, Expr)>,
}

impl Edit {
    pub(super) fn new(range: Range<usize>, new: String) -> Edit {
        Edit { range, new, is_wanted: true, parts: Vec::new() }
    }
}

pub(crate) struct NoteEdits {
    /// Its path before any move.
    pub path: Arc<str>,
    pub before: NoteText,
    /// In order, and none overlapping.
    pub edits: Vec<Edit>,
}

impl NoteEdits {
    /// The text with the wanted edits made, and the edits that would take them back.
    fn edited(&self) -> (String, Vec<Edit>) {
        let (old, mut text, mut reached, mut back) =
            (&self.before.text, String::new(), 0, Vec::new());
        for edit in self.edits.iter().filter(|edit| edit.is_wanted) {
            text.extend([&old[reached..edit.range.start], &edit.new]);
            let range = text.len() - edit.new.len()..text.len();
            back.push(Edit::new(range, old[edit.range.clone()].into()));
            reached = edit.range.end;
        }
        (text + &old[reached..], back)
    }
}

#[derive(Default)]
pub(crate) struct Plan {
    /// The old and the new path of a file or a folder.
    pub moved: Option<(String, String)>,
    pub notes: Vec<NoteEdits>,
    /// What ought to change too but cannot, each as `path: cause`.
    pub left_out: Vec<String>,
}

/// A file's bytes before and after.
struct Rewrite<'a> {
    path: &'a str,
    old: Vec<u8>,
    new: Vec<u8>,
}

impl Plan {
    pub(super) fn add(&mut self, path: &Arc<str>, before: NoteText, mut edits: Vec<Edit>) {
        edits.retain(|edit| before.text[edit.range.clone()] != edit.new);
        match before.form {
            _ if edits.is_empty() => {}
            None => self.left_out.push(format!("{path}: only Markdown files are changed")),
            Some(_) => self.notes.push(NoteEdits { path: path.clone(), before, edits }),
        }
    }

    /// Where the file at `path` will be.
    pub fn new_path(&self, path: &str) -> String {
        match &self.moved {
            Some((from, to)) if is_within(path, from) => format!("{to}{}", &path[from.len()..]),
            _ => path.into(),
        }
    }

    /// Makes the change, and returns the plan that takes it back.
    ///
    /// Nothing is touched until every file is found as it was planned for. Each is then replaced
    /// in one step, so a crash leaves whole files, and after a failure the earlier ones are put back.
    pub fn apply(&self, root: &Path) -> Result<Plan> {
        let mut back =
            Plan { moved: self.moved.clone().map(|(from, to)| (to, from)), ..Plan::default() };
        let mut rewrites = Vec::new();
        for note in self.notes.iter().filter(|note| note.edits.iter().any(|edit| edit.is_wanted)) {
            let ((text, edits), form) = (note.edited(), note.before.form.clone());
            rewrites.push(Rewrite::prepare(root, note, &text).with_context(|| note.path.clone())?);
            let path = self.new_path(&note.path).into();
            back.notes.push(NoteEdits { path, before: NoteText { text, form }, edits });
        }
        if let Some((from, to)) = &self.moved {
            ensure!(is_free(&root.join(from), &root.join(to)), "{to} exists already");
        }
        let mut written = 0;
        let write = |rewrite: &Rewrite| {
            notes::write_atomically(&root.join(rewrite.path), &rewrite.new)
                .with_context(|| rewrite.path.to_owned())
                .inspect(|()| written += 1)
        };
        match rewrites.iter().try_for_each(write).and_then(|()| self.make_move(root)) {
            Ok(()) => Ok(back),
            Err(error) => Err(put_back(root, &rewrites[..written], error)),
        }
    }

    fn make_move(&self, root: &Path) -> Result<()> {
        let Some((from, to)) = &self.moved else { return Ok(()) };
        let target = root.join(to);
        let made = target.parent().map_or(Ok(()), fs::create_dir_all);
        made.and_then(|()| fs::rename(root.join(from), &target)).with_context(|| from.clone())
    }
}

impl<'a> Rewrite<'a> {
    fn prepare(root: &Path, note: &'a NoteEdits, text: &str) -> Result<Rewrite<'a>> {
        let old = fs::read(root.join(&*note.path))?;
        let form = note.before.form.clone().unwrap_or_default();
        let planned = notes::encode(note.before.text.clone(), &form)?;
        ensure!(old == planned, "it has changed since the list was made");
        Ok(Rewrite { path: &note.path, old, new: notes::encode(text.into(), &form)? })
    }
}

/// Whether moving `from` to `to` replaces nothing. Where names ignore case, `to` may be `from`.
fn is_free(from: &Path, to: &Path) -> bool {
    let is_listed = || {
        let mut entries = to.parent().into_iter().flat_map(fs::read_dir).flatten().flatten();
        entries.any(|entry| Some(&*entry.file_name()) == to.file_name())
    };
    let [from_name, to_name] = [from, to].map(|path| path.to_string_lossy().to_lowercase());
    to.symlink_metadata().is_err() || from_name == to_name && !is_listed()
}

fn put_back(root: &Path, written: &[Rewrite], error: anyhow::Error) -> anyhow::Error {
    let fails = |it: &&Rewrite| notes::write_atomically(&root.join(it.path), &it.old).is_err();
    let stuck: Vec<_> = written.iter().filter(fails).map(|rewrite| rewrite.path).collect();
    match stuck.is_empty() {
        true => anyhow!("{}\nEvery file is as it was.", crate::cause(error)),
        false => anyhow!("{}\nThese have their changes: {}", crate::cause(error), stuck.join(", ")),
    }
}
