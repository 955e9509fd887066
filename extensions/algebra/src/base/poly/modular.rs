//! Polynomials in one variable modulo a small prime, and their factors (Cantor and Zassenhaus).

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::{Poly, exponent};
use crate::base::work::Work;

/// Coefficients from the constant up, without zeros at the end.
pub(super) type Residues = Vec<u64>;

/// Arithmetic modulo an odd prime below 2³¹.
#[derive(Clone, Copy)]
pub(super) struct Field(pub(super) u64);

fn trim(mut poly: Residues) -> Residues {
    while poly.last() == Some(&0) {
        poly.pop();
    }
    poly
}

impl Field {
    pub(super) fn residue(self, number: &BigInt) -> u64 {
        number.mod_floor(&self.0.into()).to_u64().unwrap_or(0)
    }

    pub(super) fn reduce(self, coefficients: &[BigInt]) -> Residues {
        trim(coefficients.iter().map(|coefficient| self.residue(coefficient)).collect())
    }

    fn power(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |result, bit| {
            let squared = result * result % self.0;
            if exponent >> bit & 1 == 1 { squared * base % self.0 } else { squared }
        })
    }

    fn inverse(self, value: u64) -> u64 {
        self.power(value, self.0 - 2)
    }

    fn monic(self, poly: &[u64]) -> Residues {
        self.times(poly, &[self.inverse(poly.last().copied().unwrap_or(1))])
    }

    fn minus(self, a: &[u64], b: &[u64]) -> Residues {
        let at = |poly: &[u64], index| poly.get(index).copied().unwrap_or(0);
        trim((0..a.len().max(b.len())).map(|i| (at(a, i) + self.0 - at(b, i)) % self.0).collect())
    }

    pub(super) fn times(self, a: &[u64], b: &[u64]) -> Residues {
        let mut product = vec![0; a.len() + b.len()];
        for (i, x) in a.iter().enumerate() {
            for (total, y) in product[i..].iter_mut().zip(b) {
                *total = (*total + x * y) % self.0;
            }
        }
        trim(product)
    }

    /// The quotient and the remainder.
    pub(super) fn divide(self, a: &[u64], b: &[u64]) -> (Residues, Residues) {
        let inverse = self.inverse(b[b.len() - 1]);
        let mut rest = a.to_vec();
        let mut quotient = vec![0; (a.len() + 1).saturating_sub(b.len())];
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = rest[shift + b.len() - 1] * inverse % self.0;
            for (total, y) in rest[shift..].iter_mut().zip(b) {
                *total = (*total + (self.0 - quotient[shift]) * y) % self.0;
            }
        }
        (trim(quotient), trim(rest))
    }

    fn gcd(self, a: &[u64], b: &[u64]) -> Residues {
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        while !b.is_empty() {
            let rest = self.divide(&a, &b).1;
            a = std::mem::replace(&mut b, rest);
        }
        self.monic(&a)
    }

    /// The inverse of `a` modulo `modulus`, with which it has no common factor.
    pub(super) fn inverse_modulo(self, a: &[u64], modulus: &[u64]) -> Residues {
        let (mut old, mut new) = ((modulus.to_vec(), Vec::new()), (a.to_vec(), vec![1]));
        while !new.0.is_empty() {
            let (quotient, rest) = self.divide(&old.0, &new.0);
            let cofactor = self.minus(&old.1, &self.times(&quotient, &new.1));
            old = std::mem::replace(&mut new, (rest, cofactor));
        }
        self.times(&old.1, &[self.inverse(old.0[0])])
    }

    fn power_modulo(
        self,
        base: &[u64],
        exponent: &BigUint,
        modulus: &[u64],
        work: &Work,
    ) -> Option<Residues> {
        work.spend(exponent.bits() * cost(modulus))?;
        let times = |a: &[u64], b: &[u64]| self.divide(&self.times(a, b), modulus).1;
        Some((0..exponent.bits()).rev().fold(vec![1], |result, bit| {
            let squared = times(&result, &result);
            if exponent.bit(bit) { times(&squared, base) } else { squared }
        }))
    }

    pub(super) fn is_square_free(self, poly: &[u64]) -> bool {
        let derivative = poly.iter().zip(0..).skip(1).map(|(c, power)| c * power % self.0);
        self.gcd(poly, &trim(derivative.collect())).len() == 1
    }

    /// The monic irreducible factors of a square-free polynomial.
    pub(super) fn factor(self, poly: &[u64], work: &Work) -> Option<Vec<Residues>> {
        let (mut rest, mut frobenius, mut factors) = (self.monic(poly), vec![0, 1], Vec::new());
        let mut degree = 1;
        while rest.len() > 2 * degree {
            frobenius = self.power_modulo(&frobenius, &self.0.into(), &rest, work)?;
            let part = self.gcd(&rest, &self.minus(&frobenius, &[0, 1]));
            if part.len() > 1 {
                rest = self.divide(&rest, &part).0;
                factors.extend(self.split_equal_degrees(part, degree, work)?);
            }
            degree += 1;
        }
        factors.extend((rest.len() > 1).then_some(rest));
        Some(factors)
    }

    fn split_equal_degrees(
        self,
        poly: Residues,
        degree: usize,
        work: &Work,
    ) -> Option<Vec<Residues>> {
        let half = (BigUint::from(self.0).pow(degree as u32) - 1u32) / 2u32;
        let (mut pending, mut factors, mut state) = (vec![poly], Vec::new(), 1u64);
        while let Some(poly) = pending.pop() {
            if poly.len() == degree + 1 {
                factors.push(poly);
                continue;
            }
            let random = |_| {
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                (state >> 33) % self.0
            };
            let probe = self.power_modulo(
                &trim((1..poly.len()).map(random).collect()),
                &half,
                &poly,
                work,
            )?;
            let part = self.gcd(&poly, &self.minus(&probe, &[1]));
            let other = self.divide(&poly, &part).0;
            pending.extend([part, other].into_iter().filter(|piece| piece.len() > 1));
        }
        Some(factors)
    }
}

/// What a product of polynomials of this size takes from the budget.
pub(super) fn cost<T>(poly: &[T]) -> u64 {
    1 + (poly.len() as u64).pow(2) / 50
}

/// Whether one image modulo a prime proves that no common factor holds `variable`.
pub(super) fn are_surely_coprime(a: &Poly, b: &Poly, variable: usize, work: &Work) -> Option<bool> {
    let field = Field(2_147_483_647);
    let degree = u64::from(a.degree(variable).max(b.degree(variable)));
    work.spend(degree * degree / 50 + (a.len() + b.len()) as u64)?;
    let image = |poly: &Poly| {
        let mut image = vec![0; poly.degree(variable) as usize + 1];
        for (exponents, coefficient) in poly.primitive().terms() {
            let others = exponents.iter().enumerate().filter(|&(other, _)| other != variable);
            let value =
                others.fold(field.residue(coefficient.numer()), |value, (other, &power)| {
                    value * field.power(field.power(16_807, other as u64 + 3) + 11, power.into())
                        % field.0
                });
            let total = &mut image[exponent(exponents, variable) as usize];
            *total = (*total + value) % field.0;
        }
        image
    };
    let (a, b) = (image(a), image(b));
    Some(a.last() != Some(&0) && b.last() != Some(&0) && field.gcd(&a, &b).len() == 1)
}
