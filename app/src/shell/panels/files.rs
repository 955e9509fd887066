//! The tree of the folder's files.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::sync::Arc;

use radicand_icons::editor::{Key, KeyCode};
use radicand_views::Rect;

use super::{SIDE_WIDTH, sidebar};
use crate::folder::{Index, is_within, name_of, parent_of};
use crate::shell::chrome::{Builder, Gesture, Row, Rows, State, cut_bottom, cut_right, icons};
use crate::shell::folder::IndexWatch;
use crate::shell::panel::{Dock, Event, Panel, PanelId};
use crate::shell::{Action, Shell};

#[derive(Clone)]
struct Item {
    path: Arc<str>,
    is_folder: bool,
}

impl Item {
    /// The folder that a new or a dropped file goes in.
    fn folder(&self) -> String {
        if self.is_folder { &self.path } else { parent_of(&self.path) }.into()
    }
}

#[derive(Default)]
pub(in crate::shell) struct Files {
    rows: Rows,
    /// The files and folders that are not inside a closed folder.
    items: Vec<Item>,
    open: BTreeSet<String>,
    watch: IndexWatch,
    is_stale: bool,
    /// The file of the note in front, and its path in the folder.
    current: (Option<PathBuf>, Option<String>),
    /// The path to mark, once the index has it.
    wanted: Option<String>,
    dragged: Option<Arc<str>>,
}

/// A key by which names sort as people expect: in any case, and `2` before `10`.
fn natural_order(name: &str) -> Vec<(usize, String)> {
    let name: Vec<char> = name.to_lowercase().chars().collect();
    let part = |run: &[char]| match run[0].is_ascii_digit() {
        true => {
            let digits: String = run.iter().skip_while(|&&digit| digit == '0').collect();
            (digits.len(), digits)
        }
        false => (usize::MAX, run.iter().collect()),
    };
    name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(part).collect()
}

fn label(path: &str) -> &str {
    name_of(path).strip_suffix(".md").unwrap_or(name_of(path))
}

impl Files {
    /// Opens the folders around a path, and marks it.
    pub fn reveal(&mut self, path: &str) {
        self.open.extend(path.match_indices('/').map(|(end, _)| path[..end].to_owned()));
        (self.wanted, self.is_stale) = (Some(path.into()), true);
    }

    fn list(&mut self, index: &Index) {
        let mut children = HashMap::<&str, Vec<Item>>::new();
        let all = index.folders().map(|it| (it, true)).chain(index.files().map(|it| (it, false)));
        for (path, is_folder) in all {
            if parent_of(path).is_empty() || self.open.contains(parent_of(path)) {
                children
                    .entry(parent_of(path))
                    .or_default()
                    .push(Item { path: path.clone(), is_folder });
            }
        }
        let mut take = |folder: &str| {
            let mut items = children.remove(folder).unwrap_or_default();
            items.sort_by_cached_key(|item| (!item.is_folder, natural_order(label(&item.path))));
            items.into_iter().rev()
        };
        let marked = self.marked().map(|item| item.path.clone());
        let mut pending: Vec<_> = take("").collect();
        self.items.clear();
        while let Some(item) = pending.pop() {
            pending.extend(take(&item.path));
            self.items.push(item);
        }
        let place = |path: &str| self.items.iter().position(|item| *item.path == *path);
        match self.wanted.as_deref().and_then(place) {
            Some(row) => {
                self.rows.mark(row);
                self.wanted = None;
            }
            None => marked
                .and_then(|path| place(&path))
                .into_iter()
                .for_each(|row| self.rows.follow(row)),
        }
    }

    fn marked(&self) -> Option<&Item> {
        self.items.get(self.rows.marked())
    }

    fn toggle(&mut self, folder: &str) {
        if !self.open.remove(folder) {
            self.open.insert(folder.into());
        }
        self.is_stale = true;
    }

    fn row(&self, item: &Item) -> Row {
        let (path, folder) = (item.path.clone(), item.folder());
        let with_file = |open: fn(&mut Shell, PathBuf)| {
            let path = path.clone();
            Action::call(move |shell| {
                shell
                    .index()
                    .map(|it| it.root.join(&*path))
                    .into_iter()
                    .for_each(|file| open(shell, file))
            })
        };
        let (action, icon) = match item.is_folder {
            true => {
                let path = path.clone();
                let toggle = Action::on(move |files: &mut Files, shell| {
                    files.toggle(&path);
                    shell.panels.focus(PanelId::of::<Files>(), None);
                });
                (toggle, if self.open.contains(&*item.path) { icons::DOWN } else { icons::RIGHT })
            }
            false => (with_file(|shell, file| _ = shell.open_any(&file)), icons::NOTHING),
        };
        let (of_menu, grabbed) = (item.clone(), path.clone());
        let mut gestures = vec![
            (Gesture::Context, Action::call(move |shell| shell.open_menu(menu(&of_menu)))),
            (
                Gesture::Grab,
                Action::on(move |files: &mut Files, _| files.dragged = Some(grabbed.clone())),
            ),
            (Gesture::Drop, drop_into(folder)),
        ];
        gestures.extend(
            (!item.is_folder)
                .then(|| (Gesture::MiddleClick, with_file(|shell, file| shell.open(&file)))),
        );
        Row {
            gestures,
            depth: path.matches('/').count(),
            icon: Some(icon),
            is_heading: item.is_folder,
            is_current: self.current.1.as_deref() == Some(&*path),
            ..Row::new(label(&path), action)
        }
    }

