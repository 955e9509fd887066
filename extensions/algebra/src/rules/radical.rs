//! Radicals. An even root is never negative, so what comes out of it may need absolute value bars.
//!
//! - Write the power as a root (simplify): `8^(2/3)` → `4`
//! - Take the root (simplify): `sqrt(121)` → `11`
//! - Take out perfect powers (simplify): `sqrt(72*x^2*y)` → `6*abs(x)*sqrt(2*y)`
//! - Take out perfect powers (simplify): `root(-16*x^4, 3)` → `-2*x*root(2*x, 3)`
//! - Split the root of a fraction (simplify): `sqrt(x/4)` → `sqrt(x)/2`
//! - Lower the index (simplify): `root(x^2, 4)` → `sqrt(abs(x))`
//! - Join the nested roots (simplify): `sqrt(root(x, 3))` → `root(x, 6)`
//! - Raise the root (simplify): `sqrt(x)^2` → `x`
//! - Multiply under one root (simplify): `sqrt(7)*sqrt(14)` → `7*sqrt(2)`
//! - Divide under one root (simplify): `sqrt(6*y)/sqrt(2*y)` → `sqrt(3)`
//! - Factor under the root (simplify): `sqrt(x^2 + 2*x + 1)` → `abs(x + 1)`
//! - Write the root as a power (differentiate): `x^(1/3)*sqrt(x)` → `5/(6*x^(1/6))`
//! - Find the square under the root (simplify): `sqrt(3 + 2*sqrt(2))` → `sqrt(2) + 1`

use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

use crate::base::number::{self, whole};
use crate::base::poly::Atoms;
use crate::base::term::{Factors, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Level, Rule};

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new("Write the power as a root", AS_ROOT_REASON, as_useful_root).real_only(),
    &Rule::new("Take the root", "The radicand is a perfect power.", exact).arithmetic().real_only(),
    &Rule::new("Split the root of a fraction", "Take the root above and below.", of_fraction)
        .real_only(),
    &Rule::new(
        "Take out perfect powers",
        "A factor that is a perfect power comes out of the root.",
        take_out,
    )
    .real_only(),
    &Rule::new(
        "Lower the index",
        "Divide the index and the exponents by their common factor.",
        lower_index,
    )
    .real_only(),
    &Rule::new("Join the nested roots", "For a root of a root, multiply the indices.", nested)
        .real_only(),
    &Rule::new("Raise the root", "A power undoes the root of the same index.", raise)
        .at(Level::Powers)
        .real_only(),
    &Rule::new(
        "Multiply under one root",
        "A product of roots is the root of the product.",
        multiply,
    ),
    &Rule::new("Divide under one root", "A quotient of roots is the root of the quotient.", divide),
];

const AS_ROOT_REASON: &str = "The denominator of an exponent is the index of a root.";

pub(crate) static AS_ROOT: Rule =
    Rule::new("Write the power as a root", AS_ROOT_REASON, as_root).real_only();

pub(crate) static DENEST: Rule = Rule::new(
    "Find the square under the root",
    "The radicand is the square of a sum of two simpler roots.",
    denest,
)
.real_only();

pub(crate) static AS_POWER: Rule = Rule::new(
    "Write the root as a power",
    "A root is a power with a fraction as exponent.",
    as_power,
)
.real_only();

pub(crate) static FACTOR_RADICAND: Rule =
    Rule::new("Factor under the root", "Factoring shows a perfect power.", factor_radicand)
        .real_only();

/// The highest index that a power of a number is turned into.
const MAX_INDEX: u32 = 64;

fn as_power(term: &Term, _: &Work) -> Option<Term> {
    let (radicand, degree) = term.as_root().filter(|_| !term.is_constant())?;
    Some(radicand.pow(Term::ratio(1, degree.into())))
}

fn as_root(term: &Term, _: &Work) -> Option<Term> {
    let (base, exponent) = term.as_power().filter(|(base, _)| base.is_number())?;
    let exponent = exponent.as_number()?;
    let degree = exponent.denom().to_u32().filter(|degree| (2..=MAX_INDEX).contains(degree))?;
    Some(Term::new(Op::Root(degree), vec![base.clone()]).pow(Term::int(exponent.numer().clone())))
}

/// An author who writes exponents keeps `2^(5/6)`, where a root would only make the numbers larger.
fn as_useful_root(term: &Term, work: &Work) -> Option<Term> {
    let (base, exponent) = term.as_power()?;
    let (value, exponent) = (base.as_number()?, exponent.as_number().filter(|e| !e.is_integer())?);
    let degree = exponent.denom().to_u32().filter(|degree| *degree <= MAX_INDEX)?;
    let notation = work.notation();
    let is_useful = notation.radicals
        || !notation.fractional_exponents
        || degree == 2
        || exponent.numer().is_one()
        || value.is_negative()
        || number::rational_root(value, degree).is_some();
    is_useful.then(|| as_root(term, work))?
}

