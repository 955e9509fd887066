//! What clicking a part of the chrome, or choosing a row of a list, does.

use radicand_icons::editor::{KeyCode, Selection};
use radicand_views::Rect;

use super::Shell;
use super::closing::Then;
use super::field::FieldName;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Action {
    Nothing,
    /// A command with its argument.
    Run(String, String),
    Key(KeyCode),
    TypeInFormula(char),
    LeaveFormula,
    Tab(usize),
    CloseTab(usize),
    /// The block to show.
    GoTo(usize),
    /// A row of the editor's pop-up.
    Choose(usize),
    Answer(usize),
    Dismiss,
    CloseFind,
    FindSwitch(usize),
    /// The command that is to get the replacement as its argument.
    Replace(&'static str),
    SymbolGroup(usize),

    // These depend on where the pointer is or on how the wheel turns.
    Page,
    /// A field, and where its text starts.
    Field(FieldName, f32),
    ScrollBar {
        thumb: Rect,
        travel: f32,
    },
    Outline {
        first: usize,
        last: usize,
    },
    Symbols {
        limit: f32,
    },
}

impl Action {
    pub fn run(command: &str) -> Action {
        Action::Run(command.into(), String::new())
    }
}

impl Shell {
    pub(super) fn perform(&mut self, action: Action) {
        let in_formula = matches!(self.editor().selection(), Selection::Formula { .. });
        match action {
            Action::Run(name, argument) => {
                self.close_overlay();
                if !name.starts_with("find") {
                    self.keyboard.field = None;
                }
                self.editor_mut().run(&name, &argument);
            }
            Action::Key(code) => drop(self.editor_mut().key(code.into())),
            Action::TypeInFormula(key) => {
                self.keyboard.field = None;
                if !in_formula {
                    self.editor_mut().run("formula", "");
                }
                self.editor_mut().text(&key.to_string());
            }
            Action::LeaveFormula if in_formula => {
                let after = self.editor().selection().position().after_icon();
                self.editor_mut().select(Selection::caret(after));
            }
            Action::Tab(index) => self.activate(index),
            Action::CloseTab(index) => self.ask_to_save(index, Then::Close),
            Action::GoTo(block) => {
                self.keyboard.field = None;
                self.document_mut().go_to(block);
            }
            Action::Choose(row) => {
                self.overlay = None;
                self.editor_mut().choose(row);
            }
            Action::Answer(choice) => self.answer(choice),
            Action::Dismiss => self.close_overlay(),
            Action::CloseFind => self.close_find(),
            Action::FindSwitch(switch) => self.flip_find_switch(switch),
            Action::Replace(command) => self.replace(command),
            Action::SymbolGroup(group) => {
                self.symbols.iter_mut().for_each(|symbols| symbols.toggle(group));
            }
            _ => {}
        }
    }
}
