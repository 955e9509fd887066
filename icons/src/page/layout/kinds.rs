//! What each kind of block consists of.

use std::ops::Range;

use radicand_model::Alignment;
use radicand_views::{Family, Point, Rect};

use super::colouring::{coloured, with_tags};
use super::divisions::ICON_ROOM;
use super::ornament::Ornament;
use super::style::{code_manner, heading_manner, is_all_markup, manner, title};
use super::surroundings::Neighbour;
use super::table::{Columns, GUTTER};
use super::words::{Composer, Manner};
use super::{Cell, Setter, Surroundings};
use crate::note::{
    Block, BlockKind, ContainerKind, Dialect, Division, Position, Role, Style, Text,
};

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
        let has_tags = self.setter.note.form().dialect == Dialect::Obsidian
            && manner.typeface.family != Family::Mono;
        composer.add_text(has_tags.then(|| with_tags(text)).flatten().as_ref().unwrap_or(text));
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
            (BlockKind::Code(_), _) if block.is_in(Role::Output) => self.text(
                text,
                0,
                Manner { size: 0.92 * manner.size, ..manner },
                self.sides.clone(),
                top,
            ),
            (BlockKind::Code(info), _) => {
                self.panel(coloured(text, info).as_ref().unwrap_or(text), manner, top)
            }
            (BlockKind::FrontMatter, _) if self.surroundings.shows_markup => {
                self.panel(text, manner, top)
            }
            (BlockKind::FrontMatter, _) => self.closed_front_matter(text, manner, top),
            (kind @ (BlockKind::CalloutTitle | BlockKind::Paragraph), _)
                if let Some(division) = block.division()
                    && (*kind == BlockKind::CalloutTitle || division.role == Role::Figure) =>
            {
                self.heading(block, &division, manner, top)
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
        composer.add_words(words, 0..length, &Style::default(), None);
        composer.cell.length = length;
        let bottom = self.add(composer, top);
        // A click anywhere on it enters the text.
        self.cells[0].lines.iter_mut().for_each(|line| (line.start, line.end) = (length, length));
        bottom
    }

    /// The title or the caption of a division, with its picture, name, number and signs.
    fn heading(&mut self, block: &Block, division: &Division, mut manner: Manner, top: f32) -> f32 {
        let (text, surroundings, size) = (block.text(), self.surroundings, manner.size);
        let pictures =
            if *block.kind() == BlockKind::CalloutTitle { &division.pictures[..] } else { &[] };
        let icon_room = if division.role == Role::Callout { ICON_ROOM * size } else { 0.0 };
        let fold_room = if surroundings.fold.is_some() { size } else { 0.0 };
        manner.alignment = pictures.first().map(|_| Alignment::Center).or(manner.alignment);
        let mut composer =
            self.composer(0, manner, self.sides.start + icon_room..self.sides.end - fold_room);
        let (plain, strong) = (Style::default(), Style { bold: true, ..Style::default() });
        composer.add_pictures(pictures, surroundings.lead.is_some() || !text.is_empty());
        match &surroundings.lead {
            Some(lead) => composer.add_words(&lead.before, 0..0, &strong, None),
            // The caret has come to a title that a reader does not see.
            None if text.is_empty() && pictures.is_empty() => {
                composer.add_words(&division.name, 0..0, &plain, Some(self.setter.theme.muted))
            }
            None => {}
        }
        composer.add_text(text);
        let (after, end) = (surroundings.lead.as_ref().map_or("", |lead| lead.after), text.len());
        composer.add_last_words(after, end, &strong);
        let bottom = self.add(composer, top);
        let middle = self.cells[0].lines[0].baseline - 0.3 * size;
        let square = |left, side: f32| Rect::sized(left, middle - side / 2.0, side, side);
        if icon_room > 0.0 {
            let icon = square(self.sides.start, 0.82 * size);
            self.ornaments.push(Ornament::Icon(icon, division.tone(), manner.color));
        }
        let sign = square(self.sides.end - 0.6 * size, 0.55 * size);
        self.ornaments.extend(surroundings.fold.map(|it| Ornament::Fold(sign, it, manner.color)));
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
