//! Solving: the order of the rules for equations, and what is done with their outcome.

mod chart;
mod check;
mod system;

pub(crate) use check::{holds_limits, truth, verdict};
use radicand_model::{Alphabet, Connective, Expr, Kind};

use crate::derivation::Derivation;
use crate::poly::Atoms;
use crate::rewrite::{Rewrite, Spare, Tier};
use crate::rules::{addition, equation, expansion, inversion, radical, rationalizing, roots};
use crate::strategy::{self, Radicals};
use crate::term::{Op, Term};
use crate::work::Work;
use crate::{domain, order};

/// `x ∈ ∅`.
pub(crate) fn nothing(x: &Term) -> Term {
    Term::relation(x.clone(), '∈', Term::opaque(Expr::symbol('∅')))
}

/// `x ∈ ℝ`.
pub(crate) fn everything(x: &Term) -> Term {
    let reals = Expr::new(Kind::Font(Alphabet::DoubleStruck), [Expr::symbol('R')]);
    Term::relation(x.clone(), '∈', Term::opaque(reals))
}

/// The letters that are usually unknowns first, and the others in the order of writing.
pub(crate) fn by_likelihood(mut variables: Vec<Term>) -> Vec<Term> {
    variables.sort_by_cached_key(|variable| {
        "xyztθ".find(&order::name_rank(variable)).unwrap_or(usize::MAX)
    });
    variables
}

/// What is to be solved: an expression is set equal to zero.
pub(crate) fn as_statement(term: &Term) -> Term {
    match term.op() {
        Op::Relation(_) | Op::Logic(_) => term.clone(),
        Op::List | Op::Enclosed(..) => {
            Term::new(Op::List, term.args().iter().map(as_statement).collect())
        }
        _ => Term::equation(term.clone(), Term::int(0)),
    }
}

fn relations(statement: &Term) -> Vec<Term> {
    match statement.op() {
        Op::Logic(_) | Op::List => statement.args().iter().flat_map(relations).collect(),
        _ => vec![statement.clone()],
    }
}

fn is_equation(statement: &Term) -> bool {
    statement.as_relation().is_some_and(|(_, sign, _)| sign == '=')
}

/// With `decides`, what has no real solution is dropped.
fn tiers(decides: bool) -> Vec<Tier> {
    let mut tiers = vec![Tier::of(&[&equation::CHAIN])];
    tiers.extend(strategy::basic(Radicals::Kept, true));
    tiers.extend(strategy::for_constants(true));
    if decides {
        tiers.extend([Tier::of(&[&equation::DROP]), Tier::of(&[&equation::DECIDE])]);
    }
    let peeling = [&roots::ZERO_PRODUCT, &equation::SWAP, &equation::PEEL_TERMS, &equation::DIVIDE];
    tiers.extend([
        Tier::of(&[&peeling[..], inversion::DIRECT].concat()),
        Tier::of(&[&addition::COMPLEX_FRACTION, &equation::CLEAR]),
        Tier::of(expansion::RULES).sparing(Spare::Factored),
        Tier::of(&[roots::RULES, inversion::PREPARING, &[&equation::GATHER]].concat()),
        Tier::of(&[
            &addition::FACTOR_TO_CANCEL,
            &radical::FACTOR_RADICAND,
            &rationalizing::CONSTANT_DENOMINATOR,
        ]),
    ]);
    tiers
}

