//! Sums whose terms cancel, and sums that are split into simpler ones.
//!
//! - Split into partial fractions (evaluate): `sum(1/(k*(k + 2)), k, 1, n)` → `3/4 - 1/(2*(n + 1)) - 1/(2*(n + 2))`
//! - Cancel the neighbouring terms (evaluate): `sum(sqrt(k + 1) - sqrt(k), k, 1, n)` → `sqrt(n + 1) - 1`
//! - Sum term by term (evaluate): `sum(2^k + 3, k, 1, n)` → `2^(n + 1) - 2 + 3*n`

use radicand_model::Constant;

use super::partial;
use super::standard_series::reciprocal_powers;
use super::zeros::roots;
use crate::base::aside::{Form, evaluated, in_form, simplified};
use crate::base::number::Rational;
use crate::base::poly::Atoms;
use crate::base::term::{Factors, Nature, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};

/// How far apart the terms that cancel may stand.
const MAX_SHIFT: i64 = 10;
/// What trying one part of a sum may cost.
const ALLOWANCE: u64 = 200_000;
const LINEARITY: &str = "A sum of sums is split, and factors without the index stay in front.";

pub(crate) static TELESCOPE: Rule = Rule::explained(telescope).method().with_infinity();

/// Splits a sum if each part then has a formula.
pub(crate) static CLOSING: Rule = Rule::new("Sum term by term", LINEARITY, |term, work| {
    let parts = term_by_term(term, work)?;
    let closed =
        work.attempt(ALLOWANCE, || work.without_requirements(|| evaluated(&parts, work)))?;
    (!closed.any(&|part| matches!(part.op(), Op::Big(_)))).then_some(parts)
})
.method()
.with_infinity();

/// Splits any finite sum.
pub(crate) static LINEAR: Rule = Rule::new("Sum term by term", LINEARITY, term_by_term).method();

fn varies(term: &Term, index: &Term) -> bool {
    term.depends_on(index) || term.is_indexed_by(index)
}

fn term_by_term(term: &Term, work: &Work) -> Option<Term> {
    let [body, index, first, last] = term.args_of(Op::Big('∑'))? else { return None };
    let part = |part: &Term| {
        let (varying, fixed) =
            Factors::of(part).split(|base, power| varies(base, index) || varies(power, index));
        fixed.to_term()
            * term.with_args(vec![varying.to_term(), index.clone(), first.clone(), last.clone()])
    };
    let is_unknown = |part: &Term| matches!(part.op(), Op::Opaque(_));
    let is_plain = body.is_scalar() && varies(body, index) && !body.any(&is_unknown);
    let spread = in_form(Some(body).filter(|_| is_plain)?, Form::Spread, work)?;
    Some(Term::sum(spread.terms().iter().map(part))).filter(|new| !matches!(new.op(), Op::Big(_)))
}

/// The terms that are multiples of `base` at a shifted index, as each one's shift and multiple.
struct Family {
    base: Term,
    members: Vec<(i64, Rational)>,
}

fn families(body: &Term, index: &Term, work: &Work) -> Option<Vec<Family>> {
    let mut terms = body.args_of(Op::Sum)?.to_vec();
    terms.sort_by_cached_key(|term| work.write(&Factors::of(term).key()).size());
    let mut families: Vec<Family> = Vec::new();
    for term in &terms {
        // Under another letter, a shifted index can go into a subscript.
        let other = Term::fresh("jm", &[body]);
        let plain = simplified(&term.at_index(index, &other, work)?, work)?;
        let member = |family: &Family, shift: i64| {
            let shifted = family.base.at_index(index, &(&other + Term::int(shift)), work)?;
            let ratio = Atoms::default().ratio(&(&plain / simplified(&shifted, work)?), work)?;
            (ratio.above.is_constant() && ratio.below.is_constant())
                .then(|| (shift, ratio.above.leading()))
        };
        let shifts = || (1..=MAX_SHIFT).flat_map(|shift| [shift, -shift]);
        let found = (0..families.len()).find_map(|place| {
            Some((place, shifts().find_map(|shift| member(&families[place], shift))?))
        });
        match found {
            Some((place, member)) => families[place].members.push(member),
            None => families.push(Family {
                base: term.clone(),
                members: vec![(0, Rational::from_integer(1.into()))],
            }),
        }
    }
    Some(families)
}

