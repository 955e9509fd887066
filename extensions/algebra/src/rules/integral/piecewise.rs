//! Integrals of cases, absolute values and steps.
//!
//! - Split the range (evaluate): `\int_0^2 \begin{cases} x & x < 1 \\ 2 - x & x \ge 1 \end{cases} dx` → `1`
//! - Split the range (evaluate): `integrate(abs(x^2 - 1), x, 0, 2)` → `2`

use crate::base::aside::{evaluated, tidy};
use crate::base::term::{HEAVISIDE, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rewrite;
use crate::rules::breakpoints::{
    compares, cuts, holds_at, inside, recurring, sign_changes, switches,
};

fn is_piecewise(part: &Term, x: &Term) -> bool {
    let is_switched = match (part.op(), part.args()) {
        (Op::Call(name), [_]) => {
            matches!(name.as_str(), "abs" | "sign" | "floor" | "ceil" | HEAVISIDE)
        }
        (Op::Call(name), [_, _]) => matches!(name.as_str(), "min" | "max"),
        (op, _) => *op == Op::Cases,
    };
    is_switched && part.depends_on(x)
}

/// The places in `range` where `part` may change from one formula to another.
fn turns(part: &Term, x: &Term, range: [&Term; 2], work: &Work) -> Option<Vec<Term>> {
    let switches = match (part.op(), part.args()) {
        (Op::Cases, cases) => cases.iter().skip(1).step_by(2).flat_map(switches).collect(),
        (Op::Call(name), [inner]) if name == "floor" || name == "ceil" => {
            return recurring(inner, x, [Term::int(0), Term::int(1)], range, work);
        }
        (_, [a, b]) => vec![a - b],
        (_, args) => args.to_vec(),
    };
    let each = switches.iter().map(|switch| sign_changes(switch, x, range, work));
    Some(each.collect::<Option<Vec<_>>>()?.concat())
}

/// The formula that `part` has around `place`.
fn branch(part: &Term, x: &Term, place: &Term, work: &Work) -> Option<Term> {
    let is_less =
        |a: &Term, b: &Term| compares(&a.at(x, place, work)?, '<', &b.at(x, place, work)?, work);
    match (part.op(), part.args()) {
        (Op::Cases, cases) => {
            for case in cases.chunks(2) {
                if matches!(case[1].op(), Op::Opaque(otherwise) if otherwise.is_hole())
                    || holds_at(&case[1], x, place, work)?
                {
                    return Some(case[0].clone());
                }
            }
            work.undefined("none of the cases applies in a part of the range")
        }
        (Op::Call(name), [inner]) if name == "abs" => {
            Some(if is_less(inner, &Term::int(0))? { inner.opposite() } else { inner.clone() })
        }
        (Op::Call(name), [a, b]) => {
            Some(if is_less(a, b)? == (name == "min") { a } else { b }.clone())
        }
        _ => evaluated(&part.at(x, place, work)?, work).filter(Term::is_number),
    }
}

/// The stretches of a rising `range`, each with the formula that `f` has there. None if `f` is not
/// given in pieces.
pub(crate) fn pieces(
    f: &Term,
    x: &Term,
    range: [&Term; 2],
    work: &Work,
) -> Option<Vec<(Term, [Term; 2])>> {
    let part = f.parts(|part| is_piecewise(part, x)).into_iter().next()?;
    let cuts = cuts(turns(&part, x, range, work)?, range, work)?;
    let piece = |ends: &[Term]| {
        let formula = branch(&part, x, &inside(&ends[0], &ends[1]), work)?;
        Some((f.with(&part, &formula), [ends[0].clone(), ends[1].clone()]))
    };
    cuts.windows(2).map(piece).collect()
}

pub(super) fn split(term: &Term, work: &Work) -> Option<Rewrite> {
    let [f, x, from, to] = term.args_of(Op::Integral)? else { return None };
    f.any(&|part| is_piecewise(part, x)).then_some(())?;
    let (from, to) = (tidy(from, work)?, tidy(to, work)?);
    let rises = compares(&from, '<', &to, work)?;
    let pieces = pieces(f, x, if rises { [&from, &to] } else { [&to, &from] }, work)?;
    let integral = |(f, [low, high]): (Term, [Term; 2])| match f.factors().iter().any(Term::is_zero)
    {
        true => Term::int(0),
        false => Term::new(Op::Integral, vec![f, x.clone(), low, high]),
    };
    let sum = Term::sum(pieces.into_iter().map(integral));
    let reason = "On each part of it the integrand has one formula.";
    Some(Rewrite::new("Split the range", reason, if rises { sum } else { -sum }))
}
