//! Opening notes, and following what other programs do to their files.

use std::path::{Path, PathBuf};

use anyhow::Result;
use radicand_converters::notes;
use radicand_icons::editor::Editor;
use radicand_icons::note::{FormatContext, Note};
use radicand_model::Registry;

use super::document::{Disk, Document, file_name, fingerprint, shortened};
use super::panels::Question;
use super::{FileChoice, Request, Shell, encodings};
use crate::{panics, settings};

/// The extensions of files that are opened as notes.
pub(super) const EXTENSIONS: [&str; 7] = ["md", "rad", "markdown", "txt", "qmd", "Rmd", "ipynb"];

const TOUR: &str = include_str!("../../../examples/tour.md");

/// A file that has been read.
pub(super) struct Loaded {
    note: Note,
    print: Option<u64>,
    warnings: Vec<String>,
}

pub(super) fn load(path: &Path, registry: &Registry) -> Result<Loaded> {
    // Taken first, so that a write during the reading shows as a change.
    let print = fingerprint(path);
    let mut context = FormatContext::for_file(registry, path);
    let note = panics::contain(|| notes::open(path, &mut context))??;
    Ok(Loaded { note, print, warnings: context.warnings })
}

/// Whether the path names a format that a note cannot be kept in.
pub(super) fn is_foreign(path: &Path) -> bool {
    !matches!(notes::format_of(path).as_str(), "md" | "rad" | "ipynb")
}

/// Whether the path names a new note. Saving one under a name such as `a.pdf` would not keep it.
pub(super) fn is_yet_to_be_made(path: &Path) -> bool {
    matches!(path.try_exists(), Ok(false)) && !is_foreign(path)
}

impl Shell {
    /// Opens a tab, in the place of an empty one that was never touched.
    pub(super) fn add_document(&mut self, note: Note, name: &str) -> &mut Document {
        let mut editor = Editor::new(note, &self.registry);
        let (theme, (width, height)) = (self.theme(), self.layout.page_size());
        editor.update_page(|page| {
            page.set_theme(theme);
            page.resize(width, height);
        });
        self.documents.push(Document::new(editor, name.into()));
        self.activate(self.documents.len() - 1);
        self.document_mut()
    }

    /// Closes the first tab if it is an empty one that has made way for a second.
    fn drop_blank(&mut self) {
        if let [blank, _] = &self.documents[..]
            && blank.path.is_none()
            && !blank.is_edited()
            && blank.saved.end() == Default::default()
        {
            self.close(0);
        }
    }

    pub(super) fn activate(&mut self, index: usize) {
        self.close_find();
        if let Some(document) = self.documents.get_mut(self.active) {
            document.editor.dismiss();
        }
        self.active = index;
    }

    pub(super) fn new_note(&mut self) {
        let names =
            (1..).map(
                |number| if number == 1 { "Untitled".into() } else { format!("Untitled {number}") },
            );
        let mut free = names.filter(|name| self.documents.iter().all(|open| open.name != *name));
        let name = free.next().unwrap_or_default();
        self.add_document(Note::new([]), &name);
    }

    /// Opens a note that is part of the program.
    pub(super) fn open_built_in(&mut self, name: &str, markdown: &str) {
        if let Some(index) =
            self.documents.iter().position(|open| open.name == name && open.path.is_none())
        {
            return self.activate(index);
        }
        match FormatContext::new(&self.registry).read("md", markdown.as_bytes()) {
            Ok(note) => drop(self.add_document(note, name)),
            Err(error) => self.fail(error),
        }
    }

    pub(super) fn open_tour(&mut self) {
        self.open_built_in("Tour", TOUR);
    }

    pub(super) fn choose_notes(&mut self) {
        let choice = FileChoice {
            title: "Open".into(),
            folder: self.likely_folder(),
            name: None,
            extensions: EXTENSIONS.map(String::from).into(),
        };
        self.choose_files(choice, |shell, paths| paths.iter().for_each(|path| shell.open(path)));
    }

