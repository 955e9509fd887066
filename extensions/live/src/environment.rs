//! The values of the defined names at a place in a note.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use radicand_algebra::{Algebra, Definitions, Error, Outcome, Task, same_name};
use radicand_icons::Scope;
use radicand_icons::note::Position;
use radicand_model::{Basis, Expr, Fact, Kind, Meaning, Sort};

use crate::columns;
use crate::definitions::Definition;
use crate::haste::Haste;
use crate::ledger::Ledger;
use crate::names::{FIGURES, Names};

/// The most significant figures that a result can be asked in.
pub(crate) const MAX_FIGURES: u32 = 25;

/// A definition in its place, with its value once that has been asked for. It is shared by every
/// state of the note in which that value holds.
pub(crate) struct Binding {
    pub(crate) definition: Definition,
    /// The outside names that its value depends on.
    uses: Arc<OnceLock<Names>>,
    /// The body in terms of undefined names alone.
    value: OnceLock<Result<Expr, String>>,
}

impl Binding {
    pub(crate) fn new(definition: Definition) -> Binding {
        Binding { uses: Arc::default(), definition, value: OnceLock::new() }
    }

    /// The same definition, for a place where the earlier ones may differ.
    pub(crate) fn unvalued(&self) -> Binding {
        let (definition, uses) = (self.definition.clone(), self.uses.clone());
        Binding { definition, uses, value: OnceLock::new() }
    }

    /// The names that it uses, if those have been looked for.
    pub(crate) fn known_uses(&self) -> Option<&Names> {
        self.uses.get()
    }
}

/// The definitions before some place, in order.
#[derive(Clone, Copy)]
pub(crate) struct Environment<'a> {
    pub(crate) ledger: &'a Ledger,
    pub(crate) at: Position,
    pub(crate) bindings: &'a [Arc<Binding>],
    /// What stops the work early, if anything may.
    pub(crate) haste: Option<&'a Haste<'a>>,
}

