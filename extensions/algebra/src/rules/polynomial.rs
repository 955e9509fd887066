//! A polynomial in one chosen variable.
//!
//! - Collect the powers (collect): `a*x + x^2 + b*x + c` → `x^2 + (a + b)*x + c`
//! - Add and subtract a square (complete-square): `x^2 + 6*x + 5` → `(x + 3)^2 - 4`
//! - Complete the square (complete-square): `2*x^2 - 4*x + 7` → `2*(x - 1)^2 + 5`

use crate::base::aside::simplified;
use crate::base::poly::Atoms;
use crate::base::term::{Factors, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rewrite;

pub(crate) fn collect(term: &Term, x: &Term, work: &Work) -> Option<Rewrite> {
    let mut atoms = Atoms::led_by(x);
    let ratio = atoms.ratio(term, work).filter(|_| term.depends_on(x))?;
    let group = |power| {
        let coefficient =
            crate::base::poly::Ratio::new(&ratio.above.coefficient(0, power), &ratio.below, work)?;
        let coefficient = atoms.fraction(&coefficient);
        let is_negative =
            coefficient.is_sum() && coefficient.terms().iter().all(Term::has_minus) && power > 0;
        Some(match is_negative {
            true => -(coefficient.opposite() * x.powi(power.into())),
            false => coefficient * x.powi(power.into()),
        })
    };
    let new = Term::sum(ratio.above.powers(0).into_iter().map(group).collect::<Option<Vec<_>>>()?);
    Some(
        Rewrite::new("Collect the powers", "Gather the terms with each power of {}.", new)
            .mentioning([x]),
    )
}

/// `a`, `h` and `k` with `term = a(x + h)² + k`.
pub(crate) fn vertex(term: &Term, x: &Term, work: &Work) -> Option<[Term; 3]> {
    let [c, b, a] = &Atoms::coefficients(term, x, work)?[..] else { return None };
    let h = simplified(&(b / (Term::int(2) * a)), work)?;
    let k = simplified(&(c - a * h.powi(2)), work)?;
    Some([a.clone(), h, k])
}

pub(crate) fn add_square(term: &Term, x: &Term, work: &Work) -> Option<Rewrite> {
    let [a, h, _] = vertex(term, x, work).filter(|[_, h, _]| !h.is_zero())?;
    let c = Atoms::coefficients(term, x, work)?.swap_remove(0);
    let square = simplified(&h.powi(2), work)?;
    let middle = Factors::of(&(Term::int(2) * &h * x)).to_term();
    let inner = Term::sum([x.powi(2), middle, square.clone(), -&square]);
    work.require(&a, '≠', Term::int(0));
    let reason = "Half the coefficient of {} is {}, and its square is {}.";
    Some(
        Rewrite::new("Add and subtract a square", reason, a * inner + c)
            .mentioning([x, &h, &square]),
    )
}

pub(crate) fn complete_square(term: &Term, x: &Term, work: &Work) -> Option<Rewrite> {
    let [a, h, k] = vertex(term, x, work).filter(|[_, h, _]| !h.is_zero())?;
    let square = (x + h).powi(2);
    let reason = "Three of the terms are {}.";
    Some(Rewrite::new("Complete the square", reason, a * &square + k).mentioning([&square]))
}
