//! An equation as the substitutions that it allows.

use std::rc::Rc;

use radicand_icons::note::Position;
use radicand_model::Expr;

use crate::notation::Token;
use crate::term::{Binder, Name, Op, Term, Traits, mix};

/// Larger equations are not solved for each of their unknowns.
const MAX_SOLVED: u32 = 40;

/// Where a rule comes from.
pub(crate) enum Origin {
    /// An equation of the note, with its two sides.
    Note(Position, Vec<Token>, Vec<Token>),
    /// The `:=` definition of this name.
    Definition(Expr),
    /// A definition that needs no stating, by its name.
    Custom(&'static str),
}

pub(crate) struct Rule {
    pub from: Term,
    pub to: Term,
    /// The variables of `from` that stand for anything.
    general: Vec<Term>,
    /// The heads that a term must have for `from` to occur in it.
    needed: u64,
    pub origin: Rc<Origin>,
    /// The hashes of the two sides of its equation.
    pub sides: [u64; 2],
    /// Whether it is its equation solved for one unknown, or read from right to left.
    pub is_derived: bool,
}

type Bindings = Vec<(Term, Term)>;

/// Whether a term is one unknown: a name, a call, a moment or a derivative of one.
pub(crate) fn is_atom(term: &Term) -> bool {
    match term.op {
        Op::Symbol(..) | Op::Expectation | Op::Covariance => true,
        Op::Bind(Binder::Derivative | Binder::Inverse) => is_atom(&term.args[0]),
        _ => false,
    }
}

/// The rules that `left = right` gives.
pub(crate) fn rules_of(left: &Term, right: &Term, origin: &Rc<Origin>) -> Vec<Rule> {
    let mut rules = Vec::new();
    let mut add = |from: &Term, to: Term, is_derived| {
        let is_circular = from.size > 1 && to.any(&|it| it == from) || to.mentions(from);
        if from.traits.has(Traits::NAME) && !is_circular {
            let general = general_variables(from, &to);
            let rule = Rule::new(from.clone(), to, general, origin);
            rules.push(Rule { sides: [left.hash, right.hash], is_derived, ..rule });
        }
    };
    add(left, right.clone(), false);
    add(right, left.clone(), !is_atom(right));
    if left.size + right.size <= MAX_SOLVED {
        for (side, other) in [(left, right), (right, left)] {
            if !is_atom(side) {
                solve(side, other.clone(), &mut |atom, value| {
                    if !value.any(&|it| it == atom) {
                        add(atom, value, true);
                    }
                });
            }
        }
    }
    rules
}

/// Calls `found` with each unknown in `side` and what it is, given that `side` is `value`.
fn solve(side: &Term, value: Term, found: &mut dyn FnMut(&Term, Term)) {
    let others = |at: usize| {
        let mut others = side.args.clone();
        others.remove(at);
        Term::joined(side.op.clone(), others)
    };
    let is_scalar = !side.traits.has(Traits::ARRAY) && !value.traits.has(Traits::ARRAY);
    match (&side.op, &side.args[..]) {
        _ if !side.traits.has(Traits::NAME) => {}
        _ if is_atom(side) || matches!(side.op, Op::Bind(_)) => found(side, value),
        (Op::Negate, [inner]) => solve(inner, value.under(Op::Negate), found),
        (Op::Sum, terms) => {
            terms
                .iter()
                .enumerate()
                .for_each(|(at, term)| solve(term, value.minus(&others(at)), found));
        }
        // A product that is zero says nothing of any one factor.
        (Op::Product | Op::Quotient, _) if !is_scalar || value.number() == Some(0.0) => {}
        (Op::Product, factors) => {
            for (at, factor) in factors.iter().enumerate() {
                solve(factor, value.with(Op::Quotient, &others(at)), found);
            }
        }
        (Op::Quotient, [above, below]) => {
            solve(above, value.with(Op::Product, below), found);
            solve(below, above.with(Op::Quotient, &value), found);
        }
        (Op::Power, [base, exponent]) if is_scalar && exponent.number().is_some() => {
            solve(base, value.with(Op::Root, exponent), found);
        }
        (Op::Root, [radicand, degree]) if is_scalar => {
            solve(radicand, value.with(Op::Power, degree), found)
        }
        (Op::Log, [_]) | (Op::Call(_), [_]) => found(side, value),
        _ => {}
    }
}

/// The parameters and running indices of `from`, if it is a definition of them all.
fn general_variables(from: &Term, to: &Term) -> Vec<Term> {
    let mut general = Vec::new();
    let is_among = |it: &Term, letters: &str| {
        it.is_letter()
            && it.name().is_some_and(|name| {
                name.marks.is_empty()
                    && name.letter().is_some_and(|letter| letters.contains(letter))
            })
    };
    let mut add = |candidate: &Term, usual: &str| {
        let is_used = candidate.is_variable() && to.mentions(candidate);
        if (is_used || is_among(candidate, usual))
            && from.mentions(candidate)
            && !general.contains(candidate)
        {
            general.push(candidate.clone());
        }
    };
    let mut head = from;
    while let (Op::Bind(Binder::Derivative | Binder::Inverse), [body, variable, point]) =
        (&head.op, &head.args[..])
    {
        if point != variable {
            add(point, "xt");
        }
        head = body;
    }
    for argument in head.parts().1.iter().filter(|_| head.is_call()) {
        match (&argument.op, &argument.args[..]) {
            (Op::Compare('='), [_, value]) => add(value, ""),
            _ => add(argument, "xt"),
        }
    }
    from.visit(&mut |it| {
        for index in it.parts().0 {
            let is_parameter = it.is_call() && index.name().is_some_and(|name| name.is_capital());
            if is_among(index, "ijk")
                || is_parameter
                || is_among(index, "nmt") && it == from && to.mentions(index)
            {
                add(index, "ijk");
            }
        }
    });
    // The index of `Xᵢ` need not run apart from it.
    let whole = general.clone();
    general.retain(|it| !whole.iter().any(|other| other != it && other.mentions(it)));
    general
}

impl Rule {
    pub fn new(from: Term, to: Term, general: Vec<Term>, origin: &Rc<Origin>) -> Rule {
        let mut needed = 0;
        let mut pending = vec![&from];
        while let Some(term) = pending.pop() {
            if !general.contains(term) {
                needed |= term.head();
                pending.extend(term.args.iter().filter(|_| !matches!(term.op, Op::Bind(_))));
            }
        }
        let sides = [from.hash, to.hash];
        Rule { from, to, general, needed, origin: origin.clone(), sides, is_derived: false }
    }

