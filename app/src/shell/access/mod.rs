//! What a screen reader is told, as a tree of AccessKit, and what it may do.
//!
//! The window asks for this only while such a program listens, so it costs nothing otherwise.

mod actions;
mod chrome;
mod narration;
mod news;
mod page;
mod passage;
mod runs;
mod speech;

use std::time::{Duration, Instant};

use accesskit::{Affine, Live, Node, NodeId, Role, TreeId, TreeInfo, TreeUpdate};
use radicand_views::Rect;
use rustc_hash::FxHashMap;

use super::Shell;
use crate::panics;

// The ids of the page's nodes count on from these, and those of the chrome are hashes.
pub(crate) const WINDOW: NodeId = NodeId(0);
const ANNOUNCER: NodeId = NodeId(1);

/// How long what was said stays in the tree. Later it would be said again with the focus.
const ECHO: Duration = Duration::from_millis(500);

/// How the screen readers of a system are made to say something.
#[derive(Clone, Copy, PartialEq)]
#[allow(dead_code, reason = "each system uses one")]
pub(crate) enum Voice {
    LiveRegion,
    /// As the description of what has the keyboard. Older versions of Orca have no live regions.
    Description,
}

type Nodes = Vec<(NodeId, Node)>;

/// What the screen reader has been told so far.
#[derive(Default)]
pub(super) struct Access {
    page: page::Mirror,
    /// The nodes outside the note's text.
    frame: FxHashMap<NodeId, Node>,
    heard: news::Heard,
    /// What the next update is to say. Said with a move of the caret, it would be cut short.
    unsaid: String,
    /// What was said last, and when.
    said: Option<(String, Instant)>,
}

fn bounds(rect: Rect) -> accesskit::Rect {
    let [x0, y0, x1, y1] = [rect.left, rect.top, rect.right, rect.bottom].map(f64::from);
    accesskit::Rect { x0, y0, x1, y1 }
}

fn update(nodes: Nodes, focus: NodeId) -> TreeUpdate {
    TreeUpdate { nodes, tree: Some(TreeInfo::new(WINDOW)), tree_id: TreeId::ROOT, focus }
}

impl Shell {
    /// What has changed for a screen reader since the last call, or everything if it `is_new`.
    pub fn expose(&mut self, is_new: bool, voice: Voice) -> TreeUpdate {
        let mut access = std::mem::take(&mut self.access);
        if is_new {
            access = Access::default();
        }
        let exposed = panics::contain(|| {
            let update = access.follow(self, voice);
            self.access = access;
            update
        });
        self.message.iter_mut().for_each(|message| message.is_heard = true);
        // After a panic the tree is emptied, and the next call fills it again.
        exposed.unwrap_or_else(|_| update(vec![(WINDOW, Node::new(Role::Window))], WINDOW))
    }

    /// Whether [`Shell::expose`] must be called once more, to say something.
    pub fn has_news(&self) -> bool {
        !self.access.unsaid.is_empty()
    }
}

impl Access {
    fn follow(&mut self, shell: &Shell, voice: Voice) -> TreeUpdate {
        let (mut changed, mut frame) = (Nodes::new(), Nodes::new());
        frame.push(self.page.follow(shell, &mut changed));
        let note = frame[0].0;
        let mut window = Node::new(Role::Window);
        window.set_label(shell.title());
        window.set_transform(Affine::scale(shell.canvas.scale().into()));
        window.set_bounds(bounds(shell.layout.window));
        window.set_children([vec![note], chrome::add_all(shell, &mut frame)].concat());
        let focus = chrome::focus(shell).filter(|id| frame.iter().any(|node| node.0 == *id));
        let focus = focus.unwrap_or(note);

        let words = std::mem::replace(&mut self.unsaid, self.heard.news(shell));
        // Only a change is said, so the last words go before the next come.
        self.said.take_if(|said| !self.unsaid.is_empty() || said.1.elapsed() > ECHO);
        if !words.is_empty() {
            self.said = Some((words, Instant::now()));
        }
        let words = self.said.as_ref().map(|said| said.0.as_str());
        match (voice, words, frame.iter_mut().find(|node| node.0 == focus)) {
            (Voice::Description, Some(words), Some((_, node))) => node.set_description(words),
            (Voice::LiveRegion, ..) => {
                let mut announcer = Node::new(Role::Label);
                announcer.set_live(Live::Polite);
                announcer.set_value(words.unwrap_or_default());
                window.push_child(ANNOUNCER);
                frame.push((ANNOUNCER, announcer));
            }
            _ => {}
        }

        frame.push((WINDOW, window));
        changed.extend(frame.iter().filter(|(id, node)| self.frame.get(id) != Some(node)).cloned());
        self.frame = frame.into_iter().collect();
        update(changed, focus)
    }
}
