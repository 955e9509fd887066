//! Which part of the viewport has changed.

use std::sync::Arc;

use radicand_views::Rect;

use super::Page;
use super::layout::Placed;

/// The blocks on screen, each with the hovered part of its embed.
pub(super) type Shown = Vec<(Placed, Option<(usize, usize)>)>;

impl Page {
    /// The region that looks different since the last call, which the first time is all of it.
    pub(crate) fn take_damage(&mut self) -> Option<Rect> {
        let with_hover = |block| (self.hovered(&block), block);
        let now: Shown =
            self.visible_blocks().into_iter().map(with_hover).map(|(h, b)| (b, h)).collect();
        let damage = match &self.shown {
            Some(before) => {
                self.missing(before, &now).chain(self.missing(&now, before)).reduce(Rect::union)
            }
            None => Some(self.viewport()),
        };
        self.shown = Some(now);
        damage.map(|damage| damage.intersection(self.viewport()))
    }

    /// The bounds of the blocks that `these` show and `those` do not.
    fn missing(&self, these: &Shown, those: &Shown) -> impl Iterator<Item = Rect> {
        let is_same = |a: &Placed, b: &Placed| {
            Arc::ptr_eq(&a.layout, &b.layout) && a.origin == b.origin && a.sideways == b.sideways
        };
        let missing =
            these.iter().filter(move |a| !those.iter().any(|b| is_same(&a.0, &b.0) && a.1 == b.1));
        missing.map(|(block, _)| self.bounds(block))
    }

    /// All that a block may paint on. Accents and marks reach a little beyond its lines.
    pub(super) fn bounds(&self, block: &Placed) -> Rect {
        let rows = Rect::sized(0.0, block.origin.y, self.width, block.layout.height);
        rows.inflate(0.0, self.theme().font_size / 2.0)
    }
}
