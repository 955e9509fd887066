//! The state of one computation: its budget, and why it stopped.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

use radicand_model::{Expr, Meaning, NamedKind, Names, Registry};

use crate::base::aside::Reasoner;
use crate::base::term::{Notation, Op, Reader, Term};
use crate::{Error, Options};

/// What a computation starts from.
pub(crate) struct Setting<'a> {
    pub(crate) options: &'a Options,
    pub(crate) registry: &'a Registry,
    pub(crate) budget: u64,
    pub(crate) cancel: &'a AtomicBool,
    pub(crate) names: &'a Names,
    pub(crate) reasoner: &'a dyn Reasoner,
}

/// Rules answer `None` both where they do not apply and where they fail. A failure is kept here,
/// and from then on [`Work::spend`] refuses, so that everything unwinds.
pub(crate) struct Work<'a> {
    pub(crate) options: &'a Options,
    pub(crate) registry: &'a Registry,
    pub(crate) budget: u64,
    pub(super) reasoner: &'a dyn Reasoner,
    cancel: &'a AtomicBool,
    reader: RefCell<Reader>,
    fuel: Cell<u64>,
    failure: RefCell<Option<Error>>,
    /// The variable that the task is about.
    unknown: RefCell<Option<Term>>,
    /// The letter for "any whole number", while equations may have periodic solutions.
    period: RefCell<Option<Term>>,
    /// How often registered rules have been used.
    pub(crate) pattern_uses: Cell<u64>,
    /// What rules had to assume.
    requirements: RefCell<Vec<Term>>,
    /// Terms known not to be negative, such as the variable of a substitution `u = √x`.
    pub(crate) nonnegative: RefCell<Vec<Term>>,
    memories: RefCell<Vec<Rc<dyn Any>>>,
}

