//! The native menu bar. Its menus are filled as it is entered, so they cost nothing until then.

use std::rc::Rc;

use gtk::gdk::{ModifierType, keys};
use gtk::prelude::*;
use radicand_icons::editor::{Key, KeyCode};

use crate::shell::{Input, MenuEntry};
use crate::window::host::Host;

pub(super) fn install(host: &Rc<Host>) {
    let bar = gtk::MenuBar::new();
    let titles = host.shell().menu_titles();
    let letters: Vec<_> =
        titles.iter().filter_map(|title| Some(title.1?.to_ascii_lowercase())).collect();
    let mut menus = Vec::new();
    for (title, letter) in titles {
        let mut label = title.replace('_', "__");
        if let Some(index) = letter.and_then(|letter| label.find(letter)) {
            label.insert(index, '_');
        }
        let (item, menu) = (gtk::MenuItem::with_mnemonic(&label), gtk::Menu::new());
        item.set_submenu(Some(&menu));
        bar.append(&item);
        menus.push((title, menu));
    }
    host.native.widgets.column.pack_start(&bar, false, false, 0);
    bar.show_all();
    // The size that the session remembers is that of the area under the bar.
    let (width, height) = host.native.widgets.window.default_size();
    host.native.widgets.window.set_default_size(width, height + bar.preferred_height().1);

    // GTK has no signal before a menu opens, so the ways into the bar are watched.
    let owner = host.clone();
    let refill = move |is_opening: bool| {
        if is_opening && !menus.iter().any(|(_, menu)| menu.is_mapped()) {
            for (title, menu) in &menus {
                let entries = owner.shell().menu(title);
                menu.foreach(|child| menu.remove(child));
                fill(menu, entries, &owner);
            }
        }
        Inhibit(false)
    };
    let on_press = refill.clone();
    bar.connect_button_press_event(move |_, _| on_press(true));
    host.native.widgets.window.connect_key_press_event(move |_, event| {
        let letter = event.keyval().to_lower().to_unicode();
        let is_mnemonic = event.state().contains(ModifierType::MOD1_MASK)
            && letter.is_some_and(|letter| !letter.is_ascii() || letters.contains(&letter));
        refill(is_mnemonic || event.keyval() == keys::constants::F10)
    });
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
