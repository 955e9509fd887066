//! Which stretches of a text are words to be spelled.

use std::ops::Range;

use radicand_icons::note::{ICON, Text};

/// Longer runs of letters are not words.
const MAX_WORD_BYTES: usize = 80;

/// Whether a run with no space in it is an address, a file's name, a tag, or code.
fn is_technical(run: &str) -> bool {
    let inner =
        run.trim_matches(|c: char| !c.is_alphanumeric() && !matches!(c, '#' | '@' | '\\' | ICON));
    inner.contains(['/', '\\', '@', '#', '_', '=', '.', ':', '{', '^'])
        || inner.contains(|c: char| c.is_numeric())
}

/// The words of a text, but for code, abbreviations, and what is joined to a formula.
pub(super) fn words(text: &Text) -> impl Iterator<Item = Range<usize>> {
    let all = text.as_str();
    let is_apostrophe = |c: char| matches!(c, '\'' | '’');
    let is_in_word = move |c: char| {
        c.is_alphabetic() || is_apostrophe(c) || matches!(c, '\u{300}'..='\u{36f}' | ICON)
    };
    let runs = all.split_whitespace().filter(|run| !is_technical(run));
    let words = runs
        .flat_map(move |run| run.split(move |c| !is_in_word(c)))
        .map(move |word| word.trim_matches(is_apostrophe));
    let is_plain = |word: &&str| {
        (2..=MAX_WORD_BYTES).contains(&word.len())
            && !word.contains(ICON)
            && !word.chars().skip(1).any(char::is_uppercase)
    };
    words.filter(is_plain).filter_map(move |word| {
        let start = word.as_ptr() as usize - all.as_ptr() as usize;
        let style = text.style(start);
        let is_name = style.link.is_some_and(|link| link.wiki && link.target.contains(word));
        let is_ending = all[..start].trim_end_matches(['-', '\'', '’']).ends_with(ICON);
        (!style.code && !is_name && !is_ending).then_some(start..start + word.len())
    })
}
