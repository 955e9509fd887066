//! Factoring, by the method that a teacher would name. The factors themselves always come from
//! the complete algorithm, so the last step leaves nothing reducible.
//!
//! - Take out the common factor (factor): `-2*x^3 + 18*x^2 - 8*x` → `-2*x*(x^2 - 9*x + 4)`
//! - Take out the common factor (factor): `5*x*(x + 1) + 3*(x + 1)` → `(x + 1)*(5*x + 3)`
//! - Factor the difference of squares (factor): `x^4 - 16` → `(x - 2)*(x + 2)*(x^2 + 4)`
//! - Factor the sum or difference of cubes (factor): `p^3 + 27*q^3` → `(p + 3*q)*(p^2 - 3*p*q + 9*q^2)`
//! - Factor the perfect square (factor): `9*x^2 + 12*x + 4` → `(3*x + 2)^2`
//! - Factor the trinomial (factor): `6*y^2 + y - 15` → `(2*y - 3)*(3*y + 5)`
//! - Factor by grouping (factor): `12*a*b - 6*a + 10*b - 5` → `(2*b - 1)*(6*a + 5)`
//! - Use the factor theorem (factor): `x^3 - 7*x + 6` → `(x - 2)*(x - 1)*(x + 3)`
//! - Factor over the rationals (factor): `x^4 + 4*y^4` → `(x^2 - 2*x*y + 2*y^2)*(x^2 + 2*x*y + 2*y^2)`
//! - Multiply out first (factor): `(x + 1)^2 - 4*x` → `(x - 1)^2`
//! - Gather equal factors (factor): `(x + 1)*(x^2 - 1)` → `(x + 1)^2*(x - 1)`
//! - Factor into primes (factor): `360` → `2^3*3^2*5`

use num_traits::{One, Signed};

