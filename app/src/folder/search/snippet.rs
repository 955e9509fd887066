//! What a list shows of a place in a note: the words around it, with their formulas to be typeset.

use std::ops::Range;

use radicand_converters::notes::{FormulaSource, Survey};
use radicand_icons::Scope;
use radicand_model::Expr;

use super::{Found, Hit, sides};
use crate::folder::reader::parse;
use crate::folder::{NoteText, Reader};

/// About how many bytes are shown before the place, and after it.
const BEFORE: usize = 18;
const AFTER: usize = 110;

#[derive(Clone, PartialEq)]
pub(crate) enum Piece {
    Text(String),
    /// The text that was looked for.
    Marked(String),
    /// Text that is to be replaced.
    Struck(String),
    Formula(Expr),
}

impl Found {
    /// A snippet for each hit.
    pub fn snippets(&self, reader: &mut Reader) -> Vec<Vec<Piece>> {
        let in_prose = self.hits.iter().any(|hit| hit.formula.is_none());
        let formulas = if in_prose { Survey::formulas_of(&self.note.text) } else { Vec::new() };
        let mut scope = reader.scope(&self.path, &self.note.text);
        for definer in formulas
            .iter()
            .filter(|it| ["command", "def", "Declare"].iter().any(|word| it.latex.contains(word)))
        {
            parse(definer, &mut scope);
        }
        let snippet = |hit: &Hit| match &hit.formula {
            Some(formula) => vec![Piece::Formula(formula.line.clone())],
            None => around(&self.note, &formulas, &hit.range, &mut scope),
        };
        self.hits.iter().map(snippet).collect()
    }
}

fn around(
    note: &NoteText,
    formulas: &[FormulaSource],
    place: &Range<usize>,
    scope: &mut Scope,
) -> Vec<Piece> {
    let text = &note.text;
    let line = note.line_around(place.start).start..note.line_around(place.end).end;
    let mut start = text.ceil_char_boundary(place.start.saturating_sub(BEFORE)).max(line.start);
    if start > line.start {
        start += text[start..place.start].find(' ').map_or(0, |space| space + 1);
    }
    let end = text.floor_char_boundary(place.end + AFTER).min(line.end);
    let mut pieces = Vec::from_iter((start > line.start).then(|| Piece::Text("…".into())));
    let push_text = |pieces: &mut Vec<Piece>, range: Range<usize>| {
        let [from, to] = [place.start, place.end].map(|edge| edge.clamp(range.start, range.end));
        let [before, marked, after] =
            [range.start..from, from..to, to..range.end].map(|it| plain(&text[it]));
        let parts = [Piece::Text(before), Piece::Marked(marked), Piece::Text(after)];
        pieces.extend(
            parts.into_iter().filter(
                |part| !matches!(part, Piece::Text(it) | Piece::Marked(it) if it.is_empty()),
            ),
        );
    };
    let first = formulas.partition_point(|formula| formula.delimited.end <= start);
    for formula in formulas[first..].iter().take_while(|formula| formula.delimited.start < end) {
        push_text(&mut pieces, start..formula.delimited.start.max(start));
        // Of a block of many rows, only the row with the place in it has room.
        let row =
            text.get(formula.inside.start..place.start).map_or(0, |it| it.matches("\\\\").count());
        let mut lines = parse(formula, scope).map(|expr| sides::lines(&expr)).unwrap_or_default();
        lines.truncate(row + 1);
        pieces.extend(lines.pop().map(|line| Piece::Formula(line.expr)));
        start = formula.delimited.end;
    }
    push_text(&mut pieces, start..end.max(start));
    pieces
}

/// Source without the marks that would only clutter a list.
fn plain(source: &str) -> String {
    // Of a wiki link with words of its own, only those show.
    let without_target = |part: &'_ str| match part.split_once('|') {
        Some((target, shown)) if !target.contains(']') => shown.to_owned(),
        _ => part.to_owned(),
    };
    let mut links = source.split("[[");
    let source: String =
        links.next().map(String::from).into_iter().chain(links.map(without_target)).collect();
    let mut parts = source.split("](");
    let mut text = parts.next().unwrap_or_default().to_owned();
    text.extend(parts.map(|part| part.split_once(')').map_or("", |parts| parts.1)));
    text.replace("**", "").replace(['[', ']', '\r'], "").replace(['\n', '\t'], " ")
}
