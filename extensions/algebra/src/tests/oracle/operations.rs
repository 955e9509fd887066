//! Floating-point values of the operations. Where a result is not unique, what is measured is: a
//! subspace by its orthogonal projection, eigenvalues by their polynomial, and factors by their product.

use std::f64::consts::PI;

use num_complex::Complex64;
use statrs::distribution::{Binomial, Continuous, Discrete, Exp, Normal, Uniform};

use super::{Grid, Place, area, determinant};
use crate::base::term::{Chance, Family, Op, Term};

/// Where the characteristic polynomial is measured.
const PROBE: f64 = 0.613;

fn scalar(value: impl Into<Complex64>) -> Grid {
    Grid { columns: 1, entries: vec![value.into()] }
}

fn column(entries: Vec<Complex64>) -> Grid {
    Grid { columns: 1, entries }
}

fn inner(u: &Grid, v: &Grid) -> Complex64 {
    u.entries.iter().zip(&v.entries).map(|(a, b)| a.conj() * b).sum()
}

fn joined(grids: Vec<Grid>) -> Grid {
    column(grids.into_iter().flat_map(|grid| grid.entries).collect())
}

/// The Gram–Schmidt process, without the vectors that depend on earlier ones.
fn orthogonal(vectors: Vec<Grid>) -> Vec<Grid> {
    vectors.into_iter().fold(Vec::new(), |mut basis, vector| {
        let less = |rest: Grid, u: &Grid| rest.plus(&u.scaled(-inner(u, &rest) / inner(u, u)));
        let rest = basis.iter().fold(vector, less);
        basis.extend((inner(&rest, &rest).re > 1e-14).then_some(rest));
        basis
    })
}

fn projection(vectors: Vec<Grid>) -> Grid {
    let (size, basis) = (vectors[0].entries.len(), orthogonal(vectors));
    Grid::new(size, size * size, |row, column| {
        basis.iter().map(|u| u.entries[row] * u.entries[column].conj() / inner(u, u)).sum()
    })
}

impl Grid {
    pub(super) fn identity(size: usize) -> Grid {
        Grid::new(size, size * size, |row, column| f64::from(row == column).into())
    }

    fn height(&self) -> usize {
        self.entries.len() / self.columns
    }

    fn adjoint(&self) -> Grid {
        Grid::new(self.height(), self.entries.len(), |row, column| self.at(column, row).conj())
    }

    fn split(&self) -> Vec<Grid> {
        let one = |place| column((0..self.height()).map(|row| self.at(row, place)).collect());
        (0..self.columns).map(one).collect()
    }

    fn trace(&self) -> Complex64 {
        (0..self.columns).map(|place| self.at(place, place)).sum()
    }

    fn echelon(&self, is_reduced: bool) -> Grid {
        let (mut rows, mut top): (Vec<_>, _) =
            (self.entries.chunks(self.columns).map(<[_]>::to_vec).collect(), 0);
        for place in 0..self.columns {
            let Some(found) = (top..rows.len()).find(|&row| rows[row][place].norm() > 1e-9) else {
                continue;
            };
            rows.swap(top, found);
            let unit: Vec<_> = rows[top].iter().map(|entry| entry / rows[top][place]).collect();
            for row in &mut rows[if is_reduced { 0 } else { top + 1 }..] {
                *row = row.iter().zip(&unit).map(|(own, unit)| own - unit * row[place]).collect();
            }
            if is_reduced {
                rows[top] = unit;
            }
            top += 1;
        }
        Grid { columns: self.columns, entries: rows.concat() }
    }

    fn characteristic(&self, at: Complex64) -> Grid {
        scalar(determinant(&self.plus(&scalar(-at)).entries, self.columns))
    }

