//! Finding the few equations that a step uses among the many that stand before it.
//!
//! A substitution is tried only if it removes an unknown that the other side lacks, and the states
//! whose sides have most in common are tried first.

use std::rc::Rc;

use super::Conventions;
use super::gap::{Atoms, atoms};
use super::moves::{Move, suggested};
use super::rule::{Rule, is_atom};
use crate::term::{MAX_DEPTH, Term, mix};

/// How many states are tested and expanded.
const MAX_STATES: usize = 14;

/// How many substitutions one step may rest on.
const MAX_MOVES: usize = 8;

/// Substitution stops before a side is larger than this.
const MAX_SIZE: u32 = 2500;

/// How many equations are tried for one unknown, from the nearest back.
const MAX_RIVALS: usize = 4;

/// The two sides of a step after some moves.
#[derive(Clone)]
pub(crate) struct State {
    pub left: Term,
    pub right: Term,
    pub moves: Vec<Move>,
    /// The unknowns that only the left side has, and those that only the right has.
    pub lone: [Atoms; 2],
    /// What the moves are charged, in tenths of an unknown.
    cost: usize,
}

impl State {
    pub fn new(left: &Term, right: &Term) -> State {
        State::after(left.clone(), right.clone(), Vec::new(), 0)
    }

    fn after(left: Term, right: Term, moves: Vec<Move>, cost: usize) -> State {
        let (a, b) = (atoms(&left), atoms(&right));
        State { left, right, moves, lone: [a.without(&b), b.without(&a)], cost }
    }

    /// How far it seems from done. Unknowns may cancel, but seldom come from nowhere.
    pub fn score(&self) -> usize {
        let (a, b) = (self.lone[0].len(), self.lone[1].len());
        6 * a.max(b) + 14 * a.min(b) + self.cost
    }

    fn successors(&self, rules: &[Rc<Rule>], conventions: &Conventions) -> Vec<State> {
        let gap = self.lone[0].gap(&self.lone[1]);
        let mut found = Vec::new();
        let mut add = |next: Move, left: Term, right: Term, cost: usize| {
            if left.size.max(right.size) <= MAX_SIZE && left.depth.max(right.depth) <= MAX_DEPTH {
                found.push(State::after(
                    left,
                    right,
                    [&self.moves[..], &[next]].concat(),
                    self.cost + cost,
                ));
            }
        };
        let mut heads: Vec<u64> = Vec::new();
        for (place, rule) in rules.iter().chain(&conventions.rules).enumerate() {
            let is_used = |it: &Move| {
                it.rule()
                    .is_some_and(|it| Rc::ptr_eq(&it.origin, &rule.origin) && it.from != rule.from)
            };
            let rivals = || heads.iter().filter(|head| **head == rule.from.hash).count();
            if !rule.may_apply(&self.left) && !rule.may_apply(&self.right)
                || rule.is_derived && self.moves.iter().any(is_used)
                || rivals() >= MAX_RIVALS
            {
                continue;
            }
            let rank = rivals();
            let mut matched = [Vec::new(), Vec::new()];
            let left = rule.applied(&self.left, &mut matched[0]);
            let right = rule.applied(&self.right, &mut matched[1]);
            let is_one_sided =
                matched[0].is_empty() != matched[1].is_empty() && !is_atom(&rule.from);
            // A constraint such as `p + q = 1` may matter even where both sides have all of it.
            let is_constraint = || {
                let related = atoms(&rule.to);
                gap.len() == 0
                    && self.moves.is_empty()
                    && !matched[0].is_empty()
                    && related.len() > 0
                    && related.without(&atoms(&self.left)).len() == 0
            };
            if is_one_sided
                || matched.iter().flatten().any(|it| atoms(it).meets(&gap))
                || is_constraint()
            {
                heads.push(rule.from.hash);
                let distance = (place / 6).min(4);
                let cost = 1
                    + distance
                    + rank
                    + 2 * usize::from(rule.is_derived)
                    + 2 * usize::from(rule.is_passing());
                add(Move::Substitute(rule.clone()), left, right, cost);
            }
        }
        for next in suggested(&self.left, &self.right, conventions) {
            add(next.clone(), next.applied(&self.left), next.applied(&self.right), 1);
        }
        found
    }
}

/// Offers `accepts` the states that the rules lead to, the most promising first, until it takes
/// one. Gives those that it did not take.
pub(crate) fn search(
    start: State,
    rules: &[Rc<Rule>],
    conventions: &Conventions,
    accepts: &mut dyn FnMut(&State) -> bool,
) -> Vec<State> {
    let key = |state: &State| mix(state.left.hash, state.right.hash);
    let (mut seen, mut pending, mut tried) = (vec![key(&start)], Vec::new(), vec![start]);
    while tried.len() < MAX_STATES {
        let last = &tried[tried.len() - 1];
        for state in (last.moves.len() < MAX_MOVES)
            .then(|| last.successors(rules, conventions))
            .into_iter()
            .flatten()
        {
            if !seen.contains(&key(&state)) {
                seen.push(key(&state));
                pending.push(state);
            }
        }
        let Some(best) = (0..pending.len()).min_by_key(|at| pending[*at].score()) else { break };
        let state = pending.remove(best);
        if accepts(&state) {
            break;
        }
        tried.push(state);
    }
    tried
}
