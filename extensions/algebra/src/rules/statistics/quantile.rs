//! Quantiles.
//!
//! - Invert the distribution function (evaluate): `\operatorname{quantile}(U(2, 6), \frac14)` → `3`
//! - Invert the distribution function (evaluate): `\operatorname{quantile}(\operatorname{Bin}(4, 0.5), 0.9)` → `3`
//! - Invert the distribution function (evaluate): `\Phi^{-1}(0.975)` → `1.959963985`

use num_traits::FromPrimitive;
use statrs::distribution::{ContinuousCDF, Normal};

use super::laws::Law;
use crate::base::aside::evaluated;
use crate::base::number::Rational;
use crate::base::numeric::{Point, TEST_BITS, zero_between};
use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;
use crate::rules::breakpoints::compares;

/// How far from a floating-point quantile the exact one is looked for, relative to its size.
const MARGINS: [f64; 4] = [1e-9, 1e-5, 1e-2, 0.5];
/// A discrete quantile is looked for up to `2^` this.
const MAX_DOUBLINGS: u32 = 20;

pub(crate) static RULE: Rule = Rule::new(
    "Invert the distribution function",
    "Find the least value up to which the probability is that large.",
    quantile,
)
.method();

fn floating(term: &Term, work: &Work) -> Option<f64> {
    Some(Point::new(TEST_BITS, work).real(term)?.to_f64())
}

fn quantile(term: &Term, work: &Work) -> Option<Term> {
    let (law, chance) = match (term.op(), term.args()) {
        (Op::Call(name), [chance]) if name == "probit" => (None, chance),
        (Op::Call(name), [law, chance]) if name == "quantile" => {
            (Some(Law::of(law, work)?), chance)
        }
        _ => return None,
    };
    let is_outside = |sign, end| compares(chance, sign, &Term::int(end), work) == Some(true);
    if is_outside('≤', 0) || is_outside('≥', 1) {
        return work.undefined("a quantile needs a probability between 0 and 1");
    }
    let rough = || floating(chance, work).filter(|rough| *rough > 0.0 && *rough < 1.0);
    let x = Term::fresh("x", &[term]);
    match law {
        None => near(Normal::standard().inverse_cdf(rough()?), &(x.call("Phi") - chance), &x, work),
        Some(law) if law.is_discrete() => least_whole(&law, chance, work),
        Some(law) => law.quantile(chance, work).or_else(|| {
            let guess = law.rough_quantile(rough()?, |parameter| floating(parameter, work))?;
            near(guess, &(law.cumulative(&x, work)? - chance), &x, work)
        }),
    }
}

/// The zero of the rising `excess` that is close to `guess`.
fn near(guess: f64, excess: &Term, x: &Term, work: &Work) -> Option<Term> {
    if guess.abs() < MARGINS[0] && evaluated(&excess.at(x, &Term::int(0), work)?, work)?.is_zero() {
        return Some(Term::int(0));
    }
    let sign = |place: &Rational| Point::new(TEST_BITS, work).with(x, place).real(excess)?.sign();
    MARGINS.iter().find_map(|margin| {
        let [low, high] =
            [-margin, *margin].map(|share| Rational::from_f64(guess + guess.abs() * share));
        let ends = [low?, high?];
        (sign(&ends[0])?.is_lt() && sign(&ends[1])?.is_gt()).then(|| zero_between(excess, x, ends))
    })
}

fn least_whole(law: &Law, chance: &Term, work: &Work) -> Option<Term> {
    let reaches =
        |k: i64| compares(&law.up_to(&(Term::int(k), true), false, work)?, '≥', chance, work);
    let (mut low, mut high) = (-1, 1);
    while !reaches(high)? {
        (low, high) = (high, Some(2 * high).filter(|high| *high <= 1 << MAX_DOUBLINGS)?);
    }
    while high - low > 1 {
        let middle = (low + high).div_euclid(2);
        *if reaches(middle)? { &mut high } else { &mut low } = middle;
    }
    Some(Term::int(high))
}
