//! Steps from one statement to the next: equations, systems and inequalities that are being solved.

use radicand_model::Expr;

use super::arithmetic::reversed;
use super::passage::{Passage, Point, Relation, holds_at, passage};
use super::repairs::{Draft, Effect};
use super::settling::key_of;
use super::slips::is_copy;
use super::wording::root;
use super::{Judge, Judgement, Operand};
use crate::Verdict;
use crate::context::Entry;
use crate::notation::Joint;
use crate::term::{Op, Term, Traits, mix};

/// Equations that hold together, or of which one holds.
#[derive(Clone)]
struct Statement<'a> {
    entry: &'a Entry,
    /// Its chains.
    chains: Vec<usize>,
    joint: Joint,
    is_disjunction: bool,
}

impl<'a> Statement<'a> {
    fn is_braced(&self) -> bool {
        self.entry.chains[self.chains[self.chains.len() - 1]].is_in_system
    }

    /// The statements of a formula, without its remarks.
    fn all(entry: &'a Entry) -> Vec<Statement<'a>> {
        let mut all: Vec<Statement> = Vec::new();
        let mut is_remark = false;
        for (index, chain) in entry.chains.iter().enumerate() {
            is_remark = chain.joint == Joint::Remark
                || is_remark && matches!(chain.joint, Joint::And | Joint::Or);
            match all.last_mut() {
                _ if is_remark => {}
                Some(last) if matches!(chain.joint, Joint::And | Joint::Or) => {
                    last.chains.push(index);
                    last.is_disjunction |= chain.joint == Joint::Or;
                }
                _ => all.push(Statement {
                    entry,
                    chains: vec![index],
                    joint: chain.joint,
                    is_disjunction: false,
                }),
            }
        }
        all
    }
}

/// A statement as alternatives, each of relations that hold together.
pub(super) type Alternatives = Vec<Vec<Relation>>;

impl Judge<'_> {
    /// Judges each statement that is no identity as the next form of the one before.
    pub(super) fn add_consequences(&self, all: &mut [Vec<Option<Judgement>>]) {
        let own = Statement::all(self.entry);
        let earlier = self.previous.and_then(|previous| Statement::all(previous).pop());
        if own.len() + usize::from(earlier.is_some()) < 2 {
            return;
        }
        let statements: Vec<_> = earlier.iter().chain(&own).collect();
        // A chain goes on as its first side equal to its last, but what follows is its first link.
        let [read, claimed] = [true, false].map(|whole| {
            statements.iter().map(|it| self.alternatives(it, whole)).collect::<Vec<_>>()
        });
        let passages: Vec<_> = (1..read.len())
            .map(|at| self.passage_to(&read[..at], claimed[at].as_ref()?, statements[at].joint))
            .collect();
        let follows = |passage: &Option<(Passage, _)>| {
            passage.as_ref().is_some_and(|(it, _)| it.is_decided && it.lost.is_empty())
        };
        let ends_solved = read.last().is_some_and(|last| last.as_ref().is_some_and(is_solved));
        let following =
            passages.iter().skip(usize::from(earlier.is_some())).filter(|it| follows(it)).count();
        let is_worked = following > 1 || own.len() > 1 && ends_solved;
        let mut has_slipped = false;
        for (at, found) in (1..).zip(&passages) {
            let statement = statements[at];
            let is_implied = matches!(statement.joint, Joint::Implies | Joint::Equivalent);
            let is_own = at > usize::from(earlier.is_some());
            let passage_is_exact = found.as_ref().is_some_and(|(it, _)| it.is_exact);
            let slot = &mut all[statement.chains[0]][0];
            let is_identity = slot.as_ref().is_some_and(|it| {
                it.verdict == Verdict::Wrong
                    || it.part.is_some()
                    || it.verdict == Verdict::Confirmed && it.is_outright
            });
            // In `a ⇒ b, c ⇒ d` the comma parts two implications.
            let is_split = statement.chains.len() > 1
                && statements.get(at + 1).is_some_and(|next| next.joint != Joint::Row)
                && !statement.is_braced();
            let is_claimed =
                is_implied && !is_split || is_own && !is_implied && (self.is_marked || is_worked);
            let judgement = match (found, &claimed[at]) {
                _ if is_identity => continue,
                (Some((passage, old)), Some(new)) if passage.is_decided => {
                    self.consequence(passage, old, new, statement, is_claimed && !has_slipped)
                }
                _ => Judgement::undecided(
                    "it could not be solved, or compared with the statement before it",
                ),
            };
            has_slipped = judgement.verdict == Verdict::Wrong;
            let is_better = slot.as_ref().is_none_or(|it| {
                it.remedy.is_none() && (it.verdict == Verdict::Undecided || passage_is_exact)
            });
            let is_step = is_implied || is_own && self.is_marked && found.is_some();
            // What follows from other equations need not follow from the one just before.
            let is_explained = !is_implied
                && !passage_is_exact
                && slot.as_ref().is_some_and(|it| it.verdict == Verdict::Confirmed);
            if judgement.verdict == Verdict::Wrong && !is_explained
                || judgement.verdict == Verdict::Confirmed
                || is_step && is_better
            {
                *slot = Some(judgement);
            }
        }
    }

