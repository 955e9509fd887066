//! What takes the keyboard for a moment: the command palette, prompts, the context menu, questions.

use radicand_icons::editor::{Command, Key, KeyCode, Popup};
use radicand_model::Expr;
use radicand_views::Point;

use super::field::Field;
use super::{Action, Continuation, Shell};

/// The commands of the context menu that follow the rewrites, in groups.
pub(super) const CONTEXT_COMMANDS: [&[&str]; 5] = [
    &["cut", "copy", "copy-as-text", "copy-picture", "paste"],
    &["formula", "display-formula", "link"],
    &["source", "plot", "freeze", "fold", "unfold"],
    &["add-derivative", "plot-reset-view", "save-plot"],
    &["open-link", "add-row", "add-column", "remove-row", "remove-column"],
];

/// The palette itself, and commands that are meant for the find bar and for scripts.
const NOT_IN_PALETTE: [&str; 4] = ["palette", "find", "replace", "replace-all"];

pub(super) enum Overlay {
    Palette {
        field: Field,
        rows: Vec<Row>,
        selected: usize,
    },
    Prompt {
        command: String,
        prompt: String,
        field: Field,
    },
    /// The context menu, and whether it has a list of rewrites to wait for.
    Menu {
        at: Point,
        selected: Option<usize>,
        has_rewrites: bool,
    },
    Question(Question),
}

/// One row of a list.
pub(super) struct Row {
    pub label: String,
    pub expr: Option<Expr>,
    pub detail: String,
    pub action: Action,
    pub starts_group: bool,
}

impl Row {
    pub fn of_popup(popup: &Popup) -> Vec<Row> {
        let rows = popup.rows.iter().enumerate().map(|(index, row)| Row {
            label: row.label.clone(),
            expr: row.expr.clone(),
            detail: row.detail.clone(),
            action: Action::Choose(index),
            starts_group: false,
        });
        rows.collect()
    }

    fn of_command(name: &str, command: &Command, label: String, argument: &str) -> Row {
        let detail = command.keys.first().map(Key::to_string).unwrap_or_default();
        let action = Action::Run(name.into(), argument.into());
        Row { label, expr: None, detail, action, starts_group: false }
    }
}

/// A question with a button for each answer. Esc gives none of them.
pub(super) struct Question {
    pub title: String,
    pub detail: String,
    choices: Vec<(&'static str, Continuation<()>)>,
    pub selected: usize,
}

impl Question {
    pub fn new(title: impl Into<String>, detail: impl Into<String>) -> Question {
        Question { title: title.into(), detail: detail.into(), choices: Vec::new(), selected: 0 }
    }

    /// Adds an answer. Enter gives the first.
    pub fn choice(
        mut self,
        label: &'static str,
        act: impl FnOnce(&mut Shell) + 'static,
    ) -> Question {
        self.choices.push((label, Box::new(|shell, ()| act(shell))));
        self
    }

    /// Adds an answer that does nothing.
    pub fn or(self, label: &'static str) -> Question {
        self.choice(label, |_| ())
    }

    pub fn labels(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        self.choices.iter().map(|choice| choice.0)
    }
}

impl Shell {
    pub(super) fn open_overlay(&mut self, overlay: Overlay) {
        if !matches!(self.overlay, Some(Overlay::Question(_))) {
            self.overlay = Some(overlay);
        }
    }

    pub(super) fn close_overlay(&mut self) {
        if let Some(Overlay::Menu { .. }) = self.overlay {
            self.editor_mut().dismiss();
        }
        self.overlay = self.questions.pop_front().map(Overlay::Question);
    }

    pub(super) fn ask(&mut self, question: Question) {
        match self.overlay {
            Some(Overlay::Question(_)) => self.questions.push_back(question),
            _ => self.overlay = Some(Overlay::Question(question)),
        }
    }

    pub(super) fn answer(&mut self, choice: usize) {
        if let Some(Overlay::Question(mut question)) = self.overlay.take() {
            self.close_overlay();
            question.choices.swap_remove(choice).1(self, ());
        }
    }

    pub(super) fn open_palette(&mut self) {
        self.open_overlay(Overlay::Palette {
            field: Field::default(),
            rows: Vec::new(),
            selected: 0,
        });
        self.filter_palette();
    }

    /// Lists the commands that apply and match. `NAME ARGUMENT` gives that one command.
    pub(super) fn filter_palette(&mut self) {
        let Some(Overlay::Palette { field, .. }) = &self.overlay else { return };
        let (typed, mut ranked) = (field.text().trim(), Vec::new());
        let wanted = typed.to_lowercase();
        let registry = self.editor().scope().registry;
        for (name, command) in registry.all::<Command>() {
            let place = super::menus::place(command).0.replace('/', " › ");
            let label = if place.is_empty() {
                command.title.clone()
            } else {
                format!("{place} › {}", super::menus::short_title(command))
            };
            let (title, searched) =
                (command.title.to_lowercase(), format!("{label} {name}").to_lowercase());
            let argument = typed.strip_prefix(name).and_then(|rest| rest.strip_prefix(' '));
            let (rank, row) = if wanted.split_whitespace().all(|word| searched.contains(word)) {
                let tests = [
                    name == wanted || title == wanted,
                    title.starts_with(&wanted),
                    title.contains(&format!(" {wanted}")),
                    title.contains(&wanted),
                    true,
                ];
                (tests.iter().position(|&passed| passed), Row::of_command(name, command, label, ""))
            } else if let Some(argument) = argument {
                (Some(5), Row::of_command(name, command, format!("{label}  {argument}"), argument))
            } else {
                continue;
            };
            if !NOT_IN_PALETTE.contains(&name) && self.applies(name) {
                // Nobody looks here for a way to move the caret.
                let is_plain_key = command.menu.is_empty() && !command.keys.is_empty();
                let is_last = is_plain_key && rank != Some(0);
                ranked.push(((is_last, rank, super::menus::order(command)), row));
            }
        }
        ranked.sort_by_key(|entry| entry.0);
        if let Some(Overlay::Palette { rows, selected, .. }) = &mut self.overlay {
            (*rows, *selected) = (ranked.into_iter().map(|entry| entry.1).collect(), 0);
        }
    }

