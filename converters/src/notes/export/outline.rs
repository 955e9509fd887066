//! A note's flat blocks as the tree that markup languages nest.

use std::ops::Range;
use std::sync::Arc;

use radicand_icons::Scope;
use radicand_icons::note::{
    BlockKind, Container, ContainerKind, Division, Icon, Marker, Note, Text,
};
use radicand_model::Registry;
use smol_str::SmolStr;

use crate::notes::markdown::MAX_CONTAINERS;

pub(super) enum Node {
    Block(usize),
    Table(Range<usize>),
    Quote(Vec<Node>),
    Division(Arc<Division>, Vec<Node>),
    /// The first item's marker, and each item's task and content.
    List(Marker, Vec<(Option<bool>, Vec<Node>)>),
}

#[derive(Default)]
pub(super) struct Outline {
    pub nodes: Vec<Node>,
    pub footnotes: Vec<(SmolStr, Vec<Node>)>,
    open: Vec<(ContainerKind, Vec<Node>)>,
}

impl Outline {
    pub fn of(note: &Note) -> Outline {
        let (mut outline, mut above) = (Outline::default(), &[][..]);
        for (index, block) in note.blocks().enumerate() {
            let containers = &block.containers()[..block.containers().len().min(MAX_CONTAINERS)];
            let continued =
                Container::continued(std::mem::replace(&mut above, containers), containers);
            outline.close(continued);
            outline.open.extend(
                containers[continued..]
                    .iter()
                    .map(|container| (container.kind.clone(), Vec::new())),
            );
            let nodes = outline.innermost();
            match (block.kind(), nodes.last_mut()) {
                (BlockKind::TableRow { header: false, .. }, Some(Node::Table(rows))) => {
                    rows.end += 1
                }
                (BlockKind::TableRow { .. }, _) => nodes.push(Node::Table(index..index + 1)),
                _ => nodes.push(Node::Block(index)),
            }
        }
        outline.close(0);
        outline
    }

    fn innermost(&mut self) -> &mut Vec<Node> {
        self.open.last_mut().map_or(&mut self.nodes, |(_, nodes)| nodes)
    }

    fn close(&mut self, depth: usize) {
        while self.open.len() > depth
            && let Some((kind, inside)) = self.open.pop()
        {
            let nodes = self.innermost();
            match kind {
                ContainerKind::Item { marker, task } => match nodes.last_mut() {
                    Some(Node::List(first, items))
                        if std::mem::discriminant(first) == std::mem::discriminant(&marker) =>
                    {
                        items.push((task, inside));
                    }
                    _ => nodes.push(Node::List(marker, vec![(task, inside)])),
                },
                ContainerKind::Footnote(label) => self.footnotes.push((label, inside)),
                kind if let Some(division) = kind.division() => {
                    nodes.push(Node::Division(division, inside))
                }
                _ => nodes.push(Node::Quote(inside)),
            }
        }
    }
}

/// The words of a heading, with its formulas in plain characters.
pub(crate) fn heading_words(text: &Text, registry: &Registry) -> String {
    let scope = Scope::new(registry);
    let words = text.pieces().map(|piece| match piece.icon {
        None => piece.text.to_owned(),
        Some(Icon::Formula(formula)) => {
            scope.write("unicode", formula.expr()).unwrap_or_default().text
        }
        Some(Icon::Markup(markup)) => markup.shown.to_string(),
        Some(_) => String::new(),
    });
    words.collect::<String>().trim().into()
}

/// The value of the `title` line of the note's front matter.
pub(crate) fn front_matter_title(note: &Note) -> Option<&str> {
    let block = note.blocks().next().filter(|block| *block.kind() == BlockKind::FrontMatter)?;
    let title = block.text().as_str().lines().find_map(|line| line.strip_prefix("title:"))?.trim();
    let unquoted =
        ['"', '\''].into_iter().find_map(|quote| title.strip_prefix(quote)?.strip_suffix(quote));
    Some(unquoted.unwrap_or(title)).filter(|title| !title.is_empty())
}

/// What the note is called by its front matter or its first heading.
pub(crate) fn title(note: &Note, registry: &Registry) -> Option<String> {
    let heading = || note.blocks().find(|block| matches!(block.kind(), BlockKind::Heading(_)));
    front_matter_title(note)
        .map(Into::into)
        .or_else(|| Some(heading_words(heading()?.text(), registry)))
}