    pub(super) fn likely_folder(&self) -> Option<PathBuf> {
        let recent = || self.session.recent.first()?.path.parent();
        let open = || Some(self.index()?.root.as_path());
        self.document().folder().or_else(open).or_else(recent).map(Into::into)
    }

    pub(super) fn tab_of(&self, path: &Path) -> Option<usize> {
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.into());
        self.documents.iter().position(|open| open.path.as_deref().map(real) == Some(real(path)))
    }

    pub(super) fn open(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
        match self.tab_of(&path) {
            _ if path.is_dir() => self.open_folder(&path),
            Some(index) => self.activate(index),
            None => self.add_loaded(load(&path, &self.registry), path),
        }
        self.save_session();
    }

    /// Opens what a later launch has named. A note that does not exist yet is begun.
    pub(super) fn take_launch(&mut self, paths: Vec<PathBuf>) {
        for path in paths {
            match is_yet_to_be_made(&path) && self.tab_of(&path).is_none() {
                true => self.add_document(Note::new([]), "").set_file(path, None),
                false => self.open(&path),
            }
        }
        self.requests.push(Request::Present);
    }

    pub(super) fn add_loaded(&mut self, loaded: Result<Loaded>, path: PathBuf) {
        let Loaded { note, print, warnings } = match loaded {
            Ok(loaded) => loaded,
            Err(error) => {
                let detail = format!("{}: {}", shortened(&path), super::cause(error));
                return self.ask(
                    Question::new(format!("Cannot open {}", file_name(&path)), detail).or("OK"),
                );
            }
        };
        let (bookmark, imported) = (self.session.bookmark(&path).cloned(), is_foreign(&path));
        let document = self.add_document(note, &file_name(&path.with_extension("")));
        // Saving over a file such as a web page would drop all that a note cannot hold.
        if !imported {
            document.set_file(path, print);
        }
        bookmark.iter().for_each(|bookmark| document.return_to(bookmark));
        self.drop_blank();
        self.tell_of_encoding();
        warnings.first().into_iter().for_each(|warning| self.say(warning));
    }

    /// The files whose changes the window is to report.
    pub fn watched(&self) -> Vec<PathBuf> {
        let notes = self.documents.iter().filter_map(|document| document.path.clone());
        let embedded = self.documents.iter().flat_map(|document| document.embeds.files());
        notes.chain(embedded).chain(self.settings_file()).collect()
    }

    pub(super) fn settings_file(&self) -> Option<PathBuf> {
        Some(self.places.settings.as_ref()?.join(settings::FILE))
    }

    pub(super) fn check_files(&mut self) {
        let print = self.settings_fingerprint();
        if std::mem::replace(&mut self.settings_print, print) != print {
            self.reload_settings();
        }
        self.check_embedded_files();
        for index in 0..self.documents.len() {
            let document = &mut self.documents[index];
            match (document.path.as_deref().and_then(fingerprint), document.disk) {
                (print, _) if print == document.print => document.disk = Disk::Same,
                (None, _) => document.disk = Disk::Missing,
                (Some(now), Disk::Changed { print, .. }) if now == print => {}
                (Some(print), _) => {
                    document.disk = Disk::Changed { print, acknowledged: false };
                    if !document.is_edited() {
                        self.reload(index);
                    }
                }
            }
        }
    }

    pub(super) fn reload(&mut self, index: usize) {
        let document = &mut self.documents[index];
        let Some(path) = document.path.clone() else { return };
        let name = document.name.clone();
        match load(&path, &self.registry) {
            Ok(Loaded { note, print, .. }) => {
                let note =
                    encodings::as_before(note, &path, document.editor.note(), &self.registry);
                document.replace_note(note);
                document.set_file(path, print);
                self.say(format!("Reloaded {name} from the disk. Undo brings back what was here."));
            }
            Err(error) => self.fail(format!("Cannot reload {name}: {error:#}")),
        }
    }
}
