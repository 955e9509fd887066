//! Showing the whole note as its Markdown, and going back.

use super::cursor::Cursor;
use super::formula::Direction;
use super::{Done, Editor};
use crate::note::{Block, Note, Position};

/// The line of its file on which each block of a note that was just read starts.
fn first_lines(note: &Note) -> impl Iterator<Item = usize> {
    let line_end = note.form().line_end.clone();
    note.blocks().map(Block::source).scan((0, 0), move |(offset, line), source| {
        if let Some(source) = source {
            *line += source.file[*offset..source.range.start].matches(line_end.as_str()).count();
            *offset = source.range.start;
        }
        Some(*line)
    })
}

impl Editor {
    /// Whether `note` is the one being edited, or differs from it only in being shown as Markdown or
    /// not. A host asks this of what it has saved.
    pub fn shows(&self, note: &Note) -> bool {
        note.is_same(self.note()) || self.other_form().is_some_and(|other| other.is_same(note))
    }

    /// The note that this is the source of, or the reverse, if there has been no edit since.
    fn other_form(&self) -> Option<&Note> {
        let (note, source) = self.shown_as_source.as_ref()?;
        [(note, source), (source, note)]
            .into_iter()
            .find(|it| it.0.is_same(self.note()))
            .map(|it| it.1)
    }

    pub(super) fn toggle_whole_source(&mut self) -> Done {
        self.close_source();
        self.leave_formula(Direction::Forward);
        let (note, index, mut context) =
            (self.note().clone(), self.head().block, self.format_context());
        if note.form().around_cells.is_some() {
            return Err("A notebook is JSON, and has no Markdown source as a whole".into());
        }
        let (new, index) = if note.is_source() {
            let read = note.from_source(&mut context).map_err(|error| error.to_string())?;
            let line: usize =
                note.blocks().take(index).map(|it| it.text().as_str().split('\n').count()).sum();
            let index =
                first_lines(&read).take_while(|first| *first <= line).count().saturating_sub(1);
            let meant = self.other_form().cloned().unwrap_or(read);
            self.shown_as_source = Some((meant.clone(), note));
            (meant, index)
        } else {
            let source = note.as_source(&mut context).map_err(|error| error.to_string())?;
            let read = source.from_source(&mut context).map_err(|error| error.to_string())?;
            self.shown_as_source = Some((note, source.clone()));
            (source, first_lines(&read).take(index + 1).last().unwrap_or(0))
        };
        self.state.cursor = Cursor::caret(new.clamp(Position::new(index, 0, 0)));
        self.state.note = new;
        Ok(())
    }
}
