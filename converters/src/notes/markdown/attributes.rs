//! A formula's attributes, which follow it in a comment: `$a^2=9$<!--radicand live-->`.

use std::fmt::Write;

use radicand_icons::note::Formula;
use smol_str::SmolStr;

use crate::notes::address::percent_decoded;

const OPEN: &str = "<!--radicand ";
const CLOSE: &str = "-->";
const LABEL_ROLE: &str = ":eqlabel:`";

/// The attributes that `text` starts with, in the order of their names, and their length.
pub(super) fn read(text: &str) -> (Vec<(SmolStr, SmolStr)>, usize) {
    let (mut attributes, mut rest) = (Vec::new(), text);
    if let Some((list, after)) = rest.strip_prefix(OPEN).and_then(|rest| rest.split_once(CLOSE)) {
        for entry in list.split_whitespace() {
            let (name, value) = entry.split_once('=').unwrap_or((entry, ""));
            attributes.push((percent_decoded(name).into(), percent_decoded(value).into()));
        }
        rest = after;
    }
    if let Some((label, after)) =
        rest.trim_start().strip_prefix(LABEL_ROLE).and_then(|rest| rest.split_once('`'))
    {
        attributes.push((Formula::LABEL.into(), label.into()));
        rest = after;
    }
    attributes.sort();
    (attributes, text.len() - rest.len())
}

/// What follows a formula with these attributes.
pub(super) fn write(attributes: &[(SmolStr, SmolStr)], display: bool) -> String {
    let (mut entries, mut role) = (Vec::new(), String::new());
    for (name, value) in attributes {
        if name == Formula::LABEL && display && !value.contains(['`', '\n']) {
            role = format!("\n{LABEL_ROLE}{value}`");
        } else if value.is_empty() {
            entries.push(encoded(name));
        } else {
            entries.push(format!("{}={}", encoded(name), encoded(value)));
        }
    }
    if entries.is_empty() { role } else { format!("{OPEN}{}{CLOSE}{role}", entries.join(" ")) }
}

fn encoded(text: &str) -> String {
    let mut encoded = String::new();
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_' | b',') {
            encoded.push(byte.into());
        } else {
            let _ = write!(encoded, "%{byte:02X}");
        }
    }
    encoded
}
