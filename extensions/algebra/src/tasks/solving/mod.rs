//! Solving: the order of the rules for equations, and what is done with their outcome.
//!
//! - Drop the false roots (solve): `sqrt(x + 7) = x + 1` → `x = 2`
//! - Drop the repetition (solve): `x^2 = 1 or x = 1` → `x = 1 or x = -1`
//! - Solve the problem (evaluate): `\operatorname{solve}(x^2 = 4)` → `{2, -2}`
//! - Read as a product (solve): `6 = P(1 + x)` → `x = 6/P - 1`

mod chart;
mod check;
mod declared;
pub(crate) mod differential;
mod matrix;
mod periodic;
mod search;
mod system;

use radicand_model::{Connective, Constant, Expr, Sort};

use crate::Error;
use crate::base::poly::Atoms;
use crate::base::statement::{everything, nothing, truth};
use crate::base::term::{Op, Term, is_operation};
use crate::base::work::Work;
use crate::base::{domain, order};
use crate::rewriting::derivation::Derivation;
use crate::rewriting::rewrite::{Rewrite, Rule, Spare, Tier};
use crate::rules::{
    addition, equation, expansion, inversion, power, radical, rationalizing, roots, wave,
};
use crate::tasks::strategy::{self, Radicals};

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
    let mut tiers = strategy::basic(Radicals::Kept, true);
    tiers.extend(strategy::for_constants(true));
    if decides {
        tiers.extend([Tier::of(&[&equation::DROP]), Tier::of(&[&equation::DECIDE])]);
    }
    let peeling = [
        &roots::ZERO_PRODUCT,
        &equation::SWAP,
        &equation::PEEL_TERMS,
        &equation::DIVIDE,
        &equation::WITHIN_CHAIN,
    ];
    tiers.extend([
        Tier::of(&[&peeling[..], inversion::DIRECT, wave::DIRECT].concat()),
        Tier::of(&[&power::SHIFTED_EXPONENTS, &addition::COMPLEX_FRACTION, &equation::CLEAR]),
        Tier::of(expansion::RULES).sparing(Spare::Factored),
        Tier::of(&[roots::RULES, inversion::PREPARING, &[&equation::GATHER]].concat()),
        Tier::of(&[
            &addition::FACTOR_TO_CANCEL,
            &radical::FACTOR_RADICAND,
            &rationalizing::CONSTANT_DENOMINATOR,
            &equation::CHAIN,
            &wave::ONE_FUNCTION,
        ]),
        Tier::of(&[&search::POLYNOMIAL]),
    ]);
    tiers
}

/// In `A = P(1 + rt)`, solved for any of its letters, `P` is a factor and not a function.
fn with_products(problem: &Term, x: &Term) -> Rewrite {
    let new = problem.replace(&|part| match (part.op(), part.args()) {
        (Op::Apply(head), [sum])
            if sum.is_sum() && !matches!(part.sort(), Some(Sort::Function(_))) =>
        {
            let factor = Term::variable(head);
            (factor == *x || sum.depends_on(x)).then(|| factor * sum)
        }
        _ => None,
    });
    Rewrite::new(
        "Read as a product",
        "The letter before the brackets is taken to be a factor.",
        new,
    )
}

/// Takes the steps, and gives the values of `x` if there is a finite list of them.
pub(crate) fn solve(
    derivation: &mut Derivation,
    x: &Term,
    work: &Work,
) -> Option<Option<Vec<Term>>> {
    strategy::do_calculus(derivation, work)?;
    derivation.take(with_products(&derivation.term, x));
    if differential::is_posed(&derivation.term, work) {
        return differential::solve(derivation, work).map(|()| None);
    }
    let mut x = x.clone();
    if derivation
        .term
        .any(&|part| matches!(part.op(), Op::Matrix(_) | Op::Enclosed(..)) || is_operation(part))
    {
        if let Some(solutions) = matrix::solve(derivation, work) {
            return Some(solutions);
        }
        strategy::evaluate(derivation, work)?;
        matrix::compare_entries(derivation, work);
        if !derivation.term.depends_on(&x) && work.options.variable.is_none() {
            x = by_likelihood(derivation.term.variables()).into_iter().next().unwrap_or(x);
            work.set_unknown(x.clone());
        }
    }
    declared::within_sort(derivation, &x, work, exactly_or_by_search)
}

