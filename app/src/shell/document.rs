//! One open note: its editor, its file, and what of it is on the disk.

use std::hash::{DefaultHasher, Hasher};
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use radicand_icons::editor::{Editor, Selection};
use radicand_icons::note::{ICON, Note, Position, Text};

use super::digest::Digest;
use super::folder::Embeds;
use super::session::Bookmark;

/// How much of a file its fingerprint covers. Every note that can be opened is shorter.
const MAX_FINGERPRINTED: u64 = 1 << 28;

/// A selection longer than this is not offered as the thing to find.
const MAX_PATTERN: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Id(pub u64);

/// How the file compares with what was last read from it or written to it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Disk {
    Same,
    Missing,
    /// Another program wrote it. The user has yet to choose, or has chosen to go on editing.
    Changed {
        print: u64,
        acknowledged: bool,
    },
}

pub(super) struct Document {
    pub id: Id,
    pub editor: Editor,
    pub path: Option<PathBuf>,
    pub name: String,
    /// The note as it was opened or last saved.
    pub saved: Note,
    /// The file's fingerprint at that time, if there was a file.
    pub print: Option<u64>,
    pub disk: Disk,
    /// The note as its draft has it, if it has one.
    pub drafted: Option<Note>,
    pub digest: Digest,
    pub embeds: Embeds,
    /// Whether it has only been looked at, so that the next note gone to may take its tab.
    pub is_passing: bool,
    /// The match of a search that was last selected in it.
    shown_match: Option<Selection>,
}

/// A hash of a file's content. Times and sizes would miss quick changes and report mere touches.
pub(super) fn fingerprint(path: &Path) -> Option<u64> {
    let mut file = std::fs::File::open(Some(path).filter(|path| path.is_file())?)
        .ok()?
        .take(MAX_FINGERPRINTED);
    let (mut hasher, mut buffer) = (DefaultHasher::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut buffer).ok()? {
            0 => return Some(hasher.finish()),
            length => hasher.write(&buffer[..length]),
        }
    }
}

pub(super) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into()
}

/// The path with `~` for the home folder.
pub(super) fn shortened(path: &Path) -> String {
    match std::env::home_dir().and_then(|home| path.strip_prefix(home).ok()) {
        Some(below) => format!("~/{}", below.display()),
        None => path.display().to_string(),
    }
}

impl Document {
    pub fn new(editor: Editor, name: String) -> Document {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Document {
            id: Id(COUNT.fetch_add(1, Ordering::Relaxed)),
            saved: editor.note().clone(),
            editor,
            path: None,
            name,
            print: None,
            disk: Disk::Same,
            drafted: None,
            digest: Digest::default(),
            embeds: Embeds::default(),
            is_passing: false,
            shown_match: None,
        }
    }

    /// Records that the note is what the file at `path` holds.
    pub fn set_file(&mut self, path: PathBuf, print: Option<u64>) {
        self.editor.update_page(|page| page.set_folder(path.parent().map(Into::into)));
        (self.name, self.path) = (file_name(&path), Some(path));
        (self.saved, self.print, self.disk) = (self.editor.note().clone(), print, Disk::Same);
    }

    /// Records that its file has been moved to `path`.
    pub fn follow_move(&mut self, path: PathBuf) {
        self.editor.update_page(|page| page.set_folder(path.parent().map(Into::into)));
        (self.name, self.path) = (file_name(&path), Some(path));
    }

    pub fn folder(&self) -> Option<&Path> {
        self.path.as_ref()?.parent()
    }

    pub fn is_edited(&self) -> bool {
        !self.editor.shows(&self.saved)
    }

    /// Whether closing it would lose anything.
    pub fn is_unsaved(&self) -> bool {
        self.is_edited() || self.disk != Disk::Same
    }

    /// Whether its draft must be written or removed.
    pub fn needs_draft(&self) -> bool {
        match &self.drafted {
            Some(drafted) => !self.is_unsaved() || !drafted.is_same(self.editor.note()),
            None => self.is_unsaved(),
        }
    }

