//! Keys, typed text and commands, and which part of the editor each goes to.

use super::command::Action;
use super::cursor::Cursor;
use super::formula::{Direction, Draft};
use super::history::EditKind;
use super::{Command, Done, Editor, Effect, Key, KeyCode};

impl Editor {
    /// Handles a key, and tells whether it meant anything.
    pub fn key(&mut self, key: Key) -> bool {
        if let Some(character) = key.character() {
            self.text(character.encode_utf8(&mut [0; 4]));
            return true;
        }
        if self.list_key(key) || self.suffix_key(key) {
            return true;
        }
        let mut unshifted = key;
        // Some keyboards need Shift for a digit or a full stop.
        unshifted.modifiers.shift &= !matches!(key.code, KeyCode::Char(c) if !c.is_alphabetic());
        let command = self.command_for(key).or_else(|| self.command_for(unshifted));
        command.map(|name| self.run(&name, "")).is_some()
    }

    fn command_for(&self, key: Key) -> Option<String> {
        let is_bound = |command: &Command| {
            command.keys.iter().any(|bound| bound.normalized() == key.normalized())
        };
        let registry = self.scope().registry;
        let bound = registry.all::<Command>().filter(|(_, command)| is_bound(command));
        bound.filter(|(name, _)| self.applies(name)).last().map(|(name, _)| name.into())
    }

    /// Types text, as the keyboard or an input method commits it.
    pub fn text(&mut self, text: &str) {
        self.preedit("");
        if self.filter_choices(|filter| filter.push_str(text)) {
            return;
        }
        for character in text.chars() {
            let is_space = character.is_whitespace() && self.draft().is_none();
            let kind = if is_space { EditKind::Spacing } else { EditKind::Typing };
            self.with_snippets(character, |editor| {
                editor.step(kind, |it| it.type_character(character))
            });
        }
    }

    fn type_character(&mut self, character: char) -> Done {
        let is_empty =
            self.draft().map(|draft| draft.expr().is_hole() && draft.command().is_none());
        match (character, is_empty) {
            ('\n', _) => self.enter(),
            ('$', None) if self.source_is_whole() => {
                self.close_source();
                self.type_character('$')
            }
            (_, None) => self.type_in_prose(character),
            ('$', Some(true)) if self.double_dollar() => {
                self.take_keys();
                Ok(())
            }
            _ => self.type_into_formula(character),
        }
    }

    fn type_into_formula(&mut self, character: char) -> Done {
        let keys = self.take_keys();
        if character == '$' && keys.as_ref().is_some_and(|keys| self.end_price_at_dollar(keys)) {
            return self.open_formula(false).map(|()| self.watch_for_price(true));
        }
        if !self.type_with_suffixes(character)? {
            keys.into_iter().for_each(|keys| self.note_key(keys, Some(character)));
            return Ok(());
        }
        let is_display = character == '$' && self.scope().display;
        self.leave_formula(Direction::Forward);
        if let Some(prose) = self.prose() {
            (prose.awaits_dollar, prose.closed) = (is_display, keys);
        }
        Ok(())
    }

    /// Enter: a new row in a table of a formula, and otherwise a new block.
    pub(super) fn enter(&mut self) -> Done {
        self.end_price();
        let is_display = self.scope().display;
        if self.draft().is_some() {
            let in_table = self.edit_formula(|draft| draft.enter_row())?;
            if let Cursor::Formula(formula) = &mut self.state.cursor {
                formula.is_fenced |= is_display && formula.draft.expr().is_hole();
                if in_table || formula.is_fenced {
                    return Ok(());
                }
            }
            self.drop_empty_formula();
            self.leave_formula(Direction::Forward);
        }
        self.enter_in_prose()
    }

    /// Backspace or Delete.
    pub(super) fn delete(&mut self, direction: Direction) -> Done {
        if self.draft().is_none() {
            return self.delete_in_prose(direction);
        }
        if !self.has_selection() && self.draft().is_some_and(Draft::is_all_unseen) {
            self.message(
                "Only a label or the like is left in this formula. The same key deletes it",
            );
        }
        if direction == Direction::Backward && self.give_back_suffix()? {
            return Ok(());
        }
        let keys = self.take_keys().filter(|_| direction == Direction::Backward);
        if self.type_in_formula(|draft, _| draft.delete(direction))? && !self.drop_empty_formula() {
            self.pass_formula(direction);
        } else if let Some(keys) = keys {
            self.note_key(keys, None);
        }
        Ok(())
    }

    /// Shows an input method's unfinished text at the caret. Empty text ends that.
    pub fn preedit(&mut self, text: &str) {
        if self.preedit != text {
            self.preedit = text.into();
            self.refresh();
            self.reveal_caret();
        }
    }

    /// Whether there is such a command and it can run now.
    pub fn applies(&self, command: &str) -> bool {
        self.scope().registry.get::<Command>(command).is_some_and(|command| {
            let test = command.applies.as_ref();
            super::guarded(|| Ok(test.is_none_or(|applies| applies(self)))).unwrap_or(false)
                && (!command.is_rewrite() || self.has_expression())
        })
    }

    /// Whether a [switch](Command::switch) is on at the caret. None for any other command.
    pub fn is_on(&self, command: &str) -> Option<bool> {
        let test = self.scope().registry.get::<Command>(command)?.is_on.clone()?;
        super::guarded(|| Ok(test(self))).ok()
    }

    /// Whether a formula's LaTeX is open for editing.
    pub fn shows_source(&self) -> bool {
        self.state.source.is_some()
    }

    /// Runs a command by name. If it needs an argument and has none, the host is asked for one.
    pub fn run(&mut self, name: &str, argument: &str) {
        self.close_choices();
        let Some(command) = self.scope().registry.get::<Command>(name).cloned() else {
            return self.effects.push(Effect::Error(format!("There is no command `{name}`")));
        };
        if !self.applies(name) {
            return self
                .effects
                .push(Effect::Error(format!("{} does not apply here", command.title)));
        }
        if let Some(prompt) = command.prompt.filter(|_| argument.is_empty()) {
            return self.effects.push(Effect::Prompt { command: name.into(), prompt });
        }
        match command.action {
            Action::Edit(kind, edit) => self.step(kind, |editor| edit(editor, argument)),
            Action::Rewrite(_) => {
                self.step(EditKind::Moving, |editor| editor.start_rewrite(name, argument, false));
            }
            Action::Host => {
                self.effects.push(Effect::Host { command: name.into(), argument: argument.into() });
            }
        }
    }

    /// Runs a command that is written as `NAME ARGUMENT`.
    pub(super) fn run_line(&mut self, line: &str) {
        let (name, argument) = split_command(line);
        self.run(name, argument);
    }

    /// Esc: stops, closes or leaves the innermost thing that is going on.
    pub(super) fn escape(&mut self) -> Done {
        if self.cancel_drag() {
        } else if self.cancel_task() {
            self.message("Stopped");
        } else if self.state.source.is_some() {
            self.close_source();
        } else if self.draft().is_some_and(|draft| draft.command().is_some()) {
            self.type_in_formula(|draft, _| draft.set_command(None))?;
        } else {
            self.search = None;
            self.leave_formula(Direction::Forward);
            self.move_to(Cursor::caret(self.head()));
        }
        Ok(())
    }
}

pub(super) fn split_command(line: &str) -> (&str, &str) {
    let (name, argument) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
    (name, argument.trim())
}
