//! The value of an expression at a point that is the same for every expression.
//!
//! A name's value follows from the name and the point's number alone, and an unknown function is a
//! smooth one that follows from its name. So the values of all the formulas in a folder can be
//! worked out apart, kept in the index, and compared as numbers.

use std::f64::consts::{E, PI};
use std::hash::{Hash, Hasher};
use std::slice::from_ref;

use num_complex::Complex64 as Value;
use radicand_model::{Constant, Expr, Function, Kind, Meaning, Sign};
use rustc_hash::FxHasher;

/// The least and the greatest size of a name's value at each point, and whether it may be negative.
/// The first points suit roots and logarithms, and the later ones tell `√(x²)` from `x`.
const POINTS: [(f64, f64, bool); 10] = [
    (0.15, 0.85, false),
    (1.1, 3.5, false),
    (0.1, 2.5, false),
    (0.1, 2.5, false),
    (0.1, 0.9, true),
    (0.1, 0.9, true),
    (1.1, 3.5, true),
    (1.1, 3.5, true),
    (0.1, 2.5, true),
    (0.1, 2.5, true),
];

/// Values that differ by a smaller share than this are equal.
const TOLERANCE: f64 = 1e-10;

/// Larger expressions have no value, so that no search waits for one.
const MAX_SIZE: u64 = 5_000;

const NOTHING: Value = Value::new(f64::NAN, 0.0);

/// A number for an expression that its spelling, spacing and braces do not change.
fn identity(expr: &Expr) -> u64 {
    fn feed(slot: &Expr, hasher: &mut FxHasher) {
        for token in slot.tokens() {
            match token.kind() {
                Kind::Symbol(symbol) => (symbol.character, symbol.negated).hash(hasher),
                Kind::Brackets(pair) => (pair.open.character, pair.close.character).hash(hasher),
                Kind::Space(_) | Kind::Label(_) | Kind::Comment(_) => continue,
                kind if kind.is_transparent() => {
                    feed(token.child(0), hasher);
                    continue;
                }
                kind => kind.hash(hasher),
            }
            for slot in token.slots() {
                feed(token.child(slot), hasher);
                slot.hash(hasher);
            }
        }
    }
    let mut hasher = FxHasher::default();
    feed(expr, &mut hasher);
    hasher.finish()
}

