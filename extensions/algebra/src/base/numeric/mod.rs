//! The values of terms, to any precision and with proven error bounds.
//!
//! Values are real unless a term holds `i` or a root of a negative constant. Odd roots of negative
//! numbers are real. Where a term has no value, or none can be proven, the answer is `None`.

mod aberth;
mod ball;
mod decimal;
mod flow;
mod functions;
mod implicit;
mod jet;
mod quadrature;
mod samples;
mod special;
mod summation;
mod zeros;

use std::cmp::Ordering;

pub(crate) use ball::Ball;
pub(crate) use decimal::{approximate, is_short_decimal};
pub(crate) use implicit::{Flow, iteration, polynomial_root, unknown, zero_between};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{FromPrimitive, Signed, ToPrimitive};
use radicand_model::{Constant, Function};
pub(crate) use samples::sample_points;
pub(crate) use special::{INCOMPLETE_BETA, INCOMPLETE_GAMMA, bernoulli_numbers};
pub(crate) use zeros::Zeros;

use crate::base::number::{Rational, whole};
use crate::base::term::{Op, Term};
use crate::base::work::Work;

/// The precision of tests of sign and of equality.
pub(crate) const TEST_BITS: u64 = 160;

/// The bits of a named kind's floating-point value that are trusted.
const TRUSTED_BITS: i64 = 40;

/// How many definitions of named kinds may be open at once.
const MAX_DEFINITION_DEPTH: usize = 16;

/// A complex number.
#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub(crate) re: Ball,
    pub(crate) im: Ball,
}

impl From<Ball> for Value {
    fn from(re: Ball) -> Value {
        Value { im: re.int(0), re }
    }
}

impl Value {
    pub(crate) fn real(self) -> Option<Ball> {
        self.im.is_zero().then_some(self.re)
    }

    /// Whether the two are proven to be different numbers.
    pub(crate) fn differs_from(&self, other: &Value) -> bool {
        [self.re.minus(&other.re), self.im.minus(&other.im)]
            .iter()
            .any(|difference| difference.sign().is_some_and(Ordering::is_ne))
    }

    fn times(&self, other: &Value) -> Option<Value> {
        Some(Value {
            re: self.re.times(&other.re).minus(&self.im.times(&other.im)).bounded()?,
            im: self.re.times(&other.im).plus(&self.im.times(&other.re)).bounded()?,
        })
    }

    fn norm(&self) -> Ball {
        self.re.times(&self.re).plus(&self.im.times(&self.im))
    }

    fn over(&self, other: &Value) -> Option<Value> {
        let (above, below) = match other.im.is_zero() {
            true => (self.clone(), other.re.clone()),
            false => {
                (self.times(&Value { re: other.re.clone(), im: other.im.negated() })?, other.norm())
            }
        };
        Some(Value { re: above.re.over(&below)?, im: above.im.over(&below)? })
    }

    fn powi(&self, exponent: &BigInt) -> Option<Value> {
        let one = Value::from(self.re.int(1));
        let mut result = one.clone();
        for bit in (0..exponent.bits()).rev() {
            result = result.times(&result)?;
            if exponent.magnitude().bit(bit) {
                result = result.times(self)?;
            }
        }
        if exponent.is_negative() { one.over(&result) } else { Some(result) }
    }
}

/// Values for variables, at a precision.
#[derive(Clone)]
pub(crate) struct Point<'a> {
    work: &'a Work<'a>,
    bits: u64,
    values: Vec<(Term, Ball)>,
    /// Whether a radicand may touch zero. Over an interval, that lets a domain's edge be its end.
    pub(crate) allows_edges: bool,
    /// Whether integrals, series and differential equations are worked out, which takes far longer.
    does_calculus: bool,
    depth: usize,
}

impl<'a> Point<'a> {
    pub(crate) fn new(bits: u64, work: &'a Work) -> Point<'a> {
        Point {
            work,
            bits,
            values: Vec::new(),
            allows_edges: false,
            does_calculus: false,
            depth: 0,
        }
    }

    pub(crate) fn with_ball(mut self, variable: &Term, value: Ball) -> Point<'a> {
        self.values.push((variable.clone(), value));
        self
    }

