//! Takes `\text{m/s}` and its like apart, so that each word is a token and each sign is mathematics.

use radicand_model::{
    Alphabet, DelimiterSize, Expr, Kind, Length, TextStyle, flatten, group, pair_brackets,
};

use super::{after_spaces, is_operand, upright};
use crate::table::PREFIXES;
use crate::unit::Compound;

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const LOWERED: &str = "0123456789-";
const SIGNS: &str = "/()[].+-−·⋅∙•×*=°";

/// Words that follow numbers in sentences, and count nothing.
const PROSE: &str = "and for when where while with then else otherwise such that mod times since iff \
    all any each are has not from almost const constant";

fn is_upright(token: &Expr) -> bool {
    matches!(
        token.kind(),
        Kind::Font(Alphabet::Upright) | Kind::Text(TextStyle::Plain | TextStyle::Upright)
    )
}

/// The character of a token, with the signs for micro, ohm and ångström as the letters they are.
pub(super) fn character(token: &Expr) -> Option<char> {
    let character = match token.kind() {
        Kind::Character(character) => *character,
        _ => token.character()?,
    };
    Some(match character {
        '\u{B5}' => 'μ',
        '\u{2126}' => 'Ω',
        '\u{212B}' => 'Å',
        '\u{212A}' => 'K',
        'º' => '°',
        other => other,
    })
}

/// The letters of an upright word.
pub(super) fn word(token: &Expr) -> Option<String> {
    let letter = |token| character(token).filter(|character| character.is_alphabetic());
    match token.kind() {
        _ if is_upright(token) && !token.child(0).is_hole() => {
            token.child(0).tokens().map(letter).collect()
        }
        Kind::Accent { mark: '\u{30A}', .. } => {
            let base = token.child(0);
            (base.character() == Some('A') || word(base)? == "A").then(|| "Å".into())
        }
        _ => letter(token).filter(|letter| *letter == 'Å').map(String::from),
    }
}

/// Whether a word that is no known unit could be a note's own, or name what is counted.
pub(super) fn may_be_own(word: &str) -> bool {
    word.chars().count() > 2 && !PROSE.split_whitespace().any(|prose| prose == word)
}

/// The tokens of `slot`, with what may be units laid out among them.
pub(super) fn pieces(slot: &Expr) -> Vec<Expr> {
    let (tokens, mut row, mut has_loose_brackets) = (shown(slot), Vec::new(), false);
    for (index, token) in tokens.iter().enumerate() {
        let is_followed = after_spaces(&tokens[index + 1..]).first().is_some_and(is_operand);
        match taken_apart(token, is_followed) {
            Some(parts) => {
                has_loose_brackets |=
                    parts.iter().any(|it| it.character().is_some_and(|c| "()[]".contains(c)));
                row.extend(parts);
            }
            None => row.push(token.clone()),
        }
    }
    if !has_loose_brackets {
        return row;
    }
    // A bracket in the text may close one outside it, so all are paired afresh.
    pair_brackets(row.iter().flat_map(unpaired).collect()).unwrap_or(tokens)
}

/// The tokens with their macros shown out. A chemical formula has no units in it.
fn shown(slot: &Expr) -> Vec<Expr> {
    let show = |token: &Expr| match token.kind() {
        Kind::Macro(name) if name != "ce" && !token.children().is_empty() => {
            flatten(&token.expand_macros())
        }
        Kind::Brackets(_) if has_loose_bracket(token.child(0)) => unpaired(token),
        _ => vec![token.clone()],
    };
    slot.tokens().flat_map(show).collect()
}

fn has_loose_bracket(slot: &Expr) -> bool {
    let is_unbalanced = |text: &Expr| {
        let mut depths = text.child(0).tokens().scan(0, |depth, token| {
            *depth +=
                i32::from(character(token) == Some('(')) - i32::from(character(token) == Some(')'));
            Some(*depth)
        });
        depths.try_fold(0, |_, depth| (depth >= 0).then_some(depth)) != Some(0)
    };
    slot.tokens().any(|token| matches!(token.kind(), Kind::Text(_)) && is_unbalanced(token))
}

