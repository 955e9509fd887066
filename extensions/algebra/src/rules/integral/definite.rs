//! Definite integrals, after proving that nothing goes wrong between the limits.
//!
//! - Fundamental theorem of calculus (evaluate): `integrate(9*x^2 - 1, x, 1, 4)` → `186`
//! - Put in the limits (evaluate): `integrate(sqrt(1 - x^2), x, -1, 1)` → `pi/2`

use radicand_model::{Constant, Side};

use super::{antiderivative, indefinite};
use crate::base::aside::tidy;
use crate::base::domain;
use crate::base::numeric::{Ball, Point, TEST_BITS};
use crate::base::poly::Atoms;
use crate::base::term::{Nature, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rewrite;
use crate::rules::growth::{Approach, Tendency, infinite_side};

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
        Op::Call(name) => is_steady(name),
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
    if term.nature() != Nature::Real {
        return improper(f, x, &from, &to, work);
    }
    let is_numeric = from.is_constant()
        && to.is_constant()
        && f.variables().iter().all(|variable| variable == x);
    let margin = (&to - &from) / Term::int(EDGE);
    if !is_continuous(f, x, &(&from + &margin), &(&to - &margin), work) {
        let is_elementary = !f.any(&|part| {
            matches!(part.op(), Op::Opaque(_) | Op::Apply(_) | Op::Cases) || part.has_own_variable()
        });
        let refusal = "the integrand has a pole, a jump or a gap between the limits";
        return if is_numeric && is_elementary {
            work.undefined(refusal)
        } else {
            on_one_side(f, x, &from, &to, work)
        };
    }
    indefinite(&f.integral(x), work)?;
    if !is_continuous(&antiderivative(f, x, work)?, x, &from, &to, work) {
        let has_pole = is_numeric && !is_continuous(f, x, &from, &to, work);
        return if has_pole {
            improper(f, x, &from, &to, work).or_else(|| {
                work.unsupported("the integrand has a pole at a limit, so the integral is improper")
            })
        } else {
            None
        };
    }
    Some(between(f, x, &from, &to))
}

fn between(f: &Term, x: &Term, from: &Term, to: &Term) -> Rewrite {
    Rewrite::new(
        "Fundamental theorem of calculus",
        "Find an antiderivative, and take it between the limits.",
        Term::new(Op::Between, vec![f.integral(x), x.clone(), from.clone(), to.clone()]),
    )
}

/// With a letter for a limit, as in `∫₁ˣ dt/t`, on condition that it stays on one side of a pole.
fn on_one_side(f: &Term, x: &Term, from: &Term, to: &Term, work: &Work) -> Option<Rewrite> {
    let infinity = Term::constant(Constant::Infinity);
    let limits = domain::limits(f, work)?;
    let edges = limits.iter().filter(|limit| limit.arg(0) == x && limit.arg(1).is_constant());
    let rays = edges.map(|limit| limit.arg(1)).flat_map(|edge| {
        [(edge, '>', [edge.clone(), infinity.clone()]), (edge, '<', [-&infinity, edge.clone()])]
    });
    let mut rays = rays.filter(|(edge, sign, [low, high])| {
        let fits = |end: &&Term| (*end - *edge).signs(work).decide(*sign) != Some(false);
        let is_smooth = |term: &Term| is_continuous_inside(term, x, low, high, work);
        [from, to].iter().all(fits)
            && is_smooth(f)
            && indefinite(&f.integral(x), work).is_some()
            && antiderivative(f, x, work).is_some_and(|found| is_smooth(&found))
    });
    let (edge, sign, _) = rays.next().filter(|_| !from.is_constant() || !to.is_constant())?;
    for end in [from, to] {
        work.require(&if sign == '>' { end - edge } else { edge - end }, '>', Term::int(0));
    }
    Some(between(f, x, from, to))
}

