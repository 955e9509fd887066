//! The links of a chain `a = b ≤ c`, each a claim that holds for all values.

use std::rc::Rc;

use radicand_algebra::{Algebra, Equality};
use radicand_model::Expr;

use super::settling::{Settled, Test, key_of};
use super::{Judge, Judgement, Operand};
use crate::hypotheses::{Origin, Rule, is_atom, rules_of};
use crate::notation::{Joint, expr_of};
use crate::read::{Ambiguity, Reader};
use crate::term::{Term, Traits};
use crate::{Claim, Ruling, StepJudge, Verdict};

/// What one proof may cost the algebra. A test has already decided the step.
const PROOF_BUDGET: u64 = 30_000;

/// Larger steps are only tested.
const MAX_PROVED: u32 = 80;

/// One link, with what stands around it.
pub(super) struct Link<'a> {
    pub chain: usize,
    pub index: usize,
    pub relation: char,
    pub left: Operand<'a>,
    pub right: Operand<'a>,
    /// The next side, if an equals sign leads to it.
    pub next: Option<Operand<'a>>,
    /// The first side of the chain.
    pub head: Operand<'a>,
    /// The verdict on the link before.
    pub before: Option<Verdict>,
    /// Whether its chain has more than this link, so that it is meant as a calculation.
    pub is_chained: bool,
}

impl Link<'_> {
    /// Whether it only gives a name its value, unless something shows otherwise.
    pub fn is_definition(&self) -> bool {
        self.index == 0 && self.left.term().is_none_or(is_atom)
    }
}

impl<'a> Judge<'a> {
    /// The judgement on each link of a chain, where it is a step.
    pub(super) fn links(&self, chain: usize) -> Vec<Option<Judgement>> {
        let links = &self.entry.chains[chain].links;
        let side = |at: usize| Operand::of(self.entry, chain, at, self.context);
        let mut judgements: Vec<Option<Judgement>> = Vec::new();
        // The side that the link before found a slip in, as it should be.
        let mut repaired: Option<Term> = None;
        for (index, sign) in links.iter().enumerate() {
            let relation = match sign.relation {
                '≡' => '=',
                relation @ ('=' | '≈' | '<' | '>' | '≤' | '≥') => relation,
                _ => {
                    judgements.push(None);
                    continue;
                }
            };
            let ruling = self.ruling(chain, index);
            // Numbers show that a formula is wrong, but only its algebra shows where.
            let lacks_repair = |it: &Judgement| it.verdict == Verdict::Wrong && it.remedy.is_none();
            if !ruling.as_ref().is_none_or(lacks_repair) || !self.is_worth_reading(chain) {
                judgements.push(ruling);
                continue;
            }
            let continued = (index == 0).then(|| self.continued_side(chain)).flatten();
            let link = Link {
                chain,
                index,
                relation,
                left: continued.unwrap_or_else(|| side(index)),
                right: side(index + 1),
                next: links
                    .get(index + 1)
                    .filter(|next| next.relation == '=')
                    .map(|_| side(index + 2)),
                head: side(0),
                before: judgements.last().and_then(|it| Some(it.as_ref()?.verdict)),
                is_chained: links.len() > 1 || continued.is_some(),
            };
            let own = self.link(&link, &mut repaired);
            let names_slip = own.verdict == Verdict::Wrong && own.remedy.is_some();
            let judgement = ruling.filter(|_| !names_slip).unwrap_or(own);
            let is_listed = match judgement.verdict {
                Verdict::Undecided if index == 0 && continued.is_none() => {
                    (link.is_chained || self.is_marked)
                        && !link.is_definition()
                        && !link.left.tokens.is_empty()
                }
                _ => true,
            };
            judgements.push(is_listed.then_some(judgement));
        }
        judgements
    }

    /// Most lone statements in prose, such as `x = 2` and `n > 0`, are plainly no steps.
    fn is_worth_reading(&self, chain: usize) -> bool {
        let chain = &self.entry.chains[chain];
        let is_short = |side: &[crate::notation::Token]| {
            side.iter().filter(|token| !token.is_script()).count() == 1 && side[0].expr.size() < 4
        };
        let is_bound = chain.links.iter().all(|link| "<>≤≥".contains(link.relation))
            && chain.sides.iter().any(|side| is_short(side));
        let is_condition = chain.joint == Joint::Remark && chain.links.len() == 1;
        let is_assignment = chain.links.len() == 1
            && is_short(&chain.sides[0])
            && chain.sides[0].len() == 1
            && !self.entry.formula.is_display();
        self.is_marked || !is_bound && !is_condition && !is_assignment
    }