/// A number from 0 to 1 that looks random, by the finalizer of SplitMix64.
fn uniform(seed: u64, stream: usize) -> f64 {
    let mut bits = seed.wrapping_add((stream as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    ((bits ^ bits >> 31) >> 11) as f64 / (1_u64 << 53) as f64
}

fn hash_of(it: impl Hash) -> u64 {
    let mut hasher = FxHasher::default();
    it.hash(&mut hasher);
    hasher.finish()
}

#[derive(Clone, Copy, Default)]
struct Point {
    number: usize,
    /// A name that has another value than usual.
    nudged: Option<u64>,
    /// Whether `i` is the index of a sum.
    binds_i: bool,
}

impl Point {
    fn name(self, name: &Expr) -> Value {
        let ((least, most, is_signed), name) = (POINTS[self.number], identity(name));
        let seed = name ^ u64::from(self.nudged == Some(name));
        let size = least + (most - least) * uniform(seed, self.number);
        // Each name is negative at one point of every pair.
        let is_negative =
            (uniform(name, 100 + self.number / 2) < 0.5) == self.number.is_multiple_of(2);
        (if is_signed && is_negative { -size } else { size }).into()
    }

    /// An unknown smooth function, which `seed` picks, of these parts.
    fn unknown<'a>(self, seed: u64, parts: impl IntoIterator<Item = &'a Expr>) -> Value {
        let angles = parts.into_iter().enumerate().map(|(place, part)| {
            let value = self.value(part);
            (0.5 + uniform(seed, place + 1)) * (value.re.asinh() + 0.37 * value.im.asinh())
        });
        (1.2 + (2.0 * PI * uniform(seed, 0) + angles.sum::<f64>()).sin()).into()
    }

    fn value(self, expr: &Expr) -> Value {
        match expr.meaning() {
            Meaning::Number(digits) => digits.parse::<f64>().map_or(NOTHING, Value::from),
            Meaning::Constant(Constant::Pi) => PI.into(),
            Meaning::Constant(Constant::E) => E.into(),
            Meaning::Constant(Constant::I) if !self.binds_i => Value::I,
            Meaning::Variable(name) | Meaning::Opaque(name) => self.name(&name),
            Meaning::Sum(terms) => self.sum(&terms),
            Meaning::Product(factors) => factors.iter().map(|factor| self.value(factor)).product(),
            Meaning::Quotient(above, below) => self.value(&above).fdiv(self.value(&below)),
            Meaning::Power(base, exponent) => power(self.value(&base), self.value(&exponent)),
            Meaning::Root(radicand, degree) => {
                root(self.value(&radicand), degree.map_or(2.0.into(), |it| self.value(&it)))
            }
            Meaning::Call(name, arguments) => self.call(&name, &arguments),
            Meaning::Apply(name, arguments) => self.unknown(identity(&name), &arguments),
            Meaning::Derivative { body, variable, order, .. } => {
                self.unknown(hash_of("derivative"), [&body, &variable].into_iter().chain(&order))
            }
            Meaning::Integral { body, variable, bounds } => {
                let bounds = bounds.iter().flat_map(|(from, to)| [from, to]);
                self.unknown(hash_of("integral"), [&body, &variable].into_iter().chain(bounds))
            }
            Meaning::BigOperator { operator, body, index, bounds: (from, to) } => {
                let binds_i = self.binds_i || index.character() == Some('i');
                Point { binds_i, ..self }.unknown(hash_of(operator), [&body, &index, &from, &to])
            }
            Meaning::Matrix(rows) => self.unknown(hash_of(rows.len()), rows.iter().flatten()),
            Meaning::Enclosed(open, items, close) => self.unknown(hash_of((open, close)), &items),
            _ => self.name(&expr.bare()),
        }
    }

    fn sum(self, terms: &[(Sign, Expr)]) -> Value {
        let (mut sum, mut largest) = (Value::ZERO, 0_f64);
        for (sign, term) in terms {
            let either = || self.name(&Expr::symbol('±'));
            let term = match sign {
                Sign::Plus => self.value(term),
                Sign::Minus => -self.value(term),
                Sign::PlusMinus => either() * self.value(term),
                Sign::MinusPlus => -either() * self.value(term),
            };
            (sum, largest) = (sum + term, largest.max(term.norm()));
        }
        without_noise(sum, largest)
    }

    fn call(self, name: &str, arguments: &[Expr]) -> Value {
        match (name, arguments, Function::named(name)) {
            ("log", [of, base], _) => {
                self.call("ln", from_ref(of)) / self.call("ln", from_ref(base))
            }
            ("factorial", [of], _) => factorial(self.value(of)),
            ("binomial", [n, k], _) => {
                let (n, k) = (self.value(n), self.value(k));
                factorial(n) / (factorial(k) * factorial(n - k))
            }
            (_, [argument], Some(function)) => match (self.value(argument), function.name) {
                (z, "sin" | "cos" | "tan") if z.im == 0.0 => {
                    without_noise((function.value)(z.re).into(), z.re.abs())
                }
                (z, _) if z.im == 0.0 => (function.value)(z.re).into(),
                (z, "exp") => power(E.into(), z),
                (z, "sin") => z.sin(),
                (z, "cos") => z.cos(),
                (z, "sinh") => z.sinh(),
                (z, "cosh") => z.cosh(),
                (z, "abs") => z.norm().into(),
                _ => self.unknown(hash_of(function.name), arguments),
            },
            _ => self.unknown(hash_of(name), arguments),
        }
    }
}

/// `value` with zero for a part that is only the rounding error of numbers as large as `scale`.
fn without_noise(value: Value, scale: f64) -> Value {
    let cleaned = |part: f64| if part.abs() < 1e-13 * scale { 0.0 } else { part };
    Value::new(cleaned(value.re), cleaned(value.im))
}

fn power(base: Value, exponent: Value) -> Value {
    if base.im == 0.0 && exponent.im == 0.0 {
        return base.re.powf(exponent.re).into();
    }
    let power = base.powc(exponent);
    without_noise(power, power.norm())
}

/// An odd root of a negative number is real.
fn root(radicand: Value, degree: Value) -> Value {
    let is_odd =
        radicand.im == 0.0 && radicand.re < 0.0 && degree.im == 0.0 && degree.re % 2.0 == 1.0;
    if is_odd { -power(-radicand, degree.finv()) } else { power(radicand, degree.finv()) }
}

fn factorial(of: Value) -> Value {
    if of.im == 0.0 { libm::tgamma(of.re + 1.0).into() } else { NOTHING }
}

fn value_at(expr: &Expr, point: Point) -> Option<Value> {
    (expr.size() <= MAX_SIZE).then(|| point.value(expr)).filter(|value| value.is_finite())
}

fn agree(a: Value, b: Value) -> bool {
    (a - b).norm() <= TOLERANCE * a.norm().max(b.norm())
}

/// What the index keeps of an expression. Equal ones have [near](is_near) keys.
pub(super) fn key(expr: &Expr) -> Option<f32> {
    value_at(expr, Point::default()).map(|value| (value.re + 0.7 * value.im) as f32)
}

pub(super) fn is_near(a: f32, b: f32) -> bool {
    a == b || (a - b).abs() <= 1e-6 * a.abs()
}

/// An expression's value at each point where it has one.
pub(super) struct Values([Option<Value>; POINTS.len()]);

impl Values {
    /// None if it has a value at too few points to be told from others.
    pub fn of(expr: &Expr) -> Option<Values> {
        let values =
            std::array::from_fn(|number| value_at(expr, Point { number, ..Point::default() }));
        (values.iter().flatten().count() >= 2).then_some(Values(values))
    }

    /// Whether `other` has the same values wherever both have one, which must be at two points.
    pub fn are_those_of(&self, other: &Expr) -> bool {
        let mut agreeing = 0;
        for (number, ours) in self.0.iter().enumerate() {
            let Some(ours) = *ours else { continue };
            match value_at(other, Point { number, ..Point::default() }) {
                Some(theirs) if agree(ours, theirs) => agreeing += 1,
                // The index knows only the first point, and must agree with a search without it.
                None if number > 0 => {}
                _ => return false,
            }
        }
        agreeing >= 2
    }

    /// Whether the value of `expr`, which these are of, changes with that of `name`.
    pub fn depend_on(&self, expr: &Expr, name: &Expr) -> bool {
        let nudged = Some(identity(name));
        self.0.iter().enumerate().any(|(number, usual)| {
            let changed = value_at(expr, Point { number, nudged, binds_i: false });
            usual.zip(changed).is_some_and(|(usual, changed)| !agree(usual, changed))
        })
    }
}
