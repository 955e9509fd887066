//! Doing the same to both sides of an equation or an inequality.
//!
//! - Swap the sides (solve): `7 = x + 3` → `x = 4`
//! - Subtract from both sides (solve): `7*x + 5 = 6*x + 2` → `x = -3`
//! - Add to both sides (solve): `x - 3 = 4` → `x = 7`
//! - Divide both sides (solve): `-2*x < 6` → `x > -3`
//! - Multiply both sides (solve): `x/3 = 2` → `x = 6`
//! - Clear the denominators (solve): `3/(x + 1) = 2/x` → `x = 2`
//! - Factor out the unknown (solve): `a*x + b*x = c` → `x = c/(a + b)`
//! - Move everything to one side (solve): `x^2 = 5*x` → `x = 0 or x = 5`
//! - Subtract from all three parts (solve): `1 < 2*x + 3 <= 7` → `-1 < x <= 2`
//! - Divide all three parts (solve): `1 < 5 - 2*x <= 7` → `-1 <= x < 2`
//! - Split the chain (solve): `x < 2*x + 3 <= 7` → `-3 < x <= 2`
//! - Decide the statement (solve): `x + 1 = x + 1 + 1` → no solution
//! - Drop what cannot hold (solve): `x^3 + x = 0` → `x = 0`
//! - Add to all three parts (solve): `0 < x - 1 < 2` → `1 < x < 3`

use num_traits::One;
use radicand_model::Connective;

use super::addition::{cleared, denominator};
use crate::base::poly::Atoms;
use crate::base::statement::{everything, nothing, reversed, verdict};
use crate::base::term::{Factors, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Level, Rewrite, Routine, Rule};

/// A rule about a relation between two sides, at least one of which holds the unknown.
macro_rules! on_sides {
    ($apply:expr) => {
        Rule::explained(|term, work| $apply(&$crate::rules::equation::Sides::of(term, work)?, work))
            .method()
    };
}
pub(super) use on_sides;

pub(crate) static DROP: Rule = Rule::explained(drop_decided).method();
pub(crate) static DECIDE: Rule = Rule::explained(decide).method();
pub(crate) static CHAIN: Rule =
    Rule::new("Split the chain", "Both relations must hold.", split_chain).method();
pub(crate) static WITHIN_CHAIN: Rule = Rule::explained(within_chain).method();
pub(crate) static SWAP: Rule = on_sides!(swap);
pub(crate) static PEEL_TERMS: Rule =
    on_sides!(|sides: &Sides, _| sides.is_single().then(|| move_constants(sides))?);
pub(crate) static DIVIDE: Rule = on_sides!(divide);
pub(crate) static CLEAR: Rule = on_sides!(clear_denominators);
pub(crate) static GATHER: Rule = on_sides!(gather);

pub(crate) struct Sides<'a> {
    pub(crate) left: &'a Term,
    pub(crate) sign: char,
    pub(crate) right: &'a Term,
    pub(crate) x: Term,
}

