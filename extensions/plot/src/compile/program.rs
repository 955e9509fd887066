//! A flat postfix program, run over batches of points.

use std::num::NonZero;
use std::sync::LazyLock;

use radicand_model::{Expr, Registry};
use smallvec::SmallVec;

use super::term::{Binary, Operation, Term};
use super::{Lowering, PlotError};

/// The points in a batch: enough to hide the dispatch, few enough for the stack to stay in cache.
const LANES: usize = 256;

/// Below this many operations in all, starting a thread costs more than it saves.
const OPERATIONS_PER_THREAD: usize = 1_000_000;

/// Whole powers up to this are taken by multiplying.
const SMALL_POWER: f64 = 64.0;

static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, NonZero::get));

/// Constant operands are part of their instruction, which saves filling a batch with them.
#[derive(Clone)]
enum Instruction {
    Apply(Operation, usize),
    WithRight(Binary, f64),
    WithLeft(Binary, f64),
    WholePower(i32),
}

/// A real function of one or two variables, compiled for evaluation at many points.
#[derive(Clone)]
pub struct Program {
    instructions: Vec<Instruction>,
    depth: usize,
}

/// Calls `$body` with `$binary` as a constant, so that each loop is compiled for one operation.
macro_rules! specialise {
    ($binary:ident, $body:expr) => {
        specialise!($binary, $body, Add Subtract Multiply Divide)
    };
    ($binary:ident, $body:expr, $($name:ident)*) => {
        match $binary {
            $(Binary::$name => {
                let $binary = Binary::$name;
                $body
            })*
            _ => $body,
        }
    };
}

impl Program {
    /// Compiles `formula` as a function of `variable`.
    pub fn compile(
        formula: &Expr,
        variable: &Expr,
        registry: &Registry,
    ) -> Result<Program, PlotError> {
        Ok(Program::new(&Lowering::new(registry, std::slice::from_ref(variable)).term(formula)?))
    }

    pub(crate) fn new(term: &Term) -> Program {
        let mut program = Program { instructions: Vec::new(), depth: 0 };
        program.emit(term, 1);
        program
    }

    fn emit(&mut self, term: &Term, height: usize) {
        self.depth = self.depth.max(height);
        let operands = &term.0.operands;
        let fused = match term.0.operation {
            Operation::Binary(binary) => match (operands[0].value(), operands[1].value()) {
                (_, Some(n)) if binary == Binary::Power && is_small_power(n) => {
                    Some((0, Instruction::WholePower(n as i32)))
                }
                (_, Some(right)) => Some((0, Instruction::WithRight(binary, right))),
                (Some(left), _) => Some((1, Instruction::WithLeft(binary, left))),
                _ => None,
            },
            _ => None,
        };
        if let Some((operand, instruction)) = fused {
            self.emit(&operands[operand], height);
            return self.instructions.push(instruction);
        }
        for (index, operand) in operands.iter().enumerate() {
            self.emit(operand, height + index);
        }
        self.instructions.push(Instruction::Apply(term.0.operation.clone(), operands.len()));
    }

    /// Writes the value at each of `points` to `values`: NaN outside the function's domain.
    /// Panics if the two differ in length.
    pub fn evaluate(&self, points: &[f64], values: &mut [f64]) {
        assert_eq!(points.len(), values.len(), "one value for each point");
        self.spread([points, points], values);
    }

    /// The values at each of `points`.
    pub(crate) fn map(&self, points: &[f64]) -> Vec<f64> {
        self.map_plane(points, points)
    }

