//! When two pieces of notation are one name, and how names are related.

use crate::grammar::part::{is_delta, is_name, nucleus, plain_text};
use crate::{Alphabet, Expr, Kind, Meaning, flatten, group};

impl Expr {
    /// This name without the spelling, macros and idle braces that do not tell it from another.
    pub fn as_name(&self) -> Expr {
        fn plain(expr: &Expr) -> Expr {
            let children = || expr.children().iter().map(plain).collect::<Vec<_>>();
            match expr.kind() {
                Kind::Group if expr.child(0).width() == 1 => plain(expr.child(0)),
                Kind::Scripted => group(&children()),
                kind => Expr::new(kind.clone(), children()),
            }
        }
        match self.character() {
            Some(character) if self.spelling().is_none() => Expr::symbol(character),
            _ => plain(&self.expand_macros()),
        }
    }

    /// The letters, if this is a name of several italic letters and nothing more.
    pub fn word(&self) -> Option<String> {
        word_of(self).filter(|_| self.width() == 1)
    }

    /// This as a name, if it is one. Several letters in a row make a word.
    pub fn to_name(&self) -> Option<Expr> {
        let name = with_leading_word(&flatten(&self.bare()));
        let is_name = matches!(name.literal_meaning(), Meaning::Variable(_));
        (is_name || super::custom::is_constant(&name)).then(|| name.as_name())
    }
}

/// The one token for a name of several letters.
pub(super) fn word(letters: &str) -> Expr {
    let letters: Vec<_> = letters.chars().map(Expr::symbol).collect();
    Expr::new(Kind::Font(Alphabet::Italic), [group(&letters)])
}

pub(super) fn word_of(name: &Expr) -> Option<String> {
    let head = nucleus(name);
    let is_word = *head.kind() == Kind::Font(Alphabet::Italic) && head.child(0).width() > 1;
    is_word.then(|| plain_text(head.child(0)))?
}

/// Whether `token` may be part of a word. Typing `cost` gives `cos` and `t`.
pub(super) fn spells(token: &Expr) -> bool {
    matches!(token.kind(), Kind::Function { .. })
        || token.character().is_some_and(char::is_alphabetic)
}

/// The letters of tokens that each [spell](spells).
pub(super) fn spelled(tokens: &[Expr]) -> String {
    let mut letters = String::new();
    for token in tokens {
        match token.kind() {
            Kind::Function { name, .. } => letters.push_str(name),
            _ => letters.extend(token.character()),
        }
    }
    letters
}

/// `tokens` with the letters that they start with as one word, if there are several.
pub(super) fn with_leading_word(tokens: &[Expr]) -> Expr {
    match tokens.iter().take_while(|token| spells(token)).count() {
        2 if is_delta(&tokens[0]) => group(tokens),
        length @ 2.. => group(&[&[word(&spelled(&tokens[..length]))], &tokens[length..]].concat()),
        _ => group(tokens),
    }
}

/// The letter under a name's scripts, accents and font.
pub(super) fn letter(name: &Expr) -> Option<char> {
    let head = nucleus(name);
    match head.kind() {
        Kind::Font(_) | Kind::Accent { .. } | Kind::Line { .. } | Kind::Group => {
            letter(head.child(0))
        }
        Kind::Macro(_) if head.children().len() == 1 => letter(head.child(0)),
        _ => head.character().filter(|character| character.is_alphabetic()),
    }
}

pub(super) fn is_capital(name: &Expr) -> bool {
    letter(name).is_some_and(char::is_uppercase)
}

/// Every character in `expr`, whatever its place.
pub(super) fn characters(expr: &Expr) -> String {
    let mut found = String::new();
    expr.any(|part| {
        match part.kind() {
            Kind::Character(character) => found.push(*character),
            Kind::Function { name, .. } => found.push_str(name),
            _ => found.extend(part.character()),
        }
        false
    });
    found
}

/// The name that `name` is a variant of: `f` for `f′`, `A` for `A*`, and `β` for `β̂`.
pub(super) fn undecorated(name: &Expr) -> Option<Expr> {
    let mut tokens = flatten(name);
    let is_mark = |token: &Expr| {
        matches!(token.kind(), Kind::Superscript(_))
            || matches!(token.character(), Some('′' | '″' | '‴'))
    };
    match (tokens.iter().rposition(is_mark), tokens.first()?.kind()) {
        (Some(place), _) => _ = tokens.remove(place),
        // A bar more often makes a mean, which is a number.
        (None, Kind::Accent { mark, .. }) if !matches!(mark, '\u{304}' | '\u{305}') => {
            tokens[0] = tokens[0].child(0).clone();
        }
        _ => return None,
    }
    Some(group(&tokens)).filter(is_name)
}

/// A name that ends with a subscript, as what stands before that and the script.
pub(super) fn subscripted(name: &Expr) -> Option<(Expr, Expr)> {
    let tokens = flatten(name);
    let (last, base) = tokens.split_last()?;
    matches!(last.kind(), Kind::Subscript(_)).then(|| (group(base), last.child(0).clone()))
}

/// The name under which `x₁`, `x₂` and `xₙ` share what is known of any of them.
pub(super) fn family(name: &Expr) -> Option<Expr> {
    let (base, _) = subscripted(name)?;
    Some(group(&[base, Expr::subscript(Expr::hole())]))
}
