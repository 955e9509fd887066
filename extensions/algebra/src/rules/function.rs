//! Absolute values, rounding, counting, cases and the kinds in the registry. In the last example,
//! `bowl(x)` is a kind that is defined as `x² + 1`.
//!
//! - Take the absolute value (evaluate): `abs(3 - pi)` → `pi - 3`
//! - Simplify the absolute value (simplify): `abs(-3*x^2*y)` → `3*x^2*abs(y)`
//! - Drop the bars under an even power (simplify): `abs(x)^2` → `x^2`
//! - Evaluate the function (evaluate): `5! + binomial(6, 2) + floor(pi) + max(1, 2)` → `140`
//! - Take the greatest common divisor (evaluate): `gcd(x^2 - 1, x^2 + 2*x + 1)` → `x + 1`
//! - Cancel the factorials (simplify): `(n + 2)!/n!` → `n^2 + 3*n + 2`
//! - Evaluate the function (evaluate): `17 \bmod 5` → `2`
//! - Choose the case (evaluate): `\begin{cases} 1 & 2 < 1 \\ 5 & \text{otherwise} \end{cases}` → `5`
//! - Use the definition (evaluate): `bowl(3)` → `10`

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use crate::Error;
use crate::base::number::{self, MAX_BITS, whole};
use crate::base::numeric::{Point, TEST_BITS};
use crate::base::poly::Atoms;
use crate::base::statement::truth;
use crate::base::term::{Factors, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new(
        "Take the absolute value",
        "Keep what is not negative, and change the sign of what is.",
        known_sign,
    )
    .real_only(),
    &Rule::new(
        "Simplify the absolute value",
        "Factors of known sign come out of the bars.",
        absolute_product,
    )
    .real_only(),
    &Rule::new(
        "Drop the bars under an even power",
        "An even power does not depend on the sign.",
        even_power,
    )
    .real_only(),
    &Rule::new("Evaluate the function", "Use the function's definition.", evaluate).real_only(),
    &Rule::new("Take the greatest common divisor", "Use Euclid's algorithm.", divisor).real_only(),
    &Rule::new(
        "Cancel the factorials",
        "The smaller factorial is a factor of the larger.",
        factorial_quotient,
    )
    .real_only(),
    &CASE,
];

static CASE: Rule =
    Rule::new("Choose the case", "Its condition is the first that holds.", choose_case)
        .keeping_order();

pub(crate) static UNFOLD: Rule =
    Rule::new("Use the definition", "Write out what the function stands for.", unfold);

pub(crate) static UNFOLD_AT_NUMBERS: Rule =
    Rule::new("Use the definition", "Write out what the function stands for.", |term, work| {
        term.is_constant().then(|| unfold(term, work))?
    });

fn known_sign(term: &Term, work: &Work) -> Option<Term> {
    let inner = term.argument_of("abs")?;
    let signs = inner.signs(work);
    let opposite = || match inner.terms() {
        [first, second] if second.has_minus() => second.opposite() + first.opposite(),
        _ => inner.opposite(),
    };
    if signs.is_nonnegative() { Some(inner.clone()) } else { signs.is_nonpositive().then(opposite) }
}

fn absolute_product(term: &Term, work: &Work) -> Option<Term> {
    let factors = Factors::of(term.argument_of("abs")?);
    let (known, mut rest) =
        factors.split(|base, exponent| base.pow(exponent.clone()).signs(work).is_nonnegative());
    let outside =
        Factors::new(std::mem::replace(&mut rest.coefficient, whole(1)).abs(), known.powers);
    (factors.coefficient != whole(1) || !outside.powers.is_empty())
        .then(|| outside.to_term() * rest.to_term().call("abs"))
}

fn even_power(term: &Term, _: &Work) -> Option<Term> {
    let (base, exponent) =
        term.as_power().filter(|(_, exponent)| exponent.as_small().is_some_and(|n| n.is_even()))?;
    Some(base.argument_of("abs")?.pow(exponent.clone()))
}

/// The product of the whole numbers in a range, by halves so that the factors are of like size.
fn product(first: u64, last: u64) -> BigInt {
    match last.checked_sub(first) {
        None => 1.into(),
        Some(0) => first.into(),
        Some(width) => product(first, first + width / 2) * product(first + width / 2 + 1, last),
    }
}

fn factorial(argument: &Term, work: &Work) -> Option<Term> {
    let value = argument.as_number().filter(|value| value.is_integer())?;
    if value.is_negative() {
        return work.undefined("the factorial of a negative integer is undefined");
    }
    let bits = |n: &i64| *n as f64 * ((*n as f64).log2() - std::f64::consts::LOG2_E);
    let Some(count) = argument.as_small().filter(|n| *n < 2 || bits(n) <= MAX_BITS as f64) else {
        return work.fail(Error::too_many_digits());
    };
    work.spend(count as u64 * 4).map(|()| Term::int(product(1, count as u64)))
}