    /// The last side of the formula before, if this one starts with a relation.
    fn continued_side(&self, chain: usize) -> Option<Operand<'a>> {
        let previous =
            self.previous.filter(|_| chain == 0 && self.entry.chains[0].sides[0].is_empty())?;
        let last = previous.chains.iter().rposition(|chain| chain.joint != Joint::Remark)?;
        Some(Operand::of(previous, last, previous.chains[last].links.len(), self.context))
    }

    /// What another extension says of a link.
    fn ruling(&self, chain: usize, index: usize) -> Option<Judgement> {
        let (chain, registry) = (&self.entry.chains[chain], self.context.registry);
        registry.all::<StepJudge>().next()?;
        let whole = self.entry.formula.expr();
        let sides: Vec<Expr> = chain.sides[..index + 2]
            .iter()
            .map(|side| crate::notation::written(side, whole))
            .collect();
        let (earlier, [left, right]) = sides.split_last_chunk()?;
        let relation = chain.links[index].relation;
        let claim = Claim {
            left,
            relation,
            right,
            earlier,
            note: self.context.note,
            at: self.entry.at,
            registry,
        };
        Some(match registry.all::<StepJudge>().find_map(|(_, StepJudge(judge))| judge(&claim))? {
            Ruling::Confirmed(how) => Judgement::new(Verdict::Confirmed, how),
            Ruling::Undecided(why) => Judgement::undecided(why),
            Ruling::Wrong(why, right) => {
                let remedy =
                    right.and_then(|right| self.replacement(&chain.sides[index + 1], right));
                Judgement { remedy, ..Judgement::new(Verdict::Wrong, why) }
            }
        })
    }

    /// The rules that a link may rest on. What the chain sets out to show is not among them.
    pub(super) fn rules_for(&self, link: &Link) -> Vec<Rc<Rule>> {
        let terms: Vec<_> = [link.left, link.right].iter().filter_map(|side| side.term()).collect();
        let mut rules = self.context.definitions(self.entry, &terms);
        if !(link.is_chained || self.is_marked || self.entry.formula.is_display()) {
            return rules;
        }
        let own = self.entry.rules(self.context);
        let is_remark = |at: &usize| self.entry.chains[*at].joint == Joint::Remark;
        let others = (link.chain + 1..own.len()).filter(is_remark).chain((0..link.chain).rev());
        let around = self.rules_around.get_or_init(|| self.context.rules_around(self.entry));
        let head = link.head.term().filter(|_| link.index > 0);
        let is_circular = |rule: &Rule| {
            head.is_some_and(|head| {
                rule.sides.contains(&head.hash) && !terms.iter().any(|it| it.mentions(head))
            })
        };
        rules.extend(
            others.flat_map(|at| &own[at]).chain(around).filter(|rule| !is_circular(rule)).cloned(),
        );
        let second = Operand::of(self.entry, link.chain, 1, self.context);
        if let Some((head, value)) = head.filter(|head| head.name().is_some()).zip(second.term())
            && self.entry.chains[link.chain].links[0].relation == '='
            && link.right.term() != Some(head)
        {
            let origin = Rc::new(Origin::Note(
                self.entry.at,
                link.head.tokens.to_vec(),
                second.tokens.to_vec(),
            ));
            rules.extend(rules_of(head, value, &origin).into_iter().take(1).map(Rc::new));
        }
        rules
    }

    fn link(&self, link: &Link, repaired: &mut Option<Term>) -> Judgement {
        let mended = repaired.take();
        self.spent.set(0);
        let (left, right) = match (&link.left.side.term, &link.right.side.term) {
            (Ok(left), Ok(right)) => (left, right),
            (Err(obstacle), _) | (_, Err(obstacle)) => return Judgement::undecided(&obstacle.0),
        };
        if let Some(judgement) = self.rounded(link, left, right) {
            return judgement;
        }
        let relation = if link.relation == '≈' { '=' } else { link.relation };
        let rules = std::cell::OnceCell::new();
        let rules = || rules.get_or_init(|| self.rules_for(link)).clone();
        let settled = self.settle(left, relation, right, &rules);
        if let Test::Holds(_) = settled.test {
            let typo = self.is_thorough.then(|| self.harmless_slip(link, &settled)).flatten();
            return typo.unwrap_or_else(|| self.confirmed(link, &settled, None));
        }
        for (ambiguity, left, right) in self.other_readings(link) {
            self.spent.set(self.spent.get() / 2);
            let other = self.settle(&left, relation, &right, &rules);
            if other.test.holds() {
                return self.confirmed(link, &other, Some(ambiguity));
            } else if other.test.may_hold() {
                return self.undecided(link, &other);
            }
        }
        self.spent.set(0);
        if mended
            .is_some_and(|mended| self.settle(&mended, relation, right, &rules).test.may_hold())
        {
            return Judgement::undecided("it holds once the slip before it is repaired");
        }
        let may_be_wrong = !matches!(settled.test, Test::IfPositive(_)) && link.relation != '≈';
        let slip = may_be_wrong.then(|| self.slip(link, &settled, &rules, repaired)).flatten();
        slip.unwrap_or_else(|| self.undecided(link, &settled))
    }

    /// The letters before brackets that the step itself does not show to be factors or functions.
    pub(super) fn doubtful_heads(&self, link: &Link) -> Vec<(u64, bool)> {
        let sides = [link.left.side, link.right.side];
        let stands_alone = |name: &u64| sides.iter().any(|side| side.lone_names.contains(name));
        let guesses = sides.iter().flat_map(|side| &side.guessed_heads);
        guesses.filter(|(name, is_call)| *is_call == stands_alone(name)).copied().collect()
    }

    /// The two sides in each other reading that their notation has.
    fn other_readings(&self, link: &Link) -> Vec<(Ambiguity, Term, Term)> {
        let heads = self.doubtful_heads(link);
        let mut ambiguities = link.left.side.ambiguities.clone();
        ambiguities.extend(
            link.right
                .side
                .ambiguities
                .iter()
                .filter(|it| !link.left.side.ambiguities.contains(it)),
        );
        ambiguities.extend((!heads.is_empty()).then_some(Ambiguity::Call));
        let mut readings = Vec::new();
        for ambiguity in ambiguities {
            let read = |side: Operand| {
                let mut reader = Reader::new(side.entry.names(self.context));
                (reader.flipped, reader.doubtful_heads) = (Some(ambiguity), heads.clone());
                reader.expression(side.tokens).ok().or(side.term().cloned())
            };
            let usual = link.left.term().zip(link.right.term());
            let Some(((left, right), (usual_left, usual_right))) =
                read(link.left).zip(read(link.right)).zip(usual)
            else {
                continue;
            };
            // Authors do not always mean one notation the same way on both sides.
            if left != *usual_left && right != *usual_right && ambiguity != Ambiguity::Call {
                readings.push((ambiguity, left.clone(), usual_right.clone()));
                readings.push((ambiguity, usual_left.clone(), right.clone()));
            }
            if left != *usual_left || right != *usual_right {
                readings.push((ambiguity, left, right));
            }
        }
        readings
    }

    fn confirmed(&self, link: &Link, settled: &Settled, reading: Option<Ambiguity>) -> Judgement {
        let confirmed = |how: String| Judgement {
            is_outright: settled.state.moves.is_empty(),
            ..Judgement::new(Verdict::Confirmed, how)
        };
        if !self.is_thorough {
            return confirmed(String::new());
        }
        let state = &settled.state;
        let is_plain = settled.test == Test::Holds(crate::world::Assumptions::NONE)
            && state.moves.is_empty()
            && reading.is_none();
        let is_closed = !(state.left.traits | state.right.traits).has(Traits::NAME);
        let mut how = match () {
            _ if is_plain
                && link.relation == '='
                && self.is_proved(link, &state.left, &state.right) =>
            {
                "proved"
            }
            _ if is_closed => "computed",
            _ => "tested at random points",
        }
        .to_owned();
        how += &self.grounds(settled);
        how.extend(reading.map(|reading| format!(", {}", reading.other_reading())));
        confirmed(how)
    }

    fn is_proved(&self, link: &Link, left: &Term, right: &Term) -> bool {
        let prove = || {
            let [left, right] = [link.left, link.right].map(|side| expr_of(side.tokens));
            self.algebra().compare(&left, &right) == Equality::Yes
        };
        let is_simple =
            left.is_elementary() && right.is_elementary() && left.size + right.size <= MAX_PROVED;
        left == right || is_simple && self.memory.proofs.get(key_of([left, right]), prove)
    }

    pub(super) fn algebra(&self) -> Algebra {
        let mut algebra = Algebra::new(self.context.registry);
        (algebra.budget, algebra.names) = (PROOF_BUDGET, self.entry.names(self.context).clone());
        algebra
    }
}
