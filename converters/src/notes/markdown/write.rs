//! A note to Markdown. A block keeps its source wherever that still means the same in its new place.

use std::sync::Arc;

use radicand_icons::note::{
    Block, BlockKind, Change, Container, ContainerKind, FormatContext, Marker, Note, NoteError,
    Source,
};

use super::containers::{MAX_CONTAINERS, Stack};
use super::draft::Drafter;
use super::frame::{self, Draft, is_fenced};
use super::line::{Line, joined};
use super::scan::scan;
use super::starts;

pub(super) fn write(note: &Note, context: &mut FormatContext) -> Result<String, NoteError> {
    let line_end = &note.form().line_end;
    let mut writer =
        Writer { out: String::new(), line_end, stack: Stack::default(), previous: None };
    let drafter = Drafter::new(note);
    let (mut blocks, mut above) = (note.blocks().enumerate().peekable(), &[][..]);
    while let Some((index, block)) = blocks.next() {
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
            kind == *block.kind() && (!is_unclosed_fence(source) || is_enclosed())
        });
        let shape = Draft { kind, containers, cells: Vec::new() };
        if let Some(source) = source.filter(|source| source.change == Change::None)
            && writer.keep(&shape, source, block.text().is_empty())
        {
            continue;
        }
        let drafts = drafter.drafts(index, shape.kind, shape.containers, context)?;
        for draft in &drafts {
            let is_its_own = |source: &&Source| {
                drafts.len() == 1 || is_fenced(source) == draft.kind.is_verbatim()
            };
            writer.write(draft, source.filter(is_its_own));
        }
    }
    if writer.previous.is_some() {
        writer.out.push_str(&note.form().ending);
    }
    Ok(writer.out)
}

fn follows(source: &Source, previous: &Source) -> bool {
    Arc::ptr_eq(&source.file, &previous.file) && source.previous_end == previous.range.end
}

fn is_unclosed_fence(source: &Source) -> bool {
    let is_one_line = || !source.file[source.range.clone()].contains(['\n', '\r']);
    is_fenced(source)
        && source.content.last().map_or_else(is_one_line, |last| last.end == source.range.end)
}