/// `√(a ± √b)`, where `a² − b` is a square.
fn denest(term: &Term, _: &Work) -> Option<Term> {
    let (radicand, 2) = term.as_root()? else { return None };
    let (number, surd) = super::equation::parted(radicand, Term::is_number);
    let (a, (coefficient, [root])) = (number.as_number()?, surd.leading_number()) else {
        return None;
    };
    let (inner, 2) = root.as_root()? else { return None };
    let b = &coefficient * &coefficient * inner.as_number().filter(|b| b.is_positive())?;
    let gap = number::rational_root(&(a * a - b), 2).filter(|_| a.is_positive())?;
    let [larger, smaller] = [a + &gap, a - gap].map(|twice| Term::number(twice / whole(2)).sqrt());
    Some(if coefficient.is_negative() { larger - smaller } else { larger + smaller })
}

fn exact(term: &Term, work: &Work) -> Option<Term> {
    let (radicand, degree) = term.as_root()?;
    if degree.is_even()
        && degree > 2
        && radicand.is_constant()
        && radicand.signs(work).is_negative()
    {
        return work.undefined("an even root of a negative number is not real");
    }
    let value = radicand.as_number().filter(|value| degree.is_odd() || !value.is_negative())?;
    work.spend(number::bits(value))?;
    number::rational_root(&value.abs(), degree).map(|root| Term::number(root * value.signum()))
}

fn of_fraction(term: &Term, work: &Work) -> Option<Term> {
    let (radicand, degree) = term.as_root()?;
    let (above, below) = Factors::of(radicand).fraction();
    let is_decimal = super::addition::denominator(radicand, work).is_none();
    let is_safe =
        || degree.is_odd() || below.signs(work).is_nonnegative() || above.signs(work).is_positive();
    (!below.is_one() && !is_decimal && is_safe()).then(|| above.root(degree) / below.root(degree))
}

fn take_out(term: &Term, work: &Work) -> Option<Term> {
    let (radicand, degree) = term.as_root()?;
    let factors = Factors::of(radicand);
    let coefficient = &factors.coefficient;
    work.spend(number::bits(coefficient) * 20)?;
    let (number, rest) = match coefficient.is_integer() {
        true => number::split_power(coefficient.numer(), degree),
        false => (One::one(), One::one()),
    };
    let sign = if degree.is_odd() { coefficient.signum() } else { whole(1) };
    let mut outside = Factors::new(whole(number) * &sign, Vec::new());
    let inner = if coefficient.is_integer() {
        whole(rest) * coefficient.signum()
    } else {
        coefficient.clone()
    };
    let mut inside = Factors::new(inner * sign, Vec::new());
    let is_doubtful =
        |(base, exponent): &&(Term, Term)| !base.pow(exponent.clone()).signs(work).is_nonnegative();
    // The radicand is not negative, so a single factor of unknown sign is not negative either.
    let is_forced =
        coefficient.is_positive() && factors.powers.iter().filter(is_doubtful).count() == 1;
    for (base, exponent) in &factors.powers {
        let is_positive = || base.signs(work).is_positive();
        let count = exponent
            .as_small()
            .or_else(|| is_positive().then(|| number::small(&exponent.leading_number().0))?);
        let index = i64::from(degree);
        match count {
            Some(count) if exponent.is_number() => {
                let keeps_sign =
                    degree.is_odd() || (count / index).is_even() || count.is_odd() && is_forced;
                let size = if keeps_sign || base.signs(work).is_nonnegative() {
                    base.clone()
                } else {
                    base.call("abs")
                };
                outside.powers.push((size, Term::int(count / index)));
                inside.powers.push((base.clone(), Term::int(count % index)));
            }
            Some(count) if count % index == 0 => {
                outside.powers.push((base.clone(), exponent.scaled(&whole(index).recip())))
            }
            _ => inside.powers.push((base.clone(), exponent.clone())),
        }
    }
    let outside = outside.merged().to_term();
    if let Some(doubtful) = factors.powers.iter().find(is_doubtful)
        && degree.is_even()
        && is_forced
        && !outside.is_one()
        && factors.powers.iter().any(|other| other != doubtful && !other.0.signs(work).is_nonzero())
    {
        // Where another factor is zero, the radicand says nothing about the sign of this one.
        work.require(&doubtful.0, '≥', Term::int(0));
    }
    (!outside.is_one()).then(|| outside * inside.merged().to_term().root(degree))
}

