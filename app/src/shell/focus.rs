//! The keyboard's way through the chrome: from panel to panel, and among the nodes of one.

use radicand_icons::editor::{Key, KeyCode};
use radicand_views::Point;

use super::Shell;
use super::chrome::{Gesture, Node, Role};
use super::field::Field;
use super::panel::{Event, PanelId};

impl Shell {
    pub(super) fn note_has_keyboard(&self) -> bool {
        self.panels.focused().is_none()
    }

    /// The node that has the keyboard.
    pub(super) fn focused_node(&self) -> Option<&Node> {
        self.tree.focused().filter(|node| node.panel == self.panels.focused())
    }

    pub(super) fn list_has_keyboard(&self) -> bool {
        self.focused_node().is_some_and(|node| node.role == Role::List)
    }

    /// The name of the text field that has the keyboard.
    pub(super) fn focused_field(&self) -> Option<&str> {
        self.focused_node().filter(|node| node.role == Role::Field).map(|node| node.name.as_str())
    }

    /// Changes the field that has the keyboard, if one has, and tells its panel of new text.
    pub(super) fn edit_field<T>(&mut self, change: impl FnOnce(&mut Field) -> T) -> Option<T> {
        let name = self.focused_field()?.to_owned();
        self.with_slot(self.panels.focused()?, |panel, shell| {
            let field = panel.field(&name)?;
            let before = field.text().to_owned();
            let result = change(field);
            if field.text() != before {
                panel.handle(shell, Event::Edited);
            }
            Some(result)
        })?
    }

    /// Gives the keyboard to the next panel that can take it, and after the last to the note.
    pub(super) fn focus_next_panel(&mut self, is_backward: bool) {
        let takes_it = |&id: &PanelId| self.tree.stops(id).next().is_some();
        let mut slots: Vec<_> = self.panels.shown().collect();
        // The sides come first, since the bars have keys of their own.
        slots.sort_by_key(|slot| slot.rect().width() > slot.rect().height());
        let panels = slots.iter().map(|slot| slot.id).filter(takes_it).map(Some);
        let order: Vec<_> = [None].into_iter().chain(panels).collect();
        let at = order.iter().position(|&id| id == self.panels.focused()).unwrap_or(0);
        match order[neighbour(at, order.len(), is_backward)] {
            Some(id) => self.panels.focus(id, None),
            None => self.panels.focus_note(),
        }
    }

    /// Whether a panel that has the keyboard used the key, by its own rules or by the common ones.
    pub(super) fn panel_key(&mut self, panel: PanelId, key: Key) -> bool {
        if self.tell(panel, Event::Key(key)) {
            return true;
        }
        let in_field = self.focused_field().is_some();
        match key.code {
            _ if key.modifiers.ctrl || key.modifiers.alt => false,
            KeyCode::Escape => {
                if self.has_overlay() {
                    self.close_overlay()
                } else {
                    self.panels.focus_note()
                }
                true
            }
            KeyCode::Tab => self.focus_next_node(panel, key.modifiers.shift),
            KeyCode::Enter => self.press_focused(),
            KeyCode::Char(' ') if !in_field => self.press_focused(),
            KeyCode::Left | KeyCode::Right | KeyCode::Home | KeyCode::End if in_field => false,
            code => match self.list_in_reach().and_then(|list| list.rows.as_ref()) {
                Some(rows) => rows.key(code),
                None => self.focus_towards(panel, code),
            },
        }
    }

    /// The list that has the keyboard, or that lies under the field that has it.
    pub(super) fn list_in_reach(&self) -> Option<&Node> {
        let node = self.focused_node()?;
        match node.role {
            Role::List => Some(node),
            Role::Field => self.tree.stops(node.panel?).find(|node| node.role == Role::List),
            _ => None,
        }
    }

    /// The node that Enter would press.
    pub(super) fn node_in_reach(&self) -> Option<&Node> {
        match self.list_in_reach() {
            Some(list) => self.tree.marked_row(list.id),
            None => self.focused_node(),
        }
    }

    fn press_focused(&mut self) -> bool {
        let action = self.node_in_reach().and_then(|node| node.action.clone());
        action.map(|action| self.perform(action)).is_some()
    }

    /// Opens the context menu of what has the keyboard.
    pub(super) fn open_menu_by_key(&mut self) {
        if self.note_has_keyboard() {
            return self.open_context_menu(self.caret_rect().center());
        }
        let Some(node) = self.node_in_reach() else { return };
        if let Some(action) = node.gesture(Gesture::Context) {
            self.pointer.menu_at = node.rect.center();
            self.perform(action);
        }
    }

    fn focus_next_node(&mut self, panel: PanelId, is_backward: bool) -> bool {
        // The key may have made the panel show more.
        self.refresh();
        let stops: Vec<_> = self.tree.stops(panel).map(|node| node.id).collect();
        let focus = self.focused_node().map(|node| node.id);
        let Some(at) = stops.iter().position(|&id| Some(id) == focus) else { return false };
        self.panels.focus(panel, Some(stops[neighbour(at, stops.len(), is_backward)]));
        self.refresh();
        self.edit_field(Field::select_all);
        true
    }

    /// Moves the focus to the nearest node in the direction of an arrow key.
    fn focus_towards(&mut self, panel: PanelId, code: KeyCode) -> bool {
        let direction = match code {
            KeyCode::Left => Point::new(-1.0, 0.0),
            KeyCode::Right => Point::new(1.0, 0.0),
            KeyCode::Up => Point::new(0.0, -1.0),
            KeyCode::Down => Point::new(0.0, 1.0),
            _ => return false,
        };
        let Some(from) = self.focused_node().map(|node| node.rect) else { return false };
        let distance = |node: &Node| {
            let (step, to) = (node.rect.center() - from.center(), node.rect);
            let ahead = step.x * direction.x + step.y * direction.y;
            let aside = match direction.x == 0.0 {
                true => (to.left - from.right).max(from.left - to.right) + 1.0,
                false => (to.top - from.bottom).max(from.top - to.bottom) + 1.0,
            };
            (ahead > 1.0).then(|| (ahead + 100.0 * aside.max(0.0), node.id))
        };
        let nearest =
            self.tree.stops(panel).filter_map(distance).min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.into_iter().for_each(|(_, id)| self.panels.focus(panel, Some(id)));
        true
    }

    /// Makes up for a focused node that is gone. Returns whether the tree must be built again.
    pub(super) fn mend_focus(&mut self, has_focus: bool) -> bool {
        let slot = self.panels.focused().and_then(|id| self.panels.slot(id));
        let Some(slot) = slot.filter(|_| !has_focus) else { return false };
        if slot.focus.take().is_some() {
            return true;
        }
        let is_docked = !self.has_overlay();
        if is_docked {
            self.panels.focus_note();
        }
        is_docked
    }
}

/// The place before or after `at` in a ring of `count`.
fn neighbour(at: usize, count: usize, is_backward: bool) -> usize {
    (at + if is_backward { count - 1 } else { 1 }) % count
}
