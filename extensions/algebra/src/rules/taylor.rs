//! Taylor polynomials, by arithmetic on power series that are cut off.
//!
//! - Write the Taylor polynomial (evaluate): `taylor(sin(x)/x, x, 0, 4)` → `1 - x^2/6 + x^4/120`
//! - Write the Taylor polynomial (evaluate): `taylor(log(x), x, 1, 2)` → `x - 1 - 1/2*(x - 1)^2`

use radicand_model::Constant;

use crate::base::aside::{Form, derivative, in_form};
use crate::base::grid::{reduced, sum_of_products};
use crate::base::term::{Factors, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};

pub(crate) const USUAL_DEGREE: i64 = 5;
const MAX_DEGREE: i64 = 40;
/// How many further terms are taken at each try, since cancelling zeros uses some up.
const SPARE_TERMS: [usize; 3] = [0, 4, 12];

pub(crate) static RULE: Rule = Rule::explained(polynomial).method();

/// The coefficients that are known, from the constant up.
type Series = Vec<Term>;

struct Expansion<'a> {
    x: &'a Term,
    centre: &'a Term,
    length: usize,
    work: &'a Work<'a>,
}

impl Expansion<'_> {
    fn padded(&self, first: &[Term]) -> Series {
        first.iter().cloned().chain(std::iter::repeat(Term::int(0))).take(self.length).collect()
    }

    fn of(&self, term: &Term) -> Option<Series> {
        let (one, work) = (Term::int(1), self.work);
        if !term.depends_on(self.x) {
            return Some(self.padded(&[reduced(term, work)?]));
        }
        let mut args = term.args().iter().map(|arg| self.of(arg));
        match (term.op(), term.args()) {
            (Op::Variable(_), _) => Some(self.padded(&[self.centre.clone(), one])),
            (Op::Sum, _) => args.try_fold(self.padded(&[]), |sum, next| {
                sum.iter().zip(next?).map(|(a, b)| reduced(&(a + b), work)).collect()
            }),
            (Op::Product, _) => {
                args.try_fold(self.padded(&[one]), |all, next| self.times(&all, &next?))
            }
            (Op::Quotient, _) => self.over(&args.next()??, &args.next()??),
            (Op::Power, [base, exponent]) => match exponent.as_small() {
                Some(count @ ..0) => self.of(&(one / base.powi(-count))),
                Some(count @ ..=MAX_DEGREE) => {
                    let base = self.of(base)?;
                    (0..count).try_fold(self.padded(&[one]), |all, _| self.times(&all, &base))
                }
                _ if !base.is(Constant::E) && exponent.depends_on(self.x) => {
                    self.of(&(exponent * base.call("ln")).exp())
                }
                _ => self.composed(term),
            },
            (Op::Call(name), [u]) => match name.as_str() {
                "tan" => self.of(&(u.call("sin") / u.call("cos"))),
                "cot" => self.of(&(u.call("cos") / u.call("sin"))),
                "sec" => self.of(&(one / u.call("cos"))),
                "csc" => self.of(&(one / u.call("sin"))),
                "tanh" => self.of(&(u.call("sinh") / u.call("cosh"))),
                // These have derivatives that are simpler than they are.
                "ln" | "atan" | "asin" | "acos" | "asinh" | "acosh" | "atanh" | "erf" | "Phi" => {
                    self.integrated(reduced(&self.of(u)?.first()?.call(name), work)?, term)
                }
                _ => self.composed(term),
            },
            (Op::Integral, _) => {
                let start = in_form(&term.at(self.x, self.centre, work)?, Form::Evaluated, work)?;
                self.integrated(start, term)
            }
            _ => self.composed(term),
        }
    }

    fn times(&self, a: &[Term], b: &[Term]) -> Option<Series> {
        let coefficient = |order: usize| {
            sum_of_products(a[..=order].iter().zip(b[..=order].iter().rev()), self.work)
        };
        (0..a.len().min(b.len())).map(coefficient).collect()
    }

    fn over(&self, a: &[Term], b: &[Term]) -> Option<Series> {
        let zeros = b.iter().position(|coefficient| !coefficient.is_zero())?;
        a.get(..zeros)?.iter().all(Term::is_zero).then_some(())?;
        let (a, b, mut quotient) = (&a[zeros..], &b[zeros..], Series::new());
        for coefficient in a.iter().take(b.len()) {
            let known = sum_of_products(quotient.iter().rev().zip(&b[1..]), self.work)?;
            quotient.push(reduced(&((coefficient - known) / &b[0]), self.work)?);
        }
        Some(quotient)
    }

    fn integrated(&self, value: Term, term: &Term) -> Option<Series> {
        let slope =
            derivative(term, self.x, self.work).filter(|slope| !slope.any(&|part| part == term))?;
        let higher = self
            .of(&slope)?
            .into_iter()
            .zip(1..)
            .map(|(c, order)| reduced(&(c / Term::int(order)), self.work));
        [Some(value)].into_iter().chain(higher).take(self.length).collect()
    }

    /// A function of one varying argument: its own series, with that of the argument put in.
    fn composed(&self, term: &Term) -> Option<Series> {
        let varying: Vec<_> = term.args().iter().filter(|arg| arg.depends_on(self.x)).collect();
        let ([argument], work) = (&varying[..], self.work) else { return None };
        let (z, mut inner) = (Term::fresh("z", &[term]), self.of(argument)?);
        let start = std::mem::replace(inner.first_mut()?, Term::int(0));
        let mut function =
            term.map_args(|arg| if arg == *argument { z.clone() } else { arg.clone() });
        let mut coefficients = Vec::new();
        for order in 1..=inner.len() {
            (!function.any(&Term::has_own_variable)).then_some(())?;
            coefficients.push(reduced(&function.at(&z, &start, work)?, work)?);
            function = in_form(
                &(derivative(&function, &z, work)? / Term::int(order)),
                Form::Spread,
                work,
            )?;
        }
        coefficients.iter().rev().try_fold(self.padded(&[]), |sum, coefficient| {
            let mut next = self.times(&sum, &inner)?;
            next[0] = coefficient.clone();
            Some(next)
        })
    }
}

