//! Clicks, drags, hovering and the wheel. Points are on the [`Page`](crate::page::Page).

use std::ops::Range;
use std::sync::Arc;

use radicand_model::{Caret, Expr, Kind, Span};
use radicand_views::{Point, Rect};

use super::cursor::{Cursor, Place};
use super::derivation::Line;
use super::formula::{Direction, Draft};
use super::history::EditKind;
use super::prose::word_at;
use super::{
    Done, Editor, Modifiers, NumberDrag, Popup, PopupRow, Request, Selection, TermDrag, guarded,
};
use crate::note::{Icon, Note, Position};
use crate::page::{FormulaHit, Gesture, Hit};

/// A press becomes a drag once the pointer has gone this far.
const DRAG_THRESHOLD: f32 = 3.0;
/// A drag that began in a formula stays in it within this distance.
const FORMULA_REACH: f32 = 14.0;
/// How far the pointer goes for one step of a dragged number.
const NUMBER_STEP: f32 = 6.0;
/// The wheel's travel that doubles the size of what an embed shows.
const DOUBLING: f32 = 200.0;

/// What the pointer should look like.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PointerShape {
    /// An I-beam.
    #[default]
    Text,
    /// A pointing hand, over what a click acts on.
    Hand,
    /// An open hand, over what can be dragged.
    Grab,
    /// Arrows to both sides, over a number that can be dragged.
    ResizeSideways,
}

#[derive(Default)]
pub(super) struct Pointer {
    at: Option<Point>,
    press: Option<Press>,
    /// The subexpression that a double click would take.
    hovered: Option<Selection>,
    shape: PointerShape,
    /// A tooltip, or the preview of a drop.
    popup: Option<Popup>,
}

struct Press {
    origin: Point,
    has_moved: bool,
    drag: Drag,
}

enum Drag {
    /// Selects prose from what the press selected, by words after a double click.
    Prose(Range<Position>, bool),
    Formula(Place, Caret),
    /// Carries the selection, with the formula that dropping it here would give.
    Term(Place, Box<(Line, Request)>, Option<(Expr, Span)>),
    /// Changes a number of the note as it was at the press.
    Number(Place, Span, Note),
    /// Pans an embed, from where the pointer last was.
    Embed(Position, Point),
}

impl Pointer {
    /// Where the tooltip or preview belongs, if there is one.
    pub(super) fn popup_point(&self) -> Option<Point> {
        self.popup.as_ref().and(self.at)
    }

    pub(super) fn popup(&self) -> Option<&Popup> {
        self.popup.as_ref()
    }

    pub(super) fn hovered(&self) -> Option<&Selection> {
        self.hovered.as_ref()
    }

    pub(super) fn is_pressed(&self) -> bool {
        self.press.is_some()
    }

    /// Shows a tooltip at the caret instead of the pointer, until either moves.
    pub(super) fn show_at_caret(&mut self, popup: Popup) {
        (self.at, self.popup) = (None, Some(popup));
    }

    /// Forgets what was under the pointer.
    pub(super) fn forget(&mut self) {
        (self.hovered, self.popup) = (None, None);
    }
}

fn place_of(hit: &FormulaHit) -> Place {
    Place { at: hit.at, index: hit.index }
}

impl Editor {
    /// What the pointer should look like where it is.
    pub fn cursor(&self) -> PointerShape {
        self.pointer.shape
    }

    /// The smallest subexpression at a hit, grown a number of times.
    fn subexpression(&self, hit: &FormulaHit, growth: usize) -> Option<Span> {
        let expr = place_of(hit).expr(&self.state.note)?;
        let smallest = match hit.ellipsis.as_ref().or(hit.token.as_ref()) {
            Some(token) => expr.snap(token)?,
            None => expr.grow(&hit.caret.clone().into())?,
        };
        Some((0..growth).fold(smallest, |span, _| expr.grow(&span).unwrap_or(span)))
    }

    fn is_selected_at(&self, point: Point) -> bool {
        self.rects_of(&self.state.cursor.selection()).iter().any(|rect| rect.contains(point))
    }

    fn can_drag_term(&self, point: Point) -> bool {
        self.draft().is_some()
            && self.is_selected_at(point)
            && self.registry.all::<TermDrag>().next().is_some()
    }

