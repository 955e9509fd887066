//! The way in: expressions are read, worked on as terms, and written back.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use radicand_icons::Scope;
use radicand_model::{Expr, Names, Registry};

use crate::base::members::relatives;
use crate::base::term::{Op, Reader, Term};
use crate::base::work::{Setting, Work};
use crate::tasks::strategy::Strategies;
use crate::tasks::{driver, equality};
use crate::{Definitions, Equality, Error, Options, Outcome, Task};

/// Several seconds of work.
const DEFAULT_BUDGET: u64 = 10_000_000;

/// The algebra, with the kinds and rules of a registry. Cloning is cheap.
#[derive(Clone)]
pub struct Algebra {
    /// The choices for each task.
    pub options: Options,
    /// How much work one call may do. A unit is about one visit to a term.
    pub budget: u64,
    /// Setting this, from any thread, stops the work.
    pub cancel: Arc<AtomicBool>,
    /// What the names stand for. By default only each expression's own use of them tells.
    pub names: Names,
    pub(crate) registry: Registry,
    /// Whether the registry's interpreters are asked.
    pub(crate) interprets: bool,
}

impl Algebra {
    /// The algebra with its default options and budget.
    pub fn new(registry: &Registry) -> Algebra {
        Algebra {
            options: Options::default(),
            budget: DEFAULT_BUDGET,
            cancel: Arc::default(),
            registry: registry.clone(),
            names: Names::default(),
            interprets: true,
        }
    }

    /// The algebra with the registry and the names of a place in a note.
    pub fn in_scope(scope: &Scope) -> Algebra {
        Algebra { names: scope.names.clone(), ..Algebra::new(&scope.registry) }
    }

    /// Carries out `task` without recording steps.
    pub fn run(&self, task: Task, expr: &Expr) -> Result<Outcome, Error> {
        self.carry_out(task, expr, false)
    }

    /// Gives the same answer as [`Algebra::run`], with its steps.
    pub fn steps(&self, task: Task, expr: &Expr) -> Result<Outcome, Error> {
        self.carry_out(task, expr, true)
    }

    fn carry_out(&self, task: Task, expr: &Expr, records: bool) -> Result<Outcome, Error> {
        self.ask(|interpreter, algebra| interpreter.run(task, expr, records, algebra))
            .unwrap_or_else(|| self.working(|work| driver::carry_out(task, expr, records, work)))
    }

    /// Puts in the definitions, all at once and without simplifying. Bound variables are left
    /// alone, and renamed where they would capture.
    pub fn substitute(&self, expr: &Expr, definitions: &Definitions) -> Result<Expr, Error> {
        self.substituting(expr, definitions, |expr, definitions| {
            self.working(|work| definitions.apply(expr, work))
        })
    }

    /// A kind's `template` at `arguments`. Unlike [`Expr::instantiate`], this respects the variables
    /// of sums, integrals and derivatives.
    pub fn instantiate(&self, template: &Expr, arguments: &[Expr]) -> Result<Expr, Error> {
        self.working(|work| {
            let arguments = arguments.iter().map(|argument| work.read(argument));
            let call = Term::new(Op::List, arguments.collect::<Option<_>>()?);
            work.write_within_limits(&work.instantiate(template, &call)?)
        })
    }

    /// Whether the two have the same value wherever both have one.
    pub fn compare(&self, a: &Expr, b: &Expr) -> Equality {
        self.ask(|interpreter, algebra| interpreter.compare(a, b, algebra))
            .or_else(|| self.working(|work| equality::compare(a, b, work)).ok())
            .unwrap_or(Equality::Unknown)
    }

    /// The variables of `expr` that nothing binds, in the order of writing.
    pub fn variables_in(&self, expr: &Expr) -> Vec<Expr> {
        let expr = self.interpreted(expr).unwrap_or_else(|| expr.clone());
        let mut found = read_with(&self.names, &expr).map_or(Vec::new(), |term| variables(&term));
        found.retain(|name| !self.is_interpreted_name(name, &expr));
        found
    }

    /// The names whose definitions bear on `expr`: its variables, and the functions that it applies.
    pub fn names_in(&self, expr: &Expr) -> Vec<Expr> {
        let (mut found, mut pending) = (Vec::new(), vec![expr.clone()]);
        while let Some(expr) = pending.pop() {
            let expr = self.interpreted(&expr).unwrap_or(expr);
            let Some(term) = read_with(&self.names, &expr) else { continue };
            let members = term.parts(|part| matches!(part.op(), Op::Variable(_) | Op::Apply(_)));
            let relatives: Vec<_> =
                members.iter().flat_map(|part| relatives(part, &self.names)).collect();
            // One sequence may be defined by another that comes later.
            let is_new = |name: &&Expr| !found.contains(*name);
            let general =
                relatives.iter().filter(is_new).filter_map(|name| self.names.get(name).definition);
            pending.extend(general.filter(|it| it.parameters.is_some()).map(|it| it.body));
            found.extend([variables(&term), functions(&term), relatives].concat());
        }
        crate::base::distinct(found)
    }

    pub(crate) fn working<T>(&self, job: impl FnOnce(&Work) -> Option<T>) -> Result<T, Error> {
        let work = Work::new(Setting {
            options: &self.options,
            registry: &self.registry,
            budget: self.budget,
            cancel: &self.cancel,
            names: &self.names,
            reasoner: &Strategies,
        });
        let result = job(&work);
        work.finish(result)
    }
}

fn read_with(names: &Names, expr: &Expr) -> Option<Term> {
    Reader { names: names.clone(), ..Reader::default() }.read_sides(expr).ok()
}

fn variables(term: &Term) -> Vec<Expr> {
    let name = |variable: &Term| {
        // The letters of a word are one name only in a table that knows it.
        let Op::Variable(name) = variable.op() else { return None };
        Some(
            variable
                .source()
                .map(Expr::bare)
                .filter(|it| it.as_name() == *name)
                .unwrap_or(name.clone()),
        )
    };
    term.variables().iter().filter_map(name).collect()
}

fn functions(term: &Term) -> Vec<Expr> {
    let mut names = Vec::new();
    term.visit(&mut |part| {
        if let Op::Apply(head) = part.op() {
            let (name, _) = crate::base::substitution::without_primes(head);
            if !names.contains(&name) {
                names.push(name);
            }
        }
    });
    names
}

/// The variables of `expr` that nothing binds, in the order of writing.
pub fn free_variables(expr: &Expr) -> Vec<Expr> {
    read_with(&Names::default(), expr).map_or(Vec::new(), |term| variables(&term))
}

/// The names of the user's functions that `expr` applies, without primes.
pub fn applied_functions(expr: &Expr) -> Vec<Expr> {
    read_with(&Names::default(), expr).map_or(Vec::new(), |term| functions(&term))
}

/// Whether the two are one name, however it is spelled.
pub fn same_name(a: &Expr, b: &Expr) -> bool {
    a.bare().as_name() == b.bare().as_name()
}
