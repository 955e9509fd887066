//! Content MathML, to and from a formula's [`Meaning`](radicand_model::Meaning).

mod apply;
mod binding;
mod read;
mod write;

use radicand_model::{Connective, Expr, Function, group};
pub(super) use read::read;
pub(super) use write::write;

/// Elements that are relations or binary operators, with their characters.
#[rustfmt::skip]
const INFIXES: [(&str, char); 24] = [
    ("eq", '='), ("neq", '≠'), ("lt", '<'), ("gt", '>'), ("leq", '≤'), ("geq", '≥'), ("approx", '≈'),
    ("equivalent", '≡'), ("factorof", '∣'), ("tendsto", '→'), ("in", '∈'), ("notin", '∉'),
    ("subset", '⊆'), ("prsubset", '⊂'), ("notsubset", '⊈'), ("notprsubset", '⊄'), ("union", '∪'),
    ("intersect", '∩'), ("setdiff", '∖'), ("compose", '∘'), ("xor", '⊻'), ("outerproduct", '⊗'),
    ("cartesianproduct", '×'), ("vectorproduct", '×'),
];

/// Elements that stand for one character.
#[rustfmt::skip]
const CONSTANTS: [(&str, char); 12] = [
    ("pi", 'π'), ("exponentiale", 'e'), ("imaginaryi", 'i'), ("infinity", '∞'), ("emptyset", '∅'),
    ("eulergamma", 'γ'), ("naturalnumbers", 'ℕ'), ("integers", 'ℤ'), ("rationals", 'ℚ'), ("reals", 'ℝ'),
    ("complexes", 'ℂ'), ("primes", 'ℙ'),
];

/// Elements that are functions, with the names of their calls. The elementary ones follow a rule.
#[rustfmt::skip]
const CALLS: [(&str, &str); 23] = [
    ("abs", "abs"), ("floor", "floor"), ("ceiling", "ceil"), ("factorial", "factorial"), ("max", "max"),
    ("min", "min"), ("gcd", "gcd"), ("lcm", "lcm"), ("arg", "arg"), ("real", "Re"), ("imaginary", "Im"),
    ("determinant", "det"), ("rem", "rem"), ("quotient", "quotient"), ("mean", "mean"), ("sdev", "sdev"),
    ("variance", "Var"), ("median", "median"), ("mode", "mode"), ("domain", "dom"), ("codomain", "codom"),
    ("image", "image"), ("card", "card"),
];

const CONNECTIVES: [(&str, Connective); 3] =
    [("and", Connective::And), ("or", Connective::Or), ("implies", Connective::Implies)];

/// Elements that are big operators over a range or a set.
const BIG_OPERATORS: [(&str, char); 6] =
    [("sum", '∑'), ("product", '∏'), ("union", '⋃'), ("intersect", '⋂'), ("and", '⋀'), ("or", '⋁')];

fn value_of<T: Copy>(table: &[(&str, T)], element: &str) -> Option<T> {
    table.iter().find(|row| row.0 == element).map(|row| row.1)
}

fn element_of<T: PartialEq>(table: &[(&'static str, T)], value: T) -> Option<&'static str> {
    table.iter().find(|row| row.1 == value).map(|row| row.0)
}

/// The name of the call that an element stands for.
fn call_of(element: &str) -> Option<&'static str> {
    value_of(&CALLS, element).or_else(|| {
        let name =
            element.strip_prefix("arc").map_or_else(|| element.into(), |rest| format!("a{rest}"));
        Function::named(&name).map(|function| function.name)
    })
}

/// `items` with `separator` between them.
fn joined(items: impl IntoIterator<Item = Expr>, separator: &Expr) -> Expr {
    group(&items.into_iter().flat_map(|item| [separator.clone(), item]).skip(1).collect::<Vec<_>>())
}
