//! Expectations and variances of random variables whose distributions are given.
//!
//! - Take the expectation (evaluate): `E[2X + 1, X \sim \operatorname{Bin}(10, 0.2)]` → `5`
//! - Weigh each value (evaluate): `E[X^3, X \sim U(0, 2)]` → `2`
//! - Take the variance of the distribution (evaluate): `\operatorname{Var}(3X, X \sim \mathcal{N}(1, 4))` → `36`
//! - Write with expectations (evaluate): `\operatorname{Var}(X^2, X \sim U(0, 1))` → `4/45`

use super::laws::{Law, with_laws};
use crate::base::poly::Atoms;
use crate::base::term::{Chance, Factors, Op, Term};
use crate::base::work::Work;
use crate::rewriting::rewrite::{Rewrite, Rule};

pub(crate) static RULE: Rule = Rule::explained(moment).method();

fn moment(term: &Term, work: &Work) -> Option<Rewrite> {
    let kind = Chance::of(term)?;
    let (own, laws) = with_laws(term, work)?;
    let statements = &term.args()[own.len()..];
    let about = |name: &str, body: Term| Term::function(name, [&[body], statements].concat());
    let used: Vec<_> =
        laws.iter().filter(|(x, _)| own.iter().any(|body| body.depends_on(x))).collect();
    let shortcut =
        |term| Rewrite::new("Write with expectations", "Use the definition, multiplied out.", term);
    match (kind, own) {
        (Chance::Expectation, [body]) => expectation(body, &used, &|body| about("E", body), work),
        (Chance::Variance, [body]) => variance(body, &used, work).or_else(|| {
            Some(shortcut(about("E", body.powi(2)) - about("E", body.clone()).powi(2)))
        }),
        (Chance::Deviation, [body]) => Some(shortcut(about("Var", body.clone()).sqrt())),
        (Chance::Covariance, [a, b]) => {
            Some(shortcut(about("E", a * b) - about("E", a.clone()) * about("E", b.clone())))
        }
        _ => None,
    }
}

pub(super) fn note_independence(work: &Work) {
    work.remark("the random variables are taken as independent");
}

/// The factor of each random variable in a `body` that is linear in them.
pub(super) fn slopes(body: &Term, laws: &[&(Term, Law)], work: &Work) -> Option<Vec<Term>> {
    let slope = |(x, _): &&(Term, Law)| match &Atoms::coefficients(body, x, work)?[..] {
        [_] => Some(Term::int(0)),
        [_, slope] if !laws.iter().any(|(other, _)| slope.depends_on(other)) => Some(slope.clone()),
        _ => None,
    };
    laws.iter().map(slope).collect()
}

fn variance(body: &Term, laws: &[&(Term, Law)], work: &Work) -> Option<Rewrite> {
    let slopes = slopes(body, laws, work)?;
    let parts = slopes.iter().zip(laws).map(|(slope, (_, law))| {
        Some(if slope.is_one() {
            law.variance(work)?
        } else {
            slope.powi(2) * law.variance(work)?
        })
    });
    let sum = Term::sum(parts.collect::<Option<Vec<_>>>()?);
    if laws.len() > 1 {
        note_independence(work);
    }
    let reason = "A factor comes out squared, and a shift changes nothing.";
    Some(Rewrite::new("Take the variance of the distribution", reason, sum))
}

fn expectation(
    body: &Term,
    laws: &[&(Term, Law)],
    pending: &dyn Fn(Term) -> Term,
    work: &Work,
) -> Option<Rewrite> {
    let mut atoms = Atoms::default();
    let ratio = atoms.ratio(body, work)?;
    let spread = if ratio.below.is_constant() { atoms.term(&ratio.above) } else { body.clone() };
    let mut terms = Vec::new();
    for term in spread.terms() {
        let (mut rest, mut moments) = (Factors::of(term), Vec::new());
        for (x, law) in laws.iter().filter(|(x, _)| term.depends_on(x)) {
            let own;
            (own, rest) = rest.split(|base, exponent| base.depends_on(x) || exponent.depends_on(x));
            let own = own.to_term();
            moments.push(match own {
                _ if laws.iter().any(|(other, _)| other != x && own.depends_on(other)) => {
                    return None;
                }
                _ if own == *x => law.mean(work)?,
                _ if own == x.powi(2) => law.variance(work)? + law.mean(work)?.powi(2),
                _ if own == spread => return weighed(&own, x, law, work),
                _ => pending(own),
            });
        }
        if moments.len() > 1 {
            note_independence(work);
        }
        terms.push(rest.to_term() * Term::product(moments));
    }
    let reason = "It is linear, and the distribution gives the mean and the variance.";
    Some(Rewrite::new("Take the expectation", reason, Term::sum(terms)))
}

fn weighed(body: &Term, x: &Term, law: &Law, work: &Work) -> Option<Rewrite> {
    let [low, high] = law.support();
    let value =
        Term::fresh(if law.is_discrete() { "kj" } else { "xu" }, &[body, &law.density(x, work)?]);
    let weighed = body.at(x, &value, work)? * law.density(&value, work)?;
    let op = if law.is_discrete() { Op::Big('∑') } else { Op::Integral };
    let reason = "Multiply by the density or the probability, over all the values.";
    Some(Rewrite::new("Weigh each value", reason, Term::new(op, vec![weighed, value, low, high])))
}
