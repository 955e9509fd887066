//! Web addresses that stand bare in prose. They are links by their letters alone, so the link
//! follows every edit and is never saved.

use std::ops::Range;
use std::sync::Arc;

use super::{Link, Style, Text};

const SCHEMES: [&str; 3] = ["https", "http", "ftp"];

impl Style {
    /// The style without the link that a bare address has by itself.
    pub fn as_saved(&self) -> Style {
        Style { link: self.link.clone().filter(|link| !link.bare), ..self.clone() }
    }
}

/// Makes just the bare addresses of `text` bare links.
pub(super) fn link_addresses(text: &mut Text) {
    let had_any = text.runs().any(|(_, style)| style.link.as_ref().is_some_and(|link| link.bare));
    if !had_any && !text.as_str().contains("://") {
        return;
    }
    let mut linked = Text::default();
    for piece in text.pieces() {
        match piece.icon {
            Some(icon) => linked.push_icon(icon.clone(), &piece.style.as_saved()),
            None => linked.push_str(piece.text, &piece.style.as_saved()),
        }
    }
    *text = Text::default();
    for piece in linked.pieces() {
        if let Some(icon) = piece.icon {
            text.push_icon(icon.clone(), piece.style);
            continue;
        }
        let mut rest = piece.text;
        let is_plain = !piece.style.code && piece.style.link.is_none();
        while is_plain && let Some(Range { start, end }) = first_address(rest) {
            let link = Link { bare: true, ..Link::to(&rest[start..end]) };
            text.push_str(&rest[..start], piece.style);
            let style = Style { link: Some(Arc::new(link)), ..piece.style.clone() };
            text.push_str(&rest[start..end], &style);
            rest = &rest[end..];
        }
        text.push_str(rest, piece.style);
    }
}

/// `new` with each link that showed its own address in `old`, as `<https://…>` does, leading to the
/// address that it shows now. Otherwise an edit would leave it leading elsewhere than it says.
pub(super) fn follow_shown_addresses(old: &Text, new: &mut Text) {
    for (run, style) in old.runs() {
        let is_own = |link: &&Arc<Link>| !link.bare && link.target == old.as_str()[run.clone()];
        let Some(link) = style.link.as_ref().filter(is_own) else { continue };
        let is_same = |style: &Style| style.link.as_ref().is_some_and(|it| Arc::ptr_eq(it, link));
        let Some((now, _)) = new.runs().find(|(_, style)| is_same(style)) else { continue };
        let shown = &new.as_str()[now.clone()];
        if shown != link.target && first_address(shown) == Some(0..shown.len()) {
            let link = Some(Arc::new(Link { target: shown.into(), ..Link::clone(link) }));
            *new = new.restyled(now, |style| style.link.clone_from(&link));
        }
    }
}

fn first_address(text: &str) -> Option<Range<usize>> {
    text.match_indices("://").find_map(|(colon, _)| {
        let before = SCHEMES.iter().find_map(|scheme| text[..colon].strip_suffix(scheme))?;
        let rest = &text[colon + "://".len()..];
        let stands_apart = !before.ends_with(|c: char| c.is_ascii_alphanumeric());
        (stands_apart && rest.starts_with(char::is_alphanumeric))
            .then(|| before.len()..text.len() - rest.len() + address_length(rest))
    })
}

/// The sentence's own punctuation, and a bracket that was opened before it, are no part of an address.
fn address_length(text: &str) -> usize {
    let mut open = 0_usize;
    let ends = |character: char| match character {
        '(' | '[' => {
            open += 1;
            false
        }
        ')' | ']' => open.checked_sub(1).map(|left| open = left).is_none(),
        '<' | '>' | '"' | '`' => true,
        _ => !character.is_alphanumeric() && !character.is_ascii_punctuation(),
    };
    let address = &text[..text.find(ends).unwrap_or(text.len())];
    address.trim_end_matches(['.', ',', ':', ';', '!', '?', '*', '_', '~', '\'']).len()
}
