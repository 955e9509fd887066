//! The note as a typeset page: layout, scrolling and painting.
//!
//! A [`Page`] lays out only the blocks that are asked about, and its scroll position is a place in
//! a block, so nothing here costs more in a longer note. A [`Galley`] sets the same blocks for
//! print. Neither ever changes the note.

mod anchors;
mod cache;
mod damage;
mod extension;
mod galley;
mod hit;
mod images;
mod layout;
mod lines;
mod places;
mod scroll;
mod setup;
mod state;
#[cfg(test)]
mod tests;
mod theme;

use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::Arc;

pub use anchors::anchors;
pub use extension::{
    Decoration, DecorationKind, Decorator, EmbedContext, EmbedLayout, EmbedView, Gesture,
};
pub use galley::{Galley, Slip};
pub(crate) use hit::{FormulaHit, Hit};
pub use lines::SetLine;
use radicand_model::{Caret, Registry, Span};
use radicand_views::{Color, Point, Port, Rect};
pub use setup::{Distance, PageSetup, Paper};
pub use theme::{TextFont, Theme};

use self::cache::Cache;
use self::damage::Shown;
use self::layout::{BlockLayout, Setter};
use self::state::{Focus, ViewState};
use crate::note::{Note, Position};

/// A place for the caret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Spot {
    /// Between two characters.
    Prose(Position),
    /// Inside a formula.
    Formula {
        /// Where the formula's icon is.
        at: Position,
        /// Which of an embed's formulas it is, and otherwise 0.
        index: usize,
        /// The place in the formula.
        caret: Caret,
    },
}

impl Spot {
    /// The place in prose, or that of the icon.
    pub(crate) fn position(&self) -> Position {
        match self {
            Spot::Prose(at) | Spot::Formula { at, .. } => *at,
        }
    }
}

/// A note seen through a viewport. Coordinates are points from the viewport's top left corner.
#[derive(Clone)]
pub struct Page {
    setter: Setter,
    state: ViewState,
    width: f32,
    height: f32,
    /// The block at the top of the viewport, and how much of it is above that.
    anchor: (usize, f32),
    pointer: Option<Point>,
    cache: RefCell<Cache>,
    shown: Option<Shown>,
}

impl Page {
    /// The top of `note`, in the light theme and a viewport of a usual size.
    pub fn new(note: Note, registry: &Registry) -> Page {
        let mut page = Page {
            setter: Setter::new(note, registry, Theme::light(), 0.0, true),
            state: ViewState::default(),
            width: 720.0,
            height: 600.0,
            anchor: (0, f32::MIN),
            pointer: None,
            cache: RefCell::default(),
            shown: None,
        };
        page.restyle(|_| {});
        page
    }

    /// The note that is shown.
    pub fn note(&self) -> &Note {
        &self.setter.note
    }

    /// Shows another state of the note. The scroll position and folds stay with their blocks.
    pub fn set_note(&mut self, note: Note) {
        if note.is_same(self.note()) {
            return;
        }
        let old = std::mem::replace(&mut self.setter.note, note);
        self.anchor.0 = state::follow(&old, &self.setter.note, self.anchor.0);
        self.state.follow(&old, &self.setter.note);
        self.cache.get_mut().forget_places();
        self.scroll_by(0.0);
    }

    /// The colours and measures.
    pub fn theme(&self) -> &Theme {
        &self.setter.theme
    }

    /// Changes the colours and measures.
    pub fn set_theme(&mut self, theme: Theme) {
        self.restyle(|setter| setter.theme = theme.within_limits());
    }

    /// Sets the folder in which images are looked for.
    pub fn set_folder(&mut self, folder: Option<PathBuf>) {
        self.restyle(|setter| setter.set_folder(folder));
    }

    /// Changes where the kinds, embeds and decorations are looked up.
    pub(crate) fn set_registry(&mut self, registry: &Registry) {
        self.restyle(|setter| setter.registry = registry.clone());
    }

    /// The viewport's width and height.
    pub fn size(&self) -> (f32, f32) {
        (self.width, self.height)
    }

    /// Changes the viewport's size.
    pub fn resize(&mut self, width: f32, height: f32) {
        (self.width, self.height) = (width.max(1.0), height.max(1.0));
        self.shown = None;
        if self.column_width() == self.setter.width {
            self.scroll_by(0.0);
        } else {
            self.restyle(|_| {});
        }
    }

