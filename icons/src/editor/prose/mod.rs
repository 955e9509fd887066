//! Typing and deleting in prose.

mod blocks;
mod boundaries;
mod shortcuts;
mod tables;

use std::ops::Range;
use std::sync::Arc;

pub(super) use blocks::{is_same_container, is_same_kind};
pub(super) use boundaries::{Unit, step, word_at};
use radicand_model::Expr;
pub(super) use shortcuts::is_in_open_code;

use super::cursor::{Cursor, Place, formulas_of, icon_before};
use super::formula::{Direction, Draft};
use super::{Done, Editor};
use crate::note::{BlockKind, Formula, Icon, Link, Position, Style, Text};

impl Editor {
    /// Whether what is typed at the caret is taken as it is, as in code.
    pub(super) fn is_in_verbatim(&self) -> bool {
        self.state.note.block(self.range().start.block).kind().is_verbatim()
            || self.typing_style().code
    }

    /// The style of the next character typed. A link or a piece of code does not grow at its ends.
    pub(super) fn typing_style(&self) -> Style {
        if let Cursor::Prose(prose) = &self.state.cursor
            && let Some(style) = &prose.style
        {
            return style.clone();
        }
        let range = self.range();
        let (text, offset) = (self.state.note.text(range.start), range.start.offset);
        let after = text.style(offset);
        if !range.is_empty() {
            return after;
        }
        let mut style = text.style(offset.saturating_sub(1));
        let is_inside = offset > 0 && offset < text.len();
        style.code &= is_inside && after.code;
        style.link.take_if(|link| !is_inside || after.link.as_ref() != Some(link));
        style
    }

    /// The text of the cell up to the selection.
    pub(super) fn text_before(&self) -> &str {
        let at = self.range().start;
        &self.state.note.text(at).as_str()[..at.offset]
    }

    /// Deletes the selection and returns where it was. What follows it is never joined to code,
    /// which would flatten its formulas and styles.
    pub(super) fn delete_selection(&mut self) -> Position {
        let (Range { start, mut end }, note) = (self.range(), &mut self.state.note);
        let is_code = |at: Position| note.block(at.block).kind().is_verbatim();
        if is_code(start) && !is_code(end) && end != note.block_end(end.block) {
            note.delete(Position::new(end.block, 0, 0)..end);
            end = note.block_end(end.block - 1);
        }
        note.delete(start..end)
    }

    /// Deletes the selection and returns where new text goes. A rule has none, so that is under it.
    pub(super) fn make_room(&mut self) -> Position {
        let at = self.delete_selection();
        let is_rule = *self.state.note.block(at.block).kind() == BlockKind::Rule;
        if is_rule { self.state.note.split(at) } else { at }
    }

    pub(super) fn replace_selection(&mut self, text: &Text) -> Done {
        let at = if text.is_empty() { self.delete_selection() } else { self.make_room() };
        self.state.cursor = Cursor::caret(self.state.note.insert(at, text));
        Ok(())
    }

    /// Selects the last `length` bytes before the caret, so that they are typed over.
    fn take_back(&mut self, length: usize) {
        let at = self.head();
        self.state.cursor = Cursor::between(at.with_offset(at.offset - length), at);
    }

    pub(super) fn type_in_prose(&mut self, character: char) -> Done {
        let awaited = self.prose().is_some_and(|prose| std::mem::take(&mut prose.awaits_dollar));
        if let Some(keys) = self.prose().and_then(|prose| prose.closed.take())
            && character.is_ascii_digit()
        {
            self.reopen_as_prices(&keys);
        }
        let style = self.typing_style();
        let is_literal = self.is_in_verbatim() || is_in_open_code(self.text_before());
        let is_escaped = !is_literal && !self.has_selection() && self.text_before().ends_with('\\');
        match character {
            '$' if awaited => return Ok(()),
            '$' if is_escaped => self.take_back(1),
            '(' | '[' if is_escaped => {
                self.take_back(1);
                self.replace_selection(&Text::default())?;
                return self.open_formula(character == '[');
            }
            '$' if !is_literal => {
                return self.open_formula(false).map(|()| self.watch_for_price(false));
            }
            _ if character.is_control() && character != '\t' => return Ok(()),
            _ => {}
        }
        let was_verbatim = self.is_in_verbatim();
        self.replace_selection(&Text::styled(character.encode_utf8(&mut [0; 4]), &style))?;
        if !was_verbatim {
            self.expand_shortcut(character, is_literal)?;
        }
        if self.draft().is_none() && self.typing_style() != style && self.head().offset > 0 {
            self.prose().into_iter().for_each(|prose| prose.style = Some(style.clone()));
        }
        Ok(())
    }

    /// Starts a formula at the caret. Selected prose becomes its content.
    pub(super) fn open_formula(&mut self, display: bool) -> Done {
        let range = self.range();
        let is_code = |at: Position| self.state.note.block(at.block).kind().is_verbatim();
        if is_code(range.start) || is_code(range.end) {
            return Err("A formula cannot stand in code".into());
        }
        let expr = match self.has_selection() {
            true => {
                let source = self.state.note.slice(range.clone()).block(0).text().clone();
                let latex =
                    source.as_str().contains('\\').then(|| self.lexicon().read(source.as_str()));
                let latex = latex.flatten().filter(|_| range.start.block == range.end.block);
                latex.map_or_else(|| self.request().map(|request| request.formula), Ok)?
            }
            false => Expr::hole(),
        };
        let display = display && self.state.note.table_around(range.start.block).is_empty();
        let mut text = Text::default();
        let style = Style { code: false, ..self.typing_style() };
        text.push_icon(Formula::new(expr.clone(), display).into(), &style);
        self.replace_selection(&text)?;
        let at = icon_before(&self.state.note, self.head()).unwrap_or(range.start);
        let place = Place { at, index: 0 };
        self.state.cursor = Cursor::inside(place, Draft::entered(expr, Direction::Backward));
        Ok(())
    }

