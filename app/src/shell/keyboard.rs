//! Keys and text: who gets them, and the caret that shows it.

use radicand_icons::editor::{Clipping, Command, Key, KeyCode, Modifiers};

use super::field::{Field, FieldName};
use super::overlay::Overlay;
use super::{Request, Shell, Timer};

/// How often the caret goes off or on after the last input. Then it stays on, and the CPU rests.
const BLINKS: u8 = 16;

#[derive(Default)]
pub(super) struct Keyboard {
    /// The field of a bar or panel that has the keyboard instead of the note.
    pub field: Option<FieldName>,
    elsewhere: bool,
    blinks_left: u8,
}

impl Shell {
    pub(super) fn focused_field(&self) -> Option<FieldName> {
        let name = if self.overlay.is_some() { FieldName::Overlay } else { self.keyboard.field? };
        self.field(name).map(|_| name)
    }

    pub(super) fn field(&self, name: FieldName) -> Option<&Field> {
        match (name, &self.overlay) {
            (FieldName::Find, _) => Some(&self.find.as_ref()?.pattern),
            (FieldName::Replace, _) => Some(&self.find.as_ref()?.replacement),
            (FieldName::Symbols, _) => Some(&self.symbols.as_ref()?.search),
            (_, Some(Overlay::Palette { field, .. } | Overlay::Prompt { field, .. })) => {
                Some(field)
            }
            _ => None,
        }
    }

    /// Changes the field that has the keyboard, if one has, and whatever follows its text.
    pub(super) fn edit_field<T>(&mut self, change: impl FnOnce(&mut Field) -> T) -> Option<T> {
        let name = self.focused_field()?;
        let field = match (name, &mut self.overlay) {
            (FieldName::Find, _) => &mut self.find.as_mut()?.pattern,
            (FieldName::Replace, _) => &mut self.find.as_mut()?.replacement,
            (FieldName::Symbols, _) => &mut self.symbols.as_mut()?.search,
            (_, Some(Overlay::Palette { field, .. } | Overlay::Prompt { field, .. })) => field,
            _ => return None,
        };
        let before = field.text().to_owned();
        let result = change(field);
        if field.text() != before {
            match name {
                FieldName::Find => self.search(),
                FieldName::Symbols => self.symbols.as_mut()?.scroll = 0.0,
                FieldName::Overlay => self.filter_palette(),
                FieldName::Replace => {}
            }
        }
        Some(result)
    }

    pub(super) fn note_has_keyboard(&self) -> bool {
        self.overlay.is_none() && self.focused_field().is_none()
    }

    pub(super) fn text(&mut self, text: &str) {
        if matches!(self.overlay, Some(Overlay::Question(_))) && text == " " {
            return self.key(KeyCode::Enter.into(), None);
        }
        if matches!(self.overlay, Some(Overlay::Menu { .. })) {
            self.close_overlay();
        }
        if self.note_has_keyboard() {
            self.editor_mut().text(text);
        } else {
            self.edit_field(|field| field.insert(text));
        }
    }

    pub(super) fn preedit(&mut self, text: String) {
        if self.note_has_keyboard() {
            self.editor_mut().preedit(&text);
        } else {
            self.edit_field(|field| field.preedit = text);
        }
    }

    pub(super) fn paste(&mut self, clipping: &Clipping) {
        if self.note_has_keyboard() {
            self.editor_mut().paste(clipping);
        } else {
            self.edit_field(|field| field.insert(clipping.text.trim_end_matches(['\r', '\n'])));
        }
    }

    pub(super) fn key(&mut self, key: Key, physical: Option<char>) {
        let key = self.as_bound(key, physical);
        if self.note_has_keyboard() {
            if !self.editor_mut().key(key) && key.code == KeyCode::Escape {
                self.close_find();
            }
            return;
        }
        let used = if self.overlay.is_some() { self.overlay_key(key) } else { self.bar_key(key) };
        if !used && self.edit_field(|field| field.key(key)) != Some(true) {
            let names: Vec<String> = self.bound_to(key).map(String::from).collect();
            let usable =
                |name: &&String| self.is_host_command(name) || !self.is_editing_key(name, key);
            if let Some(name) = names.iter().rev().find(usable) {
                self.run_from_menu(name, "");
            }
        }
    }

