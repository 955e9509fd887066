//! Integrals. A method is taken only once a search has shown that it leads to the end, and the
//! whole antiderivative has been checked by differentiating it.
//!
//! - Simplify the integrand (integrate): `x*x^2` → `x^4/4`
//! - Integrate term by term (integrate): `x^2 + 3` → `x^3/3 + 3*x`
//! - Take out the constant (integrate): `5*cos(x)` → `5*sin(x)`
//! - Multiply out the integrand (integrate): `(x + 1)/sqrt(x)` → `2*x^(3/2)/3 + 2*sqrt(x)`

mod definite;
mod gaussian;
mod parts;
mod piecewise;
mod quadratic;
mod rational;
mod substitution;
mod table;
mod trigonometric;

pub(crate) use definite::is_continuous;
pub(crate) use piecewise::pieces;
use rustc_hash::{FxHashMap, FxHashSet};

use super::derivative::split_constant;
use crate::base::aside::{Form, in_form, tidy};
use crate::base::numeric::sample_points;
use crate::base::numeric::{Point, TEST_BITS};
use crate::base::poly::Atoms;
use crate::base::term::{Factors, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};

/// How many methods may be stacked on one another.
const MAX_DEPTH: usize = 30;

pub(crate) static RULES: &[&Rule] = &[
    &Rule::explained(piecewise::split).method().with_infinity(),
    &Rule::explained(gaussian::gaussian).method().with_infinity(),
    &Rule::explained(indefinite).method().real_only(),
    &Rule::explained(substitution::back).method().real_only(),
    &Rule::explained(definite::begin).method().with_infinity(),
    &Rule::explained(definite::finish).method().with_infinity(),
    &Rule::explained(gaussian::from_zero_on).method().with_infinity(),
];

type Method = fn(&Problem) -> Option<Rewrite>;

/// Where one of these applies, no other method could do better.
const FINAL: [Method; 3] = [table::constant, tidied, constant_factor];

const METHODS: [Method; 22] = [
    linearity,
    table::look_up,
    quadratic::standard,
    |problem| multiplied_out(problem).filter(|_| problem.is_short_product()),
    |problem| rational::conjugate(problem, Term::is_constant),
    substitution::direct,
    substitution::shifted_power,
    rational::divide,
    rational::split,
    quadratic::reduce,
    trigonometric::powers,
    trigonometric::product_to_sum,
    trigonometric::common_angle,
    parts::cyclic,
    parts::by_parts,
    substitution::rationalizing,
    quadratic::shift,
    multiplied_out,
    quadratic::trigonometric,
    trigonometric::rational,
    trigonometric::lower_powers,
    |problem| rational::conjugate(problem, |_| true),
];

/// What the search has found out so far.
#[derive(Default)]
pub(crate) struct Plans {
    found: FxHashMap<Term, Rewrite>,
    failed: FxHashSet<Term>,
    /// The integrals being worked on, from the outermost in.
    open: Vec<Term>,
}

/// An integrand with its variable.
struct Problem<'a> {
    f: &'a Term,
    x: &'a Term,
    factors: Factors,
    work: &'a Work<'a>,
}

impl Problem<'_> {
    /// The slope of `term`, if it is linear.
    fn slope(&self, term: &Term) -> Option<Term> {
        let is_curved = |part: &Term| part.as_power().is_some() && part.depends_on(self.x);
        match &Atoms::coefficients(
            Some(term).filter(|term| !term.any(&is_curved))?,
            self.x,
            self.work,
        )?[..]
        {
            [_, slope] => Some(slope.clone()),
            _ => None,
        }
    }

    /// A letter that no enclosing substitution uses.
    fn fresh(&self, letters: &str) -> Term {
        let plans = self.work.memory::<Plans>();
        Term::fresh(letters, &plans.borrow().open.iter().collect::<Vec<_>>())
    }

    /// The step to an equal integrand.
    fn rewritten_as(&self, name: &str, reason: &str, integrand: &Term) -> Option<Rewrite> {
        let integrand = Some(tidy(integrand, self.work)?).filter(|new| new != self.f)?;
        Some(Rewrite::new(name, reason, integrand.integral(self.x)))
    }

    fn is_short_product(&self) -> bool {
        self.factors.powers.iter().all(|(base, exponent)| {
            base == self.x || base.is_sum() && matches!(exponent.as_small(), Some(1 | 2))
        })
    }
}

fn indefinite(term: &Term, work: &Work) -> Option<Rewrite> {
    let [f, x] = term.args_of(Op::Integral)? else { return None };
    let memory = work.memory::<Plans>();
    if let Some(known) = memory.borrow().found.get(term) {
        return Some(known.clone());
    }
    // An undefined integrand is an error, and not a method that failed.
    tidy(f, work)?;
    let rewrite = plan(term, work)?;
    if !antiderivative(f, x, work).is_some_and(|result| is_confirmed(&result, f, x, work)) {
        let mut plans = memory.borrow_mut();
        plans.found.remove(term);
        plans.failed.insert(term.clone());
        return None;
    }
    Some(rewrite)
}

