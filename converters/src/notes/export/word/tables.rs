//! Tables, with columns as wide as their content asks.

use radicand_model::Alignment;

use super::story::Setting;
use super::{Document, Ending};

/// About how wide a character is, and the margins of a cell, in twips.
const CHARACTER: u32 = 120;
const CELL_MARGINS: u32 = 260;

/// Word joins two tables that touch, and a story must end in a paragraph.
pub(super) const AFTER_TABLE: &str = r#"<w:p><w:pPr><w:pStyle w:val="AfterTable"/></w:pPr></w:p>"#;

/// A table that is being written.
pub(super) struct Grid {
    /// Where it starts in its story.
    start: usize,
    /// For each column, the characters of its longest word and of its longest line.
    columns: Vec<(u32, u32)>,
}

impl Grid {
    /// Columns that cannot have their longest lines share what their longest words leave.
    fn widths(&self, room: u32) -> Vec<u32> {
        let width = |characters: u32| (characters * CHARACTER + CELL_MARGINS) as f32;
        let least: f32 = self.columns.iter().map(|column| width(column.0)).sum();
        let most: f32 = self.columns.iter().map(|column| width(column.1)).sum();
        let share = ((room as f32 - least) / (most - least).max(1.0)).clamp(0.0, 1.0);
        let scale = (room as f32 / least).min(1.0);
        let chosen = |(word, line): &(u32, u32)| {
            (scale * (width(*word) + share * (width(*line) - width(*word)))) as u32
        };
        self.columns.iter().map(chosen).collect()
    }
}

/// The start of a table, with `placement` among its properties.
pub(super) fn table_start(style: &str, placement: &str, widths: &[u32]) -> String {
    let columns: String = widths.iter().map(|it| format!(r#"<w:gridCol w:w="{it}"/>"#)).collect();
    let total: u32 = widths.iter().sum();
    format!(
        r#"<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/><w:tblW w:w="{total}" w:type="dxa"/>{placement}<w:tblLook w:val="0020" w:firstRow="1"/></w:tblPr><w:tblGrid>{columns}</w:tblGrid>"#
    )
}

impl Document {
    pub(super) fn indentation(&self) -> String {
        format!(r#"<w:tblInd w:w="{}" w:type="dxa"/>"#, self.setting.indent)
    }

    pub(super) fn start_table(&mut self, columns: usize) -> Ending {
        self.story.end_item(&self.setting);
        self.grids.push(Grid { start: self.story.blocks.len(), columns: vec![(1, 1); columns] });
        Ending::Table
    }

    pub(super) fn start_row(&mut self, is_header: bool) -> Ending {
        self.story.blocks.push_str("<w:tr>");
        if is_header {
            self.story.blocks.push_str("<w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>");
        }
        Ending::Row
    }

    pub(super) fn start_cell(&mut self, is_header: bool, column: usize, side: Alignment) -> Ending {
        let alignment = match side {
            Alignment::Left => None,
            Alignment::Center => Some("center"),
            Alignment::Right => Some("right"),
        };
        let style = if is_header { "TableHeading" } else { "TableText" };
        self.setting = Setting { style, alignment, ..Setting::default() };
        self.story.blocks.push_str("<w:tc>");
        Ending::Cell(column)
    }

    pub(super) fn end_cell(&mut self, column: usize) {
        /// No column needs more than this, and sums of it do not overflow.
        const LONGEST: usize = 200;
        let count = |part: &str| part.chars().take(LONGEST).count() as u32;
        let words = &self.story.words;
        let picture = if self.story.has_picture { LONGEST as u32 } else { 0 };
        if let Some((word, line)) = self.grids.last_mut().and_then(|it| it.columns.get_mut(column))
        {
            *word = words.split_whitespace().map(count).fold(*word, u32::max);
            *line = words.lines().map(count).fold(picture.max(*line), u32::max);
        }
        self.story.write_paragraph(&self.setting);
        self.story.blocks.push_str("</w:tc>");
    }

    pub(super) fn end_table(&mut self) {
        let Some(grid) = self.grids.pop() else { return };
        let placement = match self.setting.indent {
            0 => r#"<w:jc w:val="center"/>"#.into(),
            _ => self.indentation(),
        };
        let start = table_start("Table", &placement, &grid.widths(self.room()));
        self.story.blocks.insert_str(grid.start, &start);
        self.story.blocks.extend(["</w:tbl>", AFTER_TABLE]);
    }

    /// The widest that a picture may be.
    pub(super) fn picture_room(&self) -> u32 {
        let columns = self.grids.last().map_or(1, |grid| grid.columns.len().max(1)) as u32;
        let margins = if self.grids.is_empty() { 0 } else { CELL_MARGINS };
        (self.room() / columns).saturating_sub(margins).max(CHARACTER)
    }
}
