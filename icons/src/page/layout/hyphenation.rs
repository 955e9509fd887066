//! Where words may be divided, by Liang's patterns for the note's language.

use hypher::Lang;

use super::item::{Content, Item};
use crate::note::{BlockKind, Note};

/// Short words that are common in one language and rare in the others.
#[rustfmt::skip]
const TELLTALES: [(Lang, &[&str]); 8] = [
    (Lang::English, &["the", "and", "that", "with", "this", "which", "are", "of"]),
    (Lang::German, &["und", "ist", "eine", "nicht", "mit", "für", "wir", "das", "der"]),
    (Lang::French, &["est", "une", "dans", "pour", "et", "sur", "nous", "soit"]),
    (Lang::Spanish, &["los", "las", "y", "el", "cuando", "entonces"]),
    (Lang::Italian, &["il", "che", "della", "è", "di", "sono"]),
    (Lang::Portuguese, &["não", "uma", "é", "são", "ao", "então"]),
    (Lang::Dutch, &["het", "een", "van", "niet", "zijn", "voor"]),
    (Lang::Russian, &["что", "это", "как", "если", "который", "только"]),
];
/// How many words are looked at, and the least share of them that must be a language's telltales.
const SAMPLED_WORDS: usize = 2_000;
const LEAST_SHARE: f32 = 0.02;

/// Shorter words are never divided, nor is one that is too long to be a word.
const LETTERS: std::ops::RangeInclusive<usize> = 6..=40;

/// The language that the front matter names, or else the one that the prose is plainly in. With
/// none there are no hyphens, since the patterns of another language would misplace them.
pub(in crate::page) fn language(note: &Note) -> Option<Lang> {
    let front = note.blocks().next().filter(|block| *block.kind() == BlockKind::FrontMatter);
    let mut lines = front.into_iter().flat_map(|block| block.text().as_str().lines());
    if let Some(tag) = lines.find_map(|line| line.strip_prefix("lang:")) {
        let code = tag.trim().trim_matches(['"', '\'']).split(['-', '_']).next()?;
        return Lang::from_iso(code.to_ascii_lowercase().as_bytes().try_into().ok()?);
    }
    let prose = note.blocks().filter(|block| *block.kind() == BlockKind::Paragraph);
    let words = prose.flat_map(|block| block.text().as_str().split_whitespace());
    let words: Vec<_> = words.take(SAMPLED_WORDS).map(str::to_lowercase).collect();
    let score = |(language, telltales): (Lang, &[&str])| {
        (words.iter().filter(|word| telltales.contains(&word.as_str())).count(), language)
    };
    let (count, language) = TELLTALES.into_iter().map(score).max_by_key(|score| score.0)?;
    (count as f32 > LEAST_SHARE * words.len() as f32).then_some(language)
}

/// The bytes of an item's text before which it may be divided, each with the width up to there.
/// Code, acronyms, names with inner capitals and words with digits stay whole.
pub(super) fn divisions(item: &Item, language: Lang) -> Vec<(usize, f32)> {
    let Content::Text(shaped) = &item.content else { return Vec::new() };
    let text = shaped.text();
    let start = text.len() - text.trim_start_matches(['(', '[', '“', '‘', '«', '„']).len();
    let word = text[start..]
        .trim_end_matches(|it: char| it.is_whitespace() || ".,;:!?)]”’»“".contains(it));
    let is_word = LETTERS.contains(&word.chars().count())
        && word.starts_with(char::is_alphabetic)
        && word.chars().skip(1).all(char::is_lowercase);
    if !is_word || item.look.ground.is_some() || item.level != 0 {
        return Vec::new();
    }
    let mut at = start;
    let ends = hypher::hyphenate(word, language).map(|syllable| {
        at += syllable.len();
        at
    });
    ends.filter(|&end| end < start + word.len()).map(|end| (end, shaped.x_at(end))).collect()
}

/// Cuts `item` before the byte `at` of its text, and returns the first part with a hyphen. Both are
/// shaped anew, since a ligature or a kern may have reached across.
pub(super) fn divide(item: &mut Item, at: usize) -> Option<Item> {
    let Content::Text(shaped) = &item.content else { return None };
    let (first, rest) = shaped.text().split_at_checked(at)?;
    let (first, rest) = (shaped.with_text(&format!("{first}-")), shaped.with_text(rest));
    let (range, width) = (item.range.start..item.range.start + at, first.width());
    item.range.start = range.end;
    item.width = rest.width() - item.space;
    item.content = Content::Text(rest);
    Some(Item { penalty: 0.0, ..Item::new(range, Content::Text(first), item.look.clone(), width) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::note::Block;

    #[test]
    fn the_language_is_told_from_the_prose_unless_it_is_named() {
        let prose = |text: &str| Block::paragraph(text.into());
        for (text, wanted) in [
            ("The rank of the matrix is two.", Some(Lang::English)),
            ("Der Rang der Matrix ist zwei.", Some(Lang::German)),
            ("Le rang est deux, et la matrice est singulière.", Some(Lang::French)),
            ("Matriisin aste on kaksi.", None),
        ] {
            assert_eq!(language(&Note::new([prose(text)])), wanted, "{text}");
        }
        let named = |tag: &str| Block::new(BlockKind::FrontMatter, tag.into());
        assert_eq!(
            language(&Note::new([named("lang: de-CH"), prose("The end.")])),
            Some(Lang::German)
        );
        assert_eq!(language(&Note::new([named("lang: fi"), prose("The end.")])), None);
    }
}
