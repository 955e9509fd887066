//! Recognising the lines that start and end leaf blocks. Each takes a line without its indent.

use std::ops::Range;

use radicand_model::Alignment;

use super::line::{ends_marker, is_space, range_in};
use super::math;
use super::search::Search;

pub(super) fn is_rule(text: &str) -> bool {
    let Some(mark) = text.chars().next().filter(|c| matches!(c, '-' | '*' | '_')) else {
        return false;
    };
    text.chars().all(|c| c == mark || is_space(c)) && text.matches(mark).count() >= 3
}

/// The level and text of `## Heading`.
pub(super) fn heading(text: &str) -> Option<(u8, &str)> {
    let rest = text.trim_start_matches('#');
    let level = text.len() - rest.len();
    if !(1..=6).contains(&level) || !ends_marker(rest) {
        return None;
    }
    let content = rest.trim_start_matches(is_space);
    let trimmed = content.trim_end_matches(is_space);
    let unclosed = trimmed.trim_end_matches('#');
    let is_closed =
        unclosed.len() < trimmed.len() && unclosed.chars().next_back().is_none_or(is_space);
    Some((level as u8, if is_closed { unclosed.trim_end_matches(is_space) } else { content }))
}

/// The level of the heading that this line underlines.
pub(super) fn underline(text: &str) -> Option<u8> {
    let text = text.trim_end_matches(is_space);
    let level = "=-".find(text.chars().next()?)?;
    text.bytes().all(|byte| byte == text.as_bytes()[0]).then_some(level as u8 + 1)
}

/// The marks and the info string of a line that opens fenced code.
pub(super) fn fence(text: &str) -> Option<(&str, &str)> {
    let mark = text.chars().next().filter(|c| matches!(c, '`' | '~'))?;
    let (marks, info) = text.split_at(text.len() - text.trim_start_matches(mark).len());
    // The options of an R Markdown chunk may hold any character.
    let is_chunk = info.starts_with('{') && info.trim_end().ends_with('}');
    (marks.len() >= 3 && (mark != '`' || is_chunk || !info.contains('`')))
        .then(|| (marks, info.trim_matches(is_space)))
}

pub(super) fn closes_fence(text: &str, opening: &str) -> bool {
    text.starts_with(opening)
        && text.trim_end_matches(is_space).bytes().all(|byte| byte == text.as_bytes()[0])
}

/// What ends the HTML that starts here, if it is of a sort whose content is not prose.
pub(super) fn hidden_html(text: &str) -> Option<&'static str> {
    const SORTS: [(&str, &str); 3] =
        [("<!--", "-->"), ("<script", "</script>"), ("<style", "</style>")];
    SORTS.iter().find(|(start, _)| text.starts_with(start)).map(|&(_, end)| end)
}

/// The columns that the line under a table's heading row describes.
pub(super) fn columns(text: &str) -> Option<Vec<Alignment>> {
    if !text.contains('|') || !text.chars().all(|c| matches!(c, '|' | '-' | ':') || is_space(c)) {
        return None;
    }
    let column = |cell: Range<usize>| {
        let cell = &text[cell];
        let dashes = cell.trim_matches(':');
        let alignment = match (cell.starts_with(':'), cell.ends_with(':')) {
            (true, true) => Alignment::Center,
            (false, true) => Alignment::Right,
            _ => Alignment::Left,
        };
        (!dashes.is_empty() && dashes.bytes().all(|byte| byte == b'-')).then_some(alignment)
    };
    split(text, false).into_iter().map(column).collect()
}

/// The cells of a table row. A bar inside a formula or code belongs to it, unless only counting
/// those bars too gives the row its `count` cells.
pub(super) fn cells(text: &str, count: usize) -> Vec<Range<usize>> {
    let cells = split(text, true);
    if cells.len() == count {
        return cells;
    }
    Some(split(text, false)).filter(|plain| plain.len() == count).unwrap_or(cells)
}

fn split(text: &str, protect: bool) -> Vec<Range<usize>> {
    let mut search = Search::new(text);
    let mut start = usize::from(text.starts_with('|'));
    let (mut at, mut cells) = (start, Vec::new());
    let mut cell = |range: Range<usize>| {
        let padded = &text[range];
        // An empty cell's place is after its first space, where text typed into it belongs.
        let padded = padded.strip_prefix(' ').unwrap_or(padded);
        cells.push(range_in(text, padded.trim_end_matches(is_space).trim_start_matches(is_space)));
    };
    while let Some(&byte) = text.as_bytes().get(at) {
        let protected = match byte {
            b'$' | b'\\' if protect => math::find(&mut search, at).map(|found| found.range.end),
            b'`' if protect => Some(search.code_span(at).end),
            b'[' if protect => search.wiki_link(at).map(|inside| inside.end),
            _ => None,
        };
        if byte == b'|' {
            cell(start..at);
            start = at + 1;
        }
        at = protected.unwrap_or(at + if byte == b'\\' { 2 } else { 1 });
    }
    if !text[start..].chars().all(is_space) || start <= 1 {
        cell(start..text.len());
    }
    cells
}
