//! Integration by parts.
//!
//! - Integrate by parts (integrate): `x*cos(x)` → `x*sin(x) + cos(x)`
//! - Integrate by parts (integrate): `log(x)` → `x*log(x) - x`
//! - Integrate by parts twice (integrate): `e^x*sin(x)` → `e^x*(sin(x) - cos(x))/2`

use super::substitution::cancelled;
use super::{Problem, antiderivative, integral_of};
use crate::base::aside::{derivative, tidy};
use crate::base::poly::Atoms;
use crate::base::term::Term;
use crate::rewriting::rewrite::Rewrite;

fn is_count(exponent: &Term) -> bool {
    exponent.as_small().is_some_and(|count| count > 0)
}

pub(super) fn by_parts(problem: &Problem) -> Option<Rewrite> {
    let Problem { x, work, .. } = *problem;
    // Logarithms and inverse functions become algebraic when differentiated; polynomials vanish.
    let is_inverse = |base: &Term| {
        crate::rules::logarithm::parts(base).is_some()
            || base.as_call().is_some_and(|(name, _)| name.starts_with('a') && name != "abs")
    };
    let is_polynomial =
        |base: &Term| base.depends_on(x) && Atoms::coefficients(base, x, work).is_some();
    let (mut u, mut dv) =
        problem.factors.split(|base, exponent| is_inverse(base) && is_count(exponent));
    if u.powers.is_empty() {
        (u, dv) = problem.factors.split(|base, exponent| is_count(exponent) && is_polynomial(base));
        let is_transcendental =
            |(base, exponent): &(Term, Term)| base.as_call().is_some() || exponent.depends_on(x);
        dv.powers.iter().find(|power| is_transcendental(power)).filter(|_| !u.powers.is_empty())?;
    }
    let (u, dv) = (u.to_term(), dv.to_term());
    let v = antiderivative(&dv, x, work)?;
    let du = derivative(&u, x, work)?;
    let new = tidy(&(&u * &v), work)? + integral_of(&cancelled(&(&v * &du), work)?, x).opposite();

    let named = |letter, value: Term| Term::equation(Term::letter(letter), value);
    let differential = |variable: Term| Term::opaque(work.write(&(Term::letter('d') * variable)));
    let changing = |letter, slope: Term| {
        Term::equation(differential(Term::letter(letter)), slope * differential(x.clone()))
    };
    let [first, second] = if problem
        .f
        .variables()
        .iter()
        .any(|known| "uv".chars().any(|c| *known == Term::letter(c)))
    {
        ['p', 'q']
    } else {
        ['u', 'v']
    };
    let facts = [named(first, u), changing(second, dv), changing(first, du), named(second, v)];
    Some(
        Rewrite::new("Integrate by parts", "Take {} and {}, so that {} and {}.", new)
            .mentioning(&facts),
    )
}

/// An exponential times a sine or a cosine comes back after two rounds.
pub(super) fn cyclic(problem: &Problem) -> Option<Rewrite> {
    let (waves, rest) = problem.factors.split(|base, _| base.depends_on(problem.x));
    let ([(wave, count)], [(base, exponent)]) = (&waves.powers[..], &rest.powers[..]) else {
        return None;
    };
    let (name, angle) = wave.as_call().filter(|_| count.is_one())?;
    let (a, b) = (problem.slope(exponent)? * base.call("ln"), problem.slope(angle)?);
    let mixed = match name {
        "sin" => &a * wave - &b * angle.call("cos"),
        "cos" => &a * wave + &b * angle.call("sin"),
        _ => return None,
    };
    let new = tidy(&(rest.to_term() * mixed / (a.powi(2) + b.powi(2))), problem.work)?;
    let reason =
        "After two rounds the same integral comes back, and the equation can be solved for it.";
    Some(Rewrite::new("Integrate by parts twice", reason, new))
}
