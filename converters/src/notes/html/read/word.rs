//! What Word puts in HTML: lists as flat paragraphs, equations in comments, and the Symbol font.

use radicand_icons::note::Marker;

use super::document::Element;

/// How deep Word's lists go.
const MAX_LEVEL: usize = 9;

/// The depth, from 0, and the marker of the item that a paragraph is.
pub(super) fn list_item(paragraph: &Element) -> Option<(usize, Marker)> {
    let list = paragraph.style("mso-list").filter(|_| paragraph.name == "p")?;
    let level: usize =
        list.split_whitespace().find_map(|it| it.strip_prefix("level"))?.parse().ok()?;
    let shown = paragraph.find(&|it| it.has_style("mso-list", "ignore").then(|| it.text()));
    let shown = shown.unwrap_or_default();
    let marker = match shown.trim().strip_suffix(['.', ')']) {
        Some(count) => {
            // Of `2.3.` only the last counts. Letters and Roman numerals count on from 1.
            let number = count.rsplit(['.', '(']).next().and_then(|last| last.parse().ok());
            Marker::Number(number.unwrap_or(1), '.')
        }
        None => Marker::Bullet('-'),
    };
    Some((level.clamp(1, MAX_LEVEL) - 1, marker))
}

/// The OMML in a comment that holds an equation.
pub(super) fn equation(comment: &str) -> Option<&str> {
    let (condition, rest) = comment.strip_prefix("[if ")?.split_once("]>")?;
    condition.contains("msEquation").then(|| rest.trim_end().trim_end_matches("<![endif]"))
}

/// Whether a comment starts the picture that stands in for the equation before it.
pub(super) fn starts_stand_in(comment: &str) -> bool {
    comment.trim() == "[if !msEquation]"
}

pub(super) fn ends_stand_in(comment: &str) -> bool {
    comment.trim() == "[endif]"
}

/// What a character shows in the Symbol font, where `m` is μ and `£` is ≤.
pub(super) fn in_symbol_font(character: char) -> char {
    const STORED: &str = "abcdefghijklmnopqrstuvwxyzCDFGLPQSWXY£³¹»´¸®¬¥¶Ñº×ÎÖµ";
    const SHOWN: &str = "αβχδεφγηιϕκλμνοπθρστυϖωξψζΧΔΦΓΛΠΘΣΩΞΨ≤≥≠≈×÷→←∞∂∇≡⋅∈√∝";
    // Word may also store the font's codes in a private range.
    let code = u32::from(character).checked_sub(0xf000).and_then(|code| u8::try_from(code).ok());
    let stored = code.map_or(character, char::from);
    STORED.chars().zip(SHOWN.chars()).find(|pair| pair.0 == stored).map_or(stored, |pair| pair.1)
}
