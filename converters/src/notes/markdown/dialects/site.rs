//! A place in a block's text where a dialect's span may start.

use std::sync::Arc;

use radicand_icons::note::{Dialect, Icon, Markup, Purpose, Reference, Wording};

use super::super::inline::{Aspect, Setting};
use super::super::math;
use super::super::search::Search;
use super::super::spans::{Meaning, Span};

pub(in super::super) struct Site<'a, 'b> {
    pub search: &'b mut Search<'a>,
    pub at: usize,
    pub setting: Setting,
    pub dialect: Dialect,
    /// The closing marks of the spans whose content is being read as prose, the nearest last.
    pub pending: &'b mut Vec<Span>,
}

impl<'a> Site<'a, '_> {
    /// The text from here, as far as a short construct may reach.
    pub fn rest(&self) -> &'a str {
        self.search.near(self.at)
    }

    pub fn before(&self) -> &'a str {
        &self.search.text[..self.at]
    }

    pub fn follows_word(&self) -> bool {
        self.before().ends_with(char::is_alphanumeric)
    }

    pub fn is_pandoc(&self) -> bool {
        matches!(self.dialect, Dialect::Quarto | Dialect::Bookdown)
    }

    /// The next `length` bytes, with this meaning.
    pub fn span(&self, length: usize, meaning: Meaning) -> Option<Span> {
        Some(Span { range: self.at..self.at + length, meaning })
    }

    /// The next `length` bytes as markup.
    pub fn markup(&self, length: usize, shown: &str, purpose: Purpose) -> Option<Span> {
        let mut markup = Markup::new(&self.search.text[self.at..self.at + length], shown);
        markup.purpose = purpose;
        self.span(length, Meaning::Icon(Icon::Markup(Arc::new(markup))))
    }

    pub fn hidden(&self, length: usize) -> Option<Span> {
        self.markup(length, "", Purpose::None)
    }

    pub fn target(&self, length: usize, label: &str) -> Option<Span> {
        self.markup(length, "", Purpose::Target(label.into()))
    }

    /// The next `length` bytes as a reference, which shows its label until that is found.
    pub fn reference(&self, length: usize, label: &str, wording: Wording) -> Option<Span> {
        let shown = match &wording {
            Wording::Pattern(pattern) if pattern.starts_with(char::is_alphanumeric) => {
                ["%s", "{number}", "{name}"]
                    .iter()
                    .fold(pattern.to_string(), |shown, place| shown.replace(place, label))
            }
            _ => label.into(),
        };
        let purpose = Purpose::Reference(Reference::new(label, wording));
        self.markup(length, &shown, purpose).filter(|_| !label.is_empty())
    }

    /// How far from here `close` stands, outside formulas, code and brackets, after `from` bytes.
    pub fn closer(&self, from: usize, close: &str) -> Option<usize> {
        let limit = self.pending.last().map_or(usize::MAX, |outer| outer.range.start - self.at);
        let rest = self.rest();
        let rest = &rest[..limit.min(rest.len())];
        memchr::memmem::find(rest.as_bytes().get(from..)?, close.as_bytes())?;
        let (mut search, mut at, mut depth) = (Search::new(rest), from, 0usize);
        while let Some(&byte) = rest.as_bytes().get(at) {
            if rest.as_bytes()[at..].starts_with(close.as_bytes()) && (depth == 0 || byte != b']') {
                return Some(at);
            }
            depth = (depth + usize::from(byte == b'[')).saturating_sub(usize::from(byte == b']'));
            at = match byte {
                b'$' | b'\\' if let Some(formula) = math::find(&mut search, at) => {
                    formula.range.end
                }
                b'`' => search.code_span(at).end,
                _ => at + if byte == b'\\' { 2 } else { 1 },
            };
        }
        None
    }

    /// The mark `open`, which gives `aspect` to the prose up to the mark `close` at `end`.
    pub fn pair(
        &mut self,
        aspect: Aspect,
        (open, close): (&str, &str),
        end: usize,
    ) -> Option<Span> {
        let range = self.at + end..self.at + end + close.len();
        self.pending.push(Span { range, meaning: Meaning::Close(open.into()) });
        self.span(open.len(), Meaning::Open(aspect, open.into()))
    }
}
