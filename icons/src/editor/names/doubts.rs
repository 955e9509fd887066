//! Taking the other reading of a doubt. The choice is written into the note as a sentence, so that
//! nothing hidden decides a value.

use radicand_model::Doubt;

use crate::editor::cursor::{Cursor, Place};
use crate::editor::history::EditKind;
use crate::editor::job::Task;
use crate::editor::{Command, Done, Editor, Key, Outcome};
use crate::note::{Block, BlockKind, Container, Formula, ICON, Icon, Note, Position, Style, Text};

/// The last rewrite, if its result rests on a doubt.
pub(in crate::editor) struct Doubted {
    task: Task,
    doubt: Doubt,
    place: Place,
    /// The icon and the cursor before the rewrite.
    before: (Icon, Cursor),
    after: Icon,
}

impl Editor {
    /// Does `rewrite`, which applies `outcome`, and keeps what is needed to do it over.
    pub(in crate::editor) fn noting_doubts(
        &mut self,
        task: &Task,
        outcome: &Outcome,
        rewrite: impl FnOnce(&mut Editor) -> Done,
    ) -> Done {
        let place = self.place_at_caret().map(|(place, _)| place);
        let icon = |editor: &Editor| editor.note().icon(place?.at).cloned();
        let before = icon(self).map(|icon| (icon, self.state.cursor.clone()));
        let is_asked_here = task.is_about(self);
        rewrite(self)?;
        let doubted = || {
            let (task, doubt) = (task.clone(), outcome.doubts.first()?.clone());
            Some(Doubted { task, doubt, place: place?, before: before?, after: icon(self)? })
        };
        self.doubted = is_asked_here.then(doubted).flatten();
        Ok(())
    }

    pub(in crate::editor) fn key_of_other_reading(&self) -> Option<Key> {
        self.registry.get::<Command>("other-reading")?.keys.first().copied()
    }

    /// What the user is told of `outcome`, with the way to its other reading.
    pub(in crate::editor) fn report(&self, outcome: &Outcome) -> Option<String> {
        let mut report = outcome.remarks(&self.scope());
        if let Some((doubt, key)) = outcome.doubts.first().zip(self.key_of_other_reading()) {
            report += &format!(" ({key} for {})", doubt.declaration());
        }
        (!report.is_empty()).then_some(report)
    }

    /// Settles the doubt of the last rewrite and does that over, or else one shown at the caret.
    pub(super) fn take_other_reading(&mut self) -> Done {
        self.close_source();
        self.commit();
        let place = self.place_at_caret().map(|(place, _)| place);
        let is_fresh = |last: &Doubted| {
            place == Some(last.place) && self.note().icon(last.place.at) == Some(&last.after)
        };
        if self.doubted.as_ref().is_some_and(is_fresh)
            && let Some(Doubted { task, doubt, place, before, .. }) = self.doubted.take()
        {
            self.state.note.replace_icon(place.at, before.0);
            self.state.cursor = before.1;
            return self.declare_and_repeat(&doubt, task);
        }
        let shown = place.map(|place| self.note().decorations(place.at, &self.registry));
        let shown = shown.into_iter().flatten().find_map(|decoration| decoration.doubt);
        let possible = || {
            let request = self.request().ok()?;
            request.scope.names.within(&request.formula).doubts(&request.expr).into_iter().next()
        };
        let doubt = shown.or_else(possible).ok_or("Nothing here is in doubt")?;
        self.declare(&doubt);
        Ok(())
    }

    /// Takes the other reading of `doubt`, and asks for `task` again.
    pub(in crate::editor) fn declare_and_repeat(&mut self, doubt: &Doubt, task: Task) -> Done {
        self.declare(doubt);
        self.repeat(task)
    }

    /// Writes the sentence that declares the other reading before the sentence at the caret.
    fn declare(&mut self, doubt: &Doubt) {
        self.insert_sentence(sentence(doubt));
    }

    /// Writes `sentence` before the one at the caret, as one step of undo or as part of the running
    /// command's.
    pub fn write_before_sentence(&mut self, sentence: Text) {
        self.step(EditKind::Other, |editor| {
            editor.close_source();
            editor.commit();
            editor.insert_sentence(sentence);
            Ok(())
        });
    }

    fn insert_sentence(&mut self, mut sentence: Text) {
        let at = self.place_at_caret().map_or(self.range().start, |(place, _)| place.at);
        let note = &mut self.state.note;

        match start_of_sentence(note, at) {
            Some(start) => {
                sentence.push_str(" ", &Style::default());
                note.insert(start, &sentence);
                self.state.cursor.shift(|at| {
                    if at.block == start.block && at.offset >= start.offset {
                        at.offset += sentence.len();
                    }
                });
            }
            None => {
                let index = note.table_around(at.block).start;
                let block = note.block(index).clone();
                let first = Block::paragraph(sentence).with_containers(block.containers().to_vec());
                let continued = |it: &Container| Container { opens: false, ..it.clone() };
                let second =
                    block.with_containers(block.containers().iter().map(continued).collect());
                note.splice_blocks(index..index + 1, [first, second]);
                self.state.cursor.shift(|at| at.block += usize::from(at.block >= index));
            }
        }
    }
}

/// "Let A and B be matrices."
fn sentence(doubt: &Doubt) -> Text {
    let (mut text, plain) = (Text::from("Let "), Style::default());
    for (index, name) in doubt.names.iter().enumerate() {
        text.push_str(doubt.separator(index), &plain);
        text.push_icon(Formula::new(name.clone(), false).into(), &plain);
    }
    text.push_str(&format!(" be {}.", doubt.declaration()), &plain);
    text
}

/// Where another sentence can go before the one around `at`, if that is in running prose.
fn start_of_sentence(note: &Note, at: Position) -> Option<Position> {
    let before = &note.text(at).as_str()[..at.offset];
    let mut stops = before.rmatch_indices(". ").map(|(stop, _)| stop + 2);
    let starts_anew = |&start: &usize| {
        note.text(at).as_str()[start..].starts_with(|c: char| c.is_uppercase() || c == ICON)
    };
    let start = at.with_offset(stops.find(starts_anew).unwrap_or(0));
    let is_prose = *note.block(at.block).kind() == BlockKind::Paragraph;
    (is_prose && !note.icon(start).is_some_and(Icon::is_display)).then_some(start)
}
