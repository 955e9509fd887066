//! Putting values for variables, and bodies for the user's functions.

use radicand_model::{Basis, Expr, Fact, Kind, Meaning, Sort, flatten, group};

use crate::Error;
use crate::base::aside;
use crate::base::grid::Grid;
use crate::base::members::Members;
use crate::base::term::{Op, Term, is_field_operator};
use crate::base::work::Work;

/// The most parts that a substitution may produce.
const MAX_SIZE: u64 = 1_000_000;

/// The letters that count, where they stand in a script.
const INDICES: &str = "ijklmnt";

/// The words that those letters spell.
const LABELS: [&str; 7] = ["min", "lim", "in", "int", "init", "lin", "kin"];

/// Values of variables and bodies of functions. A later definition of a name takes over.
#[derive(Clone, Debug, Default)]
pub struct Definitions {
    all: Vec<Definition>,
    may_be_captured: bool,
    /// Whether a value for `n` goes into `aₙ` too.
    pub(crate) reaches_indices: bool,
}

#[derive(Clone, Debug)]
struct Definition {
    name: Expr,
    parameters: Option<Vec<Expr>>,
    body: Expr,
}

impl Definitions {
    /// Definitions that stand for their formulas, as in a session with an algebra system:
    /// with `y` as `x²`, the integral of `y` by `x` is that of `x²`.
    pub fn capturable() -> Definitions {
        Definitions { may_be_captured: true, ..Definitions::default() }
    }

    /// Defines a variable.
    pub fn define(&mut self, name: &Expr, value: &Expr) {
        self.add(name, None, value);
    }

    /// Defines a function, and with it its derivatives `f′` and `f″`.
    pub fn define_function(&mut self, name: &Expr, parameters: &[Expr], body: &Expr) {
        self.add(name, Some(parameters.iter().map(|p| p.bare().as_name()).collect()), body);
    }

    /// The same names with `change` made to each body.
    pub(crate) fn with_bodies(&self, mut change: impl FnMut(&Expr) -> Expr) -> Definitions {
        let mut changed = self.clone();
        changed.all.iter_mut().for_each(|definition| definition.body = change(&definition.body));
        changed
    }

    fn add(&mut self, name: &Expr, parameters: Option<Vec<Expr>>, body: &Expr) {
        self.forget(name);
        self.all.push(Definition { name: name.bare().as_name(), parameters, body: body.clone() });
    }

    /// The value of the variable `name`.
    pub fn value(&self, name: &Expr) -> Option<&Expr> {
        let name = name.bare().as_name();
        self.all.iter().find(|it| it.name == name && it.parameters.is_none()).map(|it| &it.body)
    }

    /// Whether nothing is defined.
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Keeps the functions, and the values that pass `test`.
    pub(crate) fn retain(&mut self, test: impl Fn(&Expr) -> bool) {
        self.all.retain(|definition| definition.parameters.is_some() || test(&definition.body));
    }

    /// Takes back the definition of `name`.
    pub fn forget(&mut self, name: &Expr) {
        let name = name.bare().as_name();
        self.all.retain(|definition| definition.name != name);
    }

    pub(crate) fn apply(&self, expr: &Expr, work: &Work) -> Option<Expr> {
        let names = work.names();
        let fact = |Definition { name, parameters, body }: &Definition| {
            let sort = match parameters {
                Some(parameters) => Sort::Function(Some(parameters.len())),
                None => Some(names.sort_of(body)).filter(|it| !it.commutes()).unwrap_or(Sort::REAL),
            };
            Fact::new(name, sort, Basis::Definition)
        };
        let term = work.read_sides_in(names.with(self.all.iter().map(fact)), expr)?;
        let (mut values, mut functions) = (Vec::new(), Vec::new());
        for Definition { name, parameters, body } in &self.all {
            match parameters {
                None => values.push((Term::variable(name), work.read(body)?)),
                Some(parameters) => functions.push(Function {
                    name: name.clone(),
                    parameters: parameters.iter().map(Term::variable).collect(),
                    body: work.read_in(names.hiding(parameters), body)?,
                }),
            }
        }
        let with_members = Members::new(&values, &functions, work).applied(&term)?;
        let may_capture = self.may_be_captured;
        let reaches_indices = self.reaches_indices;
        let new = Substitution {
            values: &values,
            functions: &functions,
            may_capture,
            reaches_indices,
            work,
        }
        .apply(&with_members)?;
        if new.is_same(&term) { Some(expr.clone()) } else { work.write_within_limits(&new) }
    }
}

