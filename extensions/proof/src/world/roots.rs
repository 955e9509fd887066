//! Solving equations numerically within a world.

use super::matrix::Matrix;
use super::{ROUNDOFF, Value, World, mix, unit};
use crate::term::Term;

type Residual<'f, W> = &'f mut dyn FnMut(&mut W, f64) -> f64;

/// Where a function is looked at for a change of sign, in rising order.
fn grid(is_fine: bool) -> Vec<f64> {
    let (ratio, least, most): (f64, _, _) =
        if is_fine { (1.09, 1e-3, 1e6) } else { (1.45, 1e-2, 1e3) };
    let positive = std::iter::successors(Some(least), |x| Some(x * ratio).filter(|x| *x < most));
    let mut points: Vec<f64> =
        positive.flat_map(|x| [x, -x]).chain([0.0, 0.97, 0.999, 1.001]).collect();
    points.sort_by(f64::total_cmp);
    points
}

/// The simple fraction that `x` is within `tolerance` of, as numerator and denominator.
pub(crate) fn as_fraction(x: f64, tolerance: f64) -> Option<(f64, f64)> {
    let fraction = |below: u8| ((x * f64::from(below)).round(), f64::from(below));
    (1..=24)
        .map(fraction)
        .find(|(above, below)| (above / below - x).abs() <= tolerance * x.abs().max(0.01))
}

impl World<'_> {
    /// The real zeros of `f`, in rising order.
    pub(super) fn roots(&mut self, is_fine: bool, f: Residual<Self>) -> Vec<f64> {
        let samples: Vec<_> = grid(is_fine).into_iter().map(|x| (x, f(self, x))).collect();
        let mut roots = Vec::new();
        for (index, pair) in samples.windows(2).enumerate() {
            let ((a, at_a), (b, at_b)) = (pair[0], pair[1]);
            let before = index.checked_sub(1).map(|before| samples[before]);
            let root = match before {
                // A function that has died away has no root there.
                _ if at_a == 0.0 => {
                    (at_b != 0.0 && before.is_none_or(|it| it.1 != 0.0)).then_some(a)
                }
                _ if at_a * at_b < 0.0 => self.crossing(pair[0], pair[1], f),
                Some((start, at_start))
                    if is_fine
                        && at_a * at_start > 0.0
                        && at_a.abs() < at_b.abs().min(at_start.abs()) =>
                {
                    self.touch(start, b, at_b.abs().max(at_start.abs()), f)
                }
                _ => None,
            };
            roots.extend(root);
        }
        roots
    }

    /// By the Illinois method. A pole changes sign too, but is no root.
    fn crossing(&mut self, mut a: (f64, f64), mut b: (f64, f64), f: Residual<Self>) -> Option<f64> {
        let height = a.1.abs().min(b.1.abs());
        for _ in 0..48 {
            let x = (a.0 * b.1 - b.0 * a.1) / (b.1 - a.1);
            let value = f(self, x);
            if value == 0.0 || (x - b.0).abs() <= 1e-14 * x.abs() {
                let simple = as_fraction(x, 1e-9).map_or(x, |(above, below)| above / below);
                return (value.abs() <= 1e-4 * height).then_some(simple);
            }
            a = if value * b.1 < 0.0 { b } else { (a.0, a.1 / 2.0) };
            b = (x, value);
        }
        None
    }

    /// A root between `a` and `b` at which the function does not change sign.
    fn touch(&mut self, mut a: f64, mut b: f64, height: f64, f: Residual<Self>) -> Option<f64> {
        for _ in 0..40 {
            let third = (b - a) / 3.0;
            if f(self, a + third).abs() < f(self, b - third).abs() {
                b -= third
            } else {
                a += third
            }
        }
        let x = as_fraction(a, 1e-5).map_or(a, |(above, below)| above / below);
        (f(self, x).abs() <= 1e-9 * height).then_some(x)
    }

    /// Runs `work` with the variables standing for these numbers.
    pub fn given<T>(&mut self, point: &[(Term, f64)], work: &mut dyn FnMut(&mut Self) -> T) -> T {
        let Some(((variable, x), rest)) = point.split_first() else { return work(self) };
        let key = self.key(variable);
        self.with(key, Value::Real(*x), *x, |world| world.given(rest, work))
    }

    /// The values of `unknown` at which `residual` is zero, within what is declared of it.
    pub fn solutions(&mut self, residual: &Term, unknown: &Term, is_fine: bool) -> Vec<f64> {
        let key = self.key(unknown);
        let mut roots = self.roots(is_fine, &mut |world, x| {
            world.error = ROUNDOFF;
            world.value_at(residual, key, x).real()
        });
        roots.retain(|x| unknown.name().is_none_or(|name| name.nature.allows(*x)));
        roots
    }

    /// A common zero of as many residuals as there are unknowns, by Newton's method.
    pub fn solution(
        &mut self,
        residuals: &[Term],
        unknowns: &[Term],
        attempt: u64,
    ) -> Option<Vec<(Term, f64)>> {
        let start =
            |unknown: &Term| (unknown.clone(), 0.2 + 3.0 * unit(mix(attempt, unknown.hash)));
        let mut point: Vec<_> = unknowns.iter().map(start).collect();
        let mut values = |point: &[(Term, f64)]| {
            self.given(point, &mut |world| {
                residuals.iter().map(|it| world.number(it)).collect::<Vec<_>>()
            })
        };
        for _ in 0..24 {
            let here = values(&point);
            let mut slopes = Matrix::identity(point.len());
            for column in 0..point.len() {
                let (mut moved, step) = (point.clone(), 1e-6 * point[column].1.abs().max(1.0));
                moved[column].1 += step;
                for (row, value) in values(&moved).into_iter().enumerate() {
                    slopes.entries[row * point.len() + column] = (value - here[row]) / step;
                }
            }
            let change =
                slopes.inverse()?.times(&Matrix { rows: here.len(), columns: 1, entries: here })?;
            point.iter_mut().zip(&change.entries).for_each(|((_, x), change)| *x -= change);
            if point
                .iter()
                .zip(&change.entries)
                .all(|((_, x), change)| change.abs() <= 1e-11 * x.abs().max(0.01))
            {
                for (_, x) in &mut point {
                    *x = as_fraction(*x, 1e-9).map_or(*x, |(above, below)| above / below);
                }
                return Some(point);
            }
        }
        None
    }
}
