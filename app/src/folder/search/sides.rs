//! A formula as a reader takes it: in lines, and those in sides.

use radicand_model::{Class, Expr, Kind, SlotPath, Span, Step, TableForm, group};

/// A token with its place in the formula.
#[derive(Clone)]
struct Placed {
    token: Expr,
    span: Span,
}

/// A run of tokens, which may come from several cells, and the place of those in its first cell.
pub(super) struct Run {
    pub expr: Expr,
    pub span: Span,
}

impl Run {
    fn of(tokens: &[Placed]) -> Option<Run> {
        let mut span = tokens.first()?.span.clone();
        span.range.end = tokens.iter().rfind(|it| it.span.slot == span.slot)?.span.range.end;
        Some(Run {
            expr: group(&tokens.iter().map(|it| it.token.clone()).collect::<Vec<_>>()),
            span,
        })
    }
}

fn is_unseen(token: &Expr) -> bool {
    use Kind::*;
    matches!(token.kind(), Space(_) | Comment(_) | Label(_) | NoNumber | Directive(_))
        || *token.kind() == Group && token.child(0).is_hole()
}

/// Adds the tokens of `slot` to the last line. Each equation of an aligned block starts a line,
/// unless it goes on with a sum or a product.
fn gather(slot: &Expr, path: &SlotPath, lines: &mut Vec<Vec<Placed>>) {
    use TableForm::*;
    for (index, token) in slot.tokens().enumerate() {
        let per_equation = match token.kind() {
            Kind::Table(table) if table.open.is_none() => match table.form {
                EquationArray => Some((table.columns.len(), 3)),
                Aligned | AlignedAt | Gathered | Multiline | Equation => {
                    Some((table.columns.len(), 2))
                }
                _ => None,
            },
            Kind::Color(_) if slot.width() == 1 && is_statement(token.child(0)) => Some((1, 1)),
            Kind::Style(_) | Kind::Size(_) | Kind::Enclosure(_) if slot.width() == 1 => {
                Some((1, 1))
            }
            _ => None,
        };
        match (per_equation, lines.last_mut()) {
            (Some((columns, per_equation)), _) => {
                for child in token.slots() {
                    if (child % columns).is_multiple_of(per_equation) {
                        lines.push(Vec::new());
                    }
                    gather(
                        token.child(child),
                        &[&path[..], &[Step { token: index, child }]].concat(),
                        lines,
                    );
                }
            }
            _ if *token.kind() == Kind::LineBreak => lines.push(Vec::new()),
            (None, Some(line)) if !line.is_empty() || !is_unseen(token) => line.push(Placed {
                token: token.clone(),
                span: Span { slot: path.clone(), range: index..index + 1 },
            }),
            _ => {}
        }
    }
}

pub(super) fn class(token: &Expr) -> Option<Class> {
    match token.kind() {
        Kind::Symbol(symbol) => Some(symbol.class),
        Kind::Class(class) => Some(*class),
        Kind::Arrow(_) => Some(Class::Relation),
        Kind::Stack { .. } => class(token.child(1)),
        kind if kind.is_transparent() => class(token.child(0)),
        _ => None,
    }
}

fn placed_lines(formula: &Expr) -> Vec<Vec<Placed>> {
    let (mut rows, mut lines) = (vec![Vec::new()], Vec::<Vec<Placed>>::new());
    gather(formula, &SlotPath::new(), &mut rows);
    let is_binary =
        |it: Option<&Placed>| it.is_some_and(|it| class(&it.token) == Some(Class::Binary));
    for row in rows.into_iter().filter(|row| !row.is_empty()) {
        // A line such as `-x &= 1` is an equation of its own.
        let relates = row.iter().any(|it| class(&it.token) == Some(Class::Relation));
        match lines.last_mut() {
            Some(line) if is_binary(row.first()) && !relates || is_binary(line.last()) => {
                line.extend(row)
            }
            _ => lines.push(row),
        }
    }
    lines
}

/// The lines of a formula, each with the cells of an aligned block joined.
pub(super) fn lines(formula: &Expr) -> Vec<Run> {
    placed_lines(formula).iter().filter_map(|line| Run::of(line)).collect()
}

/// Whether the token parts two sides: a relation, punctuation, words, or a wide space.
fn parts_sides(token: &Expr) -> bool {
    match token.kind() {
        Kind::Space(length) => length.em() > 0.9,
        Kind::Tag { .. } => true,
        Kind::Text(_) => {
            token.child(0).any(|it| matches!(it.kind(), Kind::Character(' ') | Kind::Space(_)))
        }
        _ => matches!(class(token), Some(Class::Relation | Class::Punctuation)),
    }
}

/// Whether the formula has more than one side.
pub(super) fn is_statement(formula: &Expr) -> bool {
    formula.tokens().any(|token| class(token) == Some(Class::Relation))
}

/// The sides of every relation in a formula, or the whole of it if it has none.
pub(super) fn sides(formula: &Expr) -> Vec<Run> {
    let trimmed = |side: &[Placed]| {
        let is_seen = |it: &Placed| !is_unseen(&it.token) && it.token.character() != Some('.');
        let first = side.iter().position(|it| !is_unseen(&it.token))?;
        Run::of(side.get(first..=side.iter().rposition(is_seen)?)?)
    };
    let lines = placed_lines(formula);
    lines
        .iter()
        .flat_map(|line| line.split(|it| parts_sides(&it.token)))
        .filter_map(trimmed)
        .collect()
}
