//! An embedded note, set as it would be printed, beside a bar.

use std::sync::Arc;

use radicand_views::{Point, Port, Rect, ShapedText, Typeface};

use super::{BlockLayout, Placed, Setter, Surroundings, Tables};
use crate::note::Note;
use crate::page::state::ViewState;
use crate::page::{EmbedLayout, Theme};

/// The whole of an embedded note is set at once, so only this many of its blocks are shown.
const MAX_BLOCKS: usize = 300;
/// In ems.
const INDENT: f32 = 1.1;

pub(super) struct EmbeddedNote {
    name: ShapedText,
    blocks: Vec<Placed>,
    theme: Theme,
    height: f32,
}

impl EmbeddedNote {
    pub fn new(outer: &Setter, name: &str, note: &Note, width: f32) -> EmbeddedNote {
        let (theme, size) = (outer.theme.clone(), outer.theme.font_size);
        let (note, width) = (note.clone(), width - INDENT * size);
        let setter = Setter { note, width, is_screen: false, ..outer.clone() };
        let (mut tables, mut height) = (Tables::default(), 1.4 * size);
        let place = |index| {
            let surroundings = Surroundings::of(&setter, &ViewState::default(), &mut tables, index);
            let layout = Arc::new(BlockLayout::new(&setter, index, &surroundings));
            let origin = Point::new(INDENT * size, height);
            height += layout.height;
            Placed { index, layout, origin, sideways: 0.0 }
        };
        let count = setter.note.block_count();
        let blocks = (0..count.min(MAX_BLOCKS)).map(place).collect();
        let extent = if count > MAX_BLOCKS { " (its beginning)" } else { "" };
        let name = format!("{}{extent}", name.replace('#', " › "));
        let name = ShapedText::new(&name, Typeface::new(theme.family()), 0.8 * size);
        EmbeddedNote { name, blocks, theme, height }
    }
}

impl EmbedLayout for EmbeddedNote {
    fn height(&self) -> f32 {
        self.height
    }

    fn formula_origin(&self, _: usize) -> Point {
        Point::ZERO
    }

    fn paint(&self, port: &mut dyn Port, origin: Point, _: Option<usize>) {
        let (theme, size, visible) = (&self.theme, self.theme.font_size, port.visible());
        let bar = Rect::sized(origin.x, origin.y, 0.12 * size, self.height);
        port.rule(bar, theme.background.mix(theme.link, 0.6));
        self.name.draw(port, origin + Point::new(INDENT * size, 0.8 * size), theme.link);
        for block in &self.blocks {
            let block = Placed { origin: origin + block.origin, ..block.clone() };
            if block.origin.y < visible.bottom && block.origin.y + block.layout.height > visible.top
            {
                block.painter(theme, visible).backgrounds(port);
                block.painter(theme, visible).content(port, None);
            }
        }
    }
}
