//! The second pass of grouping: operators, by recursive descent from the loosest to the tightest.
//!
//! An operator is taken only when an operand follows it, so the descent never fails or backtracks.

use super::items::Item;
use super::numeral::is_digit;
use super::part::{Part, is_differential, nucleus};
use crate::{Expr, Kind};

/// Prefixes nested deeper than this take no operand, which bounds the depth of a slot.
const MAX_PREFIXES: usize = 12;

const CHAINS: [(Part, Kind); 5] = [
    (Part::Comma, Kind::List),
    (Part::Connective, Kind::Logic),
    (Part::Relation, Kind::Relation),
    (Part::Sign, Kind::Sum),
    (Part::Binary, Kind::Operation),
];

/// The children of a phrase in the making. Most turn out to be one, which needs no allocation.
type Children = smallvec::SmallVec<[Expr; 1]>;

pub(super) fn read_row(items: &[Item]) -> Expr {
    let mut reader = Reader { items, prefixes: 0 };
    let mut children = Children::new();
    while let Some(item) = reader.items.first() {
        if !item.part.is_gap() && reader.operand_starts_at(0) {
            children.push(reader.chain(0));
        } else {
            reader.take(1, &mut children);
        }
    }
    finish(Kind::Row, children)
}

fn finish(kind: Kind, mut children: Children) -> Expr {
    if children.len() == 1 { children.remove(0) } else { Expr::new(kind, children.into_vec()) }
}

struct Reader<'a> {
    items: &'a [Item],
    prefixes: usize,
}

impl Reader<'_> {
    fn take(&mut self, count: usize, into: &mut Children) {
        into.extend(self.items[..count].iter().map(|item| item.expr.clone()));
        self.items = &self.items[count..];
    }

    fn part_at(&self, index: usize) -> Part {
        self.items.get(index).map_or(Part::Stop, |item| item.part)
    }

    fn skip_gaps(&self, from: usize) -> usize {
        from + self.items.iter().skip(from).take_while(|item| item.part.is_gap()).count()
    }

    /// Whether a factor, perhaps after a sign or two, starts at `index`.
    fn operand_starts_at(&self, mut index: usize) -> bool {
        for _ in 0..2 {
            if self.part_at(index) == Part::Sign && self.prefixes < MAX_PREFIXES {
                index = self.skip_gaps(index + 1);
            }
        }
        self.part_at(index).starts_factor()
    }

    /// Takes the next operator with the space around it, if it is `wanted` and has an operand.
    fn take_operator(&mut self, wanted: Part, into: &mut Children) -> bool {
        let at = self.skip_gaps(0);
        if self.part_at(at) != wanted {
            return false;
        }
        let operand = self.skip_gaps(at + 1);
        let found = self.operand_starts_at(operand);
        if found {
            self.take(operand, into);
        }
        found
    }

    fn chain(&mut self, level: usize) -> Expr {
        let Some((operator, kind)) = CHAINS.get(level) else { return self.product() };
        let mut children = Children::new();
        if *operator == Part::Sign && self.part_at(0) == Part::Sign {
            self.take(self.skip_gaps(1), &mut children);
        }
        children.push(self.chain(level + 1));
        while self.take_operator(*operator, &mut children) {
            children.push(self.chain(level + 1));
        }
        finish(kind.clone(), children)
    }

    fn product(&mut self) -> Expr {
        let mut children = Children::new();
        children.push(self.factor());
        loop {
            if self.take_operator(Part::Divide, &mut children) {
                // As in `x/2π`, factors written together after a slash are all below it.
                children.push(self.juxtaposed(|_, _| true));
            } else if self.take_operator(Part::Times, &mut children) {
                children.push(self.factor());
            } else if let Some(gaps) = self.next_factor(&children) {
                self.take(gaps, &mut children);
                children.push(self.factor());
            } else {
                return finish(Kind::Product, children);
            }
        }
    }

    /// How many gaps stand before the next factor, if it is written against the `earlier` ones.
    fn next_factor(&self, earlier: &[Expr]) -> Option<usize> {
        let gaps = self.items.iter().take_while(|item| item.part == Part::Gap).count();
        let next = self.items.get(gaps).filter(|item| item.part.starts_factor())?;
        // `1.2.3` and `10\,00` are no products.
        let is_numeral = |expr: &Expr| *expr.kind() == Kind::Numeral || is_digit(expr);
        (!(is_numeral(nucleus(&next.expr)) && earlier.last().is_some_and(is_numeral)))
            .then_some(gaps)
    }

    /// Factors with nothing between them, for as long as `continues` accepts the next.
    fn juxtaposed(&mut self, continues: fn(&Expr, &Item) -> bool) -> Expr {
        let mut children = Children::new();
        children.push(self.factor());
        while self.next_factor(&children) == Some(0)
            && continues(&children[children.len() - 1], &self.items[0])
        {
            children.push(self.factor());
        }
        finish(Kind::Product, children)
    }

    fn factor(&mut self) -> Expr {
        let items = self.items;
        let head = &items[0];
        let next = self.skip_gaps(1);
        let has_operand = match head.part {
            Part::Sign => true,
            Part::Function => self.prefixes < MAX_PREFIXES && self.part_at(next).starts_factor(),
            // `d/dx + d/dy` is a sum of operators.
            Part::Prefix
                if self.part_at(next) == Part::Sign
                    && prefix_kind(&head.expr) == Kind::Derivative =>
            {
                false
            }
            Part::Prefix => self.prefixes < MAX_PREFIXES && self.operand_starts_at(next),
            _ => false,
        };
        let mut children = Children::new();
        self.take(if has_operand { next } else { 1 }, &mut children);
        if !has_operand {
            return children.remove(0);
        }
        self.prefixes += 1;
        let (kind, operand) = match head.part {
            Part::Sign => (Kind::Sum, self.juxtaposed(|_, _| true)),
            Part::Function => (Kind::Application, self.juxtaposed(continues_argument)),
            _ => (prefix_kind(&head.expr), self.product()),
        };
        self.prefixes -= 1;
        children.push(operand);
        finish(kind, children)
    }
}

/// `sin 2x` is one sine, but `sin x cos x`, `sin x (x+1)` and `sin x dx` are products.
fn continues_argument(last: &Expr, next: &Item) -> bool {
    let starts_call = next.expr.token(0).is_some_and(|token| Part::of(token) != Part::Operand);
    let is_bracket = |expr: &Expr| matches!(nucleus(expr).kind(), Kind::Brackets(_));
    let after_number = *last.kind() == Kind::Numeral || is_digit(last);
    !starts_call && !is_differential(&next.expr) && (after_number || !is_bracket(&next.expr))
}

fn prefix_kind(head: &Expr) -> Kind {
    match nucleus(head).kind() {
        Kind::Fraction(_) => Kind::Derivative,
        Kind::Function { name, .. } if name == "lim" => Kind::Limit,
        Kind::Function { .. } | Kind::OperatorName { .. } => Kind::Application,
        _ => Kind::BigOperator,
    }
}
