//! Systems, by substitution, and by elimination where that avoids fractions. All equations but the
//! last to be solved must be linear in some unknown.
//!
//! - Solve one equation (solve): `x + y = 3, x - y = 1` → `x = 2, y = 1`
//! - Eliminate (solve): `2*x + 3*y = 7, 3*x + 2*y = 8` → `x = 2, y = 1`
//! - Simplify (solve): `x + y + z = 6, x - y = -1, y + 2*z = 8` → `x = 1, y = 2, z = 3`
//! - Order the solution (solve): `y = 2, x + y = 5` → `x = 3, y = 2`
//! - Drop what always holds (solve): `x + y = 1, 2*x + 2*y = 2` → `x = -y + 1`
//! - Substitute back (solve): `y = x^2, y = x + 2` → `x = 2 and y = 4 or x = -1 and y = 1`

use num_integer::Integer;
use radicand_model::Connective;

use super::{by_likelihood, relations};
use crate::base::aside::is_zero;
use crate::base::aside::simplified;
use crate::base::domain;
use crate::base::poly::Atoms;
use crate::base::statement::{nothing, verdict};
use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rewriting::derivation::Derivation;
use crate::rewriting::rewrite::Rewrite;

const NO_METHOD: &str = "no method is known for this system";

/// An equation, with the unknown that it has been solved for.
type Line = (Term, Option<Term>);

pub(super) fn solve(derivation: &mut Derivation, work: &Work) -> Option<()> {
    let problem = derivation.term.clone();
    let mut named = work.named_variables()?;
    named.retain(|name| problem.depends_on(name));
    let variables = crate::base::distinct([named, by_likelihood(problem.variables())].concat());
    let unknowns = &variables[..variables.len().min(problem.args().len())];
    let mut lines: Vec<Line> =
        relations(&problem).into_iter().map(|equation| (equation, None)).collect();
    let joined = |lines: &[Line]| match lines {
        [(only, _)] => only.clone(),
        _ => Term::new(problem.op().clone(), lines.iter().map(|line| line.0.clone()).collect()),
    };
    if domain::limits(&problem, work)?
        .iter()
        .any(|limit| unknowns.iter().any(|x| limit.depends_on(x)))
    {
        return work.unsupported(NO_METHOD);
    }
    while lines.iter().any(|line| line.1.is_none()) {
        if let Some((place, holds)) = decided(&lines, work) {
            let (equation, _) = lines.remove(place);
            let all = if unknowns.len() == 1 {
                unknowns[0].clone()
            } else {
                Term::new(Op::Enclosed('(', ')'), unknowns.to_vec())
            };
            let step = match holds {
                true if lines.is_empty() => {
                    return work.unsupported("every equation of the system always holds");
                }
                true => {
                    Rewrite::new("Drop what always holds", "{} says nothing new.", joined(&lines))
                }
                false => Rewrite::new(
                    "Decide the statement",
                    "{} is false, so there is no solution.",
                    nothing(&all),
                ),
            };
            derivation.take(step.mentioning([&equation]));
            if holds { continue } else { return Some(()) }
        }
        if let Some((place, step)) = eliminated(&lines, work) {
            lines[place].0 = step.term.clone();
            derivation.take(Rewrite { term: joined(&lines), ..step });
            continue;
        }
        let Some((place, x, value)) = pivot(&lines, &variables, unknowns, work) else {
            return solve_last(derivation, &lines, unknowns, &joined, work);
        };
        let old = std::mem::replace(
            &mut lines[place],
            (Term::equation(x.clone(), value.clone()), Some(x.clone())),
        );
        derivation.take(
            Rewrite::new("Solve one equation", "Solve {} for {}.", joined(&lines))
                .mentioning([&old.0, &x]),
        );
        for (_, line) in lines.iter_mut().enumerate().filter(|(other, _)| *other != place) {
            line.0 = line.0.at(&x, &value, work)?;
        }
        let reason = "Put {} for {} in the other equations.";
        derivation
            .take(Rewrite::new("Substitute", reason, joined(&lines)).mentioning([&value, &x]));
        for line in &mut lines {
            line.0 = simplified(&line.0, work)?;
        }
        derivation.take(Rewrite::new(
            "Simplify",
            "Multiply out, and combine like terms.",
            joined(&lines),
        ));
    }
    lines.sort_by_key(|line| {
        variables.iter().position(|variable| Some(variable) == line.1.as_ref())
    });
    derivation.take(Rewrite::new(
        "Order the solution",
        "List the unknowns in their order.",
        joined(&lines),
    ));
    Some(())
}

