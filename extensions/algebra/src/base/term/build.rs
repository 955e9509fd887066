//! Making terms. These constructors drop what nobody would write, such as a factor of one, and
//! leave every other simplification to the rules.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_integer::Integer;
use num_traits::{One, Signed};
use radicand_model::{Connective, Constant, Expr, Operation};

use super::{Op, Term};
use crate::base::number::{Rational, ratio, whole};

impl Term {
    pub(crate) fn number(value: Rational) -> Term {
        Term::new(Op::Number(value), Vec::new())
    }

    pub(crate) fn int(value: impl Into<num_bigint::BigInt>) -> Term {
        Term::number(whole(value))
    }

    pub(crate) fn ratio(numerator: i64, denominator: i64) -> Term {
        Term::number(ratio(numerator, denominator))
    }

    pub(crate) fn constant(constant: Constant) -> Term {
        Term::new(Op::Constant(constant), Vec::new())
    }

    pub(crate) fn variable(name: &Expr) -> Term {
        Term::new(Op::Variable(name.as_name()), Vec::new()).written_as(name.clone())
    }

    pub(crate) fn letter(letter: char) -> Term {
        Term::variable(&Expr::symbol(letter))
    }

    pub(crate) fn opaque(expr: Expr) -> Term {
        Term::new(Op::Opaque(expr), Vec::new())
    }

    fn chain(op: Op, mut args: Vec<Term>, empty: i64) -> Term {
        match args.len() {
            0 => Term::int(empty),
            1 => args.remove(0),
            _ => Term::new(op, args),
        }
    }

    /// A sum of the terms of all these, without zeros.
    pub(crate) fn sum(terms: impl IntoIterator<Item = Term>) -> Term {
        let mut all = Vec::new();
        for term in terms {
            all.extend(term.terms().iter().filter(|term| !term.is_zero()).cloned());
        }
        Term::chain(Op::Sum, all, 0)
    }

    /// A sum of exactly these terms.
    pub(crate) fn plain_sum(terms: Vec<Term>) -> Term {
        Term::chain(Op::Sum, terms, 0)
    }

    /// A product of the factors of all these, without ones. Later factors that start with a
    /// number stay whole, so that `2x(−3x)` still shows what was multiplied.
    pub(crate) fn product(factors: impl IntoIterator<Item = Term>) -> Term {
        let mut all: Vec<Term> = Vec::new();
        for factor in factors.into_iter().filter(|factor| !factor.is_one()) {
            if !all.is_empty() && factor.factors()[0].is_number() {
                all.push(factor);
            } else {
                all.extend_from_slice(factor.factors());
            }
        }
        Term::chain(Op::Product, all, 1)
    }

    /// A product of exactly these factors.
    pub(crate) fn plain_product(factors: Vec<Term>) -> Term {
        Term::chain(Op::Product, factors, 1)
    }

    /// A fraction in lowest terms under a whole number becomes a coefficient, so that `x/2` and
    /// `½x` are one term.
    pub(crate) fn quotient(numerator: Term, denominator: Term) -> Term {
        if let Some(divisor) = denominator.as_number().filter(|d| d.is_integer() && **d > whole(1))
        {
            let (coefficient, rest) = numerator.leading_number();
            let is_plain = |factor: &Term| {
                !matches!(factor.op(), Op::Sum | Op::Number(_) | Op::Quotient | Op::Product)
            };
            let is_lowest =
                coefficient.is_integer() && coefficient.numer().gcd(divisor.numer()).is_one();
            if is_lowest && rest.iter().all(is_plain) {
                let coefficient = Term::number(coefficient / divisor);
                return Term::plain_product([&[coefficient], rest].concat());
            }
        }
        Term::new(Op::Quotient, vec![numerator, denominator])
    }

    /// The number in front, or one, and the factors after it.
    pub(crate) fn leading_number(&self) -> (Rational, &[Term]) {
        let factors = self.factors();
        factors[0].as_number().map_or((whole(1), factors), |value| (value.clone(), &factors[1..]))
    }

    /// This term with the number in front of it multiplied by `factor`.
    pub(crate) fn scaled(&self, factor: &Rational) -> Term {
        if factor.is_one() {
            return self.clone();
        }
        let (coefficient, rest) = self.leading_number();
        let coefficient = Term::number(coefficient * factor);
        if coefficient.is_zero() {
            return coefficient;
        }
        Term::product([coefficient].into_iter().chain(rest.iter().cloned()))
    }

