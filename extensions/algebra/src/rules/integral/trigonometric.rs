//! Powers, products and rational functions of sine and cosine.
//!
//! - Substitute (integrate): `sin(x)^3` → `-cos(x) + 1/3*cos(x)^3`
//! - Use the half-angle formulas (integrate): `cos(x)^2` → `x/2 + 1/4*sin(2*x)`
//! - Use the Pythagorean identity (integrate): `tan(x)^2` → `tan(x) - x`
//! - Use the reduction formula (integrate): `sec(x)^3` → `1/2*sec(x)*tan(x) + 1/2*log(abs(sec(x) + tan(x)))`
//! - Write the product as a sum (integrate): `sin(3*x)*cos(x)` → `-1/8*cos(4*x) - 1/4*cos(2*x)`
//! - Write in one angle (integrate): `cos(2*x)/cos(x)` → `2*sin(x) - log(abs(sec(x) + tan(x)))`
//! - Write with exponentials (integrate): `sinh(x)*e^x` → `e^(2*x)/4 - x/2`

use num_integer::Integer;

use super::substitution::lowest_terms;
use super::{Problem, integral_of, plan, spread};
use crate::base::aside::tidy;
use crate::base::poly::{Atoms, Poly, Ratio};
use crate::base::term::Term;
use crate::rewriting::rewrite::Rewrite;
use crate::rules::identity::{in_sines, without_quotients};
use crate::rules::trigonometry::circular;

/// The angle and the powers of its sine and cosine, if the integrand is just their product.
pub(super) fn monomial(problem: &Problem) -> Option<(Term, i64, i64)> {
    let (angle, ..) = circular(&problem.factors.powers.first()?.0)?;
    problem.factors.powers.iter().try_fold(
        (angle.clone(), 0, 0),
        |(angle, m, n), (base, exponent)| {
            let ((own, sines, cosines), count) = (circular(base)?, exponent.as_small()?);
            (*own == angle).then(|| (angle, m + sines * count, n + cosines * count))
        },
    )
}

pub(super) fn powers(problem: &Problem) -> Option<Rewrite> {
    let (angle, m, n) = monomial(problem)?;
    let slope = problem.slope(&angle)?;
    let [sin, cos, one] = [angle.call("sin"), angle.call("cos"), Term::int(1)];
    let pythagoras = |new: Term, identity: Term| {
        let new = Term::sum(spread(&new, problem.work)?.terms().iter().map(without_quotients));
        Some(
            problem
                .rewritten_as("Use the Pythagorean identity", "Use {}.", &new)?
                .mentioning([&identity]),
        )
    };
    // The names for a power of the secant, or else for one of the cosecant.
    let (ratio, reciprocal, sign) = if n < 0 { ("tan", "sec", 1) } else { ("cot", "csc", -1) };
    let (upper, lower) = if n < 0 { (m, n) } else { (n, m) };
    match () {
        _ if m + n == 0 && m.abs() > 1 => {
            let square = angle.call(reciprocal).powi(2) - &one;
            pythagoras(
                angle.call(ratio).powi(upper - 2) * &square,
                Term::equation(angle.call(ratio).powi(2), square),
            )
        }
        _ if m + n < 0 && (m + n).is_even() && lower.is_even() => {
            by_tangent(problem, &angle, ratio)
        }
        _ if m > 0 && m.is_odd() && !(n > 0 && n.is_odd() && n < m) => {
            by_wave(problem, &angle, "cos")
        }
        _ if n > 0 && n.is_odd() => by_wave(problem, &angle, "sin"),
        _ if m >= 0 && n >= 0 => lower_powers(problem),
        _ if upper == 0 && lower < -2 => {
            let (count, wave) = (-lower, angle.call(reciprocal));
            let done = tidy(
                &(Term::int(sign) * wave.powi(count - 2) * angle.call(ratio)
                    / (Term::int(count - 1) * slope)),
                problem.work,
            )?;
            let rest =
                integral_of(&(Term::ratio(count - 2, count - 1) * wave.powi(count - 2)), problem.x);
            Some(Rewrite::new(
                "Use the reduction formula",
                "Integrating by parts lowers the power by two.",
                done + rest,
            ))
        }
        _ if upper > 0 => {
            let (above, below) = if n < 0 { (sin, cos) } else { (cos, sin) };
            let square = one - below.powi(2);
            pythagoras(
                square.powi(upper / 2) * below.powi(lower),
                Term::equation(above.powi(2), square),
            )
        }
        _ => None,
    }
}

