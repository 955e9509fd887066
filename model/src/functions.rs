use std::sync::Arc;

use smol_str::SmolStr;

use crate::Expr;

/// A function that every syntax and the algebra know under one name.
#[derive(Debug)]
#[non_exhaustive]
pub struct Function {
    /// The name in [`Meaning::Call`](crate::Meaning::Call) and in the text syntax.
    pub name: &'static str,
    /// The name in typeset formulas.
    pub shown: &'static str,
    /// Its value at one real argument: NaN outside its domain.
    pub value: fn(f64) -> f64,
}

const fn row(name: &'static str, shown: &'static str, value: fn(f64) -> f64) -> Function {
    Function { name, shown, value }
}

static FUNCTIONS: &[Function] = &[
    row("sin", "sin", f64::sin),
    row("cos", "cos", f64::cos),
    row("tan", "tan", f64::tan),
    row("cot", "cot", |x| x.tan().recip()),
    row("sec", "sec", |x| x.cos().recip()),
    row("csc", "csc", |x| x.sin().recip()),
    row("asin", "arcsin", f64::asin),
    row("acos", "arccos", f64::acos),
    row("atan", "arctan", f64::atan),
    row("acot", "arccot", |x| x.recip().atan()),
    row("asec", "arcsec", |x| x.recip().acos()),
    row("acsc", "arccsc", |x| x.recip().asin()),
    row("sinh", "sinh", f64::sinh),
    row("cosh", "cosh", f64::cosh),
    row("tanh", "tanh", f64::tanh),
    row("coth", "coth", |x| x.tanh().recip()),
    row("sech", "sech", |x| x.cosh().recip()),
    row("csch", "csch", |x| x.sinh().recip()),
    row("asinh", "arsinh", f64::asinh),
    row("acosh", "arcosh", f64::acosh),
    row("atanh", "artanh", f64::atanh),
    row("acoth", "arcoth", |x| x.recip().atanh()),
    row("asech", "arsech", |x| x.recip().acosh()),
    row("acsch", "arcsch", |x| x.recip().asinh()),
    row("exp", "exp", f64::exp),
    row("ln", "ln", f64::ln),
    row("log", "log", f64::ln),
    row("sign", "sgn", |x| if x == 0.0 { 0.0 } else { x.signum() }),
    row("abs", "abs", f64::abs),
    row("floor", "floor", f64::floor),
    row("ceil", "ceil", f64::ceil),
];

impl Function {
    /// The functions of one real argument.
    pub fn all() -> &'static [Function] {
        FUNCTIONS
    }

    /// The function with this name, in either of its spellings.
    pub fn named(name: &str) -> Option<&'static Function> {
        FUNCTIONS.iter().find(|function| function.name == name || function.shown == name)
    }
}

type RealFunction = dyn Fn(&[f64]) -> f64 + Send + Sync;

/// The registry's description of a [`Kind::Named`](crate::Kind::Named), under the kind's name.
///
/// Expressions here are templates, in which [`Kind::Parameter`](crate::Kind::Parameter) stands for
/// an argument.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct NamedKind {
    /// What people call it.
    pub title: String,
    /// The number of arguments.
    pub arity: usize,
    /// How it looks. Without this it shows as `name(arguments)`.
    pub notation: Option<Expr>,
    /// What it stands for, in terms of other expressions.
    pub definition: Option<Expr>,
    /// Its partial derivative by each argument, where that is known.
    pub derivatives: Vec<Option<Expr>>,
    /// Its function name in each syntax that does not use the kind's own, as (syntax, name).
    pub spellings: Vec<(SmolStr, SmolStr)>,
    /// Its value at real arguments: NaN outside its domain.
    pub value: Option<Arc<RealFunction>>,
}

impl NamedKind {
    /// The kind's function name in `syntax`, if it has a special one.
    pub fn spelling(&self, syntax: &str) -> Option<&str> {
        self.spellings
            .iter()
            .find(|(name, _)| name == syntax)
            .map(|(_, spelling)| spelling.as_str())
    }
}

#[rustfmt::skip]
const GREEK: &[(&str, char)] = &[
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ϵ'), ("varepsilon", 'ε'),
    ("zeta", 'ζ'), ("eta", 'η'), ("theta", 'θ'), ("vartheta", 'ϑ'), ("iota", 'ι'), ("kappa", 'κ'),
    ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'), ("omicron", 'ο'), ("pi", 'π'), ("varpi", 'ϖ'),
    ("rho", 'ρ'), ("varrho", 'ϱ'), ("sigma", 'σ'), ("varsigma", 'ς'), ("tau", 'τ'), ("upsilon", 'υ'),
    ("phi", 'ϕ'), ("varphi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'),
    ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Xi", 'Ξ'), ("Pi", 'Π'),
    ("Sigma", 'Σ'), ("Upsilon", 'Υ'), ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'),
];

/// The Greek letter with this name.
pub fn greek_letter(name: &str) -> Option<char> {
    GREEK.iter().find(|row| row.0 == name).map(|row| row.1)
}

/// The name of this Greek letter.
pub fn greek_name(letter: char) -> Option<&'static str> {
    GREEK.iter().find(|row| row.1 == letter).map(|row| row.0)
}
