//! Searching the notes of a folder: for text, for a formula's structure, or for its value.

mod formulas;
mod replace;
mod sides;
mod skeleton;
mod snippet;
mod value;

use std::ops::Range;
use std::sync::Arc;

use anyhow::{Result, ensure};
use formulas::FormulaQuery;
pub(super) use formulas::skeletons_of;
use radicand_converters::notes::Survey;
use radicand_icons::Scope;
use radicand_model::{Expr, Span};
use regex::{Regex, RegexBuilder};
pub(super) use skeleton::Skeletons;
pub(crate) use snippet::Piece;

use super::grams::Grams;
use super::index::Entry;
use super::{Index, NoteText, Reader};

/// How a query is taken.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Mode {
    /// As text in any case, in which a space is any white space.
    #[default]
    Text,
    /// As LaTeX, in which `?a` is any subexpression.
    Structure,
    /// As LaTeX, which a side of a relation must equal.
    Value,
}

pub(crate) struct Query(Sought);

enum Sought {
    Text { pattern: Regex, keys: Vec<u32> },
    Formula(Box<FormulaQuery>),
}

/// One match in a note.
#[derive(Clone)]
pub(crate) struct Hit {
    /// Its bytes in the note's text. In a formula they are only its start.
    pub range: Range<usize>,
    pub formula: Option<InFormula>,
}

/// Where in a formula a match is.
#[derive(Clone)]
pub(crate) struct InFormula {
    /// The bytes of the formula's LaTeX in the note's text.
    pub inside: Range<usize>,
    pub span: Span,
    /// The whole formula.
    pub expr: Expr,
}

/// The matches in one note.
pub(crate) struct Found {
    pub path: Arc<str>,
    pub note: NoteText,
    pub hits: Vec<Hit>,
}

impl Query {
    /// `scope` has the macros that a formula may use.
    pub fn new(mode: Mode, text: &str, scope: &Scope) -> Result<Query> {
        ensure!(!text.trim().is_empty(), "there is nothing to search for");
        if mode != Mode::Text {
            return Ok(Query(Sought::Formula(FormulaQuery::new(mode, text, scope)?.into())));
        }
        let mut words: Vec<_> = text.split(char::is_whitespace).map(regex::escape).collect();
        words.dedup_by(|a, b| a.is_empty() && b.is_empty());
        // A phrase may run over a line's end, but not into the next paragraph.
        let spaced = words.join(r"(?:[^\S\r\n]+|[^\S\r\n]*(?:\r\n|\r|\n)[^\S\r\n]*)");
        let pattern = RegexBuilder::new(&spaced).case_insensitive(true).build()?;
        Ok(Query(Sought::Text { pattern, keys: Grams::keys(text) }))
    }

    fn may_be_in(&self, entry: &Entry) -> bool {
        match &self.0 {
            Sought::Text { keys, .. } => entry.grams.may_hold(keys),
            Sought::Formula(query) => query.may_be_in(entry),
        }
    }

    /// The notes that must be read: those that the index does not rule out.
    pub fn candidates<'a>(&'a self, index: &'a Index) -> impl Iterator<Item = &'a Arc<str>> {
        index
            .notes()
            .filter(|note| note.1.is_none_or(|entry| self.may_be_in(entry)))
            .map(|note| note.0)
    }

    /// The matches in the note at `path`, if there are any.
    pub fn find(&self, reader: &mut Reader, path: &Arc<str>) -> Result<Option<Found>> {
        let note = reader.text(path)?;
        let hits: Vec<_> = match &self.0 {
            Sought::Text { pattern, .. } => pattern
                .find_iter(&note.text)
                .map(|it| Hit { range: it.range(), formula: None })
                .collect(),
            Sought::Formula(query) => query.find(reader, path, &note.text),
        };
        Ok((!hits.is_empty()).then(|| Found { path: path.clone(), note, hits }))
    }

    /// Where the text of a query for text is in `text`.
    pub fn in_text(&self, text: &str) -> Vec<Range<usize>> {
        let Sought::Text { pattern, .. } = &self.0 else { return Vec::new() };
        pattern.find_iter(text).map(|found| found.range()).collect()
    }
}

impl Index {
    /// Works out the values in each note that lacks them, for as long as `go_on` says. A search by
    /// value then reads only the notes that have its value.
    pub fn learn_values(&self, reader: &mut Reader, go_on: impl Fn() -> bool) {
        let lacking = self.entries().filter(|note| note.1.values.get().is_none());
        for (path, entry) in lacking.take_while(|_| go_on()) {
            if let Ok(NoteText { text, .. }) = reader.text(path) {
                let scope = reader.scope(path, &text);
                entry
                    .values
                    .get_or_init(|| formulas::values_of(&Survey::formulas_of(&text), scope));
            }
        }
    }
}
