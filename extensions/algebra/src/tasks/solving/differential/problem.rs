//! Differential equations, brought from the ways they are written into one form.

use radicand_model::Connective;

use crate::base::distinct;
use crate::base::grid::reduced;
use crate::base::numeric::Flow;
use crate::base::poly::Atoms;
use crate::base::term::{Op, Term};
use crate::base::work::Work;

const MAX_ORDER: usize = 12;

/// An unknown function or one of its derivatives, at a place.
#[derive(Clone)]
pub(super) struct Sample {
    /// The number of the function.
    pub(super) function: usize,
    pub(super) order: usize,
    pub(super) place: Term,
}

pub(super) struct Problem {
    pub(super) x: Term,
    /// The unknown functions, as variables.
    pub(super) functions: Vec<Term>,
    /// What is zero. In it, the derivatives are variables with primes.
    pub(super) equations: Vec<Term>,
    pub(super) conditions: Vec<(Sample, Term)>,
    /// A value that is asked for, as it was written and as it is understood.
    pub(super) question: Option<(Term, Sample)>,
    /// Whether the functions were written with their argument.
    has_arguments: bool,
}

/// A name with the order of its primes or dots.
fn decorated(name: &Term) -> Option<(Term, usize)> {
    let (stem, primes) = name.primes()?;
    let (stem, dots) = stem.dots()?;
    Some((stem, primes + dots))
}

/// `part` as a function, how often it is differentiated, and by what or where if that is said.
fn as_derivative(part: &Term) -> Option<(Term, usize, Option<Term>)> {
    let (stem, order, argument) = match (part.op(), part.args()) {
        (Op::Variable(_), _) => decorated(part).map(|(stem, order)| (stem, order, None))?,
        (Op::Apply(name), [argument]) => decorated(&Term::variable(name))
            .map(|(stem, order)| (stem, order, Some(argument.clone())))?,
        (Op::Derivative { partial: false, .. }, [body, x, count]) => {
            let (stem, order, argument) = as_derivative(body).filter(|found| found.0 != *x)?;
            argument.is_none_or(|argument| argument == *x).then_some(())?;
            (stem, order + usize::try_from(count.as_small()?).ok()?, Some(x.clone()))
        }
        (Op::At { .. }, [body, _, place]) => {
            as_derivative(body).map(|it| (it.0, it.1, Some(place.clone())))?
        }
        _ => return None,
    };
    (order <= MAX_ORDER).then_some((stem, order, argument))
}

/// The functions that are differentiated in an equation, each with its variable if that is said.
fn differentiated(statement: &Term) -> Vec<(Term, Option<Term>)> {
    let is_equation = statement.as_relation().is_some_and(|(_, sign, _)| sign == '=');
    let parts = statement.parts(|_| is_equation);
    let derivatives = parts
        .iter()
        .filter_map(as_derivative)
        .filter(|(_, order, by)| *order > 0 && by.as_ref().is_none_or(Term::is_variable));
    derivatives.map(|(stem, _, by)| (stem, by)).collect()
}

fn statements(term: &Term) -> &[Term] {
    match term.op() {
        Op::List | Op::Enclosed(..) | Op::Logic(Connective::And) => term.args(),
        _ => std::slice::from_ref(term),
    }
}

/// Whether `term` starts with a differential equation, and is not to be solved for something else.
pub(crate) fn is_posed(term: &Term, work: &Work) -> bool {
    let found = statements(term).first().map(differentiated).unwrap_or_default();
    let is_function = |name: &Term| found.iter().any(|(stem, _)| stem == name);
    let is_defined =
        |stem: &Term| stem.source().is_some_and(|name| work.names().get(name).definition.is_some());
    !found.is_empty()
        && !found.iter().any(|(stem, _)| is_defined(stem))
        && work.named_variables().is_some_and(|named| named.first().is_none_or(is_function))
}

impl Problem {
    pub(super) fn read(term: &Term, work: &Work) -> Option<Problem> {
        let statements = statements(term);
        let found: Vec<_> = statements.iter().flat_map(differentiated).collect();
        let functions = distinct(found.iter().map(|(stem, _)| stem.clone()).collect());
        let [x, t] = ['x', 't'].map(Term::letter);
        let has_dots =
            term.variables().iter().any(|letter| letter.dots().is_some_and(|dots| dots.1 > 0));
        let is_timed = has_dots
            || functions.contains(&x)
            || term.depends_on(&t) && !term.depends_on(&x) && !functions.contains(&t);
        let said = work.named_variables()?.into_iter().find(|name| !functions.contains(name));
        let x =
            said.or_else(|| differentiated(&statements[0]).into_iter().find_map(|found| found.1));
        let x = x.unwrap_or(Term::letter(if is_timed { 't' } else { 'x' }));
        let has_arguments = statements[0].any(&|part| {
            matches!(part.op(), Op::Apply(_))
                && as_derivative(part).is_some_and(|found| functions.contains(&found.0))
        });
        let mut problem = Problem {
            x,
            functions,
            equations: Vec::new(),
            conditions: Vec::new(),
            question: None,
            has_arguments,
        };
        for statement in statements {
            match (statement.as_relation(), problem.sample(statement)) {
                (Some((left, '=', right)), _) => match problem.sample(left) {
                    Some(sample) => problem.conditions.push((sample, right.clone())),
                    None => problem.equations.push(problem.plain(&(left - right), work)?),
                },
                (None, Some(sample)) if problem.question.is_none() => {
                    problem.question = Some((statement.clone(), sample))
                }
                _ => {
                    return work.unsupported(
                        "after a differential equation, give values such as y(0) = 1",
                    );
                }
            }
        }
        let is_known = |value: &Term| {
            !problem.functions.iter().chain([&problem.x]).any(|it| value.depends_on(it))
        };
        match problem.equations.len() == problem.functions.len()
            && problem.conditions.iter().all(|it| is_known(&it.1))
        {
            true => Some(problem),
            false => work.unsupported("give one differential equation for each unknown function"),
        }
    }

