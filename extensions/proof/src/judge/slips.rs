//! When a link that fails is a slip, and not something that its author knew and left unsaid.
//!
//! Failing accuses nobody. It takes a small repair that no unstated fact would explain as well.

use std::rc::Rc;

use radicand_model::Kind;

use super::links::Link;
use super::mending::{Repair, Rules};
use super::repairs::Slip;
use super::settling::{Settled, Test, is_limiting};
use super::{Judge, Judgement, Operand};
use crate::Verdict;
use crate::hypotheses::{LAW, Move, Origin, Rule};
use crate::notation::text_of;
use crate::term::{Op, Term, Traits, mix};
use crate::topics::Topic;
use crate::world::{Assumptions, Outcome, Trial, Witness};

/// Sides with this many nodes do not come within one repair of each other by chance.
const TELLING_SIZE: u32 = 12;

/// A hash that ignores the order of factors.
fn shuffled_hash(term: &Term) -> u64 {
    let hashes = term.args.iter().map(shuffled_hash);
    match term.op {
        Op::Product | Op::Matrix(_) => hashes.fold(term.op.code(), u64::wrapping_add),
        _ => hashes.fold(term.op.code(), mix),
    }
}

/// Whether the two differ by no more than the order of factors. One who writes `ab = −ba` or
/// `f(−x) = f(x)` means it, since the step would otherwise do nothing.
pub(super) fn is_copy(a: &Term, b: &Term) -> bool {
    shuffled_hash(a) == shuffled_hash(b)
}

/// Whether it has no unknown function, and no sequence.
fn is_known(term: &Term) -> bool {
    !term.any(&|it| it.name().is_some() && !it.args.is_empty())
}