/// Takes the steps, and gives the values of `x` if there is a finite list of them.
pub(crate) fn solve(
    derivation: &mut Derivation,
    x: &Term,
    work: &Work,
) -> Option<Option<Vec<Term>>> {
    strategy::do_calculus(derivation, work)?;
    let problem = derivation.term.clone();
    let all = relations(&problem);
    let is_known = |relation: &Term| matches!(relation.op(), Op::Relation(signs) if signs.iter().all(|&sign| "=≠<>≤≥⩽⩾".contains(sign)));
    let is_implication =
        |part: &Term| matches!(part.op(), Op::Logic(Connective::Implies | Connective::Equivalent));
    if !all.iter().all(is_known) || !problem.is_scalar() || problem.any(&is_implication) {
        return work.unsupported("only equations and inequalities between numbers can be solved");
    }
    if problem.variables().is_empty() && work.options.variable.is_none() {
        let Some(holds) = truth(&problem, work) else {
            return work.unsupported("there is no unknown to solve for");
        };
        let word = Term::opaque(Expr::text(if holds { "true" } else { "false" }));
        derivation.take(Rewrite::new(
            "Decide the statement",
            "Compare the values of the two sides.",
            word,
        ));
        return Some(None);
    }
    if matches!(problem.op(), Op::List | Op::Logic(Connective::And)) && all.iter().all(is_equation)
    {
        return system::solve(derivation, work).map(|()| None);
    }
    if !problem.depends_on(x) {
        return work.unsupported("the unknown does not occur here");
    }
    if *problem.op() == Op::List {
        derivation.term = Term::logic(Connective::And, problem.args().to_vec());
    }
    match all.iter().all(is_equation)
        && !problem.any(&|part| *part.op() == Op::Logic(Connective::And))
    {
        true => equations(derivation, x, work.options.complex_roots, work),
        false => chart::solve(derivation, x, work).map(|()| None),
    }
}

fn has_complex_roots(problem: &Term, x: &Term, work: &Work) -> bool {
    let discriminant = || {
        let (left, _, right) = problem.as_relation()?;
        let [c, b, a] = &Atoms::coefficients(&(left - right), x, work)?[..] else { return None };
        Some(b.powi(2) - Term::int(4) * a * c).filter(Term::is_constant)
    };
    discriminant().is_some_and(|discriminant| discriminant.signs(work).is_negative())
}

/// The value that `statement` gives `x`, if it is solved.
fn value_in(statement: &Term, x: &Term) -> Option<Term> {
    statement
        .as_relation()
        .filter(|(left, _, right)| *left == x && !right.depends_on(x))
        .map(|(.., right)| right.clone())
}

fn equations(
    derivation: &mut Derivation,
    x: &Term,
    allows_complex: bool,
    work: &Work,
) -> Option<Option<Vec<Term>>> {
    let problem = derivation.term.clone();
    let is_complex = allows_complex && has_complex_roots(&problem, x, work);
    derivation.run(&tiers(!is_complex), work)?;
    let (on_unknown, others): (Vec<_>, Vec<_>) =
        work.take_requirements().into_iter().partition(|r| r.depends_on(x));
    others.iter().for_each(|relation| work.require_relation(relation));
    if derivation.term == nothing(x) {
        return Some(Some(Vec::new()));
    }
    if derivation.term == everything(x) {
        if !relations(&problem)
            .iter()
            .any(|equation| crate::equality::is_zero(&(equation.arg(0) - equation.arg(1)), work))
        {
            return work
                .unsupported("this equation may hold on a whole interval, which cannot be found");
        }
        domain::limits(&problem, work)?.iter().for_each(|limit| work.require_relation(limit));
        return Some(None);
    }
    let candidates: Option<Vec<_>> =
        relations(&derivation.term).iter().map(|statement| value_in(statement, x)).collect();
    let Some(candidates) = candidates else {
        let is_periodic = problem.any(&|part| {
            crate::rules::trigonometry::circular(part).is_some() && part.depends_on(x)
        });
        return work.unsupported(match derivation.term.depends_on(x) {
            true if is_periodic => "trigonometric equations are not solved",
            true => "no method is known for this equation",
            false => "the unknown cancels, so the other letters decide whether this holds",
        });
    };
    let (mut kept, mut dropped) = (Vec::new(), Vec::new());
    for candidate in candidates {
        match is_complex || check::is_root(&problem, x, &candidate, &on_unknown, work)? {
            true if kept
                .iter()
                .any(|known| crate::equality::is_zero(&(known - &candidate), work)) => {}
            true => kept.push(candidate),
            false => dropped.push(candidate),
        }
    }
    let listed = |values: &[Term]| match values {
        [] => nothing(x),
        _ => Term::logic(
            Connective::Or,
            values.iter().map(|value| Term::equation(x.clone(), value.clone())).collect(),
        ),
    };
    derivation.take(match dropped.is_empty() {
        true => Rewrite::new("Drop the repetition", "One statement is enough.", listed(&kept)),
        false => Rewrite::new(
            "Drop the false roots",
            "The original equation does not hold for {}.",
            listed(&kept),
        )
        .mentioning([&listed(&dropped)]),
    });
    Some(Some(kept))
}
