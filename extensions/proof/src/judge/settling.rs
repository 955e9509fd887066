//! Whether one relation holds: as it stands, under what the note grants, or by its other equations.

use std::rc::Rc;
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::Judge;
use crate::hypotheses::{Rule, State, search};
use crate::term::{Op, Term, Traits, mix};
use crate::topics::Topic;
use crate::world::{Assumptions, Outcome, Trial};

/// How many results are remembered. Typing makes new ones, so old ones must go.
const CAPACITY: usize = 200_000;

/// How many nodes the tests of one link may compute, about.
const LINK_FUEL: f64 = 600_000.0;

/// The results of slow work, which depend on nothing but their keys.
pub(crate) struct Remembered<K, V>(Mutex<FxHashMap<K, V>>);

impl<K, V> Default for Remembered<K, V> {
    fn default() -> Self {
        Remembered(Mutex::default())
    }
}

impl<K: std::hash::Hash + Eq, V: Clone> Remembered<K, V> {
    pub fn get(&self, key: K, work: impl FnOnce() -> V) -> V {
        let table = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = table().get(&key).cloned();
        known.unwrap_or_else(|| {
            let result = work();
            let mut table = table();
            if table.len() >= CAPACITY {
                table.clear();
            }
            table.insert(key, result.clone());
            result
        })
    }
}

#[derive(Default)]
pub(crate) struct Memory {
    outcomes: Remembered<(u64, char, Assumptions), (Outcome, u32)>,
    pub(super) proofs: Remembered<u64, bool>,
    pub(super) repairs: Remembered<(u64, Assumptions), (Option<super::repairs::Change>, u32)>,
    pub(super) consequences: Remembered<u64, super::passage::Passage>,
}

/// A hash of all that the comparison of these terms depends on.
pub(super) fn key_of<'a>(terms: impl IntoIterator<Item = &'a Term>) -> u64 {
    terms.into_iter().fold(0, |key, term| mix(mix(key, term.hash), term.declarations))
}

#[derive(Clone, PartialEq)]
pub(super) enum Test {
    /// Under these assumptions, which the note grants.
    Holds(Assumptions),
    /// Under these, which it does not.
    Needs(Assumptions),
    /// Unless a name of these families is negative.
    IfPositive(Vec<u64>),
    Fails,
    NoValue,
}

impl Test {
    pub fn holds(&self) -> bool {
        matches!(self, Test::Holds(_))
    }

    /// Whether it holds in some reading.
    pub fn may_hold(&self) -> bool {
        !matches!(self, Test::Fails | Test::NoValue)
    }
}

/// The end of a search.
pub(super) struct Settled {
    pub test: Test,
    /// The state that `test` is about.
    pub state: State,
    /// The states in which it did not hold.
    pub tried: Vec<State>,
}

