//! Integrands with a quadratic under a fraction bar or a square root.
//!
//! - Standard integral (integrate): `1/(x^2 + 4)` → `1/2*atan(x/2)`
//! - Standard integral (integrate): `1/sqrt(9 - x^2)` → `asin(x/3)`
//! - Complete the square (integrate): `1/(x^2 + 2*x + 2)` → `atan(x + 1)`
//! - Use the reduction formula (integrate): `1/(x^2 + 1)^2` → `x/(2*(x^2 + 1)) + 1/2*atan(x)`
//! - Trigonometric substitution (integrate): `1/(x^2*sqrt(4 - x^2))` → `-sqrt(4 - x^2)/(4*x)`

use super::substitution::cancelled;
use super::{Problem, integral_of};
use crate::base::aside::tidy;
use crate::base::number::whole;
use crate::base::poly::Atoms;
use crate::base::term::{Factors, Op, Term};
use crate::rewriting::rewrite::Rewrite;
use crate::rules::polynomial::vertex;

/// `a·x² + c`.
struct Quadratic {
    /// Whether `a` and `c` are positive.
    signs: (bool, bool),
    /// The square roots of their sizes.
    roots: (Term, Term),
    constant: Term,
}

impl Quadratic {
    /// Without `is_under_root`, either square root of a square will do.
    fn of(base: &Term, is_under_root: bool, problem: &Problem) -> Option<Quadratic> {
        let work = problem.work;
        let [c, b, a] = &Atoms::coefficients(base, problem.x, work)?[..] else { return None };
        if !b.is_zero() || c.is_zero() {
            return None;
        }
        // Letters are taken to be positive, which the result then states.
        let part = |value: &Term| {
            let is_positive = if value.is_constant() {
                value.signs(work).is_positive()
            } else {
                !value.terms()[0].has_minus()
            };
            let size = if is_positive { value.clone() } else { value.opposite() };
            let root = tidy(&size.sqrt(), work)?;
            work.require(&size, '>', Term::int(0));
            for bars in root.parts(|part| is_under_root && part.argument_of("abs").is_some()) {
                work.require(bars.arg(0), '>', Term::int(0));
            }
            Some((is_positive, root.replace(&|part| part.argument_of("abs").cloned())))
        };
        let ((a_sign, a_root), (c_sign, c_root)) = (part(a)?, part(c)?);
        Some(Quadratic { signs: (a_sign, c_sign), roots: (a_root, c_root), constant: c.clone() })
    }
}

pub(super) fn standard(problem: &Problem) -> Option<Rewrite> {
    let [(base, exponent)] = &problem.factors.powers[..] else { return None };
    let is_root = *exponent == Term::ratio(-1, 2);
    let Quadratic { signs, roots: (p, q), .. } = Quadratic::of(
        Some(base).filter(|_| is_root || exponent.as_small() == Some(-1))?,
        is_root,
        problem,
    )?;
    let scaled = &p * problem.x;
    let logarithm =
        || ((&scaled - &q) / (&scaled + &q)).call("abs").call("ln") / (Term::int(2) * &p * &q);
    let result = match (is_root, signs) {
        (false, (true, true)) => (&scaled / &q).call("atan") / (&p * &q),
        (false, (false, false)) => -((&scaled / &q).call("atan") / (&p * &q)),
        (false, (true, false)) => logarithm(),
        (false, (false, true)) => -logarithm(),
        (true, (false, true)) => (&scaled / &q).call("asin") / &p,
        (true, (true, _)) => (&scaled + base.sqrt()).call("abs").call("ln") / &p,
        (true, (false, false)) => return None,
    };
    Some(Rewrite::new(
        "Standard integral",
        "This is in the table of integrals.",
        tidy(&result, problem.work)?,
    ))
}

pub(super) fn reduce(problem: &Problem) -> Option<Rewrite> {
    let [(base, exponent)] = &problem.factors.powers[..] else { return None };
    let count = -exponent.as_small().filter(|&count| count < -1)?;
    let divisor = Term::int(2 * count - 2) * Quadratic::of(base, false, problem)?.constant;
    let done = tidy(&(problem.x / (&divisor * base.powi(count - 1))), problem.work)?;
    let rest = tidy(&(Term::int(2 * count - 3) / (divisor * base.powi(count - 1))), problem.work)?;
    Some(Rewrite::new(
        "Use the reduction formula",
        "Integrating by parts lowers the power by one.",
        done + integral_of(&rest, problem.x),
    ))
}

