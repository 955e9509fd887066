//! Whether two expressions are equal. "Yes" is proven by rewriting, and "no" by an example whose
//! error is bounded.

use radicand_model::Expr;

use crate::base::numeric::{self, Point, TEST_BITS, sample_points};
use crate::base::order;
use crate::base::poly::Atoms;
use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rules::{identity, logarithm};
use crate::tasks::strategy;

/// What one way of proving may cost.
const PROOF_ALLOWANCE: u64 = 400_000;

/// The answer to whether two expressions are equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Equality {
    /// They have the same value wherever both have one.
    Yes,
    /// They certainly differ.
    No(Counterexample),
    /// Neither could be shown.
    Unknown,
}

/// A place where two expressions have different values.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// Each variable with its value.
    pub at: Vec<(Expr, Expr)>,
    /// The value of the first expression there.
    pub left: Expr,
    /// The value of the second.
    pub right: Expr,
}

pub(crate) fn compare(a: &Expr, b: &Expr, work: &Work) -> Option<Equality> {
    let names = work.names().within(a).within(b);
    let (a, b) = (work.read_in(names.clone(), a)?, work.read_in(names, b)?);
    // An antiderivative is fixed only up to a constant, and in a written derivative any letter
    // may be a function.
    let is_open = |part: &Term| match part.op() {
        Op::Integral => !part.binds(),
        Op::Derivative { .. } => part.variables().len() > 1,
        _ => false,
    };
    let may_refute = !a.any(&is_open) && !b.any(&is_open);
    let done = |side: &Term| {
        work.attempt(PROOF_ALLOWANCE, || crate::base::aside::with_calculus_done(side, work))
    };
    let (a, b) = (done(&a)?, done(&b)?);
    let pairs: Vec<_> = match (a.op(), b.op()) {
        (Op::Matrix(_), _) if a.op() == b.op() && a.args().len() == b.args().len() => {
            a.args().iter().zip(b.args()).collect()
        }
        _ => vec![(&a, &b)],
    };
    let refuted = pairs.iter().filter(|_| may_refute).find_map(|(a, b)| counterexample(a, b, work));
    Some(match refuted {
        Some(example) => Equality::No(example),
        None if pairs.iter().all(|(a, b)| are_equal(a, b, work)) => Equality::Yes,
        None => Equality::Unknown,
    })
}

fn are_equal(a: &Term, b: &Term, work: &Work) -> bool {
    let is_statement = |term: &Term| matches!(term.op(), Op::Relation(_) | Op::Logic(_) | Op::List);
    a == b || !is_statement(a) && !is_statement(b) && prove_zero(&(a - b), work)
}

fn counterexample(a: &Term, b: &Term, work: &Work) -> Option<Counterexample> {
    let is_unknown = |part: &Term| matches!(part.op(), Op::Opaque(_) | Op::Apply(_));
    if !a.is_scalar() || !b.is_scalar() || a.any(&is_unknown) || b.any(&is_unknown) {
        return None;
    }
    let variables = Term::new(Op::List, vec![a.clone(), b.clone()]).variables();
    sample_points(variables.len()).find_map(|values| {
        let values: Vec<_> =
            variables.iter().cloned().zip(values.into_iter().map(Term::number)).collect();
        let is_within = |side: &Term| crate::base::statement::holds_limits(side, &values, work);
        let value = |side: &Term| {
            let exact = crate::base::aside::evaluated(
                &crate::base::substitution::put(side, &values, work)?,
                work,
            )?;
            Some((Point::new(TEST_BITS, work).value(&exact)?, exact))
        };
        let ((x, left), (y, right)) =
            work.attempt(PROOF_ALLOWANCE / 10, || value(a).zip(value(b)))?;
        let shown = |exact: Term| {
            let rounded = (exact.size() > 6)
                .then(|| work.tentatively(|| numeric::approximate(&exact, 10, work)));
            work.write(&rounded.flatten().unwrap_or(exact))
        };
        (x.differs_from(&y) && is_within(a) && is_within(b)).then(|| Counterexample {
            at: values.iter().map(|(name, value)| (work.write(name), work.write(value))).collect(),
            left: shown(left),
            right: shown(right),
        })
    })
}

/// Whether `term` is proven to be zero wherever it has a value.
pub(super) fn prove_zero(term: &Term, work: &Work) -> bool {
    if term.is_number() {
        return term.is_zero();
    }
    [false, true].into_iter().any(|roots_as_powers| {
        let tiers = strategy::proving(roots_as_powers);
        let proof = || {
            let simple = strategy::rewritten(term, &tiers, work)?;
            if simple.is_number() || !simple.is_scalar() {
                return Some(simple.is_zero());
            }
            let basic = strategy::rewritten(&in_basic_functions(&simple, work), &tiers, work)?;
            let mut atoms = Atoms::default();
            let numerator = atoms.ratio(&identity::in_sines(&basic), work)?.above;
            let reduced = identity::reduced(&numerator, &mut atoms, "sin", work)?;
            Some(strategy::rewritten(&atoms.term(&reduced), &tiers, work)?.is_zero())
        };
        work.attempt(PROOF_ALLOWANCE, proof) == Some(true)
    })
}

/// The same with fewer kinds of function, each of an argument in one form.
fn in_basic_functions(term: &Term, work: &Work) -> Term {
    let term = term.map_args(|arg| in_basic_functions(arg, work));
    let is_arithmetic = matches!(term.op(), Op::Sum | Op::Product | Op::Quotient)
        || term.as_power().is_some_and(|(_, exponent)| exponent.is_integer());
    if is_arithmetic || term.has_own_variable() {
        return term;
    }
    let term = term.map_args(|arg| {
        let mut atoms = Atoms::default();
        let ratio = atoms.ratio(&order::normalized(arg), work);
        ratio.map_or(arg.clone(), |ratio| order::normalized(&atoms.fraction(&ratio)))
    });
    if let Some(exponentials) = identity::in_exponentials(&term) {
        return exponentials;
    }
    match (term.as_call(), term.op(), term.args()) {
        (Some(("ln", u)), ..) => logarithm::of_irreducibles(u, work).unwrap_or(term.clone()),
        (_, Op::Call(name), [u, base]) if name == "log" => {
            in_basic_functions(&(u.call("ln") / base.call("ln")), work)
        }
        _ => term,
    }
}
