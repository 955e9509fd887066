//! Addresses in angle brackets, and the definitions that reference links use.

use std::sync::Arc;

use radicand_icons::note::Link;

use super::inline::Aspect;
use super::line::is_space;
use super::search::Search;
use super::spans::{Meaning, Span};

/// How many lines one definition may take.
const MAX_DEFINITION_LINES: usize = 6;

/// The `<https://…>` or `<name@host>` that starts at `at`. Nothing in it is a mark or an escape.
pub(super) fn autolink(search: &Search, at: usize) -> Option<Span> {
    let rest = search.near(at + 1);
    let length = rest.find(|c: char| c.is_whitespace() || c.is_control() || "<>".contains(c))?;
    let address = Some(&rest[..length]).filter(|_| rest[length..].starts_with('>'))?;
    let is_made_of = |text: &str, signs: &str| {
        !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || signs.contains(c))
    };
    let has_scheme = address.split_once(':').is_some_and(|(scheme, _)| {
        (2..=32).contains(&scheme.len())
            && scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && is_made_of(scheme, "+.-")
    });
    let is_mail = address.split_once('@').is_some_and(|(name, host)| {
        is_made_of(name, ".!#$%&'*+/=?^_`{|}~-") && is_made_of(host, ".-")
    });
    let link = match (has_scheme, is_mail) {
        (true, _) => Link::to(address),
        (_, true) => Link::to(format!("mailto:{address}")),
        _ => return None,
    };
    let meaning = Meaning::Wrapped(Aspect::Link(Arc::new(link)), at + 1..at + 1 + length);
    Some(Span { range: at..at + length + 2, meaning })
}

/// `[label]: address "title"`, whose parts may stand on lines of their own.
pub(super) struct Definition {
    pub label: String,
    pub target: String,
    pub title: String,
    /// How many lines it takes.
    pub lines: usize,
}

impl Definition {
    /// The definition that `lines` start with.
    pub fn at_start<'a>(lines: impl Iterator<Item = &'a str>) -> Option<Definition> {
        let mut lines = lines.map(|line| line.trim_matches(is_space)).peekable();
        lines.peek().filter(|first| first.starts_with('['))?;
        let (mut text, mut found) = (String::new(), None::<Definition>);
        let lines = lines.take_while(|line| !line.is_empty()).take(MAX_DEFINITION_LINES);
        for (index, line) in lines.enumerate() {
            text.extend([line, " "]);
            if let Some((label, target, title)) = parts(&text) {
                let [label, target, title] = [label, target, title].map(String::from);
                found = Some(Definition { label, target, title, lines: index + 1 });
            }
            if found.as_ref().is_some_and(|found| !found.title.is_empty()) {
                break;
            }
        }
        found
    }
}

fn parts(text: &str) -> Option<(&str, &str, &str)> {
    let (label, rest) = text.strip_prefix('[')?.split_once("]:")?;
    let rest = rest.trim_matches(is_space);
    let (target, title) = match rest.strip_prefix('<') {
        Some(rest) => rest.split_once('>')?,
        None => rest.split_once(is_space).unwrap_or((rest, "")),
    };
    let title = title.trim_start_matches(is_space);
    let unquoted = |(open, close)| title.strip_prefix(open)?.strip_suffix(close);
    let title = match title {
        "" => title,
        _ => [('"', '"'), ('\'', '\''), ('(', ')')].into_iter().find_map(unquoted)?,
    };
    let is_label = !label.trim().is_empty() && !label.contains(['[', ']']);
    (is_label && !rest.is_empty()).then_some((label, target, title))
}
