//! Splitting and joining blocks, and their kinds, lists and quotes.

use std::mem::discriminant;
use std::ops::Range;

use super::{Unit, step};
use crate::editor::cursor::Cursor;
use crate::editor::formula::Direction;
use crate::editor::{Done, Editor};
use crate::note::{Block, BlockKind, Container, ContainerKind, Position, Role, Text};

/// How deep lists may be nested by indenting.
const MAX_LIST_DEPTH: usize = 16;

fn is_item(container: &Container) -> bool {
    matches!(container.kind, ContainerKind::Item { .. })
}

fn is_row(block: &Block) -> bool {
    matches!(block.kind(), BlockKind::TableRow { .. })
}

/// Whether one command gives both kinds.
pub(in crate::editor) fn is_same_kind(a: &BlockKind, b: &BlockKind) -> bool {
    a == b || matches!((a, b), (BlockKind::Code(_), BlockKind::Code(_)))
}

/// Whether one command gives both containers.
pub(in crate::editor) fn is_same_container(a: &ContainerKind, b: &ContainerKind) -> bool {
    match (a, b) {
        (
            ContainerKind::Item { marker: a, task: x },
            ContainerKind::Item { marker: b, task: y },
        ) => discriminant(a) == discriminant(b) && x.is_some() == y.is_some(),
        _ => a == b,
    }
}

impl Editor {
    pub(in crate::editor) fn block(&self) -> &Block {
        self.state.note.block(self.head().block)
    }

    pub(in crate::editor) fn selected_blocks(&self) -> Range<usize> {
        let Range { start, end } = self.range();
        let ends_before = end.block > start.block && (end.cell, end.offset) == (0, 0);
        start.block..end.block + usize::from(!ends_before)
    }

    pub(in crate::editor) fn change_containers(
        &mut self,
        blocks: Range<usize>,
        mut change: impl FnMut(usize, &mut Vec<Container>),
    ) {
        let note = &mut self.state.note;
        let table = |index: usize| note.table_around(index);
        let end = table(blocks.end - 1).end.max(blocks.end);
        for index in table(blocks.start).start..end {
            let mut containers = note.block(index).containers().to_vec();
            change(index, &mut containers);
            note.set_block(index, note.block(index).with_containers(containers));
        }
    }

    pub(in crate::editor) fn enter_in_prose(&mut self) -> Done {
        if self.block().is_in(Role::Output) {
            return self.start_next_cell();
        } else if is_row(self.block()) {
            return self.enter_in_table();
        }
        self.replace_selection(&Text::default())?;
        let block = self.block();
        if block.kind().is_verbatim() {
            return self.enter_in_code();
        }
        if block.text().is_empty()
            && *block.kind() == BlockKind::Paragraph
            && !block.containers().is_empty()
        {
            return self.outdent();
        }
        if !self.expand_line() {
            let at = self.head();
            self.state.cursor = Cursor::caret(self.state.note.split(at));
        }
        Ok(())
    }

    /// A new line, indented as this one is. A closing fence or two empty lines end the block.
    fn enter_in_code(&mut self) -> Done {
        let before = self.text_before().to_owned();
        let is_last = self.head() == self.state.note.block_end(self.head().block);
        let kept = before.strip_suffix("```").or(before.trim_end_matches(' ').strip_suffix("\n\n"));
        if let Some(kept) =
            kept.filter(|_| is_last && self.state.source.is_none() && !self.note().is_source())
        {
            self.take_back(before.len() - kept.trim_end().len());
            self.replace_selection(&Text::default())?;
            let at = self.head();
            self.state.cursor = Cursor::caret(self.state.note.split(at));
            return Ok(());
        }
        let line = before.rsplit('\n').next().unwrap_or_default();
        let indent =
            if line.trim().is_empty() { "" } else { &line[..line.len() - line.trim_start().len()] };
        self.replace_selection(&Text::from(&*format!("\n{indent}")))
    }

    /// Shift+Enter: a new line in the same block.
    pub(in crate::editor) fn break_line(&mut self) -> Done {
        match self.block().kind() {
            kind if *kind == BlockKind::Paragraph || kind.is_verbatim() => {
                self.replace_selection(&Text::styled("\n", &self.typing_style()))
            }
            _ => self.enter_in_prose(),
        }
    }

