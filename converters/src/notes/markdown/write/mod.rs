//! A note to Markdown. A block keeps its source wherever that still means the same in its new place.

mod gaps;

use radicand_icons::note::{
    Block, BlockKind, Change, Container, ContainerKind, FormatContext, Note, NoteError, Source,
};

use super::containers::{MAX_CONTAINERS, Stack};
use super::draft::Drafter;
use super::frame::{self, Draft, is_fenced};
use super::habits::{Habits, Marks, follows, gap_before, is_item};
use super::line::{Line, joined};
use super::scan::{Leaf, scan_from};
use super::starts;

pub(in crate::notes) fn write(
    note: &Note,
    context: &mut FormatContext,
) -> Result<String, NoteError> {
    let stack = Stack::new(note.form().dialect);
    let mut writer = Writer {
        out: String::new(),
        line_end: &note.form().line_end,
        habits: Habits::new(note),
        index: 0,
        stack: stack.clone(),
        previous: None,
        anchor: (0, stack),
    };
    let drafter = Drafter::new(note);
    let (mut blocks, mut above) = (note.blocks().enumerate().peekable(), &[][..]);
    while let Some((index, block)) = blocks.next() {
        writer.index = index;
        let containers =
            writer.containers(block, std::mem::replace(&mut above, block.containers()));
        let kind = writer.kind(block, &containers);
        let source = block.source().filter(|source| {
            let next = blocks.peek().map(|(_, next)| next.source());
            let is_enclosed = || {
                next.is_none_or(|next| {
                    next.is_some_and(|next| follows(next, source) && next.change < Change::Shape)
                })
            };
            kind == *block.kind() && (!is_unclosed_fence(&kind, source) || is_enclosed())
        });
        let shape = Draft { kind, containers, cells: Vec::new() };
        if let Some(source) = source.filter(|source| source.change == Change::None)
            && writer.keep(&shape, source)
        {
            continue;
        }
        let drafts = drafter.drafts(index, shape.kind, shape.containers, context)?;
        for draft in &drafts {
            let is_its_own = |source: &&Source| {
                drafts.len() == 1 || is_fenced(block.kind(), source) == draft.kind.is_verbatim()
            };
            writer.write(draft, source.filter(is_its_own));
        }
    }
    let ending = writer.ending(&note.form().ending);
    Ok(writer.out + &ending)
}

fn is_unclosed_fence(kind: &BlockKind, source: &Source) -> bool {
    let is_one_line = || !source.file[source.range.clone()].contains(['\n', '\r']);
    is_fenced(kind, source)
        && source.content.last().map_or_else(is_one_line, |last| last.end == source.range.end)
}

/// The first of a block's `lines`. A title's is taken from its file, since what a division is, and
/// how far its content is indented, may show only in the lines after its own.
fn first_line<'a>(shape: &Draft, lines: &'a str, source: Option<&'a Source>) -> Option<Line<'a>> {
    match source.filter(|_| shape.kind == BlockKind::CalloutTitle) {
        Some(source) => Line::at(&source.file, source.range.start),
        None => Line::at(lines, 0),
    }
}

fn is_spelled_alike(a: &ContainerKind, b: &ContainerKind) -> bool {
    match (a, b) {
        (ContainerKind::Division(a), ContainerKind::Division(b)) => a.marks == b.marks,
        _ => a == b,
    }
}

fn is_row(kind: &BlockKind) -> bool {
    matches!(kind, BlockKind::TableRow { .. })
}

fn is_body_row(kind: &BlockKind) -> bool {
    matches!(kind, BlockKind::TableRow { header: false, .. })
}

struct Writer<'a> {
    out: String,
    line_end: &'a str,
    habits: Habits<'a>,
    /// The block that is being written.
    index: usize,
    /// The containers that a reader of `out` would have open.
    stack: Stack,
    previous: Option<Written<'a>>,
    /// Where in `out` the last block or table starts, and the containers that are open there.
    anchor: (usize, Stack),
}

struct Written<'a> {
    kind: BlockKind,
    containers: Vec<Container>,
    source: Option<&'a Source>,
    /// How far what was written is from that source.
    change: Change,
}

