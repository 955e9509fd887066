//! Inequalities. Linear ones go by the rules for both sides; others by a sign chart.

use radicand_model::Connective;

use super::{equations, everything, holds_limits, nothing, relations, tiers, truth, value_in};
use crate::derivation::Derivation;
use crate::domain;
use crate::number::{Rational, whole};
use crate::numeric::{Point, TEST_BITS};
use crate::poly::Atoms;
use crate::rewrite::Rewrite;
use crate::term::{Op, Term};
use crate::work::Work;

pub(super) fn solve(derivation: &mut Derivation, x: &Term, work: &Work) -> Option<()> {
    let problem = derivation.term.clone();
    let is_everywhere_defined =
        domain::limits(&problem, work)?.iter().all(|limit| !limit.depends_on(x));
    let is_bent = |part: &Term| match part.op() {
        Op::Power => part.arg(0).depends_on(x),
        Op::Product => part.args().iter().filter(|factor| factor.depends_on(x)).count() > 1,
        _ => false,
    };
    let has_letters = problem.variables().len() > 1;
    let is_straight =
        |side: &Term| Atoms::coefficients(side, x, work).is_some_and(|all| all.len() <= 2);
    let is_linear =
        problem.as_relation().is_some_and(|(left, _, right)| is_straight(&(left - right)));
    if is_everywhere_defined && (is_linear || has_letters || !problem.any(&is_bent)) {
        let mut by_rules = derivation.clone();
        by_rules.run(&tiers(true), work)?;
        if relations(&by_rules.term).iter().all(|relation| value_in(relation, x).is_some()) {
            *derivation = by_rules;
            if matches!(derivation.term.op(), Op::Logic(_)) && !has_letters {
                let (_, joined) = chart(&derivation.term, x, work)?;
                derivation.take(Rewrite::new(
                    "Combine the intervals",
                    "Mark each part on the number line.",
                    joined,
                ));
            }
            return Some(());
        }
    }
    if has_letters {
        return work
            .unsupported("no method is known for this inequality while other letters are free");
    }
    let (points, solution) = chart(&problem, x, work)?;
    derivation.take(match points.is_empty() {
        true => Rewrite::new("Make a sign chart", "The sides are never equal, so one test value decides.", solution),
        false => {
            let reason = "The answer can change only at {}. Test each of these, and a value between each two.";
            Rewrite::new("Make a sign chart", reason, solution).mentioning([&Term::new(Op::List, points)])
        }
    });
    Some(())
}

/// Where two sides are equal or a side's domain ends, each with a number very near it, in order.
fn critical_points(statement: &Term, x: &Term, work: &Work) -> Option<Vec<(Term, Rational)>> {
    let jumps = |part: &Term| match part.op() {
        Op::Call(name) => {
            matches!(name.as_str(), "floor" | "ceil" | "sign" | "factorial")
                || work.named_kind(part).is_some()
        }
        op => {
            matches!(op, Op::Cases | Op::Opaque(_) | Op::Apply(_))
                || part
                    .as_power()
                    .is_some_and(|(base, e)| !e.is_number() && !base.signs(work).is_positive())
        }
    };
    if statement.any(&|part| jumps(part) && !part.is_constant()) {
        return work.unsupported("no method is known for this inequality");
    }
    let mut points = Vec::new();
    for relation in relations(statement).iter().chain(&domain::limits(statement, work)?) {
        for pair in
            relation.args().windows(2).filter(|pair| pair.iter().any(|side| side.depends_on(x)))
        {
            let mut border =
                Derivation::new(Term::equation(pair[0].clone(), pair[1].clone()), false);
            for root in equations(&mut border, x, false, work)?.unwrap_or_default() {
                let [lower, upper] = Point::new(TEST_BITS, work).real(&root)?.ends();
                if !points.iter().any(|(known, _)| crate::equality::is_zero(&(known - &root), work))
                {
                    points.push((root, (lower + upper) / whole(2)));
                }
            }
        }
    }
    work.take_requirements();
    points.sort_by(|a, b| a.1.cmp(&b.1));
    Some(points)
}

/// The critical points, and the solution as intervals.
fn chart(statement: &Term, x: &Term, work: &Work) -> Option<(Vec<Term>, Term)> {
    let points = critical_points(statement, x, work)?;
    let holds_at = |value: &Term| {
        let satisfies = |part: &Term| match holds_limits(part, &[(x.clone(), value.clone())], work)
        {
            true => truth(&part.at(x, value, work)?, work),
            false => Some(false),
        };
        match statement.op() {
            Op::Logic(Connective::Or) => {
                statement.args().iter().try_fold(false, |any, part| Some(any || satisfies(part)?))
            }
            _ => satisfies(statement),
        }
    };
    // Places alternate: the gap before the first point, that point, the next gap, and so on.
    let near = |index: usize| points.get(index).map(|point| &point.1);
    let sample = |place: usize| match (
        place % 2,
        (place / 2).checked_sub(1).and_then(near),
        near(place / 2),
    ) {
        (1, ..) => points[place / 2].0.clone(),
        (_, Some(before), Some(after)) => Term::number((before + after) / whole(2)),
        (_, Some(before), None) => Term::number(before.ceil() + whole(1)),
        (_, None, after) => Term::number(after.map_or(whole(0), |after| after.floor() - whole(1))),
    };
    let last = 2 * points.len();
    let Some(holds) = (0..=last).map(|place| holds_at(&sample(place))).collect::<Option<Vec<_>>>()
    else {
        return work.unsupported("the sign of this expression could not be decided");
    };
    let places: Vec<_> = (0..=last).filter(|&place| holds[place]).collect();
    let interval = |run: &[usize]| {
        let (start, end) = (run[0], run[run.len() - 1]);
        let sign = |place: usize| if place % 2 == 1 { '≤' } else { '<' };
        let lower = (start > 0).then(|| points[(start - 1) / 2].0.clone());
        match (lower, (end < last).then(|| points[end / 2].0.clone())) {
            (None, None) => everything(x),
            (Some(point), _) if start == end && start % 2 == 1 => Term::equation(x.clone(), point),
            (None, Some(upper)) => Term::relation(x.clone(), sign(end), upper),
            (Some(lower), None) => {
                Term::relation(x.clone(), crate::rules::equation::reversed(sign(start)), lower)
            }
            (Some(lower), Some(upper)) => {
                Term::new(Op::Relation(vec![sign(start), sign(end)]), vec![lower, x.clone(), upper])
            }
        }
    };
    let solution = match holds[..] {
        [true, false, true] => Term::relation(x.clone(), '≠', points[0].0.clone()),
        _ if places.is_empty() => nothing(x),
        _ => {
            Term::logic(Connective::Or, places.chunk_by(|a, b| a + 1 == *b).map(interval).collect())
        }
    };
    Some((points.into_iter().map(|point| point.0).collect(), solution))
}
