//! One block as a screen reader reads it, with words in the place of its formulas.

use accesskit::{Action, Node, NodeId, Role};
use radicand_icons::note::{BlockKind, ContainerKind, Icon, Marker, Note, Position};
use radicand_icons::page::{Decoration, SetLine};
use radicand_views::Rect;
use unicode_segmentation::UnicodeSegmentation;

use super::runs::{self, Run, Runs};
use super::speech::Speaker;
use super::{Nodes, bounds};
use crate::shell::Shell;

/// The cell and the offset that a character stands for. A list's marker and the like have none.
pub(super) type Place = Option<(u32, u32)>;

#[derive(Clone, PartialEq)]
pub(super) struct Passage {
    /// The level of a heading.
    level: Option<u8>,
    pub runs: Vec<Run<Place>>,
    /// Its formulas and pictures, if it is in view.
    objects: Vec<Node>,
    bounds: Option<Rect>,
}

impl Passage {
    /// The block at `index` of the page's note. Only one that `is_in_view` is laid out.
    pub fn new(shell: &Shell, index: usize, is_in_view: bool) -> Passage {
        let (page, layout) = (shell.editor().page(), shell.layout);
        let (note, block) = (page.note(), page.note().block(index));
        let speaker = Speaker::new(note, shell.editor().registry());
        let lines = if is_in_view { page.lines(index) } else { Vec::new() };
        let x = |line: Option<&SetLine>, caret: usize| {
            let carets = line.map_or(&[][..], |line| &line.carets);
            layout.page.left + layout.zoom * carets.get(caret).or(carets.last()).unwrap_or(&0.0)
        };
        let (mut runs, mut objects) = (Runs::default(), Vec::new());
        let (before, after) = leads(note, index);
        for (cell, text) in block.cells().iter().enumerate() {
            let mut later = lines.iter().filter(|line| line.start.cell == cell).peekable();
            let (mut line, mut caret) = (later.next(), 0);
            runs.start_line(line.map(|line| layout.in_window(line.bounds)), cell > 0);
            runs.push(if cell == 0 { &before } else { "" }, None, (x(line, 0), x(line, 0)));
            for (offset, grapheme) in text.as_str().grapheme_indices(true) {
                while let Some(next) = later.next_if(|next| next.start.offset <= offset) {
                    runs.start_line(Some(layout.in_window(next.bounds)), false);
                    (line, caret) = (Some(next), 0);
                }
                let (at, sides) =
                    (Position::new(index, cell, offset), (x(line, caret), x(line, caret + 1)));
                let place = Some((cell as u32, offset as u32));
                caret += 1;
                let Some(icon) = text.icon(offset) else {
                    runs.push(grapheme, place, sides);
                    continue;
                };
                let (words, gap) =
                    (speaker.icon(at, icon), if icon.is_display() { " " } else { "" });
                runs.push(if offset > 0 { gap } else { "" }, None, (sides.0, sides.0));
                runs.push(&format!("{words}{gap}"), place, sides);
                if let Some(line) = line {
                    let rect =
                        Rect { left: sides.0, right: sides.1, ..layout.in_window(line.bounds) };
                    objects.extend(object(icon, words, rect, || speaker.remarks(at)));
                }
            }
            let (is_last, end) = (cell + 1 == block.cells().len(), x(line, caret));
            let ending = if is_last { format!("{after}\n") } else { "\t".into() };
            // After a forced line break, the end has a line to itself.
            later
                .last()
                .into_iter()
                .for_each(|it| runs.start_line(Some(layout.in_window(it.bounds)), false));
            runs.push(&ending, Some((cell as u32, text.len() as u32)), (end, end));
        }
        Passage {
            level: if let BlockKind::Heading(level) = block.kind() { Some(*level) } else { None },
            runs: runs.finish(),
            objects,
            bounds: lines.iter().map(|line| layout.in_window(line.bounds)).reduce(Rect::union),
        }
    }

    /// Whether the two differ at most in their lines and places.
    pub fn reads_like(&self, other: &Passage) -> bool {
        let [ours, theirs] =
            [self, other].map(|it| it.runs.iter().flat_map(|run| run.text.bytes()));
        self.level == other.level && ours.eq(theirs)
    }

    /// Adds its node under `id`. Its runs have the next ids, and its objects the last before `end`.
    pub fn add(&self, id: NodeId, end: NodeId, nodes: &mut Nodes) {
        let mut node = Node::new(Role::GenericContainer);
        if let Some(level) = self.level {
            node.set_role(Role::Heading);
            node.set_level(usize::from(level) - 1);
            node.set_label(
                self.runs.iter().map(|run| run.text.as_str()).collect::<String>().trim(),
            );
            node.add_action(Action::Click);
        }
        self.bounds.into_iter().for_each(|rect| node.set_bounds(bounds(rect)));
        let objects = (1..).map(|back| NodeId(end.0 - back)).zip(self.objects.iter().cloned());
        for child in runs::nodes(&self.runs, NodeId(id.0 + 1)).chain(objects) {
            node.push_child(child.0);
            nodes.push(child);
        }
        nodes.push((id, node));
    }
}

fn object(
    icon: &Icon,
    words: String,
    rect: Rect,
    remarks: impl FnOnce() -> Vec<Decoration>,
) -> Option<Node> {
    let mut node = Node::new(match icon {
        Icon::Formula(_) => Role::Math,
        Icon::Image(_) | Icon::Embed(_) => Role::Image,
        _ => return None,
    });
    node.set_label(words);
    node.set_bounds(bounds(rect));
    let remarks: Vec<_> = remarks().into_iter().map(|remark| remark.message).collect();
    if !remarks.is_empty() {
        node.set_description(remarks.join(". "));
    }
    Some(node)
}

/// What the page sets before and after a block's own text.
fn leads(note: &Note, index: usize) -> (String, &'static str) {
    let mut before = String::new();
    for (depth, container) in note.block(index).containers().iter().enumerate() {
        before += &match &container.kind {
            _ if !note.opens(index, depth) => continue,
            ContainerKind::Item { task: Some(true), .. } => "☑ ".into(),
            ContainerKind::Item { task: Some(false), .. } => "☐ ".into(),
            ContainerKind::Item { marker: Marker::Bullet(_), .. } => "• ".into(),
            ContainerKind::Item { .. } => {
                format!("{}. ", note.item_number(index, depth).unwrap_or(1))
            }
            ContainerKind::Footnote(label) => format!("Footnote {label}: "),
            _ => continue,
        };
    }
    let lead = note.lead(index).unwrap_or_default();
    (before + &lead.before, lead.after)
}
