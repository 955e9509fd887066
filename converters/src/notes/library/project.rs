//! The vault, book or site that a note belongs to, and the dialect that this says it is in.

use std::path::{Path, PathBuf};

use radicand_icons::note::{Dialect, FileForm, FormatContext};

use super::text_of;
use crate::notes::{Targets, folder_root};

/// The file that marks each dialect's root. Jekyll has a `_config.yml` too.
const MARKS: [(&str, Dialect); 6] = [
    (".obsidian", Dialect::Obsidian),
    ("myst.yml", Dialect::Myst),
    ("_quarto.yml", Dialect::Quarto),
    ("_bookdown.yml", Dialect::Bookdown),
    ("mkdocs.yml", Dialect::Mkdocs),
    ("_config.yml", Dialect::Myst),
];

#[derive(Default)]
pub(super) struct Project {
    /// The real paths of the note's folder and of the root. A note may have neither.
    places: Option<(PathBuf, PathBuf)>,
    /// The note's path from the root. Its last part is empty if it has no file.
    pub note: String,
    /// Whether a notes tool has marked the root as its own.
    pub is_marked: bool,
    /// The dialect and the line ends of its notes.
    pub form: FileForm,
}

/// The files directly in `folder`, in the order of their names.
pub(super) fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut files: Vec<_> = entries.map(|entry| entry.path()).collect();
    files.sort();
    files
}

fn is_jekyll(root: &Path) -> bool {
    const FILES: [&str; 5] = ["_layouts", "_includes", "_posts", "_sass", "Gemfile"];
    const KEYS: &str = "markdown kramdown theme remote_theme plugins gems baseurl permalink url";
    let has_key = |line: &str| {
        line.split_once(':').is_some_and(|(key, _)| KEYS.split(' ').any(|it| it == key))
    };
    !root.join("_toc.yml").exists()
        && (FILES.iter().any(|name| root.join(name).exists())
            || text_of(&root.join("_config.yml")).is_some_and(|text| text.lines().any(has_key)))
}

fn marked_dialect(root: &Path) -> Option<Dialect> {
    let (mark, dialect) = MARKS.into_iter().find(|(mark, _)| root.join(mark).exists())?;
    (mark != "_config.yml" || !is_jekyll(root)).then_some(dialect)
}

/// The dialect that the user's settings give the nearest of `folder` and those above it, or every
/// folder. It is registered under the folder's path, or under the empty name.
fn chosen_dialect(context: &FormatContext, folder: Option<&Path>) -> Option<Dialect> {
    let names = folder.into_iter().flat_map(Path::ancestors).filter_map(Path::to_str);
    names.chain([""]).find_map(|name| context.registry.get::<Dialect>(name).copied())
}

/// The root that a tool has marked, or else the folder that the user has opened if `folder` is in
/// that. The path of the open folder is registered under the name `root`.
fn root_of(context: &FormatContext, folder: &Path) -> PathBuf {
    let root = folder_root(folder);
    let is_unmarked =
        || root == folder && marked_dialect(&root).is_none() && !root.join(".git").exists();
    let open = context.registry.get::<PathBuf>("root").and_then(|open| open.canonicalize().ok());
    open.filter(|open| folder.starts_with(open) && is_unmarked()).unwrap_or(root)
}

fn has_strict_line_breaks(root: &Path) -> bool {
    let text = text_of(&root.join(".obsidian").join("app.json")).unwrap_or_default();
    serde_json::from_str::<serde_json::Value>(&text).is_ok_and(|it| it["strictLineBreaks"] == true)
}

impl Project {
    pub fn of(context: &FormatContext) -> Project {
        let folder = context.folder.as_deref().and_then(|folder| folder.canonicalize().ok());
        let root = folder.as_deref().map(|folder| root_of(context, folder));
        let name = context.file.as_deref().and_then(Path::file_name).unwrap_or_default();
        let marked = root.as_deref().and_then(marked_dialect);
        let extension = Path::new(name).extension().unwrap_or_default().to_ascii_lowercase();
        let found = match (extension.to_str(), marked) {
            (Some("qmd"), _) | (Some("rmd"), Some(Dialect::Quarto)) => Dialect::Quarto,
            (Some("rmd"), _) => Dialect::Bookdown,
            (Some("ipynb"), None | Some(Dialect::Obsidian | Dialect::Mkdocs)) => Dialect::Jupyter,
            _ => marked.unwrap_or_default(),
        };
        let mut form = FileForm::default();
        let chosen = || chosen_dialect(context, folder.as_deref());
        form.dialect = context.dialect.or_else(chosen).unwrap_or(found);
        form.keeps_line_ends = form.dialect == Dialect::Obsidian
            && !root.as_deref().is_some_and(has_strict_line_breaks);
        let places = folder.zip(root);
        let inner = places.as_ref().and_then(|(folder, root)| Targets::path_from(root, folder));
        let inner = inner.filter(|inner| !inner.is_empty()).map(|inner| inner + "/");
        let note = inner.unwrap_or_default() + &name.to_string_lossy();
        Project { places, note, is_marked: marked.is_some(), form }
    }

    pub fn folder(&self) -> Option<&Path> {
        Some(&self.places.as_ref()?.0)
    }

    pub fn root(&self) -> Option<&Path> {
        Some(&self.places.as_ref()?.1)
    }

    /// The note's folder and those above it, up to the root.
    pub fn folders(&self) -> impl Iterator<Item = &Path> {
        self.folder().into_iter().flat_map(Path::ancestors).take(1 + self.note.matches('/').count())
    }

    /// The path of `file` from the root, unless it is really somewhere else.
    pub fn inside(&self, file: &Path) -> Option<String> {
        Targets::path_from(self.root()?, &file.canonicalize().ok()?)
    }

    pub fn may_read(&self, file: &Path) -> bool {
        self.inside(file).is_some()
    }

    /// A path from the root as one from the note's folder.
    pub fn path_from_note(&self, path: &str) -> String {
        let own = self.note.split_inclusive('/').filter(|part| part.ends_with('/'));
        let shared = own.clone().zip(path.split_inclusive('/')).take_while(|(a, b)| a == b).count();
        "../".repeat(own.count() - shared)
            + &path.split_inclusive('/').skip(shared).collect::<String>()
    }
}
