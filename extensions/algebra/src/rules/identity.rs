//! The trigonometric identities that shorten an expression.
//!
//! - Use the Pythagorean identity (simplify): `y + 3*sin(x)^2 + 3*cos(x)^2` → `y + 3`
//! - Use the Pythagorean identity (simplify): `1 + tan(x)^2` → `sec(x)^2`
//! - Use the Pythagorean identity (simplify): `cosh(x)^2 - sinh(x)^2` → `1`
//! - Write in sines and cosines (simplify): `tan(x)*cos(x)` → `sin(x)`
//! - Write in sines and cosines (simplify): `sin(2*x)/cos(x)` → `2*sin(x)`
//! - Use the double-angle formula (simplify): `4*sin(x)*cos(x)` → `2*sin(2*x)`
//! - Use the double-angle formula (simplify): `cos(x)^2 - sin(x)^2` → `cos(2*x)`
//! - Use the addition formula backwards (simplify): `sin(x)*cos(y) - cos(x)*sin(y)` → `sin(x - y)`
//! - Use the double-angle formula (simplify): `1 - 2*sin(x)^2` → `cos(2*x)`
//! - Use the double-angle formula (simplify): `(1 - cos(2*x))/sin(2*x)` → `tan(x)`

use num_integer::Integer;

use super::angle::{from_sine_and_cosine, multiplied};
use super::trigonometry::circular;
use crate::base::number::{self, whole};
use crate::base::poly::{Atoms, Poly, Ratio};
use crate::base::term::{Factors, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};

/// What looking for a shorter form of one term may cost.
const ALLOWANCE: u64 = 20_000;

pub(crate) static RULES: &[&Rule] = &[
    &Rule::explained(shorten),
    &Rule::new(
        "Use the double-angle formula",
        "Twice sine times cosine is the sine of twice the angle.",
        double_sine,
    ),
    &Rule::explained(join_angles),
    &Rule::new(
        "Use the double-angle formula",
        "The cosine of twice an angle is 2cos² − 1, and also 1 − 2sin².",
        double_cosine,
    ),
    &Rule::explained(halve_angles),
];

fn is_wave(term: &Term) -> bool {
    circular(term).is_some()
        || matches!(term.as_call(), Some(("sinh" | "cosh" | "tanh" | "sech", _)))
}

/// `term` with only sines and cosines. Where an angle occurs with its multiples, they go too.
pub(crate) fn in_sines(term: &Term) -> Term {
    let angles: Vec<_> = term
        .parts(|part| circular(part).is_some())
        .iter()
        .map(|call| call.arg(0).clone())
        .collect();
    term.replace(&|part| {
        match part.as_call()? {
            ("tanh", u) => return Some(u.call("sinh") / u.call("cosh")),
            ("sech", u) => return Some(Term::int(1) / u.call("cosh")),
            _ => {}
        }
        let (angle, ..) = circular(part)?;
        let (own, rest) = angle.leading_number();
        let related = angles.iter().map(Term::leading_number).filter(|(_, other)| *other == rest);
        let unit = related
            .fold(whole(0), |all, (coefficient, _)| number::common_divisor(&all, &coefficient));
        let of = |angle: &Term| (angle.call("sin"), angle.call("cos"));
        let in_unit = || {
            let count = number::small(&(&own / Some(&unit).filter(|unit| **unit != whole(0))?))?;
            let (sine, cosine) = of(&angle.scaled(&(count != 0).then(|| whole(count).recip())?));
            multiplied(&sine, &cosine, count)
        };
        let (sine, cosine) = in_unit().unwrap_or_else(|| of(angle));
        from_sine_and_cosine(part, &sine, &cosine)
    })
}

/// A hyperbolic function by its definition.
pub(crate) fn in_exponentials(term: &Term) -> Option<Term> {
    let (name, u) = term.as_call()?;
    let definition = radicand_model::Function::named(name)?.definition(u, Term::of_operation)?;
    let exponential = u.exp();
    definition.any(&|part| *part == exponential).then_some(definition)
}

