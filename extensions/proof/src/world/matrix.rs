//! Real matrices of a few rows. Operations answer `None` where the sizes do not fit.

/// A pivot this small beside the largest entry marks a matrix as singular.
const SINGULAR: f64 = 1e-7;

#[derive(Clone)]
pub(crate) struct Matrix {
    pub rows: usize,
    pub columns: usize,
    /// Row by row.
    pub entries: Vec<f64>,
}

impl Matrix {
    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> f64,
    ) -> Matrix {
        let entries = (0..rows * columns).map(|at| entry(at / columns, at % columns)).collect();
        Matrix { rows, columns, entries }
    }

    pub fn identity(size: usize) -> Matrix {
        Matrix::from_fn(size, size, |row, column| f64::from(row == column))
    }

    pub fn at(&self, row: usize, column: usize) -> f64 {
        self.entries[row * self.columns + column]
    }

    pub fn is_square(&self) -> bool {
        self.rows == self.columns
    }

    pub fn map(&self, change: impl Fn(f64) -> f64) -> Matrix {
        Matrix { entries: self.entries.iter().map(|x| change(*x)).collect(), ..*self }
    }

    pub fn zip(&self, other: &Matrix, join: impl Fn(f64, f64) -> f64) -> Option<Matrix> {
        let entries = self.entries.iter().zip(&other.entries).map(|(a, b)| join(*a, *b));
        ((self.rows, self.columns) == (other.rows, other.columns))
            .then(|| Matrix { entries: entries.collect(), ..*self })
    }

    pub fn transposed(&self) -> Matrix {
        Matrix::from_fn(self.columns, self.rows, |row, column| self.at(column, row))
    }

    pub fn times(&self, other: &Matrix) -> Option<Matrix> {
        let entry = |row: usize, column: usize| {
            let (mut sum, mut bulk) = (0.0, 0.0);
            for inner in 0..self.columns {
                let term = self.at(row, inner) * other.at(inner, column);
                (sum, bulk) = (sum + term, bulk + term.abs());
            }
            if f64::abs(sum) < 1e-12 * bulk { 0.0 } else { sum }
        };
        (self.columns == other.rows).then(|| Matrix::from_fn(self.rows, other.columns, entry))
    }

    pub fn trace(&self) -> Option<f64> {
        self.is_square().then(|| (0..self.rows).map(|at| self.at(at, at)).sum())
    }

    pub fn cross(&self, other: &Matrix) -> Option<Matrix> {
        let (a, b) = (&self.entries, &other.entries);
        let entry =
            |at: usize, _| a[(at + 1) % 3] * b[(at + 2) % 3] - a[(at + 2) % 3] * b[(at + 1) % 3];
        (a.len() == 3 && b.len() == 3).then(|| Matrix::from_fn(3, 1, entry))
    }

    pub fn determinant(&self) -> Option<f64> {
        self.is_square().then(|| self.eliminated().map_or(0.0, |(determinant, _)| determinant))
    }

    pub fn inverse(&self) -> Option<Matrix> {
        Some(self.is_square().then(|| self.eliminated())??.1)
    }

    /// The determinant and the inverse, by Gauss–Jordan elimination, unless it is singular.
    fn eliminated(&self) -> Option<(f64, Matrix)> {
        let size = self.rows;
        let (mut left, mut right, mut determinant) = (self.clone(), Matrix::identity(size), 1.0);
        let largest = self.entries.iter().fold(0.0, |most, x| x.abs().max(most));
        for column in 0..size {
            let weight = |row: &usize| left.at(*row, column).abs();
            let best = (column..size).max_by(|a, b| weight(a).total_cmp(&weight(b)))?;
            let pivot = left.at(best, column);
            if pivot.abs() <= SINGULAR * largest {
                return None;
            }
            determinant *= if best == column { pivot } else { -pivot };
            for matrix in [&mut left, &mut right] {
                for at in 0..size {
                    matrix.entries.swap(best * size + at, column * size + at);
                    matrix.entries[column * size + at] /= pivot;
                }
            }
            for row in (0..size).filter(|row| *row != column) {
                let factor = left.at(row, column);
                for matrix in [&mut left, &mut right] {
                    for at in 0..size {
                        matrix.entries[row * size + at] -= factor * matrix.at(column, at);
                    }
                }
            }
        }
        Some((determinant, right))
    }

    /// A whole power, or one of the principal square root.
    pub fn power(&self, exponent: f64) -> Option<Matrix> {
        if !self.is_square() || exponent.abs() > 64.0 || (2.0 * exponent).fract() != 0.0 {
            return None;
        } else if exponent.fract() != 0.0 {
            return self.square_root()?.power(2.0 * exponent);
        }
        let base = if exponent < 0.0 { self.inverse()? } else { self.clone() };
        (0..exponent.abs() as usize)
            .try_fold(Matrix::identity(self.rows), |power, _| power.times(&base))
    }

    /// By the iteration of Denman and Beavers.
    fn square_root(&self) -> Option<Matrix> {
        let mean = |a: &Matrix, b: &Matrix| a.zip(&b.inverse()?, |a, b| (a + b) / 2.0);
        let (mut root, mut inverse) = (self.clone(), Matrix::identity(self.rows));
        for _ in 0..12 {
            (root, inverse) = (mean(&root, &inverse)?, mean(&inverse, &root)?);
        }
        Some(root)
    }

    /// The matrix with its columns made orthonormal.
    pub fn orthonormal(mut self) -> Matrix {
        for column in 0..self.columns {
            for earlier in 0..=column {
                let dot: f64 =
                    (0..self.rows).map(|row| self.at(row, column) * self.at(row, earlier)).sum();
                for row in 0..self.rows {
                    let (own, other) = (self.at(row, column), self.at(row, earlier));
                    let new = if earlier == column { own / dot.sqrt() } else { own - dot * other };
                    self.entries[row * self.columns + column] = new;
                }
            }
        }
        self
    }
}
