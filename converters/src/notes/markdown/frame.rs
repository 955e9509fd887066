//! Putting a block's marks around its content: those of its source, or new ones.

use radicand_icons::note::{BlockKind, Container, ContainerKind, Source};
use radicand_model::Alignment;

use super::containers::{Stack, opening_mark};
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

/// Whether a source's content starts on the line after its first.
pub(super) fn is_fenced(source: &Source) -> bool {
    source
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
            matches!(&scan(&format!("{first} |"), Stack::default())[..], [leaf]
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
        let ContainerKind::Callout(name) = &container.kind else {
            line.push_str(&opening_mark(&container.kind));
            continue;
        };
        let is_title = draft.kind == BlockKind::CalloutTitle && depth + 1 == draft.containers.len();
        line.push_str(
            &match (name.as_str(), if is_title { draft.cells[0].as_str() } else { "" }) {
                ("tab", title) => format!("=== \"{title}\""),
                (name, "") => format!("!!! {name}"),
                (name, title) => format!("!!! {name} \"{title}\""),
            },
        );
        stack.enter(&mut Line::at(&line, 0).expect("the line has a mark"));
        out.push_str(&line);
        if is_title {
            return out;
        }
        out.push_str(line_end);
        line = stack.prefix(depth + 1);
    }
    enter(stack, &line);
    out + &marked(&body(draft, starts_file), &line, &stack.prefix(usize::MAX), line_end)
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
    remarked.into_iter().chain([marked(&body(draft, false), marks, &prefix, line_end)]).collect()
}

fn marked(body: &str, first: &str, later: &str, line_end: &str) -> String {
    let mut out = String::new();
    for (index, text) in body.split('\n').enumerate() {
        let (separator, marks) = if index == 0 { ("", first) } else { (line_end, later) };
        out.extend([separator, if text.is_empty() { marks.trim_end() } else { marks }, text]);
    }
    out
}

fn body(draft: &Draft, starts_file: bool) -> String {
    let text = &draft.cells[0];
    match &draft.kind {
        BlockKind::Heading(level) => format!("{} {text}", "#".repeat(usize::from(*level))),
        BlockKind::Code(info) => {
            let mark = if info.contains('`') { '~' } else { '`' };
            let longest = text.split(|c| c != mark).map(str::len).max().unwrap_or(0);
            let fence = mark.to_string().repeat(longest.max(2) + 1);
            format!("{fence}{}\n{text}\n{fence}", info.replace(['\n', '\r'], " "))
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
