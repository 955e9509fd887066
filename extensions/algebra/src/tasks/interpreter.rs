//! How an extension gives a meaning to notation that the algebra would misread, such as units.

use radicand_model::Expr;

use crate::{Algebra, Definitions, Equality, Error, Outcome, Task};

/// A registry entry, as a `Box<dyn Interpreter>`, that takes over the work on expressions with its
/// notation in them.
///
/// It reads each piece of that notation as one token, which the algebra carries unharmed through a
/// substitution. The algebra that it is given asks no interpreter.
pub trait Interpreter: Send + Sync {
    /// `expr` with tokens for this notation, if it has either. It must be quick where it has none.
    fn read(&self, expr: &Expr) -> Option<Expr>;

    /// `expr` with ordinary notation for the tokens.
    fn write(&self, expr: &Expr) -> Expr;

    /// Whether `name`, in an expression with these tokens, belongs to one and is no variable. A
    /// definition of it is still put in.
    fn owns(&self, name: &Expr, expr: &Expr) -> bool;

    /// Carries out `task` on `expr`, which may be in either form, unless that is the algebra's own
    /// work. The outcome is in ordinary notation.
    fn run(
        &self,
        task: Task,
        expr: &Expr,
        records_steps: bool,
        algebra: &Algebra,
    ) -> Option<Result<Outcome, Error>>;

    /// What `name := expr` stands for in later work, unrounded and with its tokens.
    fn value(&self, name: &Expr, expr: &Expr, algebra: &Algebra) -> Option<Result<Expr, Error>>;

    /// Whether the two have the same value, unless that is for the algebra to say.
    fn compare(&self, a: &Expr, b: &Expr, algebra: &Algebra) -> Option<Equality>;
}

impl Algebra {
    fn interpreters(&self) -> impl Iterator<Item = &dyn Interpreter> {
        let all = self.registry.all::<Box<dyn Interpreter>>().filter(|_| self.interprets);
        all.map(|(_, interpreter)| &**interpreter)
    }

    /// The answer of the first interpreter that has one.
    pub(crate) fn ask<T>(
        &self,
        question: impl Fn(&dyn Interpreter, &Algebra) -> Option<T>,
    ) -> Option<T> {
        self.interpreters().find_map(|interpreter| {
            question(interpreter, &Algebra { interprets: false, ..self.clone() })
        })
    }

    /// The kinds, rules and syntaxes that it works with.
    pub fn registry(&self) -> &radicand_model::Registry {
        &self.registry
    }

    /// `expr` with one token for each piece of an [`Interpreter`]'s notation, if it has any. In this
    /// form `3\,\text{m/s}\cdot t` is a product with the one variable `t`.
    pub fn interpreted(&self, expr: &Expr) -> Option<Expr> {
        self.interpreters().fold(None, |read, it| it.read(read.as_ref().unwrap_or(expr)).or(read))
    }

    /// Whether `name` is part of a token in an `interpreted` expression, as a unit is.
    pub fn is_interpreted_name(&self, name: &Expr, interpreted: &Expr) -> bool {
        self.interpreters().any(|interpreter| interpreter.owns(name, interpreted))
    }

    /// An [interpreted](Algebra::interpreted) expression in ordinary notation again.
    pub fn written(&self, expr: &Expr) -> Expr {
        self.interpreters().fold(expr.clone(), |expr, interpreter| interpreter.write(&expr))
    }

    /// The interpreted value of `name := expr`, if `expr` has an [`Interpreter`]'s notation in it.
    pub fn interpreted_value(&self, name: &Expr, expr: &Expr) -> Option<Result<Expr, Error>> {
        self.ask(|interpreter, algebra| interpreter.value(name, expr, algebra))
    }

    /// Does `substitution` on interpreted expressions. Its result is in ordinary notation if all
    /// that went into it was.
    pub(crate) fn substituting(
        &self,
        expr: &Expr,
        definitions: &Definitions,
        substitution: impl FnOnce(&Expr, &Definitions) -> Result<Expr, Error>,
    ) -> Result<Expr, Error> {
        let mut is_ordinary = true;
        let mut read = |expr: &Expr| match self.interpreted(expr) {
            Some(read) => {
                is_ordinary &= read != *expr;
                read
            }
            None => expr.clone(),
        };
        let (posed, definitions) = (read(expr), definitions.with_bodies(read));
        Ok(match substitution(&posed, &definitions)? {
            same if same == posed => expr.clone(),
            new if is_ordinary => self.written(&new),
            new => new,
        })
    }
}
