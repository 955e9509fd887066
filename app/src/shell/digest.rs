//! What the outline and the status line tell of a note.

use radicand_icons::Scope;
use radicand_icons::note::{BlockKind, Icon, Note, Text};
use radicand_model::Registry;

/// Formulas larger than this stand in a heading as an ellipsis.
const MAX_HEADING_FORMULA: u64 = 100;

pub(super) struct Heading {
    pub block: usize,
    pub level: u8,
    pub text: String,
}

#[derive(Default)]
pub(super) struct Digest {
    of: Option<Note>,
    pub headings: Vec<Heading>,
    pub words: usize,
}

impl Digest {
    pub fn new(note: &Note, registry: &Registry) -> Digest {
        let mut digest = Digest { of: Some(note.clone()), ..Digest::default() };
        for (index, block) in note.blocks().enumerate() {
            match *block.kind() {
                BlockKind::Heading(level) => {
                    let text = plain(block.text(), registry);
                    digest.headings.push(Heading { block: index, level, text });
                }
                ref kind if kind.is_verbatim() => continue,
                _ => {}
            }
            let words =
                block.cells().iter().map(|cell| cell.as_str().split_ascii_whitespace().count());
            digest.words += words.sum::<usize>();
        }
        digest
    }

    pub fn is_of(&self, note: &Note) -> bool {
        self.of.as_ref().is_some_and(|of| of.is_same(note))
    }
}

fn plain(text: &Text, registry: &Registry) -> String {
    let mut plain = String::new();
    for piece in text.pieces() {
        match piece.icon.map(Icon::formula) {
            None => plain.push_str(piece.text),
            Some(Some(formula)) => {
                let small = Some(formula.expr()).filter(|expr| expr.size() <= MAX_HEADING_FORMULA);
                let written =
                    small.and_then(|expr| Scope::new(registry).write("unicode", expr).ok());
                plain.push_str(written.as_ref().map_or("…", |writing| &writing.text));
            }
            Some(None) => {}
        }
    }
    plain.replace('\n', " ")
}
