//! Derivatives at a point and of letters that are functions themselves, and calculus on matrices.
//!
//! - Put in the point (evaluate): `\left. \frac{d}{dx} x^3 \right|_{x=2}` → `12`
//! - Go entry by entry (evaluate): `limit(matrix([sin(x)/x, 2]), x, 0)` → `matrix([1, 2])`
//! - Differentiate by time (evaluate): `\frac{d}{dt} (x \dot{x})` → `x_dot^2 + x*x_ddot`

use crate::base::aside::derivative;
use crate::base::term::{Op, Term, is_operation};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new(
        "Put in the point",
        "The variable takes its value after all else is done.",
        at_point,
    )
    .shown_unworked()
    .method()
    .keeping_order(),
    &Rule::new(
        "Differentiate by time",
        "A letter that has a dotted form changes with time.",
        dotted,
    )
    .method(),
    &Rule::new("Go entry by entry", "Each entry is a function of its own.", by_entries)
        .method()
        .with_infinity(),
];

fn at_point(term: &Term, work: &Work) -> Option<Term> {
    let [body, x, value] = term.args_of(Op::At { explicit: true })? else { return None };
    let is_pending = |part: &Term| part.has_own_variable() && !part.binds() || is_operation(part);
    (!body.any(&is_pending)).then(|| body.at(x, value, work))?
}

/// A limit or a definite integral of a matrix.
fn by_entries(term: &Term, _: &Work) -> Option<Term> {
    let (body, others) = term.args().split_first()?;
    let is_asked = matches!(term.op(), Op::Limit(_) | Op::Integral) && term.binds();
    let each = |entry: &Term| term.with_args([std::slice::from_ref(entry), others].concat());
    (is_asked && matches!(body.op(), Op::Matrix(_))).then(|| body.map_args(each))
}

/// The derivative of `f` by `x`, where each of `moving` has the derivative that is paired with it.
pub(crate) fn total_derivative(
    f: &Term,
    x: &Term,
    moving: &[(Term, Term)],
    work: &Work,
) -> Option<Term> {
    // Under another name, `x` is not taken for time again.
    let fixed = Term::fresh("w", &[f]);
    let own = derivative(&f.at(x, &fixed, work)?, &fixed, work)?.at(&fixed, x, work)?;
    let is_done = |slope: &Term| !slope.any(&Term::has_own_variable);
    let through =
        |(letter, rate): &(Term, Term)| Some(derivative(f, letter, work).filter(is_done)? * rate);
    let through = moving.iter().filter(|(letter, _)| f.depends_on(letter)).map(through);
    Some(Some(own).filter(is_done)? + Term::sum(through.collect::<Option<Vec<_>>>()?))
}

/// Each of `letters` with its form that has one dot more.
pub(crate) fn with_rates(letters: impl IntoIterator<Item = Term>) -> Option<Vec<(Term, Term)>> {
    letters.into_iter().map(|letter| Some((letter.clone(), letter.with_another_dot()?))).collect()
}

fn dotted(term: &Term, work: &Work) -> Option<Term> {
    let (Op::Derivative { partial: false, .. }, [f, t, order]) = (term.op(), term.args()) else {
        return None;
    };
    let count =
        order.as_small().filter(|count| (1..=3).contains(count) && *t == Term::letter('t'))?;
    let stems: Vec<_> =
        f.variables().iter().filter_map(|it| it.dots().filter(|found| found.1 > 0)).collect();
    let is_moving =
        |letter: &Term| letter.dots().is_some_and(|own| stems.iter().any(|stem| stem.0 == own.0));
    let once = |f: Term, _| {
        total_derivative(&f, t, &with_rates(f.variables().into_iter().filter(is_moving))?, work)
    };
    (!stems.is_empty()).then(|| (0..count).try_fold(f.clone(), once))?
}
