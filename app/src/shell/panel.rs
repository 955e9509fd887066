//! The trait that every part of the chrome implements, and the set of those that are open.

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use radicand_icons::editor::Key;
use radicand_views::Rect;

use super::Shell;
use super::chrome::{Builder, NodeId};
use super::field::Field;
use super::panels::{Menu, Question};

/// A part of the chrome, with its own state. At most one of each type is open.
pub(super) trait Panel: Any {
    /// What a screen reader calls it.
    fn title(&self) -> &str;

    fn dock(&self) -> Dock;

    /// Its width at a side of the window, or its height elsewhere. With none it is out of sight.
    fn extent(&self, _shell: &Shell) -> f32 {
        0.0
    }

    /// Adds its nodes. The first of them that can have the keyboard gets it with the panel.
    fn build(&self, ui: &mut Builder, rect: Rect);

    /// The text field that it has shown under this name.
    fn field(&mut self, _name: &str) -> Option<&mut Field> {
        None
    }

    /// Whether the event was used. The shell moves the focus and the marks of lists by itself.
    fn handle(&mut self, _shell: &mut Shell, _event: Event) -> bool {
        false
    }
}

/// What a panel is told.
#[derive(Clone, Copy)]
pub(super) enum Event {
    /// A key, while the panel has the keyboard.
    Key(Key),
    /// The text of one of its fields has changed.
    Edited,
    /// The wheel has turned this far over it, outside its lists.
    Wheel(f32),
    /// It is about to be built, which follows every input.
    Refresh,
    Closed,
}

/// Where a panel stands. Each takes its room from what those before it have left.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Dock {
    Top,
    Bottom,
    /// A side shows one panel at a time. The others there keep their state.
    Left,
    Right,
    AbovePage,
    BelowPage,
    /// Floating at the caret. It is offered each key before the note.
    Caret,
    /// Over everything, with the keyboard until it closes. There is one at a time.
    Overlay,
}

impl Dock {
    pub fn floats(self) -> bool {
        self >= Dock::Caret
    }
}

pub(super) type PanelId = TypeId;

/// An open panel.
pub(super) struct Slot {
    pub id: PanelId,
    pub title: String,
    pub dock: Dock,
    /// Shared, so that the panel can act on the shell that holds it.
    pub panel: Rc<RefCell<dyn Panel>>,
    /// The node that has the keyboard when the panel has it, or none for the first.
    pub focus: Cell<Option<NodeId>>,
    is_shown: bool,
    rect: Cell<Rect>,
}

impl Slot {
    pub fn rect(&self) -> Rect {
        self.rect.get()
    }

    pub fn place(&self, rect: Rect) {
        self.rect.set(rect);
    }
}

#[derive(Default)]
pub(super) struct Panels {
    /// In the order of their docks.
    slots: Vec<Slot>,
    /// The docked panel that has the keyboard instead of the note.
    focused: Option<PanelId>,
    /// The questions that wait behind the one that is shown.
    pub questions: VecDeque<Question>,
}

impl Panels {
    pub fn shown(&self) -> impl Iterator<Item = &Slot> {
        self.slots.iter().filter(|slot| slot.is_shown)
    }

    pub fn slot(&self, id: PanelId) -> Option<&Slot> {
        self.slots.iter().find(|slot| slot.id == id)
    }

    pub fn overlay(&self) -> Option<PanelId> {
        self.slots.last().filter(|slot| slot.dock == Dock::Overlay).map(|slot| slot.id)
    }

    /// The panel that has the keyboard, unless the note has it.
    pub fn focused(&self) -> Option<PanelId> {
        self.overlay().or(self.focused)
    }

    /// Gives the keyboard to a node of a panel, or to its first.
    pub fn focus(&mut self, id: PanelId, node: Option<NodeId>) {
        let Some(slot) = self.slot(id) else { return };
        slot.focus.set(node);
        if slot.dock != Dock::Overlay {
            self.focused = Some(id);
        }
    }

    pub fn focus_note(&mut self) {
        self.focused = None;
    }

    pub fn shows<P: Panel>(&self) -> bool {
        self.shown().any(|slot| slot.id == PanelId::of::<P>())
    }

    /// Puts a panel out of sight, with its state kept.
    pub fn hide<P: Panel>(&mut self) {
        self.hide_where(|slot| slot.id == PanelId::of::<P>());
    }

    /// Hides what a dock shows, and tells whether it showed anything.
    pub fn hide_dock(&mut self, dock: Dock) -> bool {
        let was_shown = self.shown().any(|slot| slot.dock == dock);
        self.hide_where(|slot| slot.dock == dock);
        was_shown
    }

    fn hide_where(&mut self, test: impl Fn(&Slot) -> bool) {
        for slot in self.slots.iter_mut().filter(|slot| test(slot)) {
            slot.is_shown = false;
            self.focused.take_if(|focused| *focused == slot.id);
        }
    }