    /// A second `$` in an empty inline formula: a display formula on an empty line, and otherwise
    /// a dollar sign. Tells whether the formula was one.
    pub(super) fn double_dollar(&mut self) -> bool {
        let (range, note) = (self.range(), &self.state.note);
        let Some(formula) = note.formula(range.start).filter(|f| !f.is_display()).cloned() else {
            return false;
        };
        let (text, style) = (note.text(range.start).as_str(), self.typing_style());
        let is_blank = |part: Option<&str>| part.is_none_or(|part| part.trim().is_empty());
        if *note.block(range.start.block).kind() == BlockKind::Paragraph
            && is_blank(text[..range.start.offset].rsplit('\n').next())
            && is_blank(text[range.end.offset..].split('\n').next())
        {
            self.state.note.replace_icon(range.start, formula.with_display(true));
            return true;
        }
        self.replace_selection(&Text::styled("$", &style)).is_ok()
    }

    pub(super) fn delete_in_prose(&mut self, direction: Direction) -> Done {
        if self.has_selection() {
            return self.replace_selection(&Text::default());
        }
        let (at, note) = (self.head(), &self.state.note);
        let icon = if direction == Direction::Forward { Some(at) } else { icon_before(note, at) };
        match icon.and_then(|at| Some((at, note.icon(at)?))) {
            Some((at, Icon::Embed(_))) => self.state.cursor = Cursor::between(at, at.after_icon()),
            Some((at, icon)) if formulas_of(icon).iter().any(|expr| !expr.is_hole()) => {
                self.enter_icon(at, direction);
            }
            _ => return self.delete_by(Unit::Grapheme, direction),
        }
        Ok(())
    }

    /// Deletes a word, but goes into a formula as deleting one character does.
    pub(super) fn delete_word(&mut self, direction: Direction) -> Done {
        let (at, note) = (self.head(), &self.state.note);
        let icon = if direction == Direction::Forward { Some(at) } else { icon_before(note, at) };
        match icon.and_then(|at| note.icon(at)) {
            Some(_) => self.delete_in_prose(direction),
            None => self.delete_by(Unit::Word, direction),
        }
    }

    /// Deletes the selection, or else the next grapheme or word.
    fn delete_by(&mut self, unit: Unit, direction: Direction) -> Done {
        if !self.has_selection() {
            let at = self.head();
            let to = step(&self.state.note, at, unit, direction);
            if to == at || to.with_offset(at.offset) != at {
                return self.delete_at_block_edge(direction);
            }
            self.state.cursor = Cursor::between(at, to);
        }
        self.replace_selection(&Text::default())
    }

    /// Switches a style on or off for the selection, or for what is typed next.
    pub(super) fn toggle_style(&mut self, flag: fn(&mut Style) -> &mut bool) -> Done {
        let range = self.range();
        if range.is_empty() {
            let mut style = self.typing_style();
            *flag(&mut style) ^= true;
            self.prose().into_iter().for_each(|prose| prose.style = Some(style.clone()));
            return Ok(());
        }
        let fragment = self.state.note.slice(range.clone());
        let mut pieces = fragment.blocks().flat_map(|block| block.cells()).flat_map(Text::pieces);
        let is_off =
            pieces.any(|piece| !piece.text.trim().is_empty() && !*flag(&mut piece.style.clone()));
        self.state.note.restyle(range, |style| *flag(style) = is_off);
        Ok(())
    }

    /// The link that the character at `at` is part of, with the whole of its text.
    pub(super) fn link_at(&self, at: Position) -> Option<(Arc<Link>, Range<Position>)> {
        let text = self.state.note.text(at);
        let link = text.style(at.offset).link.or(text.style(at.offset.saturating_sub(1)).link)?;
        let runs: Vec<_> =
            text.runs().map(|(run, style)| (run, style.link.as_ref() == Some(&link))).collect();
        let mut stretches = runs.chunk_by(|a, b| a.1 == b.1).filter(|runs| runs[0].1);
        let runs = stretches.find(|runs| at.offset <= runs[runs.len() - 1].0.end)?;
        Some((link, at.with_offset(runs[0].0.start)..at.with_offset(runs[runs.len() - 1].0.end)))
    }

    /// Makes the selection, or the link at the caret, lead to `target`, or for none to nowhere.
    pub(super) fn set_link(&mut self, target: Option<&str>) -> Done {
        let link = target.map(|target| Arc::new(Link::to(target)));
        let around = self.link_at(self.head()).map(|(_, range)| range);
        match Some(self.range()).filter(|range| !range.is_empty()).or(around) {
            Some(range) => self.state.note.restyle(range, |style| style.link = link.clone()),
            None => {
                let style = Style { link, ..self.typing_style() };
                self.replace_selection(&Text::styled(target.unwrap_or_default(), &style))?;
            }
        }
        Ok(())
    }
}
