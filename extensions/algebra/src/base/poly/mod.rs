//! Polynomials with rational coefficients in any number of variables.

mod atoms;
mod factor;
mod gcd;
mod lifting;
mod modular;
mod ratio;
mod univariate;

use std::collections::BTreeMap;
use std::ops::{Add, Neg, Sub};

pub(crate) use atoms::Atoms;
pub(crate) use factor::Factorization;
use num_traits::{One, Signed, Zero};
pub(crate) use ratio::{Ratio, eliminate};

use crate::base::number::{self, Rational, whole};
use crate::base::work::Work;

/// The exponent of each variable, without zeros at the end.
pub(crate) type Exponents = Vec<u32>;

/// Terms are in lexicographic order, and none is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Poly(BTreeMap<Exponents, Rational>);

fn exponent(exponents: &[u32], variable: usize) -> u32 {
    exponents.get(variable).copied().unwrap_or(0)
}

fn trimmed(mut exponents: Exponents) -> Exponents {
    while exponents.last() == Some(&0) {
        exponents.pop();
    }
    exponents
}

fn with_exponent(exponents: &[u32], variable: usize, value: u32) -> Exponents {
    let mut exponents = exponents.to_vec();
    exponents.resize(exponents.len().max(variable + 1), 0);
    exponents[variable] = value;
    trimmed(exponents)
}

impl Poly {
    pub(crate) fn monomial(exponents: Exponents, coefficient: Rational) -> Poly {
        Poly::from_iter([(exponents, coefficient)])
    }

    pub(crate) fn constant(value: Rational) -> Poly {
        Poly::monomial(Vec::new(), value)
    }

    pub(crate) fn one() -> Poly {
        Poly::constant(whole(1))
    }

    /// The variable with this number, to a power.
    pub(crate) fn power_of(variable: usize, power: u32) -> Poly {
        Poly::monomial(with_exponent(&[], variable, power), whole(1))
    }

    fn add_term(&mut self, exponents: Exponents, coefficient: Rational) {
        let total = match self.0.remove(&exponents) {
            Some(old) if old.is_integer() && coefficient.is_integer() => {
                whole(old.numer() + coefficient.numer())
            }
            Some(old) => old + coefficient,
            None => coefficient,
        };
        if !total.is_zero() {
            self.0.insert(exponents, total);
        }
    }

