//! The first pass over a block's text: finding the spans inside which Markdown's marks mean nothing.

use std::ops::Range;
use std::sync::Arc;

use radicand_icons::note::{Delimiters, Dialect, Formula, Icon, Link, Markup};
use smol_str::SmolStr;

use super::containers::footnote_label;
use super::dialects::{Flavour, Site, html, myst, pandoc};
use super::inline::{Aspect, Setting};
use super::line::{is_space, range_in};
use super::search::{Search, ends_in_escape, group_length};
use super::{attributes, dialects, links, math};

/// A stretch of source that is read as a whole.
pub(super) struct Span {
    pub range: Range<usize>,
    pub meaning: Meaning,
}

pub(super) enum Meaning {
    /// An escaped character, or the end of a line.
    Character(char),
    Formula(FormulaSpan),
    Icon(Icon),
    /// Literal text at these bytes, with marks on both sides: code, or a wiki link.
    Wrapped(Aspect, Range<usize>),
    /// An HTML tag that starts a style, and its name.
    Open(Aspect, SmolStr),
    /// The end tag with this name.
    Close(SmolStr),
}

/// A formula that has been located but not read.
#[derive(Clone)]
pub(super) struct FormulaSpan {
    /// Its delimiters and what is between them.
    pub delimited: Range<usize>,
    /// Its LaTeX, or for a role its label.
    pub inside: Range<usize>,
    pub delimiters: Delimiters,
    pub display: bool,
    /// Whether it is `$$…$$` in MyST, where its rows need no environment around them.
    pub is_sphinx: bool,
    pub attributes: Vec<(SmolStr, SmolStr)>,
}

impl FormulaSpan {
    pub fn source(&self, text: &str) -> SmolStr {
        let inside = &text[self.inside.clone()];
        match self.delimiters {
            Delimiters::Role => format!("\\eqref{{{inside}}}").into(),
            _ if self.is_sphinx && inside.contains('&') => myst::as_sphinx_sets(inside).into(),
            _ if inside.contains("(\\#") => pandoc::with_tex_labels(inside).into(),
            _ => inside.into(),
        }
    }
}

pub(super) fn markup(source: &str, shown: &str) -> Icon {
    Icon::Markup(Arc::new(Markup::new(source, shown)))
}

/// For each byte, whether a span of Markdown or of a dialect can start with it.
static MAY_START: [bool; 256] = {
    let (mut table, mut starts) = ([false; 256], b"$\\`\n[]<:{@(!=%^~".as_slice());
    while let [first, rest @ ..] = starts {
        (table[*first as usize], starts) = (true, rest);
    }
    table
};

/// The spans of `text`, in order.
pub(super) fn spans(text: &str, setting: Setting, flavour: Flavour) -> Vec<Span> {
    let (mut search, mut spans) = (Search::new(text), Vec::<Span>::new());
    let (mut pending, dialect) = (Vec::<Span>::new(), flavour.dialect);
    let (bytes, mut at) = (text.as_bytes(), 0);
    while let Some(&byte) = bytes.get(at) {
        if let Some(end) = pending.pop_if(|end| end.range.start <= at) {
            if end.range.start == at {
                at = end.range.end;
                spans.push(end);
            }
            continue;
        }
        if !MAY_START[usize::from(byte)] {
            let limit = pending.last().map_or(text.len(), |end| end.range.start);
            while at < limit && !MAY_START[usize::from(bytes[at])] {
                at += 1;
            }
            continue;
        }
        let mut of_dialect = |search: &mut Search| {
            dialects::span(&mut Site { search, at, setting, dialect, pending: &mut pending })
        };
        let span = match byte {
            b'$' => formula(&mut search, at, dialect),
            b'\\' => formula(&mut search, at, dialect)
                .or_else(|| of_dialect(&mut search))
                .or_else(|| escape(text, at)),
            b'`' => {
                let range = search.code_span(at);
                at = range.end - 1;
                code(text, range)
            }
            b'\n' => Some(line_end(text, at, spans.last(), flavour)),
            b'[' => bracketed(&search, at).or_else(|| of_dialect(&mut search)),
            b']' => {
                at += address_length(search.near(at + 1)).unwrap_or(0);
                None
            }
            b'<' => links::autolink(&search, at).or_else(|| of_dialect(&mut search)),
            _ => of_dialect(&mut search),
        };
        at = span.as_ref().map_or(at + 1, |span| span.range.end);
        spans.extend(span);
    }
    if setting == Setting::Paragraph {
        set_off_displays(text, &mut spans, flavour);
    }
    spans
}

fn formula(search: &mut Search, at: usize, dialect: Dialect) -> Option<Span> {
    let found = math::find(search, at)?;
    let attributes::Attributes { values: attributes, length } =
        attributes::read(search.near(found.range.end), found.delimiters, dialect);
    let range = at..found.range.end + length;
    let (delimited, inside, delimiters) = (found.range, found.inside, found.delimiters);
    let is_sphinx = dialect == Dialect::Myst && delimiters == Delimiters::Dollars;
    let formula =
        FormulaSpan { delimited, inside, delimiters, display: false, is_sphinx, attributes };
    Some(Span { range, meaning: Meaning::Formula(formula) })
}

fn escape(text: &str, at: usize) -> Option<Span> {
    let next = char::from(*text.as_bytes().get(at + 1)?);
    let end = if next == '\n' { after_spaces(text, at + 2) } else { at + 2 };
    (next.is_ascii_punctuation() || next == '\n')
        .then_some(Span { range: at..end, meaning: Meaning::Character(next) })
}

