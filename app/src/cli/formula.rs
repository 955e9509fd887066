//! Reading a formula that was given to a subcommand, with errors that show their place.

use std::io;
use std::ops::Range;

use anyhow::{Context, Result, anyhow};
use radicand_converters::notes::as_utf8;
use radicand_icons::{ConvertError, Scope};
use radicand_model::{Expr, Registry};

use super::Usage;

/// How many characters an excerpt shows on each side of a fault.
const CONTEXT: usize = 36;

/// How many problems of one formula are described; the rest are counted.
const MAX_WARNINGS: usize = 20;

/// The argument if there is one, or else standard input.
pub(super) fn source(argument: Option<String>) -> Result<String> {
    if let Some(source) = argument {
        return Ok(source);
    }
    let source = as_utf8(io::stdin().lock())
        .and_then(io::read_to_string)
        .context("cannot read standard input")?;
    Ok(source.trim_start_matches('\u{feff}').trim_end().to_owned())
}

/// Refuses a syntax that the registry does not have.
pub(super) fn check_syntax(registry: &Registry, name: &str) -> Result<()> {
    Scope::converter(registry, name).map(drop).map_err(|error| Usage(error.message).into())
}

/// Reads `source` in `syntax`, or if none is given in the syntax that it looks like.
/// What was kept without being understood is added to `warnings`.
pub(super) fn read(
    source: &str,
    syntax: Option<&str>,
    scope: &mut Scope,
    warnings: &mut Vec<String>,
) -> Result<Expr> {
    let syntax = syntax.unwrap_or_else(|| guess_syntax(source));
    check_syntax(&scope.registry, syntax)?;
    let reading = scope.read(syntax, source).map_err(|error| placed(error, source))?;
    let problems = reading.problems.iter().take(MAX_WARNINGS);
    warnings.extend(problems.map(|problem| show_place(&problem.message, source, &problem.range)));
    if reading.problems.len() > MAX_WARNINGS {
        warnings.push(format!("and {} more problems", reading.problems.len() - MAX_WARNINGS));
    }
    Ok(reading.expr)
}

/// Writes `expr` in `syntax`. What the syntax cannot express is added to `warnings`.
pub(super) fn write(
    expr: &Expr,
    syntax: &str,
    scope: &Scope,
    warnings: &mut Vec<String>,
) -> Result<String> {
    check_syntax(&scope.registry, syntax)?;
    let writing = scope.write(syntax, expr)?;
    warnings.extend(writing.warnings);
    Ok(writing.text)
}

fn guess_syntax(source: &str) -> &'static str {
    if source.trim_start().starts_with("<math") {
        "mathml"
    } else if source.contains(['\\', '{', '$']) {
        "latex"
    } else {
        "text"
    }
}

/// The error with an excerpt of `source` that points at its place.
pub(super) fn placed(error: ConvertError, source: &str) -> anyhow::Error {
    match &error.range {
        Some(range) => anyhow!(show_place(&error.message, source, range)),
        None => error.into(),
    }
}

fn show_place(message: &str, source: &str, range: &Range<usize>) -> String {
    let (before, after) = source.split_at(source.floor_char_boundary(range.start));
    let head = before.rsplit('\n').next().unwrap_or_default();
    let tail = after.lines().next().unwrap_or_default();
    let column = head.chars().count();
    let place = match before.matches('\n').count() {
        0 => format!("column {}", column + 1),
        line => format!("line {}, column {}", line + 1, column + 1),
    };
    let cut = column.saturating_sub(CONTEXT);
    let lead = if cut > 0 { "…" } else { "" };
    let shown = head.chars().skip(cut).chain(tail.chars().take(CONTEXT));
    let excerpt: String = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
    let trail = if tail.chars().nth(CONTEXT).is_some() { "…" } else { "" };
    let indent = " ".repeat(column - cut + lead.chars().count());
    let marked = tail.char_indices().take(CONTEXT).take_while(|(at, _)| *at < range.len()).count();
    let marks = "^".repeat(marked.max(1));
    format!("{message}, at {place}\n  {lead}{excerpt}{trail}\n  {indent}{marks}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_marks_stand_under_the_fault() {
        assert_eq!(
            show_place("odd", "α+\\foo+b", &(3..7)),
            "odd, at column 3\n  α+\\foo+b\n    ^^^^"
        );
        assert_eq!(show_place("odd", "a\nb+", &(4..4)), "odd, at line 2, column 3\n  b+\n    ^");
    }

    #[test]
    fn a_long_source_is_cut_around_the_fault() {
        let shown = show_place("odd", &"x".repeat(10_000), &(5_000..10_000));
        assert!(shown.len() < 200 && shown.contains("column 5001"), "{shown}");
    }
}