/// `poly` without squares of `function`, which is `sin` or `cos`, or of its hyperbolic kin.
pub(crate) fn reduced(poly: &Poly, atoms: &mut Atoms, function: &str, work: &Work) -> Option<Poly> {
    let mut poly = poly.clone();
    for (number, atom) in atoms.all().to_vec().iter().enumerate() {
        let Some((name, angle)) = atom.as_call().filter(|(name, _)| name.starts_with(function))
        else {
            continue;
        };
        let (partner, sign, constant) = match name {
            "sin" => ("cos", 1, -1),
            "cos" => ("sin", 1, -1),
            "sinh" => ("cosh", -1, 1),
            "cosh" => ("sinh", -1, -1),
            _ => continue,
        };
        let square = Poly::power_of(atoms.number_of(&angle.call(partner)), 2).scaled(&whole(sign));
        let zero = &(&Poly::power_of(number, 2) + &square) + &Poly::constant(whole(constant));
        [_, _, poly] = poly.long_division(&zero, number, work)?;
    }
    Some(poly)
}

/// A product in which no sine or cosine is divided by.
pub(crate) fn without_quotients(term: &Term) -> Term {
    let factors = Factors::of(term).merged();
    let (waves, mut rest) = factors.split(|base, exponent| {
        matches!(base.as_call(), Some(("sin" | "cos", _))) && exponent.as_small().is_some()
    });
    for angle in crate::base::distinct(waves.powers.iter().map(|(base, _)| base.arg(0)).collect()) {
        let count =
            |name| waves.exponent_of(&angle.call(name)).and_then(Term::as_small).unwrap_or(0);
        let (sines, cosines) = (count("sin"), count("cos"));
        let tangents =
            if sines * cosines < 0 { sines.signum() * sines.abs().min(cosines.abs()) } else { 0 };
        for (count, name, reciprocal) in [
            (sines - tangents, "sin", "csc"),
            (cosines + tangents, "cos", "sec"),
            (tangents, "tan", "cot"),
        ] {
            rest.powers.push((
                angle.call(if count < 0 { reciprocal } else { name }),
                Term::int(count.abs()),
            ));
        }
    }
    rest.merged().to_term()
}

fn shorten(term: &Term, work: &Work) -> Option<Rewrite> {
    let has_wave = |part: &Term| {
        Factors::of(part)
            .powers
            .iter()
            .any(|(base, _)| base.terms().iter().any(|t| t.any(&is_wave)))
    };
    if !matches!(term.op(), Op::Sum | Op::Product | Op::Quotient)
        || !term.any(&is_wave)
        || !term.terms().iter().any(has_wave)
    {
        return None;
    }
    let (is_reduced, best) = work.attempt(ALLOWANCE, || shortest_form(term, work))?;
    let count = |term: &Term| {
        let mut count = 0;
        term.visit(&mut |part| count += usize::from(is_wave(part)));
        count
    };
    // Only a change among the functions counts, and not mere multiplying out or cancelling.
    let is_new = is_reduced
        || count(&best) < count(term) && in_sines(term) != *term
        || best.parts(is_wave).len() < term.parts(is_wave).len();
    let pythagoras = "sin² + cos² = 1, and cosh² − sinh² = 1.";
    (best.size() < term.size() && is_new).then(|| match is_reduced {
        true => Rewrite::new("Use the Pythagorean identity", pythagoras, best),
        false => {
            Rewrite::new("Write in sines and cosines", "Then the common factors cancel.", best)
        }
    })
}

/// The shortest way to write `term` as a fraction, and whether that takes the Pythagorean identity.
fn shortest_form(term: &Term, work: &Work) -> Option<(bool, Term)> {
    let mut atoms = Atoms::default();
    let plain = atoms.ratio(&in_sines(term), work)?;
    let mut forms = vec![(false, plain.clone())];
    for (above, below) in [("sin", "sin"), ("cos", "cos"), ("sin", "cos"), ("cos", "sin")] {
        let above = reduced(&plain.above, &mut atoms, above, work)?;
        let below = reduced(&plain.below, &mut atoms, below, work)?;
        forms.push((true, Ratio::new(&above, &below, work)?));
    }
    let written = |ratio: &Ratio| {
        let divided = |part: &Term| without_quotients(&(part / atoms.term(&ratio.below)));
        match ratio.below.len() {
            1 => Term::sum(atoms.term(&ratio.above).terms().iter().map(divided)),
            _ => atoms.fraction(ratio),
        }
    };
    let forms = forms.iter().map(|(is_reduced, ratio)| (*is_reduced, written(ratio)));
    forms.min_by_key(|(_, form)| form.size())
}

