//! How a term behaves as its variable approaches a point from one side, or infinity.

use std::cell::Cell;
use std::cmp::Ordering;

use num_integer::Integer;
use num_traits::{Signed, Zero};
use radicand_model::{Constant, Side};

use crate::base::aside::is_zero;
use crate::base::aside::{derivative, simplified};
use crate::base::number::{self, Rational, whole};
use crate::base::poly::Atoms;
use crate::base::term::{Nature, Op, Term};
use crate::base::work::Work;
use crate::rules::integral::is_continuous;

/// How many rewritings of sums that cancel may be stacked on one another.
const MAX_DEPTH: u32 = 10;

/// The side from which `∞` or `−∞` is approached.
pub(crate) fn infinite_side(target: &Term) -> Option<Side> {
    match target.terms() {
        [only] if only.is(Constant::Infinity) => Some(Side::Below),
        [only] if only.opposite().is(Constant::Infinity) => Some(Side::Above),
        _ => None,
    }
}

/// Where a term goes.
#[derive(Clone, PartialEq)]
pub(crate) enum Tendency {
    To(Term),
    Up,
    Down,
}

impl Tendency {
    pub(crate) fn to_term(&self) -> Term {
        match self {
            Tendency::To(value) => value.clone(),
            Tendency::Up => Term::constant(Constant::Infinity),
            Tendency::Down => -Term::constant(Constant::Infinity),
        }
    }
}

/// `(coefficient + o(1)) · e^exponent · t^power · ln(1/t)^logarithms`, where `t` is the distance to
/// the target, or `1/|x|` on the way to infinity.
#[derive(Clone)]
struct Lead {
    /// `None` where it is only known to be bounded, as that of `sin(1/t)` is.
    coefficient: Option<Term>,
    /// Zero, or else unbounded.
    exponent: Term,
    power: Rational,
    logarithms: Rational,
}

impl Lead {
    fn new(coefficient: Option<Term>, power: i64) -> Lead {
        Lead { coefficient, exponent: Term::int(0), power: whole(power), logarithms: whole(0) }
    }

    fn constant(value: Term) -> Lead {
        Lead::new(Some(value), 0)
    }
}

/// A variable on its way to a target.
pub(crate) struct Approach<'a> {
    x: &'a Term,
    /// `None` for infinity.
    point: Option<Term>,
    /// The sign of `x − point`, or else of `x`.
    sign: Term,
    depth: Cell<u32>,
    has_left_the_domain: Cell<bool>,
    work: &'a Work<'a>,
}

impl<'a> Approach<'a> {
    pub(crate) fn new(x: &'a Term, target: &Term, side: Side, work: &'a Work) -> Option<Self> {
        let point = match infinite_side(target) {
            Some(_) => None,
            None if target.nature() != Nature::Real || target.depends_on(x) => return None,
            None => Some(simplified(target, work)?),
        };
        let sign = Term::int(if (side == Side::Above) == point.is_some() { 1 } else { -1 });
        let (depth, has_left_the_domain) = Default::default();
        Some(Approach { x, point, sign, depth, has_left_the_domain, work })
    }

    /// Whether a term was found to have no real value on this side, as `√x` has none below zero.
    pub(crate) fn has_left_the_domain(&self) -> bool {
        self.has_left_the_domain.get()
    }

    pub(crate) fn tendency(&self, term: &Term) -> Option<Tendency> {
        self.end_of(&self.lead(term)?)
    }

    /// The power of `x`, or of its distance to the target, that `term` behaves like.
    pub(crate) fn leading_term(&self, term: &Term) -> Option<Term> {
        let lead = self.lead(term).filter(|lead| lead.logarithms.is_zero())?;
        let (base, power) = match &self.point {
            Some(point) => (self.x - point, lead.power),
            None => (self.x.clone(), -lead.power),
        };
        let power = (&self.sign * base).pow(Term::number(power));
        let term = lead.coefficient? * power * lead.exponent.exp();
        self.work.without_requirements(|| simplified(&term, self.work))
    }

    /// `n`, if `term` vanishes at a finite target as an `n`th power does.
    pub(crate) fn order_of_zero(&self, term: &Term) -> Option<i64> {
        let lead = self.lead(term)?;
        let is_power = lead.exponent.is_zero() && lead.logarithms.is_zero();
        number::small(&lead.power).filter(|order| {
            *order > 0 && is_power && lead.coefficient.is_some() && self.point.is_some()
        })
    }

    fn end_of(&self, lead: &Lead) -> Option<Tendency> {
        Some(match self.size(lead)? {
            Ordering::Less => Tendency::To(Term::int(0)),
            Ordering::Equal => Tendency::To(lead.coefficient.clone()?),
            Ordering::Greater if self.is_positive(lead)? => Tendency::Up,
            Ordering::Greater => Tendency::Down,
        })
    }

    fn is_positive(&self, lead: &Lead) -> Option<bool> {
        let signs = lead.coefficient.as_ref()?.signs(self.work);
        signs.is_nonzero().then(|| signs.decide('>'))?
    }