/// The first step of a way that leads to the end.
fn plan(integral: &Term, work: &Work) -> Option<Rewrite> {
    let memory = work.memory::<Plans>();
    let plans = memory.borrow();
    if plans.found.contains_key(integral) || plans.failed.contains(integral) {
        return plans.found.get(integral).cloned();
    }
    let (f, x) = (integral.arg(0), integral.arg(1));
    let is_unknown = |part: &Term| {
        part.has_own_variable() && part.depends_on(x) || matches!(part.op(), Op::Derivative { .. })
    };
    if plans.open.len() >= MAX_DEPTH || plans.open.contains(integral) || f.any(&is_unknown) {
        return None;
    }
    drop(plans);
    memory.borrow_mut().open.push(integral.clone());
    let problem = Problem { f, x, factors: Factors::of(f).merged(), work };
    let is_complete = |rewrite: &Rewrite| {
        let integrals = rewrite.term.parts(|part| *part.op() == Op::Integral && !part.binds());
        integrals.iter().all(|integral| plan(integral, work).is_some())
    };
    let found = match FINAL.iter().find_map(|method| work.tentatively(|| method(&problem))) {
        Some(rewrite) => Some(rewrite).filter(is_complete),
        None => METHODS
            .iter()
            .find_map(|method| work.tentatively(|| method(&problem).filter(is_complete))),
    };
    let mut plans = memory.borrow_mut();
    plans.open.pop();
    match &found {
        Some(rewrite) => _ = plans.found.insert(integral.clone(), rewrite.clone()),
        None => _ = plans.failed.insert(integral.clone()),
    }
    found
}

/// The end of the planned way, without its steps.
fn antiderivative(f: &Term, x: &Term, work: &Work) -> Option<Term> {
    plan(&f.integral(x), work)?;
    tidy(&in_form(&f.integral(x), Form::Calculated, work)?, work)
}

/// Whether no sample refutes that `result` has the derivative `f`. Other letters are positive.
fn is_confirmed(result: &Term, f: &Term, x: &Term, work: &Work) -> bool {
    let Some(slope) = in_form(&result.derivative(x), Form::Calculated, work) else {
        return false;
    };
    let others = f.variables().into_iter().filter(|other| other != x).zip(3..);
    let point = others.fold(Point::new(TEST_BITS, work), |point, (other, n)| {
        point.with(&other, &crate::base::number::ratio(2 * n + 1, 3))
    });
    sample_points(1).step_by(2).all(|values| {
        let point = point.clone().with(x, &values[0]);
        point
            .value(f)
            .zip(point.value(&slope))
            .is_none_or(|(wanted, got)| !wanted.differs_from(&got))
    })
}

fn tidied(problem: &Problem) -> Option<Rewrite> {
    problem.rewritten_as("Simplify the integrand", "Use the laws of algebra first.", problem.f)
}

/// The integral of `f`, with any constant factor in front.
fn integral_of(f: &Term, x: &Term) -> Term {
    match split_constant(f, x) {
        Some((fixed, varying)) if fixed.has_minus() => -(fixed.opposite() * varying.integral(x)),
        Some((fixed, varying)) => fixed * varying.integral(x),
        None if f.has_minus() => -f.opposite().integral(x),
        None => f.integral(x),
    }
}

fn linearity(problem: &Problem) -> Option<Rewrite> {
    let integrals = problem.f.args_of(Op::Sum)?.iter().map(|term| integral_of(term, problem.x));
    let reason =
        "The integral of a sum is the sum of the integrals, and constant factors stay in front.";
    Some(Rewrite::new("Integrate term by term", reason, Term::sum(integrals)))
}

fn constant_factor(problem: &Problem) -> Option<Rewrite> {
    split_constant(problem.f, problem.x)?;
    Some(Rewrite::new(
        "Take out the constant",
        "A constant factor stays in front.",
        integral_of(problem.f, problem.x),
    ))
}

/// `f` as a sum, with what is not a power of a sum multiplied into each term.
fn spread(f: &Term, work: &Work) -> Option<Term> {
    let is_whole = |base: &Term, exponent: &Term| {
        base.is_sum() && exponent.as_small().is_some_and(|count| count > 0)
    };
    let (sums, rest) = Factors::of(f).split(is_whole);
    let terms = in_form(&sums.to_term(), Form::Spread, work)?;
    tidy(&Term::sum(terms.terms().iter().map(|term| term * rest.to_term())), work)
}

fn multiplied_out(problem: &Problem) -> Option<Rewrite> {
    let new = spread(problem.f, problem.work).filter(Term::is_sum)?;
    problem.rewritten_as(
        "Multiply out the integrand",
        "A sum can be integrated term by term.",
        &new,
    )
}
