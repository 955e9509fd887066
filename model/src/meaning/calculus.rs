//! Reading derivatives, integrals, big operators and limits.

use super::read::{operands, scripts};
use super::{Meaning, Side};
use crate::grammar::part::{Part, is_differential, is_name, nucleus};
use crate::{Expr, Kind, group};

pub(super) fn read(expr: &Expr) -> Option<Meaning> {
    let children = operands(expr);
    let (head, rest) = children.split_first()?;
    match (expr.kind(), rest) {
        (Kind::Derivative, [body]) if !head.kind().is_phrase() => derivative(head, Some(body)),
        (Kind::Integral, [body, _, variable]) => integral(head, (*body).clone(), variable),
        (Kind::Integral, [_, variable]) => integral(head, Expr::symbol('1'), variable),
        (Kind::BigOperator, [body]) => {
            integral_of_fraction(head, body).or_else(|| big_operator(head, body))
        }
        (Kind::Limit, [body]) => limit(head, body),
        _ => None,
    }
}

fn significant(slot: &Expr) -> Vec<Expr> {
    slot.tokens().filter(|token| !Part::of(token).is_gap()).cloned().collect()
}

fn as_variable(tokens: &[Expr]) -> Option<Expr> {
    Some(group(tokens)).filter(|name| match name.kind() {
        Kind::Product => matches!(name.meaning(), Meaning::Variable(_)),
        kind => is_name(name) && *kind != Kind::Power,
    })
}

/// `d/dx` on a `body`, or else `dy/dx`.
pub(super) fn derivative(fraction: &Expr, body: Option<&Expr>) -> Option<Meaning> {
    let (top, bottom) =
        (significant(fraction.children().get(0)?), significant(fraction.children().get(1)?));
    let exponent = |token: Option<&Expr>| {
        token
            .filter(|token| matches!(token.kind(), Kind::Superscript(_)))
            .map(|token| token.child(0).clone())
    };
    let order = exponent(top.get(1));
    let raised = usize::from(order.is_some());
    let body = body.cloned().unwrap_or_else(|| group(&top[1 + raised..]));
    let partial = top[0].character() == Some('∂');
    let differentials = bottom.chunk_by(|_, next| !is_differential(next)).map(|tokens| {
        let order = exponent(tokens.last());
        Some((as_variable(tokens.get(1..tokens.len() - usize::from(order.is_some()))?)?, order))
    });
    let differentials: Vec<_> = differentials.collect::<Option<_>>()?;
    let count = |order: &Option<Expr>| match order {
        Some(order) => order.character()?.to_digit(10),
        None => Some(1),
    };
    let orders_agree = match &differentials[..] {
        [(_, only)] => *only == order,
        several => {
            several.iter().map(|(_, order)| count(order)).sum::<Option<u32>>()? == count(&order)?
        }
    };
    if body.is_hole() || !orders_agree {
        return None;
    }
    let mut meaning: Option<Meaning> = None;
    for (variable, order) in differentials.into_iter().rev() {
        let body = meaning.map_or_else(|| body.clone(), Expr::from);
        meaning = Some(Meaning::Derivative { body, variable, order, partial });
    }
    meaning
}

fn integral(sign: &Expr, body: Expr, variable: &Expr) -> Option<Meaning> {
    let bounds = match scripts(sign)? {
        (Some(lower), Some(upper)) => Some((lower.clone(), upper.clone())),
        (None, None) => None,
        _ => return None,
    };
    (nucleus(sign).character() == Some('∫')).then(|| Meaning::Integral {
        body,
        variable: variable.clone(),
        bounds,
    })
}

/// An integral whose differential is in the numerator, as in `∫ dx/x`.
fn integral_of_fraction(sign: &Expr, body: &Expr) -> Option<Meaning> {
    let Kind::Fraction(_) = body.kind() else { return None };
    let top = significant(body.child(0));
    let d = top.iter().rposition(is_differential)?;
    let numerator = if d == 0 { Expr::symbol('1') } else { group(&top[..d]) };
    integral(sign, body.with_child(0, numerator), &as_variable(&top[d + 1..])?)
}

fn big_operator(head: &Expr, body: &Expr) -> Option<Meaning> {
    let Kind::Symbol(symbol) = nucleus(head).kind() else { return None };
    let (Some(start), Some(last)) = scripts(head)? else { return None };
    let Meaning::Relation(index, links) = start.meaning() else { return None };
    let [('=', first)] = &links[..] else { return None };
    let bounds = (first.clone(), last.clone());
    let is_plain = is_name(&index) && !symbol.is_integral();
    is_plain.then(|| Meaning::BigOperator {
        operator: symbol.character,
        body: body.clone(),
        index,
        bounds,
    })
}

fn limit(head: &Expr, body: &Expr) -> Option<Meaning> {
    let (Some(approach), None) = scripts(head)? else { return None };
    let tokens = significant(approach);
    let arrow = tokens.iter().position(|token| matches!(token.character(), Some('→' | '⟶')))?;
    let (last, target) = tokens[arrow + 1..].split_last()?;
    let mark = if let Kind::Superscript(_) = last.kind() { last.child(0) } else { last };
    let side = match mark.character() {
        Some('+') => Some(Side::Above),
        Some('−') => Some(Side::Below),
        _ => None,
    };
    let target = group(if side.is_some() { target } else { &tokens[arrow + 1..] });
    Some(Meaning::Limit {
        body: body.clone(),
        variable: as_variable(&tokens[..arrow])?,
        target,
        side,
    })
}
