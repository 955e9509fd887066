//! Links that leave no room for an unstated fact: plain numbers, rounded or not, and plain algebra.

use std::rc::Rc;

use radicand_algebra::Task;
use radicand_model::{Expr, Meaning, Sign};

use super::links::Link;
use super::repairs::{digits, over};
use super::settling::{Settled, Test};
use super::wording::number;
use super::{Judge, Judgement, Operand};
use crate::hypotheses::{Move, Origin, Rule, atoms};
use crate::notation::{Token, expr_of};
use crate::step::Edit;
use crate::term::{Op, Term, Traits};
use crate::topics::Topic;
use crate::world::{Assumptions, Outcome, Trial, as_fraction, constant};
use crate::{Remedy, Verdict};

/// How far apart, relative to their size, two values may be that rest on rounded ones.
const ROUNDING: f64 = 0.01;

/// How much `side` changes if each of its decimals is off by one in the last place.
fn slack(side: &Term) -> f64 {
    let (mut total, value) = (0.0, constant(side).unwrap_or(f64::NAN));
    side.visit(&mut |part| {
        if let Op::Decimal(x, unit) = part.op {
            let moved = side.mapped(&mut |it| it.is_same(part).then(|| Term::of(x + unit)));
            total += constant(&moved).map_or(0.0, |moved| (moved - value).abs());
        }
    });
    total
}

fn is_closed(left: &Term, right: &Term) -> bool {
    !(left.traits | right.traits).has(Traits::NAME)
}

