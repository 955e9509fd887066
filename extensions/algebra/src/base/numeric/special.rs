//! The error, gamma and beta functions on balls, and the probabilities that are made of them.

use std::cmp::Ordering;

use num_traits::{Signed, Zero};

use super::{Ball, Point};
use crate::base::number::{self, Rational, whole};
use crate::base::term::Term;

/// The regularized lower incomplete gamma function, of [shape, limit].
pub(crate) const INCOMPLETE_GAMMA: &str = "gamma_regularized";
/// The regularized incomplete beta function, of [a, b, limit].
pub(crate) const INCOMPLETE_BETA: &str = "beta_regularized";

/// Larger arguments would take as many terms or factors.
const LARGEST_ARGUMENT: f64 = 50_000.0;

/// The Bernoulli numbers up to that with this index. The second is −½.
pub(crate) fn bernoulli_numbers(last: u64) -> Vec<Rational> {
    let mut numbers = vec![whole(1)];
    for n in 1..=last {
        let earlier = numbers.iter().zip(0..).map(|(b, k)| b * number::binomial(n + 1, k));
        numbers.push(-earlier.sum::<Rational>() / whole(n + 1));
    }
    numbers
}

impl Ball {
    /// Whether the ball is a number but for rounding, and not an interval.
    pub(super) fn is_narrow(&self) -> bool {
        (self.radius.bits() as i64) < self.bits as i64 / 2 + self.magnitude().max(0)
    }

    /// Every number that is no larger in size than some number of this ball.
    pub(super) fn as_error(&self) -> Ball {
        self.int(0).widened(&(self.middle.abs() + &self.radius))
    }

    fn as_whole(&self) -> Option<i64> {
        number::small(&self.ends()[0].reduced()).filter(|_| self.radius.is_zero())
    }
}

