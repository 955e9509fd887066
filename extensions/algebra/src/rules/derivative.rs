//! Derivatives.
//!
//! - Derivative of a constant (differentiate): `pi^2` → `0`
//! - Sum rule (differentiate): `x^2 + x + 5` → `2*x + 1`
//! - Constant factor rule (differentiate): `a*sin(x)/3` → `1/3*a*cos(x)`
//! - Product rule (differentiate): `x*log(x)` → `log(x) + 1`
//! - Quotient rule (differentiate): `x/(x + 1)` → `1/(x + 1)^2`
//! - Power rule (differentiate): `x^n` → `n*x^(n - 1)`
//! - Exponential rule (differentiate): `2^x` → `2^x*log(2)`
//! - Logarithmic differentiation (differentiate): `x^x` → `x^x*(log(x) + 1)`
//! - Standard derivative (differentiate): `atan(x)` → `1/(1 + x^2)`
//! - Chain rule (differentiate): `sqrt(1 - x^2)` → `-x/sqrt(1 - x^2)`
//! - Differentiate once more (evaluate): `diff(x^4, x, 2)` → `12*x^2`
//! - Fundamental theorem of calculus (differentiate): `integrate(e^(t^2), t, 0, 2*x)` → `2*e^(4*x^2)`
//! - Differentiate each part (differentiate): `matrix([x^2, 1])` → `matrix([2*x, 0])`

use radicand_model::{Constant, Expr, Function, group};

