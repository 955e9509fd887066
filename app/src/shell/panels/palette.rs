//! The command palette.

use radicand_icons::editor::{Command, Key};

use super::Picker;
use crate::shell::chrome::Row;
use crate::shell::{Action, Shell, menus};

/// The palette itself, and commands that are meant for the find bar and for scripts.
const NOT_IN_PALETTE: [&str; 4] = ["palette", "find", "replace", "replace-all"];

pub(super) fn command_row(name: &str, command: &Command, label: String, argument: &str) -> Row {
    let key = command.keys.first().map(Key::to_string).unwrap_or_default();
    Row::new(label, Action::Run(name.into(), argument.into())).detail(key)
}

/// The commands that apply and match. `NAME ARGUMENT` gives that one command.
fn commands(shell: &Shell, typed: &str) -> Vec<Row> {
    let (typed, mut ranked) = (typed.trim(), Vec::new());
    let wanted = typed.to_lowercase();
    let registry = shell.editor().scope().registry;
    for (name, command) in registry.all::<Command>() {
        let place = menus::place(command).0.replace('/', " › ");
        let label = if place.is_empty() {
            command.title.clone()
        } else {
            format!("{place} › {}", menus::short_title(command))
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
            (tests.iter().position(|&passed| passed), command_row(name, command, label, ""))
        } else if let Some(argument) = argument {
            (Some(5), command_row(name, command, format!("{label}  {argument}"), argument))
        } else {
            continue;
        };
        if !NOT_IN_PALETTE.contains(&name) && shell.applies(name) {
            // Nobody looks here for a way to move the caret.
            let is_plain_key = command.menu.is_empty() && !command.keys.is_empty();
            let is_last = is_plain_key && rank != Some(0);
            ranked.push(((is_last, rank, menus::order(command)), row));
        }
    }
    ranked.sort_by_key(|entry| entry.0);
    ranked.into_iter().map(|entry| entry.1).collect()
}

impl Shell {
    pub(in crate::shell) fn open_palette(&mut self) {
        self.pick(Picker::new("Search commands", commands).or_say("No such command applies here"));
    }
}
