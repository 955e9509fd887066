//! Greatest common divisors, by primitive remainder sequences.

use super::{Poly, exponent, modular};
use crate::base::number::whole;
use crate::base::work::Work;

impl Poly {
    /// The greatest common divisor, as a primitive polynomial.
    pub(crate) fn gcd(&self, other: &Poly, work: &Work) -> Option<Poly> {
        if self.is_zero() || other.is_zero() {
            return Some((self + other).primitive());
        }
        if self.len() == 1 || other.len() == 1 {
            let lowest =
                self.terms().chain(other.terms()).map(|term| term.0.clone()).reduce(lowest)?;
            return Some(Poly::monomial(lowest, whole(1)));
        }
        let shared = self.variables().into_iter().filter(|&variable| other.degree(variable) > 0);
        let Some(variable) = shared.min_by_key(|&v| self.degree(v).max(other.degree(v))) else {
            return Some(Poly::one());
        };
        let contents = [self.content_in(variable, work)?, other.content_in(variable, work)?];
        let common = contents[0].gcd(&contents[1], work)?;
        if modular::are_surely_coprime(self, other, variable, work)? {
            return Some(common);
        }
        let mut a = self.divided(&contents[0], work)?.primitive();
        let mut b = other.divided(&contents[1], work)?.primitive();
        while !b.is_zero() {
            let [_, _, rest] = a.long_division(&b, variable, work)?;
            a = std::mem::replace(&mut b, rest.primitive_in(variable, work)?);
        }
        a.times(&common, work)
    }

    /// The greatest common divisor of the coefficients of the powers of `variable`.
    pub(crate) fn content_in(&self, variable: usize, work: &Work) -> Option<Poly> {
        let mut common = Poly::default();
        for power in self.powers(variable) {
            work.spend(self.len() as u64)?;
            common = common.gcd(&self.coefficient(variable, power), work)?;
            if common.is_constant() {
                break;
            }
        }
        Some(common)
    }

    pub(super) fn primitive_in(&self, variable: usize, work: &Work) -> Option<Poly> {
        if self.is_zero() {
            return Some(Poly::default());
        }
        Some(self.divided(&self.content_in(variable, work)?, work)?.primitive())
    }

    /// The monomial that divides every term.
    pub(crate) fn common_monomial(&self) -> Poly {
        Poly::monomial(
            self.terms().map(|term| term.0.clone()).reduce(lowest).unwrap_or_default(),
            whole(1),
        )
    }
}

fn lowest(a: Vec<u32>, b: Vec<u32>) -> Vec<u32> {
    a.iter().enumerate().map(|(variable, power)| exponent(&b, variable).min(*power)).collect()
}
