use radicand_algebra::{Guard, PatternRule};
use radicand_model::{Expr, Registry};
use serde::Deserialize;

use crate::entry::{Entry, Fault};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename = "Rule")]
struct Declaration {
    name: String,
    #[serde(default)]
    reason: String,
    #[serde(default)]
    variables: Vec<String>,
    pattern: String,
    replacement: String,
    #[serde(default)]
    guards: Vec<DeclaredGuard>,
}

#[derive(Deserialize)]
#[serde(rename = "Guard")]
enum DeclaredGuard {
    Number(String),
    Integer(String),
    Positive(String),
    Nonzero(String),
    FreeOf(String, String),
}

pub(crate) fn declare(entry: &Entry, registry: &mut Registry) -> Result<(), Fault> {
    let declared: Declaration = entry.parse()?;
    let formula = |field, source: &str| entry.formula(field, "text", source, registry);
    let variables = entry.names("variables", &declared.variables, registry)?;
    let pattern = formula("pattern", &declared.pattern)?;
    let is_unmatched = |(variable, _): &(&Expr, _)| pattern.find(variable, 1).is_empty();
    if let Some((_, name)) = variables.iter().zip(&declared.variables).find(is_unmatched) {
        return Err(entry.fault("variables", format!("`{name}` is not in the pattern")));
    } else if variables.contains(&pattern) {
        return Err(entry.fault("pattern", "a variable alone would match everything"));
    }
    let reason = if declared.reason.is_empty() {
        format!("{} = {}", declared.pattern, declared.replacement)
    } else {
        declared.reason
    };
    let mut rule = PatternRule::new(
        reason,
        pattern,
        formula("replacement", &declared.replacement)?,
        variables.clone(),
    );
    for guard in &declared.guards {
        let (name, guard) = match guard {
            DeclaredGuard::Number(name) => (name, Guard::Number),
            DeclaredGuard::Integer(name) => (name, Guard::Integer),
            DeclaredGuard::Positive(name) => (name, Guard::Positive),
            DeclaredGuard::Nonzero(name) => (name, Guard::Nonzero),
            DeclaredGuard::FreeOf(name, other) => (name, Guard::FreeOf(formula("guards", other)?)),
        };
        let variable = formula("guards", name)?;
        if !variables.contains(&variable) {
            return Err(
                entry.fault("guards", format!("`{name}` is not one of the rule's variables"))
            );
        }
        rule = rule.guarded(variable, guard);
    }
    registry.add(&declared.name, rule);
    Ok(())
}
