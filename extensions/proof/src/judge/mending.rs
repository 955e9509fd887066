//! The search for the change to one side after which a link holds.

use std::rc::Rc;

use super::Judge;
use super::links::Link;
use super::repairs::{Change, Draft, Effect, Slip};
use super::settling::{Settled, Test, is_limiting, key_of};
use crate::hypotheses::{Move, Rule, State, atoms};
use crate::term::{Term, mix};
use crate::world::{Agreement, Assumptions, Outcome, Trial};

/// How many nodes the search for one repair may compute.
const REPAIR_FUEL: u32 = 400_000;

/// In how many of a search's states a repair is looked for.
const MAX_STATES: usize = 4;

/// How many repairs that change an unknown get a search of their own.
const MAX_SEARCHES: usize = 6;

pub(super) type Rules<'a> = &'a dyn Fn() -> Vec<Rc<Rule>>;

/// A change to one side that makes a link hold.
pub(super) struct Repair {
    pub draft: Draft,
    pub change: Change,
    pub mended: Term,
    /// The sides as they were compared, before the change.
    pub state: State,
    pub assumed: Assumptions,
    pub is_left: bool,
}

/// Whether a slip could be all that parts the sides. It leaves the names as they were, though some
/// may cancel.
pub(super) fn is_near(state: &&State) -> bool {
    let families = |side: &Term| {
        let mut found: Vec<_> = side.variables().iter().map(Term::family).collect();
        side.visit(&mut |it| found.extend(it.is_call().then(|| it.family())));
        found
    };
    let (left, right) = (families(&state.left), families(&state.right));
    left.iter().all(|it| right.contains(it)) || right.iter().all(|it| left.contains(it))
}

pub(super) fn moved(moves: &[Move], side: &Term) -> Term {
    moves.iter().fold(side.clone(), |side, next| next.applied(&side))
}

