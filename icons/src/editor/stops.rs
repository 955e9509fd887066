//! The tab stops of a snippet. Each goes into the note as a private character, which shows where
//! it has come to stand and is then taken out.

use std::ops::Range;

use radicand_model::{Expr, Kind, Span, Step};

use super::cursor::{Cursor, Place, formulas_of};
use super::{Editor, Selection};
use crate::note::{Note, Position, Text};

/// The character for a template's first stop. Those of the others follow it.
const FIRST_MARK: u32 = 0xf_0000;
const MAX_STOPS: usize = 100;

pub(super) struct Template {
    /// The template with a mark for each stop.
    pub marked: String,
    /// The number and the default content of each.
    stops: Vec<(u8, String)>,
}

impl Template {
    pub fn parse(template: &str) -> Template {
        let (mut marked, mut stops, mut rest) = (String::new(), Vec::new(), template);
        while let Some((before, after)) = rest.split_once('$') {
            marked.push_str(before);
            rest = after;
            match stop_at(after).filter(|_| !before.ends_with('\\') && stops.len() < MAX_STOPS) {
                Some((number, default, after)) => {
                    marked.extend(char::from_u32(FIRST_MARK + stops.len() as u32));
                    stops.push((number, default.to_owned()));
                    rest = after;
                }
                None => marked.push('$'),
            }
        }
        Template { marked: marked + rest, stops }
    }

    fn stop(&self, mark: char) -> Option<&(u8, String)> {
        self.stops.get(u32::from(mark).checked_sub(FIRST_MARK)? as usize)
    }

    /// The first mark in `row`.
    fn find_in(&self, row: &Expr) -> Option<(Span, &(u8, String))> {
        row.tokens().enumerate().find_map(|(index, token)| {
            let character = match token.kind() {
                Kind::Character(character) => Some(*character),
                _ => token.character(),
            };
            if let Some(stop) = character.and_then(|mark| self.stop(mark)) {
                return Some((Span { slot: Vec::new(), range: index..index + 1 }, stop));
            }
            token.slots().find_map(|child| {
                let (mut span, stop) = self.find_in(token.child(child))?;
                span.slot.insert(0, Step { token: index, child });
                Some((span, stop))
            })
        })
    }
}

/// The number and the default of the `1` or `{1:default}` that `text` starts with, and what follows.
fn stop_at(text: &str) -> Option<(u8, &str, &str)> {
    let Some(inside) = text.strip_prefix('{') else {
        return Some((text.get(..1)?.parse().ok()?, "", &text[1..]));
    };
    let mut depth = 1;
    let end = inside.find(|character| {
        depth += i32::from(character == '{') - i32::from(character == '}');
        depth == 0
    })?;
    let (number, default) = inside[..end].split_once(':').unwrap_or((&inside[..end], ""));
    Some((number.parse().ok()?, default, &inside[end + 1..]))
}

/// The stops of one snippet, from the one that is being filled on.
pub(super) struct Stops {
    /// Each with its number, the last first.
    left: Vec<(u8, Selection)>,
    /// How long the text or the slot was that the current stop is in, before it was filled.
    length: usize,
    block_count: usize,
}

fn length_around(stop: &Selection, note: &Note) -> Option<usize> {
    match stop {
        Selection::Prose { head, .. } => Some(note.text(note.clamp(*head)).len()),
        Selection::Formula { at, index, span } => {
            Some(Place { at: *at, index: *index }.expr(note)?.slot(&span.slot)?.width())
        }
    }
}

/// Moves `stop` along, if it comes after `filled` and that has grown by `growth`.
fn shift(stop: &mut Selection, filled: &Selection, growth: isize) {
    let moved = |index: &mut usize| *index = index.saturating_add_signed(growth);
    match (filled, stop) {
        (Selection::Prose { head: end, .. }, stop) => {
            let start = match stop {
                Selection::Prose { anchor, .. } => *anchor,
                _ => stop.position(),
            };
            if start.with_offset(end.offset) == *end && start >= *end {
                match stop {
                    Selection::Prose { anchor, head } => {
                        [anchor, head].into_iter().for_each(|it| moved(&mut it.offset))
                    }
                    Selection::Formula { at, .. } => moved(&mut at.offset),
                }
            }
        }
        (Selection::Formula { at, span: filled, .. }, Selection::Formula { at: own, span, .. })
            if at == own && span.slot.starts_with(&filled.slot) =>
        {
            match span.slot.get_mut(filled.slot.len()) {
                Some(step) if step.token >= filled.range.end => moved(&mut step.token),
                None if span.range.start >= filled.range.end => {
                    moved(&mut span.range.start);
                    moved(&mut span.range.end);
                }
                _ => {}
            }
        }
        _ => {}
    }
}

impl Editor {
    /// Puts each default in the place of its mark in `blocks`, and selects the first stop.
    pub(super) fn visit_stops(&mut self, template: &Template, blocks: Range<usize>) {
        let mut left = Vec::new();
        for block in blocks.filter(|_| !template.stops.is_empty()) {
            for cell in 0..self.state.note.block(block).cells().len() {
                self.unmark_cell(template, Position::new(block, cell, 0), &mut left);
            }
        }
        left.sort_by_key(|stop| stop.0);
        left.reverse();
        if let Some((_, first)) = left.last() {
            // The formula has changed under the caret.
            self.state.cursor = Cursor::caret(first.position());
            self.enter_stop(left);
        }
    }