fn lower_index(term: &Term, work: &Work) -> Option<Term> {
    let (radicand, degree) = term.as_root().filter(|(_, degree)| *degree > 3)?;
    let Factors { coefficient, powers } = Factors::of(radicand);
    let counts =
        powers.iter().map(|(_, exponent)| exponent.as_small()).collect::<Option<Vec<_>>>()?;
    let shared = counts.iter().fold(i64::from(degree), |all, count| all.gcd(count)) as u32;
    let lowered = |by| {
        shared.is_multiple_of(by).then(|| Some((by, number::rational_root(&coefficient, by)?)))?
    };
    let (by, coefficient) = (2..=shared).rev().find_map(lowered)?;
    let lower = |((base, _), count): (&(Term, Term), i64)| {
        let count = count / i64::from(by);
        let needs_bars = by.is_even() && count.is_odd() && !base.signs(work).is_nonnegative();
        (if needs_bars { base.call("abs") } else { base.clone() }, Term::int(count))
    };
    Some(
        Factors::new(coefficient, powers.iter().zip(counts).map(lower).collect())
            .to_term()
            .root(degree / by),
    )
}

fn nested(term: &Term, _: &Work) -> Option<Term> {
    let (inner, degree) = term.as_root()?;
    let (radicand, inner_degree) = inner.as_root()?;
    Some(radicand.root(degree.checked_mul(inner_degree).filter(|&index| index <= MAX_INDEX)?))
}

fn raise(term: &Term, _: &Work) -> Option<Term> {
    let (root, exponent) = term.as_power()?;
    let ((radicand, degree), count) =
        (root.as_root()?, exponent.as_small().filter(|&count| count > 1)?);
    let (whole_part, rest) = count.div_rem(&degree.into());
    Some(radicand.powi(whole_part) * radicand.powi(rest).root(degree))
}

fn real_root(term: &Term) -> Option<(&Term, u32)> {
    term.as_root().filter(|_| term.nature() == crate::base::term::Nature::Real)
}

fn multiply(term: &Term, _: &Work) -> Option<Term> {
    let factors = term.args_of(Op::Product)?;
    let roots: Vec<_> = factors.iter().filter_map(real_root).collect();
    let degree = roots
        .iter()
        .map(|root| root.1)
        .find(|&degree| roots.iter().filter(|root| root.1 == degree).count() > 1)?;
    let joins = |factor: &Term| real_root(factor).is_some_and(|root| root.1 == degree);
    let (joined, mut others): (Vec<_>, Vec<_>) = factors.iter().cloned().partition(joins);
    let radicand = Term::plain_product(joined.iter().map(|root| root.arg(0).clone()).collect());
    others.insert(factors.iter().position(joins)?, radicand.root(degree));
    Some(Term::plain_product(others))
}

fn divide(term: &Term, _: &Work) -> Option<Term> {
    let (above, below) = term.as_quotient()?;
    let pairs = above
        .factors()
        .iter()
        .flat_map(|top| below.factors().iter().map(move |bottom| (top, bottom)));
    let cancels = |(top, bottom): &(&Term, &Term)| {
        real_root(top).zip(real_root(bottom)).is_some_and(|((a, m), (b, n))| {
            let (a, b) = (Factors::of(a), Factors::of(b));
            let are_whole = a.coefficient.is_integer() && b.coefficient.is_integer();
            let shares_number =
                are_whole && !a.coefficient.numer().gcd(b.coefficient.numer()).is_one();
            m == n
                && (shares_number || a.powers.iter().any(|(base, _)| b.exponent_of(base).is_some()))
        })
    };
    let (top, bottom) = pairs.into_iter().find(cancels)?;
    let joined = (top.arg(0) / bottom.arg(0)).root(top.as_root()?.1);
    let with = |side: &Term, old: &Term, new: &Term| {
        Term::product(
            side.factors()
                .iter()
                .map(|factor| if factor.is_same(old) { new } else { factor }.clone()),
        )
    };
    Some(with(above, top, &joined) / with(below, bottom, &Term::int(1)))
}

fn factor_radicand(term: &Term, work: &Work) -> Option<Term> {
    let (radicand, degree) =
        term.as_root().filter(|(radicand, _)| radicand.is_sum() && !radicand.is_constant())?;
    let mut atoms = Atoms::default();
    let poly = atoms.poly(radicand, work)?;
    let factors = poly.factor(work)?;
    if factors.factors.iter().any(|(_, count)| *count >= degree) {
        return Some(atoms.factors(&factors).to_term().root(degree));
    }
    let content = Some(factors.content.abs())
        .filter(|content| content.is_integer() && content.is_positive())?;
    let square =
        whole(num_traits::Pow::pow(number::split_power(content.numer(), degree).0, degree));
    let rest = super::addition::each_scaled(radicand, &square.recip());
    (!square.is_one() && super::addition::content(&rest).is_integer())
        .then(|| (Term::number(square) * rest).root(degree))
}
