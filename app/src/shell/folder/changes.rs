//! Making, moving and deleting the folder's files, and changing many of its notes at once.

use std::fs::{self, File};

use anyhow::{Context, Result};
use radicand_converters::notes::{is_note, note_stem};

use crate::folder::{Index, Plan, check_name, child_of, is_within, name_of, parent_of, plan_move};
use crate::shell::chrome::Row;
use crate::shell::closing::Then;
use crate::shell::document::{Document, file_name};
use crate::shell::panels::{Files, Picker, Question, Review};
use crate::shell::{Action, Shell};

impl Shell {
    pub(in crate::shell) fn ask_for_new_note(&mut self, folder: String) {
        self.ask_for_name("Name of the new note", "", move |shell, name| {
            let made = shell.create_note(&child_of(&folder, name));
            shell.report(made);
        });
    }

    pub(in crate::shell) fn ask_for_new_folder(&mut self, folder: String) {
        self.ask_for_name("Name of the new folder", "", move |shell, name| {
            let made = shell.create(&child_of(&folder, name), |path| fs::create_dir(path));
            shell.report(made);
        });
    }

    fn ask_for_name(
        &mut self,
        title: &str,
        old: &str,
        then: impl Fn(&mut Shell, &str) + Clone + 'static,
    ) {
        let answer = move |name: &str| {
            let (then, name) = (then.clone(), name.trim().to_owned());
            Action::call(move |shell| then(shell, &name))
        };
        self.pick(Picker::prompt(title, answer).holding(old));
    }

    /// Makes an empty note and opens it. Its name gets `.md` unless it has a note's extension.
    pub(in crate::shell) fn create_note(&mut self, path: &str) -> Result<()> {
        check_name(path)?;
        let path = if is_note(path) { path.into() } else { format!("{path}.md") };
        self.create(&path, |file| File::create_new(file).map(drop))?;
        self.visit_in_folder(&path);
        self.document_mut().is_passing = false;
        Ok(())
    }

    fn create(
        &mut self,
        path: &str,
        make: fn(&std::path::Path) -> std::io::Result<()>,
    ) -> Result<()> {
        let folder = self.folder.as_ref().context("No folder is open")?;
        check_name(path).with_context(|| format!("Cannot make {path}"))?;
        let made = fs::create_dir_all(folder.index.root.join(parent_of(path)));
        made.and_then(|()| make(&folder.index.root.join(path)))
            .with_context(|| format!("Cannot make {path}"))?;
        folder.indexer.refresh(path);
        self.with_panel(|files: &mut Files, _| files.reveal(path));
        Ok(())
    }

    pub(in crate::shell) fn ask_to_rename(&mut self, path: String) {
        let old = name_of(note_stem(&path)).to_owned();
        self.ask_for_name(&format!("New name of {}", name_of(&path)), &old, move |shell, name| {
            let extension = if is_note(name) { "" } else { &path[note_stem(&path).len()..] };
            shell
                .move_file(path.clone(), child_of(parent_of(&path), &format!("{name}{extension}")));
        });
    }

    pub(in crate::shell) fn ask_to_move(&mut self, path: String) {
        let Some(index) = self.index() else { return };
        let below = index.folders().map(|folder| (folder.to_string(), folder.to_string()));
        let folders = [(format!("{} (the top)", file_name(&index.root)), String::new())]
            .into_iter()
            .chain(below);
        let others =
            folders.filter(|(_, folder)| folder != parent_of(&path) && !is_within(folder, &path));
        let row = |(label, folder): (String, String)| {
            let path = path.clone();
            Row::new(label, Action::call(move |shell| shell.move_into(&path, &folder)))
        };
        let picker = Picker::among(
            &format!("Move {} to the folder", name_of(&path)),
            others.map(row).collect(),
        );
        self.pick(picker.or_say("There is no such folder"));
    }

    pub(in crate::shell) fn move_into(&mut self, path: &str, folder: &str) {
        self.move_file(path.into(), child_of(folder, name_of(path)));
    }

    fn move_file(&mut self, from: String, to: String) {
        if from != to {
            let verb = if parent_of(&from) == parent_of(&to) { "Rename" } else { "Move" };
            let new = if verb == "Rename" { name_of(&to) } else { &to };
            let (title, registry) =
                (format!("{verb} {} to {new}", name_of(&from)), self.registry.clone());
            self.change_notes(title, verb, move |index| plan_move(index, &registry, &from, &to));
        }
    }

    /// Has the indexer make a plan, and shows it unless it only moves a file. It is made from the
    /// files, so unsaved work in the folder is saved first.
    pub(in crate::shell) fn change_notes(
        &mut self,
        title: String,
        verb: &'static str,
        plan: impl FnOnce(&Index) -> Result<Plan> + Send + 'static,
    ) {
        self.once_saved(move |shell| {
            let Some(folder) = &shell.folder else { return };
            folder.indexer.with_fresh_index(move |index, post| {
                let plan = plan(index);
                post.send(move |shell| match plan {
                    Err(error) => shell.refuse(&title, error),
                    Ok(plan) if !plan.notes.is_empty() || !plan.left_out.is_empty() => {
                        shell.open_overlay(Review::new(title, verb, plan))
                    }
                    Ok(plan) if plan.moved.is_some() => shell.apply_plan(&title, &plan),
                    Ok(_) => shell.say("Nothing would change"),
                });
            });
        });
    }

