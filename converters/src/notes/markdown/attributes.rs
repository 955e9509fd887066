//! A formula's attributes, which follow it in a comment: `$a^2=9$<!--radicand live-->`. Its label
//! comes last, as its dialect writes that.

use std::fmt::Write;

use radicand_icons::note::{Delimiters, Dialect, Formula};
use smol_str::SmolStr;

use super::dialects::{myst, pandoc};
use crate::notes::address::percent_decoded;

const OPEN: &str = "<!--radicand ";
const CLOSE: &str = "-->";
const LABEL_ROLE: &str = ":eqlabel:`";

/// A formula's attributes as they are written.
#[derive(Default)]
pub(super) struct Attributes {
    /// In the order of their names.
    pub values: Vec<(SmolStr, SmolStr)>,
    pub length: usize,
}

/// The attributes that `text`, which follows a formula in `delimiters`, starts with.
pub(super) fn read(text: &str, delimiters: Delimiters, dialect: Dialect) -> Attributes {
    let (mut values, mut rest) = (Vec::new(), text);
    if let Some((list, after)) = rest.strip_prefix(OPEN).and_then(|rest| rest.split_once(CLOSE)) {
        for entry in list.split_whitespace() {
            let (name, value) = entry.split_once('=').unwrap_or((entry, ""));
            values.push((percent_decoded(name).into(), percent_decoded(value).into()));
        }
        rest = after;
    }
    let role = rest.trim_start().strip_prefix(LABEL_ROLE).and_then(|rest| rest.split_once('`'));
    let role = role.map(|(label, after)| (label, rest.len() - after.len()));
    let own = || label(rest, dialect).filter(|_| delimiters == Delimiters::Dollars);
    if let Some((label, length)) = role.or_else(own) {
        values.push((Formula::LABEL.into(), label.into()));
        rest = &rest[length..];
    }
    values.sort();
    Attributes { values, length: text.len() - rest.len() }
}

/// The label that `text`, which follows a `$$`, starts with, and the length of its source.
pub(super) fn label(text: &str, dialect: Dialect) -> Option<(&str, usize)> {
    pandoc::equation_label(text).or_else(|| myst::equation_label(text, dialect))
}

/// What follows a formula with these attributes. `former` is what followed it before it was edited,
/// and `delimiters` are its own if it is displayed.
pub(super) fn write(
    attributes: &[(SmolStr, SmolStr)],
    delimiters: Option<Delimiters>,
    dialect: Dialect,
    former: &str,
) -> String {
    let (mut entries, mut last) = (Vec::new(), String::new());
    let former = former.rsplit(CLOSE).next().unwrap_or_default().trim_end();
    for (name, value) in attributes {
        let is_read_back = |source: &String| {
            let read = delimiters.map(|it| read(source, it, dialect)).unwrap_or_default();
            read.length == source.len() && read.values == [(name.clone(), value.clone())]
        };
        let usual = match dialect {
            Dialect::Myst => format!(" ({value})"),
            Dialect::Quarto => format!(" {{#{value}}}"),
            _ => String::new(),
        };
        let spellings = [former.into(), usual, format!("\n{LABEL_ROLE}{value}`")];
        if let Some(label) = spellings.into_iter().find(is_read_back) {
            last = label;
        } else if value.is_empty() {
            entries.push(encoded(name));
        } else {
            entries.push(format!("{}={}", encoded(name), encoded(value)));
        }
    }
    if entries.is_empty() { last } else { format!("{OPEN}{}{CLOSE}{last}", entries.join(" ")) }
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
