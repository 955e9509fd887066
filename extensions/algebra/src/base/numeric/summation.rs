//! Long sums and infinite series as balls. A series gets a value only once it is known to converge:
//! by the ratio test, by Leibniz's test, or because its integral does.

use num_traits::{Signed, ToPrimitive};
use radicand_model::Constant;

use super::jet::Expansion;
use super::quadrature::infinite_sign;
use super::special::bernoulli_numbers;
use super::{Ball, Point};
use crate::base::aside::{evaluated, simplified};
use crate::base::number::whole;
use crate::base::term::{Factors, Op, Term};

/// The most terms that are added one by one.
const MAX_TERMS: i64 = 200_000;
/// Up to this many terms are added one by one even if there is a quicker way.
const FEW_TERMS: i64 = 500;
/// What finding the limit of a term may cost.
const LIMIT_ALLOWANCE: u64 = 100_000;

struct Series<'a> {
    point: &'a Point<'a>,
    body: &'a Term,
    index: &'a Term,
    first: i64,
}

impl Point<'_> {
    /// The value of a sum or a product over a range.
    pub(super) fn big_operator(&self, operator: char, term: &Term) -> Option<Ball> {
        let [body, index, first, last] = term.args() else { return None };
        let count = |end: &Term| {
            let end = evaluated(end, self.work)?;
            let value = self.real(&end)?.ends().map(|end| end.reduced());
            value[0].to_integer().to_i64().filter(|_| value[0] == value[1] && value[0].is_integer())
        };
        let series = Series { point: self, body, index, first: count(first)? };
        if infinite_sign(last) == Some(1) {
            return (operator == '∑').then(|| series.endless())?;
        }
        let end = count(last)?.checked_add(1)?;
        let terms = end.checked_sub(series.first)?;
        match operator {
            '∑' => (terms > FEW_TERMS)
                .then(|| self.work.tentatively(|| series.by_euler_maclaurin(Some(end - 1))))
                .flatten()
                .filter(|sum| sum.radius <= sum.middle.abs() >> (self.target() - 4))
                .or_else(|| series.up_to(end)),
            '∏' if terms <= MAX_TERMS => (series.first..end)
                .try_fold(self.number(1), |all, k| all.times(&series.at(body, k)?).bounded()),
            _ => None,
        }
    }
}