    pub(crate) fn pow(&self, exponent: Term) -> Term {
        if exponent.is_one() {
            return self.clone();
        }
        Term::new(Op::Power, vec![self.clone(), exponent])
    }

    pub(crate) fn powi(&self, exponent: i64) -> Term {
        if exponent == 0 { Term::int(1) } else { self.pow(Term::int(exponent)) }
    }

    pub(crate) fn root(&self, degree: u32) -> Term {
        if degree == 1 || self.is_one() {
            return self.clone();
        }
        Term::new(Op::Root(degree), vec![self.clone()])
    }

    pub(crate) fn sqrt(&self) -> Term {
        self.root(2)
    }

    pub(crate) fn exp(&self) -> Term {
        Term::constant(Constant::E).pow(self.clone())
    }

    /// The function of this name at this term.
    pub(crate) fn call(&self, function: &str) -> Term {
        Term::new(Op::Call(function.into()), vec![self.clone()])
    }

    /// One operation of a formula in the table of functions.
    pub(crate) fn of_operation(operation: Operation<Term>) -> Option<Term> {
        Some(match operation {
            Operation::Whole(value) => Term::int(value),
            Operation::Pi => Term::constant(Constant::Pi),
            Operation::Negative(a) => -a,
            Operation::Sum(a, b) => a + b,
            Operation::Difference(a, b) => a - b,
            Operation::Product(a, b) => a * b,
            Operation::Quotient(a, b) => a / b,
            Operation::Square(a) => a.powi(2),
            Operation::SquareRoot(a) => a.sqrt(),
            Operation::Call("exp", a) => a.exp(),
            Operation::Call(name, a) => a.call(name),
            _ => return None,
        })
    }

    pub(crate) fn function(name: &str, args: Vec<Term>) -> Term {
        Term::new(Op::Call(name.into()), args)
    }

    pub(crate) fn tuple(items: Vec<Term>) -> Term {
        Term::new(Op::Enclosed('(', ')'), items)
    }

    pub(crate) fn set(items: Vec<Term>) -> Term {
        Term::new(Op::Enclosed('{', '}'), items)
    }

    pub(crate) fn relation(left: Term, sign: char, right: Term) -> Term {
        Term::new(Op::Relation(vec![sign]), vec![left, right])
    }

    pub(crate) fn equation(left: Term, right: Term) -> Term {
        Term::relation(left, '=', right)
    }

    /// One or more statements under a connective.
    pub(crate) fn logic(connective: Connective, statements: Vec<Term>) -> Term {
        let op = Op::Logic(connective);
        let parts =
            |term: &Term| term.args_of(op.clone()).map_or(vec![term.clone()], <[_]>::to_vec);
        Term::chain(op.clone(), statements.iter().flat_map(parts).collect(), 0)
    }

    pub(crate) fn derivative(&self, variable: &Term) -> Term {
        let op = Op::Derivative { partial: false, explicit: true };
        Term::new(op, vec![self.clone(), variable.clone(), Term::int(1)])
    }

    /// `dy/dx` for this `y`, which is not to be worked out.
    pub(crate) fn leibniz(&self, variable: &Term, work: &crate::base::work::Work) -> Term {
        let differential = |name| radicand_model::group(&[Expr::symbol('d'), work.write(name)]);
        let op = Op::Derivative { partial: false, explicit: false };
        Term::new(op, vec![self.clone(), variable.clone(), Term::int(1)])
            .written_as(Expr::fraction(differential(self), differential(variable)))
    }

    pub(crate) fn integral(&self, variable: &Term) -> Term {
        Term::new(Op::Integral, vec![self.clone(), variable.clone()])
    }

