//! The second pass of grouping: operators, by recursive descent from the loosest to the tightest.
//!
//! An operator is taken only when an operand follows it, so the descent never fails or backtracks.

use super::items::Item;
use super::part::{Part, is_differential, nucleus};
use crate::{Expr, Kind, List};

/// Prefixes nested deeper than this take no operand, which bounds the depth of a slot.
const MAX_PREFIXES: usize = 12;

const CHAINS: [(Part, Kind); 5] = [
    (Part::Comma, Kind::List),
    (Part::Connective, Kind::Logic),
    (Part::Relation, Kind::Relation),
    (Part::Sign, Kind::Sum),
    (Part::Binary, Kind::Operation),
];

/// The level of sums among the [`CHAINS`].
const SUM: usize = 3;

pub(super) fn read_row(items: &[Item]) -> Expr {
    if let [only] = items {
        return Expr::clone(&only.expr);
    }
    let mut reader = Reader { items, prefixes: 0, read: Vec::with_capacity(items.len()) };
    while let Some(item) = reader.items.first() {
        if !item.part.is_gap() && reader.operand_starts_at(0) {
            reader.chain(0);
        } else {
            reader.take(1);
        }
    }
    reader.close(0, &Kind::Row);
    reader.read.pop().unwrap_or_else(Expr::hole)
}

/// Each of its methods that reads a phrase leaves that at the end of `read`.
struct Reader<'a> {
    items: &'a [Item<'a>],
    prefixes: usize,
    /// The children so far of every phrase that has been begun, from the outermost.
    read: Vec<Expr>,
}

impl Reader<'_> {
    fn take(&mut self, count: usize) {
        self.read.extend(self.items[..count].iter().map(|item| Expr::clone(&item.expr)));
        self.items = &self.items[count..];
    }

    /// Makes a phrase of what has been read from `start` on, unless that is one thing.
    fn close(&mut self, start: usize, kind: &Kind) {
        if self.read.len() != start + 1 {
            let children = List::from_iter(self.read.drain(start..));
            self.read.push(Expr::new(kind.clone(), children));
        }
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
    fn take_operator(&mut self, wanted: Part) -> bool {
        let at = self.skip_gaps(0);
        if self.part_at(at) != wanted {
            return false;
        }
        let operand = self.skip_gaps(at + 1);
        let found = self.operand_starts_at(operand);
        if found {
            self.take(operand);
        }
        found
    }

    /// Reads the chain at this level, whose first operand may be a chain of any tighter level.
    fn chain(&mut self, loosest: usize) {
        let start = self.read.len();
        let is_signed = loosest <= SUM && self.part_at(0) == Part::Sign;
        if is_signed {
            self.take(self.skip_gaps(1));
            self.chain(SUM + 1);
            self.continue_chain(start, SUM);
        } else {
            self.product();
        }
        let mut tighter = if is_signed { SUM } else { CHAINS.len() };
        loop {
            let ahead = self.part_at(self.skip_gaps(0));
            let Some(level) = (loosest..tighter).find(|&it| CHAINS[it].0 == ahead) else { return };
            self.continue_chain(start, level);
            tighter = level;
        }
    }

    fn continue_chain(&mut self, start: usize, level: usize) {
        let (operator, kind) = &CHAINS[level];
        while self.take_operator(*operator) {
            self.chain(level + 1);
        }
        self.close(start, kind);
    }

    fn product(&mut self) {
        let start = self.read.len();
        self.factor();
        loop {
            if let Some(gaps) = self.next_factor() {
                self.take(gaps);
                self.factor();
            } else if self.take_operator(Part::Divide) {
                // As in `x/2π`, factors written together after a slash are all below it.
                self.juxtaposed(|_, _| true);
            } else if self.take_operator(Part::Times) {
                self.factor();
            } else {
                return self.close(start, &Kind::Product);
            }
        }
    }

    /// How many gaps stand before the next factor, if it is written against the last.
    fn next_factor(&self) -> Option<usize> {
        let gaps = self.items.iter().take_while(|item| item.part == Part::Gap).count();
        let next = self.items.get(gaps).filter(|item| item.part.starts_factor())?;
        // `1.2.3` and `10\,00` are no products.
        let is_numeral = |expr: &Expr| *expr.kind() == Kind::Numeral || expr.is_digit();
        (!(is_numeral(nucleus(&next.expr)) && self.read.last().is_some_and(is_numeral)))
            .then_some(gaps)
    }

    /// Factors with nothing between them, for as long as `continues` accepts the next.
    fn juxtaposed(&mut self, continues: fn(&Expr, &Item) -> bool) {
        let start = self.read.len();
        self.factor();
        while self.next_factor() == Some(0)
            && continues(&self.read[self.read.len() - 1], &self.items[0])
        {
            self.factor();
        }
        self.close(start, &Kind::Product);
    }

    fn factor(&mut self) {
        let items = self.items;
        let head = &items[0];
        if head.part == Part::Operand {
            return self.take(1);
        }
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
        if !has_operand {
            return self.take(1);
        }
        let start = self.read.len();
        self.take(next);
        self.prefixes += 1;
        match head.part {
            Part::Sign => self.juxtaposed(|_, _| true),
            Part::Function => self.juxtaposed(continues_argument),
            _ => self.product(),
        }
        self.prefixes -= 1;
        let kind = match head.part {
            Part::Sign => Kind::Sum,
            Part::Function => Kind::Application,
            _ => prefix_kind(&head.expr),
        };
        self.close(start, &kind);
    }
}

/// `sin 2x` is one sine, but `sin x cos x`, `sin x (x+1)` and `sin x dx` are products.
fn continues_argument(last: &Expr, next: &Item) -> bool {
    let starts_call = next.expr.token(0).is_some_and(|token| Part::of(token) != Part::Operand);
    let is_bracket = |expr: &Expr| matches!(nucleus(expr).kind(), Kind::Brackets(_));
    let after_number = *last.kind() == Kind::Numeral || last.is_digit();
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