    pub(super) fn exponential(&self) -> Grid {
        let (small, one) = (self.scaled((1.0 / 64.0).into()), Grid::identity(self.columns));
        let series = (1..16).rev().fold(one.clone(), |sum, n| {
            one.plus(&small.times(&sum).scaled((1.0 / f64::from(n)).into()))
        });
        (0..6).fold(series, |power, _| power.times(&power))
    }
}

impl Place {
    fn grids(&self, terms: &[Term]) -> Option<Vec<Grid>> {
        terms.iter().map(|term| self.grid(term)).collect()
    }

    /// The vectors that some arguments stand for.
    fn vectors(&self, terms: &[Term]) -> Option<Vec<Grid>> {
        Some(self.grids(terms)?.iter().flat_map(Grid::split).collect())
    }

    /// The value of a tuple or a set.
    pub(super) fn collection(&self, term: &Term) -> Option<Grid> {
        let (items, is_set) = (term.args(), *term.op() == Op::Enclosed('{', '}'));
        let is_space = |pair: &Term| {
            pair.any(&|part| matches!(part.op(), Op::Call(name) if name == "Span" || name == "Nul"))
        };
        if is_set && items.iter().all(is_space) {
            // On each eigenspace, the matrix is its eigenvalue.
            let spaces =
                self.grids(&items.iter().map(|pair| pair.arg(1).clone()).collect::<Vec<_>>())?;
            let images = items
                .iter()
                .zip(&spaces)
                .map(|(pair, space)| Some(space.scaled(self.value(pair.arg(0))?)));
            let images = images.reduce(|a, b| Some(a?.plus(&b?)))??;
            let all = spaces.into_iter().reduce(|a, b| a.plus(&b))?;
            return (determinant(&all.entries, all.columns).norm() > 1e-6)
                .then(|| images.times(&all.inverse()));
        }
        let grids = self.grids(items)?;
        Some(match &grids[..] {
            _ if is_set && items.iter().all(Term::is_scalar) => {
                scalar(grids.iter().map(|value| value.entries[0] - PROBE).product::<Complex64>())
            }
            [only] if is_set && inner(only, only).re == 0.0 => projection(grids),
            _ if is_set || items.iter().all(Term::is_scalar) => joined(grids),
            [p, d] if self.is_similarity => p.times(d).times(&p.inverse()),
            _ => grids.into_iter().reduce(|a, b| a.times(&b))?,
        })
    }

