//! A list of places in notes, under their notes' names, as a search and the backlinks show them.

use std::sync::Arc;

use radicand_converters::notes::{self, note_stem};
use radicand_icons::editor::Selection;
use radicand_icons::note::{Note, Position};
use radicand_model::Span;

use crate::folder::{Found, Piece, Reader, name_of, parent_of};
use crate::shell::chrome::Row;
use crate::shell::{Action, Shell};

/// A place in a note's file, with what finds it again in the note.
pub(super) struct Place {
    path: Arc<str>,
    offset: usize,
    line_and_column: (usize, usize),
    /// The text there, or the part of the formula.
    text: String,
    span: Option<Span>,
    snippet: Vec<Piece>,
}

impl Place {
    /// The places of a note's matches. This reads formulas, so it is for a worker to do.
    pub fn all_in(found: &Found, reader: &mut Reader) -> Vec<Place> {
        let mut line_and_column = found.note.places();
        let place = |(hit, snippet): (&crate::folder::Hit, _)| Place {
            path: found.path.clone(),
            offset: hit.range.start,
            line_and_column: line_and_column(hit.range.start),
            text: found.note.text[hit.range.clone()].into(),
            span: hit.formula.as_ref().map(|formula| formula.span.clone()),
            snippet,
        };
        found.hits.iter().zip(found.snippets(reader)).map(place).collect()
    }

    fn selection(&self, note: &Note) -> Option<Selection> {
        let reaches = |block: &usize| {
            note.block(*block).source().is_some_and(|it| it.range.end >= self.offset)
        };
        let block = (0..note.block_count()).find(reaches)?;
        let source = note.block(block).source()?;
        let in_text = || {
            let earlier =
                source.file.get(source.range.start..self.offset)?.matches(&self.text).count();
            let cells = note.block(block).cells().iter().enumerate();
            let matches = cells.flat_map(|(cell, text)| {
                text.as_str()
                    .match_indices(&self.text)
                    .map(move |it| Position::new(block, cell, it.0))
            });
            let anchor = matches.take(earlier + 1).last()?;
            Some(Selection::Prose {
                anchor,
                head: anchor.with_offset(anchor.offset + self.text.len()),
            })
        };
        let in_formula = || {
            let formulas = note.block(block).icons().filter(|icon| icon.2.formula().is_some());
            let starts_before = |&at: &Position| {
                notes::locate(note, at).is_some_and(|it| it <= self.line_and_column)
            };
            let at = formulas
                .map(|it| Position::new(block, it.0, it.1))
                .take_while(starts_before)
                .last()?;
            let formula = note.formula(at)?;
            let whole =
                || formula.source()?.contains(&self.text).then(|| Span::whole(formula.expr()));
            let span = self
                .span
                .clone()
                .filter(|span| formula.expr().at(span).is_some())
                .or_else(whole)?;
            Some(Selection::Formula { at, index: 0, span })
        };
        let exact = if self.text.is_empty() { in_formula() } else { in_text().or_else(in_formula) };
        Some(exact.unwrap_or(Selection::caret(Position::new(block, 0, 0))))
    }

    fn show(&self, shell: &mut Shell) {
        if shell.visit_in_folder(&self.path)
            && let Some(selection) = self.selection(shell.editor().note())
        {
            shell.document_mut().show(selection);
        }
    }
}

enum Line {
    Note(Arc<Place>),
    Place(Arc<Place>),
}

#[derive(Default)]
pub(super) struct Places {
    lines: Vec<Line>,
    pub notes: usize,
}

impl Places {
    /// Adds the places of one note.
    pub fn add(&mut self, places: Vec<Place>) {
        for (rank, place) in places.into_iter().map(Arc::new).enumerate() {
            self.lines.extend((rank == 0).then(|| Line::Note(place.clone())));
            self.lines.push(Line::Place(place));
        }
        self.notes += 1;
    }

    pub fn count(&self) -> usize {
        self.lines.len() - self.notes
    }

    pub fn row_count(&self) -> usize {
        self.lines.len()
    }

    /// The row of the next place after `row`, or before it, going round the list's end.
    pub fn neighbour(&self, row: usize, is_backward: bool) -> Option<usize> {
        let count = self.lines.len();
        let mut rows =
            (1..=count).map(|step| (row + if is_backward { count - step } else { step }) % count);
        rows.find(|&row| matches!(self.lines[row], Line::Place(_)))
    }

    pub fn row(&self, index: usize) -> Row {
        let (Line::Note(place) | Line::Place(place)) = &self.lines[index];
        let shown = place.clone();
        let action = Action::call(move |shell| shown.show(shell));
        match &self.lines[index] {
            Line::Note(_) => {
                let row = Row::new(name_of(note_stem(&place.path)), action)
                    .detail(name_of(parent_of(&place.path)));
                Row { is_heading: true, is_bold: true, ..row }
            }
            Line::Place(_) => {
                let name = format!("Line {}", place.line_and_column.0);
                Row { pieces: place.snippet.clone(), depth: 1, ..Row::new(name, action) }
            }
        }
    }
}