    pub(crate) fn with(self, variable: &Term, value: &Rational) -> Point<'a> {
        let value = Ball::of(value, self.bits);
        self.with_ball(variable, value)
    }

    pub(crate) fn real(&self, term: &Term) -> Option<Ball> {
        self.value(term)?.real()
    }

    fn number(&self, value: i64) -> Ball {
        Ball::of(&whole(value), self.bits)
    }

    /// Pays for summing a series.
    fn pay(&self) -> Option<()> {
        self.work.spend(self.bits / 8 + self.bits.pow(3) / 200_000_000)
    }

    pub(crate) fn value(&self, term: &Term) -> Option<Value> {
        self.work.spend(1 + self.bits / 1024)?;
        let mut args = term.args().iter().map(|arg| self.value(arg));
        match term.op() {
            Op::Number(value) => Some(Ball::of(value, self.bits).into()),
            Op::Constant(Constant::I) => Some(Value { re: self.number(0), im: self.number(1) }),
            Op::Constant(Constant::Pi) => self.pay().map(|()| self.number(0).pi().into()),
            Op::Constant(Constant::E) => self.exp(&self.number(1).into()),
            Op::Variable(_) => self
                .values
                .iter()
                .rev()
                .find(|pair| pair.0 == *term)
                .map(|pair| pair.1.clone().into()),
            Op::Sum => args.try_fold(Value::from(self.number(0)), |sum, next| {
                next.map(|next| Value { re: sum.re.plus(&next.re), im: sum.im.plus(&next.im) })
            }),
            Op::Product => {
                args.try_fold(Value::from(self.number(1)), |all, next| all.times(&next?))
            }
            Op::Quotient => args.next()??.over(&args.next()??),
            Op::Root(degree) => self.root(term.arg(0), *degree),
            Op::Power => self.power(term.arg(0), term.arg(1)),
            Op::Call(name) => self.call(name, term),
            _ => self.of_calculus(term),
        }
    }

    fn even_root(&self, radicand: &Ball, degree: u32) -> Option<Ball> {
        (self.allows_edges || radicand.sign().is_some()).then(|| radicand.root(degree))?
    }

    fn root(&self, radicand: &Term, degree: u32) -> Option<Value> {
        let ball = self.real(radicand)?;
        self.work.spend(self.bits * u64::from(degree) / 32)?;
        let of_opposite = || ball.negated().root(degree);
        Some(match ball.sign() {
            Some(Ordering::Less) if degree.is_odd() => of_opposite()?.negated().into(),
            Some(Ordering::Less) if degree == 2 && radicand.is_constant() => {
                Value { re: self.number(0), im: of_opposite()? }
            }
            None if degree.is_odd() => ball.root(degree)?.hull(&of_opposite()?.negated()).into(),
            _ => self.even_root(&ball, degree)?.into(),
        })
    }

    fn exp(&self, exponent: &Value) -> Option<Value> {
        self.pay()?;
        let size = Value::from(exponent.re.exp()?);
        if exponent.im.is_zero() {
            return Some(size);
        }
        let part = |name| exponent.im.apply(name, &|_| None);
        size.times(&Value { re: part("cos")?, im: part("sin")? })
    }

    fn power(&self, base: &Term, exponent: &Term) -> Option<Value> {
        const LARGEST_ROOT: u32 = 64;
        if base.is(Constant::E) {
            return self.exp(&self.value(exponent)?);
        }
        if let Some(exact) = exponent.as_number() {
            self.work.spend(exact.numer().bits() * (1 + self.bits / 256))?;
            match exact.denom().to_u32() {
                Some(1) if exponent.is_zero() => {
                    return self.value(base).and_then(|value| value.over(&value));
                }
                Some(1) => return self.value(base)?.powi(exact.numer()),
                Some(degree @ ..=LARGEST_ROOT) => {
                    return self.root(base, degree)?.powi(exact.numer());
                }
                _ => {}
            }
        }
        let (base, exponent) = (self.real(base)?, self.value(exponent)?);
        let whole_part = exponent.re.floor().filter(|floor| floor.minus(&exponent.re).is_zero());
        match whole_part.filter(|_| exponent.im.is_zero() && base.sign() == Some(Ordering::Less)) {
            Some(count) => Value::from(base).powi(&count.ends()[0].to_integer()),
            None => self.exp(&exponent.times(&base.ln()?.into())?),
        }
    }

    fn call(&self, name: &str, term: &Term) -> Option<Value> {
        if let Some(kind) = self.work.named_kind(term) {
            if let Some(definition) =
                kind.definition.as_ref().filter(|_| self.depth < MAX_DEFINITION_DEPTH)
            {
                let inner = Point { depth: self.depth + 1, ..self.clone() };
                let defined = self
                    .work
                    .tentatively(|| inner.value(&self.work.instantiate(definition, term)?));
                if defined.is_some() {
                    return defined;
                }
            }
            return self.floating(kind.value.as_deref()?, term.args());
        }
        self.pay()?;
        match (name, term.args()) {
            ("log", [argument, base]) => {
                Some(self.real(argument)?.ln()?.over(&self.real(base)?.ln()?)?.into())
            }
            (_, [argument]) if Function::named(name).is_some() => match self.value(argument)? {
                value if value.im.is_zero() => {
                    Some(value.re.apply(name, &|ball| self.even_root(ball, 2))?.into())
                }
                value if name == "abs" => Some(value.norm().root(2)?.into()),
                _ => None,
            },
            _ => self.beyond_elementary(name, term),
        }
    }

    fn floating(&self, function: &dyn Fn(&[f64]) -> f64, args: &[Term]) -> Option<Value> {
        let sharp = |arg| {
            let ball = self
                .real(arg)
                .filter(|ball| ball.minus(&ball.centre()).magnitude() < -TRUSTED_BITS)?;
            Some(ball.to_f64())
        };
        let value = function(&args.iter().map(sharp).collect::<Option<Vec<_>>>()?);
        let ball = Ball::of(&Rational::from_f64(value)?, self.bits);
        let error = ball.abs().plus(&self.number(1)).shifted(-TRUSTED_BITS).middle;
        Some(ball.widened(&error).into())
    }
}

/// The sign of a constant, if it can be proven.
pub(crate) fn sign_of_constant(term: &Term, work: &Work) -> Option<Ordering> {
    match term.as_number() {
        Some(value) => Some(value.numer().cmp(&0.into())),
        None => Point::new(TEST_BITS, work).real(term)?.sign(),
    }
}