fn binomial(top: &Term, bottom: &Term, work: &Work) -> Option<Term> {
    let (n, k) = (top.as_number()?, bottom.as_number().filter(|k| k.is_integer())?);
    let k = if n.is_integer() && !n.is_negative() { k.clone().min(n - k) } else { k.clone() };
    if k.is_negative() {
        return Some(Term::int(0));
    }
    let Some(k) = number::small(&k).filter(|k| *k as u64 * number::bits(n) <= MAX_BITS) else {
        return work.fail(Error::too_many_digits());
    };
    let next = |all, index: i64| {
        super::arithmetic::checked(all * (n - whole(index)) / whole(index + 1), work)
    };
    (0..k).try_fold(whole(1), next).map(Term::number)
}

fn evaluate(term: &Term, work: &Work) -> Option<Term> {
    let Op::Call(name) = term.op() else { return None };
    if !term.is_constant() || work.named_kind(term).is_some() {
        return None;
    }
    let extreme = |relation| {
        term.args().iter().skip(1).try_fold(term.args().first()?.clone(), |best, next| {
            let is_better = truth(&Term::relation(next.clone(), relation, best.clone()), work)?;
            Some(if is_better { next.clone() } else { best })
        })
    };
    match (name.as_str(), term.args()) {
        ("factorial", [n]) => factorial(n, work),
        ("binomial", [n, k]) => binomial(n, k, work),
        ("floor", [x]) if x.is_number() => Some(Term::number(x.as_number()?.floor())),
        ("ceil", [x]) if x.is_number() => Some(Term::number(x.as_number()?.ceil())),
        ("floor" | "ceil" | "sign", [_]) => {
            Some(Term::int(Point::new(TEST_BITS, work).real(term)?.ends()[0].to_integer()))
        }
        ("mod", [_, divisor]) if divisor.is_zero() => work.fail(Error::division_by_zero()),
        ("mod", [a, b]) => {
            let (a, b) = (a.as_number()?, b.as_number()?);
            Some(Term::number(a - b * (a / b).floor()))
        }
        ("min", [_, _, ..]) => extreme('<'),
        ("max", [_, _, ..]) => extreme('>'),
        _ => None,
    }
}

fn divisor(term: &Term, work: &Work) -> Option<Term> {
    let Op::Call(name) = term.op() else { return None };
    if !matches!(name.as_str(), "gcd" | "lcm") || term.args().len() < 2 {
        return None;
    }
    let mut atoms = Atoms::default();
    let polys = term.args().iter().map(|arg| atoms.poly(arg, work)).collect::<Option<Vec<_>>>()?;
    // `gcd(a, b)` and `gcd(n, 6)` speak of integers, not of polynomials.
    let are_numbers = term.args().iter().all(Term::is_integer);
    let are_polynomials = polys.iter().all(|poly| !poly.is_constant())
        && polys.iter().any(|poly| poly.total_degree() > 1);
    if !(are_numbers || are_polynomials && atoms.all().iter().all(Term::is_variable)) {
        return None;
    }
    let result = polys[1..].iter().try_fold(polys[0].clone(), |all, next| {
        let content = number::common_divisor(&all.content(), &next.content());
        let gcd = all.gcd(next, work)?.scaled(&content);
        if name == "gcd" || content.is_zero() {
            return Some(gcd);
        }
        let lcm = all.times(next, work)?.divided(&gcd, work)?;
        Some(if lcm.leading().is_negative() { -&lcm } else { lcm })
    })?;
    Some(atoms.term(&result))
}

fn factorial_quotient(term: &Term, work: &Work) -> Option<Term> {
    const MAX_FACTORS: i64 = 12;
    let (above, below) = term.as_quotient()?;
    let factorials = |side: &Term| {
        side.factors()
            .iter()
            .filter(|f| f.argument_of("factorial").is_some())
            .cloned()
            .collect::<Vec<_>>()
    };
    for top in factorials(above) {
        for bottom in factorials(below) {
            let gap = Atoms::default()
                .poly(&(top.arg(0) - bottom.arg(0)), work)
                .filter(|gap| gap.is_constant());
            if let Some(gap) = gap
                .and_then(|gap| number::small(&gap.leading()))
                .filter(|gap| (1..=MAX_FACTORS).contains(&gap.abs()))
            {
                let (larger, smaller) = if gap > 0 { (&top, &bottom) } else { (&bottom, &top) };
                let steps = (0..gap.abs()).map(|back| larger.arg(0) - Term::int(back));
                return Some(term.with(larger, &(Term::product(steps) * smaller)));
            }
        }
    }
    None
}

fn choose_case(term: &Term, work: &Work) -> Option<Term> {
    for case in term.args_of(Op::Cases)?.chunks(2) {
        let is_otherwise = matches!(case[1].op(), Op::Opaque(expr) if expr.is_hole());
        if is_otherwise || truth(&case[1], work)? {
            return Some(case[0].clone());
        }
    }
    work.undefined("none of the cases applies")
}

fn unfold(term: &Term, work: &Work) -> Option<Term> {
    work.instantiate(work.named_kind(term)?.definition.as_ref()?, term)
}
