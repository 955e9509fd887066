//! A term seen as a number times powers.

use num_traits::{One, Signed, Zero};
use radicand_model::Constant;
use rustc_hash::FxHashMap;

use super::{Op, Term};
use crate::base::number::{Rational, whole};

/// A product or quotient taken apart. What is divided by has a negative exponent.
#[derive(Clone, Debug)]
pub(crate) struct Factors {
    pub(crate) coefficient: Rational,
    /// Bases and exponents, in the order of writing.
    pub(crate) powers: Vec<(Term, Term)>,
}

impl Factors {
    pub(crate) fn new(coefficient: Rational, powers: Vec<(Term, Term)>) -> Factors {
        Factors { coefficient, powers }
    }

    pub(crate) fn of(term: &Term) -> Factors {
        let mut factors = Factors::new(whole(1), Vec::new());
        factors.gather(term, false);
        factors
    }

    fn gather(&mut self, term: &Term, divides: bool) {
        match term.op() {
            Op::Number(value) if !divides => self.coefficient *= value,
            Op::Number(value) if !value.is_zero() => self.coefficient /= value,
            Op::Product => term.args().iter().for_each(|factor| self.gather(factor, divides)),
            Op::Quotient if term.arg(1).is_scalar() => {
                self.gather(term.arg(0), divides);
                self.gather(term.arg(1), !divides);
            }
            _ => {
                let one = Term::int(1);
                let (base, exponent) = term.as_power().unwrap_or((term, &one));
                let exponent = if divides { exponent.opposite() } else { exponent.clone() };
                self.powers.push((base.clone(), exponent));
            }
        }
    }

    /// The same with each scalar base once, and with neighbours joined among the others.
    pub(crate) fn merged(&self) -> Factors {
        let mut places: FxHashMap<&Term, usize> = FxHashMap::default();
        let mut powers: Vec<(Term, Term)> = Vec::new();
        for (base, exponent) in &self.powers {
            let place = match base.is_scalar() && exponent.is_scalar() {
                true => Some(*places.entry(base).or_insert(powers.len())),
                false => powers.len().checked_sub(1).filter(|&last| {
                    let is_count = |term: &Term| term.as_small().is_some_and(|n| n > 0);
                    powers[last].0 == *base && is_count(&powers[last].1) && is_count(exponent)
                }),
            };
            match place.and_then(|place| powers.get_mut(place)) {
                Some((_, total)) => {
                    *total = match (total.as_number(), exponent.as_number()) {
                        (Some(a), Some(b)) => Term::number(a + b),
                        _ => &*total + exponent,
                    }
                }
                None => powers.push((base.clone(), exponent.clone())),
            }
        }
        powers.retain(|(_, exponent)| !exponent.is_zero());
        Factors::new(self.coefficient.clone(), powers)
    }

    pub(crate) fn exponent_of(&self, base: &Term) -> Option<&Term> {
        self.powers.iter().find(|power| power.0 == *base).map(|power| &power.1)
    }

    /// The powers that pass `test` alone, and the others with the coefficient.
    pub(crate) fn split(&self, test: impl Fn(&Term, &Term) -> bool) -> (Factors, Factors) {
        let (passed, others) = self.powers.iter().cloned().partition(|(b, e)| test(b, e));
        (Factors::new(whole(1), passed), Factors::new(self.coefficient.clone(), others))
    }

    /// The same without the power at `index`.
    pub(crate) fn without(&self, index: usize) -> Factors {
        let mut rest = self.clone();
        rest.powers.remove(index);
        rest
    }

    /// The powers as one product, with negative exponents kept. Like terms have equal keys.
    pub(crate) fn key(&self) -> Term {
        Term::plain_product(self.powers.iter().map(|(base, e)| base.pow(e.clone())).collect())
    }

    /// The powers above and below the bar.
    fn sides(&self) -> (Vec<Term>, Vec<Term>) {
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for (base, exponent) in &self.powers {
            let stays_above = base.is(Constant::E) && !exponent.is_number();
            match exponent.has_minus() && base.is_scalar() && exponent.is_scalar() && !stays_above {
                true => below.push(base.pow(exponent.opposite())),
                false => above.push(base.pow(exponent.clone())),
            }
        }
        (above, below)
    }

    /// The numerator and the denominator, each with a whole coefficient.
    pub(crate) fn fraction(&self) -> (Term, Term) {
        let (above, below) = self.sides();
        let side = |number: &num_bigint::BigInt, powers: Vec<Term>| {
            Term::product([Term::int(number.clone())].into_iter().chain(powers))
        };
        (side(self.coefficient.numer(), above), side(self.coefficient.denom(), below))
    }

    pub(crate) fn to_term(&self) -> Term {
        let (above, below) = self.sides();
        if self.coefficient.is_zero() {
            return Term::int(0);
        }
        if below.is_empty() && (self.coefficient.is_integer() || !above.iter().any(Term::is_sum)) {
            return Term::product(
                [Term::number(self.coefficient.clone())].into_iter().chain(above),
            );
        }
        if self.coefficient.is_negative()
            && self.coefficient.numer().magnitude().is_one()
            && matches!(&above[..], [only] if only.is_sum())
        {
            return -Factors::new(-&self.coefficient, self.powers.clone()).to_term();
        }
        let (numerator, denominator) = self.fraction();
        numerator / denominator
    }
}