pub(super) struct Function {
    pub(super) name: Expr,
    pub(super) parameters: Vec<Term>,
    pub(super) body: Term,
}

/// A function's name, and how many primes follow it.
pub(crate) fn without_primes(head: &Expr) -> (Expr, usize) {
    let primes =
        |token: &Expr| "′″‴".chars().position(|c| token.character() == Some(c)).map(|n| n + 1);
    let tokens = flatten(head);
    let name: Vec<_> = tokens.iter().filter(|token| primes(token).is_none()).cloned().collect();
    (group(&name), tokens.iter().filter_map(primes).sum())
}

/// `term` with each value for its variable, all at once.
pub(crate) fn put(term: &Term, values: &[(Term, Term)], work: &Work) -> Option<Term> {
    Substitution { values, functions: &[], may_capture: false, reaches_indices: false, work }
        .apply(term)
}

impl Term {
    /// This term with `value` for `variable`.
    pub(crate) fn at(&self, variable: &Term, value: &Term, work: &Work) -> Option<Term> {
        put(self, &[(variable.clone(), value.clone())], work)
    }

    /// This term with `value` for `index`, in the scripts of names too.
    pub(crate) fn at_index(&self, index: &Term, value: &Term, work: &Work) -> Option<Term> {
        let (old, new) = (work.write(index), work.write(value));
        let rename = |name: &Expr| {
            let token = |token: &Expr| match token.kind() {
                Kind::Subscript(_) | Kind::Superscript(_) => {
                    token.with_child(0, token.child(0).replace_all(&old, &new))
                }
                _ => token.clone(),
            };
            group(&name.tokens().map(token).collect::<Vec<_>>())
        };
        fn renamed(term: &Term, index: &Term, rename: &impl Fn(&Expr) -> Expr) -> Term {
            let args = || term.args().iter().map(|arg| renamed(arg, index, rename)).collect();
            match term.op() {
                _ if !term.is_indexed_by(index) || term.binds() && term.arg(1) == index => {
                    term.clone()
                }
                Op::Variable(name) | Op::Apply(name) => term.renamed(&rename(name), args()),
                _ => term.with_args(args()),
            }
        }
        let term = renamed(self, index, &rename);
        // `x_{ij}` would become `x_{1j}`, but `x_{ji}` a product, and a script may lie deeper.
        let is_safe = !term.is_indexed_by(index) && !self.any(&|part| has_joined_index(part, &old));
        is_safe.then(|| term.at(index, value, work))?
    }
}

fn has_joined_index(term: &Term, index: &Expr) -> bool {
    let Op::Variable(name) = term.op() else { return false };
    let is_letter =
        |factor: &Expr| matches!(factor.meaning(), Meaning::Variable(_) | Meaning::Constant(_));
    name.any(|part| {
        matches!(part.meaning(), Meaning::Product(all) if all.contains(index) && all.iter().all(is_letter))
    })
}

#[derive(Clone, Copy)]
struct Substitution<'a> {
    values: &'a [(Term, Term)],
    functions: &'a [Function],
    may_capture: bool,
    reaches_indices: bool,
    work: &'a Work<'a>,
}

