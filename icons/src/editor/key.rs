//! Keys, and the notation in which bindings and scripts write them.

use std::fmt;
use std::str::FromStr;

/// A key without its modifiers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum KeyCode {
    Char(char),
    Left,
    Right,
    Up,
    Down,
    Home,
    End,
    PageUp,
    PageDown,
    Backspace,
    Delete,
    Insert,
    Tab,
    Enter,
    Escape,
    /// A function key, from 1.
    F(u8),
}

/// Each key with its name in the notation and its name on the keyboard.
const NAMES: [(KeyCode, &str, &str); 17] = [
    (KeyCode::Left, "Left", "Left"),
    (KeyCode::Right, "Right", "Right"),
    (KeyCode::Up, "Up", "Up"),
    (KeyCode::Down, "Down", "Down"),
    (KeyCode::Home, "Home", "Home"),
    (KeyCode::End, "End", "End"),
    (KeyCode::PageUp, "PageUp", "Page Up"),
    (KeyCode::PageDown, "PageDown", "Page Down"),
    (KeyCode::Backspace, "BS", "Backspace"),
    (KeyCode::Delete, "Del", "Delete"),
    (KeyCode::Insert, "Insert", "Insert"),
    (KeyCode::Tab, "Tab", "Tab"),
    (KeyCode::Enter, "Enter", "Enter"),
    (KeyCode::Escape, "Esc", "Esc"),
    (KeyCode::Char(' '), "Space", "Space"),
    (KeyCode::Char('<'), "lt", "<"),
    (KeyCode::Char('>'), "gt", ">"),
];

/// The modifier keys that are held. AltGr is none of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Modifiers {
    pub ctrl: bool,
    pub shift: bool,
    pub alt: bool,
}

/// A key with its modifiers. It parses from `<C-S-z>` and displays as `Ctrl+Shift+Z`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Key {
    pub code: KeyCode,
    pub modifiers: Modifiers,
}

impl Key {
    /// The key as bindings name it: a letter is in lower case, whatever Shift and Caps Lock did.
    pub(super) fn normalized(mut self) -> Key {
        if let KeyCode::Char(character) = &mut self.code {
            character.make_ascii_lowercase();
        }
        self
    }

    /// The character that the key types, unless it is a shortcut.
    pub(super) fn character(self) -> Option<char> {
        match self.code {
            KeyCode::Char(character) if !self.modifiers.ctrl && !self.modifiers.alt => {
                Some(character)
            }
            _ => None,
        }
    }
}

impl From<KeyCode> for Key {
    fn from(code: KeyCode) -> Key {
        Key { code, modifiers: Modifiers::default() }
    }
}

/// Text that names no key.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a key; write keys as in <C-S-z> or <Enter>, and <lt> for `<`")]
pub struct UnknownKey(pub(super) String);

impl FromStr for Key {
    type Err = UnknownKey;

    fn from_str(text: &str) -> Result<Key, UnknownKey> {
        let mut name = text.strip_prefix('<').and_then(|t| t.strip_suffix('>')).unwrap_or(text);
        let mut modifiers = Modifiers::default();
        while let Some((prefix, rest)) = name.split_at_checked(2).filter(|(_, r)| !r.is_empty()) {
            match prefix {
                "C-" => modifiers.ctrl = true,
                "S-" => modifiers.shift = true,
                "A-" => modifiers.alt = true,
                _ => break,
            }
            name = rest;
        }
        let named = NAMES.iter().find(|row| row.1.eq_ignore_ascii_case(name)).map(|row| row.0);
        let code = named
            .or_else(|| name.parse().ok().map(KeyCode::Char))
            .or_else(|| name.strip_prefix('F')?.parse().ok().map(KeyCode::F));
        code.map(|code| Key { code, modifiers }).ok_or_else(|| UnknownKey(text.into()))
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Modifiers { ctrl, shift, alt } = self.modifiers;
        for (held, name) in [(ctrl, "Ctrl+"), (alt, "Alt+"), (shift, "Shift+")] {
            f.write_str(if held { name } else { "" })?;
        }
        match (NAMES.iter().find(|row| row.0 == self.code), self.code) {
            (Some(row), _) => f.write_str(row.2),
            (_, KeyCode::Char(character)) => write!(f, "{}", character.to_uppercase()),
            (_, KeyCode::F(number)) => write!(f, "F{number}"),
            (_, code) => write!(f, "{code:?}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn notation_reads_and_shows() {
        let shown = |text: &str| text.parse::<Key>().map(|key| key.to_string());
        assert_eq!(shown("<C-S-z>").unwrap(), "Ctrl+Shift+Z");
        assert_eq!(shown("<C-->").unwrap(), "Ctrl+-");
        assert_eq!(shown("A-F3").unwrap(), "Alt+F3");
        assert_eq!(shown("<lt>").unwrap(), "<");
        assert!(shown("<Hyper>").is_err());
    }
}
