//! Helpers for the tests. Formulas are in the `text` syntax, or in LaTeX if they hold a backslash.

mod answers;
mod calculus;
mod customs;
mod dragging;
mod examples;
mod frames;
mod layers;
mod numerals;
mod oracle;
mod patterns;
mod properties;

use radicand_icons::Scope;
use radicand_model::{Expr, NamedKind, Registry};

use crate::{Algebra, Error, Outcome, PatternRule, Task};

thread_local! {
    static SYNTAXES: Registry = {
        let mut registry = Registry::default();
        radicand_converters::register(&mut registry);
        let definition = Scope::new(&registry).read("text", "x^2+1").unwrap().expr;
        let mut bowl = NamedKind::default();
        (bowl.arity, bowl.definition) = (1, Some(definition.template(&[Expr::symbol('x')])));
        registry.add("bowl", bowl);
        registry
    };
}

fn scope() -> Scope {
    SYNTAXES.with(Scope::new)
}

fn read(source: &str) -> Expr {
    let syntax = if source.contains('\\') { "latex" } else { "text" };
    scope().read(syntax, source).unwrap_or_else(|error| panic!("{source}: {error}")).expr
}

fn text(expr: &Expr) -> String {
    scope().write("text", expr).unwrap().text
}

fn squeezed(source: &str) -> String {
    source.split_whitespace().collect()
}

fn rule(pattern: &str, replacement: &str) -> PatternRule {
    let variables = ["u", "v"].map(read).to_vec();
    PatternRule::new("It is declared.", read(pattern), read(replacement), variables)
}

/// The algebra with these rules registered.
fn algebra_with(rules: impl IntoIterator<Item = (&'static str, PatternRule)>) -> Algebra {
    let mut registry = scope().registry;
    rules.into_iter().for_each(|(name, rule)| registry.add(name, rule));
    Algebra::new(&registry)
}

fn algebra() -> Algebra {
    algebra_with([])
}

fn steps(task: Task, source: &str) -> Result<Outcome, Error> {
    algebra().steps(task, &read(source))
}

/// The result and its conditions as one line without spaces, or else the error.
fn shown(outcome: Result<Outcome, Error>) -> String {
    let outcome = match outcome {
        Ok(outcome) => outcome,
        Err(error) => return error.to_string(),
    };
    let parts = [&outcome.result].into_iter().chain(&outcome.conditions);
    match outcome.solutions.as_deref() {
        Some([]) => "none".into(),
        _ => parts.map(|part| squeezed(&text(part))).collect::<Vec<_>>().join("; "),
    }
}

/// Checks the LaTeX that `task` gives for each source, as a command would carry it out. A rounded
/// result starts with `≈`.
#[track_caller]
fn assert_latex(task: Task, cases: &[(&str, &str)]) {
    let mut algebra = algebra();
    algebra.options.rounds_decimals = true;
    let fault = |&(source, wanted): &(&str, &str)| {
        let outcome = algebra.run(task, &scope().read("latex", source).unwrap().expr).unwrap();
        let sign = if outcome.is_rounded { "≈" } else { "" };
        let got = sign.to_owned() + &scope().write("latex", &outcome.result).unwrap().text;
        (squeezed(&got) != squeezed(wanted)).then(|| format!("{source} → {got}"))
    };
    let faults: Vec<_> = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
