//! Walking an expression by its meaning.

use crate::{Expr, Meaning};

impl Meaning {
    /// The expressions that the operation works on, in the order of writing. The variable of a
    /// derivative, an integral, a big operator or a limit is none of them, nor is a function's name.
    pub fn operands(self) -> Vec<Expr> {
        let after = |first, rest: Vec<Expr>| [vec![first], rest].concat();
        match self {
            Meaning::Number(_)
            | Meaning::Constant(_)
            | Meaning::Variable(_)
            | Meaning::Opaque(_) => Vec::new(),
            Meaning::Sum(terms) => terms.into_iter().map(|(_, term)| term).collect(),
            Meaning::Product(items)
            | Meaning::Call(_, items)
            | Meaning::Apply(_, items)
            | Meaning::Logic(_, items)
            | Meaning::List(items)
            | Meaning::Enclosed(_, items, _) => items,
            Meaning::Quotient(a, b) | Meaning::Power(a, b) => vec![a, b],
            Meaning::Root(body, other) | Meaning::Derivative { body, order: other, .. } => {
                after(body, other.into_iter().collect())
            }
            Meaning::Relation(first, links) | Meaning::Operation(first, links) => {
                after(first, links.into_iter().map(|(_, operand)| operand).collect())
            }
            Meaning::Integral { body, bounds, .. } => {
                bounds.into_iter().flat_map(<[Expr; 2]>::from).chain([body]).collect()
            }
            Meaning::BigOperator { body, bounds: (first, last), .. } => vec![first, last, body],
            Meaning::Limit { body, target, .. } => vec![target, body],
            Meaning::Matrix(rows) => rows.concat(),
            Meaning::Cases(cases) => {
                cases.into_iter().flat_map(|(value, case)| [Some(value), case]).flatten().collect()
            }
        }
    }
}
