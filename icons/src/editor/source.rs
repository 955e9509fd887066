//! Editing a formula as LaTeX. The source is a block of code under the formula's own block, so all
//! of prose editing works in it, and the formula itself is the live preview.

use super::cursor::{Cursor, Place};
use super::formula::Direction;
use super::lexicon::LATEX;
use super::{Done, Editor, State};
use crate::Scope;
use crate::note::{Block, BlockKind, Formula, Note, Position, Text};

#[derive(Clone)]
pub(super) struct SourceView {
    pub(super) place: Place,
    /// The index of the block of source.
    pub(super) block: usize,
    /// The note without that block.
    pub(super) note: Note,
}

impl Editor {
    /// Whether a formula's source is open and has nothing unfinished before the caret, so that `$`
    /// can only mean the formula's end.
    pub(super) fn source_is_whole(&self) -> bool {
        let at = self.head();
        let before = &self.state.note.text(at).as_str()[..at.offset];
        self.shows_source()
            && !before.ends_with('\\')
            && before.matches('{').count() <= before.matches('}').count()
    }

    pub(super) fn toggle_source(&mut self) -> Done {
        if self.state.source.is_some() {
            self.close_source();
            return Ok(());
        }
        if let Some(place) = self.formula_beside() {
            self.enter_formula(place, Direction::Backward);
        }
        let expr = self.edit_formula(|draft| draft.expr().clone())?;
        let Some(place) = self.formula_place() else { return Ok(()) };
        let scope = self.scope();
        let note = &mut self.state.note;
        let writing = match note.formula(place.at) {
            Some(formula) => formula.latex(&scope),
            None => scope.write(LATEX, &expr),
        };
        let text = writing.map_err(|error| error.to_string())?.text;
        let block = note.table_around(place.at.block).end.max(place.at.block + 1);
        self.state.source = Some(SourceView { place, block, note: note.clone() });
        note.splice_blocks(
            block..block,
            [Block::new(BlockKind::Code(LATEX.into()), Text::from(text.trim()))],
        );
        self.state.cursor = Cursor::caret(note.block_end(block));
        Ok(())
    }

    /// Removes the block of source, with the caret back in the formula unless it has moved away.
    pub(super) fn close_source(&mut self) {
        let Some(SourceView { place, block, note }) = self.state.source.take() else { return };
        let range = self.range();
        let is_inside = range.start.block == block || range.end.block == block;
        let mut away = std::mem::replace(&mut self.state.cursor, Cursor::caret(place.at));
        away.shift(|at| at.block -= usize::from(at.block > block));
        let head = away.selection().position();
        self.state.note = note;
        self.enter_formula(place, Direction::Backward);
        if !is_inside {
            self.move_to(away);
        } else if range.start.block != range.end.block {
            self.move_to(Cursor::caret(self.state.note.clamp(head)));
        }
    }

    /// Brings the formula into line with its source after a step.
    pub(super) fn follow_source(&mut self, before: &State) -> Done {
        let (Some(source), Some(old)) = (self.state.source.clone(), &before.source) else {
            return Ok(());
        };
        let SourceView { place, block, .. } = source;
        // Undo and redo bring a note that agrees with its source already.
        if !self.state.note.is_same(&before.note) && source.note.is_same(&old.note) {
            let note = &self.state.note;
            if note.block_count() != source.note.block_count() + 1
                || *note.block(block).kind() != BlockKind::Code(LATEX.into())
            {
                return Err("Close the formula's source first".into());
            }
            let text = note.text(Position::new(block, 0, 0)).as_str();
            let (mut scope, mut note) = (self.scope(), note.clone());
            note.splice_blocks(block..block + 1, []);
            match note.formula(place.at) {
                Some(old) => note.replace_icon(place.at, reread(old, text, &mut scope)),
                None => place.set(&mut note, Formula::read(text, &mut scope).expr()),
            }
            self.adopt(note);
        }
        let range = self.range();
        if self.draft().is_some() || range.start.block != block || range.end.block != block {
            self.close_source();
        }
        Ok(())
    }

    /// Takes up a changed form of [`Editor::note`] in which no text has moved.
    pub(super) fn adopt(&mut self, note: Note) {
        let mut shown = note.clone();
        if let Some(source) = &mut self.state.source {
            let block = source.block.min(shown.block_count());
            shown.splice_blocks(block..block, [self.state.note.block(source.block).clone()]);
            source.note = note;
        }
        self.state.note = shown;
        self.revalidate();
    }
}

/// A formula with `text` for its source. Text that could break its delimiters, as a comment or an
/// empty line can, goes through its tree when it is saved.
fn reread(old: &Formula, text: &str, scope: &mut Scope) -> Formula {
    let text = text.trim();
    let is_block = old.is_display()
        && (text.contains('\n') || old.source().is_some_and(|old| old.starts_with('\n')));
    let new = old.with_source(&if is_block { format!("\n{text}\n") } else { text.into() }, scope);
    let has_plain_lines =
        text.lines().all(|line| !line.trim().is_empty()) && (is_block || !text.contains('\n'));
    if has_plain_lines && !text.is_empty() && !text.ends_with('\\') {
        return if text.contains(['$', '%']) { new.counting_as_edited() } else { new };
    }
    let fresh = Formula::new(new.expr().clone(), old.is_display())
        .with_delimiters(old.delimiters())
        .with_definitions(new.definitions().cloned());
    old.attributes().fold(fresh, |formula, (name, value)| formula.with_attribute(name, Some(value)))
}
