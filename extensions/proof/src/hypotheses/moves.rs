//! The changes that the search may make to both sides of a step.

use std::rc::Rc;

use super::Conventions;
use super::rule::{Origin, Rule};
use crate::term::{Binder, Op, Term, Traits};

#[derive(Clone)]
pub(crate) enum Move {
    Substitute(Rc<Rule>),
    /// Gives this binder's limits to those over the same variable that have none.
    Limits(Term),
    /// Writes each expectation as a binder like this one, with this density.
    Unfold {
        like: Term,
        random: Term,
        density: Term,
    },
}

fn is_total(term: &Term) -> bool {
    matches!(term.op, Op::Bind(Binder::Sum | Binder::Product | Binder::Integral))
}

/// Whether a binder runs over all values, so that only its body can say which of them count.
fn is_open(term: &Term) -> bool {
    let is_endless = |limit: &Term| limit.traits.has(Traits::INFINITY);
    let has_density = term.traits.has(Traits::UNKNOWN_FUNCTION);
    is_total(term) && (term.args.len() < 4 || has_density && is_endless(&term.args[2]))
}

impl Move {
    pub fn applied(&self, side: &Term) -> Term {
        match self {
            Move::Substitute(rule) => rule.applied(side, &mut Vec::new()),
            Move::Limits(like) => {
                let side = side.map_args(|_, arg| self.applied(arg));
                let is_like = is_open(&side) && side.args[1] == like.args[1];
                if is_like {
                    side.with_args([&side.args[..2], &like.args[2..]].concat())
                } else {
                    side
                }
            }
            Move::Unfold { like, random, density } => side.mapped(&mut |term| {
                let body = match term.op {
                    Op::Expectation if term.mentions(random) => term.args[0].clone(),
                    Op::Covariance if term.args == [random.clone()] => {
                        random.minus(&random.under(Op::Expectation)).with(Op::Power, &Term::of(2.0))
                    }
                    _ => return None,
                };
                let body = body.mapped(&mut |it| match it.op {
                    Op::Expectation | Op::Covariance => Some(self.applied(it)),
                    _ => (it == random).then(|| like.args[1].clone()),
                });
                Some(like.with_args([&[body.with(Op::Product, density)], &like.args[1..]].concat()))
            }),
        }
    }

    pub fn rule(&self) -> Option<&Rc<Rule>> {
        if let Move::Substitute(rule) = self { Some(rule) } else { None }
    }
}

/// The moves that the notation of the two sides suggests.
pub(super) fn suggested(left: &Term, right: &Term, conventions: &Conventions) -> Vec<Move> {
    let mut moves = Vec::new();
    for side in [left, right].into_iter().filter(|side| side.traits.has(Traits::PROBABILITY)) {
        side.visit(&mut |term| {
            moves.extend(information(term).map(|rule| Move::Substitute(Rc::new(rule))))
        });
    }
    if !(left.traits | right.traits).has(Traits::BINDER) {
        return moves;
    }
    let totals = [left, right].map(|side| {
        let mut found = Vec::new();
        side.visit(&mut |it| found.extend(is_total(it).then_some(it)));
        found
    });
    for (side, own, others) in [(left, &totals[0], &totals[1]), (right, &totals[1], &totals[0])] {
        for open in own.iter().filter(|it| is_open(it)) {
            let is_like = |it: &&&Term| {
                it.args[1] == open.args[1]
                    && it.args.len() > open.args.len().min(3)
                    && it.args[2..] != open.args[2..]
            };
            moves.extend(others.iter().find(is_like).map(|like| Move::Limits(Term::clone(like))));
        }
        if side.traits.has(Traits::EXPECTATION) {
            moves.extend(others.iter().find_map(|like| unfolding(side, like, conventions)));
        }
    }
    let both = left.with(Op::Sum, right);
    for variable in
        both.variables().iter().filter(|it| it.name().is_some_and(|it| it.marks.ends_with('¯')))
    {
        moves.extend(
            mean(variable, &both, &mut Vec::new()).map(|rule| Move::Substitute(Rc::new(rule))),
        );
    }
    moves
}

/// The divergence `KL[p(x) ‖ q(x)]` or the entropy `H[p(x)]`, as its integral.
fn information(term: &Term) -> Option<Rule> {
    let is_density = |it: &&Term| it.is_call() && it.traits.has(Traits::PROBABILITY);
    let densities: Vec<_> = term.parts().1.iter().filter(is_density).collect();
    let (name, logarithm) = match (term.name()?.word.as_str(), &densities[..]) {
        ("KL" | "D", [p, q]) => ("the divergence", p.with(Op::Quotient, q).under(Op::Log)),
        ("H" | "h", [p]) => ("the entropy", p.under(Op::Log).under(Op::Negate)),
        _ => return None,
    };
    let variables = densities[0].parts().1.iter().take_while(|it| it.is_variable());
    let integral = variables.fold(densities[0].with(Op::Product, &logarithm), |body, it| {
        body.bind(Binder::Integral, it, &[])
    });
    Some(Rule::new(term.clone(), integral, Vec::new(), &Rc::new(Origin::Custom(name))))
}

fn unfolding(side: &Term, like: &Term, conventions: &Conventions) -> Option<Move> {
    let value = &like.args[1];
    let letter = value.name()?.word.to_lowercase();
    let random = side
        .variables()
        .into_iter()
        .find(|it| it.name().is_some_and(|it| it.word.to_lowercase() == letter))?;
    let factors = if let Op::Product = like.args[0].op { &like.args[0].args[..] } else { &[] };
    let is_density = |it: &&Term| {
        it.is_call()
            && it.mentions(value)
            && it.name().is_some_and(|it| it.may_be_probability() || it.word == "f")
    };
    let density = factors
        .iter()
        .rfind(is_density)
        .cloned()
        .or_else(|| conventions.density(&random, value))?;
    Some(Move::Unfold { like: like.clone(), random, density })
}

/// `x̄` as the mean of the `xᵢ` that `term` sums. A barred name is averaged over the indices that
/// it lacks.
fn mean<'a>(barred: &Term, term: &'a Term, sums: &mut Vec<&'a Term>) -> Option<Rule> {
    let name = barred.name()?;
    let is_entry = term.is_variable()
        && term
            .name()
            .is_some_and(|it| it.word == name.word && it.marks == name.marks.trim_end_matches('¯'));
    let kept: Vec<_> = barred.args.iter().filter(|index| index.is_letter()).cloned().collect();
    if is_entry && kept.iter().all(|index| term.args.contains(index)) {
        let is_averaged =
            |sum: &&&Term| term.args.contains(&sum.args[1]) && !kept.contains(&sum.args[1]);
        let averaged: Vec<_> = sums.iter().filter(is_averaged).collect();
        let total = |body: Term| {
            averaged
                .iter()
                .rev()
                .fold(body, |body, sum| sum.with_args([&[body], &sum.args[1..]].concat()))
        };
        let value = total(term.clone()).with(Op::Quotient, &total(Term::of(1.0)));
        let origin = Rc::new(Origin::Custom("the bar as a mean"));
        return (!averaged.is_empty())
            .then(|| Rule::new(barred.clone(), value, kept.clone(), &origin));
    }
    let is_sum = matches!(term.op, Op::Bind(Binder::Sum));
    sums.extend(is_sum.then_some(term));
    let found = term.args.iter().find_map(|arg| mean(barred, arg, sums));
    sums.truncate(sums.len() - usize::from(is_sum));
    found
}