    fn restyle(&mut self, change: impl FnOnce(&mut Setter)) {
        change(&mut self.setter);
        self.setter.width = self.column_width();
        self.cache.take();
        self.shown = None;
        // Nothing is laid out before the first query, which is likely to follow a resize.
        if self.anchor.0 == 0 && self.anchor.1 <= 0.0 {
            self.anchor.1 = -self.top_margin();
        } else {
            self.scroll_by(0.0);
        }
    }

    fn column_width(&self) -> f32 {
        let theme = self.theme();
        let room = (self.width - 4.0 * theme.font_size).max(6.0 * theme.font_size);
        (theme.column * theme.font_size).min(room).floor()
    }

    fn column_left(&self) -> f32 {
        ((self.width - self.setter.width) / 2.0).max(0.0).floor()
    }

    fn viewport(&self) -> Rect {
        Rect::new(0.0, 0.0, self.width, self.height)
    }

    /// Says where the caret is. The formula there shows its holes, and the block its hidden markup.
    pub(crate) fn set_focus(&mut self, spot: Option<Spot>) {
        let focus = spot.map(|spot| Focus::new(self.note(), spot));
        self.change_state(|state| state.set_focus(focus));
    }

    /// Shows a part of the formula with this `index` in the icon at `at` as three dots.
    pub(crate) fn fold(&mut self, at: Position, index: usize, span: Span) {
        let key = state::FormulaKey::new(self.note(), at, index);
        self.change_state(|state| state.folds(key).folded.push(span));
    }

    /// Shows what the three dots for `span` hide.
    pub(crate) fn unfold(&mut self, at: Position, index: usize, span: &Span) {
        let key = state::FormulaKey::new(self.note(), at, index);
        self.change_state(|state| state.folds(key).open(span));
    }

    /// Whether a part of the formula has been folded.
    pub(crate) fn has_folds(&self, at: Position, index: usize) -> bool {
        let key = state::FormulaKey::new(self.note(), at, index);
        self.state.folds.iter().any(|(known, folds)| *known == key && !folds.folded.is_empty())
    }

    /// Undoes every fold in a formula.
    pub(crate) fn unfold_all(&mut self, at: Position, index: usize) {
        let key = state::FormulaKey::new(self.note(), at, index);
        self.change_state(|state| state.folds(key).folded.clear());
    }

    /// Folds or opens the division whose title is the block at `index`.
    pub(crate) fn toggle_division(&mut self, index: usize) {
        if let Some(division) = self.note().block(index).division() {
            self.change_state(|state| state.toggle(division));
        }
    }

    /// Whether only the title, at `index`, of its division shows.
    pub(crate) fn is_folded(&self, index: usize) -> bool {
        self.note().block(index).division().is_some_and(|it| self.state.is_folded(self.note(), &it))
    }

    /// The folder in which images are looked for.
    pub(crate) fn folder(&self) -> Option<PathBuf> {
        self.setter.folder()
    }

    fn change_state(&mut self, change: impl FnOnce(&mut ViewState)) {
        change(&mut self.state);
        self.cache.get_mut().forget_places();
    }

    /// Says where the pointer is, so that an embed can show what is under it.
    pub(crate) fn set_pointer(&mut self, pointer: Option<Point>) {
        self.pointer = pointer;
    }

    fn layout(&self, index: usize) -> Arc<BlockLayout> {
        self.cache.borrow_mut().layout(&self.setter, &self.state, index)
    }

    /// Paints as much of the viewport as `port` shows, with `highlights` under the text.
    pub fn paint(&self, port: &mut dyn Port, highlights: &[(Rect, Color)]) {
        let visible = port.visible().intersection(self.viewport().inflate(1.0, 1.0));
        port.rule(visible, self.theme().background);
        let mut blocks = self.visible_blocks();
        blocks.retain(|block| self.bounds(block).intersects(visible));
        for block in &blocks {
            block.painter(self.theme(), visible).backgrounds(port);
        }
        for &(rect, color) in highlights {
            port.rule(rect, color);
        }
        for block in &blocks {
            block.painter(self.theme(), visible).content(port, self.hovered(block));
        }
    }
}
