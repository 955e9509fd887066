//! The addresses that links and images have.

use percent_encoding::{AsciiSet, CONTROLS};

/// `text` with each `%XX` as the byte that it stands for.
pub(super) fn percent_decoded(text: &str) -> String {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// The scheme of `address` in lower case, found as a browser would: with no heed to white space.
fn scheme(address: &str) -> Option<String> {
    let end = address.find([':', '/', '?', '#']).filter(|&end| address[end..].starts_with(':'))?;
    Some(
        address[..end]
            .chars()
            .filter(|c| !c.is_whitespace() && !c.is_control())
            .collect::<String>()
            .to_lowercase(),
    )
}

/// Whether `address` is on the web.
pub(super) fn is_remote(address: &str) -> bool {
    scheme(address).is_some_and(|scheme| matches!(scheme.as_str(), "http" | "https"))
}

/// Whether following `address` can do nothing but show a page or start a message.
pub(super) fn is_harmless(address: &str) -> bool {
    scheme(address).is_none_or(|scheme| {
        matches!(scheme.as_str(), "http" | "https" | "ftp" | "mailto" | "tel" | "doi")
    })
}

/// `address` in characters that need no escape in a string of any language.
pub(super) fn percent_encoded(address: &str) -> String {
    const UNSAFE: &AsciiSet = &CONTROLS
        .add(b' ')
        .add(b'"')
        .add(b'<')
        .add(b'>')
        .add(b'\\')
        .add(b'{')
        .add(b'}')
        .add(b'^')
        .add(b'`')
        .add(b'$');
    percent_encoding::utf8_percent_encode(address, UNSAFE).collect()
}
