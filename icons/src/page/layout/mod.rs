//! How one block is set. Coordinates start at the column's left edge and the block's top.

mod block;
mod breaking;
mod cell;
mod colouring;
mod containers;
mod divisions;
mod formula;
mod hyphenation;
mod icons;
mod item;
mod kinds;
mod lines;
mod marks;
mod ornament;
mod paint;
mod style;
mod surroundings;
mod table;
mod transclusion;
mod words;

use std::path::PathBuf;
use std::sync::Arc;

pub(super) use block::BlockLayout;
pub(super) use cell::{Cell, Line};
pub(super) use formula::SetFormula;
pub(super) use hyphenation::language;
use radicand_model::Registry;
use radicand_views::{Point, Rect};
pub(super) use surroundings::Surroundings;
pub(super) use table::Tables;

use super::Theme;
use super::images::Images;
use crate::note::Note;

/// What is the same for every block.
#[derive(Clone)]
pub(super) struct Setter {
    pub note: Note,
    pub registry: Registry,
    pub theme: Theme,
    pub width: f32,
    /// On screen, source is shown and wide things scroll. In print, it is hidden and they shrink.
    pub is_screen: bool,
    /// The language by whose rules justified lines may end in a hyphen.
    pub language: Option<hypher::Lang>,
    images: Images,
}

impl Setter {
    pub fn new(
        note: Note,
        registry: &Registry,
        theme: Theme,
        width: f32,
        is_screen: bool,
    ) -> Setter {
        Setter {
            note,
            registry: registry.clone(),
            theme,
            width,
            is_screen,
            language: None,
            images: Images::default(),
        }
    }

    pub fn folder(&self) -> Option<PathBuf> {
        self.images.folder.clone()
    }

    pub fn set_folder(&mut self, folder: Option<PathBuf>) {
        self.images = Images::new(folder);
    }
}

/// A block's layout at its place on the page.
#[derive(Clone)]
pub(super) struct Placed {
    pub index: usize,
    pub layout: Arc<BlockLayout>,
    pub origin: Point,
    /// How far its over-wide lines are scrolled.
    pub sideways: f32,
}

impl Placed {
    pub fn line_origin(&self, line: &Line) -> Point {
        Point::new(self.origin.x - self.sideways.min(line.overflow), self.origin.y)
    }

    pub fn formula_origin(&self, cell: &Cell, formula: &SetFormula) -> Point {
        self.line_origin(&cell.lines[formula.line]) + formula.origin
    }

    /// The part of the page that shows an over-wide line.
    pub fn window(&self) -> Rect {
        self.layout.body.translate(self.origin).inflate(2.0, self.layout.height)
    }

    /// As much of a rectangle on `line` as the page shows.
    pub fn on_page(&self, line: &Line, rect: Rect) -> Rect {
        let rect = rect.translate(self.line_origin(line));
        if line.overflow > 0.0 { rect.intersection(self.window()) } else { rect }
    }

    /// The cell that is nearest to `x` on the page.
    pub fn cell_at(&self, x: f32) -> &Cell {
        let distance = |cell: &&Cell| {
            let x = x - self.line_origin(&cell.lines[0]).x;
            (cell.left - x).max(x - cell.right).max(0.0)
        };
        let nearest = self.layout.cells.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.expect("a block has a cell")
    }
}