/// A search is the last resort, since it may miss roots.
fn exactly_or_by_search(
    derivation: &mut Derivation,
    x: &Term,
    work: &Work,
) -> Option<Option<Vec<Term>>> {
    let mut exact = derivation.clone();
    match work.caught(u64::MAX, || among_reals(&mut exact, x, work)) {
        Ok(solutions) => {
            *derivation = exact;
            Some(solutions)
        }
        Err(error @ Error::Unsupported(_)) => {
            search::solve(derivation, x, work).map(Some).or_else(|| work.fail(error))
        }
        Err(error) => work.fail(error),
    }
}

/// `solve(…)` in a formula, whose value is the solution, or the set of them.
pub(super) static CALL: Rule =
    Rule::new("Solve the problem", "Its value is its solution.", |term, work| {
        let (problem, x) = match term.args_of(Op::Call("solve".into()))? {
            [problem] => (problem.clone(), None),
            [problem, x] if x.is_variable() => (problem.clone(), Some(x.clone())),
            statements => (Term::new(Op::List, statements.to_vec()), None),
        };
        let x = x.or_else(|| by_likelihood(problem.variables()).into_iter().next())?;
        let start =
            if differential::is_posed(&problem, work) { problem } else { as_statement(&problem) };
        let mut derivation = Derivation::new(start, false);
        work.set_unknown(x.clone());
        Some(match (solve(&mut derivation, &x, work)?, derivation.term.as_relation()) {
            (Some(mut roots), _) if roots.len() == 1 => roots.remove(0),
            (Some(roots), _) if roots.is_empty() => Term::opaque(Expr::symbol('∅')),
            (Some(roots), _) => Term::set(roots),
            (None, Some((name, '=', value)))
                if matches!(name.op(), Op::Variable(_) | Op::Apply(_)) =>
            {
                value.clone()
            }
            (None, _) => Term::set(
                derivation
                    .term
                    .args_of(Op::List)
                    .map_or(vec![derivation.term.clone()], <[_]>::to_vec),
            ),
        })
    })
    .method()
    .with_infinity();

fn among_reals(derivation: &mut Derivation, x: &Term, work: &Work) -> Option<Option<Vec<Term>>> {
    let problem = derivation.term.clone();
    let all = relations(&problem);
    let is_known = |relation: &Term| {
        let Op::Relation(signs) = relation.op() else { return false };
        signs.iter().all(|&sign| "=≠<>≤≥⩽⩾".contains(sign))
    };
    let is_implication =
        |part: &Term| matches!(part.op(), Op::Logic(Connective::Implies | Connective::Equivalent));
    if !all.iter().all(is_known) || !problem.is_scalar() || problem.any(&is_implication) {
        return work.unsupported("only equations and inequalities between numbers can be solved");
    }
    if problem.variables().is_empty() && work.options.variable.is_none() {
        let Some(holds) = truth(&problem, work) else {
            return work.unsupported("there is no unknown to solve for");
        };
        if !holds && problem.any(&|part| part.is(Constant::E) || part.is(Constant::I)) {
            work.remark("e and i are constants, unless one is named as the variable");
        }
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
        true => {
            if periodic::is_periodic(&problem, x) {
                work.set_period(Term::fresh("knm", &[&problem]));
            }
            equations(derivation, x, work.options.complex_roots, work)
        }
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
    let (problem, untouched) = (derivation.term.clone(), derivation.clone());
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
            .any(|equation| crate::base::aside::is_zero(&(equation.arg(0) - equation.arg(1)), work))
        {
            // With absolute values, it may hold on some intervals only.
            *derivation = untouched;
            return chart::by_intervals(derivation, x, work).map(|()| None);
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
            true if is_periodic => "no method is known for this trigonometric equation",
            true => "no method is known for this equation",
            false => "the unknown cancels, so the other letters decide whether this holds",
        });
    };
    if let Some(k) = work.period().filter(|k| derivation.term.depends_on(k)) {
        return periodic::finish(derivation, &problem, x, &k, &candidates, work).map(|()| None);
    }
    let (mut kept, mut dropped) = (Vec::new(), Vec::new());
    for candidate in candidates {
        match is_complex || check::is_root(&problem, x, &candidate, &on_unknown, work)? {
            true if kept
                .iter()
                .any(|known| crate::base::aside::is_zero(&(known - &candidate), work)) => {}
            true => kept.push(candidate),
            false => dropped.push(candidate),
        }
    }
    let listed = |values: &[Term]| listed(x, values);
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

fn listed(x: &Term, values: &[Term]) -> Term {
    let equations = values.iter().map(|value| Term::equation(x.clone(), value.clone()));
    if values.is_empty() { nothing(x) } else { Term::logic(Connective::Or, equations.collect()) }
}
