//! One row for each built-in function.

use std::f64::consts::SQRT_2;

use super::Function;
use super::Parity::{Even, Odd};
use super::ValueSign::{AsArgument, AsSize, Nonnegative, Nonzero, Positive};
use super::recipe::{Recipe, of, pi, x};

const fn row(name: &'static str, shown: &'static str, value: fn(f64) -> f64) -> Function {
    Function::new(name, shown, value)
}

fn twice_sinh() -> Recipe {
    of("exp") - (-x()).through("exp")
}

fn twice_cosh() -> Recipe {
    of("exp") + (-x()).through("exp")
}

fn of_reciprocal(name: &'static str) -> Recipe {
    (1 / x()).through(name)
}

fn bell() -> Recipe {
    2 * (-x().square()).through("exp") / pi().root()
}

/// The functions whose names every syntax reserves.
#[rustfmt::skip]
pub(super) static ELEMENTARY: &[Function] = &[
    row("sin", "sin", f64::sin).also("sen").parity(Odd)
        .slope(|| of("cos")),
    row("cos", "cos", f64::cos).parity(Even)
        .slope(|| -of("sin")),
    row("tan", "tan", f64::tan).also("tg").parity(Odd)
        .slope(|| of("sec").square()).defined(|| of("sin") / of("cos")),
    row("cot", "cot", |x| x.tan().recip()).also("ctg cotg cotan").parity(Odd)
        .slope(|| -of("csc").square()).defined(|| of("cos") / of("sin")),
    row("sec", "sec", |x| x.cos().recip()).parity(Even).sign(Nonzero)
        .slope(|| of("sec") * of("tan")).defined(|| 1 / of("cos")),
    row("csc", "csc", |x| x.sin().recip()).also("cosec").parity(Odd).sign(Nonzero)
        .slope(|| -(of("csc") * of("cot"))).defined(|| 1 / of("sin")),
    row("asin", "arcsin", f64::asin).also("arcsen").parity(Odd).sign(AsArgument)
        .slope(|| 1 / (1 - x().square()).root())
        .defined(|| 2 * (x() / ((1 - x().square()).root() + 1)).through("atan")),
    row("acos", "arccos", f64::acos).sign(Nonnegative)
        .slope(|| -(1 / (1 - x().square()).root())).defined(|| pi() / 2 - of("asin")),
    row("atan", "arctan", f64::atan).also("arctg").parity(Odd).sign(AsArgument)
        .slope(|| 1 / (1 + x().square())),
    // Books differ on its value for negative numbers, so neither parity nor sign is claimed.
    row("acot", "arccot", |x| x.recip().atan()).also("arcctg arccotg").jumping()
        .slope(|| -(1 / (1 + x().square()))).defined(|| of_reciprocal("atan")),
    row("asec", "arcsec", |x| x.recip().acos())
        .slope(|| 1 / (of("abs") * (x().square() - 1).root())).defined(|| of_reciprocal("acos")),
    row("acsc", "arccsc", |x| x.recip().asin()).also("arccosec")
        .slope(|| -(1 / (of("abs") * (x().square() - 1).root()))).defined(|| of_reciprocal("asin")),
    row("sinh", "sinh", f64::sinh).also("sh").parity(Odd).sign(AsArgument)
        .slope(|| of("cosh")).defined(|| twice_sinh() / 2),
    row("cosh", "cosh", f64::cosh).also("ch").parity(Even).sign(Positive)
        .slope(|| of("sinh")).defined(|| twice_cosh() / 2),
    row("tanh", "tanh", f64::tanh).also("th").parity(Odd).sign(AsArgument)
        .slope(|| of("sech").square()).defined(|| twice_sinh() / twice_cosh()),
    row("coth", "coth", |x| x.tanh().recip()).also("cth").parity(Odd)
        .slope(|| -of("csch").square()).defined(|| twice_cosh() / twice_sinh()),
    row("sech", "sech", |x| x.cosh().recip()).parity(Even).sign(Positive)
        .slope(|| -(of("sech") * of("tanh"))).defined(|| 2 / twice_cosh()),
    row("csch", "csch", |x| x.sinh().recip()).also("cosech").parity(Odd)
        .slope(|| -(of("csch") * of("coth"))).defined(|| 2 / twice_sinh()),
    row("asinh", "arsinh", f64::asinh).also("arcsinh").parity(Odd).sign(AsArgument)
        .slope(|| 1 / (x().square() + 1).root())
        .defined(|| (x() + (x().square() + 1).root()).through("ln")),
    row("acosh", "arcosh", f64::acosh).also("arccosh").sign(Nonnegative)
        .slope(|| 1 / (x().square() - 1).root())
        .defined(|| (x() + (x() - 1).root() * (x() + 1).root()).through("ln")),
    row("atanh", "artanh", f64::atanh).also("arctanh").parity(Odd)
        .slope(|| 1 / (1 - x().square())).defined(|| ((1 + x()) / (1 - x())).through("ln") / 2),
    row("acoth", "arcoth", |x| x.recip().atanh()).also("arccoth").jumping()
        .slope(|| 1 / (1 - x().square())).defined(|| of_reciprocal("atanh")),
    row("asech", "arsech", |x| x.recip().acosh()).also("arcsech").jumping()
        .slope(|| -(1 / (x() * (1 - x().square()).root()))).defined(|| of_reciprocal("acosh")),
    row("acsch", "arcsch", |x| x.recip().asinh()).also("arccsch").jumping()
        .slope(|| -(1 / (of("abs") * (1 + x().square()).root()))).defined(|| of_reciprocal("asinh")),
    row("exp", "exp", f64::exp).sign(Positive).slope(|| of("exp")),
    row("ln", "ln", f64::ln).slope(|| 1 / x()),
    row("log", "log", f64::ln).slope(|| 1 / x()).defined(|| of("ln")),
    row("sign", "sgn", |x| if x == 0.0 { 0.0 } else { x.signum() }).sign(AsArgument).jumping(),
    row("abs", "abs", f64::abs).sign(AsSize).slope(|| x() / of("abs")),
    row("floor", "floor", f64::floor).jumping(),
    row("ceil", "ceil", f64::ceil).jumping(),
];

