//! Trigonometric equations. Their solutions repeat, so they hold a letter for any whole number.
//!
//! - Find the angles (solve): `2*sin(x) = 1` → `x = pi/6 + 2*pi*k or x = 5*pi/6 + 2*pi*k`
//! - Find the angles (solve): `tan(2*x) = 1` → `x = pi/8 + pi*k/2`
//! - Write in one function (solve): `sin(x)^2 + cos(x) = 1` → `x = pi/2 + pi*k or x = 2*pi*k`
//! - Apply the function to both sides (solve): `asin(x) = pi/6` → `x = 1/2`
//! - Divide by the cosine (solve): `sin(x) = cos(x)` → `x = pi/4 + pi*k`

use radicand_model::{Connective, Constant};

use super::equation::{Sides, on_sides};
use super::identity::{in_sines, reduced};
use super::trigonometry::circular;
use crate::base::poly::Atoms;
use crate::base::statement::truth;
use crate::base::term::Term;
use crate::base::work::Work;
use crate::rewriting::rewrite::{Level, Rewrite, Rule};

pub(crate) static DIRECT: &[&Rule] = &[&on_sides!(angles), &on_sides!(of_inverse)];
pub(crate) static ONE_FUNCTION: Rule = on_sides!(one_function);

fn angles(sides: &Sides, work: &Work) -> Option<Rewrite> {
    let (angle, sines, cosines) =
        circular(sides.left).filter(|_| sides.is_equation() && sides.right.is_constant())?;
    let (k, pi) = (work.period()?, Term::constant(Constant::Pi));
    let is_reciprocal = sines < 0 || sines == 0 && cosines < 0;
    let is_tangent = sines * cosines != 0;
    let quarter = &pi / Term::int(2);
    let value = match is_reciprocal && !sides.right.is_zero() {
        true => crate::base::aside::evaluated(&(Term::int(1) / sides.right), work)?,
        false => sides.right.clone(),
    };
    let is_beyond = || truth(&Term::relation(value.call("abs"), '>', Term::int(1)), work);
    if !is_tangent && (is_reciprocal && value.is_zero() || is_beyond()?) {
        let never = sides.with(Term::int(1), Term::int(0));
        return Some(
            Rewrite::new("Decide the statement", "{} never takes the value {}.", never)
                .mentioning([sides.left, sides.right]),
        );
    }
    let (firsts, turns) = match (sines != 0, value.as_small()) {
        _ if is_tangent && is_reciprocal && value.is_zero() => (vec![quarter], 1),
        _ if is_tangent => (vec![value.call("atan")], 1),
        (true, Some(0)) => (vec![Term::int(0)], 1),
        (false, Some(0)) => (vec![quarter], 1),
        (true, Some(_)) => (vec![value.call("asin")], 2),
        (false, Some(_)) => (vec![value.call("acos")], 2),
        (true, None) => (vec![value.call("asin"), &pi - value.call("asin")], 2),
        (false, None) => (vec![value.call("acos"), -value.call("acos")], 2),
    };
    let period = Term::int(turns) * pi;
    let cases = firsts.iter().map(|first| sides.with(angle.clone(), first + &period * &k));
    let new = Term::logic(Connective::Or, cases.collect());
    let reason = "Read them from the unit circle. They repeat every {}, so {} is any whole number.";
    Some(
        Rewrite::new("Find the angles", reason, new)
            .mentioning([&period, &k])
            .absorbing(Level::Algebra),
    )
}

/// The final check drops a value that the inverse function does not take.
fn of_inverse(sides: &Sides, _: &Work) -> Option<Rewrite> {
    let (name, inner) =
        sides.left.as_call().filter(|_| sides.is_equation() && sides.right.is_constant())?;
    let (undoing, reason) = match name {
        "asin" | "acos" | "atan" | "asinh" | "acosh" | "atanh" => {
            (&name[1..], "A function undoes its inverse.")
        }
        "sinh" => ("asinh", "The inverse undoes the function."),
        _ => return None,
    };
    Some(Rewrite::new(
        "Apply the function to both sides",
        reason,
        sides.with(inner.clone(), sides.right.call(undoing)),
    ))
}

/// Several functions of the unknown as one, or as a product.
fn one_function(sides: &Sides, work: &Work) -> Option<Rewrite> {
    let waves = |term: &Term| {
        term.parts(|part| circular(part).is_some() && part.depends_on(&sides.x)).len()
    };
    if !sides.is_equation() || !sides.right.is_zero() || waves(sides.left) < 2 {
        return None;
    }
    if let Some(rewrite) = as_tangent(sides) {
        return Some(rewrite);
    }
    let mut atoms = Atoms::default();
    let plain = atoms.ratio(&in_sines(sides.left), work)?.above;
    let forms = [
        reduced(&plain, &mut atoms, "sin", work)?,
        reduced(&plain, &mut atoms, "cos", work)?,
        plain,
    ];
    let single = forms.iter().map(|form| atoms.term(form)).find(|form| waves(form) < 2);
    let product = || {
        let split =
            |form: &crate::base::poly::Poly| form.factor(work).filter(|all| all.factors.len() > 1);
        forms.iter().rev().find_map(split).map(|all| atoms.factors(&all).to_term())
    };
    let reason = "Use the Pythagorean identity and the multiple-angle formulas.";
    Some(Rewrite::new(
        "Write in one function",
        reason,
        sides.with(single.or_else(product)?, Term::int(0)),
    ))
}

fn as_tangent(sides: &Sides) -> Option<Rewrite> {
    let multiple = |name| {
        sides.left.terms().iter().find_map(|term| {
            let (wave, others) = term.factors().split_last()?;
            let factor = Some(Term::product(others.to_vec())).filter(Term::is_constant)?;
            Some((factor, wave.argument_of(name)?))
        })
    };
    let ((a, angle), (b, other)) = (multiple("sin")?, multiple("cos")?);
    let new = sides.with(a * angle.call("tan") + b, Term::int(0));
    let reason = "Divide by {}. It is not zero here, since the sine would have to be zero too.";
    (angle == other && sides.left.terms().len() == 2)
        .then(|| Rewrite::new("Divide by the cosine", reason, new).mentioning([&angle.call("cos")]))
}
