//! The macros that a folder of notes shares, from wherever its tools keep them.

use std::path::{Path, PathBuf};

use radicand_icons::note::FormatContext;
use radicand_icons::{Macro, Macros, Scope};

use super::project::{Project, files_in};
use super::settings::{Entry, Settings};
use super::{script, text_of};
use crate::latex::{parameter_count, read_preamble};
use crate::notes::encoding::decode;
use crate::notes::file::read_file;

const PREAMBLE: &str = "preamble.sty";

/// How many files are read for macros. This also ends a cycle of `\input`.
const MAX_FILES: usize = 64;
/// A larger script is a program, such as MathJax itself, and not its settings.
const MAX_SCRIPT_BYTES: usize = 200_000;

/// What the keys contain whose values are TeX or HTML, or the names of such files.
const INCLUDING_KEYS: [&str; 8] = [
    "header",
    "before-body",
    "before_body",
    "preamble",
    "extra_javascript",
    "js_files",
    "mathjax",
    "macros",
];

/// The folders whose scripts and templates are part of every page, and files of the same sort.
const ASSET_FOLDERS: [&str; 3] = ["_static", "_includes", "_layouts"];
const SETTINGS_FILES: [&str; 2] = ["conf.py", ".vscode/settings.json"];

/// The macros of the folder's settings, of its preamble, and of the note's front matter, which
/// overrule each other in that order. What is wrong with the preamble becomes warnings.
pub(super) fn of_folder(
    project: &Project,
    [own, shared]: &[Settings; 2],
    context: &mut FormatContext,
) -> Macros {
    let mut gatherer = Gatherer { project, scope: Scope::new(&context.registry), files: 0 };
    if let Some(root) = project.root() {
        let assets = ASSET_FOLDERS.iter().flat_map(|name| files_in(&root.join(name)));
        let is_script =
            |path: &PathBuf| path.extension().is_some_and(|it| it == "js" || it == "html");
        let files = assets.filter(is_script).chain(SETTINGS_FILES.map(|name| root.join(name)));
        let scripts = files.filter_map(|path| text_of(&path));
        scripts.for_each(|script| gatherer.script(&script));
    }
    gatherer.settings(shared, false);
    if let Some(path) = project.folder().and_then(find_preamble) {
        gatherer.preamble(&path, context);
    }
    gatherer.settings(own, false);
    for settings in [own, shared] {
        gatherer.settings(settings, true);
    }
    gatherer.scope.macros
}

/// The nearest preamble in `folder` or above it, up to the repository's root.
fn find_preamble(folder: &Path) -> Option<PathBuf> {
    let top = folder.ancestors().position(|folder| folder.join(".git").exists());
    let folders = folder.ancestors().take(top.map_or(usize::MAX, |top| top + 1));
    folders.map(|folder| folder.join(PREAMBLE)).find(|path| path.is_file())
}

/// The name of the macro that `entry` is a part of, in MathJax's `macros` or MyST's `math`.
fn macro_name(entry: &Entry) -> Option<&str> {
    match entry.keys.strip_suffix(&["macro".to_owned()]).unwrap_or(&entry.keys) {
        [.., map, name] if map.to_lowercase().ends_with("macros") => Some(name),
        [.., map, name] if map == "math" && name.starts_with('\\') => Some(name),
        _ => None,
    }
}

struct Gatherer<'a> {
    project: &'a Project,
    scope: Scope,
    files: usize,
}

