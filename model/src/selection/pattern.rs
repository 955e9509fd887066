//! Finding the parts of a formula that have the shape of a template.

use std::ops::Range;

use super::find::{heads_alike, significant};
use super::snap::snap_range;
use crate::grammar::part::Part;
use crate::{Expr, Kind, SlotPath, Span, Step, group};

/// How many tokens are tried in one formula. What has been found by then is the answer.
const MAX_STEPS: usize = 500_000;

/// A part of a formula that fits a template.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// Where it is.
    pub span: Span,
    /// What each parameter stands for there, as [`Expr::instantiate`] takes them.
    pub arguments: Vec<Expr>,
}

impl Expr {
    /// The parts that are [alike](Expr::is_alike) to `template` with some subexpression for each
    /// of its [parameters](Kind::Parameter), the same one each time. They are in reading order, and
    /// none is inside another. Unseen braces, colour and macros around a token are seen through.
    pub fn fits(&self, template: &Expr) -> Vec<Fit> {
        let template = Row::of(template);
        let mut search = Search { found: Vec::new(), arguments: Vec::new(), steps: 0 };
        if !template.tokens.is_empty() {
            search.slot(self, &template, &mut SlotPath::new());
        }
        search.found
    }

    /// This formula with `template` instantiated in the place of each of `fits`.
    pub fn replace_fits(&self, fits: &[Fit], template: &Expr) -> Expr {
        let new: Vec<_> = fits.iter().map(|fit| template.instantiate(&fit.arguments)).collect();
        self.replace_spans(fits.iter().map(|fit| fit.span.clone()).zip(&new).collect())
    }
}

/// The tokens of a slot that show, each with its index and without its dress.
struct Row<'a> {
    slot: &'a Expr,
    tokens: Vec<(usize, Expr)>,
}

fn undressed(token: &Expr) -> Expr {
    let inner = match token.kind() {
        kind if kind.is_transparent() => token.child(0).clone(),
        Kind::Macro(_) if !token.children().is_empty() => token.expand_macros(),
        _ => return token.clone(),
    };
    match significant(&inner).collect::<Vec<_>>()[..] {
        [(_, only)] => undressed(only),
        _ => token.clone(),
    }
}

impl Row<'_> {
    fn of(slot: &Expr) -> Row<'_> {
        Row { slot, tokens: significant(slot).map(|(at, token)| (at, undressed(token))).collect() }
    }

    fn part(&self, at: usize) -> Option<Part> {
        self.tokens.get(at).map(|token| Part::of(&token.1))
    }

    /// The slot's own indices for a run of these tokens.
    fn range(&self, run: &Range<usize>) -> Range<usize> {
        self.tokens[run.start].0..self.tokens[run.end - 1].0 + 1
    }

    /// Whether the run is a subexpression. A base with only its first scripts is one, as the `xᵢ`
    /// of `xᵢ²`.
    fn is_whole(&self, run: &Range<usize>) -> bool {
        let range = self.range(run);
        run.len() == self.tokens.len()
            || snap_range(self.slot, &range) == range
            || self.part(run.end) == Some(Part::Script)
                && snap_range(self.slot, &self.range(&(run.end..run.end + 1))).start == range.start
    }

    /// Whether a parameter can stand for the run. The `+y` of `x+y` is a term, but no operand.
    fn is_operand(&self, run: &Range<usize>) -> bool {
        let follows_operand = run.start.checked_sub(1).and_then(|before| self.part(before));
        let follows_operand =
            matches!(follows_operand, Some(Part::Operand | Part::Script | Part::Bang));
        let starts = match self.part(run.start) {
            Some(Part::Sign) => !follows_operand && run.len() > 1,
            part => part.is_some_and(Part::starts_factor),
        };
        run.len() == self.tokens.len() || starts && self.is_whole(run)
    }
}

struct Search {
    found: Vec<Fit>,
    arguments: Vec<(u8, Expr)>,
    steps: usize,
}

/// What must still fit. It is given the index of the first token that is left.
type Rest<'a> = &'a mut dyn FnMut(&mut Search, usize) -> bool;

