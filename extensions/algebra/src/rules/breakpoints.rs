//! The places where a condition on one variable may turn, and what holds between them.

use radicand_model::Constant;

use super::growth::infinite_side;
use super::zeros::{is_real, roots};
use crate::base::aside::simplified;
use crate::base::numeric::{Point, TEST_BITS};
use crate::base::poly::Atoms;
use crate::base::statement::truth;
use crate::base::term::{Op, Term};
use crate::base::work::Work;

/// The most places at which a periodic function or a staircase is cut.
const MAX_CUTS: i64 = 64;

/// What changes its sign where a part of `statement` turns from true to false.
pub(super) fn switches(statement: &Term) -> Vec<Term> {
    match statement.op() {
        Op::Relation(_) => statement.args().windows(2).map(|pair| &pair[0] - &pair[1]).collect(),
        _ => statement.args().iter().flat_map(switches).collect(),
    }
}

/// The `x` within `range` at which the linear `inner` is `offset` plus a whole multiple of `period`.
pub(super) fn recurring(
    inner: &Term,
    x: &Term,
    [offset, period]: [Term; 2],
    range: [&Term; 2],
    work: &Work,
) -> Option<Vec<Term>> {
    let [intercept, slope] = &Atoms::coefficients(inner, x, work)?[..] else { return None };
    let turns = |end: &Term| {
        Some(
            Point::new(TEST_BITS, work)
                .real(&((inner.at(x, end, work)? - &offset) / &period))?
                .to_f64(),
        )
    };
    let (a, b) = (turns(range[0])?, turns(range[1])?);
    let (first, last) = (a.min(b).floor() as i64, a.max(b).ceil() as i64);
    last.checked_sub(first).filter(|count| *count <= MAX_CUTS)?;
    let place =
        |turn| simplified(&((&offset + &period * Term::int(turn) - intercept) / slope), work);
    (first..=last).map(place).collect()
}

/// All the places in `range` where `switch` may change its sign, and perhaps some others.
pub(super) fn sign_changes(
    switch: &Term,
    x: &Term,
    range: [&Term; 2],
    work: &Work,
) -> Option<Vec<Term>> {
    work.spend(1)?;
    if !switch.depends_on(x) {
        return Some(Vec::new());
    }
    let bars = switch.parts(|part| part.argument_of("abs").is_some() && part.depends_on(x));
    if let Some(bars) = bars.first() {
        let opened = [bars.arg(0).clone(), -bars.arg(0)].map(|inner| switch.with(bars, &inner));
        let all = opened.iter().map(|switch| sign_changes(switch, x, range, work));
        return Some(all.collect::<Option<Vec<_>>>()?.concat());
    }
    let pi = Term::constant(Constant::Pi);
    match switch.as_call() {
        Some(("sin", angle)) => return recurring(angle, x, [Term::int(0), pi], range, work),
        Some(("cos", angle)) => return recurring(angle, x, [&pi / Term::int(2), pi], range, work),
        Some(("ln", inner)) => return sign_changes(&(inner - Term::int(1)), x, range, work),
        _ => {}
    }
    let mut atoms = Atoms::led_by(x);
    let ratio = atoms.ratio(switch, work)?;
    let mut places = Vec::new();
    for side in [&ratio.above, &ratio.below].into_iter().filter(|side| !side.is_zero()) {
        for root in roots(&atoms.term(side), x, work)? {
            let is_real = root.factor.len() == 2 || is_real(&root.value, work)?;
            places.extend(is_real.then_some(root.value));
        }
    }
    Some(places)
}

/// Whether `a` stands in this relation to `b`, if that is certain. Either may be infinite.
pub(super) fn compares(a: &Term, sign: char, b: &Term, work: &Work) -> Option<bool> {
    let height =
        |end: &Term| infinite_side(end).map_or(0, |_| if end.has_minus() { -1 } else { 1 });
    let difference = match (height(a), height(b)) {
        (0, 0) => work.without_requirements(|| simplified(&(a - b), work))?,
        (a, b) => Term::int(a - b),
    };
    difference.signs(work).decide(sign)
}

/// The ends of a rising `range`, with those of `places` that lie inside it between them, in order.
pub(super) fn cuts(places: Vec<Term>, range: [&Term; 2], work: &Work) -> Option<Vec<Term>> {
    let mut cuts = vec![range[0].clone(), range[1].clone()];
    'places: for place in places {
        for index in 0..cuts.len() {
            if compares(&place, '=', &cuts[index], work)? {
                continue 'places;
            }
            if compares(&place, '<', &cuts[index], work)? {
                cuts.splice(index..index, (index > 0).then_some(place));
                continue 'places;
            }
        }
    }
    Some(cuts)
}

/// Some place strictly between two, of which the first is the lower.
pub(super) fn inside(low: &Term, high: &Term) -> Term {
    match (infinite_side(low), infinite_side(high)) {
        (Some(_), Some(_)) => Term::int(0),
        (Some(_), None) => high - Term::int(1),
        (None, Some(_)) => low + Term::int(1),
        (None, None) => (low + high) / Term::int(2),
    }
}

/// Whether `statement` holds with `place` for `x`, if that is certain.
pub(super) fn holds_at(statement: &Term, x: &Term, place: &Term, work: &Work) -> Option<bool> {
    let decided = |part: &Term| {
        let Op::Relation(signs) = part.op() else { return None };
        let links = part.args().windows(2).zip(signs);
        let each = links.map(|(pair, &sign)| compares(&pair[0], sign, &pair[1], work));
        let holds = each.collect::<Option<Vec<_>>>()?.into_iter().all(|holds| holds);
        Some(Term::equation(Term::int(1), Term::int(i64::from(holds))))
    };
    truth(&statement.at(x, place, work)?.replace(&decided), work)
}
