//! Between terms and polynomials. Whatever is not a sum, product or whole power is an atom, which
//! the polynomial treats as one more variable.

use num_traits::Signed;

use super::{Factorization, Poly, Ratio};
use crate::base::number::whole;
use crate::base::term::{Factors, Op, Term};
use crate::base::work::Work;

/// Powers above this are atoms.
const MAX_DEGREE: i64 = 10_000;

/// The atoms met so far, numbered in the order of meeting.
#[derive(Clone, Default)]
pub(crate) struct Atoms(Vec<Term>);

impl Atoms {
    /// Atoms of which `variable` has the number zero.
    pub(crate) fn led_by(variable: &Term) -> Atoms {
        Atoms(vec![variable.clone()])
    }

    pub(crate) fn all(&self) -> &[Term] {
        &self.0
    }

    pub(crate) fn number_of(&mut self, atom: &Term) -> usize {
        self.0.iter().position(|known| known == atom).unwrap_or_else(|| {
            self.0.push(atom.clone());
            self.0.len() - 1
        })
    }

    /// Lets `new` stand for the atom `old` from now on.
    pub(crate) fn rename(&mut self, old: &Term, new: Term) {
        if let Some(atom) = self.0.iter_mut().find(|atom| *atom == old) {
            *atom = new;
        }
    }

    /// Whether no atom but the first depends on the first.
    pub(crate) fn are_free_of_leader(&self) -> bool {
        !self.0[1..].iter().any(|atom| atom.depends_on(&self.0[0]))
    }

    /// `term` as a fraction in lowest terms.
    pub(crate) fn ratio(&mut self, term: &Term, work: &Work) -> Option<Ratio> {
        work.spend(1 + self.0.len() as u64 / 8)?;
        let mut fold = |start: Poly, join: fn(&Ratio, &Ratio, &Work) -> Option<Ratio>| {
            term.args()
                .iter()
                .try_fold(start.into(), |all, arg| join(&all, &self.ratio(arg, work)?, work))
        };
        match term.op() {
            _ if !term.is_scalar() => None,
            Op::Number(value) => Some(Poly::constant(value.clone()).into()),
            Op::Sum => fold(Poly::default(), Ratio::plus),
            Op::Product => fold(Poly::one(), Ratio::times),
            Op::Quotient => {
                self.ratio(term.arg(0), work)?.over(&self.ratio(term.arg(1), work)?, work)
            }
            Op::Power if term.arg(1).as_small().is_some_and(|power| power.abs() <= MAX_DEGREE) => {
                self.ratio(term.arg(0), work)?.pow(term.arg(1).as_small()?, work)
            }
            _ => Some(Poly::power_of(self.number_of(term), 1).into()),
        }
    }

    /// `term` multiplied out, unless it divides by an atom.
    pub(crate) fn poly(&mut self, term: &Term, work: &Work) -> Option<Poly> {
        let divides = |part: &Term| match part.op() {
            Op::Quotient => !part.arg(1).is_number(),
            Op::Power => part.arg(1).as_small().is_some_and(|power| power < 0),
            _ => false,
        };
        fn reaches(term: &Term, test: &impl Fn(&Term) -> bool) -> bool {
            match term.op() {
                _ if test(term) => true,
                Op::Sum | Op::Product | Op::Quotient => {
                    term.args().iter().any(|arg| reaches(arg, test))
                }
                Op::Power => term.arg(1).is_integer() && reaches(term.arg(0), test),
                _ => false,
            }
        }
        if reaches(term, &divides) { None } else { Some(self.ratio(term, work)?.above) }
    }

    /// The coefficients of `term` as a polynomial in `variable`, from the constant up.
    pub(crate) fn coefficients(term: &Term, variable: &Term, work: &Work) -> Option<Vec<Term>> {
        let mut atoms = Atoms::led_by(variable);
        let Ratio { above, below } = atoms.ratio(term, work)?;
        if below.degree(0) > 0 || !atoms.are_free_of_leader() {
            return None;
        }
        let coefficient =
            |power| Some(atoms.fraction(&Ratio::new(&above.coefficient(0, power), &below, work)?));
        (0..=above.degree(0)).map(coefficient).collect()
    }

    pub(crate) fn term(&self, poly: &Poly) -> Term {
        Term::sum(poly.terms().map(|(exponents, coefficient)| {
            let mut powers: Vec<_> =
                self.0.iter().zip(exponents).filter(|(_, power)| **power > 0).collect();
            powers.sort_by_cached_key(|(atom, _)| {
                (crate::base::order::factor_rank(atom), crate::base::order::name_rank(atom))
            });
            let powers = powers.into_iter().map(|(atom, power)| atom.powi((*power).into()));
            Term::product([Term::number(coefficient.clone())].into_iter().chain(powers))
        }))
    }

    /// A fraction with whole coefficients above and below.
    pub(crate) fn fraction(&self, ratio: &Ratio) -> Term {
        if ratio.below.is_constant() {
            return self.term(&ratio.above);
        }
        let scale = whole(ratio.above.content().denom().abs());
        self.term(&ratio.above.scaled(&scale)) / self.term(&ratio.below.scaled(&scale))
    }

    pub(crate) fn factors(&self, factorization: &Factorization) -> Factors {
        let power = |(factor, count): &(Poly, u32)| (self.term(factor), Term::int(*count));
        Factors::new(
            factorization.content.clone(),
            factorization.factors.iter().map(power).collect(),
        )
    }

    /// `term` with each of its factors split into irreducible ones. Equal factors of different
    /// terms come out equal.
    pub(crate) fn factored(&mut self, term: &Term, work: &Work) -> Option<Factors> {
        let written = Factors::of(term);
        let mut all = Factors::new(written.coefficient, Vec::new());
        for (base, exponent) in written.powers {
            let splits = matches!(base.op(), Op::Sum | Op::Product | Op::Quotient);
            let Some(count) = exponent.as_small().filter(|_| splits) else {
                all.powers.push((base, exponent));
                continue;
            };
            let Ratio { above, below } = self.ratio(&base, work)?;
            for (poly, count) in [(above, count), (below, -count)] {
                if poly.is_zero() && count <= 0 {
                    return work.fail(crate::Error::division_by_zero());
                }
                let parts = self.factors(&poly.factor(work)?);
                all.coefficient *= crate::base::number::power(&parts.coefficient, &count.into())?;
                all.powers.extend(
                    parts.powers.into_iter().map(|(base, n)| (base, n.scaled(&whole(count)))),
                );
            }
        }
        Some(all.merged())
    }
}
