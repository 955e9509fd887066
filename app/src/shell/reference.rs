//! The reference of commands and keys, as Markdown.

use std::fmt::Write;

use radicand_icons::editor::Command;
use radicand_model::Registry;

use super::{commands, menus};

/// What no command stands for: typing, moving and pointing.
const INTRODUCTION: &str = include_str!("reference.md");

/// The reference for a program whose user has changed no keys.
pub(crate) fn default_reference(mut registry: Registry) -> String {
    commands::register(&mut registry);
    let notice =
        "<!-- `radicand generate keys` writes this page from the registry of commands. -->";
    format!("{notice}\n\n{}", reference(&registry))
}

pub(super) fn reference(registry: &Registry) -> String {
    let mut text = String::from(INTRODUCTION);
    for menu in menus::titles(registry) {
        let heading = if menu.is_empty() { "In no menu".into() } else { format!("{menu} menu") };
        write!(text, "\n## {heading}\n\n| Command | Keys | Name |\n|---|---|---|\n").ok();
        for (name, command) in
            registry.all::<Command>().filter(|entry| menus::top_menu(entry.1) == menu)
        {
            let submenus = menus::place(command).0.split('/').skip(1);
            let title: Vec<_> =
                submenus.chain([menus::short_title(command).trim_end_matches('…')]).collect();
            let keys: Vec<_> = command.keys.iter().map(ToString::to_string).collect();
            writeln!(
                text,
                "| {} | {} | `{name}` |",
                escaped(&title.join(" › ")),
                escaped(&keys.join(", "))
            )
            .ok();
        }
    }
    text
}

fn escaped(text: &str) -> String {
    let escape = |c: char| "\\`*_[]<|$".contains(c).then_some('\\').into_iter().chain([c]);
    text.chars().flat_map(escape).collect()
}
