//! Draws a block.

use radicand_views::{Color, Path, Point, Port, Rect, Stroke};

use super::item::{Content, Item};
use super::{Cell, Line, Placed};
use crate::page::Theme;

pub(in crate::page) struct Painter<'a> {
    block: &'a Placed,
    theme: &'a Theme,
    region: Rect,
    /// Whether the region is a printed page's, so that nothing may be drawn outside it.
    is_exact: bool,
}

impl Placed {
    /// A painter for whatever reaches into `region`.
    pub fn painter<'a>(&'a self, theme: &'a Theme, region: Rect) -> Painter<'a> {
        Painter {
            block: self,
            theme,
            region: region.inflate(0.0, 2.0 * theme.font_size),
            is_exact: false,
        }
    }
}

impl Painter<'_> {
    /// A painter that gives each line to just one of two neighbouring regions.
    pub fn exactly(self) -> Self {
        Painter {
            region: self.region.inflate(0.0, -2.0 * self.theme.font_size),
            is_exact: true,
            ..self
        }
    }

    fn lines<'c>(&self, cell: &'c Cell) -> impl Iterator<Item = &'c Line> {
        // Half a point keeps rounding from adding the line that only touches the region.
        let rows = self.region.translate(Point::ZERO - self.block.origin).inflate(0.0, -0.5);
        cell.lines_between(rows.top, rows.bottom).iter()
    }

    /// Calls `paint` for each line in the region, with its origin and clipped if it is too wide.
    fn each_line(&self, port: &mut dyn Port, paint: impl Fn(&mut dyn Port, &Cell, &Line, Point)) {
        for cell in &self.block.layout.cells {
            for line in self.lines(cell) {
                if line.overflow > 0.0 {
                    port.push_clip(self.block.window());
                }
                paint(port, cell, line, self.block.line_origin(line));
                if line.overflow > 0.0 {
                    port.pop_clip();
                }
            }
        }
    }

    /// All that lies under the selection.
    pub fn backgrounds(&self, port: &mut dyn Port) {
        let (block, theme) = (self.block, self.theme);
        for ornament in &block.layout.ornaments {
            ornament.paint(port, block.origin, self.region, theme);
        }
        self.each_line(port, |port, cell, line, origin| {
            let runs = cell.items_of(line).chunk_by(|a, b| a.look.ground == b.look.ground);
            for (run, ground) in runs.filter_map(|run| Some((run, run[0].look.ground?))) {
                let (left, right) = extent(run);
                let rect = Rect::new(left, -0.76 * cell.size, right, 0.26 * cell.size)
                    .inflate(0.1 * cell.size, 0.0);
                let rect = rect.translate(origin + Point::new(0.0, line.baseline));
                port.fill(&Path::rounded_rect(rect, 0.18 * cell.size), ground);
            }
        });
        for cell in &block.layout.cells {
            for formula in &cell.formulas {
                for &rect in &formula.ground {
                    let rect = block.on_page(&cell.lines[formula.line], rect);
                    port.fill(&Path::rounded_rect(rect, 0.22 * cell.size), theme.editing);
                }
            }
        }
    }

    /// `hovered` is an embed's offset and one of its parts.
    pub fn content(&self, port: &mut dyn Port, hovered: Option<(usize, usize)>) {
        self.each_line(port, |port, cell, line, origin| {
            for item in cell.items_of(line) {
                self.item(port, cell, line, item, origin, hovered);
            }
            let linked = cell.items_of(line).chunk_by(|a, b| a.look.link == b.look.link);
            for (run, link) in linked.filter_map(|run| Some((run, run[0].look.link.as_ref()?))) {
                let (left, right) = extent(run);
                if !link.wiki && link.tag().is_none() {
                    port.link(
                        Rect::new(left, line.top, right, line.bottom).translate(origin),
                        &link.target,
                    );
                }
            }
            let struck = cell.items_of(line).chunk_by(|a, b| a.look.is_struck == b.look.is_struck);
            for run in struck.filter(|run| run[0].look.is_struck) {
                let (left, right) = extent(run);
                let rule = Rect::sized(
                    left,
                    line.baseline - 0.28 * cell.size,
                    right - left,
                    0.05 * cell.size,
                );
                port.rule(rule.translate(origin), run[0].look.color);
            }
        });
        self.scroll_bar(port);
    }

    fn item(
        &self,
        port: &mut dyn Port,
        cell: &Cell,
        line: &Line,
        item: &Item,
        origin: Point,
        hovered: Option<(usize, usize)>,
    ) {
        let (pen, color) = (origin + Point::new(item.x, line.baseline), item.look.color);
        let bounds = Rect::new(0.0, -item.ascent, item.width, item.descent).translate(pen);
        match &item.content {
            Content::Text(text) => text.draw(port, pen, color),
            Content::Label(text, raise) => text.draw(port, pen - Point::new(0.0, *raise), color),
            Content::Image(image) => {
                // A figure with a clear ground was drawn for white paper.
                if self.theme.background.lightness() < 0.5 {
                    port.rule(bounds, Color::WHITE);
                }
                port.image(image, bounds)
            }
            Content::Placeholder(text) => {
                port.stroke(
                    &Path::rounded_rect(bounds, 0.25 * cell.size),
                    &Stroke::new(0.75, self.theme.rule),
                );
                text.draw(port, pen + Point::new(cell.size / 2.0, 0.0), color);
            }
            Content::Display(index) | Content::Piece(index, 0) => {
                self.formula(port, cell, *index, item)
            }
            // A formula that starts above the region is drawn with the first line in it.
            Content::Piece(index, _) => {
                let first = self.lines(cell).next().and_then(|first| cell.items_of(first).first());
                if first.is_some_and(|first| std::ptr::eq(first, item)) {
                    self.formula(port, cell, *index, item);
                }
            }
            Content::Embed(index) => {
                let embed = &cell.embeds[*index];
                let part =
                    hovered.filter(|(offset, _)| *offset == embed.offset).map(|(_, part)| part);
                embed.layout.paint(port, origin + embed.origin, part);
                for index in
                    (0..cell.formulas.len()).filter(|&i| cell.formulas[i].offset == embed.offset)
                {
                    self.formula(port, cell, index, item);
                }
            }
            Content::Nothing => {}
        }
    }

    fn formula(&self, port: &mut dyn Port, cell: &Cell, index: usize, item: &Item) {
        let formula = &cell.formulas[index];
        let origin = self.block.formula_origin(cell, formula);
        let mut ink = self.theme.ink();
        ink.text = item.look.color;
        let bounds = formula.boxes.bounds().translate(origin);
        let is_cut = self.is_exact
            && (bounds.top < self.region.top - 1.0 || bounds.bottom > self.region.bottom + 1.0);
        if is_cut {
            port.push_clip(
                Rect { left: bounds.left, right: bounds.right, ..self.region }
                    .inflate(cell.size, 0.0),
            );
        }
        formula.boxes.draw(port, origin, &ink);
        if is_cut {
            port.pop_clip();
        }
        for mark in &formula.marks {
            mark.paint(port, origin - formula.origin, self.theme);
        }
    }

    /// Shows that there is more to the side, and where the view is in it.
    fn scroll_bar(&self, port: &mut dyn Port) {
        let layout = &self.block.layout;
        let lines = layout.cells.iter().flat_map(|cell| &cell.lines);
        let Some(line) = lines.rev().find(|line| line.overflow > 0.0) else { return };
        if self.is_exact || !layout.has_scroll_bar {
            return;
        }
        let body = layout.body;
        let share = body.width() / (body.width() + layout.overflow);
        let bottom = if layout.cells.len() > 1 { body.bottom } else { line.bottom };
        let left = body.left + self.block.sideways.min(layout.overflow) * share;
        let thumb =
            Rect::sized(left, bottom - 2.5, body.width() * share, 2.5).translate(self.block.origin);
        port.fill(&Path::rounded_rect(thumb, 1.25), self.theme.muted.with_alpha(110));
    }
}

/// The left and right end of some items, without the space after the last.
fn extent(items: &[Item]) -> (f32, f32) {
    let ends = items.iter().flat_map(|item| {
        let left = if item.is_backwards() { item.x + item.space } else { item.x };
        [left, left + item.width]
    });
    ends.fold((f32::MAX, f32::MIN), |(left, right), x| (left.min(x), right.max(x)))
}
