//! Differentiation of terms, so that a derivative is as exact near a corner or a pole as its curve.

use std::sync::Arc;

use radicand_model::{Function, Operation as Built};

use super::PlotError;
use super::term::{Binary, Operation, RealFunction, Term};

impl Term {
    /// The derivative by an input. It is undefined wherever the term itself is.
    pub fn derivative(&self, input: usize) -> Result<Term, PlotError> {
        self.slope(input).plus(&Term::constant(0.0).times(self)).within_limits()
    }

    fn slope(&self, input: usize) -> Term {
        if !self.uses(input) {
            return Term::constant(0.0);
        }
        let operands = &self.0.operands;
        if let Operation::Choose { or_zero } = self.0.operation {
            return operands[0].choose(or_zero, operands[1].slope(input), operands[2].slope(input));
        }
        if let Operation::Binary(binary @ (Binary::Min | Binary::Max)) = self.0.operation {
            let (a, b) = (&operands[0], &operands[1]);
            let first_wins = if binary == Binary::Min { a.minus(b) } else { b.minus(a) };
            return first_wins.choose(true, a.slope(input), b.slope(input));
        }
        let mut chained = Vec::new();
        for (index, operand) in operands.iter().enumerate().filter(|(_, term)| term.uses(input)) {
            let factors = [self.partial(index), operand.slope(input)];
            let factors: Vec<_> = factors.into_iter().filter(|f| f.value() != Some(1.0)).collect();
            chained.push(Term::fold(Binary::Multiply, &factors));
        }
        if operands.is_empty() { Term::constant(1.0) } else { Term::fold(Binary::Add, &chained) }
    }

    /// The derivative of the outermost operation by one of its operands.
    fn partial(&self, index: usize) -> Term {
        let operands = &self.0.operands;
        let (one, u) = (Term::constant(1.0), &operands[0]);
        match (&self.0.operation, index) {
            (Operation::Binary(Binary::Subtract), 1) => one.negated(),
            (Operation::Binary(Binary::Multiply), _) => operands[1 - index].clone(),
            (Operation::Binary(Binary::Divide), 0) => one.over(&operands[1]),
            (Operation::Binary(Binary::Divide), _) => self.over(&operands[1]).negated(),
            (Operation::Binary(Binary::Power), 0) => {
                operands[1].times(&u.binary(Binary::Power, &operands[1].minus(&one)))
            }
            (Operation::Binary(Binary::Power), _) => self.times(&u.through("ln")),
            (Operation::SquareRoot, _) => Term::constant(0.5).over(self),
            (Operation::Function(Function { name: "sign" | "floor" | "ceil", .. }), _) => {
                Term::constant(0.0)
            }
            (Operation::Function(function), _) => {
                let value = function.value;
                function
                    .derivative(u, built)
                    .unwrap_or_else(|| difference(Arc::new(move |x| value(x[0])), operands, 0))
            }
            (Operation::Call(function), _) => difference(function.clone(), operands, index),
            _ => one,
        }
    }
}

/// One operation of a formula in the table of functions.
fn built(operation: Built<Term>) -> Option<Term> {
    Some(match operation {
        Built::Whole(value) => Term::constant(value.into()),
        Built::Pi => Term::constant(std::f64::consts::PI),
        Built::Negative(a) => a.negated(),
        Built::Sum(a, b) => a.plus(&b),
        Built::Difference(a, b) => a.minus(&b),
        Built::Product(a, b) => a.times(&b),
        Built::Quotient(a, b) => a.over(&b),
        Built::Square(a) => a.to(2.0),
        Built::SquareRoot(a) => a.root(),
        Built::Call(name, a) => a.through(name),
        _ => return None,
    })
}

/// A central difference, for functions that are known only by their values.
fn difference(function: RealFunction, operands: &[Term], index: usize) -> Term {
    let slope = move |at: &[f64]| {
        let step = 1e-4 * at[index].abs().clamp(0.1, 10.0);
        let mut moved = at.to_vec();
        moved[index] = at[index] + step;
        let ahead = function(&moved);
        moved[index] = at[index] - step;
        (ahead - function(&moved)) / (2.0 * step)
    };
    Term::new(Operation::Call(Arc::new(slope)), operands.to_vec())
}
