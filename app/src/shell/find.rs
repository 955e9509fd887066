//! The find bar.

use radicand_icons::editor::{Key, KeyCode, Query};

use super::Shell;
use super::field::{Field, FieldName};

pub(super) struct Find {
    pub pattern: Field,
    pub replacement: Field,
    pub replacing: bool,
    /// Whether to search prose, to search formulas, and to match case.
    switches: [bool; 3],
}

impl Find {
    /// Each switch's label, tooltip and state.
    pub fn switches(&self) -> [(&'static str, &'static str, bool); 3] {
        let [prose, formulas, case] = self.switches;
        [
            ("Prose", "Search the prose", prose),
            ("Formulas", "Search formulas by their structure", formulas),
            ("Aa", "Match case in prose", case),
        ]
    }
}

impl Shell {
    pub(super) fn open_find(&mut self, replacing: bool) {
        let selected = self.document().selection_as_pattern();
        let find = self.find.get_or_insert_with(|| Find {
            pattern: Field::default(),
            replacement: Field::default(),
            replacing,
            switches: [true, true, false],
        });
        find.replacing = replacing;
        find.pattern.select_all();
        if let Some(selected) = selected.filter(|_| self.keyboard.field.is_none()) {
            find.pattern.insert(&selected);
            find.pattern.select_all();
        }
        self.keyboard.field = Some(FieldName::Find);
        self.search();
    }

    pub(super) fn close_find(&mut self) {
        if self.find.take().is_some() {
            self.keyboard.field = None;
            self.search();
        }
    }

    pub(super) fn search(&mut self) {
        let query = self.find.as_ref().map_or_else(Query::default, |find| {
            let [prose, formulas, match_case] = find.switches;
            Query { text: find.pattern.text().into(), prose, formulas, match_case }
        });
        self.editor_mut().search(query);
    }

    pub(super) fn flip_find_switch(&mut self, switch: usize) {
        self.find.iter_mut().for_each(|find| find.switches[switch] ^= true);
        self.search();
    }

    pub(super) fn replace(&mut self, command: &str) {
        let replacement = self.find.as_ref().map(|find| find.replacement.text().to_owned());
        self.editor_mut().run(command, &replacement.unwrap_or_default());
    }

    /// Whether the key was used.
    pub(super) fn find_key(&mut self, Key { code, modifiers }: Key) -> bool {
        let in_pattern = self.keyboard.field == Some(FieldName::Find);
        match code {
            KeyCode::Escape => self.close_find(),
            KeyCode::Enter if in_pattern => {
                let command = if modifiers.shift { "find-previous" } else { "find-next" };
                self.editor_mut().run(command, "");
            }
            KeyCode::Enter => self.replace(if modifiers.ctrl { "replace-all" } else { "replace" }),
            KeyCode::Tab if !modifiers.ctrl => {
                self.find.iter_mut().for_each(|find| find.replacing = true);
                self.keyboard.field =
                    Some(if in_pattern { FieldName::Replace } else { FieldName::Find });
                self.edit_field(Field::select_all);
            }
            _ => return false,
        }
        true
    }
}
