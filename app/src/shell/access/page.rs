//! The note as one field of text. An edit or a scroll sends only the blocks that it touches.

use std::ops::Range;

use accesskit::{Action, Node, NodeId, Role, TextPosition, TextSelection};
use radicand_icons::editor::Selection;
use radicand_icons::note::{Note, Position};

use super::passage::Passage;
use super::{Nodes, bounds, runs};
use crate::shell::Shell;
use crate::shell::document::Id;

/// The ids that a block has for its nodes, which is more than any needs.
const IDS_OF_A_BLOCK: u64 = 1 << 24;

/// The note as the screen reader has it.
#[derive(Default)]
pub(super) struct Mirror {
    /// Each document has a node of its own, so that going to another is no edit.
    shown: Option<(Id, NodeId)>,
    note: Option<Note>,
    /// One for each block, with its id and whether it was laid out.
    passages: Vec<Option<(NodeId, Passage, bool)>>,
    /// How many notes and blocks have been given ids.
    count: u64,
}

impl Mirror {
    /// The note's own node. Those under it that have changed are added to `changed`.
    pub fn follow(&mut self, shell: &Shell, changed: &mut Nodes) -> (NodeId, Node) {
        let own = match self.shown {
            Some((document, own)) if document == shell.document().id => own,
            _ => {
                *self = Mirror { count: self.count + 1, ..Mirror::default() };
                self.shown.insert((shell.document().id, NodeId(self.count * IDS_OF_A_BLOCK))).1
            }
        };
        let editor = shell.editor();
        let (note, selection) = (editor.page().note(), editor.selection_on_page());
        let (old, new) = match self.note.replace(note.clone()) {
            Some(earlier) => note.changes_since(&earlier),
            None => (0..0, 0..note.block_count()),
        };
        self.passages.splice(old, new.map(|_| None));
        // Numbers and marks may change in blocks that have not, so those in view are read again.
        let in_view = editor.visible_blocks();
        for (index, known) in self.passages.iter_mut().enumerate() {
            let is_set = in_view.contains(&index) || index == selection.position().block;
            if !is_set && matches!(known, Some((.., false))) {
                continue;
            }
            let passage = Passage::new(shell, index, is_set);
            let id = match known.take() {
                Some((id, old, _)) if old == passage => {
                    *known = Some((id, old, is_set));
                    continue;
                }
                Some((id, old, _)) if old.reads_like(&passage) => id,
                // A new id changes the note's own node, which is where changes of text are sought.
                _ => {
                    self.count += 1;
                    NodeId(self.count * IDS_OF_A_BLOCK)
                }
            };
            passage.add(id, NodeId(id.0 + IDS_OF_A_BLOCK), changed);
            *known = Some((id, passage, is_set));
        }

        let mut node = Node::new(Role::MultilineTextInput);
        node.set_label(shell.document().name.as_str());
        node.set_bounds(bounds(shell.layout.page));
        node.set_children(self.passages.iter().flatten().map(|it| it.0).collect::<Vec<_>>());
        for action in [Action::Focus, Action::SetTextSelection, Action::ReplaceSelectedText] {
            node.add_action(action);
        }
        // In a formula the caret waits at its start, and each move is told in words.
        let (anchor, head) = match selection {
            Selection::Prose { anchor, head } => (anchor, head),
            Selection::Formula { at, .. } => (at, at),
        };
        if let Some((anchor, focus)) = self.in_text(anchor).zip(self.in_text(head)) {
            node.set_text_selection(TextSelection { anchor, focus });
        }
        (own, node)
    }

    fn in_text(&self, at: Position) -> Option<TextPosition> {
        let (id, passage, _) = self.passages.get(at.block)?.as_ref()?;
        let wanted = Some((at.cell as u32, at.offset as u32));
        let (run, character_index) = runs::find(&passage.runs, |place| *place >= wanted);
        Some(TextPosition { node: NodeId(id.0 + 1 + run as u64), character_index })
    }

    /// The index of the block that a node is or is in.
    pub fn block_of(&self, node: NodeId) -> Option<usize> {
        let ids = |id: NodeId| Range { start: id.0, end: id.0 + IDS_OF_A_BLOCK };
        self.passages
            .iter()
            .position(|it| it.as_ref().is_some_and(|it| ids(it.0).contains(&node.0)))
    }

    /// The place in the note that a place in the text stands for.
    pub fn in_note(&self, at: TextPosition) -> Option<Position> {
        let block = self.block_of(at.node)?;
        let (id, passage, _) = self.passages[block].as_ref()?;
        let runs = passage.runs.iter().skip((at.node.0 - id.0).checked_sub(1)? as usize);
        let place = runs.flat_map(|run| &run.places).skip(at.character_index).find_map(|it| *it);
        let note = self.note.as_ref()?;
        Some(match place {
            Some((cell, offset)) => Position::new(block, cell as usize, offset as usize),
            None if block + 1 < note.block_count() => Position::new(block + 1, 0, 0),
            None => note.end(),
        })
    }
}
