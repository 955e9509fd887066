//! Integrals that have no elementary antiderivative, but a known value.
//!
//! - Gaussian integral (integrate): `e^(-x^2)` → `1/2*sqrt(pi)*erf(x)`
//! - Gaussian integral (evaluate): `integrate(x^2*e^(-x^2), x, -oo, oo)` → `sqrt(pi)/2`
//! - Euler's integral (evaluate): `integrate(x^(1/3)*e^(-x), x, 0, oo)` → `Gamma(4/3)`
//! - Dirichlet's integral (evaluate): `integrate(sin(2*x)/x, x, 0, oo)` → `pi/2`

use radicand_model::Constant;

use crate::base::aside::{simplified, tidy};
use crate::base::grid::reduced;
use crate::base::poly::Atoms;
use crate::base::term::{Factors, Nature, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rewrite;
use crate::rules::growth::infinite_side;
use crate::rules::zeros::polynomial;

/// The coefficients of the exponent of `e` in `f`, and the other factors.
fn exponential_part(f: &Term, x: &Term, work: &Work) -> Option<(Vec<Term>, Factors)> {
    let (powers, rest) =
        Factors::of(f).split(|base, exponent| base.is(Constant::E) && exponent.depends_on(x));
    let exponent = Term::sum(powers.powers.into_iter().map(|power| power.1));
    Some((Atoms::coefficients(&exponent, x, work)?, rest))
}

/// Whether `term` may be positive. If that is not certain, it becomes a condition.
fn taken_as_positive(term: &Term, work: &Work) -> Option<()> {
    (term.signs(work).decide('>') != Some(false)).then(|| work.require(term, '>', Term::int(0)))
}

/// A polynomial times the exponential of a quadratic that opens downwards.
pub(super) fn gaussian(term: &Term, work: &Work) -> Option<Rewrite> {
    let [f, x, limits @ ..] = term.args_of(Op::Integral)? else { return None };
    let (exponent, rest) =
        exponential_part(Some(f).filter(|f| f.nature() == Nature::Real)?, x, work)?;
    let [c, b, bend] = &exponent[..] else { return None };
    // Integrating by parts lowers the degree, until a constant is left.
    let mut left = Atoms::coefficients(&rest.to_term(), x, work)?;
    let mut parts = vec![Term::int(0); left.len() - 1];
    for degree in (1..left.len()).rev() {
        let part = reduced(&(&left[degree] / (Term::int(2) * bend)), work)?;
        left[degree - 1] = reduced(&(&left[degree - 1] - b * &part), work)?;
        if degree > 1 {
            left[degree - 2] = reduced(&(&left[degree - 2] - Term::int(degree - 1) * &part), work)?;
        }
        parts[degree - 1] = part;
    }
    let is_endless = limits.iter().any(|end| infinite_side(end).is_some());
    let width = reduced(&bend.opposite(), work)
        .filter(|width| is_endless || !left[0].is_zero() && !width.has_minus())?;
    taken_as_positive(&width, work)?;
    let centre = reduced(&(b / (Term::int(2) * &width)), work)?;
    let peak = reduced(&(c + &width * centre.powi(2)), work)?.exp();
    let half =
        &left[0] * peak * Term::constant(Constant::Pi).sqrt() / (Term::int(2) * width.sqrt());
    let half = simplified(&half, work)?;
    let error_function = simplified(&width.sqrt(), work)? * (x + centre.opposite());
    let antiderivative =
        polynomial(&parts, x) * polynomial(&exponent, x).exp() + &half * error_function.call("erf");
    let at = |end: &Term| match infinite_side(end) {
        Some(_) => Some(if end.has_minus() { half.opposite() } else { half.clone() }),
        None => antiderivative.at(x, Some(end).filter(|end| end.nature() == Nature::Real)?, work),
    };
    let value = match limits {
        [from, to] => Term::plain_sum(vec![at(to)?, -at(from)?]),
        _ => antiderivative.clone(),
    };
    let reason = "Complete the square in the exponent; the whole area under exp(−u²) is √π.";
    Some(Rewrite::new("Gaussian integral", reason, value))
}

/// The table of integrals from zero to infinity.
pub(super) fn from_zero_on(term: &Term, work: &Work) -> Option<Rewrite> {
    let [f, x, from, to] = term.args_of(Op::Integral)? else { return None };
    (from.is_zero() && to.is(Constant::Infinity) && f.nature() == Nature::Real).then_some(())?;
    let (exponent, rest) = exponential_part(&tidy(f, work)?, x, work)?;
    let (powers, rest) = rest.merged().split(|base, power| base == x && !power.depends_on(x));
    let (others, fixed) = rest.split(|base, power| base.depends_on(x) || power.depends_on(x));
    let order =
        tidy(&(Term::sum(powers.powers.into_iter().map(|power| power.1)) + Term::int(1)), work)?;
    match (&exponent[..], &others.powers[..]) {
        ([c, b], []) => {
            let rate = b.opposite();
            [&order, &rate]
                .iter()
                .all(|it| it.signs(work).decide('>') != Some(false))
                .then_some(())?;
            taken_as_positive(&order, work).and(taken_as_positive(&rate, work))?;
            let value = fixed.to_term() * c.exp() * order.call("Gamma") / rate.pow(order);
            Some(Rewrite::new(
                "Euler's integral",
                "This integral defines the gamma function.",
                value,
            ))
        }
        ([_], [(sine, once)]) if once.is_one() && order.is_zero() => {
            let [phase, frequency] = &Atoms::coefficients(sine.argument_of("sin")?, x, work)?[..]
            else {
                return None;
            };
            let value = fixed.to_term() * frequency.call("sign") * Term::constant(Constant::Pi)
                / Term::int(2);
            let reason = "The area under sin(u)/u from zero on is π/2.";
            phase.is_zero().then(|| Rewrite::new("Dirichlet's integral", reason, value))
        }
        _ => None,
    }
}
