//! Taylor coefficients as balls. Over an interval they bound the derivatives at all its points,
//! which is what proves the error of a quadrature and the number of roots.

use std::cmp::Ordering;

use num_traits::ToPrimitive;
use radicand_model::Constant;

use super::{Ball, Point};
use crate::base::term::{Op, Term};

/// The coefficients from the value up. Those that are missing at the end are zero.
#[derive(Clone)]
pub(super) struct Jet(Vec<Ball>);

impl Jet {
    pub(super) fn coefficient(&self, order: usize) -> Ball {
        self.0.get(order).cloned().unwrap_or_else(|| self.0[0].int(0))
    }

    fn map(&self, change: impl Fn(&Ball) -> Ball) -> Jet {
        Jet(self.0.iter().map(change).collect())
    }

    fn plus(&self, other: &Jet) -> Jet {
        let length = self.0.len().max(other.0.len());
        Jet((0..length)
            .map(|order| self.coefficient(order).plus(&other.coefficient(order)))
            .collect())
    }

    fn negated(&self) -> Jet {
        self.map(Ball::negated)
    }

    /// `Σ self[j]·others[order − j]`, over the `j` from `first` on for which both are there.
    fn convolved(&self, others: &[Ball], order: usize, first: usize) -> Ball {
        let places =
            first.max((order + 1).saturating_sub(others.len()))..self.0.len().min(order + 1);
        places.fold(self.0[0].int(0), |sum, j| sum.plus(&self.0[j].times(&others[order - j])))
    }

    /// Each coefficient times its order: the derivative, not yet moved down.
    fn weighted(&self) -> Jet {
        Jet(self.0.iter().zip(0..).map(|(ball, order)| ball.times(&ball.int(order))).collect())
    }
}

/// The expansion of terms in `t`, where `variable = at + step·t`.
pub(super) struct Expansion<'a> {
    point: Point<'a>,
    variable: &'a Term,
    line: Jet,
    length: usize,
}

