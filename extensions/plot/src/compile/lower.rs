//! Reads notation as real arithmetic.

use std::f64::consts::{E, PI};
use std::sync::Arc;

use radicand_algebra::floating_value;
use radicand_model::{
    Connective, Constant, Expr, Function, Kind, Meaning, NamedKind, Registry, Sign,
};

use super::PlotError;
use super::term::{Binary, MAX_OPERATIONS, Operation, Term, too_large};

/// How deep operations may nest.
const MAX_LEVELS: usize = 120;
const MAX_ORDER: f64 = 8.0;
/// Inputs above the two coordinates stand for the variables of derivatives.
const SPARE_INPUTS: std::ops::Range<usize> = 2..64;

/// Where an inequality holds: where `excess` is negative.
#[derive(Clone)]
pub(crate) struct Condition {
    pub excess: Term,
    /// The excess of each single comparison, and whether it is strict.
    pub bounds: Vec<(Term, bool)>,
}

impl Condition {
    /// `then` where the condition holds, and `otherwise` elsewhere.
    pub fn select(&self, then: Term, otherwise: Term) -> Term {
        self.excess.choose(self.bounds.iter().any(|(_, strict)| !strict), then, otherwise)
    }

    fn join(binary: Binary, parts: Vec<Condition>) -> Condition {
        let excesses: Vec<_> = parts.iter().map(|part| part.excess.clone()).collect();
        let bounds = parts.into_iter().flat_map(|part| part.bounds).collect();
        Condition { excess: Term::fold(binary, &excesses), bounds }
    }
}

pub(crate) struct Lowering<'a> {
    registry: &'a Registry,
    bound: Vec<(Expr, Term)>,
    spare_input: usize,
    levels: usize,
    work: usize,
    /// The name that stopped the lowering, if one did.
    pub undefined: Option<Expr>,
}

type Lowered = Result<Term, PlotError>;

