//! Where a term has a value. A rewrite's conditions are the limits that it no longer shows, so no
//! rule can forget to state one.

use num_integer::Integer;
use num_traits::Signed;

use crate::base::aside::{Form, in_form};
use crate::base::distinct;
use crate::base::poly::Atoms;
use crate::base::statement::reversed;
use crate::base::term::{Factors, Nature, Op, Term};
use crate::base::work::Work;

/// What factoring one denominator may cost before it is stated unfactored.
const FACTORING_ALLOWANCE: u64 = 100_000;

/// The relations that must hold for `term` to have a real value, in one form each.
pub(crate) fn limits(term: &Term, work: &Work) -> Option<Vec<Term>> {
    let mut raw = Vec::new();
    gather(term, &mut raw);
    let mut all = Vec::new();
    for (subject, sign) in distinct(raw) {
        // One limit must have one form, however far its subject has been simplified.
        let tidied = (!subject.is_variable()).then(|| {
            work.attempt(FACTORING_ALLOWANCE, || {
                work.without_requirements(|| in_form(&subject, Form::Basic, work))
            })
        });
        let tidied = tidied.flatten().filter(|tidied| !tidied.is_constant());
        all.extend(normalized(&tidied.unwrap_or(subject), sign, work)?);
    }
    Some(distinct(all))
}

/// The limits of `before` that `after` does not show.
pub(crate) fn lost(before: &Term, after: &Term, work: &Work) -> Option<Vec<Term>> {
    let mut lost = if before.is_same(after) { Vec::new() } else { limits(before, work)? };
    if !lost.is_empty() {
        let kept = limits(after, work)?;
        lost.retain(|limit| !is_implied(limit, &kept));
    }
    Some(strongest(lost))
}

/// Each limit once, and without those that a stricter one implies.
pub(crate) fn strongest(limits: Vec<Term>) -> Vec<Term> {
    let sharpened = |limit: &Term| match limit.as_relation() {
        Some((left, sign @ ('≥' | '≤'), right))
            if limits.contains(&Term::relation(left.clone(), '≠', right.clone())) =>
        {
            Term::relation(left.clone(), if sign == '≥' { '>' } else { '<' }, right.clone())
        }
        _ => limit.clone(),
    };
    let all = distinct(limits.iter().map(sharpened).collect());
    all.iter().filter(|limit| !has_strict_form(limit, &all)).cloned().collect()
}

/// The variables that cannot be negative where `term` has a value, as `x` in `√(2x³)`.
pub(crate) fn nonnegative_variables(term: &Term) -> Vec<Term> {
    let has_own_parts = |part: &Term| {
        part.has_own_variable() || matches!(part.op(), Op::List | Op::Logic(_) | Op::Cases)
    };
    let mut raw = Vec::new();
    if term.nature() == Nature::Real && !term.any(&has_own_parts) {
        gather(term, &mut raw);
    }
    let variable = |(subject, sign): (Term, char)| {
        let Factors { coefficient, powers } = Factors::of(&subject);
        let [(base, exponent)] = &powers[..] else { return None };
        let keeps_sign = coefficient.is_positive() && exponent.as_small()?.is_odd();
        (sign != '≠' && base.is_variable() && keeps_sign).then(|| base.clone())
    };
    raw.into_iter().filter_map(variable).collect()
}

fn has_strict_form(limit: &Term, known: &[Term]) -> bool {
    limit.as_relation().is_some_and(|(left, sign, right)| {
        let strict = |to| known.contains(&Term::relation(left.clone(), to, right.clone()));
        matches!(sign, '≥' | '≠') && strict('>') || matches!(sign, '≤' | '≠') && strict('<')
    })
}

fn is_implied(limit: &Term, known: &[Term]) -> bool {
    let by_halves = limit.as_relation().is_some_and(|(left, sign, right)| {
        let has = |to| known.contains(&Term::relation(left.clone(), to, right.clone()));
        has('≠') && (sign == '>' && has('≥') || sign == '<' && has('≤'))
    });
    by_halves || known.contains(limit) || has_strict_form(limit, known)
}

