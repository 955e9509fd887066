//! Cutting Markdown into leaf blocks.
//!
//! This follows CommonMark, with two differences that a ready-made parser cannot be taught. The
//! lines of a formula stay together even if one looks like a list item or an underline, and HTML is
//! prose with tags in it, so that its formulas are found.

use std::ops::Range;
use std::sync::Arc;

use radicand_icons::note::{BlockKind, Container, Dialect};
use radicand_model::Alignment;
use rustc_hash::FxHashMap;

use super::containers::Stack;
use super::dialects::{Head, myst, obsidian};
use super::line::{CODE_INDENT, Line, is_space};
use super::links::Definition;
use super::search::Search;
use super::{attributes, math, starts};

/// A block whose content has been located but not read.
pub(super) struct Leaf {
    pub kind: BlockKind,
    pub containers: Vec<Container>,
    /// Its lines, less the last line end.
    pub range: Range<usize>,
    /// Its content line by line, or in a table row cell by cell.
    pub content: Vec<Range<usize>>,
}

/// The leaves of `file`, whose first line is met with `stack` open.
pub(super) fn scan(file: &str, stack: Stack) -> Vec<Leaf> {
    scan_from(file, 0, stack)
}

/// The leaves from the line at `start` on, which is met with `stack` open.
pub(super) fn scan_from(file: &str, start: usize, stack: Stack) -> Vec<Leaf> {
    let mut scanner = Scanner { stack, leaves: Vec::new(), searched: FxHashMap::default() };
    let mut next = Line::at(file, start);
    while let Some(line) = next {
        next = scanner.block(line).following();
    }
    scanner.leaves
}

struct Scanner {
    stack: Stack,
    leaves: Vec<Leaf>,
    /// For each closing mark, how far it has been looked for in vain. This keeps scanning linear.
    searched: FxHashMap<String, usize>,
}

/// A leaf's kind, its content and its last line.
type Body<'a> = (BlockKind, Vec<Range<usize>>, Line<'a>);

fn single<'a>(kind: BlockKind, content: Range<usize>, line: Line<'a>) -> Body<'a> {
    (kind, Vec::from([content]), line)
}

