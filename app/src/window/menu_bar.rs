//! The native menu bar. A menu is filled as it opens, so it costs nothing until then.

use std::rc::Rc;

use gtk::gdk::{ModifierType, keys};
use gtk::prelude::*;
use radicand_icons::editor::{Key, KeyCode};

use super::host::Host;
use crate::shell::{Input, MenuEntry};

pub(super) fn install(host: &Rc<Host>) {
    let bar = gtk::MenuBar::new();
    let titles: Vec<String> = host.shell().menu_titles().into_iter().map(String::from).collect();
    for title in titles {
        let (item, menu, host) =
            (gtk::MenuItem::with_label(&title), gtk::Menu::new(), host.clone());
        item.set_submenu(Some(&menu));
        item.connect_select(move |_| {
            let entries = host.shell().menu(&title);
            menu.foreach(|child| menu.remove(child));
            fill(&menu, entries, &host);
        });
        bar.append(&item);
    }
    host.native.column.pack_start(&bar, false, false, 0);
    bar.show_all();
}

fn fill(menu: &gtk::Menu, entries: Vec<MenuEntry>, host: &Rc<Host>) {
    for entry in entries {
        let item: gtk::MenuItem = match entry {
            MenuEntry::Separator => gtk::SeparatorMenuItem::new().upcast(),
            MenuEntry::Submenu(title, entries) => {
                let (item, submenu) = (gtk::MenuItem::with_label(&title), gtk::Menu::new());
                item.set_sensitive(!entries.is_empty());
                fill(&submenu, entries, host);
                item.set_submenu(Some(&submenu));
                item
            }
            MenuEntry::Item { title, command, argument, key, enabled, checked } => {
                let item = match checked {
                    Some(on) => {
                        gtk::CheckMenuItem::builder().label(&title).active(on).build().upcast()
                    }
                    None => gtk::MenuItem::with_label(&title),
                };
                // The key is only shown here. The shell acts on it, as it does without the menu.
                let label = item.child().and_then(|child| child.downcast::<gtk::AccelLabel>().ok());
                if let Some((label, (value, modifiers))) = label.zip(key.map(accelerator)) {
                    label.set_accel(value, modifiers);
                }
                item.set_sensitive(enabled);
                let host = host.clone();
                item.connect_activate(move |_| {
                    host.send(Input::Command(command.clone(), argument.clone()))
                });
                item
            }
        };
        menu.append(&item);
        item.show();
    }
}

fn accelerator(key: Key) -> (u32, ModifierType) {
    let value = match key.code {
        KeyCode::Char(character) => keys::Key::from_unicode(character),
        KeyCode::Enter => keys::constants::Return,
        KeyCode::Escape => keys::constants::Escape,
        KeyCode::Backspace => keys::constants::BackSpace,
        code => keys::Key::from_name(&Key::from(code).to_string().replace(' ', "_")),
    };
    let mut modifiers = ModifierType::empty();
    modifiers.set(ModifierType::CONTROL_MASK, key.modifiers.ctrl);
    modifiers.set(ModifierType::SHIFT_MASK, key.modifiers.shift);
    modifiers.set(ModifierType::MOD1_MASK, key.modifiers.alt);
    (*value, modifiers)
}