impl<'a> Sides<'a> {
    pub(crate) fn of(term: &'a Term, work: &Work) -> Option<Sides<'a>> {
        let (left, sign, right) = term.as_relation()?;
        let x = work.unknown().filter(|x| term.depends_on(x))?;
        Some(Sides { left, sign, right, x })
    }

    pub(crate) fn is_equation(&self) -> bool {
        self.sign == '='
    }

    pub(crate) fn has_constant_right(&self) -> bool {
        !self.right.depends_on(&self.x)
    }

    /// Whether just one term holds the unknown, and that is at the left.
    fn is_single(&self) -> bool {
        self.has_constant_right()
            && self.left.terms().iter().filter(|term| term.depends_on(&self.x)).count() == 1
    }

    pub(crate) fn with(&self, left: Term, right: Term) -> Term {
        Term::relation(left, self.sign, right)
    }

    pub(crate) fn difference(&self) -> Term {
        self.left + self.right.opposite()
    }
}

fn drop_decided(term: &Term, work: &Work) -> Option<Rewrite> {
    let Op::Logic(connective @ (Connective::Or | Connective::And)) = *term.op() else {
        return None;
    };
    let (x, is_or) = (work.unknown()?, connective == Connective::Or);
    let distinct = crate::base::distinct(term.args().to_vec());
    if distinct.len() < term.args().len() {
        return Some(Rewrite::new(
            "Drop the repetition",
            "One statement is enough.",
            Term::logic(connective, distinct),
        ));
    }
    let (decided, holds) =
        term.args().iter().find_map(|statement| Some((statement, verdict(statement, work)?)))?;
    let new = match (holds, is_or) {
        (true, true) => everything(&x),
        (false, false) => nothing(&x),
        _ => {
            Term::logic(connective, distinct.into_iter().filter(|other| other != decided).collect())
        }
    };
    Some(
        match holds {
            true => Rewrite::new("Drop what always holds", "{} is always true.", new),
            false => Rewrite::new("Drop what cannot hold", "No real number satisfies {}.", new),
        }
        .mentioning([decided]),
    )
}

fn decide(term: &Term, work: &Work) -> Option<Rewrite> {
    let x = work.unknown()?;
    let (reason, new) = match verdict(term, work)? {
        true => ("{} is always true.", everything(&x)),
        false if term.depends_on(&x) => ("No real number satisfies {}.", nothing(&x)),
        false => ("{} is false, so there is no solution.", nothing(&x)),
    };
    Some(Rewrite::new("Decide the statement", reason, new).mentioning([term]))
}

/// The parts and the signs of `a < f < b`, where only `f` holds the unknown.
pub(crate) fn between<'a>(term: &'a Term, x: &Term) -> Option<([&'a Term; 3], [char; 2])> {
    let (Op::Relation(signs), [lower, middle, upper]) = (term.op(), term.args()) else {
        return None;
    };
    let are_fixed = !lower.depends_on(x) && !upper.depends_on(x);
    let is_ordered = signs.iter().all(|&sign| reversed(sign) != sign);
    (are_fixed && is_ordered).then_some(([lower, middle, upper], [signs[0], signs[1]]))
}

fn within_chain(term: &Term, work: &Work) -> Option<Rewrite> {
    let x = work.unknown()?;
    let ([lower, middle, upper], [first, second]) = between(term, &x)?;
    let (kept, moved) = parted(middle, |term| term.depends_on(&x));
    if !kept.is_zero() && !moved.is_zero() {
        let new = term.with_args(vec![lower + moved.opposite(), kept, upper + moved.opposite()]);
        return Some(match moved.terms().iter().all(Term::has_minus) {
            true => Rewrite::new("Add to all three parts", "Add {} to each part.", new)
                .mentioning([&moved.opposite()]),
            false => {
                Rewrite::new("Subtract from all three parts", "Subtract {} from each part.", new)
                    .mentioning([&moved])
            }
        });
    }
    let (factor, rest) =
        super::derivative::split_constant(middle, &x).filter(|(factor, _)| factor.is_constant())?;
    let inverse =
        denominator(&factor, work).map(|_| Factors::of(&(Term::int(1) / &factor)).to_term());
    let scaled = |end: &Term| {
        inverse
            .as_ref()
            .map_or_else(|| end / &factor, |by| Term::plain_product(vec![by.clone(), end.clone()]))
    };
    let signs = Some(factor.signs(work)).filter(|signs| signs.is_nonzero())?;
    let (new, ending) = match signs.is_negative() {
        true => (
            Term::new(Op::Relation(vec![second, first]), vec![scaled(upper), rest, scaled(lower)]),
            ", which is negative and so reverses the order.",
        ),
        false => (term.with_args(vec![scaled(lower), rest, scaled(upper)]), "."),
    };
    let verb = if inverse.is_some() { "Multiply" } else { "Divide" };
    let step = Rewrite::new(
        &format!("{verb} all three parts"),
        &format!("{verb} each part by {{}}{ending}"),
        new,
    );
    Some(step.mentioning([inverse.as_ref().unwrap_or(&factor)]))
}

fn split_chain(term: &Term, work: &Work) -> Option<Term> {
    let Op::Relation(signs) = term.op() else { return None };
    let x = work.unknown()?;
    if between(term, &x).is_some_and(|([_, middle, _], _)| *middle == x) {
        return None;
    }
    let link =
        |(pair, sign): (&[Term], &char)| Term::relation(pair[0].clone(), *sign, pair[1].clone());
    (signs.len() > 1).then(|| {
        Term::logic(Connective::And, term.args().windows(2).zip(signs).map(link).collect())
    })
}

fn swap(sides: &Sides, _: &Work) -> Option<Rewrite> {
    let new = Term::relation(sides.right.clone(), reversed(sides.sign), sides.left.clone());
    (!sides.left.depends_on(&sides.x)).then(|| {
        Rewrite::new("Swap the sides", "It is usual to have the unknown at the left.", new)
            .in_routine(Routine::Isolating)
    })
}

/// The step that takes `moved` from both sides.
pub(crate) fn subtraction(moved: &Term, new: Term) -> Rewrite {
    let step = match moved.terms().iter().all(Term::has_minus) {
        true => Rewrite::new("Add to both sides", "Add {} to both sides.", new)
            .mentioning([&moved.opposite()]),
        false => Rewrite::new("Subtract from both sides", "Subtract {} from both sides.", new)
            .mentioning([moved]),
    };
    step.absorbing(Level::LikeTerms).in_routine(Routine::Isolating)
}

/// The terms of `side` that pass `test`, and the others.
pub(crate) fn parted(side: &Term, test: impl Fn(&Term) -> bool) -> (Term, Term) {
    let (passed, others): (Vec<_>, Vec<_>) = side.terms().iter().cloned().partition(test);
    (Term::sum(passed), Term::sum(others))
}

fn move_constants(sides: &Sides) -> Option<Rewrite> {
    let (kept, moved) = parted(sides.left, |term| term.depends_on(&sides.x));
    (!moved.is_zero())
        .then(|| subtraction(&moved, sides.with(kept, sides.right + moved.opposite())))
}

fn divide(sides: &Sides, work: &Work) -> Option<Rewrite> {
    let (factor, rest) = super::derivative::split_constant(sides.left, &sides.x)
        .filter(|_| sides.has_constant_right())?;
    if Factors::of(&rest).fraction().1.depends_on(&sides.x) {
        return None;
    }
    let signs = factor.signs(work);
    let is_ordering = reversed(sides.sign) != sides.sign;
    if is_ordering && !signs.is_nonnegative() && !signs.is_nonpositive() {
        return work.unsupported("the answer depends on the sign of a coefficient");
    }
    if crate::base::aside::is_zero(&factor, work) {
        return None;
    }
    work.require(&factor, '≠', Term::int(0));
    let turns = is_ordering && signs.is_nonpositive();
    let relation = |right| {
        Term::relation(rest.clone(), if turns { reversed(sides.sign) } else { sides.sign }, right)
    };
    let ending = if turns { ", which is negative and so reverses the inequality." } else { "." };
    Some(
        match denominator(&factor, work) {
            Some(_) => {
                let by = Factors::of(&(Term::int(1) / &factor)).to_term();
                let new = relation(Term::plain_product(vec![by.clone(), sides.right.clone()]));
                Rewrite::new(
                    "Multiply both sides",
                    &format!("Multiply both sides by {{}}{ending}"),
                    new,
                )
                .mentioning([&by])
            }
            None => {
                let new = relation(sides.right / &factor);
                Rewrite::new(
                    "Divide both sides",
                    &format!("Divide both sides by {{}}{ending}"),
                    new,
                )
                .mentioning([&factor])
            }
        }
        .in_routine(Routine::Isolating),
    )
}

fn clear_denominators(sides: &Sides, work: &Work) -> Option<Rewrite> {
    let terms = [sides.left.terms(), sides.right.terms()].concat();
    let holds_unknown = |term: &&Term| term.depends_on(&sides.x);
    terms.iter().filter(holds_unknown).find_map(|term| denominator(term, work))?;
    let (common, mut left) = cleared(&terms, work)?;
    if !sides.is_equation() && !common.signs(work).is_positive() {
        return None;
    }
    let right = left.split_off(sides.left.terms().len());
    let new = sides.with(Term::sum(left), Term::sum(right));
    let reason = "Multiply both sides by the least common denominator, {}.";
    Some(Rewrite::new("Clear the denominators", reason, new).mentioning([&common]))
}

/// Brings the unknown to the left; and the rest too, unless the relation is linear.
fn gather(sides: &Sides, work: &Work) -> Option<Rewrite> {
    let x = &sides.x;
    let difference = sides.difference();
    let varying = |term: &&Term| term.depends_on(x);
    let kinds = difference.terms().iter().filter(varying).map(|term| {
        Factors::of(term)
            .split(|base, exponent| base.depends_on(x) || exponent.depends_on(x))
            .0
            .key()
    });
    let kinds = crate::base::distinct(kinds.collect());
    let is_linear = kinds.len() == 1
        || Atoms::coefficients(&difference, x, work).is_some_and(|all| all.len() <= 2);
    if !is_linear {
        let new = sides.with(difference, Term::int(0));
        let rewrite =
            Rewrite::new("Move everything to one side", "Subtract {} from both sides.", new);
        return (!sides.right.is_zero())
            .then(|| rewrite.mentioning([sides.right]).absorbing(Level::LikeTerms));
    }
    let (moved, kept) = parted(sides.right, |term| term.depends_on(x));
    if !moved.is_zero() {
        return Some(subtraction(&moved, sides.with(sides.left + moved.opposite(), kept)));
    }
    move_constants(sides).or_else(|| {
        let [kind] = &kinds[..] else { return None };
        let coefficient = Term::sum(
            sides.left.terms().iter().map(|term| Factors::of(&(term / kind)).merged().to_term()),
        );
        let is_new = sides.left.is_sum() && !coefficient.as_number().is_some_and(One::is_one);
        let new = sides.with(coefficient * kind, sides.right.clone());
        is_new.then(|| {
            Rewrite::new(
                "Factor out the unknown",
                "Every term at the left is a multiple of {}.",
                new,
            )
            .mentioning([kind])
        })
    })
}