    /// Whether it only gives a name a number, as the many passing cases and examples of a note do.
    pub fn is_passing(&self) -> bool {
        !self.from.traits.has(Traits::UNKNOWN_FUNCTION | Traits::BINDER | Traits::EXPECTATION)
            && !self.to.traits.has(Traits::NAME)
    }

    pub fn may_apply(&self, term: &Term) -> bool {
        term.heads & self.needed == self.needed
    }

    /// `term` with the rule used wherever it can be. `matched` receives what was replaced.
    pub fn applied(&self, term: &Term, matched: &mut Vec<Term>) -> Term {
        if !self.may_apply(term) {
            return term.clone();
        }
        let mut bindings = Bindings::new();
        if self.matches(&self.from, term, &mut bindings) {
            matched.push(term.clone());
            bindings.retain(|(variable, _)| self.general.contains(variable));
            bindings.iter_mut().for_each(|(_, value)| *value = self.applied(value, matched));
            return instantiated(&self.to, &bindings);
        } else if let Some(rest) = self.without_part(term) {
            matched.push(self.from.clone());
            return rest;
        }
        let kept = match &term.op {
            Op::Symbol(_, indices) => 0..*indices,
            Op::Bind(_)
                if self.general.is_empty()
                    && self.from.mentions(&term.args[1])
                    && self.from.is_variable() =>
            {
                0..2
            }
            Op::Bind(_) => 1..2,
            _ => 0..0,
        };
        term.map_args(
            |at, arg| if kept.contains(&at) { arg.clone() } else { self.applied(arg, matched) },
        )
    }

