//! Preparing rational functions.
//!
//! - Divide the polynomials (integrate): `x^2/(x + 1)` → `x^2/2 - x + log(abs(x + 1))`
//! - Split into partial fractions (integrate): `1/(x^2 + x)` → `log(abs(x)) - log(abs(x + 1))`
//! - Rationalize the denominator (integrate): `1/(sqrt(x + 1) + sqrt(x))` → `2/3*(x + 1)^(3/2) - 2*x^(3/2)/3`
//! - Factor the denominator (integrate): `1/(x^4 + 2*x^2 + 1)` → `x/(2*(x^2 + 1)) + 1/2*atan(x)`

use num_traits::Signed;

use super::Problem;
use crate::base::aside::{Form, in_form, tidy};
use crate::base::number::whole;
use crate::base::poly::{Atoms, Poly, Ratio};
use crate::base::term::Term;
use crate::base::work::Work;
use crate::rewriting::rewrite::Rewrite;
use crate::rules::partial;

fn as_step(problem: &Problem, rewrite: Rewrite) -> Option<Rewrite> {
    Some(Rewrite { term: tidy(&rewrite.term, problem.work)?.integral(problem.x), ..rewrite })
}

pub(super) fn divide(problem: &Problem) -> Option<Rewrite> {
    as_step(problem, partial::divide(problem.f, problem.x, problem.work)?)
}

pub(super) fn split(problem: &Problem) -> Option<Rewrite> {
    let Problem { f, x, work, .. } = *problem;
    let (mut atoms, ratio) = partial::rational(f, x, work)?;
    let mut factors = ratio.below.factor(work)?.factors;
    factors.retain(|(factor, _)| factor.degree(0) > 0);
    if let Some(rewrite) = partial::over_factors(&ratio, &factors, &atoms, work) {
        return as_step(problem, rewrite);
    }
    let [(factor, count)] = &factors[..] else { return None };
    let factors = real_factors(factor, &mut atoms, work).unwrap_or(vec![factor.clone()]);
    let product = factors
        .iter()
        .try_fold(Poly::one(), |all, factor| all.times(factor, work))?
        .pow(*count, work)?;
    let scale = Ratio::new(&product.leading_in(0), &ratio.below.leading_in(0), work)?;
    let above = ratio.above.times(&scale.above, work)?;
    let ratio = Ratio { above, below: product.times(&scale.below, work)? };
    let factors: Vec<_> = factors.into_iter().map(|factor| (factor, *count)).collect();
    match partial::over_factors(&ratio, &factors, &atoms, work) {
        Some(rewrite) => as_step(problem, rewrite),
        None if *count > 1 => {
            let factored = atoms.term(&ratio.above)
                / (atoms.term(&scale.below) * atoms.term(factor).powi((*count).into()));
            problem.rewritten_as("Factor the denominator", "It is a perfect power.", &factored)
        }
        None => None,
    }
}

/// The factors with radicals of `x³ + c` and of `x⁴ + bx² + c`, which have none without.
fn real_factors(poly: &Poly, atoms: &mut Atoms, work: &Work) -> Option<Vec<Poly>> {
    let x = atoms.all()[0].clone();
    let coefficient = |power| poly.coefficient(0, power).leading() / poly.leading();
    let (b, c) = (Term::number(coefficient(2)), Term::number(coefficient(0)));
    let discriminant = coefficient(2) * coefficient(2) - whole(4) * coefficient(0);
    let factors = match poly.powers(0)[..] {
        _ if poly.variables() != [0] => return None,
        [3, 0] => [&x + c.root(3), x.powi(2) - c.root(3) * &x + c.root(3).powi(2)],
        [4, 0] | [4, 2, 0] if discriminant.is_positive() => {
            let root = Term::number(discriminant).sqrt();
            [x.powi(2) + (&b + &root) / Term::int(2), x.powi(2) + (&b - root) / Term::int(2)]
        }
        [4, 0] | [4, 2, 0] => {
            let middle = (Term::int(2) * c.sqrt() - b).sqrt() * &x;
            [x.powi(2) + &middle + c.sqrt(), x.powi(2) - middle + c.sqrt()]
        }
        _ => return None,
    };
    factors.iter().map(|factor| atoms.poly(&tidy(factor, work)?, work)).collect()
}

/// Multiplies by the conjugate, if the denominator that this leaves `is_wanted`.
pub(super) fn conjugate(problem: &Problem, is_wanted: fn(&Term) -> bool) -> Option<Rewrite> {
    let is_radical = |term: &Term| {
        term.factors()
            .iter()
            .any(|factor| factor.as_power().is_some_and(|(_, e)| *e == Term::ratio(1, 2)))
    };
    let is_surd = |(base, exponent): &(Term, Term)| {
        exponent.as_small() == Some(-1)
            && base.terms().len() == 2
            && base.terms().iter().any(is_radical)
    };
    let place = problem.factors.powers.iter().position(is_surd)?;
    let [a, b] = problem.factors.powers[place].0.args() else { return None };
    let below = in_form(&(a.powi(2) - b.powi(2)), Form::Spread, problem.work)
        .filter(|below| !below.is_zero() && is_wanted(below))?;
    let by = a + b.opposite();
    let new = problem.factors.without(place).to_term() * &by / below;
    Some(
        problem
            .rewritten_as("Rationalize the denominator", "Multiply above and below by {}.", &new)?
            .mentioning([&by]),
    )
}