/// Each term with the relation to zero in which it must stand.
fn gather(term: &Term, found: &mut Vec<(Term, char)>) {
    // What these give is not limited by where their argument has a value.
    let is_local = matches!(term.op(), Op::Call(name) if name == "taylor") || term.is_sealed();
    if term.is_constant() || is_local || matches!(term.op(), Op::Cases | Op::Limit(_)) {
        return;
    }
    let mut need = |subject: Term, sign| found.push((subject, sign));
    let first = || term.arg(0).clone();
    match (term.op(), term.args()) {
        (Op::Quotient, [_, denominator]) => need(denominator.clone(), '≠'),
        (Op::Root(degree), _) if degree.is_even() => need(first(), '≥'),
        (Op::Power, [_, exponent]) => {
            if exponent.as_number().is_some_and(|e| !e.is_positive()) {
                need(first(), '≠');
            }
            if exponent.as_number().is_some_and(|e| e.denom().is_even()) {
                need(first(), '≥');
            }
        }
        (Op::Call(name), [_, base]) if name == "log" => {
            need(first(), '>');
            need(base.clone(), '>');
            need(base - Term::int(1), '≠');
        }
        (Op::Call(name), [u]) => match name.as_str() {
            "ln" => need(first(), '>'),
            "tan" | "sec" => need(u.call("cos"), '≠'),
            "cot" | "csc" => need(u.call("sin"), '≠'),
            "coth" | "csch" => need(first(), '≠'),
            "acosh" => need(u - Term::int(1), '≥'),
            "asin" | "acos" | "atanh" => {
                let sign = if name == "atanh" { '>' } else { '≥' };
                need(u + Term::int(1), sign);
                need(Term::int(1) - u, sign);
            }
            "asec" | "acsc" => need(u.powi(2) - Term::int(1), '≥'),
            _ => {}
        },
        _ => {}
    }
    let known = found.len();
    term.args().iter().for_each(|arg| gather(arg, found));
    if term.binds() {
        let inner = found.split_off(known);
        found.extend(inner.into_iter().filter(|(subject, _)| !subject.depends_on(term.arg(1))));
    }
}

/// `subject sign 0` as relations with as little in them as can be, or as none if it always holds.
pub(crate) fn normalized(subject: &Term, sign: char, work: &Work) -> Option<Vec<Term>> {
    if subject.is_constant()
        || !subject.is_scalar()
        || subject.signs(work).decide(sign) == Some(true)
    {
        return Some(Vec::new());
    }
    let mut atoms = Atoms::default();
    let mut variables = subject.variables();
    variables.sort_by_cached_key(crate::base::order::name_rank);
    variables.iter().for_each(|variable| _ = atoms.number_of(variable));
    let factors = work.attempt(FACTORING_ALLOWANCE, || atoms.factored(subject, work));
    work.spend(1)?;
    let Some(factors) =
        factors.filter(|f| subject.nature() == Nature::Real && !f.powers.is_empty())
    else {
        return Some(vec![Term::relation(subject.clone(), sign, Term::int(0))]);
    };
    let mut relations = Vec::new();
    let mut signed = Factors::new(factors.coefficient.signum(), Vec::new());
    for (base, exponent) in &factors.powers {
        let is_even =
            exponent.as_number().is_some_and(|e| e.numer().is_even() || e.denom().is_even());
        let signs = base.signs(work);
        if sign != '≠' && !is_even && !signs.is_nonnegative() {
            let exponent = if exponent.is_number() { Term::int(1) } else { exponent.clone() };
            signed.powers.push((base.clone(), exponent));
        } else if sign != '≥' && !exponent.has_minus() && !signs.is_nonzero() {
            match base.argument_of("abs").or(base.as_root().map(|root| root.0)) {
                Some(inner) => relations.extend(normalized(inner, '≠', work)?),
                None => relations.push(solved(base, '≠')),
            }
        }
    }
    if sign != '≠' && (!signed.powers.is_empty() || signed.coefficient.is_negative()) {
        let sign = if signed.coefficient.is_negative() { reversed(sign) } else { sign };
        relations.push(match signed.powers.len() {
            0 => Term::relation(-subject, sign, Term::int(0)),
            1 if signed.coefficient.is_negative() && is_unsolvable_difference(&signed.key()) => {
                let (minus, plus): (Vec<_>, Vec<_>) =
                    signed.key().opposite().terms().iter().cloned().partition(Term::has_minus);
                Term::relation(Term::sum([plus, minus].concat()), reversed(sign), Term::int(0))
            }
            _ => solved(&signed.key(), sign),
        });
    }
    Some(relations)
}

/// `subject sign 0`, solved for its first term if that is a positive multiple of a variable.
fn solved(subject: &Term, sign: char) -> Term {
    if let [first, second] = subject.terms()
        && let (coefficient, [variable]) = first.leading_number()
        && coefficient.is_positive()
        && (second.is_constant() || variable.is_variable() && !second.depends_on(variable))
    {
        return Term::relation(variable.clone(), sign, second.scaled(&-coefficient.recip()));
    }
    Term::relation(subject.clone(), sign, Term::int(0))
}

/// Whether a sum reads better turned round, as `b² − 4ac ≥ 0` does.
fn is_unsolvable_difference(sum: &Term) -> bool {
    sum.is_sum() && sum.terms().iter().any(Term::has_minus) && solved(sum, '=').arg(0) == sum
}
