//! The box tree as text.

use std::fmt;

use crate::Formula;
use crate::boxes::{BoxId, Content, Paint};

/// One line for each box that shows something: what it is, its origin, and its width, ascent and
/// descent.
impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let tree = &self.tree;
        let mut children: Vec<Vec<BoxId>> = vec![Vec::new(); tree.boxes.len()];
        (0..tree.root()).for_each(|id| children[tree[id].parent as usize].push(id));
        let mut pending = vec![(tree.root(), 0)];
        while let Some((id, depth)) = pending.pop() {
            let (node, inside) = (&tree[id], &mut children[id as usize]);
            if node.paint == Paint::Unseen || node.content == Content::Group && inside.is_empty() {
                continue;
            }
            let name = match node.content {
                Content::Glyph { character, .. } => {
                    character.map_or("part".into(), |shown| format!("'{shown}'"))
                }
                Content::Stroke { .. } => "stroke".into(),
                other => format!("{other:?}").to_lowercase(),
            };
            let [x, y, width, ascent, descent] =
                [node.origin.x, node.origin.y, node.width, node.ascent, node.descent]
                    .map(|value| (value * 10.0).round() / 10.0 + 0.0);
            writeln!(f, "{:depth$}{name} at {x},{y} size {width} {ascent} {descent}", "")?;
            inside.sort_by(|&a, &b| tree[b].origin.x.total_cmp(&tree[a].origin.x).then(b.cmp(&a)));
            pending.extend(inside.iter().map(|&child| (child, depth + 2)));
        }
        Ok(())
    }
}