impl<'a> Environment<'a> {
    fn before(self, index: usize) -> Environment<'a> {
        Environment { at: self.ledger.places[index], bindings: &self.bindings[..index], ..self }
    }

    /// The algebra with the names in force here, those of the same formula included.
    pub(crate) fn algebra(self) -> Algebra {
        let places = &self.ledger.places[..self.bindings.len()];
        let own = &self.bindings[places.partition_point(|place| *place < self.at)..];
        let mut algebra = self.ledger.algebra.clone();
        algebra.names =
            self.ledger.names_at(self.at).with(own.iter().filter_map(|it| it.definition.fact()));
        self.haste.inspect(|haste| haste.limit(&mut algebra));
        algebra
    }

    /// The algebra for what is shown: with these significant figures, or else those of the note.
    pub(crate) fn showing(self, figures: Option<u32>) -> Result<Algebra, String> {
        let of_note = || {
            let digits = match self.value(self.latest(&FIGURES)?).map(|value| value.meaning()) {
                Ok(Meaning::Number(digits)) => digits.parse().ok(),
                _ => None,
            };
            let count = digits.filter(|count| (1..=MAX_FIGURES).contains(count));
            Some(count.ok_or(format!("figures must be a whole number from 1 to {MAX_FIGURES}")))
        };
        let mut algebra = self.algebra();
        algebra.options.figures = figures.map(Ok).or_else(of_note).transpose()?;
        algebra.options.digits = algebra.options.figures.unwrap_or(algebra.options.digits);
        Ok(algebra)
    }

    /// Carries out `task`, and notes if it needs more time than there is.
    pub(crate) fn run(self, algebra: &Algebra, task: Task, expr: &Expr) -> Result<Outcome, Error> {
        algebra.run(task, expr).inspect_err(|error| self.heed(error))
    }

    fn heed(self, error: &Error) {
        self.haste.inspect(|haste| haste.heed(error));
    }

    /// Whether work was cut short, so that what came of it must not be kept.
    pub(crate) fn has_given_up(self) -> bool {
        self.haste.is_some_and(Haste::has_given_up)
    }

    /// The outside names that the value of the definition at `index` depends on.
    pub(crate) fn uses(self, index: usize) -> &'a Names {
        let Binding { definition, uses, .. } = &*self.bindings[index];
        uses.get_or_init(|| {
            let mut names = Names::in_expr(&definition.body, &self.before(index).algebra());
            definition.parameters.iter().flatten().for_each(|parameter| names.remove(parameter));
            names
        })
    }

    fn latest(self, name: &Expr) -> Option<usize> {
        let indices = self.ledger.indices_of(name);
        indices[..indices.partition_point(|&index| index < self.bindings.len())].last().copied()
    }

    /// The index of the latest definition of each of `names`.
    fn in_force(self, names: &Names) -> impl Iterator<Item = usize> {
        names.iter().filter_map(move |name| self.latest(name))
    }

    /// The definition of `name` that is in force, and the definitions before that.
    pub(crate) fn definition_of(self, name: &Expr) -> Option<(&'a Definition, Environment<'a>)> {
        let index = self.latest(&name.bare().as_name())?;
        Some((&self.bindings[index].definition, self.before(index)))
    }

    /// Whether each of `names` has the very same definition and value here as in `other`.
    pub(crate) fn agrees_with(self, other: Environment, names: &Names) -> bool {
        let binding =
            |it: Environment, name| it.latest(name).map(|index| Arc::as_ptr(&it.bindings[index]));
        names.iter().chain([&*FIGURES]).all(|name| binding(self, name) == binding(other, name))
    }

    /// The value of the definition at `index`. Just what it depends on is computed, and from the
    /// earliest on, so that a long chain of definitions needs no deep recursion.
    pub(crate) fn value(self, index: usize) -> Result<Expr, String> {
        let is_late = || self.haste.is_some_and(Haste::is_late);
        let (mut pending, mut needed) = (vec![index], BTreeSet::new());
        while let Some(index) = pending.pop() {
            if self.bindings[index].value.get().is_none() && needed.insert(index) && !is_late() {
                pending.extend(self.before(index).in_force(self.uses(index)));
            }
        }
        for index in needed.into_iter().take_while(|_| !is_late()) {
            let binding = &self.bindings[index];
            let value = self.before(index).resolve(&binding.definition, self.uses(index));
            if !self.has_given_up() {
                binding.value.get_or_init(|| value);
            }
        }
        self.bindings[index]
            .value
            .get()
            .cloned()
            .unwrap_or_else(|| Err("it is still being computed".into()))
    }

    fn resolve(self, definition: &Definition, uses: &Names) -> Result<Expr, String> {
        let mut algebra = self.algebra();
        algebra.names = algebra.names.hiding(definition.parameters.iter().flatten());
        if !definition.is_complete(&algebra) {
            return Err("the definition is not a complete expression".into());
        }
        if let Some(rows) = definition.column.as_ref().and_then(|it| it.computed_rows.as_ref()) {
            let value = |row: &Expr| self.evaluated(definition, row.clone(), &algebra);
            return columns::computed_value(
                &definition.body,
                rows.len(),
                &self.all_values(uses)?,
                &algebra,
                value,
            );
        }
        let body = self.substituted(&definition.body, uses, &algebra)?;
        // A function may call itself elsewhere, as in `f(n) := n f(n − 1)`.
        let is_itself = |part: &Expr| match (&definition.parameters, part.meaning()) {
            (Some(parameters), Meaning::Apply(name, arguments)) => {
                same_name(&name, &definition.name) && arguments == *parameters
            }
            _ => false,
        };
        let is_variable =
            || algebra.variables_in(&body).iter().any(|name| same_name(name, &definition.name));
        if uses.contains(&definition.name) && (is_variable() || body.any(is_itself)) {
            return Err("the name is defined by itself".into());
        }
        self.evaluated(definition, body, &algebra)
    }

    /// What `definition` stands for, given its `body` with values in it.
    fn evaluated(
        self,
        definition: &Definition,
        body: Expr,
        algebra: &Algebra,
    ) -> Result<Expr, String> {
        let plain = || {
            let result = algebra.run(Task::Evaluate, &body)?.result;
            Ok(if algebra.variables_in(&body).is_empty() {
                as_decimal_as(&body, result)
            } else {
                body.clone()
            })
        };
        match algebra
            .interpreted_value(&definition.name, &body)
            .unwrap_or_else(plain)
            .inspect_err(|error| self.heed(error))
        {
            Err(error @ (Error::Undefined(_) | Error::TooLarge(_))) => Err(error.to_string()),
            // A function keeps the form it was given, so that its plot shows its holes and poles.
            Ok(value) if definition.parameters.is_none() => Ok(value),
            _ => Ok(body),
        }
    }

    /// `expr` with each defined name replaced by its value.
    pub(crate) fn apply(self, expr: &Expr) -> Result<Expr, String> {
        self.substituted(expr, &self.names_in(expr), &self.algebra())
    }

    /// The names whose definitions bear on `expr`.
    pub(crate) fn names_in(self, expr: &Expr) -> Arc<Names> {
        let key = (self.bindings.len(), expr.clone());
        self.ledger.uses.get(key, || Arc::new(Names::in_expr(expr, &self.algebra())))
    }

    fn substituted(self, expr: &Expr, names: &Names, algebra: &Algebra) -> Result<Expr, String> {
        let (expr, values) =
            (algebra.interpreted(expr).unwrap_or_else(|| expr.clone()), self.all_values(names)?);
        if values.is_empty() {
            return Ok(expr);
        }
        // A plain value tells its sort at once, where its definition would lead up a long chain. A
        // unit that the note does not define needs no search for its uses.
        let settled = names.iter().filter_map(|name| match values.value(name) {
            Some(value) => is_plain(value).then(|| Fact::defining(name, None, value.clone())),
            None => algebra
                .is_interpreted_name(name, &expr)
                .then(|| Fact::new(name, Sort::REAL, Basis::Declaration)),
        });
        let settled: Vec<_> = settled.collect();
        let mut algebra = algebra.clone();
        algebra.names = algebra.names.with(settled);
        let result = algebra
            .substitute(&expr, &values)
            .inspect_err(|error| self.heed(error))
            .map_err(|error| error.to_string())?;
        let lacks_argument = |definition: &&Definition| {
            let is_it = |variable: &Expr| same_name(variable, &definition.name);
            definition.parameters.is_some() && algebra.variables_in(&result).iter().any(is_it)
        };
        match self
            .in_force(names)
            .map(|index| &self.bindings[index].definition)
            .find(lacks_argument)
        {
            Some(function) => Err(format!("the function {} has no argument", self.show(function))),
            None => Ok(result),
        }
    }

    fn show(self, definition: &Definition) -> String {
        Scope::new(&self.ledger.registry).show(&definition.name)
    }

    /// The values of those of `names` that are defined, or why one of them has none.
    pub(crate) fn all_values(self, names: &Names) -> Result<Definitions, String> {
        const LACKS: &str = " has no value: ";
        for index in self.in_force(names) {
            match self.value(index) {
                // Only the first faulty definition of a chain is worth naming.
                Err(cause) if cause.contains(LACKS) => return Err(cause),
                Err(cause) => {
                    return Err(
                        [&self.show(&self.bindings[index].definition), LACKS, &cause].concat()
                    );
                }
                Ok(_) => {}
            }
        }
        Ok(self.values(names))
    }

    /// The values of those of `names` that have one.
    pub(crate) fn values(self, names: &Names) -> Definitions {
        let mut values = Definitions::default();
        for index in self.in_force(names) {
            let Definition { name, parameters, .. } = &self.bindings[index].definition;
            match (self.value(index), parameters) {
                (Ok(value), Some(parameters)) => values.define_function(name, parameters, &value),
                (Ok(value), None) => values.define(name, &value),
                (Err(_), _) => {}
            }
        }
        values
    }
}

/// Decimals in give decimals out, so the exact value of a decimal calculation keeps a point.
fn as_decimal_as(body: &Expr, value: Expr) -> Expr {
    let has_point = |expr: &Expr| {
        expr.any(|part| {
            *part.kind() == Kind::Numeral && part.tokens().any(|it| it.character() == Some('.'))
        })
    };
    let is_whole = value
        .tokens()
        .all(|token| token.character().is_some_and(|it| it.is_ascii_digit() || it == '−'));
    let is_scalar =
        !value.any(|part| matches!(part.kind(), Kind::Table(_) | Kind::List | Kind::Relation));
    match has_point(body) && !has_point(&value) && !is_whole && is_scalar {
        true => Meaning::Product(vec![Meaning::Number("1.0".into()).into(), value]).into(),
        false => value,
    }
}

/// Whether `value` has no letter in it, and so reads the same anywhere.
fn is_plain(value: &Expr) -> bool {
    !value.any(|part| {
        matches!(part.kind(), Kind::Character(_))
            || part.character().is_some_and(char::is_alphabetic)
    })
}
