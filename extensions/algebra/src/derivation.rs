//! A term on its way through the rules, and the steps that are shown for it.

use radicand_model::{Expr, MAX_DEPTH, Span};

use crate::rewrite::{Level, Rewrite, Search, Tier};
use crate::term::Term;
use crate::work::Work;
use crate::{Error, Phrase, Step, domain};

/// The most steps in one run of the rules. Only rules that undo each other come near it.
const MAX_STEPS: usize = 2000;

/// The most parts that a term may grow to.
const MAX_SIZE: u64 = 1_000_000;

#[derive(Clone)]
pub(crate) struct Derivation {
    pub(crate) start: Term,
    pub(crate) term: Term,
    /// Each with the whole term after it. None in the direct mode.
    record: Option<Vec<Rewrite>>,
}

impl Derivation {
    pub(crate) fn new(term: Term, records: bool) -> Derivation {
        Derivation { start: term.clone(), term, record: records.then(Vec::new) }
    }

    /// Takes a step whose term is the whole new one.
    pub(crate) fn take(&mut self, step: Rewrite) {
        self.term = step.term.clone();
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

    /// The steps to show. Those below the level `shown` are folded, unless all are. Each of
    /// `conditions` goes to the step that hides it.
    pub(crate) fn steps(
        &self,
        shown: Level,
        conditions: &[Term],
        work: &Work,
    ) -> Option<Vec<Step>> {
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
                    lost.iter().flatten().any(|lost| lost == condition)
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
            steps.push((rewrite.level, step));
            (before, term_before) = (result, &rewrite.term);
        }
        Some(folded(work.write(&self.start), steps, shown))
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

/// Arithmetic joins the step that called for it. In calculus, a run of algebra becomes one step.
fn folded(start: Expr, steps: Vec<(Level, Step)>, shown: Level) -> Vec<Step> {
    let shown = shown.min(steps.iter().map(|(level, _)| *level).max().unwrap_or(shown));
    let mut groups: Vec<(Level, Vec<Step>)> = Vec::new();
    for (level, step) in steps {
        match groups.last_mut() {
            Some((first, group))
                if level < shown && (*first < shown || shown == Level::Algebra) =>
            {
                group.push(step)
            }
            _ => groups.push((level, vec![step])),
        }
    }
    let mut before = start;
    let join = |(level, mut group): (Level, Vec<Step>)| {
        let result = group[group.len() - 1].result.clone();
        let changed = difference(&std::mem::replace(&mut before, result.clone()), &result);
        if group.len() == 1 {
            return group.remove(0);
        }
        let words = |text: &str| vec![Phrase::Words(text.into())];
        let (rule, reason) = match shown {
            _ if level >= shown => (group[0].rule.clone(), group[0].reason.clone()),
            Level::Method => ("Simplify".into(), words("Tidy up with the laws of algebra.")),
            _ => ("Do the arithmetic".into(), words("Work out the numbers first.")),
        };
        let conditions = group.iter().flat_map(|step| step.conditions.clone()).collect();
        Step { rule, reason, result, relation: '=', changed, conditions, substeps: group }
    };
    groups.into_iter().map(join).collect()
}

/// The smallest subexpression of `after` outside which it is the same as `before`.
fn difference(before: &Expr, after: &Expr) -> Span {
    let (mut old, mut new) = (before, after);
    let mut slot = Vec::new();
    loop {
        let (a, b): (Vec<_>, Vec<_>) = (old.tokens().collect(), new.tokens().collect());
        let start = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
        let from_end = a[start..].iter().rev().zip(b[start..].iter().rev());
        let shared = from_end.take_while(|(a, b)| a == b).count();
        if let ([x], [y]) = (&a[start..a.len() - shared], &b[start..b.len() - shared])
            && x.kind() == y.kind()
            && x.children().len() == y.children().len()
            && let [child] = y.slots().filter(|&i| x.child(i) != y.child(i)).collect::<Vec<_>>()[..]
        {
            slot.push(radicand_model::Step { token: start, child });
            (old, new) = (x.child(child), y.child(child));
            continue;
        }
        // Where something only went away, its whole row is marked.
        let range = Some(start..b.len() - shared).filter(|range| !range.is_empty());
        let span = Span { slot, range: range.unwrap_or(0..b.len()) };
        return after.snap(&span).unwrap_or(span);
    }
}
