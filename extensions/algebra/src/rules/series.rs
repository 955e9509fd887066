//! Finite sums and products, and geometric series.
//!
//! - Write out the terms (evaluate): `sum(k^2 + k, k, 1, 10)` → `440`
//! - Write out the terms (evaluate): `product(x + k, k, 1, 2)` → `(x + 1)*(x + 2)`
//! - Use the sums of powers (evaluate): `sum(k^2, k, 1, n)` → `n*(n + 1)*(2*n + 1)/6`
//! - Sum the geometric series (evaluate): `sum(3*2^k, k, 0, n)` → `3*(2^(n + 1) - 1)`
//! - Sum the infinite geometric series (evaluate): `sum(3*(1/2)^k, k, 0, oo)` → `6`

use radicand_model::Constant;

use super::{standard_series, telescoping};
use crate::Error;
use crate::base::aside::{evaluated, simplified};
use crate::base::number::{self, whole};
use crate::base::poly::{Atoms, Poly, Ratio};
use crate::base::term::{Factors, Nature, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;

/// Up to this many terms are written out even if there is a formula.
const FEW_TERMS: i64 = 12;

/// The most terms that are written out.
const MAX_TERMS: i64 = 10_000;

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new("Write out the terms", WRITING, |term, work| write_out(term, FEW_TERMS, work))
        .shown_unworked()
        .method()
        .keeping_order(),
    &Rule::new(
        "Use the sums of powers",
        "A sum of a polynomial is a polynomial of one degree more.",
        polynomial,
    )
    .method(),
    &Rule::new(
        "Sum the geometric series",
        "Each term is the one before times a fixed ratio.",
        geometric,
    )
    .method(),
    &telescoping::TELESCOPE,
    &standard_series::BINOMIAL,
    &standard_series::BY_PARTS,
    &Rule::new("Write out the terms", WRITING, |term, work| write_out(term, MAX_TERMS, work))
        .method()
        .keeping_order(),
    &Rule::new(
        "Sum the infinite geometric series",
        "Divide the first term by one minus the ratio, which lies between −1 and 1.",
        endless_geometric,
    )
    .method()
    .with_infinity(),
];

const WRITING: &str = "Put in each value of the index.";

fn bounds(term: &Term, work: &Work) -> Option<(Term, Term)> {
    let bound = |index| {
        evaluated(term.arg(index), work).filter(|bound| bound.is_integer() || !bound.is_constant())
    };
    bound(2).zip(bound(3))
}

fn write_out(term: &Term, most: i64, work: &Work) -> Option<Term> {
    let join = match term.op() {
        Op::Big('∑') => Term::plain_sum,
        Op::Big('∏') => Term::plain_product,
        _ => return None,
    };
    let (first, last) = bounds(term, work)?;
    let count = (last.as_number()? - first.as_number()? + whole(1)).max(whole(0));
    let Some(count) = number::small(&count).filter(|&count| count <= most) else {
        let refusal =
            Error::TooLarge(format!("more than {MAX_TERMS} terms would have to be written out"));
        return if most == MAX_TERMS { work.fail(refusal) } else { None };
    };
    let at = |offset| {
        term.arg(0).at_index(term.arg(1), &Term::number(first.as_number()? + whole(offset)), work)
    };
    work.tentatively(|| (0..count).map(at).collect()).map(join)
}

/// The general term, the index and the bounds of a sum that a formula may be used on.
fn plain_sum<'a>(term: &'a Term, work: &Work) -> Option<(&'a Term, &'a Term, Term, Term)> {
    let [body, index, ..] = term.args_of(Op::Big('∑'))? else { return None };
    let (first, last) = bounds(term, work)?;
    (!body.is_indexed_by(index)).then_some((body, index, first, last))
}

fn polynomial(term: &Term, work: &Work) -> Option<Term> {
    let (body, index, first, last) = plain_sum(term, work)?;
    let mut atoms = Atoms::led_by(index);
    let Ratio { above: mut rest, below } = atoms.ratio(body, work)?;
    if below.degree(0) > 0 || !atoms.are_free_of_leader() {
        return None;
    }
    // Builds the polynomial whose differences are the terms, from its highest power down.
    let (mut total, previous) = (Poly::default(), &Poly::power_of(0, 1) - &Poly::one());
    while !rest.is_zero() {
        let degree = rest.degree(0) + 1;
        let part = rest
            .leading_in(0)
            .times(&Poly::power_of(0, degree), work)?
            .scaled(&whole(degree).recip());
        rest = &(&rest - &part) + &part.at(0, &previous, work)?;
        total = &total + &part;
    }
    let total = atoms.term(&total) / atoms.term(&below);
    let closed = total.at(index, &last, work)? - total.at(index, &(&first - Term::int(1)), work)?;
    require_terms(&first, &last, work)?;
    Some(Atoms::default().factored(&closed, work)?.to_term())
}

/// The formulas hold unless the range runs backwards.
fn require_terms(first: &Term, last: &Term, work: &Work) -> Option<()> {
    let count = simplified(&(last - first + Term::int(1)), work)?;
    if !first.is_number() || !last.is_variable() {
        work.require(&count, '≥', Term::int(0));
    }
    (!count.signs(work).is_negative()).then_some(())
}

/// What each term is multiplied by to give the next.
fn common_ratio(body: &Term, index: &Term, work: &Work) -> Option<Term> {
    let (varying, _) = Factors::of(body)
        .split(|base, exponent| base.depends_on(index) || exponent.depends_on(index));
    let step =
        |(base, exponent): &(Term, Term)| match &Atoms::coefficients(exponent, index, work)?[..] {
            [_, slope] if !base.depends_on(index) => Some(base.pow(slope.clone())),
            _ => None,
        };
    simplified(&Term::product(varying.powers.iter().map(step).collect::<Option<Vec<_>>>()?), work)
}

fn geometric(term: &Term, work: &Work) -> Option<Term> {
    let (body, index, first, last) = plain_sum(term, work)?;
    let ratio = common_ratio(body, index, work)?;
    let less_one = simplified(&(&ratio - Term::int(1)), work).filter(|rest| !rest.is_zero())?;
    require_terms(&first, &last, work)?;
    work.require(&less_one, '≠', Term::int(0));
    let count = simplified(&(&last - &first + Term::int(1)), work)?;
    Some(body.at(index, &first, work)? * (ratio.pow(count) - Term::int(1)) / less_one)
}

fn endless_geometric(term: &Term, work: &Work) -> Option<Term> {
    let [body, index, first, last] = term.args_of(Op::Big('∑'))? else { return None };
    let is_real = body.nature() == Nature::Real && first.nature() == Nature::Real;
    if !last.is(Constant::Infinity) || !is_real || body.is_indexed_by(index) {
        return None;
    }
    let ratio = common_ratio(body, index, work)?;
    let start = simplified(&body.at(index, first, work)?, work).filter(|start| !start.is_zero())?;
    let room = Term::int(1) - ratio.call("abs");
    match simplified(&room, work)?.signs(work).decide('>') {
        Some(true) => {}
        Some(false) => return work.undefined("the series diverges, since its terms do not shrink"),
        None if ratio.is_constant() => return None,
        None => work.require(&room, '>', Term::int(0)),
    }
    Some(start / (Term::int(1) - ratio))
}
