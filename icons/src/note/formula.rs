//! A formula in a note: its tree, how it is set off, and the source that it was read from.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, OnceLock};

use radicand_model::{Expr, Kind};
use radicand_views::Equation;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use crate::{ConvertError, Macros, Problem, ProblemKind, Reading, Scope, Writing};

/// The registered name of the syntax that formulas' sources are in.
const SYNTAX: &str = "latex";

/// How a formula is set off from prose in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Delimiters {
    /// `$…$`.
    Dollar,
    /// `$$…$$`.
    Dollars,
    /// `\(…\)`.
    Parentheses,
    /// `\[…\]`.
    Brackets,
    /// None: the formula is an environment such as `align`, or a reference to an equation.
    Bare,
    /// A fenced `math` block.
    Fence,
    /// A reference written `` :eqref:`label` ``.
    Role,
    /// MyST's `math` directive, or for an inline formula its `math` role.
    Directive,
}

/// A cheap handle on an immutable formula. Equality is by tree, placement and attributes.
#[derive(Clone)]
pub struct Formula(Arc<Data>);

#[derive(Clone)]
struct Data {
    reading: OnceLock<Reading>,
    /// The scope in which to read the source, while that is put off.
    unread: Option<Arc<Scope>>,
    source: Option<SmolStr>,
    /// The source that it had before it was edited.
    former_source: Option<SmolStr>,
    display: bool,
    delimiters: Delimiters,
    attributes: BTreeMap<SmolStr, SmolStr>,
    definitions: Option<Macros>,
    equations: Vec<Equation>,
}

impl Formula {
    /// The attribute that labels a display formula from outside its LaTeX.
    pub const LABEL: &str = "label";

    /// A formula in the usual delimiters.
    pub fn new(expr: Expr, display: bool) -> Formula {
        Formula::of(Data::new(display)).with_expr(expr)
    }

    /// Reads LaTeX, as a display formula if `scope` says so, and adds its macros to `scope`.
    /// What cannot be read at all becomes one unknown token with a problem.
    pub fn read(source: &str, scope: &mut Scope) -> Formula {
        Formula::of(Data::new(scope.display)).with_source(source, scope)
    }

    /// Like [`Formula::read`], but the work is done when the tree is first asked for. The source
    /// must neither define macros nor take an equation number.
    pub fn read_later(source: &str, scope: &Arc<Scope>) -> Formula {
        let (unread, source) = (Some(scope.clone()), Some(source.into()));
        Formula::of(Data { unread, source, ..Data::new(scope.display) })
    }

    fn of(data: Data) -> Formula {
        Formula(Arc::new(data))
    }

    fn changed(mut self, change: impl FnOnce(&mut Data)) -> Formula {
        change(Arc::make_mut(&mut self.0));
        self
    }

    fn reading(&self) -> &Reading {
        self.0.reading.get_or_init(|| {
            let mut scope = self.0.unread.as_deref().cloned().unwrap_or_default();
            read(self.source().unwrap_or_default(), &mut scope)
        })
    }

    /// The tree.
    pub fn expr(&self) -> &Expr {
        &self.reading().expr
    }

    /// What was not understood in [`Formula::source`].
    pub fn problems(&self) -> &[Problem] {
        &self.reading().problems
    }

    /// The LaTeX between the delimiters, until the formula is edited.
    pub fn source(&self) -> Option<&str> {
        self.0.source.as_deref()
    }

    /// The LaTeX that it had before it was edited, whose layout a writer can keep.
    pub fn former_source(&self) -> Option<&str> {
        self.0.former_source.as_deref()
    }

    /// Its LaTeX as its author wrote it, with any edits from its tree.
    pub fn latex(&self, scope: &Scope) -> Result<Writing, ConvertError> {
        let converter = Scope::converter(&scope.registry, SYNTAX)?;
        match (self.source(), self.former_source()) {
            (Some(source), _) => Ok(Writing { text: source.into(), warnings: Vec::new() }),
            (None, Some(former)) => converter.write_like(self.expr(), former, scope),
            (None, None) => converter.write(self.expr(), scope),
        }
    }

    /// The formula to be written from its tree, in the layout of its source.
    pub(crate) fn counting_as_edited(self) -> Formula {
        self.reading();
        self.changed(|data| data.former_source = data.source.take())
    }

    /// Whether it stands on a line of its own.
    pub fn is_display(&self) -> bool {
        self.0.display
    }

    /// How it is set off in its file.
    pub fn delimiters(&self) -> Delimiters {
        self.0.delimiters
    }