    pub(super) fn open_context_menu(&mut self, at: Point) {
        self.editor_mut().dismiss();
        let has_rewrites = self.applies("rewrites");
        if has_rewrites {
            self.editor_mut().run("rewrites", "");
        }
        self.open_overlay(Overlay::Menu { at, selected: None, has_rewrites });
    }

    /// The rewrites come last, so that no row moves under the pointer when they arrive.
    pub(super) fn context_rows(&self) -> Vec<Row> {
        let row = |name: &&str| {
            let command = self.command(name).filter(|_| self.applies(name))?;
            Some(Row::of_command(name, command, command.title.clone(), ""))
        };
        let commands = CONTEXT_COMMANDS.iter().map(|group| group.iter().filter_map(row).collect());
        let mut rows = Vec::new();
        for mut group in commands.chain(self.editor().popup().map(Row::of_popup)) {
            if let Some(first) = group.first_mut() {
                first.starts_group = !rows.is_empty();
            }
            rows.append(&mut group);
        }
        rows
    }

    pub(super) fn select_menu_row(&mut self, action: &Action) {
        let index = self.context_rows().iter().position(|row| row.action == *action);
        if let Some(Overlay::Menu { selected, .. }) = &mut self.overlay {
            *selected = index;
        }
    }

    /// Chooses a row of the editor's list as Shift+Enter would.
    pub(super) fn choose_as_next_line(&mut self, row: usize) {
        self.overlay = None;
        let selected = self.editor().popup().and_then(|popup| popup.selected).unwrap_or(row);
        self.step_popup(row as isize - selected as isize);
        let mut enter = Key::from(KeyCode::Enter);
        enter.modifiers.shift = true;
        self.editor_mut().key(enter);
    }

    /// Moves the mark in the editor's list, no further than its ends.
    pub(super) fn step_popup(&mut self, steps: isize) {
        let Some(Popup { selected: Some(from), rows, .. }) = self.editor().popup() else { return };
        let to = from.saturating_add_signed(steps).min(rows.len().saturating_sub(1));
        let towards = if to < *from { KeyCode::Up } else { KeyCode::Down };
        for _ in 0..to.abs_diff(*from) {
            self.editor_mut().key(towards.into());
        }
    }

    pub(super) fn step_overlay(&mut self, steps: isize) {
        let menu_rows = self.context_rows().len();
        let step = |from: usize, count: usize| {
            from.saturating_add_signed(steps).min(count.saturating_sub(1))
        };
        match &mut self.overlay {
            Some(Overlay::Palette { selected, rows, .. }) => {
                *selected = step(*selected, rows.len())
            }
            Some(Overlay::Menu { selected, .. }) => {
                let first = if steps < 0 { menu_rows.saturating_sub(1) } else { 0 };
                *selected = Some(selected.map_or(first, |row| step(row, menu_rows)));
            }
            _ => {}
        }
    }

    /// Whether the key was used.
    pub(super) fn overlay_key(&mut self, key: Key) -> bool {
        match (key.code, &mut self.overlay) {
            (KeyCode::Escape, _) => self.close_overlay(),
            (KeyCode::Enter, _) => match self.overlay_choice() {
                Some(Action::Choose(row)) if key.modifiers.shift => self.choose_as_next_line(row),
                action => self.perform(action.unwrap_or(Action::Nothing)),
            },
            (KeyCode::Left | KeyCode::Right | KeyCode::Tab, Some(Overlay::Question(question))) => {
                let (back, count) =
                    (key.code == KeyCode::Left || key.modifiers.shift, question.choices.len());
                question.selected = (question.selected + if back { count - 1 } else { 1 }) % count;
            }
            (KeyCode::Up, _) => self.step_overlay(-1),
            (KeyCode::Down, _) => self.step_overlay(1),
            (KeyCode::PageUp, _) => self.step_overlay(-10),
            (KeyCode::PageDown, _) => self.step_overlay(10),
            _ => return false,
        }
        true
    }

    fn overlay_choice(&self) -> Option<Action> {
        Some(match self.overlay.as_ref()? {
            Overlay::Palette { rows, selected, .. } => rows.get(*selected)?.action.clone(),
            Overlay::Prompt { field, .. } if field.text().trim().is_empty() => Action::Dismiss,
            Overlay::Prompt { command, field, .. } => {
                Action::Run(command.clone(), field.text().into())
            }
            Overlay::Menu { selected, .. } => self.context_rows().get((*selected)?)?.action.clone(),
            Overlay::Question(question) => Action::Answer(question.selected),
        })
    }
}