    /// Whether the command would edit the note by a key that seems meant for a field.
    fn is_editing_key(&self, name: &str, key: Key) -> bool {
        let shared = ["copy", "cut", "paste", "undo", "redo"].contains(&name);
        !shared && !matches!(key.code, KeyCode::F(_))
    }

    /// Runs a command on the field that has the keyboard, if it is for fields, or else on the note.
    pub(super) fn run_from_menu(&mut self, name: &str, argument: &str) {
        let selected = self.edit_field(|field| field.selected().to_owned());
        match (name, selected) {
            _ if matches!(self.overlay, Some(Overlay::Question(_))) => {}
            ("copy" | "cut", Some(text)) if text.is_empty() => {}
            ("copy" | "cut", Some(text)) => {
                self.requests.push(Request::Copy(Clipping::new(text, None)));
                if name == "cut" {
                    self.edit_field(|field| field.insert(""));
                }
            }
            ("paste", Some(_)) => self.requests.push(Request::Paste),
            ("select-all", Some(_)) => drop(self.edit_field(Field::select_all)),
            _ => {
                self.close_overlay();
                self.editor_mut().run(name, argument);
            }
        }
    }

    fn bar_key(&mut self, key: Key) -> bool {
        if self.keyboard.field != Some(FieldName::Symbols) {
            return self.find_key(key);
        }
        match key.code {
            KeyCode::Enter => {
                let first = self.symbols.as_ref().and_then(|symbols| symbols.first_match());
                self.edit_field(Field::select_all);
                first.into_iter().for_each(|action| self.perform(action));
            }
            KeyCode::Escape => drop(self.edit_field(std::mem::take)),
            _ => return false,
        }
        self.keyboard.field = None;
        true
    }

    fn bound_to(&self, key: Key) -> impl Iterator<Item = &str> {
        let commands = self.registry.all::<Command>();
        commands.filter(move |(_, command)| command.keys.contains(&key)).map(|(name, _)| name)
    }

    /// The shortcut that the user means, on a layout that needs Shift for `.` or has no Latin `c`.
    fn as_bound(&self, key: Key, physical: Option<char>) -> Key {
        let KeyCode::Char(character) = key.code else { return key };
        if !key.modifiers.ctrl && !key.modifiers.alt {
            return key;
        }
        let plain = Key { code: KeyCode::Char(character.to_ascii_lowercase()), ..key };
        if character.is_ascii_alphabetic() {
            return plain;
        }
        let unshifted = Key { modifiers: Modifiers { shift: false, ..key.modifiers }, ..plain };
        let by_place = physical.map(|character| Key { code: KeyCode::Char(character), ..key });
        let mut candidates = [plain, unshifted].into_iter().chain(by_place);
        candidates.find(|&key| self.bound_to(key).next().is_some()).unwrap_or(plain)
    }

    pub(super) fn set_focus(&mut self, focused: bool) {
        self.keyboard.elsewhere = !focused;
        self.restart_blinking();
        if focused {
            self.timers.start(Timer::CheckFiles);
        }
    }

    pub(super) fn shows_caret(&self) -> bool {
        !self.keyboard.elsewhere
            && self.keyboard.blinks_left.is_multiple_of(2)
            && self.note_has_keyboard()
    }

    pub(super) fn restart_blinking(&mut self) {
        self.keyboard.blinks_left = if self.keyboard.elsewhere { 0 } else { BLINKS };
        self.timers.restart(Timer::Blink);
    }

    pub(super) fn blink(&mut self) {
        self.keyboard.blinks_left = self.keyboard.blinks_left.saturating_sub(1);
        if self.keyboard.blinks_left > 0 {
            self.timers.start(Timer::Blink);
        }
    }
}