impl<'a> Writer<'a> {
    /// The block's containers, opened wherever they do not go on from the block before.
    fn containers(&self, block: &Block, above: &[Container]) -> Vec<Container> {
        let written = self.previous.as_ref().map_or(&[][..], |previous| &previous.containers);
        let continued = Container::continued(above, block.containers())
            .min(Container::continued(written, block.containers()));
        let container = |(depth, container): (usize, &Container)| Container {
            opens: depth >= continued,
            ..container.clone()
        };
        block.containers().iter().take(MAX_CONTAINERS).enumerate().map(container).collect()
    }

    /// The block's kind, or the nearest one that Markdown has in its place.
    fn kind(&self, block: &Block, containers: &[Container]) -> BlockKind {
        let opens = containers.last().filter(|container| container.opens);
        match block.kind() {
            BlockKind::FrontMatter if self.previous.is_some() || !containers.is_empty() => {
                BlockKind::Code("yaml".into())
            }
            BlockKind::CalloutTitle if opens.is_none_or(|it| it.kind.division().is_none()) => {
                BlockKind::Paragraph
            }
            BlockKind::TableRow { header: false, columns } => {
                let goes_on = |previous: &Written| match &previous.kind {
                    BlockKind::TableRow { columns: above, .. } => {
                        above.len() == columns.len()
                            && previous.containers.len() == containers.len()
                    }
                    _ => false,
                };
                let header = opens.is_some() || !self.previous.as_ref().is_some_and(goes_on);
                BlockKind::TableRow { header, columns: columns.clone() }
            }
            kind => kind.clone(),
        }
    }

    /// The larger change to a block and to the one before it, if they were neighbours in the file.
    fn change_at_seam(&self, source: &Source, change: Change) -> Option<Change> {
        match &self.previous {
            None => (source.previous_end == 0).then_some(change),
            Some(previous) => {
                follows(source, previous.source?).then_some(change.max(previous.change))
            }
        }
    }

    /// Writes a block as it was read, unless it would be read otherwise here.
    fn keep(&mut self, shape: &Draft, source: &'a Source) -> bool {
        let lines = &source.file[source.range.clone()];
        let is_undisturbed = self.change_at_seam(source, Change::None) == Some(Change::None);
        let gap = gap_before(source);
        let first = first_line(shape, lines, Some(source));
        if is_undisturbed && self.closes_only_fences(gap) && self.fits(shape, gap, first) {
            self.append(shape, gap, lines, Some(source), Change::None);
            return true;
        }
        let content = joined(&source.file, &source.content);
        let is_same = |text: &str, leaf: &Leaf| {
            is_body_row(&shape.kind) || joined(text, &leaf.content) == content
        };
        let mut gaps = self.gaps(shape, Some(source), Change::None).into_iter();
        let gap = gaps.find(|gap| self.reads_back(shape, gap, lines, is_same));
        gap.map(|gap| self.append(shape, &gap, lines, Some(source), Change::None)).is_some()
    }

    /// Whether a block's `first` line opens just the containers that `shape` does.
    fn fits(&self, shape: &Draft, gap: &str, first: Option<Line>) -> bool {
        let mut stack = self.stack_after(gap);
        match first {
            None => shape.containers.is_empty(),
            Some(line) if is_body_row(&shape.kind) => {
                stack.inside(line).is_some_and(|line| line.block_start().is_some())
            }
            Some(mut line) => {
                let found = stack.enter(&mut line).containers;
                let agree = |(a, b): (&Container, &Container)| {
                    a.opens == b.opens && (!a.opens || is_spelled_alike(&a.kind, &b.kind))
                };
                found.len() == shape.containers.len()
                    && found.iter().zip(&shape.containers).all(agree)
            }
        }
    }

    /// Whether `lines`, written after `gap`, are read as one block of their own that `is_right`.
    fn reads_back(
        &mut self,
        shape: &Draft,
        gap: &str,
        lines: &str,
        is_right: impl Fn(&str, &Leaf) -> bool,
    ) -> bool {
        if !self.fits(shape, gap, Line::at(lines, 0)) {
            return false;
        }
        if is_body_row(&shape.kind) {
            return is_right(lines, &self.as_row(shape, lines));
        }
        let end = self.out.len();
        self.out.extend([gap, lines, self.line_end]);
        let mut leaves = scan_from(&self.out, self.anchor.0, self.anchor.1.clone());
        let reads_back = leaves.pop().is_some_and(|leaf| {
            leaf.range.start == end + gap.len()
                && leaves.last().is_none_or(|before| before.range.end <= end)
                && is_right(&self.out, &leaf)
        });
        self.out.truncate(end);
        reads_back
    }

