//! Solving for an unknown that the note declares to be complex, whole or of one sign.

use radicand_model::{Constant, Numbers, Sort};

use super::listed;
use crate::base::aside::{evaluated, is_zero};
use crate::base::poly::Atoms;
use crate::base::term::{Nature, Term};
use crate::base::work::Work;
use crate::rewriting::derivation::Derivation;
use crate::rewriting::rewrite::Rewrite;

/// The highest degree of a binomial whose roots are listed.
const MAX_DEGREE: usize = 24;

/// Takes the steps, and gives the values of the unknown if there is a finite list of them.
type Solver = fn(&mut Derivation, &Term, &Work) -> Option<Option<Vec<Term>>>;

/// Solves `derivation` by `solve` among all real numbers, and then keeps the roots that fit.
pub(super) fn within_sort(
    derivation: &mut Derivation,
    x: &Term,
    work: &Work,
    solve: Solver,
) -> Option<Option<Vec<Term>>> {
    if x.nature() == Nature::Complex && derivation.term.depends_on(x) {
        return among_complex_numbers(derivation, x, work).map(Some);
    }
    // In a system any letter may be an unknown.
    let is_system = derivation.term.as_relation().is_none();
    let unknowns = derivation.term.variables().into_iter().filter(|it| is_system || it == x);
    derivation.term = unknowns.fold(derivation.term.clone(), |term, unknown| term.freed(&unknown));
    let Some(roots) = solve(derivation, &x.freed(x), work)? else { return Some(None) };
    let Some(sort @ Sort::Scalar(scalar)) = x.sort() else { return Some(Some(roots)) };
    let is_excluded = |root: &Term| {
        let has_other_sign = |relation| {
            root.nature() == Nature::Complex && relation != '≠'
                || root.signs(work).decide(relation) == Some(false)
        };
        scalar.sign.is_some_and(|sign| has_other_sign(sign.relation()))
            || scalar.numbers == Numbers::Whole && root.is_number() && !root.is_integer()
    };
    let (dropped, kept): (Vec<_>, Vec<_>) = roots.into_iter().partition(is_excluded);
    if !dropped.is_empty() {
        let what = sort.description(|_| String::new());
        work.remark(&format!("roots are left out, since the unknown is {what} here"));
        let reason = format!("The unknown is {what}, which rules out {{}}.");
        let step = Rewrite::new(KEEP, &reason, listed(x, &kept));
        derivation.take(step.mentioning([&listed(x, &dropped)]));
    }
    Some(Some(kept))
}

const KEEP: &str = "Keep the roots of the declared kind";
const COMPLEX: &str = "List the complex roots";

/// All the roots of a polynomial whose factors are quadratics or binomials.
fn among_complex_numbers(derivation: &mut Derivation, z: &Term, work: &Work) -> Option<Vec<Term>> {
    let roots = || {
        let (left, '=', right) = derivation.term.as_relation()? else { return None };
        let difference = left - right;
        let coefficients = Atoms::coefficients(&difference, z, work)?;
        of_polynomial(&coefficients, work).or_else(|| {
            let factors = Atoms::default().factored(&difference, work)?.powers;
            let of_factor = |(base, _): &(Term, Term)| {
                of_polynomial(&Atoms::coefficients(base, z, work)?, work)
            };
            let each = factors.iter().filter(|(base, _)| base.depends_on(z)).map(of_factor);
            Some(each.collect::<Option<Vec<_>>>()?.concat())
        })
    };
    let Some(roots) = roots().filter(|roots| !roots.is_empty()) else {
        return work.unsupported("no method is known for this equation in a complex unknown");
    };
    let mut distinct: Vec<Term> = Vec::new();
    for root in roots {
        let root = evaluated(&root, work)?;
        if !distinct.iter().any(|known| is_zero(&(known - &root), work)) {
            distinct.push(root);
        }
    }
    let reason = "A polynomial has as many complex roots as its degree, if repeated ones count.";
    derivation.take(Rewrite::new(COMPLEX, reason, listed(z, &distinct)));
    Some(distinct)
}

/// The roots for these coefficients, from the constant term on.
fn of_polynomial(coefficients: &[Term], work: &Work) -> Option<Vec<Term>> {
    match coefficients {
        [b, a] => {
            work.require(a, '≠', Term::int(0));
            Some(vec![b.opposite() / a])
        }
        [c, b, a] if !b.is_zero() && a.is_constant() => {
            let discriminant = evaluated(&(b.powi(2) - Term::int(4) * a * c), work)?;
            let roots = of_binomial(&discriminant, 2, work)?;
            Some(roots.iter().map(|root| (root - b) / (Term::int(2) * a)).collect())
        }
        [c, between @ .., a] if between.iter().all(Term::is_zero) && a.is_constant() => {
            of_binomial(&evaluated(&(c.opposite() / a), work)?, coefficients.len() - 1, work)
        }
        _ => None,
    }
}

/// The roots of `zⁿ = value`, for a value on the real or the imaginary axis.
fn of_binomial(value: &Term, degree: usize, work: &Work) -> Option<Vec<Term>> {
    let i = Term::constant(Constant::I);
    let (signed, quarters) = match value.nature() {
        Nature::Real => (value.clone(), 0),
        _ => (evaluated(&(value / &i), work)?, 1),
    };
    let (size, quarters) = match signed.signs(work).decide('≥').filter(|_| degree <= MAX_DEGREE)?
    {
        true => (signed, quarters),
        false => (signed.opposite(), quarters + 2),
    };
    let root = |turn: usize| {
        let share = crate::base::number::ratio(quarters + 4 * turn as i64, 2 * degree as i64);
        let angle = Term::constant(Constant::Pi).scaled(&share);
        size.root(degree as u32) * (angle.call("cos") + &i * angle.call("sin"))
    };
    Some((0..degree).map(root).collect())
}
