//! A formula as lines of tokens, whether it is one row or an aligned block.

use radicand_model::{Class, Expr, Kind, SlotPath, Span, Step, TableForm, group};

/// Larger formulas are data or demonstrations, not definitions or derivations.
const MAX_SIZE: u64 = 100_000;

/// A token with its place in the formula.
#[derive(Clone)]
pub(crate) struct Token {
    pub(crate) expr: Expr,
    slot: SlotPath,
    index: usize,
}

impl Token {
    /// The token's character, if it is a relation.
    pub(crate) fn relation(&self) -> Option<char> {
        match self.expr.bare().kind() {
            Kind::Symbol(symbol) if symbol.class == Class::Relation && !symbol.negated => {
                Some(symbol.character)
            }
            Kind::Symbol(symbol) if symbol.class == Class::Relation => Some(OTHER_RELATION),
            Kind::Arrow(_) | Kind::Class(Class::Relation) => Some(OTHER_RELATION),
            Kind::Stack { .. }
                if self.expr.bare().child(1).character().is_some_and(is_relation) =>
            {
                Some(OTHER_RELATION)
            }
            _ => None,
        }
    }

    fn is_silent(&self) -> bool {
        use Kind::*;
        matches!(
            self.expr.kind(),
            Space(_) | Comment(_) | Label(_) | NoNumber | Tag { .. } | Directive(_)
        ) || *self.expr.kind() == Group && self.expr.child(0).is_hole()
            || matches!(self.expr.character(), Some('.' | ',' | ';'))
    }
}

/// Stands for a relation that is annotated or has no character.
const OTHER_RELATION: char = '?';

fn is_relation(character: char) -> bool {
    Class::of(character) == Class::Relation
}

/// The lines of `formula`, each without the space and punctuation at its end.
pub(crate) fn lines(formula: &Expr) -> Vec<Vec<Token>> {
    let mut found = Vec::new();
    if formula.size() <= MAX_SIZE {
        split(tokens(formula, &[]), &mut found);
    }
    found
}

fn split(row: Vec<Token>, found: &mut Vec<Vec<Token>>) {
    use TableForm::*;
    let row = trimmed(&row);
    if let [only] = row
        && let Kind::Table(table) = only.expr.kind()
        && matches!(
            table.form,
            Aligned | AlignedAt | EquationArray | Gathered | Multiline | Equation
        )
    {
        let cell = |child| {
            tokens(
                only.expr.child(child),
                &[&only.slot[..], &[Step { token: only.index, child }]].concat(),
            )
        };
        // Columns after the first equation hold reasons or other equations.
        let (columns, used) =
            (table.columns.len(), if table.form == EquationArray { 3 } else { 2 });
        for first in (0..table.rows.len()).map(|row| row * columns) {
            split((first..first + columns.min(used)).flat_map(cell).collect(), found);
        }
    } else {
        let lines = row.split(|token| *token.expr.kind() == Kind::LineBreak).map(trimmed);
        found.extend(lines.filter(|line| !line.is_empty()).map(<[Token]>::to_vec));
    }
}

fn tokens(slot: &Expr, path: &[Step]) -> Vec<Token> {
    slot.tokens()
        .enumerate()
        .map(|(index, expr)| Token { expr: expr.clone(), slot: path.to_vec(), index })
        .collect()
}

pub(crate) fn trimmed(mut tokens: &[Token]) -> &[Token] {
    while let [rest @ .., last] = tokens
        && last.is_silent()
    {
        tokens = rest;
    }
    while let [first, rest @ ..] = tokens
        && matches!(first.expr.kind(), Kind::Space(_) | Kind::Label(_))
    {
        tokens = rest;
    }
    tokens
}

/// The tokens as one expression.
pub(crate) fn expr_of(tokens: &[Token]) -> Expr {
    group(&tokens.iter().map(|token| token.expr.clone()).collect::<Vec<_>>())
}

/// Where the tokens are, or as many of the last ones as share a cell.
pub(crate) fn span_of(tokens: &[Token]) -> Option<Span> {
    let last = tokens.last()?;
    let first = tokens.iter().find(|token| token.slot == last.slot)?;
    Some(Span { slot: last.slot.clone(), range: first.index..last.index + 1 })
}
