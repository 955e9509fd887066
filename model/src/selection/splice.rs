use std::ops::Range;

use crate::{Expr, Span, Step, flatten, group};

/// A row wider than this can only come from sharing, and is not unfolded for editing.
const MAX_ROW: usize = 1 << 24;

impl Expr {
    /// This formula with the tokens in `span` exchanged for `tokens`, as typing does it: with no
    /// brackets added. Everything off the way to the change is shared. None if `span` is not in it.
    pub fn splice(&self, span: &Span, tokens: &[Expr]) -> Option<Expr> {
        self.slot_holding(span)?;
        self.map_slot(&span.slot, &|slot| splice_row(slot, span.range.clone(), tokens))
    }

    /// This formula with `content` in the slot at `path`.
    pub fn with_slot(&self, path: &[Step], content: Expr) -> Option<Expr> {
        self.map_slot(path, &|_| Some(content.clone()))
    }

    fn map_slot(&self, path: &[Step], change: &dyn Fn(&Expr) -> Option<Expr>) -> Option<Expr> {
        let Some((step, rest)) = path.split_first() else { return change(self) };
        let token = self.token(step.token)?;
        let content = token.children().get(step.child)?.map_slot(rest, change)?;
        // A token's content can change how its row reads: `d/dx` is an operator and `d/x` is not.
        splice_row(self, step.token..step.token + 1, &[token.with_child(step.child, content)])
    }
}

pub(super) fn splice_row(slot: &Expr, range: Range<usize>, tokens: &[Expr]) -> Option<Expr> {
    if slot.width() > MAX_ROW || tokens.iter().any(|token| token.width() > MAX_ROW) {
        return None;
    }
    let mut row = flatten(slot);
    row.splice(range, tokens.iter().cloned());
    Some(share(slot, group(&row)))
}

/// `new`, made of `old`'s nodes wherever the two agree at the start and the end.
fn share(old: &Expr, new: Expr) -> Expr {
    if *old == new {
        return old.clone();
    }
    if !old.kind().is_phrase() || old.kind() != new.kind() {
        return new;
    }
    let (before, mut after) = (old.children().to_vec(), new.children().to_vec());
    let prefix = before.iter().zip(&after).take_while(|(a, b)| a == b).count();
    let suffix = before[prefix..]
        .iter()
        .rev()
        .zip(after[prefix..].iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    let replaced = prefix..before.len() - suffix;
    after.truncate(after.len() - suffix);
    after.drain(..prefix);
    if let ([only], [changed]) = (&before[replaced.clone()], &mut after[..]) {
        *changed = share(only, changed.clone());
    }
    old.with_children(old.children().spliced(replaced, after))
}
