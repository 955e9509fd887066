//! Several notes as one document.
//!
//! The notes are not joined, so each keeps its own macros, definitions, labels and numbers, and
//! shows what it shows alone. Only the links between them change, into links within the document.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use radicand_icons::note::{Block, BlockKind, FormatContext, Link, Note, NoteError, Text};
use radicand_icons::page::anchors;

use super::address::percent_decoded;
use super::export::front_matter_title;
use super::{Listing, Targets, export, folder_root, format_of, html, is_note, note_stem};
use crate::pages::{self, Sheet};

/// The notes that introduce their folder, and so come first in it.
const OPENINGS: [&str; 5] = ["index", "_index", "readme", "intro", "introduction"];

/// Notes in the order in which they are exported.
pub struct Volume {
    pub(crate) chapters: Vec<Chapter>,
    /// The folder's name, if the notes are those of one folder.
    name: Option<String>,
}

pub(crate) struct Chapter {
    pub note: Note,
    pub folder: Option<PathBuf>,
    /// The note's file, unless the note is exported alone.
    pub file: Option<PathBuf>,
    anchors: OnceLock<HashMap<String, usize>>,
}

impl Chapter {
    fn anchors(&self) -> &HashMap<String, usize> {
        self.anchors.get_or_init(|| anchors(&self.note))
    }

    fn block_of(&self, fragment: &str) -> Option<usize> {
        self.anchors().get(fragment).copied().or_else(|| self.note.find_anchor(fragment))
    }
}

impl Volume {
    /// The formats that can hold several notes.
    pub const FORMATS: &[&str] = &["pdf", "docx", "html", "tex", "typ"];

    /// A note alone, in the folder of `context`.
    pub(crate) fn of(note: &Note, context: &FormatContext) -> Volume {
        let (note, folder) = (note.published(), context.folder.clone());
        let chapter = Chapter { note, folder, file: None, anchors: OnceLock::new() };
        Volume { chapters: vec![chapter], name: None }
    }

    /// Reads the notes at `paths`, in that order. A folder stands for the notes in it at any depth,
    /// by their names, in which numbers count as numbers. `edited` gives a note that is to be taken
    /// in the place of its file.
    pub fn open(
        paths: &[PathBuf],
        edited: &dyn Fn(&Path) -> Option<Note>,
        context: &mut FormatContext,
    ) -> Result<Volume, NoteError> {
        let mut files = Vec::new();
        for path in paths {
            files.extend(notes_at(&std::path::absolute(path)?, context)?);
        }
        let mut chapters = Vec::new();
        for file in files {
            let mut own = FormatContext::for_file(&context.registry, &file);
            let note = edited(&file).map_or_else(|| super::open(&file, &mut own), Ok);
            let note =
                note.map_err(|error| NoteError::Invalid(format!("{}: {error}", file.display())))?;
            let note = if note.is_source() { note.from_source(&mut own)? } else { note };
            pass_on(own.warnings, &file, context);
            let (note, file) =
                (titled(note.refreshed(&context.registry).published(), &file), Some(file));
            chapters.push(Chapter { note, folder: own.folder, file, anchors: OnceLock::new() });
        }
        if chapters.is_empty() {
            return Err(NoteError::Invalid("there is no note to export".into()));
        }
        let folder = paths.first().filter(|path| paths.len() == 1 && path.is_dir());
        let name =
            folder.and_then(|it| Some(it.canonicalize().ok()?.file_name()?.to_str()?.into()));
        let mut volume = Volume { chapters, name };
        volume.link();
        Ok(volume)
    }

    /// Writes the document to `path` atomically, in the format that its extension stands for.
    pub fn save(&self, path: &Path, context: &mut FormatContext) -> Result<(), NoteError> {
        let bytes = match format_of(path).as_str() {
            "pdf" => pages::pdf(self, context)?,
            "docx" => export::word(self, context)?,
            "html" => html::page(self, context)?.into_bytes(),
            "tex" => export::tex(self, context)?.into_bytes(),
            "typ" => export::typst(self, context)?.into_bytes(),
            other => {
                return Err(NoteError::Invalid(format!(
                    "a .{other} file holds one note; several go into .{}",
                    Volume::FORMATS.join(", .")
                )));
            }
        };
        Ok(super::write_atomically(path, &bytes)?)
    }

    pub(crate) fn is_one_note(&self) -> bool {
        self.chapters[0].file.is_none()
    }

    /// What the document is called.
    pub(crate) fn title(&self, context: &FormatContext) -> Option<String> {
        context.pages.title.clone().or_else(|| match self.is_one_note() {
            true => export::title(&self.chapters[0].note, &context.registry),
            false => self.name.clone(),
        })
    }

