//! The algebra's own view of an expression.
//!
//! A term keeps the user's order and shape, and remembers the notation that it was read from, so
//! that what no rule touches is written back as it was. Two terms are equal if they differ only in
//! notation, or in the order of terms and of factors that commute.

mod bind;
mod build;
mod decorated;
mod factors;
mod frame;
mod numerals;
mod operator_products;
mod operators;
mod read;
mod sorts;
mod vocabulary;
mod write;
mod write_operators;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

pub(crate) use factors::Factors;
pub(crate) use frame::Frame;
use num_traits::{One, Signed, Zero};
pub(crate) use numerals::with_degree_sign;
use radicand_model::{Connective, Constant, Expr, Side, Sign};
pub(crate) use read::Reader;
use rustc_hash::FxHasher;
use smol_str::SmolStr;
pub(crate) use vocabulary::{
    Chance, DIRAC, Family, HEAVISIDE, ZEROS, is_field_operator, is_operation, names_operation,
};
pub(crate) use write::Notation;

use self::sorts::Known;
use crate::base::number::{self, Rational};

/// An operation. Square brackets list its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Number(Rational),
    Constant(Constant),
    Variable(Expr),
    Opaque(Expr),
    Sum,
    /// A negation is a product that starts with a negative number.
    Product,
    Quotient,
    Power,
    Root(u32),
    /// The natural logarithm is always `ln`; `log` is [argument, base]. There is no `exp`.
    Call(SmolStr),
    /// The user's function of this name.
    Apply(Expr),
    /// `±` or `∓` before [term].
    Either(Sign),
    Relation(Vec<char>),
    Logic(Connective),
    Operation(Vec<char>),
    List,
    /// [sides] of a formula that has rows, labels or words too.
    Frame(Arc<Frame>),
    Enclosed(char, char),
    /// [entries, row by row], with this many columns.
    Matrix(usize),
    /// [value, condition, …], where "otherwise" is an opaque hole.
    Cases,
    /// [body, variable, order].
    Derivative {
        partial: bool,
        /// Whether the other letters are known to be constants. In a written `dy/dx` they are not.
        explicit: bool,
    },
    /// [body, variable] or [body, variable, lower, upper].
    Integral,
    /// [body, index, first, last].
    Big(char),
    /// [body, variable, target].
    Limit(Option<Side>),
    /// [body, variable, value], or with [sine, cosine] of that value after them: an integral after
    /// a substitution. Only its body shows.
    Where,
    /// [antiderivative, variable, lower, upper], shown in square brackets.
    Between,
    /// [body, variable, value], shown with a bar after the body.
    At {
        /// Whether the body shows how it depends on the variable, as a lone `y` does not.
        explicit: bool,
    },
    /// [body, its variable, where the Laplace transform is taken].
    Transform {
        inverse: bool,
    },
}

/// Which laws of arithmetic hold for a term, from the most to the fewest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Nature {
    Real,
    Complex,
    /// A matrix, a bold symbol or a tuple: its products must keep their order.
    Ordered,
    /// It holds `∞` or `±`, so that not even `a − a = 0` is safe.
    Inert,
}

#[derive(Clone)]
pub(crate) struct Term(Arc<Node>);

#[derive(Clone)]
struct Node {
    op: Op,
    args: Vec<Term>,
    source: Option<Expr>,
    /// The notation of the matrix, application or statement that this one was made from.
    frame: Option<Expr>,
    known: Option<Arc<Known>>,
    hash: u64,
    size: u64,
    depth: usize,
    nature: Nature,
    constant: bool,
}

impl Term {
    /// A term of exactly this shape.
    pub(crate) fn new(op: Op, args: Vec<Term>) -> Term {
        Term::known(op, args, None)
    }

