//! A note as its readers get it, with nothing left that only an editor can show.

use std::sync::Arc;

use smol_str::{SmolStr, format_smolstr};

use super::{
    Block, BlockKind, Container, ContainerKind, Icon, Link, Note, Piece, Purpose, Style, Text, Work,
};

impl Note {
    /// The note for an export. Embedded notes are part of it, comments are gone, inline footnotes
    /// are footnotes, references and citations are text, and the works cited are listed at its end.
    pub fn published(&self) -> Note {
        if !self.blocks().any(needs_publishing) {
            return self.clone();
        }
        let mut whole = Vec::with_capacity(self.block_count());
        expand(self, &mut whole, &mut 0);
        let whole = self.with_blocks(whole);
        let mut publisher = Publisher { note: &whole, footnotes: Vec::new(), works: Vec::new() };
        let mut blocks: Vec<Block> = whole.blocks().map(|block| publisher.block(block)).collect();
        blocks.extend(bibliography(publisher.works));
        blocks.extend(publisher.footnotes);
        self.with_blocks(blocks)
    }

    /// A note of other blocks, with this one's macros and form.
    pub fn with_blocks(&self, blocks: impl IntoIterator<Item = Block>) -> Note {
        Note { preamble: self.preamble.clone(), form: self.form.clone(), ..Note::new(blocks) }
    }
}

fn needs_publishing(block: &Block) -> bool {
    let is_special = |icon: &Icon| match icon {
        Icon::Markup(markup) => {
            matches!(markup.purpose, Purpose::Reference(_) | Purpose::Citation(_))
        }
        icon => matches!(icon, Icon::Transclusion(_)),
    };
    let mut runs = block.cells().iter().flat_map(Text::runs);
    runs.any(|(_, style)| style.comment || style.footnote)
        || block.icons().any(|(.., icon)| is_special(icon))
}

/// Appends the blocks of `note`, with those of each embedded note in a quote in its place.
fn expand(note: &Note, out: &mut Vec<Block>, count: &mut usize) {
    for block in note.blocks() {
        let embedded = block.text().icons().filter_map(|(offset, icon)| match icon {
            Icon::Transclusion(it) if *block.kind() == BlockKind::Paragraph => {
                Some((offset, it.note()?))
            }
            _ => None,
        });
        let (text, mut containers, mut start) = (block.text(), block.containers().to_vec(), 0);
        let mut push = |block: Block, inner: &[Container]| {
            out.push(block.with_containers([&containers, inner].concat()));
            containers.iter_mut().for_each(|container| container.opens = false);
        };
        for (offset, inner) in embedded {
            let before = text.slice(start..offset);
            if !before.as_str().trim().is_empty() {
                push(Block::paragraph(before), &[]);
            }
            let mut blocks = Vec::new();
            expand(inner, &mut blocks, count);
            *count += 1;
            for (index, block) in blocks.iter().enumerate() {
                let block = with_own_footnotes(block, *count);
                let quote = [Container { kind: ContainerKind::Quote, opens: index == 0 }];
                push(block.clone(), &[&quote, block.containers()].concat());
            }
            start = offset + super::ICON.len_utf8();
        }
        if start == 0 {
            out.push(block.clone());
        } else if !text.as_str()[start..].trim().is_empty() {
            push(Block::paragraph(text.slice(start..text.len())), &[]);
        }
    }
}

/// A block of the `count`th embedded note, whose footnotes cannot be taken for those of another.
fn with_own_footnotes(block: &Block, count: usize) -> Block {
    let own = |label: &SmolStr| format_smolstr!("{count}.{label}");
    let mut containers = block.containers().to_vec();
    for container in &mut containers {
        if let ContainerKind::Footnote(label) = &mut container.kind {
            *label = own(label);
        }
    }
    let relabelled = |text: &Text| {
        text.with_icons(|icon| match icon {
            Icon::Footnote(label) => Icon::Footnote(own(label)),
            icon => icon.clone(),
        })
    };
    let cells = block.cells().iter().map(relabelled).collect();
    Block::from_parts(block.kind().clone(), containers, cells, None)
}

struct Publisher<'a> {
    note: &'a Note,
    footnotes: Vec<Block>,
    works: Vec<Work>,
}

impl Publisher<'_> {
    fn block(&mut self, block: &Block) -> Block {
        match needs_publishing(block) {
            true => block.with_cells(block.cells().iter().map(|text| self.text(text)).collect()),
            false => block.clone(),
        }
    }

    fn text(&mut self, text: &Text) -> Text {
        let pieces: Vec<_> = text.pieces().filter(|piece| !piece.style.comment).collect();
        let is_after_comment =
            |piece: &Piece| text.style(piece.range.start.saturating_sub(1)).comment;
        let mut out = Text::default();
        for run in pieces.chunk_by(|a, b| a.style.footnote == b.style.footnote) {
            let mut words = Text::default();
            for piece in run {
                let style = Style { footnote: false, ..piece.style.clone() };
                match piece.icon {
                    Some(icon) => self.icon(icon, style, &mut words),
                    // The spaces on both sides of a comment become one.
                    None if is_after_comment(piece) && words.as_str().ends_with(' ') => {
                        words.push_str(piece.text.trim_start_matches(' '), &style)
                    }
                    None => words.push_str(piece.text, &style),
                }
            }
            if run[0].style.footnote {
                let label = letters(self.footnotes.len());
                let container = Container::new(ContainerKind::Footnote(label.clone()));
                self.footnotes.push(Block::paragraph(words).with_containers(vec![container]));
                words = Icon::Footnote(label).into();
            }
            out.append(&words);
        }
        out
    }

    fn icon(&mut self, icon: &Icon, mut style: Style, out: &mut Text) {
        match icon {
            Icon::Markup(markup)
                if matches!(markup.purpose, Purpose::Reference(_) | Purpose::Citation(_)) =>
            {
                if let Purpose::Citation(works) = &markup.purpose {
                    self.works.extend(works.iter().cloned());
                }
                let (words, link) = self.note.shown(markup);
                style.link = style.link.or(link);
                out.push_str(&words, &style);
            }
            Icon::Transclusion(it) => {
                style.link = Some(Arc::new(Link { wiki: true, ..Link::to(it.target.clone()) }));
                out.push_str(&it.target, &style);
            }
            icon => out.push_icon(icon.clone(), &style),
        }
    }
}

/// `a`, `b`, … `z`, `aa`: labels that stay apart from the numbers that authors give footnotes.
fn letters(index: usize) -> SmolStr {
    let letter = char::from(b'a' + (index % 26) as u8);
    std::iter::repeat_n(letter, 1 + index / 26).collect()
}

fn bibliography(mut works: Vec<Work>) -> Vec<Block> {
    works.sort_by_cached_key(|work| (work.byline.to_lowercase(), work.key.clone()));
    works.dedup();
    let entry = |work: &Work| {
        let link = (!work.address.is_empty()).then(|| Arc::new(Link::to(&work.address)));
        let mut text = Text::from(format!("{}. ", work.byline).as_str());
        text.push_str(&work.title, &Style { italic: true, link, ..Style::default() });
        let source =
            if work.source.is_empty() { String::new() } else { format!(". {}", work.source) };
        text.push_str(&(source + "."), &Style::default());
        Block::paragraph(text)
    };
    let heading = works.first().map(|_| Block::new(BlockKind::Heading(2), "References".into()));
    heading.into_iter().chain(works.iter().map(entry)).collect()
}