    fn dragged_number(&self, note: &Note, place: Place, span: &Span, steps: i32) -> Option<Expr> {
        let mut hooks = self.registry.all::<NumberDrag>();
        hooks.find_map(|(_, NumberDrag(hook))| {
            guarded(|| Ok(hook(note, place.at, span, steps))).ok()?
        })
    }

    fn draggable_number(&self, hit: &FormulaHit) -> Option<Span> {
        let (span, note) = (self.subexpression(hit, 0)?, &self.state.note);
        let number = place_of(hit).expr(note)?.at(&span).filter(|_| hit.token.is_some())?;
        let is_number = *number.kind() == Kind::Numeral || number.is_digit();
        (is_number && self.dragged_number(note, place_of(hit), &span, 0).is_some()).then_some(span)
    }

    /// The primary button goes down, for the `clicks`-th time in a row.
    pub fn pointer_down(&mut self, point: Point, clicks: usize, modifiers: Modifiers) {
        self.dismiss();
        self.preedit("");
        self.commit();
        let hit = self.page().hit(point);
        if let Some(link) = hit.link.as_ref().filter(|_| modifiers.ctrl) {
            return self.step(EditKind::Moving, |editor| editor.follow_link(link));
        }
        if let Some(title) = hit.fold {
            return self.step(EditKind::Moving, |editor| editor.toggle_fold(title));
        }
        if let Some((block, _)) = hit.task {
            return self.step(EditKind::Other, |editor| editor.toggle_task(block));
        }
        let had_source = self.state.source.is_some();
        let drag = Drag::Prose(hit.position..hit.position, false);
        self.pointer.press = Some(Press { origin: point, has_moved: false, drag });
        self.step(EditKind::Moving, |editor| {
            let drag = editor.press(&hit, point, clicks, modifiers.shift)?;
            editor.pointer.press = Some(Press { origin: point, has_moved: false, drag });
            Ok(())
        });
        // Closing a formula's source moves the blocks under the pointer.
        if had_source && self.state.source.is_none() {
            self.pointer.press = None;
        } else if let Some(at) = hit.embed.filter(|_| clicks == 2) {
            self.step(EditKind::Other, |editor| editor.gesture(at, Gesture::Reset));
        }
    }

    fn press(
        &mut self,
        hit: &Hit,
        point: Point,
        clicks: usize,
        extends: bool,
    ) -> Result<Drag, String> {
        if extends {
            let drag = match &self.state.cursor {
                Cursor::Prose(prose) => Drag::Prose(prose.anchor..prose.anchor, false),
                Cursor::Formula(formula) => Drag::Formula(formula.place, formula.draft.anchor()),
            };
            return self.drag_to(drag, point, point);
        }
        if let Some(at) = hit.embed {
            return Ok(Drag::Embed(at, point));
        }
        let Some(inner) = &hit.formula else {
            let (at, note) = (self.state.note.clamp(hit.position), &self.state.note);
            let range = match clicks {
                0 | 1 => at..at,
                2 => word_at(note, at),
                _ => at.with_offset(0)..at.with_offset(note.text(at).len()),
            };
            self.move_to(Cursor::between(range.start, range.end));
            return Ok(Drag::Prose(self.range(), clicks == 2));
        };
        let (place, number) =
            (place_of(inner), self.draggable_number(inner).filter(|_| clicks == 1));
        if let Some(hidden) = inner.ellipsis.as_ref().filter(|_| clicks == 1) {
            self.view.page.unfold(place.at, place.index, hidden);
        } else if clicks == 1 && self.can_drag_term(point) {
            let (target, request) = self.target()?;
            return Ok(Drag::Term(place, Box::new((target.line, request)), None));
        }
        let span = clicks.checked_sub(2).and_then(|growth| self.subexpression(inner, growth));
        self.select_shown(place.selecting(span.unwrap_or(inner.caret.clone().into())));
        // Leaving an empty formula removes it, which can move this one.
        let place = self.formula_place().unwrap_or(place);
        Ok(match number {
            Some(span) => Drag::Number(place, span, self.state.note.clone()),
            None => Drag::Formula(place, inner.caret.clone()),
        })
    }

    /// The secondary button goes down. Outside the selection, it selects what is there.
    pub fn pointer_context(&mut self, point: Point) {
        if !self.is_selected_at(point) {
            let clicks = if self.page().hit(point).formula.is_some() { 2 } else { 1 };
            self.pointer_down(point, clicks, Modifiers::default());
            self.pointer.press = None;
        }
    }

