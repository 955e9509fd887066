//! Numbers that no formula gives, as constant terms that say exactly which number they are. They
//! take part in exact work like any constant, and are rounded before anyone sees them.

use super::{INCOMPLETE_BETA, INCOMPLETE_GAMMA, Point, Value};
use crate::base::number::Rational;
use crate::base::term::{Family, Op, Term};

/// [number of the root, coefficients from the constant up], of a polynomial without repeated roots.
const POLYNOMIAL_ROOT: &str = "polynomial_root";
/// [function, lower end, upper end], where the function changes its sign once.
const ZERO_BETWEEN: &str = "zero_between";
/// [number of the component, place, start, slopes…, values at the start…].
const INITIAL_VALUE: &str = "initial_value";
/// [formulas…], each in the values of those before it. The last is the value of the whole.
const ITERATION: &str = "iteration";
/// [number]. Within the last three, this stands for a variable, so that the whole is a constant.
const UNKNOWN: &str = "unknown_number";

/// The roots for each list of coefficients and each precision, since all are found at once.
#[derive(Default)]
struct KnownRoots(rustc_hash::FxHashMap<(Vec<Term>, u64), Vec<Value>>);

/// What stands for the variable of a function with the number 0, and for components from 1 on.
pub(crate) fn unknown(number: usize) -> Term {
    Term::int(number).call(UNKNOWN)
}

/// The root with this number, in an order that means nothing but is always the same.
pub(crate) fn polynomial_root(coefficients: &[Term], number: usize) -> Term {
    Term::function(POLYNOMIAL_ROOT, [&[Term::int(number)], coefficients].concat())
}

/// The one place between `ends` where `f`, continuous in `x`, changes its sign.
pub(crate) fn zero_between(f: &Term, x: &Term, ends: [Rational; 2]) -> Term {
    let args = [f.with(x, &unknown(0))].into_iter().chain(ends.map(Term::number));
    Term::function(ZERO_BETWEEN, args.collect())
}

/// The last of `formulas`, in each of which the [`unknown`] with the number `n` is the `n`th.
pub(crate) fn iteration(formulas: Vec<Term>) -> Term {
    Term::function(ITERATION, formulas)
}

/// A system of the first order: the derivative of each of `states` by `variable` is its slope.
pub(crate) struct Flow {
    pub(crate) variable: Term,
    pub(crate) states: Vec<Term>,
    pub(crate) slopes: Vec<Term>,
    /// Where the states have their `values`.
    pub(crate) start: Term,
    pub(crate) values: Vec<Term>,
}

impl Flow {
    /// The state with this number where the variable is `place`.
    pub(crate) fn state_at(&self, number: usize, place: &Term) -> Term {
        let names: Vec<_> = [&self.variable].into_iter().chain(&self.states).collect();
        let nameless = |part: &Term| names.iter().position(|name| *name == part).map(unknown);
        let slopes = self.slopes.iter().map(|slope| slope.replace(&nameless));
        let first = [Term::int(number), place.clone(), self.start.clone()];
        Term::function(
            INITIAL_VALUE,
            first.into_iter().chain(slopes).chain(self.values.clone()).collect(),
        )
    }
}

impl Term {
    /// Whether its arguments are a problem or a description, which no rule may rewrite.
    pub(crate) fn is_sealed(&self) -> bool {
        match self.op() {
            Op::Call(name) => {
                matches!(
                    name.as_str(),
                    POLYNOMIAL_ROOT | ZERO_BETWEEN | INITIAL_VALUE | ITERATION | "solve"
                )
            }
            _ => self
                .as_relation()
                .is_some_and(|(_, sign, law)| sign == '∼' && Family::of(law).is_some()),
        }
    }

    /// Whether it holds a number that can only be shown as a decimal.
    pub(crate) fn needs_rounding(&self) -> bool {
        const NAMES: [&str; 6] = [
            POLYNOMIAL_ROOT,
            ITERATION,
            ZERO_BETWEEN,
            INITIAL_VALUE,
            INCOMPLETE_GAMMA,
            INCOMPLETE_BETA,
        ];
        self.any(&|part| {
            part.is_constant()
                && matches!(part.op(), Op::Call(name) if NAMES.contains(&name.as_str()))
        })
    }

    /// Whether it is a formula in the [`unknown`]s.
    pub(crate) fn has_unknown_number(&self) -> bool {
        !self.is_sealed()
            && (self.argument_of(UNKNOWN).is_some()
                || self.args().iter().any(Term::has_unknown_number))
    }

    /// Whether its value takes a quadrature, a series or a differential equation.
    pub(super) fn is_laborious(&self) -> bool {
        self.any(&|part| match part.op() {
            Op::Call(name) => name == INITIAL_VALUE,
            op => matches!(op, Op::Integral | Op::Big(_)),
        })
    }
}

impl Point<'_> {
    /// The value of a call that the elementary functions do not cover.
    pub(super) fn beyond_elementary(&self, name: &str, term: &Term) -> Option<Value> {
        let number = |term: &Term| usize::try_from(term.as_small()?).ok();
        match (name, term.args()) {
            (UNKNOWN, _) => {
                self.values.iter().rfind(|pair| pair.0 == *term).map(|pair| pair.1.clone().into())
            }
            (POLYNOMIAL_ROOT, [which, coefficients @ ..]) => {
                let (known, key) =
                    (self.work.memory::<KnownRoots>(), (coefficients.to_vec(), self.bits));
                if !known.borrow().0.contains_key(&key) {
                    let roots = self.polynomial_roots(coefficients)?;
                    known.borrow_mut().0.insert(key.clone(), roots);
                }
                known.borrow().0[&key].get(number(which)?).cloned()
            }
            (ZERO_BETWEEN, [f, low, high]) => {
                Some(self.zero_between(f, &unknown(0), [self.real(low)?, self.real(high)?])?.into())
            }
            (INITIAL_VALUE, [which, place, start, rest @ ..]) if self.does_calculus => {
                let (slopes, values) = rest.split_at(rest.len() / 2);
                Some(self.flow(slopes, values, [start, place])?.get(number(which)?)?.clone().into())
            }
            (ITERATION, formulas) => {
                let mut point = self.clone();
                for (formula, number) in formulas.iter().zip(1..) {
                    let value = point.real(formula)?;
                    point.values.push((unknown(number), value));
                }
                Some(point.values.pop()?.1.into())
            }
            ("Re", [z]) => Some(self.value(z)?.re.into()),
            ("Im", [z]) => Some(self.value(z)?.im.into()),
            ("min" | "max", [a, b]) => {
                let (a, b) = (self.real(a)?, self.real(b)?);
                let gap = a.minus(&b).abs();
                Some(
                    a.plus(&b)
                        .plus(&if name == "min" { gap.negated() } else { gap })
                        .shifted(-1)
                        .into(),
                )
            }
            (_, args) => self.special(name, args).map(Value::from),
        }
    }

    /// The value of an integral, a sum, a product or cases.
    pub(super) fn of_calculus(&self, term: &Term) -> Option<Value> {
        let ball = match (term.op(), term.args()) {
            _ if !self.does_calculus => None,
            (Op::Integral, [f, x, from, to]) => self.integral(f, x, [from, to]),
            (Op::Big(operator), _) => self.big_operator(*operator, term),
            (Op::Cases, _) => {
                let values = self.possible_cases(term)?.into_iter().map(|value| self.real(value));
                values.reduce(|a, b| Some(a?.hull(&b?)))?
            }
            _ => None,
        };
        ball.map(Value::from)
    }
}
