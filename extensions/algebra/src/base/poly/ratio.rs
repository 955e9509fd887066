//! Quotients of polynomials, and linear systems over them.

use super::Poly;
use crate::base::number::whole;
use crate::base::work::Work;

/// A fraction in lowest terms, with a primitive denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ratio {
    pub(crate) above: Poly,
    pub(crate) below: Poly,
}

impl From<Poly> for Ratio {
    fn from(above: Poly) -> Ratio {
        Ratio { above, below: Poly::one() }
    }
}

impl Ratio {
    pub(crate) fn new(above: &Poly, below: &Poly, work: &Work) -> Option<Ratio> {
        if below.is_zero() {
            return work.fail(crate::Error::division_by_zero());
        }
        if below.is_constant() {
            return Some(above.scaled(&below.leading().recip()).into());
        }
        let common = above.gcd(below, work)?.scaled(&below.content());
        Some(Ratio { above: above.divided(&common, work)?, below: below.divided(&common, work)? })
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.above.is_zero()
    }

    pub(crate) fn negated(&self) -> Ratio {
        Ratio { above: -&self.above, below: self.below.clone() }
    }

    pub(crate) fn plus(&self, other: &Ratio, work: &Work) -> Option<Ratio> {
        if self.below == other.below {
            work.spend((self.above.len() + other.above.len()) as u64)?;
            return Ratio::new(&(&self.above + &other.above), &self.below, work);
        }
        let above =
            &self.above.times(&other.below, work)? + &other.above.times(&self.below, work)?;
        Ratio::new(&above, &self.below.times(&other.below, work)?, work)
    }

    pub(crate) fn times(&self, other: &Ratio, work: &Work) -> Option<Ratio> {
        Ratio::new(
            &self.above.times(&other.above, work)?,
            &self.below.times(&other.below, work)?,
            work,
        )
    }

    pub(crate) fn over(&self, other: &Ratio, work: &Work) -> Option<Ratio> {
        self.times(&Ratio::new(&other.below, &other.above, work)?, work)
    }

    pub(crate) fn pow(&self, exponent: i64, work: &Work) -> Option<Ratio> {
        let count = u32::try_from(exponent.unsigned_abs()).ok()?;
        let (above, below) = (self.above.pow(count, work)?, self.below.pow(count, work)?);
        if exponent < 0 { Ratio::new(&below, &above, work) } else { Some(Ratio { above, below }) }
    }
}

/// Gauss–Jordan elimination on the square at the left of `rows`. Gives that square's determinant;
/// unless it is zero, the columns at the right then hold the solutions.
pub(crate) fn eliminate(rows: &mut [Vec<Ratio>], work: &Work) -> Option<Ratio> {
    let mut determinant = Ratio::from(Poly::constant(whole(1)));
    for column in 0..rows.len() {
        let Some(place) = (column..rows.len()).find(|&row| !rows[row][column].is_zero()) else {
            return Some(Poly::default().into());
        };
        if place != column {
            rows.swap(place, column);
            determinant = determinant.negated();
        }
        let pivot = rows[column][column].clone();
        determinant = determinant.times(&pivot, work)?;
        let unit = rows[column]
            .iter()
            .map(|entry| entry.over(&pivot, work))
            .collect::<Option<Vec<_>>>()?;
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            let factor = row[column].negated();
            for (entry, above) in row.iter_mut().zip(&unit).filter(|(_, above)| !above.is_zero()) {
                *entry = entry.plus(&factor.times(above, work)?, work)?;
            }
        }
        rows[column] = unit;
    }
    Some(determinant)
}