/// `term` with `square` for the square of `wave`, if it has only even powers of it.
fn even_in(term: &Term, wave: &Term, square: &Term, problem: &Problem) -> Option<Term> {
    let mut atoms = Atoms::led_by(wave);
    let Ratio { above, below } = atoms.ratio(term, problem.work)?;
    let halved = |side: &Poly| {
        let part = |power: u32| {
            power.is_even().then(|| {
                atoms.term(&side.coefficient(0, power)) * square.powi(i64::from(power) / 2)
            })
        };
        side.powers(0).into_iter().map(part).collect::<Option<Vec<_>>>().map(Term::sum)
    };
    Some(halved(&above)? / halved(&below)?)
}

fn in_variable(problem: &Problem, integrand: &Term, u: &Term, value: &Term) -> Option<Rewrite> {
    let integrand = lowest_terms(
        Some(integrand).filter(|integrand| !integrand.depends_on(problem.x))?,
        u,
        problem.work,
    )?;
    let rewrite = problem.substituted(&integrand, u, value)?;
    rewrite
        .term
        .parts(|part| *part.op() == crate::base::term::Op::Integral)
        .iter()
        .try_for_each(|integral| plan(integral, problem.work).map(drop))?;
    Some(rewrite)
}

fn by_wave(problem: &Problem, angle: &Term, function: &str) -> Option<Rewrite> {
    let u = problem.next_variable("uvwz")?;
    let (other, sign) =
        if function == "cos" { (angle.call("sin"), -1) } else { (angle.call("cos"), 1) };
    let value = angle.call(function);
    let divided =
        in_sines(problem.f).with(&value, &u) / (Term::int(sign) * problem.slope(angle)? * &other);
    let rewrite = in_variable(
        problem,
        &even_in(&divided, &other, &(Term::int(1) - u.powi(2)), problem)?,
        &u,
        &value,
    )?;
    let square = Term::equation(other.powi(2), Term::int(1) - u.powi(2));
    let mentions = [&rewrite.mentions[..], &[square]].concat();
    Some(Rewrite { reason: "Let {}, so that {} and {}.".into(), mentions, ..rewrite })
}

fn by_tangent(problem: &Problem, angle: &Term, function: &str) -> Option<Rewrite> {
    let u = problem.next_variable("uvwz")?;
    let (above, below, sign) =
        if function == "tan" { ("sin", "cos", 1) } else { ("cos", "sin", -1) };
    let (above, below, value) = (angle.call(above), angle.call(below), angle.call(function));
    let divided = in_sines(&problem.f.with(&value, &u)).with(&above, &(&u * &below))
        * below.powi(2)
        / (Term::int(sign) * problem.slope(angle)?);
    in_variable(
        problem,
        &even_in(&divided, &below, &(Term::int(1) / (Term::int(1) + u.powi(2))), problem)?,
        &u,
        &value,
    )
}

fn angles(problem: &Problem) -> Vec<Term> {
    let waves = problem.f.parts(|part| circular(part).is_some() && part.depends_on(problem.x));
    crate::base::distinct(waves.iter().map(|wave| wave.arg(0).clone()).collect())
}

/// Any rational function of one sine and cosine, in the last resort by the half-angle tangent.
pub(super) fn rational(problem: &Problem) -> Option<Rewrite> {
    let [angle] = &angles(problem)[..] else { return None };
    let by_half_angle = || {
        let t = problem.next_variable("twz")?;
        let below = Term::int(1) + t.powi(2);
        let (sine, cosine) = (Term::int(2) * &t / &below, (Term::int(1) - t.powi(2)) / &below);
        let in_tangent =
            in_sines(problem.f).with(&angle.call("sin"), &sine).with(&angle.call("cos"), &cosine);
        let integrand = in_tangent * Term::int(2) / (problem.slope(angle)? * below);
        let mut atoms = Atoms::led_by(&t);
        let ratio = atoms.ratio(&integrand, problem.work).filter(|_| atoms.are_free_of_leader())?;
        let value = tidy(&(angle / Term::int(2)), problem.work)?.call("tan");
        let rewrite = in_variable(problem, &atoms.fraction(&ratio), &t, &value)?;
        let facts = [(t, value), (angle.call("sin"), sine), (angle.call("cos"), cosine)]
            .map(|(a, b)| Term::equation(a, b));
        Some(Rewrite { reason: "Let {}, so that {} and {}.".into(), ..rewrite }.mentioning(&facts))
    };
    by_wave(problem, angle, "cos")
        .or_else(|| by_wave(problem, angle, "sin"))
        .or_else(|| by_tangent(problem, angle, "tan"))
        .or_else(by_half_angle)
}