    /// The terms, from the leading one down.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (&Exponents, &Rational)> {
        self.0.iter().rev()
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.0.keys().all(Vec::is_empty)
    }

    /// The coefficient of the leading term.
    pub(crate) fn leading(&self) -> Rational {
        self.terms().next().map_or(whole(0), |(_, coefficient)| coefficient.clone())
    }

    pub(crate) fn variables(&self) -> Vec<usize> {
        let count = self.0.keys().map(Vec::len).max().unwrap_or(0);
        (0..count).filter(|&variable| self.degree(variable) > 0).collect()
    }

    pub(crate) fn degree(&self, variable: usize) -> u32 {
        self.0.keys().map(|exponents| exponent(exponents, variable)).max().unwrap_or(0)
    }

    pub(crate) fn total_degree(&self) -> u32 {
        self.0.keys().map(|exponents| exponents.iter().sum()).max().unwrap_or(0)
    }

    /// What multiplies this power of `variable`.
    pub(crate) fn coefficient(&self, variable: usize, power: u32) -> Poly {
        let matching = self.0.iter().filter(|term| exponent(term.0, variable) == power);
        matching.map(|(exponents, c)| (with_exponent(exponents, variable, 0), c.clone())).collect()
    }

    /// The powers of `variable` that occur, from the highest down.
    pub(crate) fn powers(&self, variable: usize) -> Vec<u32> {
        let powers: std::collections::BTreeSet<_> =
            self.0.keys().map(|e| exponent(e, variable)).collect();
        powers.into_iter().rev().collect()
    }

    pub(crate) fn leading_in(&self, variable: usize) -> Poly {
        self.coefficient(variable, self.degree(variable))
    }

    pub(crate) fn scaled(&self, factor: &Rational) -> Poly {
        self.0.iter().map(|(exponents, c)| (exponents.clone(), times(c, factor))).collect()
    }

    /// The number to divide by for coprime whole coefficients, of which the first is positive.
    pub(crate) fn content(&self) -> Rational {
        let size = self.0.values().fold(whole(0), |all, c| number::common_divisor(&all, c));
        if self.leading().is_negative() { -size } else { size }
    }

    pub(crate) fn primitive(&self) -> Poly {
        if self.is_zero() { Poly::default() } else { self.scaled(&self.content().recip()) }
    }

    /// What an operation on every term costs.
    fn weight(&self) -> u64 {
        self.0.iter().map(|(e, c)| 1 + e.len() as u64 / 16 + number::bits(c) / 128).sum()
    }

    pub(crate) fn times(&self, other: &Poly, work: &Work) -> Option<Poly> {
        work.spend(self.weight().saturating_mul(other.weight()))?;
        let mut product = Poly::default();
        for (a, x) in &self.0 {
            for (b, y) in &other.0 {
                let sum = |variable| exponent(a, variable).checked_add(exponent(b, variable));
                let exponents = (0..a.len().max(b.len())).map(sum).collect::<Option<_>>()?;
                product.add_term(exponents, times(x, y));
            }
        }
        Some(product)
    }

    pub(crate) fn pow(&self, power: u32, work: &Work) -> Option<Poly> {
        (0..power).try_fold(Poly::one(), |product, _| product.times(self, work))
    }

    pub(crate) fn derivative(&self, variable: usize) -> Poly {
        let lowered = |(exponents, coefficient): (&Exponents, &Rational)| {
            let power = exponent(exponents, variable);
            Some((
                with_exponent(exponents, variable, power.checked_sub(1)?),
                coefficient * whole(power),
            ))
        };
        self.0.iter().filter_map(lowered).collect()
    }

    /// This polynomial with `value` for `variable`.
    pub(crate) fn at(&self, variable: usize, value: &Poly, work: &Work) -> Option<Poly> {
        (0..=self.degree(variable)).rev().try_fold(Poly::default(), |sum, power| {
            Some(&sum.times(value, work)? + &self.coefficient(variable, power))
        })
    }

    /// The quotient, if the division leaves no remainder.
    pub(crate) fn divided(&self, divisor: &Poly, work: &Work) -> Option<Poly> {
        let (lead, lead_coefficient) = divisor.terms().next()?;
        let (mut rest, mut quotient) = (self.clone(), Poly::default());
        while let Some((top, coefficient)) = rest.0.last_key_value() {
            let difference = |v| exponent(top, v).checked_sub(exponent(lead, v));
            let exponents =
                (0..top.len().max(lead.len())).map(difference).collect::<Option<_>>()?;
            let term = Poly::monomial(trimmed(exponents), coefficient / lead_coefficient);
            for (exponents, coefficient) in term.times(divisor, work)?.0 {
                rest.add_term(exponents, -coefficient);
            }
            quotient.0.extend(term.0);
        }
        Some(quotient)
    }

    /// `scale`, `quotient` and `remainder` with `scale · self = quotient · divisor + remainder`,
    /// where `scale` is free of `variable`, and is one if the divisor leads with a number.
    pub(crate) fn long_division(
        &self,
        divisor: &Poly,
        variable: usize,
        work: &Work,
    ) -> Option<[Poly; 3]> {
        let (degree, lead) = (divisor.degree(variable), divisor.leading_in(variable));
        let (mut scale, mut quotient, mut rest) = (Poly::one(), Poly::default(), self.clone());
        while !rest.is_zero() && rest.degree(variable) >= degree {
            let shift = Poly::power_of(variable, rest.degree(variable) - degree);
            let mut term = rest.leading_in(variable).times(&shift, work)?;
            work.spend(rest.len() as u64)?;
            if lead.is_constant() {
                term = term.divided(&lead, work)?;
            } else {
                for part in [&mut scale, &mut quotient, &mut rest] {
                    *part = part.times(&lead, work)?;
                }
            }
            rest = &rest - &term.times(divisor, work)?;
            quotient = &quotient + &term;
        }
        Some([scale, quotient, rest])
    }
}

/// Whole numbers, the usual case, need no reducing.
fn times(a: &Rational, b: &Rational) -> Rational {
    if a.denom().is_one() && b.denom().is_one() { whole(a.numer() * b.numer()) } else { a * b }
}

impl FromIterator<(Exponents, Rational)> for Poly {
    fn from_iter<I: IntoIterator<Item = (Exponents, Rational)>>(terms: I) -> Poly {
        let mut sum = Poly::default();
        for (exponents, coefficient) in terms {
            sum.add_term(trimmed(exponents), coefficient);
        }
        sum
    }
}

impl Add for &Poly {
    type Output = Poly;

    fn add(self, other: &Poly) -> Poly {
        let mut sum = self.clone();
        other.0.iter().for_each(|(exponents, c)| sum.add_term(exponents.clone(), c.clone()));
        sum
    }
}

impl Sub for &Poly {
    type Output = Poly;

    fn sub(self, other: &Poly) -> Poly {
        self.add(&other.neg())
    }
}

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        Poly(self.0.iter().map(|(exponents, c)| (exponents.clone(), -c)).collect())
    }
}
