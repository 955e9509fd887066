//! Looking ahead in a text for closing marks, in linear time however many openers lack one.

use std::ops::Range;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

/// How far ahead the end of a tag, an address or a similar short construct is looked for.
const REACH: usize = 2_000;

/// A text that is searched from left to right.
pub(super) struct Search<'a> {
    pub text: &'a str,
    absent: FxHashSet<SmolStr>,
}

impl<'a> Search<'a> {
    pub fn new(text: &'a str) -> Search<'a> {
        Search { text, absent: FxHashSet::default() }
    }

    /// The text from `at`, as far as a short construct may reach.
    pub fn near(&self, at: usize) -> &'a str {
        &self.text[at..self.text.floor_char_boundary(at + REACH)]
    }

    fn first(&mut self, mark: &str, from: usize, accept: impl Fn(usize) -> bool) -> Option<usize> {
        if self.absent.contains(mark) {
            return None;
        }
        let (bytes, first) = (self.text.as_bytes(), mark.as_bytes()[0]);
        let mut places = memchr::memchr_iter(first, &bytes[from..]).map(|at| from + at);
        let found = places.find(|&at| bytes[at..].starts_with(mark.as_bytes()) && accept(at));
        if found.is_none() {
            self.absent.insert(mark.into());
        }
        found
    }

    /// Where `mark` next starts, at or after `from`.
    pub fn find(&mut self, mark: &str, from: usize) -> Option<usize> {
        self.first(mark, from, |_| true)
    }

    /// Where `mark` next starts with no backslash to escape it.
    pub fn find_unescaped(&mut self, mark: &str, from: usize) -> Option<usize> {
        let text = self.text;
        self.first(mark, from, |at| !ends_in_escape(&text[from..at]))
    }

    /// The code span that starts at `at`, or just its backticks if nothing closes it.
    pub fn code_span(&mut self, at: usize) -> Range<usize> {
        let bytes = self.text.as_bytes();
        let inside = at + bytes[at..].iter().take_while(|&&byte| byte == b'`').count();
        let ticks = &self.text[at..inside];
        let is_whole =
            |at: usize| bytes[at - 1] != b'`' && bytes.get(at + ticks.len()) != Some(&b'`');
        at..self.first(ticks, inside, is_whole).map_or(inside, |close| close + ticks.len())
    }

    /// The inside of the `[[wiki link]]` that starts at `at`.
    pub fn wiki_link(&self, at: usize) -> Option<Range<usize>> {
        let rest = self.near(at).strip_prefix("[[")?;
        let length = rest.find(['[', ']', '\n'])?;
        let after = rest[length..].strip_prefix("]]")?;
        let is_link = !rest[..length].trim().is_empty() && !rest[..length].ends_with('|');
        (is_link && !after.starts_with('(')).then_some(at + 2..at + 2 + length)
    }
}

/// Whether `text` ends with a backslash that escapes whatever comes next.
pub(super) fn ends_in_escape(text: &str) -> bool {
    text.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

/// The length of the group that `text` starts with, whose brackets may nest or be escaped.
pub(in crate::notes) fn group_length(text: &str, open: u8, close: u8) -> Option<usize> {
    let (mut depth, mut bytes) = (0usize, text.bytes().enumerate());
    while let Some((at, byte)) = bytes.next() {
        depth = (depth + usize::from(byte == open)).checked_sub(1)? + usize::from(byte != close);
        if depth == 0 {
            return Some(at + 1);
        }
        if byte == b'\\' {
            bytes.next();
        }
    }
    None
}
