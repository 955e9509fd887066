//! Rules that extensions and users register: a pattern, a replacement and guards.
//!
//! With the rule `csc(u)*tan(u)` → `sec(u)` registered as "Cancel the sine":
//!
//! - Cancel the sine (collapse): `tan(2*x)*y*csc(2*x)` → `sec(2*x)*y`

use radicand_model::Expr;

use crate::base::number::whole;
use crate::base::term::{Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};

/// How often registered rules may be used in one computation.
const MAX_USES: u64 = 200;

/// Every registered rule, wherever it matches.
pub(crate) static REGISTERED: Rule = Rule::explained(first_registered).method().keeping_order();

/// The registered rules where they give something shorter, which cannot go on for ever.
pub(crate) static SHORTENING: Rule =
    Rule::explained(|term, work| registered(term, work).find(|new| new.term.size() < term.size()))
        .method()
        .keeping_order();

/// A rewrite rule, registered under its name.
///
/// In sums and products the pattern matches in any order, and at its top among other terms.
#[derive(Clone, Debug)]
pub struct PatternRule {
    reason: String,
    pattern: Expr,
    replacement: Expr,
    variables: Vec<Expr>,
    guards: Vec<(Expr, Guard)>,
}

/// What must be certain of a pattern variable's value. What is unknown does not pass.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Guard {
    /// It is a rational number.
    Number,
    /// It is a whole number.
    Integer,
    /// It is greater than zero.
    Positive,
    /// It is not zero.
    Nonzero,
    /// It does not depend on this, which may be another pattern variable.
    FreeOf(Expr),
}

impl PatternRule {
    /// A rule in whose `pattern` each of `variables` stands for any expression.
    pub fn new(
        reason: impl Into<String>,
        pattern: Expr,
        replacement: Expr,
        variables: Vec<Expr>,
    ) -> PatternRule {
        PatternRule { reason: reason.into(), pattern, replacement, variables, guards: Vec::new() }
    }

    /// The same rule, for values of `variable` that pass `guard` only.
    #[must_use]
    pub fn guarded(mut self, variable: Expr, guard: Guard) -> PatternRule {
        self.guards.push((variable, guard));
        self
    }

    /// Rewrites `term` at its top.
    pub(crate) fn apply(&self, name: &str, term: &Term, work: &Work) -> Option<Rewrite> {
        let read = |expr| work.read_apart(expr, &self.variables);
        let pattern = read(&self.pattern)
            .filter(|pattern| pattern.op() == term.op() || pattern.is_variable())?;
        let variables: Vec<_> = self.variables.iter().map(Term::variable).collect();
        let matcher = Matcher { variables: &variables, work };
        let finish = |values: &Values, rest: &[Term]| {
            let value = |expr| crate::base::substitution::put(&read(expr)?, values, work);
            for (variable, guard) in &self.guards {
                let subject = value(variable)?;
                let passes = match guard {
                    Guard::Number => subject.is_number(),
                    Guard::Integer => subject.is_integer(),
                    Guard::Positive => subject.signs(work).is_positive(),
                    Guard::Nonzero => subject.signs(work).is_nonzero(),
                    Guard::FreeOf(other) => !subject.depends_on(&value(other)?),
                };
                passes.then_some(())?;
            }
            let new = value(&self.replacement)?;
            let place = term
                .args()
                .iter()
                .take_while(|arg| rest.iter().any(|kept| kept.is_same(arg)))
                .count();
            let all =
                [&rest[..place.min(rest.len())], &[new], &rest[place.min(rest.len())..]].concat();
            Some(if term.is_sum() { Term::sum(all) } else { Term::product(all) })
        };
        let new = match is_unordered(&pattern, term) {
            true => matcher.among(pattern.args(), term.args(), None, &Vec::new(), &finish),
            false => matcher.one(&pattern, term, &Vec::new(), &|values| finish(values, &[])),
        };
        new.filter(|new| new != term).map(|new| Rewrite::new(name, &self.reason, new))
    }
}

