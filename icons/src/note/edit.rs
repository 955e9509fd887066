//! The edits from which all others are made. Each clamps the positions that it is given.

use std::ops::Range;

use super::{
    Block, BlockKind, Container, ContainerKind, Declared, Icon, Note, Position, Style, Text,
};

impl Note {
    /// Puts `blocks` in the place of those in `range`. Panics if the range is out of bounds.
    pub fn splice_blocks(&mut self, range: Range<usize>, blocks: impl IntoIterator<Item = Block>) {
        let mut blocks: Vec<Block> = blocks.into_iter().collect();
        if blocks.is_empty() && range.len() == self.blocks.len() {
            blocks.push(Block::paragraph(Text::default()));
        }
        self.index.splice(&self.blocks, range.clone(), &blocks);
        self.names.splice(&self.blocks, range.clone(), &blocks);
        self.revision = self.revision.after(&range, self.blocks.len());
        let declares =
            range.clone().map(|index| self.block(index)).chain(&blocks).any(Block::declares);
        if range.len() == blocks.len() {
            for (index, block) in range.zip(blocks) {
                self.blocks.set(index, block);
            }
        } else {
            let tail = self.blocks.split_off(range.end);
            self.blocks.truncate(range.start);
            self.blocks.extend(blocks);
            self.blocks.append(tail);
        }
        if declares {
            self.declared = Declared::of(self.blocks.iter());
        }
    }

    /// Puts `block` in the place of the one at `index`.
    pub fn set_block(&mut self, index: usize, block: Block) {
        self.splice_blocks(index..index + 1, [block]);
    }

    fn splice_text(&mut self, at: Position, end: usize, text: &Text) {
        let spliced = self.text(at).spliced(at.offset..end, text);
        self.set_block(at.block, self.block(at.block).with_cell(at.cell, spliced));
    }

    /// Inserts `text` in one cell, and returns the position after it.
    pub fn insert(&mut self, at: Position, text: &Text) -> Position {
        let at = self.clamp(at);
        if !text.is_empty() {
            self.splice_text(at, at.offset, text);
        }
        at.with_offset(at.offset + text.len())
    }

    /// Puts `icon` in the place of the icon at `at`. Does nothing if there is none.
    pub fn replace_icon(&mut self, at: Position, icon: impl Into<Icon>) {
        if self.icon(at).is_some() {
            let mut text = Text::default();
            text.push_icon(icon.into(), &self.text(at).style(at.offset));
            self.splice_text(at, at.after_icon().offset, &text);
        }
    }

    fn ordered(&self, range: Range<Position>) -> (Position, Position) {
        let (a, b) = (self.clamp(range.start), self.clamp(range.end));
        (a.min(b), a.max(b))
    }

    /// The cells of the block at `index`, each passed through `change` with the part of it that
    /// lies between two positions.
    fn map_cells(
        &self,
        index: usize,
        (start, end): (Position, Position),
        change: impl Fn(&Text, Range<usize>) -> Text,
    ) -> Vec<Text> {
        let covered = |(cell, text): (usize, &Text)| {
            let (first, last) =
                (Position::new(index, cell, 0), Position::new(index, cell, text.len()));
            change(text, start.clamp(first, last).offset..end.clamp(first, last).offset)
        };
        self.block(index).cells().iter().enumerate().map(covered).collect()
    }

    /// Deletes what lies in `range` and returns where that was. The blocks at its ends are joined,
    /// unless one is a table row: a row that is partly covered keeps its cells.
    pub fn delete(&mut self, range: Range<Position>) -> Position {
        let (start, end) = self.ordered(range);
        if start == end {
            return start;
        }
        let remains = |index| {
            let cut = |text: &Text, part| text.spliced(part, &Text::default());
            self.block(index).with_cells(self.map_cells(index, (start, end), cut))
        };
        let first = remains(start.block);
        if start.block == end.block {
            self.set_block(start.block, first);
            return start;
        }
        let last = remains(end.block);
        let is_blank = |block: &Block| block.cells().iter().all(Text::is_empty);
        let blocks = match (is_row(&first), is_row(&last)) {
            (true, true)
                if is_blank(&first) && is_blank(&last) && self.covers_table(start, end) =>
            {
                vec![Block::paragraph(Text::default())]
            }
            (_, true) if end == self.block_end(end.block) => vec![first],
            (true, false) if start == Position::new(start.block, 0, 0) => vec![last],
            (false, false) => vec![joined(&first, &last)],
            _ => vec![first, last],
        };
        let after = start.block + blocks.len();
        self.splice_blocks(start.block..end.block + 1, blocks);
        (start.block..=after).for_each(|index| self.mend_table(index));
        self.clamp(start)
    }