fn unpaired(token: &Expr) -> Vec<Expr> {
    match token.kind() {
        Kind::Brackets(pair)
            if pair.open.size == DelimiterSize::Natural
                && let Some((open @ ('(' | '['), close)) = pair.characters() =>
        {
            [vec![Expr::symbol(open)], flatten(token.child(0)), vec![Expr::symbol(close)]].concat()
        }
        _ => vec![token.clone()],
    }
}

/// The parts of an upright token, unless it is one word already or reads as prose.
fn taken_apart(token: &Expr, is_followed: bool) -> Option<Vec<Expr>> {
    // Braces do not show, so `{\text{m/s}}^2` is read as it looks.
    if *token.kind() == Kind::Group && token.child(0).token(0).is_some_and(is_upright) {
        return Some(pieces(token.child(0)));
    }
    if !is_upright(token) || word(token).is_some() {
        return None;
    }
    let mut splitter = Splitter::default();
    let parts = splitter.split(token.child(0))?;
    let is_known = |word: &&String| {
        Compound::of_word(word).is_some()
            || PREFIXES.iter().any(|row| row.0 == *word)
            || *word == "Δ"
    };
    let unknown: Vec<_> = splitter.words.iter().filter(|word| !is_known(word)).collect();
    let has_slash = parts.iter().any(|part| part.character() == Some('/'));
    let is_units = match &unknown[..] {
        [] => true,
        [own] => may_be_own(own) && (splitter.words.len() == 1 || has_slash),
        _ => false,
    };
    let runs_on =
        is_followed && parts.last().is_some_and(super::is_space) && !splitter.words.is_empty();
    (is_units && !runs_on).then_some(parts)
}

#[derive(Default)]
struct Splitter {
    words: Vec<String>,
}

impl Splitter {
    fn split(&mut self, slot: &Expr) -> Option<Vec<Expr>> {
        let tokens = flatten(&slot.expand_macros());
        let class = |token: &Expr| match character(token) {
            Some(raised) if RAISED.contains(raised) => Some(false),
            letter => letter.filter(|letter| letter.is_alphabetic()).map(|_| true),
        };
        let mut parts = Vec::new();
        for run in tokens.chunk_by(|a, b| class(a).is_some() && class(a) == class(b)) {
            let text: String = run.iter().filter_map(character).collect();
            match class(&run[0]) {
                Some(true) => {
                    parts.push(upright(&text));
                    self.words.push(text);
                }
                Some(false) => {
                    let lowered =
                        |raised| RAISED.chars().zip(LOWERED.chars()).find(|it| it.0 == raised);
                    parts.push(Expr::superscript(symbols(
                        text.chars().filter_map(lowered).map(|it| it.1),
                    )));
                }
                None => parts.extend(self.other(&run[0])?),
            }
        }
        Some(parts)
    }

    fn other(&mut self, token: &Expr) -> Option<Vec<Expr>> {
        Some(match (token.kind(), character(token)) {
            (_, Some(space)) if space.is_whitespace() => {
                vec![Expr::leaf(Kind::Space(Length::THIN))]
            }
            (_, Some(sign)) if sign.is_ascii_digit() || SIGNS.contains(sign) => {
                vec![Expr::symbol(sign)]
            }
            (_, Some(body @ ('⊙' | '⊕'))) => vec![Expr::subscript(Expr::symbol(body))],
            (_, Some('℃' | '℉')) | (Kind::Space(_) | Kind::Superscript(_), _) => {
                vec![token.clone()]
            }
            (Kind::Accent { .. }, _) if word(token).is_some() => vec![token.clone()],
            (Kind::Subscript(_), _) if matches!(token.child(0).character(), Some('⊙' | '⊕')) => {
                vec![token.clone()]
            }
            (Kind::Math, _) => pieces(token.child(0)),
            (Kind::Group, _) if token.child(0).is_hole() => vec![token.clone()],
            (Kind::Brackets(_) | Kind::Fraction(_), _) => {
                let slots = token.children().iter().map(|slot| Some(group(&self.split(slot)?)));
                vec![token.with_children(slots.collect::<Option<Vec<_>>>()?)]
            }
            (kind, _) if *kind == Kind::Group || is_upright(token) => self.split(token.child(0))?,
            _ => return None,
        })
    }
}

pub(super) fn symbols(characters: impl Iterator<Item = char>) -> Expr {
    group(&characters.map(Expr::symbol).collect::<Vec<_>>())
}
