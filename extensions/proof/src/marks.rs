//! The ticks, crosses and question marks beside steps.

use std::ops::Range;
use std::sync::{PoisonError, RwLock};

use radicand_icons::note::{Note, Position};
use radicand_icons::page::{Decoration, DecorationKind};
use radicand_model::{Expr, Registry};
use rustc_hash::FxHashMap;

use crate::{NAME, Proofreader, Step, Verdict, is_marked};

/// Where a host that proofreads in the background posts what it finds. With one in the registry,
/// the page shows just what is posted, so no key waits for a verdict.
#[derive(Default)]
pub struct Board {
    /// By the identity of a formula's tree, which is kept alive. An edit makes a new tree, so marks
    /// never outlast the text that they were found for.
    marks: RwLock<FxHashMap<usize, (Expr, Vec<Decoration>)>>,
}

impl Board {
    /// Puts an empty board in `registry`.
    pub fn install(registry: &mut Registry) {
        registry.add(NAME, Board::default());
    }

    /// The one that was installed.
    pub fn of(registry: &Registry) -> Option<&Board> {
        registry.get(NAME)
    }

    /// Shows `steps` as all the steps in these blocks, and tells whether that changes anything.
    /// Posting all of a note takes down the marks of any other.
    pub fn post(&self, note: &Note, blocks: Range<usize>, steps: &[Step]) -> bool {
        let mut marks = self.marks.write().unwrap_or_else(PoisonError::into_inner);
        let before = marks.clone();
        if blocks == (0..note.block_count()) {
            marks.clear();
        } else {
            let icons = blocks
                .filter(|block| *block < note.block_count())
                .flat_map(|block| note.block(block).icons());
            icons
                .filter_map(|(.., icon)| icon.formula())
                .for_each(|it| _ = marks.remove(&it.expr().identity()));
        }
        for steps in steps.chunk_by(|a, b| a.at == b.at) {
            if let Some(expr) = note.formula(steps[0].at).map(|formula| formula.expr()) {
                marks.insert(
                    expr.identity(),
                    (expr.clone(), steps.iter().map(decoration).collect()),
                );
            }
        }
        *marks != before
    }
}

fn decoration(step: &Step) -> Decoration {
    let (kind, word) = match step.verdict {
        Verdict::Confirmed => (DecorationKind::Confirmed, "Confirmed"),
        Verdict::Wrong => (DecorationKind::Wrong, "Wrong"),
        Verdict::Undecided => (DecorationKind::Undecided, "Undecided"),
    };
    Decoration::new(step.part.clone(), kind, format!("{word}: {}", step.reason))
}

pub(crate) fn decorate(note: &Note, at: Position, registry: &Registry) -> Vec<Decoration> {
    let Some(formula) = note.formula(at) else { return Vec::new() };
    if let Some(board) = Board::of(registry) {
        let marks = board.marks.read().unwrap_or_else(PoisonError::into_inner);
        let posted = (!marks.is_empty()).then(|| marks.get(&formula.expr().identity())).flatten();
        return posted.map(|(_, marks)| marks.clone()).unwrap_or_default();
    }
    let proofreader = Proofreader::of(registry).filter(|_| is_marked(formula));
    proofreader
        .iter()
        .flat_map(|it| it.steps_at(note, at, registry))
        .map(|step| decoration(&step))
        .collect()
}