    pub fn title(&self) -> String {
        format!("{}{}", if self.is_unsaved() { "*" } else { "" }, self.name)
    }

    pub fn update_digest(&mut self) {
        self.digest.update(self.editor.note(), self.editor.registry());
    }

    /// Puts the caret in a block, and the block at the top of the page.
    pub fn go_to(&mut self, block: usize) {
        let at = self.editor.note().clamp(Position::new(block, 0, 0));
        self.editor.select(Selection::caret(at));
        self.editor.update_page(|page| page.scroll_to(at.block, 0.0));
    }

    /// Selects a match of a search, with some of what comes before it in view.
    pub fn show(&mut self, selection: Selection) {
        let block = selection.position().block;
        self.editor.update_page(|page| {
            page.scroll_to(block, 0.0);
            page.scroll_by(-page.size().1 / 4.0);
        });
        self.editor.select(selection);
        self.shown_match = Some(self.editor.selection());
    }

    pub fn shows_match(&self) -> bool {
        self.shown_match == Some(self.editor.selection())
    }

    /// Puts `text` for a stretch of the note as it is, with none of typing's shortcuts.
    pub fn replace(&mut self, place: Range<Position>, text: &Text) {
        let mut note = self.editor.note().clone();
        let start = note.delete(place);
        let end = note.insert(start, text);
        self.editor.set_note(note);
        self.editor.select(Selection::caret(end));
    }

    pub fn bookmark(&self) -> Option<Bookmark> {
        let (at, scroll) =
            (self.editor.selection().position(), self.editor.page().scroll_position());
        // RON cannot hold a path that is not Unicode.
        let path = self.path.clone().filter(|path| path.to_str().is_some())?;
        Some(Bookmark { path, caret: (at.block, at.cell, at.offset), scroll })
    }

    pub fn return_to(&mut self, bookmark: &Bookmark) {
        let ((block, cell, offset), (top, above)) = (bookmark.caret, bookmark.scroll);
        let at = self.editor.note().clamp(Position::new(block, cell, offset));
        self.editor.select(Selection::caret(at));
        self.editor.update_page(|page| page.scroll_to(top, above));
    }

    /// Replaces the note, as a step that can be undone, and keeps the place in it.
    pub fn replace_note(&mut self, note: Note) {
        let bookmark = self.bookmark();
        self.editor.set_note(note);
        bookmark.iter().for_each(|bookmark| self.return_to(bookmark));
    }

    /// How far the page is scrolled, from 0 to 1, unless all of the note is in view.
    pub fn scroll_share(&self) -> Option<f32> {
        let shares = self.editor.page().scroll_shares();
        let hidden = shares.start + (1.0 - shares.end).max(0.0);
        (hidden > 0.0).then(|| shares.start / hidden)
    }

    pub fn scroll_to_share(&mut self, share: f32) {
        let in_view =
            (super::chrome::TYPICAL_BLOCKS / self.editor.note().block_count() as f32).min(0.5);
        let start = if share < 1.0 { share * (1.0 - in_view) } else { 1.0 };
        self.editor.update_page(|page| page.scroll_to_share(start));
    }

    /// A short selection, as one would type it to find it.
    pub fn selection_as_pattern(&self) -> Option<String> {
        let pattern = match self.editor.selection() {
            selection if selection.is_empty() => return None,
            Selection::Prose { anchor, head } => {
                let (start, end) = (anchor.min(head), anchor.max(head));
                let text = self.editor.note().text(start).as_str().get(start.offset..end.offset);
                text.filter(|_| start.with_offset(end.offset) == end)?.to_owned()
            }
            Selection::Formula { .. } => {
                let request = self
                    .editor
                    .request()
                    .ok()
                    .filter(|request| request.expr.size() <= MAX_PATTERN as u64)?;
                request.scope.write("latex", &request.expr).ok()?.text
            }
        };
        (pattern.len() <= MAX_PATTERN && !pattern.contains([ICON, '\n'])).then_some(pattern)
    }
}
