//! How a note's author spaces and indents, so that a new or moved block is written like its
//! neighbours. All of this is only proposed: the writer uses what reads back right.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use radicand_icons::note::{Block, Change, Container, ContainerKind, Note, Source};

use super::containers::{opening_mark, task};
use super::line::{Line, ends_marker};

/// How many blocks to each side are looked at for an example.
const REACH: usize = 64;

pub(super) fn is_item(container: Option<&Container>) -> bool {
    matches!(container, Some(Container { kind: ContainerKind::Item { .. }, .. }))
}

/// Whether `source` came straight after `previous` in their file.
pub(super) fn follows(source: &Source, previous: &Source) -> bool {
    Arc::ptr_eq(&source.file, &previous.file) && source.previous_end == previous.range.end
}

/// The line ends and blank lines that came before a block.
pub(super) fn gap_before(source: &Source) -> &str {
    &source.file[source.previous_end..source.range.start]
}

pub(super) fn has_blank_line(gap: &str) -> bool {
    Line::at(gap, 0).is_some_and(|line| line.following().is_some())
}

/// The indentation, quote marks, list markers and task box that a line starts with.
#[derive(Clone, Copy)]
pub(super) struct Marks<'a> {
    pub all: &'a str,
    /// How much of that is not the task box.
    indentation: usize,
    /// What comes before the last list marker, and the space after it.
    around_marker: Option<(&'a str, &'a str)>,
}

impl<'a> Marks<'a> {
    pub fn of(line: &'a str) -> Marks<'a> {
        let (mut rest, mut around_marker) = (line, None);
        loop {
            rest = rest.trim_start_matches([' ', '\t', '>']);
            let digits = rest.trim_start_matches(|c: char| c.is_ascii_digit());
            let signs: &[char] =
                if digits.len() < rest.len() { &['.', ')'] } else { &['-', '*', '+'] };
            let Some(after) = digits.strip_prefix(signs).filter(|after| ends_marker(after)) else {
                break;
            };
            let pad = &after[..after.len() - after.trim_start_matches([' ', '\t']).len()];
            (around_marker, rest) = (Some((&line[..line.len() - rest.len()], pad)), after);
        }
        let indentation = line.len() - rest.len();
        let task_box = around_marker.and(task(rest)).map_or(0, |_| "[ ] ".len());
        Marks {
            all: &line[..line.floor_char_boundary(indentation + task_box)],
            indentation,
            around_marker,
        }
    }

    pub fn of_source(source: &'a Source) -> Marks<'a> {
        Marks::of(Line::at(&source.file, source.range.start).map_or("", |line| line.rest()))
    }

    /// The marks of a later line in the same containers.
    pub fn continued(self) -> String {
        without_markers(&self.all[..self.indentation])
    }

    /// These marks with the marker of another item in the place of their last.
    fn for_item(self, item: &ContainerKind) -> Option<String> {
        let (lead, pad) = self.around_marker?;
        let pad = if pad.is_empty() { " " } else { pad };
        Some(without_markers(lead) + &opening_mark(item).replacen(' ', pad, 1))
    }
}

fn without_markers(marks: &str) -> String {
    marks.replace(|c| !matches!(c, '\t' | '>'), " ")
}

pub(super) struct Habits<'a> {
    note: &'a Note,
    /// What indents a list within a list.
    sublist_indent: OnceCell<Option<&'a str>>,
}

impl<'a> Habits<'a> {
    pub fn new(note: &'a Note) -> Habits<'a> {
        Habits { note, sublist_indent: OnceCell::new() }
    }

    /// The blocks near the one at `index` that are in its list at `depth`.
    fn list_around(&self, index: usize, depth: usize) -> Range<usize> {
        let note = self.note;
        let goes_on = |at: &usize| {
            [at - 1, *at].iter().all(|&at| is_item(note.block(at).containers().get(depth)))
                && (depth == 0 || !note.opens(*at, depth - 1))
        };
        let before = (1..=index).rev().take(REACH).take_while(goes_on).count();
        let after = (index + 1..note.block_count()).take(REACH).take_while(goes_on).count();
        index - before..index + 1 + after
    }

    fn sources(
        &self,
        blocks: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = (usize, &'a Source)> {
        let note = self.note;
        blocks.filter_map(move |at| Some((at, note.block(at).source()?)))
    }

    /// What stands between the nearest two items of the list that the block at `index` is in.
    pub fn gap_between_items(&self, index: usize, depth: usize) -> Option<&'a str> {
        let sources: Vec<_> = self.sources(self.list_around(index, depth)).collect();
        let seams = sources
            .windows(2)
            .filter(|pair| self.note.opens(pair[1].0, depth) && follows(pair[1].1, pair[0].1));
        seams.min_by_key(|pair| pair[1].0.abs_diff(index)).map(|pair| gap_before(pair[1].1))
    }

    /// The source of the item after the one that the block at `index` starts.
    pub fn next_item(&self, index: usize, depth: usize) -> Option<&'a Source> {
        let later = index + 1..self.list_around(index, depth).end;
        self.sources(later).next().map(|(_, source)| source)
    }

    /// Whether only new blocks have come between `source` and the block that it followed.
    pub fn follows_new_blocks(&self, index: usize, source: &Source) -> bool {
        let mut earlier = self.sources(index.saturating_sub(REACH)..index);
        earlier.next_back().is_some_and(|(_, earlier)| follows(source, earlier))
    }

    /// Marks for the block at `index`, which opens the item that is the last of its `containers`.
    pub fn item_marks(&self, index: usize, containers: &[Container]) -> Vec<String> {
        let Some((item, outer)) = containers.split_last() else { return Vec::new() };
        let depth = outer.len();
        let is_example = |&(at, source): &(usize, &Source)| {
            source.change < Change::Shape
                && self.note.block(at).containers().len() == containers.len()
                && self.note.opens(at, depth)
        };
        let siblings = self.sources(self.list_around(index, depth)).filter(is_example);
        let nearest = siblings.min_by_key(|(at, _)| at.abs_diff(index)).map(|(_, source)| source);
        let examples = self.note.block(index).source().into_iter().chain(nearest);
        let mut marks: Vec<_> =
            examples.filter_map(|source| Marks::of_source(source).for_item(&item.kind)).collect();
        if depth > 0 && outer.iter().all(|container| is_item(Some(container))) {
            let indent = self.sublist_indent();
            marks.extend(indent.map(|indent| indent.repeat(depth) + &opening_mark(&item.kind)));
        }
        marks
    }

    fn sublist_indent(&self) -> Option<&'a str> {
        let indent = |block: &'a Block| {
            let [outer, inner] = block.containers() else { return None };
            let is_nested = is_item(Some(outer)) && is_item(Some(inner)) && !outer.opens;
            let source = block.source().filter(|it| is_nested && it.change < Change::Shape)?;
            Some(Marks::of_source(source).around_marker?.0)
        };
        *self.sublist_indent.get_or_init(|| self.note.blocks().find_map(indent))
    }
}
