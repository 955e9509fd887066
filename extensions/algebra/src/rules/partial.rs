//! Polynomial division and partial fractions.
//!
//! - Divide the polynomials (apart): `(4*x^3 - 5*x^2 + 13)/(x + 2)` → `4*x^2 - 13*x + 26 - 39/(x + 2)`
//! - Split into partial fractions (apart): `(x + 5)/(x^2 + x - 2)` → `2/(x - 1) - 1/(x + 2)`
//! - Split into partial fractions (apart): `1/(x^2*(x^2 + 1))` → `1/x^2 - 1/(x^2 + 1)`

use crate::base::poly::{Atoms, Poly, Ratio, eliminate};
use crate::base::term::{Factors, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rewrite;

/// `term` as a quotient of polynomials in `x`, which is atom zero, with `x` below.
pub(crate) fn rational(term: &Term, x: &Term, work: &Work) -> Option<(Atoms, Ratio)> {
    let mut atoms = Atoms::led_by(x);
    let ratio = atoms.ratio(term, work)?;
    (ratio.below.degree(0) > 0 && atoms.are_free_of_leader()).then_some((atoms, ratio))
}

/// A fraction with its sign in front and its denominator factored.
fn written(above: &Poly, below: &Term, atoms: &Atoms) -> Term {
    let common = above.common_monomial().scaled(&above.content());
    let rest = if above.len() == 1 { Term::int(1) } else { atoms.term(&above.primitive()) };
    let outside =
        if above.len() == 1 { atoms.term(&common) } else { Term::number(above.content()) };
    Factors::of(&(outside * rest / below)).to_term()
}

pub(crate) fn divide(term: &Term, x: &Term, work: &Work) -> Option<Rewrite> {
    let (atoms, Ratio { above, below }) = rational(term, x, work)?;
    let [scale, quotient, remainder] =
        above.long_division(&below, 0, work).filter(|parts| !parts[1].is_zero())?;
    work.require(&atoms.term(&scale), '≠', Term::int(0));
    let whole = Term::sum(
        atoms
            .term(&quotient)
            .terms()
            .iter()
            .map(|part| Factors::of(&(part / atoms.term(&scale))).merged().to_term()),
    );
    let new = &whole + written(&remainder, &(atoms.term(&scale) * atoms.term(&below)), &atoms);
    let remainder = atoms.term(&remainder) / atoms.term(&scale);
    let reason = "Long division gives {} with the remainder {}.";
    Some(Rewrite::new("Divide the polynomials", reason, new).mentioning([&whole, &remainder]))
}

/// Splits the proper fraction that a sum ends with.
pub(crate) fn split(term: &Term, x: &Term, work: &Work) -> Option<Rewrite> {
    let (fraction, others) = term.terms().split_last()?;
    let (atoms, ratio) = rational(fraction, x, work)?;
    let mut factors = ratio.below.factor(work)?.factors;
    factors.retain(|(factor, _)| factor.degree(0) > 0);
    let rewrite = over_factors(&ratio, &factors, &atoms, work)?;
    Some(Rewrite { term: Term::sum(others.iter().cloned()) + &rewrite.term, ..rewrite })
}

/// A proper fraction as a sum of fractions over the powers of `factors`, by comparing coefficients.
pub(crate) fn over_factors(
    ratio: &Ratio,
    factors: &[(Poly, u32)],
    atoms: &Atoms,
    work: &Work,
) -> Option<Rewrite> {
    let size = ratio.below.degree(0);
    if ratio.above.degree(0) >= size
        || matches!(factors, [(factor, count)] if *count == 1 || ratio.above.degree(0) < factor.degree(0))
    {
        return None;
    }
    let product = factors.iter().try_fold(Poly::one(), |all, (factor, count)| {
        all.times(&factor.pow(*count, work)?, work)
    })?;
    let scale = Ratio::new(&product.leading_in(0), &ratio.below.leading_in(0), work)?;
    let places: Vec<_> = factors
        .iter()
        .flat_map(|(factor, count)| (1..=*count).map(move |power| (factor, power)))
        .collect();
    let mut columns = Vec::new();
    for (factor, power) in &places {
        let cofactor = product.divided(&factor.pow(*power, work)?, work)?;
        for degree in 0..factor.degree(0) {
            columns.push(cofactor.times(&Poly::power_of(0, degree), work)?);
        }
    }
    columns.push(ratio.above.clone());
    let row = |degree| columns.iter().map(|column| column.coefficient(0, degree).into()).collect();
    let mut rows: Vec<Vec<Ratio>> = (0..size).map(row).collect();
    eliminate(&mut rows, work).filter(|determinant| !determinant.is_zero())?;

    let mut unknowns = rows.iter().map(|row| &row[size as usize]);
    let mut fractions = Vec::new();
    for (factor, power) in places {
        let mut numerator = Ratio::from(Poly::default());
        for (degree, unknown) in (0..factor.degree(0)).zip(&mut unknowns) {
            numerator =
                numerator.plus(&unknown.times(&Poly::power_of(0, degree).into(), work)?, work)?;
        }
        let Ratio { above, below } = numerator.times(&scale, work)?;
        let constant = atoms.factors(&below.factor(work)?).to_term();
        work.require(&constant, '≠', Term::int(0));
        fractions.push(written(&above, &(constant * atoms.term(factor).powi(power.into())), atoms));
    }
    let denominator = Term::product(
        factors.iter().map(|(factor, count)| atoms.term(factor).powi((*count).into())),
    );
    let reason =
        "Write one fraction for each power of each factor of {}, and compare coefficients.";
    Some(
        Rewrite::new("Split into partial fractions", reason, Term::sum(fractions))
            .mentioning([&denominator]),
    )
}
