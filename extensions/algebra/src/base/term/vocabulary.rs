//! The names of the operations that are calls, in all their spellings.

use radicand_model::{Expr, Kind};

use super::{Op, Term};

/// [polynomial, variable]: its roots, each as often as it is one.
pub(crate) const ZEROS: &str = "zeros";
/// The unit step and the unit impulse.
pub(crate) const HEAVISIDE: &str = "heaviside";
pub(crate) const DIRAC: &str = "dirac";

const FIELD_OPERATORS: [&str; 6] = ["grad", "div", "curl", "laplacian", "jacobian", "hessian"];

/// Each operation under the name that rules know, and then its other spellings. Case does not count.
#[rustfmt::skip]
const OPERATIONS: &[&str] = &[
    "transpose", "adjoint", "inv inverse", "tr trace", "det", "diag", "dot", "cross", "norm",
    "rref", "echelon ref", "rank rk", "Nul null nullspace ker kernel", "Col columnspace", "Span", "dim",
    "charpoly", "eig eigenvalues eigvals spec", "eigenvectors eigvecs", "diagonalize diagonalise",
    "LU", "QR", "orthogonalize orthogonalise gramschmidt", "orthonormalize orthonormalise",
    "grad gradient", "div divergence", "curl rot", "laplacian", "jacobian", "hessian hess",
    "taylor", "solve", "erf", "erfc", "probit",
    "mean avg average", "median", "Var variance", "SD std stdev stddev", "pvariance pvar", "pstdev",
    "Cov covariance", "count len", "total", "pdf pmf density", "cdf", "quantile",
];

/// The name that rules know the operation `word` by.
pub(super) fn operation_named(word: &str) -> Option<&'static str> {
    let is_spelled =
        |row: &&&str| row.split(' ').any(|spelling| spelling.eq_ignore_ascii_case(word));
    OPERATIONS.iter().find(is_spelled)?.split(' ').next()
}

/// Whether `name` is a word that is read as an operation where it is typed plainly.
pub(crate) fn names_operation(name: &Expr) -> bool {
    operation_named(&spelled(name)).is_some()
}

pub(crate) fn is_field_operator(name: &str) -> bool {
    FIELD_OPERATORS.contains(&name)
}

/// Whether `term` is a call that the rules for operations may be able to work out.
pub(crate) fn is_operation(term: &Term) -> bool {
    let is_listed = |name: &str| OPERATIONS.iter().any(|row| row.split(' ').next() == Some(name));
    match term.op() {
        Op::Call(name) if matches!(name.as_str(), "erf" | "erfc") => false,
        Op::Call(name) if name == "min" || name == "max" => term.args().len() == 1,
        Op::Call(name) if name == ZEROS || is_listed(name) => true,
        Op::Power => !term.arg(0).is_scalar() || !term.arg(1).is_scalar(),
        _ => Chance::of(term).is_some(),
    }
}

/// Every character in `expr`, whatever its font.
pub(crate) fn spelled(expr: &Expr) -> String {
    match expr.kind() {
        Kind::Character(character) => character.to_string(),
        Kind::Function { name, .. } => name.to_string(),
        Kind::Macro(_) if !expr.children().is_empty() => spelled(expr.child(0)),
        _ => expr
            .character()
            .map_or_else(|| expr.children().iter().map(spelled).collect(), String::from),
    }
}

/// What can be asked about random variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Chance {
    Probability,
    Expectation,
    Variance,
    Deviation,
    Covariance,
}

impl Chance {
    pub(crate) fn of(term: &Term) -> Option<Chance> {
        match term.op() {
            Op::Apply(head) if head.width() == 1 => Chance::named(&spelled(head)),
            Op::Call(name) => Chance::named(name),
            _ => None,
        }
    }

    pub(super) fn named(name: &str) -> Option<Chance> {
        Some(match name {
            "P" | "ℙ" | "Pr" | "Prob" => Chance::Probability,
            "E" | "𝔼" => Chance::Expectation,
            "Var" | "V" | "𝕍" => Chance::Variance,
            "SD" => Chance::Deviation,
            "Cov" => Chance::Covariance,
            _ => return None,
        })
    }
}

/// A family of distributions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    Normal,
    LogNormal,
    Uniform,
    Exponential,
    Gamma,
    ChiSquared,
    Student,
    Fisher,
    Beta,
    Bernoulli,
    Binomial,
    Poisson,
    Geometric,
}

/// Each family with its number of parameters and its spellings. The first is the name of its call.
const FAMILIES: [(Family, usize, &str); 13] = [
    (Family::Normal, 2, "Normal N 𝒩 Norm Gauss"),
    (Family::LogNormal, 2, "LogNormal LogN LN"),
    (Family::Uniform, 2, "Uniform U 𝒰 Unif"),
    (Family::Exponential, 1, "Exponential Exp Expo"),
    (Family::Gamma, 2, "GammaDist Gamma Gam Γ"),
    (Family::ChiSquared, 1, "ChiSquared χ2 chi2 ChiSq"),
    (Family::Student, 1, "StudentT t Student"),
    (Family::Fisher, 2, "FisherF F"),
    (Family::Beta, 2, "BetaDist Beta Bet"),
    (Family::Bernoulli, 1, "Bernoulli Bern Ber"),
    (Family::Binomial, 2, "BinomialDist Binomial Bin Binom B ℬ"),
    (Family::Poisson, 1, "Poisson Pois Poiss Poi Po"),
    (Family::Geometric, 1, "Geometric Geom Geo"),
];

impl Family {
    /// The family that is spelled `word` and has `count` parameters.
    pub(super) fn spelled(word: &str, count: usize) -> Option<Family> {
        let is_spelled =
            |spellings: &str| spellings.split(' ').any(|it| it.eq_ignore_ascii_case(word));
        FAMILIES.iter().find(|row| row.1 == count && is_spelled(row.2)).map(|row| row.0)
    }

    fn name(self) -> &'static str {
        FAMILIES
            .iter()
            .find(|row| row.0 == self)
            .and_then(|row| row.2.split(' ').next())
            .unwrap_or("")
    }

    /// The family of the distribution that `term` is.
    pub(crate) fn of(term: &Term) -> Option<Family> {
        let Op::Call(name) = term.op() else { return None };
        Family::spelled(name, term.args().len()).filter(|family| family.name() == name)
    }

    pub(crate) fn is_discrete(self) -> bool {
        matches!(self, Family::Bernoulli | Family::Binomial | Family::Poisson | Family::Geometric)
    }

    /// The distribution with these parameters.
    pub(crate) fn with(self, parameters: Vec<Term>) -> Term {
        Term::function(self.name(), parameters)
    }
}
