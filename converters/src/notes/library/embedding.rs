//! The notes, sections and blocks that a note embeds.

use std::ops::Range;
use std::path::Path;

use radicand_icons::note::{BlockKind, Container, ContainerKind, Note, Position, Transclusion};

use super::{Library, text_of};
use crate::notes::markdown;

/// How deep embedded notes may embed others.
const MAX_DEPTH: usize = 4;
/// How many embeds one note may hold in all, those within others included.
const MAX_EMBEDS: usize = 500;
/// How much Markdown may be read for them.
const MAX_BYTES: usize = 64 << 20;

#[derive(Default)]
pub(super) struct Embedding {
    /// The path and the fragment of each embed that is being read.
    chain: Vec<(String, String)>,
    count: usize,
    bytes: usize,
}

impl Library<'_, '_> {
    /// `embed` with what it shows. `from` is the path of the embedded note that it is in, if any.
    pub(super) fn embedded(&mut self, embed: &Transclusion, from: Option<&str>) -> Transclusion {
        let embed = Transclusion::new(&embed.target, &embed.source);
        match self.part(&embed.target, from) {
            Ok((path, note)) => {
                embed.showing(note, self.project.root().unwrap_or(Path::new("")).join(path))
            }
            Err(cause) => {
                self.context.warn(format!("`{}` is not embedded: {cause}", embed.target));
                embed
            }
        }
    }

    fn part(&mut self, target: &str, from: Option<&str>) -> Result<(String, Note), String> {
        let (name, fragment) = target.split_once('#').unwrap_or((target, ""));
        let from = from.unwrap_or(&self.project.note);
        let path = match name.trim() {
            "" => Some(from),
            name => self.targets().resolve_wiki(from, name),
        };
        let path = path.ok_or("the folder has no such note")?.to_owned();
        let link = (path.clone(), fragment.to_owned());
        let is_itself = fragment.is_empty() && path == self.project.note;
        self.embedding.count += 1;
        if is_itself || self.embedding.chain.contains(&link) {
            return Err("it would embed itself".into());
        } else if self.embedding.chain.len() >= MAX_DEPTH {
            return Err(format!("embeds are nested at most {MAX_DEPTH} deep"));
        } else if self.embedding.count > MAX_EMBEDS || self.embedding.bytes > MAX_BYTES {
            return Err(format!(
                "a note holds at most {MAX_EMBEDS} embeds, from {} MB",
                MAX_BYTES >> 20
            ));
        }
        let whole = self.other_note(&path)?;
        let blocks = blocks_of(&whole, fragment).ok_or("the note has no such heading or block")?;
        for (name, definition) in whole.macros_at(whole.end()).iter() {
            if self.macros.get(name).is_none() {
                self.macros.define(name, definition.clone());
            }
        }
        let mut part = whole.with_blocks(blocks.clone().map(|index| whole.block(index).clone()));
        part.set_preamble(whole.macros_at(Position::new(blocks.start, 0, 0)));
        self.embedding.chain.push(link);
        let part = self.complete(part, Some(&path));
        self.embedding.chain.pop();
        Ok((path, part))
    }

    /// The note at `path` from the root, with nothing that it names looked up.
    pub(super) fn other_note(&mut self, path: &str) -> Result<Note, &'static str> {
        let file = self.project.root().map(|root| root.join(path));
        let file =
            file.filter(|file| self.project.may_read(file)).ok_or("it is outside the folder")?;
        let is_markdown = crate::notes::format_of(&file) == "md";
        let text = text_of(&file).filter(|_| is_markdown).ok_or("it cannot be read as Markdown")?;
        self.embedding.bytes += text.len();
        Ok(markdown::read(
            &text.into(),
            self.project.form.clone(),
            &self.macros,
            &self.context.registry,
        ))
    }
}

/// The blocks that `fragment` names: a section, a block with all of its list item, box or table,
/// or for no fragment all but the front matter.
fn blocks_of(note: &Note, fragment: &str) -> Option<Range<usize>> {
    let count = note.block_count();
    if fragment.is_empty() {
        return Some(usize::from(*note.block(0).kind() == BlockKind::FrontMatter)..count);
    }
    let index = note.find_anchor(fragment)?;
    let block = note.block(index);
    if let BlockKind::Heading(level) = block.kind() {
        let ends =
            |at: &usize| matches!(note.block(*at).kind(), BlockKind::Heading(it) if it <= level);
        return Some(index..(index + 1..count).find(ends).unwrap_or(count));
    }
    // A name on a line of its own is that of all the quote or list before it.
    let names =
        |at: usize| note.block(at).text().icons().count() > 0 && note.block(at).text().is_unseen();
    let is_after =
        index + 1 < count && names(index + 1) && note.block(index + 1).containers().is_empty();
    let depth = match block.containers() {
        [] => {
            return Some(
                note.table_around(index).start..note.table_around(index).end.max(index + 1),
            );
        }
        [.., Container { kind: ContainerKind::Item { .. }, .. }] if !is_after => {
            block.containers().len() - 1
        }
        _ => 0,
    };
    let is_item = |at: usize| {
        matches!(
            note.block(at).containers(),
            [Container { kind: ContainerKind::Item { .. }, .. }, ..]
        )
    };
    let goes_on = |at: usize| !note.opens(at, depth) || is_after && is_item(at) && is_item(at - 1);
    let start = (1..=index).rev().find(|&at| !goes_on(at)).unwrap_or(0);
    Some(start..(index + 1..count).find(|&at| !goes_on(at)).unwrap_or(count))
}
