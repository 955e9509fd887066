//! Sums and multiples of angles, taken apart.
//!
//! - Use the addition formula (expand): `cos(x + y)` → `cos(x)*cos(y) - sin(x)*sin(y)`
//! - Use the multiple-angle formula (expand): `sin(2*x)` → `2*sin(x)*cos(x)`

use super::trigonometry::circular;
use crate::base::number::{self, whole};
use crate::base::term::Term;
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;

/// The largest multiple that is taken apart.
const MAX_MULTIPLE: i64 = 12;

pub(crate) static SUM: Rule = Rule::new(
    "Use the addition formula",
    "Write it in the sines and cosines of the two angles.",
    of_sum,
);

pub(crate) static MULTIPLE: Rule = Rule::new(
    "Use the multiple-angle formula",
    "Write it in the sine and cosine of the single angle.",
    of_multiple,
);

/// The function `term` of an angle with this sine and cosine.
pub(crate) fn from_sine_and_cosine(term: &Term, sine: &Term, cosine: &Term) -> Option<Term> {
    let (_, sines, cosines) = circular(term)?;
    let with_power = |power| {
        Term::product(
            [(sine, sines), (cosine, cosines)]
                .into_iter()
                .filter(|p| p.1 == power)
                .map(|p| p.0.clone()),
        )
    };
    Some(with_power(1) / with_power(-1))
}

fn of_sum(term: &Term, _: &Work) -> Option<Term> {
    let (angle, ..) = circular(term).filter(|(angle, ..)| angle.is_sum())?;
    let (a, b) = (angle.arg(0), Term::plain_sum(angle.args()[1..].to_vec()));
    let sine = a.call("sin") * b.call("cos") + a.call("cos") * b.call("sin");
    let cosine = a.call("cos") * b.call("cos") - a.call("sin") * b.call("sin");
    from_sine_and_cosine(term, &sine, &cosine)
}

/// The sine and the cosine of `count` times an angle, by de Moivre's formula.
pub(crate) fn multiplied(sine: &Term, cosine: &Term, count: i64) -> Option<(Term, Term)> {
    let part = |first: i64| {
        Term::sum((first..=count).step_by(2).map(|k| {
            let coefficient =
                number::binomial(count as u64, k as u64) * if k % 4 < 2 { 1 } else { -1 };
            Term::product([Term::int(coefficient), sine.powi(k), cosine.powi(count - k)])
        }))
    };
    (1..=MAX_MULTIPLE).contains(&count).then(|| (part(1), part(0)))
}

fn of_multiple(term: &Term, _: &Work) -> Option<Term> {
    let (angle, ..) = circular(term).filter(|(angle, ..)| !angle.is_constant())?;
    let count = number::small(&angle.leading_number().0).filter(|&count| count > 1)?;
    let single = angle.scaled(&whole(count).recip());
    let (sine, cosine) = multiplied(&single.call("sin"), &single.call("cos"), count)?;
    from_sine_and_cosine(term, &sine, &cosine)
}
