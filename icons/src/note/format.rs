//! What a file format of notes must offer.

use std::path::{Path, PathBuf};

use radicand_model::Registry;

use super::{Dialect, Note};
use crate::ConvertError;
use crate::page::PageSetup;

/// A file format. It is registered as a `Box<dyn NoteFormat>` under its extension, such as `md`.
pub trait NoteFormat: Send + Sync {
    /// The format's name in menus.
    fn title(&self) -> &str;

    /// The bytes of a file that holds `note`.
    fn write(&self, note: &Note, context: &mut FormatContext) -> Result<Vec<u8>, NoteError>;

    /// Whether [`NoteFormat::read`] is implemented.
    fn can_read(&self) -> bool {
        false
    }

    /// Reads a file's bytes.
    fn read(&self, _bytes: &[u8], _context: &mut FormatContext) -> Result<Note, NoteError> {
        Err(NoteError::Invalid(format!("{} can be written but not read", self.title())))
    }
}

/// What reading or writing a note needs, and where it leaves its warnings.
#[non_exhaustive]
pub struct FormatContext<'a> {
    /// The kinds, syntaxes and formats that are known.
    pub registry: Registry,
    /// The note's folder, in which images and the preamble are looked for.
    pub folder: Option<PathBuf>,
    /// The note's file, whose extension may tell its dialect.
    pub file: Option<PathBuf>,
    /// The dialect in which to read Markdown, whatever the folder's is.
    pub dialect: Option<Dialect>,
    /// What is asked of formats that have pages.
    pub pages: PageSetup,
    /// What could not be read or expressed.
    pub warnings: Vec<String>,
    progress: Option<Box<dyn FnMut(f32) + 'a>>,
}

impl<'a> FormatContext<'a> {
    /// A context for a note that has no folder.
    pub fn new(registry: &Registry) -> FormatContext<'a> {
        FormatContext {
            registry: registry.clone(),
            folder: None,
            file: None,
            dialect: None,
            pages: PageSetup::default(),
            warnings: Vec::new(),
            progress: None,
        }
    }

    /// A context for the note whose file is at `path`.
    pub fn for_file(registry: &Registry, path: &Path) -> FormatContext<'a> {
        let folder = std::path::absolute(path).ok().and_then(|path| Some(path.parent()?.into()));
        FormatContext { folder, file: Some(path.into()), ..FormatContext::new(registry) }
    }

    /// The context with a listener, which is told from time to time what share of the work is done.
    pub fn with_progress(self, listener: impl FnMut(f32) + 'a) -> FormatContext<'a> {
        FormatContext { progress: Some(Box::new(listener)), ..self }
    }

    /// Tells the listener that `done` parts of `total` are done.
    pub fn report(&mut self, done: usize, total: usize) {
        if let Some(listener) = &mut self.progress {
            listener(done as f32 / total.max(1) as f32);
        }
    }

    /// Adds a warning, unless it has been given already or there are very many.
    pub fn warn(&mut self, warning: impl Into<String>) {
        const MAX_WARNINGS: usize = 200;
        let warning = warning.into();
        if self.warnings.len() < MAX_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Reads `bytes` in the format with this name.
    pub fn read(&mut self, format: &str, bytes: &[u8]) -> Result<Note, NoteError> {
        find(&self.registry.clone(), format)?.read(bytes, self)
    }

    /// Writes `note` in the format with this name.
    pub fn write(&mut self, format: &str, note: &Note) -> Result<Vec<u8>, NoteError> {
        let meant = note.is_source().then(|| note.from_source(self)).transpose()?;
        find(&self.registry.clone(), format)?.write(meant.as_ref().unwrap_or(note), self)
    }
}

fn find<'a>(registry: &'a Registry, name: &str) -> Result<&'a dyn NoteFormat, NoteError> {
    registry.get::<Box<dyn NoteFormat>>(name).map(AsRef::as_ref).ok_or_else(|| {
        let known: Vec<_> = registry.all::<Box<dyn NoteFormat>>().map(|(name, _)| name).collect();
        NoteError::UnknownFormat { name: name.into(), known: known.join(", ") }
    })
}

/// Why a note could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum NoteError {
    /// No format is registered under a name.
    #[error("unknown file format `{name}`; the formats are {known}")]
    UnknownFormat {
        /// The name asked for.
        name: String,
        /// The names that there are.
        known: String,
    },
    /// The note's encoding cannot hold its text. It can be saved once its form says UTF-8.
    #[error("the file's encoding, {encoding}, cannot hold `{character}` on line {line}")]
    Unencodable {
        /// The encoding's name.
        encoding: String,
        /// The first character that it lacks.
        character: char,
        /// That character's line, counted from 1.
        line: usize,
    },
    /// The file or the note is not as the format needs it, for the reason given.
    #[error("{0}")]
    Invalid(String),
    /// A formula could not be written.
    #[error(transparent)]
    Formula(#[from] ConvertError),
    /// The system refused.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}