    /// The value of the call of an operation. The outer none is for any other call.
    pub(super) fn operation(&self, name: &str, args: &[Term]) -> Option<Option<Grid>> {
        let first = || self.grid(&args[0]);
        let of_first = |change: &dyn Fn(Grid) -> Grid| Some(first().map(change));
        let system = || {
            let excess =
                |equation: &Term, at: &Place| at.value(&(equation.arg(0) - equation.arg(1)));
            let [x, y] = ['x', 'y'].map(Term::letter);
            let at = |a: f64, b: f64| self.with(&x, a).with(&y, b);
            let row = |equation| {
                let rest = excess(equation, &at(0.0, 0.0))?;
                Some([
                    excess(equation, &at(1.0, 0.0))? - rest,
                    excess(equation, &at(0.0, 1.0))? - rest,
                    -rest,
                ])
            };
            Some(Grid {
                columns: 3,
                entries: args.iter().map(row).collect::<Option<Vec<_>>>()?.concat(),
            })
        };
        let pair = |join: &dyn Fn(&[Complex64], &[Complex64]) -> Grid| {
            Some(self.grids(args).map(|both| join(&both[0].entries, &both[1].entries)))
        };
        match name {
            "rref" if args.len() > 1 => Some(system().map(|grid| grid.echelon(true))),
            "rref" | "echelon" => of_first(&|grid| grid.echelon(name == "rref")),
            "rank" => of_first(&|grid| scalar(projection(grid.split()).trace())),
            "dim" => of_first(&|space| scalar(space.trace())),
            "Col" | "Span" => Some(self.vectors(args).map(projection)),
            "Nul" => of_first(&|grid| {
                projection(grid.adjoint().split()).scaled((-1.0).into()).plus(&scalar(1.0))
            }),
            "LU" => {
                Some(self.grids(args).and_then(|all| all.into_iter().reduce(|a, b| a.times(&b))))
            }
            "QR" | "diagonalize" | "eigenvectors" => Some(first()),
            "eig" => of_first(&|grid| grid.characteristic(PROBE.into())),
            "zeros" => Some(self.with(&args[1], PROBE).grid(&args[0])),
            "charpoly" => Some(
                first()
                    .zip(self.value(&Term::letter('λ')))
                    .map(|(grid, at)| grid.characteristic(at)),
            ),
            "orthogonalize" => Some(self.vectors(args).map(|all| joined(orthogonal(all)))),
            "orthonormalize" => Some(self.vectors(args).map(|all| {
                joined(orthogonal(all).iter().map(|u| u.scaled(inner(u, u).sqrt().inv())).collect())
            })),
            "adjoint" => of_first(&|grid| grid.adjoint()),
            "norm" => of_first(&|u| scalar(inner(&u, &u).sqrt())),
            "dot" => pair(&|u, v| scalar(u.iter().zip(v).map(|(a, b)| a * b).sum::<Complex64>())),
            "cross" => pair(&|u, v| {
                column([(1, 2), (2, 0), (0, 1)].map(|(i, j)| u[i] * v[j] - u[j] * v[i]).into())
            }),
            "diag" => Some(self.grids(args).map(joined).map(|all| {
                Grid::new(args.len(), args.len().pow(2), |row, column| {
                    all.entries[row] * f64::from(row == column)
                })
            })),
            "grad" | "div" | "curl" | "laplacian" | "jacobian" | "hessian" => {
                Some(self.field(name, args))
            }
            "mean" | "median" | "Var" | "pvariance" | "pstdev" | "count" | "max"
                if args.len() == 1 =>
            {
                of_first(&|data| {
                    scalar(summary(name, data.entries.iter().map(|value| value.re).collect()))
                })
            }
            "pdf" => {
                Some(self.value(&args[1]).and_then(|x| self.density(&args[0], x.re)).map(scalar))
            }
            _ => None,
        }
    }

    fn field(&self, name: &str, args: &[Term]) -> Option<Grid> {
        let count = if args[0].depends_on(&Term::letter('z')) { 3 } else { 2 };
        let axes = if args.len() > 1 {
            args[1..].to_vec()
        } else {
            "xyz".chars().take(count).map(Term::letter).collect()
        };
        let is_second = matches!(name, "laplacian" | "hessian");
        let parts = if is_second {
            Term::tuple(axes.iter().map(|x| args[0].derivative(x)).collect())
        } else {
            args[0].clone()
        };
        let slopes = axes.iter().map(|x| self.slope(&parts, x)).collect::<Option<Vec<_>>>()?;
        let all = Grid::new(axes.len(), axes.len() * slopes[0].entries.len(), |row, x| {
            slopes[x].entries[row]
        });
        Some(match name {
            "div" | "laplacian" => scalar(all.trace()),
            "curl" => {
                column([(1, 2), (2, 0), (0, 1)].map(|(i, j)| all.at(j, i) - all.at(i, j)).into())
            }
            _ => all,
        })
    }

