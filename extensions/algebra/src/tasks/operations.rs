//! Working out the operations that are written as calls, and rounding what only has digits.

use super::solving;
use super::strategy::{calculus, simplifying};
use crate::Options;
use crate::base::aside::{evaluated, is_zero, simplified};
use crate::base::grid::reduced;
use crate::base::numeric::approximate;
use crate::base::order::normalized;
use crate::base::poly::Atoms;
use crate::base::term::{Op, Term, is_field_operator, is_operation};
use crate::base::work::Work;
use crate::rewriting::derivation::Derivation;
use crate::rewriting::rewrite::{Level, Rewrite, Tier};
use crate::rules::linear::{eigen, elimination, orthogonal, subspace, symbolic};
use crate::rules::statistics::{data, moments, probability, quantile};
use crate::rules::{field, rate, taylor, telescoping};

/// What tidying up after an operation may cost.
const POLISH_ALLOWANCE: u64 = 300_000;

/// How much is worked out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// What is written out.
    Written,
    /// What follows from the distributions of random variables too, and sums are split.
    All,
}

fn operations(extent: Extent) -> Tier {
    let mut rules = [elimination::RULES, subspace::RULES, orthogonal::RULES, eigen::RULES].concat();
    rules.extend([&field::RULE, &taylor::RULE, &data::RULE, &solving::CALL]);
    if extent == Extent::All {
        rules.extend(probability::RULES);
        rules.extend([&moments::RULE, &quantile::RULE, &telescoping::LINEAR, &symbolic::SPREAD]);
    }
    Tier::of(&rules)
}

/// Runs `tiers` with the calculus before them and the operations after them, so that an operation
/// meets arguments that are worked out, and what it makes is worked out in turn.
pub(super) fn work_out(
    derivation: &mut Derivation,
    tiers: &[Tier],
    extent: Extent,
    work: &Work,
) -> Option<()> {
    let (start, before) = (derivation.start.clone(), derivation.term.clone());
    let is_array = |part: &Term| matches!(part.op(), Op::Matrix(_) | Op::Enclosed(..));
    let has_sum = extent == Extent::All && before.any(&|part| matches!(part.op(), Op::Big(_)));
    if !(start.any(&is_operation)
        || has_sum
        || before.any(&Term::has_own_variable) && start.any(&is_array))
    {
        return Some(());
    }
    derivation.run(&[&[calculus()], tiers, &[operations(extent)]].concat(), work)?;
    let is_determinant = |part: &Term| matches!(part.as_call(), Some(("det" | "charpoly", _)));
    if derivation.term.is_same(&start) || keeps_form(&start) {
        return Some(());
    }
    if start.any(&is_determinant) {
        multiply_out(derivation, work);
    }
    if !has_sum && !derivation.term.is_same(&before) && !derivation.term.is_constant() {
        let tried = derivation.tried(&simplifying(&Options::default()), POLISH_ALLOWANCE, work);
        if let Some(shorter) = tried.filter(|tried| tried.term.size() < derivation.term.size()) {
            *derivation = shorter;
        }
    }
    if start.any(&|part| matches!(part.op(), Op::Call(name) if is_field_operator(name))) {
        let is_hidden_zero =
            |part: &Term| part.is_scalar() && part.args().len() > 1 && is_zero(part, work);
        let cancelled = |part: &Term| {
            part.is_scalar().then(|| if is_hidden_zero(part) { Term::int(0) } else { part.clone() })
        };
        let cancelled = derivation.term.replace(&cancelled);
        derivation.take(Rewrite::new(
            "Cancel",
            "Over a common denominator nothing is left.",
            cancelled,
        ));
        let ordered = Rewrite::new(
            "Reorder",
            "The letters go in their usual order.",
            normalized(&derivation.term),
        );
        derivation.take(Rewrite { level: Level::Arithmetic, ..ordered });
    }
    work.spend(1)
}

/// Whether `start` asks for a result in a form that simplifying would spoil.
pub(super) fn keeps_form(start: &Term) -> bool {
    start.any(&|part| match part.op() {
        Op::Call(name) => matches!(name.as_str(), "taylor" | "solve" | "pdf"),
        op => matches!(op, Op::Transform { .. }),
    })
}

