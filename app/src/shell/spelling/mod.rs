//! Spelling: which words of the prose are unknown, what they might be, and the user's own words.

mod dictionaries;
mod words;

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::io::Write;
use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result};
use dictionaries::Dictionary;
use radicand_icons::editor::Selection;
use radicand_icons::note::{Note, Position, Text};
use radicand_views::Rect;

use super::chrome::Row;
use super::panels::Picker;
use super::{Action, Shell};

/// The personal word list, in the settings folder, with a word on each line.
const WORD_LIST: &str = "words.txt";

const MAX_SUGGESTIONS: usize = 6;

/// A longer cell is not checked, so that no key waits for it.
const MAX_CELL_BYTES: usize = 20_000;

#[derive(Default)]
pub(super) struct Spelling {
    dictionaries: Vec<Dictionary>,
    /// The personal words, and those that are let pass until the window closes.
    accepted: HashSet<String>,
    verdicts: RefCell<HashMap<String, bool>>,
}

impl Spelling {
    fn knows(&self, word: &str) -> bool {
        if let Some(&verdict) = self.verdicts.borrow().get(word) {
            return verdict;
        }
        let plain = word.replace('’', "'");
        let forms = [&*plain, plain.strip_suffix("'s").unwrap_or(&plain)];
        let is_accepted = |form: &&str| {
            self.accepted.contains(*form) || self.accepted.contains(&form.to_lowercase())
        };
        let mut judges = self.dictionaries.iter().filter(|it| it.covers(word)).peekable();
        let verdict = judges.peek().is_none()
            || forms.iter().any(is_accepted)
            || judges.any(|dictionary| forms.iter().any(|form| dictionary.knows(form)));
        self.verdicts.borrow_mut().insert(word.into(), verdict);
        verdict
    }

    /// The unknown words of a block. Where most words are unknown it is in another language, and
    /// has none.
    fn faults(&self, note: &Note, block: usize) -> Vec<Range<Position>> {
        let mut faults = Vec::new();
        let is_checked = !self.dictionaries.is_empty() && !note.block(block).kind().is_verbatim();
        let cells = note.block(block).cells().iter().enumerate();
        for (cell, text) in cells.filter(|cell| is_checked && cell.1.len() <= MAX_CELL_BYTES) {
            let (known, unknown): (Vec<_>, Vec<_>) =
                words::words(text).partition(|word| self.knows(&text.as_str()[word.clone()]));
            if unknown.len() < 4 || unknown.len() <= known.len() {
                let at = |offset| Position::new(block, cell, offset);
                faults.extend(unknown.into_iter().map(|word| at(word.start)..at(word.end)));
            }
        }
        faults
    }

    fn accept(&mut self, word: &str) {
        self.accepted.insert(word.replace('’', "'"));
        self.verdicts.get_mut().clear();
    }
}

impl Shell {
    fn word_list(&self) -> Option<PathBuf> {
        Some(self.places.settings.as_ref()?.join(WORD_LIST))
    }

    fn languages(&self, installed: &std::collections::BTreeMap<String, PathBuf>) -> Vec<String> {
        let locale = sys_locale::get_locale();
        let usual = || dictionaries::nearest(installed, &locale.unwrap_or_default()).cloned();
        self.session.languages.clone().unwrap_or_else(|| usual().into_iter().collect())
    }

    /// Reads the dictionaries and the personal words on a worker.
    pub(super) fn load_spelling(&mut self) {
        let installed = dictionaries::installed(&self.places.dictionaries);
        let languages = if self.session.spelling { self.languages(&installed) } else { Vec::new() };
        let files: Vec<_> =
            languages.iter().filter_map(|name| installed.get(name).cloned()).collect();
        if files.is_empty() {
            return self.spelling.dictionaries.clear();
        }
        let (word_list, chosen) = (self.word_list(), self.session.languages.clone());
        self.spawn(move |post| {
            let loaded: Vec<_> = files.iter().map(|file| Dictionary::load(file)).collect();
            let bytes = word_list.and_then(|file| std::fs::read(file).ok()).unwrap_or_default();
            let own =
                radicand_converters::notes::decode(&bytes).map(|it| it.text).unwrap_or_default();
            post.send(move |shell| {
                if shell.session.spelling && shell.session.languages == chosen {
                    let usable = loaded
                        .into_iter()
                        .filter_map(|it| it.map_err(|error| shell.fail(error)).ok());
                    let dictionaries = usable.collect();
                    let mut accepted = std::mem::take(&mut shell.spelling.accepted);
                    accepted.extend(own.split_whitespace().map(String::from));
                    shell.spelling = Spelling { dictionaries, accepted, ..Spelling::default() };
                }
            });
        });
    }

    pub(super) fn toggle_spelling(&mut self) {
        self.session.spelling ^= true;
        self.load_spelling();
    }

