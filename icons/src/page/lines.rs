//! The lines of the page, for a host that tells a screen reader of them.

use radicand_views::Rect;
use unicode_segmentation::UnicodeSegmentation;

use super::Page;
use crate::note::Position;

/// One line of a block's cell, as it is set.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SetLine {
    /// Where it starts in the note. It goes on until the next line starts.
    pub start: Position,
    /// Where it is on the page.
    pub bounds: Rect,
    /// How far right the caret is before each of its graphemes, and after the last.
    pub carets: Vec<f32>,
}

impl Page {
    /// The lines of the block at `index`, cell by cell. Panics if there is no such block.
    pub fn lines(&self, index: usize) -> Vec<SetLine> {
        let (block, mut lines) = (self.placed(index), Vec::new());
        for cell in &block.layout.cells {
            let text = self.note().text(Position::new(index, cell.index, 0)).as_str();
            let ends = cell.lines.iter().skip(1).map(|next| next.start).chain([text.len()]);
            for (line, end) in cell.lines.iter().zip(ends) {
                let graphemes =
                    text.get(line.start..end).unwrap_or_default().grapheme_indices(true);
                let offsets = graphemes.map(|(offset, _)| line.start + offset).chain([end]);
                let origin = block.line_origin(line);
                lines.push(SetLine {
                    start: Position::new(index, cell.index, line.start),
                    bounds: Rect::new(cell.left, line.top, cell.right, line.bottom)
                        .translate(origin),
                    carets: offsets.map(|at| origin.x + cell.caret_rect(line, at).left).collect(),
                });
            }
        }
        lines
    }
}
