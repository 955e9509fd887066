//! The places in a note that links can lead to.

use std::collections::HashMap;

use crate::note::{Block, BlockKind, ContainerKind, Note};

/// The block that each `#fragment` leads to, without the `#`: headings by their usual slugs,
/// footnotes as `fn:label`, and whatever has a [label](Note::label).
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
    for label in note.labels() {
        anchors.entry(label.name.into()).or_insert(label.at.block);
    }
    anchors
}

impl Note {
    /// The block that `fragment` leads to: one of the [`anchors`], or a heading by its words, as in
    /// Obsidian's `Chapter#Section`.
    pub fn find_anchor(&self, fragment: &str) -> Option<usize> {
        let letters = |words: &str| slug(words).replace('-', "");
        let wanted = letters(fragment.rsplit('#').next()?);
        let is_wanted = |block: &Block| {
            let written = || block.source().and_then(|it| it.file.get(it.content.first()?.clone()));
            matches!(block.kind(), BlockKind::Heading(_))
                && (letters(&block.text().words()) == wanted
                    || written().is_some_and(|it| letters(it) == wanted))
        };
        let by_words = || self.blocks().position(is_wanted).filter(|_| !fragment.starts_with('^'));
        anchors(self).get(fragment).copied().or_else(by_words)
    }
}

pub(super) fn footnote(label: &str) -> String {
    format!("fn:{label}")
}

fn slug(heading: &str) -> String {
    let kept =
        heading.trim().chars().filter(|&c| c.is_alphanumeric() || matches!(c, ' ' | '-' | '_'));
    kept.flat_map(char::to_lowercase).map(|c| if c == ' ' { '-' } else { c }).collect()
}
