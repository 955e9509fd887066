//! The first pass of grouping: numerals, scripts, calls and integrals, which bind tightest or are
//! closed at both ends.

use std::borrow::Cow;

use super::numeral::Numeral;
use super::part::{Part, is_applied, is_differential, is_name, nucleus};
use super::phrases::read_row;
use crate::{Expr, Kind, List};

/// Longer towers of postfixes or integrals stay in a row, which bounds the depth of a slot.
const MAX_TOWER: usize = 8;

/// A token of the row, or a phrase made of some.
pub(super) struct Item<'a> {
    pub(super) expr: Cow<'a, Expr>,
    pub(super) part: Part,
}

impl<'a> Item<'a> {
    fn new(phrase: Expr) -> Item<'a> {
        Item { part: Part::of(&phrase), expr: Cow::Owned(phrase) }
    }
}

pub(super) fn read_items(mut tokens: &[Expr]) -> Vec<Item<'_>> {
    let mut items: Vec<Item> = Vec::with_capacity(tokens.len());
    let mut open_integrals = Vec::new();
    while !tokens.is_empty() {
        let item = read_item(&mut tokens);
        match item.part {
            Part::Prefix if is_integral_sign(&item.expr) && open_integrals.len() < MAX_TOWER => {
                open_integrals.push(items.len());
            }
            Part::Relation | Part::Connective | Part::Comma | Part::Stop => open_integrals.clear(),
            _ => {}
        }
        items.push(item);
        if let Some(&start) = open_integrals.last()
            && let Some(integral) = read_integral(&items[start..], tokens)
        {
            open_integrals.pop();
            items.truncate(start);
            items.push(Item::new(integral));
        }
    }
    items
}

fn take<'a>(tokens: &mut &'a [Expr], count: usize) -> &'a [Expr] {
    let (taken, rest) = tokens.split_at(count);
    *tokens = rest;
    taken
}

fn read_item<'a>(tokens: &mut &'a [Expr]) -> Item<'a> {
    let mut item = match Numeral::starting(tokens).map_or(0, |numeral| numeral.len()) {
        0 | 1 => Item { part: Part::of(&tokens[0]), expr: Cow::Borrowed(&take(tokens, 1)[0]) },
        length => Item::new(Expr::new(
            Kind::Numeral,
            List::from_iter(take(tokens, length).iter().cloned()),
        )),
    };
    if matches!(item.part, Part::Script | Part::Bang)
        || item.part.is_gap() && *item.expr.kind() != Kind::Group
    {
        return item;
    }
    for _ in 0..MAX_TOWER {
        let Some(next) = tokens.first() else { break };
        let mark = postfix(next);
        let count = mark.map_or(0, |_| tokens.iter().take_while(|it| postfix(it) == mark).count());
        let expr = if mark == Some(Part::Script) {
            attach_scripts(item, take(tokens, count))
        } else if mark == Some(Part::Bang) && item.part == Part::Operand {
            phrase(Kind::Factorial, item.expr, take(tokens, count))
        } else if is_applied(&item.expr, next) {
            phrase(Kind::Application, item.expr, take(tokens, 1))
        } else {
            break;
        };
        item = Item::new(expr);
    }
    item
}

/// The part of a script, a prime or the sign of a factorial.
fn postfix(token: &Expr) -> Option<Part> {
    match token.kind() {
        Kind::Subscript(_) | Kind::Superscript(_) => Some(Part::Script),
        Kind::Symbol(symbol) => Part::of_postfix(symbol.character),
        _ => None,
    }
}

fn phrase(kind: Kind, first: Cow<Expr>, rest: &[Expr]) -> Expr {
    Expr::new(
        kind,
        List::from_iter(std::iter::once(first.into_owned()).chain(rest.iter().cloned())),
    )
}

fn attach_scripts(base: Item, scripts: &[Expr]) -> Expr {
    let is_superscript = |token: &Expr| matches!(token.kind(), Kind::Superscript(_));
    match scripts {
        [rest @ .., last]
            if base.part == Part::Operand
                && is_superscript(last)
                && !rest.iter().any(is_superscript) =>
        {
            let base = if rest.is_empty() {
                base.expr.into_owned()
            } else {
                phrase(Kind::Scripted, base.expr, rest)
            };
            Expr::new(Kind::Power, [base, last.clone()])
        }
        _ => phrase(Kind::Scripted, base.expr, scripts),
    }
}

fn is_integral_sign(expr: &Expr) -> bool {
    matches!(nucleus(expr).kind(), Kind::Symbol(symbol) if symbol.is_integral())
}

/// The integral that `items` make, if they run from its sign to its differential.
fn read_integral(items: &[Item], following: &[Expr]) -> Option<Expr> {
    let [sign, inner @ .., d, variable] = items else { return None };
    let is_variable = is_name(&variable.expr) && *variable.expr.kind() != Kind::Power
        || matches!(variable.expr.kind(), Kind::Parameter(_));
    if !is_differential(&d.expr) || !is_variable {
        return None;
    }
    let is_body = |item: &Item| !item.part.is_gap();
    let mut children = vec![Expr::clone(&sign.expr)];
    let spaces =
        |items: &[Item]| items.iter().map(|item| Expr::clone(&item.expr)).collect::<Vec<_>>();
    match inner.iter().position(is_body).zip(inner.iter().rposition(is_body)) {
        Some((first, last)) => {
            children.extend(spaces(&inner[..first]));
            children.push(read_row(&inner[first..=last]));
            children.extend(spaces(&inner[last + 1..]));
        }
        // Physicists write the differential first, and then the integrand is still to come.
        None if following
            .iter()
            .map(Part::of)
            .find(|part| !part.is_gap())
            .is_some_and(Part::starts_factor) =>
        {
            return None;
        }
        None => children.extend(spaces(inner)),
    }
    children.extend([d, variable].map(|item| Expr::clone(&item.expr)));
    Some(Expr::new(Kind::Integral, children))
}