    /// A sum or product of which `from` is some terms, or a run of factors, with those replaced.
    fn without_part(&self, term: &Term) -> Option<Term> {
        let (parts, all) = (&self.from.args, &term.args);
        let mut args = all.clone();
        match (&self.from.op, &term.op) {
            (Op::Product, Op::Product) if parts.len() < all.len() => {
                let start = all.windows(parts.len()).position(|run| run == &parts[..])?;
                args.splice(start..start + parts.len(), [self.to.clone()]);
            }
            (Op::Sum, Op::Sum) if parts.len() <= all.len() => {
                for part in parts {
                    args.remove(args.iter().position(|it| it == part)?);
                }
                args.push(self.to.clone());
            }
            _ => return None,
        }
        Some(Term::joined(term.op.clone(), args))
    }

    fn matches(&self, pattern: &Term, term: &Term, bindings: &mut Bindings) -> bool {
        if let Some((_, value)) = bindings.iter().find(|(variable, _)| variable == pattern) {
            return value == term;
        } else if self.general.contains(pattern) {
            bindings.push((pattern.clone(), term.clone()));
            return !matches!(term.op, Op::Mark(_));
        } else if pattern.args.len() != term.args.len() || pattern.op.code() != term.op.code() {
            return false;
        } else if matches!(pattern.op, Op::Bind(_)) && pattern.args[1] != term.args[1] {
            bindings.push((pattern.args[1].clone(), term.args[1].clone()));
        }
        // The `X` of `μ_X` stands for a random variable, not for a number or an index.
        let is_capital = |it: &Term| it.name().is_some_and(|name| name.is_capital());
        let mut indices = pattern.parts().0.iter().zip(&term.args);
        indices.all(|(general, index)| !is_capital(general) || is_capital(index))
            && pattern
                .args
                .iter()
                .zip(&term.args)
                .all(|(pattern, term)| self.matches(pattern, term, bindings))
    }

    /// The values of the general variables at which `from` is `term`.
    pub(super) fn bindings_for(&self, term: &Term) -> Option<Bindings> {
        let mut bindings = Bindings::new();
        self.matches(&self.from, term, &mut bindings).then_some(bindings)
    }
}

/// `body` with each variable replaced by its value, all at once and without capture.
pub(super) fn instantiated(body: &Term, bindings: &[(Term, Term)]) -> Term {
    if let Some((_, value)) = bindings.iter().find(|(variable, _)| variable == body) {
        return value.clone();
    } else if bindings.iter().all(|(variable, value)| variable == value) {
        return body.clone();
    }
    let (Op::Bind(binder), [inner, variable, others @ ..]) = (&body.op, &body.args[..]) else {
        return body.map_args(|_, arg| instantiated(arg, bindings));
    };
    let others: Vec<_> = others.iter().map(|other| instantiated(other, bindings)).collect();
    let mut inside: Vec<_> =
        bindings.iter().filter(|(general, _)| general != variable).cloned().collect();
    let mut own = variable.clone();
    if let Some(name) =
        variable.name().filter(|_| inside.iter().any(|(_, value)| value.mentions(variable)))
    {
        let renamed = Name { key: mix(name.key, body.hash), ..Name::clone(name) };
        own = Term::new(Op::Symbol(Rc::new(renamed), variable.args.len()), variable.args.clone());
        inside.push((variable.clone(), own.clone()));
    }
    instantiated(inner, &inside).bind(*binder, &own, &others)
}
