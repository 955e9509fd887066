//! The list of notes and headings that follows what is typed after `[[`.

use radicand_converters::notes::folder_root;
use radicand_icons::editor::{KeyCode, Selection};
use radicand_icons::note::{ICON, Icon, Link, Position, Text, Transclusion};
use radicand_views::Rect;

use super::menu::steps_of;
use super::switcher::{Named, headings_like, notes_like};
use crate::folder::link_name;
use crate::shell::chrome::{Builder, Row};
use crate::shell::folder::IndexWatch;
use crate::shell::panel::{Dock, Event, Panel};
use crate::shell::{Action, Shell};

/// How far before the caret the `[[` is looked for, in bytes.
const REACH: usize = 200;

const MAX_ROWS: usize = 12;

#[derive(Default)]
pub(in crate::shell) struct Completion {
    /// Where the name starts, and what of it has been typed.
    typed: Option<(Position, String)>,
    rows: Vec<Row>,
    marked: usize,
    watch: IndexWatch,
}

/// The start of the name of the unfinished link that ends at the caret, and that name.
fn unfinished_link(shell: &Shell) -> Option<(Position, String)> {
    let Selection::Prose { anchor, head } = shell.editor().selection() else { return None };
    let note = shell.editor().note();
    let text = note.text(head);
    let before = text
        .as_str()
        .get(text.as_str().ceil_char_boundary(head.offset.saturating_sub(REACH))..head.offset)?;
    let (_, typed) = before.rsplit_once("[[")?;
    let start = head.with_offset(head.offset - typed.len());
    let is_prose =
        !note.block(head.block).kind().is_verbatim() && !text.style(start.offset - 1).code;
    (anchor == head && is_prose && !typed.contains([']', '|', '\n', ICON]))
        .then(|| (start, typed.into()))
}

/// Puts the whole link, or the embed, in the place of what has been typed of it.
fn insert(start: Position, target: String) -> Action {
    Action::call(move |shell| {
        let head = shell.editor().selection().position();
        let text = shell.editor().note().text(start);
        let is_embed = text.as_str()[..start.offset].ends_with("![[");
        let (name, shown) = target.split_once('|').unwrap_or((&target, &target));
        let (opener, new) = if is_embed {
            let embed = Transclusion::new(name, &format!("![[{name}]]"));
            ("![[", Text::from(Icon::Transclusion(embed.into())))
        } else {
            let (mut style, mut link) = (text.style(start.offset - 1), Link::to(name));
            link.wiki = true;
            style.link = Some(link.into());
            ("[[", Text::styled(shown, &style))
        };
        shell.document_mut().replace(start.with_offset(start.offset - opener.len())..head, &new);
    })
}

fn rows(shell: &Shell, start: Position, typed: &str) -> Vec<Row> {
    let (Some(index), from) = (shell.index(), shell.path_in_folder().unwrap_or_default()) else {
        return Vec::new();
    };
    if let Some((name, typed)) = typed.split_once('#') {
        let Some(path) = index.resolve(&from, name, true).or(name.is_empty().then_some(&from))
        else {
            return Vec::new();
        };
        let row = |(_, heading): (_, &str)| {
            let words = heading.replace(['#', '|', '^', '[', ']', '*', '`'], "");
            Row::new(heading, insert(start, format!("{name}#{}", words.trim())))
        };
        return headings_like(index, Some(path), typed)
            .into_iter()
            .take(MAX_ROWS)
            .map(row)
            .collect();
    }
    let row = |note: Named| {
        let name = link_name(index, &from, note.path);
        let shown = note.other_name.filter(|other| !other.contains(['[', ']', '|']));
        note.row(index, insert(start, shown.map_or(name.into(), |shown| format!("{name}|{shown}"))))
    };
    notes_like(shell, index, typed).into_iter().take(MAX_ROWS).map(row).collect()
}

impl Panel for Completion {
    fn title(&self) -> &str {
        "Notes to link to"
    }

    fn dock(&self) -> Dock {
        Dock::Caret
    }

    fn build(&self, ui: &mut Builder, _: Rect) {
        if !self.rows.is_empty() && ui.shell.note_has_keyboard() {
            let caret = ui.layout.in_window(ui.shell.editor().caret_rect());
            ui.list_beside(caret, "", &self.rows, Some(self.marked));
        }
    }

    fn handle(&mut self, shell: &mut Shell, event: Event) -> bool {
        match event {
            Event::Refresh => {
                let typed = unfinished_link(shell);
                let is_new = shell.index().is_some_and(|index| self.watch.has_changed(index));
                match &typed {
                    None => shell.close_panel::<Completion>(),
                    Some(_) if typed == self.typed && !is_new => {}
                    Some((start, name)) => {
                        (self.rows, self.marked) = (rows(shell, *start, name), 0)
                    }
                }
                self.typed = typed;
            }
            Event::Key(key) if !self.rows.is_empty() && key.modifiers == Default::default() => {
                match (key.code, steps_of(key.code)) {
                    (KeyCode::Enter | KeyCode::Tab, _) => {
                        shell.perform(self.rows[self.marked].action.clone())
                    }
                    (KeyCode::Escape, _) => shell.close_panel::<Completion>(),
                    (_, Some(steps)) => {
                        self.marked =
                            self.marked.saturating_add_signed(steps).min(self.rows.len() - 1)
                    }
                    _ => return false,
                }
            }
            _ => return false,
        }
        true
    }
}

impl Shell {
    /// Opens the list if `[[` has just been typed.
    pub(in crate::shell) fn offer_completion(&mut self) {
        if !unfinished_link(self).is_some_and(|link| link.1.is_empty()) {
            return;
        }
        // Two brackets are no reason to go through all of the user's files.
        let root = self.document().folder().map(folder_root);
        let is_home =
            root.zip(std::env::home_dir()).is_some_and(|(root, home)| home.starts_with(root));
        if self.folder.is_some() || !is_home && self.need_folder().is_ok() {
            self.panels.show(Completion::default);
        }
    }
}
