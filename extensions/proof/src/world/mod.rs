//! Random models of a step. A world gives each name a value of its sort, from a seed alone, so
//! that every run sees the same worlds.

mod calculus;
mod chance;
mod matrix;
mod roots;
mod setting;
mod shapes;
mod symbols;
mod trial;
mod value;

use std::rc::Rc;

use radicand_model::{Function, Quality};
pub(crate) use roots::as_fraction;
use rustc_hash::FxHashMap;
pub(crate) use trial::{Agreement, Outcome, Trial, Witness};
pub(crate) use value::Value;

use self::Value::Real;
use self::chance::Draw;

use self::setting::Setting;
use self::value::{NONE, Total};
use crate::term::{MatrixOp, Name, Op, Shape, Special, Term, Traits, mix};

/// The relative error of plain arithmetic, after some cancellation.
const ROUNDOFF: f64 = 1e-12;

/// What a test takes for granted beyond the sorts of the names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Assumptions {
    /// Every square matrix is symmetric.
    pub symmetric: bool,
    /// Different random variables are independent.
    pub independent: bool,
    /// `X₁, X₂, …` have one distribution.
    pub identical: bool,
    /// No single value has a positive probability.
    pub continuous: bool,
    /// The base of `log`, unless it is `e`.
    pub log_base: Option<u8>,
    pub degrees: bool,
    /// Integrals, series and limits are stood in for by a few values. What holds so holds for the
    /// real ones, at a hundredth of the cost and even where they diverge. What fails so may not.
    pub sampled: bool,
    /// Names that the words around the step make positive are so.
    pub positive: bool,
}

impl Assumptions {
    pub const NONE: Assumptions = Assumptions {
        symmetric: false,
        independent: false,
        identical: false,
        continuous: false,
        log_base: None,
        degrees: false,
        sampled: false,
        positive: false,
    };
}

/// Where the numbers of a world lie. Most steps are meant for positive ones, and many only for
/// those below 1, or above it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scale {
    AboveOne,
    BelowOne,
    Mixed,
    /// From hundredths to hundreds, for inequalities.
    Wide,
    /// Small whole numbers, for a counterexample that can be checked by hand.
    Easy,
}

/// The names that are negative in a world.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Negative {
    None,
    Only(u64),
    /// About half of them.
    Some,
}

struct Binding {
    key: u64,
    value: Value,
    /// The point of the domain that the value stands for.
    point: f64,
}

pub(crate) struct World<'a> {
    setting: &'a Setting,
    assumed: Assumptions,
    seed: u64,
    scale: Scale,
    negative: Negative,
    bindings: Vec<Binding>,
    /// A hash of the bindings.
    context: u64,
    draw: Draw,
    /// Values that took long, with their errors, by term and context.
    known: FxHashMap<u64, (Value, f64)>,
    /// The relative error of the least exact value computed since it was last reset.
    error: f64,
    /// How many more nodes may be computed.
    fuel: u32,
    /// How many dependent names are being computed, one inside another.
    depth: u8,
}

/// The value of a term without names.
pub(crate) fn constant(term: &Term) -> Option<f64> {
    let trial = (!term.traits.has(Traits::NAME)).then(|| Trial::new(term, term))?;
    Some(trial.world(0, Assumptions::NONE).value(term).real()).filter(|x| !x.is_nan())
}

pub(crate) fn is_identity(symbol: &Term) -> bool {
    symbol.is_variable()
        && symbol.name().is_some_and(|name| {
            let is_open = !name.nature.is_declared || matches!(name.nature.shape, Shape::Array(..));
            name.nature.is(Quality::Identity)
                || name.word == "I" && name.marks.is_empty() && is_open
        })
}

fn is_square_by_nature(name: &Name) -> bool {
    use Quality::*;
    [Symmetric, Invertible, Diagonal, PositiveDefinite].into_iter().any(|it| name.nature.is(it))
}

