//! Exporting on another thread, with progress in the status line.

mod page_setup;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
pub(super) use page_setup::PageChoices;
use radicand_converters::notes::{self, Volume};
use radicand_icons::editor::Command;
use radicand_icons::note::{FormatContext, NoteError, NoteFormat};
use radicand_model::Registry;
use radicand_plot::{Plot, PlotFormat};

use super::document::{file_name, shortened};
use super::panels::Question;
use super::{FileChoice, Shell};
use crate::panics;

pub(super) struct Progress {
    pub name: String,
    /// From 0 to 1.
    pub done: f32,
    /// Whether the user has asked to quit, which waits for the export.
    pub then_quit: bool,
}

/// Adds the commands that set the pages up and that export a folder.
pub(super) fn register(registry: &mut Registry) {
    for name in Volume::FORMATS {
        let Some(format) = registry.get::<Box<dyn NoteFormat>>(name) else { continue };
        let command = Command::host(format!("Folder as {}…", format.title()));
        registry.add(&format!("export-folder-{name}"), command.menu("File/Export Folder#save"));
    }
    registry.add("export-setup", Command::host("Page Setup…").menu("File#save"));
}

impl Shell {
    /// Runs the command that is called `export-` and then `what`.
    pub(super) fn choose_export(&mut self, what: &str) {
        match what.strip_prefix("folder-") {
            _ if what == "setup" => self.pick_page_setup(),
            None => self.choose_output(&self.document().name.clone(), what, Shell::export_note),
            Some(format) => {
                let Some(folder) = self.folder_to_export() else {
                    return self.fail("Open a folder first, or save the note in one");
                };
                let name = format!("{}.{format}", file_name(&folder));
                self.choose_output(&name, format, move |shell, path| {
                    shell.export_folder(folder, path)
                });
            }
        }
    }

    fn folder_to_export(&self) -> Option<PathBuf> {
        self.index()
            .map(|index| index.root.clone())
            .or_else(|| Some(self.document().folder()?.into()))
    }

    fn choose_output(
        &mut self,
        name: &str,
        format: &str,
        then: impl FnOnce(&mut Shell, PathBuf) + 'static,
    ) {
        let choice = FileChoice {
            title: "Export".into(),
            folder: self.likely_folder(),
            name: Some(file_name(&Path::new(name).with_extension(format))),
            extensions: vec![format.into()],
        };
        let format = format.to_owned();
        self.choose_files(choice, move |shell, mut paths| {
            let path = paths.swap_remove(0);
            let has_it =
                path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(&format));
            shell.with_extension(path, (!has_it).then_some(&format), then);
        });
    }

    pub(super) fn choose_plot_file(&mut self) {
        let editor = self.editor();
        let plot = radicand_plot::selected_plot(editor)
            .and_then(|at| Plot::in_note(editor.note(), at, &editor.scope().registry));
        let Some(plot) = plot else { return };
        let choice = FileChoice {
            title: "Save Plot As".into(),
            folder: self.likely_folder(),
            name: Some("plot.png".into()),
            extensions: ["png", "svg", "pdf", "tikz"].map(String::from).into(),
        };
        self.choose_files(choice, move |shell, mut paths| {
            let path = paths.swap_remove(0);
            let extension = PlotFormat::of_path(&path).is_none().then_some("png");
            shell.with_extension(path, extension, move |shell, path| {
                shell.tell_of_export(&path, save_plot(&plot, &path).map(|()| Vec::new()));
            });
        });
    }

    fn export_note(&mut self, path: PathBuf) {
        self.editor_mut().settle();
        let (note, folder) =
            (self.editor().note().clone(), self.document().folder().map(Into::into));
        self.export_to(path, move |path, context| {
            context.folder = folder;
            notes::save(&note, path, context)
        });
    }

    /// The notes that are open go in as they are shown, saved or not.
    fn export_folder(&mut self, folder: PathBuf, path: PathBuf) {
        self.editor_mut().settle();
        let open = self
            .documents
            .iter()
            .filter_map(|it| Some((it.path.clone()?, it.editor.note().clone())));
        let open: Vec<_> = open.collect();
        self.export_to(path, move |path, context| {
            let edited = |file: &Path| {
                let real = file.canonicalize().ok()?;
                let found = open.iter().find(|it| it.0.canonicalize().is_ok_and(|it| it == real));
                found.map(|it| it.1.clone())
            };
            Volume::open(&[folder], &edited, context)?.save(path, context)
        });
    }

    fn export_to(
        &mut self,
        path: PathBuf,
        save: impl FnOnce(&Path, &mut FormatContext) -> Result<(), NoteError> + Send + 'static,
    ) {
        let (registry, pages) = (self.registry.clone(), self.session.pages.setup());
        self.export = Some(Progress { name: file_name(&path), done: 0.0, then_quit: false });
        self.spawn(move |post| {
            let mut reported = 0.0;
            let mut context = FormatContext::new(&registry).with_progress(|done| {
                if done >= reported + 0.02 {
                    reported = done;
                    post.send(move |shell| {
                        shell.export.iter_mut().for_each(|export| export.done = done)
                    });
                }
            });
            context.pages = pages;
            let saved = panics::contain(|| Ok(save(&path, &mut context)?)).flatten();
            let warnings = std::mem::take(&mut context.warnings);
            post.send(move |shell| shell.finish_export(&path, saved.map(|()| warnings)));
        });
    }

    fn finish_export(&mut self, path: &Path, outcome: Result<Vec<String>>) {
        let then_quit = self.export.take().is_some_and(|export| export.then_quit);
        self.tell_of_export(path, outcome);
        if then_quit && !self.has_overlay() {
            self.quit();
        }
    }

    fn tell_of_export(&mut self, path: &Path, outcome: Result<Vec<String>>) {
        let (title, detail) = match outcome {
            Ok(warnings) if warnings.is_empty() => {
                return self.say(format!("Exported {}", shortened(path)));
            }
            Ok(warnings) => {
                (format!("Exported {} with warnings", file_name(path)), warnings.join("\n"))
            }
            Err(error) => (format!("Cannot export {}", file_name(path)), super::cause(error)),
        };
        self.ask(Question::new(title, detail).or("OK"));
    }
}

fn save_plot(plot: &Plot, path: &Path) -> Result<()> {
    let format = PlotFormat::of_path(path).context("no picture format has that extension")?;
    Ok(notes::write_atomically(path, &plot.picture(format)?)?)
}
