//! How a task is to be done.

use radicand_model::Expr;

/// The choices that go with a [`Task`](crate::Task). Every switch that does not say otherwise is on by default.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The variable that the task is about. Without one it is `x`, or else the likeliest other.
    /// For a system it may be a list of unknowns.
    pub variable: Option<Expr>,
    /// The significant digits of an approximation: 10 by default.
    pub digits: u32,
    /// The significant figures of a quantity, if the user chose them.
    pub figures: Option<u32>,
    /// The unit to give a quantity in, as it is written.
    pub unit: Option<Expr>,
    /// Whether evaluating gives decimals for decimals, even if it must round: off by default.
    pub rounds_decimals: bool,
    /// Whether simplifying multiplies out.
    pub expand: bool,
    /// Whether simplifying adds fractions.
    pub merge_fractions: bool,
    /// Whether simplifying applies the laws of exponents.
    pub simplify_powers: bool,
    /// Whether simplifying removes radicals from denominators.
    pub rationalize: bool,
    /// Whether a quadratic equation without real roots gets its complex ones.
    pub complex_roots: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            variable: None,
            digits: 10,
            figures: None,
            unit: None,
            rounds_decimals: false,
            expand: true,
            merge_fractions: true,
            simplify_powers: true,
            rationalize: true,
            complex_roots: true,
        }
    }
}