impl Judge<'_> {
    /// The judgement on numbers that are equal after rounding, or nearly so.
    pub(super) fn rounded(&self, link: &Link, left: &Term, right: &Term) -> Option<Judgement> {
        let is_rounded = link.relation == '≈'
            || link.relation == '=' && (left.traits | right.traits).has(Traits::DECIMAL);
        let (a, b) = is_rounded.then(|| constant(left).zip(constant(right)))??;
        let distance = (a - b).abs();
        let is_figure = |side: &Term| side.size <= 6 && side.traits.has(Traits::DECIMAL);
        let is_whole = right
            .number()
            .is_some_and(|whole| link.relation == '≈' || whole >= 10.0 && a.fract() != 0.0);
        let unit = if is_whole { 1.0 } else { 0.0 };
        let shown = [left, right]
            .into_iter()
            .rfind(|side| is_figure(side) && (side.size <= 2 || side.is_same(right)))
            .map_or(unit, slack);
        match () {
            _ if distance <= 1e-9 * a.abs() => None,
            // However rounding is done, it is off by less than one in the last place.
            _ if distance < 0.999 * shown => {
                Some(Judgement::new(Verdict::Confirmed, "computed, to the figures shown"))
            }
            _ if distance <= ROUNDING * a.abs()
                || distance <= (slack(left) + slack(right)).min(0.1 * a.abs()) =>
            {
                Some(Judgement::undecided(format!(
                    "the left side is {}, so it holds only if earlier figures were rounded",
                    number(a)
                )))
            }
            _ => None,
        }
    }

    /// The edit that puts `new` in the place of a side.
    pub(super) fn replacement(&self, side: &[Token], new: Expr) -> Option<Remedy> {
        let title = format!("Change {} to {}", self.show_tokens(side), self.show(&new));
        let (span, tokens) = over(side, vec![new])?;
        Some(Remedy {
            title,
            edit: Edit::Repair(self.entry.formula.expr().splice(&span, &tokens)?),
        })
    }

    /// The judgement on a calculation with numbers alone, and names defined with `:=`.
    pub(super) fn wrong_number(&self, link: &Link, settled: &Settled) -> Option<Judgement> {
        let is_defined =
            |it: &Move| it.rule().is_some_and(|rule| matches!(*rule.origin, Origin::Definition(_)));
        let may_use = self.is_marked || link.is_chained;
        let state = settled.tried.iter().find(|state| {
            is_closed(&state.left, &state.right)
                && state.moves.iter().all(|it| may_use && is_defined(it))
        })?;
        let (left, right) = (&state.left, &state.right);
        let is_bare = |side: &Term| side.size <= 2;
        let is_division = link.left.tokens.iter().any(|it| matches!(it.character, '/' | '÷'))
            && [f64::floor, f64::trunc]
                .iter()
                .any(|whole| constant(left).map(whole) == constant(right));
        // `× 100 = 25%` is loose, but clear.
        let is_per_cent = link.right.tokens.last().is_some_and(|it| it.character == '%')
            && constant(left)
                .zip(constant(right))
                .is_some_and(|(a, b)| (a / b / 100.0 - 1.0).abs() < 0.02);
        let is_counter =
            link.head.term().is_some_and(|head| matches!(head.op, Op::Imaginary | Op::Constant(_)))
                && link.index > 0;
        let is_meant = is_per_cent
            || is_counter
            || is_bare(link.left.term()?) && (is_bare(right) || link.index == 0)
            || is_division
            || (left.traits | right.traits)
                .has(Traits::INFINITY | Traits::PLUS_MINUS | Traits::ANGLE | Traits::LOG)
                && (left.traits | right.traits).has(Traits::DECIMAL | Traits::PLUS_MINUS)
            || self.context.mentions(Topic::OtherArithmetic, self.entry.at)
                && self.may_be_other_arithmetic(left, right);
        if settled.test.may_hold() || is_meant && !self.is_marked {
            return None;
        }
        let trial = Trial::new(left, right);
        let reason = self.counterexample(&trial, &trial.witness(Assumptions::NONE)?);
        let value = constant(left).filter(|_| link.right.term().is_some_and(|it| it.size <= 3));
        let written = value.and_then(|value| {
            match (as_fraction(value, 1e-11), right.traits.has(Traits::DECIMAL)) {
                (Some((whole, 1.0)), _) => Some(radicand_model::group(&digits(whole))),
                (Some((above, below)), false) => {
                    let [above, below] =
                        [above, below].map(|it| radicand_model::group(&digits(it)));
                    Some(Expr::fraction(above, below))
                }
                (_, true) => Some(radicand_model::group(&digits(number(value)))),
                _ => None,
            }
        });
        let remedy = written.and_then(|written| self.replacement(link.right.tokens, written));
        Some(Judgement { remedy, ..Judgement::new(Verdict::Wrong, reason) })
    }

    /// Remainders and bits are small whole numbers, or are written with the digits 0 and 1.
    fn may_be_other_arithmetic(&self, left: &Term, right: &Term) -> bool {
        let is_bits = |side: &Term| {
            !side.any(&|it| {
                it.number().is_some_and(|x| x.to_string().contains(|c| !matches!(c, '0' | '1')))
            })
        };
        is_bits(left)
            || is_bits(right)
            || constant(right).is_some_and(|it| it.fract() == 0.0)
                && constant(right).map(f64::abs) < constant(left).map(f64::abs)
    }

    /// Whether the chain may be several equations in one unknown, as `2x + 3 = x + 5 = 7` is.
    pub(super) fn may_be_an_equation(&self, link: &Link) -> bool {
        let Some((left, right)) = link.left.term().zip(link.right.term()) else { return false };
        let sides = self.entry.sides(self.context)[link.chain]
            .iter()
            .filter_map(|side| side.term.as_ref().ok());
        let unknowns = left.with(Op::Sum, right).variables();
        let ends_in_number =
            sides.clone().next_back().is_some_and(|last| !last.traits.has(Traits::NAME));
        let ([unknown], true) =
            (&unknowns[..], ends_in_number && left.is_elementary() && right.is_elementary())
        else {
            return false;
        };
        let trial = Trial::new(left, right);
        let mut world = trial.world(0, Assumptions::NONE);
        let sides: Vec<_> =
            sides.filter(|side| side.variables().iter().all(|it| it == unknown)).collect();
        world.solutions(&left.minus(right), unknown, true).into_iter().any(|root| {
            let values = world.given(&[(unknown.clone(), root)], &mut |world| {
                sides.iter().map(|side| world.number(side)).collect::<Vec<_>>()
            });
            values.iter().all(|value| (value - values[0]).abs() <= 1e-7 * value.abs().max(1.0))
        })
    }

    /// The judgement on plain algebra whose sides have the same letters, which nothing relates.
    pub(super) fn without_room(
        &self,
        link: &Link,
        settled: &Settled,
        rules: &dyn Fn() -> Vec<Rc<Rule>>,
    ) -> Option<Judgement> {
        let (left, right) = link.left.term().zip(link.right.term())?;
        let is_plain = |side: &Term| {
            side.is_elementary() && !side.traits.has(Traits::DECIMAL | Traits::ROUNDING)
        };
        let is_claimed = self.is_marked && !link.is_definition() && !link.is_chained
            || link.is_chained && link.before == Some(Verdict::Confirmed);
        if settled.test != Test::Fails
            || !is_claimed
            || !is_plain(left)
            || !is_plain(right)
            || !self.doubtful_heads(link).is_empty()
        {
            return None;
        }
        let (letters, trial) = (atoms(left), Trial::new(left, right));
        let difference = left.minus(right);
        let is_zero =
            |it: &Term| self.outcome(it, '=', &Term::of(0.0), Assumptions::NONE) == Outcome::Holds;
        let is_constant = difference
            .variables()
            .iter()
            .all(|it| is_zero(&difference.minus(&difference.substituted(it, &Term::fresh(3)))));
        let is_related = |rule: &Rc<Rule>| {
            atoms(&rule.from.with(Op::Sum, &rule.to)).without(&letters).len() == 0
        };
        let is_small = |it: &Term| {
            it.name().is_some_and(|name| name.word.starts_with(['d', 'Δ', 'δ', 'ε', 'ϵ', 'h']))
        };
        let has_doubt = |side: Operand| {
            !side.entry.names(self.context).doubts(&expr_of(side.tokens)).is_empty()
        };
        // A term that stands there, and is left out, may be known to vanish.
        let is_dropped = |term: &Term| is_zero(&difference.minus(term));
        let has_room = || {
            !self.is_marked && matches!(left.op, Op::Sum) && left.args.iter().any(is_dropped)
                || has_doubt(link.left)
                || has_doubt(link.right)
                || letters != atoms(right)
                || rules().iter().any(is_related)
                || self.may_be_an_equation(link)
                || !link.is_chained && letters.len() < 2 && self.entry.chains.len() > 1
                || !self.is_marked
                    && (difference.any(&is_small)
                        || self.context.mentions(Topic::Neglect, self.entry.at))
        };
        if !self.is_marked && self.context.mentions(Topic::OtherArithmetic, self.entry.at)
            || !is_constant && has_room()
        {
            return None;
        }
        let missing = self.missing_term(link);
        // One unknown with no term missing makes an equation to solve as likely as a slip.
        if missing.is_none()
            && !is_constant
            && !(self.is_marked && (link.is_chained || letters.len() > 1))
        {
            return None;
        }
        let example = self.counterexample(&trial, &trial.witness(Assumptions::NONE)?);
        let Some((sign, term)) = missing.filter(|_| right.traits.has(Traits::NAME)) else {
            return Some(Judgement::new(Verdict::Wrong, example));
        };
        let added = [Expr::symbol(sign.character()), term];
        let shown = self.show(&radicand_model::group(&added));
        let end =
            link.right.tokens.last().and_then(Token::exact_span).map(|span| span.end().into());
        let repaired = end.and_then(|end| self.entry.formula.expr().splice(&end, &added));
        let remedy = repaired.map(|formula| Remedy {
            title: format!("Add the term {shown}"),
            edit: Edit::Repair(formula),
        });
        Some(Judgement {
            remedy,
            ..Judgement::new(Verdict::Wrong, format!("the term {shown} is missing: {example}"))
        })
    }

    /// What the right side lacks, if that is a single term.
    fn missing_term(&self, link: &Link) -> Option<(Sign, Expr)> {
        let [left, right] = [link.left, link.right].map(|side| expr_of(side.tokens));
        let difference = Meaning::Sum(vec![(Sign::Plus, left), (Sign::Minus, right)]).into();
        let difference = self.algebra().run(Task::Expand, &difference).ok()?.result;
        match difference.meaning() {
            Meaning::Sum(mut terms) => terms.pop().filter(|_| terms.is_empty()),
            _ => Some((Sign::Plus, difference)),
        }
    }

    /// The judgement on an inequality that holds the other way round.
    pub(super) fn wrong_direction(
        &self,
        link: &Link,
        left: &Term,
        right: &Term,
    ) -> Option<Judgement> {
        let reversed = reversed(link.relation);
        let is_calculation =
            self.entry.chains[link.chain].links.iter().any(|it| it.relation == '=');
        let is_claimed = self.is_marked
            || is_calculation
                && left.size.min(right.size) > 2
                && atoms(left) == atoms(right)
                && self.entry.formula.is_display();
        let none = Assumptions::NONE;
        let never_holds = |relation| self.outcome(left, relation, right, none) == Outcome::Holds;
        if !is_claimed || !never_holds(if "<≤".contains(link.relation) { '≥' } else { '≤' }) {
            return None;
        }
        let trial = Trial::new(left, right);
        let example = self.counterexample(&trial, &trial.witness(none)?);
        let sign = std::slice::from_ref(&self.entry.chains[link.chain].links[link.index].sign);
        let reason = format!("the {} should be {reversed}: {example}", link.relation);
        let remedy = self.replacement(sign, Expr::symbol(reversed));
        Some(Judgement {
            part: Some(sign[0].span()),
            remedy,
            ..Judgement::new(Verdict::Wrong, reason)
        })
    }
}

pub(super) fn reversed(relation: char) -> char {
    match relation {
        '<' => '>',
        '>' => '<',
        '≤' => '≥',
        '≥' => '≤',
        other => other,
    }
}