    /// The pointer moves, with the button down or not.
    pub fn pointer_move(&mut self, point: Point) {
        self.pointer.at = Some(point);
        self.view.page.set_pointer(Some(point));
        let Some(press) = &mut self.pointer.press else { return self.hover(point) };
        press.has_moved |= point.distance(press.origin) > DRAG_THRESHOLD;
        if press.has_moved {
            self.step(EditKind::Dragging, |editor| {
                let Some(press) = editor.pointer.press.take() else { return Ok(()) };
                let drag = editor.drag_to(press.drag, press.origin, point)?;
                editor.pointer.press = Some(Press { drag, ..press });
                Ok(())
            });
        }
    }

    fn drag_to(&mut self, drag: Drag, origin: Point, point: Point) -> Result<Drag, String> {
        let hit = self.page().hit(point);
        match &drag {
            Drag::Prose(start, by_word) => {
                let (at, note) = (self.state.note.clamp(hit.position), &self.state.note);
                let end = if *by_word { word_at(note, at) } else { at..at };
                let (anchor, head) = if end.start < start.start {
                    (start.end, end.start)
                } else {
                    (start.start, end.end)
                };
                self.select_shown(Selection::Prose { anchor, head });
            }
            Drag::Formula(place, anchor) => match self.caret_near(*place, point) {
                Some(head) => {
                    self.select_shown(place.selecting(anchor.clone().into()));
                    self.edit_formula(|draft| draft.select_between(anchor.clone(), head))?;
                }
                None => {
                    let anchor =
                        if hit.position <= place.at { place.at.after_icon() } else { place.at };
                    self.select_shown(Selection::Prose { anchor, head: hit.position });
                }
            },
            Drag::Term(place, carried, _) => {
                let result =
                    self.caret_near(*place, point).and_then(|caret| self.dropped(carried, &caret));
                let row = |(line, _): &(Expr, _)| PopupRow {
                    expr: Some(line.clone()),
                    ..PopupRow::default()
                };
                self.pointer.popup = result
                    .as_ref()
                    .map(|result| Popup { rows: vec![row(result)], ..Popup::default() });
                return Ok(Drag::Term(*place, carried.clone(), result.map(|result| result.1)));
            }
            Drag::Number(place, span, note) => {
                let steps = ((point.x - origin.x) / NUMBER_STEP) as i32;
                if let Some(expr) = self.dragged_number(note, *place, span, steps) {
                    place.set(&mut self.state.note, &expr);
                    self.revalidate();
                }
            }
            Drag::Embed(at, last) => {
                self.gesture(*at, Gesture::Drag(point - *last))?;
                return Ok(Drag::Embed(*at, point));
            }
        }
        Ok(drag)
    }

    /// The place in a formula that is nearest to `point`, unless that is well outside it.
    fn caret_near(&self, place: Place, point: Point) -> Option<Caret> {
        let whole = place.selecting(Span::whole(place.expr(&self.state.note)?));
        let bounds = self.rects_of(&whole).into_iter().reduce(Rect::union)?;
        let is_display = self.state.note.icon(place.at)?.is_display();
        let reach = bounds
            .inflate(if is_display { self.page().size().0 } else { FORMULA_REACH }, FORMULA_REACH);
        Some(
            self.page()
                .hit_formula(place.at, place.index, point)
                .filter(|_| reach.contains(point))?
                .caret,
        )
    }

    /// The line after a drop at `caret`, and the whole formula with that line.
    fn dropped(
        &self,
        (line, request): &(Line, Request),
        caret: &Caret,
    ) -> Option<(Expr, (Expr, Span))> {
        let caret = line.caret(caret)?;
        let mut hooks = self.registry.all::<TermDrag>();
        let new =
            hooks.find_map(|(_, TermDrag(hook))| guarded(|| Ok(hook(request, &caret))).ok()?)?;
        let whole = line.put_back(&new, Span::whole(&new).end().into())?;
        Some((new, whole))
    }

    fn gesture(&mut self, at: Position, gesture: Gesture) -> Done {
        if let Some(embed) = self.page().gesture(at, gesture) {
            self.state.note.replace_icon(at, Icon::Embed(Arc::new(embed)));
        }
        Ok(())
    }

