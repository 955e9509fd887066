//! Floating-point values of terms, computed without any of the algebra's rules or numerics.

mod operations;

use num_complex::Complex64;
use num_traits::ToPrimitive;
use radicand_model::{Connective, Constant, Function};

use crate::base::term::{Chance, Nature, Op, Term};

/// The width of a difference quotient.
const STEP: f64 = 1e-3;

/// Values for variables. Each has a second value, at which antiderivatives are zero.
#[derive(Clone, Default)]
pub(super) struct Place {
    values: Vec<(Term, Complex64, Complex64)>,
    /// Whether a pair of matrices stands for `PDP⁻¹`, and not for their product.
    pub(super) is_similarity: bool,
}

fn real(value: Complex64) -> Option<f64> {
    (value.im.abs() < 1e-12).then_some(value.re)
}

pub(super) fn is_close(a: Complex64, b: Complex64, tolerance: f64) -> bool {
    (a - b).norm() <= tolerance * (1.0 + a.norm())
}

fn factorial(n: f64) -> Option<f64> {
    (n >= 0.0 && n.fract() == 0.0).then(|| (1..=n as u32).map(f64::from).product())
}

/// The entries of a square matrix without one row and one column.
fn minor(entries: &[Complex64], size: usize, row: usize, column: usize) -> Vec<Complex64> {
    let kept = (0..size * size).filter(|place| place / size != row && place % size != column);
    kept.map(|place| entries[place]).collect()
}

fn cofactor(entries: &[Complex64], size: usize, row: usize, column: usize) -> Complex64 {
    determinant(&minor(entries, size, row, column), size - 1) * (-1f64).powi((row + column) as i32)
}

fn determinant(entries: &[Complex64], size: usize) -> Complex64 {
    match size {
        0 => 1.0.into(),
        _ => (0..size).map(|column| entries[column] * cofactor(entries, size, 0, column)).sum(),
    }
}

/// Entries row by row. A scalar has one.
#[derive(Clone)]
pub(super) struct Grid {
    columns: usize,
    pub(super) entries: Vec<Complex64>,
}

impl Grid {
    fn new(columns: usize, count: usize, entry: impl Fn(usize, usize) -> Complex64) -> Grid {
        Grid {
            columns,
            entries: (0..count).map(|place| entry(place / columns, place % columns)).collect(),
        }
    }

    fn at(&self, row: usize, column: usize) -> Complex64 {
        self.entries[row * self.columns + column]
    }

    fn scaled(&self, factor: Complex64) -> Grid {
        Grid::new(self.columns, self.entries.len(), |row, column| self.at(row, column) * factor)
    }

    /// A number beside a square matrix is that multiple of the identity.
    fn plus(&self, other: &Grid) -> Grid {
        match (&self.entries[..], &other.entries[..]) {
            ([_, _, ..], [number]) => {
                return self.plus(&Grid::identity(self.columns).scaled(*number));
            }
            ([_], [_, _, ..]) => return other.plus(self),
            _ => {}
        }
        Grid::new(self.columns, self.entries.len(), |row, column| {
            self.at(row, column) + other.at(row, column)
        })
    }

    fn times(&self, other: &Grid) -> Grid {
        match (&self.entries[..], &other.entries[..]) {
            ([factor], _) => other.scaled(*factor),
            (_, [factor]) => self.scaled(*factor),
            _ => Grid::new(
                other.columns,
                self.entries.len() / self.columns * other.columns,
                |row, column| {
                    (0..self.columns).map(|k| self.at(row, k) * other.at(k, column)).sum()
                },
            ),
        }
    }

    fn inverse(&self) -> Grid {
        let (size, entries) = (self.columns, &self.entries);
        Grid::new(size, size * size, |row, column| {
            cofactor(entries, size, column, row) / determinant(entries, size)
        })
    }
}

impl Place {
    pub(super) fn with(&self, variable: &Term, value: impl Into<Complex64>) -> Place {
        let value = value.into();
        self.moved(variable, value, value)
    }

    fn moved(&self, variable: &Term, value: Complex64, origin: Complex64) -> Place {
        Place { values: [&self.values[..], &[(variable.clone(), value, origin)]].concat(), ..*self }
    }

    fn origin(&self) -> Place {
        let values =
            self.values.iter().map(|(variable, _, origin)| (variable.clone(), *origin, *origin));
        Place { values: values.collect(), ..*self }
    }

