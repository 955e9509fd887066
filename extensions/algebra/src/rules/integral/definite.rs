//! Definite integrals, after proving that nothing goes wrong between the limits.
//!
//! - Fundamental theorem of calculus (evaluate): `integrate(9*x^2 - 1, x, 1, 4)` → `186`
//! - Put in the limits (evaluate): `integrate(sqrt(1 - x^2), x, -1, 1)` → `pi/2`

use super::{antiderivative, indefinite};
use crate::domain;
use crate::numeric::{Ball, Point, TEST_BITS};
use crate::rewrite::Rewrite;
use crate::strategy::tidy;
use crate::term::{Op, Term};
use crate::work::Work;

/// How often an interval is halved before a doubt counts as a pole.
const MAX_HALVINGS: u32 = 48;

/// An integrand may be unbounded within this fraction of the interval from either end, if its
/// antiderivative is continuous up to the ends.
const EDGE: i64 = 1 << 20;

/// Whether `term` is proven to be continuous for `x` from one end to the other.
pub(crate) fn is_continuous(term: &Term, x: &Term, from: &Term, to: &Term, work: &Work) -> bool {
    if !term.depends_on(x) {
        return true;
    }
    let point = Point::new(TEST_BITS, work);
    if let Some((from, to)) =
        point.real(from).zip(point.real(to)).filter(|_| term.variables() == [x.clone()])
    {
        return is_bounded(term, x, from.hull(&to), MAX_HALVINGS, work);
    }
    let is_known = match term.op() {
        Op::Call(name) => {
            radicand_model::Function::named(name).is_some()
                && !matches!(name.as_str(), "floor" | "ceil" | "sign" | "acot")
        }
        Op::Power => {
            term.arg(1).is_number()
                || !term.arg(0).depends_on(x)
                || term.arg(0).signs(work).is_positive()
        }
        op => matches!(op, Op::Variable(_) | Op::Sum | Op::Product | Op::Quotient | Op::Root(_)),
    };
    let is_free = || {
        domain::limits(term, work)
            .is_some_and(|limits| !limits.iter().any(|limit| limit.depends_on(x)))
    };
    let is_total = match term.op() {
        Op::Sum | Op::Product => true,
        Op::Quotient if term.arg(1).variables() == [x.clone()] && !term.arg(0).is_one() => {
            is_continuous(&(Term::int(1) / term.arg(1)), x, from, to, work)
        }
        _ => is_free(),
    };
    is_known && is_total && term.args().iter().all(|arg| is_continuous(arg, x, from, to, work))
}

fn is_bounded(term: &Term, x: &Term, interval: Ball, halvings: u32, work: &Work) -> bool {
    let mut point = Point::new(TEST_BITS, work).with_ball(x, interval.clone());
    point.allows_edges = halvings < MAX_HALVINGS / 2;
    let has_jump = |part: &Term| {
        matches!(part.as_call(), Some(("floor" | "ceil" | "sign", _))) && part.depends_on(x)
    };
    point.real(term).is_some() && !term.any(&has_jump)
        || halvings > 0
            && interval
                .halves()
                .into_iter()
                .all(|half| is_bounded(term, x, half, halvings - 1, work))
}

pub(super) fn begin(term: &Term, work: &Work) -> Option<Rewrite> {
    let [f, x, from, to] = term.args_of(Op::Integral)? else { return None };
    let (from, to) = (tidy(from, work)?, tidy(to, work)?);
    let is_numeric = from.is_constant()
        && to.is_constant()
        && f.variables().iter().all(|variable| variable == x);
    let margin = (&to - &from) / Term::int(EDGE);
    if !is_continuous(f, x, &(&from + &margin), &(&to - &margin), work) {
        let is_elementary = !f.any(&|part| {
            matches!(part.op(), Op::Opaque(_) | Op::Apply(_) | Op::Cases) || part.has_own_variable()
        });
        let refusal = "the integrand has a pole, a jump or a gap between the limits";
        return if is_numeric && is_elementary { work.undefined(refusal) } else { None };
    }
    indefinite(&f.integral(x), work)?;
    if !is_continuous(&antiderivative(f, x, work)?, x, &from, &to, work) {
        let has_pole = is_numeric && !is_continuous(f, x, &from, &to, work);
        return if has_pole {
            work.unsupported("the integrand has a pole at a limit, so the integral is improper")
        } else {
            None
        };
    }
    let new = Term::new(Op::Between, vec![f.integral(x), x.clone(), from, to]);
    Some(Rewrite::new(
        "Fundamental theorem of calculus",
        "Find an antiderivative, and take it between the limits.",
        new,
    ))
}

pub(super) fn finish(term: &Term, work: &Work) -> Option<Rewrite> {
    let [body, x, from, to] = term.args_of(Op::Between)? else { return None };
    let body = tidy(body, work)?;
    let new = Term::plain_sum(vec![body.at(x, to, work)?, -body.at(x, from, work)?]);
    Some(Rewrite::new(
        "Put in the limits",
        "Subtract the value at the lower limit from that at the upper.",
        new,
    ))
}
