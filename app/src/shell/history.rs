//! Going from note to note, and back and forward again.

use std::path::Path;

use super::Shell;
use super::session::Bookmark;

/// How many places Back remembers.
const MAX_PLACES: usize = 200;

#[derive(Clone, Copy)]
pub(super) enum Way {
    Back,
    Forward,
}

/// The places to go back to and those to go forward to, each with the nearest last.
#[derive(Default)]
pub(super) struct History([Vec<Bookmark>; 2]);

impl History {
    pub fn leads(&self, way: Way) -> bool {
        !self.0[way as usize].is_empty()
    }

    /// Takes in that a file or a folder has moved.
    pub fn follow_move(&mut self, from: &Path, to: &Path) {
        for place in self.0.iter_mut().flatten() {
            if let Ok(rest) = place.path.strip_prefix(from) {
                place.path = to.components().chain(rest.components()).collect();
            }
        }
    }
}

impl Shell {
    /// Makes the present place one that Back returns to.
    pub(super) fn leave_place(&mut self) {
        let Some(here) = self.document().bookmark() else { return };
        let [back, forward] = &mut self.history.0;
        back.pop_if(|last| (&last.path, last.caret) == (&here.path, here.caret));
        back.drain(..back.len().saturating_sub(MAX_PLACES - 1));
        back.push(here);
        forward.clear();
    }

    /// Goes to a note, and tells whether it is in front now.
    pub(super) fn visit(&mut self, path: &Path) -> bool {
        self.leave_place();
        self.panels.focus_note();
        self.show_in_passing(path)
    }

    pub(super) fn visit_in_folder(&mut self, path: &str) -> bool {
        self.index().map(|index| index.root.join(path)).is_some_and(|file| self.visit(&file))
    }

    /// Opens a note in the place of the last that was only looked at, so that tabs do not pile up.
    fn show_in_passing(&mut self, path: &Path) -> bool {
        let was_open = self.tab_of(path).is_some();
        self.open(path);
        let is_shown = self.tab_of(path) == Some(self.active);
        if is_shown && !was_open {
            let id = self.document().id;
            if let Some(earlier) = self.documents.iter().position(|open| open.is_passing) {
                self.close(earlier);
            }
            self.index_of(id).into_iter().for_each(|index| self.documents[index].is_passing = true);
        }
        is_shown
    }

    pub(super) fn travel(&mut self, way: Way) {
        let (here, places) = (self.document().bookmark(), &mut self.history.0[way as usize]);
        let Some(place) = std::iter::from_fn(|| places.pop()).find(|place| place.path.is_file())
        else {
            return;
        };
        self.history.0[1 - way as usize].extend(here);
        if self.show_in_passing(&place.path) {
            self.document_mut().return_to(&place);
        }
    }
}