impl Judge<'_> {
    pub(super) fn outcome(
        &self,
        left: &Term,
        relation: char,
        right: &Term,
        assumed: Assumptions,
    ) -> Outcome {
        if relation == '=' && left == right {
            return Outcome::Holds;
        }
        let (outcome, spent) =
            self.memory.outcomes.get((key_of([left, right]), relation, assumed), || {
                let trial = Trial::new(left, right);
                let outcome = if relation == '=' {
                    trial.equality(assumed)
                } else {
                    trial.inequality(relation, assumed)
                };
                (outcome, trial.spent.get())
            });
        self.spend(spent);
        outcome
    }

    /// What is remembered is paid for again, so that remembering changes no verdict.
    pub(super) fn spend(&self, nodes: u32) {
        self.spent.set(self.spent.get().saturating_add(nodes));
    }

    pub(super) fn has_spent(&self, share: f64) -> bool {
        f64::from(self.spent.get()) > share * LINK_FUEL
    }

    fn grants(&self, assumed: Assumptions) -> bool {
        let needs = [
            (assumed.symmetric, Topic::Symmetry),
            (assumed.independent, Topic::Independence),
            (assumed.identical, Topic::SameDistribution),
            (assumed.continuous, Topic::Continuity),
        ];
        needs
            .iter()
            .all(|(is_needed, topic)| !is_needed || self.context.mentions(*topic, self.entry.at))
    }

    /// The assumptions that could matter to these sides, the weakest first.
    pub(super) fn assumptions(&self, left: &Term, right: &Term) -> Vec<Assumptions> {
        let (traits, none) = (left.traits | right.traits, Assumptions::NONE);
        let any = |test: &dyn Fn(&Term) -> bool| left.any(&test) || right.any(&test);
        let has_number = |it: &Term| it.any(&|it| it.number().is_some_and(|x| x > 1.0));
        let mut all = Vec::new();
        if traits.has(Traits::LOG) && any(&|it| matches!(it.op, Op::Log) && has_number(it)) {
            all.extend([2, 10].map(|base| Assumptions { log_base: Some(base), ..none }));
        }
        if any(&|it| {
            matches!(it.op, Op::Call(_))
                && it.traits.has(Traits::ANGLE | Traits::BRANCH)
                && !it.traits.has(Traits::NAME)
        }) {
            all.push(Assumptions { degrees: true, ..none });
        }
        let mut so_far = none;
        if traits.has(Traits::ARRAY) {
            so_far.symmetric = true;
            all.push(so_far);
        }
        if traits.has(Traits::COMPARISON) && traits.has(Traits::PROBABILITY) {
            so_far.continuous = true;
            all.push(so_far);
        } else if traits.has(Traits::EXPECTATION | Traits::PROBABILITY) {
            so_far.independent = true;
            all.push(Assumptions { symmetric: false, ..so_far });
            all.extend(so_far.symmetric.then_some(so_far));
            let identical = Assumptions { identical: true, independent: true, ..none };
            all.extend(
                (traits.has(Traits::EXPECTATION) && self.grants(identical)).then_some(identical),
            );
        }
        all
    }

    pub(super) fn test(&self, left: &Term, relation: char, right: &Term) -> Test {
        let none = Assumptions::NONE;
        let sampled = Assumptions { sampled: true, ..none };
        let is_sampled = relation == '=' && is_limiting(left, right);
        let mut first = is_sampled.then(|| self.test_under(left, relation, right, sampled));
        first
            .take_if(|it| it.may_hold())
            .unwrap_or_else(|| self.test_under(left, relation, right, none))
    }

    fn test_under(&self, left: &Term, relation: char, right: &Term, base: Assumptions) -> Test {
        let variants = std::cell::LazyCell::new(|| self.assumptions(left, right));
        let variants = (0..).map_while(|at| {
            variants.get(at).map(|it| Assumptions { sampled: base.sampled, ..*it })
        });
        for assumed in [base].into_iter().chain(variants) {
            let assumed = match self.outcome(left, relation, right, assumed) {
                Outcome::Holds => assumed,
                Outcome::IfPositive(mut families) => {
                    let trial = Trial::new(left, right);
                    let is_granted = |it: &&Term| self.context.is_positive_near(it, self.entry);
                    families.retain(|family| {
                        !trial
                            .names()
                            .iter()
                            .filter(|it| it.family() == *family)
                            .any(|it| is_granted(&it))
                    });
                    if !families.is_empty() {
                        return Test::IfPositive(families);
                    }
                    Assumptions { positive: true, ..assumed }
                }
                Outcome::NoValue if assumed == base => return Test::NoValue,
                _ => continue,
            };
            return if self.grants(assumed) { Test::Holds(assumed) } else { Test::Needs(assumed) };
        }
        Test::Fails
    }

    /// Tests the relation, and then again after the substitutions that `rules` allow.
    pub(super) fn settle(
        &self,
        left: &Term,
        relation: char,
        right: &Term,
        rules: &dyn Fn() -> Vec<Rc<Rule>>,
    ) -> Settled {
        let (mut test, start) = (self.test(left, relation, right), State::new(left, right));
        let mut state = start.clone();
        if test.holds() {
            return Settled { test, state, tried: Vec::new() };
        }
        let tried = search(start, &rules(), self.context.conventions(), &mut |next| {
            let found = self.test(&next.left, relation, &next.right);
            if found.holds() || found.may_hold() && !test.may_hold() {
                (test, state) = (found, next.clone());
            }
            test.holds() || self.has_spent(0.5)
        });
        Settled { test, state, tried }
    }
}

/// Whether both sides have integrals, series or limits, which a few values can stand in for.
pub(super) fn is_limiting(left: &Term, right: &Term) -> bool {
    [left, right].iter().all(|side| side.traits.has(Traits::BINDER) && side.any(&Term::is_limiting))
}