    /// The same operation on other arguments. A sum that arrives in a sum joins it.
    pub(crate) fn with_args(&self, args: Vec<Term>) -> Term {
        if args.iter().zip(self.args()).all(|(new, old)| new.is_same(old)) {
            return self.clone();
        }
        let joined = |is_open: &dyn Fn(usize, &Term) -> bool| {
            let mut all = Vec::with_capacity(args.len());
            for (index, (new, old)) in args.iter().zip(self.args()).enumerate() {
                match new.op() == self.op() && !new.is_same(old) && is_open(index, new) {
                    true => all.extend_from_slice(new.args()),
                    false => all.push(new.clone()),
                }
            }
            Term::new(self.op().clone(), all)
        };
        match self.op() {
            Op::Sum => joined(&|_, _| true),
            Op::Logic(_) => joined(&|_, _| true).framed_like(self),
            Op::Product if args.len() == 2 && args[0].as_small() == Some(-1) => -&args[1],
            Op::Product => joined(&|index, new| index == 0 || !new.arg(0).is_number()),
            Op::Quotient => Term::quotient(args[0].clone(), args[1].clone()),
            Op::Apply(name) => self.renamed(name, args).framed_like(self),
            op @ Op::Call(_) if self.is_named_kind() => {
                Term::new(op.clone(), args).framed_like(self)
            }
            op @ (Op::Matrix(_) | Op::Relation(_) | Op::List) => {
                Term::new(op.clone(), args).framed_like(self)
            }
            op => Term::new(op.clone(), args),
        }
    }

    pub(crate) fn map_args(&self, change: impl FnMut(&Term) -> Term) -> Term {
        self.with_args(self.args().iter().map(change).collect())
    }

    /// This term with its outermost parts for which `change` has an answer replaced by it. Bound
    /// variables get no special care.
    pub(crate) fn replace(&self, change: &impl Fn(&Term) -> Option<Term>) -> Term {
        change(self).unwrap_or_else(|| self.map_args(|arg| arg.replace(change)))
    }

    /// This term with `new` for every part equal to `old`.
    pub(crate) fn with(&self, old: &Term, new: &Term) -> Term {
        self.replace(&|part| (part == old).then(|| new.clone()))
    }

    /// The opposite, with the sign of each term changed and no double minus left.
    pub(crate) fn opposite(&self) -> Term {
        match self.op() {
            Op::Sum => Term::sum(self.args().iter().map(Term::opposite)),
            Op::Quotient if self.has_minus() => self.arg(0).opposite() / self.arg(1),
            _ if self.has_minus() => self.scaled(&whole(-1)),
            _ => -self,
        }
    }
}

/// Writes a minus sign in front, even of another one.
impl Neg for &Term {
    type Output = Term;

    fn neg(self) -> Term {
        let minus_one = Term::int(-1);
        let (coefficient, rest) = self.leading_number();
        match self.op() {
            Op::Number(value) if !value.is_negative() => Term::number(-value),
            _ if self.has_minus() => Term::new(Op::Product, vec![minus_one, self.clone()]),
            Op::Product if coefficient.is_positive() && !coefficient.is_one() => {
                let mut number = Term::number(-coefficient);
                if let Some(source) = self.arg(0).source() {
                    number = number.written_as(super::write::negated(source.clone()));
                }
                Term::new(Op::Product, [&[number], rest].concat())
            }
            Op::Quotient
                if !self.arg(0).is_sum()
                    && !self.arg(0).has_minus()
                    && !self.arg(1).has_minus() =>
            {
                Term::new(Op::Quotient, vec![-self.arg(0), self.arg(1).clone()])
            }
            _ => Term::new(Op::Product, [&[minus_one], self.factors()].concat()),
        }
    }
}

impl Neg for Term {
    type Output = Term;

    fn neg(self) -> Term {
        -&self
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, |$a:ident, $b:ident| $body:expr) => {
        impl<T: std::borrow::Borrow<Term>> $name<T> for &Term {
            type Output = Term;

            fn $method(self, other: T) -> Term {
                let ($a, $b) = (self.clone(), other.borrow().clone());
                $body
            }
        }

        impl<T: std::borrow::Borrow<Term>> $name<T> for Term {
            type Output = Term;

            fn $method(self, other: T) -> Term {
                (&self).$method(other)
            }
        }
    };
}

operator!(Add, add, |a, b| Term::sum([a, b]));
operator!(Sub, sub, |a, b| Term::sum([a, b.neg()]));
operator!(Mul, mul, |a, b| Term::product([a, b]));
operator!(Div, div, |a, b| if b.is_one() { a } else { Term::quotient(a, b) });
