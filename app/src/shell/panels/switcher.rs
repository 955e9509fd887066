//! The quick switcher: any note of the folder, or any heading, by a few of its letters.

use std::sync::Arc;

use radicand_converters::notes::note_stem;

use super::Picker;
use super::picker::Fuzzy;
use crate::folder::{Index, check_name, name_of, parent_of};
use crate::shell::chrome::Row;
use crate::shell::{Action, Shell};

/// How many rows are made. More letters find the rest.
const MAX_ROWS: usize = 60;

/// A note, and which of its names has matched if it was not the file's.
pub(super) struct Named<'a> {
    pub path: &'a Arc<str>,
    pub other_name: Option<&'a str>,
}

fn best<T>(mut scored: Vec<(u32, usize, T)>) -> impl Iterator<Item = T> {
    // Of equal scores, the shorter name has matched more fully.
    scored.sort_by_key(|&(score, length, _)| (std::cmp::Reverse(score), length));
    scored.into_iter().take(MAX_ROWS).map(|scored| scored.2)
}

/// The notes that match best by name, alias, title or path. With nothing typed, the recent ones lead.
pub(super) fn notes_like<'a>(shell: &Shell, index: &'a Index, typed: &str) -> Vec<Named<'a>> {
    if typed.trim().is_empty() {
        let recent = shell
            .session
            .recent
            .iter()
            .filter(|it| Some(&it.path) != shell.document().path.as_ref());
        let recent: Vec<_> = recent.filter_map(|place| index.path_of(&place.path)).collect();
        let age = |path: &str| recent.iter().position(|it| it == path).unwrap_or(usize::MAX);
        return best(
            index
                .notes()
                .map(|(path, _)| (0, age(path), Named { path, other_name: None }))
                .collect(),
        )
        .collect();
    }
    let mut fuzzy = Fuzzy::new(typed);
    let scored = index.notes().filter_map(|(path, entry)| {
        let others =
            entry.into_iter().flat_map(|entry| entry.aliases.iter().chain([&*entry.title]));
        // A name counts for more than the same letters spread over a path.
        let name = name_of(note_stem(path));
        let by_file = fuzzy.score(note_stem(path)).map(|by_path| match fuzzy.score(name) {
            Some(score) => (2 * score + 1, name.len(), None),
            None => (by_path, path.len(), None),
        });
        let by_other =
            others.filter_map(|other| Some((2 * fuzzy.score(other)?, other.len(), Some(other))));
        let (score, length, other_name) =
            by_file.into_iter().chain(by_other).max_by_key(|it| it.0)?;
        Some((score, length, Named { path, other_name }))
    });
    best(scored.collect()).collect()
}

/// The headings that match best, among those of the note at `only` or of all notes.
pub(super) fn headings_like<'a>(
    index: &'a Index,
    only: Option<&str>,
    typed: &str,
) -> Vec<(&'a Arc<str>, &'a str)> {
    let mut fuzzy = Fuzzy::new(typed);
    let notes = index.entries().filter(|note| only.is_none_or(|only| **note.0 == *only));
    let headings =
        notes.flat_map(|(path, entry)| entry.headings.iter().map(move |heading| (path, heading)));
    let length = |heading: &str| if typed.is_empty() { 0 } else { heading.len() };
    best(headings.filter_map(|it| Some((fuzzy.score(it.1)?, length(it.1), it))).collect()).collect()
}

impl Named<'_> {
    pub fn row(&self, index: &Index, action: Action) -> Row {
        let stem = note_stem(self.path);
        let title =
            index.entry(self.path).map(|entry| &*entry.title).filter(|title| !title.is_empty());
        match self.other_name.or(title) {
            Some(name) => Row::new(name, action).detail(stem),
            None => Row::new(name_of(stem), action).detail(parent_of(stem)),
        }
    }
}

fn rows(shell: &Shell, typed: &str) -> Vec<Row> {
    let Some(index) = shell.index() else { return Vec::new() };
    if let Some(typed) = typed.strip_prefix('#') {
        let row = |(path, heading): (&Arc<str>, &str)| {
            let (path, fragment, name) = (path.clone(), heading.to_owned(), note_stem(path));
            let go = move |shell: &mut Shell| {
                if shell.visit_in_folder(&path) {
                    shell.go_to_fragment(&fragment);
                }
            };
            Row::new(heading, Action::call(go)).detail(name)
        };
        return headings_like(index, None, typed).into_iter().map(row).collect();
    }
    let row = |note: Named| {
        let path = note.path.clone();
        note.row(index, Action::call(move |shell| _ = shell.visit_in_folder(&path)))
    };
    let (mut rows, name): (Vec<_>, _) =
        (notes_like(shell, index, typed).into_iter().map(row).collect(), typed.trim().to_owned());
    let is_listed = shell.folder.as_ref().is_some_and(|folder| folder.is_read);
    if is_listed && check_name(&name).is_ok() && index.resolve("", &name, true).is_none() {
        let label = format!("Make the note “{name}”");
        let create = Action::call(move |shell| {
            let folder = if name.contains('/') { String::new() } else { shell.folder_at_hand() };
            let made = shell.create_note(&crate::folder::child_of(&folder, &name));
            shell.report(made);
        });
        rows.push(Row { starts_group: !rows.is_empty(), ..Row::new(label, create) });
    }
    rows
}

impl Shell {
    pub(in crate::shell) fn open_switcher(&mut self) {
        self.pick(Picker::new("Search notes by name, or headings after #", rows));
    }
}
