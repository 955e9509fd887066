//! Reading and writing by example, and the promises that hold for any source and any tree.

mod errors;
mod examples;
mod macros;
mod properties;

pub(crate) use properties::{formulas, seeded, trees};
use radicand_icons::{Reading, Scope};
use radicand_model::{Expr, Registry};

pub(crate) fn scope() -> Scope {
    let mut registry = Registry::default();
    super::register(&mut registry);
    crate::notation::register(&mut registry);
    Scope::new(&registry)
}

fn reading(source: &str) -> Reading {
    scope().read("latex", source).unwrap()
}

/// The tree of a source that has no problems.
#[track_caller]
pub(crate) fn read(source: &str) -> Expr {
    let reading = reading(source);
    assert_eq!(reading.problems, [], "in {source}");
    reading.expr
}

pub(crate) fn write(expr: &Expr) -> String {
    scope().write("latex", expr).unwrap().text
}

/// Checks what `source` is written as, and that this reads as the same tree.
#[track_caller]
fn rewritten(source: &str, wanted: &str) {
    let expr = read(source);
    assert_eq!(write(&expr), wanted);
    assert_eq!(read(wanted), expr, "in {source}");
}
