//! Undoing the function that holds the unknown. These steps never lose a root, but may add false
//! ones, which the final check drops.
//!
//! - Take the root of both sides (solve): `2*x^2 = 14` → `x = sqrt(7) or x = -sqrt(7)`
//! - Raise both sides to a power (solve): `sqrt(x + 7) = x + 1` → `x = 2`
//! - Isolate the radical (solve): `sqrt(x + 5) - sqrt(x) = 1` → `x = 4`
//! - Split the absolute value (solve): `abs(2*x - 1) = 5` → `x = 3 or x = -2`
//! - Split the absolute value (solve): `abs(x - 1) < 3` → `-2 < x < 4`
//! - Take both signs (solve): `abs(x) + abs(x - 1) = 3` → `x = 2 or x = -1`
//! - Equate the exponents (solve): `3^(2*x - 5) = 27` → `x = 4`
//! - Take logarithms (solve): `2^x = 5` → `x = log(5)/log(2)`
//! - Write in exponential form (solve): `log(x + 1, 2) = 3` → `x = 7`
//! - Equate the arguments (solve): `log(x) + log(x - 1) = log(6)` → `x = 3`

use num_integer::Integer;
use num_traits::ToPrimitive;
use radicand_model::{Connective, Constant};

use super::equation::{Sides, on_sides, parted, subtraction};
use super::logarithm::{self, exponent_for};
use crate::base::number::whole;
use crate::base::statement::reversed;
use crate::base::term::{Factors, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Level, Rewrite, Rule};

/// For a function that stands alone on its side.
pub(crate) static DIRECT: &[&Rule] = &[
    &on_sides!(take_root),
    &on_sides!(raise),
    &on_sides!(split_absolute),
    &on_sides!(exponential),
    &on_sides!(of_logarithm),
];

/// For one that does not yet.
pub(crate) static PREPARING: &[&Rule] =
    &[&on_sides!(isolate_radical), &on_sides!(both_signs), &on_sides!(balance)];

fn either(a: Term, b: Term) -> Term {
    Term::logic(Connective::Or, vec![a, b])
}

fn take_root(sides: &Sides, work: &Work) -> Option<Rewrite> {
    let (base, exponent) = sides.left.as_power().filter(|_| sides.has_constant_right())?;
    let degree = exponent.as_small().filter(|degree| (2..=1000).contains(degree))? as u32;
    let root = sides.right.root(degree);
    if degree.is_odd() {
        return Some(Rewrite::new(
            "Take the root of both sides",
            "An odd power has one real root.",
            sides.with(base.clone(), root),
        ));
    }
    if !sides.is_equation() {
        return None;
    }
    work.require(sides.right, '≥', Term::int(0));
    let new = either(sides.with(base.clone(), root.clone()), sides.with(base.clone(), -root));
    Some(Rewrite::new(
        "Take the root of both sides",
        "An even power has a root of either sign.",
        new,
    ))
}

/// The index of a radical or a fractional power of something that holds `x`.
fn index(factor: &Term, x: &Term) -> Option<u32> {
    let fractional =
        || factor.as_power()?.1.as_number()?.denom().to_u32().filter(|&index| index > 1);
    factor.as_root().map(|root| root.1).or_else(fractional).filter(|_| factor.depends_on(x))
}

fn radical_in<'a>(term: &'a Term, x: &Term) -> Option<&'a Term> {
    term.factors().iter().find(|factor| index(factor, x).is_some())
}

fn raise(sides: &Sides, work: &Work) -> Option<Rewrite> {
    let radical = radical_in(&sides.left.terms()[0], &sides.x).filter(|_| sides.is_equation())?;
    let holds = |term: &Term| term.factors().contains(radical);
    if !sides.left.terms().iter().all(holds) || sides.right.any(&|part| part == radical) {
        return None;
    }
    let degree = index(radical, &sides.x)?;
    if degree.is_even() && sides.left.signs(work).is_nonnegative() {
        work.require(sides.right, '≥', Term::int(0));
    }
    let new = sides.with(sides.left.powi(degree.into()), sides.right.powi(degree.into()));
    let reason = match degree {
        2 => "Square both sides. This may add false roots.".into(),
        _ if degree.is_even() => {
            format!("Raise both sides to the power {degree}. This may add false roots.")
        }
        _ => format!("Raise both sides to the power {degree}."),
    };
    Some(Rewrite::new("Raise both sides to a power", &reason, new).absorbing(Level::Powers))
}

