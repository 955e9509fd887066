//! The marks at the start of a line: quotes, list items, footnotes and callouts.

use std::ops::Range;

use radicand_icons::note::{Container, ContainerKind, Marker};

use super::line::{CODE_INDENT, Line, ends_marker, is_space};
use super::starts::is_rule;

/// How deep containers nest. Further marks on a line are text.
pub(in crate::notes) const MAX_CONTAINERS: usize = 40;

/// The containers that are open, each with the columns by which its later lines are indented.
#[derive(Clone, Default)]
pub(super) struct Stack(Vec<(ContainerKind, usize)>);

/// What the first line of a block opens and goes on in.
pub(super) struct Entry {
    pub containers: Vec<Container>,
    /// The title, if the line starts a callout.
    pub title: Option<Range<usize>>,
}

impl Stack {
    pub fn depth(&self) -> usize {
        self.0.len()
    }

    /// Moves over the marks of the open containers, and returns how many of them go on.
    pub fn follow(&self, line: &mut Line) -> usize {
        let goes_on = |(kind, indent): &&(ContainerKind, usize)| {
            let mut moved = *line;
            let found = match kind {
                ContainerKind::Quote => quote(&mut moved),
                _ => moved.skip_columns(*indent) || moved.is_blank(),
            };
            if found {
                *line = moved;
            }
            found
        };
        self.0.iter().take_while(goes_on).count()
    }

    /// The place after all the containers' marks, if the line has them all.
    pub fn inside<'a>(&self, mut line: Line<'a>) -> Option<Line<'a>> {
        (self.follow(&mut line) == self.depth()).then_some(line)
    }

    /// Moves over the marks of a line that no block has claimed, closing and opening containers.
    pub fn enter(&mut self, line: &mut Line) -> Entry {
        let continued = self.follow(line);
        self.0.truncate(continued);
        let mut title = None;
        while title.is_none()
            && self.depth() < MAX_CONTAINERS
            && let Some(opened) = open(line, &mut title)
        {
            self.0.push(opened);
        }
        let container = |(depth, (kind, _)): (usize, &(ContainerKind, usize))| Container {
            kind: kind.clone(),
            opens: depth >= continued,
        };
        Entry { containers: self.0.iter().enumerate().map(container).collect(), title }
    }

    /// The marks of a line that goes on in the outer `depth` containers.
    pub fn prefix(&self, depth: usize) -> String {
        let mark = |(kind, indent): &(ContainerKind, usize)| match kind {
            ContainerKind::Quote => "> ".to_owned(),
            _ => " ".repeat(*indent),
        };
        self.0.iter().take(depth).map(mark).collect()
    }
}

/// The mark that opens a container other than a callout.
pub(super) fn opening_mark(kind: &ContainerKind) -> String {
    const MAX_NUMBER: u32 = 999_999_999;
    match kind {
        ContainerKind::Item { marker, task } => {
            let task = task.map_or("", |done| if done { "[x] " } else { "[ ] " });
            match *marker {
                Marker::Bullet(bullet @ ('*' | '+')) => format!("{bullet} {task}"),
                Marker::Bullet(_) => format!("- {task}"),
                Marker::Number(number, mark) => {
                    format!(
                        "{}{} {task}",
                        number.min(MAX_NUMBER),
                        if mark == ')' { ')' } else { '.' }
                    )
                }
            }
        }
        ContainerKind::Footnote(label) => format!("[^{label}]: "),
        _ => "> ".to_owned(),
    }
}

/// Whether the line opens a container even straight after a line of prose. In the middle of a
/// paragraph, a lone marker or a number other than 1 is more likely a wrapped sentence.
pub(super) fn interrupts(mut line: Line, same_containers: bool) -> bool {
    match open(&mut line, &mut None) {
        Some((ContainerKind::Item { marker, task }, _)) if same_containers => {
            (task.is_some() || !line.is_blank())
                && matches!(marker, Marker::Bullet(_) | Marker::Number(1, _))
        }
        opened => opened.is_some(),
    }
}

fn open(line: &mut Line, title: &mut Option<Range<usize>>) -> Option<(ContainerKind, usize)> {
    let mut start = line.block_start()?;
    let opened = match start.rest().as_bytes().first()? {
        b'>' => quote(&mut start).then_some((ContainerKind::Quote, 0))?,
        b'[' => {
            let label = footnote_label(start.rest())?;
            start.rest()[label.len() + "[^]".len()..].strip_prefix(':')?;
            start.skip_marker(label.len() + "[^]:".len());
            start = start.unindented();
            (ContainerKind::Footnote(label.into()), CODE_INDENT)
        }
        b'!' | b'?' | b'=' => {
            let (name, text) = callout(start.trimmed())?;
            *title = Some(start.range_of(text));
            (ContainerKind::Callout(name.into()), CODE_INDENT)
        }
        _ => item(&mut start, line.column())?,
    };
    *line = start;
    Some(opened)
}

fn quote(line: &mut Line) -> bool {
    let Some(start) = line.block_start().filter(|start| start.rest().starts_with('>')) else {
        return false;
    };
    *line = start;
    line.skip_marker(1);
    line.skip_columns(1);
    true
}

fn item(line: &mut Line, outer_column: usize) -> Option<(ContainerKind, usize)> {
    let rest = line.rest();
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    let marker = match (digits, *rest.as_bytes().get(digits)?) {
        (0, bullet @ (b'-' | b'*' | b'+')) if !is_rule(rest) => Marker::Bullet(bullet.into()),
        (1..=9, mark @ (b'.' | b')')) => Marker::Number(rest[..digits].parse().ok()?, mark.into()),
        _ => return None,
    };
    if !ends_marker(&rest[digits + 1..]) {
        return None;
    }
    line.skip_marker(digits + 1);
    let space = if line.is_blank() || line.indent() > CODE_INDENT { 1 } else { line.indent() };
    let indent = line.column() + space - outer_column;
    line.skip_columns(space);
    let task = task(line.rest());
    if task.is_some() {
        line.skip_marker("[ ]".len());
        line.skip_columns(1);
    }
    Some((ContainerKind::Item { marker, task }, indent))
}

/// Whether the task box that `text` starts with is ticked.
pub(super) fn task(text: &str) -> Option<bool> {
    let mut inside = text.strip_prefix('[')?.chars();
    let mark = inside.next().filter(|mark| matches!(mark, ' ' | 'x' | 'X'))?;
    ends_marker(inside.as_str().strip_prefix(']')?).then_some(mark != ' ')
}

/// The label of the `[^label]` that `text` starts with.
pub(super) fn footnote_label(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("[^")?;
    let length = rest.find(|c: char| c.is_whitespace() || matches!(c, '[' | ']'))?;
    (length > 0 && rest[length..].starts_with(']')).then(|| &rest[..length])
}

/// The name and title in `!!! name "Title"`, `??? name` or `=== "Title"`.
fn callout(text: &str) -> Option<(&str, &str)> {
    let rest = ["!!!", "???+", "???", "==="].iter().find_map(|mark| text.strip_prefix(mark))?;
    let rest = rest.strip_prefix(is_space)?;
    let (name, title) = match rest.split_once('"') {
        Some((name, title)) => (name.trim_matches(is_space), title.strip_suffix('"')?),
        None => (rest.trim_matches(is_space), &rest[rest.len()..]),
    };
    if text.starts_with('=') {
        return name.is_empty().then_some(("tab", title));
    }
    let is_name = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || is_space(c));
    (is_name && !name.is_empty()).then_some((name, title))
}
