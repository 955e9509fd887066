//! What ATK says of a node, and the signals that tell how that has changed.

use accesskit::{Action, NodeId, Role, Toggled};
use accesskit_consumer::{NodeRef, common_filter};
use gtk::atk::{self, StateType};
use gtk::prelude::*;

use super::class;
use super::text::Text;

#[derive(Default, PartialEq)]
pub(super) struct Facts {
    pub name: String,
    pub description: String,
    pub parent: Option<NodeId>,
    pub children: Vec<NodeId>,
    /// All but the focus, which also depends on the window.
    pub states: Vec<StateType>,
    pub attributes: Vec<(&'static str, usize)>,
    pub is_clickable: bool,
    pub text: Option<Text>,
}

pub(super) fn role(node: &NodeRef) -> atk::Role {
    match node.role() {
        Role::MultilineTextInput => atk::Role::Text,
        Role::TextInput => atk::Role::Entry,
        Role::Heading => atk::Role::Heading,
        Role::Math => atk::Role::Math,
        Role::Image => atk::Role::Image,
        Role::Group => atk::Role::Panel,
        Role::Dialog => atk::Role::Dialog,
        Role::ListBox => atk::Role::ListBox,
        Role::ListBoxOption => atk::Role::ListItem,
        Role::Tab => atk::Role::PageTab,
        Role::Button => atk::Role::PushButton,
        Role::Label => atk::Role::Label,
        Role::Tooltip => atk::Role::ToolTip,
        _ => atk::Role::Filler,
    }
}

/// `text` as C can take it.
pub(super) fn without_nul(text: &str) -> String {
    text.replace('\0', "\u{fffd}")
}

impl Facts {
    pub fn of(node: &NodeRef) -> Facts {
        let states = [
            (StateType::Visible, true),
            (StateType::Showing, node.has_bounds()),
            (StateType::Enabled, !node.is_disabled()),
            (StateType::Sensitive, !node.is_disabled()),
            (StateType::Focusable, node.data().supports_action(Action::Focus)),
            (StateType::Editable, node.is_text_input()),
            (StateType::SelectableText, node.is_text_input()),
            (StateType::MultiLine, node.is_multiline()),
            (StateType::SingleLine, node.is_text_input() && !node.is_multiline()),
            (StateType::Selectable, node.is_selected().is_some()),
            (StateType::Selected, node.is_selected() == Some(true)),
            (StateType::Pressed, node.toggled() == Some(Toggled::True)),
            (StateType::Modal, node.is_modal()),
        ];
        let attributes = [
            ("level", node.level().map(|level| level + 1)),
            ("posinset", node.position_in_set().map(|index| index + 1)),
            ("setsize", node.position_in_set().and_then(|_| node.parent()?.size_of_set())),
        ];
        // GTK's frame has the window's title already.
        let name = if node.label_comes_from_value() { node.value() } else { node.label() };
        Facts {
            name: without_nul(&name.filter(|_| !node.is_root()).unwrap_or_default()),
            description: without_nul(&node.description().unwrap_or_default()),
            parent: node.filtered_parent(&common_filter).map(|parent| parent.locate().0),
            children: node.filtered_children(common_filter).map(|child| child.locate().0).collect(),
            states: states.into_iter().filter(|state| state.1).map(|state| state.0).collect(),
            attributes: attributes.into_iter().filter_map(|it| Some((it.0, it.1?))).collect(),
            is_clickable: node.data().supports_action(Action::Click),
            text: node.supports_text_ranges().then(|| Text::of(node)),
        }
    }

    /// Tells how `object` differs from what it was `before`. The objects that are `gone` have no
    /// node any more.
    pub fn signal_changes(&self, before: &Facts, object: &atk::Object, gone: &[atk::Object]) {
        if self.children != before.children {
            let removed = before.children.iter().enumerate().rev();
            for (index, id) in removed.filter(|(_, id)| !self.children.contains(id)) {
                let child = gone.iter().find(|child| class::node_of(child) == *id);
                class::signal_child(object, "remove", index, child);
            }
            let added = self.children.iter().enumerate();
            for (index, &id) in added.filter(|(_, id)| !before.children.contains(id)) {
                class::signal_child(object, "add", index, Some(&super::object(id)));
            }
        }
        for (ours, theirs, is_set) in [(before, self, false), (self, before, true)] {
            let changed = ours.states.iter().filter(|state| !theirs.states.contains(state));
            changed.for_each(|&state| class::signal_state(object, state, is_set));
        }
        if self.name != before.name {
            object.set_name(&self.name);
        }
        if let Some((now, before)) = self.text.as_ref().zip(before.text.as_ref()) {
            now.signal_changes(before, object);
        }
        if self.description != before.description {
            object.set_description(&self.description);
        }
    }
}
