//! What each kind of block consists of.

use std::ops::Range;

use radicand_views::{Point, Rect};

use super::ornament::Ornament;
use super::style::{callout_name, code_manner, heading_manner, is_all_markup, manner, title};
use super::surroundings::Neighbour;
use super::table::{Columns, GUTTER};
use super::words::{Composer, Manner};
use super::{Cell, Setter, Surroundings};
use crate::note::{Block, BlockKind, ContainerKind, Position, Style, Text};

/// In ems.
const PANEL_PADDING: Point = Point::new(0.8, 0.55);
const ROW_PADDING: f32 = 0.2;

/// Each method adds cells and ornaments from a height, and returns the height that it reaches.
pub(super) struct Builder<'a> {
    pub setter: &'a Setter,
    pub surroundings: &'a Surroundings,
    pub index: usize,
    pub sides: Range<f32>,
    pub cells: Vec<Cell>,
    pub ornaments: Vec<Ornament>,
}

impl<'a> Builder<'a> {
    fn composer(&self, cell: usize, manner: Manner, sides: Range<f32>) -> Composer<'a> {
        Composer::new(
            self.setter,
            Some(self.surroundings),
            manner,
            Position::new(self.index, cell, 0),
            sides,
        )
    }

    fn add(&mut self, composer: Composer, top: f32) -> f32 {
        self.cells.push(composer.finish(top));
        self.cells[self.cells.len() - 1].bottom()
    }

    fn text(
        &mut self,
        text: &Text,
        cell: usize,
        manner: Manner,
        sides: Range<f32>,
        top: f32,
    ) -> f32 {
        let mut composer = self.composer(cell, manner, sides);
        composer.add_text(text);
        self.add(composer, top)
    }

    pub fn nothing(&mut self, top: f32) -> f32 {
        self.text(&Text::default(), 0, code_manner(self.setter), self.sides.clone(), top);
        top
    }

    pub fn content(&mut self, block: &Block, top: f32) -> f32 {
        let (theme, text) = (&self.setter.theme, block.text());
        let mut manner = manner(self.setter, block);
        manner.shows_markup |=
            self.setter.is_screen && (self.surroundings.shows_markup || is_all_markup(text));
        let is_first_footnote = self.surroundings.previous != Neighbour::Footnote
            && self.surroundings.continued == 0
            && matches!(block.containers(), [first, ..] if matches!(first.kind, ContainerKind::Footnote(_)));
        if is_first_footnote && self.surroundings.previous != Neighbour::None {
            let rule = Rect::sized(0.0, top - 0.4 * theme.font_size, self.setter.width / 4.0, 0.6);
            self.ornaments.push(Ornament::Band(rule, theme.muted));
        }
        match (block.kind(), &self.surroundings.columns) {
            (BlockKind::TableRow { .. }, Some(columns)) => self.row(block, columns, manner, top),
            (BlockKind::Code(_), _) => self.panel(text, manner, top),
            (BlockKind::FrontMatter, _) if self.surroundings.shows_markup => {
                self.panel(text, manner, top)
            }
            (BlockKind::FrontMatter, _) => self.closed_front_matter(text, manner, top),
            (BlockKind::CalloutTitle, _) if text.is_empty() => {
                let mut letters = callout_name(block).unwrap_or_default().chars();
                let name = letters
                    .next()
                    .into_iter()
                    .flat_map(char::to_uppercase)
                    .chain(letters.flat_map(char::to_lowercase));
                self.stand_in(&name.collect::<String>(), 0, manner, top)
            }
            (kind, _) => {
                let bottom = self.text(text, 0, manner, self.sides.clone(), top);
                if *kind == BlockKind::Rule {
                    let rule = Rect::sized(
                        self.sides.start,
                        top.midpoint(bottom),
                        self.sides.end - self.sides.start,
                        0.75,
                    );
                    self.ornaments.push(Ornament::Band(rule, theme.rule));
                }
                bottom
            }
        }
    }

    /// Shows `words` in the place of a text of `length` bytes.
    fn stand_in(&mut self, words: &str, length: usize, manner: Manner, top: f32) -> f32 {
        let mut composer = self.composer(0, manner, self.sides.clone());
        for word in words.split_inclusive(' ') {
            let shaped = composer.fitted(word, manner.typeface, manner.size);
            composer.add_label(shaped, 0.0, 0..length, composer.look(&Style::default()));
        }
        composer.cell.items.iter_mut().for_each(|item| item.penalty = 0.0);
        composer.cell.length = length;
        let bottom = self.add(composer, top);
        // A click anywhere on it enters the text.
        self.cells[0].lines.iter_mut().for_each(|line| (line.start, line.end) = (length, length));
        bottom
    }

    fn closed_front_matter(&mut self, text: &Text, quiet: Manner, top: f32) -> f32 {
        let prose = manner(self.setter, &Block::paragraph(Text::default()));
        match title(text.as_str()) {
            Some(title) => {
                self.stand_in(title, text.len(), heading_manner(prose, 1), top) + 0.3 * prose.size
            }
            None => self.stand_in("front matter …", text.len(), quiet, top),
        }
    }

    fn panel(&mut self, text: &Text, manner: Manner, top: f32) -> f32 {
        let theme = &self.setter.theme;
        let (x, y) = (PANEL_PADDING.x * theme.font_size, PANEL_PADDING.y * theme.font_size);
        let bottom =
            self.text(text, 0, manner, self.sides.start + x..self.sides.end - x, top + y) + y;
        self.ornaments.push(Ornament::Panel(
            Rect::new(self.sides.start, top, self.sides.end, bottom),
            theme.panel,
        ));
        bottom
    }

    fn row(&mut self, block: &Block, columns: &Columns, manner: Manner, top: f32) -> f32 {
        let BlockKind::TableRow { header, columns: alignments } = block.kind() else { return top };
        let theme = &self.setter.theme;
        let (gutter, pad) =
            (GUTTER * theme.font_size * columns.scale, ROW_PADDING * theme.font_size);
        let widths = (0..block.cells().len().max(columns.widths.len()))
            .map(|cell| columns.widths.get(cell).copied().unwrap_or(4.0 * theme.font_size));
        let total = widths.clone().map(|width| width + gutter).sum::<f32>();
        let slack = self.sides.end - self.sides.start - total;
        let left = self.sides.start + (slack / 2.0).max(0.0);
        let (mut pen, mut bottom) = (left + gutter / 2.0, top);
        for (cell, (text, width)) in block.cells().iter().zip(widths).enumerate() {
            let manner = Manner {
                size: manner.size * columns.scale,
                alignment: alignments.get(cell).copied(),
                ..manner
            };
            bottom = bottom.max(self.text(text, cell, manner, pen..pen + width, top + pad));
            pen += width + gutter;
        }
        let overflow = if slack < -0.5 { -slack } else { 0.0 };
        self.cells
            .iter_mut()
            .flat_map(|cell| &mut cell.lines)
            .for_each(|line| line.overflow = overflow);
        bottom = (bottom + pad).ceil();
        let mut rule = |y: f32, thickness, color| {
            self.ornaments
                .push(Ornament::Band(Rect::sized(left, y, total - overflow, thickness), color));
        };
        if *header {
            rule(top, 0.9, theme.text);
        }
        match self.surroundings.is_last_row {
            true => rule(bottom - 0.9, 0.9, theme.text),
            false => rule(bottom - 0.5, 0.5, if *header { theme.text } else { theme.rule }),
        }
        bottom + if self.surroundings.is_last_row { 2.0 * pad } else { 0.0 }
    }
}