impl<'a> Work<'a> {
    pub(crate) fn new(setting: Setting<'a>) -> Work<'a> {
        let Setting { options, registry, budget, cancel, names, reasoner } = setting;
        // To name `e` or `i` as the variable makes it one.
        let is_constant = |name: &&Expr| matches!(names.meaning(name), Meaning::Constant(_));
        let names = names.hiding(options.variable.iter().filter(is_constant));
        Work {
            options,
            registry,
            budget,
            reasoner,
            cancel,
            reader: RefCell::new(Reader { names, ..Reader::default() }),
            fuel: Cell::new(budget),
            failure: RefCell::default(),
            unknown: RefCell::default(),
            period: RefCell::default(),
            pattern_uses: Cell::default(),
            requirements: RefCell::default(),
            nonnegative: RefCell::default(),
            memories: RefCell::default(),
        }
    }

    pub(crate) fn read(&self, expr: &Expr) -> Option<Term> {
        self.read_in(self.names(), expr)
    }

    /// Reads `expr` as the sides of its statements, if it has rows, labels or words.
    pub(crate) fn read_sides(&self, expr: &Expr) -> Option<Term> {
        self.read_sides_in(self.names(), expr)
    }

    pub(crate) fn read_sides_in(&self, names: Names, expr: &Expr) -> Option<Term> {
        let term = self.reader.borrow_mut().under(names, |reader| reader.read_sides(expr));
        term.map_or_else(|error| self.fail(error), Some)
    }

    /// Reads `expr` with this table of names.
    pub(crate) fn read_in(&self, names: Names, expr: &Expr) -> Option<Term> {
        let term = self.reader.borrow_mut().under(names, |reader| reader.read(expr));
        term.map_or_else(|error| self.fail(error), Some)
    }

    /// Reads what was not written in the note, such as a rule, whose `variables` may be `e` or `i`.
    pub(crate) fn read_apart(&self, expr: &Expr, variables: &[Expr]) -> Option<Term> {
        self.read_in(Names::default().hiding(variables), expr)
    }

    pub(crate) fn names(&self) -> Names {
        self.reader.borrow().names.clone()
    }

    pub(crate) fn notation(&self) -> Notation {
        self.reader.borrow().notation
    }

    pub(crate) fn write(&self, term: &Term) -> Expr {
        self.notation().write(term)
    }

    /// The notation of a result, which fails if it is nested more deeply than a formula may be.
    pub(crate) fn write_within_limits(&self, term: &Term) -> Option<Expr> {
        let written = self.write(term).within_limits();
        written.map_or_else(|deep| self.fail(Error::TooLarge(deep.to_string())), Some)
    }

    /// What a family of rules remembers for the length of this computation.
    pub(crate) fn memory<T: Any + Default>(&self) -> Rc<RefCell<T>> {
        let mut all = self.memories.borrow_mut();
        all.iter().find_map(|memory| memory.clone().downcast().ok()).unwrap_or_else(|| {
            let memory = Rc::<RefCell<T>>::default();
            all.push(memory.clone());
            memory
        })
    }

    #[cfg(test)]
    pub(crate) fn fuel(&self) -> u64 {
        self.fuel.get()
    }

    /// Takes `cost` from the budget. `None` means that the work must stop.
    pub(crate) fn spend(&self, cost: u64) -> Option<()> {
        if self.failure.borrow().is_some() {
            return None;
        }
        if self.cancel.load(Ordering::Relaxed) {
            return self.fail(Error::Cancelled);
        }
        let Some(left) = self.fuel.get().checked_sub(cost) else {
            return self.fail(Error::OutOfBudget);
        };
        self.fuel.set(left);
        Some(())
    }

    pub(crate) fn fail<T>(&self, error: Error) -> Option<T> {
        self.failure.borrow_mut().get_or_insert(error);
        None
    }

    pub(crate) fn undefined<T>(&self, message: &str) -> Option<T> {
        self.fail(Error::Undefined(message.into()))
    }

    pub(crate) fn unsupported<T>(&self, message: &str) -> Option<T> {
        self.fail(Error::Unsupported(message.into()))
    }

    /// Tries something whose failure only means that another way is needed. It may use at most
    /// `allowance` of the budget.
    pub(crate) fn attempt<T>(&self, allowance: u64, job: impl FnOnce() -> Option<T>) -> Option<T> {
        self.spend(1)?;
        let reserve = self.fuel.get().saturating_sub(allowance);
        self.fuel.set(self.fuel.get() - reserve);
        let assumed = self.requirements.borrow().len();
        let result = job();
        self.fuel.set(self.fuel.get() + reserve);
        if result.is_none() {
            self.requirements.borrow_mut().truncate(assumed);
        }
        match self.failure.take() {
            None => result,
            Some(Error::Cancelled) => self.fail(Error::Cancelled),
            Some(Error::OutOfBudget) if reserve == 0 => self.fail(Error::OutOfBudget),
            Some(_) => None,
        }
    }

    /// [`Work::attempt`] that tells why it failed.
    pub(crate) fn caught<T>(
        &self,
        allowance: u64,
        job: impl FnOnce() -> Option<T>,
    ) -> Result<T, Error> {
        let mut why = None;
        let result = self.attempt(allowance, || {
            let result = job();
            why = self.failure.borrow().clone();
            result
        });
        result.ok_or_else(|| why.unwrap_or(Error::Unsupported("this cannot be done here".into())))
    }

    /// [`Work::attempt`] with all that is left of the budget.
    pub(crate) fn tentatively<T>(&self, job: impl FnOnce() -> Option<T>) -> Option<T> {
        self.attempt(u64::MAX, job)
    }

    /// The outcome of the whole computation.
    pub(crate) fn finish<T>(&self, result: Option<T>) -> Result<T, Error> {
        match self.failure.take() {
            Some(error) => Err(error),
            None => result.ok_or_else(|| Error::Unsupported("this cannot be done here".into())),
        }
    }

    /// The variables that the user named: one, or the unknowns of a system.
    pub(crate) fn named_variables(&self) -> Option<Vec<Term>> {
        let Some(names) = &self.options.variable else { return Some(Vec::new()) };
        let names = self.read(names)?;
        let names = names.args_of(Op::List).map_or(vec![names.clone()], <[_]>::to_vec);
        match names.iter().all(Term::is_variable) {
            true => Some(names),
            false => self.unsupported("the variable must be a name"),
        }
    }

    pub(crate) fn unknown(&self) -> Option<Term> {
        self.unknown.borrow().clone()
    }

    pub(crate) fn set_unknown(&self, unknown: Term) {
        self.unknown.replace(Some(unknown));
    }

    pub(crate) fn period(&self) -> Option<Term> {
        self.period.borrow().clone()
    }

    pub(crate) fn set_period(&self, letter: Term) {
        self.period.replace(Some(letter));
    }

    pub(crate) fn remark(&self, remark: &str) {
        self.reader.borrow_mut().remarks.push(remark.into());
    }

    pub(crate) fn remarks(&self) -> Vec<String> {
        crate::base::distinct(self.reader.borrow().remarks.clone())
    }

    /// Notes that the result holds only if `left sign right`.
    pub(crate) fn require(&self, left: &Term, sign: char, right: Term) {
        self.require_relation(&Term::relation(left.clone(), sign, right));
    }

    pub(crate) fn require_relation(&self, relation: &Term) {
        if !relation.is_constant() {
            self.requirements.borrow_mut().push(relation.clone());
        }
    }

    /// Does a side calculation, whose assumptions are not those of the result.
    pub(crate) fn without_requirements<T>(&self, job: impl FnOnce() -> T) -> T {
        let known = self.requirements.take();
        let result = job();
        self.requirements.replace(known);
        result
    }

    pub(crate) fn has_requirements(&self) -> bool {
        !self.requirements.borrow().is_empty()
    }

    pub(crate) fn take_requirements(&self) -> Vec<Term> {
        self.requirements.take()
    }

    /// The registry's description of the function that `term` calls.
    pub(crate) fn named_kind(&self, term: &Term) -> Option<&'a NamedKind> {
        let Op::Call(name) = term.op() else { return None };
        self.registry.get::<NamedKind>(name).filter(|kind| kind.arity == term.args().len())
    }

    /// A named kind's template at the arguments of `call`.
    pub(crate) fn instantiate(&self, template: &Expr, call: &Term) -> Option<Term> {
        // Private-use letters cannot clash with any name in the template or the arguments.
        let name = |index: usize| {
            let mark = char::from_u32(0xE000 + index as u32).unwrap_or('?');
            radicand_model::group(&[Expr::symbol('x'), Expr::subscript(Expr::symbol(mark))])
        };
        let names: Vec<_> = (0..call.args().len()).map(name).collect();
        let body = self.read_apart(&template.instantiate(&names), &[])?;
        let values: Vec<_> =
            names.iter().map(Term::variable).zip(call.args().iter().cloned()).collect();
        crate::base::substitution::put(&body, &values, self)
    }
}
