//! Everything in the window other than the page and the native menu bar.

mod bars;
mod controls;
mod icons;
mod list;
mod outline;
mod overlays;
mod scene;
mod status;
mod symbols;

#[cfg(test)]
pub(super) use bars::TOOLS;
use radicand_icons::page::Theme;
use radicand_views::{Color, Point, Rect};
pub(super) use scene::{Scene, Target, shape};
pub(super) use symbols::Symbols;

use super::{Action, Shell};
use scene::Look;

/// About how many blocks are in view. The scroll bar goes by this, so that its thumb keeps its size.
pub(super) const TYPICAL_BLOCKS: f32 = 12.0;

const PIXELS_PER_POINT: f32 = 4.0 / 3.0;
const TOOLBAR_HEIGHT: f32 = 38.0;
const TABS_HEIGHT: f32 = 30.0;
const STRIP_HEIGHT: f32 = 40.0;
const STATUS_HEIGHT: f32 = 25.0;
const OUTLINE_WIDTH: f32 = 232.0;

/// The chrome's colours, which all follow from the page's.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Colors {
    pub paper: Color,
    panel: Color,
    card: Color,
    line: Color,
    hover: Color,
    chosen: Color,
    text: Color,
    soft: Color,
    faint: Color,
    accent: Color,
    error: Color,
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

/// Where the parts of the window are. One that is hidden has no area.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Layout {
    pub window: Rect,
    pub page: Rect,
    /// The pixels to a point of the page.
    pub zoom: f32,
    toolbar: Rect,
    tabs: Rect,
    banner: Rect,
    find: Rect,
    outline: Rect,
    symbols: Rect,
    status: Rect,
}

impl Layout {
    pub fn new(shell: &Shell, window: Rect) -> Layout {
        let room = |shown: bool, size: f32| if shown { size } else { 0.0 };
        let mut page = window;
        let toolbar = cut_top(&mut page, TOOLBAR_HEIGHT);
        let status = cut_bottom(&mut page, STATUS_HEIGHT);
        let outline = cut_left(&mut page, room(shell.session.outline, OUTLINE_WIDTH));
        let symbols = cut_right(&mut page, room(shell.symbols.is_some(), symbols::WIDTH));
        let tabs = cut_top(&mut page, room(shell.documents.len() > 1, TABS_HEIGHT));
        let banner = cut_top(&mut page, room(shell.banner().is_some(), STRIP_HEIGHT));
        let rows = shell.find.as_ref().map_or(0.0, |find| if find.replacing { 1.8 } else { 1.0 });
        let find = cut_top(&mut page, (rows * STRIP_HEIGHT).round());
        let zoom = PIXELS_PER_POINT * f32::from(shell.session.zoom) / 100.0;
        Layout { window, page, zoom, toolbar, tabs, banner, find, outline, symbols, status }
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

/// Builds the scene that shows a shell.
struct Builder<'a> {
    shell: &'a Shell,
    layout: Layout,
    colors: Colors,
    /// The pointer, for the layer being built.
    pointer: Option<Point>,
    scene: Scene,
}

pub(super) fn build(shell: &Shell) -> Scene {
    let mut builder = Builder {
        shell,
        layout: shell.layout,
        colors: shell.colors,
        pointer: shell.pointer.at.filter(|_| shell.overlay.is_none()),
        scene: Scene::default(),
    };
    builder.scene.target(shell.layout.page, Action::Page, "");
    builder.invitation();
    builder.scroll_bar();
    builder.toolbar();
    builder.tabs();
    builder.banner();
    builder.find_bar();
    builder.outline();
    builder.symbols();
    builder.status_line();
    builder.pointer = shell.pointer.at;
    builder.overlay();
    builder.tooltip();
    builder.scene
}

impl Builder<'_> {
    fn hovers(&self, rect: Rect) -> bool {
        let inside = rect.inflate(-0.01, -0.01);
        self.pointer.is_some_and(|point| inside.contains(point) && self.scene.shows(point))
    }

    /// Fills a bar or panel, and draws a line along the edge that `edge` cuts from it.
    fn panel(&mut self, mut rect: Rect, color: Color, edge: fn(&mut Rect, f32) -> Rect) -> Rect {
        self.scene.add(rect, Look::Fill(color));
        self.scene.target(rect, Action::Nothing, "");
        self.scene.add(edge(&mut rect, 1.0), Look::Fill(self.colors.line));
        rect
    }
}

fn cut_top(rect: &mut Rect, height: f32) -> Rect {
    let top = rect.top;
    rect.top = (top + height).min(rect.bottom);
    Rect { top, bottom: rect.top, ..*rect }
}

fn cut_bottom(rect: &mut Rect, height: f32) -> Rect {
    let bottom = rect.bottom;
    rect.bottom = (bottom - height).max(rect.top);
    Rect { top: rect.bottom, bottom, ..*rect }
}

fn cut_left(rect: &mut Rect, width: f32) -> Rect {
    let left = rect.left;
    rect.left = (left + width).min(rect.right);
    Rect { left, right: rect.left, ..*rect }
}

fn cut_right(rect: &mut Rect, width: f32) -> Rect {
    let right = rect.right;
    rect.right = (right - width).max(rect.left);
    Rect { left: rect.right, right, ..*rect }
}
