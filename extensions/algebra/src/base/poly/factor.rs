//! Complete factoring over the rationals.

use super::{Poly, lifting, univariate};
use crate::base::number::Rational;
use crate::base::work::Work;

/// A number times powers of distinct, primitive, irreducible polynomials.
#[derive(Clone, Debug)]
pub(crate) struct Factorization {
    pub(crate) content: Rational,
    pub(crate) factors: Vec<(Poly, u32)>,
}

impl Poly {
    /// Single variables come first, then the other factors by degree.
    pub(crate) fn factor(&self, work: &Work) -> Option<Factorization> {
        let mut factors = Vec::new();
        if !self.is_zero() {
            let monomial = self.common_monomial();
            let single = |variable| (Poly::power_of(variable, 1), monomial.degree(variable));
            factors.extend(monomial.variables().into_iter().map(single));
            let singles = factors.len();
            split(&self.primitive().divided(&monomial, work)?, &mut factors, work)?;
            factors[singles..].sort_by_cached_key(|(factor, _)| {
                let coefficients: Vec<_> = factor.terms().map(|term| term.1.clone()).collect();
                (factor.total_degree(), factor.variables(), coefficients)
            });
        }
        Some(Factorization { content: self.content(), factors })
    }
}

fn split(poly: &Poly, factors: &mut Vec<(Poly, u32)>, work: &Work) -> Option<()> {
    let variables = poly.variables();
    let cost = |&variable: &usize| (poly.degree(variable), poly.leading_in(variable).len());
    let Some(main) = variables.iter().copied().min_by_key(cost) else { return Some(()) };
    let content = poly.content_in(main, work)?;
    if !content.is_constant() {
        split(&content, factors, work)?;
        return split(&poly.divided(&content, work)?, factors, work);
    }
    let repeated = poly.gcd(&poly.derivative(main), work)?;
    let square_free = poly.divided(&repeated, work)?.primitive();
    let irreducible = match square_free.degree(main) {
        1 => vec![square_free],
        _ if variables.len() == 1 => univariate::factor(&square_free, main, work)?,
        _ => lifting::factor(&square_free, main, work)?,
    };
    for factor in irreducible {
        let divide = |rest: &Poly| rest.divided(&factor, work);
        let multiplicity = std::iter::successors(Some(repeated.clone()), divide).count() as u32;
        factors.push((factor, multiplicity));
    }
    work.spend(1)
}

/// Finds which products of `count` approximate factors are true ones, trying small sets first.
/// `candidate` makes the product of a set, given what is left of `poly`.
pub(super) fn recombine(
    poly: &Poly,
    count: usize,
    work: &Work,
    candidate: impl Fn(&Poly, &[usize]) -> Option<Poly>,
) -> Option<Vec<Poly>> {
    let (mut rest, mut factors) = (poly.clone(), Vec::new());
    let mut unused: Vec<_> = (0..count).collect();
    let mut places = vec![0];
    while 2 * places.len() <= unused.len() {
        let subset: Vec<_> = places.iter().map(|&place| unused[place]).collect();
        let factor = candidate(&rest, &subset)?;
        let last = |poly: &Poly| poly.terms().last().map(|term| term.1.clone());
        let may_divide = (last(&rest)? / last(&factor)?).is_integer();
        if may_divide && let Some(quotient) = rest.divided(&factor, work) {
            rest = quotient;
            factors.push(factor);
            unused.retain(|index| !subset.contains(index));
            places = (0..places.len()).collect();
        } else {
            advance(&mut places, unused.len());
        }
    }
    factors.push(rest.primitive());
    work.spend(1).map(|()| factors)
}

/// Moves to the next subset of this size, or after the last to the first larger one.
fn advance(places: &mut Vec<usize>, count: usize) {
    let size = places.len();
    match (0..size).rev().find(|&index| places[index] + size - index < count) {
        Some(index) => {
            let next = places[index] + 1;
            places.splice(index.., next..next + size - index);
        }
        None => *places = (0..=size).collect(),
    }
}
