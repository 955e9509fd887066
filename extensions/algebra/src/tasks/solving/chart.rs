//! Inequalities. Linear ones go by the rules for both sides; others by a sign chart.
//!
//! - Make a sign chart (solve): `(x - 1)/(x + 2) <= 2` → `x <= -5 or x > -2`
//! - Combine the intervals (solve): `x + 1 > 0 and 2*x < 6` → `-1 < x < 3`

use radicand_model::Connective;

use super::{relations, tiers, value_in};
use crate::base::domain;
use crate::base::number::{Rational, whole};
use crate::base::numeric::{Point, TEST_BITS};
use crate::base::poly::Atoms;
use crate::base::statement::{everything, holds_limits, nothing, reversed, truth};
use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rewriting::derivation::Derivation;
use crate::rewriting::rewrite::Rewrite;
use crate::rules::equation::between;
use crate::tasks::strategy::{self, Radicals};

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
        let is_solved = |relation: &Term| {
            value_in(relation, x).is_some()
                || between(relation, x).is_some_and(|([_, middle, _], _)| middle == x)
        };
        if relations(&by_rules.term).iter().all(is_solved) {
            *derivation = by_rules;
            if derivation.term.as_relation().is_none() && !has_letters {
                let joined = chart(&derivation.term, x, work)?.solution;
                derivation.take(Rewrite::new(
                    "Combine the intervals",
                    "Mark each part on the number line.",
                    joined,
                ));
            }
            return Some(());
        }
    }
    if !has_letters {
        work.tentatively(|| against_zero(derivation, x, work));
    }
    by_intervals(derivation, x, work)
}

/// Compares a rational function with zero, in the factored form that shows where its sign changes.
fn against_zero(derivation: &mut Derivation, x: &Term, work: &Work) -> Option<()> {
    let problem = derivation.term.clone();
    let (left, sign, right) = problem.as_relation()?;
    let difference = left + right.opposite();
    let mut atoms = Atoms::led_by(x);
    let factored =
        Some(atoms.factored(&difference, work)?.to_term()).filter(|_| atoms.all().len() == 1)?;
    let compared = |side: Term| Term::relation(side, sign, Term::int(0));
    if !right.is_zero() {
        let tidied =
            strategy::rewritten(&difference, &strategy::basic(Radicals::Kept, true), work)?;
        domain::lost(&difference, &tidied, work).filter(Vec::is_empty)?;
        let step = Rewrite::new(
            "Move everything to one side",
            "Subtract {} from both sides.",
            compared(tidied),
        );
        derivation.take(step.mentioning([right]));
    }
    domain::lost(&difference, &factored, work).filter(Vec::is_empty)?;
    let reason = "The sign of a product or a fraction follows from those of its factors.";
    derivation.take(Rewrite::new("Factor the left side", reason, compared(factored)));
    Some(())
}

/// Solves by testing the points where the answer can change, and a value between each two.
pub(super) fn by_intervals(derivation: &mut Derivation, x: &Term, work: &Work) -> Option<()> {
    if derivation.term.variables().len() > 1 {
        return work.unsupported("no method is known for this while other letters are free");
    }
    let Chart { points, passed, failed, solution } = chart(&derivation.term, x, work)?;
    let mut reason = String::from(match points.is_empty() {
        true => "The answer is the same everywhere, so one test value decides.",
        false => "The answer can change only at {}, so test each stretch once.",
    });
    for (values, sentence) in [(&passed, " It holds at {}."), (&failed, " It fails at {}.")] {
        reason.push_str(if values.is_empty() { "" } else { sentence });
    }
    let lists = [points, passed, failed].into_iter().filter(|values| !values.is_empty());
    let lists: Vec<_> = lists.map(|values| Term::new(Op::List, values)).collect();
    derivation.take(Rewrite::new("Make a sign chart", &reason, solution).mentioning(&lists));
    Some(())
}

struct Chart {
    points: Vec<Term>,
    /// The test values at which the statement holds, and those at which it does not.
    passed: Vec<Term>,
    failed: Vec<Term>,
    solution: Term,
}

