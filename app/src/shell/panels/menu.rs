//! Context menus: that of the note, with the rewrites that apply, and those of panels.

use radicand_icons::editor::{Key, KeyCode, Popup, Selection};
use radicand_views::{Point, Rect};

use super::palette::command_row;
use crate::shell::chrome::{Builder, Gesture, MARGIN, Row};
use crate::shell::panel::{Dock, Event, Panel, PanelId};
use crate::shell::pointer::rows_in;
use crate::shell::{Action, Shell};

/// The commands of the context menu that follow the rewrites, in groups.
pub(in crate::shell) const CONTEXT_COMMANDS: [&[&str]; 5] = [
    &["cut", "copy", "copy-as-text", "copy-picture", "paste"],
    &["formula", "display-formula", "link"],
    &["source", "plot", "freeze", "fold", "unfold"],
    &["add-derivative", "plot-reset-view", "save-plot"],
    &["open-link", "add-row", "add-column", "remove-row", "remove-column"],
];

/// The width and the height that the context menu keeps for itself when rewrites are to come.
const MENU_WITH_REWRITES: (f32, f32) = (400.0, 480.0);

pub(in crate::shell) struct Menu {
    at: Point,
    marked: Option<usize>,
    fixed: Vec<Row>,
    /// Whether the note's commands and rewrites come after those. They follow the editor.
    is_of_note: bool,
    /// Whether it has a list of rewrites to wait for.
    has_rewrites: bool,
}

/// How far a key moves the mark of a floating list.
pub(super) fn steps_of(code: KeyCode) -> Option<isize> {
    match code {
        KeyCode::Up => Some(-1),
        KeyCode::Down => Some(1),
        KeyCode::PageUp => Some(-10),
        KeyCode::PageDown => Some(10),
        _ => None,
    }
}

impl Menu {
    fn rows(&self, shell: &Shell) -> Vec<Row> {
        let of_note = if self.is_of_note { note_rows(shell) } else { Vec::new() };
        let mut rows = [&self.fixed[..], &of_note].concat();
        if let Some(first) = rows.get_mut(self.fixed.len()) {
            first.starts_group = !self.fixed.is_empty();
        }
        rows
    }

    fn step(&mut self, shell: &Shell, steps: isize) {
        let last = self.rows(shell).len().saturating_sub(1);
        let first = if steps < 0 { last } else { 0 };
        self.marked =
            Some(self.marked.map_or(first, |row| row.saturating_add_signed(steps).min(last)));
    }
}

/// The rewrites come last, so that no row moves under the pointer when they arrive.
fn note_rows(shell: &Shell) -> Vec<Row> {
    let row = |name: &&str| {
        let command = shell.command(name).filter(|_| shell.applies(name))?;
        Some(command_row(name, command, command.title.clone(), ""))
    };
    let commands = CONTEXT_COMMANDS.iter().map(|group| group.iter().filter_map(row).collect());
    let mut rows = Vec::new();
    for mut group in commands.chain(shell.editor().popup().map(Row::of_popup)) {
        if let Some(first) = group.first_mut() {
            first.starts_group = !rows.is_empty();
        }
        rows.append(&mut group);
    }
    rows
}

/// Where the context menu can grow as its rewrites arrive, so that no row moves. That is under
/// the selection, or else on the side of it that has more room.
fn room_for_rewrites(ui: &Builder, corner: Point) -> Rect {
    let (width, height) = MENU_WITH_REWRITES;
    let window = ui.layout.window;
    let subject = ui.layout.in_window(ui.shell.editor().popup_anchor()).inflate(MARGIN, 4.0);
    let left = if subject.bottom + height + MARGIN <= window.bottom {
        corner.x
    } else if window.right - subject.right >= width.min(subject.left) {
        subject.right
    } else {
        subject.left - width
    };
    let room = ui.on_screen(Rect::sized(left, subject.bottom, width, height));
    Rect { bottom: window.bottom - MARGIN, ..room }
}

