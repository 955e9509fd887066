//! The names that `:=` defines, and their values at a place in a note.

use radicand_algebra::{
    Algebra, Definitions, Error, Task, applied_functions, free_variables, same_name,
};
use radicand_icons::note::{Formula, Note, Position};
use radicand_model::{Expr, Kind, Meaning, Registry, Span};

use crate::lines::{Token, expr_of, lines, span_of, trimmed};
use crate::quick_algebra;

const DEFINES: char = '≔';

/// `name := body` or `name(parameters) := body`.
#[derive(Clone)]
pub(crate) struct Definition {
    pub(crate) name: Expr,
    parameters: Option<Vec<Expr>>,
    body: Expr,
    /// Where the body is, or the sign while there is no body.
    pub(crate) span: Span,
}

impl Definition {
    /// The definitions in a formula, in order.
    pub(crate) fn all_in(formula: &Formula) -> Vec<Definition> {
        // Looking at the source first spares reading the many formulas that define nothing.
        let may_define =
            |source: &str| source.contains([':', DEFINES]) || source.contains("coloneq");
        if !formula.source().is_none_or(may_define)
            || !formula.expr().any(|node| node.character() == Some(DEFINES))
        {
            return Vec::new();
        }
        let parts_statements = |token: &Token| match token.expr.kind() {
            Kind::Space(length) => length.em() > 0.9,
            _ => matches!(token.expr.character(), Some(',' | ';')),
        };
        let lines = lines(formula.expr());
        lines
            .iter()
            .flat_map(|line| line.split(parts_statements))
            .filter_map(Definition::read)
            .collect()
    }

    fn read(statement: &[Token]) -> Option<Definition> {
        let sign = statement.iter().position(|token| token.relation() == Some(DEFINES))?;
        let body = statement[sign + 1..].split(|token| token.relation().is_some()).next()?;
        let (name, parameters) = match expr_of(trimmed(&statement[..sign])).meaning() {
            Meaning::Variable(name) => (name, None),
            Meaning::Apply(name, parameters) if parameters.iter().all(is_variable) => {
                (name, Some(parameters))
            }
            _ => return None,
        };
        let span = span_of(body).or_else(|| span_of(&statement[sign..=sign]))?;
        Some(Definition { name, parameters, body: expr_of(body), span })
    }

    pub(crate) fn says_the_same(&self, other: &Definition) -> bool {
        (&self.name, &self.parameters, &self.body) == (&other.name, &other.parameters, &other.body)
    }

    pub(crate) fn is_complete(&self) -> bool {
        !matches!(self.body.bare().kind(), Kind::Hole | Kind::Row)
    }

    /// The outside names that its value depends on.
    pub(crate) fn uses(&self) -> Names {
        let mut names = Names::in_expr(&self.body);
        self.parameters.iter().flatten().for_each(|parameter| _ = names.remove(parameter));
        names
    }

    /// The body in terms of undefined names alone, given the values of the `earlier` definitions.
    fn resolve(&self, earlier: &[Resolved], algebra: &Algebra) -> Result<Expr, String> {
        if !self.is_complete() {
            return Err("the definition is not a complete expression".into());
        }
        let uses = self.uses();
        let body = substituted(&self.body, &uses, earlier, algebra)?;
        if Names::in_expr(&body).contains(&self.name) && uses.contains(&self.name) {
            return Err("the name is defined by itself".into());
        }
        match algebra.run(Task::Evaluate, &body) {
            Err(error @ (Error::Undefined(_) | Error::TooLarge(_))) => Err(error.to_string()),
            // A function keeps the form it was given, so that its plot shows its holes and poles.
            Ok(outcome) if self.parameters.is_none() && free_variables(&body).is_empty() => {
                Ok(outcome.result)
            }
            _ => Ok(body),
        }
    }
}

fn is_variable(expr: &Expr) -> bool {
    matches!(expr.meaning(), Meaning::Variable(_))
}

/// A set of variables and functions.
#[derive(Default)]
pub(crate) struct Names(Vec<Expr>);

impl Names {
    pub(crate) fn in_expr(expr: &Expr) -> Names {
        Names(
            [free_variables(expr), applied_functions(expr).iter().map(unprimed).collect()].concat(),
        )
    }

    pub(crate) fn contains(&self, name: &Expr) -> bool {
        self.0.iter().any(|known| same_name(known, name))
    }