impl Scanner {
    /// Reads the block that starts on `line`, and returns its last line.
    fn block<'a>(&mut self, mut line: Line<'a>) -> Line<'a> {
        let entry = self.stack.enter(&mut line);
        let opens = entry.containers.last().is_some_and(|container| container.opens);
        let (kind, content, last) = match (entry.title, line.block_start()) {
            (Some((title, last)), _) => single(BlockKind::CalloutTitle, title, last),
            _ if line.is_blank() && opens => single(BlockKind::Paragraph, line.end..line.end, line),
            _ if line.is_blank() => return line,
            (_, None) => self.indented_code(line),
            (_, Some(start)) => self.leaf(start, line.indent()),
        };
        let columns = match &kind {
            BlockKind::TableRow { columns, .. } => Some(columns.clone()),
            _ => None,
        };
        let (containers, range) = (entry.containers, line.start..last.end);
        self.leaves.push(Leaf { kind, containers, range, content });
        columns.map_or(last, |columns| self.rows(last, &columns))
    }

    fn leaf<'a>(&mut self, line: Line<'a>, indent: usize) -> Body<'a> {
        let text = line.rest();
        if let Some(front_matter) = self.front_matter(line) {
            front_matter
        } else if starts::is_rule(text) {
            single(BlockKind::Rule, line.end..line.end, line)
        } else if let Some((level, content)) = starts::heading(text) {
            single(BlockKind::Heading(level), line.range_of(content), line)
        } else if let Some(myst::Verbatim { marks, info, start, last }) =
            myst::verbatim(&Head { line, stack: &self.stack })
        {
            let (kind, mut content, last) = self.fenced_code(last, indent, marks, &info);
            // Blank lines set its content off from its options and its fence.
            let first = content.iter().position(|line| !line.is_empty()).unwrap_or(0);
            let end = content
                .iter()
                .rposition(|line| !line.is_empty())
                .map_or(content.len(), |at| at + 1);
            content.truncate(end);
            (kind, start.into_iter().chain(content.split_off(first)).collect(), last)
        } else if let Some((marks, info)) = starts::fence(text) {
            self.fenced_code(line, indent, marks, info)
        } else if let Some(body) = self.raw(line).or_else(|| self.table(line)) {
            body
        } else {
            self.paragraph(line)
        }
    }

    /// The lines after `line` for as long as they are inside all the open containers.
    fn lines_after<'a>(&self, line: Line<'a>) -> impl Iterator<Item = Line<'a>> {
        let next = |line: &Line<'a>| self.stack.inside(line.following()?);
        std::iter::successors(next(&line), next)
    }

    /// The line after `line`, unless that closes a division.
    fn next_in_fence<'a>(&self, line: Line<'a>) -> Option<Line<'a>> {
        line.following().filter(|next| self.stack.closed_by(*next).is_none())
    }

    fn front_matter<'a>(&self, line: Line<'a>) -> Option<Body<'a>> {
        if line.at != 0 || line.trimmed() != "---" {
            return None;
        }
        let is_mark = |line: &Line| matches!(line.rest().trim_end_matches(is_space), "---" | "...");
        let last = self.lines_after(line).find(is_mark)?;
        let inside = self.lines_after(line).take_while(|line| line.start < last.start);
        let content: Vec<_> = inside.map(|line| line.range()).collect();
        // A rule that happens to come first has a blank line under it.
        (!line.following()?.is_blank() || content.len() == 1).then_some((
            BlockKind::FrontMatter,
            content,
            last,
        ))
    }

    fn indented_code<'a>(&self, first: Line<'a>) -> Body<'a> {
        let (mut content, mut last, mut length) = (Vec::new(), first, 0);
        for mut line in std::iter::once(first).chain(self.lines_after(first)) {
            if !line.skip_columns(CODE_INDENT) && !line.is_blank() {
                break;
            }
            content.push(line.range());
            if !line.is_blank() {
                (last, length) = (line, content.len());
            }
        }
        content.truncate(length);
        (BlockKind::Code("".into()), content, last)
    }

    fn fenced_code<'a>(&self, first: Line<'a>, indent: usize, marks: &str, info: &str) -> Body<'a> {
        let (mut content, mut last) = (Vec::new(), first);
        for mut line in self.lines_after(first) {
            last = line;
            if line.block_start().is_some_and(|start| starts::closes_fence(start.rest(), marks)) {
                break;
            }
            line.skip_columns(indent);
            content.push(line.range());
        }
        (BlockKind::Code(info.into()), content, last)
    }

    /// Link definitions, a stray mark of a fenced division, or a comment or the like.
    fn raw<'a>(&mut self, first: Line<'a>) -> Option<Body<'a>> {
        let lines = || std::iter::once(first).chain(self.lines_after(first));
        let last = if let Some(closer) = starts::hidden_html(first.rest()) {
            if self.searched.get(closer).is_some_and(|&end| first.start < end) {
                return None;
            }
            let mut reached = first;
            let found = lines()
                .inspect(|line| reached = *line)
                .find_map(|line| line.rest().split_once(closer));
            if !found.is_some_and(|(_, after)| after.chars().all(is_space)) {
                self.searched.insert(closer.into(), reached.start);
                return None;
            }
            reached
        } else if first.rest().starts_with(":::") {
            first
        } else if myst::is_unseen_line(first.rest(), self.stack.dialect) {
            lines()
                .take_while(|line| myst::is_unseen_line(line.rest(), self.stack.dialect))
                .last()?
        } else if first.rest().starts_with("%%") {
            obsidian::comment_block(lines(), self.stack.dialect)?
        } else {
            first.rest().strip_prefix('[')?;
            let end_of_definition = |first: Line<'a>| {
                let lines = || std::iter::once(first).chain(self.lines_after(first));
                lines().nth(Definition::at_start(lines().map(|line| line.rest()))?.lines - 1)
            };
            let next = |last: &Line<'a>| end_of_definition(self.lines_after(*last).next()?);
            std::iter::successors(end_of_definition(first), next).last()?
        };
        let content = lines().take_while(|line| line.start <= last.start).map(|line| line.range());
        Some((BlockKind::Raw, content.collect(), last))
    }

    fn table<'a>(&self, line: Line<'a>) -> Option<Body<'a>> {
        memchr::memchr(b'|', line.rest().as_bytes())?;
        let under = self.lines_after(line).next()?.block_start()?;
        let columns = starts::columns(under.rest())?;
        let cells = cells(line, columns.len());
        let is_table = cells.len() == columns.len();
        is_table
            .then(|| (BlockKind::TableRow { header: true, columns: columns.into() }, cells, under))
    }

    fn rows<'a>(&mut self, mut last: Line<'a>, columns: &Arc<[Alignment]>) -> Line<'a> {
        let Some(header) = self.leaves.last() else { return last };
        let continuing = |container: &Container| Container { opens: false, ..container.clone() };
        let containers: Vec<_> = header.containers.iter().map(continuing).collect();
        loop {
            let next = self.lines_after(last).next().and_then(Line::block_start);
            let Some(line) =
                next.filter(|line| line.rest().contains('|') && !self.starts_block(*line, true))
            else {
                return last;
            };
            let mut content = cells(line, columns.len());
            // Surplus cells stay in sight, as part of the last one.
            if let Some(end) =
                content.get(columns.len()..).and_then(<[_]>::last).map(|cell| cell.end)
            {
                content.truncate(columns.len());
                content[columns.len() - 1].end = end;
            }
            let kind = BlockKind::TableRow { header: false, columns: columns.clone() };
            let (containers, range) = (containers.clone(), line.start..line.end);
            self.leaves.push(Leaf { kind, containers, range, content });
            last = line;
        }
    }

    fn starts_block(&mut self, line: Line, same_containers: bool) -> bool {
        let text = line.rest();
        starts::is_rule(text)
            || starts::heading(text).is_some()
            || starts::fence(text).is_some()
            || self.stack.is_interrupted_by(line, same_containers)
            || !text.starts_with('[') && self.raw(line).is_some()
    }

    fn paragraph<'a>(&mut self, first: Line<'a>) -> Body<'a> {
        let (mut content, mut last, mut unread) = (Vec::from([first.range()]), first, first.rest());
        loop {
            if let Some(closer) = math::left_open(unread)
                && let Some(end) = self.rest_of_formula(last, closer, &mut content)
            {
                (last, unread) = end;
                continue;
            }
            if let Some(end) = self.rest_of_comment(last, unread, &mut content) {
                (last, unread) = end;
                continue;
            }
            if let Some(cut) = self.stack.before_end(last) {
                content.pop();
                content.push(cut.range());
                return (BlockKind::Paragraph, content, cut);
            }
            let Some(mut line) = self.next_in_fence(last) else { break };
            let inside = self.stack.follow(&mut line) == self.stack.depth();
            if let Some(start) = line.block_start() {
                if let Some(level) = starts::underline(start.rest()).filter(|_| inside) {
                    return (BlockKind::Heading(level), content, line);
                }
                if self.starts_block(start, inside) || inside && self.table(start).is_some() {
                    break;
                }
            }
            if line.is_blank() {
                break;
            }
            content.push(line.range());
            (last, unread) = (line, line.rest());
        }
        (BlockKind::Paragraph, content, last)
    }

    /// Adds the lines up to the end of the `%%` comment that `unread`, the end of `first`, leaves
    /// open in Obsidian. Returns the last line, and its text after the comment.
    fn rest_of_comment<'a>(
        &self,
        first: Line<'a>,
        unread: &str,
        content: &mut Vec<Range<usize>>,
    ) -> Option<(Line<'a>, &'a str)> {
        obsidian::leaves_comment_open(unread, self.stack.dialect).then_some(())?;
        let (last, after) =
            self.lines_after(first).find_map(|it| Some((it, it.rest().split_once("%%")?.1)))?;
        content.extend(
            self.lines_after(first).take_while(|it| it.start <= last.start).map(|it| it.range()),
        );
        Some((last, after))
    }

    /// Adds the lines up to the `closer` of the formula that `first` leaves open, if there is one.
    /// Returns the last line, and its text after the closer.
    fn rest_of_formula<'a>(
        &mut self,
        first: Line<'a>,
        closer: String,
        content: &mut Vec<Range<usize>>,
    ) -> Option<(Line<'a>, &'a str)> {
        if self.searched.get(&closer).is_some_and(|&end| first.start < end) {
            return None;
        }
        let is_inline = matches!(closer.as_str(), "$" | "\\)");
        let may_have_gaps = !is_inline && first.trimmed().starts_with(['$', '\\']);
        let (mut last, mut has_gap, known) = (first, false, content.len());
        while let Some(mut line) = self.next_in_fence(last) {
            let inside = self.stack.follow(&mut line) == self.stack.depth();
            let text = line.trimmed();
            has_gap |= text.is_empty();
            let leaves = !inside && (is_inline || has_gap);
            let is_other_block =
                starts::fence(text).is_some() || has_gap && starts::heading(text).is_some();
            if leaves || is_other_block || has_gap && !may_have_gaps {
                break;
            }
            content.push(line.range());
            last = line;
            let Some(at) = Search::new(text).find_unescaped(&closer, 0) else { continue };
            let after = &text[at + closer.len()..];
            let closes = match closer.as_str() {
                "$" => {
                    !text[..at].chars().next_back().is_none_or(is_space)
                        && !after.starts_with(|c: char| c.is_ascii_digit())
                }
                // After a blank line, `$$` with more to follow is the start of the next formula.
                "$$" if has_gap => {
                    let next = self.next_in_fence(line).and_then(|next| self.stack.inside(next));
                    let is_labelled = attributes::label(after, self.stack.dialect).is_some();
                    let is_strict = self.stack.dialect != Dialect::Plain && at == 0;
                    is_labelled
                        || after.is_empty()
                            && (is_strict || next.is_none_or(|next| next.is_blank()))
                }
                _ => true,
            };
            if closes {
                return Some((line, after));
            }
            break;
        }
        content.truncate(known);
        self.searched.insert(closer, last.start);
        None
    }
}

fn cells(line: Line, count: usize) -> Vec<Range<usize>> {
    let cells = starts::cells(line.rest(), count).into_iter();
    cells.map(|cell| line.at + cell.start..line.at + cell.end).collect()
}
