//! Putting a block's marks around its content: those of its source, or new ones.

use radicand_icons::note::{self, BlockKind, Container, ContainerKind, Dialect, Enclosure, Source};
use radicand_model::Alignment;

use super::containers::{Stack, opening_mark};
use super::dialects::mkdocs;
use super::habits::Marks;
use super::line::{CODE_INDENT, Line};
use super::scan::scan;

/// A block with its texts written as Markdown.
pub(super) struct Draft {
    pub kind: BlockKind,
    pub containers: Vec<Container>,
    /// Its content, cell by cell. Lines end with `\n`.
    pub cells: Vec<String>,
}

impl Draft {
    /// How many of its containers go on from the block before.
    pub fn continued(&self) -> usize {
        self.containers.iter().take_while(|container| !container.opens).count()
    }
}

/// Whether a source's content starts on the line after its first. A title is never in a fence,
/// even where it stands among a division's options.
pub(super) fn is_fenced(kind: &BlockKind, source: &Source) -> bool {
    *kind != BlockKind::CalloutTitle
        && source
            .content
            .first()
            .is_none_or(|first| source.file[source.range.start..first.start].contains(['\n', '\r']))
}

/// The lines of `source` with the content of `draft`, if it has room for that.
pub(super) fn reuse(
    draft: &Draft,
    source: &Source,
    stack: &Stack,
    line_end: &str,
) -> Option<String> {
    let (file, old) = (&*source.file, &*source.content);
    let between = |index: usize| &file[old[index - 1].end..old[index].start];
    let mut out = file[source.range.start..old.first()?.start].to_owned();
    if matches!(draft.kind, BlockKind::TableRow { .. }) {
        // With no bar before it, the first cell could start another block.
        let first = &draft.cells[0];
        let is_prose = || {
            matches!(&scan(&format!("{first} |"), Stack::new(stack.dialect))[..], [leaf]
                if leaf.kind == BlockKind::Paragraph && leaf.containers.is_empty())
        };
        let is_row = out.contains('|') || !first.is_empty() && is_prose();
        if !is_row || draft.cells.iter().skip(old.len()).any(|cell| !cell.is_empty()) {
            return None;
        }
        for (index, cell) in draft.cells.iter().take(old.len()).enumerate() {
            out.extend([if index > 0 { between(index) } else { "" }, cell]);
        }
    } else {
        let (mut stack, mut first) = (stack.clone(), Line::at(file, source.range.start)?);
        stack.enter(&mut first);
        let indent = if draft.kind.is_verbatim() { first.indent().min(CODE_INDENT) } else { 0 };
        let prefix = stack.prefix(usize::MAX) + &" ".repeat(indent);
        let new: Vec<&str> = draft.cells[0].split('\n').collect();
        let is_same =
            |(new, old): &(&&str, &std::ops::Range<usize>)| **new == &file[(*old).clone()];
        let leading = new.iter().zip(old).take_while(is_same).count();
        for (index, line) in new.iter().enumerate().skip(1) {
            let counterpart = if index <= leading {
                Some(index)
            } else {
                (index + old.len()).checked_sub(new.len())
            };
            out.push_str(new[index - 1]);
            match counterpart
                .filter(|&at| at > 0 && at < old.len() && old[at].is_empty() == line.is_empty())
            {
                Some(at) => out.push_str(between(at)),
                None => out
                    .extend([line_end, if line.is_empty() { prefix.trim_end() } else { &prefix }]),
            }
        }
        out.push_str(new.last()?);
    }
    Some(out + &file[old.last()?.end..source.range.end])
}

/// The lines of `draft` in new marks. Its containers are opened in `stack`.
pub(super) fn fresh(draft: &Draft, stack: &mut Stack, line_end: &str, starts_file: bool) -> String {
    let (mut out, mut line) = (String::new(), stack.prefix(draft.continued()));
    let enter = |stack: &mut Stack, line: &str| {
        stack.enter(&mut Line::at(&format!("{line}x"), 0).expect("the line is not empty"));
    };
    for (depth, container) in draft.containers.iter().enumerate().skip(draft.continued()) {
        let Some(marks) = division_marks(&container.kind, stack) else {
            line.push_str(&opening_mark(&container.kind));
            continue;
        };
        let is_title = draft.kind == BlockKind::CalloutTitle && depth + 1 == draft.containers.len();
        let opening = opening(&marks, if is_title { &draft.cells[0] } else { "" }, stack.dialect);
        enter(stack, &line);
        out.push_str(&marked(&opening, &line, &stack.prefix(depth), line_end));
        let indent = if marks.enclosure == Enclosure::Indent { CODE_INDENT } else { 0 };
        let mut division = container.kind.division().as_deref().cloned().unwrap_or_default();
        division.marks = marks;
        stack.push(division.into(), indent);
        if is_title {
            return out;
        }
        out.push_str(line_end);
        line = stack.prefix(depth + 1);
    }
    enter(stack, &line);
    out + &marked(&body(draft, stack, starts_file), &line, &stack.prefix(usize::MAX), line_end)
}