pub(super) fn product_to_sum(problem: &Problem) -> Option<Rewrite> {
    let is_wave = |base: &Term, exponent: &Term| {
        matches!(base.as_call(), Some(("sin" | "cos", angle)) if problem.slope(angle).is_some())
            && exponent.as_small().is_some_and(|n| n > 0)
    };
    let (waves, rest) = problem.factors.split(is_wave);
    let first = &waves.powers.first()?.0;
    let second = &waves.powers.iter().find(|(other, _)| other.arg(0) != first.arg(0))?.0;
    if rest.to_term().any(&|part| circular(part).is_some()) {
        return None;
    }
    let (a, b) = (first.arg(0), second.arg(0));
    let (sum, difference) = (a + b, a + b.opposite());
    let doubled = match (first.as_call()?.0, second.as_call()?.0) {
        ("sin", "sin") => difference.call("cos") - sum.call("cos"),
        ("cos", "cos") => difference.call("cos") + sum.call("cos"),
        ("sin", _) => sum.call("sin") + difference.call("sin"),
        _ => sum.call("sin") - difference.call("sin"),
    };
    let halved = tidy(&doubled, problem.work)? / Term::int(2);
    let new =
        spread(&tidy(&(problem.f / (first * second) * &halved), problem.work)?, problem.work)?;
    Some(
        problem
            .rewritten_as("Write the product as a sum", "Use {}.", &new)?
            .mentioning([&Term::equation(first * second, halved)]),
    )
}

pub(super) fn common_angle(problem: &Problem) -> Option<Rewrite> {
    let count = angles(problem).len();
    let new = Some(in_sines(problem.f)).filter(|_| count > 1)?;
    let left = new.parts(|part| circular(part).is_some() && part.depends_on(problem.x));
    (crate::base::distinct(left.iter().map(|wave| wave.arg(0)).collect()).len() < count).then(
        || problem.rewritten_as("Write in one angle", "Use the multiple-angle formulas.", &new),
    )?
}

/// Squares of sines and cosines become first powers, and hyperbolic functions exponentials.
pub(super) fn lower_powers(problem: &Problem) -> Option<Rewrite> {
    let Problem { f, x, work, .. } = *problem;
    let lowered = |(base, exponent): &(Term, Term)| {
        let (name, angle) = base.as_call().filter(|(name, angle)| {
            matches!(*name, "sin" | "cos") && problem.slope(angle).is_some()
        })?;
        let count = exponent.as_small().filter(|&count| count > 1)?;
        let double = (Term::int(2) * angle).call("cos");
        let square = (Term::int(1) + if name == "sin" { -double } else { double }) / Term::int(2);
        Some(square.powi(count / 2) * base.powi(count % 2))
    };
    if problem.factors.powers.iter().any(|power| lowered(power).is_some()) {
        let new = Term::product(
            problem
                .factors
                .powers
                .iter()
                .map(|power| lowered(power).unwrap_or(power.0.pow(power.1.clone()))),
        );
        let reason = "sin² u = (1 − cos 2u)/2, and cos² u = (1 + cos 2u)/2.";
        return problem.rewritten_as(
            "Use the half-angle formulas",
            reason,
            &spread(&tidy(&new, work)?, work)?,
        );
    }
    let new = f.replace(&|part| {
        crate::rules::identity::in_exponentials(part).filter(|_| part.depends_on(x))
    });
    let new = Some(new).filter(|new| !new.is_same(f))?;
    problem.rewritten_as(
        "Write with exponentials",
        "Use the definitions of the hyperbolic functions.",
        &spread(&tidy(&new, work)?, work)?,
    )
}
