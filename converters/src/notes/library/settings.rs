//! The YAML settings of a note and of its folder, as a flat list of values.
//!
//! Only the parser's events are used. So tags and aliases mean nothing, and what comes before a
//! fault still counts.

use std::path::{Path, PathBuf};

use yaml_rust2::parser::{Event, Parser};

use super::project::Project;
use super::text_of;

/// The files of settings at a root, and those in any folder from there down to the note.
const AT_ROOT: [&str; 6] =
    ["_config.yml", "myst.yml", "_quarto.yml", "_bookdown.yml", "_output.yml", "mkdocs.yml"];
const IN_FOLDERS: &str = "_metadata.yml";

/// Values that are nested deeper than this are not read.
const MAX_DEPTH: usize = 32;

/// A value, with the keys of the maps that it is in. The items of a list all have the list's keys.
pub(super) struct Entry {
    pub keys: Vec<String>,
    pub value: String,
}

#[derive(Default)]
pub(super) struct Settings {
    pub entries: Vec<Entry>,
    /// Where the files that they name are looked for.
    folders: Vec<PathBuf>,
}

/// The front matter that `text` starts with.
fn front_matter(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("---")?.trim_start_matches(' ').strip_prefix(['\r', '\n'])?;
    rest.split_once("\n---").map(|(yaml, _)| yaml)
}

fn entries(yaml: &str) -> Vec<Entry> {
    let (mut parser, mut entries) = (Parser::new_from_str(yaml), Vec::new());
    // For each map that is open, the key whose value comes next. A list has no such place.
    let mut open: Vec<Option<Option<String>>> = Vec::new();
    while let Ok((event, _)) = parser.next_token()
        && open.len() <= MAX_DEPTH
    {
        match (event, open.last_mut()) {
            (Event::StreamEnd, _) => break,
            (Event::Scalar(key, ..), Some(Some(awaited @ None))) => *awaited = Some(key),
            (Event::MappingStart(..), _) => open.push(Some(None)),
            (Event::SequenceStart(..), _) => open.push(None),
            (event, _) => {
                match event {
                    Event::Scalar(value, ..) => {
                        let keys = open.iter().flatten().flatten().cloned().collect();
                        entries.push(Entry { keys, value });
                    }
                    Event::MappingEnd | Event::SequenceEnd => _ = open.pop(),
                    _ => {}
                }
                open.last_mut().and_then(Option::as_mut).and_then(Option::take);
            }
        }
    }
    entries
}

impl Settings {
    pub fn of_front_matter(text: &str, project: &Project) -> Settings {
        let entries = front_matter(text).map(entries).unwrap_or_default();
        Settings { entries, folders: project.folders().map(Path::to_owned).collect() }
    }

    pub fn of_folder(project: &Project) -> Settings {
        let Some(root) = project.root() else { return Settings::default() };
        let mut files: Vec<_> = project.folders().map(|folder| folder.join(IN_FOLDERS)).collect();
        files.extend(AT_ROOT.map(|name| root.join(name)));
        let texts = files.iter().rev().filter_map(|path| text_of(path));
        let mut found: Vec<_> = texts.flat_map(|text| entries(&text)).collect();
        // A bookdown book has its settings in the front matter of its first page.
        let index = text_of(&root.join("index.Rmd")).unwrap_or_default();
        found.extend(front_matter(&index).map(entries).unwrap_or_default());
        let docs = found.iter().find(|entry| entry.keys == ["docs_dir"]);
        let mut folders = vec![root.into(), root.join(docs.map_or("docs", |docs| &docs.value))];
        folders.extend(project.folders().map(Path::to_owned));
        Settings { entries: found, folders }
    }

    /// The file that these settings mean by `name`, if there is one.
    pub fn file(&self, name: &str) -> Option<PathBuf> {
        let name = name.trim_start_matches('/');
        self.folders.iter().map(|folder| folder.join(name)).find(|path| path.is_file())
    }
}