    /// Shows the panel of this type, which `make` makes unless it is open.
    pub fn show<P: Panel>(&mut self, make: impl FnOnce() -> P) {
        let id = PanelId::of::<P>();
        let dock = self.slot(id).map(|slot| slot.dock).unwrap_or_else(|| self.insert(make()));
        if matches!(dock, Dock::Left | Dock::Right) {
            self.hide_where(|slot| slot.dock == dock && slot.id != id);
        }
        self.slots.iter_mut().filter(|slot| slot.id == id).for_each(|slot| slot.is_shown = true);
    }

    fn insert<P: Panel>(&mut self, panel: P) -> Dock {
        let dock = panel.dock();
        let slot = Slot {
            id: PanelId::of::<P>(),
            title: panel.title().into(),
            dock,
            panel: Rc::new(RefCell::new(panel)),
            focus: Cell::default(),
            is_shown: true,
            rect: Cell::default(),
        };
        self.slots.insert(self.slots.partition_point(|slot| slot.dock <= dock), slot);
        dock
    }

    /// Forgets a panel without telling it.
    pub fn remove(&mut self, id: PanelId) -> Option<Slot> {
        self.focused.take_if(|focused| *focused == id);
        Some(self.slots.remove(self.slots.iter().position(|slot| slot.id == id)?))
    }
}

impl Shell {
    /// Shows a docked panel, and gives it the keyboard.
    pub(super) fn open_panel<P: Panel>(&mut self, make: impl FnOnce() -> P) {
        self.panels.show(make);
        self.panels.focus(PanelId::of::<P>(), None);
    }

    /// Opens a docked panel, or hides it if it is shown.
    pub(super) fn toggle_panel<P: Panel>(&mut self, make: impl FnOnce() -> P) {
        if self.panels.shows::<P>() { self.panels.hide::<P>() } else { self.open_panel(make) }
    }

    /// Gives a docked panel the keyboard, or hides it if it has that already.
    pub(super) fn summon_panel<P: Panel>(&mut self, make: impl FnOnce() -> P) {
        match self.panels.focused() == Some(PanelId::of::<P>()) {
            true => self.panels.hide::<P>(),
            false => self.open_panel(make),
        }
    }

    pub(super) fn close_panel<P: Panel>(&mut self) {
        self.close_slot(PanelId::of::<P>());
    }

    fn close_slot(&mut self, id: PanelId) {
        let Some(slot) = self.panels.remove(id) else { return };
        if let Ok(mut panel) = slot.panel.try_borrow_mut() {
            panel.handle(self, Event::Closed);
        }
    }

    /// Works on the open panel of this type. There is none while that panel is acting itself.
    pub(super) fn with_panel<P: Panel, T>(
        &mut self,
        work: impl FnOnce(&mut P, &mut Shell) -> T,
    ) -> Option<T> {
        self.with_slot(PanelId::of::<P>(), |panel, shell| {
            (panel as &mut dyn Any).downcast_mut().map(|panel| work(panel, shell))
        })?
    }

    pub(super) fn with_slot<T>(
        &mut self,
        id: PanelId,
        work: impl FnOnce(&mut dyn Panel, &mut Shell) -> T,
    ) -> Option<T> {
        let shared = self.panels.slot(id)?.panel.clone();
        let mut panel = shared.try_borrow_mut().ok()?;
        let result = work(&mut *panel, self);
        // A panel that has closed itself could not be told so at the time.
        if !self.panels.slot(id).is_some_and(|slot| Rc::ptr_eq(&slot.panel, &shared)) {
            panel.handle(self, Event::Closed);
        }
        Some(result)
    }

    /// Whether the panel used the event.
    pub(super) fn tell(&mut self, id: PanelId, event: Event) -> bool {
        self.with_slot(id, |panel, shell| panel.handle(shell, event)) == Some(true)
    }

    pub(super) fn refresh_panels(&mut self) {
        for id in self.panels.shown().map(|slot| slot.id).collect::<Vec<_>>() {
            self.tell(id, Event::Refresh);
        }
    }

    pub(super) fn has_overlay(&self) -> bool {
        self.panels.overlay().is_some()
    }

    /// Shows a picker or a menu in the place of any other, unless a question awaits its answer.
    pub(super) fn open_overlay(&mut self, overlay: impl Panel) {
        if !self.panels.shows::<Question>() {
            self.panels.overlay().into_iter().for_each(|id| self.close_slot(id));
            self.panels.insert(overlay);
        }
    }

    pub(super) fn close_overlay(&mut self) {
        if self.panels.shows::<Menu>() {
            self.editor_mut().dismiss();
        }
        self.panels.overlay().into_iter().for_each(|id| self.close_slot(id));
        if let Some(question) = self.panels.questions.pop_front() {
            self.panels.insert(question);
        }
    }
}
