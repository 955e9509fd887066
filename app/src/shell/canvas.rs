//! The window's pixels, and which of them are out of date.

use radicand_views::{Point, Port, RasterPort, Rect};

use super::chrome::{self, Layout};
use super::inset::Inset;
use super::{Shell, document};
use crate::panics;

/// Beyond this many separate regions, one around them all is repainted.
const MAX_REGIONS: usize = 6;

#[derive(Default)]
pub(super) struct Canvas {
    raster: Option<RasterPort>,
    /// The regions that the raster has wrong.
    stale: Vec<Rect>,
    /// The regions that the window has not yet been told of.
    damage: Vec<Rect>,
    /// The document that the page shows, and its caret if that is drawn.
    shown: Option<(document::Id, Option<Rect>)>,
    /// The note's caret in the window. It is kept so that asking for it lays nothing out.
    caret: Rect,
}

impl Canvas {
    /// The device pixels to a logical one.
    pub fn scale(&self) -> f32 {
        self.raster.as_ref().map_or(1.0, RasterPort::scale)
    }

    pub fn invalidate(&mut self, rect: Rect) {
        let Some(raster) = &self.raster else { return };
        let (scale, (width, height)) = (raster.scale(), raster.size());
        let rect = Rect::new(
            (rect.left * scale).floor().max(0.0) / scale,
            (rect.top * scale).floor().max(0.0) / scale,
            (rect.right * scale).ceil().min(width as f32) / scale,
            (rect.bottom * scale).ceil().min(height as f32) / scale,
        );
        if !rect.is_empty() {
            add_region(&mut self.stale, rect);
            add_region(&mut self.damage, rect);
        }
    }
}

fn add_region(regions: &mut Vec<Rect>, mut rect: Rect) {
    let overlaps = |a: Rect, b: Rect| !a.intersection(b).is_empty();
    while let Some(index) = regions.iter().position(|&region| overlaps(region, rect)) {
        rect = rect.union(regions.swap_remove(index));
    }
    if regions.len() >= MAX_REGIONS {
        rect = regions.drain(..).fold(rect, Rect::union);
    }
    regions.push(rect);
}

impl Shell {
    pub(super) fn resize(&mut self, width: u32, height: u32, scale: f32) {
        match RasterPort::new(width, height, scale) {
            Ok(raster) => self.canvas = Canvas { raster: Some(raster), ..Canvas::default() },
            Err(error) => return self.fail(error),
        }
        self.layout.window = Rect::sized(0.0, 0.0, width as f32 / scale, height as f32 / scale);
        self.canvas.invalidate(Rect::EVERYTHING);
    }

    /// Brings the layout and the tree up to date, and notes what must be repainted.
    pub(super) fn refresh(&mut self) {
        if self.canvas.raster.is_none() {
            return;
        }
        self.document_mut().update_digest();
        self.watch_steps();
        self.refresh_panels();
        let layout = Layout::new(self, self.layout.window);
        let (page, (width, height)) = (layout.page, layout.page_size());
        if std::mem::replace(&mut self.layout, layout) != layout {
            self.canvas.invalidate(Rect::EVERYTHING);
        }
        if self.editor().page().size() != (width, height) {
            self.editor_mut().update_page(|page| page.resize(width, height));
        }

        let caret = self.editor().caret_rect();
        self.canvas.caret = layout.in_window(caret);
        let caret = self.shows_caret().then_some(caret);
        let shown = (self.document().id, caret);
        let mut damage: Vec<Rect> = self.editor_mut().take_damage().into_iter().collect();
        match self.canvas.shown.replace(shown) {
            Some(before) if before == shown => {}
            Some((id, before)) if id == shown.0 => {
                damage.extend(before.iter().chain(&caret).map(|caret| caret.inflate(2.0, 1.0)));
            }
            _ => self.canvas.invalidate(page),
        }
        for rect in damage {
            self.canvas.invalidate(
                layout.in_window(rect.intersection(Rect::sized(0.0, 0.0, width, height))),
            );
        }

        let mut tree = chrome::build(self);
        while self.mend_focus(tree.focused().is_some()) {
            tree = chrome::build(self);
        }
        for rect in tree.differences(&self.tree) {
            self.canvas.invalidate(rect);
        }
        self.tree = tree;
    }

    /// The regions whose pixels have changed since the last call.
    pub fn take_damage(&mut self) -> Vec<Rect> {
        std::mem::take(&mut self.canvas.damage)
    }

    /// The window's picture, repainted where it was out of date.
    pub fn pixels(&mut self) -> Option<&RasterPort> {
        let mut raster = self.canvas.raster.take()?;
        for region in std::mem::take(&mut self.canvas.stale) {
            let mut port = Inset::new(&mut raster, region, Point::ZERO, 1.0);
            port.rule(region, self.colors.paper);
            let page = self.layout.page;
            let painted = panics::contain(|| {
                let area = region.intersection(page);
                if !area.is_empty() {
                    let show_caret = self.shows_caret();
                    let mut port = Inset::new(&mut port, area, page.origin(), self.layout.zoom);
                    let clip = port.visible();
                    self.editor().paint(&mut port, clip, show_caret);
                }
            });
            let drawn = panics::contain(|| self.tree.draw(&mut port, &self.registry));
            if let Err(error) = painted.and(drawn) {
                self.fail(error);
            }
        }
        Some(self.canvas.raster.insert(raster))
    }

    /// Where an input method is to show its candidates.
    pub fn caret_rect(&self) -> Rect {
        self.tree.caret.unwrap_or(self.canvas.caret)
    }
}
