//! The algebra's tasks, on expressions with quantities.

use radicand_algebra::{
    Algebra, Equality, Error, Interpreter, Outcome, Step, Task, free_variables,
};
use radicand_model::{Alphabet, Expr, Kind, Meaning, Span};

use super::amount::is_close;
use super::results::{Purpose, parts};
use super::shape::{Measure, Shape};
use super::{Calculation, is_constant, text};
use crate::notation::{Reading, read, write};
use crate::number::Numeral;
use crate::quantity::{
    Quantity, Uncertain, is_computed, is_measurement, is_quantity, map_measurements, map_units,
    quantities, with_values_inlined,
};
use crate::unit::{Axis, Compound, Unit, difference};

/// The tasks whose result has the dimension of what they are given.
const KEEPING_DIMENSION: &str = "evaluate approximate simplify expand factor collect together apart \
    cancel rationalize complete-square normalize collapse";

/// A number with more digits than this is rounded by Approximate.
const SHORT_NUMBER: usize = 6;

/// Gives the algebra its quantities.
pub(crate) struct Quantities;

impl Interpreter for Quantities {
    fn read(&self, expr: &Expr) -> Option<Expr> {
        read(expr, Reading::USUAL)
    }

    fn write(&self, expr: &Expr) -> Expr {
        write(expr)
    }

    fn owns(&self, name: &Expr, expr: &Expr) -> bool {
        let is_its = |part: &Expr| {
            is_quantity(part)
                && part.children().iter().skip(1).any(|unit| unit.children().get(0) == Some(name))
        };
        matches!(name.kind(), Kind::Font(Alphabet::Upright)) && expr.any(is_its)
    }

    fn run(
        &self,
        task: Task,
        expr: &Expr,
        records_steps: bool,
        algebra: &Algebra,
    ) -> Option<Result<Outcome, Error>> {
        let wanted = algebra.options.unit.as_ref();
        let read = match wanted {
            Some(_) => read(expr, Reading::EXPECTED).unwrap_or_else(|| expr.clone()),
            None => with_values_inlined(&read(expr, Reading::USUAL)?),
        };
        if wanted.is_none() && !has_measure(&read) {
            // Upright words that are no units are the algebra's names, as they would be without this crate.
            let written = expr.any(is_measurement).then(|| write(expr))?;
            return Some(if records_steps {
                algebra.steps(task, &written)
            } else {
                algebra.run(task, &written)
            });
        }
        let wanted = wanted.map(|unit| wanted_unit(unit, algebra)).transpose();
        let start = if expr.any(is_measurement) { write(expr) } else { expr.clone() };
        Some(wanted.and_then(|wanted| {
            Calculation::new(&read, wanted, algebra)?.outcome(task, start, records_steps)
        }))
    }

    fn value(&self, name: &Expr, expr: &Expr, algebra: &Algebra) -> Option<Result<Expr, Error>> {
        let mut read = with_values_inlined(&read(expr, Reading::USUAL)?);
        if leaves(&read).iter().all(|leaf| given(leaf).is_some()) {
            if matches!(name.token(0).and_then(Expr::character), Some('Δ' | '∆' | 'δ')) {
                read = map_units(&read, difference);
            }
            return Some(Ok(map_measurements(&read, &mut |token| {
                Quantity::of(&token).map_or(token, |it| it.token())
            })));
        }
        // A unit's size must be a plain number.
        let is_exact = !matches!(name.kind(), Kind::Font(Alphabet::Upright) | Kind::Text(_));
        let kept = |calculation: Calculation| {
            if !is_constant(&read) && !free_variables(&calculation.in_base_units()).is_empty() {
                return Ok(read.clone());
            }
            let (outcome, others) = calculation
                .trials(Task::Evaluate, false)
                .or_else(|_| calculation.trials(Task::Approximate, false))?;
            let forms: Vec<_> = [outcome].into_iter().chain(others).map(|it| it.result).collect();
            let kept = calculation.dressed(
                &forms,
                Some(&calculation.shape),
                Purpose::Keeping { is_exact },
            )?;
            // What rests on a guess is worked out again where it is used, so that the guess is shown.
            Ok(if is_constant(&forms[0]) && calculation.remarks.borrow().is_empty() {
                kept
            } else {
                read.clone()
            })
        };
        match Calculation::new(&read, None, algebra).and_then(kept) {
            Err(Error::Unsupported(_)) => Some(Ok(read)),
            value => Some(value),
        }
    }

