//! The widths of a table's columns, which all its rows share.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::item::UNWANTED;
use super::words::Composer;
use super::{Setter, containers, style};
use crate::note::{Block, Position};

/// The space between columns, in ems.
pub(super) const GUTTER: f32 = 1.2;
/// Only this many rows decide the widths, so that a keystroke costs no more in a longer table.
const MEASURED_ROWS: usize = 300;
const REMEMBERED_ROWS: usize = 2_000;
/// A column of prose is not squeezed below this many ems; the table scrolls instead.
const NARROWEST_PROSE: f32 = 5.0;

#[derive(PartialEq)]
pub(super) struct Columns {
    pub widths: Vec<f32>,
    /// How much the text is shrunk to fit in print.
    pub scale: f32,
}

impl Eq for Columns {}

impl Hash for Columns {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.widths.iter().for_each(|width| width.to_bits().hash(state));
    }
}

/// The least width that a cell can take, and the width at which it needs no breaks.
#[derive(Clone, Copy, Default)]
struct Need {
    least: f32,
    natural: f32,
}

#[derive(Clone, Default)]
pub(in crate::page) struct Tables {
    current: Option<(Range<usize>, Arc<Columns>)>,
    /// By the row's identity, which stays valid because the row is kept.
    needs: FxHashMap<usize, (Block, Vec<Need>)>,
}

impl Tables {
    pub fn forget_places(&mut self) {
        self.current = None;
    }

    pub(super) fn columns(&mut self, setter: &Setter, row: usize) -> Arc<Columns> {
        if let Some((_, columns)) = self.current.as_ref().filter(|(rows, _)| rows.contains(&row)) {
            return columns.clone();
        }
        if self.needs.len() > REMEMBERED_ROWS {
            self.needs.clear();
        }
        let rows = setter.note.table_around(row);
        let sides =
            containers::edges(setter, setter.note.block(rows.start)).pop().unwrap_or_default();
        let room = sides.end - sides.start;
        let size = setter.theme.font_size;
        let mut needs: Vec<Need> = Vec::new();
        for index in rows.clone().take(MEASURED_ROWS) {
            let block = setter.note.block(index);
            let measured = || (block.clone(), measure(setter, index, room));
            let (_, own) = self.needs.entry(block.identity()).or_insert_with(measured);
            needs.resize(
                needs.len().max(own.len()),
                Need { least: 1.5 * size, natural: 1.5 * size },
            );
            for (all, own) in needs.iter_mut().zip(own) {
                *all =
                    Need { least: all.least.max(own.least), natural: all.natural.max(own.natural) };
            }
        }
        let columns = Arc::new(share(&needs, room, size, setter.is_screen));
        self.current.insert((rows, columns)).1.clone()
    }
}

fn measure(setter: &Setter, row: usize, room: f32) -> Vec<Need> {
    let block = setter.note.block(row);
    let manner = style::manner(setter, block);
    let need = |(cell, text)| {
        let mut composer =
            Composer::new(setter, None, manner, Position::new(row, cell, 0), 0.0..room);
        composer.add_text(text);
        let (mut need, mut word, mut line) = (Need::default(), 0.0, 0.0);
        for item in &composer.cell.items {
            need.least = need.least.max(word + item.width);
            need.natural = need.natural.max(line + item.width);
            // A short formula reads badly in pieces.
            let holds =
                item.penalty >= UNWANTED || (item.penalty > 0.0 && word < 10.0 * manner.size);
            word = if holds { word + item.width + item.space } else { 0.0 };
            line = if item.penalty < 0.0 { 0.0 } else { line + item.width + item.space };
        }
        let least = need.least.max(need.natural.min(NARROWEST_PROSE * manner.size));
        Need { least: least + 1.0, natural: need.natural + 1.0 }
    };
    block.cells().iter().enumerate().map(need).collect()
}

/// Gives each column its least width, and shares the rest by how much more each could use.
fn share(needs: &[Need], room: f32, size: f32, can_scroll: bool) -> Columns {
    let gutters = GUTTER * size * needs.len() as f32;
    let least = gutters + needs.iter().map(|need| need.least).sum::<f32>();
    let natural = gutters + needs.iter().map(|need| need.natural).sum::<f32>();
    let share = ((room - least) / (natural - least).max(1e-3)).clamp(0.0, 1.0);
    let scale = if can_scroll { 1.0 } else { (room / least).min(1.0) };
    let widths =
        needs.iter().map(|need| scale * (need.least + share * (need.natural - need.least)));
    Columns { widths: widths.collect(), scale }
}
