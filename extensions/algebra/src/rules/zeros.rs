//! All the roots of a polynomial, complex ones too, for the rules that need them as values.

use radicand_model::Constant;

use crate::base::aside::simplified;
use crate::base::grid::reduced;
use crate::base::numeric::{Point, TEST_BITS, polynomial_root};
use crate::base::poly::{Atoms, Poly};
use crate::base::term::{Factors, Nature, Term};
use crate::base::work::Work;

/// The highest degree of a factor whose roots are found as numbers.
const MAX_DEGREE: usize = 60;

pub(crate) struct Root {
    pub(crate) value: Term,
    pub(crate) multiplicity: u32,
    /// The coefficients of its irreducible factor, from the constant up.
    pub(crate) factor: Vec<Term>,
}

/// The irreducible factors of the numerator of `term` that hold `x`, as their coefficients from the
/// constant up, each with how often it divides.
pub(crate) fn irreducible_factors(
    term: &Term,
    x: &Term,
    work: &Work,
) -> Option<Vec<(Vec<Term>, u32)>> {
    let mut atoms = Atoms::led_by(x);
    let above = atoms.ratio(term, work).filter(|ratio| !ratio.is_zero())?.above;
    let factors = atoms.are_free_of_leader().then(|| above.factor(work))??.factors;
    let coefficients = |factor: &Poly| {
        (0..=factor.degree(0)).map(|power| atoms.term(&factor.coefficient(0, power))).collect()
    };
    let varying = factors.iter().filter(|(factor, _)| factor.degree(0) > 0);
    Some(varying.map(|(factor, count)| (coefficients(factor), *count)).collect())
}

/// The polynomial in `x` with these coefficients, from the constant up.
pub(crate) fn polynomial(coefficients: &[Term], x: &Term) -> Term {
    let terms = coefficients.iter().enumerate().rev();
    Term::sum(terms.filter(|(_, c)| !c.is_zero()).map(|(power, c)| c * x.powi(power as i64)))
}

/// A square root of `square`, with whichever sign spares absolute values.
pub(crate) fn either_root(square: &Term, work: &Work) -> Option<Term> {
    let root = work.without_requirements(|| simplified(&square.sqrt(), work))?;
    let mut factors = Factors::of(&root);
    for (base, _) in factors.powers.iter_mut().filter(|(_, exponent)| exponent.is_integer()) {
        *base = base.argument_of("abs").unwrap_or(base).clone();
    }
    Some(factors.to_term())
}

/// The roots of an irreducible factor: by formula up to degree two, and as numbers from there on.
pub(crate) fn roots_of_factor(factor: &[Term], work: &Work) -> Option<Vec<Term>> {
    let degree = factor.len() - 1;
    let are_numbers = factor.iter().all(Term::is_constant);
    let as_numbers = || (0..degree).map(|number| polynomial_root(factor, number)).collect();
    match factor {
        [b, a] => Some(vec![reduced(&(-b / a), work)?]),
        [c, b, a] => {
            let discriminant = reduced(&(b.powi(2) - Term::int(4) * a * c), work)?;
            let radical = match discriminant.signs(work).is_nonpositive() {
                _ if are_numbers && discriminant.nature() == Nature::Complex => {
                    return Some(as_numbers());
                }
                true => either_root(&discriminant.opposite(), work)? * Term::constant(Constant::I),
                false => either_root(&discriminant, work)?,
            };
            let root = |radical: Term| reduced(&((radical - b) / (Term::int(2) * a)), work);
            Some(vec![root(-&radical)?, root(radical)?])
        }
        _ if are_numbers && degree <= MAX_DEGREE => Some(as_numbers()),
        _ => work.unsupported(&format!(
            "no formula is known for the roots of this factor of degree {degree}"
        )),
    }
}

/// The distinct roots of the numerator of `term`. Numbers come in the order of their real parts.
pub(crate) fn roots(term: &Term, x: &Term, work: &Work) -> Option<Vec<Root>> {
    let mut roots: Vec<Root> = Vec::new();
    for (factor, multiplicity) in irreducible_factors(term, x, work)? {
        for value in roots_of_factor(&factor, work)? {
            // With radicals among the coefficients, different factors may share a root.
            match roots.iter_mut().find(|known| known.value == value) {
                Some(known) => known.multiplicity += multiplicity,
                None => roots.push(Root { value, multiplicity, factor: factor.clone() }),
            }
        }
    }
    let place = |root: &Root| {
        let value = Point::new(TEST_BITS, work).value(&root.value)?;
        Some([value.re.to_f64(), value.im.to_f64()])
    };
    if let Some(places) = roots.iter().map(place).collect::<Option<Vec<_>>>() {
        let mut placed: Vec<_> = places.into_iter().zip(roots).collect();
        placed.sort_by(|(a, _), (b, _)| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        roots = placed.into_iter().map(|(_, root)| root).collect();
    }
    Some(roots)
}

/// Whether a root is a real number. None if it is no number, or if that cannot be told.
pub(crate) fn is_real(root: &Term, work: &Work) -> Option<bool> {
    Some(Point::new(TEST_BITS, work).value(root)?.im.sign()?.is_eq())
}