/// The isolated roots of `difference`, and the corners of its absolute values.
fn borders(difference: &Term, x: &Term, work: &Work) -> Option<Vec<Term>> {
    let tidied = crate::base::aside::simplified(difference, work)?;
    if let Some(bars) =
        tidied.parts(|part| part.argument_of("abs").is_some() && part.depends_on(x)).first()
    {
        let inner = bars.arg(0);
        let cases = [inner.clone(), tidied.with(bars, inner), tidied.with(bars, &-inner)];
        // A choice of signs that never occurs may well be undefined.
        let of_case =
            |case: &Term| match work.tentatively(|| crate::base::aside::simplified(case, work)) {
                Some(case) => borders(&case, x, work),
                None => work.spend(1).map(|()| Vec::new()),
            };
        return Some(cases.iter().map(of_case).collect::<Option<Vec<_>>>()?.concat());
    }
    if !tidied.depends_on(x) {
        return Some(Vec::new());
    }
    let mut border = Derivation::new(Term::equation(tidied, Term::int(0)), false);
    border.run(&tiers(true), work)?;
    if border.term == nothing(x) {
        return Some(Vec::new());
    }
    // False roots do no harm here: they only cut a stretch in two.
    let values = relations(&border.term)
        .into_iter()
        .map(|relation| value_in(&relation, x).filter(|_| border.term != everything(x)));
    values
        .collect::<Option<_>>()
        .or_else(|| work.unsupported("the points where the two sides are equal cannot be found"))
}

/// The simplest number that lies well between two others.
fn simplest_between(before: &Rational, after: &Rational) -> Rational {
    let (middle, margin) = ((before + after) / whole(2), (after - before) / whole(100));
    let near = |scale: &Rational| (&middle * scale).round() / scale;
    let scales = std::iter::successors(Some(whole(1)), |scale| Some(scale * whole(2)));
    let choices =
        [whole(0)].into_iter().chain(scales.take(TEST_BITS as usize).map(|scale| near(&scale)));
    choices
        .into_iter()
        .find(|value| before + &margin < *value && *value < after - &margin)
        .unwrap_or(middle.clone())
}

/// [`truth`] at a critical point, where sides that agree to some forty digits are equal.
fn truth_at_border(statement: &Term, work: &Work) -> Option<bool> {
    let Op::Relation(signs) = statement.op() else {
        let parts = statement
            .args()
            .iter()
            .map(|part| truth_at_border(part, work))
            .collect::<Option<Vec<_>>>()?;
        return Some(
            parts.contains(&true)
                && (*statement.op() == Op::Logic(Connective::Or) || !parts.contains(&false)),
        );
    };
    statement.args().windows(2).zip(signs).try_fold(true, |all, (pair, &sign)| {
        let holds =
            truth(&Term::relation(pair[0].clone(), sign, pair[1].clone()), work).or_else(|| {
                Point::new(TEST_BITS, work)
                    .real(&crate::base::aside::evaluated(&(&pair[0] - &pair[1]), work)?)?;
                Term::int(0).signs(work).decide(sign)
            });
        Some(all && holds?)
    })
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
            for root in borders(&(&pair[0] + pair[1].opposite()), x, work)? {
                let Some(value) = Point::new(TEST_BITS, work).value(&root) else {
                    return work.unsupported(
                        "the points where the two sides are equal cannot be put in order",
                    );
                };
                let Some([lower, upper]) = value.real().map(|ball| ball.ends()) else { continue };
                if !points
                    .iter()
                    .any(|(known, _)| crate::base::aside::is_zero(&(known - &root), work))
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

fn chart(statement: &Term, x: &Term, work: &Work) -> Option<Chart> {
    let points = critical_points(statement, x, work)?;
    let holds_at = |value: &Term| {
        let satisfies = |part: &Term| match holds_limits(part, &[(x.clone(), value.clone())], work)
        {
            true => truth_at_border(&part.at(x, value, work)?, work),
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
        (_, Some(before), Some(after)) => Term::number(simplest_between(before, after)),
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
            (Some(lower), None) => Term::relation(x.clone(), reversed(sign(start)), lower),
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
    let tested = |wanted: bool| {
        (0..=last).step_by(2).filter(|&place| holds[place] == wanted).map(sample).collect()
    };
    let (passed, failed) = (tested(true), tested(false));
    Some(Chart {
        points: points.into_iter().map(|point| point.0).collect(),
        passed,
        failed,
        solution,
    })
}
