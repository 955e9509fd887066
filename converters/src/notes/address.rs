//! The addresses that links and images have.

/// `text` with each `%XX` as the byte that it stands for.
pub(super) fn percent_decoded(text: &str) -> String {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy().into_owned()
}