    /// The values at each pair of inputs.
    pub(crate) fn map_plane(&self, xs: &[f64], ys: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; xs.len()];
        self.spread([xs, ys], &mut values);
        values
    }

    /// The value at one point.
    pub(crate) fn at(&self, x: f64) -> f64 {
        self.at_point(x, x)
    }

    /// The value at one pair of inputs.
    pub(crate) fn at_point(&self, x: f64, y: f64) -> f64 {
        let mut stack: SmallVec<[f64; 16]> = smallvec::smallvec![0.0; self.depth];
        self.batch(&mut stack, [&[x], &[y]]);
        stack[0]
    }

    /// How many instructions a point takes.
    pub(crate) fn cost(&self) -> usize {
        self.instructions.len()
    }

    fn spread(&self, [xs, ys]: [&[f64]; 2], values: &mut [f64]) {
        let worthwhile = values.len().saturating_mul(self.cost()) / OPERATIONS_PER_THREAD;
        if worthwhile < 2 {
            return self.run([xs, ys], values);
        }
        let share = values.len().div_ceil(worthwhile.min(*CORES));
        std::thread::scope(|scope| {
            let mut shares = xs.chunks(share).zip(ys.chunks(share)).zip(values.chunks_mut(share));
            let own = shares.next();
            for ((xs, ys), values) in shares {
                scope.spawn(move || self.run([xs, ys], values));
            }
            if let Some(((xs, ys), values)) = own {
                self.run([xs, ys], values);
            }
        });
    }

    fn run(&self, [xs, ys]: [&[f64]; 2], values: &mut [f64]) {
        let mut stack = vec![0.0; self.depth * LANES.min(values.len())];
        for ((xs, ys), values) in
            xs.chunks(LANES).zip(ys.chunks(LANES)).zip(values.chunks_mut(LANES))
        {
            self.batch(&mut stack, [xs, ys]);
            values.copy_from_slice(&stack[..xs.len()]);
        }
    }

    /// Leaves the results at the bottom of `stack`, whose entries are as long as the inputs.
    #[inline(always)]
    fn batch(&self, stack: &mut [f64], inputs: [&[f64]; 2]) {
        let lanes = inputs[0].len();
        let mut end = 0;
        for instruction in &self.instructions {
            let taken = if let Instruction::Apply(_, count) = instruction { *count } else { 1 };
            let start = end - taken * lanes;
            end = start + lanes;
            let (top, above) = stack[start..].split_at_mut(lanes);
            match *instruction {
                Instruction::WithRight(binary, right) => {
                    specialise!(binary, update(top, |a| binary.apply(a, right)))
                }
                Instruction::WithLeft(binary, left) => {
                    specialise!(binary, update(top, |b| binary.apply(left, b)))
                }
                Instruction::WholePower(2) => update(top, |a| a * a),
                Instruction::WholePower(3) => update(top, |a| a * a * a),
                Instruction::WholePower(4) => update(top, |a| (a * a) * (a * a)),
                Instruction::WholePower(5) => update(top, |a| (a * a) * (a * a) * a),
                Instruction::WholePower(n) => update(top, |a| a.powi(n)),
                Instruction::Apply(Operation::Constant(value), _) => top.fill(value),
                Instruction::Apply(Operation::Input(index), _) => {
                    top.copy_from_slice(inputs[index])
                }
                Instruction::Apply(Operation::Binary(binary), _) => specialise!(
                    binary,
                    top.iter_mut().zip(&*above).for_each(|(a, b)| *a = binary.apply(*a, *b))
                ),
                Instruction::Apply(Operation::SquareRoot, _) => update(top, f64::sqrt),
                Instruction::Apply(Operation::Function(function), _) => update(top, function.value),
                Instruction::Apply(ref operation, count) => {
                    let mut operands = SmallVec::<[f64; 4]>::new();
                    for (lane, first) in top.iter_mut().enumerate() {
                        operands.clear();
                        operands.extend((count > 0).then_some(*first));
                        operands.extend((1..count).map(|index| above[(index - 1) * lanes + lane]));
                        *first = operation.apply(&operands);
                    }
                }
            }
        }
    }
}

fn is_small_power(exponent: f64) -> bool {
    exponent.fract() == 0.0 && exponent != 0.0 && exponent.abs() <= SMALL_POWER
}

#[inline(always)]
fn update(values: &mut [f64], function: impl Fn(f64) -> f64) {
    for value in values {
        *value = function(*value);
    }
}
