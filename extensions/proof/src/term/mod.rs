//! Expressions as the tester computes them: small, hashed, and free of notation.

mod name;
mod op;

use std::ops::Deref;
use std::rc::Rc;

pub(crate) use name::{Name, Nature, Shape};
pub(crate) use op::{Binder, MatrixOp, Op, Special, Traits};

/// Deeper terms are neither read nor made by substitution, which bounds all recursion over them.
pub(crate) const MAX_DEPTH: u32 = 100;

/// A cheap handle on an immutable node. Equality is by hash.
#[derive(Clone)]
pub(crate) struct Term(Rc<Node>);

pub(crate) struct Node {
    pub op: Op,
    pub args: Vec<Term>,
    pub hash: u64,
    /// A hash of what the note says of the names in it.
    pub declarations: u64,
    pub size: u32,
    pub depth: u32,
    /// The [`Term::head`] of every node in it, so that a search can pass over whole branches.
    pub heads: u64,
    pub traits: Traits,
}

/// Combines two hashes, the same way in every run.
pub(crate) fn mix(a: u64, b: u64) -> u64 {
    let mut x = (a.rotate_left(23) ^ b).wrapping_add(0x9e37_79b9_7f4a_7c15);
    x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

pub(crate) fn hash_text(text: &str) -> u64 {
    text.chars().fold(1, |hash, character| mix(hash, character.into()))
}

impl Deref for Term {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.hash == other.hash
    }
}

impl Term {
    pub fn new(op: Op, args: Vec<Term>) -> Term {
        let (mut hash, mut traits) = (op.code(), op.traits(&args));
        let (mut heads, mut size) = (1 << (hash % 64), 1u32);
        let mut declarations = if let Op::Symbol(name, _) = &op { name.nature.hash } else { 0 };
        for arg in &args {
            hash = mix(hash, arg.hash);
            declarations = declarations.wrapping_add(arg.declarations);
            heads |= arg.heads;
            size = size.saturating_add(arg.size);
            traits = traits | arg.traits;
        }
        let depth = 1 + args.iter().map(|arg| arg.depth).max().unwrap_or(0);
        Term(Rc::new(Node { op, args, hash, declarations, size, depth, heads, traits }))
    }

    pub fn leaf(op: Op) -> Term {
        Term::new(op, Vec::new())
    }

    pub fn of(number: f64) -> Term {
        Term::leaf(Op::Number(number))
    }

    /// A variable that no note can name.
    pub fn fresh(key: u64) -> Term {
        Term::leaf(Op::Symbol(Rc::new(Name::fresh(key)), 0))
    }

    /// `op` on this term alone.
    pub fn under(&self, op: Op) -> Term {
        Term::new(op, vec![self.clone()])
    }

    /// `op` on this term and another.
    pub fn with(&self, op: Op, other: &Term) -> Term {
        Term::new(op, vec![self.clone(), other.clone()])
    }

    pub fn minus(&self, other: &Term) -> Term {
        self.with(Op::Sum, &other.under(Op::Negate))
    }

    /// A sum or product of any number of terms.
    pub fn joined(op: Op, mut terms: Vec<Term>) -> Term {
        match terms.len() {
            0 => Term::of(if matches!(op, Op::Sum) { 0.0 } else { 1.0 }),
            1 => terms.remove(0),
            _ => Term::new(op, terms),
        }
    }

    pub fn bind(&self, binder: Binder, variable: &Term, others: &[Term]) -> Term {
        Term::new(Op::Bind(binder), [&[self.clone(), variable.clone()], others].concat())
    }

    pub fn with_args(&self, args: Vec<Term>) -> Term {
        Term::new(self.op.clone(), args)
    }

    /// Whether both handles name the very same node.
    pub fn is_same(&self, other: &Term) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// One bit that stands for the operation.
    pub fn head(&self) -> u64 {
        1 << (self.op.code() % 64)
    }

    /// The value, if it is a number without a point.
    pub fn number(&self) -> Option<f64> {
        if let Op::Number(x) = self.op { Some(x) } else { None }
    }

    pub fn name(&self) -> Option<&Rc<Name>> {
        if let Op::Symbol(name, _) = &self.op { Some(name) } else { None }
    }

    /// The indices and the arguments of a symbol.
    pub fn parts(&self) -> (&[Term], &[Term]) {
        self.args.split_at(if let Op::Symbol(_, indices) = self.op { indices } else { 0 })
    }

