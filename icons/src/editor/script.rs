//! Playing keys that are written down, with no window and no threads.

use super::{Clipping, Editor, Effect, UnknownKey};

enum Event<'a> {
    Key(super::Key),
    Command(&'a str, String),
}

impl Editor {
    /// Plays keys such as `$x^2<Right><find:x><run:copy-as text>`, doing each job at once, and
    /// returns the messages that the user would have seen. Nothing is played if a key is unknown.
    pub fn play(
        &mut self,
        keys: &str,
        clipboard: &mut Clipping,
    ) -> Result<Vec<String>, UnknownKey> {
        let mut messages = Vec::new();
        for event in parse(keys)? {
            match event {
                Event::Key(key) => _ = self.key(key),
                Event::Command(name, argument) => self.run(name, &argument),
            }
            self.serve(clipboard, &mut messages);
        }
        self.settle();
        self.serve(clipboard, &mut messages);
        messages.extend(
            self.popup().map(|popup| popup.title.clone()).filter(|title| !title.is_empty()),
        );
        Ok(messages)
    }

    fn serve(&mut self, clipboard: &mut Clipping, messages: &mut Vec<String>) {
        while !self.effects.is_empty() {
            for effect in self.take_effects() {
                match effect {
                    Effect::Copy(clipping) => *clipboard = clipping,
                    Effect::Paste => self.paste(clipboard),
                    Effect::PastePlain => self.paste_plain(clipboard),
                    Effect::Job(job) => self.finish(job.run()),
                    Effect::Message(message) | Effect::Error(message) => messages.push(message),
                    Effect::Prompt { command, prompt } => {
                        messages.push(format!("`{command}` needs an argument: {prompt}"));
                    }
                    Effect::Host { command, .. } => {
                        messages.push(format!("`{command}` needs a window"))
                    }
                    Effect::OpenLink(_) => {}
                }
            }
        }
    }
}

fn parse(mut keys: &str) -> Result<Vec<Event<'_>>, UnknownKey> {
    let mut events = Vec::new();
    while let Some(character) = keys.chars().next() {
        let length = if character == '<' { bracketed_length(keys)? } else { character.len_utf8() };
        let (event, rest) = keys.split_at(length);
        let name = event.strip_prefix('<').and_then(|event| event.strip_suffix('>'));
        events.push(match name.and_then(|name| name.split_once(':')) {
            Some(("find", pattern)) => Event::Command("find", unescaped(pattern)),
            Some(("run", line)) => {
                let (name, argument) = super::input::split_command(line);
                Event::Command(name, unescaped(argument))
            }
            _ => Event::Key(event.parse()?),
        });
        keys = rest;
    }
    Ok(events)
}

fn unescaped(argument: &str) -> String {
    argument.replace("<lt>", "<").replace("<gt>", ">")
}

/// The length of the `<…>` that `keys` starts with. An argument may hold `<lt>` and `<gt>`, and a
/// plain `>` inside braces.
fn bracketed_length(keys: &str) -> Result<usize, UnknownKey> {
    let mut depth = 0;
    let end = keys.char_indices().find(|&(index, character)| {
        depth += i32::from(character == '{') - i32::from(character == '}');
        let is_escape = || ["<lt", "<gt"].iter().any(|escape| keys[1..index].ends_with(escape));
        character == '>' && depth <= 0 && !is_escape()
    });
    let end = end.map(|(index, _)| index).or(keys.find('>'));
    end.map(|end| end + 1).ok_or_else(|| UnknownKey(keys.into()))
}
