//! Reading the notes of a folder: their text, and the macros that hold at each formula.

use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use anyhow::{Result, ensure};
use radicand_converters::notes::{self, FormulaSource};
use radicand_icons::note::{FileForm, FormatContext};
use radicand_icons::{Macros, Scope};
use radicand_model::{Expr, Registry};
use rustc_hash::FxHashMap;

use super::search::Skeletons;
use super::{child_of, parent_of};

/// A larger note is passed over. It can still be opened.
const MAX_NOTE_BYTES: u64 = 16 << 20;

/// A note as Markdown.
pub(crate) struct NoteText {
    pub text: String,
    /// How its file is written. There is none if the file is not Markdown, and the text is a copy.
    pub form: Option<FileForm>,
}

impl NoteText {
    /// The line, without its end, that the byte at `offset` is in.
    pub fn line_around(&self, offset: usize) -> Range<usize> {
        let (before, after) = self.text.as_bytes().split_at(offset);
        let start = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |end| end + 1);
        start..offset + memchr::memchr2(b'\n', b'\r', after).unwrap_or(after.len())
    }

    /// Gives the line and the column, from 1, of each of a rising series of offsets.
    pub fn places(&self) -> impl FnMut(usize) -> (usize, usize) {
        let bytes = self.text.as_bytes();
        let (mut reached, mut line, mut column) = (0, 1, 1);
        move |offset| {
            if offset < reached {
                (reached, line, column) = (0, 1, 1);
            }
            let start = reached;
            for end in
                memchr::memchr2_iter(b'\n', b'\r', &bytes[start..offset]).map(|at| start + at)
            {
                line += usize::from(!bytes[end..].starts_with(b"\r\n"));
                (reached, column) = (end + 1, 1);
            }
            column += self.text[reached..offset].chars().count();
            reached = offset;
            (line, column)
        }
    }
}

/// What one thread needs to read many notes of a folder.
pub(crate) struct Reader<'a> {
    root: &'a Path,
    pub registry: &'a Registry,
    /// The macros that the notes of each folder start with.
    preambles: FxHashMap<String, Macros>,
    pub(super) skeletons: Skeletons,
}

impl<'a> Reader<'a> {
    pub fn new(root: &'a Path, registry: &'a Registry) -> Reader<'a> {
        Reader {
            root,
            registry,
            preambles: FxHashMap::default(),
            skeletons: Skeletons::new(registry),
        }
    }

    pub fn text(&self, path: &str) -> Result<NoteText> {
        let path = self.root.join(path);
        let file = File::open(&path)?;
        let size = file.metadata()?.len();
        ensure!(size <= MAX_NOTE_BYTES, "it is larger than {} MB", MAX_NOTE_BYTES >> 20);
        if notes::format_of(&path) != "md" {
            let mut context = FormatContext::for_file(self.registry, &path);
            let note = notes::open(&path, &mut context)?;
            return Ok(NoteText {
                text: notes::decode(&context.write("md", &note)?)?.text,
                form: None,
            });
        }
        let mut bytes = Vec::with_capacity(size as usize + 1);
        file.take(MAX_NOTE_BYTES).read_to_end(&mut bytes)?;
        // Nearly every note is plain UTF-8, which needs neither a guess nor a copy.
        let is_plain =
            !bytes.starts_with("\u{feff}".as_bytes()) && memchr::memchr(0, &bytes).is_none();
        let decoded = match String::from_utf8(bytes) {
            Ok(text) if is_plain => return Ok(NoteText { text, form: Some(FileForm::default()) }),
            Ok(text) => notes::decode(text.as_bytes())?,
            Err(error) => notes::decode(error.as_bytes())?,
        };
        Ok(NoteText { text: decoded.text, form: Some(decoded.form) })
    }

    /// The scope at the start of the note at `path`, whose text is `text`.
    pub fn scope(&mut self, path: &str, text: &str) -> Scope {
        let mut scope = Scope::new(self.registry);
        scope.macros = match front_matter(text).filter(|it| it.contains('\\')) {
            Some(front_matter) => self.macros_after(path, front_matter),
            None => self.preamble(parent_of(path)),
        };
        scope
    }

    fn macros_after(&self, path: &str, start: &str) -> Macros {
        let mut context = FormatContext::for_file(self.registry, &self.root.join(path));
        let note = context.read("md", start.as_bytes());
        note.map(|note| note.preamble().clone()).unwrap_or_default()
    }

    /// Gathering a folder's macros is slow, so one with no settings of its own takes its parent's.
    fn preamble(&mut self, folder: &str) -> Macros {
        if let Some(known) = self.preambles.get(folder) {
            return known.clone();
        }
        let mut entries = self.root.join(folder).read_dir().into_iter().flatten().flatten();
        let macros = match folder.is_empty()
            || entries.any(|it| may_set_macros(&it.file_name().to_string_lossy()))
        {
            true => self.macros_after(&child_of(folder, "note.md"), ""),
            false => self.preamble(parent_of(folder)),
        };
        self.preambles.insert(folder.into(), macros.clone());
        macros
    }
}

/// Whether a file or a folder of this name may give the notes beside and below it their macros.
pub(super) fn may_set_macros(name: &str) -> bool {
    let is_of_a_tool = name.starts_with(['.', '_']) && !notes::is_note(name);
    is_of_a_tool || [".sty", ".tex", ".yml", ".py"].iter().any(|ending| name.ends_with(ending))
}

fn front_matter(text: &str) -> Option<&str> {
    Some(&text[..text.strip_prefix("---")?.find("\n---")? + "---\n---".len()])
}

/// Reads a formula. The macros that it defines are added to `scope`.
pub(super) fn parse(formula: &FormulaSource, scope: &mut Scope) -> Option<Expr> {
    scope.display = formula.display;
    scope.read("latex", &formula.latex).ok().map(|reading| reading.expr)
}
