//! Whether a statement holds.

use radicand_model::Connective;

use super::relations;
use crate::domain;
use crate::equality::is_zero;
use crate::numeric::{Point, TEST_BITS};
use crate::strategy::{evaluated, simplified};
use crate::substitution::put;
use crate::term::{Nature, Op, Term};
use crate::work::Work;

/// Whether a relation holds everywhere or nowhere, if either is certain.
pub(crate) fn verdict(relation: &Term, work: &Work) -> Option<bool> {
    let (left, sign, right) = relation.as_relation().filter(|relation| relation.1 != '∈')?;
    let difference = left + right.opposite();
    let has_unknown = work.unknown().is_some_and(|x| difference.depends_on(&x));
    let of_zero = || Term::int(0).signs(work).decide(sign);
    match difference.signs(work).decide(sign) {
        Some(holds) => Some(holds),
        None if left == right || !has_unknown && is_zero(&difference, work) => of_zero(),
        None => {
            // Complex constants have no sign, but may be seen to differ.
            let [a, b] = [left, right]
                .map(|side| side.is_constant().then(|| Point::new(TEST_BITS, work).value(side)));
            (matches!(sign, '=' | '≠') && a??.differs_from(&b??)).then_some(sign == '≠')
        }
    }
}

/// Whether a statement is true, if that is certain whatever its variables are.
pub(crate) fn truth(statement: &Term, work: &Work) -> Option<bool> {
    let combined = |decisive: bool, parts: Vec<Option<bool>>| match parts.contains(&Some(decisive))
    {
        true => Some(decisive),
        false => (!parts.contains(&None)).then_some(!decisive),
    };
    let of_args = || statement.args().iter().map(|part| truth(part, work)).collect();
    match statement.op() {
        Op::Logic(Connective::Or) => combined(true, of_args()),
        Op::Logic(Connective::And) | Op::List => combined(false, of_args()),
        Op::Relation(signs) => {
            let link = |(pair, &sign): (&[Term], &char)| {
                verdict(
                    &Term::relation(evaluated(&pair[0], work)?, sign, evaluated(&pair[1], work)?),
                    work,
                )
            };
            combined(false, statement.args().windows(2).zip(signs).map(link).collect())
        }
        _ => None,
    }
}

/// Whether `term` certainly has a real value where its variables have these values.
pub(crate) fn holds_limits(term: &Term, values: &[(Term, Term)], work: &Work) -> bool {
    let all_hold = || {
        let holds =
            |limit: &Term| truth(&put(limit, values, work)?, work).filter(|&holds| holds).map(drop);
        domain::limits(term, work)?.iter().try_for_each(holds)
    };
    work.tentatively(all_hold).is_some()
}

/// Whether a candidate satisfies the original problem. What depends on other letters becomes a
/// condition, of which `assumed` holds those that the steps needed.
pub(super) fn is_root(
    problem: &Term,
    x: &Term,
    candidate: &Term,
    assumed: &[Term],
    work: &Work,
) -> Option<bool> {
    let at = |term: &Term| work.tentatively(|| simplified(&term.at(x, candidate, work)?, work));
    'equations: for equation in relations(problem) {
        let mut conditions = Vec::new();
        for limit in domain::limits(&equation, work)?.iter().filter(|limit| limit.depends_on(x)) {
            let Some(limit) = at(limit) else { continue 'equations };
            match verdict(&limit, work) {
                Some(false) => continue 'equations,
                Some(true) => {}
                None => conditions.push(limit),
            }
        }
        let is_stray = candidate.nature() == Nature::Complex && equation.nature() == Nature::Real;
        let Some(there) = at(&equation).filter(|_| !is_stray) else { continue };
        let holds = verdict(&there, work);
        if holds == Some(false) {
            continue;
        }
        let is_two_valued = |part: &Term| {
            let is_radical = part.as_root().is_some()
                || part.as_power().is_some_and(|(_, e)| e.is_number() && !e.is_integer());
            (is_radical || part.argument_of("abs").is_some()) && part.depends_on(x)
        };
        // A constant candidate that was not refuted agrees to some forty digits.
        if holds.is_none() && !there.is_constant() && equation.any(&is_two_valued) {
            let pending: Vec<_> = assumed.iter().filter_map(at).collect();
            if assumed.is_empty() && !work.has_requirements() {
                return work
                    .unsupported("the roots cannot be checked while other letters are free");
            }
            conditions.extend(pending);
        }
        conditions.iter().for_each(|condition| work.require_relation(condition));
        return Some(true);
    }
    work.spend(1).map(|()| false)
}