    /// The title to show before the first note, if there are several.
    pub(crate) fn cover<'a>(&self, sheet: &'a Sheet) -> Option<&'a str> {
        sheet.title.as_deref().filter(|_| !self.is_one_note())
    }

    /// What the names of a chapter's anchors and labels start with in the document.
    pub(crate) fn prefix(&self, chapter: usize) -> String {
        if self.is_one_note() { String::new() } else { format!("note-{}:", chapter + 1) }
    }

    /// The chapter and the anchor there, if `fragment` is that of a link to another note.
    pub(crate) fn foreign<'a>(&self, fragment: &'a str) -> Option<(usize, &'a str)> {
        let (number, anchor) = fragment.strip_prefix("note-")?.split_once(':')?;
        let chapter =
            number.parse::<usize>().ok()?.checked_sub(1).filter(|_| !self.is_one_note())?;
        self.chapters.get(chapter)?.anchors().contains_key(anchor).then_some((chapter, anchor))
    }

    /// The chapter and block that the link to `#fragment` in a chapter leads to.
    pub(crate) fn find(&self, chapter: usize, fragment: &str) -> Option<(usize, usize)> {
        let fragment = percent_decoded(fragment);
        let (chapter, fragment) = self.foreign(&fragment).unwrap_or((chapter, &fragment));
        Some((chapter, self.chapters[chapter].block_of(fragment)?))
    }

    /// Makes each link to one of the notes a link within the document.
    fn link(&mut self) {
        let files: Vec<_> = self.chapters.iter().filter_map(|it| it.file.as_deref()).collect();
        let holds_all = |folder: &&Path| files.iter().all(|file| file.starts_with(folder));
        let Some(common) = files[0].ancestors().skip(1).find(holds_all) else { return };
        let root = folder_root(common);
        let paths: Vec<_> =
            files.iter().map(|it| Targets::path_from(&root, it).unwrap_or_default()).collect();
        let indices: HashMap<_, _> = paths.iter().map(String::as_str).zip(0..).collect();
        let mut targets = Targets::default();
        paths.iter().for_each(|path| targets.insert(path.as_str().into()));
        let written: Vec<BTreeMap<_, _>> = self
            .chapters
            .iter()
            .map(|it| export::written_anchors(&it.note, it.anchors()))
            .collect();
        let inner = |from: &str, link: &Link| {
            let (file, fragment) = link.target.split_once('#').unwrap_or((&link.target, ""));
            let resolve = if link.wiki { Targets::resolve_wiki } else { Targets::resolve };
            let file = Some(file).filter(|file| !file.is_empty() && !file.contains("://"))?;
            let chapter = *indices.get(resolve(&targets, from, file)?)?;
            // Not every place has an anchor in every format, so the last one before it stands in.
            let block = self.chapters[chapter].block_of(&percent_decoded(fragment)).unwrap_or(0);
            let before = written[chapter].range(..=block).next_back();
            let (_, anchor) = before.or(written[chapter].first_key_value())?;
            Some(Link::to(format!("#{}{anchor}", self.prefix(chapter))))
        };
        let linked =
            |(chapter, path): (&Chapter, &String)| relinked(&chapter.note, |it| inner(path, it));
        let notes: Vec<_> = self.chapters.iter().zip(&paths).map(linked).collect();
        self.chapters.iter_mut().zip(notes).for_each(|(chapter, note)| chapter.note = note);
    }
}

/// Gives `context` the warnings about one of its files.
pub(super) fn pass_on(warnings: Vec<String>, file: &Path, context: &mut FormatContext) {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    warnings.into_iter().for_each(|warning| context.warn(format!("{name}: {warning}")));
}

fn notes_at(path: &Path, context: &mut FormatContext) -> Result<Vec<PathBuf>, NoteError> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let Listing { mut files, passed_over, .. } = Listing::of(path)?;
    passed_over.into_iter().for_each(|warning| context.warn(warning));
    files.retain(|file| is_note(file));
    files.sort_by_cached_key(|file| Vec::from_iter(note_stem(file).split('/').map(reading_order)));
    Ok(files.into_iter().map(|file| path.join(file)).collect())
}

/// What puts an opening before all else, and `2` before `10`.
fn reading_order(name: &str) -> (bool, String) {
    let name = name.to_lowercase();
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let padded = runs.map(String::from_utf8_lossy).map(|run| match run.as_bytes()[0] {
        b'0'..=b'9' => format!("{run:0>20}"),
        _ => run.into_owned(),
    });
    (!OPENINGS.contains(&name.as_str()), padded.collect())
}

/// `note` with a first-level heading at its start: its own, its title, or else its file's name.
fn titled(mut note: Note, file: &Path) -> Note {
    let has_words = |block: &&Block| {
        !block.kind().is_verbatim() && block.text().as_str().contains(char::is_alphanumeric)
    };
    let opens = note.blocks().find(has_words).is_some_and(|it| *it.kind() == BlockKind::Heading(1));
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    let title = front_matter_title(&note).unwrap_or(&name);
    let mut blocks =
        Vec::from_iter((!opens).then(|| Block::new(BlockKind::Heading(1), title.into())));
    let front = Some(note.block(0)).filter(|block| *block.kind() == BlockKind::FrontMatter);
    if let Some(front) = front {
        let rest =
            front.text().as_str().split_inclusive('\n').filter(|it| !it.starts_with("title:"));
        blocks.insert(0, front.with_cell(0, rest.collect::<String>().as_str().into()));
    }
    note.splice_blocks(0..usize::from(front.is_some()), blocks);
    note
}

/// `note` with each link replaced for which `replacement` has another.
fn relinked(note: &Note, replacement: impl Fn(&Link) -> Option<Link>) -> Note {
    let mut linked = note.clone();
    for (index, block) in note.blocks().enumerate() {
        for (cell, text) in block.cells().iter().enumerate() {
            let links = text
                .runs()
                .filter_map(|(run, style)| Some((run, replacement(style.link.as_deref()?)?)));
            let changed = links.fold(None, |changed: Option<Text>, (run, link)| {
                let link = Some(Arc::new(link));
                Some(
                    changed
                        .as_ref()
                        .unwrap_or(text)
                        .restyled(run, |style| style.link = link.clone()),
                )
            });
            if let Some(changed) = changed {
                let block = linked.block(index).with_cell(cell, changed);
                linked.splice_blocks(index..index + 1, vec![block]);
            }
        }
    }
    linked
}
