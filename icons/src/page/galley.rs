//! The note set for print: one column, with nothing that only an editor needs.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use radicand_model::Registry;
use radicand_views::{Point, Port, Rect};

use super::Theme;
use super::layout::{BlockLayout, Placed, Setter, Surroundings, Tables, language};
use super::state::ViewState;
use crate::note::Note;

/// Sets the blocks of a note one at a time. What is too wide for the column is made smaller.
#[derive(Clone)]
pub struct Galley {
    setter: Setter,
    tables: Tables,
}

impl Galley {
    /// A galley as wide as the theme's column, with images looked for in `folder`.
    pub fn new(note: &Note, registry: &Registry, theme: Theme, folder: Option<PathBuf>) -> Galley {
        let theme = theme.within_limits();
        let width = theme.column * theme.font_size;
        let mut setter = Setter::new(note.clone(), registry, theme, width, false);
        setter.set_folder(folder);
        setter.language = setter.theme.justify.then(|| language(note)).flatten();
        Galley { setter, tables: Tables::default() }
    }

    /// The width of the column.
    pub fn width(&self) -> f32 {
        self.setter.width
    }

    /// Sets the block at `index`. Panics if there is none.
    pub fn set(&mut self, index: usize) -> Slip {
        let surroundings =
            Surroundings::of(&self.setter, &ViewState::default(), &mut self.tables, index);
        let layout = Arc::new(BlockLayout::new(&self.setter, index, &surroundings));
        Slip(Placed { index, layout, origin: Point::ZERO, sideways: 0.0 })
    }

    /// Draws the part of `slip` between two heights in it, with the slip's top left at `origin`.
    pub fn paint(&self, port: &mut dyn Port, slip: &Slip, origin: Point, part: Range<f32>) {
        let block = Placed { origin, ..slip.0.clone() };
        let region = Rect::new(f32::MIN, origin.y + part.start, f32::MAX, origin.y + part.end);
        let painter = block.painter(&self.setter.theme, region).exactly();
        painter.backgrounds(port);
        painter.content(port, None);
    }
}

/// One block, set for print. Heights in it are measured from its top.
pub struct Slip(Placed);

impl Slip {
    /// From the end of the space above it, which a page's top does without, to its bottom.
    pub fn extent(&self) -> Range<f32> {
        self.0.layout.gap..self.0.layout.height
    }

    /// The address of each link in it, with the height of the link's baseline.
    pub fn links(&self) -> impl Iterator<Item = (f32, &str)> {
        let lines =
            self.0.layout.cells.iter().flat_map(|cell| cell.lines.iter().map(move |it| (cell, it)));
        lines.flat_map(|(cell, line)| {
            let links = cell.items_of(line).iter().filter_map(|item| item.look.link.as_deref());
            links.map(|link| (line.baseline, link.target.as_str()))
        })
    }

    /// The heights between its lines at which a page may end without stranding a line, in order.
    pub fn breaks(&self) -> Vec<f32> {
        let [cell] = &self.0.layout.cells[..] else { return Vec::new() };
        let lines = &cell.lines;
        let strands = |at: usize| (at == 1 || at + 1 == lines.len()) && !lines[at - 1].is_display;
        (1..lines.len())
            .filter(|&at| !lines[at].is_display && !strands(at))
            .map(|at| lines[at].top)
            .collect()
    }
}