impl<'a> Expansion<'a> {
    pub(super) fn new(
        point: &Point<'a>,
        variable: &'a Term,
        [at, step]: [&Ball; 2],
        order: usize,
    ) -> Expansion<'a> {
        let point = point.clone().with_ball(variable, at.clone());
        Expansion { point, variable, line: Jet(vec![at.clone(), step.clone()]), length: order + 1 }
    }

    /// None unless `term` is proven to be smooth here.
    pub(super) fn of(&self, term: &Term) -> Option<Jet> {
        if term == self.variable {
            return Some(self.line.clone());
        }
        if !term.depends_on(self.variable) {
            return Some(Jet(vec![self.point.real(term)?]));
        }
        let mut args = term.args().iter().map(|arg| self.of(arg));
        match term.op() {
            Op::Sum => args.try_fold(self.number(0), |sum, next| Some(sum.plus(&next?))),
            Op::Product => args.try_fold(self.number(1), |all, next| self.times(&all, &next?)),
            Op::Quotient => self.over(&args.next()??, &args.next()??),
            Op::Root(degree) => self.power(term.arg(0), &Term::ratio(1, (*degree).into())),
            Op::Power => self.power(term.arg(0), term.arg(1)),
            Op::Cases => match self.point.possible_cases(term)?[..] {
                [only] => self.of(only),
                _ => None,
            },
            Op::Call(name) => match term.args() {
                [argument, base] if name == "log" => {
                    self.of(&(argument.call("ln") / base.call("ln")))
                }
                [argument] => self.call(name, argument, term),
                _ => None,
            },
            _ => None,
        }
    }

    fn number(&self, value: i64) -> Jet {
        Jet(vec![self.point.number(value)])
    }

    fn pay(&self, terms: usize) -> Option<()> {
        self.point.work.spend((self.length * terms) as u64 * (1 + self.point.bits / 256) / 2)
    }

    fn times(&self, a: &Jet, b: &Jet) -> Option<Jet> {
        self.pay(a.0.len().min(b.0.len()))?;
        let orders = 0..self.length.min(a.0.len() + b.0.len() - 1);
        orders.map(|order| a.convolved(&b.0, order, 0).bounded()).collect::<Option<_>>().map(Jet)
    }

    fn over(&self, a: &Jet, b: &Jet) -> Option<Jet> {
        self.pay(b.0.len() + 4)?;
        let mut quotient = Vec::new();
        for order in 0..if b.0.len() == 1 { a.0.len() } else { self.length } {
            let rest = a.coefficient(order).minus(&b.convolved(&quotient, order, 1));
            quotient.push(rest.over(&b.0[0])?.bounded()?);
        }
        Some(Jet(quotient))
    }

    /// The function with this `value` whose derivative is its own multiple by that of `exponent`.
    fn growing(&self, value: Ball, exponent: &Jet) -> Option<Jet> {
        self.pay(exponent.0.len())?;
        let (slope, mut all) = (exponent.weighted(), vec![value]);
        for order in 1..self.length {
            all.push(slope.convolved(&all, order, 1).over_int(order as u64).bounded()?);
        }
        Some(Jet(all))
    }

    /// The function with this `value`, and with `weighted` as its [`Jet::weighted`].
    fn integrated(value: Ball, weighted: &Jet) -> Jet {
        let higher = weighted.0.iter().zip(0..).skip(1).map(|(ball, order)| ball.over_int(order));
        Jet([value].into_iter().chain(higher).collect())
    }

    /// The logarithm of the size of `inner`, but with `value` for its value.
    fn logarithm(&self, value: Ball, inner: &Jet) -> Option<Jet> {
        Some(Self::integrated(value, &self.over(&inner.weighted(), inner)?))
    }

    fn power(&self, base: &Term, exponent: &Term) -> Option<Jet> {
        if let Some(count) = exponent.as_small() {
            let (base, mut power) = (self.of(base)?, self.number(1));
            let size = count.unsigned_abs();
            for bit in (0..u64::BITS - size.leading_zeros()).rev() {
                power = self.times(&power, &power)?;
                if size >> bit & 1 == 1 {
                    power = self.times(&power, &base)?;
                }
            }
            return if count < 0 { self.over(&self.number(1), &power) } else { Some(power) };
        }
        let value = self.point.real(&base.pow(exponent.clone()))?;
        if base.is(Constant::E) {
            return self.growing(value, &self.of(exponent)?);
        }
        let inner = self.of(base)?;
        // With a fixed exponent the logarithm's own value drops out, so the base may be negative.
        let start = if exponent.is_number() { self.point.number(0) } else { inner.0[0].ln()? };
        self.growing(value, &self.times(&self.of(exponent)?, &self.logarithm(start, &inner)?)?)
    }

    fn sine_and_cosine(&self, angle: &Term) -> Option<[Jet; 2]> {
        let slope = self.of(angle)?.weighted();
        self.pay(2 * slope.0.len())?;
        let mut sine = vec![self.point.real(&angle.call("sin"))?];
        let mut cosine = vec![self.point.real(&angle.call("cos"))?];
        for order in 1..self.length {
            let next = |other: &[Ball]| slope.convolved(other, order, 1).over_int(order as u64);
            let (rise, fall) = (next(&cosine), next(&sine).negated());
            sine.push(rise);
            cosine.push(fall);
        }
        Some([Jet(sine), Jet(cosine)])
    }

    fn call(&self, name: &str, u: &Term, term: &Term) -> Option<Jet> {
        let (one, two, pi) = (Term::int(1), Term::int(2), Term::constant(Constant::Pi));
        let by_slope = |slope: Term| {
            let weighted = self.times(&self.of(&slope)?, &self.of(u)?.weighted())?;
            Some(Self::integrated(self.point.real(term)?, &weighted))
        };
        match name {
            "sin" | "cos" | "tan" | "cot" => {
                let [sine, cosine] = self.sine_and_cosine(u)?;
                match name {
                    "sin" => Some(sine),
                    "cos" => Some(cosine),
                    "tan" => self.over(&sine, &cosine),
                    _ => self.over(&cosine, &sine),
                }
            }
            "sec" => self.of(&(one / u.call("cos"))),
            "csc" => self.of(&(one / u.call("sin"))),
            "sinh" => self.of(&((u.exp() - (-u).exp()) / two)),
            "cosh" => self.of(&((u.exp() + (-u).exp()) / two)),
            "tanh" => self.of(&(&one - &two / ((&two * u).exp() + &one))),
            "coth" => self.of(&(one / u.call("tanh"))),
            "sech" => self.of(&(one / u.call("cosh"))),
            "csch" => self.of(&(one / u.call("sinh"))),
            "ln" => self.logarithm(self.point.real(term)?, &self.of(u)?),
            "atan" => by_slope(&one / (&one + u.powi(2))),
            "asin" => by_slope(&one / (&one - u.powi(2)).sqrt()),
            "acos" => by_slope(-&one / (&one - u.powi(2)).sqrt()),
            "asinh" => by_slope(&one / (u.powi(2) + &one).sqrt()),
            "acosh" => by_slope(&one / (u.powi(2) - &one).sqrt()),
            "atanh" => by_slope(&one / (&one - u.powi(2))),
            "erf" => by_slope(two * (-u.powi(2)).exp() / pi.sqrt()),
            "erfc" => self.of(&(one - u.call("erf"))),
            "Phi" => by_slope((-u.powi(2) / &two).exp() / (&two * pi).sqrt()),
            "floor" | "ceil" | "sign" => Some(Jet(vec![self.point.real(term)?])),
            "abs" => {
                let inner = self.of(u)?;
                match inner.0[0].sign()? {
                    Ordering::Less => Some(inner.negated()),
                    Ordering::Equal => None,
                    Ordering::Greater => Some(inner),
                }
            }
            _ => None,
        }
    }
}