    fn alternatives(&self, statement: &Statement, is_whole: bool) -> Option<Alternatives> {
        let mut relations = Vec::new();
        for &index in &statement.chains {
            let chain = &statement.entry.chains[index];
            let term =
                |side| Operand::of(statement.entry, index, side, self.context).term().cloned();
            if chain.links.iter().all(|link| link.relation == '=') {
                relations.push(Relation {
                    left: term(0)?,
                    sign: '=',
                    right: term(if is_whole { chain.links.len() } else { 1 })?,
                });
                continue;
            }
            for (side, link) in chain.links.iter().enumerate() {
                let sign = Some(link.relation).filter(|it| "=<>≤≥".contains(*it))?;
                relations.push(Relation { left: term(side)?, sign, right: term(side + 1)? });
            }
        }
        // `x₁ = 2, x₂ = 3` and `x = 2, x = 3` list the roots of one unknown.
        let name = |it: &Relation| {
            it.left.name().filter(|_| it.left.is_variable() && it.sign == '=').map(|name| name.key)
        };
        let lists_roots = relations.len() > 1
            && relations.iter().all(|it| name(it).is_some() && it.left == relations[0].left);
        let alternatives = match statement.is_disjunction || lists_roots {
            true => relations.into_iter().map(|it| vec![it]).collect(),
            false => vec![relations],
        };
        let with_sign = |relations: &Vec<Relation>, is_minus: bool| {
            let chosen = |side: &Term| resolved(side, is_minus);
            relations
                .iter()
                .map(|it| Relation {
                    left: chosen(&it.left),
                    sign: it.sign,
                    right: chosen(&it.right),
                })
                .collect()
        };
        let has_both = |relations: &Vec<Relation>| {
            relations.iter().any(|it| (it.left.traits | it.right.traits).has(Traits::PLUS_MINUS))
        };
        Some(
            alternatives
                .iter()
                .flat_map(|it| {
                    if has_both(it) {
                        vec![with_sign(it, false), with_sign(it, true)]
                    } else {
                        vec![it.clone()]
                    }
                })
                .collect(),
        )
    }

