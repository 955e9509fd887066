//! Puts a cell's items into lines, and the lines one under another.

use std::ops::Range;

use radicand_model::{Alignment, Span};
use radicand_views::{Family, Point, visual_order};
use unicode_segmentation::UnicodeSegmentation;

use super::breaking::{self, SHRINK};
use super::cell::{Cell, Line};
use super::hyphenation::divide;
use super::item::{Content, Item};
use super::marks::Mark;
use super::words::Composer;

/// How far prose reaches above and below its baseline, in ems.
pub(super) const ASCENT: f32 = 0.72;
pub(super) const DESCENT: f32 = 0.24;
/// Lines are moved apart only if they would come closer than this, as by TeX's `\lineskip`.
const LINE_SKIP: f32 = 0.08;
/// The clear space above and below a display, in ems.
const DISPLAY_SKIP: f32 = 0.76;
/// A justified line whose spaces would grow by more than this many ems stays ragged.
const MAX_STRETCH: f32 = 0.9;

impl Composer<'_> {
    /// The finished cell, with its first line at `top`.
    pub fn finish(mut self, top: f32) -> Cell {
        let mut start = 0;
        while start < self.cell.items.len() {
            let run = start..run_end(&self.cell.items, start);
            let items = &self.cell.items[run.clone()];
            let hang = self.hang(items);
            let ends = match self.manner.is_justified {
                _ if items.iter().any(Item::is_display) => vec![items.len()],
                true => self.break_evenly(run.clone()),
                false => breaking::one_by_one(items, self.width, hang, self.manner.size),
            };
            let last = run.start + ends.last().unwrap_or(&0);
            for end in ends.into_iter().map(|end| run.start + end) {
                self.add_line(start..end, if start > run.start { hang } else { 0.0 }, end == last);
                start = end;
            }
        }
        if self.cell.items.last().is_none_or(is_newline) {
            self.add_line(start..start, 0.0, true);
        }
        self.stack(top);
        self.place_icons();
        self.cell
    }

    /// The ends of the justified lines of `run`, counted from its start, once the words at them are
    /// divided.
    fn break_evenly(&mut self, run: Range<usize>) -> Vec<usize> {
        let items = &mut self.cell.items;
        // An operator has its space on both sides, and only the one after it is between items.
        for item in &mut items[run.clone()] {
            item.is_elastic &= !matches!(item.content, Content::Piece(..));
        }
        let (size, language) = (self.manner.size, self.setter.language);
        let ends = breaking::all_together(&items[run.clone()], self.width, size, language);
        if ends.iter().all(|end| end.hyphen.is_none()) {
            return ends.into_iter().map(|end| end.item).collect();
        }
        let (mut ends, mut chosen) = (ends.into_iter().peekable(), Vec::new());
        let mut divided = Vec::with_capacity(run.len() + ends.len());
        for (index, mut item) in items.drain(run.clone()).enumerate() {
            let mut gone = 0;
            while let Some(end) = ends.next_if(|end| end.item == index) {
                let at = end.hyphen.map(|at| at - std::mem::replace(&mut gone, at));
                divided.extend(at.and_then(|at| divide(&mut item, at)));
                chosen.push(divided.len());
            }
            divided.push(item);
        }
        chosen.push(divided.len());
        items.splice(run.start..run.start, divided);
        chosen
    }

    /// A line of code that does not fit goes on further in than it began.
    fn hang(&self, items: &[Item]) -> f32 {
        if self.manner.typeface.family != Family::Mono {
            return 0.0;
        }
        let own: f32 = items.iter().take_while(|item| item.is_blank()).map(|item| item.space).sum();
        (own + 2.4 * self.manner.size).min(self.width / 2.0)
    }

    fn add_line(&mut self, range: Range<usize>, indent: f32, is_last: bool) {
        let (cell, manner) = (&mut self.cell, self.manner);
        let is_whole = range.len() == cell.items.len();
        let (start, end) = caret_range(&cell.items, range.clone(), cell.length);
        let items = &mut cell.items[range.clone()];
        let inked = items.iter().rposition(|item| !item.is_blank()).map_or(0, |last| last + 1);
        let hanging: f32 = items[inked.saturating_sub(1)..].iter().map(|item| item.space).sum();
        let mut slack = self.width - indent + hanging
            - items.iter().map(|item| item.width + item.space).sum::<f32>();
        if manner.is_justified && (!is_last || slack < 0.0) {
            slack = justify(&mut items[..inked.saturating_sub(1)], slack, manner.size);
        }
        let display = items.iter().position(Item::is_display);
        let is_picture =
            |item: &Item| matches!(item.content, Content::Image(_) | Content::Placeholder(_));
        let is_figure =
            is_whole && inked > 0 && items.iter().all(|item| is_picture(item) || item.is_blank());
        let share = match manner.alignment {
            Some(Alignment::Center) => 0.5,
            Some(Alignment::Right) => 1.0,
            Some(_) => 0.0,
            None if is_figure => 0.5,
            None => f32::from(cell.is_backwards),
        };
        let mut left = cell.left + indent + share * slack.max(0.0)
            - if cell.is_backwards { hanging } else { 0.0 };
        let mut overflow = (-slack - 0.5).max(0.0);
        if let Some(display) = display {
            (left, overflow) = (cell.left, 0.0);
            items[..display].iter_mut().for_each(|item| item.space = 0.0);
            items.iter_mut().for_each(|item| item.level = 0);
            if let Content::Display(index) = items[display].content {
                left += cell.formulas[index].boxes.bounds().left;
                overflow = cell.formulas[index].boxes.overflow();
            }
        }
        let levels: Vec<_> = items.iter().map(|item| item.level).collect();
        let is_mixed = levels.iter().any(|&level| level > 0);
        let order = if is_mixed { visual_order(&levels) } else { (0..items.len()).collect() };
        order.into_iter().fold(left, |pen, index| {
            items[index].x = pen;
            items[index].right()
        });
        let is_display = display.is_some();
        let start = display.map_or(start, |display| items[display].range.start);
        cell.lines.push(Line {
            items: range,
            start,
            end,
            left,
            overflow,
            is_display,
            ..Line::default()
        });
    }

    fn stack(&mut self, top: f32) {
        let (size, leading) = (self.manner.size, self.manner.size * self.manner.leading);
        let half_leading = (leading - (ASCENT + DESCENT) * size) / 2.0;
        // The baseline before, how far its ink reaches down, and the clear space that it wants.
        let mut previous: Option<(f32, f32, f32)> = None;
        let mut bottom = top;
        for index in 0..self.cell.lines.len() {
            let line = &self.cell.lines[index];
            let items = &self.cell.items[line.items.clone()];
            let ascent = items.iter().map(|item| item.ascent).fold(ASCENT * size, f32::max);
            let descent = items.iter().map(|item| item.descent).fold(DESCENT * size, f32::max);
            let clear = size * if line.is_display { DISPLAY_SKIP + 0.15 } else { LINE_SKIP };
            let margin =
                if line.is_display { size * DISPLAY_SKIP / 2.0 } else { size * LINE_SKIP / 2.0 };
            let baseline = match previous {
                Some((above, reach, wanted)) => {
                    let baseline = above + leading.max(reach + clear.max(wanted) + ascent);
                    bottom = (above + reach).midpoint(baseline - ascent);
                    self.cell.lines[index - 1].bottom = bottom;
                    baseline
                }
                None => top + (half_leading + ASCENT * size).max(margin + ascent),
            };
            let line = &mut self.cell.lines[index];
            (line.top, line.baseline) = (bottom, baseline);
            line.bottom = baseline + (half_leading + DESCENT * size).max(margin + descent);
            previous = Some((baseline, descent, clear));
        }
    }

    /// Gives formulas and embeds their origins. An inline formula's is its first piece's.
    fn place_icons(&mut self) {
        let Cell { lines, items, formulas, embeds, left, right, size, .. } = &mut self.cell;
        let mut origins = Vec::new();
        for (number, line) in lines.iter().enumerate() {
            for item in &items[line.items.clone()] {
                let pen = Point::new(item.x, line.baseline);
                match item.content {
                    Content::Piece(index, piece) => {
                        let formula = &mut formulas[index];
                        if piece == 0 {
                            (formula.origin, formula.line) = (pen, number);
                            origins.clear();
                        }
                        origins.push(pen - formula.origin);
                        if origins.len() == formula.boxes.pieces().len() {
                            formula.boxes.place_pieces(&origins);
                        }
                    }
                    Content::Display(index) => {
                        (formulas[index].origin, formulas[index].line) =
                            (Point::new(*left, pen.y), number);
                    }
                    Content::Embed(index) => {
                        let embed = &mut embeds[index];
                        embed.origin = Point::new(*left, pen.y - item.ascent);
                        for formula in
                            formulas.iter_mut().filter(|formula| formula.offset == embed.offset)
                        {
                            formula.origin =
                                embed.origin + embed.layout.formula_origin(formula.index);
                            formula.line = number;
                        }
                    }
                    _ => {}
                }
            }
        }
        for formula in formulas.iter_mut() {
            let line = &lines[formula.line];
            formula.marks = Mark::all(
                formula,
                (line.is_display && line.overflow == 0.0).then_some(*right),
                *size,
            );
            if let Some(tokens) = formula.edited_width {
                let rects = match line.is_display {
                    false if tokens > 0 => {
                        formula.boxes.span_rects(&Span { slot: Vec::new(), range: 0..tokens })
                    }
                    _ => vec![formula.boxes.bounds()],
                };
                let pad = *size * if line.is_display { 0.25 } else { 0.12 };
                formula.ground = rects
                    .iter()
                    .map(|rect| rect.translate(formula.origin).inflate(pad, pad))
                    .collect();
            }
        }
    }
}

