//! The values of the defined names at a place in a note.

use std::cell::{LazyCell, OnceCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use radicand_algebra::{Algebra, Definitions, Error, Task, free_variables, same_name};
use radicand_model::Expr;

use crate::definitions::Definition;
use crate::names::Names;

/// A definition in its place, with its value once that has been asked for.
pub(crate) struct Binding {
    pub(crate) definition: Definition,
    pub(crate) uses: Rc<Names>,
    /// The body in terms of undefined names alone.
    value: OnceCell<Result<Expr, String>>,
}

impl Binding {
    pub(crate) fn new(definition: Definition) -> Binding {
        Binding { uses: Rc::new(definition.uses()), definition, value: OnceCell::new() }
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
    pub(crate) bindings: &'a [Rc<Binding>],
    pub(crate) algebra: &'a Algebra,
}

impl<'a> Environment<'a> {
    fn before(self, index: usize) -> Environment<'a> {
        Environment { bindings: &self.bindings[..index], ..self }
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
                pending.extend(self.before(index).in_force(&binding.uses));
            }
        }
        let value = |index: usize| {
            let binding = &self.bindings[index];
            binding.value.get_or_init(|| self.before(index).resolve(binding))
        };
        needed.into_iter().for_each(|index| _ = value(index));
        value(index)
    }

    fn resolve(self, Binding { definition, uses, .. }: &Binding) -> Result<Expr, String> {
        if !definition.is_complete() {
            return Err("the definition is not a complete expression".into());
        }
        let body = self.substituted(&definition.body, uses)?;
        if uses.contains(&definition.name) && Names::in_expr(&body).contains(&definition.name) {
            return Err("the name is defined by itself".into());
        }
        match self.algebra.run(Task::Evaluate, &body) {
            Err(error @ (Error::Undefined(_) | Error::TooLarge(_))) => Err(error.to_string()),
            // A function keeps the form it was given, so that its plot shows its holes and poles.
            Ok(outcome) if definition.parameters.is_none() && free_variables(&body).is_empty() => {
                Ok(outcome.result)
            }
            _ => Ok(body),
        }
    }

    /// `expr` with each defined name replaced by its value.
    pub(crate) fn apply(self, expr: &Expr) -> Result<Expr, String> {
        self.substituted(expr, &Names::in_expr(expr))
    }

    fn substituted(self, expr: &Expr, names: &Names) -> Result<Expr, String> {
        let used: Vec<_> = self.in_force(names).collect();
        if used.iter().any(|&index| self.value(index).is_err()) {
            return Err("it uses a definition that cannot be computed".into());
        }
        let values = self.values_of(&used);
        let result = self.algebra.substitute(expr, &values).map_err(|error| error.to_string())?;
        let left = LazyCell::new(|| free_variables(&result));
        let lacks_argument = |&index: &usize| {
            let Definition { name, parameters, .. } = &self.bindings[index].definition;
            parameters.is_some() && left.iter().any(|variable| same_name(variable, name))
        };
        if used.iter().any(lacks_argument) {
            return Err("it uses a function without its argument".into());
        }
        Ok(result)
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
