//! Checking a root against the problem as it was posed.

use super::relations;
use crate::base::aside::simplified;
use crate::base::domain;
use crate::base::statement::verdict;
use crate::base::term::{Nature, Term};
use crate::base::work::Work;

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