    /// Whether the scale of `lead` vanishes, stays or grows.
    fn size(&self, lead: &Lead) -> Option<Ordering> {
        let plain = whole(0).cmp(&lead.power).then(lead.logarithms.cmp(&whole(0)));
        if lead.exponent.is_zero() {
            return Some(plain);
        }
        let inner = self.lead(&lead.exponent)?;
        let own = if self.is_positive(&inner)? { Ordering::Greater } else { Ordering::Less };
        // An exponent that grows only like a logarithm may lose against a power.
        let is_decisive = inner.power.is_negative() || !inner.exponent.is_zero();
        (is_decisive || plain != own.reverse()).then_some(own)
    }

    fn simple(&self, term: &Term) -> Option<Term> {
        simplified(term, self.work)
    }

    fn times(&self, a: &Lead, b: &Lead) -> Option<Lead> {
        let mut coefficient = a.coefficient.clone().zip(b.coefficient.clone()).map(|(a, b)| a * b);
        let mut exponent = self.simple(&(&a.exponent + &b.exponent))?;
        if !exponent.is_zero()
            && let Tendency::To(value) = self.tendency(&exponent)?
        {
            (coefficient, exponent) = (coefficient.map(|c| c * value.exp()), Term::int(0));
        }
        let coefficient = match coefficient {
            Some(coefficient) => Some(self.simple(&coefficient)?),
            None => None,
        };
        let (power, logarithms) = (&a.power + &b.power, &a.logarithms + &b.logarithms);
        Some(Lead { coefficient, exponent, power, logarithms })
    }

    /// Makes sure that the term of `lead` is positive near the target.
    fn need_positive(&self, lead: &Lead) -> Option<()> {
        let coefficient = lead.coefficient.as_ref()?;
        match self.is_positive(lead) {
            Some(true) => {}
            None if !coefficient.is_constant() => self.work.require(coefficient, '>', Term::int(0)),
            verdict => {
                self.has_left_the_domain.set(verdict.is_some());
                return None;
            }
        }
        Some(())
    }

    fn raised(&self, lead: &Lead, power: &Rational) -> Option<Lead> {
        let degree = u32::try_from(power.denom()).ok()?;
        if degree.is_even() {
            self.need_positive(lead)?;
        } else if !power.is_positive() {
            let coefficient =
                self.simple(lead.coefficient.as_ref()?).filter(|c| !is_zero(c, self.work))?;
            self.work.require(&coefficient, '≠', Term::int(0));
        }
        let coefficient = match &lead.coefficient {
            Some(coefficient) => {
                Some(self.simple(&coefficient.root(degree).pow(Term::int(power.numer().clone())))?)
            }
            None => None,
        };
        Some(Lead {
            coefficient,
            exponent: self.simple(&(Term::number(power.clone()) * &lead.exponent))?,
            power: &lead.power * power,
            logarithms: &lead.logarithms * power,
        })
    }

    fn lead(&self, term: &Term) -> Option<Lead> {
        self.work.spend(1)?;
        if !term.depends_on(self.x) {
            let is_unknown = term.any(&Term::has_own_variable);
            return self.simple(term).filter(|_| !is_unknown).map(Lead::constant);
        }
        match (term.op(), term.args()) {
            (Op::Variable(_), _) => Some(match &self.point {
                None => Lead::new(Some(self.sign.clone()), -1),
                Some(point) if point.is_zero() => Lead::new(Some(self.sign.clone()), 1),
                Some(point) => Lead::constant(point.clone()),
            }),
            (Op::Sum, terms) => self.of_sum(term, terms),
            (Op::Product, factors) => factors
                .iter()
                .try_fold(Lead::constant(Term::int(1)), |all, f| self.times(&all, &self.lead(f)?)),
            (Op::Quotient, [above, below]) => {
                self.times(&self.lead(above)?, &self.raised(&self.lead(below)?, &whole(-1))?)
            }
            (Op::Root(degree), [radicand]) => {
                self.raised(&self.lead(radicand)?, &whole(*degree).recip())
            }
            (Op::Power, [base, exponent]) => match self.simple(exponent)?.as_number() {
                Some(power) => self.raised(&self.lead(base)?, power),
                None => {
                    let is_natural = base.is(Constant::E);
                    if !is_natural {
                        self.need_positive(&self.lead(base)?)?;
                    }
                    let exponent =
                        if is_natural { exponent.clone() } else { exponent * base.call("ln") };
                    let one = Lead::constant(Term::int(1));
                    self.times(&Lead { exponent, ..one.clone() }, &one)
                }
            },
            (Op::Call(name), [u, base]) if name == "log" => {
                self.lead(&(u.call("ln") / base.call("ln")))
            }
            (Op::Call(name), [u]) => self.of_call(term, name, u),
            _ => None,
        }
    }

