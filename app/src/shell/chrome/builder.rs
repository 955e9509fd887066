//! What a panel adds its nodes to.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use radicand_model::Expr;
use radicand_views::{Color, Point, Rect};

use super::look::{Align, Look};
use super::tree::{Node, NodeId, Role, Tree};
use super::{Colors, Layout, cut_bottom, cut_left, cut_right, cut_top};
use crate::shell::panel::{Dock, PanelId, Slot};
use crate::shell::{Action, Shell};

/// Keys, each with what it does, for the status line.
pub(in crate::shell) type Hints = &'static [(&'static str, &'static str)];

/// Builds the tree that shows a shell.
pub(in crate::shell) struct Builder<'a> {
    pub shell: &'a Shell,
    pub layout: Layout,
    pub colors: Colors,
    /// The hints of the panel that has the keyboard.
    pub hints: Option<Hints>,
    /// The pointer, for the layer being built.
    pointer: Option<Point>,
    pub(super) tree: Tree,
    ids: HashSet<NodeId>,
    parent: Option<NodeId>,
    slot: Option<&'a Slot>,
    clip: Rect,
}

pub(in crate::shell) fn build(shell: &Shell) -> Tree {
    let mut ui = Builder {
        shell,
        layout: shell.layout,
        colors: shell.colors,
        hints: None,
        pointer: shell.pointer.at.filter(|_| !shell.has_overlay()),
        tree: Tree::default(),
        ids: HashSet::new(),
        parent: None,
        slot: None,
        clip: Rect::EVERYTHING,
    };
    ui.node(Node::new(Role::Page, &shell.document().name, shell.layout.page).action(Action::Page));
    ui.invitation();
    ui.misspellings();
    ui.scroll_bar();
    let mut slots: Vec<_> = shell.panels.shown().filter(|slot| !slot.rect().is_empty()).collect();
    // The status line tells of the other panels, and an overlay covers them all.
    slots.sort_by_key(|slot| (slot.dock.floats(), slot.dock == Dock::Bottom));
    slots.into_iter().for_each(|slot| ui.panel(slot));
    if !shell.has_overlay() {
        ui.popup();
    }
    ui.tooltip();
    ui.tree
}

impl<'a> Builder<'a> {
    fn panel(&mut self, slot: &'a Slot) {
        let mut rect = slot.rect();
        self.slot = Some(slot);
        let edge = match slot.dock {
            Dock::Top | Dock::AbovePage => Some(cut_bottom(&mut rect, 1.0)),
            Dock::Bottom | Dock::BelowPage => Some(cut_top(&mut rect, 1.0)),
            Dock::Left => Some(cut_right(&mut rect, 1.0)),
            Dock::Right => Some(cut_left(&mut rect, 1.0)),
            Dock::Caret | Dock::Overlay => None,
        };
        let node = match slot.dock {
            Dock::Overlay => {
                self.pointer = self.shell.pointer.at;
                Node::new(Role::Dialog, &slot.title, rect).action(Action::Dismiss)
            }
            Dock::Caret => Node::new(Role::Panel, &slot.title, rect),
            _ => Node::new(Role::Panel, &slot.title, slot.rect()).action(Action::Nothing),
        };
        self.group(node, |ui| {
            if let Some(edge) = edge {
                ui.add(rect, Look::Fill(ui.colors.panel));
                ui.add(edge, Look::Fill(ui.colors.line));
            }
            slot.panel.borrow().build(ui, rect);
        });
        (self.slot, self.clip) = (None, Rect::EVERYTHING);
    }

    /// Adds a node under the present one, unless it is wholly cut off.
    pub fn node(&mut self, mut node: Node) -> NodeId {
        let mut hasher = DefaultHasher::new();
        (self.parent, node.role, &node.name).hash(&mut hasher);
        // Siblings of one role and name go by their order.
        let mut id = NodeId(hasher.finish());
        while !self.ids.insert(id) {
            id.0 = id.0.wrapping_add(1);
        }
        (node.id, node.parent, node.panel, node.clip) =
            (id, self.parent, self.panel_id(), self.clip);
        if node.rect.intersects(self.clip) {
            let wanted = |slot: &Slot| slot.focus.get().is_none_or(|focus| focus == id);
            let is_free = self.tree.focus.is_none() && self.has_keyboard();
            if is_free && node.takes_focus() && self.slot.is_some_and(wanted) {
                self.tree.focus = Some(id);
            }
            self.tree.nodes.push(node);
        }
        id
    }

    /// Adds a node, and under it those that `children` adds.
    pub fn group<T>(&mut self, node: Node, children: impl FnOnce(&mut Self) -> T) -> T {
        let id = self.node(node);
        let outer = self.parent.replace(id);
        let built = children(self);
        self.parent = outer;
        built
    }

    fn panel_id(&self) -> Option<PanelId> {
        self.slot.map(|slot| slot.id)
    }

    /// Whether the panel being built has the keyboard.
    pub fn has_keyboard(&self) -> bool {
        self.slot.is_some() && self.panel_id() == self.shell.panels.focused()
    }

    /// Whether the node whose children are being added has the keyboard.
    pub fn is_focused(&self) -> bool {
        self.parent.is_some() && self.tree.focus == self.parent
    }

    /// The name of the node that has the keyboard, once that has been added.
    pub fn focus_name(&self) -> Option<&str> {
        self.tree.focused().map(|node| node.name.as_str())
    }

    /// Names the keys that the status line shows while this panel has the keyboard.
    pub fn hint(&mut self, hints: Hints) {
        if self.has_keyboard() {
            self.hints = Some(hints);
        }
    }

    fn draw(&mut self, role: Role, name: &str, rect: Rect, look: Look) {
        self.node(Node { look: Some(look), ..Node::new(role, name, rect) });
    }

    /// Adds a decoration.
    pub fn add(&mut self, rect: Rect, look: Look) {
        self.draw(Role::Decoration, "", rect, look);
    }

    pub fn label(&mut self, rect: Rect, text: &str, color: Color, align: Align) {
        self.draw(Role::Label, text, rect, Look::Label { color, bold: false, align });
    }

    /// A label that a screen reader says whenever it changes.
    pub fn news(&mut self, rect: Rect, text: &str, color: Color, align: Align) {
        let look = Some(Look::Label { color, bold: false, align });
        self.node(Node { look, is_news: true, ..Node::new(Role::Label, text, rect) });
    }

    pub fn heading(&mut self, rect: Rect, text: &str, color: Color) {
        self.draw(Role::Label, text, rect, Look::Label { color, bold: true, align: Align::Left });
    }

    pub fn formula(&mut self, rect: Rect, expr: &Expr, color: Color, align: Align) {
        self.draw(Role::Formula, "", rect, Look::Math { expr: expr.clone(), color, align });
    }

    /// Cuts off what `content` adds outside `clip`.
    pub fn clipped(&mut self, clip: Rect, content: impl FnOnce(&mut Self)) {
        let outer = self.clip;
        self.clip = clip.intersection(outer);
        content(self);
        self.clip = outer;
    }

    pub fn hovers(&self, rect: Rect) -> bool {
        let inside = rect.inflate(-0.01, -0.01);
        self.pointer.is_some_and(|point| inside.contains(point) && self.clip.contains(point))
    }
}