/// The opening lines of a division. A title that would end its own marks has those characters
/// escaped, and one that has no place among them becomes the first paragraph.
fn opening(marks: &note::Marks, title: &str, dialect: Dialect) -> String {
    let note::Marks { before, around_title: (open, close), after, .. } = marks;
    if title.is_empty() {
        return format!("{before}{after}");
    }
    let quoted = title.replace('"', "\\\"").replace('\'', "\\'");
    let bracketed = title.replace("\\[", "[").replace('[', "&#91;").replace(']', "&#93;");
    let reads_back = |title: &str| {
        let lines = format!("{before}{open}{title}{close}{after}");
        let leaves = scan(&lines, Stack::new(dialect));
        let first = leaves.first().filter(|leaf| leaf.kind == BlockKind::CalloutTitle)?;
        (lines[first.content[0].clone()].trim() == title.trim()).then_some(lines)
    };
    let gap = if marks.enclosure == Enclosure::Indent { "\n\n    " } else { "\n\n" };
    let fitting = [title, &quoted, &bracketed].into_iter().find_map(reads_back);
    fitting.unwrap_or_else(|| format!("{before}{after}{gap}{title}"))
}

/// The marks of a division, with a fence that would close none of those in `stack`.
fn division_marks(kind: &ContainerKind, stack: &Stack) -> Option<note::Marks> {
    let mut marks = match kind {
        ContainerKind::Division(division) if !division.marks.before.is_empty() => {
            division.marks.clone()
        }
        ContainerKind::Division(division) => mkdocs::marks(&division.name),
        ContainerKind::Callout(name) => mkdocs::marks(name),
        _ => return None,
    };
    let is_taken = |fence: &str| stack.is_closed_by(fence);
    if let Some(rest) = marks.before.strip_prefix(marks.close.as_str())
        && marks.enclosure == Enclosure::Fence
        && is_taken(&marks.close)
        && let Some(free) = ["~~~~", "```", "~~~", ":::"].into_iter().find(|it| !is_taken(it))
    {
        (marks.before, marks.close) = ([free, rest].concat().into(), free.into());
    }
    Some(marks)
}

/// The lines of `draft` with `marks` before the first. Where they are as wide as those of its
/// `source`, the later lines can stay as they were, and that way of writing it comes first.
pub(super) fn after_marks(
    draft: &Draft,
    marks: &str,
    source: Option<&Source>,
    stack: &Stack,
    line_end: &str,
) -> Vec<String> {
    let prefix = Marks::of(marks).continued();
    let remarked =
        source.filter(|_| !matches!(draft.kind, BlockKind::TableRow { .. })).and_then(|source| {
            let old = Some(Marks::of_source(source)).filter(|old| old.continued() == prefix)?;
            Some([marks, reuse(draft, source, stack, line_end)?.strip_prefix(old.all)?].concat())
        });
    remarked
        .into_iter()
        .chain([marked(&body(draft, stack, false), marks, &prefix, line_end)])
        .collect()
}

fn marked(body: &str, first: &str, later: &str, line_end: &str) -> String {
    let mut out = String::new();
    for (index, text) in body.split('\n').enumerate() {
        let (separator, marks) = if index == 0 { ("", first) } else { (line_end, later) };
        out.extend([separator, if text.is_empty() { marks.trim_end() } else { marks }, text]);
    }
    out
}

fn body(draft: &Draft, stack: &Stack, starts_file: bool) -> String {
    let text = &draft.cells[0];
    match &draft.kind {
        BlockKind::Heading(level) => format!("{} {text}", "#".repeat(usize::from(*level))),
        BlockKind::Code(info) => {
            let mark = if info.contains('`') || stack.is_closed_by("```") { '~' } else { '`' };
            let longest = text.split(|c| c != mark).map(str::len).max().unwrap_or(0);
            let fence = mark.to_string().repeat(longest.max(2) + 1);
            match info.starts_with('{') && info.contains('\n') {
                // A directive's options.
                true => format!("{fence}{info}\n\n{text}\n{fence}"),
                false => format!("{fence}{}\n{text}\n{fence}", info.replace(['\n', '\r'], " ")),
            }
        }
        BlockKind::FrontMatter => format!("---\n{}\n---", text.trim_start_matches('\n')),
        // Dashes could be read as front matter or run on from a bullet.
        BlockKind::Rule if starts_file || !draft.containers.is_empty() => "___".into(),
        BlockKind::Rule => "---".into(),
        BlockKind::TableRow { header, columns } => {
            let row = format!("| {} |", draft.cells.join(" | "));
            let dashes = |index: usize| match columns.get(index) {
                Some(Alignment::Center) => ":---:",
                Some(Alignment::Right) => "---:",
                _ => "---",
            };
            let under: Vec<_> = (0..draft.cells.len()).map(dashes).collect();
            if *header { format!("{row}\n| {} |", under.join(" | ")) } else { row }
        }
        _ => text.clone(),
    }
}
