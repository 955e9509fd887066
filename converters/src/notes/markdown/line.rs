//! Walking along one line of Markdown, counting columns as tabs do.

use std::ops::Range;

const TAB_STOP: usize = 4;

/// The indentation at which a line is code, and no longer the start of another block.
pub(super) const CODE_INDENT: usize = 4;

/// Whether Markdown's structure takes `character` for a space. No-break spaces count, since editors
/// and web pages put them where their authors typed spaces.
pub(super) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\u{a0}' | '\u{202f}')
}

/// Whether `text` is empty or starts with a space, as it must be after a marker.
pub(super) fn ends_marker(text: &str) -> bool {
    text.chars().next().is_none_or(is_space)
}

/// A place in a line.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    file: &'a str,
    pub start: usize,
    pub at: usize,
    /// Where the line ends, before its line end.
    pub end: usize,
    column: usize,
    /// The columns left of a tab that was only partly used.
    spare: usize,
}

impl<'a> Line<'a> {
    /// The line that starts at `start`, unless the file ends there.
    pub fn at(file: &'a str, start: usize) -> Option<Line<'a>> {
        let rest = file.as_bytes().get(start..).filter(|rest| !rest.is_empty())?;
        let end = start + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        Some(Line { file, start, at: start, end, column: 0, spare: 0 })
    }

    /// This line as far as `end`. The rest counts as the next line.
    pub fn cut_at(self, end: usize) -> Line<'a> {
        Line { end, ..self }
    }

    /// The line after this one.
    pub fn following(&self) -> Option<Line<'a>> {
        let line_end = match self.file.as_bytes()[self.end..] {
            [b'\r', b'\n', ..] => 2,
            [b'\r' | b'\n', ..] => 1,
            _ => 0,
        };
        Line::at(self.file, self.end + line_end)
    }

    /// What is left of the line.
    pub fn rest(&self) -> &'a str {
        &self.file[self.range()]
    }

    pub fn range(&self) -> Range<usize> {
        self.at..self.end
    }

    /// What is left, without the spaces around it.
    pub fn trimmed(&self) -> &'a str {
        self.rest().trim_matches(is_space)
    }

    pub fn is_blank(&self) -> bool {
        self.rest().chars().all(is_space)
    }

    /// The number of columns of space that come next.
    pub fn indent(&self) -> usize {
        self.unindented().column() - self.column()
    }

    pub fn column(&self) -> usize {
        self.column - self.spare
    }

    /// The place after all the space that comes next.
    pub fn unindented(mut self) -> Line<'a> {
        self.skip_columns(usize::MAX);
        self
    }

    /// The place after the space that comes next, unless there is enough of it to make code.
    pub fn block_start(self) -> Option<Line<'a>> {
        Some(self.unindented()).filter(|start| start.column() - self.column() < CODE_INDENT)
    }

    /// Moves over at most `count` columns of space, and returns whether there were that many.
    pub fn skip_columns(&mut self, mut count: usize) -> bool {
        loop {
            let used = self.spare.min(count);
            (self.spare, count) = (self.spare - used, count - used);
            let Some(space) = self.rest().chars().next().filter(|&c| count > 0 && is_space(c))
            else {
                return count == 0;
            };
            self.spare = if space == '\t' { TAB_STOP - self.column % TAB_STOP } else { 1 };
            self.column += self.spare;
            self.at += space.len_utf8();
        }
    }

    /// Moves over a marker of `length` bytes.
    pub fn skip_marker(&mut self, length: usize) {
        (self.at, self.column, self.spare) = (self.at + length, self.column + length, 0);
    }

    /// Where in the file `part` is, which must be a slice of it.
    pub fn range_of(&self, part: &str) -> Range<usize> {
        range_in(self.file, part)
    }
}

/// Where in `whole` its slice `part` is.
pub(in crate::notes) fn range_in(whole: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr() as usize - whole.as_ptr() as usize;
    start..start + part.len()
}

/// The text of these lines of `file`, with `\n` between them.
pub(super) fn joined(file: &str, lines: &[Range<usize>]) -> String {
    let mut text = String::with_capacity(lines.iter().map(|line| line.len() + 1).sum());
    for line in lines {
        text.push_str(&file[line.clone()]);
        text.push('\n');
    }
    text.pop();
    text
}