/// Solves the one open equation, which is not linear, and gives each root its other values.
fn solve_last(
    derivation: &mut Derivation,
    lines: &[Line],
    unknowns: &[Term],
    joined: &dyn Fn(&[Line]) -> Term,
    work: &Work,
) -> Option<()> {
    let open: Vec<_> = (0..lines.len()).filter(|&place| lines[place].1.is_none()).collect();
    let [place] = open[..] else { return work.unsupported(NO_METHOD) };
    let left: Vec<_> = unknowns.iter().filter(|x| lines[place].0.depends_on(x)).collect();
    let [x] = left[..] else { return work.unsupported(NO_METHOD) };
    let mut own = Derivation::new(lines[place].0.clone(), derivation.record.is_some());
    work.set_unknown(x.clone());
    let Some(roots) = super::equations(&mut own, x, false, work)? else {
        return work.unsupported(NO_METHOD);
    };
    let mut shown = lines.to_vec();
    for step in own.record.into_iter().flatten() {
        shown[place].0 = step.term.clone();
        derivation.take(Rewrite { term: joined(&shown), ..step });
    }
    let solution = |root: &Term| {
        let value =
            |unknown: &Term| match lines.iter().find(|line| line.1.as_ref() == Some(unknown)) {
                Some((line, _)) => simplified(&line.arg(1).at(x, root, work)?, work),
                None if unknown == x => Some(root.clone()),
                None => work.unsupported(NO_METHOD),
            };
        let values =
            unknowns.iter().map(|unknown| Some(Term::equation(unknown.clone(), value(unknown)?)));
        Some(Term::logic(Connective::And, values.collect::<Option<_>>()?))
    };
    let all = match roots.iter().map(solution).collect::<Option<Vec<_>>>()? {
        none if none.is_empty() => nothing(&Term::new(Op::Enclosed('(', ')'), unknowns.to_vec())),
        solutions => Term::logic(Connective::Or, solutions),
    };
    let reason = "Put each value of {} into the other equations.";
    derivation.take(Rewrite::new("Substitute back", reason, all).mentioning([x]));
    Some(())
}

/// For two open equations in two unknowns with no coefficient of one: a combination of them
/// without the first unknown, and the place that it takes.
fn eliminated(lines: &[Line], work: &Work) -> Option<(usize, Rewrite)> {
    let open: Vec<_> = lines.iter().enumerate().filter(|(_, line)| line.1.is_none()).collect();
    let [(_, (first, _)), (place, (second, _))] = open[..] else { return None };
    let [x, y] = &(first * second).variables()[..] else { return None };
    let slope = |equation: &Term, unknown| {
        let [_, slope] =
            &Atoms::coefficients(&(equation.arg(0) - equation.arg(1)), unknown, work)?[..]
        else {
            return None;
        };
        slope.as_small().filter(|slope| slope.abs() > 1)
    };
    let (a, b, _) = (slope(first, x)?, slope(second, x)?, (slope(first, y)?, slope(second, y)?));
    let common = a.gcd(&b) * a.signum();
    let (own, other) = (Term::int(a / common), Term::int(-b / common));
    let side = |index| &own * second.arg(index) + &other * first.arg(index);
    let [rest, slope] = match Atoms::coefficients(&(side(0) - side(1)), y, work)?[..] {
        [ref rest, ref slope] => [rest.clone(), slope.clone()],
        ref constant => [constant.first()?.clone(), Term::int(0)],
    };
    let new = Term::equation(y.scaled(slope.as_number()?), rest.opposite());
    let step = Rewrite::new(
        "Eliminate",
        "Multiply {} by {} and {} by {}, and add them, so that {} cancels.",
        new,
    );
    Some((place, step.mentioning([first, &other, second, &own, x])))
}

/// An open equation that is true or false whatever the unknowns are.
fn decided(lines: &[Line], work: &Work) -> Option<(usize, bool)> {
    lines.iter().enumerate().filter(|(_, line)| line.1.is_none()).find_map(
        |(place, (equation, _))| {
            let difference = Some(simplified(&(equation.arg(0) - equation.arg(1)), work)?)
                .filter(Term::is_constant)?;
            Some((place, verdict(&Term::equation(difference, Term::int(0)), work)?))
        },
    )
}

/// The open equation and the variable that are easiest to solve, with that variable's value.
fn pivot(
    lines: &[Line],
    variables: &[Term],
    unknowns: &[Term],
    work: &Work,
) -> Option<(usize, Term, Term)> {
    let open = lines.iter().enumerate().filter(|(_, line)| line.1.is_none());
    let choices = open.flat_map(|(place, (equation, _))| {
        variables.iter().filter(|x| equation.depends_on(x)).filter_map(move |x| {
            let [rest, slope] =
                &Atoms::coefficients(&(equation.arg(0) - equation.arg(1)), x, work)?[..]
            else {
                return None;
            };
            let is_usable =
                !unknowns.iter().any(|unknown| slope.depends_on(unknown)) && !is_zero(slope, work);
            let is_unit = slope.as_small().is_some_and(|slope| slope.abs() == 1);
            let cost = (
                !unknowns.contains(x),
                equation.variables().len() > 1,
                !slope.is_constant(),
                !is_unit,
                equation.arg(0) != x,
            );
            is_usable.then(|| (cost, place, x, rest.clone(), slope.clone()))
        })
    });
    let (_, place, x, rest, slope) = choices.min_by_key(|choice| choice.0)?;
    work.require(&slope, '≠', Term::int(0));
    let value = if slope.has_minus() { rest / slope.opposite() } else { rest.opposite() / slope };
    Some((place, x.clone(), simplified(&value, work)?))
}
