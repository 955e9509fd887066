//! The table of integrals. Any argument may be linear in the variable.
//!
//! - Integral of a constant (integrate): `7` → `7*x`
//! - Power rule (integrate): `(2*x + 1)^3` → `1/8*(2*x + 1)^4`
//! - Integral of a reciprocal (integrate): `1/x` → `log(abs(x))`
//! - Integral of an exponential (integrate): `2^x` → `2^x/log(2)`
//! - Standard integral (integrate): `sec(3*x)^2` → `1/3*tan(3*x)`

use radicand_model::Constant;

use super::Problem;
use super::trigonometric::monomial;
use crate::base::aside::tidy;
use crate::base::term::Term;
use crate::rewriting::rewrite::{Rewrite, Routine};

pub(super) fn constant(problem: &Problem) -> Option<Rewrite> {
    let reason = "A constant integrates to itself times the variable.";
    (!problem.f.depends_on(problem.x)).then(|| {
        Rewrite::new("Integral of a constant", reason, problem.f * problem.x)
            .in_routine(Routine::LookingUp)
    })
}

pub(super) fn look_up(problem: &Problem) -> Option<Rewrite> {
    let (name, reason, inner, result) = power(problem).or_else(|| {
        let (inner, result) = circular(problem).or_else(|| hyperbolic(problem))?;
        Some(("Standard integral", "This is in the table of integrals.", inner, result))
    })?;
    let slope = problem.slope(&inner)?;
    let result = tidy(&(result / &slope), problem.work)?;
    Some(
        match slope.is_one() {
            true => Rewrite::new(name, reason, result),
            false => Rewrite::new(
                name,
                &format!("{reason} Divide by {{}}, the derivative of {{}}."),
                result,
            )
            .mentioning([&slope, &inner]),
        }
        .in_routine(Routine::LookingUp),
    )
}

fn power(problem: &Problem) -> Option<(&'static str, &'static str, Term, Term)> {
    let [(base, exponent)] = &problem.factors.powers[..] else { return None };
    if !base.depends_on(problem.x) {
        let result = problem.f / base.call("ln");
        let reason = if base.is(Constant::E) {
            "It is its own integral."
        } else {
            "Divide by the logarithm of the base."
        };
        return Some(("Integral of an exponential", reason, exponent.clone(), result));
    }
    problem.slope(base).filter(|_| !exponent.depends_on(problem.x))?;
    let raised = tidy(&(exponent + Term::int(1)), problem.work)?;
    Some(match raised.is_zero() {
        true => (
            "Integral of a reciprocal",
            "It is the logarithm of the absolute value.",
            base.clone(),
            base.call("abs").call("ln"),
        ),
        false => (
            "Power rule",
            "Raise the exponent by one, and divide by the new exponent.",
            base.clone(),
            base.pow(raised.clone()) / raised,
        ),
    })
}

fn circular(problem: &Problem) -> Option<(Term, Term)> {
    let (u, sines, cosines) = monomial(problem)?;
    let log = |term: Term| term.call("abs").call("ln");
    let result = match (sines, cosines) {
        (1, 0) => -u.call("cos"),
        (0, 1) => u.call("sin"),
        (1, -1) => -log(u.call("cos")),
        (-1, 1) => log(u.call("sin")),
        (0, -1) => log(u.call("sec") + u.call("tan")),
        (-1, 0) => log(u.call("csc") - u.call("cot")),
        (0, -2) => u.call("tan"),
        (-2, 0) => -u.call("cot"),
        (1, -2) => u.call("sec"),
        (-2, 1) => -u.call("csc"),
        _ => return None,
    };
    Some((u, result))
}

fn hyperbolic(problem: &Problem) -> Option<(Term, Term)> {
    let [(base, exponent)] = &problem.factors.powers[..] else { return None };
    let (name, u) = base.as_call()?;
    let result = match (name, exponent.as_small()?) {
        ("sinh", 1) => u.call("cosh"),
        ("cosh", 1) => u.call("sinh"),
        ("tanh", 1) => u.call("cosh").call("ln"),
        ("coth", 1) => u.call("sinh").call("abs").call("ln"),
        ("sech", 1) | ("cosh", -1) => u.call("sinh").call("atan"),
        ("sech", 2) | ("cosh", -2) => u.call("tanh"),
        ("csch", 2) | ("sinh", -2) => -u.call("coth"),
        ("tanh", 2) => u - u.call("tanh"),
        ("abs", 1) => u * base / Term::int(2),
        _ => return None,
    };
    Some((u.clone(), result))
}