fn polynomial(term: &Term, work: &Work) -> Option<Rewrite> {
    let (f, rest) = term.args_of(Op::Call("taylor".into()))?.split_first()?;
    let letters = f.variables();
    let likeliest = if let [only] = &letters[..] { only.clone() } else { Term::letter('x') };
    let x =
        Some(rest.first().unwrap_or(&likeliest)).filter(|x| x.is_variable() && rest.len() <= 3)?;
    let centre = &reduced(rest.get(1).unwrap_or(&Term::int(0)), work)
        .filter(|centre| !centre.depends_on(x))?;
    let degree = rest.get(2).map_or(Some(USUAL_DEGREE), Term::as_small)?;
    if !(0..=MAX_DEGREE).contains(&degree) {
        return work.unsupported(&format!("the degree must be from 0 to {MAX_DEGREE}"));
    }
    let wanted = degree as usize + 1;
    let series = SPARE_TERMS.iter().find_map(|spare| {
        let expansion = Expansion { x, centre, length: wanted + spare, work };
        work.tentatively(|| expansion.of(f)).filter(|series| series.len() >= wanted)
    });
    let Some(series) = series else {
        return work.unsupported("no Taylor series is known at this point");
    };
    // As a thing of its own, `x − a` is not multiplied out.
    let distance = if centre.is_zero() {
        x.clone()
    } else {
        Term::opaque(work.write(&(x + centre.opposite())))
    };
    let terms = series.iter().zip(0..=degree).filter(|(coefficient, _)| !coefficient.is_zero());
    let terms = terms.map(|(coefficient, order)| match order {
        0 => coefficient.clone(),
        _ => Factors::of(&(coefficient * distance.powi(order))).to_term(),
    });
    let reason =
        "The coefficient of each power is that derivative at {}, over the factorial of its order.";
    let step = Rewrite::new("Write the Taylor polynomial", reason, Term::sum(terms));
    Some(step.mentioning([&Term::equation(x.clone(), centre.clone())]))
}
