//! Numbers and small matrices. NaN stands for "no value", and spreads.

use std::rc::Rc;

use super::matrix::Matrix;

#[derive(Clone)]
pub(crate) enum Value {
    Real(f64),
    Complex(f64, f64),
    /// Never one by one.
    Matrix(Rc<Matrix>),
}

use Value::{Complex, Real};

pub(crate) const NONE: Value = Real(f64::NAN);

impl From<Matrix> for Value {
    fn from(matrix: Matrix) -> Value {
        if let [only] = matrix.entries[..] { Real(only) } else { Value::Matrix(Rc::new(matrix)) }
    }
}

impl From<Option<Matrix>> for Value {
    fn from(matrix: Option<Matrix>) -> Value {
        matrix.map_or(NONE, Value::from)
    }
}

impl Value {
    pub fn complex(re: f64, im: f64) -> Value {
        let noise = 1e-14 * re.hypot(im);
        match (re.abs() < noise, im.abs() <= noise) {
            (_, true) => Real(re),
            (true, _) => Complex(0.0, im),
            _ => Complex(re, im),
        }
    }

    /// The matrix of these blocks, row by row. A zero takes the size that it needs.
    pub fn of_blocks(blocks: &[Value], columns: usize) -> Value {
        let extent = |block: &Value| {
            if let Value::Matrix(it) = block { (it.rows, it.columns) } else { (1, 1) }
        };
        let heights: Vec<_> = blocks
            .chunks(columns)
            .map(|row| row.iter().map(|it| extent(it).0).max().unwrap_or(1))
            .collect();
        let width = |column: usize| {
            blocks[column..].iter().step_by(columns).map(|it| extent(it).1).max().unwrap_or(1)
        };
        let spread = |sizes: &[usize]| -> Vec<(usize, usize)> {
            sizes
                .iter()
                .enumerate()
                .flat_map(|(block, size)| (0..*size).map(move |at| (block, at)))
                .collect()
        };
        let widths: Vec<_> = (0..columns).map(width).collect();
        let (down, across) = (spread(&heights), spread(&widths));
        Matrix::from_fn(down.len(), across.len(), |row, column| {
            let ((block_row, row), (block_column, column)) = (down[row], across[column]);
            match &blocks[block_row * columns + block_column] {
                Real(0.0) => 0.0,
                block if extent(block) != (heights[block_row], widths[block_column]) => f64::NAN,
                Value::Matrix(block) => block.at(row, column),
                number => number.real(),
            }
        })
        .into()
    }

    /// The number, or NaN for anything but a real one.
    pub fn real(&self) -> f64 {
        if let Real(x) = self { *x } else { f64::NAN }
    }

    pub fn parts(&self) -> (f64, f64) {
        if let Complex(re, im) = self { (*re, *im) } else { (self.real(), 0.0) }
    }

    /// Its absolute value or Euclidean length.
    pub fn size(&self) -> f64 {
        match self {
            Real(x) => x.abs(),
            Complex(re, im) => re.hypot(*im),
            Value::Matrix(matrix) => matrix.entries.iter().map(|x| x * x).sum::<f64>().sqrt(),
        }
    }

    /// One number that depends smoothly on all of it.
    pub fn summary(&self) -> f64 {
        match self {
            Real(x) => *x,
            Complex(re, im) => re + 0.7 * im,
            Value::Matrix(matrix) => {
                matrix.entries.iter().zip(2..).map(|(x, place)| x / f64::from(place)).sum()
            }
        }
    }

    pub fn scaled(&self, factor: f64) -> Value {
        match self {
            Real(x) => Real(x * factor),
            Complex(re, im) => Complex(re * factor, im * factor),
            Value::Matrix(matrix) => matrix.map(|x| x * factor).into(),
        }
    }

    pub fn plus(&self, other: &Value) -> Value {
        match (self, other) {
            (Real(a), Real(b)) => Real(a + b),
            (Value::Matrix(a), Value::Matrix(b)) => a.zip(b, |a, b| a + b).into(),
            (matrix @ Value::Matrix(_), Real(0.0)) | (Real(0.0), matrix @ Value::Matrix(_)) => {
                matrix.clone()
            }
            _ => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                Value::complex(a + c, b + d)
            }
        }
    }

    pub fn minus(&self, other: &Value) -> Value {
        self.plus(&other.scaled(-1.0))
    }

    pub fn times(&self, other: &Value) -> Value {
        match (self, other) {
            (Real(factor), value) | (value, Real(factor)) => value.scaled(*factor),
            (Value::Matrix(a), Value::Matrix(b)) if a.columns == 1 && b.columns == 1 => {
                a.transposed().times(b).into()
            }
            (Value::Matrix(a), Value::Matrix(b)) => a.times(b).into(),
            _ => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                Value::complex(a * c - b * d, a * d + b * c)
            }
        }
    }

    pub fn over(&self, other: &Value) -> Value {
        match (self, other) {
            (_, Real(0.0) | Value::Matrix(_)) => NONE,
            (Real(a), Real(b)) => Real(a / b),
            (_, Real(b)) => self.scaled(b.recip()),
            (_, Complex(re, im)) => self.times(&Complex(*re, -im)).scaled(other.size().powi(-2)),
        }
    }

    pub fn power(&self, exponent: &Value) -> Value {
        match (self, exponent) {
            (Real(0.0), Real(exponent)) if *exponent < 0.0 => NONE,
            (Real(base), Real(exponent)) if !base.is_nan() && !exponent.is_nan() => {
                Real(base.powf(*exponent))
            }
            // The square of a vector is its dot product with itself.
            (Value::Matrix(vector), Real(2.0)) if vector.columns == 1 => self.times(self),
            (Value::Matrix(matrix), Real(exponent)) => matrix.power(*exponent).into(),
            _ => {
                let (re, im) = self.parts();
                let (re, im) = Complex(re.hypot(im).ln(), im.atan2(re)).times(exponent).parts();
                Value::complex(re.exp() * im.cos(), re.exp() * im.sin())
            }
        }
    }

    pub fn transposed(&self) -> Value {
        if let Value::Matrix(matrix) = self { matrix.transposed().into() } else { self.clone() }
    }

    /// The value with what is no larger than `noise` made zero, so that terms cancel exactly.
    pub fn without_noise(self, noise: f64) -> Value {
        let cleaned = |x: f64| if x.abs() <= noise && noise.is_finite() { 0.0 } else { x };
        match self {
            Real(x) => Real(cleaned(x)),
            Complex(re, im) => Value::complex(cleaned(re), cleaned(im)),
            Value::Matrix(matrix) => matrix.map(cleaned).into(),
        }
    }
}

/// A running sum that knows how large its terms were.
pub(super) struct Total {
    pub value: Value,
    pub bulk: f64,
}

impl Total {
    pub fn new() -> Total {
        Total { value: Real(0.0), bulk: 0.0 }
    }

    pub fn add(&mut self, term: &Value) {
        if let (Real(sum), Real(x)) = (&mut self.value, term) {
            *sum += x;
            self.bulk += x.abs();
        } else {
            self.value = self.value.plus(term);
            self.bulk += term.size();
        }
    }

    /// The sum, given the relative error of its terms.
    pub fn finish(self, error: f64) -> Value {
        self.value.without_noise(self.bulk * error)
    }
}
