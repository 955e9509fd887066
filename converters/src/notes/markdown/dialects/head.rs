//! The opening lines of a division, and the marks that are kept of them.

use std::ops::Range;

use radicand_icons::note::{ContainerKind, Dialect, Division, Enclosure, Marks};

use super::super::containers::Stack;
use super::super::line::Line;

/// How many lines of options a division or a chunk may start with.
const MAX_LINES: usize = 200;

/// A place where a division may open.
pub(in super::super) struct Head<'a, 'b> {
    /// The rest of the line, without its indent.
    pub line: Line<'a>,
    pub stack: &'b Stack,
}

/// A division that has opened.
pub(in super::super) struct Opened<'a> {
    pub kind: ContainerKind,
    /// The bytes of its title in the file.
    pub title: Range<usize>,
    /// The last of its opening lines.
    pub last: Line<'a>,
    /// The columns by which its content is indented.
    pub indent: usize,
}

/// Where a division's title stands. The texts are slices of the file.
pub(super) enum Title<'a> {
    /// The title, and all that would go with it if it were deleted.
    Written { title: &'a str, whole: &'a str },
    /// It has none. One would follow this text, between these marks.
    Absent { after: &'a str, around: (&'static str, &'static str) },
}

impl<'a> Title<'a> {
    /// A title whose marks stay even when it is empty.
    pub fn bare(title: &'a str) -> Title<'a> {
        Title::Written { title, whole: title }
    }

    /// The title that is the rest of `line` after its first `length` bytes, which may be nothing.
    pub fn ending(line: &'a str, length: usize) -> Title<'a> {
        let (start, whole) = line.split_at(length);
        match whole.trim() {
            "" => Title::Absent { after: start, around: (" ", "") },
            title => Title::Written { title, whole: whole.trim_end() },
        }
    }
}

impl<'a> Head<'a, '_> {
    pub fn dialect(&self) -> Dialect {
        self.stack.dialect
    }

    /// The next few lines, as far as they are inside the open containers.
    pub fn following(&self) -> impl Iterator<Item = Line<'a>> {
        let next = |line: &Line<'a>| self.stack.inside(line.following()?);
        std::iter::successors(next(&self.line), next).take(MAX_LINES)
    }

    /// The text of `range`, without the marks of the containers.
    pub fn text(&self, range: Range<usize>) -> String {
        let lines = std::iter::once(self.line).chain(self.following());
        let lines = lines.skip_while(|line| line.end < range.start);
        let part = |line: Line<'a>| {
            let within = |at: usize| at.clamp(line.at, line.end) - line.at;
            &line.rest()[within(range.start)..within(range.end)]
        };
        lines.take_while(|line| line.start <= range.end).map(part).collect::<Vec<_>>().join("\n")
    }

    /// `division`, whose opening lines end with `last`, with its marks.
    pub(super) fn opened(
        &self,
        mut division: Division,
        (enclosure, close): (Enclosure, &str),
        title: Title,
        last: Line<'a>,
    ) -> Opened<'a> {
        let mut marks = Marks::default();
        let (title, whole) = match title {
            Title::Written { title, whole } => {
                let (title, whole) = (self.line.range_of(title), self.line.range_of(whole));
                let around = [whole.start..title.start, title.end..whole.end];
                marks.around_title = around.map(|range| self.text(range).into()).into();
                (title, whole)
            }
            Title::Absent { after, around } => {
                marks.around_title = (around.0.into(), around.1.into());
                let end = self.line.range_of(after).end;
                (end..end, end..end)
            }
        };
        marks.before = self.text(self.line.at..whole.start).into();
        marks.after = self.text(whole.end..last.end).into();
        (marks.enclosure, marks.close) = (enclosure, close.into());
        division.marks = marks;
        Opened { kind: division.into(), title, last, indent: 0 }
    }

    /// The indent of the first line after `last` that is not blank.
    pub(super) fn indent_after(&self, last: Line) -> usize {
        let mut lines = self.following().filter(|line| line.start > last.start);
        lines.find(|line| !line.is_blank()).map_or(0, |line| line.indent())
    }
}

/// The run of three or more backticks, tildes or colons that `text` starts with, and the rest.
pub(super) fn fence(text: &str) -> Option<(&str, &str)> {
    let mark = text.chars().next().filter(|c| matches!(c, '`' | '~' | ':'))?;
    let (marks, rest) = text.split_at(text.len() - text.trim_start_matches(mark).len());
    (marks.len() >= 3).then(|| (marks, rest.trim_start()))
}
