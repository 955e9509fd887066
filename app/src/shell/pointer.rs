//! The pointer and its wheel.

use radicand_icons::editor::{Modifiers, PointerShape, Selection};
use radicand_views::{Point, Rect};

use super::chrome::{Gesture, Node, NodeId, shape};
use super::panel::Event;
use super::{Action, Request, Shell, Timer};

/// The share of the distance left that each frame of smooth scrolling covers.
const EASING: f32 = 0.45;

/// How far one notch of the wheel turns.
const NOTCH: f32 = 120.0;

/// How far the pointer must go for a press to be a drag.
const DRAG_DISTANCE: f32 = 8.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Button {
    Primary,
    Middle,
    Secondary,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cursor {
    Arrow,
    Text,
    Hand,
    Sideways,
}

#[derive(Clone, Copy)]
enum Drag {
    Page,
    /// Where the field's text starts.
    Field(f32),
    /// A node that may be dragged, and where it was pressed.
    Node(Point),
    /// Where the pointer would be with the thumb at the top, and how far the thumb can go.
    Thumb {
        origin: f32,
        travel: f32,
    },
}

/// The node under the pointer.
#[derive(PartialEq)]
pub(super) struct Target {
    id: NodeId,
    pub rect: Rect,
    pub tip: String,
}

fn is_drag(from: Point, to: Point) -> bool {
    (to.x - from.x).hypot(to.y - from.y) > DRAG_DISTANCE
}

/// How many rows a turn of the wheel scrolls.
pub(super) fn rows_in(turn: f32) -> isize {
    (turn / NOTCH * 3.0).round() as isize
}

#[derive(Default)]
pub(super) struct Pointer {
    /// Where a panel's context menu is to open.
    pub menu_at: Point,
    pub at: Option<Point>,
    drag: Option<Drag>,
    over: Option<Target>,
    /// Where the pointer was when its tooltip appeared.
    tooltip: Option<Point>,
    /// How far the page has yet to scroll.
    glide: f32,
    /// How far the wheel has turned towards the next step of zoom.
    zooming: f32,
}

impl Pointer {
    pub fn is_on_thumb(&self) -> bool {
        matches!(self.drag, Some(Drag::Thumb { .. }))
    }

    pub fn tooltip(&self) -> Option<(&Target, Point)> {
        self.over.as_ref().filter(|target| !target.tip.is_empty()).zip(self.tooltip)
    }

    pub fn show_tooltip(&mut self) {
        self.tooltip = self.at;
    }

    pub fn hide_tooltip(&mut self) {
        (self.over, self.tooltip, self.glide) = (None, None, 0.0);
    }
}

impl Shell {
    fn node_at(&self, at: Point) -> Option<&Node> {
        self.tree.at(at).next()
    }

    fn action_at(&self, at: Point) -> Action {
        self.node_at(at).and_then(|node| node.action.clone()).unwrap_or_default()
    }

    fn perform_gesture(&mut self, at: Point, gesture: Gesture) {
        let action = self.node_at(at).and_then(|node| node.gesture(gesture));
        self.perform(action.unwrap_or_default());
    }

    pub(super) fn press(&mut self, at: Point, button: Button, clicks: u8, modifiers: Modifiers) {
        self.pointer.at = Some(at);
        let point = self.layout.on_page(at);
        match (self.action_at(at), button) {
            (Action::Page, Button::Primary) => {
                self.panels.focus_note();
                self.pointer.drag = Some(Drag::Page);
                self.editor_mut().pointer_down(point, clicks.into(), modifiers);
            }
            (Action::Page, Button::Middle) => {
                self.panels.focus_note();
                // With no selection left, the press can start no drag.
                let caret = Selection::caret(self.editor().selection().position());
                self.editor_mut().select(caret);
                self.editor_mut().pointer_down(point, 1, Modifiers::default());
                self.editor_mut().pointer_up(point);
                self.ask_to_paste(Request::PastePrimary, false);
            }
            (Action::Page, Button::Secondary) => {
                self.panels.focus_note();
                self.editor_mut().pointer_context(point);
                self.open_context_menu(at);
            }
            (Action::Field(left), Button::Primary) => {
                if let Some(&Node { id, panel: Some(panel), .. }) = self.node_at(at) {
                    self.panels.focus(panel, Some(id));
                    self.refresh();
                }
                if clicks > 1 {
                    self.edit_field(|field| field.select_all());
                } else {
                    self.pointer.drag = Some(Drag::Field(left));
                    self.place_in_field(at.x - left, modifiers.shift);
                }
            }
            (Action::ScrollBar { thumb, travel }, Button::Primary) => {
                let grip = if thumb.contains(at) { at.y - thumb.top } else { thumb.height() / 2.0 };
                self.pointer.drag =
                    Some(Drag::Thumb { origin: self.layout.page.top + grip, travel });
                if !thumb.contains(at) {
                    self.move_pointer(at);
                }
            }
            (Action::Choose(row), Button::Primary) if modifiers.shift => {
                self.choose_as_next_line(row)
            }
            (_, Button::Primary)
                if self.node_at(at).is_some_and(|it| it.gesture(Gesture::Grab).is_some()) =>
            {
                self.pointer.drag = Some(Drag::Node(at));
                self.perform_gesture(at, Gesture::Grab);
            }
            (action @ Action::Dismiss, _) | (action, Button::Primary) => self.perform(action),
            (_, Button::Middle) => self.perform_gesture(at, Gesture::MiddleClick),
            (_, Button::Secondary) => {
                self.pointer.menu_at = at;
                self.perform_gesture(at, Gesture::Context);
            }
        }
    }

    fn place_in_field(&mut self, x: f32, extend: bool) {
        self.edit_field(|field| field.place(shape(field.text()).index_at(x), extend));
    }

    pub(super) fn move_pointer(&mut self, at: Point) {
        self.pointer.at = Some(at);
        let point = self.layout.on_page(at);
        match self.pointer.drag {
            Some(Drag::Page) => {
                self.editor_mut().pointer_move(point);
                self.timers.start(Timer::Frame);
            }
            Some(Drag::Field(left)) => self.place_in_field(at.x - left, true),
            Some(Drag::Thumb { origin, travel }) => {
                self.document_mut().scroll_to_share(((at.y - origin) / travel).clamp(0.0, 1.0));
            }
            Some(Drag::Node(_)) => {}
            None => self.hover(at),
        }
    }

    fn hover(&mut self, at: Point) {
        let target = |node: &Node| Target { id: node.id, rect: node.area(), tip: node.tip.clone() };
        let (over, point) = (self.node_at(at).map(target), self.layout.on_page(at));
        match self.action_at(at) {
            Action::Page => self.editor_mut().pointer_move(point),
            _ if self.has_overlay() => self.perform_gesture(at, Gesture::Hover),
            _ => self.editor_mut().pointer_leave(),
        }
        if over != self.pointer.over {
            // Once one tooltip is up, those of its neighbours show at once.
            self.pointer.tooltip = self.pointer.tooltip().map(|_| at);
            self.pointer.over = over;
            self.timers.restart(Timer::Tooltip);
        }
    }

    pub(super) fn release(&mut self, at: Point) {
        match self.pointer.drag.take() {
            Some(Drag::Page) => {
                let point = self.layout.on_page(at);
                self.editor_mut().pointer_up(point);
                self.offer_selection();
            }
            Some(Drag::Node(from)) if is_drag(from, at) => {
                let action = self.tree.at(at).find_map(|node| node.gesture(Gesture::Drop));
                self.perform(action.unwrap_or_default());
            }
            Some(Drag::Node(from)) => self.perform(self.action_at(from)),
            _ => {}
        }
    }

    pub(super) fn leave(&mut self) {
        if self.pointer.drag.is_none() {
            (self.pointer.at, self.pointer.over) = (None, None);
            self.editor_mut().pointer_leave();
        }
    }

    pub(super) fn wheel(&mut self, at: Point, delta: Point, modifiers: Modifiers) {
        (self.pointer.at, self.pointer.over) = (Some(at), None);
        let list = self.tree.at(at).find_map(|node| node.rows.clone());
        let panel = self.node_at(at).and_then(|node| node.panel);
        match (list.filter(|_| !self.has_overlay()), panel, self.action_at(at)) {
            (Some(rows), ..) => rows.scroll_by(rows_in(delta.y)),
            (_, Some(panel), _) => _ = self.tell(panel, Event::Wheel(delta.x + delta.y)),
            (.., Action::Choose(_)) => self.step_popup(rows_in(delta.y).signum()),
            _ => self.wheel_on_page(at, delta, modifiers),
        }
    }

    fn wheel_on_page(&mut self, at: Point, delta: Point, modifiers: Modifiers) {
        let (point, zoom) = (self.layout.on_page(at), self.layout.zoom);
        if self.editor_mut().wheel(point, Point::new(delta.x / zoom, delta.y / zoom), modifiers) {
            return;
        }
        if modifiers.ctrl {
            self.pointer.zooming += delta.y;
            if self.pointer.zooming.abs() >= NOTCH {
                let inwards = std::mem::take(&mut self.pointer.zooming) < 0.0;
                self.session.step_zoom(inwards);
            }
            return;
        }
        self.pointer.glide += delta.y;
        self.animate();
    }

    pub(super) fn animate(&mut self) {
        let glide = self.pointer.glide;
        let step = if glide.abs() < 4.0 { glide.trunc() } else { (glide * EASING).round() };
        self.pointer.glide -= step;
        if step != 0.0 {
            let distance = step / self.layout.zoom;
            self.editor_mut().update_page(|page| page.scroll_by(distance));
        }
        let dragging = matches!(self.pointer.drag, Some(Drag::Page)) && self.editor_mut().tick();
        if dragging || self.pointer.glide.abs() >= 1.0 {
            self.timers.start(Timer::Frame);
        }
    }

    /// The pointer's shape.
    pub fn cursor(&self) -> Cursor {
        match (self.pointer.drag, self.pointer.at.map(|at| self.action_at(at))) {
            (Some(Drag::Page), _) | (None, Some(Action::Page)) => match self.editor().cursor() {
                PointerShape::Hand | PointerShape::Grab => Cursor::Hand,
                PointerShape::ResizeSideways => Cursor::Sideways,
                _ => Cursor::Text,
            },
            (Some(Drag::Field(_)), _) | (None, Some(Action::Field(..))) => Cursor::Text,
            (Some(Drag::Node(from)), _) if self.pointer.at.is_some_and(|at| is_drag(from, at)) => {
                Cursor::Hand
            }
            _ => Cursor::Arrow,
        }
    }
}
