//! Formulas in the plainer forms that plots and engines understand.

use radicand_model::{Expr, Kind};
use statrs::function::{beta, gamma};

use super::solving::differential;
use crate::base::aside::evaluated;
use crate::base::numeric::{INCOMPLETE_BETA, INCOMPLETE_GAMMA};
use crate::base::term::{Family, HEAVISIDE, Op, Term, is_field_operator, is_operation};
use crate::base::work::Work;
use crate::{Algebra, Error};

/// A differential equation with its starting values, as a system of the first order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InitialValueProblem {
    /// The independent variable.
    pub variable: Expr,
    /// The unknown function and its lower derivatives, as names.
    pub states: Vec<Expr>,
    /// The derivative of each state, in terms of the variable and the states.
    pub slopes: Vec<Expr>,
    /// Where the states are given.
    pub start: Expr,
    /// The value of each state there.
    pub values: Vec<Expr>,
}

/// The floating-point value of a function that only the algebra's own formulas call: NaN outside
/// its domain, and none if there is no such function.
pub fn floating_value(name: &str, arguments: &[f64]) -> Option<f64> {
    Some(match (name, arguments) {
        (_, all) if all.iter().any(|argument| argument.is_nan()) => f64::NAN,
        (HEAVISIDE, [x]) => f64::from(*x >= 0.0),
        (INCOMPLETE_GAMMA, [_, 0.0]) => 0.0,
        (INCOMPLETE_GAMMA, [a, x]) => gamma::checked_gamma_lr(*a, *x).unwrap_or(f64::NAN),
        (INCOMPLETE_BETA, [a, b, x]) => beta::checked_beta_reg(*a, *b, *x).unwrap_or(f64::NAN),
        _ => return None,
    })
}

/// `term` with each operation that has a notation of its own as a call by name.
fn plainly(term: &Term, work: &Work) -> Term {
    let term = term.map_args(|arg| plainly(arg, work));
    let (name, args) = match (term.op(), term.args()) {
        (Op::Transform { inverse }, args) => {
            (if *inverse { "inverse_laplace" } else { "laplace" }, args.to_vec())
        }
        (Op::At { .. }, [body, x, value]) => {
            ("subst", vec![value.clone(), x.clone(), body.clone()])
        }
        (Op::Call(name), args)
            if is_field_operator(name)
                || matches!(
                    name.as_str(),
                    "dot" | "cross" | "adjoint" | "Gamma" | "Beta" | "Phi" | HEAVISIDE
                ) =>
        {
            (name.as_str(), args.to_vec())
        }
        _ => return term,
    };
    let arguments: Vec<_> = args.iter().map(|arg| work.write(arg)).collect();
    Term::function(name, args).written_as(Expr::new(Kind::Named(name.into()), arguments))
}

impl Algebra {
    /// `expr` with `u⋅v`, `∇f`, `𝓛{f}`, `Γ(x)` and their kin as calls: `dot(u, v)` and so on.
    pub fn with_plain_calls(&self, expr: &Expr) -> Result<Expr, Error> {
        self.changing(expr, |term, work| Some(plainly(term, work)))
    }

    /// The same once its operations are worked out, such as a density or a Taylor polynomial. The
    /// rest is not simplified.
    pub fn with_operations_done(&self, expr: &Expr) -> Result<Expr, Error> {
        self.changing(expr, |term, work| {
            let is_asked = |part: &Term| {
                is_operation(part) && !matches!(part.op(), Op::Power)
                    || matches!(part.op(), Op::Transform { .. })
            };
            let done = |part: &Term| super::operations::with_digits(&evaluated(part, work)?, work);
            Some(plainly(&term.replace(&|part| is_asked(part).then(|| done(part))?), work))
        })
    }

    fn changing(
        &self,
        expr: &Expr,
        change: impl Fn(&Term, &Work) -> Option<Term>,
    ) -> Result<Expr, Error> {
        self.working(|work| {
            let term = work.read(expr)?;
            let new = change(&term, work)?;
            if new.is_same(&term) { Some(expr.clone()) } else { work.write_within_limits(&new) }
        })
    }

    /// The density at `x` of the distribution in a statement such as `X ∼ 𝒩(0, 1)`. That of a
    /// discrete one is a bar of width one over each value.
    pub fn density(&self, statement: &Expr, x: &Expr) -> Option<Expr> {
        let density = self.working(|work| {
            let (statement, x) = (work.read(statement)?, work.read(x)?);
            let (_, '∼', law) = statement.as_relation()? else { return None };
            let place = if Family::of(law)?.is_discrete() {
                (x + Term::ratio(1, 2)).call("floor")
            } else {
                x
            };
            Some(work.write(&Term::function("pdf", vec![law.clone(), place])))
        });
        density.ok()
    }

    /// `expr` as an initial-value problem, if it is one such as `y″ = −sin y, y(0) = 1, y′(0) = 0`.
    pub fn initial_value_problem(&self, expr: &Expr) -> Option<InitialValueProblem> {
        let problem = self.working(|work| {
            let flow = differential::flow(&work.read(expr)?, work)?;
            let all = |terms: &[Term]| terms.iter().map(|term| work.write(term)).collect();
            Some(InitialValueProblem {
                variable: work.write(&flow.variable),
                states: all(&flow.states),
                slopes: all(&flow.slopes),
                start: work.write(&flow.start),
                values: all(&flow.values),
            })
        });
        problem.ok()
    }
}
