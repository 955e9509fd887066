//! The rules. Each rewrites one term at its top, and is right wherever that term has a value.
//!
//! Each file opens with an example of each of its rules, in the form
//! "rule (task): `before` → `after`". The tests run these, and check each step numerically on
//! random variations of them.

pub(crate) mod addition;
pub(crate) mod angle;
pub(crate) mod arithmetic;
pub(crate) mod breakpoints;
pub(crate) mod complex;
pub(crate) mod derivative;
pub(crate) mod equation;
pub(crate) mod expansion;
pub(crate) mod factoring;
pub(crate) mod field;
pub(crate) mod fraction;
pub(crate) mod function;
pub(crate) mod growth;
pub(crate) mod identity;
pub(crate) mod integral;
pub(crate) mod inversion;
pub(crate) mod laplace;
pub(crate) mod limit;
pub(crate) mod linear;
pub(crate) mod logarithm;
pub(crate) mod matrix;
pub(crate) mod partial;
pub(crate) mod pattern;
pub(crate) mod polynomial;
pub(crate) mod power;
pub(crate) mod radical;
pub(crate) mod rate;
pub(crate) mod rationalizing;
pub(crate) mod roots;
pub(crate) mod series;
pub(crate) mod special;
pub(crate) mod standard_series;
pub(crate) mod statistics;
pub(crate) mod sum;
pub(crate) mod taylor;
pub(crate) mod telescoping;
pub(crate) mod trigonometry;
pub(crate) mod wave;
pub(crate) mod whole;
pub(crate) mod zeros;
