//! A line of text to type in, as the find bar and the palettes have.

use std::ops::Range;

use radicand_icons::editor::{Key, KeyCode};
use unicode_segmentation::UnicodeSegmentation;

/// The longest text of a field, in bytes.
const MAX_LENGTH: usize = 10_000;

#[derive(Default)]
pub(super) struct Field {
    text: String,
    anchor: usize,
    head: usize,
    pub preedit: String,
}

impl Field {
    /// A field with `text` in it, all selected.
    pub fn holding(text: &str) -> Field {
        let mut field = Field::default();
        field.insert(text);
        field.select_all();
        field
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn selection(&self) -> Range<usize> {
        self.anchor.min(self.head)..self.anchor.max(self.head)
    }

    /// The end of the selection that stays, and the one that moves.
    pub fn ends(&self) -> [usize; 2] {
        [self.anchor, self.head]
    }

    pub fn selected(&self) -> &str {
        &self.text[self.selection()]
    }

    /// The text with any pre-edit text in it, and the caret's place in that.
    pub fn shown(&self) -> (String, usize) {
        if self.preedit.is_empty() {
            return (self.text.clone(), self.head);
        }
        let mut shown = self.text.clone();
        shown.replace_range(self.selection(), &self.preedit);
        (shown, self.selection().start + self.preedit.len())
    }

    pub fn select_all(&mut self) {
        (self.anchor, self.head) = (0, self.text.len());
    }

    pub fn place(&mut self, index: usize, extend: bool) {
        self.head = self.text.floor_char_boundary(index);
        if !extend {
            self.anchor = self.head;
        }
    }

    /// Types over the selection.
    pub fn insert(&mut self, text: &str) {
        let range = self.selection();
        let room = MAX_LENGTH - (self.text.len() - range.len());
        let text = text[..text.floor_char_boundary(room)].replace(char::is_control, " ");
        self.text.replace_range(range.clone(), &text);
        self.place(range.start + text.len(), false);
    }

    /// Whether the key was used.
    pub fn key(&mut self, Key { code, modifiers }: Key) -> bool {
        let (before, after) = self.text.split_at(self.head);
        let (previous, next) = if modifiers.ctrl {
            let next = after.unicode_word_indices().next().map(|(at, word)| at + word.len());
            (before.unicode_word_indices().next_back().map(|word| word.0), next)
        } else {
            let previous = before.grapheme_indices(true).next_back();
            (previous.map(|grapheme| grapheme.0), after.graphemes(true).next().map(str::len))
        };
        let (previous, next) = (previous.unwrap_or(0), self.head + next.unwrap_or(after.len()));
        let (selection, extend) = (self.selection(), modifiers.shift);
        match code {
            _ if modifiers.alt => return false,
            KeyCode::Left if !extend && !selection.is_empty() => self.place(selection.start, false),
            KeyCode::Right if !extend && !selection.is_empty() => self.place(selection.end, false),
            KeyCode::Left => self.place(previous, extend),
            KeyCode::Right => self.place(next, extend),
            KeyCode::Home => self.place(0, extend),
            KeyCode::End => self.place(self.text.len(), extend),
            KeyCode::Backspace | KeyCode::Delete => {
                if selection.is_empty() {
                    self.place(if code == KeyCode::Delete { next } else { previous }, true);
                }
                self.insert("");
            }
            KeyCode::Char('a') if modifiers.ctrl => self.select_all(),
            KeyCode::Char(character) if !modifiers.ctrl => self.insert(&character.to_string()),
            _ => return false,
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(text: &str, keys: &str) -> String {
        let mut field = Field::default();
        field.insert(text);
        keys.split(' ').for_each(|key| assert!(field.key(key.parse().unwrap())));
        field.text
    }

    #[test]
    fn keys_work_by_grapheme_and_by_word() {
        assert_eq!(after("cafe\u{301}", "<BS>"), "caf");
        assert_eq!(after("one two", "<C-BS>"), "one ");
        assert_eq!(after("one two", "<Home> <C-S-Right> 1"), "1 two");
        assert_eq!(after("a\nb", "<C-a> <Left> <Del>"), " b");
    }
}