fn is_newline(item: &Item) -> bool {
    item.penalty < 0.0 && matches!(item.content, Content::Nothing)
}

/// The end of the items from `start` that no forced break divides. A display keeps the blanks
/// around it, which would otherwise make empty lines.
fn run_end(items: &[Item], start: usize) -> usize {
    let mut has_ink = false;
    let mut has_display = false;
    for (index, item) in items.iter().enumerate().skip(start) {
        if (item.is_display() && has_ink) || (has_display && !item.is_blank()) {
            return index;
        }
        if item.penalty < 0.0 {
            return index + 1;
        }
        has_ink |= !item.is_blank();
        has_display |= item.is_display();
    }
    items.len()
}

/// The first and the last offset whose caret is on the line of `range`.
fn caret_range(items: &[Item], range: Range<usize>, length: usize) -> (usize, usize) {
    let Some(last) = items[range.clone()].last() else { return (length, length) };
    let first = &items[range.start];
    let is_continued = matches!(first.content, Content::Piece(_, piece) if piece > 0);
    let start = if is_continued { first.range.end } else { first.range.start };
    let next = items.get(range.end);
    let end = match &last.content {
        _ if is_newline(last) => last.range.start,
        _ if next.is_none_or(Item::is_display) => last.range.end,
        Content::Text(text) => {
            last.range.end - text.text().graphemes(true).next_back().map_or(0, str::len)
        }
        _ => last.range.start,
    };
    (start, end.max(start))
}

/// Shares `slack` among the spaces after `items`, and returns what is left of it.
fn justify(items: &mut [Item], slack: f32, size: f32) -> f32 {
    // Text without spaces, such as Chinese, is stretched wherever it could break.
    let is_ideograph =
        |item: &Item| item.penalty == 0.0 && item.space == 0.0 && item.range.len() == 3;
    let is_spaceless = 2 * items.iter().filter(|item| is_ideograph(item)).count() > items.len();
    let stretches =
        |item: &&mut Item| item.is_elastic || (is_spaceless && slack > 0.0 && is_ideograph(item));
    let gaps: Vec<_> = items.iter_mut().filter(stretches).collect();
    let give = SHRINK * gaps.iter().map(|item| item.space).sum::<f32>();
    // Dividing a word may have made the line a hair longer than was reckoned.
    let give = if give > 0.0 { give + 0.1 * size } else { give };
    let each = slack.max(-give) / gaps.len() as f32;
    if gaps.is_empty() || each > MAX_STRETCH * size {
        return slack;
    }
    gaps.into_iter().for_each(|item| item.space += each);
    slack - slack.max(-give)
}