fn isolate_radical(sides: &Sides, _: &Work) -> Option<Rewrite> {
    let on_left = sides.left.terms().iter().find_map(|term| radical_in(term, &sides.x));
    let on_right = || sides.right.terms().iter().find_map(|term| radical_in(term, &sides.x));
    let radical = on_left.or_else(on_right).filter(|_| sides.is_equation())?;
    let (near, far) =
        if on_left.is_some() { (sides.left, sides.right) } else { (sides.right, sides.left) };
    let holds = |term: &Term| term.factors().contains(radical);
    let ((kept, moved), (fetched, stays)) = (parted(near, holds), parted(far, holds));
    let new = sides.with(kept + fetched.opposite(), stays + moved.opposite());
    Some(
        Rewrite::new("Isolate the radical", "Leave only {} on one side.", new)
            .mentioning([radical]),
    )
}

fn split_absolute(sides: &Sides, work: &Work) -> Option<Rewrite> {
    let inner = sides.left.argument_of("abs")?;
    let other =
        sides.right.argument_of("abs").filter(|_| sides.is_equation()).unwrap_or(sides.right);
    let mirrored = Term::relation(inner.clone(), reversed(sides.sign), other.opposite());
    let both = vec![sides.with(inner.clone(), other.clone()), mirrored];
    let (connective, reason) = match sides.sign {
        '=' => (Connective::Or, "What is between the bars equals the other side or its opposite."),
        '<' | '≤' | '⩽' => (
            Connective::And,
            "What is between the bars lies between the other side and its opposite.",
        ),
        '>' | '≥' | '⩾' => {
            (Connective::Or, "What is between the bars lies beyond the other side or its opposite.")
        }
        _ => return None,
    };
    if sides.is_equation() {
        work.require(sides.right, '≥', Term::int(0));
    }
    let new = match connective == Connective::And && sides.has_constant_right() {
        true => Term::new(
            Op::Relation(vec![sides.sign; 2]),
            vec![other.opposite(), inner.clone(), other.clone()],
        ),
        false => Term::logic(connective, both),
    };
    Some(Rewrite::new("Split the absolute value", reason, new))
}

fn both_signs(sides: &Sides, _: &Work) -> Option<Rewrite> {
    let whole = Some(sides.with(sides.left.clone(), sides.right.clone()))
        .filter(|_| sides.is_equation())?;
    let bars = whole
        .parts(|part| part.argument_of("abs").is_some() && part.depends_on(&sides.x))
        .into_iter()
        .next()?;
    let inner = bars.arg(0);
    let new = either(whole.with(&bars, inner), whole.with(&bars, &-inner));
    Some(
        Rewrite::new("Take both signs", "{} is {} or its opposite.", new)
            .mentioning([&bars, inner]),
    )
}

/// A side as a positive number times powers of positive constants, each with its exponent.
fn powers_of_constants(side: &Term, x: &Term, work: &Work) -> Option<Vec<(Term, Term)>> {
    let (varying, fixed) =
        Factors::of(side).split(|base, exponent| base.depends_on(x) || exponent.depends_on(x));
    let fixed = Some(fixed.to_term()).filter(|fixed| !fixed.signs(work).is_nonpositive())?;
    let is_usable =
        |(base, _): &(Term, Term)| !base.depends_on(x) && !base.signs(work).is_nonpositive();
    let constant = (!fixed.is_one()).then(|| {
        fixed.as_power().map_or((fixed.clone(), Term::int(1)), |(b, e)| (b.clone(), e.clone()))
    });
    varying
        .powers
        .iter()
        .all(is_usable)
        .then(|| varying.powers.iter().cloned().chain(constant).collect())
}

