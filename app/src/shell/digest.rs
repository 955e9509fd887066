//! What the outline and the status line tell of a note.

use radicand_icons::Scope;
use radicand_icons::note::{Block, BlockKind, Icon, Note, Text};
use radicand_model::Registry;

/// Formulas larger than this stand in a heading as an ellipsis.
const MAX_HEADING_FORMULA: u64 = 100;

#[derive(Debug, PartialEq)]
pub(super) struct Heading {
    pub block: usize,
    pub level: u8,
    pub text: String,
}

/// A note's headings and its number of words.
#[derive(Default)]
pub(super) struct Digest {
    of: Option<Note>,
    pub headings: Vec<Heading>,
    pub words: usize,
}

impl Digest {
    /// Catches up with `note`, reading only the blocks that have changed.
    pub fn update(&mut self, note: &Note, registry: &Registry) {
        let (old, new) = match self.of.replace(note.clone()) {
            Some(earlier) => {
                let (old, new) = note.changes_since(&earlier);
                self.words -= old.clone().map(|index| words(earlier.block(index))).sum::<usize>();
                (old, new)
            }
            None => (0..0, 0..note.block_count()),
        };
        self.words += new.clone().map(|index| words(note.block(index))).sum::<usize>();

        let [start, end] = [old.start, old.end]
            .map(|block| self.headings.partition_point(|heading| heading.block < block));
        if old.end != new.end {
            for later in &mut self.headings[end..] {
                later.block = later.block - old.end + new.end;
            }
        }
        let heading = |block| match *note.block(block).kind() {
            BlockKind::Heading(level) => {
                Some(Heading { block, level, text: plain(note.block(block).text(), registry) })
            }
            _ => None,
        };
        self.headings.splice(start..end, new.filter_map(heading));
    }
}

fn words(block: &Block) -> usize {
    let count = |cell: &Text| cell.as_str().split_ascii_whitespace().count();
    if block.kind().is_verbatim() { 0 } else { block.cells().iter().map(count).sum() }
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