    fn refuse(&mut self, title: &str, error: anyhow::Error) {
        let (verb, rest) = title.split_once(' ').unwrap_or((title, ""));
        let title = format!("Cannot {} {rest}", verb.to_lowercase());
        self.ask(Question::new(title, crate::cause(error)).or("OK"));
    }

    fn edited_in_folder(&mut self) -> Vec<&Document> {
        self.documents.iter_mut().for_each(|document| document.editor.settle());
        let is_inside = |path: &_| self.index().is_some_and(|index| index.path_of(path).is_some());
        let edited = self.documents.iter().filter(|document| document.is_edited());
        edited.filter(|document| document.path.as_deref().is_some_and(is_inside)).collect()
    }

    fn once_saved(&mut self, go_on: impl FnOnce(&mut Shell) + 'static) {
        let (ids, names): (Vec<_>, Vec<_>) =
            self.edited_in_folder().into_iter().map(|it| (it.id, it.name.clone())).unzip();
        if ids.is_empty() {
            return go_on(self);
        }
        let detail = format!(
            "A change across notes works on their files, and {} has unsaved work.",
            names.join(", ")
        );
        let save = move |shell: &mut Shell| {
            ids.into_iter().for_each(|id| shell.save(id, Then::Stay));
            if shell.edited_in_folder().is_empty() {
                go_on(shell);
            }
        };
        self.ask(Question::new("Save first?", detail).choice("Save and Go On", save).or("Cancel"));
    }

    pub(in crate::shell) fn apply_plan(&mut self, title: &str, plan: &Plan) {
        let Some(index) = self.index().cloned() else { return };
        let paths: Vec<_> =
            self.documents.iter().map(|it| index.path_of(it.path.as_ref()?)).collect();
        let back = match plan.apply(&index.root) {
            Ok(back) => back,
            Err(error) => return self.refuse(title, error),
        };
        for (document, old) in self.documents.iter_mut().zip(paths) {
            let new = old
                .as_deref()
                .map(|old| plan.new_path(old))
                .filter(|new| Some(new) != old.as_ref());
            new.into_iter().for_each(|new| document.follow_move(index.root.join(new)));
        }
        if let Some((from, to)) = &plan.moved {
            self.history.follow_move(&index.root.join(from), &index.root.join(to));
            self.with_panel(|files: &mut Files, _| files.reveal(to));
        }
        self.check_files();
        self.recheck_folder();
        self.save_session();
        let moved = plan.moved.iter().map(|(_, to)| format!("It is now {to}. "));
        let changed = match back.notes.len() {
            0 => String::new(),
            1 => "One note has changed. ".into(),
            notes => format!("{notes} notes have changed. "),
        };
        let done: String = moved.chain([changed]).collect();
        self.say(format!("{done}Edit › Undo Across Notes takes that back."));
        self.folder.iter_mut().zip([back]).for_each(|(folder, back)| folder.undo = Some(back));
    }

    pub(in crate::shell) fn can_undo_across_notes(&self) -> bool {
        self.folder.as_ref().is_some_and(|folder| folder.undo.is_some())
    }

    pub(in crate::shell) fn undo_across_notes(&mut self) {
        self.once_saved(|shell| {
            if let Some(plan) = shell.folder.as_mut().and_then(|folder| folder.undo.take()) {
                shell.apply_plan("Undo the last change across notes", &plan);
            }
        });
    }

    pub(in crate::shell) fn ask_to_trash(&mut self, path: String) {
        let Some(index) = self.index() else { return };
        let inside =
            index.files().filter(|file| is_within(file, &path) && ***file != *path).count();
        let detail = match (inside, index.linking_to(&path).count()) {
            (0, 0) => "It can be brought back from there.".into(),
            (0, 1) => "One note links to it.".into(),
            (0, notes) => format!("{notes} notes link to it."),
            (1, _) => "It holds one file.".into(),
            (files, _) => format!("It holds {files} files."),
        };
        let (question, file) =
            (format!("Move {} to the trash?", name_of(&path)), index.root.join(&path));
        let trash = move |shell: &mut Shell| match trash::delete(&file) {
            Ok(()) => {
                // A tab with unsaved work stays, and says that its file is gone.
                let is_gone = |it: &Document| {
                    !it.is_edited() && it.path.as_ref().is_some_and(|it| it.starts_with(&file))
                };
                while let Some(tab) = shell.documents.iter().position(is_gone) {
                    shell.close(tab);
                }
                shell.check_files();
                shell.folder.iter().for_each(|folder| folder.indexer.refresh(&path));
                shell.say(format!("Moved {} to the trash", name_of(&path)));
            }
            Err(error) => shell.refuse(&format!("Move {path} to the trash"), error.into()),
        };
        self.ask(Question::new(question, detail).choice("Move to Trash", trash).or("Cancel"));
    }
}