    /// The derivative by `x`, where the term is smooth enough to measure it.
    pub(super) fn slope(&self, term: &Term, x: &Term) -> Option<Grid> {
        let centre = self.value(x)?;
        let quotient = |step: f64| {
            let at = |offset| self.moved(x, centre + offset, centre).grid(term);
            Some(at(step)?.plus(&at(-step)?.scaled((-1.0).into())).scaled((0.5 / step).into()))
        };
        let (wide, narrow) = (quotient(STEP)?, quotient(STEP / 2.0)?);
        let is_smooth =
            wide.entries.iter().zip(&narrow.entries).all(|(a, b)| is_close(*a, *b, 1e-3));
        is_smooth.then(|| narrow.scaled((4.0 / 3.0).into()).plus(&wide.scaled((-1.0 / 3.0).into())))
    }

    pub(super) fn grid(&self, term: &Term) -> Option<Grid> {
        let each = || term.args().iter().map(|arg| self.grid(arg)).collect::<Option<Vec<_>>>();
        let has_matrix = term.nature() == Nature::Ordered;
        match term.op() {
            Op::Derivative { .. } => {
                let (x, lower) = (term.arg(1), term.arg(2).as_small()? - 1);
                self.slope(&(0..lower).fold(term.arg(0).clone(), |body, _| body.derivative(x)), x)
            }
            _ if !has_matrix => Some(Grid { columns: 1, entries: vec![self.value(term)?] }),
            Op::Matrix(columns) => Some(Grid {
                columns: *columns,
                entries: each()?.into_iter().flat_map(|grid| grid.entries).collect(),
            }),
            Op::Enclosed(..) => self.collection(term),
            Op::Limit(_) => {
                self.with(term.arg(1), self.value(term.arg(2))? + 1e-7).grid(term.arg(0))
            }
            Op::Call(name) if let Some(value) = self.operation(name, term.args()) => value,
            // A bold letter is a matrix that its value makes.
            Op::Variable(name) if name.any(|part| part.character() == Some('I')) => {
                Some(Grid::identity(2))
            }
            Op::Variable(_) => {
                let seed = self.values.iter().find(|known| known.0 == *term)?.1;
                Some(Grid { columns: 2, entries: vec![seed, seed * seed, 1.0.into(), seed + 7.0] })
            }
            Op::Power if term.arg(0).is(Constant::E) => Some(self.grid(term.arg(1))?.exponential()),
            Op::Quotient => Some(self.grid(term.arg(0))?.scaled(self.value(term.arg(1))?.inv())),
            Op::Root(2) => {
                Some(Grid { columns: 1, entries: vec![self.value(term.arg(0))?.sqrt()] })
            }
            Op::Sum => each()?.into_iter().reduce(|a, b| a.plus(&b)),
            Op::Product => each()?.into_iter().reduce(|a, b| a.times(&b)),
            Op::Power => {
                let (base, count) = (self.grid(term.arg(0))?, self.value(term.arg(1))?.re as i64);
                let unit = Grid::identity(base.columns);
                let factor = if count < 0 { base.inverse() } else { base };
                Some((0..count.abs()).fold(unit, |all, _| all.times(&factor)))
            }
            Op::Call(name) => {
                let grid = self.grid(term.arg(0))?;
                let (size, count) = (grid.columns, grid.entries.len());
                Some(match name.as_str() {
                    "transpose" => {
                        Grid::new(count / size, count, |row, column| grid.at(column, row))
                    }
                    "det" => Grid::new(1, 1, |_, _| determinant(&grid.entries, size)),
                    _ => Grid::new(1, 1, |_, _| (0..size).map(|k| grid.at(k, k)).sum()),
                })
            }
            _ => None,
        }
    }

    /// None where a variable leaves the real domain, or rounding would decide the value.
    pub(super) fn value(&self, term: &Term) -> Option<Complex64> {
        let value = self.unchecked(term)?;
        let may_be_complex = term.is_constant()
            || term.nature() != Nature::Real
            || term.args().iter().any(|arg| self.is_complex(arg));
        (value.norm() < 1e9 && (real(value).is_some() || term.args().is_empty() || may_be_complex))
            .then_some(value)
    }

    fn is_complex(&self, term: &Term) -> bool {
        term.any(&|part| {
            (part.is_variable() || part.is_constant())
                && self.unchecked(part).is_some_and(|value| real(value).is_none())
        })
    }

