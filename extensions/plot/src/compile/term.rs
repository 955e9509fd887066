//! Real arithmetic with every name resolved. Only constants are folded: nothing is simplified.

use std::sync::Arc;

use radicand_model::Function;

use super::PlotError;

/// The most operations in one curve, after definitions and finite sums are written out.
pub(super) const MAX_OPERATIONS: usize = 100_000;
const MAX_TERM_DEPTH: usize = 600;

pub(super) type RealFunction = Arc<dyn Fn(&[f64]) -> f64 + Send + Sync>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
}

impl Binary {
    #[inline(always)]
    pub(super) fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Binary::Add => a + b,
            Binary::Subtract => a - b,
            Binary::Multiply => a * b,
            Binary::Divide => a / b,
            // The library's versions of these would hide an operand outside its domain.
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Binary::Power => power(a, b),
            Binary::Min => a.min(b),
            Binary::Max => a.max(b),
        }
    }
}

/// A negative base has a real power where the exponent is a fraction with an odd denominator.
fn power(base: f64, exponent: f64) -> f64 {
    if base >= 0.0 || exponent.fract() == 0.0 {
        return base.powf(exponent);
    }
    let numerators = (3..100).step_by(2).map(|denominator| exponent * f64::from(denominator));
    match numerators.into_iter().find(|numerator| (numerator - numerator.round()).abs() < 1e-13) {
        Some(numerator) if numerator.round() % 2.0 == 0.0 => (-base).powf(exponent),
        Some(_) => -(-base).powf(exponent),
        None => f64::NAN,
    }
}

#[derive(Clone)]
pub(super) enum Operation {
    Constant(f64),
    Input(usize),
    Binary(Binary),
    SquareRoot,
    Function(&'static Function),
    Call(RealFunction),
    /// The second operand where the first is negative, or zero and that is allowed; else the third.
    Choose {
        or_zero: bool,
    },
}

impl Operation {
    pub(super) fn apply(&self, operands: &[f64]) -> f64 {
        match self {
            Operation::Constant(value) => *value,
            Operation::Input(_) => f64::NAN,
            Operation::Binary(binary) => binary.apply(operands[0], operands[1]),
            Operation::SquareRoot => operands[0].sqrt(),
            Operation::Function(function) => (function.value)(operands[0]),
            Operation::Call(function) => function(operands),
            Operation::Choose { or_zero } => {
                let holds = operands[0] < 0.0 || (*or_zero && operands[0] == 0.0);
                operands[if holds { 1 } else { 2 }]
            }
        }
    }
}

pub(super) struct Node {
    pub operation: Operation,
    pub operands: Vec<Term>,
    size: usize,
    depth: usize,
    inputs: u64,
    is_trigonometric: bool,
}

/// A real function of numbered inputs.
#[derive(Clone)]
pub(crate) struct Term(pub(super) Arc<Node>);

impl Term {
    pub(super) fn new(operation: Operation, operands: Vec<Term>) -> Term {
        let constants: Option<Vec<f64>> = operands.iter().map(Term::value).collect();
        if let Some(constants) = constants.filter(|constants| !constants.is_empty()) {
            return Term::constant(operation.apply(&constants));
        }
        let own_input = if let Operation::Input(index) = operation { 1 << index } else { 0 };
        let is_trigonometric = matches!(operation, Operation::Function(function)
            if matches!(function.name, "sin" | "cos" | "tan" | "cot" | "sec" | "csc"));
        let nodes = || operands.iter().map(|operand| &*operand.0);
        Term(Arc::new(Node {
            size: nodes().fold(1, |size: usize, node| size.saturating_add(node.size)),
            depth: 1 + nodes().map(|node| node.depth).max().unwrap_or(0),
            inputs: nodes().fold(own_input, |inputs, node| inputs | node.inputs),
            is_trigonometric: is_trigonometric || nodes().any(|node| node.is_trigonometric),
            operation,
            operands,
        }))
    }

    pub fn constant(value: f64) -> Term {
        Term::new(Operation::Constant(value), Vec::new())
    }

    pub fn input(index: usize) -> Term {
        Term::new(Operation::Input(index), Vec::new())
    }

    pub fn value(&self) -> Option<f64> {
        if let Operation::Constant(value) = self.0.operation { Some(value) } else { None }
    }

    pub fn uses(&self, input: usize) -> bool {
        self.0.inputs & (1 << input) != 0
    }

    /// Whether an input passes through a circular function.
    pub fn is_trigonometric(&self) -> bool {
        self.0.is_trigonometric
    }

    pub(super) fn within_limits(self) -> Result<Term, PlotError> {
        if self.0.size > MAX_OPERATIONS || self.0.depth > MAX_TERM_DEPTH {
            return Err(too_large());
        }
        Ok(self)
    }

    pub(super) fn binary(&self, binary: Binary, other: &Term) -> Term {
        Term::new(Operation::Binary(binary), vec![self.clone(), other.clone()])
    }

    /// Joins `terms` as a balanced tree, so that a long sum is not a deep one.
    pub(super) fn fold(binary: Binary, terms: &[Term]) -> Term {
        match terms {
            [] => Term::constant(if binary == Binary::Multiply { 1.0 } else { 0.0 }),
            [first, rest @ ..] if rest.len() < 8 => {
                rest.iter().fold(first.clone(), |all, term| all.binary(binary, term))
            }
            _ => {
                let (left, right) = terms.split_at(terms.len() / 2);
                Term::fold(binary, left).binary(binary, &Term::fold(binary, right))
            }
        }
    }

    pub(super) fn plus(&self, other: &Term) -> Term {
        self.binary(Binary::Add, other)
    }

    pub fn minus(&self, other: &Term) -> Term {
        self.binary(Binary::Subtract, other)
    }

    pub fn times(&self, other: &Term) -> Term {
        self.binary(Binary::Multiply, other)
    }

    pub(super) fn over(&self, other: &Term) -> Term {
        self.binary(Binary::Divide, other)
    }

    pub(super) fn negated(&self) -> Term {
        Term::constant(-1.0).times(self)
    }

    pub(super) fn to(&self, exponent: f64) -> Term {
        self.binary(Binary::Power, &Term::constant(exponent))
    }

    pub(super) fn root(&self) -> Term {
        Term::new(Operation::SquareRoot, vec![self.clone()])
    }

    /// The model's function with this name, which must exist, of this term.
    pub fn through(&self, name: &str) -> Term {
        let function = Function::called(name).expect("a function of the model");
        Term::new(Operation::Function(function), vec![self.clone()])
    }

    pub(super) fn choose(&self, or_zero: bool, then: Term, otherwise: Term) -> Term {
        Term::new(Operation::Choose { or_zero }, vec![self.clone(), then, otherwise])
    }

    /// This term with `value` for an input.
    pub fn substituted(&self, input: usize, value: &Term) -> Term {
        match self.0.operation {
            _ if !self.uses(input) => self.clone(),
            Operation::Input(_) => value.clone(),
            _ => Term::new(
                self.0.operation.clone(),
                self.0.operands.iter().map(|term| term.substituted(input, value)).collect(),
            ),
        }
    }
}

pub(super) fn too_large() -> PlotError {
    PlotError::new(format!("the formula takes more than {MAX_OPERATIONS} operations a point"))
}
