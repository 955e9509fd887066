//! Keeping embedded notes as their files are, and with them the definitions that they give.

use std::path::PathBuf;
use std::sync::Arc;

use radicand_icons::note::{Block, FormatContext, Icon, Note, Transclusion};

use crate::shell::Shell;
use crate::shell::document::{Document, fingerprint};

/// What a document embeds.
#[derive(Default)]
pub(in crate::shell) struct Embeds {
    /// The note as it was when it was last looked through.
    of: Option<Note>,
    /// Each file that it shows at any depth, with its fingerprint.
    files: Vec<(PathBuf, Option<u64>)>,
    /// The embeds that have been looked for without success, or are being looked for. One that
    /// Undo brings back is not filled in again, or there would be no going further back.
    sought: Vec<Arc<Transclusion>>,
}

fn embeds_in(block: &Block) -> impl Iterator<Item = &Arc<Transclusion>> {
    block.icons().filter_map(|(.., icon)| match icon {
        Icon::Transclusion(embed) => Some(embed),
        _ => None,
    })
}

impl Embeds {
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.files.iter().map(|file| file.0.clone())
    }

    fn add_files(&mut self, embed: &Transclusion) {
        if let Some(path) = embed.path().filter(|path| self.files.iter().all(|it| it.0 != *path)) {
            self.files.push((path.into(), fingerprint(path)));
        }
        let inner = embed.note().into_iter().flat_map(Note::blocks).flat_map(embeds_in);
        inner.for_each(|inner| self.add_files(inner));
    }

    /// Looks through the blocks that have changed, and tells whether one has a new, empty embed.
    fn follow(&mut self, note: &Note) -> bool {
        let earlier = self.of.replace(note.clone());
        let changed = earlier.as_ref().map_or(0..note.block_count(), |it| note.changes_since(it).1);
        let known = self.sought.len();
        for embed in changed.flat_map(|block| embeds_in(note.block(block))) {
            self.add_files(embed);
            if embed.note().is_none() && !self.sought.iter().any(|it| Arc::ptr_eq(it, embed)) {
                self.sought.push(embed.clone());
            }
        }
        // Those of a note that has just been read have just been looked for.
        self.sought.len() > known && earlier.is_some()
    }

    fn have_files_changed(&mut self) -> bool {
        let update = |(path, print): &mut (PathBuf, Option<u64>)| {
            let now = fingerprint(path);
            std::mem::replace(print, now) != now
        };
        self.files.iter_mut().map(update).filter(|&has_changed| has_changed).count() > 0
    }
}

/// Whether two embeds show the same, at any depth.
fn show_alike(a: &Transclusion, b: &Transclusion) -> bool {
    let inner = |embed: &Transclusion| -> Vec<_> {
        embed.note().into_iter().flat_map(Note::blocks).flat_map(embeds_in).cloned().collect()
    };
    (a.path(), a.note()) == (b.path(), b.note())
        && inner(a).iter().zip(&inner(b)).all(|(a, b)| show_alike(a, b))
}

impl Document {
    /// Takes what the embeds of `fresh` show, and their macros. That is no edit of this note.
    fn take_embeds(&mut self, fresh: &Note) {
        let found: Vec<_> = fresh.blocks().flat_map(embeds_in).collect();
        let newer = |icon: &Icon| {
            let Icon::Transclusion(old) = icon else { return None };
            let new = found.iter().find(|new| new.source == old.source && !show_alike(old, new))?;
            Some(Icon::Transclusion(Arc::clone(new)))
        };
        let (was_edited, mut note) = (self.is_edited(), self.editor.note().clone());
        for (index, block) in self.editor.note().blocks().enumerate() {
            if block.icons().any(|(.., icon)| newer(icon).is_some()) {
                let renewed = |icon: &Icon| newer(icon).unwrap_or_else(|| icon.clone());
                let cells = block.cells().iter().map(|text| text.with_icons(renewed)).collect();
                let (kind, containers) = (block.kind().clone(), block.containers().into());
                note.set_block(
                    index,
                    Block::from_parts(kind, containers, cells, block.source().cloned()),
                );
            }
        }
        if note.is_same(self.editor.note()) {
            return;
        }
        let mut macros = note.preamble().clone();
        for (name, definition) in
            fresh.preamble().iter().filter(|it| note.preamble().get(it.0).is_none())
        {
            macros.define(name, definition.clone());
        }
        if macros != *note.preamble() {
            note.set_preamble(macros);
        }
        self.editor.set_note(note);
        if !was_edited {
            self.saved = self.editor.note().clone();
        }
    }
}

impl Shell {
    /// Fills in the embeds that have been typed or pasted.
    pub(in crate::shell) fn follow_embeds(&mut self) {
        self.reread_embeds(|embeds, note| embeds.follow(note));
    }

    pub(in crate::shell) fn check_embedded_files(&mut self) {
        self.reread_embeds(|embeds, _| embeds.have_files_changed());
    }

    /// Looks again for the embeds that had no note, now that the folder has changed.
    pub(super) fn seek_missing_embeds(&mut self) {
        let is_missing = |embed: &Arc<Transclusion>| embed.note().is_none();
        self.reread_embeds(|embeds, note| {
            !embeds.sought.is_empty() && note.blocks().flat_map(embeds_in).any(is_missing)
        });
    }

    /// Has a worker read the embeds of each document that `is_stale` picks, as a note of their own.
    fn reread_embeds(&mut self, is_stale: impl Fn(&mut Embeds, &Note) -> bool) {
        for index in 0..self.documents.len() {
            let Document { id, editor, embeds, path, .. } = &mut self.documents[index];
            let (true, Some(path)) = (is_stale(embeds, editor.note()), path.clone()) else {
                continue;
            };
            let sources = editor.note().blocks().flat_map(embeds_in).map(|it| it.source.as_str());
            let (markdown, id) = (sources.collect::<Vec<_>>().join("\n\n"), *id);
            let registry = self.registry.clone();
            self.spawn(move |post| {
                let mut context = FormatContext::for_file(&registry, &path);
                let Ok(fresh) = context.read("md", markdown.as_bytes()) else { return };
                let warning = context.warnings.into_iter().next();
                post.send(move |shell| {
                    shell
                        .index_of(id)
                        .into_iter()
                        .for_each(|at| shell.documents[at].take_embeds(&fresh));
                    warning.into_iter().for_each(|warning| shell.say(warning));
                });
            });
        }
    }
}