impl Point<'_> {
    /// The value of the special function `name`. None if there is none of that name, too.
    pub(super) fn special(&self, name: &str, args: &[Term]) -> Option<Ball> {
        let real = |arg| self.real(arg);
        let one = self.number(1);
        match (name, args) {
            ("erf", [x]) => self.erf(&real(x)?),
            ("erfc", [x]) => Some(one.minus(&self.erf(&real(x)?)?)),
            ("Phi", [x]) => {
                Some(self.erf(&real(x)?.over(&self.number(2).root(2)?)?)?.plus(&one).shifted(-1))
            }
            ("Gamma", [x]) => self.gamma(&real(x)?),
            ("factorial", [x]) => self.gamma(&real(x)?.plus(&one)),
            ("Beta", [a, b]) => {
                let (a, b) = (real(a)?, real(b)?);
                self.gamma(&a)?.times(&self.gamma(&b)?).over(&self.gamma(&a.plus(&b))?)
            }
            ("binomial", [n, k]) => {
                let (n, k) = (real(n)?, real(k)?);
                let factorial = |x: &Ball| self.gamma(&x.plus(&one));
                factorial(&n)?.over(&factorial(&k)?.times(&factorial(&n.minus(&k))?))
            }
            (INCOMPLETE_GAMMA, [a, x]) => self.incomplete_gamma(&real(a)?, &real(x)?),
            (INCOMPLETE_BETA, [a, b, x]) => self.incomplete_beta(&real(a)?, &real(b)?, &real(x)?),
            _ => None,
        }
    }

    /// Sums a series in which `next` makes each term from its number and the one before. From the
    /// number `settled` on, each must be at most three quarters of the one before.
    fn hypergeometric(
        &self,
        first: Ball,
        settled: f64,
        next: impl Fn(i64, &Ball) -> Option<Ball>,
    ) -> Option<Ball> {
        let (mut sum, mut term) = (first.clone(), first);
        for index in 1.. {
            self.work.spend(4 + term.middle.bits() / 256)?;
            term = next(index, &term)?.bounded()?;
            sum = sum.plus(&term);
            if index as f64 >= settled && term.magnitude() < 8 - self.bits as i64 {
                break;
            }
        }
        Some(sum.plus(&term.as_error().shifted(2)))
    }

    fn erf(&self, x: &Ball) -> Option<Ball> {
        x.by_ends(|x| {
            let square = x.times(x);
            if square.minus(&x.int(self.bits as i64)).sign() == Some(Ordering::Greater) {
                return Some(x.int(x.sign()? as i64).widened(&1.into()));
            }
            let sum = self.hypergeometric(x.clone(), 2.0 * square.to_f64(), |index, term| {
                Some(term.times(&square).shifted(1).over_int(2 * index as u64 + 1))
            })?;
            sum.shifted(1).over(&square.exp()?.times(&x.pi().root(2)?))
        })
    }

    fn gamma(&self, x: &Ball) -> Option<Ball> {
        let size = Some(x.to_f64()).filter(|size| size.abs() <= LARGEST_ARGUMENT)?;
        let steps = size.floor() as i64 - 1;
        self.work.spend(steps.unsigned_abs() * (1 + steps.unsigned_abs() / 200))?;
        let near = x.minus(&x.int(steps));
        let start = match near.shifted(1).as_whole() {
            Some(2) => x.int(1),
            Some(3) => x.pi().root(2)?.shifted(-1),
            _ => self.gamma_from_one_to_two(&near)?,
        };
        let mut factors = (steps.min(0)..steps.max(0)).map(|step| near.plus(&x.int(step)));
        let product = factors.try_fold(x.int(1), |all, next| all.times(&next).bounded())?;
        if steps < 0 { start.over(&product) } else { Some(start.times(&product)) }
    }

    /// Euler's integral, cut off where the rest is less than one unit.
    fn gamma_from_one_to_two(&self, x: &Ball) -> Option<Ball> {
        (x.radius.bits() + 2 <= self.bits).then_some(())?;
        let end = x.int(self.bits as i64);
        let sum = self.gamma_series(x, &end)?;
        Some(sum.over(&end.minus(&x.times(&end.ln()?)).exp()?.times(x))?.widened(&1.into()))
    }

    /// `1 + x/(a+1) + x²/((a+1)(a+2)) + …`
    fn gamma_series(&self, a: &Ball, x: &Ball) -> Option<Ball> {
        self.hypergeometric(x.int(1), 2.0 * x.to_f64() - a.to_f64() + 1.0, |index, term| {
            term.times(x).over(&a.plus(&a.int(index)))
        })
    }

    fn incomplete_gamma(&self, a: &Ball, x: &Ball) -> Option<Ball> {
        a.sign().filter(|sign| sign.is_gt() && a.is_narrow() && x.to_f64() <= LARGEST_ARGUMENT)?;
        x.by_ends(|x| {
            if x.sign()?.is_le() {
                return Some(x.int(0));
            }
            let logarithm =
                x.minus(&a.times(&x.ln()?)).plus(&self.gamma(&a.plus(&a.int(1)))?.ln()?);
            self.gamma_series(a, x)?.over(&logarithm.exp()?)
        })
    }

    fn incomplete_beta(&self, a: &Ball, b: &Ball, x: &Ball) -> Option<Ball> {
        let is_shape = |shape: &Ball| shape.sign() == Some(Ordering::Greater) && shape.is_narrow();
        (is_shape(a) && is_shape(b)).then_some(())?;
        let one = x.int(1);
        let up_to_half = |a: &Ball, b: &Ball, x: &Ball| {
            if x.sign()?.is_le() {
                return Some(x.int(0));
            }
            let both = a.plus(b);
            let sum = self.hypergeometric(one.clone(), 2.0 * b.to_f64() + 1.0, |index, term| {
                term.times(x).times(&both.plus(&a.int(index - 1))).over(&a.plus(&a.int(index)))
            })?;
            let log_gamma = |x: &Ball| self.gamma(x)?.ln();
            let beta = log_gamma(a)?.plus(&log_gamma(b)?).minus(&log_gamma(&both)?);
            let powers = a.times(&x.ln()?).plus(&b.times(&one.minus(x).ln()?));
            sum.over(&beta.minus(&powers).exp()?.times(a))
        };
        x.by_ends(|x| match x.to_f64() <= 0.5 {
            true => up_to_half(a, b, x),
            false => Some(one.minus(&up_to_half(b, a, &one.minus(x))?)),
        })
    }
}