/// The sides from which the lower and the upper limit are approached.
fn sides(from: &Term, to: &Term, work: &Work) -> Option<[Side; 2]> {
    let rises = match (infinite_side(from), infinite_side(to)) {
        (None, None) => (to - from).signs(work).decide('>')?,
        (first, last) if first == last => return None,
        (first, last) => first == Some(Side::Above) || last == Some(Side::Below),
    };
    Some(if rises { [Side::Above, Side::Below] } else { [Side::Below, Side::Above] })
}

/// Whether `term` is proven to be continuous strictly between `low` and `high`.
fn is_continuous_inside(term: &Term, x: &Term, low: &Term, high: &Term, work: &Work) -> bool {
    // As `x` takes all real values, this takes those between the two.
    let inside = match (infinite_side(low), infinite_side(high)) {
        (Some(_), Some(_)) => x.clone(),
        (Some(_), None) => high - x.exp(),
        (None, Some(_)) => low + x.exp(),
        (None, None) => (low + high * x.exp()) / (Term::int(1) + x.exp()),
    };
    let holds = |subject: &Term, sign| {
        let mut atoms = Atoms::default();
        let ratio = atoms.ratio(&subject.at(x, &inside, work)?, work)?;
        atoms.fraction(&ratio).signs(work).decide(sign)
    };
    let may_jump = |part: &Term| match part.op() {
        _ if !part.depends_on(x) => false,
        Op::Call(name) => !is_steady(name),
        Op::Power => !part.arg(1).is_number() && holds(part.arg(0), '>') != Some(true),
        op => !matches!(op, Op::Variable(_) | Op::Sum | Op::Product | Op::Quotient | Op::Root(_)),
    };
    let is_kept = |limit: &Term| {
        let kept = || holds(&(limit.arg(0) - limit.arg(1)), limit.as_relation()?.1);
        !limit.depends_on(x) || kept() == Some(true)
    };
    !term.any(&may_jump) && domain::limits(term, work).is_some_and(|all| all.iter().all(is_kept))
}

/// An integral up to infinity, or up to a pole.
fn improper(f: &Term, x: &Term, from: &Term, to: &Term, work: &Work) -> Option<Rewrite> {
    let is_end = |end: &Term| end.nature() == Nature::Real || infinite_side(end).is_some();
    if f.nature() != Nature::Real || !is_end(from) || !is_end(to) {
        return None;
    }
    let sides = sides(from, to, work)?;
    let (low, high) = if sides[0] == Side::Above { (from, to) } else { (to, from) };
    is_continuous_inside(f, x, low, high, work).then(|| indefinite(&f.integral(x), work))??;
    let antiderivative = antiderivative(f, x, work)
        .filter(|found| is_continuous_inside(found, x, low, high, work))?;
    for (end, side) in [from, to].into_iter().zip(sides) {
        let approach = Approach::new(x, end, side, work)?;
        if !matches!(work.tentatively(|| approach.tendency(&antiderivative))?, Tendency::To(_)) {
            return work.undefined("the integral diverges");
        }
    }
    let reason = "The integral is improper, so take the limits of an antiderivative at the ends.";
    Some(Rewrite { reason: reason.into(), ..between(f, x, from, to) })
}

pub(super) fn finish(term: &Term, work: &Work) -> Option<Rewrite> {
    let [body, x, from, to] = term.args_of(Op::Between)? else { return None };
    let body = tidy(body, work)?;
    let at = |place: usize, end: &Term| {
        let is_finite = infinite_side(end).is_none();
        if is_finite && work.tentatively(|| tidy(&body.at(x, end, work)?, work)).is_some() {
            return body.at(x, end, work);
        }
        let side = Some(sides(from, to, work)?[place]).filter(|_| is_finite);
        Some(Term::new(Op::Limit(side), vec![body.clone(), x.clone(), end.clone()]))
    };
    let new = Term::plain_sum(vec![at(1, to)?, -at(0, from)?]);
    Some(Rewrite::new(
        "Put in the limits",
        "Subtract the value at the lower limit from that at the upper.",
        new,
    ))
}

/// Whether the function of this name is continuous wherever its formula shows no gap.
fn is_steady(name: &str) -> bool {
    radicand_model::Function::called(name).is_some_and(|function| !function.may_jump)
}
