//! The coordinates of a marked point: exact where the algebra finds or confirms them.

use std::f64::consts::PI;

use radicand_algebra::{Algebra, Definitions, Task};
use radicand_model::{Constant, Expr, Meaning, Sign, group};

use crate::Plot;
use crate::analysis::{Feature, FeatureKind};
use crate::compile::Lowering;
use crate::curve::Curve;
use crate::ticks::decimal;
use crate::view::{Interval, Place};

/// How far a mark may be from its exact place, as a share of the view. A flat turning point or a
/// double root is found to only a few digits.
const TOLERANCE: f64 = 1e-5;
const MAX_DENOMINATOR: u32 = 24;
/// An exact form with more parts than this says less than its digits.
const MAX_SIZE: u64 = 60;

/// `(x, y)`, then `≈` and its decimals unless they say the same, or else the decimals alone.
pub(crate) fn coordinates(plot: &Plot, feature: &Feature) -> Expr {
    let mut algebra = plot.names.algebra();
    algebra.options.complex_roots = false;
    let finder = Finder { plot, algebra };
    let exact = finder.exact(feature).filter(|point| finder.is_at(point, feature.place));
    let exact = exact.filter(|point| point.iter().all(|part| part.size() <= MAX_SIZE));
    let exact = exact.map(|point| Expr::from(Meaning::Enclosed('(', point.into(), ')')));
    let Place { x, y } = feature.place;
    let decimals = vec![digits(x, plot.view.x), digits(y, plot.view.y)];
    let decimals = Expr::from(Meaning::Enclosed('(', decimals, ')'));
    match exact {
        Some(exact) if exact.is_alike(&decimals) => exact,
        exact => group(&exact.into_iter().chain([Expr::symbol('≈'), decimals]).collect::<Vec<_>>()),
    }
}

/// Four decimals, or more where the view is narrow.
fn digits(value: f64, shown: Interval) -> Expr {
    let text = decimal(value, (shown.length() * 1e-4).min(1e-4));
    let symbols = |text: &str| text.chars().map(Expr::symbol).collect::<Vec<_>>();
    group(&match text.split_once('e') {
        Some((mantissa, exponent)) => {
            let power = Expr::superscript(group(&symbols(exponent)));
            [symbols(mantissa), symbols("⋅10"), vec![power]].concat()
        }
        None => symbols(&text),
    })
}

struct Finder<'a> {
    plot: &'a Plot,
    algebra: Algebra,
}