/// What is left of a sum over `body` once its terms have cancelled.
fn collapsed(term: &Term, body: &Term, work: &Work) -> Option<Term> {
    let [_, index, first, last] = term.args() else { return None };
    let is_endless = last.is(Constant::Infinity);
    let (mut head, mut tail) = (Vec::new(), Vec::new());
    let families =
        families(body, index, work).filter(|all| all.iter().any(|it| it.members.len() > 1))?;
    for Family { base, members } in families {
        let at = |place: &Term, shift: i64| {
            base.at_index(index, &simplified(&(place + Term::int(shift)), work)?, work)
        };
        let lowest = members.iter().map(|member| member.0).min()?;
        for (shift, multiple) in &members {
            for step in lowest..*shift {
                head.push(Term::number(-multiple) * at(first, step)?);
                tail.push(
                    Term::number(multiple.clone())
                        * at(if is_endless { index } else { last }, step + 1)?,
                );
            }
        }
        let total = Term::number(members.iter().map(|member| &member.1).sum());
        if !total.is_zero() {
            let rest = term.with_args(vec![
                at(index, lowest)?,
                index.clone(),
                first.clone(),
                last.clone(),
            ]);
            head.push(total * reciprocal_powers(&rest, work)?);
        }
    }
    let tail = Term::sum(tail);
    if !is_endless {
        return Some(if head[0].has_minus() {
            tail + Term::sum(head)
        } else {
            Term::sum(head) + tail
        });
    }
    let limit = Term::new(Op::Limit(None), vec![tail, index.clone(), last.clone()]);
    let limit =
        evaluated(&limit, work).filter(|it| it.is_scalar() && !it.any(&Term::has_own_variable))?;
    Some(Term::sum(head) + limit)
}

/// Whether no denominator of a rational `body` is zero at a whole number from `first` on.
fn is_clear_of_poles(body: &Term, index: &Term, first: &Term, work: &Work) -> Option<bool> {
    let Some((atoms, ratio)) = partial::rational(body, index, work) else { return Some(true) };
    let poles = roots(&atoms.term(&ratio.below), index, work)?;
    let is_hit = |pole: &Term| {
        pole.is_integer() && first.as_number().is_some_and(|it| Some(it) <= pole.as_number())
    };
    Some(!poles.iter().any(|pole| is_hit(&pole.value)))
}

fn telescope(term: &Term, work: &Work) -> Option<Rewrite> {
    let [body, index, first, last] = term.args_of(Op::Big('∑'))? else { return None };
    (body.nature() == Nature::Real && first.is_scalar() && varies(body, index)).then_some(())?;
    work.attempt(ALLOWANCE, || {
        is_clear_of_poles(body, index, first, work)?.then_some(())?;
        let sum_over =
            |body: Term| term.with_args(vec![body, index.clone(), first.clone(), last.clone()]);
        if !body.is_sum()
            && let Some(split) = partial::split(body, index, work)
        {
            work.without_requirements(|| collapsed(term, &split.term, work))?;
            return Some(Rewrite { term: sum_over(split.term.clone()), ..split });
        }
        let of_logarithm = |inner: &Term| {
            let (atoms, ratio) = partial::rational(inner, index, work)?;
            let [above, below] = [&ratio.above, &ratio.below].map(|side| atoms.term(side));
            let rises = |side: &Term| {
                let [_, slope] = &Atoms::coefficients(side, index, work)?[..] else { return None };
                Some(
                    slope.signs(work).is_positive()
                        && simplified(&side.at(index, first, work)?, work)?
                            .signs(work)
                            .is_positive(),
                )
            };
            (rises(&above)? && rises(&below)?).then(|| above.call("ln") - below.call("ln"))
        };
        let body = body.argument_of("ln").map_or(Some(body.clone()), of_logarithm)?;
        let reason =
            "Each term cancels against a later one, so only the first and the last are left.";
        Some(Rewrite::new("Cancel the neighbouring terms", reason, collapsed(term, &body, work)?))
    })
}