    /// How `new` stands to the statement before it, or else to the last few as one system.
    fn passage_to(
        &self,
        earlier: &[Option<Alternatives>],
        new: &Alternatives,
        joint: Joint,
    ) -> Option<(Passage, Alternatives)> {
        let between = |old: &Alternatives| {
            let key = |it: &Alternatives| {
                it.iter().fold(0, |key, all| {
                    all.iter().fold(mix(key, 0), |key, it| {
                        mix(key ^ u64::from(it.sign), key_of([&it.left, &it.right]))
                    })
                })
            };
            self.memory.consequences.get(mix(key(old), key(new)), || passage(old, new))
        };
        let last = earlier.last()?.as_ref()?;
        let direct = between(last);
        if !(direct.is_decided && direct.lost.is_empty()) && joint != Joint::Equivalent {
            let mut system = Vec::new();
            for (count, statement) in earlier.iter().rev().take(4).enumerate() {
                let Some([relations]) = statement.as_deref() else { break };
                system.extend(relations.iter().cloned());
                let joint = (count > 0).then(|| between(&vec![system.clone()]));
                if let Some(joint) = joint.filter(|it| it.is_decided && it.lost.is_empty()) {
                    return Some((Passage { gained: Vec::new(), ..joint }, vec![system]));
                }
            }
        }
        (direct.is_related).then(|| (direct, last.clone()))
    }

    fn consequence(
        &self,
        passage: &Passage,
        old: &Alternatives,
        new: &Alternatives,
        statement: &Statement,
        is_claimed: bool,
    ) -> Judgement {
        let unknowns = super::passage::unknowns(old, new);
        let named = |point: &Point| {
            point
                .iter()
                .filter_map(|(hash, x)| {
                    Some((unknowns.iter().find(|it| it.hash == *hash)?.clone(), *x))
                })
                .collect::<Vec<_>>()
        };
        let show = |point: &Point| self.show_point(&named(point), root);
        let noun =
            if old.iter().flatten().all(|it| it.sign == '=') { "equation" } else { "inequality" };
        let noun = if old[0].len() > 1 && noun == "equation" { "system" } else { noun };
        let Some(lost) = passage.lost.first() else {
            return match (passage.gained.first(), statement.joint) {
                (None, _) => Judgement::new(
                    Verdict::Confirmed,
                    format!("tested: it follows from the {noun} before it"),
                ),
                (Some(gained), Joint::Equivalent)
                    if passage.is_exact
                        && !self.may_be_meant()
                        && gained.iter().all(|it| it.1 > 0.0 || self.is_marked) =>
                {
                    let reason = format!(
                        "⇔ should be ⇒: {} solves this, but not the {noun} before it",
                        show(gained)
                    );
                    let arrow = self.entry.chains[statement.chains[0]].arrow.as_slice();
                    let remedy = self.replacement(arrow, Expr::symbol('⇒'));
                    Judgement {
                        part: crate::notation::span_of(arrow),
                        remedy,
                        ..Judgement::new(Verdict::Wrong, reason)
                    }
                }
                (Some(gained), Joint::Equivalent) => Judgement::undecided(format!(
                    "it gains {}, so ⇔ holds only if the text rules that out",
                    show(gained)
                )),
                (Some(gained), _) if passage.is_exact => Judgement::new(
                    Verdict::Confirmed,
                    format!(
                        "tested: it follows from the {noun} before it, but gains {}",
                        show(gained)
                    ),
                ),
                _ => Judgement::new(
                    Verdict::Confirmed,
                    format!("tested: it follows from the {noun} before it, but not the other way"),
                ),
            };
        };
        let example = format!("{} solves the {noun} before, but not this one", show(lost));
        let is_rounded = old
            .iter()
            .chain(new)
            .flatten()
            .any(|it| (it.left.traits | it.right.traits).has(Traits::DECIMAL));
        let is_sure = is_claimed && !self.may_be_meant() && !(is_rounded && passage.is_nearly_kept);
        let is_dropped = passage.keeps_some && noun != "inequality";
        if is_dropped {
            let may_be_ruled_out = statement.joint != Joint::Equivalent
                && (!self.is_marked || passage.lost.iter().flatten().all(|it| it.1 < 0.0));
            return match is_sure && passage.is_exact && !may_be_ruled_out {
                true => Judgement::new(Verdict::Wrong, example),
                false => Judgement::undecided(format!(
                    "it drops {}, which the text may rule out",
                    show(lost)
                )),
            };
        }
        let repair = (is_sure && !(is_solved(old) && statement.joint == Joint::Row))
            .then(|| self.mended_statement(old, new, statement, &named(lost)))
            .flatten();
        match repair {
            Some(judgement) => {
                Judgement { reason: format!("{}: {example}", judgement.reason), ..judgement }
            }
            None if is_sure
                && passage.is_exact
                && noun != "inequality"
                && !self.is_a_list(old, new, statement) =>
            {
                Judgement::new(Verdict::Wrong, example)
            }
            None => {
                Judgement::undecided(format!("it does not follow from the {noun} before it alone"))
            }
        }
    }

