//! Where in its file a formula or a block stands.

use radicand_icons::note::{Block, Note, Position, Source};

use super::frame::is_fenced;
use super::inline::{self, Content, Definitions, Setting};
use super::line::joined;

/// Finds lines and columns, quickly if it is asked in reading order.
pub(in crate::notes) struct Places<'a> {
    note: &'a Note,
    definitions: Definitions,
    /// The last offset asked for, and its line.
    reached: (usize, usize),
    /// The cell last asked about, and where the source of each of its formulas starts.
    formulas: Option<(Position, Vec<usize>)>,
}

impl<'a> Places<'a> {
    pub fn new(note: &'a Note) -> Places<'a> {
        Places { note, definitions: Definitions::of(note), reached: (0, 1), formulas: None }
    }

    /// The line and column, counted from 1, of byte `offset` in the source of the formula at `at`,
    /// or of the character at `at` in a block of code. For anything else, those of its block.
    pub fn find(&mut self, at: Position, offset: usize) -> Option<(usize, usize)> {
        let block = self.note.block(at.block);
        let source = block.source()?;
        let lines = match Setting::of(block.kind()) {
            Setting::Cell => source.content.get(at.cell..=at.cell).unwrap_or_default(),
            _ => &source.content,
        };
        let mut inside = match self.note.formula(at) {
            Some(_) if is_fenced(block.kind(), source) => offset,
            Some(_) => {
                self.formula_start(at, block, source, lines).map_or(0, |start| start + offset)
            }
            None if block.kind().is_verbatim() => at.offset,
            None => 0,
        };
        let line = lines
            .iter()
            .find(|line| inside.checked_sub(line.len() + 1).map(|left| inside = left).is_none());
        let place = source
            .file
            .floor_char_boundary(line.map_or(source.range.start, |line| line.start + inside));
        Some(self.line_and_column(&source.file, place))
    }

    fn formula_start(
        &mut self,
        at: Position,
        block: &Block,
        source: &Source,
        lines: &[std::ops::Range<usize>],
    ) -> Option<usize> {
        if self.formulas.as_ref().is_none_or(|(cell, _)| *cell != at.with_offset(0)) {
            let inlines = inline::parse(
                &joined(&source.file, lines),
                Setting::of(block.kind()),
                &self.definitions,
            );
            let starts = inlines.parts.iter().filter_map(|part| match &part.content {
                Content::Formula(formula) => Some(formula.inside.start),
                _ => None,
            });
            self.formulas = Some((at.with_offset(0), starts.collect()));
        }
        let icons = self.note.text(at).icons().take_while(|(offset, _)| *offset < at.offset);
        let rank = icons.filter(|(_, icon)| icon.formula().is_some()).count();
        self.formulas.as_ref()?.1.get(rank).copied()
    }

    fn line_and_column(&mut self, file: &str, offset: usize) -> (usize, usize) {
        let (start, line) =
            Some(self.reached).filter(|reached| reached.0 <= offset).unwrap_or((0, 1));
        let bytes = file.as_bytes();
        let ends_line = |&at: &usize| {
            bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
        };
        self.reached = (offset, line + (start..offset).filter(ends_line).count());
        let column = file[..offset].chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
        (self.reached.1, column + 1)
    }
}
