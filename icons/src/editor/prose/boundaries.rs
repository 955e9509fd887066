//! Where graphemes and words begin and end.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use crate::editor::formula::Direction;
use crate::note::{ICON, Note, Position};

/// How far one move goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::editor) enum Unit {
    Grapheme,
    Word,
}

/// The next boundary from `at`, which at the edge of a cell is in the next cell.
pub(in crate::editor) fn step(
    note: &Note,
    at: Position,
    unit: Unit,
    direction: Direction,
) -> Position {
    let (before, after) = note.text(at).as_str().split_at(at.offset);
    let cells = note.block(at.block).cells();
    match direction {
        Direction::Forward if !after.is_empty() => {
            let length = match unit {
                _ if after.starts_with(ICON) => ICON.len_utf8(),
                Unit::Grapheme => after.graphemes(true).next().map_or(0, str::len),
                Unit::Word => {
                    word_length(after.split(ICON).next().unwrap_or(after).split_word_bounds())
                }
            };
            at.with_offset(at.offset + length)
        }
        Direction::Backward if !before.is_empty() => {
            let prose = before.rsplit(ICON).next().unwrap_or(before);
            let length = match unit {
                _ if prose.is_empty() => ICON.len_utf8(),
                Unit::Grapheme => prose.graphemes(true).next_back().map_or(0, str::len),
                Unit::Word => word_length(prose.split_word_bounds().rev()),
            };
            at.with_offset(at.offset - length)
        }
        Direction::Forward if at.cell + 1 < cells.len() => Position::new(at.block, at.cell + 1, 0),
        Direction::Forward if at.block + 1 < note.block_count() => {
            Position::new(at.block + 1, 0, 0)
        }
        Direction::Backward if at.cell > 0 => {
            Position::new(at.block, at.cell - 1, cells[at.cell - 1].len())
        }
        Direction::Backward if at.block > 0 => note.block_end(at.block - 1),
        _ => at,
    }
}

/// The length up to the end of the first segment that is not space.
fn word_length<'a>(segments: impl Iterator<Item = &'a str>) -> usize {
    let mut length = 0;
    for segment in segments {
        length += segment.len();
        if !segment.trim().is_empty() {
            break;
        }
    }
    length
}

/// The word at `at`, or the space or mark there if no word touches it.
pub(in crate::editor) fn word_at(note: &Note, at: Position) -> Range<Position> {
    let segments = note.text(at).as_str().split_word_bound_indices();
    let touching =
        segments.filter(|(start, word)| (*start..=start + word.len()).contains(&at.offset));
    let best = touching.max_by_key(|(_, word)| word.contains(char::is_alphanumeric));
    best.map_or(at..at, |(start, word)| at.with_offset(start)..at.with_offset(start + word.len()))
}