impl Gatherer<'_> {
    /// Takes the macros of the settings that are for print, or of the others. Those for print only
    /// fill gaps, since the author reads the notes in a browser.
    fn settings(&mut self, settings: &Settings, for_print: bool) {
        let is_for_print = |key: &String| key.contains("latex") || key.contains("pdf");
        for entries in settings.entries.chunk_by(|a, b| a.keys == b.keys) {
            let keys = &entries[0].keys;
            let values = entries.iter().map(|entry| entry.value.as_str());
            let includes = |key: &String| INCLUDING_KEYS.iter().any(|part| key.contains(part));
            if keys.iter().any(is_for_print) != for_print {
                continue;
            } else if let Some(name) = macro_name(&entries[0]) {
                self.define(name, &values.collect::<Vec<_>>());
            } else if keys.iter().any(includes) {
                for value in values {
                    match settings.file(value) {
                        Some(path) => self.file(&path, for_print),
                        None => self.text(value, self.project.folder(), for_print),
                    }
                }
            }
        }
    }

    fn file(&mut self, path: &Path, for_print: bool) {
        self.files += 1;
        if self.files <= MAX_FILES
            && self.project.may_read(path)
            && let Some(text) = text_of(path)
        {
            self.text(&text, path.parent(), for_print);
        }
    }

    /// Takes the macros of TeX, HTML or JavaScript, and of the files of `folder` that it inputs.
    fn text(&mut self, text: &str, folder: Option<&Path>, for_print: bool) {
        self.inputs(text, folder, for_print);
        if for_print {
            let offered = text.replace("\\renewcommand", "\\newcommand");
            let before = self.scope.macros.clone();
            read_preamble(&offered.replace("\\newcommand", "\\providecommand"), &mut self.scope);
            before.iter().for_each(|(name, known)| self.scope.macros.define(name, known.clone()));
        } else {
            read_preamble(text, &mut self.scope);
            self.script(text);
        }
    }

    fn inputs(&mut self, text: &str, folder: Option<&Path>, for_print: bool) {
        let commands = [("\\input{", "tex"), ("\\include{", "tex"), ("\\usepackage{", "sty")];
        for line in text.lines() {
            let Some((name, extension)) = commands.iter().find_map(|(command, extension)| {
                Some((line.trim_start().strip_prefix(command)?.split_once('}')?.0, extension))
            }) else {
                continue;
            };
            let folders = folder.into_iter().chain(self.project.root());
            let mut paths =
                folders.flat_map(|it| [it.join(name), it.join(format!("{name}.{extension}"))]);
            if let Some(path) = paths.find(|path| path.is_file()) {
                self.file(&path, for_print);
            }
        }
    }

    fn script(&mut self, text: &str) {
        if text.len() > MAX_SCRIPT_BYTES {
            return;
        }
        let names_physics =
            ["\"physics\"", "'physics'", "/physics"].iter().any(|it| text.contains(it));
        if matches!(text, "physics" | "[tex]/physics") || names_physics && text.contains("packages")
        {
            read_preamble("\\usepackage{physics}", &mut self.scope);
        }
        for (name, values) in script::macros(text) {
            self.define(&name, &values.iter().map(String::as_str).collect::<Vec<_>>());
        }
    }

    /// Defines a macro by its body, and then any number of arguments and default of the first.
    fn define(&mut self, name: &str, values: &[&str]) {
        let Some(&body) = values.first() else { return };
        let count = values.get(1).and_then(|count| count.parse::<u8>().ok());
        let mut definition = Macro::default();
        definition.parameters = count.unwrap_or_else(|| parameter_count(body)).min(9);
        definition.default =
            values.get(2).filter(|_| definition.parameters > 0).map(|&it| it.into());
        definition.body = body.into();
        self.scope.macros.define(name.trim_start_matches('\\'), definition);
    }

    fn preamble(&mut self, path: &Path, context: &mut FormatContext) {
        let decoded = match read_file(path).and_then(|bytes| decode(&bytes)) {
            Ok(decoded) => decoded,
            Err(error) => return context.warn(format!("{}: {error}", path.display())),
        };
        let text = decoded.plain();
        self.inputs(&text, path.parent(), false);
        for problem in read_preamble(&text, &mut self.scope) {
            let line =
                1 + text[..text.floor_char_boundary(problem.range.start)].matches('\n').count();
            context.warn(format!("{}:{line}: {}", path.display(), problem.message));
        }
    }
}
