//! Prose: shaping, carets within shaped text, break opportunities and direction.

mod direction;
mod shaping;

use std::sync::Arc;

pub use direction::{Direction, bidi_levels, visual_order};
pub(crate) use shaping::{Features, Shaping, shape};
use unicode_segmentation::UnicodeSegmentation;

use crate::{Color, GlyphRun, Point, Port, Typeface};

/// Text on one line in one typeface, with fallback fonts for what that lacks.
///
/// Short texts are cached whatever their size, so shape a paragraph word by word. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct ShapedText {
    shaping: Arc<Shaping>,
    size: f32,
}

impl ShapedText {
    /// Shapes `text` at `size` points to the em, in the direction of its first strong character.
    pub fn new(text: &str, typeface: Typeface, size: f32) -> ShapedText {
        ShapedText { shaping: shape(text, typeface, None, Features::Prose), size }
    }

    /// Shapes a part of a paragraph whose direction is known from [`bidi_levels`].
    pub fn directed(text: &str, typeface: Typeface, size: f32, direction: Direction) -> ShapedText {
        ShapedText { shaping: shape(text, typeface, Some(direction), Features::Prose), size }
    }

    /// Another text in the same typeface and size.
    pub fn with_text(&self, text: &str) -> ShapedText {
        ShapedText::new(text, self.shaping.typeface, self.size)
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.shaping.text
    }

    /// How far the text moves the pen.
    pub fn width(&self) -> f32 {
        self.shaping.width * self.size
    }

    /// Draws the text with the left end of its baseline at `origin`.
    pub fn draw(&self, port: &mut dyn Port, origin: Point, color: Color) {
        for run in &self.shaping.runs {
            let (font, glyphs) = (run.font, &run.glyphs[..]);
            port.glyphs(
                origin,
                &GlyphRun { font, size: self.size, color, glyphs, text: self.text() },
            );
        }
    }

    /// The distance from the left end to the caret before the byte at `index`.
    pub fn x_at(&self, index: usize) -> f32 {
        let index = self.text().floor_char_boundary(index);
        let Some(cluster) = self.shaping.cluster_at(index) else { return 0.0 };
        // A ligature's width is shared among its graphemes.
        let starts = self.text()[cluster.text.clone()].grapheme_indices(true);
        let before = starts.clone().filter(|(start, _)| cluster.text.start + start < index).count();
        let share = before as f32 / starts.count().max(1) as f32;
        let share = if cluster.direction == Direction::RightToLeft { 1.0 - share } else { share };
        (cluster.left + share * cluster.width) * self.size
    }

    /// The grapheme boundary nearest to `x`, as a byte index.
    pub fn index_at(&self, x: f32) -> usize {
        let clusters = self.shaping.clusters();
        let Some(near) =
            clusters.reduce(|best, next| if next.left * self.size <= x { next } else { best })
        else {
            return 0;
        };
        let starts = self.text()[near.text.clone()].grapheme_indices(true);
        let mut boundaries: Vec<_> = starts.map(|(start, _)| near.text.start + start).collect();
        boundaries.push(near.text.end);
        if near.direction == Direction::RightToLeft {
            boundaries.reverse();
        }
        let share = ((x / self.size - near.left) / near.width).clamp(0.0, 1.0);
        boundaries[(share * (boundaries.len() - 1) as f32).round() as usize]
    }
}

/// The byte indices at which a line of `text` may end (UAX #14), each with whether it must.
/// The end of the text is the last of them.
pub fn line_breaks(text: &str) -> impl Iterator<Item = (usize, bool)> {
    xi_unicode::LineBreakIterator::new(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shaped(text: &str) -> ShapedText {
        ShapedText::new(text, Typeface::default(), 10.0)
    }

    #[test]
    fn carets_and_points_agree_through_ligatures_marks_and_directions() {
        for text in ["office", "e\u{301}te\u{301}", "שלום", "مرحبا", "a ∮ b", ""] {
            let line = shaped(text);
            let starts = text.grapheme_indices(true).map(|(start, _)| start);
            for index in starts.chain([text.len()]) {
                assert_eq!(line.index_at(line.x_at(index)), index, "{text} at {index}");
            }
        }
    }

    #[test]
    fn right_to_left_text_starts_at_the_right() {
        let line = shaped("שלום");
        assert!((line.x_at(0) - line.width()).abs() < 1e-3);
        assert!(line.x_at("שלום".len()).abs() < 1e-3);
    }

    #[test]
    fn pairs_are_kerned_and_missing_characters_fall_back() {
        assert!(shaped("AV").width() < shaped("A").width() + shaped("V").width());
        let mixed = shaped("a⨁");
        assert_eq!(mixed.shaping.runs.len(), 2);
        assert!(mixed.shaping.runs.iter().flat_map(|run| &run.glyphs).all(|glyph| glyph.id != 0));
    }

    #[test]
    fn lines_break_after_spaces_and_hyphens() {
        let breaks: Vec<_> = line_breaks("a well-set\nline").map(|(index, _)| index).collect();
        assert_eq!(breaks, [2, 7, 11, 15]);
    }
}
