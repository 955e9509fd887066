//! The chrome as a tree of nodes. Drawing, hit-testing, focus and screen readers all read it.
//!
//! A new tree is built after each input, and only where it differs from the last is repainted.

use radicand_model::{Expr, Registry};
use radicand_views::{Point, Port, Rect};

use super::look::Look;
use super::rows::Rows;
use crate::shell::Action;
use crate::shell::panel::PanelId;

/// What tells a node from all others, in this tree and in the next. It follows from the node's
/// role and name, and from those of the nodes above it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::shell) struct NodeId(pub u64);

/// What a node is to its user.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::shell) enum Role {
    Page,
    Panel,
    Dialog,
    List,
    Row,
    Tab,
    Button,
    Field,
    Label,
    Formula,
    ScrollBar,
    Tooltip,
    /// It says nothing: a line, a surface or an icon.
    Decoration,
}

/// What the pointer can do to a node besides clicking it.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::shell) enum Gesture {
    Hover,
    MiddleClick,
    /// A right click, or the key for the context menu.
    Context,
    /// A press that may become a drag. The node's action then waits for the release.
    Grab,
    /// The end of a drag from a node that was grabbed.
    Drop,
}

pub(in crate::shell) struct Node {
    pub id: NodeId,
    pub parent: Option<NodeId>,
    pub panel: Option<PanelId>,
    pub role: Role,
    pub name: String,
    /// What a click or Enter does. Without one, the pointer reaches what is behind the node.
    pub action: Option<Action>,
    pub gestures: Vec<(Gesture, Action)>,
    pub tip: String,
    /// Whether it is the marked row of its list, the tab in front, or a switch that is on.
    pub is_selected: bool,
    /// Its index among the rows of its list, and their number.
    pub rank: Option<(usize, usize)>,
    /// The text of a field, with the ends of its selection.
    pub content: Option<(String, [usize; 2])>,
    /// Whether a screen reader says it unasked when it appears.
    pub is_news: bool,
    /// The mark and the scrolling of a list.
    pub rows: Option<Rows>,
    pub rect: Rect,
    pub(super) clip: Rect,
    pub(super) look: Option<Look>,
}

impl Node {
    pub fn new(role: Role, name: &str, rect: Rect) -> Node {
        Node {
            id: NodeId::default(),
            parent: None,
            panel: None,
            role,
            name: name.into(),
            action: None,
            gestures: Vec::new(),
            tip: String::new(),
            is_selected: false,
            rank: None,
            content: None,
            is_news: false,
            rows: None,
            rect,
            clip: Rect::EVERYTHING,
            look: None,
        }
    }

    pub fn action(self, action: Action) -> Node {
        Node { action: Some(action), ..self }
    }

    pub fn on(mut self, gesture: Gesture, action: Action) -> Node {
        self.gestures.push((gesture, action));
        self
    }

    pub fn tip(self, tip: &str) -> Node {
        Node { tip: tip.into(), ..self }
    }

    pub fn selected(self, is_selected: bool) -> Node {
        Node { is_selected, ..self }
    }

    pub fn gesture(&self, gesture: Gesture) -> Option<Action> {
        self.gestures.iter().find(|known| known.0 == gesture).map(|known| known.1.clone())
    }

    /// Whether Tab stops at it. A list is one stop, and the arrows move among its rows.
    pub fn takes_focus(&self) -> bool {
        match self.role {
            Role::Field | Role::List => true,
            Role::Button | Role::Tab => !matches!(self.action, None | Some(Action::Nothing)),
            _ => false,
        }
    }

    /// The part of it that is not cut off.
    pub fn area(&self) -> Rect {
        self.rect.intersection(self.clip)
    }

    /// The formula that it shows.
    pub fn formula(&self) -> Option<&Expr> {
        match &self.look {
            Some(Look::Math { expr, .. }) => Some(expr),
            _ => None,
        }
    }

    fn reach(&self) -> Option<Rect> {
        Some(self.look.as_ref()?.reach(self.rect).intersection(self.clip))
    }

    fn looks_like(&self, other: &Node) -> bool {
        (self.rect, self.clip, &self.look, &self.name)
            == (other.rect, other.clip, &other.look, &other.name)
    }
}

#[derive(Default)]
pub(in crate::shell) struct Tree {
    /// Each node before its children, which is also from back to front.
    pub(super) nodes: Vec<Node>,
    /// The node that has the keyboard, unless the note has it.
    pub(super) focus: Option<NodeId>,
    /// The caret of the text field that has the keyboard.
    pub caret: Option<Rect>,
}

impl Tree {
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = &Node> {
        self.nodes.iter()
    }

    pub fn get(&self, id: NodeId) -> Option<&Node> {
        self.nodes().find(|node| node.id == id)
    }

    pub fn children(&self, id: NodeId) -> impl Iterator<Item = &Node> {
        self.nodes().filter(move |node| node.parent == Some(id))
    }

    pub fn focused(&self) -> Option<&Node> {
        self.get(self.focus?)
    }

    /// The marked row of a list, if it is in view.
    pub fn marked_row(&self, list: NodeId) -> Option<&Node> {
        self.children(list).find(|node| node.is_selected)
    }

    /// The nodes of a panel that can have the keyboard, in reading order.
    pub fn stops(&self, panel: PanelId) -> impl Iterator<Item = &Node> {
        self.nodes().filter(move |node| node.panel == Some(panel) && node.takes_focus())
    }

    /// The nodes that take the pointer at `point`, from the front.
    pub fn at(&self, point: Point) -> impl Iterator<Item = &Node> {
        self.nodes().rev().filter(move |node| node.action.is_some() && node.area().contains(point))
    }

    /// The regions in which the two trees look different.
    pub fn differences(&self, other: &Tree) -> Vec<Rect> {
        let [ours, theirs] = [self, other]
            .map(|tree| tree.nodes().filter(|node| node.look.is_some()).collect::<Vec<_>>());
        let same = ours.iter().zip(&theirs).take_while(|(a, b)| a.looks_like(b)).count();
        let (ours, theirs) = (&ours[same..], &theirs[same..]);
        let lacks = |nodes: &[&Node], node: &Node| !nodes.iter().any(|it| it.looks_like(node));
        let gone = ours.iter().filter(|node| lacks(theirs, node));
        let new = theirs.iter().filter(|node| lacks(ours, node));
        gone.chain(new).filter_map(|node| node.reach()).collect()
    }

    pub fn draw(&self, port: &mut dyn Port, registry: &Registry) {
        let visible = port.visible();
        for node in self.nodes() {
            let reach = node.reach().filter(|reach| reach.intersects(visible));
            if let Some((look, reach)) = node.look.as_ref().zip(reach) {
                port.push_clip(reach);
                look.draw(port, node.rect, &node.name, registry);
                port.pop_clip();
            }
        }
    }

    /// Every text that is shown.
    #[cfg(test)]
    pub fn labels(&self) -> impl Iterator<Item = (&str, Rect)> {
        let labels = self.nodes().filter(|node| node.role == Role::Label);
        labels.map(|node| (node.name.as_str(), node.rect))
    }
}
