//! What sort of curve a formula is, with its compiled parts.

use std::f64::consts::TAU;

use radicand_algebra::InitialValueProblem;
use radicand_model::{Expr, Kind, Meaning, Sign};

use crate::compile::{Lowering, PlotError, Program, Term};
use crate::data::Data;
use crate::names::Names;
use crate::view::{Interval, Place};

/// A closed curve with no range given is followed for at most this many turns.
const MAX_TURNS: u32 = 12;
const OPEN_TURNS: f64 = 3.0;
const OPEN_RANGE: Interval = Interval { start: -10.0, end: 10.0 };

/// The points `(x(t), y(t))`.
pub(crate) struct Track {
    pub x: Program,
    pub y: Program,
}

impl Track {
    fn new(x: &Term, y: &Term) -> Track {
        Track { x: Program::new(x), y: Program::new(y) }
    }

    pub fn at(&self, t: f64) -> Place {
        Place { x: self.x.at(t), y: self.y.at(t) }
    }

    pub fn map(&self, ts: &[f64]) -> Vec<Place> {
        self.x.map(ts).into_iter().zip(self.y.map(ts)).map(|(x, y)| Place { x, y }).collect()
    }

    /// One period from 0, if the track repeats after some whole turns.
    fn period(&self) -> Option<Interval> {
        let repeats = |period: &f64| {
            [0.3, 1.1, 2.3, 4.1].iter().all(|&t| {
                let (a, b) = (self.at(t), self.at(t + period));
                a.is_finite() == b.is_finite()
                    && (!a.is_finite() || a.distance(b) <= 1e-9 * (1.0 + a.x.hypot(a.y)))
            })
        };
        let period = (1..=MAX_TURNS).map(|turns| f64::from(turns) * TAU).find(repeats)?;
        Some(Interval::new(0.0, period))
    }
}

pub(crate) enum Curve {
    /// `y = f(x)`, with the notation of `f` and its variable.
    Explicit {
        track: Track,
        body: Expr,
        variable: Expr,
        is_trigonometric: bool,
        /// The range to show first, where the kind of formula tells it.
        focus: Option<Interval>,
    },
    /// A parametric or polar curve.
    Parametric {
        track: Track,
        range: Interval,
    },
    /// Where `field` is zero. `equation` is the difference of the two sides.
    Implicit {
        field: Program,
        equation: Expr,
    },
    /// Where `field` is negative, with each comparison and whether it is strict.
    Region {
        field: Program,
        bounds: Vec<(Program, bool)>,
    },
    Point {
        place: Place,
        coordinates: [Expr; 2],
    },
    Data(Data),
}

impl Curve {
    /// Reads a formula, which may end in conditions after a comma.
    pub fn new(formula: &Expr, names: &Names) -> Result<Curve, PlotError> {
        if let Some(problem) = names.algebra().initial_value_problem(formula) {
            return Reader { names, conditions: Vec::new() }.solution(&problem);
        }
        let (main, conditions) = parts(formula);
        let reader = Reader { names, conditions };
        if let Some(density) = names.algebra().density(&main, &Expr::symbol('x')) {
            let mut curve = reader.explicit(&density, Expr::symbol('x'))?;
            if let Curve::Explicit { track, focus, .. } = &mut curve {
                *focus = bulk(&track.y);
            }
            return Ok(curve);
        }
        if let Some((name, body)) = definition(&main) {
            return reader.equation(&name, &body);
        }
        match main.meaning() {
            Meaning::Enclosed('(', items, ')') if items.len() == 2 => reader.pair(&items),
            Meaning::Matrix(rows) if rows.len() == 2 && rows[0].len() == 1 => {
                reader.pair(&rows.concat())
            }
            Meaning::Relation(left, links) if links.iter().all(|link| link.0 == '=') => {
                reader.equation(&left, &links[links.len() - 1].1)
            }
            Meaning::Relation(..) | Meaning::Logic(..) => reader.region(formula),
            _ => reader.explicit(&main, Expr::symbol('x')),
        }
    }

    /// The graph of one function of `variable`, or the parametric curve of two.
    pub fn of_functions(
        functions: &[Expr],
        variable: &Expr,
        conditions: Vec<Expr>,
        names: &Names,
    ) -> Result<Curve, PlotError> {
        let reader = Reader { names, conditions };
        match functions {
            [body] => reader.explicit(body, variable.clone()),
            pair => reader.pair(pair),
        }
    }

    pub fn data(&self) -> Option<&Data> {
        match self {
            Curve::Data(data) => Some(data),
            _ => None,
        }
    }

