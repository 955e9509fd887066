//! The Unicode bidirectional algorithm (UAX #9).

use std::ops::Range;

use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

/// The way that text runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// As in English.
    LeftToRight,
    /// As in Arabic and Hebrew.
    RightToLeft,
}

impl Direction {
    /// The direction of text at an embedding level.
    pub fn of_level(level: u8) -> Direction {
        if level % 2 == 1 { Direction::RightToLeft } else { Direction::LeftToRight }
    }

    /// The direction of a paragraph: that of its first strong character.
    pub fn of_text(text: &str) -> Direction {
        match unicode_bidi::get_base_direction(text) {
            unicode_bidi::Direction::Rtl => Direction::RightToLeft,
            _ => Direction::LeftToRight,
        }
    }
}

fn has_right_to_left(text: &str) -> bool {
    use BidiClass::*;
    text.chars().any(|c| c >= '\u{590}' && matches!(bidi_class(c), R | AL | RLE | RLO | RLI))
}

/// The embedding level of each byte of a paragraph. None if all of it runs from left to right.
pub fn bidi_levels(text: &str) -> Option<Vec<u8>> {
    let levels = has_right_to_left(text).then(|| ParagraphBidiInfo::new(text, None).levels)?;
    Some(levels.iter().map(Level::number).collect())
}

/// Given the levels of the parts of one line, their indices from left to right.
pub fn visual_order(levels: &[u8]) -> Vec<usize> {
    let levels: Vec<_> =
        levels.iter().map(|&level| Level::new(level).unwrap_or(Level::ltr())).collect();
    ParagraphBidiInfo::reorder_visual(&levels)
}

/// The runs of one direction in a line, from left to right.
pub(super) fn visual_runs(
    text: &str,
    direction: Option<Direction>,
) -> Vec<(Range<usize>, Direction)> {
    if direction != Some(Direction::RightToLeft) && !has_right_to_left(text) || text.is_empty() {
        return vec![(0..text.len(), Direction::LeftToRight)];
    }
    let base = direction.map(|direction| match direction {
        Direction::LeftToRight => Level::ltr(),
        Direction::RightToLeft => Level::rtl(),
    });
    let (levels, runs) = ParagraphBidiInfo::new(text, base).visual_runs(0..text.len());
    runs.into_iter()
        .map(|run| (run.clone(), Direction::of_level(levels[run.start].number())))
        .collect()
}
