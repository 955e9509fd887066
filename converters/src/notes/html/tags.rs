//! Reading tags as leniently as a browser does.

/// A start or end tag.
pub(in crate::notes) struct Tag<'a> {
    /// All of it, from `<` to `>`.
    pub source: &'a str,
    pub name: &'a str,
    pub closes: bool,
}

impl<'a> Tag<'a> {
    /// The tag that `text` starts with.
    pub fn at_start(text: &'a str) -> Option<Tag<'a>> {
        let inside = text.strip_prefix('<')?;
        let named = inside.strip_prefix('/').unwrap_or(inside);
        let (name, mut rest) = named
            .split_at(named.find(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '-' | ':'))?);
        if !name.starts_with(|c: char| c.is_ascii_alphabetic())
            || !rest.starts_with([' ', '\t', '\n', '\r', '/', '>'])
        {
            return None;
        }
        while !rest.starts_with('>') {
            rest = &rest[rest.find(['<', '>', '='])?..];
            if let Some(value) = rest.strip_prefix('=') {
                rest = quoted(value.trim_start()).map_or(value, |(_, after)| after);
            } else if rest.starts_with('<') {
                return None;
            }
        }
        Some(Tag {
            source: &text[..=text.len() - rest.len()],
            name,
            closes: named.len() < inside.len(),
        })
    }
}

/// What is inside the quotes that `text` starts with, and what follows them.
fn quoted(text: &str) -> Option<(&str, &str)> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    text[1..].split_once(quote)
}

/// The value of the attribute `name` in the source of a tag.
pub(in crate::notes) fn attribute(mut tag: &str, name: &str) -> Option<String> {
    loop {
        let (before, after) = tag.split_once('=')?;
        let after = after.trim_start();
        let unquoted = || {
            after.split_at(
                after.find(|c: char| c.is_whitespace() || c == '>').unwrap_or(after.len()),
            )
        };
        let (value, rest) = quoted(after).unwrap_or_else(unquoted);
        if before.split_whitespace().next_back().is_some_and(|own| own.eq_ignore_ascii_case(name)) {
            return Some(html_escape::decode_html_entities(value).into_owned());
        }
        tag = rest;
    }
}

/// The characters that Unicode has raised or lowered, those forms of them, and the usual mark.
fn scripts(raised: bool) -> (&'static str, &'static str, char) {
    match raised {
        true => ("0123456789+-−=()nisthrd", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ⁿⁱˢᵗʰʳᵈ", '^'),
        false => ("0123456789+-−=()aeijkmnx", "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎ₐₑᵢⱼₖₘₙₓ", '_'),
    }
}

/// The character that `character` is the raised or the lowered form of.
pub(in crate::notes) fn unscripted(character: char, raised: bool) -> Option<char> {
    let (plain, moved, _) = scripts(raised);
    plain.chars().nth(moved.chars().position(|own| own == character)?)
}

/// The text of a `<sup>` or `<sub>` in Unicode's raised or lowered characters, if it has them all.
pub(in crate::notes) fn scripted(text: &str, raised: bool) -> String {
    let (plain, moved, mark) = scripts(raised);
    let all: Option<String> =
        text.chars().map(|c| moved.chars().nth(plain.chars().position(|own| own == c)?)).collect();
    all.unwrap_or_else(|| {
        if text.chars().count() == 1 { format!("{mark}{text}") } else { format!("{mark}({text})") }
    })
}
