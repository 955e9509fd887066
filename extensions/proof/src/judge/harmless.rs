//! Slips that change no value, as one does in a term that sums to zero. The step is true, but it
//! is not what its author meant to write, so it gets a question and not a tick.

use super::links::Link;
use super::mending::{is_near, moved};
use super::repairs::{Change, Draft, MAX_REPAIRED};
use super::settling::{Settled, Test, is_limiting};
use super::slips::is_copy;
use super::{Judge, Judgement, Operand};
use crate::term::{Op, Term};
use crate::world::Assumptions;

/// The terms that differ from `part` by one sign, or by one in an exponent.
fn twins(part: &Term) -> Vec<Term> {
    match (&part.op, &part.args[..]) {
        (Op::Sum, terms) => {
            let turned = |term: &Term| {
                if let Op::Negate = term.op { term.args[0].clone() } else { term.under(Op::Negate) }
            };
            (1..terms.len())
                .map(|place| {
                    part.map_args(|at, it| if at == place { turned(it) } else { it.clone() })
                })
                .collect()
        }
        (Op::Power, [base, exponent]) => {
            let others = exponent.number().into_iter().flat_map(|x| [x - 1.0, x + 1.0]);
            others.map(|other| base.with(Op::Power, &Term::of(other))).collect()
        }
        _ => Vec::new(),
    }
}

impl Judge<'_> {
    /// The judgement on a link that holds, if it seems to have a slip all the same.
    pub(super) fn harmless_slip(&self, link: &Link, settled: &Settled) -> Option<Judgement> {
        if link.relation != '=' || !link.is_chained {
            return None;
        }
        let (draft, change) =
            self.miscopied(link, settled).or_else(|| self.needless(link, settled))?;
        let (fault, part, remedy) =
            draft.explain(change, self.entry.formula.expr(), &|it| self.show_tokens(it));
        let reason = format!(
            "the values agree, but only because a change makes no difference here: it seems that {fault}"
        );
        Some(Judgement { part, remedy, ..Judgement::undecided(reason) })
    }

    /// A part that the sides before and after have with another sign or exponent, to no effect.
    fn miscopied(&self, link: &Link, settled: &Settled) -> Option<(Draft, Change)> {
        let right = link.right.term().filter(|term| term.size <= MAX_REPAIRED)?;
        let mut around = Vec::new();
        for side in [Some(link.left), link.next].into_iter().flatten().filter_map(Operand::term) {
            side.visit(&mut |part| around.push(part.hash));
        }
        around.sort_unstable();
        let is_around = |part: &Term| around.binary_search(&part.hash).is_ok();
        let mut candidates = Vec::new();
        right.visit(&mut |part| {
            for twin in
                (!is_around(part)).then(|| twins(part)).into_iter().flatten().filter(is_around)
            {
                candidates.push(right.mapped(&mut |it| it.is_same(part).then(|| twin.clone())));
            }
        });
        let holds = |other: &Term| {
            self.test(&settled.state.left, '=', &moved(&settled.state.moves, other)).holds()
        };
        let meant =
            candidates.into_iter().take(4).find(|it| link.left.term() != Some(it) && holds(it))?;
        let draft = Draft::of(link.right, self)?;
        let change = draft
            .changes()
            .into_iter()
            .find(|change| draft.changed(*change).as_ref() == Some(&meant))?;
        Some((draft, change))
    }

    /// A change after which the link needs fewer equations, or holds for integrands and not only
    /// for their integrals.
    fn needless(&self, link: &Link, settled: &Settled) -> Option<(Draft, Change)> {
        let Test::Holds(assumed) = settled.test else { return None };
        let is_sampled = !assumed.sampled && is_limiting(&settled.state.left, &settled.state.right);
        let simpler = settled.tried.iter().filter(is_near).filter(|state| {
            state.moves.len() < settled.state.moves.len()
                && state.lone.iter().all(|it| it.len() == 0)
        });
        let mut states = simpler
            .take(2)
            .map(|state| (state, false))
            .chain(is_sampled.then_some((&settled.state, true)))
            .peekable();
        states.peek()?;
        let draft = Draft::of(link.right, self)?;
        let change = states.find_map(|(state, sampled)| {
            self.mending(&draft, state, false, Assumptions { sampled, ..Assumptions::NONE })
        })?;
        let is_meant =
            draft.is_within_limit(change) || is_copy(&draft.changed(change)?, link.left.term()?);
        (!is_meant).then_some((draft, change))
    }
}