    /// `y(0)`, `y′(a)` or `y(π/2)`, the last of which has been read as a product.
    fn sample(&self, term: &Term) -> Option<Sample> {
        let (stem, order, place) = match term.args_of(Op::Product) {
            Some([name, place]) if name.is_variable() && place.is_constant() => {
                decorated(name).map(|(stem, order)| (stem, order, Some(place.clone())))?
            }
            _ => as_derivative(term)?,
        };
        let place = place.filter(|place| !place.depends_on(&self.x))?;
        Some(Sample {
            function: self.functions.iter().position(|function| *function == stem)?,
            order,
            place,
        })
    }

    fn plain(&self, term: &Term, work: &Work) -> Option<Term> {
        // In `rP(1 − P/K)` the function is a factor.
        let as_product = |part: &Term| match (part.op(), part.args()) {
            (Op::Apply(name), [inner]) => {
                let function = Term::variable(name);
                (self.functions.contains(&function) && inner.depends_on(&function))
                    .then(|| function * inner)
            }
            _ => None,
        };
        let plain =
            term.replace(&as_product).replace(&|part| {
                let (stem, order, _) = as_derivative(part)
                    .filter(|found| found.2.as_ref().is_none_or(|by| *by == self.x))?;
                Some(self.derivative(
                    self.functions.iter().position(|function| *function == stem)?,
                    order,
                ))
            });
        let is_unclear = |part: &Term| match part.op() {
            Op::Apply(name) => decorated(&Term::variable(name))
                .is_some_and(|found| self.functions.contains(&found.0)),
            op => matches!(op, Op::Opaque(_)) || part.has_own_variable(),
        };
        match plain.any(&is_unclear) || !plain.is_scalar() {
            true => work.unsupported("no method is known for this differential equation"),
            false => Some(plain),
        }
    }

    /// The variable that stands for this derivative of the function with this number.
    pub(super) fn derivative(&self, function: usize, order: usize) -> Term {
        let own = &self.functions[function];
        own.with_primes(order)
            .filter(|_| order > 0)
            .map_or(own.clone(), |name| Term::variable(&name))
    }

    /// The function with this number and its derivatives, up to the highest that occurs.
    pub(super) fn derivatives(&self, function: usize) -> Vec<Term> {
        let mut all: Vec<_> =
            (0..=MAX_ORDER).map(|order| self.derivative(function, order)).collect();
        while all
            .pop_if(|last| !self.equations.iter().any(|equation| equation.depends_on(last)))
            .is_some()
        {}
        all
    }

    /// The statement that the function with this number is `value`.
    pub(super) fn solved(&self, function: usize, value: Term) -> Term {
        let own = &self.functions[function];
        let applied = own
            .with_primes(0)
            .filter(|_| self.has_arguments)
            .map(|name| Term::new(Op::Apply(name), vec![self.x.clone()]));
        Term::equation(applied.unwrap_or(own.clone()), value)
    }

    /// Each function and its lower derivatives, and the derivative of each of these in terms of them.
    pub(super) fn first_order_system(&self, work: &Work) -> Option<[Vec<Term>; 2]> {
        let all: Vec<_> =
            (0..self.functions.len()).map(|function| self.derivatives(function)).collect();
        let (mut states, mut slopes) = (Vec::new(), Vec::new());
        for derivatives in &all {
            let (highest, lower) = derivatives.split_last()?;
            let equation = self.equations.iter().find(|equation| equation.depends_on(highest))?;
            let [rest, factor] = &Atoms::coefficients(equation, highest, work)?[..] else {
                return None;
            };
            let slope = reduced(&(-rest / factor), work)?;
            (!all.iter().filter_map(|own| own.last()).any(|highest| slope.depends_on(highest)))
                .then_some(())?;
            states.extend_from_slice(lower);
            slopes.extend(lower.iter().skip(1).cloned().chain([slope]));
        }
        Some([states, slopes])
    }

    /// The problem as one of initial values, if it is one.
    pub(super) fn flow(&self, work: &Work) -> Option<Flow> {
        let [states, slopes] = self.first_order_system(work)?;
        let start = self.conditions.first()?.0.place.clone();
        let value = |state: &Term| {
            let is_it = |sample: &Sample| {
                self.derivative(sample.function, sample.order) == *state && sample.place == start
            };
            self.conditions.iter().find(|(sample, _)| is_it(sample)).map(|(_, value)| value.clone())
        };
        let values = states
            .iter()
            .map(value)
            .collect::<Option<Vec<_>>>()
            .filter(|all| all.len() == self.conditions.len())?;
        Some(Flow { variable: self.x.clone(), states, slopes, start, values })
    }
}
