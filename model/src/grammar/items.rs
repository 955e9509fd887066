//! The first pass of grouping: numerals, scripts, calls and integrals, which bind tightest or are
//! closed at both ends.

use super::numeral::Numeral;
use super::part::{Part, is_applied, is_differential, is_name, nucleus};
use super::phrases::read_row;
use crate::{Expr, Kind};

/// Longer towers of postfixes or integrals stay in a row, which bounds the depth of a slot.
const MAX_TOWER: usize = 8;

pub(super) struct Item {
    pub(super) expr: Expr,
    pub(super) part: Part,
}

impl Item {
    fn new(expr: Expr) -> Item {
        Item { part: Part::of(&expr), expr }
    }
}

pub(super) fn read_items(mut tokens: &[Expr]) -> Vec<Item> {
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

fn read_item(tokens: &mut &[Expr]) -> Item {
    let mut item = match Numeral::starting(tokens).map_or(0, |numeral| numeral.len()) {
        0 | 1 => Item::new(take(tokens, 1)[0].clone()),
        length => Item::new(Expr::new(Kind::Numeral, take(tokens, length).to_vec())),
    };
    if matches!(item.part, Part::Script | Part::Bang)
        || item.part.is_gap() && *item.expr.kind() != Kind::Group
    {
        return item;
    }
    for _ in 0..MAX_TOWER {
        let leading = |part| tokens.iter().take_while(|token| is_postfix(token, part)).count();
        let (scripts, bangs) = (leading(Part::Script), leading(Part::Bang));
        let expr = if scripts > 0 {
            attach_scripts(item, take(tokens, scripts))
        } else if bangs > 0 && item.part == Part::Operand {
            phrase(Kind::Factorial, item.expr, take(tokens, bangs))
        } else if tokens.first().is_some_and(|next| is_applied(&item.expr, next)) {
            phrase(Kind::Application, item.expr, take(tokens, 1))
        } else {
            break;
        };
        item = Item::new(expr);
    }
    item
}

fn is_postfix(token: &Expr, part: Part) -> bool {
    matches!(token.kind(), Kind::Symbol(_) | Kind::Subscript(_) | Kind::Superscript(_))
        && Part::of(token) == part
}

fn phrase(kind: Kind, first: Expr, rest: &[Expr]) -> Expr {
    Expr::new(kind, std::iter::once(first).chain(rest.iter().cloned()).collect::<Vec<_>>())
}

fn attach_scripts(base: Item, scripts: &[Expr]) -> Expr {
    let is_superscript = |token: &Expr| matches!(token.kind(), Kind::Superscript(_));
    match scripts {
        [rest @ .., last]
            if base.part == Part::Operand
                && is_superscript(last)
                && !rest.iter().any(is_superscript) =>
        {
            let base =
                if rest.is_empty() { base.expr } else { phrase(Kind::Scripted, base.expr, rest) };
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
    let mut children = vec![sign.expr.clone()];
    let spaces = |items: &[Item]| items.iter().map(|item| item.expr.clone()).collect::<Vec<_>>();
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
    children.extend([d.expr.clone(), variable.expr.clone()]);
    Some(Expr::new(Kind::Integral, children))
}