/// `y` and 2 for `y″` or `ÿ`.
fn underived(symbol: &Term) -> Option<(Term, usize)> {
    let name = symbol.name().filter(|_| symbol.is_variable())?;
    let marks = name.marks.trim_end_matches(['′', '˙']);
    let order = name.marks[marks.len()..].chars().count();
    (1..=3).contains(&order).then(|| {
        let font = if name.key == name.entries { ' ' } else { 'b' };
        let plain = Name::new(
            name.word.clone(),
            font,
            marks.into(),
            name.written.clone(),
            name.nature.clone(),
        );
        (Term::new(Op::Symbol(Rc::new(plain), symbol.args.len()), symbol.args.clone()), order)
    })
}

/// A number between 0 and 1.
fn unit(hash: u64) -> f64 {
    (mix(hash, 7) >> 11) as f64 / (1u64 << 53) as f64
}

impl World<'_> {
    pub fn value(&mut self, term: &Term) -> Value {
        if self.fuel == 0 {
            return NONE;
        }
        self.fuel -= 1;
        let args = &term.args[..];
        match &term.op {
            Op::Number(x) | Op::Decimal(x, _) | Op::Constant(x) => Real(*x),
            Op::Imaginary => Value::Complex(0.0, 1.0),
            Op::Symbol(name, _) => self.symbol(term, name),
            Op::Mark(_) => NONE,
            Op::Sum => {
                let mut total = Total::new();
                for arg in args {
                    total.add(&self.value(arg));
                }
                total.finish(self.error)
            }
            Op::Negate => self.value(&args[0]).scaled(-1.0),
            Op::PlusMinus => self.value(&args[0]).scaled(self.plus_minus()),
            Op::Product => {
                let mut product = self.value(&args[0]);
                for arg in &args[1..] {
                    product = match (product, self.value(arg)) {
                        (Real(a), Real(b)) => Real(a * b),
                        (a, b) => a.times(&b),
                    };
                }
                product
            }
            Op::Quotient => self.value(&args[0]).over(&self.value(&args[1])),
            Op::Power => self.value(&args[0]).power(&self.value(&args[1])),
            Op::Root => match (self.value(&args[0]), self.number(&args[1])) {
                (Real(x), degree) if x < 0.0 && degree % 2.0 == 1.0 => {
                    Real(-(-x).powf(degree.recip()))
                }
                (radicand, degree) => radicand.power(&Real(degree.recip())),
            },
            Op::Call(function) => Real(self.call(function, term)),
            Op::Log => {
                let base = self.assumed.log_base.map_or(1.0, |base| f64::from(base).ln());
                Real(self.logarithm(&args[0]) / base)
            }
            Op::Special(special) => self.special(*special, args),
            Op::Bars => match self.value(&args[0]) {
                Value::Matrix(matrix) if matrix.is_square() => {
                    matrix.determinant().map_or(NONE, Real)
                }
                other => Real(other.size()),
            },
            Op::Matrix(operation) => self.operation(*operation, args),
            Op::Grid(columns) => {
                let blocks: Vec<_> = args.iter().map(|entry| self.value(entry)).collect();
                Value::of_blocks(&blocks, *columns)
            }
            Op::Compare(relation) => self.truth(*relation, &args[0], &args[1]),
            Op::Cases => {
                let holds = |case: &&[Term]| case.get(1).is_none_or(|it| self.number(it) == 1.0);
                args.chunks(2).find(holds).map_or(NONE, |case| self.value(&case[0]))
            }
            Op::Bind(_) | Op::Antiderivative | Op::Expectation | Op::Covariance => {
                self.remembered(term)
            }
        }
    }

    pub fn number(&mut self, term: &Term) -> f64 {
        self.value(term).real()
    }

    fn remembered(&mut self, term: &Term) -> Value {
        let is_mean = matches!(term.op, Op::Expectation | Op::Covariance);
        // What is inside another binder is seldom asked for twice.
        if !is_mean && (!self.bindings.is_empty() || self.assumed.independent) {
            return self.binder(term);
        }
        let key = mix(
            term.hash,
            if is_mean { self.context } else { mix(self.context, self.draw.outcome) },
        );
        if let Some((value, error)) = self.known.get(&key) {
            self.error = self.error.max(*error);
            return value.clone();
        }
        let value = if is_mean { self.moment(term) } else { self.binder(term) };
        if self.fuel > 0 {
            self.known.insert(key, (value.clone(), self.error));
        }
        value
    }

    fn plus_minus(&self) -> f64 {
        if self.seed.is_multiple_of(2) { 1.0 } else { -1.0 }
    }

    fn logarithm(&mut self, argument: &Term) -> f64 {
        match self.number(argument) {
            x if (x - 1.0).abs() < self.error => 0.0,
            x => x.ln(),
        }
    }

    fn call(&mut self, function: &Function, term: &Term) -> f64 {
        if function.name == "ln" {
            return self.logarithm(&term.args[0]);
        }
        let x = self.number(&term.args[0]);
        match function.name {
            "sin" | "cos" | "tan" | "cot" | "sec" | "csc" => {
                let x = if self.assumed.degrees { x.to_radians() } else { x };
                match (function.value)(x) {
                    value if value.abs() < ROUNDOFF * x.abs() => 0.0,
                    value if value.abs() * ROUNDOFF > 1.0 => f64::NAN,
                    value => value,
                }
            }
            "asin" | "acos" | "atan" if self.assumed.degrees => (function.value)(x).to_degrees(),
            "floor" | "ceil" if (x - x.round()).abs() < ROUNDOFF * x.abs() => x.round(),
            _ => (function.value)(x),
        }
    }

    fn special(&mut self, special: Special, args: &[Term]) -> Value {
        let name = match special {
            Special::Conjugate => {
                let (re, im) = self.value(&args[0]).parts();
                return Value::complex(re, -im);
            }
            Special::Gamma => "Gamma",
            Special::Binomial => "binomial",
            Special::Max => "max",
            Special::Min => "min",
        };
        let arguments: Vec<_> = args.iter().map(|arg| self.number(arg)).collect();
        Function::value_at(name, &arguments).map_or(NONE, Real)
    }

    fn operation(&mut self, operation: MatrixOp, args: &[Term]) -> Value {
        let first = self.value(&args[0]);
        match (operation, &first, args.get(1).map(|second| self.value(second))) {
            (MatrixOp::Transpose, ..) => first.transposed(),
            (MatrixOp::Norm, ..) => Real(first.size()),
            (MatrixOp::Trace, Value::Matrix(matrix), _) => matrix.trace().map_or(NONE, Real),
            (MatrixOp::Determinant, Value::Matrix(matrix), _) => {
                matrix.determinant().map_or(NONE, Real)
            }
            (MatrixOp::Trace | MatrixOp::Determinant, ..) => first,
            (MatrixOp::Cross, Value::Matrix(a), Some(Value::Matrix(b))) => a.cross(&b).into(),
            (MatrixOp::Inner, Value::Matrix(a), Some(Value::Matrix(b))) => {
                a.zip(&b, |a, b| a * b).map_or(NONE, |products| Real(products.entries.iter().sum()))
            }
            (MatrixOp::Cross, Real(_), Some(second))
            | (MatrixOp::Cross, _, Some(second @ Real(_))) => first.times(&second),
            (MatrixOp::Inner, _, Some(Real(0.0))) | (MatrixOp::Inner, Real(0.0), _) => Real(0.0),
            _ => NONE,
        }
    }

    /// 1 if the relation holds, and else 0.
    fn truth(&mut self, relation: char, left: &Term, right: &Term) -> Value {
        let (a, b) = (self.number(left), self.number(right));
        let is_tie = self.draw.is_tie
            || a == b
            || (a - b).abs() <= 100.0 * self.error * a.abs().min(b.abs());
        let holds = match relation {
            _ if a.is_nan() || b.is_nan() => return NONE,
            '=' => is_tie,
            '≠' => !is_tie,
            _ if is_tie => matches!(relation, '≤' | '≥'),
            '<' | '≤' => a < b,
            _ => a > b,
        };
        Real(holds.into())
    }

    /// Runs `work` with `variable` standing for `value`.
    fn with<T>(
        &mut self,
        key: u64,
        value: Value,
        point: f64,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.context;
        self.context = mix(outer ^ key, value.summary().to_bits());
        self.bindings.push(Binding { key, value, point });
        let result = work(self);
        self.bindings.pop();
        self.context = outer;
        result
    }

    fn value_at(&mut self, body: &Term, key: u64, x: f64) -> Value {
        self.with(key, Real(x), x, |world| world.value(body))
    }
}