    fn compare(&self, a: &Expr, b: &Expr, algebra: &Algebra) -> Option<Equality> {
        [a, b].into_iter().find_map(|side| read(side, Reading::USUAL).filter(has_measure))?;
        let sides =
            [a, b].map(|side| read(side, Reading::EXPECTED).unwrap_or_else(|| side.clone()));
        let equation = Meaning::Relation(sides[0].clone(), vec![('=', sides[1].clone())]).into();
        let equality = || {
            let [a, b] =
                &parts(&Calculation::new(&equation, None, algebra).ok()?.in_base_units())?[..]
            else {
                return None;
            };
            let mut equality = algebra.compare(a, b);
            if let Equality::No(example) = &mut equality {
                // A counterexample in base units would not be the user's numbers.
                let [left, right] = sides.each_ref().map(|side| {
                    let calculation = Calculation::new(side, None, algebra).ok()?;
                    let amount = calculation.value().ok()??;
                    Some((calculation.shown(&amount).ok()?, amount.value))
                });
                let (left, right) = left.zip(right).filter(|(a, b)| !is_close(&a.1, &b.1))?;
                (example.left, example.right) = (left.0, right.0);
            }
            Some(equality)
        };
        Some(equality().unwrap_or(Equality::Unknown))
    }
}

/// Whether `expr` has an uncertainty, or a unit that does more than count.
pub(crate) fn has_measure(expr: &Expr) -> bool {
    let measures = |unit: &Unit| {
        !unit.dimension.has(|axis| matches!(axis, Axis::Count(_))) || unit.definition.is_some()
    };
    quantities(expr).iter().any(|it| it.unit.is_one() || it.unit.has(measures))
        || expr.any(|part| Uncertain::of(part).is_some())
}

/// The unit of the quantity `unit`.
fn wanted_unit(unit: &Expr, algebra: &Algebra) -> Result<Compound, Error> {
    let found = read(unit, Reading::EXPECTED).and_then(|one| Some(Quantity::of(&one.bare())?.unit));
    found.ok_or_else(|| {
        Error::Undefined(format!("{} is not a unit", text(unit, algebra.registry())))
    })
}

/// The parts of `expr` that are results by themselves.
fn leaves(expr: &Expr) -> Vec<Expr> {
    parts(expr).map_or_else(|| vec![expr.clone()], |parts| parts.iter().flat_map(leaves).collect())
}

/// The digits of `expr`, if it is a number as someone gave it, with any unit and uncertainty.
fn given(expr: &Expr) -> Option<Numeral> {
    let token = expr.bare();
    match (Quantity::of(&token), Uncertain::of(&token), expr.meaning()) {
        _ if is_computed(&token) => None,
        (Some(quantity), ..) => given(&quantity.magnitude),
        (_, Some(uncertain), _) => given(&uncertain.value),
        (.., Meaning::Sum(terms)) if terms.len() == 1 => given(&terms[0].1),
        _ => Numeral::of(expr),
    }
}

