//! What a list shows of a place in a note: the words around it, with their formulas to be typeset.

use std::ops::Range;

use radicand_converters::notes::{FormulaSource, Survey};

use radicand_model::{Class, Expr, Kind, group};

use super::{Found, Hit, InFormula, sides};
use crate::folder::reader::parse;
use crate::folder::{NoteText, Reader};

/// About how many bytes are shown before the place, and after it.
const BEFORE: usize = 12;
const AFTER: usize = 110;

/// How much of a formula's line is shown before a match.
const MAX_PARTS_BEFORE: u64 = 30;

/// A blue that can be read in the light theme and in the dark.
const MATCH_COLOUR: &str = "#3478d8";

/// One of these is in the name of each command that defines a macro.
const DEFINERS: [&str; 4] = ["command", "def", "Declare", "\\let"];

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
        let mut scope = None;
        let mut read = |formula: &FormulaSource| {
            let with_every_macro = || {
                let mut scope = reader.scope(&self.path, &self.note.text);
                let may_define =
                    |it: &&FormulaSource| DEFINERS.iter().any(|word| it.latex.contains(word));
                formulas.iter().filter(may_define).for_each(|it| _ = parse(it, &mut scope));
                scope
            };
            parse(formula, scope.get_or_insert_with(with_every_macro))
        };
        let snippet = |hit: &Hit| match &hit.formula {
            Some(formula) => vec![Piece::Formula(line_of_match(formula))],
            None => around(&self.note, &formulas, &hit.range, &mut read),
        };
        self.hits.iter().map(snippet).collect()
    }
}

/// The line of a formula that a match is on, with the match coloured. A long start is left out.
fn line_of_match(InFormula { expr, span, .. }: &InFormula) -> Expr {
    let colour = Kind::Color(MATCH_COLOUR.into());
    let has_match = |part: &Expr| part.any(|node| *node.kind() == colour);
    let coloured =
        expr.at(span).and_then(|part| expr.splice(span, &[Expr::new(colour.clone(), [part])]));
    let mut lines = coloured.iter().flat_map(sides::lines).map(|line| line.expr);
    let Some(line) = lines.find(has_match) else { return coloured.unwrap_or(expr.clone()) };
    let tokens: Vec<_> = line.tokens().cloned().collect();
    let before = &tokens[..tokens.iter().position(has_match).unwrap_or(0)];
    let is_joint =
        |token: &Expr| matches!(sides::class(token), Some(Class::Relation | Class::Binary));
    let is_long = before.iter().map(Expr::size).sum::<u64>() > MAX_PARTS_BEFORE;
    match before.iter().rposition(is_joint).filter(|_| is_long) {
        Some(joint) => group(&[&[Expr::symbol('…')], &tokens[joint..]].concat()),
        None => line,
    }
}

/// Where a line's words start, after the marks of a heading, a quote, a list or a task.
fn after_marks(text: &str, line: &Range<usize>) -> usize {
    let is_mark = |word: &&str| {
        matches!(word.trim_end(), "" | "-" | "*" | "+" | ">" | "[" | "]" | "[x]")
            || word.trim_start_matches('#') == " "
    };
    line.start
        + text[line.clone()].split_inclusive(' ').take_while(is_mark).map(str::len).sum::<usize>()
}

fn around(
    note: &NoteText,
    formulas: &[FormulaSource],
    place: &Range<usize>,
    read: &mut impl FnMut(&FormulaSource) -> Option<Expr>,
) -> Vec<Piece> {
    let text = &note.text;
    let mut line = note.line_around(place.start).start..note.line_around(place.end).end;
    line.start = after_marks(text, &line).min(place.start);
    let back =
        |distance| text.ceil_char_boundary(place.start.saturating_sub(distance)).max(line.start);
    let mut start = back(BEFORE);
    // It starts with a whole word, or a whole link, whose target is not shown.
    let earlier = &text[back(4 * BEFORE)..start];
    let link = earlier.rfind("[[").filter(|&open| !earlier[open..].contains("]]"));
    let word =
        earlier.rfind(' ').map(|space| space + 1).or((back(4 * BEFORE) == line.start).then_some(0));
    start -= link.or(word).map_or(0, |from| earlier.len() - from);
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
        let mut lines = read(formula).map(|expr| sides::lines(&expr)).unwrap_or_default();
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
