//! A term on its way through the rules, and the steps that are shown for it.

use radicand_model::MAX_DEPTH;

use crate::base::domain;
use crate::base::term::Term;
use crate::base::work::Work;
use crate::rewriting::folding::{difference, folded};
use crate::rewriting::rewrite::{Rewrite, Search, Tier};
use crate::{Error, Phrase, Step};

/// The most steps in one run of the rules. Only rules that undo each other come near it.
const MAX_STEPS: usize = 2000;

/// The most parts that a term may grow to.
const MAX_SIZE: u64 = 1_000_000;

#[derive(Clone)]
pub(crate) struct Derivation {
    pub(crate) start: Term,
    pub(crate) term: Term,
    /// Each with the whole term after it. None in the direct mode.
    pub(crate) record: Option<Vec<Rewrite>>,
    /// Whether any step was an approximation.
    pub(crate) is_rounded: bool,
}

impl Derivation {
    pub(crate) fn new(term: Term, records: bool) -> Derivation {
        Derivation { start: term.clone(), term, record: records.then(Vec::new), is_rounded: false }
    }

    /// Takes a step whose term is the whole new one.
    pub(crate) fn take(&mut self, step: Rewrite) {
        self.term = step.term.clone();
        self.is_rounded |= step.relation == '≈';
        if let Some(record) = &mut self.record {
            record.push(step);
        }
    }

    /// Applies rules until none is left that applies.
    pub(crate) fn run(&mut self, tiers: &[Tier], work: &Work) -> Option<()> {
        let mut searches: Vec<_> = tiers.iter().map(Search::new).collect();
        for _ in 0..MAX_STEPS {
            let step = searches.iter_mut().find_map(|search| search.next(&self.term, work));
            work.spend(1)?;
            let Some(step) = step else { return Some(()) };
            if step.term.size() > MAX_SIZE.max(self.start.size()) || step.term.depth() > MAX_DEPTH {
                return work.fail(Error::TooLarge("the expression would grow too large".into()));
            }
            self.take(step);
        }
        work.fail(Error::OutOfBudget)
    }

    /// The derivation as it would go on with `tiers`, unless that fails or costs too much.
    pub(crate) fn tried(&self, tiers: &[Tier], allowance: u64, work: &Work) -> Option<Derivation> {
        let mut copy = self.clone();
        work.attempt(allowance, || copy.run(tiers, work))?;
        Some(copy)
    }

    /// The steps to show. Each of `conditions` goes to the step that hides it.
    pub(crate) fn steps(&self, conditions: &[Term], work: &Work) -> Option<Vec<Step>> {
        let Some(record) = &self.record else { return Some(Vec::new()) };
        let mut pending = conditions.to_vec();
        let (mut before, mut term_before) = (work.write(&self.start), &self.start);
        let mut steps = Vec::new();
        for rewrite in record {
            let result = work.write(&rewrite.term);
            if result.is_alike(&before) {
                continue;
            }
            let mut hidden = Vec::new();
            if !pending.is_empty() {
                let lost = work.tentatively(|| domain::lost(term_before, &rewrite.term, work));
                let is_here = |condition: &mut Term| {
                    lost.iter().flatten().any(|lost| lost.args() == condition.args())
                        || rewrite.mentions.contains(condition)
                };
                hidden.extend(
                    pending.extract_if(.., is_here).map(|condition| work.write(&condition)),
                );
            }
            let step = Step {
                rule: rewrite.name.clone(),
                reason: phrases(rewrite, work),
                changed: difference(&before, &result),
                result: result.clone(),
                relation: rewrite.relation,
                conditions: hidden,
                substeps: Vec::new(),
            };
            steps.push((rewrite, step));
            (before, term_before) = (result, &rewrite.term);
        }
        Some(folded(&self.start, steps, work))
    }
}

fn phrases(rewrite: &Rewrite, work: &Work) -> Vec<Phrase> {
    let mut mentions = rewrite.mentions.iter();
    let mut phrases = Vec::new();
    for words in rewrite.reason.splitn(rewrite.mentions.len() + 1, "{}") {
        phrases.extend((!words.is_empty()).then(|| Phrase::Words(words.into())));
        phrases.extend(mentions.next().map(|term| Phrase::Formula(work.write(term))));
    }
    phrases
}
