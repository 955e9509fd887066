//! Places in an expression, counted in tokens, and the edits made at them.

mod find;
mod pattern;
mod replace;
mod snap;
mod splice;

use std::ops::Range;

pub use pattern::Fit;

use crate::Expr;

/// One move down: from a slot into a child of one of its tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step {
    /// The token's index in the slot.
    pub token: usize,
    /// The child's index in the token.
    pub child: usize,
}

/// The way from a whole formula to one of its slots. The empty path is the formula itself.
pub type SlotPath = Vec<Step>;

/// A place between two tokens.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Caret {
    /// The slot that it is in.
    pub slot: SlotPath,
    /// How many tokens of the slot stand before it.
    pub index: usize,
}

/// Neighbouring tokens of one slot.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The slot that they are in.
    pub slot: SlotPath,
    /// Their indices.
    pub range: Range<usize>,
}

impl Span {
    /// All of a formula.
    pub fn whole(formula: &Expr) -> Span {
        Span { slot: SlotPath::new(), range: 0..formula.width() }
    }

    /// The shortest span that reaches from one caret to the other.
    pub fn between(a: &Caret, b: &Caret) -> Span {
        let shared = a.slot.iter().zip(&b.slot).take_while(|(a, b)| a == b).count();
        let cover = |caret: &Caret| match caret.slot.get(shared) {
            Some(step) => step.token..step.token + 1,
            None => caret.index..caret.index,
        };
        let (x, y) = (cover(a), cover(b));
        Span { slot: a.slot[..shared].to_vec(), range: x.start.min(y.start)..x.end.max(y.end) }
    }

    /// The caret before the first token.
    pub fn start(&self) -> Caret {
        Caret { slot: self.slot.clone(), index: self.range.start }
    }

    /// The caret after the last token.
    pub fn end(&self) -> Caret {
        Caret { slot: self.slot.clone(), index: self.range.end }
    }

    /// The token that this span's slot belongs to, unless the slot is the whole formula.
    pub fn container(&self) -> Option<Span> {
        let (step, outer) = self.slot.split_last()?;
        Some(Span { slot: outer.to_vec(), range: step.token..step.token + 1 })
    }

    /// Whether all of `other` lies in this span, at any depth.
    pub fn contains(&self, other: &Span) -> bool {
        other.slot.starts_with(&self.slot)
            && match other.slot.get(self.slot.len()) {
                Some(step) => self.range.contains(&step.token),
                None => self.range.start <= other.range.start && other.range.end <= self.range.end,
            }
    }
}

impl From<Caret> for Span {
    fn from(caret: Caret) -> Span {
        Span { slot: caret.slot, range: caret.index..caret.index }
    }
}

impl Expr {
    /// The content of the slot at `path`.
    pub fn slot(&self, path: &[Step]) -> Option<&Expr> {
        path.iter().try_fold(self, |slot, step| slot.token(step.token)?.children().get(step.child))
    }

    /// The tokens in `span` as one expression.
    pub fn at(&self, span: &Span) -> Option<Expr> {
        let slot = self.slot_holding(span)?;
        if span.range.len() == slot.width() {
            return Some(slot.clone());
        }
        Some(crate::group(
            &slot
                .tokens()
                .skip(span.range.start)
                .take(span.range.len())
                .cloned()
                .collect::<Vec<_>>(),
        ))
    }

    fn slot_holding(&self, span: &Span) -> Option<&Expr> {
        self.slot(&span.slot)
            .filter(|slot| span.range.start <= span.range.end && span.range.end <= slot.width())
    }
}
