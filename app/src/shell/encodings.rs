//! Choosing the encoding that a note's file is read in, or saved in.

use std::path::Path;

use radicand_converters::notes::{self, ENCODINGS};
use radicand_icons::note::{FormatContext, Note};
use radicand_model::Registry;

use super::chrome::Row;
use super::closing::Then;
use super::document::fingerprint;
use super::panels::Picker;
use super::{Action, Shell};

/// `note` as it is to be saved in another encoding. Other programs know UTF-16 by its mark.
pub(super) fn in_encoding(note: &Note, encoding: &str) -> Note {
    let (mut note, mut form) = (note.clone(), note.form().clone());
    (form.encoding, form.byte_order_mark) = (encoding.into(), encoding.starts_with("UTF-16"));
    note.set_form(form);
    note
}

/// Whether a file does not say that it is in this encoding, so that it was a guess or a choice.
fn is_legacy(encoding: &str) -> bool {
    !encoding.starts_with("UTF-")
}

/// `note`, which was read anew from `path`. The encoding of `before` may have been the user's
/// choice, so it counts for more than a new guess.
pub(super) fn as_before(note: Note, path: &Path, before: &Note, registry: &Registry) -> Note {
    let (old, new) = (&before.form().encoding, &note.form().encoding);
    let is_other_guess = old != new && is_legacy(old) && is_legacy(new);
    let read = || notes::open_as(path, old, &mut FormatContext::for_file(registry, path)).ok();
    is_other_guess.then(read).flatten().unwrap_or(note)
}

impl Shell {
    /// Says that the encoding of a note that has just been opened is a guess.
    pub(super) fn tell_of_encoding(&mut self) {
        let encoding = self.editor().note().form().encoding.clone();
        if is_legacy(&encoding) {
            self.say(format!(
                "This looks like {encoding}. If it is not, choose under File › Encoding."
            ));
        }
    }

    /// What a click on the encoding in the status line offers.
    pub(super) fn offer_encodings(&mut self) {
        let row = |name| Some(Row::new(&self.command(name)?.title, Action::run(name)));
        let names = ["reopen-with-encoding", "save-with-encoding"].into_iter();
        let rows = names.filter(|name| self.applies(name)).filter_map(row).collect();
        self.pick(Picker::among("Encoding", rows));
    }

    /// The encoding with this name. For no name, the user picks one and `command` runs again.
    fn chosen_encoding(&mut self, command: &str, name: &str) -> Option<&'static str> {
        let found = ENCODINGS.iter().find(|encoding| encoding.0.eq_ignore_ascii_case(name));
        if name.is_empty() {
            let current = &self.editor().note().form().encoding;
            let row = |&(name, usage): &(&str, &str)| {
                let row =
                    Row::new(format!("{usage} ({name})"), Action::Run(command.into(), name.into()));
                if name == current { row.detail("now") } else { row }
            };
            let picker = Picker::among("Encoding", ENCODINGS.iter().map(row).collect());
            self.pick(picker);
        } else if found.is_none() {
            self.fail(format!("There is no encoding `{name}`"));
        }
        found.map(|encoding| encoding.0)
    }

    pub(super) fn reopen_with_encoding(&mut self, name: &str) {
        let Some(encoding) = self.chosen_encoding("reopen-with-encoding", name) else { return };
        let Some(path) = self.document().path.clone() else { return };
        let print = fingerprint(&path);
        match notes::open_as(&path, encoding, &mut FormatContext::for_file(&self.registry, &path)) {
            Ok(note) => {
                self.document_mut().replace_note(note);
                self.document_mut().set_file(path, print);
                self.say(format!("Read as {encoding}. Undo brings back what was here."));
            }
            Err(error) => self.fail(format!("Cannot read it as {encoding}: {error}")),
        }
    }

    pub(super) fn save_with_encoding(&mut self, name: &str) {
        let Some(encoding) = self.chosen_encoding("save-with-encoding", name) else { return };
        let note = in_encoding(self.editor().note(), encoding);
        match FormatContext::new(&self.registry).write("md", &note) {
            Ok(_) => {
                self.document_mut().replace_note(note);
                self.save(self.document().id, Then::Stay);
            }
            Err(error) => self.fail(format!("Cannot save it as {encoding}: {error}")),
        }
    }
}
