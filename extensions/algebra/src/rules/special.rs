//! Exact values of the special functions.
//!
//! - Use the known value (evaluate): `Gamma(5) + Gamma(3/2)` → `24 + sqrt(pi)/2`
//! - Use the known value (evaluate): `Beta(2, 3)` → `1/12`

use num_traits::Signed;
use radicand_model::Constant;

use super::growth::infinite_side;
use crate::base::number::{self, ratio, whole};
use crate::base::numeric::{INCOMPLETE_BETA, INCOMPLETE_GAMMA};
use crate::base::term::{HEAVISIDE, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;

/// Half-integers beyond this keep their gamma function.
const LARGEST_HALF: i64 = 1000;

pub(crate) static RULE: Rule =
    Rule::new("Use the known value", "It follows from the function's definition.", value)
        .with_infinity();

fn is_half_or_whole(term: &Term) -> bool {
    term.as_number().is_some_and(|value| (value * whole(2)).is_integer())
}

fn gamma(argument: &Term, work: &Work) -> Option<Term> {
    let value = argument.as_number()?;
    if value.is_integer() {
        return match value.is_positive() {
            true => Some(Term::number(value - whole(1)).call("factorial")),
            false => {
                work.undefined("the gamma function has a pole at zero and each negative integer")
            }
        };
    }
    let steps =
        number::small(&(value - ratio(1, 2))).filter(|steps| steps.abs() <= LARGEST_HALF)?;
    work.spend(steps.unsigned_abs() * 4)?;
    let factors = (steps.min(0)..steps.max(0)).map(|step| ratio(2 * step + 1, 2));
    let product = factors.fold(whole(1), |all, next| all * next);
    Some(
        Term::number(if steps < 0 { product.recip() } else { product })
            * Term::constant(Constant::Pi).sqrt(),
    )
}

fn value(term: &Term, work: &Work) -> Option<Term> {
    let Op::Call(name) = term.op() else { return None };
    let side = |x: &Term| match infinite_side(x) {
        Some(_) => Some(if x.has_minus() { -1 } else { 1 }),
        None => x.is_zero().then_some(0),
    };
    match (name.as_str(), term.args()) {
        _ if work.named_kind(term).is_some() => None,
        ("Gamma", [x]) => gamma(x, work),
        ("factorial", [x]) if !x.is_integer() => {
            gamma(&Term::number(x.as_number()? + whole(1)), work)
        }
        ("Beta", [a, b]) if [a, b].iter().all(|it| is_half_or_whole(it) && !it.has_minus()) => {
            Some(a.call("Gamma") * b.call("Gamma") / (a + b).call("Gamma"))
        }
        ("erf", [x]) => Some(Term::int(side(x)?)),
        ("erfc", [x]) => Some(Term::int(1 - side(x)?)),
        ("Phi", [x]) => Some(Term::ratio(1 + side(x)?, 2)),
        (HEAVISIDE, [x]) if x.signs(work).is_nonzero() => {
            Some(Term::int(i64::from(x.signs(work).decide('>')?)))
        }
        (INCOMPLETE_GAMMA, [_, x]) if x.is_zero() => Some(x.clone()),
        (INCOMPLETE_BETA, [_, _, x]) if x.is_zero() || x.is_one() => Some(x.clone()),
        _ => None,
    }
}