    /// Lists the installed dictionaries. Choosing one turns it on or off.
    pub(super) fn pick_languages(&mut self) {
        let installed = dictionaries::installed(&self.places.dictionaries);
        let used = self.languages(&installed);
        let row = |name: &String| {
            let mut next = used.clone();
            next.retain(|it| it != name);
            next.extend((!used.contains(name)).then(|| name.clone()));
            let choose = Action::call(move |shell| {
                (shell.session.languages, shell.session.spelling) = (Some(next.clone()), true);
                shell.load_spelling();
            });
            Row::new(name, choose).detail(if used.contains(name) { "in use" } else { "" })
        };
        let picker =
            Picker::among("Turn a language on or off", installed.keys().map(row).collect());
        self.pick(picker.or_say("There is no such Hunspell dictionary on this system"));
    }

    /// Where the unknown words in view are, in the window. One that is being typed is left out.
    pub(super) fn misspelled_rects(&self) -> Vec<Rect> {
        if self.spelling.dictionaries.is_empty() {
            return Vec::new();
        }
        let (editor, page) = (self.editor(), self.editor().page());
        let faults =
            editor.visible_blocks().flat_map(|block| self.spelling.faults(page.note(), block));
        let caret =
            Some(editor.selection()).filter(|it| it.is_empty() && self.document().is_edited());
        let finished =
            faults.filter(|word| caret.as_ref().is_none_or(|caret| caret.position() != word.end));
        finished
            .flat_map(|word| page.selection_rects(word))
            .map(|rect| self.layout.in_window(rect))
            .collect()
    }

    /// The rows of the context menu for an unknown word at the caret.
    pub(super) fn spelling_rows(&self) -> Vec<Row> {
        let (note, Selection::Prose { head, .. }) =
            (self.editor().note(), self.editor().selection())
        else {
            return Vec::new();
        };
        let mut faults = self.spelling.faults(note, head.block).into_iter();
        let Some(place) = faults.find(|word| (word.start..=word.end).contains(&head)) else {
            return Vec::new();
        };
        let word = &note.text(head).as_str()[place.start.offset..place.end.offset];
        let judges = self.spelling.dictionaries.iter().filter(|it| it.covers(word));
        let correction = |new: String| {
            let (label, place) = (new.clone(), place.clone());
            let new = Text::styled(&new, &note.text(head).style(place.start.offset));
            let correct =
                move |shell: &mut Shell| shell.document_mut().replace(place.clone(), &new);
            Row::new(label, Action::call(correct))
        };
        let mut rows: Vec<_> =
            judges.flat_map(|it| it.suggest(word)).take(MAX_SUGGESTIONS).map(correction).collect();
        let (kept, passed) = (word.to_owned(), word.to_owned());
        let keep = Action::call(move |shell| {
            let added = shell.add_word(&kept);
            shell.report(added);
        });
        rows.push(Row {
            starts_group: !rows.is_empty(),
            ..Row::new(format!("Add “{word}” to My Words"), keep)
        });
        rows.push(Row::new(
            "Ignore for Now",
            Action::call(move |shell| shell.spelling.accept(&passed)),
        ));
        rows
    }

    fn add_word(&mut self, word: &str) -> Result<()> {
        self.spelling.accept(word);
        let file = self.word_list().context("there is no home folder")?;
        let append = || {
            file.parent().map_or(Ok(()), std::fs::create_dir_all)?;
            let is_cut =
                std::fs::read(&file).is_ok_and(|it| it.last().is_some_and(|&end| end != b'\n'));
            let mut list = std::fs::File::options().append(true).create(true).open(&file)?;
            writeln!(list, "{}{}", if is_cut { "\n" } else { "" }, word.replace('’', "'"))
        };
        append().with_context(|| format!("Cannot write {}", file.display()))
    }

    /// Selects the next unknown word, going round the note's end, and lists what it might be.
    pub(super) fn next_misspelling(&mut self) {
        if self.spelling.dictionaries.is_empty() {
            return self.fail("No dictionary is in use: see Edit › Spelling");
        }
        let (note, selection) = (self.editor().note(), self.editor().selection());
        let (from, count) = (selection.position(), note.block_count());
        let faults = (0..=count).flat_map(|step| {
            let faults = self.spelling.faults(note, (from.block + step) % count).into_iter();
            let is_passed = |word: &Range<Position>| {
                word.end < from || word.end == from && !selection.is_empty()
            };
            faults.filter(move |word| step > 0 || !is_passed(word)).collect::<Vec<_>>()
        });
        let Some(word) = { faults }.next() else { return self.say("No unknown words") };
        self.editor_mut().select(Selection::Prose { anchor: word.start, head: word.end });
        let under = self.layout.in_window(self.editor().popup_anchor());
        self.pointer.menu_at = radicand_views::Point::new(under.left, under.bottom - 6.0);
        self.open_menu(self.spelling_rows());
    }
}
