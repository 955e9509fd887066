//! What can be known about the sign of a term, wherever it has a real value.

use std::cmp::Ordering;

use num_integer::Integer;
use num_traits::Signed;
use radicand_model::{Bound, Function, ValueSign};

use crate::base::number::{Rational, whole};
use crate::base::numeric::sign_of_constant;
use crate::base::poly::Atoms;
use crate::base::term::{Factors, Nature, Op, Term};
use crate::base::work::Work;

/// Which signs are possible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Signs {
    negative: bool,
    zero: bool,
    positive: bool,
}

const ANY: Signs = Signs { negative: true, zero: true, positive: true };
const POSITIVE: Signs = Signs { negative: false, zero: false, positive: true };
const NONNEGATIVE: Signs = Signs { zero: true, ..POSITIVE };

impl From<Ordering> for Signs {
    fn from(sign: Ordering) -> Signs {
        Signs { negative: sign.is_lt(), zero: sign.is_eq(), positive: sign.is_gt() }
    }
}

impl From<Bound> for Signs {
    fn from(bound: Bound) -> Signs {
        use Bound::*;
        Signs {
            negative: matches!(bound, Negative | Nonpositive | Nonzero),
            zero: matches!(bound, Nonnegative | Nonpositive),
            positive: matches!(bound, Positive | Nonnegative | Nonzero),
        }
    }
}

impl Signs {
    pub(crate) fn is_positive(self) -> bool {
        !self.negative && !self.zero
    }

    pub(crate) fn is_negative(self) -> bool {
        !self.positive && !self.zero
    }

    pub(crate) fn is_nonnegative(self) -> bool {
        !self.negative
    }

    pub(crate) fn is_nonpositive(self) -> bool {
        !self.positive
    }

    pub(crate) fn is_nonzero(self) -> bool {
        !self.zero
    }

    /// Whether a term with these signs stands in this relation to zero, if that is certain.
    pub(crate) fn decide(self, relation: char) -> Option<bool> {
        let allowed = match relation {
            '=' => [false, true, false],
            '≠' => [true, false, true],
            '<' => [true, false, false],
            '≤' | '⩽' => [true, true, false],
            '>' => [false, false, true],
            '≥' | '⩾' => [false, true, true],
            _ => return None,
        };
        let possible = [self.negative, self.zero, self.positive];
        let mut verdicts =
            allowed.into_iter().zip(possible).filter(|pair| pair.1).map(|pair| pair.0);
        let first = verdicts.next()?;
        verdicts.all(|verdict| verdict == first).then_some(first)
    }

    fn times(self, other: Signs) -> Signs {
        Signs {
            negative: self.negative && other.positive || self.positive && other.negative,
            zero: self.zero || other.zero,
            positive: self.positive && other.positive || self.negative && other.negative,
        }
    }

    fn plus(self, other: Signs) -> Signs {
        let (negative, positive) =
            (self.negative || other.negative, self.positive || other.positive);
        Signs { negative, zero: self.zero && other.zero || negative && positive, positive }
    }

    fn size(self) -> Signs {
        Signs { negative: false, zero: self.zero, positive: self.negative || self.positive }
    }
}

impl Term {
    pub(crate) fn signs(&self, work: &Work) -> Signs {
        if self.nature() != Nature::Real {
            return ANY;
        }
        if self.is_constant() {
            return sign_of_constant(self, work).map_or(ANY, Signs::from);
        }
        let of = |index: usize| self.arg(index).signs(work);
        let args = self.args().iter().map(|arg| arg.signs(work));
        let signs = match self.op() {
            Op::Variable(_) => self.bound().map_or(ANY, Signs::from),
            Op::Sum => match args.fold(Ordering::Equal.into(), Signs::plus) {
                ANY => {
                    signs_of_wave(self).or_else(|| signs_of_quadratic(self, work)).unwrap_or(ANY)
                }
                signs => signs,
            },
            Op::Product => args.fold(POSITIVE, Signs::times),
            Op::Quotient => of(0).times(Signs { zero: false, ..of(1) }),
            Op::Root(degree) if degree.is_even() => of(0).size(),
            Op::Root(_) => of(0),
            Op::Power => match self.arg(1).as_number() {
                Some(e) if e.numer().is_even() || e.denom().is_even() => of(0).size(),
                Some(_) => of(0),
                None => Some(of(0)).filter(|base| base.is_positive()).unwrap_or(ANY),
            },
            Op::Call(name) if self.args().len() == 1 && work.named_kind(self).is_none() => {
                match Function::called(name).and_then(|function| function.sign) {
                    Some(ValueSign::Positive) => POSITIVE,
                    Some(ValueSign::Nonnegative) => NONNEGATIVE,
                    Some(ValueSign::Nonzero) => Signs { zero: false, ..ANY },
                    Some(ValueSign::AsArgument) => of(0),
                    Some(ValueSign::AsSize) => of(0).size(),
                    _ => ANY,
                }
            }
            _ => ANY,
        };
        Signs { negative: signs.negative && !work.nonnegative.borrow().contains(self), ..signs }
    }
}

/// A number that outweighs the sines and cosines added to it.
fn signs_of_wave(sum: &Term) -> Option<Signs> {
    let (mut level, mut swing) = (whole(0), whole(0));
    for term in sum.args() {
        let Factors { coefficient, powers } = Factors::of(term);
        let is_bounded = |(base, exponent): &(Term, Term)| {
            matches!(base.as_call(), Some(("sin" | "cos", _)))
                && exponent.as_small().is_some_and(|n| n > 0)
        };
        match powers.len() {
            0 => level += coefficient,
            _ if powers.iter().all(is_bounded) => swing += coefficient.abs(),
            _ => return None,
        }
    }
    (level.abs() >= swing).then(|| one_sided(&level, level.abs() == swing))
}

fn signs_of_quadratic(sum: &Term, work: &Work) -> Option<Signs> {
    const MAX_SIZE: u64 = 24;
    let is_low = |part: &Term| {
        part.as_power().is_none_or(|(_, e)| e.as_small().is_none_or(|n| n.abs() <= 4))
    };
    if sum.size() > MAX_SIZE || sum.any(&|part| !is_low(part)) {
        return None;
    }
    let mut atoms = Atoms::default();
    let poly = atoms.poly(sum, work).filter(|poly| poly.variables() == [0])?;
    let step = poly.degree(0) / 2;
    if step == 0 || poly.powers(0).iter().any(|power| ![0, step, 2 * step].contains(power)) {
        return None;
    }
    let [c, b, a] = [0, 1, 2].map(|power| poly.coefficient(0, power * step).leading());
    let discriminant = &b * &b - whole(4) * &a * c;
    (!discriminant.is_positive()).then(|| one_sided(&a, !discriminant.is_negative()))
}

fn one_sided(side: &Rational, touches_zero: bool) -> Signs {
    Signs { negative: side.is_negative(), zero: touches_zero, positive: side.is_positive() }
}
