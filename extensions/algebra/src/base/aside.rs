//! Side calculations: what a rule works out on the way to its own result.
//!
//! They take whole strategies, which are made of rules. So a rule only names the form that it
//! wants, and the layer of tasks supplies the [`Reasoner`] that gets there.

use crate::base::term::{Op, Term, is_operation};
use crate::base::work::Work;

/// How far a term is to be worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// By the rules that never make it longer to read.
    Basic,
    /// As calculus leaves it between its steps, with radicals as powers.
    Tidy,
    /// Tidy, and multiplied out.
    Spread,
    /// Tidy, with its fractions in lowest terms.
    Cancelled,
    /// As Simplify leaves it, but for its calculus.
    Simplified,
    /// With its derivatives, integrals, sums and limits done, and nothing else.
    Calculated,
    /// As Evaluate leaves it.
    Evaluated,
}

/// What does the side calculations. Their steps are not recorded.
pub(crate) trait Reasoner {
    fn in_form(&self, term: &Term, form: Form, work: &Work) -> Option<Term>;

    fn is_zero(&self, term: &Term, work: &Work) -> bool;
}

pub(crate) fn in_form(term: &Term, form: Form, work: &Work) -> Option<Term> {
    work.reasoner.in_form(term, form, work)
}

/// Whether `term` is proven to be zero wherever it has a value.
pub(crate) fn is_zero(term: &Term, work: &Work) -> bool {
    work.reasoner.is_zero(term, work)
}

pub(crate) fn tidy(term: &Term, work: &Work) -> Option<Term> {
    in_form(term, Form::Tidy, work)
}

pub(crate) fn simplified(term: &Term, work: &Work) -> Option<Term> {
    in_form(term, Form::Simplified, work)
}

pub(crate) fn evaluated(term: &Term, work: &Work) -> Option<Term> {
    in_form(term, Form::Evaluated, work)
}

pub(crate) fn with_calculus_done(term: &Term, work: &Work) -> Option<Term> {
    let has_matrix = term
        .any(&|part| matches!(part.op(), Op::Matrix(_) | Op::Enclosed(..)) || is_operation(part));
    if has_matrix || term.any(&Term::has_own_variable) {
        evaluated(term, work)
    } else {
        Some(term.clone())
    }
}

pub(crate) fn derivative(term: &Term, variable: &Term, work: &Work) -> Option<Term> {
    tidy(&in_form(&term.derivative(variable), Form::Calculated, work)?, work)
}
