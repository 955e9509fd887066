//! One declaration in its source, and the lines of its faults.

use radicand_icons::Scope;
use radicand_model::{Expr, Meaning, Registry};
use ron::error::SpannedError;
use ron::value::RawValue;
use serde::de::DeserializeOwned;

pub(crate) struct Fault {
    /// Counted from 0.
    pub(crate) line: usize,
    pub(crate) message: String,
}

impl Fault {
    pub(crate) fn of_syntax(error: &SpannedError, first_line: usize) -> Fault {
        Fault {
            line: first_line + error.span.end.line.saturating_sub(1),
            message: error.code.to_string(),
        }
    }
}

pub(crate) struct Entry<'a> {
    text: &'a str,
    first_line: usize,
}

impl<'a> Entry<'a> {
    /// `raw` borrows from `source`, so its address says where it stands.
    pub(crate) fn new(source: &str, raw: &'a RawValue) -> Entry<'a> {
        let text = raw.get_ron();
        let offset = (text.as_ptr() as usize).wrapping_sub(source.as_ptr() as usize);
        Entry { text, first_line: source.get(..offset).unwrap_or_default().matches('\n').count() }
    }

    pub(crate) fn parse<T: DeserializeOwned>(&self) -> Result<T, Fault> {
        ron::from_str(self.text).map_err(|error| Fault::of_syntax(&error, self.first_line))
    }

    pub(crate) fn fault(&self, field: &str, cause: impl std::fmt::Display) -> Fault {
        let line =
            self.text.lines().position(|line| line.contains(&format!("{field}:"))).unwrap_or(0);
        Fault { line: self.first_line + line, message: format!("`{field}`: {cause}") }
    }

    /// The formula in `field`, which must be understood whole.
    pub(crate) fn formula(
        &self,
        field: &str,
        syntax: &str,
        source: &str,
        registry: &Registry,
    ) -> Result<Expr, Fault> {
        let reading =
            Scope::new(registry).read(syntax, source).map_err(|error| self.fault(field, error))?;
        reading
            .problems
            .first()
            .map_or(Ok(reading.expr), |problem| Err(self.fault(field, &problem.message)))
    }

    /// The distinct variables that `field` lists.
    pub(crate) fn names(
        &self,
        field: &str,
        sources: &[String],
        registry: &Registry,
    ) -> Result<Vec<Expr>, Fault> {
        let mut names = Vec::new();
        for source in sources {
            let name = self.formula(field, "text", source, registry)?;
            if !matches!(name.meaning(), Meaning::Variable(_)) {
                return Err(self.fault(field, format!("`{source}` is not a variable")));
            } else if names.contains(&name) {
                return Err(self.fault(field, format!("`{source}` is listed twice")));
            }
            names.push(name);
        }
        Ok(names)
    }
}
