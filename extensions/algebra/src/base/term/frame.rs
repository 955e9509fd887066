//! Formulas with rows, labels or words, in which only the sides of the statements are mathematics.

use std::ops::Range;

use radicand_model::{Class, Expr, Kind, Meaning, SlotPath, Span, Step, TableForm, group};

/// The rows, signs, labels and words of a formula, and where its sides stand among them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Frame {
    formula: Expr,
    sides: Vec<Span>,
}

impl Frame {
    /// The frame of `formula`, unless it is one plain statement or has no side that stands whole.
    pub(crate) fn of(formula: &Expr) -> Option<Frame> {
        let has_frame = *formula.kind() == Kind::Row || formula.tokens().any(is_block);
        let mut sides = Vec::new();
        if has_frame {
            find_in_slot(formula, &Vec::new(), &mut sides);
        }
        (!sides.is_empty()).then(|| Frame { formula: formula.clone(), sides })
    }

    pub(crate) fn sides(&self) -> impl Iterator<Item = Expr> {
        self.sides.iter().filter_map(|span| self.formula.at(span))
    }

    /// The formula with each side that is given in the place of the old one.
    pub(super) fn filled(&self, new: Vec<Option<Expr>>) -> Expr {
        let changed = self.sides.iter().zip(new).rev().filter_map(|(span, new)| Some((span, new?)));
        changed.fold(self.formula.clone(), |formula, (span, new)| {
            formula.splice(span, &[new]).unwrap_or(formula)
        })
    }
}

/// An environment whose rows are lines of formulas.
fn is_block(token: &Expr) -> bool {
    use TableForm::*;
    matches!(token.kind(), Kind::Table(table) if table.open.is_none()
        && matches!(table.form, Aligned | AlignedAt | EquationArray | Gathered | Multiline | Equation))
}

/// A token with its place in the formula. One that only parts two rows has none.
struct Placed {
    token: Expr,
    place: Option<(SlotPath, usize)>,
}

fn find_in_slot(slot: &Expr, path: &SlotPath, sides: &mut Vec<Span>) {
    let mut line = Vec::new();
    lay_end_to_end(slot, path, &mut line);
    let mut ranges = Vec::new();
    let tokens: Vec<_> = line.iter().map(|placed| placed.token.clone()).collect();
    // A bracket that closes in another row may hold any of the signs between.
    if !tokens.iter().any(is_lone_bracket) {
        find_in_phrase(&group(&tokens), 0, &mut ranges);
    }
    sides.extend(ranges.into_iter().filter_map(|range| {
        let (slot, start) = line[range.start].place.clone()?;
        let (last_slot, last) = line[range.end - 1].place.as_ref()?;
        let is_whole = slot == *last_slot && last + 1 - start == range.len();
        is_whole.then(|| Span { slot, range: start..last + 1 })
    }));
}

/// The tokens of `slot` as one line, with a wide space where a block starts a new statement.
fn lay_end_to_end(slot: &Expr, path: &SlotPath, line: &mut Vec<Placed>) {
    for (index, token) in slot.tokens().enumerate() {
        let (Kind::Table(table), true) = (token.kind(), is_block(token)) else {
            line.push(Placed { token: token.clone(), place: Some((path.clone(), index)) });
            continue;
        };
        let columns = table.columns.len().max(1);
        let together = if table.form == TableForm::EquationArray { 3 } else { 2 };
        let cells = token.children().to_vec();
        for (child, cell) in cells.iter().enumerate() {
            let column = child % columns;
            let statement = &cells[child..child + together.min(columns - column)];
            if column.is_multiple_of(together) && starts_statement(statement, line) {
                let space = radicand_model::Length::new(2.0, radicand_model::Unit::Em);
                line.push(Placed { token: Expr::leaf(Kind::Space(space)), place: None });
            }
            let step = Step { token: index, child };
            lay_end_to_end(cell, &[&path[..], &[step]].concat(), line);
        }
    }
}

fn class(token: &Expr) -> Option<Class> {
    match token.kind() {
        Kind::Symbol(symbol) => Some(symbol.class),
        _ => None,
    }
}

/// Whether `cells` state something of their own, and do not go on with the side that ends `line`.
fn starts_statement(cells: &[Expr], line: &[Placed]) -> bool {
    let is_binary = |token: &Expr| class(token) == Some(Class::Binary);
    let is_seen = |token: &&Expr| !token.is_alike(&Expr::hole());
    let mut tokens = cells.iter().flat_map(Expr::tokens).filter(is_seen);
    let ends_open = line.iter().map(|placed| &placed.token).rfind(is_seen).is_some_and(is_binary);
    !ends_open
        && !tokens.clone().next().is_some_and(is_binary)
        && tokens.any(|token| class(token) == Some(Class::Relation))
}

fn is_lone_bracket(token: &Expr) -> bool {
    match token.kind() {
        Kind::Delimiter(_) => true,
        Kind::Brackets(pair) => {
            pair.characters().is_none()
                && !token.child(0).tokens().any(|inner| matches!(inner.kind(), Kind::Table(_)))
        }
        _ => matches!(class(token), Some(Class::Open | Class::Close)),
    }
}

/// Whether `part` of a row leaves the formulas beside it as they would be alone.
fn stands_apart(part: &Expr) -> bool {
    part.kind().is_phrase()
        || !matches!(part.meaning(), Meaning::Opaque(_))
        || part.is_alike(&Expr::hole())
        || matches!(class(part), Some(Class::Relation | Class::Punctuation))
        || matches!(part.character(), Some('.' | '∀' | '∃'))
        || match part.kind() {
            Kind::Tag { .. } | Kind::LineBreak | Kind::Arrow(_) | Kind::Stack { .. } => true,
            // Without a space in it, a word may be a name or a unit.
            Kind::Text(_) => {
                part.child(0).any(|letter| matches!(letter.kind(), Kind::Character(' ')))
            }
            _ => false,
        }
}

fn find_in_phrase(phrase: &Expr, mut start: usize, sides: &mut Vec<Range<usize>>) {
    match phrase.kind() {
        Kind::Row if !phrase.children().iter().all(stands_apart) => {}
        Kind::Row | Kind::List | Kind::Logic | Kind::Relation => {
            for part in phrase.children().iter() {
                find_in_phrase(part, start, sides);
                start += part.width();
            }
        }
        _ if phrase.is_hole() || matches!(phrase.meaning(), Meaning::Opaque(_)) => {}
        _ => sides.push(start..start + phrase.width()),
    }
}
