mod dialects;
mod manuals;
mod names;
mod openmath;
mod text;
mod values;

use radicand_icons::{ConvertError, Scope, Writing};
use radicand_model::Registry;

fn scope() -> Scope {
    let mut registry = Registry::default();
    crate::register(&mut registry);
    Scope::new(&registry)
}

fn try_convert(from: &str, to: &str, source: &str) -> Result<Writing, ConvertError> {
    let mut scope = scope();
    let expr = scope.read(from, source)?.expr;
    scope.write(to, &expr)
}

/// Checks lines of `source ⟹ result`. A line with no arrow must come back as it is.
#[track_caller]
fn check(from: &str, to: &str, cases: &str) {
    let lines = cases.lines().map(str::trim).filter(|line| !line.is_empty());
    let faults: Vec<_> = lines
        .filter_map(|line| {
            let (source, wanted) = line.split_once(" ⟹ ").unwrap_or((line, line));
            let got = try_convert(from, to, source).map(|writing| writing.text);
            (got.as_deref() != Ok(wanted)).then(|| format!("{line}    got {got:?}"))
        })
        .collect();
    assert!(faults.is_empty(), "{from} to {to}:\n{}", faults.join("\n"));
}