fn registered<'a>(term: &'a Term, work: &'a Work) -> impl Iterator<Item = Rewrite> + 'a {
    work.registry.all::<PatternRule>().filter_map(move |(name, rule)| rule.apply(name, term, work))
}

/// Rules may undo each other or grow for ever, so they have a small budget of their own.
fn first_registered(term: &Term, work: &Work) -> Option<Rewrite> {
    let rewrite = registered(term, work).next()?;
    work.pattern_uses.update(|uses| uses + 1);
    if work.pattern_uses.get() > MAX_USES {
        work.fail(crate::Error::OutOfBudget)
    } else {
        Some(rewrite)
    }
}

type Values = Vec<(Term, Term)>;

fn is_unordered(pattern: &Term, term: &Term) -> bool {
    pattern.op() == term.op() && (term.is_sum() || *term.op() == Op::Product && term.is_scalar())
}

/// Matches by backtracking: each way to match is offered to `then` until that accepts one.
struct Matcher<'a> {
    variables: &'a [Term],
    work: &'a Work<'a>,
}

impl Matcher<'_> {
    fn one(
        &self,
        pattern: &Term,
        term: &Term,
        values: &Values,
        then: &dyn Fn(&Values) -> Option<Term>,
    ) -> Option<Term> {
        self.work.spend(1)?;
        if self.variables.contains(pattern) {
            return match values.iter().find(|(variable, _)| variable == pattern) {
                Some((_, value)) => (value == term).then(|| then(values))?,
                None => then(&[&values[..], &[(pattern.clone(), term.clone())]].concat()),
            };
        }
        if pattern.leading_number().0 == whole(-1) && !pattern.is_number() && term.has_minus() {
            return self.one(&pattern.opposite(), &term.opposite(), values, then);
        }
        if is_unordered(pattern, term) {
            return self.among(
                pattern.args(),
                term.args(),
                Some(term.op()),
                values,
                &|values, rest| rest.is_empty().then(|| then(values))?,
            );
        }
        (pattern.op() == term.op() && pattern.args().len() == term.args().len())
            .then(|| self.in_order(pattern.args(), term.args(), values, then))?
    }

    fn in_order(
        &self,
        patterns: &[Term],
        terms: &[Term],
        values: &Values,
        then: &dyn Fn(&Values) -> Option<Term>,
    ) -> Option<Term> {
        let Some((pattern, later)) = patterns.split_first() else { return then(values) };
        self.one(pattern, &terms[0], values, &|values| {
            self.in_order(later, &terms[1..], values, then)
        })
    }

    /// Gives each pattern a term of its own, and offers those left over. With `joined_by`, a last
    /// bare variable takes all of them.
    fn among(
        &self,
        patterns: &[Term],
        terms: &[Term],
        joined_by: Option<&Op>,
        values: &Values,
        then: &dyn Fn(&Values, &[Term]) -> Option<Term>,
    ) -> Option<Term> {
        if patterns.is_empty() {
            return then(values, terms);
        }
        let mut later = patterns.to_vec();
        let pattern =
            later.remove(patterns.iter().position(|p| !self.variables.contains(p)).unwrap_or(0));
        if let Some(op) = joined_by
            .filter(|_| later.is_empty() && terms.len() > 1 && self.variables.contains(&pattern))
        {
            return self.one(&pattern, &Term::new(op.clone(), terms.to_vec()), values, &|values| {
                then(values, &[])
            });
        }
        (0..terms.len()).find_map(|place| {
            self.one(&pattern, &terms[place], values, &|values| {
                self.work.spend(terms.len() as u64)?;
                self.among(
                    &later,
                    &[&terms[..place], &terms[place + 1..]].concat(),
                    joined_by,
                    values,
                    then,
                )
            })
        })
    }
}
