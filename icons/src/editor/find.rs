//! Find and replace: by characters in prose, and by structure in formulas.

use std::cell::RefCell;
use std::ops::Range;

use radicand_model::Expr;

use super::cursor::{Cursor, Place, formulas_of};
use super::formula::{Direction, Draft, is_spelled_word, order};
use super::history::EditKind;
use super::lexicon::{LATEX, Lexicon};
use super::{Done, Editor, Selection};
use crate::note::{Note, Position, Text};

/// How many matches are found in one formula, so that a vastly shared one can be searched.
const MAX_MATCHES: usize = 10_000;

/// What to look for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    /// The characters, which for formulas are read as LaTeX and as they would be typed.
    pub text: String,
    /// Whether to look in prose.
    pub prose: bool,
    /// Whether to look in formulas.
    pub formulas: bool,
    /// Whether capitals in prose differ from small letters. In formulas they always do.
    pub match_case: bool,
}

pub(super) struct Search {
    query: Query,
    /// The query as LaTeX, and as typing it would give it.
    patterns: Vec<Expr>,
    /// How many matches each block of a note has, so that an edit counts only its own blocks again.
    counts: RefCell<Option<(Note, Vec<usize>)>>,
}

/// A key by which the starts of selections sort in reading order.
fn start_of(selection: &Selection) -> (Position, Vec<usize>) {
    match selection {
        Selection::Prose { anchor, head } => (*anchor.min(head), Vec::new()),
        Selection::Formula { at, index, span } => {
            (*at, [vec![*index], order(&span.start())].concat())
        }
    }
}

impl Search {
    /// The matches in one block, in reading order.
    pub(super) fn in_block(&self, note: &Note, block: usize) -> Vec<Selection> {
        let mut found = Vec::new();
        for (cell, text) in note.block(block).cells().iter().enumerate() {
            let at = |offset| Position::new(block, cell, offset);
            let in_prose = self.in_text(text.as_str()).into_iter();
            found.extend(
                in_prose
                    .map(|range| Selection::Prose { anchor: at(range.start), head: at(range.end) }),
            );
            for (offset, icon) in text.icons().filter(|_| !self.patterns.is_empty()) {
                for (index, expr) in formulas_of(icon).iter().enumerate() {
                    let place = Place { at: at(offset), index };
                    let spans = self.patterns.iter().flat_map(|it| expr.find(it, MAX_MATCHES));
                    found.extend(spans.map(|span| place.selecting(span)));
                }
            }
        }
        found.sort_by_cached_key(start_of);
        found.dedup();
        found
    }

    fn in_text(&self, text: &str) -> Vec<Range<usize>> {
        let Query { text: wanted, prose, match_case, .. } = &self.query;
        let same =
            |a: char, b: char| a == b || !match_case && a.to_lowercase().eq(b.to_lowercase());
        let mut found: Vec<Range<usize>> = Vec::new();
        for (start, _) in text.char_indices().filter(|_| *prose) {
            let mut rest = text[start..].chars();
            if found.last().is_none_or(|last| last.end <= start)
                && wanted.chars().all(|a| rest.next().is_some_and(|b| same(a, b)))
            {
                found.push(start..text.len() - rest.as_str().len());
            }
        }
        found
    }

    /// The nearest match in `direction`, going round the end of the note. `current` itself counts
    /// as one only if it is `inclusive`.
    fn next(
        &self,
        note: &Note,
        current: &Selection,
        direction: Direction,
        inclusive: bool,
    ) -> Option<Selection> {
        let (from, count) = (start_of(current), note.block_count());
        (0..=count).find_map(|distance| {
            let is_forward = direction == Direction::Forward;
            let block =
                (from.0.block + if is_forward { distance } else { count - distance }) % count;
            let mut found = self.in_block(note, block).into_iter().filter(|found| {
                let order = start_of(found).cmp(&from);
                distance > 0
                    || if is_forward {
                        order.is_gt() || inclusive && order.is_eq()
                    } else {
                        order.is_lt()
                    }
            });
            if is_forward { found.next() } else { found.next_back() }
        })
    }
}

impl Editor {
    /// Marks the matches of `query`, and selects the first from the start of the selection on. An
    /// empty query ends the search.
    pub fn search(&mut self, query: Query) {
        self.step(EditKind::Moving, |editor| {
            editor.set_query(query);
            editor.select_match(Direction::Forward, true);
            Ok(())
        });
    }

    fn set_query(&mut self, query: Query) {
        let lexicon = Lexicon(self.note().scope_at(self.note().end(), &self.registry));
        let mut patterns = Vec::new();
        if query.formulas {
            let source = query.text.trim_matches('$');
            patterns.extend(lexicon.0.clone().read(LATEX, source).ok().map(|read| read.expr));
            patterns.extend(as_typed(source, &lexicon));
            patterns.dedup();
        }
        self.search = (!query.text.is_empty()).then(|| Search {
            query,
            patterns,
            counts: RefCell::default(),
        });
    }