impl Judge<'_> {
    /// The judgement on a link that fails, if there is more to say than that. `repaired` receives
    /// its right side as it should be.
    pub(super) fn slip(
        &self,
        link: &Link,
        settled: &Settled,
        rules: Rules,
        repaired: &mut Option<Term>,
    ) -> Option<Judgement> {
        let (left, right) = link.left.term().zip(link.right.term())?;
        if self.may_be_meant() {
            return None;
        } else if link.relation != '=' {
            return self.wrong_direction(link, left, right);
        } else if !(left.traits | right.traits).has(Traits::NAME) && right.size <= 3 {
            return self.wrong_number(link, settled);
        }
        let is_calculation = link.is_chained || self.is_marked || self.entry.formula.is_display();
        let may_blame_left =
            link.index > 0 && link.before.is_none_or(|it| it == Verdict::Undecided);
        let repair = is_calculation.then(|| self.repair(link, settled, rules, false)).flatten();
        let Some(repair) =
            repair.or_else(|| may_blame_left.then(|| self.repair(link, settled, rules, true))?)
        else {
            return self
                .wrong_number(link, settled)
                .or_else(|| self.without_room(link, settled, rules));
        };
        let trial = Trial::new(&repair.state.left, &repair.state.right);
        let exact = Assumptions { sampled: false, ..repair.assumed };
        let witness = trial.witness(exact);
        // An integral may diverge, and matrices may not fit. Anything else only overflows.
        let traits = trial.left.traits | trial.right.traits;
        let may_lack_value = traits.has(Traits::ARRAY) || is_limiting(&trial.left, &trial.right);
        let example = match &witness {
            Some(witness) => self.counterexample(&trial, witness),
            None if self.outcome(&repair.state.left, '=', &repair.state.right, exact)
                == Outcome::NoValue
                && may_lack_value
                && trial.lacks_value(repair.is_left) =>
            {
                "as it stands it has no value where the other side has one".into()
            }
            None => return None,
        };
        let is_close = |it: &Witness| it.left.minus(&it.right).size() < 0.03 * it.left.size();
        let is_rounded =
            (repair.state.left.traits | repair.state.right.traits).has(Traits::DECIMAL);
        if is_rounded && witness.as_ref().is_some_and(is_close) {
            return None;
        }
        // Where a side comes to nothing, a factor can do what dropping a term does.
        let has_zero = witness.is_some_and(|it| it.left.size() * it.right.size() == 0.0);
        let is_by_chance =
            has_zero && matches!(repair.change.kind, Slip::Factor(..)) && repair.is_left;
        self.spent.set(0);
        let is_corroborated = !repair.is_left
            && link.next.and_then(Operand::term).is_some_and(|next| {
                let holds = |side: &Term| self.settle(side, '=', next, rules).test.may_hold();
                !is_copy(&repair.mended, next) && holds(&repair.mended) && !holds(right)
            });
        let (fault, part, remedy) =
            repair
                .draft
                .explain(repair.change, self.entry.formula.expr(), &|it| self.show_tokens(it));
        if !is_corroborated && (is_by_chance || !self.is_telling(link, &repair)) {
            let reason = format!(
                "it does not hold for all values, so either it rests on something unstated or {fault}"
            );
            return (settled.test == Test::Fails)
                .then(|| Judgement { remedy, ..Judgement::undecided(reason) });
        }
        *repaired = (!repair.is_left).then(|| repair.mended.clone());
        let place = if repair.is_left { "on the left of this step, " } else { "" };
        let reason =
            format!("{place}{fault}: {}{}", example, self.equations_used(&repair.state.moves));
        Some(Judgement { part, remedy, ..Judgement::new(Verdict::Wrong, reason) })
    }

    /// Whether the formula may be false on purpose, or true in another arithmetic.
    pub(super) fn may_be_meant(&self) -> bool {
        let formula = self.entry.formula.expr();
        let is_modulus = formula.any(|node| match node.kind() {
            Kind::Macro(name) | Kind::Function { name, .. } => name.ends_with("mod"),
            Kind::Text(_) | Kind::Font(_) => text_of(node)
                .split(|c: char| !c.is_alphabetic())
                .any(|word| word == "mod" || word == "modulo"),
            _ => matches!(node.character(), Some('≡' | '↯')),
        });
        is_modulus
            || formula.unclear_number().is_some()
            || !self.is_marked
                && self.context.mentions(Topic::Falsehood, self.entry.at)
                && self.entry.chains.iter().all(|it| it.links.len() < 4)
    }

    /// Whether a repair shows a slip although no other link bears it out.
    fn is_telling(&self, link: &Link, repair: &Repair) -> bool {
        let (Some(left), Some(right)) = (link.left.term(), link.right.term()) else { return false };
        let other = if repair.is_left { right } else { left };
        let is_large = repair.mended.size >= TELLING_SIZE;
        let is_reliable = |rule: &Rc<Rule>| match &*rule.origin {
            Origin::Definition(_) => true,
            Origin::Custom(name) => *name != LAW || is_large,
            Origin::Note(at, ..) => {
                !rule.is_passing()
                    && self.context.is_in_section(*at, self.entry.at)
                    && !self.context.mentions(Topic::Falsehood, *at)
            }
        };
        let rules: Vec<_> = repair.state.moves.iter().filter_map(Move::rule).collect();
        let is_by_definitions = !rules.is_empty()
            && rules.iter().all(|rule| matches!(*rule.origin, Origin::Definition(_)));
        let is_problem = || self.context.mentions(Topic::Problem, self.entry.at);
        // A first line restates an equation only if that stands just before it, or is cited.
        let is_restated = || {
            let cited = self.context.cited(self.entry);
            let is_near = |at| {
                self.previous.is_some_and(|it| it.at == at) || cited.iter().any(|it| it.at == at)
            };
            let is_used = |rule: &&Rc<Rule>| matches!(*rule.origin, Origin::Note(at, ..) if is_near(at) && at != self.entry.at);
            let is_new = !is_copy(&repair.mended, &repair.state.left)
                || !cited.is_empty() && repair.mended.size >= 2 * TELLING_SIZE;
            is_large && rules.iter().any(is_used) && is_new && (!cited.is_empty() || !is_problem())
        };
        let is_verbatim = is_copy(&repair.mended, &repair.state.left);
        let is_step = match link.index {
            _ if is_by_definitions => self.is_marked || link.is_chained,
            0 if link.is_definition() || !rules.is_empty() && (!link.is_chained || is_verbatim) => {
                is_restated()
            }
            0 if !link.is_chained && !self.is_marked => {
                is_large && left.with(Op::Sum, right).variables().len() > 1 && !is_problem()
            }
            _ => true,
        };
        let is_modular = !matches!(repair.change.kind, Slip::Sign | Slip::Brackets(_))
            && !is_large
            && !self.is_marked
            && self.context.mentions(Topic::OtherArithmetic, self.entry.at);
        let has_doubt = !is_large && !self.doubtful_heads(link).is_empty();
        // Two numbers come within one repair of each other far more easily than two formulas.
        let is_numeric = !repair.mended.traits.has(Traits::NAME);
        let is_odd_factor =
            matches!(repair.change.kind, Slip::Factor(above, below) if above * below != 2.0);
        let is_chance = !is_by_definitions
            && (is_numeric && rules.len() > 1 || is_odd_factor && !rules.is_empty());
        // The terms between two limits may be known to vanish.
        let may_vanish = repair.draft.is_within_limit(repair.change)
            && (!rules.is_empty() || !is_known(&repair.mended));
        // No symmetry explains lost brackets, or another large number in plain algebra.
        let is_miscopied = match repair.change.kind {
            Slip::Brackets(_) => is_known(&repair.mended),
            Slip::Number(new) => {
                new > 4.0 && is_known(&repair.mended) && link.before == Some(Verdict::Confirmed)
            }
            _ => false,
        };
        // A lone letter may be a name for what stands beside it.
        let is_name = repair.draft.term.is_variable() && other.size < 6;
        is_step
            && !repair.draft.may_be_idempotent(repair.change)
            && !is_name
            && !is_chance
            && !may_vanish
            && (is_miscopied || !is_copy(&repair.mended, other))
            && rules.iter().all(|rule| is_reliable(rule))
            && (is_large || !repair.draft.is_within_unknown(repair.change))
            && !is_modular
            && !has_doubt
            && !self.may_be_an_equation(link)
    }
}
