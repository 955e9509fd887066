//! From points to tokens, and from spans to rectangles.

use radicand_model::Span;

use crate::boxes::{BoxId, Content, Node, Paint, TokenSet};
use crate::{Formula, Point, Rect};

impl Formula {
    /// The smallest token at `point`. An ellipsis counts as all the tokens that it hides.
    pub fn token_at(&self, point: Point) -> Option<Span> {
        let tokens =
            self.tree.boxes.iter().filter(|node| (node.token as usize) < self.tree.tokens.len());
        let hit = tokens.filter(|node| node.paint != Paint::Unseen && target(node).contains(point));
        // Marks may overlap, as an accent and its letter do, and then the nearest wins.
        let distance = |node: &&Node| node.rect().center().distance(point);
        let leaf = hit
            .clone()
            .filter(|node| node.is_leaf())
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        self.tree.span(leaf.or_else(|| hit.clone().next())?.token)
    }

    /// What the three dots at `point` hide. To show it, add it to the options' `opened` spans, or
    /// take it out of the `folded` ones.
    pub fn ellipsis_at(&self, point: Point) -> Option<Span> {
        let is_hit =
            |node: &&Node| node.content == Content::Ellipsis && target(node).contains(point);
        self.tree.span(self.tree.boxes.iter().find(is_hit)?.token)
    }

    /// The address of the link at `point`, or `#label` for a reference.
    pub fn link_at(&self, point: Point) -> Option<&str> {
        self.links().find(|(rect, _)| rect.contains(point)).map(|(_, target)| target)
    }

    pub(super) fn links(&self) -> impl Iterator<Item = (Rect, &str)> {
        self.tree.links.iter().flat_map(|(token, target)| {
            let rects = self.rects(&self.tree.within(|id, _| id == *token));
            rects.into_iter().map(move |rect| (rect, target.as_str()))
        })
    }

    /// One rectangle for each line that shows any of `span`. What is hidden gives its ellipsis.
    pub fn span_rects(&self, span: &Span) -> Vec<Rect> {
        let mut span = span.clone();
        while !span.range.is_empty() {
            let rects = self.rects(&self.tree.within_span(&span));
            match span.container() {
                Some(container) if rects.is_empty() => span = container,
                _ => return rects,
            }
        }
        Vec::new()
    }

    fn rects(&self, chosen: &TokenSet) -> Vec<Rect> {
        let tree = &self.tree;
        let mut lines: Vec<(BoxId, Rect)> = Vec::new();
        for (id, node) in (0..tree.root()).zip(&tree.boxes) {
            if chosen.contains(node.token) && !chosen.contains(tree[node.parent].token) {
                let (line, em) = (
                    tree.line_of(id),
                    tree.slots[tree.tokens[node.token as usize].slot as usize].em,
                );
                let is_on_line = node.origin.y == tree[line].origin.y;
                let band = Rect::sized(node.origin.x, node.origin.y - 0.72 * em, 0.0, 0.94 * em);
                lines.push((line, if is_on_line { node.rect().union(band) } else { node.rect() }));
            }
        }
        lines.sort_by_key(|(line, _)| *line);
        // The pieces of an inline formula are lines of their own, even where they share one.
        let is_one_line = |a: &(BoxId, Rect), b: &(BoxId, Rect)| {
            let (first, second) = (&tree[a.0], &tree[b.0]);
            a.0 == b.0
                || first.parent == tree.root()
                    && second.parent == tree.root()
                    && first.origin.y == second.origin.y
        };
        lines
            .chunk_by(is_one_line)
            .filter_map(|line| line.iter().map(|part| part.1).reduce(Rect::union))
            .collect()
    }
}

/// Where a box can be pointed at. A dot or a minus sign is taken to be as tall as a small letter.
fn target(node: &Node) -> Rect {
    let rect = node.rect();
    match node.content {
        Content::Glyph { size, .. } => {
            rect.inflate(0.0, ((0.7 * size - rect.height()) / 2.0).max(0.0))
        }
        Content::Ellipsis => rect.inflate(0.0, rect.height() / 4.0),
        _ => rect,
    }
}
