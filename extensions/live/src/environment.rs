//! The values of the defined names at a place in a note.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use radicand_algebra::{Algebra, Definitions, Error, Task, same_name};
use radicand_icons::Scope;
use radicand_icons::note::{Note, Position};
use radicand_model::{Expr, Meaning};

use crate::definitions::Definition;
use crate::names::Names;

/// A definition in its place, with its value once that has been asked for.
pub(crate) struct Binding {
    pub(crate) definition: Definition,
    /// The outside names that its value depends on.
    uses: Rc<OnceCell<Names>>,
    /// The body in terms of undefined names alone.
    value: OnceCell<Result<Expr, String>>,
}

impl Binding {
    pub(crate) fn new(definition: Definition) -> Binding {
        Binding { uses: Rc::default(), definition, value: OnceCell::new() }
    }

    /// The same definition, for a place where the earlier ones may differ.
    pub(crate) fn unvalued(&self) -> Binding {
        let (definition, uses) = (self.definition.clone(), self.uses.clone());
        Binding { definition, uses, value: OnceCell::new() }
    }
}

/// The definitions before some place, in order.
#[derive(Clone, Copy)]
pub(crate) struct Environment<'a> {
    pub(crate) note: &'a Note,
    pub(crate) at: Position,
    pub(crate) bindings: &'a [Rc<Binding>],
    /// The icon of each of `bindings`.
    pub(crate) places: &'a [Position],
    /// The algebra, which knows no names yet.
    pub(crate) plain: &'a Algebra,
}

impl<'a> Environment<'a> {
    fn before(self, index: usize) -> Environment<'a> {
        let (bindings, places) = (&self.bindings[..index], &self.places[..index]);
        Environment { at: self.places[index], bindings, places, ..self }
    }

    /// The algebra with the names in force here, those of the same formula included.
    pub(crate) fn algebra(self) -> Algebra {
        let own = &self.bindings[self.places.partition_point(|place| *place < self.at)..];
        let mut algebra = self.plain.clone();
        algebra.names = self.note.names_at(self.at).with(own.iter().map(|it| it.definition.fact()));
        algebra
    }

    /// The outside names that the value of the definition at `index` depends on.
    pub(crate) fn uses(self, index: usize) -> &'a Names {
        let Binding { definition, uses, .. } = &*self.bindings[index];
        uses.get_or_init(|| {
            let mut names = Names::in_expr(&definition.body, &self.before(index).algebra());
            definition
                .parameters
                .iter()
                .flatten()
                .for_each(|parameter| _ = names.remove(parameter));
            names
        })
    }

    /// The index of the latest definition of each of `names`.
    fn in_force(self, names: &Names) -> impl Iterator<Item = usize> {
        names.iter().filter_map(move |name| {
            self.bindings.iter().rposition(|binding| same_name(&binding.definition.name, name))
        })
    }

    /// The value of the definition at `index`. Just what it depends on is computed, and from the
    /// earliest on, so that a long chain of definitions needs no deep recursion.
    pub(crate) fn value(self, index: usize) -> &'a Result<Expr, String> {
        let (mut pending, mut needed) = (vec![index], BTreeSet::new());
        while let Some(index) = pending.pop() {
            let binding = &self.bindings[index];
            if binding.value.get().is_none() && needed.insert(index) {
                pending.extend(self.before(index).in_force(self.uses(index)));
            }
        }
        let value = |index: usize| {
            let binding = &self.bindings[index];
            binding
                .value
                .get_or_init(|| self.before(index).resolve(&binding.definition, self.uses(index)))
        };
        needed.into_iter().for_each(|index| _ = value(index));
        value(index)
    }

    fn resolve(self, definition: &Definition, uses: &Names) -> Result<Expr, String> {
        if !definition.is_complete() {
            return Err("the definition is not a complete expression".into());
        }
        let mut algebra = self.algebra();
        let parameters = definition.parameters.iter().flatten();
        algebra.names = algebra.names.hiding(parameters);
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
        match algebra.run(Task::Evaluate, &body) {
            Err(error @ (Error::Undefined(_) | Error::TooLarge(_))) => Err(error.to_string()),
            // A function keeps the form it was given, so that its plot shows its holes and poles.
            Ok(outcome)
                if definition.parameters.is_none() && algebra.variables_in(&body).is_empty() =>
            {
                Ok(outcome.result)
            }
            _ => Ok(body),
        }
    }

    /// `expr` with each defined name replaced by its value.
    pub(crate) fn apply(self, expr: &Expr) -> Result<Expr, String> {
        let algebra = self.algebra();
        self.substituted(expr, &Names::in_expr(expr, &algebra), &algebra)
    }

    fn substituted(self, expr: &Expr, names: &Names, algebra: &Algebra) -> Result<Expr, String> {
        let used: Vec<_> = self.in_force(names).collect();
        let values = self.all_values_of(&used)?;
        let result = algebra.substitute(expr, &values).map_err(|error| error.to_string())?;
        let lacks_argument = |definition: &&Definition| {
            let is_it = |variable: &Expr| same_name(variable, &definition.name);
            definition.parameters.is_some() && algebra.variables_in(&result).iter().any(is_it)
        };
        match used.iter().map(|&index| &self.bindings[index].definition).find(lacks_argument) {
            Some(function) => Err(format!("the function {} has no argument", self.show(function))),
            None => Ok(result),
        }
    }

    fn show(self, definition: &Definition) -> String {
        Scope::new(self.plain.registry()).show(&definition.name)
    }

    /// The values of those of `names` that are defined, or why one of them has none.
    pub(crate) fn all_values(self, names: &Names) -> Result<Definitions, String> {
        self.all_values_of(&Vec::from_iter(self.in_force(names)))
    }

    fn all_values_of(self, indices: &[usize]) -> Result<Definitions, String> {
        const LACKS: &str = " has no value: ";
        for &index in indices {
            match self.value(index) {
                // Only the first faulty definition of a chain is worth naming.
                Err(cause) if cause.contains(LACKS) => return Err(cause.clone()),
                Err(cause) => {
                    return Err(
                        [&self.show(&self.bindings[index].definition), LACKS, cause].concat()
                    );
                }
                Ok(_) => {}
            }
        }
        Ok(self.values_of(indices))
    }

    /// The values of those of `names` that have one.
    pub(crate) fn values(self, names: &Names) -> Definitions {
        self.values_of(&Vec::from_iter(self.in_force(names)))
    }

    fn values_of(self, indices: &[usize]) -> Definitions {
        let mut values = Definitions::default();
        for &index in indices {
            let Definition { name, parameters, .. } = &self.bindings[index].definition;
            match (self.value(index), parameters) {
                (Ok(value), Some(parameters)) => values.define_function(name, parameters, value),
                (Ok(value), None) => values.define(name, value),
                (Err(_), _) => {}
            }
        }
        values
    }
}