    fn covers_table(&self, start: Position, end: Position) -> bool {
        self.table_around(start.block).start == start.block
            && self.table_around(end.block).end == end.block + 1
    }

    /// Makes the row at `index` a heading row if it has come to be the first of its table.
    fn mend_table(&mut self, index: usize) {
        let Some(block) = self.blocks.get(index) else { return };
        if let BlockKind::TableRow { header: false, columns } = block.kind()
            && !index.checked_sub(1).is_some_and(|before| {
                is_row(self.block(before))
                    && self.block(before).cells().len() == block.cells().len()
            })
        {
            let kind = BlockKind::TableRow { header: true, columns: columns.clone() };
            self.set_block(index, block.with_kind(kind));
        }
    }

    /// Joins the block at `index` with the next one, and returns the position of the seam.
    /// Table rows are not joined.
    pub fn join(&mut self, index: usize) -> Position {
        let seam = self.clamp(Position::new(index, usize::MAX, 0));
        if let Some(next) = self.blocks.get(seam.block + 1)
            && !is_row(next)
            && !is_row(self.block(seam.block))
        {
            let block = joined(self.block(seam.block), next);
            self.splice_blocks(seam.block..seam.block + 2, [block]);
        }
        seam
    }

    /// Splits a block as Enter does, and returns the start of the second part. In a list that is a
    /// new item, and after a heading a paragraph. A table row stays whole and gains a row under it.
    pub fn split(&mut self, at: Position) -> Position {
        let at = self.clamp(at);
        let block = self.block(at.block);
        let mut containers = continuing(block.containers());
        let parts = if let BlockKind::TableRow { columns, .. } = block.kind() {
            let kind = BlockKind::TableRow { header: false, columns: columns.clone() };
            [block.clone(), Block::from_parts(kind, containers, Vec::new(), None)]
        } else {
            if let Some(Container { kind: ContainerKind::Item { marker, task }, opens }) =
                containers.last_mut()
            {
                (*marker, *task, *opens) = (marker.next(), task.map(|_| false), true);
            }
            let text = block.text();
            let (head, tail) = (text.slice(0..at.offset), text.slice(at.offset..text.len()));
            let is_title = *block.kind() == BlockKind::CalloutTitle;
            if head.is_empty() && !tail.is_empty() && !is_title {
                let above = Block::paragraph(head).with_containers(block.containers().to_vec());
                [above, block.with_containers(containers)]
            } else if tail.is_empty() {
                [block.clone(), Block::paragraph(tail).with_containers(containers)]
            } else {
                let kind = match block.kind() {
                    kind @ (BlockKind::Code(_) | BlockKind::Raw) => kind.clone(),
                    _ => BlockKind::Paragraph,
                };
                let second = block.with_cell(0, tail).with_kind(kind).with_containers(containers);
                [block.with_cell(0, head), second]
            }
        };
        self.splice_blocks(at.block..at.block + 1, parts);
        Position::new(at.block + 1, 0, 0)
    }

    /// Makes `change` to every style in `range`.
    pub fn restyle(&mut self, range: Range<Position>, change: impl Fn(&mut Style)) {
        let (start, end) = self.ordered(range);
        for index in start.block..=end.block {
            let cells =
                self.map_cells(index, (start, end), |text, part| text.restyled(part, &change));
            let block = self.block(index);
            if !block.kind().is_verbatim() && cells != block.cells() {
                self.set_block(index, block.with_cells(cells));
            }
        }
    }

