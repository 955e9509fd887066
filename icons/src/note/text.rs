//! A string with styles and icons.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::{CodeToken, Icon};

/// The character that stands in a [`Text`] for an icon.
pub const ICON: char = '\u{fffc}';

/// How a run of text is set.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Style {
    /// Strong emphasis.
    pub bold: bool,
    /// Emphasis.
    pub italic: bool,
    /// Struck through.
    pub strike: bool,
    /// In the typewriter face, and never read as markup.
    pub code: bool,
    /// Where the text leads.
    pub link: Option<Arc<Link>>,
    /// Marked as with a highlighter pen.
    pub highlight: bool,
    /// A remark for the author alone, which no export shows.
    pub comment: bool,
    /// The text of a footnote, written where it is referred to.
    pub footnote: bool,
    /// What it is in a block of code. Only the page sets this, on its own copy.
    #[serde(skip)]
    pub(crate) token: Option<CodeToken>,
}

/// Where a run of text leads.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Link {
    /// The address, or for a wiki link the note's name.
    pub target: SmolStr,
    /// The tooltip, which may be empty.
    pub title: SmolStr,
    /// Whether it is written `[[target]]`.
    pub wiki: bool,
    /// Whether it is an address that stands in prose as it is. A block finds these by itself.
    #[serde(skip)]
    pub bare: bool,
}

impl Link {
    /// An ordinary link to `target`.
    pub fn to(target: impl Into<SmolStr>) -> Link {
        Link { target: target.into(), ..Link::default() }
    }

    /// The link that the page makes of `#name` in a vault.
    pub fn to_tag(name: &str) -> Link {
        Link::to(format!("tag:{name}"))
    }

    /// The name of the tag, if the link is one.
    pub fn tag(&self) -> Option<&str> {
        self.target.strip_prefix("tag:")
    }
}

/// A stretch of a [`Text`] in one style: either characters or one icon.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Piece<'a> {
    /// Its bytes in the text.
    pub range: Range<usize>,
    /// Its characters, which for an icon are one [`ICON`].
    pub text: &'a str,
    /// Its style.
    pub style: &'a Style,
    /// The icon, if it is one.
    pub icon: Option<&'a Icon>,
}

/// Styled characters, among which each icon is one [`ICON`]. A `\n` is a forced line break.
///
/// Offsets are in bytes, and methods panic if one is not at a character boundary.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text {
    string: String,
    /// The end of each run, with its style. No run is empty, and neighbours differ.
    runs: Vec<(usize, Style)>,
    icons: Vec<(usize, Icon)>,
}

impl From<&str> for Text {
    fn from(string: &str) -> Text {
        Text::styled(string, &Style::default())
    }
}

impl From<Icon> for Text {
    fn from(icon: Icon) -> Text {
        let mut text = Text::default();
        text.push_icon(icon, &Style::default());
        text
    }
}

impl Text {
    /// `string` in one style.
    pub fn styled(string: &str, style: &Style) -> Text {
        let mut text = Text::default();
        text.push_str(string, style);
        text
    }

    /// The characters.
    pub fn as_str(&self) -> &str {
        &self.string
    }

    /// The length in bytes.
    pub fn len(&self) -> usize {
        self.string.len()
    }

    /// Whether there are neither characters nor icons.
    pub fn is_empty(&self) -> bool {
        self.string.is_empty()
    }

    /// Appends characters. An [`ICON`] among them becomes U+FFFD, which is as long.
    pub fn push_str(&mut self, string: &str, style: &Style) {
        if string.contains(ICON) {
            self.string.push_str(&string.replace(ICON, "\u{fffd}"));
        } else {
            self.string.push_str(string);
        }
        self.end_run(self.len(), style);
    }

    /// Appends an icon.
    pub fn push_icon(&mut self, icon: Icon, style: &Style) {
        self.icons.push((self.len(), icon));
        self.string.push(ICON);
        self.end_run(self.len(), style);
    }