    /// Backspace at the start of a block takes off one layer of its formatting before it joins it
    /// to the block above. Nothing is joined with a table or with code.
    pub(super) fn delete_at_block_edge(&mut self, direction: Direction) -> Done {
        let (at, note) = (self.head(), &self.state.note);
        let block = note.block(at.block);
        let is_backward = direction == Direction::Backward;
        let depth = block.containers().len();
        let to = step(note, at, Unit::Grapheme, direction);
        let is_blank = |index: usize| note.block(index).cells().iter().all(Text::is_empty);
        let is_title = |index: usize| *note.block(index).kind() == BlockKind::CalloutTitle;
        let is_apart =
            |index: usize| is_row(note.block(index)) || note.block(index).kind().is_verbatim();
        match block.kind() {
            _ if self.state.source.is_some() => {}
            BlockKind::Source if to != at => {
                self.state.cursor = Cursor::caret(self.state.note.join(at.block.min(to.block)))
            }
            BlockKind::Source => {}
            BlockKind::CalloutTitle if is_backward => return self.remove_division(),
            // A title is joined with nothing that has words of its own.
            _ if is_title(at.block.max(to.block)) && !is_blank(at.block.min(to.block))
                || is_title(at.block.min(to.block)) && !is_blank(at.block.max(to.block)) =>
            {
                self.state.cursor = Cursor::caret(to)
            }
            BlockKind::TableRow { .. } if is_backward && at.cell == 0 && is_blank(at.block) => {
                return self.remove_table_row();
            }
            BlockKind::Heading(_) | BlockKind::Rule if is_backward => {
                return self.set_kind(BlockKind::Paragraph);
            }
            kind if kind.is_verbatim() && is_blank(at.block) => {
                return self.set_kind(BlockKind::Paragraph);
            }
            BlockKind::Paragraph if is_backward && depth > 0 && note.opens(at.block, depth - 1) => {
                return self.outdent();
            }
            _ if to == at => {}
            _ if is_apart(at.block) || is_apart(to.block) => {
                let blank = [at.block, to.block]
                    .into_iter()
                    .find(|&index| is_blank(index) && !is_apart(index));
                let mut caret = if blank == Some(to.block) { at } else { to };
                if let Some(index) = blank {
                    self.state.note.splice_blocks(index..index + 1, []);
                    caret.block -= usize::from(caret.block > index);
                }
                self.state.cursor = Cursor::caret(caret);
            }
            _ => self.state.cursor = Cursor::caret(self.state.note.join(at.block.min(to.block))),
        }
        Ok(())
    }

    /// Makes the selected blocks of this kind, or paragraphs if they all are so already.
    pub(in crate::editor) fn set_kind(&mut self, kind: BlockKind) -> Done {
        let (blocks, note) = (self.selected_blocks(), &mut self.state.note);
        let is_so = |index| is_same_kind(note.block(index).kind(), &kind);
        let kind = if blocks.clone().all(is_so) { BlockKind::Paragraph } else { kind };
        if kind.is_verbatim()
            && blocks.clone().any(|index| note.block(index).icons().next().is_some())
        {
            return Err("Code cannot hold formulas or pictures".into());
        }
        for index in blocks {
            let block = note.block(index);
            if matches!(kind, BlockKind::Heading(_))
                && block.icons().any(|icon| icon.2.is_display())
            {
                return Err("A heading cannot hold a display formula".into());
            } else if !is_row(block) {
                note.set_block(index, block.with_kind(kind.clone()));
            }
        }
        Ok(())
    }

    /// Puts the selected blocks in a quote or in list items, or takes them out if they are in such.
    pub(in crate::editor) fn toggle_container(&mut self, mut kind: ContainerKind) -> Done {
        let is_alike = |container: &Container| is_same_container(&container.kind, &kind);
        let blocks = self.selected_blocks();
        let note = self.state.note.clone();
        let is_in =
            blocks.clone().all(|index| note.block(index).containers().last().is_some_and(is_alike));
        let mut is_first = true;
        self.change_containers(blocks, |index, containers| {
            let is_list = kind != ContainerKind::Quote;
            let old = containers.pop_if(|last| is_in || is_list && is_item(last));
            let starts =
                !matches!(note.block(index).kind(), BlockKind::TableRow { header: false, .. });
            let opens =
                old.map_or(std::mem::take(&mut is_first) || is_list && starts, |old| old.opens);
            if !is_in {
                containers.push(Container { kind: kind.clone(), opens });
            }
            if let ContainerKind::Item { marker, .. } = &mut kind
                && opens
            {
                *marker = marker.next();
            }
        });
        Ok(())
    }

