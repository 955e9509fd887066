//! Factoring in several variables: at one point, lifted as power series, and recombined.

use super::factor::recombine;
use super::{Poly, exponent, univariate};
use crate::base::number::whole;
use crate::base::work::Work;

/// How many usable points are tried for the one that gives the fewest factors.
const POINTS_TRIED: usize = 3;

type Point = Vec<(usize, i64)>;

/// The irreducible factors of a polynomial that is square-free and primitive in `main`.
pub(super) fn factor(poly: &Poly, main: usize, work: &Work) -> Option<Vec<Poly>> {
    let (point, images) = best_point(poly, main, work)?;
    if images.len() == 1 {
        return Some(vec![poly.clone()]);
    }
    let moved = shifted(poly, &point, 1, work)?;
    let precision = moved.terms().map(|(exponents, _)| order(exponents, main)).max()?;
    let series = lift(&moved, &images, main, precision, work)?;
    let factors = recombine(&moved, series.len(), work, |rest, subset| {
        let chosen = subset.iter().map(|&index| &series[index]);
        product(rest.leading_in(main), chosen, main, precision, work)?.primitive_in(main, work)
    })?;
    factors.iter().map(|factor| Some(shifted(factor, &point, -1, work)?.primitive())).collect()
}

/// A point for the other variables at which the degree is kept and no factor is repeated.
fn best_point(poly: &Poly, main: usize, work: &Work) -> Option<(Point, Vec<Poly>)> {
    let others: Vec<_> = poly.variables().into_iter().filter(|&other| other != main).collect();
    let (mut found, mut state) = (Vec::new(), 1u64);
    for round in 0u64.. {
        let choose = |&variable: &usize| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (variable, ((state >> 33) % (2 * round + 1)) as i64 - round as i64)
        };
        let point: Point = others.iter().map(choose).collect();
        let image = point.iter().try_fold(poly.clone(), |image, &(variable, value)| {
            image.at(variable, &Poly::constant(whole(value)), work)
        })?;
        if image.degree(main) == poly.degree(main)
            && image.gcd(&image.derivative(main), work)?.is_constant()
        {
            found.push((point, univariate::factor(&image.primitive(), main, work)?));
        }
        if found.len() == POINTS_TRIED || found.last().is_some_and(|last| last.1.len() == 1) {
            break;
        }
    }
    found.into_iter().min_by_key(|(_, images)| images.len())
}

fn shifted(poly: &Poly, point: &Point, direction: i64, work: &Work) -> Option<Poly> {
    point.iter().try_fold(poly.clone(), |poly, &(variable, value)| {
        let moved = &Poly::power_of(variable, 1) + &Poly::constant(whole(direction * value));
        poly.at(variable, &moved, work)
    })
}

/// The degree of a term in all variables but `main`.
fn order(exponents: &[u32], main: usize) -> u32 {
    exponents.iter().sum::<u32>() - exponent(exponents, main)
}

fn truncated(poly: &Poly, main: usize, precision: u32) -> Poly {
    let kept = poly.terms().filter(|(exponents, _)| order(exponents, main) <= precision);
    kept.map(|(exponents, coefficient)| (exponents.clone(), coefficient.clone())).collect()
}

fn product<'a>(
    first: Poly,
    mut series: impl Iterator<Item = &'a Poly>,
    main: usize,
    precision: u32,
    work: &Work,
) -> Option<Poly> {
    series.try_fold(first, |all, next| Some(truncated(&all.times(next, work)?, main, precision)))
}

/// The monic factors of `poly` as series in the other variables, from their values at zero.
fn lift(
    poly: &Poly,
    images: &[Poly],
    main: usize,
    precision: u32,
    work: &Work,
) -> Option<Vec<Poly>> {
    let at_zero = truncated(poly, main, 0);
    let mut series: Vec<_> =
        images.iter().map(|image| image.scaled(&image.leading().recip())).collect();
    let inverse = |image| inverse_modulo(&at_zero.divided(image, work)?, image, main, work);
    let inverses = series.iter().map(inverse).collect::<Option<Vec<_>>>()?;
    for order in 1..=precision {
        let so_far = product(poly.leading_in(main), series.iter(), main, order, work)?;
        let error = &truncated(poly, main, order) - &so_far;
        for ((factor, image), inverse) in series.iter_mut().zip(images).zip(&inverses) {
            let [_, _, correction] =
                error.times(inverse, work)?.long_division(image, main, work)?;
            *factor = &*factor + &correction;
        }
    }
    Some(series)
}

fn inverse_modulo(a: &Poly, modulus: &Poly, variable: usize, work: &Work) -> Option<Poly> {
    let (mut old, mut new) = ((modulus.clone(), Poly::default()), (a.clone(), Poly::one()));
    while !new.0.is_zero() {
        let [_, quotient, rest] = old.0.long_division(&new.0, variable, work)?;
        let cofactor = &old.1 - &quotient.times(&new.1, work)?;
        old = std::mem::replace(&mut new, (rest, cofactor));
    }
    old.1.divided(&old.0, work)
}
