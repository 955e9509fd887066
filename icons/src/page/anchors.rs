//! The places in a note that links can lead to.

use std::collections::HashMap;

use crate::note::{BlockKind, ContainerKind, Note};

/// The block that each `#fragment` leads to, without the `#`: headings by their usual slugs, and
/// footnotes as `fn:label`. For an equation's label, see [`Note::label_position`].
pub fn anchors(note: &Note) -> HashMap<String, usize> {
    let mut anchors = HashMap::new();
    let mut repeats = HashMap::<String, usize>::new();
    for (index, block) in note.blocks().enumerate() {
        if let BlockKind::Heading(_) = block.kind() {
            let slug = slug(block.text().as_str());
            let count = repeats.entry(slug.clone()).or_default();
            anchors
                .entry(if *count == 0 { slug } else { format!("{slug}-{count}") })
                .or_insert(index);
            *count += 1;
        }
        for container in block.containers() {
            if let ContainerKind::Footnote(label) = &container.kind {
                anchors.entry(footnote(label)).or_insert(index);
            }
        }
    }
    anchors
}

pub(super) fn footnote(label: &str) -> String {
    format!("fn:{label}")
}

fn slug(heading: &str) -> String {
    let kept =
        heading.trim().chars().filter(|&c| c.is_alphanumeric() || matches!(c, ' ' | '-' | '_'));
    kept.flat_map(char::to_lowercase).map(|c| if c == ' ' { '-' } else { c }).collect()
}