use crate::base::number::{self, whole};
use crate::base::poly::{Atoms, Factorization, Poly};
use crate::base::term::{Factors, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rewrite;

/// Whether a sum holds fractions with variables below, which must be added before factoring.
pub(crate) fn is_untidy(sum: &Term) -> bool {
    sum.terms().iter().any(|term| !Factors::of(term).fraction().1.is_constant())
}

/// The next step in factoring a whole expression.
pub(crate) fn step(term: &Term, work: &Work) -> Option<Rewrite> {
    if !term.is_scalar() {
        return None;
    }
    primes(term, work).or_else(|| in_some_factor(term, work)).or_else(|| {
        let factors = Factors::of(term);
        let merged = factors.merged();
        let numbers = term
            .factors()
            .iter()
            .flat_map(Term::factors)
            .filter(|factor| factor.is_number())
            .count();
        (merged.powers.len() < factors.powers.len() && *term.op() != Op::Quotient
            || numbers > 1 && !term.is_constant())
        .then(|| {
            Rewrite::new(
                "Gather equal factors",
                "Equal factors make a power, and the numbers are multiplied.",
                merged.to_term(),
            )
        })
    })
}

fn in_some_factor(term: &Term, work: &Work) -> Option<Rewrite> {
    let count = match term.op() {
        Op::Sum => return split(term, work),
        Op::Product | Op::Quotient => term.args().len(),
        Op::Power if term.arg(1).is_integer() => 1,
        _ => 0,
    };
    (0..count).find_map(|place| {
        let rewrite = in_some_factor(term.arg(place), work)?;
        let mut args = term.args().to_vec();
        args[place] = rewrite.term.clone();
        let new = match term.op() {
            Op::Power => {
                let raised = |factor: &Term| match factor.as_power() {
                    Some((base, inner)) if inner.is_integer() => {
                        Some(base.pow(args[1].scaled(inner.as_number()?)))
                    }
                    _ if factor.is_number() => Some(Term::number(number::power(
                        factor.as_number()?,
                        args[1].as_number()?.numer(),
                    )?)),
                    _ => Some(factor.pow(args[1].clone())),
                };
                Term::product(args[0].factors().iter().map(raised).collect::<Option<Vec<_>>>()?)
            }
            Op::Product => {
                let (numbers, mut others): (Vec<_>, Vec<_>) =
                    args.iter().flat_map(Term::factors).cloned().partition(Term::is_number);
                others.sort_by_key(|factor| factor.any(&Term::is_sum));
                Term::number(numbers.iter().filter_map(Term::as_number).product())
                    * Term::product(others)
            }
            _ => term.with_args(args),
        };
        Some(Rewrite { term: new, ..rewrite })
    })
}

fn primes(term: &Term, work: &Work) -> Option<Rewrite> {
    /// Trial division proves nothing about a larger factor.
    const LARGEST_PROVEN: u32 = 400_000_000;
    let value = term.as_number().filter(|value| value.is_integer() && value.abs() > whole(3))?;
    work.spend(20 * number::bits(value))?;
    let powers = number::prime_powers(value.numer());
    if powers.iter().any(|(base, _)| *base > LARGEST_PROVEN.into()) {
        return work.unsupported("the prime factors of this number are too large to find");
    }
    let product = Term::plain_product(
        powers.iter().map(|(base, count)| Term::int(base.clone()).powi((*count).into())).collect(),
    );
    let signed = if value.is_negative() {
        Term::plain_product(vec![Term::int(-1), product.clone()])
    } else {
        product.clone()
    };
    (!product.is_number()).then(|| {
        Rewrite::new("Factor into primes", "Divide by each prime as often as it goes.", signed)
    })
}

/// One step on a sum, unless it is irreducible and has no common divisor.
pub(crate) fn split(sum: &Term, work: &Work) -> Option<Rewrite> {
    if let Some(rewrite) = common_bracket(sum) {
        return Some(rewrite);
    }
    let mut atoms = Atoms::default();
    let poly = atoms.poly(sum, work)?;
    let is_collected = poly.len() == sum.terms().len()
        && !sum
            .terms()
            .iter()
            .any(|term| Factors::of(term).powers.iter().any(|p| p.0.is_sum() && p.1.is_integer()));
    if !is_collected {
        return Some(Rewrite::new(
            "Multiply out first",
            "Collect the terms, so that the factors can be seen.",
            atoms.term(&poly),
        ));
    }
    // `1 − x` may stay, but `−x − 1` gives up its sign.
    let content = if sum.arg(0).has_minus() { -poly.content().abs() } else { poly.content().abs() };
    let common = poly.common_monomial().scaled(&content);
    if common != Poly::one() {
        let inner = |term: &Term| {
            Some(atoms.term(&atoms.clone().poly(term, work)?.divided(&common, work)?))
        };
        let rest = Term::sum(sum.args().iter().map(inner).collect::<Option<Vec<_>>>()?);
        let common = atoms.term(&common);
        let new = Factors::of(&(&common * rest)).to_term();
        return Some(
            Rewrite::new("Take out the common factor", "Every term is a multiple of {}.", new)
                .mentioning([&common]),
        );
    }
    if let Some(rewrite) = two_terms(sum, work).or_else(|| in_pairs(sum, &atoms, work)) {
        return Some(rewrite);
    }
    let all = poly.factor(work).filter(|all| !matches!(all.factors[..], [(_, 1)]))?;
    named(&poly, &all, &atoms, work)
}

/// A bracket that every term has as a factor.
fn common_bracket(sum: &Term) -> Option<Rewrite> {
    let terms: Vec<_> = sum.args().iter().map(Factors::of).collect();
    let count =
        |term: &Factors, base: &Term| term.exponent_of(base)?.as_small().filter(|&count| count > 0);
    let least = |base: &Term| terms.iter().map(|term| count(term, base)).min().flatten();
    let (base, count) = terms[0]
        .powers
        .iter()
        .filter(|p| p.0.is_sum())
        .find_map(|(base, _)| Some((base, least(base)?)))?;
    let common = base.powi(count);
    let rest =
        Term::sum(sum.args().iter().map(|term| Factors::of(&(term / &common)).merged().to_term()));
    Some(
        Rewrite::new(
            "Take out the common factor",
            "Every term is a multiple of {}.",
            &common * rest,
        )
        .mentioning([&common]),
    )
}

/// Four terms, of which the first two and the last two have a common bracket.
fn in_pairs(sum: &Term, atoms: &Atoms, work: &Work) -> Option<Rewrite> {
    let [a, b, c, d] = sum.args() else { return None };
    let parted = |pair: Term| {
        let poly = atoms.clone().poly(&pair, work)?;
        let common = poly.common_monomial().scaled(&poly.content());
        Some((atoms.term(&common), atoms.term(&poly.divided(&common, work)?)))
    };
    let ((first, bracket), (second, other)) = (parted(a + b)?, parted(c + d)?);
    let new = Term::plain_sum(vec![first * &bracket, second * &bracket]);
    let reason = "Take the common factor out of each pair of terms.";
    (bracket == other).then(|| Rewrite::new("Factor by grouping", reason, new))
}

fn exact_root(term: &Term, degree: u32, work: &Work) -> Option<Term> {
    let Factors { coefficient, powers } = Factors::of(term);
    let lowered = |(base, exponent): &(Term, Term)| {
        let count = exponent.leading_number().0 / whole(degree);
        let is_safe = exponent.is_number() || base.signs(work).is_positive();
        (count.is_integer() && is_safe)
            .then(|| (base.clone(), exponent.scaled(&whole(degree).recip())))
    };
    let powers = powers.iter().map(lowered).collect::<Option<_>>()?;
    Some(Factors::new(number::rational_root(&coefficient.abs(), degree)?, powers).to_term())
}

fn two_terms(sum: &Term, work: &Work) -> Option<Rewrite> {
    let [first, second] = sum.args() else { return None };
    let roots = |degree| exact_root(first, degree, work).zip(exact_root(second, degree, work));
    if let Some((a, b)) = roots(2).filter(|_| second.has_minus()) {
        let rewrite =
            Rewrite::new("Factor the difference of squares", "This is {}.", (&a - &b) * (&a + &b));
        return Some(rewrite.mentioning([&(a.powi(2) - b.powi(2))]));
    }
    let (a, size) = roots(3)?;
    let b = if second.has_minus() { -&size } else { size.clone() };
    let product = |x: &Term, y: &Term| Factors::of(&(x * y)).merged().to_term();
    let new = (&a + &b) * Term::sum([product(&a, &a), product(&a, &b).opposite(), product(&b, &b)]);
    let cubes =
        if second.has_minus() { a.powi(3) - size.powi(3) } else { a.powi(3) + size.powi(3) };
    Some(
        Rewrite::new("Factor the sum or difference of cubes", "This is {}.", new)
            .mentioning([&cubes]),
    )
}

/// The factors, under the name of the method that finds them by hand.
fn named(poly: &Poly, all: &Factorization, atoms: &Atoms, work: &Work) -> Option<Rewrite> {
    let new = atoms.factors(all).to_term();
    let coefficients: Vec<_> = poly.terms().map(|(_, coefficient)| coefficient).collect();
    let is_binomial = |factor: &Poly| factor.len() == 2;
    Some(match (&coefficients[..], &all.factors[..]) {
        ([_, _, _], [(factor, 2)]) if is_binomial(factor) => Rewrite::new(
            "Factor the perfect square",
            "Two terms are squares, and the third is twice the product of their roots.",
            new,
        ),
        ([a, b, c], [(f, 1), (g, 1)]) if is_binomial(f) && is_binomial(g) => {
            let last = |factor: &Poly| {
                factor.terms().last().map_or(whole(0), |term| term.1.clone()) * &all.content
            };
            let numbers = [g.leading() * last(f), f.leading() * last(g), *a * *c, (*b).clone()]
                .map(Term::number);
            let reason = match a.is_one() {
                true => "The numbers {} and {} have the product {} and the sum {}.",
                false => {
                    "The numbers {} and {} have the product {} and the sum {}. \
                     Split the middle term with them, and group."
                }
            };
            Rewrite::new("Factor the trinomial", reason, new).mentioning(&numbers)
        }
        ([_, _, _, _], [(f, 1), (g, 1)]) if is_binomial(f) && is_binomial(g) => Rewrite::new(
            "Factor by grouping",
            "Taken in pairs, the terms have the common factor {}.",
            new,
        )
        .mentioning([&atoms.term(g)]),
        (_, [(linear, _), ..])
            if poly.variables().len() == 1
                && linear.total_degree().is_one()
                && is_binomial(linear) =>
        {
            let variable = poly.variables()[0];
            let root = Term::number(-linear.coefficient(variable, 0).leading() / linear.leading());
            let zero = Term::equation(atoms.all()[variable].clone(), root);
            Rewrite::new(
                "Use the factor theorem",
                "It is zero at {}, so {} is a factor. Division gives the other.",
                atoms.term(linear) * atoms.term(&poly.divided(linear, work)?),
            )
            .mentioning([&zero, &atoms.term(linear)])
        }
        _ => Rewrite::new(
            "Factor over the rationals",
            "Multiplying out confirms these factors.",
            new,
        ),
    })
}
