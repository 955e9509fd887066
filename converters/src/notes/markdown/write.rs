//! A note to Markdown. A block keeps its source wherever that still means the same in its new place.

use radicand_icons::note::{
    Block, BlockKind, Change, Container, ContainerKind, Enclosure, FormatContext, Note, NoteError,
    Source,
};

use super::containers::{MAX_CONTAINERS, Stack};
use super::draft::Drafter;
use super::frame::{self, Draft, is_fenced};
use super::habits::{Habits, Marks, follows, gap_before, has_blank_line, is_item};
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

    /// What could go between the block before and this one, the nearest to the author's own first.
    /// The last keeps any two blocks apart.
    fn gaps(&self, shape: &Draft, source: Option<&'a Source>, change: Change) -> Vec<String> {
        let old = source.map_or("", gap_before);
        let seam = source.and_then(|source| self.change_at_seam(source, change));
        let Some(previous) = &self.previous else {
            let stays =
                seam.is_some() && shape.kind != BlockKind::FrontMatter && old.trim().is_empty();
            return vec![if stays || seam == Some(Change::None) { old } else { "" }.into()];
        };
        if is_body_row(&shape.kind) {
            return vec![
                if seam.is_some() && !has_blank_line(old) { old } else { self.line_end }.into(),
            ];
        }
        let depth = shape.continued();
        let opens_item = is_item(shape.containers.get(depth));
        let is_sibling = opens_item && is_item(previous.containers.get(depth));
        let is_sublist = opens_item && depth > 0 && is_item(shape.containers.get(depth - 1));
        let comes_next = |next: &&Source| previous.source.is_some_and(|it| follows(next, it));
        let habitual = match source {
            // Other readers take a line under a table for one more row.
            Some(_) if seam == Some(Change::Shape) && is_row(&previous.kind) => {
                Some(old).filter(|old| has_blank_line(old))
            }
            Some(_) if seam.is_some() => Some(old),
            _ if is_sibling => self.habits.gap_between_items(self.index, depth),
            None if opens_item => {
                self.habits.next_item(self.index, depth).filter(comes_next).map(gap_before)
            }
            Some(source) if source.previous_end > 0 && !is_row(&previous.kind) => {
                let is_first_part = previous.source.is_none_or(|it| it.range != source.range);
                let stays_tight = opens_item && previous.source.is_some_and(is_followed_closely);
                (self.habits.follows_new_blocks(self.index, source)
                    || is_first_part && (has_blank_line(old) || stays_tight))
                    .then_some(old)
            }
            _ => None,
        };
        let follows_title = previous.kind == BlockKind::CalloutTitle
            && previous.containers.len() == depth
            && self.stack.innermost().is_some_and(|(it, _)| it.marks.enclosure == Enclosure::Quote);
        let tight = (is_sibling || is_sublist || follows_title).then_some(self.line_end);
        let blank = [self.line_end, self.stack.prefix(depth).trim_end(), self.line_end].concat();
        let closing = self.stack.closing(depth, self.line_end);
        let closed = |gap: &str| {
            let is_whole = |gap: &String| {
                let open = self.stack_after(gap);
                // An author may leave a fence to end with the item or the quote that it is in.
                let ending_by_itself =
                    if seam.is_some() { open.closing(depth + 1, "") } else { String::new() };
                self.closes_only_fences(gap) && open.closing(depth, "") == ending_by_itself
            };
            [gap.into(), closing.clone() + gap].into_iter().find(is_whole)
        };
        // Only a paragraph can go on in the line of a `\begin{…}`.
        let can_run_on = shape.kind == BlockKind::Paragraph && depth == shape.containers.len();
        let habitual = habitual.filter(|gap| can_run_on || gap.contains(['\n', '\r']));
        let mut gaps: Vec<_> = habitual.into_iter().chain(tight).filter_map(closed).collect();
        gaps.push(closing + &blank);
        gaps.dedup();
        gaps
    }

    /// What follows the last block: what did before, unless the fences to close are others now.
    fn ending(&self, old: &str) -> String {
        let Some(previous) = &self.previous else { return String::new() };
        let was_last = previous
            .source
            .filter(|_| previous.change < Change::Shape)
            .is_some_and(|it| [old, ""].contains(&&it.file[it.range.end..]));
        let is_whole = was_last || self.stack_after(old).closing(0, "").is_empty();
        match is_whole && self.closes_only_fences(old) {
            true => old.into(),
            false => self.stack.closing(0, self.line_end) + &old[old.trim_end().len()..],
        }
    }

    /// The lines of `gap` that a reader meets between blocks. The first is the end of the line
    /// before, which only an `\end{…}` can stand in.
    fn lines_of<'g>(&self, gap: &'g str) -> impl Iterator<Item = Line<'g>> {
        let first = Line::at(gap, 0);
        let is_passed = self.previous.is_some() && first.is_some_and(|line| line.is_blank());
        std::iter::successors(first, Line::following).skip(usize::from(is_passed))
    }

    /// Whether all that is written in `gap` is the marks of containers and the ends of open fences.
    fn closes_only_fences(&self, gap: &str) -> bool {
        if gap.trim().is_empty() {
            return true;
        }
        let is_in_prose = self.previous.as_ref().is_none_or(|previous| {
            matches!(previous.kind, BlockKind::Paragraph | BlockKind::CalloutTitle)
                && self.stack.has_only_fences()
        });
        let mut stack = self.stack.clone();
        (is_in_prose || Line::at(gap, 0).is_some_and(|line| line.is_blank()))
            && self
                .lines_of(gap)
                .all(|mut line| stack.enter(&mut line).title.is_none() && line.is_blank())
    }

    /// The containers that are open after `gap`.
    fn stack_after(&self, gap: &str) -> Stack {
        let mut stack = self.stack.clone();
        self.lines_of(gap).for_each(|mut line| _ = stack.enter(&mut line));
        stack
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

/// Whether no blank line came after the block.
fn is_followed_closely(source: &Source) -> bool {
    let next = Line::at(&source.file, source.range.end).and_then(|end| end.following());
    next.is_some_and(|line| !line.rest().chars().all(|c| c == '>' || c.is_whitespace()))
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