    fn power(&self, base: Complex64, exponent: Complex64) -> Option<Complex64> {
        let odd_denominator = |e: f64| {
            (1..64).step_by(2).map(|d| e * f64::from(d)).find(|n| (n - n.round()).abs() < 1e-9)
        };
        Some(match (real(base), real(exponent)) {
            _ if base.norm() < 1e-12 => (exponent.re > 0.0).then_some(0.0.into())?,
            (Some(base), Some(e)) if base < 0.0 && odd_denominator(e).is_some() => {
                ((-base).powf(e) * (-1f64).powi(odd_denominator(e)?.round() as i32)).into()
            }
            (Some(base), _) => Complex64::from(base).powc(exponent),
            _ => base.powc(exponent),
        })
    }

    fn unchecked(&self, term: &Term) -> Option<Complex64> {
        let of = |index: usize| self.value(term.arg(index));
        let mut each = term.args().iter().map(|arg| self.value(arg));
        let body_at = |value: Complex64| self.with(term.arg(1), value).value(term.arg(0));
        match term.op() {
            Op::Number(value) => Some(value.to_f64()?.into()),
            Op::Constant(Constant::Pi) => Some(std::f64::consts::PI.into()),
            Op::Constant(Constant::E) => Some(std::f64::consts::E.into()),
            Op::Constant(Constant::I) => Some(Complex64::I),
            _ if !term.is_scalar()
                && term.nature() != Nature::Inert
                && !matches!(term.op(), Op::Cases | Op::Integral) =>
            {
                self.grid(term).filter(|grid| grid.entries.len() == 1).map(|grid| grid.entries[0])
            }
            _ if Chance::of(term).is_some() => self.chance(term),
            Op::Call(name) if let Some(value) = self.operation(name, term.args()) => {
                Some(value?.entries[0])
            }
            Op::At { .. } => body_at(of(2)?),
            Op::Transform { inverse } => self.transform(term, *inverse),
            Op::Integral if term.nature() == Nature::Inert => self.over_endless_range(term),
            Op::Variable(_) if *term == Term::letter('I') => Some(1.0.into()),
            Op::Variable(_) => {
                self.values.iter().rfind(|known| known.0 == *term).map(|known| known.1)
            }
            Op::Sum => each.sum(),
            Op::Product => each.product(),
            Op::Quotient => Some(each.next()?? / each.next()?.filter(|below| below.norm() > 1e-9)?),
            Op::Power => self.power(of(0)?, of(1)?),
            Op::Root(degree) => self.power(of(0)?, f64::from(*degree).recip().into()),
            Op::Call(name) => call(name, &each.collect::<Option<Vec<_>>>()?),
            Op::Derivative { .. } => Some(self.grid(term)?.entries[0]),
            Op::Integral if term.binds() => area(of(2)?, of(3)?, 200, body_at),
            Op::Integral => area(self.origin().value(term.arg(1))?, of(1)?, 1, body_at),
            Op::Between => {
                let from = of(2)?;
                let pieces = (0..200).map(|piece| {
                    let at = |piece: i32| {
                        Some(
                            from + (of(3)? - from)
                                * (1.0 - (f64::from(piece) * std::f64::consts::PI / 200.0).cos())
                                / 2.0,
                        )
                    };
                    let end = |value| self.moved(term.arg(1), value, at(piece)?).value(term.arg(0));
                    Some(end(at(piece + 1)?)? - end(at(piece)?)?)
                });
                pieces.sum()
            }
            Op::Where => {
                let angle = |place: &Place| match term.args() {
                    [.., sine, cosine] if term.args().len() == 5 => {
                        Some(place.value(sine)?.re.atan2(place.value(cosine)?.re).into())
                    }
                    _ => place.value(term.arg(2)),
                };
                self.moved(term.arg(1), angle(self)?, angle(&self.origin())?).value(term.arg(0))
            }
            Op::Big('∑') if term.arg(3).is(Constant::Infinity) => {
                let first = of(2)?;
                let terms: Vec<_> =
                    (0..600).map_while(|offset| body_at(first + f64::from(offset))).collect();
                let [a, b, c] =
                    [4, 2, 1].map(|share| terms[..terms.len() / share].iter().sum::<Complex64>());
                // Aitken's extrapolation gives the tail of terms that shrink slowly.
                match terms.last()?.norm() < 1e-7 {
                    true if terms.len() < 600 || (c - b).norm() < 1e-9 => Some(c),
                    _ if terms.len() == 600 => Some(c - (c - b).powi(2) / (c - 2.0 * b + a)),
                    _ => None,
                }
            }
            Op::Big(operator) => {
                let [first, last] = [of(2)?, of(3)?]
                    .map(|end| Some(end.re as i32).filter(|n| f64::from(*n) == end.re));
                let terms = (first?..=last.filter(|last| first <= Some(last + 1))?)
                    .map(|index| body_at(f64::from(index).into()));
                if *operator == '∑' { terms.sum() } else { terms.product() }
            }
            Op::Limit(_) => Some((body_at(of(2)? + 1e-5)? + body_at(of(2)? - 1e-5)?) / 2.0),
            Op::Cases => {
                let applies =
                    |case: &&[Term]| matches!(case[1].op(), Op::Opaque(_)) || self.holds(&case[1]);
                self.value(&term.args().chunks(2).find(applies)?[0])
            }
            _ => None,
        }
    }

