use super::group;
use super::part::Part;
use crate::{Brackets, Class, Delimiter, DelimiterSize, Expr, Kind, MAX_NESTING, TooDeep};

/// Turns each matching pair of loose delimiters in a row into one brackets token.
///
/// Readers call this before [`group`]. Any closer closes any opener of its size, as in `[0,1)`. A
/// bar closes an open bar after an operand. Delimiters without a partner stay as they are.
pub fn pair_brackets(tokens: Vec<Expr>) -> Result<Vec<Expr>, TooDeep> {
    if tokens.iter().filter(|token| side_of(token).is_some()).nth(1).is_none() {
        return Ok(tokens);
    }
    let mut row: Vec<Expr> = Vec::with_capacity(tokens.len());
    let mut open: Vec<(usize, Delimiter)> = Vec::new();
    for token in tokens {
        let Some((side, delimiter)) =
            side_of(&token).and_then(|side| Some((side, as_delimiter(&token)?)))
        else {
            row.push(token);
            continue;
        };
        let partner = match side {
            Class::Open => None,
            Class::Close if !is_bar(&delimiter) => {
                open.iter().rposition(|(_, opener)| !is_bar(opener))
            }
            _ => open.len().checked_sub(1).filter(|&top| {
                open[top].1.character == delimiter.character
                    && ends_operand(&row[open[top].0 + 1..])
            }),
        };
        match partner.filter(|&partner| open[partner].1.size == delimiter.size) {
            Some(partner) => {
                let (start, opener) = open.swap_remove(partner);
                open.truncate(partner);
                let content = group(&row[start + 1..]);
                row.truncate(start);
                let pair = Brackets {
                    open: facing(opener, Class::Open),
                    close: facing(delimiter, Class::Close),
                };
                row.push(Expr::new(Kind::Brackets(Box::new(pair)), [content]).within_limits()?);
            }
            None => {
                if side != Class::Close {
                    if open.len() >= MAX_NESTING {
                        return Err(TooDeep);
                    }
                    open.push((row.len(), delimiter));
                }
                row.push(token);
            }
        }
    }
    Ok(row)
}

/// The side that a loose delimiter can stand on: ordinary means either.
fn side_of(token: &Expr) -> Option<Class> {
    let (character, class) = match token.kind() {
        Kind::Symbol(symbol) if !symbol.negated => (symbol.character, symbol.class),
        Kind::Delimiter(it) if matches!(it.size, DelimiterSize::Big(_)) => {
            (it.character?, it.class)
        }
        _ => return None,
    };
    match (character, class) {
        ('!' | '?', _) => None,
        (_, Class::Open | Class::Close) => Some(class),
        ('|' | '‖', Class::Ordinary) => Some(Class::Ordinary),
        ('a'..='z' | 'A'..='Z' | '0'..='9' | 'Α'..='ω', _) => None,
        (_, Class::Ordinary) => {
            Some(Class::of(character)).filter(|side| matches!(side, Class::Open | Class::Close))
        }
        _ => None,
    }
}

fn as_delimiter(token: &Expr) -> Option<Delimiter> {
    match token.kind() {
        Kind::Symbol(symbol) => Some(Delimiter {
            character: Some(symbol.character),
            size: DelimiterSize::Natural,
            class: symbol.class,
            spelling: token.spelling().map(Into::into),
        }),
        Kind::Delimiter(delimiter) => Some(delimiter.clone()),
        _ => None,
    }
}

/// A sized delimiter keeps its class, which tells `\big(` from `\bigl(`.
fn facing(delimiter: Delimiter, class: Class) -> Delimiter {
    if delimiter.size == DelimiterSize::Natural {
        Delimiter { class, ..delimiter }
    } else {
        delimiter
    }
}

fn is_bar(delimiter: &Delimiter) -> bool {
    matches!(delimiter.character, Some('|' | '‖'))
}

/// Whether the tokens since an open bar could be all that it encloses.
fn ends_operand(content: &[Expr]) -> bool {
    let mut parts = content.iter().map(Part::of).filter(|part| !part.is_gap());
    match parts.next_back() {
        Some(Part::Operand | Part::Script | Part::Bang) => {
            !parts.any(|part| part == Part::Relation)
        }
        // The dot of `|\cdot|` stands for any operand.
        Some(Part::Times) => parts.next().is_none(),
        _ => false,
    }
}
