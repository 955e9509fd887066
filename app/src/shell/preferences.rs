//! What the settings mean for the window: key bindings and themes.

use anyhow::{Context, Result};
use radicand_icons::editor::{Command, Key};
use radicand_icons::page::Theme;
use radicand_model::Registry;
use serde_json::json;

use super::chrome::Colors;
use super::document::fingerprint;
use super::session::Shade;
use super::{Places, Request, Shell, commands};
use crate::settings::{self, Settings};

const TEMPLATE_HEAD: &str = r#"// Radicand's settings. Saving this file applies them. Whatever you leave out has its default.
// To bind keys, give a command's name from Help > Keys, as in
//     keys: {"bold": "<C-b> <F5>", "quit": ""},
// A snippet is a trigger and its template, with $0, $1 and so on where Tab stops, as in
//     snippets: [(trigger: "sq", template: r"\sqrt{$0}$1")],
"#;

/// The stock registry with the window's commands and the user's settings, and what was wrong.
pub(super) fn configure(stock: &Registry, places: &Places) -> (Registry, Settings, Vec<String>) {
    let mut registry = stock.clone();
    commands::register(&mut registry);
    let (settings, mut messages) = settings::configure(places.settings.as_deref(), &mut registry);
    for (name, keys) in &settings.keys {
        if let Err(error) = bind(&mut registry, name, keys) {
            messages.push(format!("{}: keys: {error:#}", settings::FILE));
        }
    }
    (registry, settings, messages)
}

/// Gives a command these keys alone, and takes them from the commands that had them.
fn bind(registry: &mut Registry, name: &str, keys: &str) -> Result<()> {
    let keys: Vec<Key> = keys.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    registry.get::<Command>(name).with_context(|| format!("there is no command `{name}`"))?;
    for (other, command) in registry.clone().all::<Command>() {
        let mut command = command.clone();
        if other == name {
            command.keys.clone_from(&keys);
        } else {
            command.keys.retain(|key| !keys.contains(key));
        }
        registry.add(other, command);
    }
    Ok(())
}

/// What the file says of the dark theme, over the dark colours and the light theme's measures.
fn dark_theme(settings: &Settings) -> Theme {
    let (stock_light, stock_dark) = (json!(Theme::light()), json!(Theme::dark()));
    let (given, mut theme) = (json!(settings.dark), json!(settings.light));
    for (name, value) in theme.as_object_mut().into_iter().flatten() {
        if let Some(source) =
            [&given, &stock_dark].iter().find(|source| source[name] != stock_light[name])
        {
            *value = source[name].clone();
        }
    }
    serde_json::from_value(theme).unwrap_or_else(|_| Theme::dark())
}

impl Shell {
    /// Whether the theme is the dark one.
    pub fn is_dark(&self) -> bool {
        match self.session.shade {
            Shade::System => self.system_is_dark,
            shade => shade == Shade::Dark,
        }
    }

    pub(super) fn theme(&self) -> Theme {
        if self.is_dark() { dark_theme(&self.settings) } else { self.settings.light.clone() }
    }

    pub(super) fn set_shade(&mut self, shade: Shade) {
        self.session.shade = shade;
        let theme = self.theme();
        self.colors = Colors::new(&theme);
        for document in &mut self.documents {
            document.editor.update_page(|page| page.set_theme(theme.clone()));
        }
    }

    /// A number that changes with the settings file and with any file of declarations.
    pub(super) fn settings_fingerprint(&self) -> u64 {
        let folders = self.places.settings.iter().map(|folder| folder.join(settings::EXTENSIONS));
        let declarations =
            folders.flat_map(std::fs::read_dir).flatten().flatten().map(|entry| entry.path());
        let files = declarations.filter(|path| path.extension().is_some_and(|end| end == "ron"));
        files
            .chain(self.settings_file())
            .filter_map(|path| fingerprint(&path))
            .fold(0, u64::wrapping_add)
    }

    pub(super) fn reload_settings(&mut self) {
        let (registry, settings, messages) = configure(&self.stock, &self.places);
        if let Some(message) = messages.first() {
            return self.fail(message);
        }
        let has_other_dialects = settings.dialects != self.settings.dialects;
        (self.registry, self.settings) = (registry, settings);
        for document in &mut self.documents {
            document.editor.set_registry(&self.registry);
        }
        for index in (0..self.documents.len()).filter(|_| has_other_dialects) {
            if !self.documents[index].is_edited() {
                self.reload(index);
            }
        }
        self.set_shade(self.session.shade);
        self.say("Applied the settings");
    }

    pub(super) fn edit_settings(&mut self) -> Result<()> {
        let folder = self.places.settings.as_ref().context("there is no home folder")?;
        let path = folder.join(settings::FILE);
        if !path.exists() {
            let defaults = Settings { dark: Theme::dark(), ..Settings::default() };
            let style = ron::ser::PrettyConfig::new().compact_arrays(true);
            let text =
                format!("{TEMPLATE_HEAD}{}\n", ron::ser::to_string_pretty(&defaults, style)?);
            let written =
                std::fs::create_dir_all(folder).and_then(|()| std::fs::write(&path, text));
            written.with_context(|| format!("cannot write {}", path.display()))?;
            self.settings_print = self.settings_fingerprint();
        }
        self.say(format!("The settings are in {}", path.display()));
        self.requests.push(Request::Launch(path.to_string_lossy().into()));
        Ok(())
    }
}