    /// Whether it is a name, perhaps with indices, and no function's value.
    pub fn is_variable(&self) -> bool {
        matches!(self.op, Op::Symbol(_, indices) if indices == self.args.len())
    }

    pub fn is_call(&self) -> bool {
        matches!(self.op, Op::Symbol(_, indices) if indices < self.args.len())
    }

    /// Whether it is a name with neither indices nor arguments.
    pub fn is_letter(&self) -> bool {
        self.args.is_empty() && self.name().is_some()
    }

    /// What `x₁`, `xᵢ` and `xₙ` share, as do `f(x)` and `f(y)`.
    pub fn family(&self) -> u64 {
        self.op.code().wrapping_add(u64::from(self.is_call()))
    }

    /// Whether it is plain algebra: numbers, letters and known functions of them.
    pub fn is_elementary(&self) -> bool {
        use Traits as T;
        let calculus = T::BINDER | T::ANTIDERIVATIVE | T::INFINITY;
        !self.traits.has(calculus | T::UNKNOWN_FUNCTION | T::ARRAY | T::EXPECTATION | T::PLUS_MINUS)
    }

    /// Whether it is an integral between limits, a series, a limit or a change between limits.
    pub fn is_limiting(&self) -> bool {
        match (&self.op, &self.args[..]) {
            (Op::Bind(Binder::Integral | Binder::At), [_, _, _, _])
            | (Op::Bind(Binder::Limit(_)), _) => true,
            (Op::Bind(Binder::Sum), [_, _, _, last]) => last.traits.has(Traits::INFINITY),
            _ => false,
        }
    }

    /// Visits every node, parents first.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Term)) {
        visitor(self);
        for arg in &self.args {
            arg.visit(visitor);
        }
    }

    pub fn any(&self, test: &impl Fn(&Term) -> bool) -> bool {
        test(self) || self.args.iter().any(|arg| arg.any(test))
    }

    /// Whether `part` occurs where nothing binds it.
    pub fn mentions(&self, part: &Term) -> bool {
        if self.heads & part.heads != part.heads {
            return false;
        }
        let binds = matches!(self.op, Op::Bind(_)) && self.args[1] == *part;
        self == part || self.args[if binds { 2 } else { 0 }..].iter().any(|arg| arg.mentions(part))
    }

    /// The term with each outermost node that `change` answers for replaced.
    pub fn mapped(&self, change: &mut impl FnMut(&Term) -> Option<Term>) -> Term {
        change(self).unwrap_or_else(|| self.map_args(|_, arg| arg.mapped(change)))
    }

    /// The term with each argument changed, or the very same term if none is.
    pub fn map_args(&self, mut change: impl FnMut(usize, &Term) -> Term) -> Term {
        let mut changed: Option<Vec<Term>> = None;
        for (index, arg) in self.args.iter().enumerate() {
            let new = change(index, arg);
            if !new.is_same(arg) {
                changed.get_or_insert_with(|| self.args.clone())[index] = new;
            }
        }
        changed.map_or_else(|| self.clone(), |args| self.with_args(args))
    }

    /// The term with `new` wherever `old` occurs unbound.
    pub fn substituted(&self, old: &Term, new: &Term) -> Term {
        if self == old {
            return new.clone();
        } else if self.heads & old.heads != old.heads {
            return self.clone();
        }
        let binds = matches!(self.op, Op::Bind(_)) && self.args[1] == *old;
        self.map_args(
            |at, arg| if binds && at < 2 { arg.clone() } else { arg.substituted(old, new) },
        )
    }

    /// The variables that nothing binds, outside indices, each once and in order.
    pub fn variables(&self) -> Vec<Term> {
        let mut found = Vec::new();
        self.gather_variables(&mut Vec::new(), &mut found);
        found
    }

    fn gather_variables(&self, bound: &mut Vec<u64>, found: &mut Vec<Term>) {
        if self.is_variable() {
            if !bound.contains(&self.hash) && !found.contains(self) {
                found.push(self.clone());
            }
        } else if let (Op::Bind(_), [body, variable, others @ ..]) = (&self.op, &self.args[..]) {
            bound.push(variable.hash);
            body.gather_variables(bound, found);
            bound.pop();
            others.iter().for_each(|other| other.gather_variables(bound, found));
        } else if self.traits.has(Traits::NAME) {
            self.parts().1.iter().for_each(|arg| arg.gather_variables(bound, found));
        }
    }
}