    /// Whether the two may be separate results or cases, and not forms of one equation.
    fn is_a_list(&self, old: &Alternatives, new: &Alternatives, statement: &Statement) -> bool {
        let is_transcendental = old
            .iter()
            .chain(new)
            .flatten()
            .any(|it| (it.left.traits | it.right.traits).has(Traits::ANGLE | Traits::LOG));
        is_transcendental || statement.joint == Joint::Row && (is_solved(old) || !self.is_marked)
    }

    /// The small change after which a lone relation follows from `old`.
    fn mended_statement(
        &self,
        old: &Alternatives,
        new: &Alternatives,
        statement: &Statement,
        lost: &[(Term, f64)],
    ) -> Option<Judgement> {
        let ([relations], [chain]) = (&new[..], &statement.chains[..]) else { return None };
        let ([relation], [link]) = (&relations[..], &self.entry.chains[*chain].links[..]) else {
            return None;
        };
        let follows = |relation: &Relation| {
            let found = passage(old, &vec![vec![relation.clone()]]);
            let is_same = old
                .iter()
                .flatten()
                .any(|it| is_copy(&it.left, &relation.left) && is_copy(&it.right, &relation.right));
            found.is_decided && found.lost.is_empty() && found.gained.is_empty() && !is_same
        };
        let turned = reversed(relation.sign);
        if turned != relation.sign {
            let sign = std::slice::from_ref(&link.sign);
            let is_positive = lost.iter().all(|it| it.1 > 0.0) || lost.len() == 1;
            let remedy = self.replacement(sign, Expr::symbol(turned));
            let reason = format!("the {} should be {turned}", relation.sign);
            let is_turned = is_positive && follows(&Relation { sign: turned, ..relation.clone() });
            return is_turned.then(|| Judgement {
                part: Some(link.sign.span()),
                remedy,
                ..Judgement::new(Verdict::Wrong, reason)
            });
        }
        [1, 0].into_iter().find_map(|side| {
            let draft = Draft::of(Operand::of(self.entry, *chain, side, self.context), self)?;
            let with = |changed: &Term| match side {
                0 => Relation { left: changed.clone(), ..relation.clone() },
                _ => Relation { right: changed.clone(), ..relation.clone() },
            };
            let change = holds_at(old, new, lost, |miss| {
                draft.find(miss(relation), &mut |changed| match miss(&with(changed)) {
                    0.0 if follows(&with(changed)) => Effect::Mends,
                    left => Effect::Leaves(left),
                })
            })?;
            let (reason, part, remedy) =
                draft.explain(change, self.entry.formula.expr(), &|it| self.show_tokens(it));
            Some(Judgement { part, remedy, ..Judgement::new(Verdict::Wrong, reason) })
        })
    }
}

fn is_solved(statement: &Alternatives) -> bool {
    statement.iter().flatten().all(|it| it.left.is_variable() && !it.right.traits.has(Traits::NAME))
}

/// `term` with one of the two signs for every `±`.
fn resolved(term: &Term, is_minus: bool) -> Term {
    term.mapped(&mut |it| {
        let inner = matches!(it.op, Op::PlusMinus).then(|| resolved(&it.args[0], is_minus))?;
        Some(if is_minus { inner.under(Op::Negate) } else { inner })
    })
}