impl Point<'_> {
    /// Whether `statement` holds, if that is the same for all the numbers in the balls.
    pub(crate) fn decides(&self, statement: &Term) -> Option<bool> {
        let joined =
            |decisive: bool, parts: Vec<Option<bool>>| match parts.contains(&Some(decisive)) {
                true => Some(decisive),
                false => (!parts.contains(&None)).then_some(!decisive),
            };
        let of_args = || statement.args().iter().map(|part| self.decides(part)).collect();
        match statement.op() {
            Op::Opaque(otherwise) if otherwise.is_hole() => Some(true),
            Op::Logic(radicand_model::Connective::Or) => joined(true, of_args()),
            Op::Logic(radicand_model::Connective::And) | Op::List => joined(false, of_args()),
            Op::Relation(signs) => {
                let link = |(pair, &sign): (&[Term], &char)| {
                    let difference = self.real(&pair[0])?.minus(&self.real(&pair[1])?);
                    Term::int(difference.sign()? as i64).signs(self.work).decide(sign)
                };
                joined(false, statement.args().windows(2).zip(signs).map(link).collect())
            }
            _ => None,
        }
    }

    /// The values of those of `cases` that may apply.
    pub(super) fn possible_cases<'t>(&self, cases: &'t Term) -> Option<Vec<&'t Term>> {
        let mut values = Vec::new();
        for case in cases.args().chunks(2) {
            match self.decides(&case[1]) {
                Some(false) => continue,
                Some(true) => return Some([values, vec![&case[0]]].concat()),
                None => values.push(&case[0]),
            }
        }
        (values.len() > 1).then_some(values)
    }

    /// How far from zero `term` may do something new, to judge by the numbers in it.
    pub(super) fn reach(&self, term: &Term, variable: &Term) -> i64 {
        const FARTHEST: f64 = 1e12;
        let sizes = term.parts(|part| !part.depends_on(variable)).into_iter().filter_map(|part| {
            let size = Some(self.real(&part)?.to_f64().abs()).filter(|size| *size > 0.0)?;
            Some(size.max(size.recip()))
        });
        (2.0 * sizes.fold(2.0, f64::max).min(FARTHEST)).to_i64().unwrap_or(1)
    }
}
