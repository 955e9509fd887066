//! Keys and text: who gets them, and the caret that shows it.

use radicand_icons::editor::{Clipping, Command, Key, KeyCode, Modifiers};

use super::field::Field;
use super::panel::{Event, PanelId};
use super::panels::{Completion, Menu, Question};
use super::{Request, Shell, Timer};

/// How often the caret goes off or on after the last input. Then it stays on, and the CPU rests.
const BLINKS: u8 = 16;

#[derive(Default)]
pub(super) struct Keyboard {
    elsewhere: bool,
    blinks_left: u8,
    /// Whether the paste that was last asked for is of plain text.
    pastes_plain: bool,
}

impl Shell {
    pub(super) fn text(&mut self, text: &str) {
        if self.panels.shows::<Menu>() {
            self.close_overlay();
        }
        if self.note_has_keyboard() {
            self.editor_mut().text(text);
            self.offer_completion();
        } else if self.edit_field(|field| field.insert(text)).is_none() {
            text.chars().for_each(|typed| self.key(KeyCode::Char(typed).into(), None));
        }
    }

    pub(super) fn preedit(&mut self, text: String) {
        if self.note_has_keyboard() {
            self.editor_mut().preedit(&text);
        } else {
            self.edit_field(|field| field.preedit = text);
        }
    }

    pub(super) fn ask_to_paste(&mut self, request: Request, as_plain_text: bool) {
        self.keyboard.pastes_plain = as_plain_text;
        self.requests.push(request);
    }

    /// Offers what is selected to the middle button.
    pub(super) fn offer_selection(&mut self) {
        let selected = self.editor().selected_clipping();
        self.requests.extend(selected.map(Request::Select));
    }

    pub(super) fn paste(&mut self, clipping: &Clipping) {
        if self.note_has_keyboard() && self.keyboard.pastes_plain {
            self.editor_mut().paste_plain(clipping);
        } else if self.note_has_keyboard() {
            self.editor_mut().paste(clipping);
        } else {
            self.edit_field(|field| field.insert(clipping.text.trim_end_matches(['\r', '\n'])));
        }
    }

    pub(super) fn key(&mut self, key: Key, physical: Option<char>) {
        let key = self.as_bound(key, physical);
        let Some(panel) = self.panels.focused() else {
            if self.tell(PanelId::of::<Completion>(), Event::Key(key)) {
                return;
            }
            match (self.editor_mut().key(key), key.code) {
                (false, KeyCode::Escape) => self.close_find(),
                (_, KeyCode::Char('[')) => self.offer_completion(),
                _ => {}
            }
            if key.modifiers.shift || key.modifiers.alt {
                self.offer_selection();
            }
            return;
        };
        if !self.panel_key(panel, key) && self.edit_field(|field| field.key(key)) != Some(true) {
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
        let shared = ["copy", "cut", "paste", "paste-plain", "undo", "redo"].contains(&name);
        !shared && !matches!(key.code, KeyCode::F(_))
    }

    /// Runs a command on the field that has the keyboard, if it is for fields, or else on the note.
    pub(super) fn run_from_menu(&mut self, name: &str, argument: &str) {
        let selected = self.edit_field(|field| field.selected().to_owned());
        match (name, selected) {
            _ if self.panels.shows::<Question>() => {}
            ("copy" | "cut", Some(text)) if text.is_empty() => {}
            ("copy" | "cut", Some(text)) => {
                self.requests.push(Request::Copy(Clipping::new(text, None)));
                if name == "cut" {
                    self.edit_field(|field| field.insert(""));
                }
            }
            ("paste" | "paste-plain", Some(_)) => self.requests.push(Request::Paste),
            ("select-all", Some(_)) => drop(self.edit_field(Field::select_all)),
            _ => {
                self.close_overlay();
                self.editor_mut().run(name, argument);
            }
        }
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
            self.recheck_folder();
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
