//! Moving the caret and extending the selection, across prose and formulas.

use radicand_model::Span;

use super::cursor::{Cursor, Place, icon_before};
use super::formula::{Direction, Draft};
use super::prose::{Unit, step, word_at};
use super::{Done, Editor, Effect, Selection};
use crate::note::{BlockKind, Icon, Link, Note, Position};
use crate::page::Spot;

/// How far a key moves the caret.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Motion {
    Character,
    Word,
    LineEdge,
    Line,
    Page,
    Note,
}

impl Editor {
    pub(super) fn go(&mut self, motion: Motion, direction: Direction) -> Done {
        let is_forward = direction == Direction::Forward;
        let in_formula = match motion {
            Motion::Character => Draft::step,
            Motion::Word => Draft::leap,
            Motion::LineEdge => Draft::move_to_edge,
            _ => {
                let spot = self.destination(motion, direction);
                self.select_shown(selection_at(spot));
                return Ok(());
            }
        };
        let was_in_prose = self.draft().is_none();
        // The line of a display formula or of a plot's formula ends where that does.
        let fills_line = self.state.note.icon(self.head()).is_some_and(Icon::is_display);
        if motion == Motion::LineEdge && !was_in_prose && fills_line {
            return self.edit_formula(|draft| _ = draft.move_to_edge(direction));
        }
        self.either(direction, in_formula, |_| Ok(()))?;
        if self.draft().is_some() || !was_in_prose && motion != Motion::LineEdge {
            return Ok(());
        }
        let (range, at) = (self.range(), self.head());
        let icon = if is_forward { Some(at) } else { icon_before(&self.state.note, at) };
        if motion == Motion::Character && !range.is_empty() {
            self.move_to(Cursor::caret(if is_forward { range.end } else { range.start }));
        } else if motion != Motion::Character
            || !icon.is_some_and(|at| self.enter_icon(at, direction))
        {
            let to = self.destination(motion, direction).position();
            self.move_to(Cursor::caret(to));
        }
        Ok(())
    }

    /// Where a motion leads from the caret. Only a move up or down can end in a formula.
    fn destination(&mut self, motion: Motion, direction: Direction) -> Spot {
        let (is_forward, note) = (direction == Direction::Forward, &self.state.note);
        let edge = if is_forward { note.end() } else { start_of(note) };
        Spot::Prose(match motion {
            Motion::Character => step(note, self.head(), Unit::Grapheme, direction),
            Motion::Word => step(note, self.head(), Unit::Word, direction),
            Motion::Note => edge,
            Motion::LineEdge => {
                self.refresh();
                let line = self.page().line_range(self.head());
                if is_forward { line.end } else { line.start }
            }
            Motion::Line | Motion::Page => return self.vertically(motion, direction),
        })
    }

    fn vertically(&mut self, motion: Motion, direction: Direction) -> Spot {
        self.commit();
        self.refresh();
        let (from, is_forward) = (self.spot(), direction == Direction::Forward);
        let goal = self.view.goal.take().filter(|(_, last)| *last == from);
        let x = goal.map_or_else(|| self.caret_rect().left, |(x, _)| x);
        let (page, note) = (&mut self.view.page, &self.state.note);
        let to = match (motion, is_forward) {
            (Motion::Page, _) => {
                Some(Spot::Prose(page.page_from(&from, x, if is_forward { 1.0 } else { -1.0 })))
            }
            (_, true) => page.below(&from, x),
            (_, false) => page.above(&from, x),
        };
        let to =
            to.unwrap_or(Spot::Prose(if is_forward { note.end() } else { Position::default() }));
        self.view.goal = Some((x, to.clone()));
        to
    }

    pub(super) fn extend(&mut self, motion: Motion, direction: Direction) -> Done {
        if let Some(place) = self.formula_place().filter(|_| self.draft().is_some()) {
            let stays = match motion {
                Motion::Character | Motion::Word | Motion::LineEdge => {
                    self.edit_formula(|draft| draft.extend(direction, motion == Motion::LineEdge))?
                }
                Motion::Line => match self.destination(motion, direction) {
                    Spot::Formula { at, index, caret } if place == (Place { at, index }) => self
                        .edit_formula(|draft| draft.select_between(draft.anchor(), caret))
                        .is_ok(),
                    _ => false,
                },
                _ => false,
            };
            if stays {
                return Ok(());
            }
            self.select_icon(direction);
        }
        let spot = self.destination(motion, direction);
        let head = match spot {
            Spot::Formula { at, .. } if direction == Direction::Forward => at.after_icon(),
            _ => spot.position(),
        };
        if let Some((_, last)) = &mut self.view.goal {
            *last = Spot::Prose(head);
        }
        let anchor = self.prose().map_or(head, |prose| prose.anchor);
        self.move_to(Cursor::between(anchor, head));
        Ok(())
    }

