//! The editor, driven as a user drives it and judged by the Markdown that it saves.

mod commands;
mod formulas;
mod lecture;
mod pasting;
mod pointer;
mod prose;
mod random;
mod saving;
mod snippets;
mod untouched;

use std::sync::LazyLock;

use radicand::Registry;
use radicand_icons::editor::{Clipping, Editor};
use radicand_icons::note::{FormatContext, Note};

static REGISTRY: LazyLock<Registry> = LazyLock::new(radicand::registry);

fn read(markdown: &str) -> Note {
    FormatContext::new(&REGISTRY).read("md", markdown.as_bytes()).unwrap()
}

fn write(note: &Note) -> String {
    let bytes = FormatContext::new(&REGISTRY).write("md", note).unwrap();
    String::from_utf8(bytes).unwrap().trim_end().to_owned()
}

fn open(markdown: &str) -> Editor {
    Editor::new(read(markdown), &REGISTRY)
}

/// Plays keys, and returns the messages that they gave.
fn play(editor: &mut Editor, keys: &str) -> Vec<String> {
    editor.play(keys, &mut Clipping::default()).unwrap()
}

/// Markdown without the spaces and line ends in its formulas, but for those that end a command.
fn squeezed(markdown: &str) -> String {
    let (mut squeezed, mut in_formula, mut in_command) = (String::new(), false, false);
    for (index, character) in markdown.char_indices() {
        let rest = &markdown[index + character.len_utf8()..];
        in_formula ^= character == '$' && !rest.starts_with('$');
        if !in_formula
            || !character.is_whitespace()
            || in_command && rest.starts_with(char::is_alphabetic)
        {
            squeezed.push(character);
        }
        in_command = character == '\\' && !squeezed.ends_with("\\\\")
            || in_command && character.is_alphabetic();
    }
    squeezed
}

/// Checks cases written a line each as `before ▸ keys ▸ after`, with `⏎` for a line end and an
/// optional fourth part for what the clipboard holds. A typed `@` shows where the caret ended up.
fn check(cases: &str) {
    check_with(&REGISTRY, cases);
}

fn check_with(registry: &Registry, cases: &str) {
    let mut faults = Vec::new();
    for case in cases.lines().filter(|line| !line.trim().is_empty()) {
        let parts: Vec<_> = case.split('▸').map(|part| part.trim().replace('⏎', "\n")).collect();
        let mut editor = Editor::new(read(&parts[0]), registry);
        let mut clipboard = Clipping::new(parts.get(3).cloned().unwrap_or_default(), None);
        let messages = editor.play(&parts[1], &mut clipboard).unwrap();
        let saved = write(editor.note());
        if saved != parts[2] && squeezed(&saved) != parts[2] {
            faults.push(format!(
                "{}\n    gave {} {messages:?}",
                case.trim(),
                saved.replace('\n', "⏎")
            ));
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