/// A determinant that is a sum in one letter is wanted as a polynomial.
fn multiply_out(derivation: &mut Derivation, work: &Work) -> Option<()> {
    let mut atoms = Atoms::default();
    let polynomial = atoms.poly(Some(&derivation.term).filter(|term| term.is_sum())?, work)?;
    let new = Some(atoms.term(&polynomial))
        .filter(|_| matches!(atoms.all(), [only] if only.is_variable()))?;
    derivation.take(Rewrite::new("Multiply out", "Collect the powers of the letter.", new));
    Some(())
}

/// `term` with the numbers that have no formula as decimals. An equation for one says `≈`.
pub(super) fn with_digits(term: &Term, work: &Work) -> Option<Term> {
    let each = || term.args().iter().map(|arg| with_digits(arg, work)).collect::<Option<Vec<_>>>();
    match term.op() {
        _ if !term.needs_rounding() => Some(term.clone()),
        Op::Relation(signs) if signs == &['='] => Some(Term::new(Op::Relation(vec!['≈']), each()?)),
        Op::Relation(_) => {
            work.remark("the bounds are rounded (≈)");
            Some(term.with_args(each()?))
        }
        Op::Logic(_) | Op::List | Op::Frame(_) => Some(term.with_args(each()?)),
        _ => approximate(term, work.options.digits, work),
    }
}

/// Rounds a result that has such numbers. The step that brought them in becomes the last.
pub(super) fn round_where_needed(derivation: &mut Derivation, work: &Work) -> Option<()> {
    let has_reason = |step: &Rewrite| step.term.needs_rounding();
    let first = derivation.record.as_mut().and_then(|record| {
        let place = record.iter().position(has_reason)?;
        record.drain(place..).next()
    });
    let is_rounded = derivation.is_rounded || derivation.term.needs_rounding();
    if first.is_some() || derivation.term.needs_rounding() {
        let term = with_digits(&derivation.term, work)?;
        let step = first.unwrap_or_else(|| Rewrite::new("Round", "", term.clone()));
        let mentions = step
            .mentions
            .iter()
            .map(|mention| with_digits(mention, work))
            .collect::<Option<_>>()?;
        derivation.take(Rewrite {
            term,
            mentions,
            relation: if is_rounded { '≈' } else { '=' },
            ..step
        });
    }
    Some(())
}

/// `rates` are the letters that depend on `x`, each with its derivative. With one of them, the
/// result is solved for that derivative.
fn implicit_steps(
    derivation: &mut Derivation,
    x: &Term,
    rates: &[(Term, Term)],
    work: &Work,
) -> Option<()> {
    let equation = derivation.term.clone();
    let side = |index| rate::total_derivative(equation.arg(index), x, rates, work);
    let sides = [0, 1].map(|index| evaluated(&side(index)?, work));
    let [left, right] = [sides[0].clone()?, sides[1].clone()?];
    let reason = "By the chain rule, since the other letter depends on {}.";
    let step = Rewrite::new(
        "Differentiate both sides",
        reason,
        Term::equation(left.clone(), right.clone()),
    );
    derivation.take(step.mentioning([x]));
    if let [(_, rate)] = rates {
        let [rest, factor] = &Atoms::coefficients(&(left - right), rate, work)?[..] else {
            return None;
        };
        let value = simplified(&reduced(&(-rest / factor), work)?, work)?;
        let reason = "Gather the terms with it, and divide.";
        derivation.take(Rewrite::new(
            "Solve for the derivative",
            reason,
            Term::equation(rate.clone(), value),
        ));
    }
    Some(())
}

/// Differentiates an equation in which `y`, or else its one other letter, depends on `x`. If `x` is
/// a time that does not occur, all its letters do.
pub(super) fn differentiate_implicitly(
    derivation: &mut Derivation,
    x: &Term,
    work: &Work,
) -> Option<()> {
    let mut letters = derivation.term.variables();
    let is_related_rates = *x == Term::letter('t') && !letters.contains(x);
    letters.retain(|letter| letter != x);
    let usual = ['y', 'x'].map(Term::letter).into_iter().find(|usual| letters.contains(usual));
    let rates = match (usual, &letters[..]) {
        _ if is_related_rates => rate::with_rates(letters)?,
        (Some(y), _) => vec![(y.clone(), y.leibniz(x, work))],
        (_, [y]) => vec![(y.clone(), y.leibniz(x, work))],
        _ => return work.unsupported("select an expression, such as one side of the relation"),
    };
    implicit_steps(derivation, x, &rates, work)
}