impl Finder<'_> {
    fn exact(&self, feature: &Feature) -> Option<[Expr; 2]> {
        let curve = |index: usize| self.plot.curves.get(index)?.as_ref().ok();
        let ([x, y], place, view) = (['x', 'y'].map(Expr::symbol), feature.place, self.plot.view);
        let (own, zero) = (curve(feature.curve)?, whole(0));
        let height = |graph: &Expr, at: Expr| Some([at.clone(), self.value(graph, &x, &at)?]);
        let root = |equation: &Expr| self.root(equation, &x, place.x, view.x);
        match (feature.kind, own) {
            (_, Curve::Point { coordinates, .. }) => {
                let value = |part| Some(self.algebra.run(Task::Simplify, part).ok()?.result);
                Some([value(&coordinates[0])?, value(&coordinates[1])?])
            }
            (FeatureKind::Intersection(other), _) => {
                let pairs = [(own, curve(other)?), (curve(other)?, own)];
                let (graph, other) = pairs.iter().find_map(|(a, b)| Some((self.graph(a)?, b)))?;
                height(&graph, root(&self.put(&self.equation(other)?, &y, &graph)?)?)
            }
            (FeatureKind::Root, Curve::Implicit { equation, .. }) => {
                Some([root(&self.put(equation, &y, &zero)?)?, zero])
            }
            (FeatureKind::Intercept, Curve::Implicit { equation, .. }) => {
                let on_axis = self.put(equation, &x, &zero)?;
                Some([zero, self.root(&on_axis, &y, place.y, view.y)?])
            }
            (FeatureKind::Root, _) => Some([root(&self.graph(own)?)?, zero]),
            (FeatureKind::Intercept, _) => height(&self.graph(own)?, zero),
            _ => {
                let graph = self.graph(own)?;
                height(&graph, self.turning_point(&graph, &root)?)
            }
        }
    }

    /// Where the slope is zero or, at a corner, where what stands between bars is.
    fn turning_point(&self, graph: &Expr, root: &dyn Fn(&Expr) -> Option<Expr>) -> Option<Expr> {
        let slope = self.about(&Expr::symbol('x')).run(Task::Differentiate, graph);
        let mut found = slope.ok().and_then(|slope| root(&slope.result));
        graph.any(|part| {
            if found.is_none()
                && let Meaning::Call(name, arguments) = part.meaning()
                && name == "abs"
            {
                found = arguments.first().and_then(root);
            }
            found.is_some()
        });
        found
    }

    /// The height of a graph, in terms of `x`.
    fn graph(&self, curve: &Curve) -> Option<Expr> {
        let Curve::Explicit { body, variable, .. } = curve else { return None };
        self.put(body, variable, &Expr::symbol('x'))
    }

    /// What is zero on the curve, in terms of `x` and `y`.
    fn equation(&self, curve: &Curve) -> Option<Expr> {
        if let Curve::Implicit { equation, .. } = curve {
            return Some(equation.clone());
        }
        let sides = vec![(Sign::Plus, self.graph(curve)?), (Sign::Minus, Expr::symbol('y'))];
        Some(Meaning::Sum(sides).into())
    }

    /// The zero of `expr` at `near`: a simple number that is confirmed, or else a solution.
    fn root(&self, expr: &Expr, unknown: &Expr, near: f64, shown: Interval) -> Option<Expr> {
        let is_near = |candidate: &Expr| self.is_near(candidate, near, shown);
        let is_root = |guess: &Expr| self.value(expr, unknown, guess) == Some(whole(0));
        let guessed = guesses(near, TOLERANCE * shown.length()).find(is_root);
        guessed.or_else(|| {
            let solved = self.about(unknown).run(Task::Solve, expr).ok();
            solved.filter(|solved| !solved.is_rounded)?.solutions?.into_iter().find(is_near)
        })
    }

    fn about(&self, variable: &Expr) -> Algebra {
        let mut algebra = self.algebra.clone();
        algebra.options.variable = Some(variable.clone());
        algebra
    }

    fn put(&self, expr: &Expr, name: &Expr, value: &Expr) -> Option<Expr> {
        let mut definitions = Definitions::default();
        definitions.define(name, value);
        self.algebra.substitute(expr, &definitions).ok()
    }

    fn value(&self, expr: &Expr, name: &Expr, at: &Expr) -> Option<Expr> {
        Some(self.algebra.run(Task::Simplify, &self.put(expr, name, at)?).ok()?.result)
    }

    fn is_near(&self, exact: &Expr, value: f64, shown: Interval) -> bool {
        let number = Lowering::new(&self.plot.names.registry, &[]).number(exact);
        number.is_ok_and(|number| (number - value).abs() <= TOLERANCE * shown.length())
    }

    fn is_at(&self, [x, y]: &[Expr; 2], place: Place) -> bool {
        self.is_near(x, place.x, self.plot.view.x) && self.is_near(y, place.y, self.plot.view.y)
    }
}

/// The simplest fraction, and the simplest multiple of π, within `tolerance` of `value`.
fn guesses(value: f64, tolerance: f64) -> impl Iterator<Item = Expr> {
    let pi = Expr::from(Meaning::Constant(Constant::Pi));
    [(1.0, None), (PI, Some(pi))].into_iter().filter_map(move |(unit, name)| {
        let (count, parts) = (1..=MAX_DENOMINATOR).find_map(|parts| {
            let step = unit / f64::from(parts);
            let count = (value.abs() / step).round();
            ((count * step - value.abs()).abs() <= tolerance).then_some((count as u64, parts))
        })?;
        let top = match name {
            Some(name) if count == 1 => name,
            Some(name) if count > 1 => Meaning::Product(vec![whole(count), name]).into(),
            _ => whole(count),
        };
        let size = if parts == 1 { top } else { Expr::fraction(top, whole(parts.into())) };
        let is_negative = value < 0.0 && count > 0;
        Some(if is_negative { Meaning::Sum(vec![(Sign::Minus, size)]).into() } else { size })
    })
}

fn whole(number: u64) -> Expr {
    Meaning::Number(number.to_string()).into()
}