    fn unmark_cell(
        &mut self,
        template: &Template,
        mut at: Position,
        found: &mut Vec<(u8, Selection)>,
    ) {
        let lexicon = self.lexicon();
        let note = &mut self.state.note;
        while let Some(character) = note.text(at).as_str()[at.offset..].chars().next() {
            let mut end = at.with_offset(at.offset + character.len_utf8());
            if let Some((number, default)) = template.stop(character) {
                let default = Text::styled(default, &note.text(at).style(at.offset));
                note.delete(at..end);
                end = note.insert(at, &default);
                found.push((*number, Selection::Prose { anchor: at, head: end }));
            }
            for index in 0..note.icon(at).filter(|_| end > at).map_or(0, |it| formulas_of(it).len())
            {
                let place = Place { at, index };
                while let Some(expr) = place.expr(note)
                    && let Some((mut span, (number, default))) = template.find_in(expr)
                {
                    let in_text =
                        expr.at(&span).is_some_and(|it| matches!(it.kind(), Kind::Character(_)));
                    let read = if in_text {
                        Some(Expr::text(default).child(0).clone())
                    } else {
                        lexicon.read(default)
                    };
                    let read =
                        read.filter(|it| template.find_in(it).is_none()).unwrap_or_else(Expr::hole);
                    let Some(filled) = expr.splice(&span, std::slice::from_ref(&read)) else {
                        break;
                    };
                    span.range.end = span.range.start + read.width();
                    place.set(note, &filled);
                    found.push((*number, place.selecting(span)));
                }
            }
            at = end;
        }
    }

    fn enter_stop(&mut self, left: Vec<(u8, Selection)>) {
        let Some((_, stop)) = left.last().cloned() else { return };
        // A formula that is left empty is removed, and later stops move with the text.
        let before = self.range().start;
        let (old_length, mut left) = (self.state.note.text(before).len(), left);
        self.select_shown(stop);
        let growth = self.state.note.text(before).len() as isize - old_length as isize;
        left.iter_mut()
            .for_each(|(_, stop)| shift(stop, &Selection::caret(before.after_icon()), growth));
        let note = &self.state.note;
        if let [_, .., (_, current)] = &left[..]
            && let Some(length) = length_around(current, note)
        {
            self.snippets.stops.push(Stops { left, length, block_count: note.block_count() });
        }
    }

    /// Goes on to the next tab stop, and tells whether the caret was in one.
    pub(super) fn next_stop(&mut self) -> Result<bool, String> {
        while let Some(stops) = self.snippets.stops.last() {
            let is_undisturbed = stops.block_count == self.state.note.block_count();
            let current = stops.left.last().filter(|_| is_undisturbed);
            match current.and_then(|(_, stop)| self.is_tab_for(stop)) {
                Some(true) => return self.leave_stop().map(|()| true),
                Some(false) => break,
                None => drop(self.snippets.stops.pop()),
            }
        }
        Ok(false)
    }

    /// Whether Tab leaves `stop`, and is not for something that was typed in it. None if the caret
    /// has gone elsewhere.
    fn is_tab_for(&self, stop: &Selection) -> Option<bool> {
        match (stop, self.selection()) {
            (Selection::Prose { anchor, .. }, here) => {
                let at = here.position();
                (at.with_offset(anchor.offset) == *anchor && at >= *anchor)
                    .then(|| self.draft().is_none())
            }
            (
                Selection::Formula { at, span: stop, .. },
                Selection::Formula { at: here, span, .. },
            ) => {
                let inside = span.slot.strip_prefix(&stop.slot[..]).filter(|_| *at == here)?;
                let Some(step) = inside.last() else { return Some(true) };
                let row = self.draft()?.expr().slot(&span.slot[..span.slot.len() - 1])?;
                Some(!row.token(step.token)?.slots().contains(&(step.child + 1)))
            }
            _ => None,
        }
    }

    /// Copies what the current stop holds to those with its number, and selects the next.
    fn leave_stop(&mut self) -> super::Done {
        let Some(Stops { mut left, mut length, .. }) = self.snippets.stops.pop() else {
            return Ok(());
        };
        let mut content = None;
        while let Some((number, stop)) = left.pop() {
            if self.draft().is_some() {
                self.edit_formula(|draft| draft.stop_typing())?;
            }
            let now = length_around(&stop, &self.state.note).unwrap_or(length);
            let growth = now as isize - length as isize;
            left.iter_mut().for_each(|(_, later)| shift(later, &stop, growth));
            let content = content.get_or_insert_with(|| self.content_of(&stop, growth));
            let Some((_, mirror)) = left.last().filter(|next| next.0 == number) else { break };
            length = length_around(mirror, &self.state.note).unwrap_or(0);
            self.select_shown(mirror.clone());
            match (&*content, self.draft()) {
                (Some(Filling::Tokens(expr)), Some(_)) => {
                    self.edit_formula(|draft| draft.paste(expr))?
                }
                (Some(Filling::Prose(text)), None) => self.replace_selection(text)?,
                _ => {}
            }
        }
        self.enter_stop(left);
        Ok(())
    }

    fn content_of(&self, stop: &Selection, growth: isize) -> Option<Filling> {
        let note = &self.state.note;
        match stop {
            Selection::Prose { anchor, head } => {
                let end = head.with_offset(head.offset.checked_add_signed(growth)?);
                Some(Filling::Prose(note.slice(*anchor..end).block(0).text().clone()))
            }
            Selection::Formula { at, index, span } => {
                let range = span.range.start..span.range.end.checked_add_signed(growth)?;
                let span =
                    (range.start <= range.end).then(|| Span { slot: span.slot.clone(), range })?;
                Place { at: *at, index: *index }.expr(note)?.at(&span).map(Filling::Tokens)
            }
        }
    }
}

enum Filling {
    Prose(Text),
    Tokens(Expr),
}
