use std::collections::{BTreeMap, BTreeSet};

use radicand_model::{Expr, Function, Kind, NamedKind, Registry};
use serde::Deserialize;

use crate::entry::{Entry, Fault};

const MAX_ARGUMENTS: usize = 9;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename = "Kind")]
struct Declaration {
    name: String,
    #[serde(default)]
    title: String,
    arguments: Vec<String>,
    #[serde(default)]
    latex: String,
    #[serde(default)]
    definition: String,
    #[serde(default)]
    derivatives: Vec<String>,
    #[serde(default)]
    spellings: BTreeMap<String, String>,
}

pub(crate) fn declare(entry: &Entry, registry: &mut Registry) -> Result<(), Fault> {
    let declared: Declaration = entry.parse()?;
    check_names(entry, &declared)?;
    let arguments = entry.names("arguments", &declared.arguments, registry)?;
    let mut kind = NamedKind::default();
    kind.title = if declared.title.is_empty() { declared.name.clone() } else { declared.title };
    kind.arity = arguments.len();
    kind.spellings =
        declared.spellings.into_iter().map(|(syntax, name)| (syntax.into(), name.into())).collect();

    // A derivative may use the kind itself, so the kind is known while its formulas are read.
    let mut known = registry.clone();
    known.add(&declared.name, kind.clone());
    let template = |field, syntax, source: &str| match source {
        "" => Ok(None),
        _ => entry
            .formula(field, syntax, source, &known)
            .map(|formula| Some(formula.template(&arguments))),
    };
    kind.notation = template("latex", "latex", &declared.latex)?;
    kind.definition = template("definition", "text", &declared.definition)?;
    let derivatives =
        declared.derivatives.iter().map(|source| template("derivatives", "text", source));
    kind.derivatives = derivatives.collect::<Result<_, _>>()?;
    if ![0, kind.arity].contains(&kind.derivatives.len()) {
        return Err(
            entry.fault("derivatives", "give one for each argument, or \"\" where it is not known")
        );
    }
    for (field, template) in [("latex", &kind.notation), ("definition", &kind.definition)] {
        if template.as_ref().is_some_and(|template| leads_to(template, &declared.name, registry)) {
            return Err(entry
                .fault(field, format!("`{}` cannot be given in terms of itself", declared.name)));
        }
    }
    registry.add(&declared.name, kind);
    Ok(())
}

fn check_names(entry: &Entry, declared: &Declaration) -> Result<(), Fault> {
    let name = &declared.name;
    // A spelling goes into other programs' input, where anything more than a name could be code.
    let is_identifier = |word: &String| {
        word.starts_with(|c: char| c.is_ascii_alphabetic())
            && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    if name.len() < 2 || !name.chars().all(|c| c.is_ascii_alphabetic()) {
        Err(entry
            .fault("name", "it must be two or more letters, so that it can be typed as a command"))
    } else if Function::named(name).is_some() {
        Err(entry.fault("name", format!("`{name}` is built in")))
    } else if declared.arguments.len() > MAX_ARGUMENTS {
        Err(entry.fault("arguments", format!("there can be at most {MAX_ARGUMENTS}")))
    } else if let Some(spelling) =
        declared.spellings.values().find(|spelling| !is_identifier(spelling))
    {
        Err(entry.fault("spellings", format!("`{spelling}` is not a plain name")))
    } else {
        Ok(())
    }
}

/// Whether showing or expanding `template` would ever come to the kind called `name`.
fn leads_to(template: &Expr, name: &str, registry: &Registry) -> bool {
    let (mut pending, mut met) = (vec![template], BTreeSet::new());
    while let Some(template) = pending.pop() {
        template.any(|node| {
            if let Kind::Named(used) = node.kind()
                && met.insert(used.to_string())
                && let Some(kind) = registry.get::<NamedKind>(used)
            {
                pending.extend(kind.notation.iter().chain(&kind.definition));
            }
            false
        });
    }
    met.contains(name)
}
