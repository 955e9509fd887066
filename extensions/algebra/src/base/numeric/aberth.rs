//! Floating-point guesses at all the roots of a polynomial, by Aberth's iteration.

use std::f64::consts::TAU;

use num_complex::Complex64;

const MAX_ROUNDS: usize = 100;
/// A step this small, relative to its root, ends the iteration.
const SETTLED: f64 = 1e-14;

/// A guess at each root of the polynomial that leads with one, and has these `lower` coefficients
/// from the constant up. The guesses are finite and differ, but may be poor.
pub(super) fn roots(lower: &[Complex64]) -> Vec<Complex64> {
    let mut roots = starts(lower);
    for _ in 0..MAX_ROUNDS {
        let mut is_settled = true;
        for place in 0..roots.len() {
            let z = roots[place];
            let horner = |(value, slope), next| (value * z + next, slope * z + value);
            let (value, slope) = lower.iter().rev().fold((Complex64::ONE, Complex64::ZERO), horner);
            let others = roots.iter().filter(|&&other| other != z);
            let push: Complex64 = others.map(|other| (z - other).finv()).sum();
            let step = (slope.fdiv(value) - push).finv();
            if (z - step).is_finite() {
                roots[place] -= step;
                is_settled &= step.norm() <= SETTLED * z.norm();
            }
        }
        if is_settled {
            break;
        }
    }
    // Guesses that coincide, or lie on a line of symmetry, would never part or leave it.
    let nudged = |(place, root): (usize, Complex64)| {
        root + Complex64::from_polar(1e-12 * root.norm() + 1e-20, 0.4 + 2.4 * place as f64)
    };
    roots.into_iter().enumerate().map(nudged).collect()
}

/// Points on circles of about the roots' sizes. Each edge of the Newton polygon, the upper hull of
/// the coefficients' logarithms, gives a circle.
fn starts(lower: &[Complex64]) -> Vec<Complex64> {
    let heights = lower.iter().map(|it| it.norm().ln().clamp(-700.0, 700.0)).chain([0.0]);
    let (heights, mut starts): (Vec<_>, _) = (heights.collect(), Vec::new());
    while starts.len() < lower.len() {
        let from = starts.len();
        let slope = |to: usize| (heights[to] - heights[from]) / (to - from) as f64;
        let corners = from + 1..heights.len();
        let to = corners.max_by(|&a, &b| slope(a).total_cmp(&slope(b))).unwrap_or(lower.len());
        let radius = (-slope(to)).clamp(-200.0, 200.0).exp();
        let angle = |place: usize| 0.4 + from as f64 + TAU * place as f64 / (to - from) as f64;
        starts.extend((0..to - from).map(|place| Complex64::from_polar(radius, angle(place))));
    }
    starts
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    #[test]
    fn roots_of_very_different_sizes_are_all_found() {
        let real = |roots: &[f64]| roots.iter().map(Complex64::from).collect::<Vec<_>>();
        let sets = [
            real(&[1e-9, -1.0, 1e9]),
            real(&[0.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]),
            (0..30).map(|place| Complex64::from_polar(3.0, 0.2 * f64::from(place))).collect(),
        ];
        for wanted in sets {
            let mut lower = vec![Complex64::ONE];
            for root in &wanted {
                lower.insert(0, Complex64::ZERO);
                (1..lower.len()).for_each(|at| lower[at - 1] = lower[at - 1] - root * lower[at]);
            }
            let found = super::roots(&lower[..wanted.len()]);
            for root in wanted {
                let is_near =
                    |guess: &Complex64| (guess - root).norm() <= 1e-7 * root.norm() + 1e-15;
                assert!(found.iter().any(is_near), "{root} is not among {found:?}");
            }
        }
    }
}
