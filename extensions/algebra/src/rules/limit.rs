//! Limits. A step is taken only once the value is known from the leading terms.
//!
//! - Put in the limit (evaluate): `limit((x^2 - 1)/(x - 1), x, 1)` → `2`
//! - L'Hôpital's rule (evaluate): `limit((e^(2*x) - 1)/x, x, 0)` → `2`
//! - Compare the leading terms (evaluate): `limit(sin(3*x)/x, x, 0)` → `3`

use radicand_model::Side;

use super::integral::is_continuous;
use crate::base::aside::is_zero;
use crate::base::aside::{derivative, simplified};
use crate::base::term::{Nature, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};
use crate::rules::growth::{Approach, Tendency, infinite_side};

/// What finding one limit may cost.
const ALLOWANCE: u64 = 1_000_000;

/// The most uses of l'Hôpital's rule that are shown for one limit.
const MAX_ROUNDS: i64 = 4;

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new(
        "Put in the limit",
        "Once common factors are cancelled, the function is continuous there.",
        by_continuity,
    )
    .method()
    .real_only(),
    &Rule::explained(by_leading_terms).method().with_infinity(),
];

fn by_continuity(term: &Term, work: &Work) -> Option<Term> {
    let (Op::Limit(_), [body, variable, target]) = (term.op(), term.args()) else { return None };
    work.tentatively(|| {
        let body = simplified(body, work)?;
        is_continuous(&body, variable, target, target, work)
            .then(|| body.at(variable, target, work))?
    })
}

fn by_leading_terms(term: &Term, work: &Work) -> Option<Rewrite> {
    let (Op::Limit(side), [body, x, target]) = (term.op(), term.args()) else { return None };
    let sides = match infinite_side(target).or(*side) {
        Some(side) => vec![side],
        None => vec![Side::Above, Side::Below],
    };
    // Whoever takes a limit of `θ̂` means it to vary.
    let is_hidden = body.is_indexed_by(x) || !body.depends_on(x) && !body.is_constant();
    if body.nature() != Nature::Real || is_hidden {
        return None;
    }
    let mut found = Vec::new();
    for side in sides {
        let approach = Approach::new(x, target, side, work)?;
        match work.attempt(ALLOWANCE, || approach.tendency(body)) {
            Some(tendency) => found.push((approach, tendency)),
            None if approach.has_left_the_domain() => {}
            None => return None,
        }
    }
    let ((approach, tendency), (_, other)) = (found.first()?, found.last()?);
    let differ = match (tendency, other) {
        (Tendency::To(a), Tendency::To(b)) if is_zero(&(a - b), work) => false,
        (Tendency::To(a), Tendency::To(b)) if !(a - b).signs(work).is_nonzero() => return None,
        _ => tendency != other,
    };
    if differ {
        return work.undefined("there is no limit, since those from the left and the right differ");
    }
    if let Some(new) = work.attempt(ALLOWANCE, || lhopital(body, x, approach, work)) {
        let reason = "Above and below both tend to 0, so differentiate each.";
        let new = term.with_args(vec![new, x.clone(), target.clone()]);
        return Some(Rewrite::new("L'Hôpital's rule", reason, new));
    }
    let step = |reason| Rewrite::new("Compare the leading terms", reason, tendency.to_term());
    let like = |part| work.attempt(ALLOWANCE, || approach.leading_term(part));
    Some(match body.as_quotient().and_then(|(above, below)| like(above).zip(like(below))) {
        Some((above, below)) => step("The numerator behaves like {}, and the denominator like {}.")
            .mentioning([&above, &below]),
        None => step("Only what grows fastest, or shrinks slowest, counts."),
    })
}

/// The quotient of the derivatives, where a sum cancels and a few rounds lead to the end.
fn lhopital(body: &Term, x: &Term, approach: &Approach, work: &Work) -> Option<Term> {
    let (above, below) = body.as_quotient()?;
    let is_smooth = !body.any(&|part| part.argument_of("abs").is_some());
    let order = |part| approach.order_of_zero(part).filter(|order| *order <= MAX_ROUNDS);
    if !is_smooth || !above.is_sum() && !below.is_sum() || order(above)? < order(below)? {
        return None;
    }
    let new = derivative(above, x, work)? / derivative(below, x, work)?;
    approach.tendency(&new).map(|_| new)
}
