//! What panels are made of: the tree of nodes, its controls and lists, their colours and places.

mod builder;
mod controls;
mod floating;
pub(super) mod icons;
mod list;
mod look;
mod page;
mod pieces;
mod rows;
mod tree;

pub(super) use builder::{Builder, Hints, build};
pub(super) use controls::{State, button_width};
pub(super) use floating::MARGIN;
pub(super) use list::{LINE_HEIGHT, Row};
pub(super) use look::{Align, Look, shape, text_width, wrap};
use radicand_icons::page::Theme;
use radicand_views::{Color, Point, Rect};
pub(super) use rows::Rows;
pub(super) use tree::{Gesture, Node, NodeId, Role, Tree};

use super::Shell;
use super::panel::Dock;

/// About how many blocks are in view. The scroll bar goes by this, so that its thumb keeps its size.
pub(super) const TYPICAL_BLOCKS: f32 = 12.0;

/// How much of a narrow window's width a panel at its side may take.
const MAX_SIDE_SHARE: f32 = 0.42;

const PIXELS_PER_POINT: f32 = 4.0 / 3.0;

/// The chrome's colours, which all follow from the page's.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Colors {
    pub paper: Color,
    pub panel: Color,
    pub card: Color,
    pub line: Color,
    pub hover: Color,
    pub chosen: Color,
    pub text: Color,
    pub soft: Color,
    pub faint: Color,
    pub accent: Color,
    pub error: Color,
}

impl Colors {
    pub fn new(theme: &Theme) -> Colors {
        let (paper, text) = (theme.background.with_alpha(255), theme.text.with_alpha(255));
        let (accent, error) = (theme.link.with_alpha(255), theme.error);
        let shade = |amount| paper.mix(text, amount);
        Colors {
            paper,
            panel: shade(0.03),
            card: paper.mix(Color::WHITE, 0.05),
            line: shade(0.13),
            hover: shade(0.09),
            chosen: paper.mix(accent, 0.17),
            text: shade(0.92),
            soft: shade(0.64),
            faint: shade(0.3),
            accent,
            error,
        }
    }
}

/// Where the page is in the window.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Layout {
    pub window: Rect,
    pub page: Rect,
    /// The pixels to a point of the page.
    pub zoom: f32,
}

impl Layout {
    /// Gives each panel its place, and the page what is left.
    pub fn new(shell: &Shell, window: Rect) -> Layout {
        let (mut page, widest_side) = (window, (MAX_SIDE_SHARE * window.width()).round());
        for slot in shell.panels.shown() {
            let extent = slot.panel.borrow().extent(shell);
            slot.place(match slot.dock {
                Dock::Top | Dock::AbovePage => cut_top(&mut page, extent),
                Dock::Bottom | Dock::BelowPage => cut_bottom(&mut page, extent),
                Dock::Left => cut_left(&mut page, extent.min(widest_side)),
                Dock::Right => cut_right(&mut page, extent.min(widest_side)),
                Dock::Caret | Dock::Overlay => window,
            });
        }
        let zoom = PIXELS_PER_POINT * f32::from(shell.session.zoom) / 100.0;
        Layout { window, page, zoom }
    }

    /// The width and height of the page, in points.
    pub fn page_size(&self) -> (f32, f32) {
        (self.page.width().max(1.0) / self.zoom, self.page.height().max(1.0) / self.zoom)
    }

    pub fn on_page(&self, at: Point) -> Point {
        Point::new((at.x - self.page.left) / self.zoom, (at.y - self.page.top) / self.zoom)
    }

    pub fn in_window(&self, rect: Rect) -> Rect {
        let [left, top, right, bottom] =
            [rect.left, rect.top, rect.right, rect.bottom].map(|edge| edge * self.zoom);
        Rect::new(left, top, right, bottom).translate(self.page.origin())
    }
}

pub(super) fn cut_top(rect: &mut Rect, height: f32) -> Rect {
    let top = rect.top;
    rect.top = (top + height).min(rect.bottom);
    Rect { top, bottom: rect.top, ..*rect }
}

pub(super) fn cut_bottom(rect: &mut Rect, height: f32) -> Rect {
    let bottom = rect.bottom;
    rect.bottom = (bottom - height).max(rect.top);
    Rect { top: rect.bottom, bottom, ..*rect }
}

pub(super) fn cut_left(rect: &mut Rect, width: f32) -> Rect {
    let left = rect.left;
    rect.left = (left + width).min(rect.right);
    Rect { left, right: rect.left, ..*rect }
}

pub(super) fn cut_right(rect: &mut Rect, width: f32) -> Rect {
    let right = rect.right;
    rect.right = (right - width).max(rect.left);
    Rect { left: rect.right, right, ..*rect }
}