    /// The index of the selected match, if a match is selected, and the number of matches.
    pub fn matches(&self) -> (Option<usize>, usize) {
        let Some(search) = &self.search else { return (None, 0) };
        let (note, selection) = (self.note(), self.selection());
        let (mut counts, (old, new)) = match search.counts.take() {
            Some((earlier, counts)) => (counts, note.changes_since(&earlier)),
            None => (Vec::new(), (0..0, 0..note.block_count())),
        };
        counts.splice(old, new.map(|block| search.in_block(note, block).len()));
        let block = selection.position().block;
        let index = search.in_block(note, block).iter().position(|found| *found == selection);
        let found =
            (index.map(|index| index + counts[..block].iter().sum::<usize>()), counts.iter().sum());
        search.counts.replace(Some((note.clone(), counts)));
        found
    }

    fn select_match(&mut self, direction: Direction, inclusive: bool) -> bool {
        self.close_source();
        self.commit();
        let next =
            |search: &Search| search.next(self.note(), &self.selection(), direction, inclusive);
        self.search.as_ref().and_then(next).map(|found| self.select_shown(found)).is_some()
    }

    /// The Find command: the next subexpression like `text`, or if there is none the next such prose.
    pub(super) fn find(&mut self, text: &str) -> Done {
        let inclusive = self.selection().is_empty();
        for formulas in [true, false] {
            self.set_query(Query {
                text: text.into(),
                prose: !formulas,
                formulas,
                match_case: false,
            });
            if self.select_match(Direction::Forward, inclusive) {
                return Ok(());
            }
        }
        Err(format!("`{text}` was not found"))
    }

    pub(super) fn find_again(&mut self, direction: Direction) -> Done {
        let found = self.select_match(direction, self.selection().is_empty());
        found.then_some(()).ok_or_else(|| "There is no match".into())
    }

    fn replacement(&self, text: &str) -> Result<Expr, String> {
        let source = text.trim_matches('$');
        let has_word = source.split(|c: char| !c.is_ascii_alphabetic()).any(is_spelled_word);
        if let Some(typed) = as_typed(source, &self.lexicon()).filter(|_| has_word) {
            return Ok(typed);
        }
        let reading = self.scope().read(LATEX, source);
        Ok(reading.map_err(|error| format!("The replacement is not a formula: {error}"))?.expr)
    }

    /// Replaces the selected match, if one is selected, and selects the next.
    pub(super) fn replace(&mut self, text: &str) -> Done {
        let (note, selection) = (self.note(), self.selection());
        let found =
            self.search.as_ref().map(|search| search.in_block(note, selection.position().block));
        if found.is_some_and(|found| found.contains(&selection)) {
            if self.draft().is_some() {
                let new = self.replacement(text)?;
                self.edit_formula(|draft| draft.paste(&new))?;
            } else {
                self.state.cursor =
                    Cursor::caret(replace_text(&mut self.state.note, &selection, text));
            }
        }
        self.select_match(Direction::Forward, true);
        Ok(())
    }

    pub(super) fn replace_all(&mut self, text: &str) -> Done {
        self.close_source();
        let search = self.search.as_ref().ok_or("Find something first")?;
        let (mut note, mut count) = (self.note().clone(), 0);
        for block in 0..note.block_count() {
            let mut done = None;
            for found in search.in_block(&note, block).into_iter().rev() {
                count += 1;
                let Selection::Formula { at, index, .. } = &found else {
                    replace_text(&mut note, &found, text);
                    continue;
                };
                let place = Place { at: *at, index: *index };
                if let Some(old) = place.expr(&note).filter(|_| done.replace(place) != Some(place))
                {
                    let replacement = self.replacement(text)?;
                    // Only patterns that match the old formula, so that none matches a replacement.
                    let patterns = search.patterns.iter().filter(|it| !old.find(it, 1).is_empty());
                    let new =
                        patterns.fold(old.clone(), |new, it| new.replace_all(it, &replacement));
                    Draft::entered(new.clone(), Direction::Forward)
                        .check_limits()
                        .map_err(|e| e.to_string())?;
                    place.set(&mut note, &new);
                }
            }
        }
        self.state.note = note;
        self.revalidate();
        self.message(format!("Replaced {count} {}", if count == 1 { "match" } else { "matches" }));
        Ok(())
    }
}

/// What typing `source` gives, as `λ` for `lambda`, unless it is plainly LaTeX.
fn as_typed(source: &str, lexicon: &Lexicon) -> Option<Expr> {
    const MAX_TYPED: usize = 200;
    let is_plain = source.len() <= MAX_TYPED && !source.contains(['\\', '{', '$']);
    is_plain.then(|| Draft::typed(source, lexicon))?
}

fn replace_text(note: &mut Note, found: &Selection, text: &str) -> Position {
    let (start, end) = (start_of(found).0, found.position());
    let style = note.text(start).style(start.offset);
    note.delete(start..end);
    note.insert(start, &Text::styled(text, &style))
}
