//! One thing that is known about one name.

use super::Sort;
use super::spelling::word_of;
use crate::{Expr, Span};

/// What a name is, and how that is known.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fact {
    /// The name, as [`Expr::as_name`] spells it.
    pub name: Expr,
    /// What it stands for.
    pub sort: Sort,
    /// How that is known.
    pub basis: Basis,
    /// What it is defined as.
    pub definition: Option<Definition>,
    /// The relation that it was declared with, such as `0 < p < 1`.
    pub condition: Option<Expr>,
    /// What was said of it as a matrix.
    pub qualities: Vec<Quality>,
    /// Where its formula says so. For a definition this is the body, or the sign while it has none.
    pub span: Span,
    /// Whether it only adds a sign to what was declared before.
    pub(super) refines: bool,
    /// Whether it rests on reading an italic `T` as a transpose.
    pub(super) rests_on_t: bool,
}

/// How a fact is known, from the least to the most trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Basis {
    /// The note says nothing, so the name is what such names usually are.
    Custom,
    /// The name is used so, as in `Aᵀ` or `T(1) = 1`.
    Use,
    /// A formula or a sentence says so, as in `x ∈ ℝⁿ` or "the matrix `A`".
    Declaration,
    /// It is defined with `:=`.
    Definition,
}

/// The right side of `name := body` or `name(parameters) := body`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Definition {
    /// The parameters of a function.
    pub parameters: Option<Vec<Expr>>,
    /// The body, which is a hole while it has not been typed.
    pub body: Expr,
}

/// A property of a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quality {
    /// It equals its transpose.
    Symmetric,
    /// It has an inverse.
    Invertible,
    /// Its transpose is its inverse.
    Orthogonal,
    /// It is zero off its diagonal.
    Diagonal,
    /// It is symmetric, with positive eigenvalues.
    PositiveDefinite,
    /// It is the identity.
    Identity,
    /// Its entries are random. A vector may be so too.
    Random,
}

impl Fact {
    /// The fact that `name` is of this sort.
    pub fn new(name: &Expr, sort: Sort, basis: Basis) -> Fact {
        Fact {
            name: name.bare().as_name(),
            sort,
            basis,
            definition: None,
            condition: None,
            qualities: Vec::new(),
            span: Span::default(),
            refines: false,
            rests_on_t: false,
        }
    }

    /// The definition of a variable, or with `parameters` of a function.
    pub fn defining(name: &Expr, parameters: Option<Vec<Expr>>, body: Expr) -> Fact {
        let sort = parameters.as_ref().map_or(Sort::REAL, |all| Sort::Function(Some(all.len())));
        let definition = Some(Definition { parameters, body });
        Fact { definition, ..Fact::new(name, sort, Basis::Definition) }
    }

    /// The letters of the name, if it is a word that may be written as plain letters.
    pub fn word(&self) -> Option<String> {
        word_of(&self.name)
    }

    /// Whether the note says so in as many words, by a declaration or a definition.
    pub fn is_stated(&self) -> bool {
        self.basis >= Basis::Declaration
    }
}
