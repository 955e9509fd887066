//! Sums and products with dots in them, such as `x₁ + … + xₙ`.

use super::{DOTS, Obstacle, Read};
use crate::term::{Binder, Op, Term};

/// A sum or a product of `terms`, with any dots among them written out as a big operator.
pub(super) fn joined(op: Op, mut terms: Vec<Term>) -> Read {
    let is_dots = |term: &Term| {
        matches!(term.op, Op::Mark(DOTS))
            || matches!(term.op, Op::Negate) && matches!(term.args[0].op, Op::Mark(DOTS))
    };
    if terms.len() > 1
        && let Some(dots) = terms.iter().position(is_dots)
    {
        let binder = if matches!(op, Op::Sum) { Binder::Sum } else { Binder::Product };
        let found = terms.get(dots + 1).and_then(|last| series(&terms[..dots], last, binder));
        let (shown, series) =
            found.ok_or(Obstacle("it is unclear what the dots stand for".into()))?;
        terms.splice(dots - shown..dots + 2, [series]);
        return joined(op, terms);
    }
    Ok(Term::joined(op, terms))
}

/// The vector whose entries have dots among them, as `(a₁, …, aₙ)` has.
pub(super) fn column(entries: &[Term]) -> Option<Term> {
    let [first, .., dots, last] = entries else { return None };
    let (_, column) = series(std::slice::from_ref(first), last, Binder::Column)
        .filter(|_| matches!(dots.op, Op::Mark(DOTS)))?;
    let at =
        |place: usize| column.args[0].substituted(&column.args[1], &Term::of(place as f64 + 1.0));
    entries[..entries.len() - 2]
        .iter()
        .enumerate()
        .all(|(place, entry)| *entry == at(place))
        .then(|| column.clone())
}

/// The series that runs from the last few terms `before` the dots to `last`, and how many of those
/// it stands for.
fn series(before: &[Term], last: &Term, binder: Binder) -> Option<(usize, Term)> {
    let index = Term::fresh(2);
    let mut limits = None;
    let general = generalised(before.last()?, last, &index, false, &mut limits)?;
    let (first, last) = limits?;
    let start = first.number().unwrap_or(f64::NAN);
    let at = |offset: f64| general.substituted(&index, &Term::of(start + offset));
    let earlier = before.iter().rev().nth(1);
    // `1 + 3 + … + n` has a step that is not one, and `1 + 2 + 4 + … + n` has none at all.
    if general == index
        && (before.len() < 2
            || earlier != Some(&at(-1.0))
            || before.len() > 2 && before[before.len() - 3] != at(-2.0))
    {
        return None;
    }
    let skips = earlier.is_some_and(|it| *it == at(-2.0) || *it == at(1.0));
    (!skips).then(|| (1, general.bind(binder, &index, &[first, last])))
}

/// The term that gives both `a` and `b` for two values of `index`, which `limits` receives.
fn generalised(
    a: &Term,
    b: &Term,
    index: &Term,
    is_index: bool,
    limits: &mut Option<(Term, Term)>,
) -> Option<Term> {
    if a == b {
        return Some(a.clone());
    } else if a.number().is_some()
        || is_index && a.op.code() != b.op.code()
        || is_index && matches!(a.op, Op::Sum)
    {
        let (first, last) = limits.get_or_insert_with(|| (a.clone(), b.clone()));
        return (first == a && last == b).then(|| index.clone());
    } else if a.op.code() != b.op.code() || a.args.len() != b.args.len() {
        return None;
    }
    let (indices, pairs) = (a.parts().0.len(), a.args.iter().zip(&b.args).enumerate());
    let args = pairs.map(|(at, (a, b))| generalised(a, b, index, at < indices, limits));
    Some(a.with_args(args.collect::<Option<_>>()?))
}