    /// Appends another text.
    pub fn append(&mut self, other: &Text) {
        self.append_range(other, 0..other.len());
    }

    fn append_range(&mut self, other: &Text, range: Range<usize>) {
        let base = self.len();
        self.string.push_str(&other.string[range.clone()]);
        for (run, style) in other.runs() {
            if run.end > range.start && run.start < range.end {
                self.end_run(base + run.end.min(range.end) - range.start, style);
            }
        }
        let inside = other.icons.iter().filter(|(offset, _)| range.contains(offset));
        self.icons.extend(inside.map(|(offset, icon)| (base + offset - range.start, icon.clone())));
    }

    fn end_run(&mut self, end: usize, style: &Style) {
        match self.runs.last_mut() {
            Some(last) if last.0 == end || last.1 == *style => last.0 = end,
            _ if end == 0 => {}
            _ => self.runs.push((end, style.clone())),
        }
    }

    /// The runs of one style. They cover the text, icons included.
    pub fn runs(&self) -> impl Iterator<Item = (Range<usize>, &Style)> {
        let mut start = 0;
        self.runs.iter().map(move |(end, style)| (std::mem::replace(&mut start, *end)..*end, style))
    }

    /// The text cut at each change of style and around each icon.
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        let (mut start, mut runs, mut icons) = (0, &self.runs[..], &self.icons[..]);
        std::iter::from_fn(move || {
            let (run_end, style) = runs.first()?;
            let (end, icon) = match icons.first() {
                Some((offset, icon)) if *offset == start => (start + ICON.len_utf8(), Some(icon)),
                Some((offset, _)) => (*offset.min(run_end), None),
                None => (*run_end, None),
            };
            icons = &icons[usize::from(icon.is_some())..];
            runs = &runs[usize::from(end == *run_end)..];
            let range = std::mem::replace(&mut start, end)..end;
            Some(Piece { text: &self.string[range.clone()], range, style, icon })
        })
    }

    /// The style of the character just after `offset`, or at the end that of the last character.
    pub fn style(&self, offset: usize) -> Style {
        let index = self.runs.partition_point(|(end, _)| *end <= offset);
        self.runs.get(index).or(self.runs.last()).map(|run| run.1.clone()).unwrap_or_default()
    }

    /// The icon just after `offset`.
    pub fn icon(&self, offset: usize) -> Option<&Icon> {
        let index = self.icons.binary_search_by_key(&offset, |(offset, _)| *offset).ok()?;
        Some(&self.icons[index].1)
    }

    /// The icons with their offsets.
    pub fn icons(&self) -> impl DoubleEndedIterator<Item = (usize, &Icon)> {
        self.icons.iter().map(|(offset, icon)| (*offset, icon))
    }

    /// This text with each icon exchanged for what `change` gives, in order.
    pub fn with_icons(&self, mut change: impl FnMut(&Icon) -> Icon) -> Text {
        let icons = self.icons().map(|(offset, icon)| (offset, change(icon))).collect();
        Text { string: self.string.clone(), runs: self.runs.clone(), icons }
    }

    /// The part in `range`.
    pub fn slice(&self, range: Range<usize>) -> Text {
        let mut text = Text::default();
        text.append_range(self, range);
        text
    }

    /// This text with `replacement` in the place of `range`.
    pub fn spliced(&self, range: Range<usize>, replacement: &Text) -> Text {
        let mut text = self.slice(0..range.start);
        text.append(replacement);
        text.append_range(self, range.end..self.len());
        text
    }

    /// This text with `change` made to every style in `range`.
    pub fn restyled(&self, range: Range<usize>, change: impl Fn(&mut Style)) -> Text {
        let mut part = self.slice(range.clone());
        part.runs.iter_mut().for_each(|(_, style)| change(style));
        self.spliced(range, &part)
    }
}