impl Substitution<'_> {
    fn apply(self, term: &Term) -> Option<Term> {
        self.work.spend(1)?;
        let new = match term.op() {
            _ if term.is_constant() => term.clone(),
            Op::Variable(name) => match (self.value_of(term), self.indexed(name)?) {
                (Some(value), _) => value.clone(),
                (None, same) if same == *name => term.clone(),
                (None, new) => {
                    let new = term.renamed(&new, Vec::new());
                    self.value_of(&new).cloned().unwrap_or(new)
                }
            },
            Op::Opaque(expr) => {
                let is_defined = |function: &Function| !expr.find(&function.name, 1).is_empty();
                if self.values.iter().any(|(name, _)| term.depends_on(name))
                    || self.functions.iter().any(is_defined)
                {
                    return self
                        .work
                        .unsupported("a name stands inside notation whose meaning is not known");
                }
                term.clone()
            }
            Op::Apply(head) => self.application(term, head)?,
            Op::Call(name) if is_field_operator(name) || name == "taylor" || name == "solve" => {
                self.in_operation(term, name)?
            }
            // A tuple that a name stands for is a column, though `(1, 2)ᵀ` is one too.
            Op::Call(name) if name == "transpose" || name == "adjoint" => {
                let as_column = |(name, value): &(Term, Term)| match Grid::of(value) {
                    Some(tuple) if matches!(value.op(), Op::Enclosed(..)) => {
                        (name.clone(), Grid::column(tuple.entries()).to_term())
                    }
                    _ => (name.clone(), value.clone()),
                };
                let values: Vec<_> = self.values.iter().map(as_column).collect();
                term.with_args(Substitution { values: &values, ..self }.each(term.args())?)
            }
            // These are about the variable that a defined formula has, too.
            Op::At { .. } | Op::Transform { .. } => {
                let args = [&[self.applied(term.arg(0))], &term.args()[1..]].concat();
                Substitution { may_capture: true, ..self }.under_binder(&term.with_args(args))?
            }
            _ if term.binds() => self.under_binder(term)?,
            _ if term.has_own_variable() => self.in_calculus(term)?,
            _ => term.with_args(self.each(term.args())?),
        };
        if new.size() > MAX_SIZE || new.depth() > radicand_model::MAX_DEPTH {
            return self.work.fail(Error::TooLarge("the substitution would be too large".into()));
        }
        Some(new)
    }

    /// `name` with the values in its scripts. Other letters there are labels, as in `vₓ`.
    fn indexed(self, name: &Expr) -> Option<Expr> {
        let own = Term::variable(name);
        let is_index = |(index, _): &&(Term, Term)| {
            self.reaches_indices
                && INDICES.chars().any(|letter| *index == Term::letter(letter))
                && own.is_indexed_by(index)
        };
        let write =
            |(index, value): &(Term, Term)| (self.work.write(index), self.work.write(value));
        let (indices, values): (Vec<_>, Vec<_>) =
            self.values.iter().filter(is_index).map(write).unzip();
        if indices.is_empty() {
            return Some(name.clone());
        }
        let token = |token: &Expr| {
            if !matches!(token.kind(), Kind::Subscript(_) | Kind::Superscript(_)) {
                return Some(token.clone());
            }
            let script = token.child(0);
            let is_letter = |token: &Expr| token.character().is_some_and(char::is_alphabetic);
            let is_run = script.width() > 1 && script.tokens().all(is_letter);
            let is_count = |token: &Expr| token.character().is_some_and(|c| INDICES.contains(c));
            let word: String = script.tokens().filter_map(Expr::character).collect();
            let is_label = LABELS.contains(&word.as_str());
            match script.kind() {
                Kind::Font(_) | Kind::Text(_) => Some(token.clone()),
                _ if is_run && (is_label || !script.tokens().all(is_count)) => Some(token.clone()),
                _ if is_run => self.work.unsupported("separate the indices with a comma first"),
                _ => Some(token.with_child(0, script.template(&indices).instantiate(&values))),
            }
        };
        Some(group(&name.tokens().map(token).collect::<Option<Vec<_>>>()?))
    }

    fn each(self, terms: &[Term]) -> Option<Vec<Term>> {
        terms.iter().map(|term| self.apply(term)).collect()
    }

    fn value_of(&self, variable: &Term) -> Option<&Term> {
        self.values.iter().find(|(name, _)| name == variable).map(|(_, value)| value)
    }

    fn application(self, term: &Term, head: &Expr) -> Option<Term> {
        let arguments = self.each(term.args())?;
        // With `a` a number, `a(2)` is a product.
        if let (Some(value), [argument]) = (self.value_of(&Term::variable(head)), &arguments[..]) {
            return Some(Term::plain_product(vec![value.clone(), argument.clone()]));
        }
        let (name, primes) = without_primes(head);
        let named = |name: &Expr| self.functions.iter().find(|function| function.name == *name);
        let Some((function, primes)) =
            named(head).map(|f| (f, 0)).or(named(&name).map(|f| (f, primes)))
        else {
            return Some(match self.indexed(head)? {
                same if same == *head => term.with_args(arguments),
                new => term.renamed(&new, arguments).framed_like(term),
            });
        };
        let wanted = function.parameters.len();
        if arguments.len() != wanted || primes > 0 && wanted != 1 {
            let given = arguments.len();
            return self
                .work
                .undefined(&format!("a function of {wanted} is given {given} arguments"));
        }
        let mut body = function.body.clone();
        for _ in 0..primes {
            body = aside::derivative(&body, &function.parameters[0], self.work)?;
        }
        let values: Vec<_> = function.parameters.iter().cloned().zip(arguments).collect();
        put(&body, &values, self.work)
    }

    fn under_binder(self, term: &Term) -> Option<Term> {
        let (mut body, mut variable) = (term.arg(0).clone(), term.arg(1).clone());
        let is_used = |(name, _): &&(Term, Term)| {
            *name != variable
                && (body.any(&|part| mentions(part, name))
                    || self.reaches_indices && body.is_indexed_by(name))
        };
        let values: Vec<_> = self.values.iter().filter(is_used).cloned().collect();
        let is_free = |function: &&Function| !function.parameters.contains(&variable);
        let mut arriving: Vec<_> = values.iter().map(|(_, value)| value).collect();
        arriving.extend(self.functions.iter().filter(is_free).map(|function| &function.body));
        if !self.may_capture && arriving.iter().any(|value| value.depends_on(&variable)) {
            arriving.push(term);
            let fresh =
                Term::fresh(if *term.op() == Op::Integral { "tsuv" } else { "kjmn" }, &arriving);
            let Some(renamed) = body.at_index(&variable, &fresh, self.work) else {
                return self
                    .work
                    .unsupported("a bound variable is in the way and cannot be renamed");
            };
            (body, variable) = (renamed, fresh);
        }
        let body = Substitution { values: &values, ..self }.apply(&body)?;
        Some(term.with_args([vec![body, variable], self.each(&term.args()[2..])?].concat()))
    }

    /// The defined function that `term` names, with or without arguments.
    fn function_in(&self, term: &Term) -> Option<&Function> {
        let (Op::Variable(name) | Op::Apply(name)) = term.op() else { return None };
        self.functions.iter().find(|function| function.name == *name)
    }

    /// `f(t)` for a lone `f` that is defined so.
    fn applied(self, term: &Term) -> Term {
        match self.function_in(term).filter(|_| term.is_variable()) {
            Some(function) => {
                Term::new(Op::Apply(function.name.clone()), function.parameters.clone())
            }
            None => term.clone(),
        }
    }

    /// An operation that works by some variables. Those of `∇` get their values afterwards, so
    /// that `∇f(1, 2)` is the gradient at that point.
    fn in_operation(self, term: &Term, name: &str) -> Option<Term> {
        let Some((body, rest)) = term.args().split_first() else { return Some(term.clone()) };
        let is_field = is_field_operator(name);
        let (new, later): (_, Vec<_>) =
            match self.function_in(body).filter(|_| is_field && rest.is_empty()) {
                Some(function) => {
                    let args =
                        [std::slice::from_ref(&function.body), &function.parameters].concat();
                    let point = self.each(self.applied(body).args())?;
                    (
                        Term::function(name, args),
                        function.parameters.iter().cloned().zip(point).collect(),
                    )
                }
                None => {
                    let usual = ['x', 'y', 'z'].map(Term::letter);
                    let own = if rest.is_empty() { &usual[..] } else { rest };
                    let own = if is_field { own } else { &own[..1] };
                    let (later, others): (_, Vec<_>) =
                        self.values.iter().cloned().partition(|(name, _)| own.contains(name));
                    let args = [&[self.applied(body)], rest].concat();
                    (term.with_args(Substitution { values: &others, ..self }.each(&args)?), later)
                }
            };
        if !is_field || later.iter().all(|(name, value)| name == value || !new.depends_on(name)) {
            return Some(new);
        }
        match aside::evaluated(&new, self.work)? {
            done if done
                .any(&|part| matches!(part.op(), Op::Call(name) if is_field_operator(name))) =>
            {
                self.work.unsupported("a value cannot be put for a coordinate of this operator")
            }
            done => put(&done, &later, self.work),
        }
    }

    /// A value for the variable of a derivative goes in after differentiating.
    fn in_calculus(self, term: &Term) -> Option<Term> {
        let variable = term.arg(1);
        let others: Vec<_> =
            self.values.iter().filter(|(name, _)| name != variable).cloned().collect();
        let mut new = term.with_args(Substitution { values: &others, ..self }.each(term.args())?);
        if let Op::Derivative { partial, .. } = new.op()
            && term.arg(0).depends_on(variable)
        {
            let op = Op::Derivative { partial: *partial, explicit: true };
            new = if new.is_same(term) { new } else { Term::new(op, new.args().to_vec()) };
        }
        let Some(value) = self.value_of(variable) else { return Some(new) };
        let done = aside::with_calculus_done(&new, self.work)?;
        if done.any(&|part| part.has_own_variable() && !part.binds() && part.arg(1) == variable) {
            return self.work.unsupported(
                "a value cannot be put for the variable of this derivative or integral",
            );
        }
        done.at(variable, value, self.work)
    }
}

fn mentions(part: &Term, name: &Term) -> bool {
    match (part.op(), name.op()) {
        (Op::Apply(head), Op::Variable(name)) => head == name,
        _ => part.args().is_empty() && part.depends_on(name),
    }
}
