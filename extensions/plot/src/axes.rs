//! What the axes measure: the columns of a table, and formulas with units.

use radicand_model::{Expr, Kind, Length, Meaning, Unit, group};
use radicand_units::{Scale, has_quantity, on_scales};

use crate::compile::PlotError;
use crate::curve::{Curve, parts};
use crate::data::{Data, Fit};
use crate::names::Names;
use crate::view::Place;

/// The most points of one column.
const MAX_POINTS: usize = 10_000;

/// The horizontal and the vertical axis. Each takes its unit from the first curve that has one.
#[derive(Default)]
pub(crate) struct Axes {
    scales: [Scale; 2],
    /// What the curves call the quantity on each.
    names: [Vec<Expr>; 2],
}

fn failure(error: impl ToString) -> PlotError {
    PlotError::new(error.to_string())
}

fn pair(formula: &Expr) -> Option<[Expr; 2]> {
    match formula.meaning() {
        Meaning::Enclosed('(', items, ')') => items.try_into().ok(),
        _ => None,
    }
}

impl Axes {
    /// The curve of each formula. Data come first, since a model is drawn against their column.
    pub fn curves(&mut self, formulas: &[Expr], names: &Names) -> Vec<Result<Curve, PlotError>> {
        let data: Vec<_> = formulas.iter().map(|formula| self.data(formula, names)).collect();
        let curve = |(data, formula): (Option<_>, &Expr)| {
            data.or_else(|| self.measured(formula, names))
                .unwrap_or_else(|| Curve::new(formula, names))
        };
        data.into_iter().zip(formulas).map(curve).collect()
    }

    fn name(&mut self, axis: usize, name: &Expr) {
        if !self.names[axis].iter().any(|known| known.is_alike(name)) {
            self.names[axis].push(name.clone());
        }
    }

    /// The points of `(x, y)`, if both are columns or are computed from columns.
    fn data(&mut self, formula: &Expr, names: &Names) -> Option<Result<Curve, PlotError>> {
        let items = pair(formula)?;
        let columns = [names.rows(&items[0])?, names.rows(&items[1])?];
        let (algebra, mut places) = (names.algebra(), [Vec::new(), Vec::new()]);
        let curve = || {
            for (axis, column) in columns.into_iter().enumerate() {
                let place =
                    |value: &Expr| self.scales[axis].place(value, &algebra).map_err(failure);
                places[axis] =
                    column?.iter().take(MAX_POINTS + 1).map(place).collect::<Result<_, _>>()?;
                self.name(axis, &items[axis]);
            }
            let [xs, ys] = places;
            let point = |(x, y): (&(f64, f64), &(f64, f64))| {
                (Place { x: x.0, y: y.0 }, Place { x: x.1, y: y.1 })
            };
            match xs.len() {
                count if count > MAX_POINTS => {
                    Err(failure(format!("a column has at most {MAX_POINTS} points")))
                }
                count if count != ys.len() => {
                    Err(failure(format!("the columns have {count} and {} rows", ys.len())))
                }
                _ => Ok(Curve::Data(Data::new(xs.iter().zip(&ys).map(point).collect()))),
            }
        };
        Some({ curve }())
    }

    /// The curve of a formula that has units, or that is a function of the data's first column.
    fn measured(&mut self, formula: &Expr, names: &Names) -> Option<Result<Curve, PlotError>> {
        let (main, conditions) =
            parts(&names.algebra().interpreted(formula).unwrap_or_else(|| formula.clone()));
        let (head, bodies) = match (pair(&main), main.meaning()) {
            (Some(items), _) => (None, items.to_vec()),
            (_, Meaning::Relation(head, links)) => (Some(head), vec![links.last()?.1.clone()]),
            _ => (None, vec![main.clone()]),
        };
        let argument = |call: &Expr| match names.reading().names.meaning(call) {
            Meaning::Apply(_, arguments) => arguments
                .into_iter()
                .next()
                .filter(|it| matches!(it.meaning(), Meaning::Variable(_))),
            _ => None,
        };
        let own = names.reading().variables_in(&Meaning::List(bodies.clone()).into());
        let column = self.names[0].iter().find(|name| own.contains(name)).cloned();
        let named = argument(head.as_ref().unwrap_or(&main)).or(column.clone());
        let named =
            named.or_else(|| own.iter().find(|name| name.character() == Some('x')).cloned());
        let resolve = |part: &Expr| names.resolve(part, named.as_slice()).ok();
        let resolved: Vec<_> =
            bodies.iter().chain(&conditions).map(resolve).collect::<Option<_>>()?;
        if column.is_none() && !resolved.iter().any(has_quantity) {
            return None;
        }
        let (functions, conditions) = resolved.split_at(bodies.len());
        let free = || {
            names
                .algebra()
                .variables_in(&Meaning::List(functions.to_vec()).into())
                .into_iter()
                .next()
        };
        let variable = named.or_else(free).unwrap_or(Expr::symbol('x'));
        let is_graph = |head: &Expr| {
            matches!(head.meaning(), Meaning::Variable(_) | Meaning::Apply(..))
                && matches!(main.meaning(), Meaning::Relation(_, links) if matches!(links[0].0, '=' | '≔'))
        };
        if head.as_ref().is_some_and(|head| !is_graph(head)) {
            return Some(Err(failure(
                "with units, only graphs, points and parametric curves are plotted",
            )));
        }
        let title = head.or_else(|| argument(&main).map(|_| main.clone()));
        Some(self.on_scales(&variable, functions, conditions, names).inspect(|_| {
            if functions.len() == 1 {
                self.name(0, &variable);
                title.iter().for_each(|title| self.name(1, title));
            }
        }))
    }

    fn on_scales(
        &mut self,
        variable: &Expr,
        functions: &[Expr],
        conditions: &[Expr],
        names: &Names,
    ) -> Result<Curve, PlotError> {
        let ([across, up], mut hidden) = (&mut self.scales, Scale::default());
        let (along, scaled) = match functions {
            [x, y] => (&mut hidden, vec![(x, across), (y, up)]),
            _ => (across, vec![(&functions[0], up)]),
        };
        let mut plain =
            on_scales(variable, along, scaled, conditions, &names.algebra()).map_err(failure)?;
        let conditions = plain.split_off(functions.len());
        Curve::of_functions(&plain, variable, conditions, &Names::none(&names.registry))
    }

    /// The label of an axis, such as `t (s)`.
    pub fn label(&self, axis: usize) -> Option<Expr> {
        let names = Some(&self.names[axis]).filter(|names| !names.is_empty());
        let names = names.map(|names| Expr::from(Meaning::List(names.clone())));
        match (names, self.scales[axis].unit()) {
            (Some(names), Some(unit)) => Some(group(&[names, space(0.3), unit.bracketed()])),
            (names, unit) => names.or(unit),
        }
    }

    /// The numbers of a fitted line, for the legend.
    pub fn caption(&self, fit: &Fit) -> Expr {
        let [across, up] = &self.scales;
        let r_squared = Meaning::Power(Expr::symbol('R'), Expr::symbol('2')).into();
        group(&[
            Expr::text("slope "),
            up.per(across).notation(fit.slope.0, fit.slope.1),
            Expr::text(", intercept "),
            up.notation(fit.intercept.0, fit.intercept.1),
            Expr::text(", "),
            r_squared,
            Expr::symbol('='),
            Meaning::Number(format!("{:.4}", fit.r_squared.max(0.0))).into(),
        ])
    }
}

fn space(em: f32) -> Expr {
    Expr::leaf(Kind::Space(Length::new(em, Unit::Em)))
}