use crate::base::term::{Factors, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::Rule;

/// The highest order of a derivative that is worked out.
const MAX_ORDER: i64 = 100;

macro_rules! rule {
    ($name:literal, $reason:literal, $apply:expr) => {
        &Rule::new($name, $reason, |term, work| {
            operands(term).and_then(|(f, x)| $apply(f, x, work))
        })
        .method()
    };
}

pub(crate) static RULES: &[&Rule] = &[
    &Rule::new(
        "Differentiate once more",
        "A higher derivative is the derivative of a derivative.",
        higher,
    )
    .method()
    .keeping_order(),
    rule!("Derivative of a constant", "A constant does not change.", constant),
    rule!("Sum rule", "Differentiate term by term; constant terms give zero.", sum),
    rule!("Constant factor rule", "A constant factor stays in front.", constant_factor),
    rule!("Product rule", "(uv)′ = vu′ + uv′.", product),
    rule!("Quotient rule", "(u/v)′ = (vu′ − uv′)/v².", quotient),
    rule!("Power rule", "Multiply by the exponent, and lower the exponent by one.", power),
    rule!("Exponential rule", "Multiply by the natural logarithm of the base.", exponential),
    rule!("Standard derivative", "This is in the table of derivatives.", standard),
    rule!(
        "Chain rule",
        "Differentiate the outer function, and multiply by the derivative of the inner one.",
        chain
    ),
    rule!(
        "Logarithmic differentiation",
        "Write the power with base e, and use the chain rule.",
        variable_power
    ),
    rule!("Fundamental theorem of calculus", "Differentiating undoes integrating.", of_integral),
    &Rule::new(
        "Differentiate each part",
        "Entries and terms are differentiated one by one.",
        each_part,
    )
    .method()
    .keeping_order(),
];

/// What a first derivative is taken of, and by what. A written `dy/dx` is left alone.
fn operands(term: &Term) -> Option<(&Term, &Term)> {
    let (Op::Derivative { explicit, .. }, [body, x, order]) = (term.op(), term.args()) else {
        return None;
    };
    (order.is_one() && (*explicit || body.is_constant() || body.depends_on(x))).then_some((body, x))
}

/// The derivative of `u`, still to be worked out unless there is nothing to work out.
fn d(u: &Term, x: &Term) -> Term {
    match u.leading_number() {
        (coefficient, [only]) if only == x => Term::number(coefficient),
        _ if !u.depends_on(x) => Term::int(0),
        _ => u.derivative(x),
    }
}

fn higher(term: &Term, work: &Work) -> Option<Term> {
    let (Op::Derivative { explicit, .. }, [body, x, order]) = (term.op(), term.args()) else {
        return None;
    };
    let order = order
        .as_small()
        .filter(|order| (2..=MAX_ORDER).contains(order) && (*explicit || body.depends_on(x)))?;
    let first = crate::base::aside::with_calculus_done(&body.derivative(x), work)
        .filter(|first| !first.any(&Term::has_own_variable))?;
    Some(Term::new(first.derivative(x).op().clone(), vec![first, x.clone(), Term::int(order - 1)]))
}

fn constant(f: &Term, x: &Term, _: &Work) -> Option<Term> {
    let is_unknown = |part: &Term| matches!(part.op(), Op::Derivative { .. });
    (!f.depends_on(x) && !f.any(&is_unknown)).then(|| Term::int(0))
}

fn sum(f: &Term, x: &Term, _: &Work) -> Option<Term> {
    let signed = |term: &Term| if term.has_minus() { -d(&term.opposite(), x) } else { d(term, x) };
    Some(Term::sum(f.args_of(Op::Sum)?.iter().map(signed)))
}

/// The factors of `f` without `x`, and those with it.
pub(crate) fn split_constant(f: &Term, x: &Term) -> Option<(Term, Term)> {
    let (varying, fixed) =
        Factors::of(f).split(|base, exponent| base.depends_on(x) || exponent.depends_on(x));
    let fixed = fixed.to_term();
    (!fixed.is_one() && !varying.powers.is_empty()).then(|| (fixed, varying.to_term()))
}

fn constant_factor(f: &Term, x: &Term, _: &Work) -> Option<Term> {
    split_constant(f, x).map(|(fixed, varying)| fixed * d(&varying, x))
}

fn product(f: &Term, x: &Term, _: &Work) -> Option<Term> {
    let factors = f.args_of(Op::Product)?;
    let with_derivative = |place: usize| {
        let others =
            factors.iter().enumerate().filter(|(other, _)| *other != place).map(|(_, f)| f.clone());
        Term::product(others) * d(&factors[place], x)
    };
    Some(Term::sum((0..factors.len()).map(with_derivative)))
}

fn quotient(f: &Term, x: &Term, _: &Work) -> Option<Term> {
    let (u, v) = f.as_quotient().filter(|(u, _)| !u.is_one())?;
    Some((v * d(u, x) - u * d(v, x)) / v.powi(2))
}

/// The inner function of a power, an exponential or a call, and the outer one's derivative at it.
fn outer(f: &Term, x: &Term, work: &Work) -> Option<(Term, Term)> {
    let lowered = |u: &Term, n: &Term| match n.as_number() {
        Some(value) => n * u.pow(Term::number(value - crate::base::number::whole(1))),
        None => n * u.pow(n - Term::int(1)),
    };
    let (inner, slope) = match (f.op(), f.args()) {
        (Op::Power, [u, n]) if !n.depends_on(x) => (u, lowered(u, n)),
        (Op::Power, [base, u]) if base.is(Constant::E) => (u, f.clone()),
        (Op::Power, [base, u]) if !base.depends_on(x) => (u, f * base.call("ln")),
        (Op::Root(2), [u]) => (u, Term::int(1) / (Term::int(2) * f)),
        (Op::Root(degree), [u]) => (u, lowered(u, &Term::ratio(1, (*degree).into()))),
        (Op::Quotient, [one, v]) if one.is_one() => {
            match v.as_power().filter(|(_, n)| !n.depends_on(x)) {
                Some((u, n)) => (u, lowered(u, &n.opposite())),
                None => (v, Term::int(-1) / v.powi(2)),
            }
        }
        (Op::Apply(name), [u]) => {
            (u, f.renamed(&group(&[name.clone(), Expr::symbol('′')]), vec![u.clone()]))
        }
        _ if work.named_kind(f).is_some() => return None,
        (Op::Call(name), [u, base]) if name == "log" && !base.depends_on(x) => {
            (u, Term::int(1) / (u * base.call("ln")))
        }
        (Op::Call(name), [u]) if name == "ln" => {
            let u = u.argument_of("abs").unwrap_or(u);
            (u, Term::int(1) / u)
        }
        (Op::Call(name), [u]) => (u, Function::called(name)?.derivative(u, Term::of_operation)?),
        _ => return None,
    };
    Some((inner.clone(), slope))
}

fn direct(f: &Term, x: &Term, work: &Work) -> Option<Term> {
    outer(f, x, work).filter(|(inner, _)| inner == x).map(|(_, slope)| slope)
}

fn power(f: &Term, x: &Term, work: &Work) -> Option<Term> {
    let is_power = matches!(f.op(), Op::Root(_) | Op::Quotient)
        || f.as_power().is_some_and(|(base, _)| base == x);
    if f == x { Some(Term::int(1)) } else { is_power.then(|| direct(f, x, work))? }
}

fn exponential(f: &Term, x: &Term, work: &Work) -> Option<Term> {
    f.as_power().filter(|(base, _)| !base.is(Constant::E)).and_then(|_| direct(f, x, work))
}

fn standard(f: &Term, x: &Term, work: &Work) -> Option<Term> {
    direct(f, x, work)
}

fn chain(f: &Term, x: &Term, work: &Work) -> Option<Term> {
    if let Some(kind) = work.named_kind(f) {
        let part = |(place, argument): (usize, &Term)| match argument.depends_on(x) {
            true => {
                Some(work.instantiate(kind.derivatives.get(place)?.as_ref()?, f)? * d(argument, x))
            }
            false => Some(Term::int(0)),
        };
        let by_definition = || Some(work.instantiate(kind.definition.as_ref()?, f)?.derivative(x));
        return f
            .args()
            .iter()
            .enumerate()
            .map(part)
            .collect::<Option<Vec<_>>>()
            .map(Term::sum)
            .or_else(by_definition);
    }
    match (outer(f, x, work), super::logarithm::parts(f)) {
        (Some((inner, slope)), _) => Some(slope * d(&inner, x)),
        (None, logarithm) => {
            logarithm.map(|(argument, base)| (argument.call("ln") / base.call("ln")).derivative(x))
        }
    }
}

fn variable_power(f: &Term, x: &Term, _: &Work) -> Option<Term> {
    let (base, exponent) = f.as_power()?;
    Some(f * (exponent * base.call("ln")).derivative(x))
}

fn of_integral(f: &Term, x: &Term, work: &Work) -> Option<Term> {
    match f.args_of(Op::Integral)? {
        [body, t] => (t == x).then(|| body.clone()),
        [body, t, lower, upper] if t == x || !body.depends_on(x) => {
            let at = |end: &Term| {
                if end.depends_on(x) {
                    Some(body.at(t, end, work)? * d(end, x))
                } else {
                    Some(Term::int(0))
                }
            };
            Some(at(upper)? - at(lower)?)
        }
        _ => None,
    }
}

fn each_part(term: &Term, _: &Work) -> Option<Term> {
    let (f, x) = operands(term)?;
    match (f.op(), f.args()) {
        (Op::Matrix(_) | Op::Enclosed('(', ')'), _) => Some(f.map_args(|entry| d(entry, x))),
        (Op::Big('∑'), [body, index, first, last]) => {
            let is_fixed = !first.depends_on(x)
                && !last.depends_on(x)
                && index != x
                && !x.is_indexed_by(index);
            is_fixed
                .then(|| f.with_args(vec![d(body, x), index.clone(), first.clone(), last.clone()]))
        }
        _ => None,
    }
}
