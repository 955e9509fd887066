//! Simplify, which leaves alone what it cannot make shorter.

use radicand_model::{Constant, Expr, Function, Kind};

use super::operations::{Extent, work_out};
use super::strategy::{brackets_first, do_calculus, finish_calculus, simplifying};
use crate::Options;
use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rewriting::derivation::Derivation;
use crate::rewriting::rewrite::{Rewrite, Tier};
use crate::rules::arithmetic;

/// The most letters in what counts as a school exercise.
const MAX_EXERCISE_LETTERS: usize = 3;

/// How many symbols a school form such as `x³√x` or one fraction may add.
const SCHOOL_ALLOWANCE: usize = 5;

pub(crate) fn simplify(derivation: &mut Derivation, work: &Work) -> Option<()> {
    do_calculus(derivation, work)?;
    let before = derivation.clone();
    let is_accepted = attempt(derivation, work.options, work)?;
    if !is_accepted {
        *derivation = before;
        by_sides(derivation, work)?;
    }
    Some(())
}

/// Simplifies with `options`, and tells whether that did no side any harm.
fn attempt(derivation: &mut Derivation, options: &Options, work: &Work) -> Option<bool> {
    let before = derivation.term.clone();
    let tiers = brackets_first(simplifying(options), &before);
    // `(x+1)^20` is simpler than its expansion.
    let allowed = 3 * before.size() + 20;
    match derivation.tried(&tiers, work.budget / 2, work).filter(|full| full.term.size() <= allowed)
    {
        Some(full) => *derivation = full,
        None => {
            derivation.run(&simplifying(&Options { expand: false, ..options.clone() }), work)?
        }
    }
    work_out(derivation, &tiers, Extent::Written, work)?;
    finish_calculus(derivation, &tiers, work)?;
    derivation.run(&[Tier::of(&[&arithmetic::ORDER_FACTORS])], work)?;
    Some(is_simpler(&before, &derivation.term, work))
}

fn has_sides(term: &Term) -> bool {
    use Op::*;
    matches!(term.op(), Relation(_) | Logic(_) | List | Frame(_) | Cases | Enclosed(..) | Matrix(_))
}

/// Takes each side as far as makes it simpler: all the way, gently, or not at all.
fn by_sides(derivation: &mut Derivation, work: &Work) -> Option<()> {
    if !has_sides(&derivation.term) {
        let gently = Options {
            expand: false,
            merge_fractions: false,
            rationalize: false,
            ..work.options.clone()
        };
        for options in [work.options, &gently] {
            let (mut tried, known) = (derivation.clone(), work.take_requirements());
            let is_accepted = attempt(&mut tried, options, work)?;
            let needed = work.take_requirements().into_iter().filter(|_| is_accepted);
            known.into_iter().chain(needed).for_each(|needed| work.require_relation(&needed));
            if is_accepted {
                *derivation = tried;
                break;
            }
        }
        return Some(());
    }
    // A case that does not apply may well be undefined.
    let count = if *derivation.term.op() == Op::Cases { 0 } else { derivation.term.args().len() };
    for index in 0..count {
        let mut side = Derivation::new(derivation.term.arg(index).clone(), true);
        by_sides(&mut side, work)?;
        for step in side.record.into_iter().flatten() {
            let mut args = derivation.term.args().to_vec();
            args[index] = step.term.clone();
            derivation.take(Rewrite { term: derivation.term.with_args(args), ..step });
        }
    }
    Some(())
}

fn is_simpler(before: &Term, after: &Term, work: &Work) -> bool {
    if has_sides(before) {
        let mut sides = before.args().iter().zip(after.args());
        return before.op() != after.op() || sides.all(|(old, new)| is_simpler(old, new, work));
    }
    let is_worked_out = |part: &Term| !after.any(&|kept| kept == part);
    let is_array = |part: &Term| matches!(part.op(), Op::Matrix(_) | Op::Enclosed(..));
    let excuses =
        |part: &Term| is_to_be_worked_out(part) && (is_array(part) || is_worked_out(part));
    if before.is_same(after) || before.any(&excuses) {
        return true;
    }
    let [old, new] = [before, after].map(|term| symbols(&work.write(term)));
    match is_exercise(before) {
        _ if stands_in_formulas(before) => new <= old + 1,
        true if before.is_constant() || !before.any(&divides) => true,
        true if new <= old + SCHOOL_ALLOWANCE && !is_rationalized(before, after) => true,
        _ => (new, powers(after)) < (old, powers(before)),
    }
}

/// What has a value that may well be longer than it is, such as a product of matrices.
fn is_to_be_worked_out(part: &Term) -> bool {
    match part.op() {
        Op::Matrix(_) | Op::Enclosed(..) => true,
        Op::Call(_) if stands_in_formulas(part) => part.is_constant(),
        Op::Call(name) => {
            part.is_constant() || Function::value_at(name, &vec![1.0; part.args().len()]).is_none()
        }
        _ => false,
    }
}

/// The operations that standard formulas are written with, such as `(y − Xβ)ᵀ(y − Xβ)`.
fn stands_in_formulas(part: &Term) -> bool {
    matches!(part.op(), Op::Call(name)
        if matches!(name.as_str(), "transpose" | "adjoint" | "tr" | "det" | "norm" | "Var" | "Cov"))
}

/// School algebra has standard forms that are wanted even where they are longer. It is made of
/// numbers, radicals, elementary functions and a few small Latin letters.
fn is_exercise(term: &Term) -> bool {
    let is_beyond = |part: &Term| match part.op() {
        Op::Variable(name) => !name.character().is_some_and(|letter| letter.is_ascii_lowercase()),
        Op::Constant(constant) => *constant != Constant::I,
        Op::Call(name) => Function::named(name).is_none(),
        op => !matches!(
            op,
            Op::Number(_) | Op::Sum | Op::Product | Op::Quotient | Op::Power | Op::Root(_)
        ),
    };
    !term.any(&is_beyond) && term.variables().len() <= MAX_EXERCISE_LETTERS
}

fn divides(part: &Term) -> bool {
    *part.op() == Op::Quotient || part.as_number().is_some_and(|value| !value.is_integer())
}

/// Whether a radical has left a denominator in more than a monomial, as in `s/√n` or `1/√(1−v²)`.
fn is_rationalized(before: &Term, after: &Term) -> bool {
    let is_radical = |part: &Term| part.as_root().is_some() && !part.is_constant();
    let is_irrational = |part: &Term| match (part.as_quotient(), part.as_root()) {
        (Some((_, below)), _) => below.any(&is_radical),
        (_, Some((radicand, _))) => radicand.as_quotient().is_some(),
        _ => false,
    };
    let is_monomial = before.variables().len() == 1 && !before.any(&Term::is_sum);
    !is_monomial && before.any(&is_irrational) && !after.any(&is_irrational)
}

fn powers(term: &Term) -> usize {
    usize::from(*term.op() == Op::Power) + term.args().iter().map(powers).sum::<usize>()
}

/// How much there is to read.
fn symbols(expr: &Expr) -> usize {
    let own = match expr.kind() {
        Kind::Brackets(_) => 2,
        // A factor `1/a` is how books set a constant apart, and no longer than dividing by `a`.
        Kind::Fraction(_) if expr.child(0).character() == Some('1') => 0,
        Kind::Subscript(_) | Kind::Superscript(_) | Kind::Space(_) => 0,
        Kind::Macro(_) => return symbols(&expr.expand_macros()),
        kind => usize::from(!kind.is_phrase() && !kind.is_transparent()),
    };
    own + expr.children().iter().map(symbols).sum::<usize>()
}
