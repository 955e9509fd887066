//! Closing tabs and quitting, which ask about unsaved work first.

use super::panels::Question;
use super::{Request, Shell};

/// What follows once a note is saved or given up.
#[derive(Clone, Copy)]
pub(super) enum Then {
    Stay,
    Close,
    Quit,
}

impl Shell {
    /// Quits once a running export has ended, or at once if the user asks again.
    pub(super) fn quit(&mut self) {
        match self.export.as_mut().filter(|export| !export.then_quit) {
            Some(export) => {
                export.then_quit = true;
                self.say("Quitting when the export is done. Quit again to give it up.");
            }
            None => self.ask_to_save(0, Then::Quit),
        }
    }

    pub(super) fn ask_to_save(&mut self, index: usize, then: Then) {
        self.documents[index].editor.settle();
        let document = &self.documents[index];
        if !document.is_unsaved() {
            return self.proceed(index, then);
        }
        let id = document.id;
        let question = Question::new(
            format!("Save the changes to {}?", document.name),
            "They are lost if you do not save them.",
        );
        let discard = move |shell: &mut Shell| {
            shell.index_of(id).into_iter().for_each(|index| shell.proceed(index, then))
        };
        self.activate(index);
        self.ask(
            question
                .choice("Save", move |shell| shell.save(id, then))
                .choice("Don’t Save", discard)
                .or("Cancel"),
        );
    }

    pub(super) fn proceed(&mut self, index: usize, then: Then) {
        match then {
            Then::Stay => {}
            Then::Close => {
                self.close(index);
                self.save_session();
            }
            Then::Quit if index + 1 < self.documents.len() => self.ask_to_save(index + 1, then),
            Then::Quit => {
                self.save_session();
                self.recovery.finish();
                self.requests.push(Request::Quit);
            }
        }
    }

    pub(super) fn close(&mut self, index: usize) {
        self.close_find();
        let closed = self.documents.remove(index);
        self.recovery.forget(closed.id);
        closed.bookmark().into_iter().for_each(|bookmark| self.session.remember(bookmark));
        match self.documents.len() {
            0 => self.new_note(),
            count => self.activate((self.active - usize::from(index < self.active)).min(count - 1)),
        }
    }
}