    /// The parts that lead along the curve, and the range of their parameter when `xs` is shown.
    pub fn track(&self, xs: Interval) -> Option<(&Track, Interval)> {
        match self {
            Curve::Explicit { track, .. } => Some((track, xs)),
            Curve::Parametric { track, range } => Some((track, *range)),
            _ => None,
        }
    }
}

/// The range that holds nearly all the area under a density.
fn bulk(density: &Program) -> Option<Interval> {
    const STEPS: usize = 2400;
    (-1..=5).find_map(|power| {
        let range = Interval::around(0.0, 2.4 * 10_f64.powi(power));
        let (xs, width) = (range.grid(STEPS), range.length() / STEPS as f64);
        let add = |area: &mut f64, height: f64| {
            *area += if height.is_finite() { height * width } else { 0.0 };
            Some(*area)
        };
        let areas: Vec<_> = density.map(&xs).into_iter().scan(0.0, add).collect();
        let whole = areas[STEPS];
        let place = |share: f64| xs[areas.partition_point(|area| *area < share * whole)];
        (whole > 0.99).then(|| Interval::new(place(0.002), place(0.998)).scaled(1.3, 0.5))
    })
}

/// A formula's curve, and the conditions that follow it.
pub(crate) fn parts(formula: &Expr) -> (Expr, Vec<Expr>) {
    match formula.meaning() {
        Meaning::List(mut items) if !items.is_empty() => (items.remove(0), items),
        _ => (formula.clone(), Vec::new()),
    }
}

/// The two sides of `name := body`.
pub(crate) fn definition(formula: &Expr) -> Option<(Expr, Expr)> {
    match formula.meaning() {
        Meaning::Relation(name, links) if links.first()?.0 == '≔' => {
            Some((name, links[0].1.clone()))
        }
        _ => None,
    }
}

struct Reader<'a> {
    names: &'a Names,
    conditions: Vec<Expr>,
}

