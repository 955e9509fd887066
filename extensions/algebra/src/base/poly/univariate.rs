//! Factoring in one variable: modulo a prime, lifted to a high power of it, and recombined.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::factor::recombine;
use super::modular::{Field, Residues, cost};
use super::{Poly, exponent, with_exponent};
use crate::base::number::whole;
use crate::base::work::Work;

/// How many primes are tried for the one that gives the fewest factors.
const PRIMES_TRIED: usize = 3;

/// The irreducible factors of a primitive, square-free polynomial in `variable` alone.
pub(super) fn factor(poly: &Poly, variable: usize, work: &Work) -> Option<Vec<Poly>> {
    let degree = poly.degree(variable) as usize;
    if degree < 2 {
        return Some(vec![poly.clone()]);
    }
    work.spend((degree as u64).pow(2) / 10)?;
    let mut dense = vec![BigInt::zero(); degree + 1];
    for (exponents, coefficient) in poly.terms() {
        dense[exponent(exponents, variable) as usize] = coefficient.to_integer();
    }
    let (field, factors) = best_image(&dense, work)?;
    if factors.len() == 1 {
        return Some(vec![poly.clone()]);
    }
    // Mignotte's bound on the coefficients of any factor, once it has the same leading one.
    let bound = (dense.iter().map(BigInt::abs).sum::<BigInt>() * &dense[degree]) << (degree + 1);
    let (lifted, modulus) = lift(&dense, &factors, field, &bound, work)?;
    recombine(poly, lifted.len(), work, |rest, subset| {
        work.spend(cost(&dense) * 5)?;
        let product =
            subset.iter().fold(vec![rest.leading().to_integer()], |p, &i| times(&p, &lifted[i]));
        let centred = |(coefficient, power): (BigInt, u32)| {
            let half = &modulus / 2;
            let sum: BigInt = coefficient + &half;
            (with_exponent(&[], variable, power), whole(sum.mod_floor(&modulus) - half))
        };
        Some(product.into_iter().zip(0..).map(centred).collect::<Poly>().primitive())
    })
}

fn best_image(poly: &[BigInt], work: &Work) -> Option<(Field, Vec<Residues>)> {
    let is_prime = |n: &u64| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(&divisor));
    let mut images = Vec::new();
    for field in (3..).filter(is_prime).map(Field) {
        work.spend(cost(poly))?;
        let image = field.reduce(poly);
        if image.len() == poly.len() && field.is_square_free(&image) {
            images.push((field, field.factor(&image, work)?));
        }
        if images.len() == PRIMES_TRIED || images.last().is_some_and(|image| image.1.len() <= 2) {
            break;
        }
    }
    images.into_iter().min_by_key(|(_, factors)| factors.len())
}

fn times(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    let mut product = vec![BigInt::zero(); a.len() + b.len() - 1];
    for (shift, x) in a.iter().enumerate() {
        product[shift..].iter_mut().zip(b).for_each(|(total, y)| *total += x * y);
    }
    product
}

/// Hensel's lifting of monic factors, one power of the prime at a time, until past `bound`.
fn lift(
    poly: &[BigInt],
    factors: &[Residues],
    field: Field,
    bound: &BigInt,
    work: &Work,
) -> Option<(Vec<Vec<BigInt>>, BigInt)> {
    let image = field.reduce(poly);
    let inverse = |factor: &Residues| field.inverse_modulo(&field.divide(&image, factor).0, factor);
    let inverses: Vec<_> = factors.iter().map(inverse).collect();
    let widen = |factor: &Residues| factor.iter().map(|&c| BigInt::from(c)).collect::<Vec<_>>();
    let mut lifted: Vec<_> = factors.iter().map(widen).collect();
    let mut modulus = BigInt::from(field.0);
    while modulus <= *bound {
        work.spend(cost(poly) * (5 + modulus.bits() / 64))?;
        let product =
            lifted.iter().fold(poly[poly.len() - 1..].to_vec(), |p, factor| times(&p, factor));
        let error: Vec<_> = poly.iter().zip(product).map(|(a, b)| (a - b) / &modulus).collect();
        let error = field.reduce(&error);
        for ((lifted, factor), inverse) in lifted.iter_mut().zip(factors).zip(&inverses) {
            let correction = field.divide(&field.times(&error, inverse), factor).1;
            lifted.iter_mut().zip(correction).for_each(|(total, digit)| *total += &modulus * digit);
        }
        modulus *= field.0;
    }
    Some((lifted, modulus))
}