    fn known(op: Op, args: Vec<Term>, known: Option<Arc<Known>>) -> Term {
        let own_nature = match &op {
            _ if let Some(known) = &known => known.nature,
            Op::Constant(Constant::I) => Nature::Complex,
            Op::Constant(Constant::Infinity) | Op::Either(_) => Nature::Inert,
            Op::Variable(expr) | Op::Opaque(expr) | Op::Apply(expr) => Nature::by_custom(expr),
            Op::Matrix(_) | Op::Enclosed(..) | Op::Operation(_) => Nature::Ordered,
            Op::Call(name)
                if is_field_operator(name)
                    || matches!(
                        name.as_str(),
                        "transpose" | "adjoint" | "cross" | "diag" | "rref" | "echelon"
                    ) =>
            {
                Nature::Ordered
            }
            _ => Nature::Real,
        };
        let nature = args.iter().map(Term::nature).fold(own_nature, Nature::max);
        let mut hasher = FxHasher::default();
        match &op {
            Op::Number(value) => (value.numer(), value.denom()).hash(&mut hasher),
            op => op.hash(&mut hasher),
        }
        let hashes = args.iter().map(|arg| arg.0.hash);
        if commutes(&op, nature) {
            let mixed =
                hashes.map(|hash| (hash ^ (hash >> 29)).wrapping_mul(0x9E37_79B9_7F4A_7C15));
            hasher.write_u64(mixed.fold(0, u64::wrapping_add));
        } else {
            hashes.for_each(|hash| hasher.write_u64(hash));
        }
        let is_unknown =
            matches!(op, Op::Variable(_) | Op::Opaque(_) | Op::Apply(_) | Op::Frame(_));
        Term(Arc::new(Node {
            hash: hasher.finish(),
            size: args.iter().map(Term::size).fold(1, u64::saturating_add),
            depth: args.iter().map(Term::depth).max().unwrap_or(0) + 1,
            constant: !is_unknown && args.iter().all(Term::is_constant),
            source: None,
            frame: None,
            known,
            nature,
            op,
            args,
        }))
    }

    /// The same term, to be written as `source`.
    pub(crate) fn written_as(mut self, source: Expr) -> Term {
        Arc::make_mut(&mut self.0).source = Some(source);
        self
    }

    /// The same term, to be written with the brackets and the spacing of `model`.
    pub(crate) fn framed_like(mut self, model: &Term) -> Term {
        Arc::make_mut(&mut self.0).frame = model.source().map(Expr::bare).or(model.0.frame.clone());
        self
    }

    pub(crate) fn op(&self) -> &Op {
        &self.0.op
    }

    pub(crate) fn args(&self) -> &[Term] {
        &self.0.args
    }

    pub(crate) fn arg(&self, index: usize) -> &Term {
        &self.0.args[index]
    }

    pub(crate) fn source(&self) -> Option<&Expr> {
        self.0.source.as_ref()
    }

    pub(crate) fn size(&self) -> u64 {
        self.0.size
    }

    pub(crate) fn depth(&self) -> usize {
        self.0.depth
    }

    pub(crate) fn nature(&self) -> Nature {
        self.0.nature
    }

    pub(crate) fn is_scalar(&self) -> bool {
        self.nature() <= Nature::Complex
    }

    /// Whether it has no variable and no unknown notation.
    pub(crate) fn is_constant(&self) -> bool {
        self.0.constant
    }

    pub(crate) fn is_same(&self, other: &Term) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// A key for as long as the term is kept.
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    pub(crate) fn as_number(&self) -> Option<&Rational> {
        match self.op() {
            Op::Number(value) => Some(value),
            _ => None,
        }
    }

    pub(crate) fn as_small(&self) -> Option<i64> {
        number::small(self.as_number()?)
    }

    pub(crate) fn is_number(&self) -> bool {
        self.as_number().is_some()
    }

    pub(crate) fn is_integer(&self) -> bool {
        self.as_number().is_some_and(Rational::is_integer)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.as_number().is_some_and(Rational::is_zero)
    }

    pub(crate) fn is_one(&self) -> bool {
        self.as_number().is_some_and(Rational::is_one)
    }