pub(super) fn after_spaces(text: &str, at: usize) -> usize {
    text.len() - text[at..].trim_start_matches(is_space).len()
}

fn line_end(text: &str, at: usize, previous: Option<&Span>, flavour: Flavour) -> Span {
    let start = text[..at]
        .trim_end_matches([' ', '\t'])
        .len()
        .max(previous.map_or(0, |span| span.range.end));
    let is_forced = text[start..at].ends_with("  ")
        || flavour.keeps_line_ends
        || html::ends_line(&text[..start]);
    let meaning = Meaning::Character(if is_forced { '\n' } else { ' ' });
    Span { range: start..after_spaces(text, at + 1), meaning }
}

fn code(text: &str, range: Range<usize>) -> Option<Span> {
    let inside = Some(text[range.clone()].trim_matches('`')).filter(|inside| !inside.is_empty())?;
    let unpadded =
        inside.strip_prefix([' ', '\n']).and_then(|inside| inside.strip_suffix([' ', '\n']));
    let inside = unpadded.filter(|inside| !inside.trim().is_empty()).unwrap_or(inside);
    Some(Span { range, meaning: Meaning::Wrapped(Aspect::Code, range_in(text, inside)) })
}

/// A footnote reference or a wiki link.
fn bracketed(search: &Search, at: usize) -> Option<Span> {
    let (text, near) = (search.text, search.near(at));
    if let Some(label) =
        footnote_label(near).filter(|label| !near[label.len() + 3..].starts_with('('))
    {
        let meaning = Meaning::Icon(Icon::Footnote(label.into()));
        return Some(Span { range: at..at + label.len() + "[^]".len(), meaning });
    }
    let inside = search.wiki_link(at)?;
    let whole = &text[inside.clone()];
    let (target, shown) = whole.split_once('|').unwrap_or((whole, whole));
    let mut link =
        Link::to(if ends_in_escape(target) { &target[..target.len() - 1] } else { target });
    link.wiki = true;
    let meaning = Meaning::Wrapped(Aspect::Link(Arc::new(link)), range_in(text, shown));
    Some(Span { range: at..inside.end + 2, meaning })
}

/// The length of the `(address "title")` of a link, in which a `$` starts no formula.
fn address_length(text: &str) -> Option<usize> {
    let length = group_length(text, b'(', b')')?;
    let inside = text[1..length - 1].trim();
    let is_address = !inside.contains(char::is_whitespace) || inside.ends_with(['"', '\'', '>']);
    (is_address && !inside.contains(['\n', '`'])).then_some(length)
}

/// Marks the formulas that are displayed, and gives each the line ends and space around it.
fn set_off_displays(text: &str, spans: &mut Vec<Span>, flavour: Flavour) {
    let mut any = false;
    for index in 0..spans.len() {
        let Meaning::Formula(formula) = &spans[index].meaning else { continue };
        let source = &text[formula.inside.clone()];
        let display = match formula.delimiters {
            Delimiters::Brackets => true,
            Delimiters::Dollars => {
                flavour.displays_within_lines()
                    || formula.attributes.iter().any(|(name, _)| name == Formula::LABEL)
                    || has_own_line(text, spans, index)
                    || math::needs_display(source)
            }
            Delimiters::Bare if source.starts_with("\\begin") => {
                math::needs_display(source) || has_own_line(text, spans, index)
            }
            _ => false,
        };
        if let Meaning::Formula(formula) = &mut spans[index].meaning {
            formula.display = display;
        }
        any |= display;
    }
    if !any {
        return;
    }
    let mut kept: Vec<Span> = Vec::with_capacity(spans.len());
    for mut span in spans.drain(..) {
        let is_line_end = |span: &Span| text[span.range.clone()].chars().all(char::is_whitespace);
        if kept.last().is_some_and(|last| span.range.start < last.range.end) {
            continue;
        }
        if matches!(&span.meaning, Meaning::Formula(formula) if formula.display) {
            let start = text[..span.range.start].trim_end().len();
            kept.pop_if(|last| last.range.start >= start && is_line_end(last));
            let start = start.max(kept.last().map_or(0, |last| last.range.end));
            span.range = start..text.len() - text[span.range.end..].trim_start().len();
        }
        kept.push(span);
    }
    *spans = kept;
}

/// Whether nothing that a reader sees shares a line with the span at `index`.
fn has_own_line(text: &str, spans: &[Span], index: usize) -> bool {
    let is_unseen = |gap: &str| gap.chars().all(|c| is_space(c) || matches!(c, '*' | '_' | '~'));
    let verdict = |gap: Range<usize>, span: &Span| match &span.meaning {
        _ if !is_unseen(&text[gap]) => Some(false),
        Meaning::Character(' ' | '\n') => Some(true),
        Meaning::Icon(Icon::Markup(markup)) if markup.shown.is_empty() => None,
        Meaning::Open(..) | Meaning::Close(_) => None,
        _ => Some(false),
    };
    let gap = |pair: &[Span]| pair[0].range.end..pair[1].range.start;
    let before = spans[..=index].windows(2).rev().find_map(|pair| verdict(gap(pair), &pair[0]));
    let after = || spans[index..].windows(2).find_map(|pair| verdict(gap(pair), &pair[1]));
    before.unwrap_or_else(|| is_unseen(&text[..spans[0].range.start]))
        && after().unwrap_or_else(|| is_unseen(&text[spans[spans.len() - 1].range.end..]))
}