    pub(crate) fn meets(&self, other: &Names) -> bool {
        self.0.iter().any(|name| other.contains(name))
    }

    pub(crate) fn insert(&mut self, name: &Expr) {
        if !self.contains(name) {
            self.0.push(name.clone());
        }
    }

    /// Whether the name was there.
    pub(crate) fn remove(&mut self, name: &Expr) -> bool {
        let count = self.0.len();
        self.0.retain(|known| !same_name(known, name));
        self.0.len() < count
    }
}

/// `f′` depends on the definition of `f`.
fn unprimed(head: &Expr) -> Expr {
    radicand_model::group(
        &head.tokens().filter(|token| token.character() != Some('′')).cloned().collect::<Vec<_>>(),
    )
}

struct Resolved<'a> {
    definition: &'a Definition,
    value: Result<Expr, String>,
}

/// The definitions met so far on a walk through a note.
#[derive(Default)]
pub(crate) struct Environment(Vec<Definition>);

impl Environment {
    /// The definitions before the icon at `at`.
    pub(crate) fn before(note: &Note, at: Position) -> Environment {
        let earlier = note.formulas().take_while(|(position, _)| *position < at);
        Environment(earlier.flat_map(|(_, formula)| Definition::all_in(formula)).collect())
    }

    pub(crate) fn push(&mut self, definition: Definition) {
        self.0.push(definition);
    }

    /// Computes just the definitions that `wanted` depends on, directly or not.
    fn resolve(&self, mut wanted: Names, algebra: &Algebra) -> Vec<Resolved<'_>> {
        let mut needed = Vec::new();
        for definition in self.0.iter().rev() {
            if wanted.remove(&definition.name) {
                definition.uses().0.iter().for_each(|name| wanted.insert(name));
                needed.push(definition);
            }
        }
        let mut resolved = Vec::new();
        for definition in needed.into_iter().rev() {
            let value = definition.resolve(&resolved, algebra);
            resolved.push(Resolved { definition, value });
        }
        resolved
    }

    /// `expr` with each defined name replaced by its value.
    pub(crate) fn apply(&self, expr: &Expr, algebra: &Algebra) -> Result<Expr, String> {
        substituted(
            expr,
            &Names::in_expr(expr),
            &self.resolve(Names::in_expr(expr), algebra),
            algebra,
        )
    }

    /// Why `definition` cannot be computed if it comes next.
    pub(crate) fn fault_of(&self, definition: &Definition, algebra: &Algebra) -> Option<String> {
        definition.resolve(&self.resolve(definition.uses(), algebra), algebra).err()
    }
}

/// The latest definition of each of `names`.
fn in_force<'a>(
    names: &'a Names,
    resolved: &'a [Resolved],
) -> impl Iterator<Item = &'a Resolved<'a>> {
    names
        .0
        .iter()
        .filter_map(|name| resolved.iter().rfind(|entry| same_name(&entry.definition.name, name)))
}

fn substituted(
    expr: &Expr,
    names: &Names,
    resolved: &[Resolved],
    algebra: &Algebra,
) -> Result<Expr, String> {
    let mut definitions = Definitions::default();
    for Resolved { definition, value } in in_force(names, resolved) {
        let value = value.as_ref().map_err(|_| "it uses a definition that cannot be computed")?;
        define(&mut definitions, definition, value);
    }
    algebra.substitute(expr, &definitions).map_err(|error| error.to_string())
}

fn define(definitions: &mut Definitions, definition: &Definition, value: &Expr) {
    match &definition.parameters {
        Some(parameters) => definitions.define_function(&definition.name, parameters, value),
        None => definitions.define(&definition.name, value),
    }
}

/// The values at `at` of the names that `formulas` use. Each is in terms of undefined names alone,
/// so one substitution is enough. A definition that cannot be computed is left out.
pub fn definitions_for(
    note: &Note,
    at: Position,
    formulas: &[Expr],
    registry: &Registry,
) -> Definitions {
    let names = || Names(formulas.iter().flat_map(|formula| Names::in_expr(formula).0).collect());
    let environment = Environment::before(note, at);
    let resolved = environment.resolve(names(), &quick_algebra(registry));
    let mut definitions = Definitions::default();
    for Resolved { definition, value } in in_force(&names(), &resolved) {
        value.iter().for_each(|value| define(&mut definitions, definition, value));
    }
    definitions
}
