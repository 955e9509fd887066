//! What a syntax of formulas must offer, and what reading and writing give back.

use std::fmt;
use std::ops::Range;

use radicand_model::{Expr, Names, Registry, TooDeep};
use smol_str::SmolStr;

/// A syntax of formulas. It is registered as a `Box<dyn Converter>` under its name, such as `latex`.
pub trait Converter: Send + Sync {
    /// The syntax's name in menus.
    fn title(&self) -> &str;

    /// Writes `expr`. What the syntax cannot express gets a warning.
    fn write(&self, expr: &Expr, scope: &Scope) -> Result<Writing, ConvertError>;

    /// Writes `expr`, which was `former` before an edit, with as much of that source as still holds.
    fn write_like(
        &self,
        expr: &Expr,
        _former: &str,
        scope: &Scope,
    ) -> Result<Writing, ConvertError> {
        self.write(expr, scope)
    }

    /// Whether [`Converter::read`] is implemented.
    fn can_read(&self) -> bool {
        false
    }

    /// Reads one formula. Macros that it defines are added to `scope`.
    fn read(&self, _source: &str, _scope: &mut Scope) -> Result<Reading, ConvertError> {
        Err(ConvertError::new(format!("{} can be written but not read", self.title())))
    }

    /// Whether pasted text is clearly in this syntax.
    fn recognises(&self, _source: &str) -> bool {
        false
    }
}

/// What a formula's surroundings contribute to reading or writing it.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Scope {
    /// The kinds and syntaxes that are known.
    pub registry: Registry,
    /// The macros defined before the formula.
    pub macros: Macros,
    /// Whether the formula stands on a line of its own.
    pub display: bool,
    /// What the names in the formula stand for.
    pub names: Names,
}

impl Scope {
    /// The scope of an inline formula with no macros.
    pub fn new(registry: &Registry) -> Scope {
        Scope { registry: registry.clone(), ..Scope::default() }
    }

    /// The syntax with this name, or an error that lists the known ones.
    pub fn converter<'a>(
        registry: &'a Registry,
        name: &str,
    ) -> Result<&'a dyn Converter, ConvertError> {
        registry.get::<Box<dyn Converter>>(name).map(AsRef::as_ref).ok_or_else(|| {
            let known: Vec<_> =
                registry.all::<Box<dyn Converter>>().map(|(name, _)| name).collect();
            ConvertError::new(format!(
                "unknown format `{name}`; the formats are {}",
                known.join(", ")
            ))
        })
    }

    /// Reads `source` in the syntax with this name.
    pub fn read(&mut self, syntax: &str, source: &str) -> Result<Reading, ConvertError> {
        Scope::converter(&self.registry.clone(), syntax)?.read(source, self)
    }

    /// `expr` as a message shows it: on one line, in Unicode where that syntax is known.
    pub fn show(&self, expr: &Expr) -> String {
        let written = |syntax| self.write(syntax, expr).ok().map(|writing| writing.text);
        let written = || written("unicode").or_else(|| written("text"));
        expr.word().or_else(written).unwrap_or_else(|| "…".into())
    }

    /// Writes `expr` in the syntax with this name.
    pub fn write(&self, syntax: &str, expr: &Expr) -> Result<Writing, ConvertError> {
        Scope::converter(&self.registry, syntax)?.write(expr, self)
    }
}

/// A macro as its author defined it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Macro {
    /// The number of arguments.
    pub parameters: u8,
    /// The value of the first argument, if that may be left out.
    pub default: Option<SmolStr>,
    /// The source of the pattern that delimits the arguments, if there is one.
    pub pattern: Option<SmolStr>,
    /// The source that a call stands for.
    pub body: SmolStr,
}

/// Macros by name. Cloning is cheap.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Macros(
    // Even an empty map takes kilobytes, and most formulas have no macros.
    Option<im::OrdMap<SmolStr, Macro>>,
);

impl Macros {
    /// The macro with this name.
    pub fn get(&self, name: &str) -> Option<&Macro> {
        self.0.as_ref()?.get(name)
    }

    /// Defines or redefines a macro.
    pub fn define(&mut self, name: &str, definition: Macro) {
        self.0.get_or_insert_default().insert(name.into(), definition);
    }

    /// Every macro, in the order of their names.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Macro)> {
        self.0.iter().flatten().map(|(name, definition)| (name.as_str(), definition))
    }
}

/// A formula that was read, perhaps with parts that were kept without being understood.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The tree, within the model's limits.
    pub expr: Expr,
    /// What was not understood.
    pub problems: Vec<Problem>,
}

/// A formula that was written.
#[derive(Clone, Debug, Default)]
pub struct Writing {
    /// The formula in the syntax.
    pub text: String,
    /// What the syntax could not express.
    pub warnings: Vec<String>,
}

/// Something wrong at a place in a formula's source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// What sort of thing is wrong.
    pub kind: ProblemKind,
    /// The cause, for the user.
    pub message: String,
    /// The bytes of the source that it concerns.
    pub range: Range<usize>,
}

/// The sorts of [`Problem`]. They print as `radicand check` names them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemKind {
    /// The source is malformed.
    Syntax,
    /// A command, environment or element is not known.
    UnknownCommand,
    /// A reference names a label that the note does not have.
    UnknownLabel,
}

impl fmt::Display for ProblemKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            ProblemKind::Syntax => "syntax",
            ProblemKind::UnknownCommand => "unknown-command",
            ProblemKind::UnknownLabel => "unknown-label",
        })
    }
}

/// Why a formula could not be read or written at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct ConvertError {
    /// The cause, for the user.
    pub message: String,
    /// The bytes of the source that it concerns, if it has a place.
    pub range: Option<Range<usize>>,
}

impl ConvertError {
    /// An error with no particular place.
    pub fn new(message: impl Into<String>) -> ConvertError {
        ConvertError { message: message.into(), range: None }
    }

    /// An error at these bytes of the source.
    pub fn at(range: Range<usize>, message: impl Into<String>) -> ConvertError {
        ConvertError { message: message.into(), range: Some(range) }
    }

    /// Refuses an expression whose shared parts would unfold to more text than anyone can use.
    pub fn check_size(expr: &Expr) -> Result<(), ConvertError> {
        const MAX_WRITTEN_NODES: u64 = 20_000_000;
        if expr.size() <= MAX_WRITTEN_NODES {
            return Ok(());
        }
        Err(ConvertError::new(format!(
            "the formula unfolds to more than {MAX_WRITTEN_NODES} parts, too many to write as text; save it as .rad"
        )))
    }
}

impl From<TooDeep> for ConvertError {
    fn from(error: TooDeep) -> ConvertError {
        ConvertError::new(error.to_string())
    }
}
