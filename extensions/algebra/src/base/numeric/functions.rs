//! The elementary functions on balls. Each reduces its argument and sums a series, in ball
//! arithmetic throughout, so the error bounds need no separate proof.

use std::cmp::Ordering;

use num_traits::Signed;
use radicand_model::{Function, Operation};

use super::Ball;

/// `e^x` is refused from `2^` this on.
const LARGEST_EXPONENT: i64 = 17;

/// Sums a series whose terms at least halve, so that the last term bounds the tail.
fn series(first: Ball, mut next: impl FnMut(u64) -> Ball) -> Ball {
    let mut sum = first;
    for index in 1.. {
        let term = next(index);
        sum = sum.plus(&term);
        if term.middle.abs() <= term.radius {
            return sum.widened(&(term.radius * 2));
        }
    }
    sum
}

/// `x + s·x³/3 + x⁵/5 + …` with `s = ±1`, for `|x| ≤ ½`.
fn odd_series(x: &Ball, sign: i64) -> Ball {
    let (step, mut power) = (x.times(x).times(&x.int(sign)), x.clone());
    series(x.clone(), |index| {
        power = power.times(&step);
        power.over_int(2 * index + 1)
    })
}

impl Ball {
    pub(super) fn pi(&self) -> Ball {
        let part = |denominator| odd_series(&self.int(1).over_int(denominator), -1);
        part(5).shifted(4).minus(&part(239).shifted(2))
    }

    pub(super) fn exp(&self) -> Option<Ball> {
        self.by_ends(|x| {
            if x.magnitude() > LARGEST_EXPONENT {
                let vanishes = x.plus(&x.int(x.bits as i64)).sign() == Some(Ordering::Less);
                return vanishes.then(|| x.int(0).widened(&1.into()));
            }
            let halvings = (x.magnitude() + 4).max(0);
            let (small, mut term) = (x.shifted(-halvings), x.int(1));
            let sum = series(x.int(1), |index| {
                term = term.times(&small).over_int(index);
                term.clone()
            });
            Some((0..halvings).fold(sum, |value, _| value.times(&value)))
        })
    }

    pub(super) fn ln(&self) -> Option<Ball> {
        self.sign().filter(|sign| sign.is_gt())?;
        self.by_ends(|x| {
            let (twos, one) = (x.magnitude(), x.int(1));
            let scaled = x.shifted(-twos);
            let reduced =
                scaled.minus(&one).over(&scaled.plus(&one)).filter(|z| z.magnitude() < 0)?;
            let half_ln_two = odd_series(&one.over_int(3), 1);
            Some(odd_series(&reduced, 1).plus(&half_ln_two.times(&x.int(twos))).shifted(1))
        })
    }

    fn sin_cos(&self) -> Option<(Ball, Ball)> {
        let halvings =
            Some((self.magnitude() + 2).max(0)).filter(|&count| count < self.bits as i64)?;
        let small = self.centre().at_precision(self.bits + 2 * halvings as u64).shifted(-halvings);
        let step = small.times(&small).negated();
        let sum = |first: Ball, offset: u64| {
            let mut term = first.clone();
            series(first, |index| {
                term = term.times(&step).over_int((2 * index + offset - 1) * (2 * index + offset));
                term.clone()
            })
        };
        let (mut sin, mut cos) = (sum(small.clone(), 1), sum(small.int(1), 0));
        for _ in 0..halvings {
            (sin, cos) = (sin.times(&cos).shifted(1), cos.times(&cos).minus(&sin.times(&sin)));
        }
        let finish = |value: Ball| value.at_precision(self.bits).widened(&self.radius);
        Some((finish(sin), finish(cos)))
    }

    fn atan(&self) -> Option<Ball> {
        self.by_ends(|x| {
            let halved = |x: Ball| x.over(&x.times(&x).plus(&x.int(1)).root(2)?.plus(&x.int(1)));
            let reduced = halved(halved(halved(x.clone())?)?).filter(|z| z.magnitude() < 0)?;
            Some(odd_series(&reduced, -1).shifted(3))
        })
    }

    /// The function with this name. None if it is unknown, or perhaps not defined in all the ball.
    /// `root` takes square roots, and so decides what happens at the edge of a domain.
    pub(super) fn apply(&self, name: &str, root: &impl Fn(&Ball) -> Option<Ball>) -> Option<Ball> {
        let step = |operation: Operation<Ball>| match operation {
            Operation::Whole(value) => Some(self.int(value.into())),
            Operation::Pi => Some(self.pi()),
            Operation::Negative(a) => Some(a.negated()),
            Operation::Sum(a, b) => Some(a.plus(&b)),
            Operation::Difference(a, b) => Some(a.minus(&b)),
            Operation::Product(a, b) => Some(a.times(&b)),
            Operation::Quotient(a, b) => a.over(&b),
            Operation::Square(a) => Some(a.times(&a)),
            Operation::SquareRoot(a) => root(&a),
            Operation::Call(name, a) => a.apply(name, root),
            _ => None,
        };
        match name {
            "abs" => Some(self.abs()),
            "sign" => Some(self.int(self.sign()? as i64)),
            "floor" => self.floor(),
            "ceil" => Some(self.negated().floor()?.negated()),
            "exp" => self.exp(),
            "ln" => self.ln(),
            "sin" => Some(self.sin_cos()?.0),
            "cos" => Some(self.sin_cos()?.1),
            "atan" => self.atan(),
            _ => Function::called(name)?.definition(self, step),
        }
    }
}