/// The quadratics that are divided by, or under a root.
fn awkward_bases(problem: &Problem) -> Vec<Term> {
    let roots = problem
        .f
        .parts(|part| part.as_power().is_some_and(|(_, e)| e.is_number() && !e.is_integer()));
    let below = problem
        .factors
        .powers
        .iter()
        .filter(|(_, exponent)| exponent.has_minus())
        .map(|(base, _)| base);
    roots
        .iter()
        .map(|root| root.arg(0))
        .chain(below)
        .filter(|base| base.is_sum())
        .cloned()
        .collect()
}

pub(super) fn shift(problem: &Problem) -> Option<Rewrite> {
    let Problem { f, x, work, .. } = *problem;
    let is_shifted = |base: Term| {
        vertex(&base, x, work).filter(|[_, h, _]| !h.is_zero()).map(|parts| (base, parts))
    };
    let (base, [a, h, k]) = awkward_bases(problem).into_iter().find_map(is_shifted)?;
    let u = problem.next_variable("uvwz")?;
    let square = |variable: &Term| {
        if a.has_minus() { &k + &a * variable.powi(2) } else { &a * variable.powi(2) + &k }
    };
    let integrand = tidy(&f.with(&base, &square(&u)).with(x, &(&u + h.opposite())), work)?;
    let value = x + &h;
    let new = Term::new(Op::Where, vec![integral_of(&integrand, &u), u.clone(), value.clone()]);
    let facts = [Term::equation(base, square(&value)), Term::equation(u, value)];
    Some(Rewrite::new("Complete the square", "Since {}, let {}.", new).mentioning(&facts))
}

pub(super) fn trigonometric(problem: &Problem) -> Option<Rewrite> {
    let Problem { f, x, work, .. } = *problem;
    let is_half = |exponent: &Term| exponent.as_number().is_some_and(|e| *e.denom() == 2.into());
    let radicals = f.parts(|part| {
        part.depends_on(x) && part.as_power().is_some_and(|(_, exponent)| is_half(exponent))
    });
    let base = radicals.first()?.arg(0);
    let Quadratic { signs, roots: (p, q), .. } = Quadratic::of(base, true, problem)?;
    let angle = problem.next_variable("θφψ")?;
    let (root, side) = (base.sqrt(), &p * x);
    // With the secant the angle lies in the first or third quadrant, so the tangent is positive.
    let (function, other, value, sine, cosine) = match signs {
        (false, true) => ("sin", "cos", (&side / &q).call("asin"), &side / &q, &root / &q),
        (true, true) => ("tan", "sec", (&side / &q).call("atan"), &side / &root, &q / &root),
        (true, false) => ("sec", "tan", (&root / &q).call("atan"), &root / &side, &q / &side),
        (false, false) => return None,
    };
    let (new_x, new_root) =
        (tidy(&(&q * angle.call(function) / &p), work)?, tidy(&(&q * angle.call(other)), work)?);
    let in_angle = f.replace(&|part| match part.as_power() {
        _ if part == base => Some(new_root.powi(2)),
        Some((own, exponent)) if own == base => Some(new_root.pow(exponent.scaled(&whole(2)))),
        _ => None,
    });
    let integrand =
        in_angle.with(x, &new_x) * crate::base::aside::derivative(&new_x, &angle, work)?;
    let integrand = cancelled(&crate::rules::identity::in_sines(&integrand), work)?;
    let integrand =
        tidy(&crate::rules::identity::without_quotients(&Factors::of(&integrand).to_term()), work)?;
    let [value, sine, cosine] = [value, sine, cosine].map(|term| tidy(&term, work));
    let new =
        Term::new(Op::Where, vec![integral_of(&integrand, &angle), angle, value?, sine?, cosine?]);
    let facts = [Term::equation(x.clone(), new_x), Term::equation(root, new_root)];
    Some(Rewrite::new("Trigonometric substitution", "Let {}, so that {}.", new).mentioning(&facts))
}