    /// What lies in `range`, as a fragment. A part of one cell becomes a plain paragraph.
    pub fn slice(&self, range: Range<Position>) -> Note {
        let (start, end) = self.ordered(range);
        let mut fragment = if (start.block, start.cell) == (end.block, end.cell) {
            Note::new([Block::paragraph(self.text(start).slice(start.offset..end.offset))])
        } else {
            Note::new((start.block..=end.block).map(|index| {
                let block = self.block(index);
                if start <= Position::new(index, 0, 0) && self.block_end(index) <= end {
                    return block.clone();
                }
                block.with_cells(self.map_cells(index, (start, end), Text::slice))
            }))
        };
        fragment.mend_table(0);
        fragment.set_preamble(self.macros_at(start));
        fragment
    }

    /// Inserts a fragment as Paste does, and returns the position after it. Plain paragraphs at its
    /// ends run on with the text around `at`, and its other blocks go into the containers there.
    pub fn insert_fragment(&mut self, at: Position, fragment: &Note) -> Position {
        let at = self.clamp(at);
        let host = self.block(at.block).clone();
        let is_plain =
            |block: &Block| *block.kind() == BlockKind::Paragraph && block.containers().is_empty();
        if is_row(&host)
            || host.kind().is_verbatim()
            || fragment.blocks.len() == 1 && is_plain(fragment.block(0))
        {
            let separator = Text::from(if host.kind().is_verbatim() { "\n" } else { " " });
            let mut text = Text::default();
            for (index, cell) in fragment.blocks().flat_map(Block::cells).enumerate() {
                if index > 0 {
                    text.append(&separator);
                }
                text.append(cell);
            }
            return self.insert(at, &text);
        }
        let whole = host.text();
        let (head, tail) = (whole.slice(0..at.offset), whole.slice(at.offset..whole.len()));
        let inside = continuing(host.containers());
        let nested = |block: &Block, outer: &[Container]| {
            // Items pasted into a list are that list's items.
            let is_item = |c: Option<&Container>| {
                matches!(c, Some(Container { kind: ContainerKind::Item { .. }, .. }))
            };
            let merges = is_item(outer.last()) && is_item(block.containers().first());
            let outer = &outer[..outer.len() - usize::from(merges)];
            block.with_containers([outer, block.containers()].concat())
        };
        let mut blocks: Vec<Block> =
            fragment.blocks().map(|block| nested(block, &inside)).collect();
        if is_plain(fragment.block(0)) {
            let text = whole.spliced(at.offset..whole.len(), fragment.block(0).text());
            blocks[0] = host.with_cell(0, text);
        } else if head.is_empty()
            && !matches!(host.kind(), BlockKind::Rule | BlockKind::CalloutTitle)
        {
            blocks[0] = nested(fragment.block(0), host.containers());
        } else {
            blocks.insert(0, if tail.is_empty() { host.clone() } else { host.with_cell(0, head) });
        }
        let last = blocks.len() - 1;
        let cell = blocks[last].cells().len() - 1;
        let end = Position::new(at.block + last, cell, blocks[last].cells()[cell].len());
        if !tail.is_empty() {
            let rest = host.with_cell(0, tail).with_containers(inside);
            if *blocks[last].kind() == BlockKind::Paragraph {
                blocks[last] =
                    blocks[last].with_cell(0, joined(&blocks[last], &rest).text().clone());
            } else {
                blocks.push(rest.with_kind(BlockKind::Paragraph));
            }
        }
        self.splice_blocks(at.block..at.block + 1, blocks);
        end
    }
}

fn is_row(block: &Block) -> bool {
    matches!(block.kind(), BlockKind::TableRow { .. })
}

fn continuing(containers: &[Container]) -> Vec<Container> {
    containers.iter().map(|container| Container { opens: false, ..container.clone() }).collect()
}

/// One block with the text of both. An empty line or a rule gives way to the block after it.
fn joined(first: &Block, second: &Block) -> Block {
    let is_blank_line = first.text().is_empty()
        && first.containers().is_empty()
        && *first.kind() == BlockKind::Paragraph;
    if is_blank_line || *first.kind() == BlockKind::Rule {
        return second.clone();
    }
    if second.text().is_empty() {
        return first.clone();
    }
    let mut text = first.text().clone();
    text.append(second.text());
    first.with_cell(0, text)
}
