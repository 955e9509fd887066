//! Equations that are polynomials, in the unknown or in one function of it.
//!
//! - Set each factor to zero (solve): `(x - 1)*(x + 2) = 0` → `x = 1 or x = -2`
//! - Use the quadratic formula (solve): `x^2 - 2*x - 1 = 0` → `x = 1 + sqrt(2) or x = 1 - sqrt(2)`
//! - Use the quadratic formula (solve): `x^2 + 2*x + 5 = 0` → `x = -1 + 2*i or x = -1 - 2*i`
//! - Factor the left side (solve): `e^(2*x) - 3*e^x + 2 = 0` → `x = log(2) or x = 0`

use num_integer::Integer;
use num_traits::{One, Zero};
use radicand_model::Connective;

use super::equation::{Sides, on_sides};
use crate::base::number::{self, whole};
use crate::base::poly::{Atoms, Poly};
use crate::base::term::{Factors, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};

pub(crate) static ZERO_PRODUCT: Rule = on_sides!(zero_product);
pub(crate) static RULES: &[&Rule] =
    &[&on_sides!(reduce), &on_sides!(factor), &on_sides!(quadratic_formula)];

fn zero_product(sides: &Sides, work: &Work) -> Option<Rewrite> {
    if !sides.is_equation() || !sides.right.is_zero() {
        return None;
    }
    let (varying, fixed) = Factors::of(sides.left)
        .split(|base, exponent| base.depends_on(&sides.x) || exponent.depends_on(&sides.x));
    if varying.powers.is_empty()
        || matches!(&varying.powers[..], [(_, exponent)] if exponent.is_one() || !exponent.is_number())
    {
        return None;
    }
    work.require(&fixed.to_term(), '≠', Term::int(0));
    let above = varying
        .powers
        .iter()
        .filter(|(_, exponent)| !(exponent.is_number() && exponent.has_minus()));
    let zero = |(base, exponent): &(Term, Term)| {
        sides.with(
            if exponent.is_number() { base.clone() } else { base.pow(exponent.clone()) },
            Term::int(0),
        )
    };
    let cases: Vec<_> = above.map(zero).collect();
    let reason = match varying.powers.len() {
        1 => "A power is zero only if its base is.",
        count if count == cases.len() => "A product is zero only if one of its factors is.",
        _ => "A fraction is zero only if a factor of its numerator is.",
    };
    (!cases.is_empty()).then(|| {
        Rewrite::new("Set each factor to zero", reason, Term::logic(Connective::Or, cases))
    })
}

/// The left side as a polynomial in atom zero, up to a factor that is never zero.
fn polynomial(sides: &Sides, work: &Work) -> Option<(Atoms, Poly)> {
    let x = &sides.x;
    if !sides.is_equation() || !sides.right.is_zero() || !sides.left.is_sum() {
        return None;
    }
    let placeholder = Term::fresh("t", &[sides.left]);
    let (kernel, left) = in_exponentials(sides.left, x, &placeholder, work)
        .or_else(|| in_fractional_powers(sides.left, x, &placeholder))
        .unwrap_or((placeholder.clone(), sides.left.clone()));
    let mut atoms = Atoms::default();
    let ratio = atoms.ratio(&left, work)?;
    let varying: Vec<_> =
        atoms.all().iter().filter(|atom| atom.depends_on(x) || **atom == placeholder).collect();
    let leader = (*varying.first()?).clone();
    let mut atoms = Atoms::led_by(&leader);
    let poly = if ratio.below.is_constant() || leader == placeholder {
        atoms.ratio(&left, work)?.above
    } else {
        return None;
    };
    atoms.rename(&placeholder, kernel);
    Some((atoms, poly))
}

/// `4^x − 2^(x+1)` as `t² − 2t`, with `2^x` for `t`.
fn in_exponentials(term: &Term, x: &Term, t: &Term, work: &Work) -> Option<(Term, Term)> {
    let powers = term.parts(|part| {
        part.as_power()
            .is_some_and(|(base, exponent)| !base.depends_on(x) && exponent.depends_on(x))
    });
    let base = super::inversion::smallest_base(powers.first()?.arg(0));
    let line = |power: &Term| {
        let [offset, slope] = &Atoms::coefficients(power.arg(1), x, work)?[..] else { return None };
        Some((
            power.arg(0).pow(offset.clone()),
            slope.as_number()? * super::logarithm::exponent_for(power.arg(0), &base)?,
        ))
    };
    let lines = powers.iter().map(line).collect::<Option<Vec<_>>>()?;
    let unit =
        Some(lines.iter().fold(whole(0), |all, (_, slope)| number::common_divisor(&all, slope)))
            .filter(|unit| !unit.is_zero())?;
    let new = term.replace(&|part| {
        let (factor, slope) = &lines[powers.iter().position(|power| power == part)?];
        Some(crate::base::aside::tidy(factor, work)? * t.pow(Term::number(slope / &unit)))
    });
    Some((base.pow(x.scaled(&unit)), new))
}