impl<'a> Lowering<'a> {
    /// Lowers functions whose inputs are `variables`, in order.
    pub fn new(registry: &'a Registry, variables: &[Expr]) -> Lowering<'a> {
        Lowering {
            registry,
            bound: variables.iter().cloned().zip((0..).map(Term::input)).collect(),
            spare_input: SPARE_INPUTS.start,
            levels: 0,
            work: 0,
            undefined: None,
        }
    }

    pub fn term(&mut self, expr: &Expr) -> Lowered {
        self.work += 1;
        if self.work > MAX_OPERATIONS {
            return Err(too_large());
        }
        if self.levels == MAX_LEVELS {
            return Err(PlotError::new(format!("the formula nests more than {MAX_LEVELS} levels")));
        }
        self.levels += 1;
        let term = self.operation(expr);
        self.levels -= 1;
        term?.within_limits()
    }

    fn terms(&mut self, exprs: &[Expr]) -> Result<Vec<Term>, PlotError> {
        exprs.iter().map(|expr| self.term(expr)).collect()
    }

    fn operation(&mut self, expr: &Expr) -> Lowered {
        match &expr.meaning() {
            Meaning::Number(digits) => digits.parse().map(Term::constant).map_err(|_| unknown()),
            Meaning::Constant(constant) => self.constant(*constant),
            Meaning::Variable(name) => self.variable(name),
            Meaning::Sum(terms) => self.sum(terms),
            Meaning::Product(factors) => Ok(Term::fold(Binary::Multiply, &self.terms(factors)?)),
            Meaning::Quotient(a, b) => self.binary(Binary::Divide, a, b),
            Meaning::Power(a, b) => self.binary(Binary::Power, a, b),
            Meaning::Root(radicand, degree) => self.root(radicand, degree.as_ref()),
            Meaning::Call(name, arguments) => self.call(name, arguments),
            Meaning::Apply(head, arguments) => self.apply(head, arguments),
            Meaning::Cases(cases) => self.cases(cases),
            Meaning::Derivative { body, variable, order, .. } => {
                self.derivative(body, variable, order.as_ref())
            }
            Meaning::BigOperator { operator, body, index, bounds } => {
                self.series(*operator, body, index, bounds)
            }
            Meaning::Opaque(part) if matches!(part.kind(), Kind::Parameter(_)) => {
                self.variable(part)
            }
            Meaning::Opaque(part) if part.is_hole() => Err(PlotError::new("a part is still empty")),
            Meaning::Integral { .. } | Meaning::Limit { .. } => {
                Err(PlotError::new("evaluate an integral or a limit before plotting it"))
            }
            _ => Err(unknown()),
        }
    }

    fn binary(&mut self, binary: Binary, a: &Expr, b: &Expr) -> Lowered {
        Ok(self.term(a)?.binary(binary, &self.term(b)?))
    }

    fn root(&mut self, radicand: &Expr, degree: Option<&Expr>) -> Lowered {
        let radicand = self.term(radicand)?;
        let Some(degree) = degree else { return Ok(radicand.root()) };
        Ok(radicand.binary(Binary::Power, &Term::constant(1.0).over(&self.term(degree)?)))
    }

    fn constant(&mut self, constant: Constant) -> Lowered {
        let name = Expr::symbol(constant.character());
        match constant {
            _ if self.binding(&name).is_some() => self.variable(&name),
            Constant::Pi => Ok(Term::constant(PI)),
            Constant::E => Ok(Term::constant(E)),
            Constant::Infinity => Ok(Term::constant(f64::INFINITY)),
            _ => Err(PlotError::new("only real values can be plotted")),
        }
    }

    fn binding(&self, name: &Expr) -> Option<&Term> {
        self.bound.iter().rev().find(|(bound, _)| bound.is_alike(name)).map(|(_, term)| term)
    }

    fn variable(&mut self, name: &Expr) -> Lowered {
        self.binding(name).cloned().ok_or_else(|| {
            self.undefined = Some(name.clone());
            PlotError::new(format!("{} is not defined", spell(name)))
        })
    }

    fn derivative(&mut self, body: &Expr, variable: &Expr, order: Option<&Expr>) -> Lowered {
        let order = order.map_or(Ok(1.0), |order| self.number(order))?;
        let (place, input) = (self.term(variable)?, self.spare_input);
        if !(0.0..=MAX_ORDER).contains(&order) || order.fract() != 0.0 || input == SPARE_INPUTS.end
        {
            return Err(PlotError::new(format!("derivatives go up to order {MAX_ORDER}")));
        }
        self.spare_input += 1;
        let term = self.with(variable, Term::input(input), body);
        self.spare_input -= 1;
        let term = (0..order as usize).try_fold(term?, |term, _| term.derivative(input))?;
        Ok(term.substituted(input, &place))
    }

    fn with(&mut self, name: &Expr, value: Term, body: &Expr) -> Lowered {
        self.bound.push((name.clone(), value));
        let term = self.term(body);
        self.bound.pop();
        term
    }

    /// The value of an expression that must not depend on a variable.
    pub fn number(&mut self, expr: &Expr) -> Result<f64, PlotError> {
        let value = self.term(expr)?.value().filter(|value| value.is_finite());
        value.ok_or_else(|| PlotError::new("a bound or an order must be a finite number"))
    }

    fn sum(&mut self, terms: &[(Sign, Expr)]) -> Lowered {
        let mut signed = Vec::new();
        for (sign, term) in terms {
            signed.push(match sign {
                Sign::Plus => self.term(term)?,
                Sign::Minus => self.term(term)?.negated(),
                _ => return Err(PlotError::new("plot the two signs of ± as two curves")),
            });
        }
        Ok(Term::fold(Binary::Add, &signed))
    }

    fn apply(&mut self, head: &Expr, arguments: &[Expr]) -> Lowered {
        match arguments {
            [factor] if self.binding(head).is_some() => self.binary(Binary::Multiply, head, factor),
            _ => Err(PlotError::new(format!("the function {} is not defined", spell(head)))),
        }
    }

    fn call(&mut self, name: &str, arguments: &[Expr]) -> Lowered {
        let arguments = self.terms(arguments)?;
        if let Some(kind) = self.registry.get::<NamedKind>(name) {
            return self.named(name, kind, arguments);
        }
        Ok(match (name, &arguments[..]) {
            ("log", [x, base]) => x.through("ln").over(&base.through("ln")),
            ("min", [_, ..]) => Term::fold(Binary::Min, &arguments),
            ("max", [_, ..]) => Term::fold(Binary::Max, &arguments),
            (_, [x]) if Function::called(name).is_some() => x.through(name),
            _ if Function::value_at(name, &vec![1.0; arguments.len()]).is_some() => {
                let name = name.to_owned();
                let value = move |at: &[f64]| Function::value_at(&name, at).unwrap_or(f64::NAN);
                Term::new(Operation::Call(Arc::new(value)), arguments)
            }
            _ if floating_value(name, &vec![0.5; arguments.len()]).is_some() => {
                let name = name.to_owned();
                let value = move |at: &[f64]| floating_value(&name, at).unwrap_or(f64::NAN);
                Term::new(Operation::Call(Arc::new(value)), arguments)
            }
            _ if Function::called(name).is_some() => return Err(wrong_arity(name, 1)),
            _ => return Err(no_values(name)),
        })
    }

    fn named(&mut self, name: &str, kind: &NamedKind, arguments: Vec<Term>) -> Lowered {
        match (&kind.value, &kind.definition) {
            _ if arguments.len() != kind.arity => Err(wrong_arity(name, kind.arity)),
            (Some(value), _) => Ok(Term::new(Operation::Call(value.clone()), arguments)),
            (None, Some(definition)) => {
                let parameters = (0..=u8::MAX).map(|index| Expr::leaf(Kind::Parameter(index)));
                let outer = std::mem::replace(&mut self.bound, parameters.zip(arguments).collect());
                let term = self.term(definition);
                self.bound = outer;
                term
            }
            (None, None) => Err(no_values(name)),
        }
    }

    fn cases(&mut self, cases: &[(Expr, Option<Expr>)]) -> Lowered {
        cases.iter().rev().try_fold(Term::constant(f64::NAN), |otherwise, (value, condition)| {
            let value = self.term(value)?;
            let Some(condition) = condition else { return Ok(value) };
            self.condition(condition)?.select(value, otherwise).within_limits()
        })
    }

    fn series(
        &mut self,
        operator: char,
        body: &Expr,
        index: &Expr,
        bounds: &(Expr, Expr),
    ) -> Lowered {
        let binary = match operator {
            '∑' => Binary::Add,
            '∏' => Binary::Multiply,
            _ => return Err(unknown()),
        };
        let (first, last) = (self.number(&bounds.0)?, self.number(&bounds.1)?);
        let values = (first.ceil() as i64..=last.floor() as i64).map(|n| Term::constant(n as f64));
        let terms: Result<Vec<_>, _> = values.map(|value| self.with(index, value, body)).collect();
        Ok(Term::fold(binary, &terms?))
    }

    /// Comparisons, perhaps chained or joined by "and" and "or".
    pub fn condition(&mut self, expr: &Expr) -> Result<Condition, PlotError> {
        let (binary, parts) = match expr.meaning() {
            Meaning::Relation(first, links) => return self.comparisons(&first, &links),
            Meaning::Logic(Connective::And, parts) | Meaning::List(parts) => (Binary::Max, parts),
            Meaning::Logic(Connective::Or, parts) => (Binary::Min, parts),
            _ => return Err(PlotError::new("a condition must be a comparison, such as x > 0")),
        };
        let parts: Result<_, _> = parts.iter().map(|part| self.condition(part)).collect();
        Ok(Condition::join(binary, parts?))
    }

    fn comparisons(
        &mut self,
        first: &Expr,
        links: &[(char, Expr)],
    ) -> Result<Condition, PlotError> {
        let mut left = self.term(first)?;
        let mut parts = Vec::new();
        for (relation, side) in links {
            let right = self.term(side)?;
            let excess = match relation {
                '<' | '≤' | '⩽' => left.minus(&right),
                '>' | '≥' | '⩾' => right.minus(&left),
                '=' => left.minus(&right).through("abs"),
                '≠' => left.minus(&right).through("abs").negated(),
                _ => {
                    return Err(PlotError::new(format!(
                        "the relation {relation} cannot be plotted"
                    )));
                }
            };
            let bounds = vec![(excess.clone(), matches!(relation, '<' | '>' | '≠'))];
            parts.push(Condition { excess, bounds });
            left = right;
        }
        Ok(Condition::join(Binary::Max, parts))
    }
}

/// The characters of a name, for a message.
fn spell(name: &Expr) -> String {
    let mut text = String::new();
    name.any(|part| {
        text.extend(part.character().or(matches!(part.kind(), Kind::Subscript(_)).then_some('_')));
        false
    });
    text
}

fn unknown() -> PlotError {
    PlotError::new("this notation has no numeric value")
}

fn no_values(name: &str) -> PlotError {
    PlotError::new(format!("the values of {name} are not known"))
}

fn wrong_arity(name: &str, arity: usize) -> PlotError {
    PlotError::new(format!("{name} takes {arity} argument{}", if arity == 1 { "" } else { "s" }))
}
