//! Exporting on another thread, with progress in the status line.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use radicand_converters::notes;
use radicand_icons::note::FormatContext;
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

impl Shell {
    pub(super) fn choose_export(&mut self, format: &str) {
        let name = Path::new(&self.document().name).with_extension(format);
        let choice = FileChoice {
            title: "Export".into(),
            folder: self.likely_folder(),
            name: Some(file_name(&name)),
            extensions: vec![format.into()],
        };
        let format = format.to_owned();
        self.choose_files(choice, move |shell, mut paths| {
            let path = paths.swap_remove(0);
            let has_it =
                path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(&format));
            shell.with_extension(path, (!has_it).then_some(&format), Shell::export_to);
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

    fn export_to(&mut self, path: PathBuf) {
        self.editor_mut().settle();
        let (note, registry) = (self.editor().note().clone(), self.registry.clone());
        let folder = self.document().folder().map(Into::into);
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
            context.folder = folder;
            let saved = panics::contain(|| Ok(notes::save(&note, &path, &mut context)?)).flatten();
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
