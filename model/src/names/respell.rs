//! Giving a typed word its letters back: typing `distance` makes a `tan`, and `interest` a `∫`.

use super::Names;
use crate::{Expr, Kind, flatten, greek_name, group};

impl Names {
    /// `formula` with plain letters for each word that it defines or that the table knows, where
    /// typing has made a part of that word a function, an operator or a Greek letter.
    pub fn respelled(&self, formula: &Expr) -> Expr {
        let own = defined_words(&flatten(formula));
        respelled(formula, &|word| own.iter().any(|own| own == word) || self.has_word(word))
    }
}

fn is_latin(token: &Expr) -> bool {
    token.character().is_some_and(|letter| letter.is_ascii_alphabetic())
}

/// The keys that make `token`, if they are letters.
fn keys(token: &Expr) -> Option<String> {
    Some(match (token.kind(), token.character()) {
        (Kind::Function { name, .. }, _) => name.to_string(),
        (_, Some('∫')) => "int".into(),
        (_, Some('∑')) => "sum".into(),
        (_, Some('∏')) => "prod".into(),
        (_, Some('∞')) => "inf".into(),
        (_, Some(letter)) if is_latin(token) => letter.into(),
        (_, letter) => greek_name(letter?)?.into(),
    })
}

/// The word that `run` was typed as, unless it has no need of respelling or is a name such as `δt`.
fn typed_as(run: &[Expr]) -> Option<String> {
    let has_greek = run.iter().any(|token| token.character().and_then(greek_name).is_some());
    let letters = run.iter().filter(|token| is_latin(token)).count();
    (letters < run.len() && (letters > 1 || !has_greek)).then(|| run.iter().map(keys).collect())?
}

fn defined_words(tokens: &[Expr]) -> Vec<String> {
    let word = |sign: usize| {
        let is_after_name = |it: &Expr| matches!(it.kind(), Kind::Brackets(_) | Kind::Subscript(_));
        let end = tokens[..sign].iter().rposition(|token| !is_after_name(token))? + 1;
        let start = tokens[..end].iter().rposition(|it| keys(it).is_none()).map_or(0, |at| at + 1);
        // `cost := 5` names a cost, but `sinh x := …` and `exp(x) := …` say what functions do.
        let (first, rest) = tokens[start..end].split_first()?;
        let is_in_body = |it: &Expr| tokens[sign..].iter().any(|body| body.any(|part| part == it));
        let is_call = !is_latin(first)
            && rest.iter().all(is_in_body)
            && (!rest.is_empty() || end < sign || first.character() == Some('∞'));
        typed_as(&tokens[start..end]).filter(|_| !is_call)
    };
    (0..tokens.len()).filter(|&at| tokens[at].character() == Some('≔')).filter_map(word).collect()
}

/// A slash after `interest` takes only `erest` for its numerator. This puts the `∫` there too.
fn with_operators_lifted(tokens: &[Expr], is_word: &dyn Fn(&str) -> bool) -> Vec<Expr> {
    let mut row: Vec<Expr> = Vec::with_capacity(tokens.len());
    for token in tokens {
        let lifted = |operator: &Expr| {
            let above = [vec![operator.clone()], flatten(token.children().get(0)?)].concat();
            let run = above.iter().take_while(|it| keys(it).is_some()).count();
            let word =
                typed_as(&above[..run]).filter(|_| matches!(token.kind(), Kind::Fraction(_)));
            (run > 1 && is_word(&word?)).then(|| token.with_child(0, group(&above)))
        };
        let operator = row.last().filter(|last| matches!(last.character(), Some('∫' | '∑' | '∏')));
        match operator.and_then(lifted) {
            Some(fraction) => _ = row.splice(row.len() - 1.., [fraction]),
            None => row.push(token.clone()),
        }
    }
    row
}

fn respelled(slot: &Expr, is_word: &dyn Fn(&str) -> bool) -> Expr {
    let original = flatten(slot);
    let tokens = with_operators_lifted(&original, is_word);
    let (mut row, mut end) = (Vec::with_capacity(tokens.len()), 0);
    for run in tokens.chunk_by(|a, b| keys(a).is_some() && keys(b).is_some()) {
        end += run.len();
        // A `max` or `∑` with limits or an argument is the operator, whatever else has that name.
        let is_operator = run.len() == 1
            && tokens
                .get(end)
                .is_some_and(|next| next.character().is_none_or(char::is_alphanumeric));
        match typed_as(run).filter(|word| !is_operator && is_word(word)) {
            Some(word) => row.extend(word.chars().map(Expr::symbol)),
            None => row.extend(run.iter().map(|token| {
                let inner = |token: Expr, slot| {
                    token.with_child(slot, respelled(token.child(slot), is_word))
                };
                token.slots().fold(token.clone(), inner)
            })),
        }
    }
    if row == original { slot.clone() } else { group(&row) }
}