    /// The value of an attribute such as `live`. A flag's value is empty.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.0.attributes.get(name).map(SmolStr::as_str)
    }

    /// Every attribute with its value, in the order of their names.
    pub fn attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.attributes.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// The macros that it defines for the rest of the note.
    pub fn definitions(&self) -> Option<&Macros> {
        self.0.definitions.as_ref()
    }

    pub(super) fn equations(&self) -> &[Equation] {
        &self.0.equations
    }

    /// The formula with another tree. Unless that equals the old one, it has no source.
    pub fn with_expr(&self, expr: Expr) -> Formula {
        if self.0.reading.get().is_some_and(|reading| reading.expr == expr) {
            return self.clone();
        }
        self.clone().changed(|data| {
            if data.definitions.is_some() && !expr.any(|e| matches!(e.kind(), Kind::Directive(_))) {
                data.definitions = None;
            }
            data.former_source = data.source.take().or(data.former_source.take());
            data.set(Reading { expr, problems: Vec::new() });
        })
    }

    /// The formula read anew from `source`, whose macros are added to `scope`.
    pub(crate) fn with_source(&self, source: &str, scope: &mut Scope) -> Formula {
        let before = scope.macros.clone();
        let reading = read(source, scope);
        let mut definitions: Option<Macros> = None;
        if before != scope.macros {
            for (name, new) in scope.macros.iter().filter(|(n, new)| before.get(n) != Some(new)) {
                definitions.get_or_insert_default().define(name, new.clone());
            }
        }
        self.clone().with_reading(source, reading).with_definitions(definitions)
    }

    /// The formula with a tree that is known to be what `source` reads as.
    pub fn with_reading(self, source: &str, reading: Reading) -> Formula {
        self.changed(|data| {
            (data.source, data.former_source) = (Some(source.into()), None);
            data.set(reading);
        })
    }

    /// The formula as the definer of these macros.
    pub fn with_definitions(self, definitions: Option<Macros>) -> Formula {
        self.changed(|data| data.definitions = definitions)
    }

    /// The formula on a line of its own or in the line, in delimiters that suit that.
    pub fn with_display(&self, display: bool) -> Formula {
        if display == self.is_display() {
            return self.clone();
        }
        let reading = self.reading().clone();
        self.clone().changed(|data| {
            data.display = display;
            data.delimiters = Data::new(display).delimiters;
            data.set(reading);
        })
    }

    /// The formula in other delimiters.
    pub fn with_delimiters(self, delimiters: Delimiters) -> Formula {
        self.changed(|data| data.delimiters = delimiters)
    }

    /// The formula with an attribute set, or for `None` removed.
    pub fn with_attribute(&self, name: &str, value: Option<&str>) -> Formula {
        let relabelled = (name == Formula::LABEL).then(|| self.reading().clone());
        self.clone().changed(|data| {
            match value {
                Some(value) => data.attributes.insert(name.into(), value.into()),
                None => data.attributes.remove(name),
            };
            if let Some(reading) = relabelled {
                data.set(reading);
            }
        })
    }
}

impl Data {
    fn new(display: bool) -> Data {
        Data {
            reading: OnceLock::new(),
            unread: None,
            source: None,
            former_source: None,
            display,
            delimiters: if display { Delimiters::Dollars } else { Delimiters::Dollar },
            attributes: BTreeMap::new(),
            definitions: None,
            equations: Vec::new(),
        }
    }

    fn set(&mut self, reading: Reading) {
        let label = self.attributes.get(Formula::LABEL);
        self.equations = if self.display {
            Equation::all(&reading.expr, label.map(SmolStr::as_str))
        } else {
            Vec::new()
        };
        self.reading = reading.into();
        self.unread = None;
    }
}

fn read(source: &str, scope: &mut Scope) -> Reading {
    scope.read(SYNTAX, source).unwrap_or_else(|error| Reading {
        expr: Expr::leaf(Kind::Unknown(source.into())),
        problems: vec![Problem {
            kind: ProblemKind::Syntax,
            message: error.message,
            range: error.range.unwrap_or(0..source.len()),
        }],
    })
}

impl PartialEq for Formula {
    fn eq(&self, other: &Formula) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || self.is_display() == other.is_display()
                && self.0.attributes == other.0.attributes
                && self.expr() == other.expr()
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mark = if self.is_display() { "$$" } else { "$" };
        write!(f, "{mark}{:?}{mark}", self.expr())?;
        self.attributes().try_for_each(|(name, value)| write!(f, " {name}={value}"))
    }
}