    /// The selected blocks, with the rest of the last one's container at `depth`.
    fn selected_items(&self, depth: usize) -> Range<usize> {
        let (blocks, note) = (self.selected_blocks(), &self.state.note);
        let inside = (blocks.end..note.block_count()).take_while(|&index| {
            note.block(index).containers().len() > depth && !note.opens(index, depth)
        });
        blocks.start..blocks.end + inside.count()
    }

    pub(in crate::editor) fn is_in_list(&self) -> bool {
        self.block().containers().iter().any(is_item)
    }

    /// Makes the selected items part of the item before them.
    pub(in crate::editor) fn indent(&mut self) -> Done {
        let (first, note) = (self.selected_blocks().start, &self.state.note);
        let depth = note.block(first).containers().iter().rposition(is_item).unwrap_or(0);
        let above =
            first.checked_sub(1).and_then(|index| note.block(index).containers().get(depth));
        let parent = above
            .filter(|above| is_item(above) && note.opens(first, depth) && depth < MAX_LIST_DEPTH);
        let parent = Container {
            opens: false,
            ..parent.ok_or("There is no item above to go under")?.clone()
        };
        let starts_list = note.block(first - 1).containers().len() == depth + 1;
        self.change_containers(self.selected_items(depth), |index, containers| {
            if let Some(Container {
                kind: ContainerKind::Item { marker: crate::note::Marker::Number(number, _), .. },
                ..
            }) = containers.get_mut(depth).filter(|_| index == first && starts_list)
            {
                *number = 1;
            }
            containers.insert(depth.min(containers.len()), parent.clone());
        });
        Ok(())
    }

    /// Takes the selected blocks one level out of their list or quote.
    pub(in crate::editor) fn outdent(&mut self) -> Done {
        let containers = self.state.note.block(self.selected_blocks().start).containers();
        let Some(depth) = containers.len().checked_sub(1) else { return Ok(()) };
        let is_nested = depth > 0 && containers[depth - 1..].iter().all(is_item);
        let blocks = if is_item(&containers[depth]) {
            self.selected_items(depth)
        } else {
            self.selected_blocks()
        };
        let note = self.state.note.clone();
        let mut marker = None;
        self.change_containers(blocks, |index, containers| {
            if containers.len() <= depth {
                return;
            }
            let removed = containers.remove(depth - usize::from(is_nested));
            // An item that joins the outer list is marked as the next of that list.
            if let ContainerKind::Item { marker: outer, .. } = removed.kind
                && is_nested
                && let ContainerKind::Item { marker: own, .. } = &mut containers[depth - 1].kind
            {
                let last = marker.unwrap_or(outer);
                *own = if note.opens(index, depth) { last.next() } else { last };
                marker = Some(*own);
            }
        });
        Ok(())
    }

    /// Ticks or unticks the task that the block at `index` starts.
    pub(in crate::editor) fn toggle_task(&mut self, index: usize) -> Done {
        let mut found = false;
        self.change_containers(index..index + 1, |_, containers| {
            if let Some(ContainerKind::Item { task: Some(done), .. }) =
                containers.last_mut().map(|c| &mut c.kind)
            {
                (*done, found) = (!*done, true);
            }
        });
        found.then_some(()).ok_or_else(|| "The caret is not in a task".into())
    }

    /// Puts `blocks` in the place of an empty paragraph or after this block, with the caret in the
    /// one at index `caret` among them.
    pub(in crate::editor) fn insert_blocks(&mut self, blocks: Vec<Block>, caret: usize) {
        self.leave_formula(Direction::Forward);
        let (index, block) = (self.head().block, self.block().clone());
        let is_empty = *block.kind() == BlockKind::Paragraph && block.text().is_empty();
        let end = self.state.note.table_around(index).end.max(index + 1);
        let start = if is_empty { index } else { end };
        let placed = blocks.into_iter().enumerate().map(|(offset, new)| {
            let continuing = |old: &Container| Container {
                opens: old.opens && is_empty && offset == 0,
                ..old.clone()
            };
            new.with_containers(block.containers().iter().map(continuing).collect())
        });
        self.state.note.splice_blocks(start..end, placed);
        self.state.cursor = Cursor::caret(Position::new(start + caret, 0, 0));
    }
}
