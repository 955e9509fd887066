//! The containers that a line is in: quotes, list items, footnotes and divisions.

use std::ops::Range;

use radicand_icons::note::{Container, ContainerKind, Dialect, Division, Enclosure, Marker, Marks};

use super::dialects::{self, Head};
use super::line::{CODE_INDENT, Line, ends_marker};
use super::starts::is_rule;

/// How deep containers nest. Further marks on a line are text.
pub(in crate::notes) const MAX_CONTAINERS: usize = 40;

/// The containers that are open.
#[derive(Clone, Default)]
pub(super) struct Stack {
    pub dialect: Dialect,
    open: Vec<Open>,
}

#[derive(Clone)]
struct Open {
    kind: ContainerKind,
    /// The columns by which its later lines are indented.
    indent: usize,
    /// How many containers have opened directly inside it.
    children: usize,
}

/// What the first line of a block opens and goes on in.
pub(super) struct Entry<'a> {
    pub containers: Vec<Container>,
    /// If the line starts a division, its title and the last of its opening lines.
    pub title: Option<(Range<usize>, Line<'a>)>,
}

impl Open {
    fn enclosure(&self) -> Enclosure {
        match &self.kind {
            ContainerKind::Quote => Enclosure::Quote,
            ContainerKind::Division(division) => division.marks.enclosure,
            _ => Enclosure::Indent,
        }
    }

    fn fence(&self) -> Option<&Marks> {
        let ContainerKind::Division(division) = &self.kind else { return None };
        Some(&division.marks).filter(|marks| !marks.close.is_empty())
    }

    /// Moves over its marks, if the line has them.
    fn follow(&self, line: &mut Line) -> bool {
        let mut moved = *line;
        let found = match self.enclosure() {
            Enclosure::Quote => quote(&mut moved),
            Enclosure::None => false,
            _ => moved.skip_columns(self.indent) || moved.is_blank() || self.fence().is_some(),
        };
        if found {
            *line = moved;
        }
        found
    }
}

/// Whether the line `text` can close a fence with these marks.
fn closes(text: &str, marks: &Marks) -> bool {
    let least = if marks.enclosure == Enclosure::Colons { ":::" } else { &marks.close };
    let is_run = |mark: u8| b"`~:".contains(&mark) && text.bytes().all(|byte| byte == mark);
    text.starts_with(least) && (text.len() == least.len() || is_run(text.as_bytes()[0]))
}

impl Stack {
    pub fn new(dialect: Dialect) -> Stack {
        Stack { dialect, open: Vec::new() }
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// The innermost container, if it is a division, and how many containers it has held.
    pub fn innermost(&self) -> Option<(&Division, usize)> {
        match self.open.last()? {
            Open { kind: ContainerKind::Division(division), children, .. } => {
                Some((division, *children))
            }
            _ => None,
        }
    }

    /// Whether a line needs no marks to be in all the containers.
    pub fn has_only_fences(&self) -> bool {
        self.open.iter().all(|open| open.fence().is_some())
    }

    /// Moves over the marks of the open containers, and returns how many of them go on.
    pub fn follow(&self, line: &mut Line) -> usize {
        self.open.iter().take_while(|open| open.follow(line)).count()
    }

    /// The place after all the containers' marks, if the line has them all.
    pub fn inside<'a>(&self, mut line: Line<'a>) -> Option<Line<'a>> {
        (self.follow(&mut line) == self.depth()).then_some(line)
    }

    /// The depth of the fence that the whole of `line` closes: the innermost that it matches
    /// exactly, or else the innermost that it is long enough for.
    pub fn closed_by(&self, mut line: Line) -> Option<usize> {
        let (mut exact, mut longer) = (None, None);
        for (depth, open) in self.open.iter().enumerate() {
            if let Some(marks) = open.fence().filter(|marks| closes(line.trimmed(), marks)) {
                let is_exact =
                    marks.enclosure == Enclosure::Colons || marks.close == line.trimmed();
                *(if is_exact { &mut exact } else { &mut longer }) = Some(depth);
            }
            if !open.follow(&mut line) {
                break;
            }
        }
        exact.or(longer)
    }

    /// Whether a line of just `marks` would close a fence that is open.
    pub fn is_closed_by(&self, marks: &str) -> bool {
        self.open.iter().filter_map(Open::fence).any(|fence| closes(marks, fence))
    }

    /// `line` without the `\end{…}` that follows its text and closes the innermost container.
    pub fn before_end<'a>(&self, line: Line<'a>) -> Option<Line<'a>> {
        let close = &self.open.last()?.fence().filter(|it| it.close.starts_with('\\'))?.close;
        let text = line.rest().trim_end().strip_suffix(close.as_str())?.trim_end();
        self.has_only_fences().then(|| line.cut_at(line.at + text.len()))
    }

    /// The lines that close the fences from `depth` inwards, each after a line end.
    pub fn closing(&self, depth: usize, line_end: &str) -> String {
        let fences = self.open.iter().enumerate().skip(depth).rev();
        let lines = fences.filter_map(|(depth, open)| {
            Some([line_end, &self.prefix(depth), &open.fence()?.close].concat())
        });
        lines.collect()
    }

    pub fn push(&mut self, kind: ContainerKind, indent: usize) {
        self.open.last_mut().into_iter().for_each(|parent| parent.children += 1);
        self.open.push(Open { kind, indent, children: 0 });
    }

    /// Moves over the marks of a line that no block has claimed, closing and opening containers.
    pub fn enter<'a>(&mut self, line: &mut Line<'a>) -> Entry<'a> {
        let continued = match self.closed_by(*line) {
            Some(depth) => {
                line.skip_marker(line.rest().len());
                depth
            }
            None => self.follow(line),
        };
        self.open.truncate(continued);
        let mut title = None;
        while title.is_none() && self.depth() < MAX_CONTAINERS {
            if let Some(opened) = self.division(*line) {
                title = Some((opened.title, opened.last));
                self.push(opened.kind, opened.indent);
            } else if let Some((kind, indent)) = open(line) {
                self.push(kind, indent);
            } else {
                break;
            }
        }
        let container = |(depth, open): (usize, &Open)| Container {
            kind: open.kind.clone(),
            opens: depth >= continued,
        };
        Entry { containers: self.open.iter().enumerate().map(container).collect(), title }
    }

    fn division<'a>(&self, line: Line<'a>) -> Option<dialects::Opened<'a>> {
        dialects::open(&Head { line: line.block_start()?, stack: self })
    }

    /// Whether the line opens a container even straight after a line of prose. In the middle of a
    /// paragraph, a lone marker or a number other than 1 is more likely a wrapped sentence.
    pub fn is_interrupted_by(&self, mut line: Line, same_containers: bool) -> bool {
        if let Some(division) = self.division(line) {
            return division.kind.division().is_some_and(|it| it.pictures.is_empty())
                || !line.rest().starts_with('!');
        }
        match open(&mut line) {
            Some((ContainerKind::Item { marker, task }, _)) if same_containers => {
                (task.is_some() || !line.is_blank())
                    && matches!(marker, Marker::Bullet(_) | Marker::Number(1, _))
            }
            opened => opened.is_some(),
        }
    }

    /// The marks of a line that goes on in the outer `depth` containers.
    pub fn prefix(&self, depth: usize) -> String {
        let mark = |open: &Open| match open.enclosure() {
            Enclosure::Quote => "> ".to_owned(),
            _ => " ".repeat(open.indent),
        };
        self.open.iter().take(depth).map(mark).collect()
    }
}

/// The mark that opens a container other than a division.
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

fn open(line: &mut Line) -> Option<(ContainerKind, usize)> {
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