    fn key(&mut self, shell: &mut Shell, key: Key) -> bool {
        let item = self.marked().cloned().filter(|_| shell.list_has_keyboard());
        let Some(Item { path, is_folder }) =
            item.filter(|_| !key.modifiers.ctrl && !key.modifiers.alt)
        else {
            return false;
        };
        let is_open = self.open.contains(&*path);
        match key.code {
            KeyCode::Right if is_folder && is_open => _ = self.rows.key(KeyCode::Down),
            KeyCode::Right if is_folder => self.toggle(&path),
            KeyCode::Left if is_folder && is_open => self.toggle(&path),
            KeyCode::Left if path.contains('/') => self.reveal(parent_of(&path)),
            KeyCode::F(2) => shell.ask_to_rename(path.to_string()),
            KeyCode::Delete => shell.ask_to_trash(path.to_string()),
            KeyCode::Char(' ') => return false,
            KeyCode::Char(letter) => {
                let starts = |&row: &usize| {
                    name_of(&self.items[row].path)
                        .to_lowercase()
                        .starts_with(&letter.to_lowercase().to_string())
                };
                let after = self.rows.marked() + 1;
                (after..self.items.len())
                    .chain(0..after)
                    .find(starts)
                    .into_iter()
                    .for_each(|row| self.rows.mark(row));
            }
            _ => return false,
        }
        true
    }
}

fn drop_into(folder: String) -> Action {
    Action::call(move |shell| {
        let dragged = shell.with_panel(|files: &mut Files, _| files.dragged.take()).flatten();
        dragged
            .filter(|path| !is_within(&folder, path))
            .into_iter()
            .for_each(|path| shell.move_into(&path, &folder));
    })
}

fn menu(item: &Item) -> Vec<Row> {
    let row = |label: &str, key: &str, act: fn(&mut Shell, String), path: String| {
        Row::new(label, Action::call(move |shell| act(shell, path.clone()))).detail(key)
    };
    let path = || item.path.to_string();
    vec![
        row("New Note…", "", Shell::ask_for_new_note, item.folder()),
        row("New Folder…", "", Shell::ask_for_new_folder, item.folder()),
        Row { starts_group: true, ..row("Rename…", "F2", Shell::ask_to_rename, path()) },
        row("Move…", "", Shell::ask_to_move, path()),
        row("Move to Trash…", "Delete", Shell::ask_to_trash, path()),
    ]
}

impl Panel for Files {
    fn title(&self) -> &str {
        "Files"
    }

    fn dock(&self) -> Dock {
        Dock::Left
    }

    fn extent(&self, _: &Shell) -> f32 {
        SIDE_WIDTH
    }

    fn build(&self, ui: &mut Builder, panel: Rect) {
        ui.hint(&[
            ("Enter", "open"),
            ("F2", "rename"),
            ("Delete", "trash"),
            ("Shift+F10", "more"),
            ("Esc", "back to the note"),
        ]);
        let mut buttons = sidebar::with_switches(ui, panel, |ui, mut area| {
            let passed_over = ui.shell.index().map_or(0, |index| index.passed_over.len());
            let footer = cut_bottom(&mut area, if passed_over > 0 { 26.0 } else { 0.0 });
            ui.takes_drops(area, drop_into(String::new()));
            ui.rows(area, "Files", &self.rows, self.items.len(), |row| self.row(&self.items[row]));
            if self.items.is_empty() {
                sidebar::explain(ui, area, "The folder is empty.");
            }
            if passed_over > 0 {
                let (label, list) =
                    (format!("{passed_over} passed over"), Action::call(Shell::list_passed_over));
                ui.text_button(footer, &label, State::Plain, list, "Files that could not be read");
            }
        });
        let mut buttons = cut_right(&mut buttons, 60.0);
        ui.tool(cut_right(&mut buttons, 30.0), "new-folder", icons::NEW_FOLDER);
        ui.tool(buttons, "new-note", icons::NEW_NOTE);
    }

    fn handle(&mut self, shell: &mut Shell, event: Event) -> bool {
        match (event, shell.index()) {
            (Event::Key(key), _) => return self.key(shell, key),
            (Event::Refresh, Some(index)) => {
                let is_new = self.watch.has_changed(index);
                if self.current.0 != shell.document().path || is_new && self.current.1.is_none() {
                    self.current = (shell.document().path.clone(), shell.path_in_folder());
                    self.current.1.clone().into_iter().for_each(|path| self.reveal(&path));
                }
                if std::mem::take(&mut self.is_stale) || is_new {
                    self.list(index);
                }
            }
            _ => return false,
        }
        true
    }
}

impl Shell {
    /// The folder that a new file goes in: that of the tree's marked row, or else the note's.
    pub(in crate::shell) fn folder_at_hand(&mut self) -> String {
        let is_shown = self.panels.shows::<Files>();
        let marked = self.with_panel(|files: &mut Files, _| files.marked().map(Item::folder));
        let of_note = || self.path_in_folder().map(|path| parent_of(&path).into());
        marked.flatten().filter(|_| is_shown).or_else(of_note).unwrap_or_default()
    }
}