/// The other functions of one argument. A note may declare a kind under one of these names.
#[rustfmt::skip]
pub(super) static SPECIAL: &[Function] = &[
    row("erf", "erf", libm::erf).parity(Odd).sign(AsArgument).slope(bell),
    row("erfc", "erfc", libm::erfc).sign(Positive).slope(|| -bell()),
    row("Phi", "Φ", |x| libm::erfc(-x / SQRT_2) / 2.0).sign(Positive)
        .slope(|| (-(x().square() / 2)).through("exp") / (2 * pi()).root()),
    row("Gamma", "Γ", gamma).sign(Nonzero).jumping(),
    row("factorial", "factorial", |x| gamma(x + 1.0)).sign(Positive).jumping(),
];

/// A function's name, and its value at two real arguments.
type OfTwo = (&'static str, fn(f64, f64) -> f64);

pub(super) static OF_TWO: &[OfTwo] = &[
    ("log", |x, base| x.ln() / base.ln()),
    ("mod", |a, b| a - b * (a / b).floor()),
    ("atan2", f64::atan2),
    ("binomial", binomial),
    ("Beta", beta),
];

/// The functions of any number of arguments, which are taken two at a time.
pub(super) static OF_MANY: &[OfTwo] = &[
    ("min", f64::min),
    ("max", f64::max),
    ("gcd", gcd),
    ("lcm", |a, b| if a * b == 0.0 { 0.0 } else { (a * b).abs() / gcd(a, b) }),
];

fn gamma(x: f64) -> f64 {
    if x == 0.0 { f64::NAN } else { libm::tgamma(x) }
}

/// By logarithms, since the three values of Γ overflow long before their quotient does.
fn beta(a: f64, b: f64) -> f64 {
    let [(a, s), (b, t), (sum, u)] = [a, b, a + b].map(libm::lgamma_r);
    if a.is_finite() && b.is_finite() {
        f64::from(s * t * u) * (a + b - sum).exp()
    } else {
        f64::NAN
    }
}

fn binomial(n: f64, k: f64) -> f64 {
    const MAX_FACTORS: f64 = 200.0;
    let k = if n.fract() == 0.0 && n >= 0.0 { k.min(n - k) } else { k };
    match k.fract() == 0.0 && k <= MAX_FACTORS {
        true if k < 0.0 => 0.0,
        true => (0..k as u32).map(f64::from).fold(1.0, |all, at| all * (n - at) / (at + 1.0)),
        false => ((n + 1.0) * beta(k + 1.0, n - k + 1.0)).recip(),
    }
}

fn gcd(a: f64, b: f64) -> f64 {
    match (a.fract(), b.fract()) {
        (0.0, 0.0) if b == 0.0 => a.abs(),
        (0.0, 0.0) => gcd(b, a % b),
        _ => f64::NAN,
    }
}
