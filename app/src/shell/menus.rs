//! The menu bar's content, made from the registry of commands.

use radicand_icons::editor::{Command, Key, KeyCode};
use radicand_model::Registry;

use super::Shell;

/// The menus in their order. Others stand before the last.
const MENUS: [&str; 8] = ["File", "Edit", "View", "Insert", "Format", "Formula", "Rewrite", "Help"];

pub(crate) enum MenuEntry {
    Item {
        title: String,
        command: String,
        argument: String,
        key: Option<Key>,
        enabled: bool,
        checked: Option<bool>,
    },
    Submenu(String, Vec<MenuEntry>),
    Separator,
}

/// A command's menu with any sub-menus, and its group there.
pub(super) fn place(command: &Command) -> (&str, &str) {
    command.menu.split_once('#').unwrap_or((&command.menu, ""))
}

/// A command's title without the words that its sub-menu has said, as "Copy As › LaTeX".
pub(super) fn short_title(command: &Command) -> &str {
    let submenu = place(command).0.rsplit_once('/').map_or("", |(_, last)| last);
    let parts = command.title.split_at_checked(submenu.len() + 1);
    let rest = parts.filter(|(start, _)| start.eq_ignore_ascii_case(&format!("{submenu} ")));
    rest.map(|parts| parts.1)
        .filter(|rest| rest.contains(char::is_alphabetic))
        .unwrap_or(&command.title)
}

/// The menu in the bar that a command is under, which is empty if there is none.
pub(super) fn top_menu(command: &Command) -> &str {
    place(command).0.split('/').next().unwrap_or_default()
}

/// A key that sorts commands as the menu bar does.
pub(super) fn order(command: &Command) -> usize {
    match (top_menu(command), MENUS.iter().position(|&menu| menu == top_menu(command))) {
        ("", _) => 2 * MENUS.len(),
        (_, Some(index)) => 2 * index,
        (_, None) => 2 * MENUS.len() - 3,
    }
}

/// The titles of the menus that have commands, followed by an empty one for the rest.
pub(super) fn titles(registry: &Registry) -> Vec<&str> {
    let mut commands: Vec<_> = registry.all::<Command>().map(|(_, command)| command).collect();
    commands.sort_by_key(|&command| (order(command), top_menu(command)));
    let mut titles: Vec<_> = commands.into_iter().map(top_menu).collect();
    titles.dedup();
    titles
}

impl Shell {
    /// The titles in the menu bar, each with the letter that opens it with Alt, if one is free.
    pub fn menu_titles(&self) -> Vec<(String, Option<char>)> {
        let keys = self.registry.all::<Command>().flat_map(|(_, command)| &command.keys);
        let with_alt = keys.filter(|key| key.modifiers.alt && !key.modifiers.ctrl);
        let mut taken: Vec<_> = with_alt.map(|key| key.code).collect();
        let titles = titles(&self.registry).into_iter().filter(|title| !title.is_empty());
        let with_letter = |title: &str| {
            let code = |letter: char| KeyCode::Char(letter.to_ascii_lowercase());
            let mut letters = title.chars().filter(char::is_ascii_alphabetic);
            let letter = letters.find(|&letter| !taken.contains(&code(letter)));
            taken.extend(letter.map(code));
            (title.to_owned(), letter)
        };
        titles.map(with_letter).collect()
    }

    /// What the menu at `path` holds at this moment.
    pub fn menu(&self, path: &str) -> Vec<MenuEntry> {
        let mut groups: Vec<(&str, Vec<MenuEntry>)> = Vec::new();
        let mut submenus = Vec::new();
        for (name, command) in self.registry.all::<Command>() {
            let (menu, group) = place(command);
            let below = menu.strip_prefix(path).and_then(|rest| rest.strip_prefix('/'));
            let entry = match below.and_then(|below| below.split('/').next()) {
                Some(title) if !submenus.contains(&title) => {
                    submenus.push(title);
                    MenuEntry::Submenu(title.into(), self.menu(&format!("{path}/{title}")))
                }
                None if menu == path => self.menu_item(name, command),
                _ => continue,
            };
            match groups.iter_mut().find(|known| known.0 == group) {
                // These are registered after Find Next and Find Previous, but belong above them.
                Some(known) if name.ends_with("-bar") => {
                    known.1.insert(usize::from(name != "find-bar").min(known.1.len()), entry)
                }
                Some(known) => known.1.push(entry),
                None => groups.push((group, vec![entry])),
            }
        }
        let groups = groups.into_iter().map(|group| group.1);
        groups.flat_map(|group| [MenuEntry::Separator].into_iter().chain(group)).skip(1).collect()
    }

    fn menu_item(&self, name: &str, command: &Command) -> MenuEntry {
        let item = |title, argument, key, enabled, checked| MenuEntry::Item {
            title,
            command: name.into(),
            argument,
            key,
            enabled,
            checked,
        };
        if name == "open-recent" {
            let recent = self.session.recent.iter().map(|place| {
                let path = place.path.to_string_lossy().into_owned();
                item(super::document::shortened(&place.path), path, None, true, None)
            });
            return MenuEntry::Submenu(command.title.clone(), recent.collect());
        }
        let asks = command.prompt.is_some() && !command.title.ends_with('…');
        let title = format!("{}{}", short_title(command), if asks { "…" } else { "" });
        let in_field = self.focused_field().is_some() && ["cut", "copy", "paste"].contains(&name);
        item(
            title,
            String::new(),
            command.keys.first().copied(),
            in_field || self.applies(name),
            self.is_on(name),
        )
    }

    /// A command's title with its key, for a tooltip.
    pub(super) fn describe(&self, name: &str) -> String {
        let Some(command) = self.command(name) else { return String::new() };
        let title = command.title.trim_end_matches('…');
        command.keys.first().map_or(title.into(), |key| format!("{title}  ({key})"))
    }
}