    pub(crate) fn is_sum(&self) -> bool {
        *self.op() == Op::Sum
    }

    pub(crate) fn is_variable(&self) -> bool {
        matches!(self.op(), Op::Variable(_))
    }

    pub(crate) fn is(&self, constant: Constant) -> bool {
        *self.op() == Op::Constant(constant)
    }

    /// The arguments, if this is a term of that operation.
    pub(crate) fn args_of(&self, op: Op) -> Option<&[Term]> {
        (*self.op() == op).then(|| self.args())
    }

    fn pair(&self, op: Op) -> Option<(&Term, &Term)> {
        self.args_of(op).map(|args| (&args[0], &args[1]))
    }

    pub(crate) fn as_power(&self) -> Option<(&Term, &Term)> {
        self.pair(Op::Power)
    }

    pub(crate) fn as_quotient(&self) -> Option<(&Term, &Term)> {
        self.pair(Op::Quotient)
    }

    pub(crate) fn as_root(&self) -> Option<(&Term, u32)> {
        match self.op() {
            Op::Root(degree) => Some((self.arg(0), *degree)),
            _ => None,
        }
    }

    /// The name and the argument of a known function of one argument.
    pub(crate) fn as_call(&self) -> Option<(&str, &Term)> {
        match (self.op(), self.args()) {
            (Op::Call(name), [argument]) => Some((name, argument)),
            _ => None,
        }
    }

    pub(crate) fn argument_of(&self, function: &str) -> Option<&Term> {
        self.as_call().filter(|(name, _)| *name == function).map(|(_, argument)| argument)
    }

    /// The sides and the sign of a relation that has two sides.
    pub(crate) fn as_relation(&self) -> Option<(&Term, char, &Term)> {
        match (self.op(), self.args()) {
            (Op::Relation(signs), [left, right]) => Some((left, signs[0], right)),
            _ => None,
        }
    }

    /// The terms of a sum, or else this term alone.
    pub(crate) fn terms(&self) -> &[Term] {
        self.args_of(Op::Sum).unwrap_or(std::slice::from_ref(self))
    }

    /// The factors of a product, or else this term alone.
    pub(crate) fn factors(&self) -> &[Term] {
        self.args_of(Op::Product).unwrap_or(std::slice::from_ref(self))
    }

    /// Whether it is written with a minus sign in front.
    pub(crate) fn has_minus(&self) -> bool {
        match self.op() {
            Op::Number(value) => value.is_negative(),
            Op::Product => self.arg(0).as_number().is_some_and(Rational::is_negative),
            Op::Quotient => self.arg(0).has_minus() && !self.arg(1).has_minus(),
            _ => false,
        }
    }

    pub(crate) fn any(&self, test: &impl Fn(&Term) -> bool) -> bool {
        test(self) || self.args().iter().any(|arg| arg.any(test))
    }

    /// Calls `visit` on every part, outer ones first.
    pub(crate) fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        visit(self);
        self.args().iter().for_each(|arg| arg.visit(visit));
    }

    /// The distinct parts that pass `test`, outer ones first.
    pub(crate) fn parts(&self, test: impl Fn(&Term) -> bool) -> Vec<Term> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut found = Vec::new();
        self.visit(&mut |part| {
            if test(part) && seen.insert(part) {
                found.push(part.clone());
            }
        });
        found
    }
}

fn commutes(op: &Op, nature: Nature) -> bool {
    *op == Op::Sum || *op == Op::Product && nature <= Nature::Complex
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        fn sorted(term: &Term) -> Vec<&Term> {
            let mut args: Vec<_> = term.args().iter().collect();
            args.sort_by_key(|arg| arg.0.hash);
            args
        }
        self.is_same(other)
            || self.0.hash == other.0.hash
                && self.op() == other.op()
                && match commutes(self.op(), self.nature()) {
                    true => sorted(self) == sorted(other),
                    false => self.args() == other.args(),
                }
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl std::fmt::Debug for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        Notation::default().write(self).fmt(f)
    }
}