    /// The primary button comes up.
    pub fn pointer_up(&mut self, point: Point) {
        // A busy host may have dropped the last moves of a drag.
        if self.pointer.press.is_some() && self.pointer.at != Some(point) {
            self.pointer_move(point);
        }
        match self.pointer.press.take().map(|press| (press.drag, press.has_moved)) {
            Some((Drag::Term(place, _, Some((expr, span))), _)) => {
                self.step(EditKind::Other, |editor| {
                    place.set(&mut editor.state.note, &expr);
                    editor.state.cursor = Cursor::inside(place, Draft::new(expr, span));
                    editor.revalidate();
                    Ok(())
                })
            }
            Some((Drag::Term(place, ..), false)) => {
                let hit = self.page().hit_formula(place.at, place.index, point);
                hit.into_iter().for_each(|hit| self.select(place.selecting(hit.caret.into())));
            }
            Some((Drag::Embed(at, _), false)) if !self.range().contains(&at) => {
                self.step(EditKind::Moving, |editor| {
                    editor.enter_icon(at, Direction::Backward);
                    Ok(())
                });
            }
            _ => {}
        }
        self.hover(point);
    }

    /// Gives up a drag, and tells whether there was one.
    pub(super) fn cancel_drag(&mut self) -> bool {
        let press = self.pointer.press.take();
        if let Some(Press { drag: Drag::Number(.., note), .. }) = &press {
            self.state.note = note.clone();
            self.revalidate();
        }
        press.is_some()
    }

    /// The pointer leaves the page.
    pub fn pointer_leave(&mut self) {
        self.pointer.forget();
        self.view.page.set_pointer(None);
    }

    fn hover(&mut self, point: Point) {
        self.pointer.forget();
        let hit = self.page().hit(point);
        let inner = hit.formula.as_ref().filter(|_| self.page().note().is_same(&self.state.note));
        self.pointer.at = Some(point);
        self.pointer.hovered =
            inner.and_then(|inner| Some(place_of(inner).selecting(self.subexpression(inner, 0)?)));
        self.pointer.shape = match inner {
            _ if hit.task.is_some() || hit.fold.is_some() || hit.link.is_some() => {
                PointerShape::Hand
            }
            _ if hit.embed.is_some() || self.can_drag_term(point) => PointerShape::Grab,
            Some(inner) if inner.ellipsis.is_some() => PointerShape::Hand,
            Some(inner) if self.draggable_number(inner).is_some() => PointerShape::ResizeSideways,
            _ => PointerShape::Text,
        };
        let problem = inner.and_then(|inner| self.state.note.formula(inner.at)?.problems().first());
        let message = hit.message.clone().or(problem.map(|problem| problem.message.clone()));
        let message = message.or_else(|| self.name_tip(place_of(inner?), inner?.token.as_ref()?));
        let message = message.or(hit.link.map(|link| format!("Ctrl+click opens {}", link.target)));
        self.pointer.popup = message.map(|title| Popup { title, ..Popup::default() });
    }

    /// The wheel turns. Tells whether that zoomed an embed or scrolled something wide sideways;
    /// if not, the host scrolls or zooms the page.
    pub fn wheel(&mut self, point: Point, delta: Point, modifiers: Modifiers) -> bool {
        self.pointer.forget();
        if modifiers.ctrl {
            let gesture = Gesture::Zoom { at: point, factor: (-delta.y / DOUBLING).exp2() };
            let embed = self.page().hit(point).embed;
            return embed
                .map(|at| self.step(EditKind::Dragging, |editor| editor.gesture(at, gesture)))
                .is_some();
        }
        let sideways = if modifiers.shift { delta.x + delta.y } else { delta.x };
        (modifiers.shift || delta.x.abs() > delta.y.abs())
            && self.view.page.scroll_sideways(point, sideways)
    }

    /// Scrolls one frame's worth while a selection is dragged past the top or the bottom, and tells
    /// whether it is to be called again for the next frame.
    pub fn tick(&mut self) -> bool {
        let selects = |press: &Press| {
            press.has_moved && matches!(press.drag, Drag::Prose(..) | Drag::Formula(..))
        };
        let Some(point) =
            self.pointer.at.filter(|_| self.pointer.press.as_ref().is_some_and(selects))
        else {
            return false;
        };
        let margin = self.page().theme().font_size;
        let beyond = point.y - point.y.min(self.page().size().1 - margin).max(margin);
        if beyond != 0.0 {
            self.view.page.scroll_by((beyond / 3.0).clamp(-4.0 * margin, 4.0 * margin));
            self.pointer_move(point);
        }
        beyond != 0.0
    }
}
