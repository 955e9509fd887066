//! Citations, as Pandoc, MyST, Sphinx and LaTeX write them.

use radicand_icons::note::Purpose;

use super::super::spans::Span;
use super::{Site, pandoc};

/// One work in a [`Citation`].
pub(in crate::notes) struct Cited<'a> {
    pub key: &'a str,
    /// The words before and after it, as in `see @key, p. 3`.
    pub around: (&'a str, &'a str),
    pub names_authors: bool,
}

pub(in crate::notes) struct Citation<'a> {
    pub works: Vec<Cited<'a>>,
    /// Whether the authors are part of the sentence, as in "Noether (1918) shows".
    pub is_narrative: bool,
    length: usize,
}

fn key_at_start(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || "_-:.+/".contains(c));
    let key = text[..text.len() - rest.len()].trim_end_matches(|c: char| !c.is_alphanumeric());
    Some(key).filter(|key| key.starts_with(char::is_alphanumeric))
}

impl<'a> Citation<'a> {
    /// The citation that `text` starts with.
    pub fn at_start(text: &'a str) -> Option<Citation<'a>> {
        let listed = |keys: &'a str, is_narrative, rest: &str| {
            let cited =
                |key: &'a str| Cited { key: key.trim(), around: ("", ""), names_authors: true };
            let works = keys.split([',', ';']).map(cited).collect();
            Some(Citation { works, is_narrative, length: text.len() - rest.len() })
        };
        let (sign, rest) = text.split_at_checked(1)?;
        match sign {
            "@" => key_at_start(rest).and_then(|key| listed(key, true, &rest[key.len()..])),
            "[" => Citation::bracketed(text),
            "{" | ":" => {
                let (form, rest) = rest.strip_prefix("cite")?.split_once('`')?;
                let form = form.strip_suffix(if sign == "{" { '}' } else { ':' })?;
                let (keys, rest) = rest.split_once('`').filter(|_| !form.contains(' '))?;
                listed(keys, form.trim_start_matches(':').starts_with('t'), rest)
            }
            _ => {
                let names = ["citep", "citet", "cite", "parencite", "textcite", "autocite"];
                let name = names.into_iter().find(|name| rest.starts_with(name))?;
                let rest = &rest[name.len()..];
                let page = rest.strip_prefix('[').and_then(|rest| rest.split_once(']'));
                let (page, rest) = page.unwrap_or(("", rest));
                let (keys, rest) = rest.strip_prefix('{')?.split_once('}')?;
                let mut citation = listed(keys, matches!(name, "citet" | "textcite"), rest)?;
                citation.works.last_mut()?.around.1 = page;
                Some(citation)
            }
        }
    }

    /// `[see @a, p. 3; -@b]`.
    fn bracketed(text: &'a str) -> Option<Citation<'a>> {
        let (inside, rest) = text[1..].split_at(text[1..].find(['[', ']', '$', '`'])?);
        let cited = |part: &'a str| {
            let (before, rest) = part.split_once('@')?;
            let key = key_at_start(rest).filter(|_| pandoc::label_at_start(rest).is_none())?;
            let after = rest[key.len()..].trim_start_matches(',').trim();
            let (around, names_authors) =
                ((before.trim_end_matches('-').trim(), after), !before.ends_with('-'));
            (!before.ends_with(char::is_alphanumeric)).then_some(Cited {
                key,
                around,
                names_authors,
            })
        };
        rest.strip_prefix(']').filter(|rest| !rest.starts_with(['(', '[']))?;
        let works = inside.split(';').map(cited).collect::<Option<_>>()?;
        Some(Citation { works, is_narrative: false, length: inside.len() + 2 })
    }

    /// What a reader sees. `find` gives the authors and the year of a key, if it is known.
    pub fn words(&self, find: impl Fn(&str) -> Option<(String, String)>) -> String {
        let is_known = self.works.iter().any(|cited| find(cited.key).is_some());
        let words = |cited: &Cited| {
            let after = match cited.around.1 {
                "" => String::new(),
                after => format!(", {}", after.replace('~', "\u{a0}")),
            };
            let work = match find(cited.key) {
                None => format!("{}{after}", cited.key),
                Some((_, year)) if !cited.names_authors => format!("{year}{after}"),
                Some((authors, year)) if self.is_narrative => format!("{authors} ({year}{after})"),
                Some((authors, year)) => format!("{authors} {year}{after}"),
            };
            format!("{} {work}", cited.around.0).trim_start().to_owned()
        };
        let words: Vec<_> = self.works.iter().map(words).collect();
        let words = words.join(if is_known { "; " } else { ", " }).replace('\n', " ");
        match (self.is_narrative, is_known) {
            (true, _) => words,
            (false, true) => format!("({words})"),
            (false, false) => format!("[{words}]"),
        }
    }
}

/// A citation, which shows its keys until they are looked up. Outside Pandoc's dialects, a bare
/// `@name` is more often a person.
pub(super) fn span(site: &Site) -> Option<Span> {
    let (rest, is_bare) = (site.rest(), site.rest().starts_with('@'));
    if is_bare && (!site.is_pandoc() || site.follows_word() || site.before().ends_with(['/', '[']))
    {
        return None;
    }
    let citation = Citation::at_start(rest)?;
    let shown = if is_bare { rest[..citation.length].into() } else { citation.words(|_| None) };
    site.markup(citation.length, &shown, Purpose::Citation(Vec::new()))
}