    /// An integral from zero or from minus infinity on, of what has died away after a while.
    fn over_endless_range(&self, term: &Term) -> Option<Complex64> {
        let f = |x: Complex64| self.with(term.arg(1), x).value(term.arg(0));
        let from = if term.arg(2).is_zero() { 0.0 } else { -3.0 };
        f(27.0.into()).filter(|far| far.norm() < 1e-8)?;
        area(from.into(), 3.0.into(), 300, |u| Some(f(u * u * u)? * 3.0 * u * u))
    }

    /// Whether a statement is true here. One with an undefined side is not.
    pub(super) fn holds(&self, statement: &Term) -> bool {
        let link = |(pair, sign): (&[Term], &char)| {
            if *sign == '∈' {
                return *statement != crate::base::statement::nothing(&pair[0]);
            }
            self.value(&pair[0]).zip(self.value(&pair[1])).is_some_and(|(a, b)| match sign {
                _ if is_close(a, b, 1e-7) => matches!(sign, '=' | '≤' | '≥'),
                '<' | '≤' => a.re < b.re,
                '>' | '≥' => a.re > b.re,
                _ => *sign == '≠',
            })
        };
        match statement.op() {
            Op::Relation(signs) => statement.args().windows(2).zip(signs).all(link),
            Op::Logic(Connective::Or) => statement.args().iter().any(|part| self.holds(part)),
            Op::Opaque(word) => *word == radicand_model::Expr::text("true"),
            _ => statement.args().iter().all(|part| self.holds(part)),
        }
    }
}

/// The integral by Gauss's two-point rule on each of `pieces`.
fn area(
    from: Complex64,
    to: Complex64,
    pieces: i32,
    f: impl Fn(Complex64) -> Option<Complex64>,
) -> Option<Complex64> {
    let (width, offset) = ((to - from) / f64::from(pieces), 12f64.sqrt().recip());
    let nodes =
        (0..pieces).flat_map(|piece| [-offset, offset].map(|shift| f64::from(piece) + 0.5 + shift));
    nodes.map(|node| Some(f(from + width * node)? * width / 2.0)).sum()
}

fn call(name: &str, arguments: &[Complex64]) -> Option<Complex64> {
    let reals = arguments.iter().map(|value| real(*value)).collect::<Option<Vec<_>>>();
    let value = match (name, arguments, reals.as_deref()) {
        ("abs", [z], _) => z.norm(),
        ("Re", [z], _) => z.re,
        ("Im", [z], _) => z.im,
        ("arg", [z], _) => z.arg(),
        ("conjugate", [z], _) => return Some(z.conj()),
        ("bowl", _, Some([x])) => x * x + 1.0,
        ("log", _, Some([x, base])) => x.log(*base),
        ("min", _, Some([a, b])) => a.min(*b),
        ("max", _, Some([a, b])) => a.max(*b),
        ("mod", _, Some([a, b])) => a - b * (a / b).floor(),
        ("factorial", _, Some([n])) => factorial(*n)?,
        ("binomial", _, Some([n, k])) => factorial(*n)? / factorial(*k)? / factorial(n - k)?,
        // Polynomials have a greatest common divisor, but their values do not.
        ("gcd", _, Some([a, b])) if a.fract() == 0.0 && b.fract() == 0.0 => {
            num_integer::gcd(*a as i64, *b as i64) as f64
        }
        ("heaviside", _, Some([x])) => f64::from(*x >= 0.0),
        (_, _, Some(reals)) => Function::value_at(name, reals)?,
        _ => return None,
    };
    Some(value.into())
}