impl Search {
    fn slot(&mut self, slot: &Expr, template: &Row, path: &mut SlotPath) {
        let (row, mut start) = (Row::of(slot), 0);
        while start < row.tokens.len() && self.steps < MAX_STEPS {
            let mut next = None;
            self.run(&template.tokens, &row, start, &mut |search, end| {
                let is_operator =
                    end == start + 1 && !Part::of(&row.tokens[start].1).starts_factor();
                if is_operator || row.is_whole(&(start..end)) {
                    search.keep(Span { slot: path.clone(), range: row.range(&(start..end)) });
                    next = Some(end);
                }
                next.is_some()
            });
            let index = row.tokens[start].0;
            if let Some(token) = slot.token(index).filter(|_| next.is_none()) {
                for child in token.slots() {
                    path.push(Step { token: index, child });
                    self.slot(token.child(child), template, path);
                    path.pop();
                }
            }
            start = next.unwrap_or(start + 1);
        }
    }

    fn keep(&mut self, span: Span) {
        let count = self.arguments.iter().map(|known| usize::from(known.0) + 1).max();
        let mut arguments = vec![Expr::hole(); count.unwrap_or(0)];
        self.arguments.iter().for_each(|(index, it)| arguments[usize::from(*index)] = it.clone());
        self.found.push(Fit { span, arguments });
    }

    /// Whether `wanted` fits from the token at `at` on, in some way after which the rest fits too.
    fn run(&mut self, wanted: &[(usize, Expr)], row: &Row, at: usize, rest: Rest) -> bool {
        let Some(((_, first), wanted)) = wanted.split_first() else { return rest(self, at) };
        self.steps += 1;
        let Some((_, token)) = row.tokens.get(at).filter(|_| self.steps < MAX_STEPS) else {
            return false;
        };
        let Kind::Parameter(index) = *first.kind() else {
            return heads_alike(token, first)
                && self.slots(first, token, first.slots(), &mut |search, _| {
                    search.run(wanted, row, at + 1, rest)
                });
        };
        // The longest run first, so that `?a+?b` takes all of a sum.
        (at + 1..=row.tokens.len()).rev().any(|end| {
            self.steps += 1;
            let may_go_on = wanted.first().is_none_or(|(_, next)| {
                let is_free = matches!(next.kind(), Kind::Parameter(_));
                row.tokens.get(end).is_some_and(|token| is_free || heads_alike(&token.1, next))
            });
            if self.steps >= MAX_STEPS || !may_go_on || !row.is_operand(&(at..end)) {
                return false;
            }
            let tokens = row.range(&(at..end)).filter_map(|index| row.slot.token(index).cloned());
            let value = unbracketed(group(&tokens.collect::<Vec<_>>()));
            if let Some((_, earlier)) = self.arguments.iter().find(|known| known.0 == index) {
                return earlier.bare().is_alike(&value.bare()) && self.run(wanted, row, end, rest);
            }
            self.arguments.push((index, value));
            let fits = self.run(wanted, row, end, rest);
            self.arguments.pop();
            fits
        })
    }

    /// Whether each of these slots of `wanted` fits all of that of `token`, and then the rest.
    fn slots(&mut self, wanted: &Expr, token: &Expr, mut slots: Range<usize>, rest: Rest) -> bool {
        let Some(slot) = slots.next() else { return rest(self, 0) };
        let (inside, row) = (Row::of(wanted.child(slot)), Row::of(token.child(slot)));
        self.run(&inside.tokens, &row, 0, &mut |search, end| {
            end == row.tokens.len() && search.slots(wanted, token, slots.clone(), rest)
        })
    }
}

/// `expr` without round brackets that only group, since a replacement adds those that it needs.
fn unbracketed(expr: Expr) -> Expr {
    match expr.kind() {
        Kind::Brackets(pair)
            if pair.characters() == Some(('(', ')'))
                && !matches!(expr.child(0).kind(), Kind::List | Kind::Table(_) | Kind::Hole) =>
        {
            expr.child(0).clone()
        }
        _ => expr,
    }
}
