//! Finds the two terms of a formula whose dimensions do not fit.

use radicand_icons::note::{Note, Position};
use radicand_model::{Expr, Kind, Registry, SlotPath, Span, Step, group};

use crate::calculation::Calculation;
use crate::context::Context;
use crate::notation::Reading;
use crate::unit::Dimension;

/// The most terms that are looked at.
const MAX_TERMS: usize = 200;

/// Where the two terms are that keep the formula at `at` from having a value.
pub(crate) fn places(note: &Note, at: Position, registry: &Registry) -> Vec<Span> {
    let terms = note
        .formula(at)
        .and_then(|formula| unlike_terms(formula.expr(), &Context::new(note, at, registry)));
    terms.into_iter().flatten().map(|(span, _)| span).collect()
}

/// The innermost two terms that are added or compared, but have unlike dimensions.
pub(crate) fn unlike_terms(formula: &Expr, context: &Context) -> Option<[(Span, Dimension); 2]> {
    let mut allowance = MAX_TERMS;
    let mut dimension = |term: &Expr| {
        allowance = allowance.checked_sub(1)?;
        Calculation::new(&context.valued(term, Reading::EXPECTED), None, &context.algebra)
            .ok()?
            .dimension()
    };
    search(formula, &mut SlotPath::new(), &mut dimension)
}

fn search(
    slot: &Expr,
    path: &mut SlotPath,
    dimension: &mut impl FnMut(&Expr) -> Option<Dimension>,
) -> Option<[(Span, Dimension); 2]> {
    let tokens: Vec<_> = slot.tokens().cloned().collect();
    for (index, token) in tokens
        .iter()
        .enumerate()
        .filter(|(_, it)| !matches!(it.kind(), Kind::Font(_) | Kind::Text(_)))
    {
        for child in token.slots() {
            path.push(Step { token: index, child });
            let found = search(token.child(child), path, dimension);
            path.pop();
            if found.is_some() {
                return found;
            }
        }
    }
    let is_one_of = |index: usize, signs: &str| {
        tokens[index].character().is_some_and(|sign| signs.contains(sign))
    };
    // The sign of `1.6e−19` and that of `3 ⋅ −2` part nothing.
    let parts_terms = |&index: &usize| {
        is_one_of(index, "+−<>≤≥") && !(index > 0 && is_one_of(index - 1, "eE⋅×/"))
            || is_one_of(index, "=≈≔,;")
    };
    let ends: Vec<_> = (0..tokens.len()).filter(parts_terms).chain([tokens.len()]).collect();
    let (mut start, mut first) = (0, None::<(Span, Dimension)>);
    for &end in ends.iter().filter(|_| ends.len() > 1) {
        if start > 0 && is_one_of(start - 1, "=≈≔,;") {
            first = None;
        }
        let span = Span { slot: path.clone(), range: start..end };
        let own = (start < end).then(|| dimension(&group(&tokens[start..end]))).flatten();
        match (&first, own) {
            (Some(first), Some(own)) if first.1 != own => {
                return Some([first.clone(), (span, own)]);
            }
            (None, Some(own)) => first = Some((span, own)),
            _ => {}
        }
        start = end + 1;
    }
    None
}
