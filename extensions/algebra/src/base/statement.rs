//! Statements about terms, and whether they hold.

use radicand_model::{Alphabet, Connective, Expr, Kind};

use crate::base::aside::{evaluated, is_zero};
use crate::base::domain;
use crate::base::numeric::{Point, TEST_BITS};
use crate::base::substitution::put;
use crate::base::term::{Op, Term};
use crate::base::work::Work;

/// `x ∈ ∅`.
pub(crate) fn nothing(x: &Term) -> Term {
    Term::relation(x.clone(), '∈', Term::opaque(Expr::symbol('∅')))
}

/// `x ∈ ℝ`.
pub(crate) fn everything(x: &Term) -> Term {
    member(x, 'R')
}

/// `k ∈ ℤ`.
pub(crate) fn is_whole(k: &Term) -> Term {
    member(k, 'Z')
}

fn member(x: &Term, set: char) -> Term {
    let set = Expr::new(Kind::Font(Alphabet::DoubleStruck), [Expr::symbol(set)]);
    Term::relation(x.clone(), '∈', Term::opaque(set))
}

/// The relation with its sides exchanged, or with both multiplied by a negative number.
pub(crate) fn reversed(sign: char) -> char {
    let pairs = [('<', '>'), ('≤', '≥'), ('⩽', '⩾')];
    pairs
        .into_iter()
        .find_map(|(a, b)| (sign == a).then_some(b).or((sign == b).then_some(a)))
        .unwrap_or(sign)
}

/// Whether a relation holds everywhere or nowhere, if either is certain.
pub(crate) fn verdict(relation: &Term, work: &Work) -> Option<bool> {
    let (left, sign, right) = relation.as_relation().filter(|relation| relation.1 != '∈')?;
    let difference = left + right.opposite();
    let has_unknown = work.unknown().is_some_and(|x| difference.depends_on(&x));
    let of_zero = || Term::int(0).signs(work).decide(sign);
    match difference.signs(work).decide(sign) {
        Some(holds) => Some(holds),
        None if left == right || !has_unknown && is_zero(&difference, work) => of_zero(),
        None => {
            // Complex constants have no sign, but may be seen to differ.
            let [a, b] = [left, right]
                .map(|side| side.is_constant().then(|| Point::new(TEST_BITS, work).value(side)));
            (matches!(sign, '=' | '≠') && a??.differs_from(&b??)).then_some(sign == '≠')
        }
    }
}

/// Whether a statement is true, if that is certain whatever its variables are.
pub(crate) fn truth(statement: &Term, work: &Work) -> Option<bool> {
    let combined = |decisive: bool, parts: Vec<Option<bool>>| match parts.contains(&Some(decisive))
    {
        true => Some(decisive),
        false => (!parts.contains(&None)).then_some(!decisive),
    };
    let of_args = || statement.args().iter().map(|part| truth(part, work)).collect();
    match statement.op() {
        Op::Logic(Connective::Or) => combined(true, of_args()),
        Op::Logic(Connective::And) | Op::List => combined(false, of_args()),
        Op::Relation(signs) => {
            let link = |(pair, &sign): (&[Term], &char)| {
                verdict(
                    &Term::relation(evaluated(&pair[0], work)?, sign, evaluated(&pair[1], work)?),
                    work,
                )
            };
            combined(false, statement.args().windows(2).zip(signs).map(link).collect())
        }
        _ => None,
    }
}

/// Whether `term` certainly has a real value where its variables have these values.
pub(crate) fn holds_limits(term: &Term, values: &[(Term, Term)], work: &Work) -> bool {
    let all_hold = || {
        let holds =
            |limit: &Term| truth(&put(limit, values, work)?, work).filter(|&holds| holds).map(drop);
        domain::limits(term, work)?.iter().try_for_each(holds)
    };
    work.tentatively(all_hold).is_some()
}
