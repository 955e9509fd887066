//! The user's settings file, and what it adds to the registry.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use radicand_icons::editor::Snippet;
use radicand_icons::note::Dialect;
use radicand_icons::page::Theme;
use radicand_model::Registry;
use ron::extensions::Extensions;
use serde::{Deserialize, Serialize};

/// The file's name in the settings folder.
pub(crate) const FILE: &str = "settings.ron";

/// The folder of declared kinds and rules, in the settings folder.
pub(crate) const EXTENSIONS: &str = "extensions";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Settings {
    /// Each command's keys, in the place of its default ones.
    pub keys: BTreeMap<String, String>,
    pub snippets: Vec<Snippet>,
    /// The dialect of the notes in each folder, whatever marks that has. `""` is every folder.
    pub dialects: BTreeMap<String, Dialect>,
    pub light: Theme,
    /// As it is read, with the light theme's defaults for what the file leaves out.
    pub dark: Theme,
    pub engine: radicand_engines::Settings,
}

impl Settings {
    /// The settings in `folder`, or the defaults if it has no such file.
    pub fn load(folder: &Path) -> Result<Settings> {
        let path = folder.join(FILE);
        let bytes = match std::fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Settings::default()),
            other => other.with_context(|| format!("cannot read {}", path.display()))?,
        };
        let decoded = radicand_converters::notes::decode(&bytes);
        let text = decoded.with_context(|| format!("cannot read {}", path.display()))?;
        let text = text.plain();
        if text.trim().is_empty() {
            return Ok(Settings::default());
        }
        let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        options.from_str(&text).map_err(|error| {
            let place = error.span.start;
            anyhow!("{}:{}:{}: {}", path.display(), place.line, place.col, error.code)
        })
    }
}

/// Applies the settings folder to `registry`. What is wrong in it is passed over, with a message.
pub(crate) fn configure(folder: Option<&Path>, registry: &mut Registry) -> (Settings, Vec<String>) {
    let Some(folder) = folder else { return Default::default() };
    let mut messages = Vec::new();
    let settings = Settings::load(folder).unwrap_or_else(|error| {
        messages.push(format!("{error:#}"));
        Settings::default()
    });
    for (index, snippet) in settings.snippets.iter().enumerate() {
        match snippet.fault() {
            Some(fault) => messages.push(format!("{FILE}: {fault}")),
            None => registry.add(&format!("snippet-{index}"), snippet.clone()),
        }
    }
    for (name, &dialect) in &settings.dialects {
        let real = Path::new(name).canonicalize().ok();
        registry.add(real.as_deref().and_then(Path::to_str).unwrap_or(name), dialect);
    }
    radicand_engines::configure(registry, &settings.engine);
    messages.extend(radicand_declared::load_folder(&folder.join(EXTENSIONS), registry));
    (settings, messages)
}