impl Series<'_> {
    fn at(&self, term: &Term, k: i64) -> Option<Ball> {
        self.point.clone().with(self.index, &whole(k)).real(term)
    }

    /// The sum of the terms before that at `end`.
    fn up_to(&self, end: i64) -> Option<Ball> {
        (end - self.first <= MAX_TERMS).then_some(())?;
        (self.first..end)
            .try_fold(self.point.number(0), |sum, k| Some(sum.plus(&self.at(self.body, k)?)))
    }

    /// An index from which on the terms do nothing new.
    fn settled(&self) -> i64 {
        self.first.max(self.point.reach(self.body, self.index)) + self.point.target()
    }

    fn limit(&self, term: &Term) -> Option<Ball> {
        let args = vec![term.clone(), self.index.clone(), Term::constant(Constant::Infinity)];
        let work = self.point.work;
        let limit = work.attempt(LIMIT_ALLOWANCE, || {
            work.without_requirements(|| evaluated(&Term::new(Op::Limit(None), args), work))
        });
        self.point.real(&limit?)
    }

    fn endless(&self) -> Option<Ball> {
        let one_by_one = || {
            let sums =
                self.body.args_of(Op::Sum)?.iter().map(|body| Series { body, ..*self }.endless());
            sums.reduce(|a, b| Some(a?.plus(&b?)))?
        };
        let is_sign = |base: &Term| base.as_small() == Some(-1);
        let is_wave = |base: &Term, exponent: &Term| {
            matches!(base.as_call(), Some(("sin" | "cos", _)))
                && exponent.as_small().is_some_and(|count| count > 0)
        };
        let factors = Factors::of(self.body);
        let (signs, size) = factors.split(|base, _| is_sign(base));
        let (waves, bound) = size.split(is_wave);
        let alternates = || {
            let [a, b, c] = [0, 1, 2].map(|k| self.at(&signs.to_term(), self.first + k)?.sign());
            Some(a? != b? && b? != c? && waves.powers.is_empty())
        };
        self.by_ratio(&bound.to_term()).or_else(one_by_one).or_else(|| match alternates() {
            Some(true) => {
                self.limit(&size.to_term()).filter(Ball::is_zero).and_then(|_| self.by_averaging())
            }
            _ => self.by_euler_maclaurin(None),
        })
    }

    /// Adds terms until a geometric series bounds the rest. No term is larger in size than `bound`.
    fn by_ratio(&self, bound: &Term) -> Option<Ball> {
        let (work, one) = (self.point.work, self.point.number(1));
        let ratio = work.attempt(LIMIT_ALLOWANCE, || {
            let bound = bound.replace(&in_factorials);
            let next = bound.at(self.index, &(self.index + Term::int(1)), work)?;
            work.without_requirements(|| simplified(&(next / bound), work))
        })?;
        let room = |ratio: &Ball| {
            Some(one.minus(ratio)).filter(|room| room.sign().is_some_and(|s| s.is_gt()))
        };
        let limit = self.limit(&ratio)?.abs();
        room(&limit)?;
        let mut sum = self.point.number(0);
        for k in self.first..self.first + MAX_TERMS {
            sum = sum.plus(&self.at(self.body, k)?);
            let size = self.at(bound, k)?;
            let floor = 16 - self.point.bits as i64;
            if !size.is_zero()
                && size.magnitude() < (sum.magnitude() - 2 * self.point.target()).max(floor)
                && let Some(room) = room(&self.at(&ratio, k)?.abs().hull(&limit))
            {
                return Some(sum.plus(&size.over(&room)?.as_error()));
            }
        }
        None
    }

    /// Euler's transformation: neighbouring partial sums are averaged again and again.
    fn by_averaging(&self) -> Option<Ball> {
        let start = self.settled();
        let mut sums = vec![self.up_to(start)?];
        for k in start..start + self.point.target() {
            sums.push(sums[sums.len() - 1].plus(&self.at(self.body, k)?));
        }
        while sums.len() > 2 {
            self.point.work.spend(sums.len() as u64)?;
            sums = sums.windows(2).map(|pair| pair[0].plus(&pair[1]).shifted(-1)).collect();
        }
        Some(sums[0].hull(&sums[1]))
    }

    /// The first terms, then an integral and its corrections, the last of which bounds the error.
    fn by_euler_maclaurin(&self, last: Option<i64>) -> Option<Ball> {
        let start = Some(self.settled()).filter(|start| last.is_none_or(|last| last > *start))?;
        let order = (self.point.target() as usize / 6).min(30) * 2;
        let numbers = bernoulli_numbers(order as u64);
        let at_end = |k: i64, sign: i64| {
            let line = [&self.point.number(k), &self.point.number(1)];
            let jet = Expansion::new(self.point, self.index, line, order).of(self.body)?;
            let correction = |n: usize| {
                let weight = &numbers[n] * whole(sign) / whole(n);
                jet.coefficient(n - 1).times(&Ball::of(&weight, self.point.bits))
            };
            let start = jet.coefficient(0).shifted(-1).plus(&correction(order).as_error());
            Some((2..order).step_by(2).fold(start, |sum, n| sum.plus(&correction(n))))
        };
        let upper = last.map_or(Some(self.point.number(0)), |last| at_end(last, 1))?;
        let corrections = at_end(start, -1)?.plus(&upper);
        let end = last.map_or(Term::constant(Constant::Infinity), Term::int);
        let integral = self.point.integral(self.body, self.index, [&Term::int(start), &end])?;
        Some(self.up_to(start)?.plus(&integral).plus(&corrections))
    }
}

fn in_factorials(term: &Term) -> Option<Term> {
    let [n, k] = term.args_of(Op::Call("binomial".into()))? else { return None };
    Some(n.call("factorial") / (k.call("factorial") * (n - k).call("factorial")))
}