impl Panel for Menu {
    fn title(&self) -> &str {
        "Context menu"
    }

    fn dock(&self) -> Dock {
        Dock::Overlay
    }

    fn build(&self, ui: &mut Builder, window: Rect) {
        let mut rows = self.rows(ui.shell);
        for (index, row) in rows.iter_mut().enumerate() {
            let mark = Action::on(move |menu: &mut Menu, _| menu.marked = Some(index));
            row.gestures.push((Gesture::Hover, mark));
        }
        let corner = Point::new(self.at.x + 2.0, self.at.y + 10.0);
        let in_formula = matches!(ui.shell.editor().selection(), Selection::Formula { .. });
        let room = (self.has_rewrites && in_formula).then(|| room_for_rewrites(ui, corner));
        let height = room.unwrap_or(window.inflate(-MARGIN, -MARGIN)).height();
        let list = ui.measure("", &rows, self.marked, height);
        let rect = ui.on_screen(match room {
            Some(room) => Rect { bottom: room.top + list.height, ..room },
            None => Rect::sized(corner.x, corner.y, list.width, list.height),
        });
        ui.card(rect);
        ui.list(rect, &list);
    }

    fn handle(&mut self, shell: &mut Shell, event: Event) -> bool {
        match event {
            Event::Wheel(turn) => self.step(shell, rows_in(turn)),
            Event::Key(key) if key.code == KeyCode::Enter => {
                let row = self.marked.and_then(|row| self.rows(shell).into_iter().nth(row));
                match row.map(|row| row.action) {
                    Some(Action::Choose(row)) if key.modifiers.shift => {
                        shell.choose_as_next_line(row)
                    }
                    action => shell.perform(action.unwrap_or_default().closing_overlay()),
                }
            }
            Event::Key(key) => match steps_of(key.code) {
                Some(steps) => self.step(shell, steps),
                None => return false,
            },
            _ => return false,
        }
        true
    }
}

impl Shell {
    pub(in crate::shell) fn open_context_menu(&mut self, at: Point) {
        self.editor_mut().dismiss();
        let has_rewrites = self.applies("rewrites");
        if has_rewrites {
            self.editor_mut().run("rewrites", "");
        }
        let fixed = self.spelling_rows();
        self.open_overlay(Menu { at, marked: None, fixed, is_of_note: true, has_rewrites });
    }

    /// Opens a menu of these rows where the pointer or the keyboard has asked for one.
    pub(in crate::shell) fn open_menu(&mut self, fixed: Vec<Row>) {
        let at = self.pointer.menu_at;
        self.open_overlay(Menu {
            at,
            marked: Some(0),
            fixed,
            is_of_note: false,
            has_rewrites: false,
        });
    }

    /// Chooses a row of the editor's list, which the note's menu may be showing.
    pub(in crate::shell) fn choose(&mut self, row: usize) {
        self.panels.remove(PanelId::of::<Menu>());
        self.editor_mut().choose(row);
    }

    /// Chooses a row of the editor's list as Shift+Enter would.
    pub(in crate::shell) fn choose_as_next_line(&mut self, row: usize) {
        self.panels.remove(PanelId::of::<Menu>());
        let selected = self.editor().popup().and_then(|popup| popup.selected).unwrap_or(row);
        self.step_popup(row as isize - selected as isize);
        let mut enter = Key::from(KeyCode::Enter);
        enter.modifiers.shift = true;
        self.editor_mut().key(enter);
    }

    /// Moves the mark in the editor's list, no further than its ends.
    pub(in crate::shell) fn step_popup(&mut self, steps: isize) {
        let Some(Popup { selected: Some(from), rows, .. }) = self.editor().popup() else { return };
        let to = from.saturating_add_signed(steps).min(rows.len().saturating_sub(1));
        let towards = if to < *from { KeyCode::Up } else { KeyCode::Down };
        for _ in 0..to.abs_diff(*from) {
            self.editor_mut().key(towards.into());
        }
    }
}
