//! What goes between two blocks and after the last: line ends, blank lines and closing fences.

use radicand_icons::note::{BlockKind, Change, Enclosure, Source};

use super::super::containers::Stack;
use super::super::frame::Draft;
use super::super::habits::{follows, gap_before, has_blank_line, is_item};
use super::super::line::Line;
use super::{Writer, is_body_row, is_row};

impl<'a> Writer<'a> {
    /// What could go between the block before and this one, the nearest to the author's own first.
    /// The last keeps any two blocks apart.
    pub(super) fn gaps(
        &self,
        shape: &Draft,
        source: Option<&'a Source>,
        change: Change,
    ) -> Vec<String> {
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
    pub(super) fn ending(&self, old: &str) -> String {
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
    pub(super) fn closes_only_fences(&self, gap: &str) -> bool {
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
    pub(super) fn stack_after(&self, gap: &str) -> Stack {
        let mut stack = self.stack.clone();
        self.lines_of(gap).for_each(|mut line| _ = stack.enter(&mut line));
        stack
    }
}

/// Whether no blank line came after the block.
fn is_followed_closely(source: &Source) -> bool {
    let next = Line::at(&source.file, source.range.end).and_then(|end| end.following());
    next.is_some_and(|line| !line.rest().chars().all(|c| c == '>' || c.is_whitespace()))
}