impl Reader<'_> {
    fn lowering(&self, variables: &[Expr]) -> Lowering<'_> {
        Lowering::new(&self.names.registry, variables)
    }

    fn term(&self, expr: &Expr, variables: &[Expr]) -> Result<Term, PlotError> {
        self.lowering(variables).term(&self.names.resolve(expr, variables)?)
    }

    /// Lowers `parts` as functions of `usual` or, if they do without it, of their one free name.
    fn of_one_variable(&self, parts: &[Expr], usual: Expr) -> Result<(Vec<Term>, Expr), PlotError> {
        let attempt = |variable: &Expr| {
            let variables = std::slice::from_ref(variable);
            let mut lowering = self.lowering(variables);
            let term = |part| lowering.term(&self.names.resolve(part, variables)?);
            (parts.iter().map(term).collect::<Result<Vec<_>, _>>(), lowering.undefined)
        };
        match attempt(&usual) {
            (Err(error), Some(free)) => attempt(&free).0.map(|terms| (terms, free)).or(Err(error)),
            (terms, _) => Ok((terms?, usual)),
        }
    }

    /// `term` where the conditions hold, and undefined elsewhere.
    fn restricted(&self, term: Term, variables: &[Expr]) -> Result<Term, PlotError> {
        self.conditions.iter().try_fold(term, |term, condition| {
            let condition =
                self.lowering(variables).condition(&self.names.resolve(condition, variables)?)?;
            Ok(condition.select(term, Term::constant(f64::NAN)))
        })
    }

    fn explicit(&self, body: &Expr, usual: Expr) -> Result<Curve, PlotError> {
        let (terms, variable) = self.of_one_variable(std::slice::from_ref(body), usual)?;
        let term = self.restricted(terms[0].clone(), std::slice::from_ref(&variable))?;
        Ok(Curve::Explicit {
            track: Track::new(&Term::input(0), &term),
            body: self.names.resolve(body, std::slice::from_ref(&variable))?,
            variable,
            is_trigonometric: term.is_trigonometric(),
            focus: None,
        })
    }

    fn solution(&self, problem: &InitialValueProblem) -> Result<Curve, PlotError> {
        let variables = [std::slice::from_ref(&problem.variable), &problem.states].concat();
        let slopes = problem.slopes.iter().map(|slope| self.term(slope, &variables));
        let number = |value| self.lowering(&[]).number(&self.names.resolve(value, &[])?);
        let values = problem.values.iter().map(number).collect::<Result<_, _>>()?;
        let start = number(&problem.start)?;
        let term = Term::solution(slopes.collect::<Result<_, _>>()?, start, values);
        Ok(Curve::Explicit {
            track: Track::new(&Term::input(0), &term),
            body: Meaning::Apply(problem.states[0].clone(), vec![problem.variable.clone()]).into(),
            variable: problem.variable.clone(),
            is_trigonometric: false,
            focus: Some(Interval::new(start - 2.0, start + 10.0)),
        })
    }

    fn equation(&self, left: &Expr, right: &Expr) -> Result<Curve, PlotError> {
        let plane = [Expr::symbol('x'), Expr::symbol('y')];
        let mentions = |name: &Expr| right.any(|part| part == name);
        let (name, parameter) = match left.meaning() {
            Meaning::Variable(name) => (Some(name), None),
            Meaning::Apply(name, arguments) => match &arguments[..] {
                [only] if matches!(only.meaning(), Meaning::Variable(_)) => {
                    (Some(name), Some(only.clone()))
                }
                _ => (None, None),
            },
            _ => (None, None),
        };
        let uses_y = self.term(right, &plane).is_ok_and(|term| term.uses(1));
        match name.filter(|name| *name != plane[0] && !uses_y && !mentions(name)) {
            Some(name) if name == Expr::symbol('r') && !mentions(&plane[0]) => {
                self.polar(right, parameter.unwrap_or(Expr::symbol('θ')))
            }
            Some(_) => self.explicit(right, parameter.unwrap_or(Expr::symbol('x'))),
            None => {
                let sides = vec![(Sign::Plus, left.clone()), (Sign::Minus, right.clone())];
                let equation = self.names.resolve(&Meaning::Sum(sides).into(), &plane)?;
                let field = self.lowering(&plane).term(&equation)?;
                Ok(Curve::Implicit {
                    field: Program::new(&self.restricted(field, &plane)?),
                    equation,
                })
            }
        }
    }

    fn polar(&self, radius: &Expr, usual: Expr) -> Result<Curve, PlotError> {
        let (terms, angle) = self.of_one_variable(std::slice::from_ref(radius), usual)?;
        let [x, y] = ["cos", "sin"].map(|name| terms[0].times(&Term::input(0).through(name)));
        self.parametric(x, y, &angle, Interval::new(0.0, OPEN_TURNS * TAU))
    }

    fn pair(&self, items: &[Expr]) -> Result<Curve, PlotError> {
        let (terms, parameter) = self.of_one_variable(items, Expr::symbol('t'))?;
        if let (Some(x), Some(y)) = (terms[0].value(), terms[1].value()) {
            let resolved = |item| self.names.resolve(item, &[]);
            let coordinates = [resolved(&items[0])?, resolved(&items[1])?];
            return Ok(Curve::Point { place: Place { x, y }, coordinates });
        }
        self.parametric(terms[0].clone(), terms[1].clone(), &parameter, OPEN_RANGE)
    }

    fn parametric(
        &self,
        x: Term,
        y: Term,
        parameter: &Expr,
        open: Interval,
    ) -> Result<Curve, PlotError> {
        if let Some(range) = self.range(parameter)? {
            return Ok(Curve::Parametric { track: Track::new(&x, &y), range });
        }
        let track = Track::new(&x, &self.restricted(y, std::slice::from_ref(parameter))?);
        Ok(Curve::Parametric { range: track.period().unwrap_or(open), track })
    }

    /// The range in a lone condition such as `0 ≤ t ≤ π` or `t ∈ [0, π]`.
    fn range(&self, parameter: &Expr) -> Result<Option<Interval>, PlotError> {
        let [condition] = &self.conditions[..] else { return Ok(None) };
        let Meaning::Relation(first, links) = condition.meaning() else { return Ok(None) };
        let ends = match &links[..] {
            [(_, middle), (_, last)] if middle.is_alike(parameter) => vec![first, last.clone()],
            [('∈', set)] if matches!(set.kind(), Kind::Brackets(_)) => match set.meaning() {
                Meaning::Enclosed(_, ends, _) if ends.len() == 2 => ends,
                _ => return Ok(None),
            },
            _ => return Ok(None),
        };
        let number = |end| self.lowering(&[]).number(&self.names.resolve(end, &[])?);
        let (a, b) = (number(&ends[0])?, number(&ends[1])?);
        Ok(Some(Interval::new(a.min(b), a.max(b))))
    }

    fn region(&self, formula: &Expr) -> Result<Curve, PlotError> {
        let plane = [Expr::symbol('x'), Expr::symbol('y')];
        let condition = self.lowering(&plane).condition(&self.names.resolve(formula, &plane)?)?;
        Ok(Curve::Region {
            field: Program::new(&condition.excess),
            bounds: condition
                .bounds
                .iter()
                .map(|(term, strict)| (Program::new(term), *strict))
                .collect(),
        })
    }
}
