//! The editor on screen: its page, and the caret and highlights that it adds to that.

use std::ops::Range;

use radicand_model::{Expr, Registry};
use radicand_views::{
    Color, Formula, FormulaOptions, Ink, Path, Point, Port, RasterPort, Rect, Stroke,
};

use super::cursor::Cursor;
use super::{Editor, Selection};
use crate::note::{Note, Text};
use crate::page::{Page, Spot};

const CARET_WIDTH: f32 = 1.2;
/// How far the hover outline stands off from its subexpression.
const OUTLINE_GAP: f32 = 1.0;

pub(super) struct View {
    pub(super) page: Page,
    /// The caret in the page's note.
    spot: Spot,
    /// The pre-edit text or half-typed command, which only the page's note has.
    pending: Option<Selection>,
    /// The marks as of the last call of [`Editor::take_damage`].
    reported: Marks,
    /// The horizontal place that a series of moves up and down keeps to, and where the last ended.
    pub(super) goal: Option<(f32, Spot)>,
}

/// All that is drawn besides the page.
#[derive(Default, PartialEq)]
struct Marks {
    highlights: Vec<(Rect, Color)>,
    outlines: Vec<Rect>,
    caret: Option<Rect>,
}

impl Marks {
    fn rects(&self) -> impl Iterator<Item = Rect> {
        let highlights = self.highlights.iter().map(|highlight| highlight.0);
        highlights.chain(self.outlines.iter().copied()).chain(self.caret)
    }
}

impl View {
    pub(super) fn new(note: &Note, registry: &Registry) -> View {
        let (page, spot) = (Page::new(note.clone(), registry), Spot::Prose(Default::default()));
        View { page, spot, pending: None, reported: Marks::default(), goal: None }
    }
}

impl Editor {
    /// The page that shows the note.
    pub fn page(&self) -> &Page {
        &self.view.page
    }

    /// Changes the page's size, theme, folder or scroll position.
    pub fn update_page<T>(&mut self, change: impl FnOnce(&mut Page) -> T) -> T {
        change(&mut self.view.page)
    }

    pub(super) fn spot(&self) -> Spot {
        match &self.state.cursor {
            Cursor::Prose(prose) => Spot::Prose(prose.head),
            Cursor::Formula(formula) => {
                let (at, index) = (formula.place.at, formula.place.index);
                Spot::Formula { at, index, caret: formula.draft.head() }
            }
        }
    }

    /// Brings the page into line with the state.
    pub(super) fn refresh(&mut self) {
        let (mut note, mut spot, mut pending) = (self.state.note.clone(), self.spot(), None);
        let command =
            self.draft().and_then(|draft| draft.command()).map(|name| format!("\\{name}"));
        let text = command.unwrap_or_default() + &self.preedit;
        match (&self.state.cursor, &mut spot) {
            _ if text.is_empty() => {}
            (Cursor::Formula(formula), Spot::Formula { caret, .. }) => {
                let (expr, span) = formula.draft.showing(&text);
                formula.place.set(&mut note, &expr);
                *caret = span.end();
                pending = Some(formula.place.selecting(span));
            }
            _ => {
                let anchor = self.range().end;
                let head = note.insert(anchor, &Text::styled(&text, &self.typing_style()));
                (spot, pending) = (Spot::Prose(head), Some(Selection::Prose { anchor, head }));
            }
        }
        self.view.page.set_note(note);
        self.view.page.set_focus(Some(spot.clone()));
        (self.view.spot, self.view.pending) = (spot, pending);
    }

    /// The selection in the [page's note](Page::note), which also has an open formula's source and
    /// what is being composed.
    pub fn selection_on_page(&self) -> Selection {
        match (&self.view.pending, &self.view.spot) {
            (Some(_), Spot::Prose(at)) => Selection::caret(*at),
            _ => self.state.cursor.selection(),
        }
    }

    pub(super) fn reveal_caret(&mut self) {
        self.view.page.reveal(&self.view.spot);
    }

    /// The caret's line on the page, of no width.
    pub fn caret_rect(&self) -> Rect {
        self.view.page.caret_rect(&self.view.spot)
    }

    /// What the [pop-up](Editor::popup) belongs to, and so must not cover.
    pub fn popup_anchor(&self) -> Rect {
        if let Some(point) = self.pointer.popup_point().filter(|_| self.list.is_none()) {
            return Rect::sized(point.x, point.y, 0.0, 0.0)
                .inflate(0.0, self.page().theme().font_size);
        }
        let selection = self.view.pending.clone().unwrap_or(self.state.cursor.selection());
        self.rects_of(&selection).into_iter().reduce(Rect::union).unwrap_or(self.caret_rect())
    }