impl Calculation<'_> {
    fn outcome(&self, task: Task, start: Expr, records_steps: bool) -> Result<Outcome, Error> {
        let keeps_dimension =
            KEEPING_DIMENSION.split_whitespace().any(|name| name == task.to_string());
        if !keeps_dimension && !matches!(task, Task::Differentiate | Task::Integrate | Task::Solve)
        {
            return Err(Error::Unsupported(format!("{task} works on plain numbers only")));
        }
        if task == Task::Solve
            && self.expr.any(|part| {
                part.character() == Some('′')
                    || matches!(part.kind(), Kind::Accent { mark: '\u{307}' | '\u{308}', .. })
            })
        {
            return Err(Error::Unsupported("with units, write a derivative as dy/dt".into()));
        }
        if task == Task::Differentiate
            && matches!(self.expr.meaning(), Meaning::Relation(_, sides) if sides.iter().all(|it| is_constant(&it.1)))
        {
            return Err(Error::Unsupported("select an expression with a variable".into()));
        }
        let trials = self.trials(task, records_steps);
        let lacks_formula = match &trials {
            Ok((outcome, _)) => outcome.is_partial,
            Err(error) => matches!(error, Error::Unsupported(_)),
        };
        let wants_digits = lacks_formula && matches!(task, Task::Evaluate | Task::Simplify);
        let digits =
            wants_digits.then(|| self.trials(Task::Approximate, records_steps).ok()).flatten();
        let (mut outcome, others) = digits.map_or(trials, Ok)?;
        if keeps_dimension && self.is_settled(task, &outcome.result) {
            return Ok(Outcome::new(start.clone(), start));
        }
        let shape = self.shape_after(task, &outcome.start);
        let show =
            |forms: &[Expr], shape: Option<&Shape>| self.dressed(forms, shape, Purpose::Showing);
        let alone = |form: &Expr, shape: Option<&Shape>| {
            show(&vec![form.clone(); 1 + self.sources.len()], shape)
        };
        let forms: Vec<_> =
            [&outcome].into_iter().chain(&others).map(|it| it.result.clone()).collect();
        let result = show(&forms, shape.as_ref())?;
        if let Some(solutions) = &outcome.solutions {
            let unknown = leaves(&outcome.result).into_iter().find(|leaf| !is_constant(leaf));
            let shape = Shape::from(Measure::of(
                unknown.map(|it| self.analysis.name(&it)).unwrap_or_default(),
            ));
            let solution = |(index, own): (usize, &Expr)| {
                let others = others
                    .iter()
                    .map(|it| it.solutions.as_ref().and_then(|all| all.get(index)).unwrap_or(own));
                show(&[own].into_iter().chain(others).cloned().collect::<Vec<_>>(), Some(&shape))
            };
            outcome.solutions =
                Some(solutions.iter().enumerate().map(solution).collect::<Result<_, _>>()?);
        }
        outcome.conditions =
            outcome.conditions.iter().map(|it| alone(it, None)).collect::<Result<_, _>>()?;
        let remarks = self.remarks.take();
        if records_steps {
            let steps = outcome.steps.iter().filter(|_| {
                !is_constant(&self.expr) && self.sources.is_empty() && self.scale().is_none()
            });
            let dressed = steps.filter_map(|step| {
                let (mut step, result) = (step.clone(), alone(&step.result, shape.as_ref()).ok()?);
                (step.changed, step.result, step.substeps, step.conditions) =
                    (Span::whole(&result), result, Vec::new(), Vec::new());
                Some(step)
            });
            outcome.steps = dressed.collect();
            outcome.steps.dedup_by(|a, b| a.result == b.result);
            if outcome.steps.last().is_none_or(|step| step.result != result) {
                outcome.steps.push(Step::new(
                    "Calculate",
                    "Work with the numbers in base units.",
                    result.clone(),
                ));
            }
        }
        outcome.start = match outcome.start.meaning() {
            Meaning::Derivative { variable, order, partial, .. } if task == Task::Differentiate => {
                Meaning::Derivative { body: start, variable, order, partial }.into()
            }
            Meaning::Integral { variable, bounds: None, .. }
                if task == Task::Integrate && !self.is_integral() =>
            {
                Meaning::Integral { body: start, variable, bounds: None }.into()
            }
            _ => start,
        };
        outcome.remarks.extend(remarks);
        (outcome.result, outcome.is_rounded) = (result, self.has_rounded.get());
        Ok(outcome)
    }

    fn is_integral(&self) -> bool {
        matches!(self.expr.meaning(), Meaning::Integral { .. })
    }

    /// The shape of the result of `task`, which began with `start`. None if its variables tell that.
    fn shape_after(&self, task: Task, start: &Expr) -> Option<Shape> {
        let start = parts(start)
            .filter(|_| matches!(self.shape, Shape::Items(_)))
            .map_or(start.clone(), |it| it[0].clone());
        let (variable, exponent) = match (task, start.meaning()) {
            (Task::Differentiate, Meaning::Derivative { variable, .. }) => (variable, -1.0),
            (Task::Integrate, Meaning::Integral { variable, .. }) if !self.is_integral() => {
                (variable, 1.0)
            }
            (Task::Differentiate | Task::Solve, _) => return None,
            _ => return Some(self.shape.clone()),
        };
        let variable = Measure::of(self.analysis.name(&variable));
        Some(self.shape.map(|entry| entry.times(&variable, exponent)))
    }

    /// Whether there is nothing to do, so that every number keeps the digits that it was given.
    fn is_settled(&self, task: Task, result: &Expr) -> bool {
        let (numbers, others): (Vec<_>, Vec<_>) =
            leaves(&self.expr).into_iter().partition(is_constant);
        let options = &self.analysis.algebra.options;
        options.figures.is_none()
            && options.unit.is_none()
            && numbers.iter().all(|it| {
                given(it)
                    .is_some_and(|it| task != Task::Approximate || it.digits.len() <= SHORT_NUMBER)
            })
            && (others.is_empty() || result.is_alike(&self.in_base_units()))
    }
}