/// `x^(2/3) − x^(1/3)` as `t² − t`.
fn in_fractional_powers(term: &Term, x: &Term, t: &Term) -> Option<(Term, Term)> {
    let exponent = |part: &Term| match part.as_root() {
        _ if part == x => Some(whole(1)),
        Some((radicand, degree)) => (radicand == x).then(|| whole(degree).recip()),
        None => part.as_power().filter(|(base, _)| *base == x)?.1.as_number().cloned(),
    };
    let exponents = term.parts(|part| exponent(part).is_some());
    let index = exponents
        .iter()
        .filter_map(exponent)
        .fold(num_bigint::BigInt::from(1), |all, e| all.lcm(e.denom()));
    let index = u32::try_from(index).ok().filter(|&index| index > 2)?;
    Some((
        x.root(index),
        term.replace(&|part| Some(t.pow(Term::number(exponent(part)? * whole(index))))),
    ))
}

fn factor(sides: &Sides, work: &Work) -> Option<Rewrite> {
    let (atoms, poly) = polynomial(sides, work)?;
    let factors = atoms.factors(&poly.factor(work)?);
    let varying = factors.powers.iter().filter(|(base, _)| base.depends_on(&sides.x));
    if varying.map(|(_, count)| count.as_small().unwrap_or(1)).sum::<i64>() < 2 {
        return None;
    }
    let new = sides.with(factors.to_term(), Term::int(0));
    // Grouping leaves a sum, which the rules for equations would multiply out again.
    let by_hand = (atoms.all()[0] == sides.x).then(|| super::factoring::split(sides.left, work));
    let by_hand = by_hand.flatten().and_then(|first| match first.term.is_sum() {
        true => Some(Rewrite { term: super::factoring::split(&first.term, work)?.term, ..first }),
        false => Some(first),
    });
    let is_split = |term: &Term| {
        let varying =
            Factors::of(term).powers.into_iter().filter(|(base, _)| base.depends_on(&sides.x));
        varying.map(|(_, count)| count.as_small().unwrap_or(1)).sum::<i64>() > 1
    };
    Some(match by_hand.filter(|rewrite| is_split(&rewrite.term)) {
        Some(rewrite) => {
            Rewrite { term: sides.with(rewrite.term.clone(), Term::int(0)), ..rewrite }
        }
        None => Rewrite::new("Factor the left side", "It is a polynomial in {}.", new)
            .mentioning([&atoms.all()[0]]),
    })
}

/// Makes the coefficients of a polynomial that equals zero small, and the leading one positive.
fn reduce(sides: &Sides, work: &Work) -> Option<Rewrite> {
    let mut atoms = Atoms::led_by(&sides.x);
    let is_standard = sides.is_equation() && sides.right.is_zero() && sides.left.is_sum();
    let poly = atoms.poly(Some(sides.left).filter(|_| is_standard)?, work)?;
    let content = Some(poly.content()).filter(|content| !content.is_one() && poly.degree(0) > 1)?;
    let new = sides.with(super::addition::each_scaled(sides.left, &content.recip()), Term::int(0));
    Some(match content.is_integer() {
        true => Rewrite::new("Divide both sides", "Divide both sides by {}.", new)
            .mentioning([&Term::number(content)]),
        false => Rewrite::new("Multiply both sides", "Multiply both sides by {}.", new)
            .mentioning([&Term::number(content.recip())]),
    })
}

fn quadratic_formula(sides: &Sides, work: &Work) -> Option<Rewrite> {
    let (atoms, poly) = polynomial(sides, work)
        .filter(|(atoms, _)| !atoms.all()[1..].iter().any(|a| a.depends_on(&sides.x)))?;
    let step = poly.degree(0) / 2;
    if step == 0 || poly.powers(0).iter().any(|power| ![0, step, 2 * step].contains(power)) {
        return None;
    }
    let [c, b, a] = [0, 1, 2].map(|power| atoms.term(&poly.coefficient(0, power * step)));
    let unknown = atoms.all()[0].powi(step.into());
    let discriminant = b.powi(2) - Term::plain_product(vec![Term::int(4), a.clone(), c.clone()]);
    let value = crate::base::aside::simplified(&discriminant, work)?;
    if unknown != sides.x && value.signs(work).is_negative() {
        let reason = "As a quadratic in {} it has a negative discriminant.";
        return Some(
            Rewrite::new("Decide the statement", reason, sides.with(Term::int(1), Term::int(0)))
                .mentioning([&unknown]),
        );
    }
    work.require(&a, '≠', Term::int(0));
    work.require(&value, '≥', Term::int(0));
    let root =
        |radical: Term| sides.with(unknown.clone(), (b.opposite() + radical) / (Term::int(2) * &a));
    let new =
        Term::logic(Connective::Or, vec![root(discriminant.sqrt()), root(-discriminant.sqrt())]);
    let reason = "The coefficients are {}, {} and {}.";
    Some(
        Rewrite::new("Use the quadratic formula", reason, new)
            .mentioning([&a, &b, &c])
            .shown_unworked(),
    )
}
