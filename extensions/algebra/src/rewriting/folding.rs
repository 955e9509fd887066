//! How single uses of rules become the steps that a teacher would write.

use std::ops::Range;

use radicand_model::{Class, Expr, Kind, Meaning, Span};

use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Level, Rewrite, Routine};
use crate::{Phrase, Step};

/// A step, with the use of a rule that it begins with.
type Led<'a> = (&'a Rewrite, Step);

/// Arithmetic joins the step that called for it, and a run of routine steps becomes one. In
/// calculus, so does a run of algebra.
pub(crate) fn folded(start: &Term, steps: Vec<Led>, work: &Work) -> Vec<Step> {
    let is_calculus = start.any(&|part| matches!(part.op(), Op::Derivative { .. } | Op::Integral));
    let is_beyond_fractions =
        |part: &Term| !matches!(part.op(), Op::Number(_) | Op::Sum | Op::Product | Op::Quotient);
    let is_arithmetic = !start.any(&is_beyond_fractions)
        || steps.iter().all(|(rewrite, _)| rewrite.level == Level::Arithmetic);
    let joins = |first: &Rewrite, next: &Rewrite| match first.absorbs {
        _ if is_arithmetic => false,
        _ if is_calculus => first.level.max(next.level) < Level::Method,
        // Among numbers alone, the arithmetic that follows is the exercise and not a by-product.
        Some(Level::Arithmetic) if start.is_constant() => {
            first.level.max(next.level) == Level::Arithmetic
        }
        absorbs => Some(next.level) <= absorbs,
    };
    let title = |first: &Rewrite| match first.level {
        Level::Method => None,
        _ if is_calculus => Some(("Simplify", "Tidy up with the laws of algebra.")),
        Level::Arithmetic => Some(("Do the arithmetic", "Work out the numbers.")),
        _ => None,
    };
    let start = work.write(start);
    let steps = joined(&start, steps, joins, |group| title(group[0].0));
    let is_routine = |first: &Rewrite, next: &Rewrite| {
        let is_repeated = first.name == next.name
            && first.level < Level::Method
            && first.mentions == next.mentions;
        is_repeated && !is_arithmetic || routine(first).is_some() && routine(first) == routine(next)
    };
    let routine_title = |group: &[Led]| {
        let first = &group[0].1;
        let is_one_rule = group.iter().all(|(_, step)| step.reason == first.reason);
        Some(match routine(group[0].0).filter(|_| !is_one_rule)? {
            Routine::Isolating => (
                "Solve each part",
                "Do the same to both sides of each, until the unknown stands alone.",
            ),
            Routine::LookingUp => ("Integrate each term", "Each is in the table of integrals."),
        })
    };
    joined(&start, steps, is_routine, routine_title).into_iter().map(|(_, step)| step).collect()
}

fn routine(rewrite: &Rewrite) -> Option<Routine> {
    let has_parts = matches!(rewrite.term.op(), Op::Logic(_));
    rewrite.routine.filter(|&routine| routine != Routine::Isolating || has_parts)
}

/// Makes one step of each run that `joins` its first, under `title` or else the first's own name.
fn joined<'a>(
    start: &Expr,
    steps: Vec<Led<'a>>,
    joins: impl Fn(&Rewrite, &Rewrite) -> bool,
    title: impl Fn(&[Led]) -> Option<(&'static str, &'static str)>,
) -> Vec<Led<'a>> {
    let mut groups: Vec<Vec<Led>> = Vec::new();
    for step in steps {
        match groups.last_mut().filter(|group| joins(group[0].0, step.0) && step.1.relation == '=')
        {
            Some(group) => group.push(step),
            None => groups.push(vec![step]),
        }
    }
    let mut before = start.clone();
    let join = |mut group: Vec<Led<'a>>| {
        let result = group[group.len() - 1].1.result.clone();
        let before = std::mem::replace(&mut before, result.clone());
        if group.len() == 1 {
            return group.remove(0);
        }
        let (lead, first) = &group[0];
        let (rule, reason) = title(&group).map_or_else(
            || (first.rule.clone(), first.reason.clone()),
            |(rule, reason)| (rule.into(), vec![Phrase::Words(reason.into())]),
        );
        let step = Step {
            rule,
            reason,
            changed: difference(&before, &result),
            result,
            relation: '=',
            conditions: group.iter().flat_map(|(_, step)| step.conditions.clone()).collect(),
            substeps: group.iter().flat_map(|(_, step)| step.smallest()).cloned().collect(),
        };
        (*lead, step)
    };
    groups.into_iter().map(join).collect()
}

/// The smallest subexpression of `after` outside which it is the same as `before`.
pub(crate) fn difference(before: &Expr, after: &Expr) -> Span {
    let (mut old, mut new) = (before, after);
    let mut slot = Vec::new();
    loop {
        let (a, b): (Vec<_>, Vec<_>) = (old.tokens().collect(), new.tokens().collect());
        let start = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
        let from_end = a[start..].iter().rev().zip(b[start..].iter().rev());
        let shared = from_end.take_while(|(a, b)| a == b).count();
        if let ([x], [y]) = (&a[start..a.len() - shared], &b[start..b.len() - shared])
            && x.kind() == y.kind()
            && x.children().len() == y.children().len()
            && let [child] = y.slots().filter(|&i| x.child(i) != y.child(i)).collect::<Vec<_>>()[..]
        {
            slot.push(radicand_model::Step { token: start, child });
            (old, new) = (x.child(child), y.child(child));
            continue;
        }
        // Where something only went away, its whole row is marked.
        let range = Some(start..b.len() - shared).filter(|range| !range.is_empty());
        let span = Span { slot, range: whole_terms(&b, range.unwrap_or(0..b.len())) };
        let snapped = after.snap(&span).unwrap_or(span);
        // A function's name or a sign alone is no subexpression.
        let is_fragment =
            after.at(&snapped).is_none_or(|part| matches!(part.meaning(), Meaning::Opaque(_)));
        return after.grow(&snapped).filter(|_| is_fragment).unwrap_or(snapped);
    }
}

/// `range` of a row, widened to the terms that it touches.
fn whole_terms(row: &[&Expr], range: Range<usize>) -> Range<usize> {
    let parts = |at: &usize| match row[*at].kind() {
        Kind::Symbol(symbol) if symbol.class == Class::Relation => true,
        Kind::Text(_) => true,
        _ => matches!(row[*at].character(), Some('+' | '−' | ',')),
    };
    if range.is_empty() {
        return range;
    }
    let start = match parts(&range.start) {
        true => range.start,
        false => (0..range.start).rfind(parts).map_or(0, |at| at + 1),
    };
    start..(range.end..row.len()).find(parts).unwrap_or(row.len())
}
