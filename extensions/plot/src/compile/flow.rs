//! The solution of an initial-value problem as a function, by the method of Bogacki and Shampine.
//! It is followed only as far as it is asked for.

use std::sync::{Arc, Mutex, PoisonError};

use super::Term;
use super::term::Operation;

/// The error allowed in one step, relative to the size of the state.
const TOLERANCE: f64 = 1e-7;
/// The most steps that are tried in each direction. Beyond them the curve is not drawn.
const MAX_STEPS: usize = 20_000;
const FIRST_STEP: f64 = 1e-4;
const LONGEST_STEP: f64 = 0.25;
/// A step shorter than this means that the solution has ended, as it does at a pole.
const SHORTEST_STEP: f64 = 1e-11;

#[derive(Clone)]
struct Node {
    place: f64,
    state: Vec<f64>,
    slope: Vec<f64>,
}

/// The solution on one side of its start.
struct Branch {
    nodes: Vec<Node>,
    step: f64,
    tries: usize,
}

/// The value of `term` at these inputs, of which there may be more than a program takes.
fn value(term: &Term, inputs: &[f64]) -> f64 {
    match &term.0.operation {
        Operation::Input(index) => inputs[*index],
        operation => operation.apply(
            &term.0.operands.iter().map(|operand| value(operand, inputs)).collect::<Vec<_>>(),
        ),
    }
}

fn node(slopes: &[Term], place: f64, state: Vec<f64>) -> Node {
    let inputs = [&[place], &state[..]].concat();
    Node { place, slope: slopes.iter().map(|slope| value(slope, &inputs)).collect(), state }
}

impl Branch {
    fn try_step(&mut self, slopes: &[Term]) {
        let (from, step) = (&self.nodes[self.nodes.len() - 1], self.step);
        let moved = |weights: &[(f64, &Node)]| -> Vec<f64> {
            let change = |index: usize| {
                weights.iter().map(|(weight, node)| weight * node.slope[index]).sum::<f64>()
            };
            from.state
                .iter()
                .enumerate()
                .map(|(index, value)| value + step * change(index))
                .collect()
        };
        let second = node(slopes, from.place + step / 2.0, moved(&[(0.5, from)]));
        let third = node(slopes, from.place + 0.75 * step, moved(&[(0.75, &second)]));
        let to = node(
            slopes,
            from.place + step,
            moved(&[(2.0 / 9.0, from), (1.0 / 3.0, &second), (4.0 / 9.0, &third)]),
        );
        let rough =
            moved(&[(7.0 / 24.0, from), (0.25, &second), (1.0 / 3.0, &third), (0.125, &to)]);
        let size = to
            .state
            .iter()
            .fold(f64::MIN_POSITIVE, |size, value| size.max(value.abs()))
            .max(TOLERANCE);
        let error = rough.iter().zip(&to.state).map(|(a, b)| (a - b).abs()).sum::<f64>()
            / (TOLERANCE * size);
        let factor = if error.is_nan() { 0.2 } else { (0.9 / error.cbrt()).clamp(0.2, 4.0) };
        self.step = (step * factor).clamp(-LONGEST_STEP, LONGEST_STEP);
        self.tries = if self.step.abs() < SHORTEST_STEP { MAX_STEPS } else { self.tries + 1 };
        if error <= 1.0 {
            self.nodes.push(to);
        }
    }

    /// The first state at `place`, by the cubic through the values and slopes at the nodes around it.
    fn at(&mut self, slopes: &[Term], place: f64) -> f64 {
        let direction = self.step.signum();
        if (place - self.nodes[0].place).abs() > LONGEST_STEP * MAX_STEPS as f64 {
            return f64::NAN;
        }
        let is_before = |node: &Node| direction * (place - node.place) >= 0.0;
        while self.nodes.last().is_some_and(is_before) && self.tries < MAX_STEPS {
            self.try_step(slopes);
        }
        let after = self.nodes.partition_point(is_before);
        let Some([a, b]) = after.checked_sub(1).and_then(|before| self.nodes.get(before..=after))
        else {
            return f64::NAN;
        };
        let (width, rise) = (b.place - a.place, b.state[0] - a.state[0]);
        let t = (place - a.place) / width;
        let bend = (1.0 - t) * (width * a.slope[0] - rise) - t * (width * b.slope[0] - rise);
        a.state[0] + t * rise + t * (1.0 - t) * bend
    }
}

impl Term {
    /// The first state as a function of input 0. In `slopes`, the states are the inputs from 1 on.
    pub(crate) fn solution(slopes: Vec<Term>, start: f64, values: Vec<f64>) -> Term {
        let first = node(&slopes, start, values);
        let branch = |step| Mutex::new(Branch { nodes: vec![first.clone()], step, tries: 0 });
        let branches = [-FIRST_STEP, FIRST_STEP].map(branch);
        let solution = move |at: &[f64]| {
            let branch = branches[usize::from(at[0] >= start)].lock();
            branch.unwrap_or_else(PoisonError::into_inner).at(&slopes, at[0])
        };
        Term::new(Operation::Call(Arc::new(solution)), vec![Term::input(0)])
    }
}