fn double_sine(term: &Term, _: &Work) -> Option<Term> {
    let mut factors = Some(Factors::of(term))
        .filter(|f| *term.op() == Op::Product && f.coefficient.numer().is_even())?;
    let is_single = |base: &Term| factors.exponent_of(base).is_some_and(Term::is_one);
    let sines = factors.powers.iter().filter_map(|(base, _)| base.argument_of("sin"));
    let angle = sines
        .into_iter()
        .find(|angle| is_single(&angle.call("sin")) && is_single(&angle.call("cos")))?
        .clone();
    factors
        .powers
        .retain(|(base, _)| !matches!(base.as_call(), Some(("sin" | "cos", own)) if *own == angle));
    factors.powers.push((angle.scaled(&whole(2)).call("sin"), Term::int(1)));
    factors.coefficient /= whole(2);
    Some(factors.to_term())
}

/// A term as a number times two sines or cosines, each with whether it is a sine.
fn two_waves(term: &Term) -> Option<(number::Rational, [(bool, Term); 2])> {
    let Factors { coefficient, powers } = Factors::of(term);
    let wave = |base: &Term| match base.as_call()? {
        (name @ ("sin" | "cos"), angle) => Some((name == "sin", angle.clone())),
        _ => None,
    };
    let mut waves = match &powers[..] {
        [(base, exponent)] if exponent.as_small() == Some(2) => [wave(base)?, wave(base)?],
        [(a, m), (b, n)] if m.is_one() && n.is_one() => [wave(a)?, wave(b)?],
        _ => return None,
    };
    waves.sort_by_key(|(is_sine, _)| !is_sine);
    Some((coefficient, waves))
}

fn join_angles(term: &Term, _: &Work) -> Option<Rewrite> {
    let terms = term.args_of(Op::Sum)?;
    let products: Vec<_> = terms
        .iter()
        .enumerate()
        .filter_map(|(place, term)| Some((place, two_waves(term)?)))
        .collect();
    let pairs =
        products.iter().flat_map(|first| products.iter().map(move |second| (first, second)));
    pairs.into_iter().find_map(
        |((first, (p, [(sine_a, a), (sine_b, b)])), (second, (q, [(sine_c, c), (sine_d, d)])))| {
            let is_opposite = *p == -q;
            let (name, adds) = match [*sine_a, *sine_b, *sine_c, *sine_d] {
                [true, false, true, false] if a == d && b == c && a != b => ("sin", !is_opposite),
                [false, false, true, true] if a == c && b == d || a == d && b == c => {
                    ("cos", is_opposite)
                }
                _ => return None,
            };
            let mut terms = Some(terms.to_vec()).filter(|_| is_opposite || p == q)?;
            terms[*first] = (if adds { a + b } else { a - b }).call(name).scaled(p);
            terms.remove(*second);
            let new = Term::plain_sum(terms);
            Some(match a == b {
                true => Rewrite::new(
                    "Use the double-angle formula",
                    "Cosine squared less sine squared is the cosine of twice the angle.",
                    new,
                ),
                false => Rewrite::new(
                    "Use the addition formula backwards",
                    "The two products are one function of a sum or difference.",
                    new,
                ),
            })
        },
    )
}

fn double_cosine(term: &Term, _: &Work) -> Option<Term> {
    let (number, square) = super::equation::parted(term, Term::is_number);
    let (coefficient, [(is_sine, angle), (_, other)]) = two_waves(&square)?;
    let level = number.as_number().filter(|level| *level * whole(-2) == coefficient)?;
    let is_square = angle == other && Factors::of(&square).powers.len() == 1;
    let sign = whole(if is_sine { 1 } else { -1 });
    is_square.then(|| angle.scaled(&whole(2)).call("cos").scaled(&(level * sign)))
}

/// `(1 − cos 2x)/sin 2x`, which is shorter in the single angle.
fn halve_angles(term: &Term, work: &Work) -> Option<Rewrite> {
    term.as_quotient()?;
    let halved = term.replace(&|part| {
        let (angle, ..) =
            circular(part).filter(|(angle, ..)| angle.leading_number().0 == whole(2))?;
        let half = angle.scaled(&whole(2).recip());
        let (sine, cosine) = multiplied(&half.call("sin"), &half.call("cos"), 2)?;
        from_sine_and_cosine(part, &sine, &cosine)
    });
    let best = shorten(Some(&halved).filter(|new| !new.is_same(term))?, work)?.term;
    let reason = "Write it in the single angle, and cancel.";
    (2 * best.size() < term.size())
        .then(|| Rewrite::new("Use the double-angle formula", reason, best))
}