    fn of_call(&self, call: &Term, name: &str, u: &Term) -> Option<Lead> {
        let inner = self.lead(u)?;
        let one = Term::int(1);
        let equal = match name {
            "ln" => return self.of_logarithm(u, &inner),
            "abs" => {
                let coefficient = inner.coefficient.as_ref().map(|signed| signed.call("abs"));
                return self.times(&Lead { coefficient, ..inner }, &Lead::constant(one));
            }
            "sign" => Term::int(if self.is_positive(&inner)? { 1 } else { -1 }),
            "tanh" => u.call("sinh") / u.call("cosh"),
            "tan" | "cot" | "sec" | "csc" | "sinh" | "cosh" => {
                radicand_model::Function::named(name)?.definition(u, Term::of_operation)?
            }
            _ => match (name, self.end_of(&inner)) {
                ("sin" | "atan" | "asin", Some(Tendency::To(value))) if value.is_zero() => {
                    return Some(inner);
                }
                (_, Some(Tendency::To(value))) => {
                    let is_smooth =
                        is_continuous(&self.x.call(name), self.x, &value, &value, self.work);
                    let value = self.simple(&value.call(name)).filter(|_| is_smooth)?;
                    if value.is_zero() {
                        return self.of_vanishing(call);
                    }
                    value
                }
                ("sin" | "cos", _) => return Some(Lead::new(None, 0)),
                ("atan", Some(Tendency::Up)) => Term::constant(Constant::Pi) / Term::int(2),
                ("atan", Some(Tendency::Down)) => -Term::constant(Constant::Pi) / Term::int(2),
                _ => return None,
            },
        };
        self.lead(&equal)
    }

    fn of_logarithm(&self, u: &Term, inner: &Lead) -> Option<Lead> {
        self.need_positive(inner)?;
        let coefficient = inner.coefficient.as_ref()?;
        if !inner.exponent.is_zero() {
            let lead = self.lead(&inner.exponent)?;
            let is_alone = inner.power.is_zero() && inner.logarithms.is_zero();
            Some(lead).filter(|lead| is_alone || lead.power.is_negative())
        } else if !inner.power.is_zero() {
            Some(Lead { logarithms: whole(1), ..Lead::constant(Term::number(-&inner.power)) })
        } else if !inner.logarithms.is_zero() {
            None
        } else if coefficient.is_one() {
            self.lead(&(u - Term::int(1)))
        } else {
            self.lead(&coefficient.call("ln"))
        }
    }

    fn of_sum(&self, sum: &Term, terms: &[Term]) -> Option<Lead> {
        let mut top = self.lead(&terms[0])?;
        for term in &terms[1..] {
            let next = self.lead(term)?;
            let scale = Lead { coefficient: Some(Term::int(1)), ..top.clone() };
            let relative = self.times(&next, &self.raised(&scale, &whole(-1))?)?;
            match self.size(&relative)? {
                Ordering::Less => {}
                Ordering::Greater => top = next,
                Ordering::Equal => {
                    top.coefficient = top.coefficient.zip(relative.coefficient).map(|(a, b)| a + b);
                }
            }
        }
        let Some(coefficient) = &top.coefficient else { return Some(top) };
        let coefficient = self.simple(coefficient)?;
        if !is_zero(&coefficient, self.work) {
            return Some(Lead { coefficient: Some(coefficient), ..top });
        }
        let vanishes = self.size(&top)?.is_le();
        self.deeper(|| {
            let simple = self.simple(sum)?;
            if !simple.is_sum() {
                return self.lead(&simple);
            }
            let has_root =
                |term: &Term| term.factors().iter().any(|f| matches!(f.op(), Op::Root(2)));
            let (roots, rest): (Vec<_>, Vec<_>) =
                simple.terms().iter().cloned().partition(has_root);
            if let [a] | [a, _] = &roots[..] {
                let b = Term::sum([&roots[1..], &rest].concat());
                let (squares, conjugate) = (a.powi(2) - b.powi(2), a - &b);
                return self.lead(&(self.simple(&squares)? / conjugate));
            }
            if vanishes {
                let nothing = Lead { coefficient: Some(Term::int(0)), ..top };
                return self.of_vanishing(&simple).or(Some(nothing));
            }
            let mut atoms = Atoms::default();
            let ratio = atoms.ratio(&crate::rules::identity::in_sines(&simple), self.work)?;
            Some(atoms.fraction(&ratio)).filter(|new| !new.is_sum()).and_then(|new| self.lead(&new))
        })
    }

    /// What tends to zero is the integral of its slope.
    fn of_vanishing(&self, term: &Term) -> Option<Lead> {
        let slope = self.deeper(|| self.lead(&derivative(term, self.x, self.work)?))?;
        let (speed, power) = match self.point {
            Some(_) => (self.sign.clone(), &slope.power + whole(1)),
            None => (self.sign.opposite(), &slope.power - whole(1)),
        };
        if !slope.exponent.is_zero() || !power.is_positive() {
            return None;
        }
        let scale = Lead::constant(speed / Term::number(power.clone()));
        self.times(&Lead { power, ..slope }, &scale)
    }

    fn deeper(&self, job: impl FnOnce() -> Option<Lead>) -> Option<Lead> {
        let depth = self.depth.get();
        self.depth.set(depth + 1);
        let lead = (depth < MAX_DEPTH).then(job).flatten();
        self.depth.set(depth);
        lead
    }
}