impl Judge<'_> {
    pub(super) fn repair(
        &self,
        link: &Link,
        settled: &Settled,
        rules: Rules,
        is_left: bool,
    ) -> Option<Repair> {
        let (side, other) = if is_left { (link.left, link.right) } else { (link.right, link.left) };
        let draft = Draft::of(side, self)?;
        let mut states: Vec<_> = settled.tried.iter().filter(is_near).collect();
        let is_passing = |state: &State| {
            state
                .moves
                .iter()
                .filter_map(Move::rule)
                .any(|rule| rule.is_passing() && rule.to.size < 4)
        };
        states.sort_by_key(|state| (!state.moves.is_empty(), is_passing(state), state.score()));
        for state in states.into_iter().take(MAX_STATES) {
            let assumptions = self.assumptions(&state.left, &state.right).into_iter();
            let mut assumptions = assumptions
                .filter(|it| settled.test == Test::Fails && !it.degrees && it.log_base != Some(10));
            let mut all = vec![Assumptions::NONE];
            all.extend(assumptions.next_back());
            if is_limiting(&state.left, &state.right) {
                all.insert(0, Assumptions { sampled: true, ..all[all.len() - 1] });
            }
            for assumed in all.into_iter().take_while(|_| !self.has_spent(1.0)) {
                if let Some(change) = self.mending(&draft, state, is_left, assumed) {
                    let mended = draft.changed(change)?;
                    return Some(Repair {
                        draft,
                        change,
                        mended,
                        state: state.clone(),
                        assumed,
                        is_left,
                    });
                }
            }
        }
        // A slip inside an unknown hides the equation that it should have matched.
        let (own, others, all_rules) = (atoms(&draft.term), atoms(other.term()?), rules());
        let matches = |term: &Term| {
            let mut matched = Vec::new();
            all_rules
                .iter()
                .filter(|rule| !rule.from.is_letter())
                .for_each(|rule| _ = rule.applied(term, &mut matched));
            matched.len()
        };
        let matched = std::cell::LazyCell::new(|| matches(&draft.term));
        let candidates = draft
            .changes()
            .into_iter()
            .filter(|it| !matches!(it.kind, Slip::Brackets(_) | Slip::Square));
        let candidates = candidates
            .filter_map(|change| Some((change, draft.changed(change)?)))
            .filter(|(_, mended)| {
                let new = atoms(mended).without(&own);
                new.len() > 0 && (new.meets(&others) || matches(mended) > *matched)
            });
        let (change, mended, found) = candidates
            .take(MAX_SEARCHES)
            .take_while(|_| !self.has_spent(1.5))
            .find_map(|(change, mended)| {
                let (left, right) =
                    if is_left { (&mended, other.term()?) } else { (other.term()?, &mended) };
                let found = self.settle(left, '=', right, rules);
                found.test.holds().then_some((change, mended, found))
            })?;
        let Test::Holds(assumed) = found.test else { return None };
        let [left, right] =
            [link.left.term()?, link.right.term()?].map(|side| moved(&found.state.moves, side));
        let mut state = State::new(&left, &right);
        state.moves = found.state.moves;
        Some(Repair { draft, change, mended, state, assumed, is_left })
    }

    pub(super) fn mending(
        &self,
        draft: &Draft,
        state: &State,
        is_left: bool,
        assumed: Assumptions,
    ) -> Option<Change> {
        let key = mix(key_of([&state.left, &state.right, &draft.term]), is_left.into());
        let before = self.spent.get();
        let (change, spent) = self.memory.repairs.get((key, assumed), || {
            let mut fuel = REPAIR_FUEL;
            (self.search_for_change(draft, state, is_left, assumed, &mut fuel), REPAIR_FUEL - fuel)
        });
        self.spent.set(before);
        self.spend(spent);
        change
    }

    /// The change to `draft` after which the sides of `state` are equal.
    fn search_for_change(
        &self,
        draft: &Draft,
        state: &State,
        is_left: bool,
        assumed: Assumptions,
        fuel: &mut u32,
    ) -> Option<Change> {
        let trial = Trial::new(&state.left, &state.right);
        let (other, prepared) =
            if is_left { (&state.right, &trial.right) } else { (&state.left, &trial.left) };
        let own = if is_left { &trial.left } else { &trial.right };
        // A repair may have no value where the slip has one, so a second world stands by.
        let mut worlds = Vec::new();
        for number in 0..12 {
            let mut world = trial.world(number, assumed);
            world.refuel(*fuel);
            let (agreement, a, b) = world.compared(prepared, own);
            *fuel = world.fuel();
            let lacks_value = a.size().is_finite() && !b.size().is_finite();
            worlds.extend(
                (agreement == Agreement::Different || lacks_value)
                    .then(|| (world, a.minus(&b).summary())),
            );
            if worlds.len() == 2 {
                break;
            }
        }
        let difference = worlds.first()?.1;
        draft.find(difference, &mut |changed| {
            if *fuel == 0 {
                return Effect::Leaves(f64::NAN);
            }
            let changed = moved(&state.moves, changed);
            *fuel = fuel.saturating_sub(changed.size * state.moves.len() as u32);
            let (candidate, mut left) = (trial.prepared(&changed), f64::NAN);
            for (rank, (world, _)) in worlds.iter_mut().enumerate() {
                world.refuel(*fuel);
                let (agreement, a, b) = world.compared(prepared, &candidate);
                *fuel = world.fuel();
                left = if rank == 0 { a.minus(&b).summary() } else { left };
                let holds = || {
                    matches!(
                        self.outcome(other, '=', &changed, assumed),
                        Outcome::Holds | Outcome::IfPositive(_)
                    )
                };
                match agreement {
                    Agreement::Same if holds() => return Effect::Mends,
                    Agreement::Unclear => {}
                    _ => break,
                }
            }
            Effect::Leaves(left)
        })
    }
}
