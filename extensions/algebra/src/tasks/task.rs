//! What can be asked for, and how.

use std::fmt;
use std::str::FromStr;

/// Something to do to an expression. It is written and read under its command's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Task {
    /// Carries out arithmetic, derivatives, integrals, sums and matrix operations.
    Evaluate,
    /// Gives decimals with [`Options::digits`](crate::Options::digits) significant digits.
    Approximate,
    /// Evaluates, and applies the identities that make an expression simpler.
    Simplify,
    /// Multiplies out, and splits logarithms and angles.
    Expand,
    /// Factors completely over the rationals.
    Factor,
    /// Gathers the terms with each power of the variable.
    Collect,
    /// Writes a sum as one fraction.
    Together,
    /// Divides polynomials and splits into partial fractions.
    Apart,
    /// Cancels the common factors of fractions.
    Cancel,
    /// Removes radicals and `i` from denominators.
    Rationalize,
    /// Writes a quadratic as a square and a rest.
    CompleteSquare,
    /// Puts terms and factors in a canonical order.
    Normalize,
    /// Takes the derivative by the variable.
    Differentiate,
    /// Finds an antiderivative, without a constant of integration.
    Integrate,
    /// Solves an equation, an inequality or a system. Anything else is set equal to zero.
    Solve,
    /// Applies the registered [pattern rules](crate::PatternRule) and the standard identities.
    Collapse,
}

pub(crate) const TASKS: [(Task, &str); 16] = [
    (Task::Evaluate, "evaluate"),
    (Task::Approximate, "approximate"),
    (Task::Simplify, "simplify"),
    (Task::Expand, "expand"),
    (Task::Factor, "factor"),
    (Task::Collect, "collect"),
    (Task::Together, "together"),
    (Task::Apart, "apart"),
    (Task::Cancel, "cancel"),
    (Task::Rationalize, "rationalize"),
    (Task::CompleteSquare, "complete-square"),
    (Task::Normalize, "normalize"),
    (Task::Differentiate, "differentiate"),
    (Task::Integrate, "integrate"),
    (Task::Solve, "solve"),
    (Task::Collapse, "collapse"),
];

impl fmt::Display for Task {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(TASKS.iter().find(|(task, _)| task == self).map_or("", |(_, name)| name))
    }
}

/// `diff` is short for `differentiate`.
impl FromStr for Task {
    type Err = crate::Error;

    fn from_str(name: &str) -> Result<Task, crate::Error> {
        let full = if name == "diff" { "differentiate" } else { name };
        TASKS.iter().find(|(_, known)| *known == full).map(|(task, _)| *task).ok_or_else(|| {
            let known = TASKS.map(|(_, name)| name).join(", ");
            crate::Error::Unsupported(format!("unknown task `{name}`; the tasks are {known}"))
        })
    }
}
