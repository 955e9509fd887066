//! The panels, dialogs and lists, from the tree that draws them.

use accesskit::{self as kit, NodeId, TextPosition, TextSelection, Toggled};
use unicode_segmentation::UnicodeSegmentation;

use super::runs::{self, Runs};
use super::speech::Speaker;
use super::{Nodes, bounds};
use crate::shell::chrome::{Node, Role, Tree};
use crate::shell::{Action, Shell};

/// Adds all of the chrome to `nodes`, and gives the ids of the outermost.
pub(super) fn add_all(shell: &Shell, nodes: &mut Nodes) -> Vec<NodeId> {
    let speaker = Speaker::new(shell.editor().note(), shell.editor().registry());
    let outermost = shell.tree.nodes().filter(|node| node.parent.is_none());
    outermost.filter_map(|node| add(&shell.tree, node, &speaker, nodes)).collect()
}

/// What has the keyboard, unless the note has it. In a list that is the marked row.
pub(super) fn focus(shell: &Shell) -> Option<NodeId> {
    let node = shell.focused_node()?;
    let row = shell.tree.marked_row(node.id).filter(|_| node.role == Role::List);
    Some(NodeId(row.unwrap_or(node).id.0))
}

/// What a node is called. A row is called by all that it shows.
pub(super) fn name(tree: &Tree, node: &Node, speaker: &Speaker) -> String {
    let shown = tree.children(node.id).filter(|_| node.role == Role::Row);
    let shown = shown.map(|child| name(tree, child, speaker)).filter(|it| !it.trim().is_empty());
    match (node.formula(), shown.collect::<Vec<_>>()) {
        (Some(expr), _) => speaker.expr(expr),
        (None, shown) if shown.is_empty() => node.name.clone(),
        (None, shown) => shown.join(", "),
    }
}

fn add(tree: &Tree, node: &Node, speaker: &Speaker, nodes: &mut Nodes) -> Option<NodeId> {
    let (id, name) = (NodeId(node.id.0), name(tree, node, speaker));
    let mut own = kit::Node::new(match node.role {
        Role::Page | Role::ScrollBar | Role::Decoration => return None,
        Role::Label if name.is_empty() => return None,
        Role::Panel => kit::Role::Group,
        Role::Dialog => kit::Role::Dialog,
        Role::List => kit::Role::ListBox,
        Role::Row => kit::Role::ListBoxOption,
        Role::Tab => kit::Role::Tab,
        Role::Button => kit::Role::Button,
        Role::Field => kit::Role::TextInput,
        Role::Label => kit::Role::Label,
        Role::Formula => kit::Role::Math,
        Role::Tooltip => kit::Role::Tooltip,
    });
    own.set_bounds(bounds(node.area()));
    if !node.tip.is_empty() && node.tip != name {
        own.set_description(node.tip.as_str());
    }
    if node.role == Role::Label {
        own.set_value(name)
    } else {
        own.set_label(name)
    }
    if node.takes_focus() || node.role == Role::Row {
        own.add_action(kit::Action::Focus);
    }
    match node.role {
        Role::Button if matches!(node.action, None | Some(Action::Nothing)) => own.set_disabled(),
        Role::Button if node.is_selected => own.set_toggled(Toggled::True),
        Role::Tab => own.set_selected(node.is_selected),
        // A screen reader would follow the mark of any list, and leave what has the keyboard.
        Role::Row if tree.focused().map(|list| list.id) == node.parent => {
            own.set_selected(node.is_selected)
        }
        Role::Dialog => own.set_modal(),
        _ => {}
    }
    if matches!(node.role, Role::Button | Role::Row | Role::Tab) {
        own.add_action(kit::Action::Click);
    }
    node.rank.into_iter().for_each(|(index, _)| own.set_position_in_set(index));
    if let Some((text, ends)) = &node.content {
        add_text(&mut own, id, text, *ends, nodes);
    }
    // What a control shows is in its name.
    let is_group = matches!(node.role, Role::Panel | Role::Dialog | Role::List);
    for child in tree.children(node.id).filter(|child| is_group || child.role == Role::Button) {
        child.rank.into_iter().for_each(|(_, count)| own.set_size_of_set(count));
        add(tree, child, speaker, nodes).into_iter().for_each(|child| own.push_child(child));
    }
    nodes.push((id, own));
    Some(id)
}

/// Gives a field its text and selection.
fn add_text(field: &mut kit::Node, id: NodeId, text: &str, ends: [usize; 2], nodes: &mut Nodes) {
    let (mut runs, first) = (Runs::default(), NodeId(!id.0));
    text.grapheme_indices(true).for_each(|(at, it)| runs.push(it, at, (0.0, 0.0)));
    let runs = runs.finish();
    for run in runs::nodes(&runs, first) {
        field.push_child(run.0);
        nodes.push(run);
    }
    let [anchor, focus] = ends.map(|end| {
        let (run, character_index) = runs::find(&runs, |&at| at >= end);
        TextPosition { node: NodeId(first.0.wrapping_add(run as u64)), character_index }
    });
    field.set_text_selection(TextSelection { anchor, focus });
    field.add_action(kit::Action::SetValue);
}
