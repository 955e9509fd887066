//! Ordinary differential equations.
//!
//! - Fit the constants (solve): `y'' + 4*y = 0, y(0) = 1, y'(0) = 0` → `y = cos(2*x)`
//! - Put in the place (solve): `y' = y, y(0) = 2, y(1)` → `y(1) = 2*e`
//! - Follow the solution numerically (solve): `y' = x - y^2, y(0) = 1, y(1)` → `y(1) ≈ 0.8333833915`

mod first_order;
mod linear;
mod problem;

pub(crate) use problem::is_posed;
use problem::{Problem, Sample};
use radicand_model::Expr;

use crate::base::aside::{Form, derivative, evaluated, in_form};
use crate::base::grid::reduced;
use crate::base::numeric::Flow;
use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rewriting::derivation::Derivation;
use crate::rewriting::rewrite::Rewrite;
use crate::rules::integral::is_continuous;
use crate::rules::linear::elimination::{Goal, eliminated, pivots};
use crate::rules::linear::subspace::augmented;

/// A problem on its way to a solution.
struct Solver<'a> {
    problem: &'a Problem,
    derivation: &'a mut Derivation,
    work: &'a Work<'a>,
}

/// The initial-value problem that `term` is.
pub(crate) fn flow(term: &Term, work: &Work) -> Option<Flow> {
    is_posed(term, work).then(|| Problem::read(term, work)?.flow(work))?
}

pub(super) fn solve(derivation: &mut Derivation, work: &Work) -> Option<()> {
    let problem = Problem::read(&derivation.term, work)?;
    let mut exact = derivation.clone();
    let found = work.caught(work.budget / 2, || {
        let mut solver = Solver { problem: &problem, derivation: &mut exact, work };
        let formulas = solver.first_order().or_else(|| solver.linear().map(Some))?;
        match &problem.question {
            Some((asked, sample)) => solver.answer(asked, sample, &formulas?),
            None => Some(()),
        }
    });
    let error = match found {
        Ok(()) => { *derivation = exact; return Some(()); }
        Err(error @ (crate::Error::Undefined(_) | crate::Error::Cancelled)) => error,
        Err(_) => match (problem.flow(work), &problem.question) {
            (Some(flow), Some((asked, sample))) => {
                let state = problem.derivative(sample.function, sample.order);
                let value = flow.state_at(flow.states.iter().position(|it| *it == state)?, &sample.place);
                if !value.is_constant() {
                    return work.unsupported("no formula is known, and numbers need a value for every letter");
                }
                let reason = "No formula is known, so go there from the start in small steps.";
                let step = Rewrite::new("Follow the solution numerically", reason, Term::equation(asked.clone(), value));
                derivation.take(step); return Some(());
            }
            (Some(_), None) => crate::Error::Unsupported(
                "no formula is known for the solution; plot it, or add a value to ask for, such as y(2)".into(),
            ),
            _ => crate::Error::Unsupported("no method is known for this differential equation".into()),
        },
    };
    work.fail(error)
}

impl Solver<'_> {
    /// `C`, or `C₁`, `C₂` and so on, unless the problem uses that letter.
    fn constants(&self, count: usize) -> Vec<Term> {
        let is_used = |letter: &char| {
            let shows =
                |name: &Term| self.work.write(name).any(|part| part.character() == Some(*letter));
            self.derivation.start.variables().iter().any(shows)
        };
        let stem = Expr::symbol("CKAcκ".chars().find(|letter| !is_used(letter)).unwrap_or('𝒞'));
        match count {
            1 => vec![Term::variable(&stem)],
            _ => (1..=count).map(|index| Term::indexed(&stem, index)).collect(),
        }
    }

    /// An antiderivative, if one is known.
    fn integrated(&self, f: &Term, x: &Term) -> Option<Term> {
        evaluated(&f.integral(x), self.work).filter(|found| !found.any(&Term::has_own_variable))
    }

    /// The statement that the functions are these.
    fn statement(&self, formulas: &[Term]) -> Term {
        let mut each: Vec<_> = formulas
            .iter()
            .enumerate()
            .map(|(number, it)| self.problem.solved(number, it.clone()))
            .collect();
        if each.len() == 1 { each.remove(0) } else { Term::new(Op::List, each) }
    }

    fn sampled(&self, formulas: &[Term], sample: &Sample) -> Option<Term> {
        let (x, work) = (&self.problem.x, self.work);
        let derived = (0..sample.order)
            .try_fold(formulas[sample.function].clone(), |f, _| derivative(&f, x, work))?;
        evaluated(&derived.at(x, &sample.place, work)?, work)
    }

    /// The formulas with those values for the `constants`, in which they are linear, that the
    /// conditions ask for.
    fn fitted(&mut self, formulas: Vec<Term>, constants: &[Term]) -> Option<Vec<Term>> {
        let (conditions, work) = (&self.problem.conditions, self.work);
        if conditions.is_empty() {
            return Some(formulas);
        }
        let excess =
            |(sample, value): &(Sample, Term)| Some(self.sampled(&formulas, sample)? - value);
        let system = augmented(
            &conditions.iter().map(excess).collect::<Option<Vec<_>>>()?,
            constants,
            work,
        )?;
        let system = eliminated(&system, Goal::Reduced, |_, _| {}, work)?;
        let (mut formulas, mut values) = (formulas, Vec::new());
        for (row, pivot) in system.rows.iter().zip(pivots(&system)) {
            let Some(constant) = constants.get(pivot) else {
                return work.undefined("no solution meets these conditions");
            };
            let others =
                row.iter().zip(constants).skip(pivot + 1).map(|(factor, other)| factor * other);
            let value = reduced(&(&row[constants.len()] - Term::sum(others)), work)?;
            formulas = formulas.iter().map(|formula| formula.with(constant, &value)).collect();
            values.push(Term::equation(constant.clone(), value));
        }
        let formulas =
            formulas.iter().map(|formula| self.neat(formula)).collect::<Option<Vec<_>>>()?;
        let step =
            Rewrite::new("Fit the constants", "The conditions give {}.", self.statement(&formulas));
        self.derivation.take(step.mentioning([&Term::new(Op::List, values)]));
        Some(formulas)
    }

    /// `formula` multiplied out, unless that is longer.
    fn neat(&self, formula: &Term) -> Option<Term> {
        let [plain, spread] =
            [Form::Evaluated, Form::Spread].map(|form| in_form(formula, form, self.work));
        let (plain, spread) = (plain?, evaluated(&spread?, self.work)?);
        Some(if spread.size() <= plain.size() + 2 { spread } else { plain })
    }

    /// A formula says nothing about the solution beyond a pole.
    fn answer(&mut self, asked: &Term, sample: &Sample, formulas: &[Term]) -> Option<()> {
        let Problem { x, conditions, .. } = self.problem;
        let reaches = |(known, _): &(Sample, Term)| {
            formulas.iter().all(|it| {
                it.variables().len() > 1
                    || is_continuous(it, x, &known.place, &sample.place, self.work)
            })
        };
        (!sample.place.is_constant() || conditions.iter().all(reaches)).then_some(())?;
        let value = Term::equation(asked.clone(), self.sampled(formulas, sample)?);
        self.derivation.take(Rewrite::new(
            "Put in the place",
            "That is the value that was asked for.",
            value,
        ));
        Some(())
    }
}
