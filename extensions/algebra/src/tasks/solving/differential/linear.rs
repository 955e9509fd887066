//! Linear equations and systems with constant coefficients.
//!
//! - Write the characteristic equation (solve): `y'' - 3*y' + 2*y = 0` → `y = C_1*e^(2*x) + C_2*e^x`
//! - Write the general solution (solve): `y'' + 2*y' + y = 0` → `y = C_1*e^(-x) + C_2*x*e^(-x)`
//! - Add a particular solution (solve): `y'' + y = x` → `y = C_1*cos(x) + C_2*sin(x) + x`
//! - Use the matrix exponential (solve): `x' = y, y' = -x, x(0) = 0, y(0) = 1` → `x = sin(t), y = cos(t)`

use super::Solver;
use crate::base::aside::{Form, derivative, evaluated, in_form, simplified};
use crate::base::grid::{Grid, reduced};
use crate::base::numeric::{Point, TEST_BITS};
use crate::base::term::{Factors, Term};
use crate::rewriting::rewrite::Rewrite;
use crate::rules::laplace::{Swing, inverse_transform, transform};
use crate::rules::linear::subspace::augmented;
use crate::rules::zeros::{irreducible_factors, polynomial, roots_of_factor};

impl Solver<'_> {
    pub(super) fn linear(&mut self) -> Option<Vec<Term>> {
        let (problem, work) = (self.problem, self.work);
        let [equation] = &problem.equations[..] else { return self.system() };
        let mut coefficients =
            augmented(std::slice::from_ref(equation), &problem.derivatives(0), work)?.entries();
        let source = coefficients.pop()?;
        (!coefficients.iter().any(|it| it.depends_on(&problem.x))).then_some(())?;
        let r = Term::fresh("rλm", &[equation, &problem.x]);
        let characteristic = polynomial(&coefficients, &r);
        let basis = self.basis(&characteristic, &r)?;
        let particular = match source.is_zero() {
            true => source.clone(),
            false => work
                .tentatively(|| self.by_transform(&source, &characteristic, &r, &basis))
                .or_else(|| self.by_variation(&(&source / coefficients.last()?), &basis))?,
        };
        let reason =
            "An exponential solves the equation without its right side if its rate is a root.";
        let step = Term::equation(characteristic, Term::int(0));
        self.derivation.take(Rewrite::new("Write the characteristic equation", reason, step));
        let constants = self.constants(basis.len());
        let free =
            Term::sum(constants.iter().zip(&basis).map(|(constant, solution)| constant * solution));
        let general = &free + &particular;
        let solved = problem.solved(0, general.clone());
        self.derivation.take(match source.is_zero() {
            true => {
                Rewrite::new("Write the general solution", "Each root gives one solution.", solved)
            }
            false => Rewrite::new(
                "Add a particular solution",
                "The roots give {}, and {} gives the right side.",
                solved,
            )
            .mentioning([&free, &particular]),
        });
        self.fitted(vec![general], &constants)
    }

    /// The real solutions that the roots of the characteristic polynomial give.
    fn basis(&self, characteristic: &Term, r: &Term) -> Option<Vec<Term>> {
        let (x, work) = (&self.problem.x, self.work);
        let waves = |growth: &Term, rate: &Term| {
            ["cos", "sin"].map(|name| (growth * x).exp() * (rate * x).call(name))
        };
        let mut basis = Vec::new();
        for (factor, multiplicity) in irreducible_factors(characteristic, r, work)? {
            let is_real = factor.iter().all(|coefficient| coefficient.conjugated() == *coefficient);
            let swing = <&[Term; 3]>::try_from(&factor[..])
                .ok()
                .filter(|_| is_real)
                .and_then(|it| Swing::of(it, work));
            let mut solutions = Vec::new();
            match swing {
                Some(swing) if swing.rate.is_zero() => {
                    solutions.extend([0, 1].map(|n| x.powi(n) * (&swing.growth * x).exp()))
                }
                Some(swing) if swing.oscillates => {
                    solutions.extend(waves(&swing.growth, &swing.rate))
                }
                _ => {
                    for root in roots_of_factor(&factor, work)? {
                        let side = (root.needs_rounding() && is_real)
                            .then(|| Point::new(TEST_BITS, work).value(&root)?.im.sign());
                        match side.unwrap_or(Some(std::cmp::Ordering::Equal))? {
                            std::cmp::Ordering::Less => {}
                            std::cmp::Ordering::Equal => solutions.push((root * x).exp()),
                            std::cmp::Ordering::Greater => {
                                solutions.extend(waves(&root.call("Re"), &root.call("Im")))
                            }
                        }
                    }
                }
            }
            for power in 0..i64::from(multiplicity) {
                for solution in &solutions {
                    basis.push(evaluated(&(x.powi(power) * solution), work)?);
                }
            }
        }
        (crate::base::distinct(basis.clone()).len() == basis.len()).then_some(basis)
    }

    /// The solution that starts at rest, less what the general solution has already.
    fn by_transform(
        &self,
        source: &Term,
        characteristic: &Term,
        s: &Term,
        basis: &[Term],
    ) -> Option<Term> {
        let (x, work) = (&self.problem.x, self.work);
        // The transform knows nothing of negative places, where a formula in pieces differs.
        let is_smooth = |part: &Term| {
            !matches!(part.as_call(), Some(("abs" | "sign", _)))
                && *part.op() != crate::base::term::Op::Cases
        };
        (!source.any(&|part| !is_smooth(part))).then_some(())?;
        let whole =
            inverse_transform(&(transform(source, x, s, work)? / characteristic), s, x, work)?;
        let is_new = |term: &&Term| {
            let (own, _) = Factors::of(term)
                .split(|base, exponent| base.depends_on(x) || exponent.depends_on(x));
            evaluated(&own.to_term(), work).is_none_or(|own| !basis.contains(&own))
        };
        evaluated(
            &Term::sum(in_form(&whole, Form::Spread, work)?.terms().iter().filter(is_new).cloned()),
            work,
        )
    }

    /// Variation of parameters, for the second order.
    fn by_variation(&self, source: &Term, basis: &[Term]) -> Option<Term> {
        let ([u, v], x, work) = (basis, &self.problem.x, self.work) else { return None };
        let wronskian =
            simplified(&(u * derivative(v, x, work)? - v * derivative(u, x, work)?), work)?;
        let weight =
            |other: &Term| self.integrated(&simplified(&(other * source / &wronskian), work)?, x);
        simplified(&(v * weight(u)? - u * weight(v)?), work)
    }

    /// A homogeneous system, as one of the first order.
    fn system(&mut self) -> Option<Vec<Term>> {
        let (problem, work) = (self.problem, self.work);
        let [states, slopes] = problem.first_order_system(work)?;
        let mut columns = augmented(&slopes, &states, work)?.columns();
        columns.pop().filter(|sources| sources.iter().all(Term::is_zero))?;
        let matrix = Grid::identity(1).with_columns(columns);
        (!matrix.to_term().depends_on(&problem.x)).then_some(())?;
        let exponent = matrix.try_map(|entry| reduced(&(entry * &problem.x), work))?.to_term();
        let (flow, constants) =
            (Grid::of_matrix(&evaluated(&exponent.exp(), work)?)?, self.constants(states.len()));
        let formula = |function: &Term| {
            let row = &flow.rows[states.iter().position(|state| state == function)?];
            evaluated(
                &Term::sum(constants.iter().zip(row).map(|(constant, entry)| constant * entry)),
                work,
            )
        };
        let formulas = problem.functions.iter().map(formula).collect::<Option<Vec<_>>>()?;
        let reason = "The solutions are {} times a constant vector.";
        let step = Rewrite::new("Use the matrix exponential", reason, self.statement(&formulas));
        self.derivation.take(step.mentioning([&exponent.exp()]));
        self.fitted(formulas, &constants)
    }
}