    /// The Laplace transform by its integral, and its inverse along Talbot's contour.
    pub(super) fn transform(&self, term: &Term, is_inverse: bool) -> Option<Complex64> {
        const NODES: i32 = 32;
        let (place, f) =
            (self.value(term.arg(2))?.re, |own| self.with(term.arg(1), own).value(term.arg(0)));
        if !is_inverse {
            return area(0.0.into(), 8.0.into(), 240, |t| Some(f(t)? * (-t * place).exp()))
                .filter(|_| place > 2.0);
        }
        let radius = 0.4 * f64::from(NODES) / Some(place).filter(|t| (0.3..3.0).contains(t))?;
        let node = |k: i32| {
            let angle = (f64::from(k) + 0.5) * PI / f64::from(NODES);
            let cot = angle.tan().recip();
            let (s, bend) =
                (radius * angle * Complex64::new(cot, 1.0), angle + (angle * cot - 1.0) * cot);
            let value = if s.re * place < -40.0 { 0.0.into() } else { f(s)? * (s * place).exp() };
            Some((value * Complex64::new(1.0, bend)).re)
        };
        Some((radius / f64::from(NODES) * (0..NODES).map(node).sum::<Option<f64>>()?).into())
    }

    fn density(&self, law: &Term, x: f64) -> Option<f64> {
        let [a, b] = [law.args().first()?, law.args().last()?]
            .map(|it| self.value(it).map(|value| value.re));
        Some(match Family::of(law)? {
            Family::Normal => Normal::new(a?, b?.sqrt()).ok()?.pdf(x),
            Family::Uniform => Uniform::new(a?, b?).ok()?.pdf(x),
            Family::Exponential => Exp::new(a?).ok()?.pdf(x),
            Family::Binomial => Binomial::new(b?, a? as u64).ok()?.pmf(x as u64),
            _ => return None,
        })
    }

    /// What is asked about one random variable, as a weighted sum over its values.
    pub(super) fn chance(&self, term: &Term) -> Option<Complex64> {
        let [body, statement] = term.args() else { return None };
        let (x, _, law) = statement.as_relation()?;
        let mean = |g: &dyn Fn(&Place) -> Option<Complex64>| {
            let weighed =
                |value: Complex64| Some(g(&self.with(x, value))? * self.density(law, value.re)?);
            match Family::of(law)? {
                Family::Binomial => (0..20).map(|k| weighed(f64::from(k).into())).sum(),
                Family::Uniform => {
                    area(self.value(law.arg(0))?, self.value(law.arg(1))?, 240, weighed)
                }
                _ => {
                    // Whole numbers, where events begin and end, lie between pieces.
                    let reach = (7.0 * self.value(law.arg(1))?.re.sqrt()).ceil();
                    let (mean, pieces) = (self.value(law.arg(0))?, 2 * reach as i32);
                    area(mean - reach, mean + reach, pieces * (1 + 200 / pieces), weighed)
                }
            }
        };
        let of = |event: &Term| mean(&|at| Some(f64::from(at.holds(event)).into()));
        match (Chance::of(term)?, body.op()) {
            (Chance::Probability, Op::Relation(signs)) if signs.contains(&'∣') => {
                let [event, given] = [0, 2].map(|at| {
                    Term::relation(body.arg(at).clone(), signs[at], body.arg(at + 1).clone())
                });
                Some(
                    of(&Term::new(Op::List, vec![event, given.clone()]))?
                        / of(&given).filter(|it| it.re > 0.0)?,
                )
            }
            (Chance::Probability, _) => of(body),
            (Chance::Expectation, _) => mean(&|at| at.value(body)),
            _ => Some(
                mean(&|at| Some(at.value(body)?.powi(2)))? - mean(&|at| at.value(body))?.powi(2),
            ),
        }
    }
}

fn summary(name: &str, mut data: Vec<f64>) -> f64 {
    data.sort_by(f64::total_cmp);
    let count = data.len() as f64;
    let mean = data.iter().sum::<f64>() / count;
    let squares: f64 = data.iter().map(|value| (value - mean).powi(2)).sum();
    match name {
        "mean" => mean,
        "median" => (data[(data.len() - 1) / 2] + data[data.len() / 2]) / 2.0,
        "Var" => squares / (count - 1.0),
        "pvariance" => squares / count,
        "pstdev" => (squares / count).sqrt(),
        "count" => count,
        _ => data[data.len() - 1],
    }
}