    /// `lines` as one more row of the table before.
    fn as_row(&self, shape: &Draft, lines: &str) -> Leaf {
        let line = Line::at(lines, 0).and_then(|line| self.stack.inside(line));
        let (start, row) =
            line.map(Line::unindented).map_or((0, ""), |line| (line.at, line.rest()));
        let cells = starts::cells(row, shape.cells.len()).into_iter();
        let content = cells.map(|cell| start + cell.start..start + cell.end).collect();
        Leaf { kind: shape.kind.clone(), containers: Vec::new(), range: 0..lines.len(), content }
    }

    fn append(
        &mut self,
        shape: &Draft,
        gap: &str,
        lines: &str,
        source: Option<&'a Source>,
        change: Change,
    ) {
        if !is_body_row(&shape.kind) {
            self.stack = self.stack_after(gap);
            self.anchor = (self.out.len() + gap.len(), self.stack.clone());
            let first = first_line(shape, lines, source.filter(|_| change < Change::Shape));
            first.map(|mut line| self.stack.enter(&mut line));
        }
        self.out.extend([gap, lines]);
        self.previous = Some(Written {
            kind: shape.kind.clone(),
            containers: shape.containers.clone(),
            source,
            change,
        });
    }

    /// The marks that the block's neighbours suggest for it.
    fn habitual_marks(&self, draft: &Draft) -> Vec<String> {
        match &draft.containers[draft.continued()..] {
            [item] if is_item(Some(item)) => self.habits.item_marks(self.index, &draft.containers),
            [] if self.previous.as_ref().is_some_and(|previous| {
                !draft.containers.is_empty() && previous.containers.len() == draft.containers.len()
            }) =>
            {
                let above = Line::at(&self.out, self.anchor.0).map_or("", |line| line.rest());
                vec![Marks::of(above).continued()]
            }
            _ => Vec::new(),
        }
    }

    fn write(&mut self, draft: &Draft, source: Option<&'a Source>) {
        let is_empty = draft.cells.iter().all(String::is_empty)
            && matches!(draft.kind, BlockKind::Paragraph | BlockKind::Raw);
        if is_empty && draft.continued() == draft.containers.len() {
            return;
        }
        let is_right = |text: &str, leaf: &Leaf| has_content(draft, text, leaf);
        if let Some(source) = source.filter(|source| source.change < Change::Shape && !is_empty) {
            for gap in self.gaps(draft, Some(source), Change::Text) {
                let lines = frame::reuse(draft, source, &self.stack_after(&gap), self.line_end);
                if let Some(lines) =
                    lines.filter(|lines| self.reads_back(draft, &gap, lines, is_right))
                {
                    return self.append(draft, &gap, &lines, Some(source), Change::Text);
                }
            }
        }
        let (gaps, marks) = (self.gaps(draft, source, Change::Shape), self.habitual_marks(draft));
        for (index, gap) in gaps.iter().enumerate() {
            let mut stack = self.stack_after(gap);
            let imitations: Vec<_> = marks
                .iter()
                .flat_map(|marks| frame::after_marks(draft, marks, source, &stack, self.line_end))
                .collect();
            if let Some(lines) =
                imitations.iter().find(|it| self.reads_back(draft, gap, it, is_right))
            {
                return self.append(draft, gap, lines, source, Change::Shape);
            }
            let lines = frame::fresh(draft, &mut stack, self.line_end, self.previous.is_none());
            if index + 1 == gaps.len() || self.reads_back(draft, gap, &lines, |_, _| true) {
                self.append(draft, gap, &lines, source, Change::Shape);
                // A division's title takes a line of its own, after which more containers can open.
                self.stack = stack;
                return;
            }
        }
    }
}

fn has_content(draft: &Draft, text: &str, leaf: &Leaf) -> bool {
    if !is_row(&leaf.kind) {
        return leaf.kind == draft.kind && joined(text, &leaf.content) == draft.cells[0];
    }
    let found = leaf.content.iter().map(|cell| &text[cell.clone()]).chain(std::iter::repeat(""));
    leaf.kind == draft.kind
        && leaf.content.len() <= draft.cells.len()
        && draft.cells.iter().zip(found).all(|(wanted, found)| wanted == found)
}