    pub(super) fn rects_of(&self, selection: &Selection) -> Vec<Rect> {
        match selection {
            _ if selection.is_empty() => Vec::new(),
            Selection::Prose { anchor, head } => {
                self.page().selection_rects(*anchor.min(head)..*anchor.max(head))
            }
            Selection::Formula { at, index, span } => self.page().span_rects(*at, *index, span),
        }
    }

    /// The blocks of the page's note that are in view.
    pub fn visible_blocks(&self) -> Range<usize> {
        let page = self.page();
        page.scroll_position().0..page.hit(Point::new(0.0, page.size().1)).position.block + 1
    }

    fn marks(&self) -> Marks {
        let (theme, selection) = (self.page().theme(), self.state.cursor.selection());
        let mut marks = Marks::default();
        let mut highlight = |selection: &Selection, color| {
            marks.highlights.extend(self.rects_of(selection).into_iter().map(|rect| (rect, color)));
        };
        if let Some(search) = &self.search {
            let found =
                self.visible_blocks().flat_map(|block| search.in_block(self.page().note(), block));
            found.for_each(|found| highlight(&found, theme.found));
        }
        highlight(&selection, theme.selection);
        for rect in self.view.pending.iter().flat_map(|pending| self.rects_of(pending)) {
            marks.highlights.push((Rect { top: rect.bottom - 0.75, ..rect }, theme.caret));
        }
        marks.outlines =
            self.pointer.hovered().iter().flat_map(|hovered| self.rects_of(hovered)).collect();
        if selection.is_empty() || self.view.pending.is_some() {
            marks.caret = Some(self.caret_rect().inflate(CARET_WIDTH / 2.0, 0.0));
        }
        marks
    }

    /// Paints the part of the page in `clip`, with the selection, and the caret unless it blinks.
    pub fn paint(&self, port: &mut dyn Port, clip: Rect, show_caret: bool) {
        let (marks, theme) = (self.marks(), self.page().theme());
        port.push_clip(clip);
        self.page().paint(port, &marks.highlights);
        for rect in marks.outlines {
            let outline = Path::rounded_rect(rect.inflate(OUTLINE_GAP, OUTLINE_GAP), 2.0);
            port.stroke(&outline, &Stroke::new(0.75, theme.hover));
        }
        if let Some(caret) = marks.caret.filter(|_| show_caret) {
            port.rule(caret, theme.caret);
        }
        port.pop_clip();
    }

    /// The region that would be painted differently than at the last call, if there is one.
    pub fn take_damage(&mut self) -> Option<Rect> {
        let marks = self.marks();
        let old = std::mem::replace(&mut self.view.reported, marks);
        let new = &self.view.reported;
        let missing = |from: &Marks, other: &Marks| -> Vec<Rect> {
            let other: Vec<_> = other.rects().collect();
            let mut rects: Vec<_> = from.rects().collect();
            // The same rectangle may be there twice, as a match and as the selection.
            for rect in other {
                rects.iter().position(|own| *own == rect).map(|index| rects.remove(index));
            }
            rects
        };
        let mut changed = [missing(&old, new), missing(new, &old)].concat();
        if changed.is_empty() && old != *new {
            changed.extend(new.rects());
        }
        let grown =
            changed.into_iter().map(|rect| rect.inflate(OUTLINE_GAP + 1.5, OUTLINE_GAP + 1.5));
        grown.chain(self.view.page.take_damage()).reduce(Rect::union)
    }
}

/// A formula as a PNG file, black on white and sharp enough to print.
pub(super) fn picture(expr: &Expr, registry: &Registry) -> Result<Vec<u8>, String> {
    const SCALE: f32 = 4.0;
    let mut options = FormulaOptions::new(12.0, true);
    options.registry = Some(registry);
    let formula = Formula::new(expr, &options);
    let bounds = formula.bounds().inflate(2.0, 2.0);
    let pixels = |length: f32| (length * SCALE).ceil() as u32;
    let port = RasterPort::new(pixels(bounds.width()), pixels(bounds.height()), SCALE);
    let mut port = port.map_err(|error| error.to_string())?;
    port.clear(Color::WHITE);
    formula.draw(&mut port, Point::ZERO - bounds.origin(), &Ink::default());
    port.to_png().map_err(|error| error.to_string())
}