    /// Selects the icon that the caret is in, with the head on the side of `direction`.
    pub(super) fn select_icon(&mut self, direction: Direction) {
        let range = self.range();
        self.move_to(match direction {
            Direction::Forward => Cursor::between(range.start, range.end),
            Direction::Backward => Cursor::between(range.end, range.start),
        });
    }

    /// Selects all of the formula or of its source, and from there the whole note.
    pub(super) fn select_all(&mut self) -> Done {
        self.commit();
        let note = &self.state.note;
        match (
            self.draft().map(|draft| (Span::whole(draft.expr()), draft.span())),
            &self.state.source,
        ) {
            (Some((whole, span)), _) if whole != *span => {
                self.edit_formula(|draft| draft.select(whole))?
            }
            (_, Some(source)) => {
                self.move_to(Cursor::between(
                    Position::new(source.block, 0, 0),
                    note.block_end(source.block),
                ));
            }
            _ => self.move_to(Cursor::between(Position::default(), note.end())),
        }
        Ok(())
    }

    /// In prose the selection grows to the word, the cell and the note.
    pub(super) fn grow(&mut self) -> Done {
        if self.draft().is_some() {
            return self.edit_formula(Draft::grow);
        }
        let (range, note) = (self.range(), &self.state.note);
        let cell = range.start.with_offset(0)..range.end.with_offset(note.text(range.end).len());
        let larger =
            [word_at(note, range.start), cell, Position::default()..note.end()].into_iter().find(
                |larger| larger.start <= range.start && range.end <= larger.end && *larger != range,
            );
        if let Some((prose, larger)) = self.prose().zip(larger) {
            prose.smaller.push((prose.anchor, prose.head));
            (prose.anchor, prose.head) = (larger.start, larger.end);
        }
        Ok(())
    }

    pub(super) fn shrink(&mut self) -> Done {
        let Some(prose) = self.prose() else { return self.edit_formula(Draft::shrink) };
        (prose.anchor, prose.head) = prose.smaller.pop().unwrap_or((prose.anchor, prose.head));
        Ok(())
    }

    pub(super) fn tab(&mut self, direction: Direction) -> Done {
        if direction == Direction::Forward && self.tab_in_snippet()? {
            return Ok(());
        }
        self.either(direction, Draft::tab, |editor| match direction {
            _ if editor.is_in_prose_table() => editor.next_prose_cell(direction),
            Direction::Forward if editor.block().kind().is_verbatim() => {
                editor.replace_selection(&"    ".into())
            }
            Direction::Forward if editor.is_in_list() => editor.indent(),
            Direction::Forward => Ok(()),
            Direction::Backward => editor.outdent(),
        })
    }

    /// Goes to a place in the note that a link names, or asks the host to open it.
    pub(super) fn follow_link(&mut self, link: &Link) -> Done {
        // A host that knows the whole folder finds the note by its name.
        if link.wiki && self.registry.get::<super::Command>("open-note").is_some() {
            self.run("open-note", &link.target);
            return Ok(());
        }
        let Some(fragment) = self.note().fragment_of(link) else {
            let extension = if link.wiki && !link.target.ends_with(".md") { ".md" } else { "" };
            let name = if link.wiki { link.target.split('#').next() } else { Some(&*link.target) };
            self.effects.push(Effect::OpenLink(format!("{}{extension}", name.unwrap_or_default())));
            return Ok(());
        };
        let note = &self.state.note;
        let block = || Some(Position::new(note.find_anchor(fragment)?, 0, 0));
        let at = note.label_position(fragment).or_else(block);
        self.move_to(Cursor::caret(
            at.ok_or(format!("The note has no place called `{fragment}`"))?,
        ));
        Ok(())
    }
}

/// Where the text of a note starts. Its front matter is reached only by moving up from there.
pub(super) fn start_of(note: &Note) -> Position {
    let is_past = *note.block(0).kind() == BlockKind::FrontMatter && note.block_count() > 1;
    Position::new(is_past.into(), 0, 0)
}

fn selection_at(spot: Spot) -> Selection {
    match spot {
        Spot::Prose(at) => Selection::caret(at),
        Spot::Formula { at, index, caret } => Selection::Formula { at, index, span: caret.into() },
    }
}