fn exponential(sides: &Sides, work: &Work) -> Option<Rewrite> {
    let x = &sides.x;
    let (left, right) =
        (powers_of_constants(sides.left, x, work)?, powers_of_constants(sides.right, x, work)?);
    let (first, _) = left.iter().find(|(_, exponent)| exponent.depends_on(x))?;
    let base = smallest_base(first);
    let in_base = |side: &[(Term, Term)]| {
        let exponent = |(own, exponent): &(Term, Term)| {
            Some(Term::number(exponent_for(own, &base)?) * exponent)
        };
        side.iter().map(exponent).collect::<Option<Vec<_>>>().map(Term::sum)
    };
    let is_growing = (&base - Term::int(1)).signs(work).is_positive();
    if let Some((left, right)) = in_base(&left).zip(in_base(&right)).filter(|_| is_growing) {
        let reason = "Both sides are powers of {}.";
        return Some(
            Rewrite::new("Equate the exponents", reason, sides.with(left, right))
                .mentioning([&base]),
        );
    }
    left.iter().chain(&right).for_each(|(base, _)| work.require(base, '>', Term::int(0)));
    let logarithm = |side: &[(Term, Term)]| {
        Term::sum(side.iter().map(|(base, exponent)| exponent * base.call("ln")))
    };
    let new = sides.with(logarithm(&left), logarithm(&right));
    Some(Rewrite::new("Take logarithms", "The logarithm of a power brings its exponent down.", new))
}

/// The least number above one of which `base` is a power.
pub(crate) fn smallest_base(base: &Term) -> Term {
    let Some(value) = base.as_number().filter(|value| **value > whole(0)) else {
        return base.clone();
    };
    let value = value.clone().max(value.recip());
    let degrees = (2..=crate::base::number::bits(&value).min(64) as u32).rev();
    Term::number(
        degrees
            .into_iter()
            .find_map(|degree| crate::base::number::rational_root(&value, degree))
            .unwrap_or(value),
    )
}

fn of_logarithm(sides: &Sides, _: &Work) -> Option<Rewrite> {
    let (argument, base) = logarithm::parts(sides.left).filter(|_| sides.is_equation())?;
    if let Some((other, _)) = logarithm::parts(sides.right).filter(|(_, other)| *other == base) {
        let new = sides.with(argument.clone(), other.clone());
        return Some(Rewrite::new(
            "Equate the arguments",
            "Equal logarithms have equal arguments.",
            new,
        ));
    }
    let power =
        if base.is(Constant::E) { sides.right.exp() } else { base.pow(sides.right.clone()) };
    let reason = "A logarithm is the exponent that the base needs.";
    sides.has_constant_right().then(|| {
        Rewrite::new("Write in exponential form", reason, sides.with(argument.clone(), power))
    })
}

/// Puts two exponentials on opposite sides, or all logarithms on one.
fn balance(sides: &Sides, work: &Work) -> Option<Rewrite> {
    let x = &sides.x;
    if let [first, second] = sides.left.terms()
        && sides.right.is_zero()
        && first.has_minus() != second.has_minus()
    {
        let (kept, moved) = if first.has_minus() { (second, first) } else { (first, second) };
        if [kept, &moved.opposite()].iter().all(|side| powers_of_constants(side, x, work).is_some())
        {
            return Some(subtraction(moved, sides.with(kept.clone(), moved.opposite())));
        }
    }
    let is_logarithm =
        |term: &Term| matches!(term.leading_number().1, [only] if logarithm::parts(only).is_some());
    let (logarithms, rest) = parted(&sides.difference(), |term| term.depends_on(x));
    if !sides.is_equation() || !logarithms.terms().iter().all(is_logarithm) {
        return None;
    }
    let combined =
        logarithm::combine(&logarithms, work).filter(|combined| *combined.op() != Op::Sum)?;
    let reason =
        "Gather the logarithms at the left, where their sum is the logarithm of a product.";
    Some(Rewrite::new("Combine the logarithms", reason, sides.with(combined, rest.opposite())))
}
