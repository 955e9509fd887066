//! Saving, which never silently replaces what another program wrote.

use std::path::PathBuf;

use radicand_converters::notes;
use radicand_icons::note::{FormatContext, NoteError};

use super::closing::Then;
use super::document::{Id, file_name, fingerprint, shortened};
use super::panels::Question;
use super::{FileChoice, Shell, encodings, opening};

impl Shell {
    pub(super) fn save(&mut self, id: Id, then: Then) {
        let Some(document) = self.index_of(id).map(|index| &self.documents[index]) else { return };
        let Some(path) = document.path.clone() else { return self.save_as(id, then) };
        if fingerprint(&path).is_none_or(|print| Some(print) == document.print) {
            return self.write(id, path, then);
        }
        let question = Question::new(
            format!("Another program has changed {}", document.name),
            "Overwriting the file loses those changes. Saving under another name keeps both.",
        );
        let question = question.choice("Save As…", move |shell| shell.save_as(id, then));
        self.ask(
            question.choice("Overwrite", move |shell| shell.write(id, path, then)).or("Cancel"),
        );
    }

    pub(super) fn save_as(&mut self, id: Id, then: Then) {
        let Some(document) = self.index_of(id).map(|index| &self.documents[index]) else { return };
        let extension = if document.path.is_some() { "" } else { ".md" };
        let choice = FileChoice {
            title: "Save As".into(),
            folder: self.likely_folder(),
            name: Some(format!("{}{extension}", document.name)),
            extensions: ["md", "rad", "qmd", "Rmd", "ipynb"].map(String::from).into(),
        };
        self.choose_files(choice, move |shell, mut paths| {
            let path = paths.swap_remove(0);
            let usable = path.extension().is_some() && !opening::is_foreign(&path);
            shell.with_extension(path, (!usable).then_some("md"), move |shell, path| {
                shell.write(id, path, then)
            });
        });
    }

    /// Adds an extension to a chosen path. The dialog has not asked about a file of that name.
    pub(super) fn with_extension(
        &mut self,
        path: PathBuf,
        extension: Option<&str>,
        write: impl FnOnce(&mut Shell, PathBuf) + 'static,
    ) {
        match extension.map(|extension| path.with_added_extension(extension)) {
            Some(path) if path.exists() => {
                let question = Question::new(
                    format!("Replace {}?", file_name(&path)),
                    format!("{} exists already.", shortened(&path)),
                );
                self.ask(question.or("Cancel").choice("Replace", |shell| write(shell, path)));
            }
            longer => write(self, longer.unwrap_or(path)),
        }
    }

    fn write(&mut self, id: Id, path: PathBuf, then: Then) {
        let Some(index) = self.index_of(id) else { return };
        let document = &mut self.documents[index];
        document.editor.settle();
        let mut context = FormatContext::for_file(&self.registry, &path);
        let title = format!("Cannot save {}", file_name(&path));
        match notes::save(document.editor.note(), &path, &mut context) {
            Ok(()) => {
                let print = fingerprint(&path);
                document.set_file(path, print);
                let saved = format!("Saved {}", document.name);
                self.say(
                    context
                        .warnings
                        .first()
                        .map_or(saved.clone(), |warning| format!("{saved}: {warning}")),
                );
                self.write_drafts();
                self.save_session();
                self.proceed(index, then);
            }
            Err(error @ NoteError::Unencodable { .. }) => {
                let question = Question::new(
                    format!("{title} as it is"),
                    format!("In this note, {error}. UTF-8 can hold any text."),
                );
                self.ask(
                    question
                        .choice("Save as UTF-8", move |shell| shell.write_as_utf8(id, path, then))
                        .or("Cancel"),
                );
            }
            Err(error) => {
                let detail = format!(
                    "{}: {}\nThe file is as it was, and your work is still here.",
                    shortened(&path),
                    super::cause(error)
                );
                self.ask(
                    Question::new(title, detail)
                        .choice("Save As…", move |shell| shell.save_as(id, then))
                        .or("Cancel"),
                );
            }
        }
    }

    fn write_as_utf8(&mut self, id: Id, path: PathBuf, then: Then) {
        let Some(index) = self.index_of(id) else { return };
        let document = &mut self.documents[index];
        document.replace_note(encodings::in_encoding(document.editor.note(), "UTF-8"));
        self.write(id, path, then);
    }
}
