//! Where in its file one sign of a formula stands.

use radicand_icons::Scope;
use radicand_icons::note::{Note, Position};
use radicand_model::{Expr, Kind, Registry, Span, Step};

use super::markdown::Places;

/// Commands whose argument is a name, so that nothing in it is a sign.
const NAMING: [&str; 4] = ["\\label", "\\ref", "\\eqref", "\\href"];

/// Finds the lines and columns of signs, quickly if it is asked in reading order.
pub struct SignLocator<'a> {
    note: &'a Note,
    places: Places<'a>,
    scope: Scope,
}

impl<'a> SignLocator<'a> {
    /// For the signs in `note`.
    pub fn new(note: &'a Note, registry: &Registry) -> SignLocator<'a> {
        SignLocator { note, places: Places::new(note), scope: Scope::new(registry) }
    }

    /// The line and column, counted from 1, of the symbol that `sign` starts with in the formula at
    /// `at`. Where the source does not show which it is, they are those of the formula.
    pub fn locate(&mut self, at: Position, sign: &Span) -> Option<(usize, usize)> {
        let formula = self.note.formula(at)?;
        let offset = formula.source().and_then(|source| self.offset(formula.expr(), sign, source));
        self.places.find(at, offset.unwrap_or(0))
    }

    /// The source spells a symbol as often as the tree has it, and in the same order.
    fn offset(&self, formula: &Expr, sign: &Span, source: &str) -> Option<usize> {
        let mut path = sign.slot.clone();
        let mut index = sign.range.start;
        let mut token = formula.slot(&path)?.token(index)?;
        while let Kind::Stack { .. } = token.kind() {
            path.push(Step { token: index, child: 1 });
            (token, index) = (token.child(1).token(0)?, 0);
        }
        let spellings = match token.kind() {
            Kind::Macro(name) => vec![format!("\\{name}")],
            _ => {
                let written = self.scope.write("latex", token).ok()?.text;
                let command = lexemes(written.trim()).first().map(|(_, lexeme)| lexeme.to_string());
                command.into_iter().chain(token.character().map(String::from)).collect()
            }
        };
        let mut twins = Vec::new();
        gather(formula, token, &mut Vec::new(), &mut twins);
        let rank = twins.iter().position(|(slot, at)| *slot == path && *at == index)?;
        let mut spelt = lexemes(source);
        spelt.retain(|(_, lexeme)| spellings.iter().any(|spelling| spelling == lexeme));
        (spelt.len() == twins.len()).then(|| spelt[rank].0)
    }
}

/// The places of the tokens that are written as `sign` is.
fn gather(slot: &Expr, sign: &Expr, path: &mut Vec<Step>, found: &mut Vec<(Vec<Step>, usize)>) {
    for (index, token) in slot.tokens().enumerate() {
        let is_twin = match token.kind() {
            Kind::Character(character) => sign.character() == Some(*character),
            kind => kind == sign.kind() && token.spelling() == sign.spelling(),
        };
        found.extend(is_twin.then(|| (path.clone(), index)));
        for child in token.slots() {
            path.push(Step { token: index, child });
            gather(token.child(child), sign, path, found);
            path.pop();
        }
    }
}

/// The commands and characters of `source` with their offsets, less comments and labels.
fn lexemes(source: &str) -> Vec<(usize, &str)> {
    let (mut found, mut start) = (Vec::new(), 0);
    while let Some(first) = source[start..].chars().next() {
        let rest = &source[start..];
        let up_to = |end: char| rest.find(end).map_or(rest.len(), |at| at + 1);
        let length = match first {
            '%' => up_to('\n'),
            ':' if rest.starts_with(":=") => 2,
            '\\' => match rest[1..].bytes().take_while(u8::is_ascii_alphabetic).count() {
                0 => 1 + rest[1..].chars().next().map_or(0, char::len_utf8),
                letters if NAMING.contains(&&rest[..=letters]) => up_to('}'),
                3 if rest.starts_with("\\not=") => 5,
                letters => 1 + letters,
            },
            _ => first.len_utf8(),
        };
        found.push((start, &rest[..length]));
        start += length;
    }
    found
}