/// Whether a block is still the `:::` line that it was read as, which needs no blank line by it.
fn is_division_mark(source: &Source) -> bool {
    let is_mark = |line: &std::ops::Range<usize>| source.file[line.clone()].starts_with(":::");
    source.change == Change::None && matches!(&*source.content, [line] if is_mark(line))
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
    /// The containers that a reader of `out` would have open.
    stack: Stack,
    previous: Option<Written<'a>>,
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
            BlockKind::CalloutTitle
                if !opens.is_some_and(|c| matches!(c.kind, ContainerKind::Callout(_))) =>
            {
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

    /// What goes between the block before and this one.
    fn gap(
        &self,
        shape: &Draft,
        source: Option<&Source>,
        change: Change,
        is_empty: bool,
    ) -> String {
        let old = source.map_or("", |source| &source.file[source.previous_end..source.range.start]);
        let seam = source.and_then(|source| self.change_at_seam(source, change));
        let Some(previous) = &self.previous else {
            return if seam.is_some()
                && shape.kind != BlockKind::FrontMatter
                && old.trim().is_empty()
                || seam == Some(Change::None)
            {
                old.into()
            } else {
                String::new()
            };
        };
        let continued = shape.continued();
        let opened = shape.containers.get(continued).map(|container| &container.kind);
        let is_item =
            |kind: Option<&ContainerKind>| matches!(kind, Some(ContainerKind::Item { .. }));
        let is_sibling =
            is_item(opened) && is_item(previous.containers.get(continued).map(|c| &c.kind));
        let can_interrupt = !is_empty
            && matches!(
                opened,
                Some(
                    ContainerKind::Quote
                        | ContainerKind::Item {
                            marker: Marker::Bullet(_) | Marker::Number(1, _),
                            ..
                        }
                )
            );
        let was_loose = source.is_some_and(|source| source.previous_end > 0)
            && Line::at(old, 0).is_some_and(|line| line.following().is_some());
        let could_run_on = |kind: &BlockKind| {
            matches!(kind, BlockKind::Paragraph | BlockKind::Raw) || is_row(kind)
        };
        let is_same_quote =
            opened == Some(&ContainerKind::Quote) && previous.containers.len() > continued;
        let stays_tight = !is_same_quote
            && match seam {
                _ if was_loose => false,
                Some(_) if can_interrupt => true,
                Some(Change::Text) if opened.is_none() => {
                    !could_run_on(&previous.kind)
                        || [source, previous.source].into_iter().flatten().any(is_division_mark)
                        || matches!(
                            shape.kind,
                            BlockKind::Heading(_) | BlockKind::Code(_) | BlockKind::Rule
                        )
                }
                _ => false,
            };
        let is_sublist = can_interrupt
            && is_item(opened)
            && continued > 0
            && is_item(Some(&shape.containers[continued - 1].kind));
        if seam == Some(Change::None) || seam == Some(Change::Text) && was_loose {
            old.into()
        } else if is_body_row(&shape.kind)
            || stays_tight
            || !was_loose && (is_sibling || is_sublist)
        {
            self.line_end.into()
        } else {
            let blank = self.stack.prefix(continued);
            let is_reusable = was_loose && blank.trim().is_empty() && old.trim().is_empty();
            if is_reusable {
                old.into()
            } else {
                [self.line_end, blank.trim_end(), self.line_end].concat()
            }
        }
    }

    /// The containers that are open after `gap`.
    fn stack_after(&self, gap: &str) -> Stack {
        let mut stack = self.stack.clone();
        let lines = std::iter::successors(Line::at(gap, 0), Line::following);
        for mut line in lines.skip(usize::from(self.previous.is_some())) {
            stack.enter(&mut line);
        }
        stack
    }

    /// Writes a block as it was read, unless it would be read otherwise here.
    fn keep(&mut self, shape: &Draft, source: &'a Source, is_empty: bool) -> bool {
        let lines = &source.file[source.range.clone()];
        let gap = self.gap(shape, Some(source), Change::None, is_empty);
        let stack = self.stack_after(&gap);
        let seam = self.change_at_seam(source, Change::None);
        // Only blank lines keep indented code apart from more of it, and they are not enough.
        let is_indented_code = matches!(shape.kind, BlockKind::Code(_)) && !is_fenced(source);
        let reads_the_same = || match &scan(lines, stack.clone())[..] {
            _ if is_body_row(&shape.kind) => true,
            [leaf] => joined(lines, &leaf.content) == joined(&source.file, &source.content),
            _ => false,
        };
        (seam == Some(Change::None) || (seam.is_some() || !is_indented_code) && reads_the_same())
            && self.append(shape, &gap, lines, stack, source, Change::None)
    }

    /// Appends `lines` if their first opens just the containers that `shape` does.
    fn append(
        &mut self,
        shape: &Draft,
        gap: &str,
        lines: &str,
        mut stack: Stack,
        source: &'a Source,
        change: Change,
    ) -> bool {
        let fits = match Line::at(lines, 0) {
            None => shape.containers.is_empty(),
            Some(line) if is_body_row(&shape.kind) => {
                stack.inside(line).is_some_and(|line| line.block_start().is_some())
            }
            Some(mut line) => {
                let found = stack.enter(&mut line).containers;
                let agree = |(a, b): (&Container, &Container)| {
                    a.opens == b.opens && (!a.opens || a.kind == b.kind)
                };
                found.len() == shape.containers.len()
                    && found.iter().zip(&shape.containers).all(agree)
            }
        };
        if fits {
            self.out.extend([gap, lines]);
            self.stack = stack;
            self.remember(shape, Some(source), change);
        }
        fits
    }

    fn remember(&mut self, shape: &Draft, source: Option<&'a Source>, change: Change) {
        self.previous = Some(Written {
            kind: shape.kind.clone(),
            containers: shape.containers.clone(),
            source,
            change,
        });
    }

    fn write(&mut self, draft: &Draft, source: Option<&'a Source>) {
        let is_empty = draft.cells.iter().all(String::is_empty)
            && matches!(draft.kind, BlockKind::Paragraph | BlockKind::Raw);
        if is_empty && draft.continued() == draft.containers.len() {
            return;
        }
        if let Some(source) = source.filter(|source| source.change < Change::Shape && !is_empty) {
            let gap = self.gap(draft, Some(source), Change::Text, is_empty);
            let stack = self.stack_after(&gap);
            let can_stay = is_fenced(source)
                || !matches!(draft.kind, BlockKind::Code(_))
                || self.change_at_seam(source, Change::Text).is_some();
            if let Some(lines) = frame::reuse(draft, source, &stack, self.line_end)
                && can_stay
                && reads_as(&lines, draft, &stack)
                && self.append(draft, &gap, &lines, stack, source, Change::Text)
            {
                return;
            }
        }
        let gap = self.gap(draft, source, Change::Shape, is_empty);
        self.stack = self.stack_after(&gap);
        let lines = frame::fresh(draft, &mut self.stack, self.line_end, self.previous.is_none());
        self.out.extend([gap, lines]);
        self.remember(draft, source, Change::Shape);
    }
}

fn reads_as(lines: &str, draft: &Draft, stack: &Stack) -> bool {
    let has_cells = |text: &str, cells: &[std::ops::Range<usize>]| {
        let found = cells.iter().map(|cell| &text[cell.clone()]).chain(std::iter::repeat(""));
        cells.len() <= draft.cells.len()
            && draft.cells.iter().zip(found).all(|(wanted, found)| wanted == found)
    };
    if is_body_row(&draft.kind) {
        let row = Line::at(lines, 0)
            .and_then(|line| stack.inside(line))
            .map_or("", |line| line.unindented().rest());
        return has_cells(row, &starts::cells(row, draft.cells.len()));
    }
    match &scan(lines, stack.clone())[..] {
        [leaf] if is_row(&leaf.kind) => leaf.kind == draft.kind && has_cells(lines, &leaf.content),
        [leaf] => leaf.kind == draft.kind && joined(lines, &leaf.content) == draft.cells[0],
        _ => false,
    }
}
